//! Film condensation. Lengths are in m, and coefficients are means over the surface in W/(m²·K).
//!
//! The worked numbers are for steam at 1 atm on a wall 10 K below saturation.

use super::{Correlated, black_body_flux};
use crate::error::{Result, non_negative, positive, require};
use crate::fluid::Property::*;
use crate::fluid::{Fluid, STANDARD_GRAVITY};
use crate::root::find_root;

/// The values of [`Condensate::plate_parameter`] at which a film turns wavy, and then turbulent.
pub(crate) const WAVY_FROM: f64 = 15.8;
pub(crate) const TURBULENT_FROM: f64 = 2530.0;
pub(crate) const SUBCOOLING_FACTOR: f64 = 0.68;

/// The state of a film: the liquid's properties at the mean of T_sat and the wall's temperature,
/// and the rest at T_sat.
#[derive(Clone, Debug)]
pub struct Condensate {
    fluid: Fluid,
    pub(crate) delta_t: f64,
    pub(crate) conductivity: f64,
    pub(crate) viscosity: f64,
    density: f64,
    /// The buoyancy along the wall, g (ρ_l − ρ_v).
    buoyancy: f64,
    /// The corrected latent heat, h* = h_fg + 0.68 c_pl ΔT + c_pv (T_v − T_sat).
    pub(crate) latent_heat: f64,
}

impl Condensate {
    /// Saturated vapour on a wall `delta_t` K colder, with h* = h_fg + 0.68 c_pl ΔT.
    pub fn new(fluid: &Fluid, delta_t: f64) -> Result<Self> {
        Self::corrected(fluid, delta_t, SUBCOOLING_FACTOR, 0.0)
    }

    /// With h* = h_fg + `subcooling_factor` · c_pl ΔT + c_pv · `superheat`, the last in K.
    pub fn corrected(
        fluid: &Fluid,
        delta_t: f64,
        subcooling_factor: f64,
        superheat: f64,
    ) -> Result<Self> {
        require!(
            delta_t > 0.0,
            "the wall must be colder than the vapour for a film to condense, but T_sat − T_wall is {delta_t:.4} K"
        );
        fluid.check_wall(positive("ΔT", delta_t)?)?;
        let fluid = match fluid.get(SaturationTemperature) {
            Ok(t_sat) => fluid.with_liquid_at(t_sat - 0.5 * delta_t)?,
            Err(_) => fluid.clone(),
        };
        let mut latent_heat = fluid.get(LatentHeat)?;
        if non_negative("the subcooling factor", subcooling_factor)? > 0.0 {
            latent_heat += subcooling_factor * fluid.get(HeatCapacity)? * delta_t;
        }
        if non_negative("the vapour's superheat over T_sat", superheat)? > 0.0 {
            latent_heat += fluid.get(VaporHeatCapacity)? * superheat;
        }
        let (conductivity, viscosity, density) =
            (fluid.get(Conductivity)?, fluid.get(Viscosity)?, fluid.get(LiquidDensity)?);
        let buoyancy = STANDARD_GRAVITY * fluid.density_difference()?;
        Ok(Self { fluid, delta_t, conductivity, viscosity, density, buoyancy, latent_heat })
    }

    /// On a plate tilted from the vertical by an angle in radians: g becomes g cos(tilt). Valid to 60°.
    #[must_use]
    pub fn tilted(self, tilt: f64) -> Self {
        Self { buoyancy: self.buoyancy * tilt.cos(), ..self }
    }

    /// P = k L ΔT/(μ h* ℓ), with ℓ = [μ²/(g ρ_l (ρ_l − ρ_v))]^⅓. A plate's film is laminar up to 15.8,
    /// wavy up to 2530, and then turbulent.
    pub fn plate_parameter(&self, length: f64) -> f64 {
        self.conductivity * length * self.delta_t
            / (self.viscosity * self.latent_heat * self.viscous_length())
    }

    /// The condensate's flow per unit width in a laminar film, in kg/(m·s): Γ = g ρ_l (ρ_l − ρ_v) δ³/(3μ).
    pub fn flow(&self, thickness: f64) -> f64 {
        self.buoyancy * self.density * thickness.powi(3) / (3.0 * self.viscosity)
    }

    /// The local coefficient of a laminar film, in W/(m²·K): h = k/δ.
    pub fn local_coefficient(&self, thickness: f64) -> f64 {
        self.conductivity / thickness
    }

    /// The velocity at a distance y from the wall, in m/s: u = g (ρ_l − ρ_v) (y δ − y²/2)/μ.
    pub fn velocity(&self, thickness: f64, y: f64) -> f64 {
        self.buoyancy * y * (thickness - 0.5 * y) / self.viscosity
    }

    fn viscous_length(&self) -> f64 {
        (self.viscosity * self.viscosity / (self.buoyancy * self.density)).cbrt()
    }

    fn coefficient(&self, nusselt: f64) -> f64 {
        nusselt * self.conductivity / self.viscous_length()
    }

    /// The group k μ ΔT/(g ρ_l (ρ_l − ρ_v) h*), in m³, which sets a laminar film's thickness.
    fn drainage(&self) -> f64 {
        self.conductivity * self.viscosity * self.delta_t
            / (self.buoyancy * self.density * self.latent_heat)
    }
}

/// Nusselt's thickness at a distance x down a plate: δ = [4 k μ ΔT x/(g ρ_l (ρ_l − ρ_v) h*)]^¼.
/// For a laminar film, whose local coefficient is k/δ. At 0.1 m it is 0.0789 mm.
pub fn nusselt_thickness(film: &Condensate, x: f64) -> f64 {
    (4.0 * film.drainage() * x).powf(0.25)
}

/// Nusselt's laminar film on a plate: h = (4/3) k/δ(L). Valid for P ≤ 15.8 (Re ≤ 30).
///
/// ```
/// use dropwise::correlations::film::{Condensate, laminar_plate};
///
/// let film = Condensate::new(&dropwise::Fluid::water_at_pressure(101_325.0)?, 10.0)?;
/// assert!((laminar_plate(&film, 0.01).value / 20_292.0 - 1.0).abs() < 1e-4);
/// # Ok::<(), dropwise::Error>(())
/// ```
pub fn laminar_plate(film: &Condensate, length: f64) -> Correlated {
    let value = 4.0 / 3.0 * film.conductivity / nusselt_thickness(film, length);
    let message =
        "the film is past Re = 30 and so is wavy or turbulent; Nusselt's laminar h is too low";
    Correlated::new(value, film.plate_parameter(length) <= WAVY_FROM, "laminar-range", message)
}

/// The wavy film on a plate: h ℓ/k = (0.68 P + 0.89)^0.82/P. Valid for 15.8 ≤ P ≤ 2530
/// (30 ≤ Re ≤ 1800). A plate of 1 m has 7644.
pub fn wavy_plate(film: &Condensate, length: f64) -> Correlated {
    let p = film.plate_parameter(length);
    let in_range = (WAVY_FROM..=TURBULENT_FROM).contains(&p);
    let nusselt = (0.68 * p + 0.89).powf(0.82) / p;
    Correlated::new(film.coefficient(nusselt), in_range, "wavy-range", OUTSIDE_WAVY)
}

const OUTSIDE_WAVY: &str = "the wavy-film correlation holds for Re from 30 to 1800";
const OUTSIDE_TURBULENT: &str =
    "the turbulent-film correlation holds for Re above 1800 and Pr of at least 1";

/// The turbulent film on a plate †: h ℓ/k = [(0.024 P − 53) √Pr + 89]^(4/3)/P. Valid for P ≥ 2530 and
/// Pr ≥ 1. At P = 2530 it is about 4 % above the wavy film for water. A plate of 10 m has 6343.
pub fn turbulent_plate(film: &Condensate, length: f64) -> Result<Correlated> {
    let (p, prandtl) = (film.plate_parameter(length), film.fluid.prandtl()?);
    let nusselt = ((0.024 * p - 53.0) * prandtl.sqrt() + 89.0).max(0.0).powf(4.0 / 3.0) / p;
    let in_range = p >= TURBULENT_FROM && prandtl >= 1.0;
    Ok(Correlated::new(film.coefficient(nusselt), in_range, "turbulent-range", OUTSIDE_TURBULENT))
}

/// Kutateladze's wavy film, from Re = 4Γ/μ at the bottom: h ℓ/k = Re/(1.08 Re^1.22 − 5.2). Valid for
/// 30 ≤ Re ≤ 1800. At Re = 500 it is 7478.
pub fn kutateladze(film: &Condensate, reynolds: f64) -> Correlated {
    let value = film.coefficient(reynolds / (1.08 * reynolds.powf(1.22) - 5.2));
    Correlated::new(value, (30.0..=1800.0).contains(&reynolds), "wavy-range", OUTSIDE_WAVY)
}

/// Labuntsov's turbulent film: h ℓ/k = Re/(8750 + 58 Pr^−½ (Re^0.75 − 253)). Valid for Re ≥ 1800 and
/// Pr ≥ 1. At Re = 5000 it is 6783.
pub fn labuntsov(film: &Condensate, reynolds: f64) -> Result<Correlated> {
    let prandtl = film.fluid.prandtl()?;
    let value = film
        .coefficient(reynolds / (8750.0 + 58.0 / prandtl.sqrt() * (reynolds.powf(0.75) - 253.0)));
    let in_range = reynolds >= 1800.0 && prandtl >= 1.0;
    Ok(Correlated::new(value, in_range, "turbulent-range", OUTSIDE_TURBULENT))
}

/// The thickness at which radiation from a black surface at `t_radiator` K stops condensation:
/// δ∞ = k ΔT/q_rad, with q_rad = σ_SB (T_h⁴ − T_sat⁴). It is infinite at T_sat, and 0.121 mm at 1000 K.
pub fn asymptotic_thickness(film: &Condensate, t_radiator: f64) -> Result<f64> {
    let t_sat = film.fluid.get(SaturationTemperature)?;
    require!(
        t_radiator >= t_sat,
        "the radiator, at {t_radiator} K, must be at least as hot as the vapour, at {t_sat:.2} K"
    );
    positive("the radiator's temperature", t_radiator.powi(4))?;
    Ok(film.conductivity * film.delta_t / black_body_flux(t_radiator, t_sat))
}

/// The laminar film's thickness at a distance x down a plate that faces a hot black surface. With
/// u = δ/δ∞ it solves x = [g ρ_l (ρ_l − ρ_v) h* δ∞⁴/(k μ ΔT)] [−ln(1 − u) − u − u²/2 − u³/3].
/// At 0.1 m and 1000 K it is 0.0677 mm.
pub fn radiating_thickness(film: &Condensate, t_radiator: f64, x: f64) -> Result<f64> {
    let (limit, nusselt) = (asymptotic_thickness(film, t_radiator)?, nusselt_thickness(film, x));
    let ratio = nusselt / limit;
    // Beyond these, δ is Nusselt's or the limit to the last digit.
    if !(1e-16..=3.5).contains(&ratio) {
        return Ok(nusselt.min(limit));
    }
    // The unknown is ln(−ln(1 − u)), in which the equation is nearly linear at both ends.
    let share = |unknown: f64| -(-unknown.exp()).exp_m1();
    let distance = |unknown: f64| match share(unknown) {
        u if u < 0.3 => (4..40).rev().map(|n| u.powi(n) / f64::from(n)).sum(),
        u => unknown.exp() - u * (1.0 + u * (0.5 + u / 3.0)),
    };
    let root =
        find_root([-40.0, 5.0], 1e-15, |unknown| (4.0 * distance(unknown)).ln() - 4.0 * ratio.ln());
    Ok(limit * root.map_or(1.0, share))
}

fn round_body(film: &Condensate, diameter: f64, constant: f64) -> f64 {
    constant * film.conductivity / (film.drainage() * diameter).powf(0.25)
}

/// A horizontal tube: h = 0.729 [g ρ_l (ρ_l − ρ_v) k³ h*/(μ ΔT D)]^¼. For a laminar film. Some books
/// print 0.728. A tube of 20 mm has 13,194.
pub fn horizontal_tube(film: &Condensate, diameter: f64) -> f64 {
    round_body(film, diameter, 0.729)
}

/// A sphere: as [`horizontal_tube`], with 0.815. Some books print 0.826. A sphere of 20 mm has 14,751.
pub fn sphere(film: &Condensate, diameter: f64) -> f64 {
    round_body(film, diameter, 0.815)
}

/// Nusselt's mean over a column of N tubes, as a share of the top tube's h: N^−¼. It assumes that
/// condensate falls as a sheet. Twenty tubes have 0.473.
pub fn nusselt_row_factor(tubes: u32) -> f64 {
    f64::from(tubes).powf(-0.25)
}

/// Kern's mean over a column of N tubes: N^−⅙. It allows for dripping. Twenty tubes have 0.607.
pub fn kern_row_factor(tubes: u32) -> f64 {
    f64::from(tubes).powf(-1.0 / 6.0)
}

/// The least factor by which annular fins of tip radius r₂, thickness t and pitch S raise the rate
/// on a tube of radius r₁: ε = (t r₂/(S r₁)) [r₁/r₂ + 1.02 σ r₁/((ρ_l − ρ_v) g t³)]^¼. It counts the
/// fins' tips alone. With r₁ = 3, r₂ = 4, t = 1 and S = 2 mm it is 1.41.
pub fn fin_enhancement(
    film: &Condensate,
    tube_radius: f64,
    tip_radius: f64,
    thickness: f64,
    pitch: f64,
) -> Result<f64> {
    require!(
        tip_radius > tube_radius,
        "the fins' tip radius, {tip_radius} m, must exceed the tube's radius, {tube_radius} m"
    );
    require!(
        pitch > thickness,
        "the fins' pitch, {pitch} m, must exceed their thickness, {thickness} m"
    );
    let drainage = 1.02 * film.fluid.get(SurfaceTension)? * tube_radius
        / (film.buoyancy * positive("the fins' thickness", thickness)?.powi(3));
    Ok(thickness * tip_radius / (pitch * tube_radius)
        * (tube_radius / tip_radius + drainage).powf(0.25))
}
