//! General sparse matrices, by compressed rows, built in parallel.

use crate::parallel::{self, Workspaces};
use sprs::CsMatI;
use std::ops::Range;

pub(super) type Csr = CsMatI<f64, u32, usize>;

pub(super) const ROWS_PER_TASK: usize = 2048;

/// Collects one row. Entries may come in any order, and repeats are summed.
pub(super) struct RowSums {
    /// The sum in each column, which is zero where the column is not in use.
    sums: Vec<f64>,
    is_used: Vec<bool>,
    /// The first `count` are the columns in use.
    columns: Vec<u32>,
    count: usize,
}

/// Consecutive rows of a matrix.
#[derive(Default)]
struct Strip {
    ends: Vec<usize>,
    columns: Vec<u32>,
    values: Vec<f64>,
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

    fn move_to(&mut self, strip: &mut Strip) {
        let columns = &mut self.columns[..std::mem::take(&mut self.count)];
        columns.sort_unstable();
        for &column in &*columns {
            strip.columns.push(column);
            strip.values.push(std::mem::take(&mut self.sums[column as usize]));
            self.is_used[column as usize] = false;
        }
        strip.ends.push(strip.columns.len());
    }
}

pub(super) fn from_rows(
    [height, width]: [usize; 2],
    fill: impl Fn(usize, &mut RowSums) + Sync,
) -> Csr {
    let build = |sums: &mut RowSums, rows: Range<usize>| {
        let mut strip = Strip::default();
        for row in rows {
            fill(row, sums);
            sums.move_to(&mut strip);
        }
        strip
    };
    let workspaces = Workspaces::new();
    let strips = parallel::map(parallel::stretches(height, ROWS_PER_TASK), |rows| {
        workspaces.lend(|| RowSums::new(width), |sums| build(sums, rows))
    });

    let count = strips.iter().map(|strip| strip.columns.len()).sum();
    let (mut columns, mut values) = (Vec::with_capacity(count), Vec::with_capacity(count));
    let mut offsets = vec![0];
    for strip in strips {
        offsets.extend(strip.ends.iter().map(|end| columns.len() + end));
        columns.extend(strip.columns);
        values.extend(strip.values);
    }
    Csr::new((height, width), offsets, columns, values)
}

/// The columns and values of one row.
#[inline]
pub(super) fn row(matrix: &Csr, index: usize) -> impl Iterator<Item = (u32, f64)> {
    let range = matrix.indptr().outer_inds_sz(index);
    matrix.indices()[range.clone()].iter().copied().zip(matrix.data()[range].iter().copied())
}

pub(super) fn product(left: &Csr, right: &Csr) -> Csr {
    from_rows([left.rows(), right.cols()], |i, sums| {
        for (k, a) in row(left, i) {
            for (j, b) in row(right, k as usize) {
                sums.add(j, a * b);
            }
        }
    })
}

/// y ← y + A x.
pub(super) fn add_product(matrix: &Csr, x: &[f64], y: &mut [f64]) {
    let (offsets, columns, values) = (matrix.proper_indptr(), matrix.indices(), matrix.data());
    parallel::for_each(y.chunks_mut(ROWS_PER_TASK).enumerate(), |(task, y)| {
        for (y, row) in y.iter_mut().zip(offsets[task * ROWS_PER_TASK..].windows(2)) {
            let entries = columns[row[0]..row[1]].iter().zip(&values[row[0]..row[1]]);
            *y += entries.map(|(&column, value)| value * x[column as usize]).sum::<f64>();
        }
    });
}

/// The whole matrix, from parts of its lower triangle in the order of rows and columns.
pub(super) fn mirrored(size: usize, lower: &[Vec<(u32, u32, f64)>]) -> Csr {
    let mut offsets = vec![0; size + 1];
    for &(i, j, _) in lower.iter().flatten() {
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
    for &(i, j, value) in lower.iter().flatten() {
        place(i, j, value);
        if i != j {
            place(j, i, value);
        }
    }
    Csr::new((size, size), offsets, columns, values)
}
