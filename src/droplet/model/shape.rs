//! One drop's shape: a cap, a sessile drop or a mesh's, and all that follows without a solve.

use super::description::{Form, WallRadius};
use super::setup::Setup;
use crate::conduction::{Accuracy, Goal};
use crate::droplet::boundary::edges::Contact;
use crate::droplet::geometry::cap::{Geometry, Size};
use crate::droplet::geometry::outline::Outline;
use crate::droplet::geometry::sessile;
use crate::error::{Error, Result, finite, require};
use crate::flow::FlowNumbers;
use crate::fluid::STANDARD_GRAVITY;
use crate::remedy::Remedy;
use crate::warning::Warning;
use std::sync::Arc;

/// Above this Bond number, formed with the greatest half-width, a cap's height is a few per cent off.
const FLATTENED_FROM: f64 = 0.1;
/// The default radius of a wall, in the drop's greatest half-widths.
const WALL_WIDTHS: f64 = 4.0;

#[derive(Clone)]
pub(crate) struct DropletShape {
    pub setup: Arc<Setup>,
    pub(crate) size: Option<Size>,
    pub geometry: Geometry,
    /// The interface, if gravity deforms it.
    pub(crate) deformed: Option<Outline>,
}

impl DropletShape {
    /// A mesh has its own size, and every other drop needs one.
    #[inline(always)]
    pub fn new(setup: &Arc<Setup>, size: Option<Size>) -> Result<Self> {
        let (geometry, deformed) = match &setup.droplet.form {
            Form::Imported(section) => (section.geometry, None),
            &Form::BuiltIn { angle } => {
                let size = size.ok_or_else(|| Error::Input("the drop has no size".into()))?;
                match setup.droplet.deforming_gravity() {
                    None => (setup.proportions.cap(size), None),
                    Some(gravity) => {
                        let length = setup.fluid.capillary_length(gravity)?;
                        let (geometry, outline) = sessile::shape(size, angle, length)?;
                        (geometry, Some(outline))
                    }
                }
            }
        };
        Ok(Self { setup: setup.clone(), size, geometry, deformed })
    }

    pub(crate) fn outline(&self) -> Outline {
        self.deformed.clone().unwrap_or_else(|| Outline::cap(self.geometry.angle))
    }

    /// That of the cap with the same angle and volume.
    pub(crate) fn equal_cap_radius(&self) -> f64 {
        if self.deformed.is_none() && !self.setup.droplet.is_imported() {
            return self.geometry.radius;
        }
        self.setup.proportions.cap(Size::Volume(self.geometry.volume)).radius
    }

    /// The Biot numbers of the interface and the coating.
    pub(crate) fn unit_contact(&self) -> Result<Contact> {
        let transport = &self.setup.transport;
        let contact =
            transport.contact().scaled(self.geometry.base_radius / transport.conductivity);
        for (biot, given) in [
            (contact.interface, transport.h_interface.is_finite()),
            (contact.coating, transport.coating_resistance > 0.0),
        ] {
            require!(
                !given || (1e-19..=1e19).contains(&biot),
                "a Biot number of {biot:.1e} is out of range; check the units of the inputs"
            );
        }
        Ok(contact)
    }

    /// `None` without layers.
    pub fn wall_radius(&self) -> Option<f64> {
        let droplet = &self.setup.droplet;
        if droplet.layers.is_empty() {
            return None;
        }
        Some(match (droplet.wall_radius, self.setup.goal) {
            (None, _) => WALL_WIDTHS * self.geometry.half_width,
            (Some(WallRadius::Given(radius)), _) => radius,
            (Some(WallRadius::Wide), Goal::Tolerance(tolerance)) => {
                self.wide_wall_radius(tolerance)
            }
            (Some(WallRadius::Wide), Goal::Order(_)) => self.wide_wall_radius(Accuracy::BUILT_IN),
        })
    }

    /// Beyond the drop, the wall's temperature fades at least as fast as exp(−r/L), where L² is the
    /// sum over the layers of k t times the resistance from there down. The rim costs the square of that.
    pub(crate) fn wide_wall_radius(&self, tolerance: f64) -> f64 {
        let (mut resistance, mut square) = (0.0, 0.0);
        for layer in self.setup.droplet.layers.iter().rev() {
            let own = layer.thickness / layer.conductivity;
            square += layer.conductivity * layer.thickness * (resistance + 0.5 * own);
            resistance += own;
        }
        let half_width = self.geometry.half_width;
        f64::max(
            WALL_WIDTHS * half_width,
            half_width + square.sqrt() * (1.5 - 0.5 * tolerance.ln()),
        )
    }

    pub fn biot(&self) -> Option<f64> {
        let transport = &self.setup.transport;
        let biot = transport.h_interface * self.geometry.base_radius / transport.conductivity;
        biot.is_finite().then_some(biot)
    }

    pub fn bond(&self) -> Option<f64> {
        Some((self.geometry.base_radius / self.setup.capillary_length?).powi(2))
    }

    /// With the unit of velocity, in m/s. A cap is under standard gravity, although it keeps its shape.
    pub fn flow_numbers(&self, delta_t: f64) -> Result<(FlowNumbers, f64)> {
        let (mobility, base_radius) =
            (self.setup.mobility.as_ref().map_err(Clone::clone)?, self.geometry.base_radius);
        let gravity = self.setup.droplet.gravity.unwrap_or(STANDARD_GRAVITY);
        Ok((
            mobility.numbers(base_radius, self.driving(delta_t), gravity),
            mobility.diffusivity / base_radius,
        ))
    }

    /// ΔT_curv.
    pub fn curvature_drop(&self) -> f64 {
        self.setup.transport.curvature / self.geometry.radius
    }

    /// ΔT − ΔT_curv.
    pub(crate) fn driving(&self, delta_t: f64) -> f64 {
        self.setup.transport.driving(self.geometry.radius, delta_t)
    }

    /// Checks a ΔT, and says where the model is stretched at it. `of_solve` is the solve's own warning.
    #[inline]
    pub fn warnings(&self, delta_t: f64, of_solve: Option<Warning>) -> Result<Vec<Warning>> {
        let mut warnings = self.setup.warnings.clone();
        if self.is_too_heavy_for_a_cap() {
            let message = "gravity would flatten a drop this large";
            warnings.push(Warning::new("gravity", message).with_remedy(Remedy::SessileShape));
        }
        warnings.extend(of_solve);

        warnings.extend(self.setup.fluid.check_wall(finite("ΔT", delta_t)?)?);
        if self.driving(delta_t) < 0.0 {
            let message =
                "the radius is below r_min at this ΔT, so the drop evaporates and q_d is negative";
            warnings.push(Warning::new("evaporating", message));
        }
        Ok(warnings)
    }

    fn is_too_heavy_for_a_cap(&self) -> bool {
        let droplet = &self.setup.droplet;
        if droplet.gravity.is_some() || droplet.is_imported() {
            return false;
        }
        let Some(length) = self.setup.capillary_length else { return false };
        (self.geometry.half_width / length).powi(2) > FLATTENED_FROM
    }
}
