//! Gathers the cells' equations into one system for the free unknowns, and solves it.

use super::fixed::FixedValues;
use super::space::{Dof, Space};
use super::system::System;
use crate::error::Result;
use crate::linalg::{
    BLOCK, Envelope, EnvelopeFactor, FIXED, Line, Preconditioner, Structure, SymmetricMatrix,
    conjugate_gradient,
};
use crate::mesh::Shape;

/// How conjugate gradients are run.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LinearSolver {
    pub preconditioner: Preconditioner,
    /// The factor by which the preconditioned residual must fall.
    pub reduction: f64,
}

/// Numbers the unknowns that are not fixed.
struct FreeUnknowns {
    /// Each unknown's number among the free ones, or [`FIXED`].
    number_of: Vec<u32>,
    dofs: Vec<u32>,
}

impl FreeUnknowns {
    fn new(fixed: &FixedValues) -> Self {
        let mut dofs = Vec::with_capacity(fixed.is_fixed.len());
        let mut number_of = vec![FIXED; fixed.is_fixed.len()];
        for (dof, _) in fixed.is_fixed.iter().enumerate().filter(|(_, is_fixed)| !**is_fixed) {
            number_of[dof] = dofs.len() as u32;
            dofs.push(dof as u32);
        }
        Self { number_of, dofs }
    }

    #[inline(always)]
    fn get(&self, dof: Dof) -> Option<(usize, f64)> {
        let (index, sign) = dof.get()?;
        let number = self.number_of[index];
        (number != FIXED).then_some((number as usize, sign))
    }

    /// The number, the sign and the place in the cell of each free one among a cell's unknowns.
    #[inline(always)]
    fn among(&self, dofs: &[Dof]) -> impl Iterator<Item = (usize, f64, usize)> {
        let with_place = |(local, &dof)| self.get(dof).map(|(number, sign)| (number, sign, local));
        dofs.iter().enumerate().filter_map(with_place)
    }

    /// For each block of rows, the cells that have an unknown in it.
    fn cells_by_block(&self, space: &Space) -> Vec<Vec<u32>> {
        let mut blocks = vec![Vec::new(); self.dofs.len().div_ceil(BLOCK)];
        for cell in 0..space.grid.cells.len() {
            for (row, _) in space.cell_dofs(cell).iter().filter_map(|&dof| self.get(dof)) {
                let cells = &mut blocks[row / BLOCK];
                if cells.last() != Some(&(cell as u32)) {
                    cells.push(cell as u32);
                }
            }
        }
        blocks
    }

    fn gather(&self, skeleton: &[f64]) -> Vec<f64> {
        self.dofs.iter().map(|&dof| skeleton[dof as usize]).collect()
    }

    /// Solves for each load with one preconditioner, and gives each solution with its iterations.
    /// `number_of` is used up, to leave its memory to the solver.
    fn solve(
        &mut self,
        space: &Space,
        matrix: &SymmetricMatrix,
        loads: Vec<Vec<f64>>,
        solver: LinearSolver,
    ) -> Result<Vec<(Vec<f64>, usize)>> {
        let at_vertices = space.vertex_dofs.iter().map(|&dof| self.number_of[dof as usize]);
        let mut linear: Vec<u32> = at_vertices.filter(|&number| number != FIXED).collect();
        linear.sort_unstable();
        self.number_of = Vec::new();

        let slender = space.grid.is_slender();
        let slivers = slender && space.order > 3 && space.grid.cells[0].shape == Shape::Triangle;
        let structure = Structure { linear: &linear, slender, slivers };
        let mut preconditioner = solver.preconditioner.build(matrix, structure)?;

        let solve = |load: Vec<f64>| {
            conjugate_gradient(matrix, load, &mut *preconditioner, solver.reduction)
        };
        loads.into_iter().map(solve).collect()
    }

    fn scatter(&self, free: &[f64], mut skeleton: Vec<f64>) -> Vec<f64> {
        self.dofs.iter().zip(free).for_each(|(&dof, &value)| skeleton[dof as usize] += value);
        skeleton
    }
}

/// A small system's Cholesky factor, for solving with several loads.
pub(crate) struct FactoredSystem {
    free: FreeUnknowns,
    factor: EnvelopeFactor,
}

impl FactoredSystem {
    /// The function that is zero where fixed and meets `load` elsewhere.
    pub fn solve(&self, load: &[f64]) -> Vec<f64> {
        let FreeUnknowns { number_of, dofs } = &self.free;
        let x = self.factor.solve(|row| dofs.get(row).map_or(0.0, |&dof| load[dof as usize]));
        let value = |&number: &u32| x.as_flattened().get(number as usize).copied().unwrap_or(0.0);
        number_of.iter().map(value).collect()
    }
}

impl System {
    /// The skeleton coefficients, and the number of iterations.
    pub fn solve(
        &self,
        space: &Space,
        fixed: &FixedValues,
        solver: LinearSolver,
    ) -> Result<(Vec<f64>, usize)> {
        let mut free = FreeUnknowns::new(fixed);
        let (matrix, load) =
            rayon::join(|| self.matrix(space, &free), || free.gather(&self.load(space, fixed)));
        let (x, iterations) = free.solve(space, &matrix, vec![load], solver)?.remove(0);
        drop(matrix);
        Ok((free.scatter(&x, fixed.values.clone()), iterations))
    }

    /// For each load, the function that is zero where fixed and meets the load elsewhere.
    pub fn solve_each(
        &self,
        space: &Space,
        fixed: &FixedValues,
        loads: &[Vec<f64>],
        solver: LinearSolver,
    ) -> Result<Vec<Vec<f64>>> {
        let mut free = FreeUnknowns::new(fixed);
        let loads = loads.iter().map(|load| free.gather(load)).collect();
        let matrix = self.matrix(space, &free);
        let solutions = free.solve(space, &matrix, loads, solver)?;
        Ok(solutions.iter().map(|(x, _)| free.scatter(x, vec![0.0; space.size])).collect())
    }

    /// The load, less what the fixed values account for.
    pub fn load(&self, space: &Space, fixed: &FixedValues) -> Vec<f64> {
        let mut load = self.residual(space, 0..space.grid.cells.len(), &fixed.values, 1.0);
        load.iter_mut().for_each(|entry| *entry = -*entry);
        load
    }

    /// Each block of rows gathers from its own cells, so blocks are built in parallel without locks.
    fn matrix(&self, space: &Space, free: &FreeUnknowns) -> SymmetricMatrix {
        let cells = free.cells_by_block(space);
        SymmetricMatrix::from_blocks(free.dofs.len(), |entries| {
            let (mut reader, mut listed) = (self.reader(space), Vec::new());
            for &cell in &cells[entries.rows().start / BLOCK] {
                let equations = reader.equations(cell as usize);
                listed.clear();
                for unknown in free.among(equations.dofs) {
                    listed.push(unknown);
                }

                for (k, &(row, row_sign, i)) in listed.iter().enumerate() {
                    let lower = equations.lower_row(i);
                    entries.add_diagonal(row as u32, lower(i));
                    for &(column, sign, j) in &listed[..k] {
                        entries.add_pair(row as u32, column as u32, row_sign * sign * lower(j));
                    }
                }
            }
        })
    }

    /// Factorises without forming the sparse matrix, which would take longer than the rest.
    pub fn factor(&self, space: &Space, fixed: &FixedValues) -> Result<FactoredSystem> {
        let (free, cells) = (FreeUnknowns::new(fixed), 0..space.grid.cells.len());
        let mut first: Vec<usize> = (0..free.dofs.len()).collect();
        for cell in cells.clone() {
            let rows =
                space.cell_dofs(cell).iter().filter_map(|&dof| free.get(dof)).map(|(row, _)| row);
            let lowest = rows.clone().min().unwrap_or_default();
            rows.for_each(|row| first[row] = first[row].min(lowest));
        }

        let (mut envelope, mut reader) = (Envelope::new(&first), self.reader(space));
        let mut listed = Vec::with_capacity(4 * space.order);
        for cell in cells {
            let equations = reader.equations(cell);
            let corners = space.grid.cells[cell].shape.corner_count();
            listed.clear();
            for (number, row_sign, i) in free.among(equations.dofs) {
                let (row, lower) = (envelope.line(number), equations.lower_row(i));
                let entry =
                    |&(column, sign, j): &(Line, f64, usize)| (column, row_sign * sign * lower(j));
                envelope.add_along(row, listed.iter().map(entry));

                // The two ends of a collapsed side are one unknown, which gets both mirror images.
                let corners_before = if i < corners { &equations.dofs[..i] } else { &[] };
                let twin = corners_before.iter().position(|&dof| dof == equations.dofs[i]);
                envelope.add_along(row, [(row, lower(i) + twin.map_or(0.0, &lower))]);
                listed.push((row, row_sign, i));
            }
        }
        Ok(FactoredSystem { free, factor: envelope.factor()? })
    }
}
