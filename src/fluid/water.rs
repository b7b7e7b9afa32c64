//! Water from IAPWS-IF97, through `seuif97`, which works in °C, MPa and kJ and marks a state out of
//! range with a large negative number.

use super::ZERO_CELSIUS;
use super::property::{LIQUID, Property, Property::*, VAPOR};
use crate::error::{Result, require};
use seuif97::{OCP, OCV, OD, ODV, OEC, OH, OP, OST, OT, OTC, OW};
use std::f64::consts::PI;

const TRIPLE_TEMPERATURE: f64 = 273.16;
const TRIPLE_PRESSURE: f64 = 611.657;
pub(super) const CRITICAL_TEMPERATURE: f64 = 647.096;
const CRITICAL_PRESSURE: f64 = 22.064e6;
const CRITICAL_DENSITY: f64 = 322.0;
/// The library's two phases are not reliably apart closer to the critical point than this.
const HIGHEST_TEMPERATURE: f64 = 647.0;
const HIGHEST_PRESSURE: f64 = 22.038e6;
pub(super) const NEAR_CRITICAL: f64 = 643.15;
/// IF97 ends at this temperature, in K.
const HOTTEST_STEAM: f64 = 2273.15;
const MOLAR_MASS: f64 = 0.018_015_268;
/// IAPWS's conductivity and viscosity end at this temperature, in K.
pub(super) const HOTTEST_TRANSPORT: f64 = 1173.15;
pub(super) const TEMPERATURES: [f64; 2] = [TRIPLE_TEMPERATURE, HIGHEST_TEMPERATURE];
pub(super) const PRESSURES: [f64; 2] = [TRIPLE_PRESSURE, HIGHEST_PRESSURE];

pub(super) fn saturation_temperature(pressure: f64) -> Result<f64> {
    require!(
        pressure >= TRIPLE_PRESSURE,
        "a pressure of {pressure:?} Pa is below water's triple point ({TRIPLE_PRESSURE} Pa)"
    );
    require!(
        pressure <= HIGHEST_PRESSURE,
        "a pressure of {pressure:?} Pa is {} water's critical point (22.064 MPa); its properties end at 22.038 MPa",
        beside_critical(pressure, CRITICAL_PRESSURE)
    );
    Ok(seuif97::px(1e-6 * pressure, 0.0, OT) + ZERO_CELSIUS)
}

pub(super) fn saturation_pressure(temperature: f64) -> Result<f64> {
    require!(
        temperature >= TRIPLE_TEMPERATURE - 1e-9,
        "a saturation temperature of {temperature:?} K is below water's triple point ({TRIPLE_TEMPERATURE} K)"
    );
    require!(
        temperature <= HIGHEST_TEMPERATURE,
        "a saturation temperature of {temperature:?} K is {} water's critical point ({CRITICAL_TEMPERATURE} K); its properties end at {HIGHEST_TEMPERATURE} K",
        beside_critical(temperature, CRITICAL_TEMPERATURE)
    );
    Ok(1e6 * on_saturation_line(temperature, 0.0)(OP))
}

fn beside_critical(value: f64, critical: f64) -> &'static str {
    if value < critical { "below, but too close to," } else { "at or above" }
}

fn on_saturation_line(temperature: f64, quality: f64) -> impl Fn(i32) -> f64 {
    move |id| seuif97::tx(temperature.max(TRIPLE_TEMPERATURE) - ZERO_CELSIUS, quality, id)
}

/// Density, conductivity, viscosity and heat capacity.
fn phase(temperature: f64, state: impl Fn(i32) -> f64) -> [f64; 4] {
    let (density, viscosity, heat_capacity) = (state(OD), state(ODV), 1e3 * state(OCP));
    let capacity_ratio = heat_capacity / (1e3 * state(OCV));
    let enhancement = critical_enhancement(
        temperature,
        density,
        heat_capacity,
        capacity_ratio,
        state(OW),
        viscosity,
    );
    [density, state(OTC) + enhancement, viscosity, heat_capacity]
}

pub(super) fn saturated(temperature: f64) -> impl Iterator<Item = (Property, f64)> {
    let liquid = on_saturation_line(temperature, 0.0);
    let vapor = on_saturation_line(temperature, 1.0);
    let shared = [
        (LatentHeat, 1e3 * (vapor(OH) - liquid(OH))),
        (SurfaceTension, liquid(OST)),
        (SurfaceTensionSlope, surface_tension_slope(temperature)),
        (Expansion, liquid(OEC)),
        (MolarMass, MOLAR_MASS),
    ];
    let of_liquid = LIQUID.into_iter().zip(phase(temperature, liquid));
    let of_vapor = VAPOR.into_iter().zip(phase(temperature, vapor));
    of_liquid.chain(of_vapor).chain(shared)
}

/// Of IAPWS's σ = 0.2358 τ^1.256 (1 − 0.625 τ), with τ = 1 − T/T_c.
fn surface_tension_slope(temperature: f64) -> f64 {
    let tau = 1.0 - temperature / CRITICAL_TEMPERATURE;
    -0.2358 / CRITICAL_TEMPERATURE * tau.powf(0.256) * (1.256 - 0.625 * 2.256 * tau)
}

/// Saturated liquid, as the property tables of the correlations' sources have it.
pub(super) fn liquid(temperature: f64) -> Result<impl Iterator<Item = (Property, f64)>> {
    require!(
        temperature >= ZERO_CELSIUS,
        "the film's mean temperature, {temperature:.2} K, is below water's freezing point"
    );
    Ok(LIQUID.into_iter().zip(phase(temperature, on_saturation_line(temperature, 0.0))))
}

pub(super) fn steam(
    pressure: f64,
    temperature: f64,
) -> Result<impl Iterator<Item = (Property, f64)>> {
    let values =
        phase(temperature, |id| seuif97::pt(1e-6 * pressure, temperature - ZERO_CELSIUS, id));
    require!(
        temperature <= HOTTEST_STEAM && values.iter().all(|&value| value > 0.0),
        "steam at {temperature:.0} K is beyond IAPWS-IF97, which ends at {HOTTEST_STEAM} K"
    );
    Ok(VAPOR.into_iter().zip(values))
}

/// The term of the conductivity, in W/(m·K), that the library leaves out: Eqs. 18 to 25 of the
/// IAPWS 2011 formulation, in its form for industrial use.
fn critical_enhancement(
    temperature: f64,
    density: f64,
    heat_capacity: f64,
    capacity_ratio: f64,
    sound_speed: f64,
    viscosity: f64,
) -> f64 {
    /// For each range of reduced density, its upper end and the polynomial that gives the
    /// reciprocal of the reduced compressibility at 1.5 times the critical temperature.
    #[rustfmt::skip]
    const REFERENCE: [(f64, [f64; 6]); 5] = [
        (0.310559006, [6.53786807199516, -5.61149954923348, 3.39624167361325, -2.27492629730878, 10.2631854662709, 1.97815050331519]),
        (0.776397516, [6.52717759281799, -6.30816983387575, 8.08379285492595, -9.82240510197603, 12.1358413791395, -5.54349664571295]),
        (1.242236025, [5.35500529896124, -3.96415689925446, 8.91990208918795, -12.0338729505790, 9.19494865194302, -2.16866274479712]),
        (1.863354037, [1.55225959906681, 0.464621290821181, 8.93237374861479, -11.0321960061126, 6.16780999933360, -0.965458722086812]),
        (f64::INFINITY, [1.11999926419994, 0.595748562571649, 9.88952565078920, -10.3255051147040, 4.66861294457414, -0.503243546373828]),
    ];
    let reduced_density = density / CRITICAL_DENSITY;
    let reduced_temperature = temperature / CRITICAL_TEMPERATURE;
    let polynomial = &REFERENCE[REFERENCE.partition_point(|range| range.0 < reduced_density)].1;
    let reference =
        1.0 / polynomial.iter().rfold(0.0, |sum, coefficient| sum * reduced_density + coefficient);
    // (∂ρ/∂p) at constant temperature is c_p/(c_v w²).
    let compressibility =
        capacity_ratio / (sound_speed * sound_speed) * CRITICAL_PRESSURE / CRITICAL_DENSITY;
    let excess = reduced_density * (compressibility - reference * 1.5 / reduced_temperature);
    // The correlation length over the cut-off length.
    let y = 0.13 / 0.4 * (excess.max(0.0) / 0.06).powf(0.630 / 1.239);
    if y < 1.2e-7 {
        return 0.0;
    }
    let damping = -(-1.0 / (1.0 / y + y * y / (3.0 * reduced_density * reduced_density))).exp_m1();
    let crossover =
        2.0 / (PI * y) * ((1.0 - 1.0 / capacity_ratio) * y.atan() + y / capacity_ratio - damping);
    1e-3 * 177.8514 * reduced_density * (heat_capacity / 461.51805) * reduced_temperature
        / (1e6 * viscosity)
        * crossover
}
