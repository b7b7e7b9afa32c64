//! Cholesky factorisation inside a matrix's envelope, for small matrices with a narrow profile.

use crate::error::{Error, Result};
use multiversion::multiversion;

/// Rows are padded to start and end on multiples of this, so that products need no remainder loop.
const WIDTH: usize = 4;
type Chunk = [f64; WIDTH];

/// The lower triangle, each row stored densely from its first entry to the diagonal.
pub(crate) struct Envelope {
    /// The first chunk of columns that each row holds.
    first: Vec<usize>,
    /// Row `i` is `chunks[offsets[i]..offsets[i + 1]]`.
    offsets: Vec<usize>,
    chunks: Vec<Chunk>,
}

/// L of A = L Lᵀ. Its diagonal is kept apart, inverted, and is zero in the rows.
pub(crate) struct EnvelopeFactor {
    lower: Envelope,
    inverse_diagonal: Vec<f64>,
}

impl Envelope {
    /// A zero matrix whose row `i` may hold columns `first_columns[i]..=i`.
    pub fn new(first_columns: &[usize]) -> Self {
        let first: Vec<usize> = first_columns.iter().map(|column| column / WIDTH).collect();
        let mut offsets = Vec::with_capacity(first.len() + 1);
        offsets.push(0);
        for (row, first) in first.iter().enumerate() {
            offsets.push(offsets[row] + row / WIDTH + 1 - first);
        }
        Self { chunks: vec![[0.0; WIDTH]; offsets[first.len()]], first, offsets }
    }

    /// Roughly the multiplications that factorising would take.
    pub(super) fn work(first_columns: &[usize]) -> f64 {
        first_columns.iter().enumerate().map(|(row, first)| 0.5 * ((row - first) as f64).powi(2)).sum()
    }

    /// The stored part of a row, and the column at which it starts.
    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> (&mut [f64], usize) {
        let chunks = &mut self.chunks[self.offsets[row]..self.offsets[row + 1]];
        (chunks.as_flattened_mut(), self.first[row] * WIDTH)
    }

    #[inline(always)]
    fn row(&self, row: usize) -> &[Chunk] {
        &self.chunks[self.offsets[row]..self.offsets[row + 1]]
    }

    pub fn factor(mut self) -> Result<EnvelopeFactor> {
        let inverse_diagonal = factor_rows(&mut self)?;
        Ok(EnvelopeFactor { lower: self, inverse_diagonal })
    }
}

impl EnvelopeFactor {
    /// x ← A⁻¹ x.
    pub fn solve(&self, x: &mut [f64]) {
        let mut padded = vec![[0.0; WIDTH]; x.len().div_ceil(WIDTH)];
        padded.as_flattened_mut()[..x.len()].copy_from_slice(x);
        substitute(self, &mut padded);
        x.copy_from_slice(&padded.as_flattened()[..x.len()]);
    }
}

#[inline(always)]
fn chunk_dot(a: &[Chunk], b: &[Chunk]) -> f64 {
    let mut sums = [0.0; WIDTH];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..WIDTH {
            sums[lane] += a[lane] * b[lane];
        }
    }
    (sums[0] + sums[2]) + (sums[1] + sums[3])
}

#[multiversion(targets("x86_64+avx2"))]
fn factor_rows(matrix: &mut Envelope) -> Result<Vec<f64>> {
    let Envelope { first, offsets, chunks } = matrix;
    let mut inverse_diagonal: Vec<f64> = Vec::with_capacity(first.len());
    for i in 0..first.len() {
        let (done, row) = chunks[..offsets[i + 1]].split_at_mut(offsets[i]);
        for j in first[i] * WIDTH..i {
            let shared = first[i].max(first[j]);
            let above = &done[offsets[j] + shared - first[j]..offsets[j + 1]];
            let sum = chunk_dot(&row[shared - first[i]..], above);
            let entry = &mut row[j / WIDTH - first[i]][j % WIDTH];
            *entry = (*entry - sum) * inverse_diagonal[j];
        }
        let diagonal = std::mem::take(&mut row[i / WIDTH - first[i]][i % WIDTH]);
        let pivot = diagonal - chunk_dot(row, row);
        if pivot <= 0.0 || !pivot.is_finite() {
            return Err(Error::IndefiniteMatrix { step: i, value: pivot });
        }
        inverse_diagonal.push(1.0 / pivot.sqrt());
    }
    Ok(inverse_diagonal)
}

#[multiversion(targets("x86_64+avx2"))]
fn substitute(factor: &EnvelopeFactor, x: &mut [Chunk]) {
    let EnvelopeFactor { lower, inverse_diagonal } = factor;
    for (i, inverse) in inverse_diagonal.iter().enumerate() {
        let sum = chunk_dot(lower.row(i), &x[lower.first[i]..]);
        let entry = &mut x[i / WIDTH][i % WIDTH];
        *entry = (*entry - sum) * inverse;
    }
    for (i, inverse) in inverse_diagonal.iter().enumerate().rev() {
        let solved = x[i / WIDTH][i % WIDTH] * inverse;
        x[i / WIDTH][i % WIDTH] = solved;
        for (x, row) in x[lower.first[i]..].iter_mut().zip(lower.row(i)) {
            for lane in 0..WIDTH {
                x[lane] -= solved * row[lane];
            }
        }
    }
}
