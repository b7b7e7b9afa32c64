//! The equations of all cells of one mesh at one order: their residual, and its derivative.

use super::equations::{CHANGE, CellEquations, STREAM, Samples, TEMPERATURE, Term, VORTICITY};
use super::problem::{FlowProblem, LIQUID};
use super::rule::Rule;
use super::state::State;
use crate::conduction::{Condition, Conductor, Temperature, assemble};
use crate::error::Result;
use crate::fem::{Space, TensorDof};
use crate::linalg::{CellAdder, Dense, FIXED, FrontalFactor, FrontalTree, Preconditioner};
use crate::mesh::Grid;

pub(super) struct FlowSystem {
    pub rule: &'static Rule,
    /// T₀, and its coefficients on each cell.
    pub conduction: Temperature,
    pub resting: Vec<Dense>,
    pub cells: Vec<CellEquations>,
    /// For each cell, by unknown and then by place: the global number and the sign.
    numbers: Vec<Vec<u32>>,
    signs: Vec<Vec<f64>>,
    /// For each global number, what its equation is multiplied by, so that pivots can be compared.
    scales: Vec<f64>,
    pub free_count: usize,
    tree: FrontalTree,
    /// What a manufactured solution leaves of each cell's equations.
    #[cfg(test)]
    pub loads: Vec<[Dense; 3]>,
}

impl FlowSystem {
    pub fn new(problem: &FlowProblem, grid: Grid, order: usize) -> Result<Self> {
        let (rule, count) = (Rule::of_order(order), grid.cells.len());
        let cells: Vec<_> =
            (0..count).map(|cell| CellEquations::new(problem, &grid, cell, rule)).collect();
        let conduction =
            assemble(Space::with_surplus_points(grid, order, |_| 2), problem.model.clone())
                .solve(Conductor::solver(Preconditioner::Cholesky))?;

        let space = &conduction.space;
        let resting = (0..count).map(|cell| {
            let tensor = conduction.offset.tensor(space, cell);
            Dense::from_fn(rule.size, rule.size, |i, j| tensor[i * rule.size + j])
        });
        let Numbering { numbers, signs, scales } = Numbering::new(problem, space, &cells, rule);
        Ok(Self {
            rule,
            resting: resting.collect(),
            tree: FrontalTree::new(&numbers, scales.len()),
            free_count: scales.len(),
            conduction,
            cells,
            numbers,
            signs,
            scales,
            #[cfg(test)]
            loads: Vec::new(),
        })
    }

    pub fn grid(&self) -> &Grid {
        &self.conduction.space.grid
    }

    fn samples(&self, state: &State, cell: usize) -> (Samples, Dense) {
        let temperature = state.0[cell][CHANGE].zip(&self.resting[cell], |a, b| a + b);
        let count = if self.cells[cell].unknowns == 1 { 1 } else { 4 };
        let all = state.0[cell].iter().chain([&temperature]).take(count);
        (all.map(|modes| self.rule.evaluate(modes)).collect(), temperature)
    }

    /// A cell's equations, tested with each of its functions. `driving` is the share of Ma and Ra.
    pub fn cell_residual(&self, state: &State, cell: usize, driving: f64) -> Vec<Dense> {
        let (equations, (samples, temperature)) = (&self.cells[cell], self.samples(state, cell));
        let mut densities = vec![[0; 3].map(|_| self.rule.zeros()); equations.unknowns];
        for Term { test, trial, weights } in
            equations.terms.iter().chain(&equations.convection(&samples))
        {
            let factor = share(test.0, trial.0, driving);
            let of_trial = &samples[trial.0][trial.1 as usize];
            densities[test.0][test.1 as usize].add_each(factor, weights, of_trial);
        }

        let mut residuals: Vec<Dense> =
            densities.iter().map(|density| self.rule.test(density)).collect();
        for term in &equations.side_terms {
            let trial = state.0[cell].get(term.trial).unwrap_or(&temperature);
            let places = self.rule.on_side(term.side);
            for (k, [i, j]) in places.clone().enumerate() {
                let entries = term.matrix.row(k).iter().zip(places.clone());
                let sum: f64 = entries.map(|(entry, [i, j])| entry * trial.row(i)[j]).sum();
                residuals[term.test].row_mut(i)[j] += share(term.test, term.trial, driving) * sum;
            }
        }

        #[cfg(test)]
        for (residual, load) in residuals.iter_mut().zip(self.loads.get(cell).into_iter().flatten())
        {
            *residual = residual.zip(load, |a, b| a - b);
        }
        residuals
    }

    /// Returns whether the derivative is regular.
    pub fn linearise(&self, state: &State, driving: f64, factor: &mut FrontalFactor) -> bool {
        self.tree.factor(factor, |cell, adder| {
            let (equations, (samples, _)) = (&self.cells[cell], self.samples(state, cell));
            let held = equations.convection(&samples);
            let moved = equations.convection_by_flow(&samples);
            let terms: Vec<&Term> = equations.terms.iter().chain(&held).chain(&moved).collect();
            for test in 0..equations.unknowns {
                for trial in 0..equations.unknowns {
                    if let Some(block) = self.block(&terms, [test, trial], driving) {
                        self.add_block(cell, [test, trial], &block, adder);
                    }
                }
            }
            self.add_side_terms(cell, driving, adder);
        })
    }

    /// Its rows are by the pairs of interval functions along ξ, and its columns by those along η.
    fn block(&self, terms: &[&Term], [test, trial]: [usize; 2], driving: f64) -> Option<Dense> {
        let (rule, pairs) = (self.rule, self.rule.size * self.rule.size);
        let mut partials: [[Option<Dense>; 2]; 2] = Default::default();
        for term in
            terms.iter().filter(|term| term.test.0 == test && varies_as(term.trial.0) == trial)
        {
            let [test_xi, test_eta] = term.test.1.orders();
            let [trial_xi, trial_eta] = term.trial.1.orders();
            let partial = partials[test_xi][trial_xi]
                .get_or_insert_with(|| Dense::zeros(rule.points.len(), pairs));
            let factor = share(test, term.trial.0, driving);
            let scaled = (factor != 1.0)
                .then(|| term.weights.zip(&term.weights, |weight, _| factor * weight));
            let at_points = scaled.as_ref().unwrap_or(&term.weights);
            partial.add_product(at_points, &rule.pairs_by_point[test_eta][trial_eta]);
        }

        let mut block = None;
        for (partial, table) in
            partials.as_flattened().iter().zip(rule.pairs_by_function.as_flattened())
        {
            if let Some(partial) = partial {
                block.get_or_insert_with(|| Dense::zeros(pairs, pairs)).add_product(table, partial);
            }
        }
        block
    }

    fn add_block(
        &self,
        cell: usize,
        [test, trial]: [usize; 2],
        block: &Dense,
        adder: &mut CellAdder,
    ) {
        let (size, signs) = (self.rule.size, &self.signs[cell]);
        let first = trial * size * size;
        for (i, j) in (0..size).flat_map(|i| (0..size).map(move |j| (i, j))) {
            let place = (test * size + i) * size + j;
            let Some((row, columns)) = adder.row(place) else { continue };
            let scale = signs[place] * self.scales[self.numbers[cell][place] as usize];
            let trials = columns[first..].chunks_exact(size).zip(signs[first..].chunks_exact(size));
            for (k, (columns, signs)) in trials.take(size).enumerate() {
                for ((&column, sign), entry) in
                    columns.iter().zip(signs).zip(&block.row(i * size + k)[j * size..])
                {
                    row[column as usize] += scale * sign * entry;
                }
            }
        }
    }

    fn add_side_terms(&self, cell: usize, driving: f64, adder: &mut CellAdder) {
        let (size, signs) = (self.rule.size, &self.signs[cell]);
        for term in &self.cells[cell].side_terms {
            let places = |unknown: usize| {
                self.rule.on_side(term.side).map(move |[i, j]| (unknown * size + i) * size + j)
            };
            for (k, place) in places(term.test).enumerate() {
                let Some((row, columns)) = adder.row(place) else { continue };
                let scale = share(term.test, term.trial, driving)
                    * signs[place]
                    * self.scales[self.numbers[cell][place] as usize];
                for (other, entry) in places(varies_as(term.trial)).zip(term.matrix.row(k)) {
                    row[columns[other] as usize] += scale * signs[other] * entry;
                }
            }
        }
    }

    /// One step of Newton's method, with a derivative that may be from an earlier state. Returns the
    /// greatest change in a coefficient of T.
    pub fn step(&self, state: &mut State, driving: f64, factor: &FrontalFactor) -> f64 {
        let (mut change, size) = (vec![0.0; self.free_count], self.rule.size);
        for cell in 0..self.cells.len() {
            let residuals = self.cell_residual(state, cell, driving);
            let values = residuals
                .iter()
                .flat_map(|residual| (0..size).flat_map(|i| &residual.row(i)[..size]));
            for (value, (&number, sign)) in
                values.zip(self.numbers[cell].iter().zip(&self.signs[cell]))
            {
                if number != FIXED {
                    change[number as usize] -= self.scales[number as usize] * sign * value;
                }
            }
        }
        self.tree.solve(factor, &mut change);

        let mut largest = 0.0;
        for (cell, unknowns) in state.0.iter_mut().enumerate() {
            let rows = self.numbers[cell].chunks(size).zip(self.signs[cell].chunks(size));
            for (row, (numbers, signs)) in rows.enumerate() {
                for ((value, &number), sign) in
                    unknowns[row / size].row_mut(row % size).iter_mut().zip(numbers).zip(signs)
                {
                    let step = change.get(number as usize).map_or(0.0, |step| sign * step);
                    *value += step;
                    if row / size == CHANGE && (step.abs() > largest || step.is_nan()) {
                        largest = step.abs();
                    }
                }
            }
        }
        largest
    }
}

fn varies_as(trial: usize) -> usize {
    if trial == TEMPERATURE { CHANGE } else { trial }
}

/// The temperature drives the flow through Ma and Ra alone.
fn share(test: usize, trial: usize, driving: f64) -> f64 {
    if trial == TEMPERATURE && test != CHANGE { driving } else { 1.0 }
}

#[derive(Default)]
struct Numbering {
    numbers: Vec<Vec<u32>>,
    signs: Vec<Vec<f64>>,
    scales: Vec<f64>,
}

impl Numbering {
    fn new(problem: &FlowProblem, space: &Space, cells: &[CellEquations], rule: &Rule) -> Self {
        let dofs: Vec<_> = (0..cells.len()).map(|cell| space.tensor_dofs(cell)).collect();
        let mut of_skeleton = vec![[None; 3]; space.size];
        for side in space.grid.labelled_sides() {
            let condition = problem.model.conditions[space.grid.label(side) as usize];
            let is_liquids =
                space.grid.cells[side.cell].region == LIQUID && condition != Condition::Axis;
            for [i, j] in rule.on_side(side.side) {
                let TensorDof::Skeleton(dof, _) = dofs[side.cell][i * rule.size + j] else {
                    continue;
                };
                if let Condition::Temperature(_) = condition {
                    of_skeleton[dof][CHANGE] = Some(FIXED);
                }
                if is_liquids {
                    of_skeleton[dof][STREAM] = Some(FIXED);
                }
            }
        }

        let mut numbering = Self::default();
        for (cell, equations) in cells.iter().enumerate() {
            // Ω is of the order of φ over the cell's area, which shrinks towards the contact line.
            let r = equations.radius;
            let conductivity =
                problem.model.materials[space.grid.cells[cell].region as usize].conductivity;
            let mut scales = [1.0 / (conductivity * r); 3];
            (scales[STREAM], scales[VORTICITY]) = (equations.area / r.powi(3), 1.0 / r.powi(3));

            let (mut numbers, mut signs) = (Vec::new(), Vec::new());
            for (unknown, &scale) in scales.iter().enumerate().take(equations.unknowns) {
                let mut fresh = || {
                    numbering.scales.push(scale);
                    numbering.scales.len() as u32 - 1
                };
                for &dof in &dofs[cell] {
                    let (number, sign) = match dof {
                        TensorDof::Inner => (fresh(), 1.0),
                        TensorDof::Absent => (FIXED, 0.0),
                        TensorDof::Skeleton(dof, sign) => {
                            (*of_skeleton[dof][unknown].get_or_insert_with(&mut fresh), sign)
                        }
                    };
                    numbers.push(number);
                    signs.push(if number == FIXED { 0.0 } else { sign });
                }
            }
            numbering.numbers.push(numbers);
            numbering.signs.push(signs);
        }
        numbering
    }
}
