//! The closed forms that q_d is compared with.

use super::shape::DropletShape;
use crate::correlations::Correlated;
use crate::correlations::dropwise::{carey, carey_9_28, is_hemisphere, kim_kim, rose};
use crate::droplet::boundary::conditions::Transport;
use crate::droplet::geometry::cap::Geometry;
use std::f64::consts::FRAC_PI_2;

impl DropletShape {
    /// The radius and the angle of the cap that stands for this drop in the closed forms.
    fn compared_cap(&self) -> (f64, f64) {
        let Geometry { radius, angle, .. } = *self.geometry();
        // A faceted hemisphere holds a little less than a true one.
        let is_faceted_hemisphere =
            self.section().is_some() && (angle - FRAC_PI_2).abs() < 1_f64.to_radians();
        (
            if self.is_sessile() { self.equal_cap_radius() } else { radius },
            if is_faceted_hemisphere { FRAC_PI_2 } else { angle },
        )
    }

    /// Carey's Eq. 9.28 at a solution's ΔT_cond. For hemispheres only.
    pub(crate) fn carey_9_28(&self, conduction_drop: f64) -> Option<f64> {
        let (radius, angle) = self.compared_cap();
        is_hemisphere(angle).then(|| carey_9_28(radius, self.conductivity(), conduction_drop))
    }

    /// q_d in W by Carey's series model, at T_sat − T_s in K. For hemispheres only.
    pub fn carey(&self, delta_t: f64) -> Option<f64> {
        let Transport { conductivity, h_interface, coating_resistance, .. } = *self.transport();
        let (radius, angle) = self.compared_cap();
        let driving = self.transport().driving(radius, delta_t);
        is_hemisphere(angle)
            .then(|| carey(radius, conductivity, h_interface, coating_resistance, driving))
    }

    /// q_d in W by Kim & Kim's model, at T_sat − T_s in K.
    pub fn kim_kim(&self, delta_t: f64) -> f64 {
        let Transport { conductivity, h_interface, coating_resistance, .. } = *self.transport();
        let (radius, angle) = self.compared_cap();
        let driving = self.transport().driving(radius, delta_t);
        kim_kim(radius, angle, conductivity, h_interface, coating_resistance, driving)
    }

    /// Rose's mean h over all sizes of drops, in W/(m²·K). For condensing steam only.
    pub fn rose(&self, delta_t: f64) -> Option<Correlated> {
        let t_sat = self.fluid().steam_temperature()?;
        (delta_t > 0.0).then(|| rose(t_sat, delta_t))
    }
}
