//! Dropwise condensation: one drop's heat rate, the largest drop, and fits for a whole surface.
//!
//! Radii are radii of curvature in m, angles are in radians, conductivities in W/(m·K), interface
//! coefficients in W/(m²·K) and coating resistances in m²·K/W. `driving` is ΔT − ΔT_curv, in K.

use super::Correlated;
use crate::error::Result;
use crate::fluid::{Fluid, Property, STANDARD_GRAVITY, ZERO_CELSIUS};
use std::f64::consts::{FRAC_PI_2, PI};

/// Whether Carey's forms apply at this contact angle.
pub(crate) fn is_hemisphere(angle: f64) -> bool {
    (angle - FRAC_PI_2).abs() < 1e-9
}

/// Carey's Eq. 9.28 †, in W: q_d = 4π r k ΔT_cond. For hemispheres only.
///
/// The equation of that number in *Liquid-Vapor Phase-Change Phenomena* is taken to be the
/// conduction drop of Mikic and of Graham and Griffith.
///
/// ```
/// let rate = dropwise::correlations::dropwise::carey_9_28(10e-6, 0.68, 1.0);
/// assert!((rate - 8.545e-5).abs() < 1e-8);
/// ```
pub fn carey_9_28(radius: f64, conductivity: f64, conduction_drop: f64) -> f64 {
    4.0 * PI * radius * conductivity * conduction_drop
}

/// Carey's series model †, in W: q_d = 2π r² (ΔT − ΔT_curv) / (1/h_i + r/(2k) + 2R″).
///
/// For hemispheres only. It is within 3 % of the exact rate up to Bi = 10, and 0.45 of it at 1000.
///
/// ```
/// let rate = dropwise::correlations::dropwise::carey(10e-6, 0.68, 15.68e6, 0.0, 1.0);
/// assert!((rate - 8.472e-5).abs() < 1e-8);
/// ```
pub fn carey(radius: f64, conductivity: f64, h_interface: f64, coating: f64, driving: f64) -> f64 {
    2.0 * PI * radius * radius * driving
        / (1.0 / h_interface + radius / (2.0 * conductivity) + 2.0 * coating)
}

/// Kim & Kim (2011), in W: q_d = π r² (ΔT − ΔT_curv) / [R″/sin²θ + rθ/(4k sin θ) + 1/(2h_i (1 − cos θ))].
///
/// For any angle. At 90° it is 0.68 of the exact rate at Bi = 10, and 0.29 of it at 1000.
///
/// ```
/// let angle = 90_f64.to_radians();
/// let rate = dropwise::correlations::dropwise::kim_kim(10e-6, angle, 0.68, 15.68e6, 0.0, 1.0);
/// assert!((rate - 5.410e-5).abs() < 1e-8);
/// ```
pub fn kim_kim(
    radius: f64,
    angle: f64,
    conductivity: f64,
    h_interface: f64,
    coating: f64,
    driving: f64,
) -> f64 {
    kim_kim_with(angle.sin_cos(), radius, angle, conductivity, h_interface, coating, driving)
}

/// The same, for many drops whose angle has this sine and cosine.
pub(crate) fn kim_kim_with(
    (sin, cos): (f64, f64),
    radius: f64,
    angle: f64,
    conductivity: f64,
    h_interface: f64,
    coating: f64,
    driving: f64,
) -> f64 {
    let resistance = coating / (sin * sin)
        + radius * angle / (4.0 * conductivity * sin)
        + 0.5 / (h_interface * (1.0 - cos));
    PI * radius * radius * driving / resistance
}

/// The fall in saturation temperature over a curved interface, in K: ΔT_curv = 2σ T_sat/(ρ_l h_fg r).
///
/// ```
/// let steam = dropwise::Fluid::water_at_pressure(101_325.0)?;
/// let fall = dropwise::correlations::dropwise::curvature_drop(&steam, 1e-6)?;
/// assert!((fall - 0.02033).abs() < 1e-5);
/// # Ok::<(), dropwise::Error>(())
/// ```
pub fn curvature_drop(fluid: &Fluid, radius: f64) -> Result<f64> {
    let released = fluid.get(Property::LiquidDensity)? * fluid.get(Property::LatentHeat)?;
    Ok(2.0 * fluid.get(Property::SurfaceTension)? * fluid.get(Property::SaturationTemperature)?
        / (released * radius))
}

/// The radius at which a drop slides off a vertical wall, in m:
/// r_max = √[6 (cos θ_r − cos θ_a) sin θ σ / (π (2 − 3 cos θ + cos³θ) ρ_l g)], with
/// θ_a, θ_r = θ ± hysteresis/2 between 0 and π.
///
/// ```
/// let steam = dropwise::Fluid::water_at_pressure(101_325.0)?;
/// let [angle, hysteresis] = [90_f64, 10.0].map(f64::to_radians);
/// let radius = dropwise::correlations::dropwise::departure_radius(&steam, angle, hysteresis)?;
/// assert!((radius - 1.022e-3).abs() < 1e-6);
/// # Ok::<(), dropwise::Error>(())
/// ```
pub fn departure_radius(fluid: &Fluid, angle: f64, hysteresis: f64) -> Result<f64> {
    departure_between(fluid, angle, angle, hysteresis)
}

/// The same radius where θ_a and θ_r lie about `middle`, which need not be the cap's own angle.
pub(crate) fn departure_between(
    fluid: &Fluid,
    angle: f64,
    middle: f64,
    hysteresis: f64,
) -> Result<f64> {
    let (sin, cos) = angle.sin_cos();
    let pinning = 12.0
        * sin
        * middle.sin()
        * (0.5 * hysteresis).sin()
        * fluid.get(Property::SurfaceTension)?;
    let weight = PI
        * (1.0 - cos).powi(2)
        * (2.0 + cos)
        * fluid.get(Property::LiquidDensity)?
        * STANDARD_GRAVITY;
    Ok((pinning / weight).sqrt())
}

/// Rose's fit for steam, in W/(m²·K): h = t^0.8 (5 + 0.3 ΔT) kW/(m²·K), with t the vapour's
/// temperature in °C. `t_sat` and `delta_t` are in K. Valid up to 1 atm.
///
/// ```
/// let h = dropwise::correlations::dropwise::rose(373.124, 5.0);
/// assert!((h.value - 258.7e3).abs() < 50.0 && h.warning.is_none());
/// ```
pub fn rose(t_sat: f64, delta_t: f64) -> Correlated {
    RoseFit::new(t_sat).at(delta_t)
}

/// [`rose`] at one T_sat.
#[derive(Clone, Copy)]
pub(crate) struct RoseFit {
    scale: f64,
    is_in_range: bool,
}

impl RoseFit {
    pub fn new(t_sat: f64) -> Self {
        let celsius = t_sat - ZERO_CELSIUS;
        Self { scale: 1e3 * celsius.powf(0.8), is_in_range: celsius <= 100.0 + 1e-9 }
    }

    #[inline]
    pub fn at(self, delta_t: f64) -> Correlated {
        let message =
            "Rose's correlation is fitted to steam at up to 1 atm, and is extrapolated here";
        Correlated::new(self.scale * (5.0 + 0.3 * delta_t), self.is_in_range, "rose-range", message)
    }
}

/// Griffith's fit for steam, in W/(m²·K): h = 51,104 + 2044 t from 22 to 100 °C, and 255,510 above.
/// `t_sat` is in K.
///
/// ```
/// assert!((dropwise::correlations::dropwise::griffith(323.15).value - 153_304.0).abs() < 1e-6);
/// ```
pub fn griffith(t_sat: f64) -> Correlated {
    let celsius = t_sat - ZERO_CELSIUS;
    let value = if celsius <= 100.0 { 51_104.0 + 2044.0 * celsius } else { 255_510.0 };
    let message = "Griffith's correlation is extrapolated below 22 °C";
    Correlated::new(value, celsius >= 22.0 - 1e-9, "griffith-range", message)
}
