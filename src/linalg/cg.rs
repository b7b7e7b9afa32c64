//! Preconditioned conjugate gradients.

use super::inverse::ApproximateInverse;
use super::matrix::SymmetricMatrix;
use super::vector::{add_scaled, dot, update, zeros};
use crate::error::{Error, Result};

/// Solves A x = b and returns x with the number of iterations.
///
/// It stops once √(r·M⁻¹r) has fallen by the factor `target` from what it is for x = 0. That r is the
/// running residual, which can drift from the true one; the error bounds of this crate do not rely on it.
pub(crate) fn conjugate_gradient(
    matrix: &SymmetricMatrix,
    b: Vec<f64>,
    preconditioner: &mut dyn ApproximateInverse,
    target: f64,
) -> Result<(Vec<f64>, usize)> {
    let size = matrix.size();
    // Exact arithmetic needs at most `size` steps; rounding delays that.
    let limit = (1000 + 40 * size).min(200_000);
    let guess = preconditioner.guess(&b)?;
    let [mut direction, mut work] = [zeros(size), zeros(size)];
    let (mut residual, mut first, mut previous) = (b, 0.0, f64::INFINITY);
    if let Some(guess) = &guess {
        // The guess's energy and its error's add up to the solution's.
        first = matrix.multiply(guess, &mut work);
        add_scaled(&mut residual, -1.0, &work);
    }

    let mut x = guess.unwrap_or_else(|| zeros(size));
    for iteration in 0..=limit {
        preconditioner.apply(&residual, &mut work);
        let energy = dot(&residual, &work);
        if iteration == 0 {
            first += energy;
        }
        if energy.is_finite() && energy.abs() <= target * target * first {
            return Ok((x, iteration));
        }
        if energy < 0.0 || !energy.is_finite() {
            return Err(Error::IndefinitePreconditioner { iteration, value: energy });
        }
        let keep = energy / previous;
        update(&mut direction, &work, |direction, z| z + keep * direction);
        let curvature = matrix.multiply(&direction, &mut work);
        if curvature <= 0.0 || !curvature.is_finite() {
            return Err(Error::IndefiniteMatrix { step: iteration, value: curvature });
        }
        add_scaled(&mut x, energy / curvature, &direction);
        add_scaled(&mut residual, -energy / curvature, &work);
        previous = energy;
    }
    Err(Error::NotConverged { iterations: limit, residual: (previous / first).sqrt(), target })
}
