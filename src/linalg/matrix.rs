//! The sparse symmetric matrix, with its product and Gauss–Seidel sweeps, a block of rows to a task.

use super::block::{Block, BlockEntries};
use super::csr::{self, Csr, mirrored};
use super::vector::{BLOCK, serial_dot};
use rayon::prelude::*;

pub(crate) struct SymmetricMatrix {
    size: usize,
    blocks: Vec<Block>,
}

impl SymmetricMatrix {
    /// Builds the matrix in parallel, from a function that lists the entries of a block of rows.
    pub fn from_blocks(size: usize, fill: impl Fn(&mut BlockEntries) + Sync) -> Self {
        let build = |entries: &mut BlockEntries, start: usize| {
            entries.begin(start..size.min(start + BLOCK));
            fill(entries);
            entries.finish()
        };
        let starts = (0..size).into_par_iter().step_by(BLOCK);
        Self { size, blocks: starts.map_init(BlockEntries::default, build).collect() }
    }

    pub(super) fn from_csr(matrix: &Csr) -> Self {
        Self::from_blocks(matrix.rows(), |entries| {
            let rows = entries.rows();
            for i in rows.clone() {
                for (j, value) in csr::row(matrix, i) {
                    if j as usize == i {
                        entries.add_diagonal(j, value);
                    } else if !(i..rows.end).contains(&(j as usize)) {
                        entries.add_pair(i as u32, j, value);
                    }
                }
            }
        })
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub(super) fn diagonal(&self) -> Vec<f64> {
        self.blocks.iter().flat_map(|block| &block.diagonal).copied().collect()
    }

    /// Visits (row, column, value) on and below the diagonal, in the order of rows and columns.
    pub(super) fn for_each_lower(&self, mut visit: impl FnMut(usize, usize, f64)) {
        for block in &self.blocks {
            block.for_each_lower(|_| true, &mut visit);
        }
    }

    /// Both triangles of the rows and columns that `renumber` keeps. It must keep their order.
    pub(super) fn submatrix(
        &self,
        size: usize,
        renumber: impl Fn(usize) -> Option<u32> + Sync,
    ) -> Csr {
        let parts: Vec<_> =
            self.blocks.par_iter().map(|block| lower_part(block, &renumber)).collect();
        mirrored(size, &parts)
    }

    /// The square that each block of rows has on the diagonal.
    pub(super) fn diagonal_blocks(&self) -> impl IndexedParallelIterator<Item = Csr> {
        self.blocks.par_iter().map(|block| {
            let rows = block.rows();
            let renumber = |i: usize| Some(i.checked_sub(rows.start)? as u32);
            mirrored(rows.len(), &[lower_part(block, renumber)])
        })
    }

    pub(super) fn to_csr(&self) -> Csr {
        self.submatrix(self.size, |i| Some(i as u32))
    }

    /// y ← A x. Returns x·y, which costs little while they are in the cache.
    pub fn multiply(&self, x: &[f64], y: &mut [f64]) -> f64 {
        let multiply = |(block, x_block, y): (&Block, &[f64], &mut [f64])| {
            block.multiply(x_block, y);
            block.add_outer(1.0, block.outer_products(x), y);
            serial_dot(x_block, y)
        };
        let parts = (&self.blocks, x.par_chunks(BLOCK), y.par_chunks_mut(BLOCK));
        parts.into_par_iter().map(multiply).collect::<Vec<f64>>().iter().sum()
    }

    /// A forward Gauss–Seidel sweep from x = 0, which also leaves b − A x in `residual`.
    pub(super) fn sweep_forward(&self, b: &[f64], x: &mut [f64], residual: &mut [f64]) {
        let parts = (
            &self.blocks,
            b.par_chunks(BLOCK),
            x.par_chunks_mut(BLOCK),
            residual.par_chunks_mut(BLOCK),
        );
        parts
            .into_par_iter()
            .for_each(|(block, b, x, residual)| block.sweep_forward(b, x, residual));

        let parts = (&self.blocks, residual.par_chunks_mut(BLOCK));
        parts
            .into_par_iter()
            .for_each(|(block, part)| block.add_outer(-1.0, block.outer_products(x), part));
    }

    /// The transpose of [`Self::sweep_forward`], from the given x.
    pub(super) fn sweep_backward(&self, b: &[f64], x: &mut [f64]) {
        let outer: Vec<Vec<f64>> =
            self.blocks.par_iter().map(|block| block.outer_products(x).collect()).collect();

        let parts = (&self.blocks, outer, b.par_chunks(BLOCK), x.par_chunks_mut(BLOCK));
        parts.into_par_iter().for_each_init(Vec::new, |rest, (block, outer, b, x)| {
            b.clone_into(rest);
            block.add_outer(-1.0, outer.into_iter(), rest);
            block.sweep_backward(x, rest);
        });
    }
}

fn lower_part(block: &Block, renumber: impl Fn(usize) -> Option<u32>) -> Vec<(u32, u32, f64)> {
    let mut lower = Vec::new();
    block.for_each_lower(
        |i| renumber(i).is_some(),
        |i, j, value| {
            if let (Some(i), Some(j)) = (renumber(i), renumber(j)) {
                lower.push((i, j, value));
            }
        },
    );
    lower
}
