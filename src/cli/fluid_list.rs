//! `dropwise fluid --list`.

use super::listing::{self, Field};
use super::terminal::Status;
use crate::batch::Options;
use crate::output::unit::Unit;
use crate::{Result, SaturationCurve};

const FIELDS: [Field<SaturationCurve>; 8] = [
    ("fluid", |fluid| fluid.name().into()),
    ("t_min_K", |fluid| fluid.temperatures()[0].into()),
    ("t_max_K", |fluid| fluid.temperatures()[1].into()),
    ("pressure_min_Pa", |fluid| fluid.pressures().map(|range| range[0]).into()),
    ("pressure_max_Pa", |fluid| fluid.pressures().map(|range| range[1]).into()),
    ("t_critical_K", |fluid| fluid.critical_temperature().into()),
    ("aliases", |fluid| aliases(fluid).into()),
    ("from_refprop", |fluid| fluid.keys_from_refprop().join(" ").into()),
];

pub(super) fn run(options: &Options) -> Result<Status> {
    let fluids: Vec<SaturationCurve> = SaturationCurve::built_in().collect();
    listing::write(&fluids, &FIELDS, |_| None, for_people, options)?;
    Ok(Status::Done)
}

fn aliases(fluid: &SaturationCurve) -> String {
    let name = crate::commands::flag::squashed(fluid.name());
    fluid.aliases().filter(|alias| *alias != name).collect::<Vec<_>>().join(" ")
}

fn for_people(fluids: &[SaturationCurve]) -> String {
    let line = |[name, temperatures, pressures, aliases]: [&str; 4]| {
        format!("{name:20}{temperatures:21}{pressures:24}{aliases:.35}").trim_end().to_owned()
            + "\n"
    };
    let span = |range: Option<[f64; 2]>, unit: Unit, digits| {
        range.unwrap_or_default().map(|end| unit.show(end, digits)).join(" to ")
    };

    let mut text = line(["fluid", "T_sat", "pressure", "also"]);
    for fluid in fluids {
        let temperatures = span(Some(fluid.temperatures()), Unit::Plain("K"), 5);
        let pressures = span(fluid.pressures(), Unit::Prefixed("Pa"), 4);
        let mark = if fluid.keys_from_refprop().is_empty() { "" } else { " *" };
        text +=
            &line([&format!("{}{mark}", fluid.name()), &temperatures, &pressures, &aliases(fluid)]);
    }
    text + "\nWater is IAPWS-IF97. The others are fits to CoolProp, checked up to 0.95 T_c.\n"
        + "* Some properties follow REFPROP instead; --format csv names them.\n"
}
