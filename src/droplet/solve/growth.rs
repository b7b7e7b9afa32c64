//! A drop's size after a time, from dV/dt = q_d/(ρ_l h_fg) at a constant angle.
//!
//! The equation separates. With x = ln R and the conductance G = q_d/(ΔT − ΔT_curv), the time is
//!
//! ```text
//! t = ρ_l h_fg ∫ (dV/dx) dx / [G (ΔT − ΔT_curv)].
//! ```
//!
//! The integrand has a pole at r_min, which every drop moves away from. No step is longer than the
//! way back to that pole, so one Gauss rule is exact to rounding however close the drop starts.

use super::size_panels::{SizePanel, SizePanels};
use super::solver::DropletModel;
use crate::conduction::{Accuracy, Goal};
use crate::droplet::geometry::cap::Size;
use crate::droplet::model::shape::DropletShape;
use crate::error::{Error, Parameter, Result, non_negative, require};
use crate::fem::gauss;
use crate::fluid::Property;
use crate::root::find_root;
use crate::text::{metres, significant};
use std::sync::LazyLock;

static GAUSS_RULE: LazyLock<(Vec<f64>, Vec<f64>)> = LazyLock::new(|| gauss(10));

/// The shortest step in ln R, which lets a drop leave r_min from within rounding of it.
const SHORTEST_STEP: f64 = 1e-14;
/// A drop below this radius, in m, is less than a molecule.
const VANISHED: f64 = 1e-10;

/// What sets the pace of one drop.
struct Pace {
    /// ρ_l h_fg, in J/m³.
    heat_per_volume: f64,
    delta_t: f64,
    /// ΔT_curv times the radius.
    curvature: f64,
}

impl DropletModel {
    /// The size of a drop that starts at another, after a time in s at T_sat − T_s in K.
    ///
    /// The drop keeps its contact angle, and is steady at each size. The time that it takes to reach
    /// the result is right to about the model's tolerance. A drop that is gone before then gives
    /// [`Error::Evaporated`]. A mesh cannot grow.
    ///
    /// ```
    /// use dropwise::{Accuracy, Droplet, Fluid, Size, Solver};
    ///
    /// let steam = Fluid::water_at_pressure(101_325.0)?;
    /// let hemisphere = Droplet::of_any_size(90_f64.to_radians())?;
    /// let model = Solver::new().model(&hemisphere, &steam, &Accuracy::default())?;
    /// let grown = model.solve(Some(model.grow(Size::Radius(0.1e-6), 5.0, 0.01)?))?;
    /// assert!((grown.geometry().radius / 9.9876e-6 - 1.0).abs() < 1e-4);
    /// # Ok::<(), dropwise::Error>(())
    /// ```
    pub fn grow(&self, start: Size, delta_t: f64, time: f64) -> Result<Size> {
        non_negative("the time", time).map_err(|error| Parameter::Time.blame(error))?;
        let shape = self.shape(Some(start))?;
        shape.warnings(delta_t).map_err(|error| Parameter::Wall.blame(error))?;
        let pace = Pace::new(&shape, delta_t)?;
        if time == 0.0 || shape.driving(delta_t) == 0.0 {
            return Ok(start);
        }

        let is_growing = shape.driving(delta_t) > 0.0;
        let wall_edge = self.log_radius_at_wall_edge(&shape)?;
        let panels = self.size_panels(&shape, wall_edge.unwrap_or(0.0));
        let negligible = 0.1 * panels.tolerance.unwrap_or(Accuracy::BUILT_IN);

        let (mut log_radius, mut elapsed) = (shape.geometry().radius.ln(), 0.0);
        loop {
            if is_growing && wall_edge.is_some_and(|edge| log_radius >= edge) {
                return Err(outgrown(&shape, elapsed));
            }
            // Rounding may put a drop that is as wide as its wall just beyond it.
            log_radius = log_radius.min(wall_edge.unwrap_or(f64::INFINITY));

            let panel = panels.ahead_of(log_radius, is_growing)?;
            let next = pace.step(&panel, log_radius, is_growing);
            let time_to = |end: f64| pace.time_between(&panel, [log_radius, end]);
            let taken = time_to(next);
            if elapsed + taken >= time {
                let end = find_root([log_radius, next], 1e-15, |end| elapsed + time_to(end) - time);
                return Ok(Size::Radius(end.unwrap_or(next).exp()));
            }
            (log_radius, elapsed) = (next, elapsed + taken);

            // The time per unit of ln R falls at least as fast as R, so it is also all that is left.
            let time_left = pace.time_per_log_radius(&panel, log_radius).abs();
            if !is_growing && (time_left < negligible * elapsed || log_radius < VANISHED.ln()) {
                return Err(Error::Evaporated { time: elapsed });
            }
        }
    }

    /// ln R of the drop whose base covers its wall, if that has a given radius.
    fn log_radius_at_wall_edge(&self, start: &DropletShape) -> Result<Option<f64>> {
        let Some(wall_radius) = start.given_wall_radius() else { return Ok(None) };
        start.unit_wall()?;
        // A wall may be wider than any puddle that can be solved.
        let widest = self.shape(Some(Size::BaseRadius(wall_radius))).ok();
        Ok(widest.map(|widest| widest.geometry().radius.ln()))
    }

    fn size_panels(&self, shape: &DropletShape, origin: f64) -> SizePanels<'_> {
        let tolerance = match shape.goal() {
            Goal::Tolerance(tolerance) => Some(tolerance),
            Goal::Order(_) => None,
        };
        let cache = self.cache_key.as_deref().map(|key| (&*self.solver.size_panels, key));
        SizePanels { setup: &self.setup, cache, origin, tolerance }
    }
}

fn outgrown(shape: &DropletShape, time: f64) -> Error {
    Parameter::Time.refuse(format!(
        "the drop reaches the edge of its wall, at a radius of {}, after {} s",
        metres(shape.wall_radius().unwrap_or(f64::NAN), 6),
        significant(time, 6)
    ))
}

impl Pace {
    fn new(shape: &DropletShape, delta_t: f64) -> Result<Self> {
        require!(
            !shape.transport().contact().is_perfect() || shape.wall_radius().is_some(),
            "with a fixed interface on a bare substrate q_d is infinite, so the drop has no rate of growth"
        );
        let fluid = shape.fluid();
        let heat_per_volume =
            fluid.get(Property::LiquidDensity)? * fluid.get(Property::LatentHeat)?;
        Ok(Self { heat_per_volume, delta_t, curvature: shape.transport().curvature })
    }

    /// The value of ln R at which the next step ends.
    fn step(&self, panel: &SizePanel, log_radius: f64, is_growing: bool) -> f64 {
        let smallest_radius = self.curvature / self.delta_t;
        let mut longest = 1.0;
        if smallest_radius > 0.0 {
            longest = (log_radius - smallest_radius.ln()).abs().clamp(SHORTEST_STEP, 1.0);
        }

        let [low, high] = panel.log_volume.ends;
        if is_growing { high.min(log_radius + longest) } else { low.max(log_radius - longest) }
    }

    /// It is negative for a drop that shrinks.
    fn time_per_log_radius(&self, panel: &SizePanel, log_radius: f64) -> f64 {
        let (log_volume, log_slope) = panel.log_volume.evaluate(log_radius);
        let (log_conductance, _) = panel.log_conductance.evaluate(log_radius);
        let driving = self.delta_t - self.curvature / log_radius.exp();
        self.heat_per_volume * log_slope * (log_volume - log_conductance).exp() / driving
    }

    fn time_between(&self, panel: &SizePanel, [from, to]: [f64; 2]) -> f64 {
        let (nodes, weights) = &*GAUSS_RULE;
        let mut mean = 0.0;
        for (node, weight) in nodes.iter().zip(weights) {
            mean += weight * self.time_per_log_radius(panel, from + node * (to - from)).abs();
        }
        mean * (to - from).abs()
    }
}
