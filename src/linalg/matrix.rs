//! The sparse symmetric matrix, with its product and Gauss–Seidel sweeps.
//!
//! These kernels are bound by memory traffic, so each block of rows keeps only the lower triangle
//! of its own square, with 16-bit columns. Entries that reach into other blocks are kept on both
//! sides, which lets every block write to its own part of a vector alone.

use super::vector::BLOCK;
use rayon::prelude::*;
use sprs::CsMatI;

pub(super) type Csr = CsMatI<f64, u32, usize>;

pub(crate) struct SymmetricMatrix {
    size: usize,
    blocks: Vec<Block>,
}

#[derive(Default)]
struct Block {
    diagonal: Vec<f64>,
    /// The reciprocal of the diagonal that the sweeps divide by.
    relaxation: Vec<f64>,
    /// Row `i` of the strict lower triangle is `offsets[i]..offsets[i + 1]`.
    offsets: Vec<u32>,
    columns: Vec<u16>,
    values: Vec<f64>,
    outer: Vec<OuterEntry>,
}

struct OuterEntry {
    local_row: u16,
    column: u32,
    value: f64,
}

/// Collects one row. Entries may come in any order, and repeats are summed.
pub(crate) struct Row {
    /// Columns above the diagonal in the row's own block, which symmetry supplies.
    implied: std::ops::Range<u32>,
    entries: Vec<(u32, f64)>,
}

impl Row {
    #[inline]
    pub fn add(&mut self, column: u32, value: f64) {
        if !self.implied.contains(&column) {
            self.entries.push((column, value));
        }
    }
}

impl SymmetricMatrix {
    /// Builds the matrix in parallel from a function that lists each whole row.
    pub fn from_rows(size: usize, fill: impl Fn(usize, &mut Row) + Sync) -> Self {
        let build = |block: usize| Block::new(block * BLOCK..size.min((block + 1) * BLOCK), &fill);
        Self { size, blocks: (0..size.div_ceil(BLOCK)).into_par_iter().map(build).collect() }
    }

    pub(super) fn from_csr(matrix: &Csr) -> Self {
        Self::from_rows(matrix.rows(), |index, row| {
            let range = matrix.indptr().outer_inds_sz(index);
            for (&column, &value) in
                matrix.indices()[range.clone()].iter().zip(&matrix.data()[range])
            {
                row.add(column, value);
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
        for (block, start) in self.blocks.iter().zip((0..).step_by(BLOCK)) {
            let mut outer = block.outer.iter().filter(|e| (e.column as usize) < start).peekable();
            for (i, &diagonal) in block.diagonal.iter().enumerate() {
                while let Some(entry) = outer.next_if(|e| e.local_row as usize == i) {
                    visit(start + i, entry.column as usize, entry.value);
                }
                block.lower(i).for_each(|(j, value)| visit(start + i, start + j, value));
                visit(start + i, start + i, diagonal);
            }
        }
    }

    /// Both triangles of the rows and columns that `renumber` keeps. It must keep their order.
    pub(super) fn submatrix(&self, size: usize, renumber: impl Fn(usize) -> Option<u32>) -> Csr {
        let mut lower = Vec::new();
        self.for_each_lower(|i, j, value| {
            lower.extend(renumber(i).and_then(|i| Some((i, renumber(j)?, value))));
        });
        mirrored(size, lower)
    }

    /// The square that each block of rows has on the diagonal.
    pub(super) fn diagonal_blocks(&self) -> impl IndexedParallelIterator<Item = Csr> {
        self.blocks.par_iter().map(|block| {
            let row = |(i, &diagonal): (usize, &f64)| {
                block.lower(i).chain([(i, diagonal)]).map(move |(j, a)| (i as u32, j as u32, a))
            };
            mirrored(
                block.diagonal.len(),
                block.diagonal.iter().enumerate().flat_map(row).collect(),
            )
        })
    }

    pub(super) fn to_csr(&self) -> Csr {
        self.submatrix(self.size, |i| Some(i as u32))
    }

    /// y ← A x.
    pub fn multiply(&self, x: &[f64], y: &mut [f64]) {
        (&self.blocks, x.par_chunks(BLOCK), y.par_chunks_mut(BLOCK)).into_par_iter().for_each(
            |(block, own, y)| {
                block.multiply(own, y);
                block.add_outer(1.0, x, y);
            },
        );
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
        self.subtract_outer(x, residual);
    }

    /// The transpose of [`Self::sweep_forward`], from the given x.
    pub(super) fn sweep_backward(&self, b: &[f64], x: &mut [f64], scratch: &mut [f64]) {
        super::vector::update(scratch, b, |_, b| b);
        self.subtract_outer(x, scratch);
        let parts = (&self.blocks, x.par_chunks_mut(BLOCK), scratch.par_chunks_mut(BLOCK));
        parts.into_par_iter().for_each(|(block, x, rest)| block.sweep_backward(x, rest));
    }

    fn subtract_outer(&self, x: &[f64], y: &mut [f64]) {
        let parts = (&self.blocks, y.par_chunks_mut(BLOCK));
        parts.into_par_iter().for_each(|(block, y)| block.add_outer(-1.0, x, y));
    }
}

/// The whole matrix, from its lower triangle in the order of rows and columns.
fn mirrored(size: usize, lower: Vec<(u32, u32, f64)>) -> Csr {
    let mut offsets = vec![0; size + 1];
    for &(i, j, _) in &lower {
        offsets[i as usize + 1] += 1;
        offsets[j as usize + 1] += usize::from(i != j);
    }
    (0..size).for_each(|i| offsets[i + 1] += offsets[i]);
    let mut next = offsets.clone();
    let (mut columns, mut values) = (vec![0; offsets[size]], vec![0.0; offsets[size]]);
    let mut place = |i: u32, j: u32, value: f64| {
        (columns[next[i as usize]], values[next[i as usize]]) = (j, value);
        next[i as usize] += 1;
    };
    for (i, j, value) in lower {
        place(i, j, value);
        if i != j {
            place(j, i, value);
        }
    }
    Csr::new((size, size), offsets, columns, values)
}

impl Block {
    fn new(rows: std::ops::Range<usize>, fill: impl Fn(usize, &mut Row)) -> Self {
        let mut block = Self { offsets: vec![0], ..Self::default() };
        let mut row = Row { implied: 0..0, entries: Vec::new() };
        for index in rows.clone() {
            row.implied = index as u32 + 1..rows.end as u32;
            row.entries.clear();
            fill(index, &mut row);
            row.entries.sort_by_key(|entry| entry.0);
            let (mut diagonal, mut outer_weight) = (0.0, 0.0);
            for repeats in row.entries.chunk_by(|a, b| a.0 == b.0) {
                let (column, value) = (repeats[0].0, repeats.iter().map(|e| e.1).sum());
                if column as usize == index {
                    diagonal = value;
                } else if rows.contains(&(column as usize)) {
                    block.columns.push((column as usize - rows.start) as u16);
                    block.values.push(value);
                } else {
                    block.outer.push(OuterEntry {
                        local_row: (index - rows.start) as u16,
                        column,
                        value,
                    });
                    outer_weight += f64::abs(value);
                }
            }
            block.offsets.push(block.values.len() as u32);
            block.diagonal.push(diagonal);
            // Blocks are swept side by side. That converges if 2d > a_ii + Σ|outer entries|.
            block.relaxation.push(1.0 / f64::max(diagonal, 0.6 * (diagonal + outer_weight)));
        }
        block.columns.shrink_to_fit();
        block.values.shrink_to_fit();
        block
    }

    #[inline(always)]
    fn lower(&self, row: usize) -> impl Iterator<Item = (usize, f64)> {
        let range = self.offsets[row] as usize..self.offsets[row + 1] as usize;
        self.columns[range.clone()].iter().zip(&self.values[range]).map(|(&j, &a)| (j as usize, a))
    }

    // In these three, an entry serves once as itself and once as its mirror image.

    #[inline(never)]
    fn multiply(&self, x: &[f64], y: &mut [f64]) {
        let x = &x[..y.len()];
        for (i, (&own, diagonal)) in x.iter().zip(&self.diagonal).enumerate() {
            let mut sum = diagonal * own;
            for (j, value) in self.lower(i) {
                sum += value * x[j];
                y[j] += value * own;
            }
            y[i] = sum;
        }
    }

    #[inline(never)]
    fn sweep_forward(&self, b: &[f64], x: &mut [f64], residual: &mut [f64]) {
        for (i, &b) in b.iter().enumerate() {
            let rest = self.lower(i).fold(b, |rest, (j, value)| rest - value * x[j]);
            let relaxed = rest * self.relaxation[i];
            x[i] = relaxed;
            residual[i] = rest - self.diagonal[i] * relaxed;
            self.lower(i).for_each(|(j, value)| residual[j] -= value * relaxed);
        }
    }

    /// `rest` starts as b less the other blocks' share.
    #[inline(never)]
    fn sweep_backward(&self, x: &mut [f64], rest: &mut [f64]) {
        for i in (0..x.len()).rev() {
            let known =
                self.lower(i).fold(self.diagonal[i] * x[i], |sum, (j, value)| sum + value * x[j]);
            let relaxed = x[i] + (rest[i] - known) * self.relaxation[i];
            x[i] = relaxed;
            self.lower(i).for_each(|(j, value)| rest[j] -= value * relaxed);
        }
    }

    fn add_outer(&self, sign: f64, x: &[f64], y: &mut [f64]) {
        for entry in &self.outer {
            y[entry.local_row as usize] += sign * entry.value * x[entry.column as usize];
        }
    }
}
