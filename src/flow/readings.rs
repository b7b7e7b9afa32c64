//! What a solved flow adds to the heat rate, and where its error is.

use super::equations::{CHANGE, CellEquations, STREAM, VORTICITY};
use super::problem::{CONTACT_LINE, LIQUID};
use super::rule::Rule;
use super::state::State;
use super::system::FlowSystem;
use crate::conduction::HOT;
use crate::linalg::Dense;
use crate::mesh::Side;
use std::f64::consts::TAU;

/// The weight of shear in the estimate. It is fitted on some hundreds of drops, each solved to a
/// hundredth of the tolerance.
const SHEAR_WEIGHT: f64 = 0.1;

pub(super) struct Readings {
    /// The rise in the heat rate. The flow does no work on T, so that is δ's own energy.
    pub gain: f64,
    /// For each cell, about what one order less would miss of the gain, along ξ and along η.
    pub errors: Vec<[f64; 2]>,
}

/// The energy of one unknown in the diffusion terms of an equation.
fn energy(equations: &CellEquations, rule: &Rule, [test, trial]: [usize; 2], modes: &Dense) -> f64 {
    let (parts, mut sum) = (rule.evaluate(modes), 0.0);
    for term in equations.terms.iter().filter(|term| term.test.0 == test && term.trial.0 == trial) {
        let [a, b] = [term.test.1, term.trial.1].map(|part| &parts[part as usize].entries);
        let factors = term.weights.entries.iter().zip(a).zip(b);
        sum += factors.map(|((weight, a), b)| weight * a * b).sum::<f64>();
    }
    TAU * sum.abs()
}

/// The energy of δ in the films of a cell.
fn film_energy(equations: &CellEquations, rule: &Rule, change: &Dense) -> f64 {
    let mut sum = 0.0;
    for term in equations.side_terms.iter().filter(|term| term.test == CHANGE) {
        let on_side: Vec<f64> = rule.on_side(term.side).map(|[i, j]| change.row(i)[j]).collect();
        for (k, value) in on_side.iter().enumerate() {
            let row = term.matrix.row(k).iter().zip(&on_side);
            sum += value * row.map(|(entry, other)| entry * other).sum::<f64>();
        }
    }
    TAU * sum
}

/// Keeps only the highest modes along ξ (0) or η (1).
fn highest_modes(modes: &Dense, direction: usize) -> Dense {
    let is_highest = |i: usize, j: usize| [i, j][direction] + 1 == modes.rows;
    let kept = |i, j| if is_highest(i, j) { modes.row(i)[j] } else { 0.0 };
    Dense::from_fn(modes.rows, modes.rows, kept)
}

impl Readings {
    pub fn new(system: &FlowSystem, state: &State) -> Self {
        let (rule, last) = (system.rule, system.rule.size - 1);
        let of_heat = |cell: &CellEquations, modes: &Dense| {
            energy(cell, rule, [CHANGE; 2], modes) + film_energy(cell, rule, modes)
        };
        let of_flow =
            |cell: &CellEquations, modes: &Dense| energy(cell, rule, [VORTICITY, STREAM], modes);
        let cells = || system.cells.iter().zip(&state.0);
        let gain: f64 = cells().map(|(cell, fields)| of_heat(cell, &fields[CHANGE])).sum();
        let motion: f64 = cells().map(|(cell, fields)| of_flow(cell, &fields[STREAM])).sum();

        let of_shear =
            |cell: &CellEquations, modes: &Dense| energy(cell, rule, [VORTICITY; 2], modes);
        let shear: f64 = cells().map(|(cell, fields)| of_shear(cell, &fields[VORTICITY])).sum();

        let mut errors = Vec::with_capacity(system.cells.len());
        for (index, (cell, fields)) in cells().enumerate() {
            // At the contact line the modes fall off slowly, so the missing ones add up to more.
            let corners = system.grid().cells[index].vertices;
            let is_tip = corners.contains(&CONTACT_LINE) || corners[1] == corners[2];
            let tail = if is_tip { last as f64 } else { 1.0 };

            errors.push([0, 1].map(|direction| {
                let top = |modes: &Dense| highest_modes(modes, direction);
                let (change, resting) = (top(&fields[CHANGE]), top(&system.resting[index]));
                let whole = change.zip(&resting, |a, b| a + b);
                // The gain is a difference of two energies, and so is its error.
                let of_difference = (of_heat(cell, &whole) - of_heat(cell, &resting)).abs();
                let mut error = tail * of_heat(cell, &change).max(of_difference);
                if cell.unknowns > 1 && motion > 0.0 {
                    error += gain * of_flow(cell, &top(&fields[STREAM])) / motion;
                    // There the vorticity is singular too, and its error spreads through the drop.
                    if is_tip {
                        error +=
                            SHEAR_WEIGHT * gain * of_shear(cell, &top(&fields[VORTICITY])) / shear;
                    }
                }
                error
            }));
        }
        Self { gain, errors }
    }

    pub fn error(&self) -> f64 {
        self.errors.as_flattened().iter().sum()
    }
}

/// The rises in the heat that enters the liquid at its surface, and in that which leaves at its base.
pub(super) fn edge_gains(
    system: &FlowSystem,
    state: &State,
    is_base: impl Fn(u32) -> bool,
) -> [f64; 2] {
    let (grid, rule) = (system.grid(), system.rule);
    let mut is_on_base = vec![false; grid.vertex_count];
    for side in grid
        .labelled_sides()
        .filter(|&side| grid.cells[side.cell].region == LIQUID && is_base(grid.label(side)))
    {
        grid.side_vertices(side).iter().for_each(|&vertex| is_on_base[vertex as usize] = true);
    }

    let [mut entering, mut leaving] = [0.0; 2];
    for (index, cell) in grid.cells.iter().enumerate().filter(|(_, cell)| cell.region == LIQUID) {
        // The first two interval functions add up to 1.
        for term in system.cells[index].side_terms.iter().filter(|term| term.test == CHANGE) {
            let on_side = rule.on_side(term.side).map(|[i, j]| state.0[index][CHANGE].row(i)[j]);
            let column_sum = |k: usize| term.matrix.row(0)[k] + term.matrix.row(1)[k];
            let drawn: f64 = on_side.enumerate().map(|(k, value)| column_sum(k) * value).sum();
            match grid.label(Side { cell: index, side: term.side }) {
                HOT => entering -= drawn,
                _ => leaving += drawn,
            }
        }

        // What the liquid's equations leave over at the base is passed on to what lies below.
        if cell.vertices.iter().any(|&vertex| is_on_base[vertex as usize]) {
            let residual = &system.cell_residual(state, index, 1.0)[CHANGE];
            for (vertex, [i, j]) in cell.vertices.into_iter().zip([[0, 0], [1, 0], [1, 1], [0, 1]])
            {
                leaving -= if is_on_base[vertex as usize] { residual.row(i)[j] } else { 0.0 };
            }
        }
    }
    [TAU * entering, TAU * leaving]
}
