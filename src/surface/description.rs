//! A surface as the user describes it, and the sizes of drops that follow from that.

use super::distribution::{Radii, width_ratio};
use crate::correlations::dropwise::departure_radius;
use crate::droplet::Conditions;
use crate::error::{Result, positive, require};
use crate::fluid::Fluid;
use std::f64::consts::PI;

/// A vertical surface covered in drops of all sizes, which are spherical caps.
///
/// ```
/// use dropwise::{Fluid, Surface};
///
/// let steam = Fluid::water_at_pressure(101_325.0)?;
/// let heat = Surface::new(90_f64.to_radians()).solve(&steam, 5.0)?;
/// assert!((heat.heat_flux / 1.370009e6 - 1.0).abs() < 1e-4);
/// # Ok::<(), dropwise::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Surface {
    pub(crate) angle: f64,
    hysteresis: f64,
    pub(crate) site_density: f64,
    pub(crate) largest_radius: Option<f64>,
    pub(crate) conditions: Conditions,
    pub(crate) has_flow: bool,
}

impl Surface {
    /// A surface with this contact angle in radians, a hysteresis of 10°, and 2.5·10¹¹ sites per m².
    pub fn new(angle: f64) -> Self {
        Self {
            angle,
            hysteresis: 10_f64.to_radians(),
            site_density: 2.5e11,
            largest_radius: None,
            conditions: Conditions::default(),
            has_flow: false,
        }
    }

    /// The advancing less the receding contact angle, in radians. It sets the size at which drops depart.
    pub fn hysteresis(self, hysteresis: f64) -> Self {
        Self { hysteresis, ..self }
    }

    /// Nucleation sites per m².
    pub fn site_density(self, site_density: f64) -> Self {
        Self { site_density, ..self }
    }

    /// The radius at which drops depart, in m, instead of that from the hysteresis.
    pub fn largest_radius(self, radius: f64) -> Self {
        Self { largest_radius: Some(radius), ..self }
    }

    /// The interface, conductivity and coating. The interface must not be fixed.
    pub fn conditions(self, conditions: Conditions) -> Self {
        Self { conditions, ..self }
    }

    /// Whether the liquid flows in the drops. That takes a few dozen solves across their sizes, each
    /// to an estimated 10⁻⁴. The closed forms stay without flow.
    pub fn inner_flow(self, has_flow: bool) -> Self {
        Self { has_flow, ..self }
    }

    pub(crate) fn merging_radius(&self) -> Result<f64> {
        let site_spacing = 1.0 / positive("the site density", self.site_density)?.sqrt();
        Ok(0.5 * site_spacing / width_ratio(self.angle))
    }

    pub(crate) fn departure_radius(&self, fluid: &Fluid) -> Result<f64> {
        match self.largest_radius {
            Some(radius) => positive("the largest radius", radius),
            None => self.sliding_radius(fluid),
        }
    }

    /// The radius at which the hysteresis can no longer hold a drop.
    fn sliding_radius(&self, fluid: &Fluid) -> Result<f64> {
        let room = 2.0 * self.angle.min(PI - self.angle);
        require!(
            (0.0..=room + 1e-12).contains(&self.hysteresis),
            "at this contact angle the hysteresis must be from 0° to {:.1}°, to keep the advancing and receding angles within 0° to 180°",
            room.to_degrees()
        );
        departure_radius(fluid, self.angle, self.hysteresis)
    }

    pub(super) fn radii(&self, fluid: &Fluid, smallest: f64) -> Result<Radii> {
        let (merging, largest) = (self.merging_radius()?, self.departure_radius(fluid)?);
        require!(
            merging < largest,
            "drops would depart (r_max = {largest:.3e} m) before they merge (r_e = {merging:.3e} m); raise the site density, the hysteresis or r_max"
        );
        Ok(Radii { smallest, merging, largest, width_ratio: width_ratio(self.angle) })
    }
}
