//! The flags for gas in the vapour, which `surface` and `film` share.

use super::block::Inputs;
use super::case_fluid::CaseFluid;
use super::common::{GAS, PRESSURE, T_SAT};
use super::fault::Outcome;
use super::flag::{Domain::*, Flag, Kind::Quantity};
use crate::quantity::units::Dimension::*;
use crate::{Gas, GasLayer, Property, Warning};

const AMOUNTS: &str = "gas-fraction total-pressure";

pub(super) const LEGEND: &[(&str, &str)] = &[(
    "in gas",
    "its share of the fall from T_sat to the wall, or to the coolant if there is one",
)];

pub(super) static GAS_FRACTION: Flag =
    Flag::new("gas-fraction", "gas_fraction", Quantity(Number, Share))
        .help("Mass fraction of gas in the bulk vapour, as 0.005, 0.5% or 5000ppm; {pressure} and {t-sat} stay the vapour's own")
        .rivals(GAS)
        .revealing("h_pure_W_m2K gas_share condensate_share coolant_share")
        .known_as("gasmassfraction airfraction airmassfraction ncgfraction ncgmassfraction noncondensablefraction wair wgas wncg")
        .loosely("air gas ncg aircontent gascontent ncgcontent airconcentration ncgconcentration noncondensable noncondensables noncondensablegas")
        .called("gas fraction");
pub(super) static TOTAL_PRESSURE: Flag =
    Flag::new("total-pressure", "total_pressure_Pa", Quantity(Pressure, Positive))
        .help("Pressure of vapour and gas together, Pa, instead of {gas-fraction}; for humid air, {t-sat} is the dew point")
        .rivals(GAS)
        .revealing("gas_fraction h_pure_W_m2K gas_share condensate_share coolant_share")
        .likely(600.0, f64::INFINITY)
        .known_as("ptotal ptot pressuretotal mixturepressure")
        .called("total pressure");
pub(super) static VAPOR_SPEED: Flag =
    Flag::new("vapor-speed", "vapor_speed_m_s", Quantity(Speed, NotNegative))
        .help("With gas: the speed along the plate or across the tube, m/s [default: 0]")
        .needs(AMOUNTS)
        .known_as("vapourspeed vaporvelocity vapourvelocity steamspeed steamvelocity airspeed airvelocity gasspeed gasvelocity")
        .loosely("u v speed velocity flowspeed flowvelocity")
        .called("vapour speed");
pub(super) static GAS_MOLAR_MASS: Flag =
    Flag::new("gas-molar-mass", "gas_molar_mass_kg_mol", Quantity(MolarMass, Positive))
        .help("With gas: its molar mass, kg/mol (or g/mol) [default: air's]")
        .needs(AMOUNTS)
        .called("gas's molar mass");
pub(super) static DIFFUSIVITY: Flag =
    Flag::new("diffusivity", "diffusivity_m2_s", Quantity(Diffusivity, Positive))
        .help("With gas: the vapour's diffusivity in it at the total pressure, m2/s (or cm2/s) [default: steam's in air]")
        .needs(AMOUNTS)
        .known_as("diffusioncoefficient massdiffusivity");

/// The gas, if there is an amount of it. A speed alone gives a fraction of 0, and so a warning.
pub(super) fn gas(inputs: Inputs, fluid: &CaseFluid) -> Outcome<Option<Gas>> {
    if let Some(fraction) = inputs.number(&GAS_FRACTION) {
        return Ok(Some(of_its_kind(Gas::mass_fraction(fraction), inputs)));
    }
    if let Some(total) = inputs.number(&TOTAL_PRESSURE) {
        if default_pressure(inputs, fluid).is_some_and(|of_vapor| total < of_vapor) {
            let reason = "a total pressure needs the vapour's own state, as 1 atm is only the default; give {t-sat} or {pressure}";
            return Err(TOTAL_PRESSURE.refuse(inputs.spell(reason)));
        }
        return Ok(Some(of_its_kind(Gas::total_pressure(total), inputs)));
    }

    let speed = inputs.number(&VAPOR_SPEED).filter(|&speed| speed > 0.0);
    Ok(speed.map(|speed| Gas::mass_fraction(0.0).speed(speed)))
}

/// Gives an amount of gas all else that the flags say of it.
pub(super) fn of_its_kind(mut gas: Gas, inputs: Inputs) -> Gas {
    gas = inputs.apply(&VAPOR_SPEED, gas, Gas::speed);
    gas = inputs.apply(&GAS_MOLAR_MASS, gas, Gas::molar_mass);
    inputs.apply(&DIFFUSIVITY, gas, Gas::diffusivity)
}

/// The doubts about the flags for the gas and the vapour's state.
pub(super) fn flag_warnings(
    inputs: Inputs,
    fluid: &CaseFluid,
    layer: Option<GasLayer>,
) -> Vec<Warning> {
    let mut warnings = Vec::new();
    if inputs.is_given(&TOTAL_PRESSURE) && default_pressure(inputs, fluid).is_some() {
        let message = "the gas is what the total pressure has above the vapour's own, which is 1 atm only by default; give {t-sat} or {pressure}";
        warnings.push(Warning::new("default-vapor", inputs.spell(message)));
    }

    let has_amount = inputs.is_given(&GAS_FRACTION) || inputs.is_given(&TOTAL_PRESSURE);
    if !has_amount && (inputs.is_given(&GAS_MOLAR_MASS) || inputs.is_given(&DIFFUSIVITY)) {
        let message = "{gas-molar-mass} and {diffusivity} are ignored without {gas-fraction} or {total-pressure}";
        warnings.push(Warning::new("unused-gas", inputs.spell(message)));
    }

    // A pressure moves a layer of gas even where the fluid's properties are constant.
    if layer.is_none_or(|layer| layer.mass_fraction == 0.0) {
        warnings.extend(fluid.unused_pressure.clone());
    }
    warnings
}

/// The vapour's pressure, if neither a flag nor a fluid's file has set it.
fn default_pressure(inputs: Inputs, fluid: &CaseFluid) -> Option<f64> {
    let is_set = inputs.is_given(&PRESSURE) || inputs.is_given(&T_SAT) || fluid.is_constant;
    fluid.get(Property::Pressure).ok().filter(|_| !is_set)
}
