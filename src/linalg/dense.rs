//! Small dense matrices: products, and the elimination of a leading block.

use multiversion::multiversion;
use std::ops::Range;

/// Rows are padded with zeros to a multiple of this, which is the width of a tile in registers.
pub(super) const WIDTH: usize = 8;
const TILE_ROWS: usize = 4;

/// A dense matrix, stored by rows.
#[derive(Clone, Default)]
pub(crate) struct Dense {
    pub rows: usize,
    pub stride: usize,
    pub entries: Vec<f64>,
}

impl Dense {
    pub fn zeros(rows: usize, columns: usize) -> Self {
        let stride = columns.next_multiple_of(WIDTH);
        Self { rows, stride, entries: vec![0.0; rows * stride] }
    }

    pub fn from_fn(rows: usize, columns: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        let mut matrix = Self::zeros(rows, columns);
        for i in 0..rows {
            for (j, slot) in matrix.row_mut(i)[..columns].iter_mut().enumerate() {
                *slot = entry(i, j);
            }
        }
        matrix
    }

    /// Makes it a zero matrix of another size, in the same memory.
    pub fn reset(&mut self, rows: usize, columns: usize) {
        (self.rows, self.stride) = (rows, columns.next_multiple_of(WIDTH));
        self.entries.clear();
        self.entries.resize(rows * self.stride, 0.0);
    }

    #[inline(always)]
    pub fn row(&self, i: usize) -> &[f64] {
        &self.entries[i * self.stride..][..self.stride]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, i: usize) -> &mut [f64] {
        &mut self.entries[i * self.stride..][..self.stride]
    }

    pub fn times(&self, right: &Self) -> Self {
        let mut product = Self::zeros(self.rows, right.stride);
        add_product(&mut product, self, right);
        product
    }

    pub fn add_product(&mut self, left: &Self, right: &Self) {
        add_product(self, left, right);
    }

    /// Entry by entry, of two matrices of one size.
    pub fn zip(&self, other: &Self, entry: impl Fn(f64, f64) -> f64) -> Self {
        let entries = self.entries.iter().zip(&other.entries).map(|(&a, &b)| entry(a, b)).collect();
        Self { entries, ..*self }
    }

    /// Adds `factor` times the product of two others, entry by entry.
    pub fn add_each(&mut self, factor: f64, a: &Self, b: &Self) {
        for ((sum, a), b) in self.entries.iter_mut().zip(&a.entries).zip(&b.entries) {
            *sum += factor * a * b;
        }
    }

    /// Eliminates the first `count` unknowns, pivoting among their own rows, and returns the row that
    /// each was swapped with. The other unknowns' columns must start at a multiple of [`WIDTH`].
    ///
    /// Of [A B; C D], it leaves the LU factors of A with the diagonal inverted, A⁻¹B, C, and
    /// D − C A⁻¹B. `None` if A is singular.
    pub(super) fn eliminate(&mut self, count: usize) -> Option<Vec<u32>> {
        eliminate(self, count)
    }
}

/// Σₖ left[i][k] · right[k][column..], for the rows from `first`. Rows past `last` repeat it.
#[inline(always)]
fn tile(
    left: &Dense,
    right: &Dense,
    [first, last]: [usize; 2],
    depth: Range<usize>,
    column: usize,
) -> [[f64; WIDTH]; TILE_ROWS] {
    let row = |k: usize| &left.row((first + k).min(last))[depth.clone()];
    let (a, b, c, d) = (row(0), row(1), row(2), row(3));
    let rows_below = right.entries[depth.start * right.stride..].chunks_exact(right.stride);

    let mut sums = [[0.0; WIDTH]; TILE_ROWS];
    for (k, below) in (0..a.len()).zip(rows_below) {
        let below: &[f64; WIDTH] = below[column..].first_chunk().expect("rows are padded");
        for (sums, factor) in sums.iter_mut().zip([a[k], b[k], c[k], d[k]]) {
            for j in 0..WIDTH {
                sums[j] = factor.mul_add(below[j], sums[j]);
            }
        }
    }
    sums
}

#[inline(always)]
fn add_tile(
    out: &mut Dense,
    [first, last]: [usize; 2],
    column: usize,
    sign: f64,
    sums: [[f64; WIDTH]; TILE_ROWS],
) {
    for (k, sums) in sums.iter().enumerate() {
        if first + k <= last {
            let entries: &mut [f64; WIDTH] =
                out.row_mut(first + k)[column..].first_chunk_mut().expect("rows are padded");
            *entries = std::array::from_fn(|j| sign.mul_add(sums[j], entries[j]));
        }
    }
}

#[multiversion(targets("x86_64+avx2+fma"))]
fn add_product(out: &mut Dense, left: &Dense, right: &Dense) {
    for first in (0..out.rows).step_by(TILE_ROWS) {
        for column in (0..out.stride).step_by(WIDTH) {
            let rows = [first, out.rows - 1];
            add_tile(out, rows, column, 1.0, tile(left, right, rows, 0..right.rows, column));
        }
    }
}

/// Takes Σ matrix[i][k] · matrix[k][j] over some pivots k from a block.
#[inline(always)]
fn update(matrix: &mut Dense, rows: Range<usize>, pivots: Range<usize>, columns: Range<usize>) {
    if pivots.is_empty() {
        return;
    }
    for first in rows.clone().step_by(TILE_ROWS) {
        for column in columns.clone().step_by(WIDTH) {
            let rows = [first, rows.end - 1];
            let sums = tile(matrix, matrix, rows, pivots.clone(), column);
            add_tile(matrix, rows, column, -1.0, sums);
        }
    }
}

/// Subtracts a multiple of the pivot's row from another row, from a column to the end.
#[inline(always)]
fn update_row(matrix: &mut Dense, row: usize, pivot: usize, from: usize) {
    let (stride, factor) = (matrix.stride, -matrix.row(row)[pivot]);
    let ranges = [row, pivot].map(|index| index * stride + from..(index + 1) * stride);
    let [target, other] = matrix.entries.get_disjoint_mut(ranges).expect("the rows differ");
    for (entry, other) in target.iter_mut().zip(&*other) {
        *entry = factor.mul_add(*other, *entry);
    }
}

/// Crout's method, a panel of columns at a time.
#[multiversion(targets("x86_64+avx2+fma"))]
fn eliminate(matrix: &mut Dense, count: usize) -> Option<Vec<u32>> {
    let (stride, rest, mut swaps) =
        (matrix.stride, count.next_multiple_of(WIDTH), Vec::with_capacity(count));
    for start in (0..count).step_by(WIDTH) {
        let end = count.min(start + WIDTH);
        update(matrix, start..count, 0..start, start..start + WIDTH);
        for pivot in start..end {
            swaps.push(factor_column(matrix, pivot, count)? as u32);
        }

        update(matrix, start..end, 0..start, start + WIDTH..stride);
        for row in start..end {
            (start..row).for_each(|pivot| update_row(matrix, row, pivot, start + WIDTH));
        }
    }

    for start in (0..count).step_by(WIDTH).rev() {
        let end = count.min(start + WIDTH);
        update(matrix, start..end, end..count, rest..stride);
        for row in (start..end).rev() {
            (row + 1..end).for_each(|pivot| update_row(matrix, row, pivot, rest));
            let inverse = matrix.row(row)[row];
            matrix.row_mut(row)[rest..].iter_mut().for_each(|entry| *entry *= inverse);
        }
    }
    update(matrix, count..matrix.rows, 0..count, rest..stride);
    Some(swaps)
}

/// One step within the pivot's own panel. Returns the row that was brought up.
#[inline(always)]
fn factor_column(matrix: &mut Dense, pivot: usize, count: usize) -> Option<usize> {
    let (stride, start, place) = (matrix.stride, pivot - pivot % WIDTH, pivot % WIDTH);
    let (mut best, mut largest) = (pivot, 0.0);
    for row in pivot..count {
        let size = matrix.entries[row * stride + pivot].abs();
        if size > largest {
            (best, largest) = (row, size);
        }
    }
    if !largest.is_normal() {
        return None;
    }
    if best != pivot {
        let (above, below) = matrix.entries.split_at_mut(best * stride);
        above[pivot * stride..][..stride].swap_with_slice(&mut below[..stride]);
    }

    let inverse = 1.0 / matrix.row(pivot)[pivot];
    matrix.row_mut(pivot)[pivot] = inverse;
    let pivot_row = &matrix.row(pivot)[start..];
    let to_the_right: [f64; WIDTH] =
        std::array::from_fn(|j| if j > place { pivot_row[j] } else { 0.0 });
    for row in pivot + 1..count {
        let entries: &mut [f64; WIDTH] = matrix.row_mut(row)[start..].first_chunk_mut()?;
        let factor = entries[place] * inverse;
        *entries = std::array::from_fn(|j| (-factor).mul_add(to_the_right[j], entries[j]));
        entries[place] = factor;
    }
    Some(best)
}
