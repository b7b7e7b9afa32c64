//! Where a fit starts for a flag that has neither a value nor a default.

use super::block::Inputs;
use super::case_fluid::CaseFluid;
use super::command::{Request, Spec};
use super::common::FLUID;
use super::flag::Flag;
use super::size::is_size;
use super::stretch::Shared;
use super::surface_flags::ADVANCING;
use crate::Property;
use crate::quantity::units::Dimension::{self, *};
use std::sync::Arc;

/// A usual difference from saturation, in K.
const DELTA_T: f64 = 5.0;

/// A value that is usual in condensation, and that the case is likely to accept. `dimension` is that
/// of the flag, or of the fitted part of it.
pub(crate) fn first_guess(
    spec: &Spec,
    (flag, dimension): (&Flag, Dimension),
    inputs: Inputs,
    request: &Request,
) -> f64 {
    let of_fluid = |property: Property| {
        let fluid: Arc<CaseFluid> = Shared::find(inputs, request).ok()?;
        fluid.get(property).ok()
    };
    let saturation = |property: Property, usual: f64| {
        FLUID.is_among(spec.flags).then(|| of_fluid(property)).flatten().unwrap_or(usual)
    };

    match (flag.name, dimension) {
        (name, Temperature) => {
            let above_saturation = match name {
                "t-wall" if spec.name == "boil" => DELTA_T,
                "t-wall" | "t-coolant" => -DELTA_T,
                "t-vapor" | "t-radiator" => DELTA_T,
                _ => 0.0,
            };
            saturation(Property::SaturationTemperature, 300.0) + above_saturation
        }
        (_, Pressure) => 1.01 * saturation(Property::Pressure, 1e5),
        ("receding", _) => 0.9 * inputs.number(&ADVANCING).unwrap_or(90.0),
        ("tilt" | "hysteresis", _) => 10.0,
        ("gas-fraction", _) => 0.005,
        ("gas-molar-mass", _) => 0.029,
        ("diameter" | "tube-diameter", _) if !is_size(flag) => 0.02,
        ("fin-radius", _) => 0.015,
        (_, Length) if is_size(flag) => 1e-5,
        (_, Length) => 1e-3,
        (_, Area) => 1e-9,
        (_, Volume) => 1e-14,
        (_, Angle) => 100.0,
        (_, TemperatureDifference) => DELTA_T,
        (_, Resistance) => 1e-6,
        (_, Coefficient | Flux) => 2e4,
        (_, PowerDensity) => 1e6,
        (_, Diffusivity) => 3e-5,
        ("enhancement", _) => 1.0,
        (_, Number) => 0.5,
        _ => 1.0,
    }
}
