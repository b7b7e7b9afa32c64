//! Finds the fluid of a case, at its state of saturation.

use super::block::Inputs;
use super::case_fluid::CaseFluid;
use super::command::Request;
use super::common::{FLUID, FLUID_FLAGS, PRESSURE, T_SAT};
use super::fault::Outcome;
use super::flag::Flag;
use super::fluid_file::read_fluid_file;
use super::side_tables::FluidTable;
use super::stretch::Shared;
use crate::{Fluid, Property, SaturationCurve, Warning};
use std::path::Path;
use std::sync::Arc;

impl Shared for Arc<CaseFluid> {
    fn depends_on(flag: &Flag) -> bool {
        flag.is_among(&FLUID_FLAGS)
    }

    fn find(inputs: Inputs, request: &Request) -> Outcome<Self> {
        let (name, file) = (inputs.choice(&FLUID), inputs.path(&FLUID));
        let state = [&PRESSURE, &T_SAT].map(|flag| inputs.number(flag).map(f64::to_bits));
        let key = (name, file.map(Path::to_path_buf), state, inputs.is_given(&PRESSURE));

        request.caches.fluids.get(key, || {
            let fluid = match file {
                Some(file) => from_file(file, inputs, request),
                None => at_state(&SaturationCurve::named(name.unwrap_or("water"))?, inputs),
            };
            fluid.map(Arc::new)
        })
    }
}

fn at_state(curve: &SaturationCurve, inputs: Inputs) -> Outcome<CaseFluid> {
    let fluid = match inputs.number(&T_SAT) {
        Some(t_sat) => at_temperature(curve, t_sat)?,
        None => at_pressure(curve, inputs)?,
    };
    Ok(CaseFluid { fluid, is_constant: false, unused_pressure: None })
}

fn at_temperature(curve: &SaturationCurve, t_sat: f64) -> Outcome<Fluid> {
    curve.at_temperature(t_sat).map_err(|error| {
        let may_be_celsius =
            curve.name() == "water" || curve.at_temperature(t_sat + 273.15).is_ok();
        if may_be_celsius { T_SAT.blame_temperature(t_sat, error) } else { T_SAT.blame(error) }
    })
}

fn at_pressure(curve: &SaturationCurve, inputs: Inputs) -> Outcome<Fluid> {
    let pressure = inputs.required(&PRESSURE)?;
    curve.at_pressure(pressure).map_err(|error| {
        let is_low = curve.pressures().is_some_and(|[least, _]| pressure < least.floor());
        let units = [("bar", 1e5), ("kPa", 1e3)];
        let hint = match units.iter().find(|(_, size)| curve.at_pressure(pressure * size).is_ok()) {
            _ if !inputs.is_given(&PRESSURE) => {
                inputs.spell("; 1 atm is only the default, so give {pressure} or {t-sat}")
            }
            Some((unit, _)) if is_low => format!("; did you mean `{pressure}{unit}`?"),
            _ => String::new(),
        };
        PRESSURE.refuse(format!("{error}{hint}"))
    })
}

fn from_file(file: &Path, inputs: Inputs, request: &Request) -> Outcome<CaseFluid> {
    let constants = match request.tables.fluid(file) {
        Some(Ok(FluidTable::Curve(curve))) => return at_state(&curve, inputs),
        Some(Ok(FluidTable::OneRow(properties))) => properties,
        Some(Err(error)) => return Err(FLUID.blame(error)),
        None if !file.exists() && file.extension().is_none() => {
            return Err(FLUID.refuse(unknown(file)));
        }
        None => read_fluid_file(file).map_err(|error| FLUID.blame(error))?,
    };
    with_constants(constants, file, inputs)
}

/// A word that is no file was meant as the name of a built-in fluid.
fn unknown(file: &Path) -> String {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    let reason = SaturationCurve::named(&name).err().map(|error| error.to_string());
    match reason.unwrap_or(format!("`{}` is not a built-in fluid.", file.display())) {
        reason if reason.ends_with(['.', '?']) => {
            format!("{reason} Nor is it a file. `dropwise fluid --list` names the fluids")
        }
        reason => reason,
    }
}

/// The flags may supply a state that the file leaves out, but cannot move its properties to another.
fn with_constants(
    mut properties: Vec<(Property, f64)>,
    file: &Path,
    inputs: Inputs,
) -> Outcome<CaseFluid> {
    let state: [(&'static Flag, _); 2] =
        [(&PRESSURE, Property::Pressure), (&T_SAT, Property::SaturationTemperature)];
    let mut unused_pressure = None;
    for (flag, property) in state {
        let value = inputs.number(flag).filter(|_| inputs.is_given(flag));
        match (properties.iter().find(|entry| entry.0 == property), value) {
            (Some(&(_, stated)), Some(value)) if (value / stated - 1.0).abs() > 1e-9 => {
                return Err(flag.refuse(format!(
                    "the fluid file's constant properties hold at {} = {stated}, not at {value}",
                    property.key()
                )));
            }
            (None, Some(value)) => {
                properties.push((property, value));
                if property == Property::Pressure {
                    let message = "{pressure} changes nothing, as the fluid file holds constant properties and states no pressure_Pa";
                    unused_pressure = Some(Warning::new("unused-pressure", inputs.spell(message)));
                }
            }
            _ => {}
        }
    }

    let fluid = Fluid::from_properties(properties);
    let fluid = fluid.map_err(|error| FLUID.refuse(format!("{}: {error}", file.display())))?;
    Ok(CaseFluid { fluid, is_constant: true, unused_pressure })
}
