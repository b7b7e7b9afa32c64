//! What flow adds to q_d across the sizes of a surface's drops.

use crate::conduction::Accuracy;
use crate::droplet::{Conditions, Droplet};
use crate::error::Result;
use crate::fluid::Fluid;
use crate::parallel;
use crate::spline::Spline;

/// With this many solves, the spline adds less than their own error.
const SOLVES_PER_DECADE: f64 = 5.0;

/// q_d with flow over q_d without, at one angle and one ΔT.
#[derive(Clone, Debug)]
pub(super) struct FlowFactors {
    /// The factor against ln r.
    spline: Spline,
    ends: [f64; 2],
}

impl FlowFactors {
    pub fn solve(
        angle: f64,
        conditions: Conditions,
        fluid: &Fluid,
        delta_t: f64,
        radii: [f64; 2],
    ) -> Result<Self> {
        let ends = radii.map(f64::ln);
        let steps = (SOLVES_PER_DECADE * (radii[1] / radii[0]).log10()).ceil().max(4.0) as u32;
        let gain_at = |step: u32| {
            let log_radius = ends[0] + (ends[1] - ends[0]) * f64::from(step) / f64::from(steps);
            let still = Droplet::cap(log_radius.exp(), angle)?
                .conditions(conditions)
                .solve(fluid, &Accuracy::default())?;
            let flowing = still.with_flow(delta_t, &Accuracy::default())?;
            Ok([log_radius, flowing.shape_factor() / still.shape_factor()])
        };

        // Collected in order first, so that the error reported does not depend on the threads.
        let points: Vec<Result<[f64; 2]>> = parallel::map(0..=steps, gain_at);
        let points = points.into_iter().collect::<Result<Vec<_>>>()?;
        Ok(Self { spline: Spline::through(&points), ends })
    }

    pub fn at(&self, radius: f64) -> f64 {
        let log_radius = radius.ln().clamp(self.ends[0], self.ends[1]);
        self.spline.at(log_radius).map_or(f64::NAN, |[gain, _]| gain)
    }
}
