//! Solves a [`Problem`] to a tolerance, and reports what it asked for.

use super::accuracy::{Accuracy, ErrorKind, Goal};
use super::adapt::{Errors, Round, adapt};
use super::estimate::lower_order;
use super::gap::two_edges;
use super::model::{Condition, Model};
use super::problem::Problem;
use super::readings::{Place, Readings, WatchedReadings};
use super::temperature::{Temperature, assemble};
use super::tessellation::{Scales, TemperatureField};
use crate::error::{Error, Result};
use crate::fem::{LinearSolver, Space};
use crate::linalg::Preconditioner;
use crate::mesh::{Grid, Point, near};
use crate::warning::Warning;
use std::sync::Arc;

/// Enough for the heat rates to balance to about 10⁻⁹.
const RESIDUAL_REDUCTION: f64 = 1e-10;

/// The answer to a [`Problem`].
#[derive(Clone)]
pub struct Solution {
    temperature: Arc<Temperature>,
    edge_names: Vec<String>,
    readings: Readings,
    /// The heat rate of each label. These are the readings' rates, unless they are bounded.
    rates: Vec<f64>,
    error_kind: Option<ErrorKind>,
    error: Option<f64>,
    tolerance_met: Result<()>,
    warnings: Vec<Warning>,
}

/// What stays the same from one round of refinement to the next.
struct Task<'a> {
    problem: &'a Problem,
    model: &'a Model,
    probes: Vec<Point>,
    /// The hotter and the colder label, if the rate between them can be bounded.
    two_edges: Option<[usize; 2]>,
    tolerance: f64,
    preconditioner: Preconditioner,
}

impl Problem {
    /// Solves the problem.
    ///
    /// The tolerance covers each heat rate relative to itself, down to 10⁻⁶ of the largest, and each
    /// probe relative to the span of temperatures. The error is a guaranteed bound where heat passes
    /// between just two edges of a simply connected section, with no source or flux. Otherwise, and
    /// for probes, it is an estimate.
    pub fn solve(&self, accuracy: &Accuracy) -> Result<Solution> {
        let solution = self.attempt(accuracy)?;
        solution.check_tolerance()?;
        Ok(solution)
    }

    /// The best solution reached, even if it fails [`Solution::check_tolerance`].
    pub fn attempt(&self, accuracy: &Accuracy) -> Result<Solution> {
        let (goal, preconditioner) = (accuracy.goal(Accuracy::IMPORTED)?, accuracy.preconditioner);
        let (grid, model) = self.resolve()?;
        let probes = self.locate_probes(&grid, &self.probes)?;

        let (mut solution, worst_place) = match goal {
            Goal::Order(order) => {
                let solver = LinearSolver { preconditioner, reduction: RESIDUAL_REDUCTION };
                let (grid, model) = model.open_joints(grid);
                let temperature = assemble(Space::new(grid, order), model).solve(solver)?;
                (self.solution(temperature, &probes)?, None)
            }
            Goal::Tolerance(tolerance) => {
                // A probe just outside a curved edge has moved onto it.
                let probes =
                    probes.iter().map(|&(cell, point)| grid.map(cell, point).position).collect();
                let two_edges = two_edges(&grid, &model);
                let task = Task {
                    problem: self,
                    model: &model,
                    probes,
                    two_edges,
                    tolerance,
                    preconditioner,
                };
                let spare_orders = usize::from(two_edges.is_none() || !self.probes.is_empty());
                let adapted =
                    adapt(grid, &model, tolerance, spare_orders, |round| task.solve(round))?;
                (adapted.best, Some(adapted.worst_place))
            }
        };

        solution.warn(self);
        solution.tolerance_met = goal.check(solution.error, worst_place);
        Ok(solution)
    }

    fn locate_probes(&self, grid: &Grid, probes: &[Point]) -> Result<Vec<Place>> {
        let locate = |&probe: &Point| {
            let found = grid.locate(probe).filter(|_| probe.iter().all(|x| x.is_finite()));
            found.ok_or_else(|| {
                Error::Input(format!(
                    "the probe at r = {:?} m, z = {:?} m is outside the mesh ({})",
                    probe[0], probe[1], self.mesh
                ))
            })
        };
        probes.iter().map(locate).collect()
    }

    fn solution(&self, temperature: Temperature, probes: &[Place]) -> Result<Solution> {
        let readings = Readings::new(&temperature, probes)?;
        Ok(Solution {
            temperature: Arc::new(temperature),
            edge_names: self.edges.iter().map(|edge| edge.0.clone()).collect(),
            rates: readings.rates.clone(),
            readings,
            error_kind: None,
            error: None,
            tolerance_met: Ok(()),
            warnings: Vec::new(),
        })
    }
}

impl Task<'_> {
    fn solve(&self, Round { grid, order, corners }: Round) -> Result<(Solution, Errors)> {
        let probes = self.problem.locate_probes(&grid, &self.probes)?;
        let (grid, model) = self.model.open_joints(grid);
        let fine = assemble(Space::new(grid, order), model).solve(self.solver())?;
        let mut solution = self.problem.solution(fine, &probes)?;

        let mut errors = Errors::default();
        solution.error_kind = Some(ErrorKind::Estimate);
        if let Some([hot, cold]) = self.two_edges {
            let bounded = solution.temperature.bounded(self.preconditioner, self.tolerance)?;
            let [high, low] = [hot, cold]
                .map(|label| self.model.conditions[label].temperature().unwrap_or_default());
            solution.rates[hot] = bounded.upper / (high - low);
            solution.rates[cold] = -solution.rates[hot];
            (errors, solution.error_kind) = (bounded.errors, Some(ErrorKind::Bound));
        }

        let watched = self.watched(&solution, probes);
        if !watched.is_empty() {
            let fine = &solution.temperature;
            let coarse =
                assemble(fine.space.at_lower_order(lower_order(order)), fine.model.clone())
                    .solve(self.solver())?;
            let method = (self.solver(), self.tolerance);
            solution.readings.estimate([fine, &coarse], &watched, corners, method, &mut errors)?;
        }
        solution.error = Some(errors.reported);
        Ok((solution, errors))
    }

    fn solver(&self) -> LinearSolver {
        // An estimated heat rate may be a millionth of the largest.
        let share = if self.two_edges.is_some() { 1e-3 } else { 1e-8 };
        let reduction = (share * self.tolerance).clamp(1e-14, RESIDUAL_REDUCTION);
        LinearSolver { preconditioner: self.preconditioner, reduction }
    }

    fn watched(&self, solution: &Solution, probes: Vec<Place>) -> WatchedReadings {
        let mut watched = WatchedReadings { probes, ..WatchedReadings::default() };
        if self.two_edges.is_none() {
            let divergent: Vec<usize> =
                solution.temperature.clashes().iter().flat_map(|clash| clash.labels).collect();
            let is_unknown = |label: &usize| {
                self.model.conditions[*label].temperature().is_some() && !divergent.contains(label)
            };
            watched.rates = (0..self.model.conditions.len()).filter(is_unknown).collect();
        }

        // On a mesh too large for a higher order, the extremes alone are not worth the extra solves.
        if !watched.is_empty() || solution.temperature.space.order > 2 {
            watched.extremes =
                solution.readings.extremes.iter().filter_map(|extreme| extreme.place).collect();
        }
        watched
    }
}

impl Solution {
    fn warn(&mut self, problem: &Problem) {
        self.warnings.extend(problem.mesh.warnings().iter().cloned());
        let mut clashes = self.temperature.clashes();
        clashes.sort_by_key(|clash| clash.labels);
        clashes.dedup_by_key(|clash| clash.labels);
        for clash in &clashes {
            let [first, second] = clash.labels.map(|label| &self.edge_names[label]);
            self.warnings.push(Warning::new("divergent", format!(
                "the fixed temperatures of `{first}` and `{second}` meet {}, so the heat rate between them \
                 diverges as the mesh is refined; make one of them a convection edge for a finite answer",
                near(clash.position)
            )));
            self.error_kind = self.error_kind.map(|_| ErrorKind::Divergent);
        }
        if self.min_temperature() < 0.0 {
            self.warnings.push(Warning::new("below-absolute-zero", "the temperature falls below 0 K; check the signs and units of the sources and fluxes"));
        }
    }

    /// An error if the solution is the best reached, but misses its tolerance.
    pub fn check_tolerance(&self) -> Result<()> {
        self.tolerance_met.clone()
    }

    /// The heat entering through an edge, in W, or `None` if no edge was given a temperature, a film
    /// or a flux under that name.
    pub fn heat_in(&self, edge: &str) -> Option<f64> {
        let label = self.edge_names.iter().position(|name| name == edge)?;
        let condition = self.temperature.model.conditions[label];
        let is_joint = matches!(condition, Condition::Contact(_) | Condition::Inner);
        (!is_joint).then_some(self.rates[label])
    }

    /// The net heat, sources included, over the largest heat rate.
    pub fn imbalance(&self) -> f64 {
        self.readings.imbalance()
    }

    /// The probes' temperatures, in K, in the order given.
    pub fn probes(&self) -> &[f64] {
        &self.readings.probes
    }

    /// The lowest temperature in the body, in K.
    pub fn min_temperature(&self) -> f64 {
        self.readings.extremes[0].value
    }

    /// The highest temperature in the body, in K.
    pub fn max_temperature(&self) -> f64 {
        self.readings.extremes[1].value
    }

    /// The relative error, bounded or estimated. `None` at a fixed order, or if a heat rate diverges.
    pub fn relative_error(&self) -> Option<f64> {
        self.error.filter(|_| self.error_kind != Some(ErrorKind::Divergent))
    }

    /// What [`Self::relative_error`] promises. `None` at a fixed order.
    pub fn error_kind(&self) -> Option<ErrorKind> {
        self.error_kind
    }

    /// The number of unknowns, those of fixed temperature included.
    pub fn unknowns(&self) -> usize {
        self.temperature.space.unknowns()
    }

    /// The iterations of conjugate gradients in the last solve.
    pub fn iterations(&self) -> usize {
        self.temperature.iterations
    }

    /// Whatever makes this result doubtful.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The temperature field, for writing to a file.
    pub fn field(&self) -> TemperatureField {
        TemperatureField::new(self.temperature.clone(), Scales::PHYSICAL, self.edge_names.clone())
    }
}

impl std::fmt::Debug for Solution {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Solution")
            .field("edges", &self.edge_names)
            .field("heat_in", &&self.rates[..self.edge_names.len()])
            .finish_non_exhaustive()
    }
}
