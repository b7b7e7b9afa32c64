//! What conjugate gradients ask of a preconditioner.

use crate::error::Result;

pub(crate) trait ApproximateInverse: Send {
    /// x ← M⁻¹ b, for a symmetric positive definite M that resembles the matrix.
    fn apply(&mut self, b: &[f64], x: &mut [f64]);

    /// A rough solution to start from, if one can be had for less than the iterations that it saves.
    fn guess(&mut self, _b: &[f64]) -> Result<Option<Vec<f64>>> {
        Ok(None)
    }
}
