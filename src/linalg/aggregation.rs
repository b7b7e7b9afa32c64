//! The prolongation of smoothed-aggregation multigrid (Vaněk, Mandel and Brezina, 1996).

use super::csr::{Csr, ROWS_PER_TASK};
use crate::parallel;
use std::hint::select_unpredictable;

/// A coupling is strong if −a_ij exceeds this share of √(a_ii a_jj), which one across a jump in
/// conductivity does not, and this share of the row's largest, which the diagonal of a slender
/// quadrilateral (¼) does not. Aggregates follow strong couplings only.
const STRONG_BESIDE_DIAGONAL: f64 = 0.04;
const STRONG_BESIDE_LARGEST: f64 = 0.42;
/// The Jacobi weight 4/(3ρ), with ρ = 2 bounding the spectrum of the filtered matrix.
const DAMPING: f64 = 2.0 / 3.0;

/// Piecewise constants on aggregates, smoothed by one Jacobi step along the strong couplings.
pub(super) fn prolongation(matrix: &Csr) -> Csr {
    let row = |i: usize| matrix.row(i).map(|(j, a)| (j as usize, a));
    let measure = |i: usize| {
        let (mut diagonal, mut largest) = (0.0, 0.0);
        for (j, a) in row(i) {
            diagonal += f64::from(j == i) * a;
            largest = f64::max(largest, -a);
        }
        (diagonal.sqrt(), STRONG_BESIDE_LARGEST * largest)
    };
    let measures = parallel::tabulate(matrix.height, ROWS_PER_TASK, measure);
    let is_strong = |i: usize, j: usize, a: f64| {
        let ((scale, floor), (other_scale, _)) = (measures[i], measures[j]);
        (-a > floor) & (-a > STRONG_BESIDE_DIAGONAL * scale * other_scale)
    };
    let strong = |i: usize| row(i).filter(move |&(j, a)| is_strong(i, j, a));
    let (aggregate_of, count) = aggregate(matrix.height, strong);

    Csr::from_rows([matrix.height, count], |i, sums| {
        let Some(aggregate) = aggregate_of[i] else { return };

        // A weak coupling adds zero to the row's own aggregate, which is quicker than a branch.
        let (mut row_sum, mut strong_sum) = (0.0, 0.0);
        for (j, a) in row(i) {
            let (is_strong, other) = (is_strong(i, j, a), aggregate_of[j]);
            let is_counted = is_strong & other.is_some();
            let column = select_unpredictable(is_counted, other.unwrap_or(0), aggregate);
            sums.add(column, f64::from(is_counted) * -a);
            row_sum += a;
            strong_sum += f64::from(is_strong) * -a;
        }

        // Weak couplings are lumped on the diagonal, so that constants stay constant.
        if strong_sum > 0.0 {
            sums.scale(DAMPING / (row_sum.max(0.0) + strong_sum));
        }
        sums.add(aggregate, 1.0 - DAMPING);
    })
}

/// Groups each unknown with its strong neighbours. One that has none is left to the smoother.
fn aggregate<Couplings: Iterator<Item = (usize, f64)>>(
    size: usize,
    strong: impl Fn(usize) -> Couplings + Sync,
) -> (Vec<Option<u32>>, usize) {
    let mut seeded: Vec<Option<u32>> = vec![None; size];
    let mut count = 0;
    for i in 0..size {
        let untouched = seeded[i].is_none() && strong(i).all(|(j, _)| seeded[j].is_none());
        if untouched && strong(i).next().is_some() {
            seeded[i] = Some(count);
            strong(i).for_each(|(j, _)| seeded[j] = Some(count));
            count += 1;
        }
    }
    let strongest_seeded = |i: usize| {
        let candidates = strong(i).filter(|&(j, _)| seeded[j].is_some());
        candidates.min_by(|a, b| a.1.total_cmp(&b.1)).and_then(|(j, _)| seeded[j])
    };
    let aggregate_of = |i: usize| seeded[i].or_else(|| strongest_seeded(i));
    (parallel::tabulate(size, ROWS_PER_TASK, aggregate_of), count as usize)
}
