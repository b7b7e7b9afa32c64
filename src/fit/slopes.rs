//! The derivatives of the residuals by the coordinates, from differences.
//!
//! A model with a relative error ε is differenced so that it changes by about √ε. Its jumps and its
//! curvature then each cost a slope about √ε of itself.

use super::problem::{Point, Problem};
use crate::error::Error;
use nalgebra::{DMatrix, DVector};

/// A difference is taken again if the model's change is this factor from the aim.
const LEEWAY: f64 = 30.0;
const MOST_ATTEMPTS: usize = 6;
/// A step wider than this, in its coordinate, is taken to both sides.
const NARROW: f64 = 0.01;
/// A step is wider than the first of these only if its change would otherwise be lost in the
/// model's error, and never wider than the second.
const USUAL_WIDEST: f64 = 0.03;
const WIDEST: f64 = 2.0;
/// An unknown has no effect if its widest step changes the model by less than this many of its errors.
const LEAST_EFFECT: f64 = 3.0;

#[derive(Clone)]
pub(super) struct Slopes {
    /// A column for each unknown, which is zero if that has no effect.
    pub matrix: DMatrix<f64>,
    /// For each unknown, why the model refuses a slightly lower and a slightly higher value.
    pub refusals: Vec<[Option<Error>; 2]>,
}

/// The steps that have suited each unknown, which carry over from one point to the next.
pub(super) struct Differences {
    steps: Vec<f64>,
}

/// The points on each side of one unknown, where they were tried.
#[derive(Default)]
struct Neighbours {
    points: [Option<Point>; 2],
    refusals: [Option<Error>; 2],
}

impl Differences {
    pub fn new(problem: &Problem) -> Self {
        Self { steps: vec![problem.fit.precision.sqrt(); problem.fit.unknowns.len()] }
    }

    /// `tries_both_sides` is for a point near values that the model refuses.
    pub fn slopes(&mut self, problem: &mut Problem, at: &Point, tries_both_sides: bool) -> Slopes {
        let mut matrix = DMatrix::zeros(at.residuals.len(), self.steps.len());
        let mut refusals = Vec::new();
        for unknown in 0..self.steps.len() {
            let (step, neighbours) = self.neighbours(problem, at, unknown, tries_both_sides);
            matrix.set_column(unknown, &neighbours.slope(problem, at, unknown, step));
            // A refusal far away says nothing of the values just beside this one.
            refusals.push(if step <= USUAL_WIDEST { neighbours.refusals } else { [None, None] });
        }
        Slopes { matrix, refusals }
    }

    /// Adjusts an unknown's step until the model changes as it should. Returns the step that it took.
    fn neighbours(
        &mut self,
        problem: &mut Problem,
        at: &Point,
        unknown: usize,
        tries_both_sides: bool,
    ) -> (f64, Neighbours) {
        let aim = problem.fit.precision.sqrt();
        let (mut attempts, mut order) = (0, [1, 0]);
        loop {
            let step = self.steps[unknown];
            let is_central = tries_both_sides || step > NARROW;
            let neighbours = Neighbours::find(problem, at, unknown, step, order, is_central);

            let mut is_suitable = false;
            self.steps[unknown] = step / LEEWAY;
            if let Some(change) = neighbours.greatest_change(problem, at) {
                let for_aim = step * aim / change;
                let next = for_aim.min(USUAL_WIDEST).max(for_aim / LEEWAY).min(WIDEST);
                is_suitable =
                    change < LEEWAY * aim && (change > 0.3 * aim / LEEWAY || step == WIDEST);
                self.steps[unknown] = next;
                // The model may jump on this side, so the next attempt takes the other.
                if change >= LEEWAY * aim {
                    order.reverse();
                }
            }

            attempts += 1;
            if is_suitable || attempts == MOST_ATTEMPTS {
                return (step, neighbours);
            }
        }
    }
}

impl Neighbours {
    /// Tries the sides in an order, with 0 for the lower one.
    fn find(
        problem: &mut Problem,
        at: &Point,
        unknown: usize,
        step: f64,
        order: [usize; 2],
        tries_both_sides: bool,
    ) -> Self {
        let [low, high] = problem.fit.unknowns[unknown].range();
        let (here, mut found) = (at.coordinates[unknown], Self::default());
        let sides = [(here - step).max(low), (here + step).min(high)];
        for side in order {
            // A side that a limit cuts short would show too little change.
            let has_room = (sides[side] - here).abs() > 0.5 * step.min(0.5 * (high - low));
            if !has_room || !tries_both_sides && found.points[order[0]].is_some() {
                continue;
            }
            match problem.moved(&at.coordinates, unknown, sides[side]) {
                Ok(point) => found.points[side] = Some(point),
                Err(error) => found.refusals[side] = Some(error),
            }
        }
        found
    }

    /// The model's greatest relative change, unless it refuses both sides.
    fn greatest_change(&self, problem: &Problem, at: &Point) -> Option<f64> {
        let change =
            |point: &Point| at.relative_size(&(&point.residuals - &at.residuals), problem.fit);
        self.points.iter().flatten().map(change).reduce(f64::max)
    }

    fn slope(&self, problem: &Problem, at: &Point, unknown: usize, step: f64) -> DVector<f64> {
        let least = LEAST_EFFECT * problem.fit.precision;
        let least = least.min(0.1 * problem.fit.precision.sqrt() / LEEWAY);
        if self.greatest_change(problem, at).is_none_or(|change| change < least) {
            return DVector::zeros(at.residuals.len());
        }

        let [below, above] = self.points.each_ref().map(|point| point.as_ref().unwrap_or(at));
        let [from, to] = [below, above].map(|point| point.coordinates[unknown]);
        let rise = &above.residuals - &below.residuals;
        if step <= USUAL_WIDEST {
            return rise / (to - from);
        }

        // An effect this weak is linear in the value, as a thin coating's is.
        let of = &problem.fit.unknowns[unknown];
        rise * (of.stretch_at(at.coordinates[unknown]) / (of.value_at(to) - of.value_at(from)))
    }
}

impl Slopes {
    pub fn has_effect(&self, unknown: usize) -> bool {
        self.matrix.column(unknown).iter().any(|&slope| slope != 0.0)
    }
}
