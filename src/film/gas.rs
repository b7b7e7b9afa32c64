//! What the layer of gas over a film lies on, and what its model leaves out there.

use super::{Film, Shape};
use crate::correlations::film::Condensate;
use crate::fluid::STANDARD_GRAVITY;
use crate::gas::{Body, GasLayer, approximation};
use crate::warning::Warning;

/// Below this F = g L μ h*/(U² k ΔT), the shear of a stream raises a film's own h by over a tenth
/// (Shekriladze and Gomelauri, 1966).
const SHEARED_BELOW: f64 = 10.0;

impl Film {
    pub(super) fn body(&self) -> Body {
        match self.shape {
            Shape::Plate { length, .. } | Shape::VerticalTube { length, .. } => {
                Body::Plate { length, tilt: self.tilt }
            }
            Shape::Tube { diameter, .. } => Body::Tube { diameter },
            Shape::Sphere { diameter } => Body::Sphere { diameter },
        }
    }

    pub(super) fn gas_warnings(&self, layer: &GasLayer, film: &Condensate) -> Vec<Warning> {
        let mut approximations = Vec::new();
        if matches!(self.shape, Shape::VerticalTube { .. }) {
            approximations.push("a vertical tube has that of a flat plate");
        }
        if self.bank.rows > 1 || self.bank.columns > 1 {
            approximations.push(
                "each tube of a bank has that of a lone tube, though the gas grows richer from one to the next",
            );
        }
        if self.bank.enhancement.is_some() {
            approximations.push("a finned or enhanced tube has that of a plain one");
        }
        if self.t_vapor.is_some() {
            approximations.push("superheat does not change its density or its diffusivity");
        }
        let mut warnings: Vec<Warning> = approximations.into_iter().map(approximation).collect();

        let drainage = STANDARD_GRAVITY * self.body().length() * film.viscosity * film.latent_heat;
        let shear = layer.speed * layer.speed * film.conductivity * film.delta_t;
        if drainage < SHEARED_BELOW * shear {
            let message = "the stream's shear is left out, but would raise the film's own h by over about 10 %";
            warnings.push(Warning::new("vapor-shear", message));
        }
        warnings
    }
}
