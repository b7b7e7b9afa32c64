//! The closed forms that q_d is compared with, for the cap that stands for a drop.

use super::shape::DropletShape;
use crate::correlations::dropwise::{carey, carey_9_28, is_hemisphere, kim_kim};
use crate::droplet::boundary::conditions::Transport;
use crate::droplet::geometry::cap::Geometry;
use std::f64::consts::FRAC_PI_2;

#[derive(Clone, Copy)]
pub(crate) struct ClosedForms {
    radius: f64,
    angle: f64,
    transport: Transport,
}

impl ClosedForms {
    pub fn new(shape: &DropletShape) -> Self {
        let Geometry { mut radius, mut angle, .. } = shape.geometry;
        let droplet = &shape.setup.droplet;
        if droplet.gravity.is_some() {
            radius = shape.equal_cap_radius();
        }
        // A faceted hemisphere holds a little less than a true one.
        if droplet.is_imported() && (angle - FRAC_PI_2).abs() < 1_f64.to_radians() {
            angle = FRAC_PI_2;
        }
        Self { radius, angle, transport: shape.setup.transport }
    }

    /// From the solution's own ΔT_cond. For hemispheres only.
    pub fn carey_9_28(&self, conduction_drop: f64) -> Option<f64> {
        is_hemisphere(self.angle)
            .then(|| carey_9_28(self.radius, self.transport.conductivity, conduction_drop))
    }

    /// For hemispheres only.
    pub fn carey(&self, delta_t: f64) -> Option<f64> {
        let Transport { conductivity, h_interface, coating_resistance, .. } = self.transport;
        let driving = self.transport.driving(self.radius, delta_t);
        is_hemisphere(self.angle)
            .then(|| carey(self.radius, conductivity, h_interface, coating_resistance, driving))
    }

    pub fn kim_kim(&self, delta_t: f64) -> f64 {
        let Transport { conductivity, h_interface, coating_resistance, .. } = self.transport;
        let driving = self.transport.driving(self.radius, delta_t);
        kim_kim(self.radius, self.angle, conductivity, h_interface, coating_resistance, driving)
    }
}
