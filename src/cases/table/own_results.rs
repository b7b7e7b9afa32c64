//! Results of dropwise, read back as cases. They repeat each input among all that follows from it.

use crate::cases::header::Meaning;
use crate::commands::Command;
use crate::commands::flag::Flag;
use crate::quantity::units::SI;
use crate::{Property, SaturationCurve};

pub(super) fn is_header(names: &[String]) -> bool {
    let has = |wanted: &str| names.iter().any(|name| name == wanted);
    ["case", "warnings", "error"].into_iter().all(has)
        && (has("pressure_Pa") && has("t_sat_K") || has("mesh_summary"))
}

/// What a column of results means as an input. A result means nothing, as it is computed afresh.
pub(super) fn meaning(name: &str, command: &dyn Command, flags: &[&Flag]) -> Option<Meaning> {
    // A field that was added later steps aside for a label of its name.
    let name = name.strip_prefix("result_").unwrap_or(name);
    if let Some(flag) = flags.iter().position(|flag| flag.field == name) {
        return Some(Meaning::Flag(flag, SI));
    }
    let field = name.split('.').next().unwrap_or(name);
    let is_result = ["case", "warnings", "error"].contains(&name)
        || command.headings().iter().any(|heading| heading.name == field);
    (!is_result).then_some(Meaning::Label)
}

/// Whether a filled cell was an input of its case. Of those that say the same, the first is taken.
/// `cell` gives the row's cell for a flag's name.
pub(super) fn is_input<'a>(flag: &Flag, flags: &[&Flag], cell: impl Fn(&str) -> &'a str) -> bool {
    let has = |name: &str| !cell(name).is_empty();

    match flag.name {
        "mesh" => true,
        _ if has("mesh")
            && (flag.name == "angle"
                || flags.iter().any(|other| other.name == "mesh" && other.excludes(flag))) =>
        {
            false
        }
        "t-coolant" => true,
        "delta-t" | "t-wall" if has("t-coolant") => false,
        "r-max" => !has("drops"),
        "enhancement" => !has("fin-radius"),
        "conductivity" if !flag.repeats() => {
            !is_the_fluids(cell("conductivity"), cell("fluid"), cell("pressure"), cell("t-sat"))
        }
        // Defaults are repeated even where they do not apply.
        "accommodation" if cell("interface") == "fixed" => false,
        "length" if cell("geometry") == "sphere" => false,
        _ => !flags
            .iter()
            .take_while(|earlier| !earlier.is(flag))
            .any(|earlier| earlier.excludes(flag) && has(earlier.name)),
    }
}

/// The state may have been edited since, and the conductivity should then follow.
fn is_the_fluids(conductivity: &str, fluid: &str, pressure: &str, t_sat: &str) -> bool {
    let Ok(given) = conductivity.parse::<f64>() else { return false };
    let is_given = |conductivity: f64| (conductivity / given - 1.0).abs() < 1e-9;

    for name in [fluid, "water"] {
        let Some(curve) = SaturationCurve::find(name) else { continue };
        let at_pressure = pressure.parse().map(|pressure| curve.at_pressure(pressure));
        let at_t_sat = t_sat.parse().map(|t_sat| curve.at_temperature(t_sat));
        for saturated in [at_pressure, at_t_sat].into_iter().flatten().flatten() {
            if saturated.get(Property::Conductivity).is_ok_and(is_given)
                || saturated.superseded_conductivity().is_some_and(is_given)
            {
                return true;
            }
        }
    }
    false
}
