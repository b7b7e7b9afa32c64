//! q_d as a function of the radius, for simulations of many drops.

pub(super) mod family;

use crate::conduction::{Accuracy, Goal, Reduction};
use crate::droplet::boundary::conditions::{Conditions, Transport};
use crate::droplet::geometry::cap::check_angle;
use crate::error::{Error, Result, finite, positive, require};
use crate::fluid::{Fluid, Property, check_above_absolute_zero};
use family::{BANDS, CapFamily, Families, FamilyKey, band_index};
use multiversion::multiversion;
use std::sync::Arc;

/// Slices are worked through in stretches whose intermediate results stay in the nearest cache.
const STRETCH: usize = 256;

/// The heat rate through spherical caps of one contact angle and any radius.
///
/// The first call in each range of radii (a factor of √2) solves one finite-element problem; every
/// later call there is a ratio of short polynomials. Each result is bounded as [`Droplet::solve`]'s
/// is, and has the same digits. Clones share what has been solved, also between threads.
///
/// [`Droplet::solve`]: crate::Droplet::solve
///
/// ```
/// use dropwise::{Conditions, Fluid, HeatRateLaw};
///
/// let steam = Fluid::water_at_pressure(101_325.0)?;
/// let law = HeatRateLaw::new(120_f64.to_radians(), &steam, &Conditions::default(), 1e-6)?;
/// assert!(law.heat_rate(20e-6, 5.0)? > 2.0 * law.heat_rate(10e-6, 5.0)?);
/// # Ok::<(), dropwise::Error>(())
/// ```
#[derive(Clone)]
pub struct HeatRateLaw {
    family: Arc<CapFamily>,
    transport: Transport,
    sin_angle: f64,
    /// The family's Biot number over the base radius.
    biot_per_metre: f64,
    tolerance: f64,
    /// T_sat in K, which limits ΔT. It is infinite if it is not known.
    t_sat: f64,
}

impl HeatRateLaw {
    /// The contact angle is in radians, and `tolerance` is the relative error of each heat rate.
    pub fn new(angle: f64, fluid: &Fluid, conditions: &Conditions, tolerance: f64) -> Result<Self> {
        let law =
            Self::sharing(angle, conditions.in_fluid(fluid)?, tolerance, &Families::default())?;
        Ok(law.at_saturation(fluid.get(Property::SaturationTemperature).ok()))
    }

    pub(crate) fn at_saturation(self, t_sat: Option<f64>) -> Self {
        Self { t_sat: t_sat.unwrap_or(f64::INFINITY), ..self }
    }

    pub(crate) fn sharing(
        angle: f64,
        transport: Transport,
        tolerance: f64,
        families: &Families,
    ) -> Result<Self> {
        Accuracy::tolerance(tolerance).goal(tolerance)?;
        require!(
            !transport.contact().is_perfect(),
            "with a fixed interface on a bare substrate, q_d is infinite"
        );
        let (key, leading) = FamilyKey::new(check_angle(angle)?, transport.contact(), tolerance);
        let biot_per_metre = leading / transport.conductivity;
        Ok(Self {
            family: families.get(key),
            transport,
            sin_angle: angle.sin(),
            biot_per_metre,
            tolerance,
            t_sat: f64::INFINITY,
        })
    }

    /// q_d in W, for a radius of curvature in m and T_sat − T_s in K. That must be less than T_sat.
    pub fn heat_rate(&self, radius: f64, delta_t: f64) -> Result<f64> {
        check_above_absolute_zero(self.t_sat, finite("ΔT", delta_t)?)?;
        let heat_rate = self.conductance(radius)? * self.transport.driving(radius, delta_t);
        finite("the heat rate", heat_rate)
    }

    /// The same for many radii, several times as fast, and with the same digits and bounds.
    ///
    /// `heat_rates` must be as long as `radii`. After an error, only a part of it is filled.
    ///
    /// ```
    /// # use dropwise::{Conditions, Fluid, HeatRateLaw};
    /// # let steam = Fluid::water_at_pressure(101_325.0)?;
    /// let law = HeatRateLaw::new(120_f64.to_radians(), &steam, &Conditions::default(), 1e-6)?;
    /// let mut heat_rates = [0.0; 3];
    /// law.heat_rates(&[1e-6, 1e-5, 1e-4], 5.0, &mut heat_rates)?;
    /// assert_eq!(heat_rates[1], law.heat_rate(1e-5, 5.0)?);
    /// # Ok::<(), dropwise::Error>(())
    /// ```
    pub fn heat_rates(&self, radii: &[f64], delta_t: f64, heat_rates: &mut [f64]) -> Result<()> {
        require!(
            radii.len() == heat_rates.len(),
            "there are {} radii, but room for {} heat rates",
            radii.len(),
            heat_rates.len()
        );
        self.fill(radii, &[delta_t], heat_rates).map_err(|(_, error)| error)
    }

    /// `delta_ts` has one for all, or one for each. An error comes with the place of its drop.
    pub(crate) fn fill(
        &self,
        radii: &[f64],
        delta_ts: &[f64],
        heat_rates: &mut [f64],
    ) -> std::result::Result<(), (usize, Error)> {
        let mut bands = [None; BANDS];
        let common = [delta_ts.first().copied().unwrap_or(0.0); STRETCH];
        for (stretch, heat_rates) in heat_rates.chunks_mut(STRETCH).enumerate() {
            let places = stretch * STRETCH..stretch * STRETCH + heat_rates.len();
            let delta_ts = if delta_ts.len() == 1 { &common } else { &delta_ts[places.clone()] };
            let radii = &radii[places.clone()];
            if fill_stretch(self, &mut bands, radii, delta_ts, heat_rates) {
                continue;
            }

            // One of them is bad, and the plain way says which and why.
            for (k, place) in places.enumerate() {
                heat_rates[k] =
                    self.heat_rate(radii[k], delta_ts[k]).map_err(|error| (place, error))?;
            }
        }
        Ok(())
    }

    /// A drop's conductance, q_d/(ΔT − ΔT_curv).
    pub(crate) fn conductance(&self, radius: f64) -> Result<f64> {
        let base_radius = positive("the radius", radius)? * self.sin_angle;
        let (family, biot) = self.member(base_radius);
        let (reduction, scale) = family.reduction(biot)?;
        let (upper, error) = Reduction::bounds(biot * scale, reduction.polynomials(biot * scale));
        Goal::Tolerance(self.tolerance).check(Some(error), None)?;
        Ok(upper * (self.transport.conductivity * base_radius))
    }

    pub(crate) fn member(&self, base_radius: f64) -> (&CapFamily, f64) {
        (&self.family, self.biot_per_metre * base_radius)
    }
}

/// The steps of [`HeatRateLaw::heat_rate`], each as a loop that vectorises. Returns whether every
/// drop is valid and within its tolerance. `bands` remembers the reductions that were looked up.
#[multiversion(targets("x86_64+avx2+fma"))]
fn fill_stretch<'a>(
    law: &'a HeatRateLaw,
    bands: &mut [Option<(&'a Reduction, f64)>; BANDS],
    radii: &[f64],
    delta_ts: &[f64],
    heat_rates: &mut [f64],
) -> bool {
    let len = radii.len().min(STRETCH);
    let (delta_ts, heat_rates) = (&delta_ts[..len], &mut heat_rates[..len]);
    let (mut ts, mut indices) = ([0.0; STRETCH], [0; STRETCH]);
    for k in 0..len {
        ts[k] = law.biot_per_metre * (radii[k] * law.sin_angle);
        indices[k] = band_index(ts[k]);
    }

    let mut polynomials = [[0.0; 4]; STRETCH];
    for k in 0..len {
        let Some(band) = bands.get_mut(indices[k]) else { return false };
        if band.is_none() {
            *band = law.family.reduction(ts[k]).ok();
        }
        let Some((reduction, scale)) = *band else { return false };
        ts[k] *= scale;
        polynomials[k] = reduction.polynomials(ts[k]);
    }

    let (transport, mut are_good) = (law.transport, true);
    for k in 0..len {
        let (upper, error) = Reduction::bounds(ts[k], polynomials[k]);
        let conductance = upper * (transport.conductivity * (radii[k] * law.sin_angle));
        heat_rates[k] = conductance * transport.driving(radii[k], delta_ts[k]);
        are_good &=
            (error <= law.tolerance) & (delta_ts[k] < law.t_sat) & heat_rates[k].is_finite();
    }
    are_good
}

impl std::fmt::Debug for HeatRateLaw {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("HeatRateLaw").field("tolerance", &self.tolerance).finish_non_exhaustive()
    }
}
