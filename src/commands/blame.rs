//! Finds the flag behind an error in which the library names a parameter.

use super::block::Inputs;
use super::common::COLDEST;
use super::fault::Fault;
use super::flag::Flag;
use super::size::is_size;
use crate::{Error, Parameter};

pub(super) fn blame(fault: Fault, flags: &[&'static Flag], inputs: Inputs) -> Fault {
    let Error::Argument { parameter, .. } = fault.error else { return fault };
    let Some(flag) = flags.iter().find(|flag| gives(flag, parameter, inputs)) else { return fault };

    match inputs.number(flag) {
        // A vapour below the T_sat of its gauge's pressure holds gas.
        Some(kelvin) if flag.name == "t-vapor" && kelvin >= COLDEST => {
            let advice = inputs.spell("if there is gas, give {t-sat} and {total-pressure}");
            flag.refuse(format!("{}; {advice}", fault.error))
        }
        Some(kelvin) if ["t-wall", "t-vapor", "t-radiator"].contains(&flag.name) => {
            flag.blame_temperature(kelvin, fault.error)
        }
        _ => flag.blame(fault.error),
    }
}

/// Where several flags could give a parameter, only the one that was given counts.
fn gives(flag: &Flag, parameter: Parameter, inputs: Inputs) -> bool {
    match parameter {
        Parameter::Size => is_size(flag) && inputs.is_given(flag),
        Parameter::Wall => matches!(flag.name, "delta-t" | "t-wall") && inputs.is_given(flag),
        Parameter::CoolantTemperature => flag.name == "t-coolant",
        Parameter::CoolantCoefficient => flag.name == "h-coolant",
        Parameter::VaporTemperature => flag.name == "t-vapor",
        Parameter::RadiatorTemperature => flag.name == "t-radiator",
        Parameter::Drops => flag.name == "drops",
        Parameter::FieldArea => flag.name == "field-area",
        Parameter::Resolution => flag.name == "resolution",
        Parameter::LargestRadius => flag.name == "r-max",
        Parameter::Side => flag.name == "side",
        Parameter::Sites => flag.name == "sites",
        Parameter::Time => matches!(flag.name, "time" | "grow-for"),
        Parameter::SettlingTime => flag.name == "settle",
        Parameter::Law => flag.name == "law",
        Parameter::Gas => {
            matches!(flag.name, "gas-fraction" | "total-pressure") && inputs.is_given(flag)
        }
        Parameter::Pillars => flag.name == "pillars",
        Parameter::RecedingAngle => flag.name == "receding",
    }
}
