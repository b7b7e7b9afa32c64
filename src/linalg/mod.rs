//! Conjugate gradients and their preconditioners, for symmetric positive definite matrices.
//!
//! Work is split into blocks of a fixed size and sums are taken in block order, so no result
//! depends on the number of threads.

mod aggregation;
mod block;
mod cg;
mod cholesky;
mod csr;
mod dense;
mod entries;
mod envelope;
mod frontal;
mod incomplete;
mod inverse;
mod matrix;
mod multigrid;
mod preconditioner;
#[cfg(test)]
mod tests;
mod vector;

pub(crate) use cg::conjugate_gradient;
pub(crate) use envelope::{Envelope, EnvelopeFactor, Line};
pub(crate) use matrix::SymmetricMatrix;
pub(crate) use multigrid::Structure;
pub use preconditioner::Preconditioner;
pub(crate) use vector::{BLOCK, add_scaled, dot};
pub(crate) use {
    dense::Dense,
    frontal::{CellAdder, FIXED, FrontalFactor, FrontalTree},
};
