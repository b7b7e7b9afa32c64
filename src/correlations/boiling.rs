//! Saturated pool boiling. `delta_t` is the wall's superheat in K, and fluxes are in W/m².
//!
//! The liquid's properties are those at T_sat. The worked numbers are for water at 1 atm.

use super::{Correlated, black_body_flux};
use crate::error::Result;
use crate::fluid::Property::*;
use crate::fluid::{Fluid, STANDARD_GRAVITY as G};

/// A heater, with its diameter in m.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Heater {
    /// A horizontal disc that faces up. An infinite diameter is a large plate.
    Plate(f64),
    /// A horizontal cylinder.
    Cylinder(f64),
    /// A sphere.
    Sphere(f64),
}

/// The flux by natural convection †.
///
/// - Plate, with the length D/4: Nu = 0.54 Ra^¼ from Ra = 10⁴, and 0.15 Ra^⅓ from 10⁷ to 10¹¹.
/// - Cylinder (Churchill and Chu): Nu = {0.60 + 0.387 Ra^⅙/[1 + (0.559/Pr)^(9/16)]^(8/27)}², to Ra = 10¹².
/// - Sphere (Churchill): Nu = 2 + 0.589 X^¼ (1 + 7.44·10⁻⁸ X)^(1/12), with
///   X = Ra/[1 + (0.469/Pr)^(9/16)]^(16/9), to Ra = 10¹³. The last factor is that of turbulence.
///
/// A plate of 0.3 m at 2 K has 1359.
pub fn natural_convection(fluid: &Fluid, heater: Heater, delta_t: f64) -> Result<Correlated> {
    let prandtl = fluid.prandtl()?;
    let diffusivity = fluid.get(Viscosity)? / fluid.get(LiquidDensity)?;
    let per_volume =
        G * fluid.get(Expansion)?.max(0.0) * delta_t * prandtl / (diffusivity * diffusivity);
    let churchill = |constant: f64| 1.0 + (constant / prandtl).powf(9.0 / 16.0);
    let length = match heater {
        Heater::Plate(diameter) => 0.25 * diameter,
        Heater::Cylinder(diameter) | Heater::Sphere(diameter) => diameter,
    };
    let rayleigh = per_volume * length.powi(3);
    let (per_length, in_range) = match heater {
        Heater::Plate(_) if rayleigh <= 1e7 => {
            (0.54 * rayleigh.powf(0.25) / length, rayleigh >= 1e4)
        }
        Heater::Plate(_) => (0.15 * per_volume.cbrt(), rayleigh <= 1e11 || length.is_infinite()),
        Heater::Cylinder(_) => (
            (0.6 + 0.387 * rayleigh.powf(1.0 / 6.0) / churchill(0.559).powf(8.0 / 27.0)).powi(2)
                / length,
            rayleigh <= 1e12,
        ),
        Heater::Sphere(_) => {
            let scaled_rayleigh = rayleigh / churchill(0.469).powf(16.0 / 9.0);
            let turbulence = (1.0 + 7.44e-8 * scaled_rayleigh).powf(1.0 / 12.0);
            ((2.0 + 0.589 * scaled_rayleigh.powf(0.25) * turbulence) / length, rayleigh <= 1e13)
        }
    };
    let message = "the Rayleigh number is outside the natural-convection correlation's range";
    let flux = per_length * fluid.get(Conductivity)? * delta_t;
    Ok(Correlated::new(flux, in_range, "convection-range", message))
}

/// Rohsenow's nucleate flux: q = μ_l h_fg √(g (ρ_l − ρ_v)/σ) [c_pl ΔT/(C_sf h_fg Prⁿ)]³.
///
/// It holds up to [`critical_flux`], with errors of up to 100 %.
///
/// ```
/// let water = dropwise::Fluid::water_at_temperature(373.15)?;
/// let flux = dropwise::correlations::boiling::rohsenow(&water, 8.0, 0.013, 1.0)?;
/// assert!((flux / 71.59e3 - 1.0).abs() < 3e-3);
/// # Ok::<(), dropwise::Error>(())
/// ```
pub fn rohsenow(
    fluid: &Fluid,
    delta_t: f64,
    surface_constant: f64,
    prandtl_exponent: f64,
) -> Result<f64> {
    let latent_heat = fluid.get(LatentHeat)?;
    let jakob = fluid.get(HeatCapacity)? * delta_t / latent_heat;
    let scale = fluid.get(Viscosity)? * latent_heat / fluid.capillary_length(G)?;
    Ok(scale * (jakob / (surface_constant * fluid.prandtl()?.powf(prandtl_exponent))).powi(3))
}

/// The product σ g (ρ_l − ρ_v), which drives the instability of the vapour's interface.
fn instability(fluid: &Fluid) -> Result<f64> {
    Ok(fluid.get(SurfaceTension)? * G * fluid.density_difference()?)
}

/// The critical flux: C h_fg [σ g ρ_v² (ρ_l − ρ_v)]^¼, with C = 0.149 for a plate and 0.131 † for a
/// cylinder or a sphere. The heater must be large †: a plate 27 capillary lengths across, a cylinder
/// 2.4 and a sphere 8.5. A plate has 1.261 MW/m².
pub fn critical_flux(fluid: &Fluid, heater: Heater) -> Result<Correlated> {
    let (constant, diameter, smallest) = match heater {
        Heater::Plate(diameter) => (0.149, diameter, 27.0),
        Heater::Cylinder(diameter) => (0.131, diameter, 2.4),
        Heater::Sphere(diameter) => (0.131, diameter, 8.5),
    };
    let value = constant
        * fluid.get(LatentHeat)?
        * fluid.get(VaporDensity)?.sqrt()
        * instability(fluid)?.powf(0.25);
    let message = "the heater is small beside the capillary length, and the critical flux is that of a large one";
    let is_large = diameter >= smallest * fluid.capillary_length(G)?;
    Ok(Correlated::new(value, is_large, "small-heater", message))
}

/// The minimum flux of Zuber and Berenson: 0.09 ρ_v h_fg [σ g (ρ_l − ρ_v)/(ρ_l + ρ_v)²]^¼.
/// It is for a large plate at moderate pressure, with errors of up to 50 %. It is 19.0 kW/m².
pub fn minimum_flux(fluid: &Fluid) -> Result<f64> {
    let vapor = fluid.get(VaporDensity)?;
    Ok(0.09 * vapor * fluid.get(LatentHeat)? * instability(fluid)?.powf(0.25)
        / (fluid.get(LiquidDensity)? + vapor).sqrt())
}

/// The flux in film boiling: (h + ¾ h_rad) ΔT, valid while h_rad < h.
///
/// h = C [g k_v³ ρ_v (ρ_l − ρ_v)(h_fg + 0.4 c_pv ΔT)/(μ_v D ΔT)]^¼, with the vapour at the film's mean
/// temperature. In Bromley's form, C is 0.62 for a cylinder and 0.67 for a sphere. A plate has
/// Berenson's †, with C = 0.425 and the capillary length for D. h_rad = ε σ_SB (T_s⁴ − T_sat⁴)/ΔT.
/// A cylinder of 10 mm at 300 K with ε = 0 has 59.1 kW/m².
pub fn film_boiling(
    fluid: &Fluid,
    heater: Heater,
    delta_t: f64,
    emissivity: f64,
) -> Result<Correlated> {
    let (constant, length) = match heater {
        Heater::Plate(_) => (0.425, fluid.capillary_length(G)?),
        Heater::Cylinder(diameter) => (0.62, diameter),
        Heater::Sphere(diameter) => (0.67, diameter),
    };
    let t_sat = fluid.get(SaturationTemperature);
    let film = t_sat
        .clone()
        .map_or_else(|_| Ok(fluid.clone()), |t_sat| fluid.with_vapor_at(t_sat + 0.5 * delta_t))?;
    let heat = film.get(LatentHeat)? + 0.4 * film.get(VaporHeatCapacity)? * delta_t;
    let driving = G
        * film.get(VaporConductivity)?.powi(3)
        * film.get(VaporDensity)?
        * film.density_difference()?
        * heat;
    let conducted =
        constant * (driving / (film.get(VaporViscosity)? * length * delta_t)).powf(0.25) * delta_t;
    let radiated = if emissivity > 0.0 {
        t_sat.map(|t_sat| emissivity * black_body_flux(t_sat + delta_t, t_sat))?
    } else {
        0.0
    };
    let message = "radiation carries more than conduction through the vapour film, where adding ¾ of it is too little";
    let flux = conducted + 0.75 * radiated;
    Ok(Correlated::new(flux, radiated < conducted, "radiation-range", message))
}
