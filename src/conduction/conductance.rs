//! The conductance between a hot and a cold edge, bounded from both sides.
//!
//! The temperature's energy is an upper bound and the stream function's gives a lower one. Both are
//! summed as squares from the computed fields, so they hold even if the solver stopped early.

use super::adapt::Errors;
use super::gap::gap_by_cell;
use super::model::Model;
use super::temperature::{Equations, Temperature, assemble};
use crate::error::{Result, require};
use crate::fem::{LinearSolver, Space};
use crate::linalg::Preconditioner;
use crate::mesh::{Grid, Triangulation};
use std::f64::consts::TAU;

/// The labels of the edge at, or drawn towards, temperature 0, and of that at 1.
pub(crate) const COLD: u32 = 0;
pub(crate) const HOT: u32 = 1;

/// The two edges' rates must agree to 10⁻⁸, and they do to some tens of times this.
const RESIDUAL_REDUCTION: f64 = 1e-11;
/// The bounds are widened by this much for rounding in the sums.
const ROUNDING: f64 = 1e-13;
/// Quadrature errors fall with the gap between the bounds, and stay far below it. The bounds are
/// widened by this share of the gap, up to a limit past which their own slack covers the error.
const QUADRATURE_SHARE: f64 = 0.02;
const QUADRATURE_LIMIT: f64 = 4e-9;

/// A simply connected body without sources, whose hot and cold edges each run from the axis to a
/// *rim*: one point, or a run of insulated edges.
#[derive(Clone)]
pub(crate) struct Conductor {
    pub model: Model,
    pub rim_vertex: u32,
    pub rim_radius: f64,
    /// The regions beyond the rim's radius that have insulated edges.
    pub outer_regions: Vec<u32>,
}

/// What flows for a unit difference of temperature.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conductance {
    pub upper: f64,
    /// The true value is at least `upper` times one less this. `None` if it is infinite.
    pub relative_error: Option<f64>,
    /// The heat entering at the hot edge, and that leaving at the cold one.
    pub hot_rate: f64,
    pub cold_rate: f64,
    /// The area mean of the temperature over the hot edge, less that over the cold one.
    pub mean_difference: f64,
    pub unknowns: usize,
    pub iterations: usize,
}

/// The upper bound and the relative error, from the two energies per radian.
fn bounds(heat_energy: f64, stream_energy: f64) -> (f64, f64) {
    widened(heat_energy, (1.0 - 1.0 / (heat_energy * stream_energy)).abs())
}

/// The upper bound and its relative error, from the relative gap between the bounds.
#[inline(always)]
pub(super) fn widened(heat_energy: f64, gap: f64) -> (f64, f64) {
    let margin = ROUNDING + f64::min(QUADRATURE_SHARE * gap, QUADRATURE_LIMIT);
    (TAU * heat_energy * (1.0 + margin), gap + 2.0 * margin)
}

impl Conductor {
    pub fn solver(preconditioner: Preconditioner) -> LinearSolver {
        LinearSolver { preconditioner, reduction: RESIDUAL_REDUCTION }
    }

    pub fn solve(
        &self,
        space: Space,
        preconditioner: Preconditioner,
    ) -> Result<(Conductance, Temperature)> {
        let solver = Self::solver(preconditioner);
        let temperature = assemble(space, self.model.clone()).solve(solver)?;
        Ok((self.conductance(&temperature, solver)?, temperature))
    }

    /// Solves for the stream function too, if the conductance is finite.
    pub fn conductance(
        &self,
        temperature: &Temperature,
        solver: LinearSolver,
    ) -> Result<Conductance> {
        if !temperature.clashes().is_empty() {
            return Ok(Conductance::new(temperature, TAU * temperature.energy(), None));
        }

        let space = &temperature.space;
        let stream = Equations::stream(space, self, &temperature.faces);
        let (phi, _) = stream.system.solve(space, &stream.fixed, solver)?;
        let in_cells =
            space.energy_products(&stream.regions, &[&stream.stream_field(space, &phi)])[0];
        let (upper, error) =
            bounds(temperature.energy(), in_cells + stream.film_products(&[&phi])[0]);
        Ok(Conductance::new(temperature, upper, Some(error)))
    }
}

impl Conductance {
    pub fn new(temperature: &Temperature, upper: f64, relative_error: Option<f64>) -> Self {
        let rates = temperature.heat_rates();
        Self {
            upper,
            relative_error,
            hot_rate: rates[HOT as usize],
            cold_rate: -rates[COLD as usize],
            mean_difference: temperature.mean_offset(HOT) - temperature.mean_offset(COLD),
            unknowns: temperature.space.unknowns(),
            iterations: temperature.iterations,
        }
    }
}

/// The heat rate between two edges times their difference in temperature, from above.
pub(crate) struct UpperBound {
    pub upper: f64,
    pub errors: Errors,
}

impl Temperature {
    /// Bounds the heat rate. It needs triangles of order 2 or more, and
    /// [`two_edges`](super::two_edges).
    pub fn bounded(&self, preconditioner: Preconditioner, tolerance: f64) -> Result<UpperBound> {
        // Any stream function gives a bound, so this one needs only to beat the mesh's own error.
        let reduction = (1e-3 * tolerance).clamp(1e-13, 1e-7);
        let mut cells = gap_by_cell(self, LinearSolver { preconditioner, reduction })?;

        let energy = self.energy();
        cells.iter_mut().for_each(|gap| *gap /= energy);
        let (upper, error) = widened(energy, cells.iter().sum());
        require!(error.is_finite(), "the inputs are so extreme that the result overflows");
        // A wide gap is narrowed by scaling the stream function down, as its best scale would.
        let reported = error / (1.0 + error);
        Ok(UpperBound { upper, errors: Errors { reported, to_reduce: error, cells } })
    }

    /// The upper bound and its relative error for a solution of any order, on an imported `grid` as
    /// it stands. The lower bound comes from a second solution, on triangles.
    pub fn bounded_on(
        &self,
        grid: &Grid,
        model: &Model,
        solver: LinearSolver,
    ) -> Result<(f64, f64)> {
        let (triangles, model) = model.open_joints(Triangulation::new(grid).grid());
        let helper =
            assemble(Space::new(triangles, self.space.order.max(2)), model).solve(solver)?;
        let UpperBound { upper, errors } = helper.bounded(solver.preconditioner, 1e-6)?;

        let lower = upper * (1.0 - errors.reported);
        let on_mesh = widened(self.energy(), errors.reported).0;
        Ok((on_mesh, 1.0 - lower / on_mesh))
    }
}
