//! General sparse matrices, by compressed rows, built in parallel.
//!
//! A matrix stays in the strips that its tasks built, and a row's columns stay in the order met.
//! Multigrid needs no more than that, and joining and sorting them would slow its setting up.

use crate::parallel::{self, Workspaces};
use crate::stretches::stretches;
use sprs::CsMatI;

/// The rows of one strip, which is one task's work.
pub(super) const ROWS_PER_TASK: usize = 2048;

pub(super) struct Csr {
    pub height: usize,
    pub width: usize,
    strips: Vec<Strip>,
}

/// Consecutive rows of a matrix. Row `i` is `offsets[i]..offsets[i + 1]`.
#[derive(Clone, Default)]
struct Strip {
    offsets: Vec<u32>,
    columns: Vec<u32>,
    values: Vec<f64>,
}

/// Collects one row. Entries may come in any order, and repeats are summed.
pub(super) struct RowSums {
    /// The sum in each column, which is zero where the column is not in use.
    sums: Vec<f64>,
    is_used: Vec<bool>,
    /// The first `count` are the columns in use.
    columns: Vec<u32>,
    count: usize,
}

impl RowSums {
    fn new(width: usize) -> Self {
        let (sums, is_used) = (vec![0.0; width], vec![false; width]);
        Self { sums, is_used, columns: vec![0; width + 1], count: 0 }
    }

    /// Adds an entry without a branch, as no processor could predict one here.
    #[inline]
    pub fn add(&mut self, column: u32, value: f64) {
        let was_used = std::mem::replace(&mut self.is_used[column as usize], true);
        self.columns[self.count] = column;
        self.count += usize::from(!was_used);
        self.sums[column as usize] += value;
    }

    pub fn scale(&mut self, factor: f64) {
        for &column in &self.columns[..self.count] {
            self.sums[column as usize] *= factor;
        }
    }

    fn move_to(&mut self, strip: &mut Strip) {
        for &column in &self.columns[..std::mem::take(&mut self.count)] {
            strip.columns.push(column);
            strip.values.push(std::mem::take(&mut self.sums[column as usize]));
            self.is_used[column as usize] = false;
        }
        strip.offsets.push(strip.columns.len() as u32);
    }
}

impl Strip {
    #[inline(always)]
    fn row(&self, index: usize) -> impl Iterator<Item = (u32, f64)> {
        let range = self.offsets[index] as usize..self.offsets[index + 1] as usize;
        self.columns[range.clone()].iter().copied().zip(self.values[range].iter().copied())
    }
}

impl Csr {
    pub fn from_rows(
        [height, width]: [usize; 2],
        fill: impl Fn(usize, &mut RowSums) + Sync,
    ) -> Self {
        let workspaces = Workspaces::new();
        let make = || (RowSums::new(width), Strip::default());
        let strips = parallel::map(stretches(height, ROWS_PER_TASK), |rows| {
            workspaces.lend(make, |(sums, strip)| {
                strip.columns.clear();
                strip.values.clear();
                strip.offsets.clear();
                strip.offsets.push(0);
                for row in rows {
                    fill(row, sums);
                    sums.move_to(strip);
                }
                // The copy has no spare room.
                strip.clone()
            })
        });
        Self { height, width, strips }
    }

    /// The whole of a symmetric matrix, from parts of its lower triangle.
    pub fn mirrored(size: usize, lower: &[Vec<(u32, u32, f64)>]) -> Self {
        let mut lengths = vec![0; size];
        for &(i, j, _) in lower.iter().flatten() {
            lengths[i as usize] += 1;
            lengths[j as usize] += u32::from(i != j);
        }

        let mut whole = Self::with_room(&lengths, size);
        for &(i, j, value) in lower.iter().flatten() {
            whole.put(i as usize, j, value);
            if i != j {
                whole.put(j as usize, i, value);
            }
        }
        whole
    }

    pub fn transposed(&self) -> Self {
        let mut lengths = vec![0; self.width];
        for &column in self.strips.iter().flat_map(|strip| &strip.columns) {
            lengths[column as usize] += 1;
        }

        let mut transposed = Self::with_room(&lengths, self.height);
        for i in 0..self.height {
            for (j, value) in self.row(i) {
                transposed.put(j as usize, i as u32, value);
            }
        }
        transposed
    }

    /// A matrix whose rows will have these lengths. It is valid once all their entries have been put.
    fn with_room(lengths: &[u32], width: usize) -> Self {
        let strips = parallel::map(lengths.chunks(ROWS_PER_TASK), |lengths| {
            // Each row's end begins at its start, and moves on with every entry.
            let (mut offsets, mut total) = (Vec::with_capacity(lengths.len() + 1), 0);
            offsets.push(0);
            for length in lengths {
                offsets.push(total);
                total += length;
            }
            // A value other than zero has the pages of memory fetched here, in parallel.
            let total = total as usize;
            Strip { offsets, columns: vec![u32::MAX; total], values: vec![f64::NAN; total] }
        });
        Self { height: lengths.len(), width, strips }
    }

    #[inline]
    fn put(&mut self, row: usize, column: u32, value: f64) {
        let Strip { offsets, columns, values } = &mut self.strips[row / ROWS_PER_TASK];
        let end = &mut offsets[row % ROWS_PER_TASK + 1];
        (columns[*end as usize], values[*end as usize]) = (column, value);
        *end += 1;
    }

    /// The columns and values of one row.
    #[inline(always)]
    pub fn row(&self, index: usize) -> impl Iterator<Item = (u32, f64)> {
        self.strips[index / ROWS_PER_TASK].row(index % ROWS_PER_TASK)
    }

    pub fn times(&self, right: &Self) -> Self {
        Self::from_rows([self.height, right.width], |i, sums| {
            for (k, a) in self.row(i) {
                for (j, b) in right.row(k as usize) {
                    sums.add(j, a * b);
                }
            }
        })
    }

    /// y ← y + A x.
    pub fn add_product(&self, x: &[f64], y: &mut [f64]) {
        parallel::for_each(self.strips.iter().zip(y.chunks_mut(ROWS_PER_TASK)), |(strip, y)| {
            for (i, y) in y.iter_mut().enumerate() {
                *y += strip.row(i).map(|(j, value)| value * x[j as usize]).sum::<f64>();
            }
        });
    }

    /// The same matrix in one piece, with its columns in order.
    pub fn to_sprs(&self) -> CsMatI<f64, u32, usize> {
        let (mut offsets, mut columns, mut values) = (vec![0], Vec::new(), Vec::new());
        for strip in &self.strips {
            offsets.extend(strip.offsets[1..].iter().map(|&end| columns.len() + end as usize));
            columns.extend_from_slice(&strip.columns);
            values.extend_from_slice(&strip.values);
        }
        CsMatI::new_from_unsorted((self.height, self.width), offsets, columns, values)
            .unwrap_or_else(|_| unreachable!("a row has each column once"))
    }
}
