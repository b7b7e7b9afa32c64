//! The closed forms that q_d is compared with, for the cap that stands for a drop.

use crate::correlations::Correlated;
use crate::correlations::dropwise::{RoseFit, carey, carey_9_28, is_hemisphere, kim_kim_with};
use crate::droplet::boundary::conditions::Transport;
use crate::fluid::Fluid;
use std::f64::consts::FRAC_PI_2;

/// What they share for drops of any size.
pub(crate) struct ClosedForms {
    angle: f64,
    sin_cos: (f64, f64),
    transport: Transport,
    rose: Option<RoseFit>,
}

impl ClosedForms {
    pub fn new(angle: f64, is_imported: bool, transport: Transport, fluid: &Fluid) -> Self {
        // A faceted hemisphere holds a little less than a true one.
        let is_faceted_hemisphere = is_imported && (angle - FRAC_PI_2).abs() < 1_f64.to_radians();
        let angle = if is_faceted_hemisphere { FRAC_PI_2 } else { angle };
        let rose = fluid.steam_temperature().map(RoseFit::new);
        Self { angle, sin_cos: angle.sin_cos(), transport, rose }
    }

    /// Carey's Eq. 9.28 at a solution's ΔT_cond. It holds for hemispheres only.
    pub fn carey_9_28(&self, radius: f64, conduction_drop: f64) -> Option<f64> {
        is_hemisphere(self.angle)
            .then(|| carey_9_28(radius, self.transport.conductivity, conduction_drop))
    }

    pub fn carey(&self, radius: f64, delta_t: f64) -> Option<f64> {
        let Transport { conductivity, h_interface, coating_resistance, .. } = self.transport;
        let driving = self.transport.driving(radius, delta_t);
        is_hemisphere(self.angle)
            .then(|| carey(radius, conductivity, h_interface, coating_resistance, driving))
    }

    pub fn kim_kim(&self, radius: f64, delta_t: f64) -> f64 {
        let Transport { conductivity, h_interface, coating_resistance: coating, .. } =
            self.transport;
        let driving = self.transport.driving(radius, delta_t);
        kim_kim_with(self.sin_cos, radius, self.angle, conductivity, h_interface, coating, driving)
    }

    #[inline]
    pub fn rose(&self, delta_t: f64) -> Option<Correlated> {
        Some(self.rose.filter(|_| delta_t > 0.0)?.at(delta_t))
    }
}
