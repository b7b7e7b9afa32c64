//! One block of rows of a symmetric matrix: how it is collected and stored, and its kernels.
//!
//! A block keeps only the lower triangle of its own square, with 16-bit columns. Entries that reach
//! into other blocks are kept on both sides, which lets every block write to its own part of a
//! vector alone.

use std::ops::Range;

pub(super) struct Block {
    start: usize,
    pub diagonal: Vec<f64>,
    /// The reciprocal of the diagonal that the sweeps divide by.
    relaxation: Vec<f64>,
    /// Row `i` of the strict lower triangle is `offsets[i]..offsets[i + 1]`.
    offsets: Vec<u32>,
    columns: Vec<u16>,
    values: Vec<f64>,
    outer: Vec<Entry>,
}

/// An entry's row counts from the block's first. So does its column, unless that is in another block.
#[derive(Clone, Copy, Default)]
struct Entry {
    row: u32,
    column: u32,
    value: f64,
}

/// Collects a block's entries. They may come in any order, repeats are summed, and those of other
/// blocks' rows are ignored.
#[derive(Default)]
pub(crate) struct BlockEntries {
    start: u32,
    diagonal: Vec<f64>,
    inner: Vec<Entry>,
    outer: Vec<Entry>,
    spare: Vec<Entry>,
}

impl BlockEntries {
    pub(super) fn begin(&mut self, rows: Range<usize>) {
        (self.start, self.diagonal) = (rows.start as u32, vec![0.0; rows.len()]);
        self.inner.clear();
        self.outer.clear();
    }

    pub fn rows(&self) -> Range<usize> {
        self.start as usize..self.start as usize + self.diagonal.len()
    }

    #[inline]
    pub fn add_diagonal(&mut self, i: u32, value: f64) {
        if let Some(entry) = self.diagonal.get_mut(i.wrapping_sub(self.start) as usize) {
            *entry += value;
        }
    }

    /// Adds to both aᵢⱼ and aⱼᵢ.
    #[inline]
    pub fn add_pair(&mut self, i: u32, j: u32, value: f64) {
        let (high, low, len) = (i.max(j), i.min(j), self.diagonal.len() as u32);
        let (row, column) = (high.wrapping_sub(self.start), low.wrapping_sub(self.start));
        if i == j {
            self.add_diagonal(i, 2.0 * value);
        } else if row < len && column < len {
            self.inner.push(Entry { row, column, value });
        } else if row < len {
            self.outer.push(Entry { row, column: low, value });
        } else if column < len {
            self.outer.push(Entry { row: column, column: high, value });
        }
    }

    pub(super) fn finish(&mut self) -> Block {
        let diagonal = std::mem::take(&mut self.diagonal);
        let Self { inner, outer, spare, .. } = self;

        sort_by_counting(inner, diagonal.len(), |entry| entry.column, spare);
        sort_by_counting(spare, diagonal.len(), |entry| entry.row, inner);
        sum_repeats(inner);
        outer.sort_by_key(|entry| (entry.row, entry.column));
        sum_repeats(outer);

        // Blocks are swept side by side. That converges if 2d > a_ii + Σ|outer entries|.
        let mut relaxation = diagonal.clone();
        for entry in &*outer {
            relaxation[entry.row as usize] += entry.value.abs();
        }
        for (sum, &pivot) in relaxation.iter_mut().zip(&diagonal) {
            *sum = 1.0 / f64::max(pivot, 0.6 * *sum);
        }

        Block {
            start: self.start as usize,
            offsets: offsets(inner, diagonal.len(), |entry| entry.row),
            columns: inner.iter().map(|entry| entry.column as u16).collect(),
            values: inner.iter().map(|entry| entry.value).collect(),
            outer: outer.clone(),
            diagonal,
            relaxation,
        }
    }
}

/// Where the entries of each key below `keys` start once they are sorted, and where the last end.
fn offsets(entries: &[Entry], keys: usize, key: impl Fn(&Entry) -> u32) -> Vec<u32> {
    let mut offsets = vec![0; keys + 1];
    for entry in entries {
        offsets[key(entry) as usize + 1] += 1;
    }
    (0..keys).for_each(|k| offsets[k + 1] += offsets[k]);
    offsets
}

/// Entries with the same key keep their order.
fn sort_by_counting(
    entries: &[Entry],
    keys: usize,
    key: impl Fn(&Entry) -> u32,
    sorted: &mut Vec<Entry>,
) {
    let mut next = offsets(entries, keys, &key);
    sorted.resize(entries.len(), Entry::default());
    for entry in entries {
        let place = &mut next[key(entry) as usize];
        sorted[*place as usize] = *entry;
        *place += 1;
    }
}

/// Sums repeated entries without a branch, as no processor could predict one here.
fn sum_repeats(entries: &mut Vec<Entry>) {
    let Some(&first) = entries.first() else { return };
    let (mut last, mut kept) = (0, first);
    for k in 1..entries.len() {
        let entry = entries[k];
        let is_repeat = (entry.row == kept.row) & (entry.column == kept.column);
        last += usize::from(!is_repeat);
        kept = Entry { value: entry.value + f64::from(is_repeat) * kept.value, ..entry };
        entries[last] = kept;
    }
    entries.truncate(last + 1);
}

impl Block {
    pub fn rows(&self) -> Range<usize> {
        self.start..self.start + self.diagonal.len()
    }

    /// Visits (row, column, value) on and below the diagonal, in the order of rows and columns.
    pub fn for_each_lower(
        &self,
        is_wanted: impl Fn(usize) -> bool,
        mut visit: impl FnMut(usize, usize, f64),
    ) {
        let start = self.start;
        let before = |entry: &&Entry| {
            (entry.column as usize) < start && is_wanted(start + entry.row as usize)
        };
        let mut outer = self.outer.iter().filter(before).peekable();
        for i in (0..self.diagonal.len()).filter(|i| is_wanted(start + i)) {
            while let Some(entry) = outer.next_if(|entry| entry.row as usize == i) {
                visit(start + i, entry.column as usize, entry.value);
            }
            self.lower(i).for_each(|(j, value)| visit(start + i, start + j, value));
            visit(start + i, start + i, self.diagonal[i]);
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
    pub fn sweep_backward(&self, x: &mut [f64], rest: &mut [f64]) {
        let rest = &mut rest[..x.len()];
        for i in (0..x.len()).rev() {
            let known =
                self.lower(i).fold(self.diagonal[i] * x[i], |sum, (j, value)| sum + value * x[j]);
            // Only the last step waits for the row before.
            let relaxed = (x[i] - known * self.relaxation[i]) + rest[i] * self.relaxation[i];
            x[i] = relaxed;
            self.lower(i).for_each(|(j, value)| rest[j] -= value * relaxed);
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
