//! The fluid of a case, at its state of saturation.

use super::block::Inputs;
use super::command::Request;
use super::common::{FLUID, PRESSURE, T_SAT, with_celsius_hint};
use super::fault::{Fault, Outcome};
use super::flag::Flag;
use super::fluid_file::read_fluid_file;
use super::side_tables::FluidTable;
use crate::error::Error;
use crate::fluid::{BuiltIn, Fluid, Property, Source, State, ZERO_CELSIUS};
use std::path::Path;
use std::sync::Arc;

pub(super) fn fluid(inputs: Inputs, request: &Request) -> Outcome<Arc<Fluid>> {
    let (name, file) = (inputs.choice(&FLUID), inputs.path(&FLUID));
    let state = [&PRESSURE, &T_SAT].map(|flag| inputs.number(flag).map(f64::to_bits));
    let key = (name, file.map(Path::to_path_buf), state, inputs.is_given(&PRESSURE));

    request.caches.fluids.get(key, || {
        let fluid = match file {
            Some(file) => from_file(file, inputs, request),
            None => {
                at_state(name.and_then(BuiltIn::named).unwrap_or(BuiltIn::Water).into(), inputs)
            }
        };
        fluid.map(Arc::new)
    })
}

fn at_state(source: Source, inputs: Inputs) -> Outcome<Fluid> {
    if let Some(t_sat) = inputs.number(&T_SAT) {
        let may_be_celsius =
            source == Source::Water || source.covers(State::Temperature(t_sat + ZERO_CELSIUS));
        return Fluid::saturated(source, State::Temperature(t_sat)).map_err(|error| {
            if may_be_celsius {
                with_celsius_hint(&T_SAT, t_sat, error)
            } else {
                T_SAT.blame(error)
            }
        });
    }

    let pressure = inputs.required(&PRESSURE)?;
    Fluid::saturated(source.clone(), State::Pressure(pressure)).map_err(|error| {
        let is_low = source.pressures().is_some_and(|[least, _]| pressure < least.floor());
        let units = [("bar", 1e5), ("kPa", 1e3)];
        let fitting = units.iter().find(|unit| source.covers(State::Pressure(pressure * unit.1)));
        let hint = match fitting {
            _ if !inputs.is_given(&PRESSURE) => {
                inputs.spell("; 1 atm is only the default, so give {pressure} or {t-sat}")
            }
            Some((unit, _)) if is_low => format!("; did you mean `{pressure}{unit}`?"),
            _ => String::new(),
        };
        PRESSURE.refuse(format!("{error}{hint}"))
    })
}

fn from_file(file: &Path, inputs: Inputs, request: &Request) -> Outcome<Fluid> {
    let constants = match request.tables.fluid(file) {
        Some(Ok(FluidTable::Curve(table))) => return at_state(Source::Table(table), inputs),
        Some(Ok(FluidTable::OneRow(properties))) => properties,
        Some(Err(error)) => return Err(FLUID.blame(error)),
        None if !file.exists() && file.extension().is_none() => return Err(unknown(file)),
        None => read_fluid_file(file).map_err(|error| FLUID.blame(error))?,
    };
    with_constants(constants, file, inputs)
}

fn unknown(file: &Path) -> Fault {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    let reason = BuiltIn::why_not(&name);
    FLUID.blame(Error::Input(if reason.ends_with(['.', '?']) {
        format!("{reason} Nor is it a file. `dropwise fluid --list` names the fluids")
    } else {
        reason
    }))
}

/// The flags may supply a state that the file leaves out, but cannot move its properties to another.
fn with_constants(
    mut properties: Vec<(Property, f64)>,
    file: &Path,
    inputs: Inputs,
) -> Outcome<Fluid> {
    let state: [(&'static Flag, _); 2] =
        [(&PRESSURE, Property::Pressure), (&T_SAT, Property::SaturationTemperature)];
    let mut has_idle_pressure = false;
    for (flag, property) in state {
        let value = inputs.number(flag).filter(|_| inputs.is_given(flag));
        match (properties.iter().find(|entry| entry.0 == property), value) {
            (Some(&(_, own)), Some(value)) if (value / own - 1.0).abs() > 1e-9 => {
                return Err(flag.refuse(format!(
                    "the fluid file's constant properties hold at {} = {own}, not at {value}",
                    property.key()
                )));
            }
            (None, Some(value)) => {
                properties.push((property, value));
                has_idle_pressure |= property == Property::Pressure;
            }
            _ => {}
        }
    }

    let fluid = Fluid::from_properties(properties);
    let mut fluid = fluid.map_err(|error| FLUID.refuse(format!("{}: {error}", file.display())))?;
    fluid.has_idle_pressure = has_idle_pressure;
    Ok(fluid)
}
