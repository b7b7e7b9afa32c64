//! Chooses the starts of the descents: the user's, and others where that one is refused or in doubt.

use super::descent::{Ending, Minimum, descend};
use super::description::Fit;
use super::problem::{Point, Problem};
use crate::error::Result;

/// A scan moves one coordinate by each of these, both ways. The short ones suit a temperature.
const OFFSETS: [f64; 11] = [0.02, 0.1, 0.3, 0.6, 1.0, 1.5, 2.2, 3.0, 4.5, 7.0, 11.0];
const MOST_RESTARTS: usize = 3;
const HALVINGS: usize = 5;
/// A fit that is off by more than this, as the rms of ln(model/measured), may be in a false minimum.
const POOR_RMS: f64 = 0.3;
/// A dip in a scan counts if it is this share below its neighbours.
const LEAST_DIP: f64 = 1e-3;

/// The lowest minimum that is found, and the others.
pub(super) fn best_minimum(problem: &mut Problem) -> Result<(Minimum, Vec<Minimum>)> {
    let start = accepted_start(problem)?;
    let mut best = descend(problem, start);
    if problem.fit.is_local || !is_in_doubt(problem.fit, &best) {
        return Ok((best, Vec::new()));
    }

    let mut others = Vec::new();
    for start in other_starts(problem, &best.point) {
        let mut other = descend(problem, start);
        // Of two solutions that are as good, the one that the user's start leads to is kept.
        if !problem.fit.is_as_good(&best.point, &other.point) {
            std::mem::swap(&mut best, &mut other);
        }
        others.push(other);
    }
    Ok((best, others))
}

/// The user's start, or else the best point that the model accepts along any one unknown.
fn accepted_start(problem: &mut Problem) -> Result<Point> {
    let unknowns = &problem.fit.unknowns;
    let start: Vec<f64> =
        unknowns.iter().map(|unknown| unknown.coordinate_of(unknown.start)).collect();
    problem.at(start.clone()).or_else(|refusal| {
        let mut accepted = Vec::new();
        for unknown in 0..start.len() {
            accepted.extend(scan(problem, &start, unknown));
        }
        accepted.into_iter().min_by(|a, b| a.cost.total_cmp(&b.cost)).ok_or(refusal)
    })
}

fn is_in_doubt(fit: &Fit, minimum: &Minimum) -> bool {
    let Minimum { point, slopes, ending } = minimum;
    let is_stuck = |unknown: usize| {
        !slopes.has_effect(unknown)
            || slopes.refusals[unknown].iter().any(Option::is_some)
            || fit.unknowns[unknown].limit_at(point.coordinates[unknown]).is_some()
    };
    fit.degrees_of_freedom() == 0
        || !matches!(ending, Ending::Converged)
        || (0..fit.unknowns.len()).any(is_stuck)
        || fit.rms_of(&point.model).is_some_and(|rms| rms > POOR_RMS)
}

/// The points that the model accepts along one unknown, in its order.
fn scan(problem: &mut Problem, from: &[f64], unknown: usize) -> Vec<Point> {
    let [low, high] = problem.fit.unknowns[unknown].range();
    let offsets = OFFSETS.iter().rev().map(|offset| -offset).chain(OFFSETS);
    let mut coordinates: Vec<f64> =
        offsets.map(|offset| (from[unknown] + offset).clamp(low, high)).collect();
    coordinates.dedup();
    coordinates.retain(|&coordinate| coordinate != from[unknown]);

    let tried = coordinates.into_iter().map(|coordinate| problem.moved(from, unknown, coordinate));
    tried.filter_map(Result::ok).collect()
}

/// The lowest dips of the sum along each unknown, other than the one at `found`.
fn other_starts(problem: &mut Problem, found: &Point) -> Vec<Point> {
    let mut starts = Vec::new();
    for unknown in 0..found.coordinates.len() {
        let mut line = scan(problem, &found.coordinates, unknown);
        let here =
            line.partition_point(|point| point.coordinates[unknown] < found.coordinates[unknown]);
        line.insert(here, found.clone());

        for (place, point) in line.iter().enumerate().filter(|entry| entry.0 != here) {
            let mut neighbours =
                [place.checked_sub(1), Some(place + 1)].into_iter().filter_map(|at| line.get(at?));
            if neighbours.all(|other| point.cost < (1.0 - LEAST_DIP) * other.cost) {
                starts.push(point.clone());
            }
        }

        // A root may lie between two points of which neither is a dip.
        for (place, pair) in line.windows(2).enumerate() {
            let is_known = (place == here || place + 1 == here) && problem.fit.is_exact(found);
            if !is_known && are_opposed(&pair[0], &pair[1]) {
                starts.retain(|start| pair.iter().all(|end| end.coordinates != start.coordinates));
                starts.push(narrowed(problem, unknown, [pair[0].clone(), pair[1].clone()]));
            }
        }
    }

    starts.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    starts.truncate(MOST_RESTARTS);
    starts
}

/// Whether the model is above the measurements at one point, and below them at the other.
fn are_opposed(a: &Point, b: &Point) -> bool {
    a.residuals.dot(&b.residuals) < 0.0
}

/// Halves the gap between two opposed points, as the model may be flat at either of them.
fn narrowed(problem: &mut Problem, unknown: usize, mut ends: [Point; 2]) -> Point {
    for _ in 0..HALVINGS {
        let middle = 0.5 * (ends[0].coordinates[unknown] + ends[1].coordinates[unknown]);
        let Ok(point) = problem.moved(&ends[0].coordinates, unknown, middle) else { break };
        let replaced = usize::from(are_opposed(&ends[0], &point));
        ends[replaced] = point;
    }
    let [low, high] = ends;
    if low.cost <= high.cost { low } else { high }
}

impl Fit {
    /// Whether a point is no worse than another, but for the model's error and a descent's.
    pub(super) fn is_as_good(&self, point: &Point, other: &Point) -> bool {
        self.is_exact(point) || point.cost <= (1.0 + LEAST_DIP) * other.cost
    }

    /// Whether the model meets every measurement, to within its own error.
    pub(super) fn is_exact(&self, point: &Point) -> bool {
        point.relative_size(&point.residuals, self) <= 10.0 * self.precision
    }
}
