//! Where the drops nucleate.

use super::patch::{Point, SIDE};
use crate::error::{Parameter, Result, finite};
use crate::text::{metres, significant};
use crate::warning::Warning;
use rand_xoshiro::rand_core::Rng;
use std::sync::Arc;

/// A drop's place in a list must fit in 32 bits.
const MOST_SITES: f64 = 2e9;
/// The steps of a patch's side that a site is placed to.
const PLACES: f64 = 4_294_967_296.0;
/// Of random sites, a quarter have a neighbour within this many mean spacings.
const RANDOM_QUARTILE: f64 = 0.303;
/// Sites that are this many times nearer than the mean spacing act as one, and need no shorter steps.
const MOST_CROWDING: f64 = 100.0;
/// Judging how a user's sites cluster may take this many distances.
const MOST_DISTANCES: usize = 100_000_000;

/// The nucleation sites of a [`Simulation`](crate::Simulation).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Sites {
    /// As many as the surface's density gives, placed anew for each run.
    Random,
    /// The square grid that comes nearest to the surface's density. Its first column is half a pitch
    /// from x = 0.
    Grid,
    /// Each site's x and y, in m. They must fit in a square of the patch's side, which may lie
    /// anywhere, as the patch repeats. The surface's density is not used.
    Given(Arc<[[f64; 2]]>),
}

impl Sites {
    pub(super) fn are_random(&self) -> bool {
        matches!(self, Self::Random)
    }

    /// How many there are on a patch. The count may be too large to simulate.
    pub(super) fn count(&self, density: f64, side: f64) -> Result<f64> {
        let nominal = density * side * side;
        let count = match self {
            Self::Random => nominal.round(),
            Self::Grid => nominal.sqrt().round().powi(2),
            Self::Given(places) => check_extent(places, side)?,
        };
        if count < 1.0 {
            let spacing = metres(density.sqrt().recip(), 3);
            return Err(Parameter::Side.refuse(format!(
                "a patch of {} has no site, as they are {spacing} apart",
                metres(side, 3)
            )));
        }
        Ok(count)
    }

    pub(super) fn check_count(count: f64) -> Result<usize> {
        if count > MOST_SITES {
            let reason =
                format!("the patch has {count:.1e} sites, over the limit of {MOST_SITES:.0e}");
            return Err(Parameter::Side.refuse(reason));
        }
        Ok(count as usize)
    }

    /// Warns if a whole number of sites misses the surface's density.
    pub(super) fn rounding_warning(count: f64, density: f64, side: f64) -> Option<Warning> {
        let actual = count / (side * side);
        let message = format!(
            "the patch's {count} sites come to {} per m², not {}",
            significant(actual, 3),
            significant(density, 3)
        );
        ((actual / density - 1.0).abs() > 0.01).then(|| Warning::new("site-count", message))
    }

    /// The spacing that random sites would have if they were as crowded as these are in places, over
    /// the patch's side.
    pub(super) fn local_spacing(&self, count: usize, side: f64) -> f64 {
        let mean_spacing = (count as f64).sqrt().recip();
        let Self::Given(places) = self else { return mean_spacing };
        let point = |place: &[f64; 2]| Point::of_site(place.map(|part| on_patch(part / side)));
        let points: Vec<Point> = places.iter().map(point).collect();

        let sample_size = (MOST_DISTANCES / count).clamp(16, 256);
        let mut nearest = Vec::new();
        for site in points.iter().step_by(count.div_ceil(sample_size)) {
            let squares = points.iter().map(|other| site.distance_squared(*other));
            nearest.push(squares.filter(|&square| square > 0.0).fold(f64::INFINITY, f64::min));
        }
        nearest.sort_by(f64::total_cmp);
        let local_spacing = nearest[nearest.len() / 4].sqrt() / SIDE / RANDOM_QUARTILE;
        local_spacing.clamp(mean_spacing / MOST_CROWDING, mean_spacing)
    }

    /// The places for one run, in 2⁻³² of the side.
    pub(super) fn places(&self, count: usize, side: f64, random: &mut impl Rng) -> Vec<[u32; 2]> {
        match self {
            Self::Random => (0..count).map(|_| [random.next_u32(), random.next_u32()]).collect(),
            Self::Grid => {
                let per_side = count.isqrt();
                let place = |index: usize| on_patch((index as f64 + 0.5) / per_side as f64);
                (0..count).map(|site| [place(site % per_side), place(site / per_side)]).collect()
            }
            Self::Given(places) => {
                places.iter().map(|place| place.map(|part| on_patch(part / side))).collect()
            }
        }
    }
}

/// Wraps a coordinate, in sides, onto the patch.
fn on_patch(sides: f64) -> u32 {
    (sides.rem_euclid(1.0) * PLACES).round() as u64 as u32
}

/// Returns the count.
fn check_extent(places: &[[f64; 2]], side: f64) -> Result<f64> {
    if places.is_empty() {
        return Err(Parameter::Sites.refuse("there are no sites"));
    }

    for (axis, name) in ["x", "y"].into_iter().enumerate() {
        let (mut least, mut most) = (f64::INFINITY, f64::NEG_INFINITY);
        for place in places {
            let part = finite("a site's place", place[axis])
                .map_err(|error| Parameter::Sites.blame(error))?;
            (least, most) = (least.min(part), most.max(part));
        }
        if most - least > side * (1.0 + 1e-9) {
            return Err(Parameter::Sites.refuse(format!(
                "the sites span {} in {name}, more than the patch's side of {}; check their unit",
                metres(most - least, 3),
                metres(side, 3)
            )));
        }
    }
    Ok(places.len() as f64)
}
