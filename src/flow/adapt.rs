//! Raises the driving step by step at a low order, and then refines until the estimate is met.

use super::equations::{CHANGE, STREAM};
use super::newton::Newton;
use super::problem::FlowProblem;
use super::readings::{Readings, edge_gains};
use super::state::State;
use super::system::FlowSystem;
use crate::conduction::{Condition, HOT, Temperature};
use crate::error::{Error, Result};
use crate::fem::Field;
use crate::linalg::Dense;
use crate::mesh::Grid;

const CONTINUATION_ORDER: usize = 3;
/// Newton's method converges from rest up to about this Marangoni number, or ten times this Rayleigh.
const EASY: f64 = 300.0;
const GREATEST_GROWTH: f64 = 4.0;
const LEAST_GROWTH: f64 = 1.02;
/// While the driving rises, T is solved to this, and the mesh keeps its relative error below this.
const ROUGHLY: f64 = 1e-2;
const RESOLVED: f64 = 1e-2;
/// Where the contact line slows the convergence, the error is up to this many times the last change.
const TAIL: f64 = 3.0;
/// Each round halves the cells that hold this share of the error.
const REFINED_SHARE: f64 = 0.7;
const NEARLY_ALL: f64 = 0.9999;
/// The work is counted in unknowns, summed over the factorisations. This much takes some seconds.
const MOST_WORK: usize = 3_000_000;
const MOST_UNKNOWNS: usize = 120_000;

pub(crate) struct FlowSolution {
    /// What the flow adds to the heat rate, and to those through the surface and the base.
    pub gain: f64,
    pub edge_gains: [f64; 2],
    /// The estimate of the gain's error.
    pub error: f64,
    pub temperature: Temperature,
    /// The stream function φ, in the temperature's space.
    pub stream: Field,
    pub unknowns: usize,
    pub factorisations: usize,
}

struct Solver<'a> {
    problem: &'a FlowProblem<'a>,
    system: FlowSystem,
    state: State,
    newton: Newton,
    /// The share of Ma and Ra that `state` is for.
    driving: f64,
    work: usize,
}

/// `conductance` is the heat rate without flow, which the tolerance is relative to. The result may
/// miss the tolerance, but it is an error if no steady flow is found.
pub(crate) fn solve_flow(
    problem: &FlowProblem,
    grid: Grid,
    conductance: f64,
    tolerance: f64,
) -> Result<FlowSolution> {
    let state = State::at_rest(grid.cells.len(), CONTINUATION_ORDER);
    let system = FlowSystem::new(problem, grid, CONTINUATION_ORDER)?;
    let mut solver =
        Solver { problem, system, state, newton: Newton::default(), driving: 0.0, work: 0 };
    solver.raise_driving(conductance)?;

    let order = (3.5 - 0.55 * tolerance.log10()).round().clamp(5.0, 9.0) as usize;
    let within = (0.03 * tolerance).clamp(1e-13, 1e-5);
    loop {
        let coarse = solver.settle(order - 1, within)?;
        let allowed = tolerance * (conductance + coarse.gain);
        // The highest modes tell of the order below, whose error is several times as large.
        if coarse.error() > 8.0 * allowed && solver.refine(&coarse, REFINED_SHARE, order - 1)? {
            continue;
        }

        let fine = solver.settle(order, within)?;
        let edge_gains = solver.edge_gains();
        let imbalance = edge_gains.map(|at_edge| (at_edge - fine.gain).abs());
        let error =
            TAIL * (fine.gain - coarse.gain).abs() + fine.error() + imbalance[0].max(imbalance[1]);
        // If the modes account for little of the error, they do not say where it is.
        let share = if error > 20.0 * fine.error() { NEARLY_ALL } else { REFINED_SHARE };
        if error <= allowed || !solver.refine(&fine, share, order - 1)? {
            return Ok(solver.into_solution(fine.gain, edge_gains, error));
        }
    }
}

impl Solver<'_> {
    fn raise_driving(&mut self, conductance: f64) -> Result<()> {
        let numbers = self.problem.numbers;
        let mut goal = (EASY / numbers.marangoni.abs().max(0.1 * numbers.rayleigh.abs())).min(1.0);
        let (mut growth, mut is_stuck) = (GREATEST_GROWTH, false);
        while self.driving < 1.0 {
            if !self.solve(goal, ROUGHLY) {
                growth = if self.driving > 0.0 { (goal / self.driving).sqrt() } else { growth };
                // A turning point may be the mesh's own, so a finer one is tried once.
                if growth < LEAST_GROWTH && !std::mem::replace(&mut is_stuck, true) {
                    self.halve(vec![[true; 2]; self.state.0.len()], CONTINUATION_ORDER)?;
                    growth = 1.2;
                }
                if growth < LEAST_GROWTH || self.work > MOST_WORK || goal < 1e-9 {
                    return Err(self.failure());
                }
                goal =
                    if self.driving > 0.0 { (growth * self.driving).min(1.0) } else { 0.25 * goal };
                continue;
            }

            let readings = Readings::new(&self.system, &self.state);
            if readings.error() > RESOLVED * (conductance + readings.gain) {
                self.refine(&readings, REFINED_SHARE, CONTINUATION_ORDER)?;
            }
            growth = (growth * growth.sqrt()).min(GREATEST_GROWTH);
            // A last short step is taken along with this one.
            let next = growth * self.driving;
            goal = if next > 0.5 && growth == GREATEST_GROWTH { 1.0 } else { next.min(1.0) };
        }
        Ok(())
    }

    fn solve(&mut self, driving: f64, within: f64) -> bool {
        let before = self.newton.factorisations;
        let solved = self.newton.solve(&self.system, &self.state, driving, within);
        self.work += (self.newton.factorisations - before) * self.system.free_count;

        let Some(state) = solved else { return false };
        (self.state, self.driving) = (state, driving);
        true
    }

    /// Solves at full driving and another order. Too far a leap is approached from below.
    fn settle(&mut self, order: usize, within: f64) -> Result<Readings> {
        if order != self.state.order() {
            self.system = FlowSystem::new(self.problem, self.system.grid().clone(), order)?;
            (self.state, self.newton.is_primed) = (self.state.at_order(order), false);
        }
        if !self.solve(1.0, within)
            && ![0.7, 0.85, 1.0].into_iter().all(|driving| self.solve(driving, within))
        {
            return Err(self.failure());
        }
        Ok(Readings::new(&self.system, &self.state))
    }

    /// Returns whether the limits on the work allowed it.
    fn refine(&mut self, readings: &Readings, share: f64, order: usize) -> Result<bool> {
        if self.work > MOST_WORK || self.system.free_count > MOST_UNKNOWNS {
            return Ok(false);
        }
        let mut sorted = readings.errors.as_flattened().to_vec();
        sorted.sort_by(|a, b| b.total_cmp(a));
        let mut left = share * readings.error();
        let least = sorted.into_iter().find(|error| {
            left -= error;
            left <= 0.0
        });

        let is_large = |error| error >= least.unwrap_or(0.0);
        let cuts = readings.errors.iter().map(|of_cell| of_cell.map(is_large));
        self.halve(cuts.collect(), order)?;
        Ok(true)
    }

    fn halve(&mut self, cuts: Vec<[bool; 2]>, order: usize) -> Result<()> {
        let (grid, origins) = self.system.grid().halved(cuts);
        self.system = FlowSystem::new(self.problem, grid, order)?;
        (self.state, self.newton.is_primed) =
            (self.state.on_parts(&origins).at_order(order), false);
        Ok(())
    }

    fn edge_gains(&self) -> [f64; 2] {
        let is_base = |label: u32| {
            label != HOT && self.problem.model.conditions[label as usize] != Condition::Axis
        };
        edge_gains(&self.system, &self.state, is_base)
    }

    fn into_solution(self, gain: f64, edge_gains: [f64; 2], error: f64) -> FlowSolution {
        let mut temperature = self.system.conduction;
        let (space, size) = (&temperature.space, self.system.rule.size);
        let at = |matrix: &Dense, place: usize| matrix.row(place / size)[place % size];
        let stream =
            Field::from_tensors(space, |cell, place| at(&self.state.0[cell][STREAM], place));
        temperature.offset = Field::from_tensors(space, |cell, place| {
            at(&self.system.resting[cell], place) + at(&self.state.0[cell][CHANGE], place)
        });

        let (unknowns, factorisations) = (self.system.free_count, self.newton.factorisations);
        FlowSolution { gain, edge_gains, error, temperature, stream, unknowns, factorisations }
    }

    fn failure(&self) -> Error {
        let marangoni = self.problem.numbers.marangoni;
        Error::NoSteadyFlow { marangoni, reached: self.driving * marangoni + 0.0 }
    }
}
