//! A fluid file: TOML with the keys that `dropwise fluid` prints.

use super::flag::squashed;
use crate::encoding::read_toml;
use crate::error::require;
use crate::quantity::parse::parse_si;
use crate::quantity::units::Dimension;
use crate::{Error, Property, Result};
use std::path::Path;
use toml::Value;

/// Keys that may describe the fluid, or that come along when a result is pasted in.
const IGNORED: [&str; 9] =
    ["name", "description", "source", "note", "comment", "case", "fluid", "warnings", "error"];

pub(crate) fn dimension_of(property: Property) -> Dimension {
    use Property::*;
    match property {
        Pressure => Dimension::Pressure,
        SaturationTemperature => Dimension::Temperature,
        LiquidDensity | VaporDensity => Dimension::Density,
        LatentHeat => Dimension::SpecificEnergy,
        Conductivity | VaporConductivity => Dimension::Conductivity,
        Viscosity | VaporViscosity => Dimension::Viscosity,
        HeatCapacity | VaporHeatCapacity => Dimension::SpecificHeat,
        SurfaceTension => Dimension::Tension,
        SurfaceTensionSlope => Dimension::TensionSlope,
        Expansion => Dimension::Expansion,
        MolarMass => Dimension::MolarMass,
        InterfaceCoefficient => Dimension::Coefficient,
    }
}

pub(crate) fn read_fluid_file(path: &Path) -> Result<Vec<(Property, f64)>> {
    let mut properties: Vec<(Property, f64)> = Vec::new();
    for (key, value) in read_toml(path)? {
        let refuse =
            |reason: String| Error::Input(format!("{}, key `{key}`: {reason}", path.display()));
        let name = squashed(&key);
        let Some(property) = Property::all().find(|property| squashed(property.key()) == name)
        else {
            let similarity =
                |property: &Property| strsim::jaro_winkler(&squashed(property.key()), &name);
            let nearest = Property::all().max_by(|a, b| similarity(a).total_cmp(&similarity(b)));
            let is_remark = IGNORED.contains(&name.as_str()) || value.is_str();
            let Some(meant) = nearest.filter(|nearest| !is_remark || similarity(nearest) > 0.85)
            else {
                continue;
            };
            return Err(refuse(format!(
                "is not a property; did you mean `{}`? `dropwise fluid --format json` prints them all",
                meant.key()
            )));
        };
        if properties.iter().any(|earlier| earlier.0 == property) {
            return Err(refuse(format!("gives {} a second time", property.key())));
        }
        let number = match &value {
            Value::Float(number) => *number,
            Value::Integer(number) => *number as f64,
            Value::String(text) => parse_si(text, dimension_of(property)).map_err(refuse)?,
            _ => return Err(refuse(format!("`{value}` is not a number"))),
        };
        properties.push((property, number));
    }
    require!(!properties.is_empty(), "{} holds no property of a fluid", path.display());
    Ok(properties)
}
