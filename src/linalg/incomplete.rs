//! Incomplete Cholesky factorisation without fill, in reverse Cuthill–McKee order.

use super::csr::Csr;
use super::inverse::ApproximateInverse;
use crate::error::{Error, Result};
use std::ops::Range;

type Sorted = sprs::CsMatI<f64, u32, usize>;

pub(super) struct IncompleteCholesky {
    /// L by rows, the diagonal last in each.
    lower: Sorted,
    old_of_new: Vec<u32>,
    permuted: Vec<f64>,
}

impl IncompleteCholesky {
    pub fn new(full: &Csr) -> Result<Self> {
        let full = full.to_sprs();
        let ordering = sprs::linalg::reverse_cuthill_mckee(full.map(|_| 1_u8).view()).perm;
        let full = sprs::transform_mat_papt(full.view(), ordering.view());
        let mut lower = Sorted::empty(sprs::CSR, full.cols());
        for (i, row) in full.outer_iterator().enumerate() {
            lower = lower.append_outer_iter(row.iter().filter(|e| e.0 <= i).map(|(j, &a)| (j, a)));
        }
        // High-order matrices are not M-matrices, so a pivot can fail. A heavier diagonal cures it.
        let mut shift = 0.0;
        let lower = loop {
            match factor(lower.clone(), shift) {
                Ok(factor) => break factor,
                Err(error) if shift > 100.0 => return Err(error),
                Err(_) => shift = f64::max(1e-3, 4.0 * shift),
            }
        };
        Ok(Self { lower, old_of_new: ordering.vec(), permuted: vec![0.0; full.rows()] })
    }
}

/// The places of a row's entries below the diagonal. The diagonal's place is the range's end.
fn strict_row(lower: &Sorted, row: usize) -> Range<usize> {
    let range = lower.indptr().outer_inds_sz(row);
    range.start..range.end - 1
}

fn factor(mut lower: Sorted, shift: f64) -> Result<Sorted> {
    let mut dense_row = vec![0.0; lower.rows()];
    for i in 0..lower.rows() {
        let row = strict_row(&lower, i);
        let mut pivot = lower.data()[row.end] * (1.0 + shift);
        for place in row.clone() {
            let j = lower.indices()[place] as usize;
            let above = strict_row(&lower, j);
            let product = |k: usize| lower.data()[k] * dense_row[lower.indices()[k] as usize];
            let sum: f64 = above.clone().map(product).sum();
            dense_row[j] = (lower.data()[place] - sum) / lower.data()[above.end];
            pivot -= dense_row[j] * dense_row[j];
        }
        if pivot <= 0.0 || !pivot.is_finite() {
            return Err(Error::IndefiniteMatrix { step: i, value: pivot });
        }
        for place in row.clone() {
            let j = lower.indices()[place] as usize;
            lower.data_mut()[place] = std::mem::take(&mut dense_row[j]);
        }
        lower.data_mut()[row.end] = pivot.sqrt();
    }
    Ok(lower)
}

impl ApproximateInverse for IncompleteCholesky {
    fn apply(&mut self, b: &[f64], x: &mut [f64]) {
        let (columns, values, y) = (self.lower.indices(), self.lower.data(), &mut self.permuted);
        for (i, &old) in self.old_of_new.iter().enumerate() {
            let row = strict_row(&self.lower, i);
            let sum: f64 = row.clone().map(|k| values[k] * y[columns[k] as usize]).sum();
            y[i] = (b[old as usize] - sum) / values[row.end];
        }
        for (i, &old) in self.old_of_new.iter().enumerate().rev() {
            let row = strict_row(&self.lower, i);
            let solved = y[i] / values[row.end];
            x[old as usize] = solved;
            row.for_each(|k| y[columns[k] as usize] -= values[k] * solved);
        }
    }
}
