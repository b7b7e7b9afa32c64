//! What is the same for every drop of a patch, and how finely it is followed.

use super::contact::Caps;
use super::growth::GrowthCurve;
use super::point::{Point, SIDE};
use super::scalar::lesser;

/// These lengths are in units of [`Rules::resolution`]. They trade speed against bias, which
/// `steps_bias_the_flux_by_less_than_half_a_per_cent` measures.
const GROWTH_IN_A_STEP: f64 = 0.55;
const LARGEST_FEEDER: f64 = 0.4;
const NEGLIGIBLE_FEEDER: f64 = 0.12;
const UNNOTICED_SHIFT: f64 = 0.2;
/// A shift of this share of a drop's own half-width is always noticed.
const NOTABLE_SHARE: f64 = 0.35;
/// The resolution is finer by this share at 180°, and is at most this share of the jump radius.
const FINER_FOR_SPHERES: f64 = 0.2;
const FINER_FOR_JUMPS: f64 = 0.6;

/// Lengths are in ticks, and times in seconds.
#[derive(Clone)]
pub struct Rules {
    pub caps: Caps,
    pub growth: GrowthCurve,
    pub largest_radius: f64,
    pub slide: f64,
    /// It is infinite if no drops jump.
    pub jump_radius: f64,
    pub jump_ratio: f64,
    pub has_drain: bool,
    /// The mean distance between sites, where they are crowded.
    pub site_spacing: f64,
    /// The least radius at which much happens to a drop. See [`Self::resolved`].
    pub resolution: f64,
}

impl Rules {
    /// Sets the resolution to r_e, or less where the same step would bias the flux more.
    pub fn resolved(self) -> Self {
        let nucleus = self.growth.nucleus;
        let merging = (0.5 * self.site_spacing / self.caps.width_ratio).max(nucleus);

        // The further drops overhang their bases, the more of the heat the feeders under them carry.
        let for_overhang = merging * (1.0 - FINER_FOR_SPHERES * self.caps.overhang());
        // Drops that meet far below r_e are too few to matter, whether they jump or not.
        let for_jumps = (FINER_FOR_JUMPS * self.jump_radius).max(0.2 * merging);
        let resolution = for_overhang.min(for_jumps).min(self.reachable_radius() - nucleus);
        Self { resolution, ..self }
    }

    /// No drop grows past this radius.
    pub fn reachable_radius(&self) -> f64 {
        self.limit(Point::default().moved([0.5 * SIDE, 0.0]))
    }

    pub fn longest_step(&self) -> f64 {
        self.growth.age(self.growth.nucleus + GROWTH_IN_A_STEP * self.resolution)
    }

    /// Whether a site whose drops grow to this radius may have its cycles counted.
    #[inline(always)]
    pub fn is_feeder(&self, radius: f64) -> bool {
        // A large nucleus beside a drain would otherwise take any number of events.
        let is_brief = radius - self.growth.nucleus < NEGLIGIBLE_FEEDER * self.resolution;
        is_brief | (radius < LARGEST_FEEDER * self.resolution)
    }

    /// Whether drops of this radius, for less than a step, carry too little to matter.
    #[inline(always)]
    pub fn is_negligible(&self, radius: f64) -> bool {
        radius < NEGLIGIBLE_FEEDER * self.resolution
    }

    /// A drop of this radius must shift further than this for its neighbours to notice.
    #[inline(always)]
    pub fn notable_shift(&self, radius: f64) -> f64 {
        self.caps.width_ratio * lesser(UNNOTICED_SHIFT * self.resolution, NOTABLE_SHARE * radius)
    }

    /// The radius at which a drop at this place reaches the drain.
    #[inline(always)]
    pub fn draining_radius(&self, centre: Point) -> f64 {
        if self.has_drain { centre.distance_to_drain() / self.caps.sine } else { f64::INFINITY }
    }

    /// The radius at which a drop at this place leaves, by either way.
    #[inline(always)]
    pub fn limit(&self, centre: Point) -> f64 {
        lesser(self.draining_radius(centre), self.largest_radius)
    }

    #[inline(always)]
    pub fn is_jump(&self, small: f64, large: f64) -> bool {
        small >= self.jump_radius && small >= self.jump_ratio * large
    }
}
