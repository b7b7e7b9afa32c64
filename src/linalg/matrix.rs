//! The sparse symmetric matrix, with its product and Gauss–Seidel sweeps, a block of rows to a task.

use super::block::Block;
use super::csr::Csr;
use super::entries::BlockEntries;
use super::vector::{BLOCK, serial_dot};
use crate::parallel::{self, Workspaces};
use crate::stretches::stretches;
use std::ops::Range;

pub(crate) struct SymmetricMatrix {
    size: usize,
    blocks: Vec<Block>,
}

impl SymmetricMatrix {
    /// Builds the matrix in parallel, from a function that lists the entries of a block of rows.
    pub fn from_blocks(size: usize, fill: impl Fn(&mut BlockEntries) + Sync) -> Self {
        let build = |entries: &mut BlockEntries, rows: Range<usize>| {
            entries.begin(rows);
            fill(entries);
            Block::new(entries)
        };
        let workspaces = Workspaces::new();
        let blocks = parallel::map(stretches(size, BLOCK), |rows| {
            workspaces.lend(BlockEntries::default, |entries| build(entries, rows))
        });
        Self { size, blocks }
    }

    pub(super) fn from_csr(matrix: &Csr) -> Self {
        Self::from_blocks(matrix.height, |entries| {
            let rows = entries.rows();
            for i in rows.clone() {
                for (j, value) in matrix.row(i) {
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
        let mut diagonal = Vec::with_capacity(self.size);
        self.for_each_lower(|i, j, value| diagonal.extend((i == j).then_some(value)));
        diagonal
    }

    /// Visits (row, column, value) on and below the diagonal, in the order of the rows.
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
        Csr::mirrored(size, &parallel::map(&self.blocks, |block| lower_part(block, &renumber)))
    }

    /// The square that each block of rows has on the diagonal.
    pub(super) fn diagonal_blocks(&self) -> Vec<Csr> {
        parallel::map(&self.blocks, |block| {
            let rows = block.rows();
            let renumber = |i: usize| Some(i.checked_sub(rows.start)? as u32);
            Csr::mirrored(rows.len(), &[lower_part(block, renumber)])
        })
    }

    pub(super) fn to_csr(&self) -> Csr {
        self.submatrix(self.size, |i| Some(i as u32))
    }

    /// Each block with its part of a vector.
    fn parts<'a>(&'a self, x: &'a mut [f64]) -> impl Iterator<Item = (&'a Block, &'a mut [f64])> {
        self.blocks.iter().zip(x.chunks_mut(BLOCK))
    }

    /// y ← A x. Returns x·y, which costs little while they are in the cache.
    pub fn multiply(&self, x: &[f64], y: &mut [f64]) -> f64 {
        let products = parallel::map(self.parts(y), |(block, y)| {
            block.multiply(&x[block.rows()], y);
            block.add_outer(1.0, block.outer_products(x), y);
            serial_dot(&x[block.rows()], y)
        });
        products.iter().sum()
    }

    /// A forward Gauss–Seidel sweep from x = 0, which also leaves b − A x in `residual`.
    pub(super) fn sweep_forward(&self, b: &[f64], x: &mut [f64], residual: &mut [f64]) {
        parallel::for_each(
            self.parts(x).zip(residual.chunks_mut(BLOCK)),
            |((block, x), residual)| {
                block.sweep_forward(&b[block.rows()], x, residual);
            },
        );
        parallel::for_each(self.parts(residual), |(block, residual)| {
            block.add_outer(-1.0, block.outer_products(x), residual);
        });
    }

    /// The transpose of [`Self::sweep_forward`], from the given x.
    pub(super) fn sweep_backward(&self, b: &[f64], x: &mut [f64]) {
        let outer: Vec<Vec<f64>> =
            parallel::map(&self.blocks, |block| block.outer_products(x).collect());

        let workspaces = Workspaces::new();
        parallel::for_each(self.parts(x).zip(outer), |((block, x), outer)| {
            workspaces.lend(<[Vec<f64>; 2]>::default, |[rest, before]| {
                // The memory serves a plain copy faster than it would the sweep's backward steps.
                b[block.rows()].clone_into(rest);
                (*x).clone_into(before);
                block.add_outer(-1.0, outer.into_iter(), rest);
                block.sweep_backward(before, rest, x);
            });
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
