//! The closed forms that q_d is compared with, for the cap that stands for a drop.

use super::shape::DropletShape;
use crate::correlations::Correlated;
use crate::correlations::dropwise::{carey, carey_9_28, is_hemisphere, kim_kim, rose};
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
        let Geometry { mut radius, mut angle, .. } = *shape.geometry();
        if shape.is_sessile() {
            radius = shape.equal_cap_radius();
        }
        // A faceted hemisphere holds a little less than a true one.
        if shape.section().is_some() && (angle - FRAC_PI_2).abs() < 1_f64.to_radians() {
            angle = FRAC_PI_2;
        }
        Self { radius, angle, transport: *shape.transport() }
    }

    /// Carey's Eq. 9.28 at a solution's ΔT_cond. It holds for hemispheres only.
    pub fn carey_9_28(&self, conduction_drop: f64) -> Option<f64> {
        is_hemisphere(self.angle)
            .then(|| carey_9_28(self.radius, self.transport.conductivity, conduction_drop))
    }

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

impl DropletShape {
    /// q_d in W by Carey's series model, at T_sat − T_s in K. It holds for hemispheres only.
    pub fn carey(&self, delta_t: f64) -> Option<f64> {
        ClosedForms::new(self).carey(delta_t)
    }

    /// q_d in W by Kim & Kim's model, at T_sat − T_s in K.
    pub fn kim_kim(&self, delta_t: f64) -> f64 {
        ClosedForms::new(self).kim_kim(delta_t)
    }

    /// Rose's mean h over all sizes of drops, in W/(m²·K). It holds for condensing steam only.
    pub fn rose(&self, delta_t: f64) -> Option<Correlated> {
        let t_sat = self.fluid().steam_temperature()?;
        (delta_t > 0.0).then(|| rose(t_sat, delta_t))
    }
}
