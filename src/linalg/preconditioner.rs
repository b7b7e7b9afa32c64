//! The choice of preconditioner.

use super::cholesky::Cholesky;
use super::incomplete::IncompleteCholesky;
use super::inverse::ApproximateInverse;
use super::matrix::SymmetricMatrix;
use super::multigrid::{Structure, multigrid};
use crate::error::Result;

/// Up to this many unknowns a factorisation is about as quick as multigrid, and surer.
const LARGEST_AUTO_CHOLESKY: usize = 30_000;

/// On slender triangles of high order, multigrid can take hundreds of iterations.
const LARGEST_FOR_SLIVERS: usize = 200_000;

/// The preconditioner of conjugate gradients. It changes the time taken, not the answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Preconditioner {
    /// Cholesky for small problems and multigrid for large ones.
    #[default]
    Auto,
    /// The matrix's diagonal.
    Jacobi,
    /// Incomplete Cholesky without fill.
    IncompleteCholesky,
    /// Down in order to linear elements, then smoothed aggregation.
    Multigrid,
    /// A complete sparse factorisation.
    Cholesky,
}

impl Preconditioner {
    pub(crate) fn build<'a>(
        self,
        matrix: &'a SymmetricMatrix,
        structure: Structure,
    ) -> Result<Box<dyn ApproximateInverse + 'a>> {
        let largest = if structure.slivers { LARGEST_FOR_SLIVERS } else { LARGEST_AUTO_CHOLESKY };
        Ok(match self {
            Self::Jacobi => Box::new(Jacobi(matrix.diagonal())),
            Self::IncompleteCholesky => Box::new(IncompleteCholesky::new(&matrix.to_csr())?),
            Self::Cholesky => Box::new(Cholesky::new(matrix)?),
            Self::Auto if matrix.size() <= largest => Box::new(Cholesky::new(matrix)?),
            Self::Auto | Self::Multigrid => multigrid(matrix, structure)?,
        })
    }
}

struct Jacobi(Vec<f64>);

impl ApproximateInverse for Jacobi {
    fn apply(&mut self, b: &[f64], x: &mut [f64]) {
        for ((x, b), diagonal) in x.iter_mut().zip(b).zip(&self.0) {
            *x = b / diagonal;
        }
    }
}
