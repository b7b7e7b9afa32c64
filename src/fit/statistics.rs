//! The covariance of fitted values, and which of them the data do not fix.

use super::descent::Minimum;
use super::description::Fit;
use super::step::ScaledDecomposition;
use nalgebra::DMatrix;

/// An unknown has a part in a direction that the data do not fix, if its share is above this.
const INVOLVED: f64 = 0.05;

pub(super) struct Uncertainty {
    pub covariance: Vec<Vec<f64>>,
    pub correlation: Vec<Vec<f64>>,
    /// The unknowns that have an effect, but one that others can make up for exactly.
    pub entangled: Vec<usize>,
}

impl Uncertainty {
    pub fn at(fit: &Fit, Minimum { point, slopes, .. }: &Minimum) -> Self {
        let count = fit.unknowns.len();
        let ScaledDecomposition { lengths, values, right, .. } =
            ScaledDecomposition::new(&slopes.matrix);

        // (JᵀJ)⁻¹ of the scaled columns, and the projection on the directions that it leaves out.
        let (mut inverse, mut unfixed) =
            (DMatrix::zeros(count, count), DMatrix::zeros(count, count));
        for (direction, &value) in right.row_iter().zip(&values) {
            let outer = direction.tr_mul(&direction);
            if value > fit.precision.sqrt() {
                inverse += outer / (value * value);
            } else {
                unfixed += outer;
            }
        }
        let is_fixed = |k: usize| unfixed[(k, k)] < INVOLVED * INVOLVED;

        let variance = match (&fit.errors, fit.degrees_of_freedom()) {
            (Some(_), _) => 1.0,
            (None, 0) => f64::NAN,
            (None, _) => point.scatter(fit).powi(2),
        };
        let per_length = |k: usize| fit.unknowns[k].stretch_at(point.coordinates[k]) / lengths[k];
        let covariance = table(count, |i, k| {
            if !is_fixed(i) || !is_fixed(k) {
                return f64::NAN;
            }
            variance * inverse[(i, k)] * (per_length(i) * per_length(k))
        });

        // The directions that are not fixed outweigh all others.
        let normalised =
            |of: &DMatrix<f64>, i: usize, k: usize| of[(i, k)] / (of[(i, i)] * of[(k, k)]).sqrt();
        let correlation = table(count, |i, k| match (is_fixed(i), is_fixed(k)) {
            _ if !slopes.has_effect(i) || !slopes.has_effect(k) => f64::NAN,
            (true, true) => normalised(&inverse, i, k).clamp(-1.0, 1.0),
            (false, false) => normalised(&unfixed, i, k).clamp(-1.0, 1.0),
            _ => 0.0,
        });

        let entangled = (0..count).filter(|&k| !is_fixed(k) && slopes.has_effect(k)).collect();
        Self { covariance, correlation, entangled }
    }

    pub fn standard_error(&self, unknown: usize) -> Option<f64> {
        Some(self.covariance[unknown][unknown].sqrt()).filter(|error| error.is_finite())
    }
}

fn table(count: usize, entry: impl Fn(usize, usize) -> f64) -> Vec<Vec<f64>> {
    (0..count).map(|i| (0..count).map(|k| entry(i, k)).collect()).collect()
}
