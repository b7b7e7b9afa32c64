//! Vector operations whose rounding does not depend on the processor or the thread count.

use crate::parallel;

/// Rows to a block: the unit of parallel work. A block's vectors stay in the second-level cache,
/// and its row numbers fit in 16 bits.
pub(crate) const BLOCK: usize = 1 << 14;

/// Eight running sums, so that the compiler may vectorise without reordering anything.
#[inline(always)]
pub(super) fn serial_dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_chunks, a_rest), (b_chunks, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a_chunks.iter().zip(b_chunks) {
        for lane in 0..8 {
            sums[lane] += a[lane] * b[lane];
        }
    }
    let rest: f64 = a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum();
    ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7])) + rest
}

pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    if a.len() <= BLOCK {
        return serial_dot(a, b);
    }
    parallel::map(a.chunks(BLOCK).zip(b.chunks(BLOCK)), |(a, b)| serial_dot(a, b)).iter().sum()
}

/// y ← f(y, x), entry by entry.
pub(super) fn update(y: &mut [f64], x: &[f64], f: impl Fn(f64, f64) -> f64 + Sync) {
    let serial = |y: &mut [f64], x: &[f64]| y.iter_mut().zip(x).for_each(|(y, x)| *y = f(*y, *x));
    if y.len() <= BLOCK {
        return serial(y, x);
    }
    parallel::for_each(y.chunks_mut(BLOCK).zip(x.chunks(BLOCK)), |(y, x)| serial(y, x));
}

/// y ← y + factor·x.
pub(crate) fn add_scaled(y: &mut [f64], factor: f64, x: &[f64]) {
    update(y, x, |y, x| y + factor * x);
}

/// Zeros that have been written. Fresh memory that is read first costs two page faults, not one.
pub(super) fn zeros(len: usize) -> Vec<f64> {
    let mut zeros = vec![0.0; len];
    parallel::for_each(zeros.chunks_mut(BLOCK), |part| part.fill(0.0));
    zeros
}
