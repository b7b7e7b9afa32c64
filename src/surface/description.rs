//! A surface as the user describes it, and the sizes of drops that follow from that.

use super::distribution::{Radii, width_ratio};
use crate::correlations::dropwise::{departure_between, departure_radius};
use crate::droplet::Conditions;
use crate::error::{Parameter, Result, positive, require};
use crate::film::Film;
use crate::fluid::Fluid;
use crate::gas::{Body, Gas};
use crate::text::significant;
use crate::warning::Warning;
use std::f64::consts::PI;

/// The plate that a surface is, unless it is told otherwise.
const USUAL_PLATE: Body = Body::Plate { length: 0.1, tilt: 0.0 };

/// A vertical plate or a horizontal tube, covered in drops of all sizes, which are spherical caps.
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
    pinning: Pinning,
    pub(crate) site_density: f64,
    pub(crate) largest_radius: Option<f64>,
    pub(crate) conditions: Conditions,
    pub(crate) has_flow: bool,
    pub(crate) gas: Option<Gas>,
    pub(super) body: Option<Body>,
}

/// What holds a drop on the wall. The angles are in radians.
#[derive(Clone, Copy, Debug)]
enum Pinning {
    /// The two angles lie evenly about the contact angle.
    Hysteresis(f64),
    Angles {
        advancing: f64,
        receding: f64,
    },
}

impl Surface {
    /// A surface with this contact angle in radians, a hysteresis of 10°, and 2.5·10¹¹ sites per m².
    pub fn new(angle: f64) -> Self {
        Self {
            angle,
            pinning: Pinning::Hysteresis(10_f64.to_radians()),
            site_density: 2.5e11,
            largest_radius: None,
            conditions: Conditions::default(),
            has_flow: false,
            gas: None,
            body: None,
        }
    }

    /// The advancing less the receding contact angle, in radians. It sets the size at which drops depart.
    pub fn hysteresis(self, hysteresis: f64) -> Self {
        Self { pinning: Pinning::Hysteresis(hysteresis), ..self }
    }

    /// The two contact angles, in radians, in place of a [`hysteresis`](Self::hysteresis). The drops
    /// keep the angle of [`Self::new`], which for growing drops should be the advancing one.
    pub fn advancing_and_receding(self, advancing: f64, receding: f64) -> Self {
        Self { pinning: Pinning::Angles { advancing, receding }, ..self }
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

    /// Puts gas in the vapour. Its layer depends on the [`plate`](Self::plate) or the
    /// [`tube`](Self::tube).
    pub fn gas(self, gas: Gas) -> Self {
        Self { gas: Some(gas), ..self }
    }

    /// The surface is a vertical plate of this height in m, which is 0.1 m by default. That moves the
    /// gas's layer and the [`film`](Self::film), but not the drops.
    pub fn plate(self, height: f64) -> Self {
        Self { body: Some(Body::Plate { length: height, tilt: 0.0 }), ..self }
    }

    /// The surface is a horizontal tube of this diameter in m, in place of a [`plate`](Self::plate).
    /// Its drops still depart as from a vertical wall.
    pub fn tube(self, diameter: f64) -> Self {
        Self { body: Some(Body::Tube { diameter }), ..self }
    }

    /// Nusselt's laminar film on a metre's width of the same plate or tube, under the same gas.
    pub fn film(&self) -> Film {
        let film = match self.body() {
            Body::Tube { diameter } => Film::tube(diameter, 1.0),
            plate => Film::plate(plate.length(), 1.0).laminar(),
        };
        self.gas.map_or(film, |gas| film.gas(gas))
    }

    pub(super) fn body(&self) -> Body {
        self.body.unwrap_or(USUAL_PLATE)
    }

    /// Refuses two angles that no surface has, and warns of drops whose angle is not between them.
    pub(crate) fn check_angles(&self) -> Result<Option<Warning>> {
        let Pinning::Angles { advancing, receding } = self.pinning else { return Ok(None) };
        let [angle, high, low] =
            [self.angle, advancing, receding].map(|angle| significant(angle.to_degrees(), 6));
        require!(
            (0.0..=PI).contains(&advancing) && (0.0..=PI).contains(&receding),
            "the advancing and receding angles must be from 0° to 180°, not {high}° and {low}°"
        );
        if receding > advancing {
            return Err(Parameter::RecedingAngle.refuse(format!(
                "the receding angle, {low}°, cannot be above the advancing one, {high}°; are the two swapped?"
            )));
        }

        let message = format!(
            "the drops have a contact angle of {angle}°, which is not between the receding {low}° and the advancing {high}°"
        );
        let is_between = (receding..=advancing).contains(&self.angle);
        Ok((!is_between).then(|| Warning::new("angle-outside", message)))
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
        let hysteresis = match self.pinning {
            Pinning::Hysteresis(hysteresis) => hysteresis,
            Pinning::Angles { advancing, receding } => {
                let middle = 0.5 * (advancing + receding);
                return departure_between(fluid, self.angle, middle, advancing - receding);
            }
        };

        let room = 2.0 * self.angle.min(PI - self.angle);
        require!(
            (0.0..=room + 1e-12).contains(&hysteresis),
            "at this contact angle the hysteresis must be from 0° to {:.1}°, to keep the advancing and receding angles within 0° to 180°",
            room.to_degrees()
        );
        departure_radius(fluid, self.angle, hysteresis)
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
