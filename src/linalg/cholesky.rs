//! Complete Cholesky factorisation of a sparse matrix.

use super::envelope::{Envelope, EnvelopeFactor};
use super::inverse::ApproximateInverse;
use super::matrix::SymmetricMatrix;
use crate::error::{Error, Result};
use nalgebra::DMatrixViewMut;
use nalgebra_sparse::factorization::CscCholesky;
use nalgebra_sparse::{CooMatrix, CscMatrix};

/// Multiplications a row, below which the envelope beats reordering and a general factorisation.
const ENVELOPE_WORK_PER_ROW: f64 = 20_000.0;

pub(super) enum Cholesky {
    Narrow(EnvelopeFactor),
    General { factor: Box<CscCholesky<f64>>, old_of_new: Vec<usize>, permuted: Vec<f64> },
}

impl Cholesky {
    pub fn new(matrix: &SymmetricMatrix) -> Result<Self> {
        let mut first: Vec<usize> = (0..matrix.size()).collect();
        matrix.for_each_lower(|i, j, _| first[i] = first[i].min(j));
        if Envelope::work(&first) > ENVELOPE_WORK_PER_ROW * matrix.size() as f64 {
            return Self::reordered(matrix);
        }
        let mut envelope = Envelope::new(&first);
        matrix.for_each_lower(|i, j, value| envelope.add(i, j, value));
        Ok(Self::Narrow(envelope.factor()?))
    }

    /// Factorises in approximate minimum degree order.
    pub fn reordered(matrix: &SymmetricMatrix) -> Result<Self> {
        let (size, full) = (matrix.size(), matrix.to_csr().to_sprs());
        let columns: Vec<usize> = full.indices().iter().map(|&j| j as usize).collect();
        let (old_of_new, new_of_old, _) =
            amd::order(size, &full.proper_indptr(), &columns, &amd::Control::default())
                .expect("a sprs matrix has a valid pattern");
        let mut entries = CooMatrix::new(size, size);
        for (&value, (i, j)) in &full {
            entries.push(new_of_old[i as usize], new_of_old[j as usize], value);
        }
        let factor = CscCholesky::factor(&CscMatrix::from(&entries))
            .map_err(|_| Error::IndefiniteMatrix { step: 0, value: 0.0 })?;
        Ok(Self::General { factor: Box::new(factor), old_of_new, permuted: vec![0.0; size] })
    }
}

impl ApproximateInverse for Cholesky {
    fn apply(&mut self, b: &[f64], x: &mut [f64]) {
        match self {
            Self::Narrow(factor) => {
                let solution = factor.solve(|row| b.get(row).copied().unwrap_or(0.0));
                x.copy_from_slice(&solution.as_flattened()[..b.len()]);
            }
            Self::General { factor, old_of_new, permuted } => {
                permuted.iter_mut().zip(&*old_of_new).for_each(|(entry, &old)| *entry = b[old]);
                factor.solve_mut(DMatrixViewMut::from_slice(permuted, b.len(), 1));
                permuted.iter().zip(&*old_of_new).for_each(|(entry, &old)| x[old] = *entry);
            }
        }
    }
}
