//! The step that minimises the linearised residuals within a radius and within the limits.

use crate::root::find_root;
use nalgebra::{DMatrix, DVector};

/// The linearised residuals near one point.
pub(super) struct LinearModel {
    pub slopes: DMatrix<f64>,
    /// For each coordinate, the least and the greatest step that it may take.
    pub room: Vec<[f64; 2]>,
    /// Columns count as dependent where their scaled singular value is below this.
    pub rank_tolerance: f64,
}

/// The singular values and vectors of a matrix whose columns are scaled to a length of 1.
pub(super) struct ScaledDecomposition {
    /// The lengths of the columns, with 1 for a column of zeros.
    pub lengths: DVector<f64>,
    pub left: DMatrix<f64>,
    pub values: DVector<f64>,
    /// A row for each singular value.
    pub right: DMatrix<f64>,
}

impl ScaledDecomposition {
    pub fn new(matrix: &DMatrix<f64>) -> Self {
        let mut scaled = matrix.clone();
        let mut lengths = DVector::from_element(matrix.ncols(), 1.0);
        for (mut column, length) in scaled.column_iter_mut().zip(lengths.iter_mut()) {
            if column.norm() > 0.0 {
                *length = column.norm();
                column /= *length;
            }
        }

        let svd = scaled.svd(true, true);
        let (left, right) = svd.u.zip(svd.v_t).expect("both were asked for");
        Self { lengths, left, values: svd.singular_values, right }
    }
}

impl LinearModel {
    /// A coordinate that would pass its limit stops there, and the others are found again.
    pub fn step(&self, residuals: &DVector<f64>, radius: f64) -> DVector<f64> {
        let mut free = self.slopes.clone();
        let mut to_limits = DVector::zeros(free.ncols());
        loop {
            let left_over = residuals + &self.slopes * &to_limits;
            let step = damped_step(&free, &left_over, radius, self.rank_tolerance);

            let allowed = |k: usize| step[k].clamp(self.room[k][0], self.room[k][1]);
            let passing = (0..step.len()).filter(|&k| allowed(k) != step[k]);
            let share_allowed = |k: usize| allowed(k) / step[k];
            let Some(first) =
                passing.min_by(|&a, &b| share_allowed(a).total_cmp(&share_allowed(b)))
            else {
                return step + to_limits;
            };
            to_limits[first] = allowed(first);
            free.column_mut(first).fill(0.0);
        }
    }
}

/// Levenberg and Marquardt's step, with the least damping that keeps it within the radius.
fn damped_step(
    slopes: &DMatrix<f64>,
    residuals: &DVector<f64>,
    radius: f64,
    rank_tolerance: f64,
) -> DVector<f64> {
    let ScaledDecomposition { lengths, left, values, right } = ScaledDecomposition::new(slopes);
    let rank = values.iter().filter(|&&value| value > rank_tolerance).count();
    if rank == 0 {
        return DVector::zeros(slopes.ncols());
    }

    // The independent part of the slopes, which is small, is decomposed again without the scaling,
    // as the radius is in the coordinates themselves.
    let reduced =
        DMatrix::from_fn(rank, slopes.ncols(), |i, k| values[i] * right[(i, k)] * lengths[k]);
    let svd = reduced.svd(true, true);
    let (inner_left, directions) = svd.u.zip(svd.v_t).expect("both were asked for");
    let along = inner_left.tr_mul(&left.columns(0, rank).tr_mul(residuals));
    let step_for = |damping: f64| {
        let shares = along.zip_map(&svd.singular_values, |along, value| {
            if value > 0.0 { -along * value / (value * value + damping) } else { 0.0 }
        });
        let mut step = directions.tr_mul(&shares);
        for (k, column) in slopes.column_iter().enumerate() {
            if column.norm() == 0.0 {
                step[k] = 0.0;
            }
        }
        step
    };
    if step_for(0.0).norm() <= radius {
        return step_for(0.0);
    }

    // With this much damping the step is surely within the radius.
    let most = (2.0 * svd.singular_values.max() * along.norm() / radius).ln();
    let excess = |log_damping: f64| (step_for(log_damping.exp()).norm() / radius).ln();
    step_for(find_root([most - 200.0, most], 1e-6, excess).unwrap_or(most).exp())
}
