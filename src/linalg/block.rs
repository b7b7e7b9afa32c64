//! One block of rows of a symmetric matrix: how it is stored, and its kernels.
//!
//! A block keeps only the lower triangle of its own square, with 16-bit columns. Entries that reach
//! into other blocks are kept on both sides, which lets every block write to its own part of a
//! vector alone.

use super::entries::{BlockEntries, Entry, row_offsets};
use std::ops::Range;

pub(super) struct Block {
    start: usize,
    /// What the sweeps divide by. Where that is more than the matrix's own, an outer entry on the
    /// diagonal takes the excess back.
    diagonal: Vec<f64>,
    /// Row `i` of the strict lower triangle is `offsets[i]..offsets[i + 1]`.
    offsets: Vec<u32>,
    columns: Vec<u16>,
    values: Vec<f64>,
    outer: Vec<Entry>,
}

impl Block {
    pub fn new(entries: &mut BlockEntries) -> Self {
        let (start, mut diagonal) = (entries.rows().start, entries.diagonal.clone());
        let [inner, reaching] = entries.summed();

        // Blocks are swept side by side. That converges if 2d > a_ii + Σ|entries in other blocks|.
        let mut outer = Vec::with_capacity(reaching.len());
        for of_row in reaching.chunk_by(|a, b| a.row == b.row) {
            outer.extend_from_slice(of_row);
            let (row, sum) =
                (of_row[0].row, of_row.iter().map(|entry| entry.value.abs()).sum::<f64>());
            let pivot = &mut diagonal[row as usize];
            let safe_pivot = 0.6 * (*pivot + sum);
            if safe_pivot > *pivot {
                outer.push(Entry { row, column: start as u32 + row, value: *pivot - safe_pivot });
                *pivot = safe_pivot;
            }
        }

        Self {
            start,
            offsets: row_offsets(inner, diagonal.len()),
            columns: inner.iter().map(|entry| entry.column as u16).collect(),
            values: inner.iter().map(|entry| entry.value).collect(),
            outer,
            diagonal,
        }
    }

    pub fn rows(&self) -> Range<usize> {
        self.start..self.start + self.diagonal.len()
    }

    /// Visits (row, column, value) on and below the diagonal, in the order of the rows.
    pub fn for_each_lower(
        &self,
        is_wanted: impl Fn(usize) -> bool,
        mut visit: impl FnMut(usize, usize, f64),
    ) {
        let start = self.start;
        let before = |entry: &&Entry| {
            entry.column <= start as u32 + entry.row && is_wanted(start + entry.row as usize)
        };
        let mut outer = self.outer.iter().filter(before).peekable();
        for i in (0..self.diagonal.len()).filter(|i| is_wanted(start + i)) {
            let mut diagonal = self.diagonal[i];
            while let Some(entry) = outer.next_if(|entry| entry.row as usize == i) {
                match entry.column as usize {
                    column if column == start + i => diagonal += entry.value,
                    column => visit(start + i, column, entry.value),
                }
            }
            self.lower(i).for_each(|(j, value)| visit(start + i, start + j, value));
            visit(start + i, start + i, diagonal);
        }
    }

    #[inline(always)]
    fn lower(&self, row: usize) -> impl Iterator<Item = (usize, f64)> {
        let range = self.offsets[row] as usize..self.offsets[row + 1] as usize;
        self.columns[range.clone()].iter().zip(&self.values[range]).map(|(&j, &a)| (j as usize, a))
    }

    // In these three, an entry serves once as itself and once as its mirror image.

    #[inline(never)]
    pub fn multiply(&self, x: &[f64], y: &mut [f64]) {
        let x = &x[..y.len()];
        for (i, (&x_i, diagonal)) in x.iter().zip(&self.diagonal).enumerate() {
            let mut sum = diagonal * x_i;
            for (j, value) in self.lower(i) {
                sum += value * x[j];
                y[j] += value * x_i;
            }
            y[i] = sum;
        }
    }

    #[inline(never)]
    pub fn sweep_forward(&self, b: &[f64], x: &mut [f64], residual: &mut [f64]) {
        let (x, residual) = (&mut x[..b.len()], &mut residual[..b.len()]);
        self.invert_diagonal(x);
        residual.fill(0.0);

        for (i, &b) in b.iter().enumerate() {
            let relaxed = self.lower(i).fold(b, |rest, (j, value)| rest - value * x[j]) * x[i];
            x[i] = relaxed;
            self.lower(i).for_each(|(j, value)| residual[j] -= value * relaxed);
        }
    }

    /// Sweeps from `before` to `x`. `rest` starts as b less the outer entries' share.
    #[inline(never)]
    pub fn sweep_backward(&self, before: &[f64], rest: &mut [f64], x: &mut [f64]) {
        let (before, rest) = (&before[..x.len()], &mut rest[..x.len()]);
        self.invert_diagonal(x);

        for i in (0..x.len()).rev() {
            let known: f64 = self.lower(i).map(|(j, value)| value * before[j]).sum();
            // Only the last step waits for the row before.
            let relaxed = (rest[i] - known) * x[i];
            x[i] = relaxed;
            self.lower(i).for_each(|(j, value)| rest[j] -= value * relaxed);
        }
    }

    /// Within a sweep, each row would wait for its division. Storing the results costs more than this.
    fn invert_diagonal(&self, inverses: &mut [f64]) {
        for (inverse, diagonal) in inverses.iter_mut().zip(&self.diagonal) {
            *inverse = 1.0 / diagonal;
        }
    }

    /// Each outer entry times its part of the whole vector x.
    pub fn outer_products(&self, x: &[f64]) -> impl Iterator<Item = f64> {
        self.outer.iter().map(|entry| entry.value * x[entry.column as usize])
    }

    pub fn add_outer(&self, sign: f64, products: impl Iterator<Item = f64>, y: &mut [f64]) {
        for (entry, product) in self.outer.iter().zip(products) {
            y[entry.row as usize] += sign * product;
        }
    }
}
