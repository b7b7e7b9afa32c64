//! Goes downhill from one start, by Levenberg and Marquardt's method in a region of trust.

use super::description::Fit;
use super::problem::{Point, Problem};
use super::slopes::{Differences, Slopes};
use super::step::LinearModel;
use crate::error::{Error, Result};
use nalgebra::DVector;

const MOST_ITERATIONS: usize = 100;
/// The radius of trust in the coordinates, which are logarithms.
const FIRST_RADIUS: f64 = 2.5;
const LARGEST_RADIUS: f64 = 5.0;
/// A step is negligible below this many standard errors, or this share of the model's own error.
const OF_STANDARD_ERROR: f64 = 1e-3;
const OF_PRECISION: f64 = 0.01;
/// Where no step lowers the sum, the model's jumps excuse a step that is this many times as long.
const EXCUSED: [f64; 2] = [100.0, 1000.0];
/// The descent follows directions that are far weaker than those which the statistics trust.
const RANK_TOLERANCE: f64 = 1e-7;
/// How often a step is bent back into a curved valley before it is shortened.
const MOST_CORRECTIONS: usize = 2;

/// Where a descent has ended.
pub(super) struct Minimum {
    pub point: Point,
    pub slopes: Slopes,
    pub ending: Ending,
}

pub(super) enum Ending {
    Converged,
    /// The model refuses every step that would lower the sum, for this reason.
    Refused(Error),
    NotConverged,
}

/// The state of a descent between its steps.
struct Descent<'p, 'a> {
    problem: &'p mut Problem<'a>,
    radius: f64,
    /// Why the model refused a trial of the latest step, if it did.
    refusal: Option<Error>,
}

pub(super) fn descend(problem: &mut Problem, mut point: Point) -> Minimum {
    let (fit, mut differences) = (problem.fit, Differences::new(problem));
    let mut descent = Descent { problem, radius: FIRST_RADIUS, refusal: None };
    let mut iterations = 0;
    loop {
        let slopes = differences.slopes(descent.problem, &point, descent.refusal.is_some());
        let linear = linearised(fit, &point, &slopes, RANK_TOLERANCE);
        let full_step = linear.step(&point.residuals, f64::INFINITY);
        if is_negligible(fit, &point, &(&linear.slopes * full_step), [1.0; 2]) {
            return Minimum { point, slopes, ending: Ending::Converged };
        }

        iterations += 1;
        match descent.step(&point, &linear) {
            Some(lower) if iterations < MOST_ITERATIONS => point = lower,
            // For one measurement this is a peak of the model or a jump, and no value comes nearer.
            None if fit.measured.len() == 1 && descent.refusal.is_none() => {
                return Minimum { point, slopes, ending: Ending::Converged };
            }
            _ => {
                let ending = ending_at_standstill(fit, &point, &slopes, descent.refusal);
                return Minimum { point, slopes, ending };
            }
        }
    }
}

fn linearised(fit: &Fit, at: &Point, slopes: &Slopes, rank_tolerance: f64) -> LinearModel {
    let mut room = Vec::new();
    for (k, unknown) in fit.unknowns.iter().enumerate() {
        let to_limits = unknown.range().map(|limit| limit - at.coordinates[k]);
        let is_refused = |side: usize| slopes.refusals[k][side].is_some();
        room.push([0, 1].map(|side| if is_refused(side) { 0.0 } else { to_limits[side] }));
    }
    LinearModel { slopes: slopes.matrix.clone(), room, rank_tolerance }
}

/// Judges a change of the residuals. `factors` widen the two thresholds.
fn is_negligible(fit: &Fit, at: &Point, change: &DVector<f64>, factors: [f64; 2]) -> bool {
    change.norm() <= factors[0] * OF_STANDARD_ERROR * at.scatter(fit)
        || at.relative_size(change, fit) <= factors[1] * OF_PRECISION * fit.precision
}

/// A direction that the data do not fix may promise a gain that no step brings, so it is left out.
fn ending_at_standstill(fit: &Fit, at: &Point, slopes: &Slopes, refusal: Option<Error>) -> Ending {
    let linear = linearised(fit, at, slopes, fit.precision.sqrt());
    let promised = &linear.slopes * linear.step(&at.residuals, f64::INFINITY);
    match refusal {
        _ if is_negligible(fit, at, &promised, EXCUSED) => Ending::Converged,
        Some(error) => Ending::Refused(error),
        None => Ending::NotConverged,
    }
}

impl Descent<'_, '_> {
    /// Shortens the step until it finds a lower point, or is too short to matter.
    fn step(&mut self, from: &Point, linear: &LinearModel) -> Option<Point> {
        self.refusal = None;
        let mut is_first_trial = true;
        loop {
            let step = linear.step(&from.residuals, self.radius);
            let change = &linear.slopes * &step;
            if !is_first_trial && is_negligible(self.problem.fit, from, &change, [1.0; 2]) {
                return None;
            }

            let expected = &from.residuals + change;
            let good_enough = 0.75 * from.cost + 0.25 * expected.norm_squared();
            match self.trial(from, &step, linear, (&expected, good_enough)) {
                Ok(point) if point.cost < from.cost => {
                    if is_first_trial && point.cost <= good_enough {
                        self.radius = self.radius.max(2.0 * step.norm()).min(LARGEST_RADIUS);
                    }
                    return Some(point);
                }
                Ok(_) => self.radius = 0.25 * step.norm().min(self.radius),
                Err(error) => {
                    self.radius = 0.5 * step.norm().min(self.radius);
                    self.refusal = Some(error);
                }
            }
            is_first_trial = false;
        }
    }

    /// Takes a step. If that leaves a curved valley, it is corrected towards the expected residuals.
    fn trial(
        &mut self,
        from: &Point,
        step: &DVector<f64>,
        linear: &LinearModel,
        (expected, good_enough): (&DVector<f64>, f64),
    ) -> Result<Point> {
        let mut best = self.moved(from, step)?;
        for _ in 0..MOST_CORRECTIONS {
            if best.cost <= good_enough.min(from.cost) || step.len() == 1 {
                break;
            }
            let correction = linear.step(&(&best.residuals - expected), 0.5 * step.norm());
            match self.moved(&best, &correction) {
                Ok(corrected) if corrected.cost < best.cost => best = corrected,
                _ => break,
            }
        }
        Ok(best)
    }

    fn moved(&mut self, from: &Point, step: &DVector<f64>) -> Result<Point> {
        let mut coordinates = Vec::new();
        for (k, unknown) in self.problem.fit.unknowns.iter().enumerate() {
            // A step to a limit must end on it, whatever the rounding.
            let ([low, high], here) = (unknown.range(), from.coordinates[k]);
            coordinates.push(match step[k] {
                length if length <= low - here => low,
                length if length >= high - here => high,
                length => (here + length).clamp(low, high),
            });
        }
        self.problem.at(coordinates)
    }
}
