//! The prolongation of smoothed-aggregation multigrid (Vaněk, Mandel and Brezina, 1996).

use super::csr::{self, Csr, ROWS_PER_TASK};
use crate::parallel;

/// A coupling is strong if −a_ij exceeds this share of √(a_ii a_jj), which one across a jump in
/// conductivity does not, and this share of the row's largest, which the diagonal of a slender
/// quadrilateral (¼) does not. Aggregates follow strong couplings only.
const STRONG_BESIDE_DIAGONAL: f64 = 0.04;
const STRONG_BESIDE_LARGEST: f64 = 0.42;
/// The Jacobi weight 4/(3ρ), with ρ = 2 bounding the spectrum of the filtered matrix.
const DAMPING: f64 = 2.0 / 3.0;

/// Piecewise constants on aggregates, smoothed by one Jacobi step along the strong couplings.
pub(super) fn prolongation(matrix: &Csr) -> Csr {
    let row = |i: usize| csr::row(matrix, i).map(|(j, a)| (j as usize, a));
    let measure = |i: usize| {
        let diagonal: f64 = row(i).map(|(j, a)| if j == i { a } else { 0.0 }).sum();
        (diagonal.sqrt(), row(i).fold(0.0, |most, (_, a)| f64::max(most, -a)))
    };
    let measures = parallel::tabulate(matrix.rows(), ROWS_PER_TASK, measure);
    let strong = |i: usize| {
        let (scale, floor) = (|k: usize| measures[k].0, STRONG_BESIDE_LARGEST * measures[i].1);
        row(i).filter(move |&(j, a)| -a > floor.max(STRONG_BESIDE_DIAGONAL * scale(i) * scale(j)))
    };
    let (aggregate_of, count) = aggregate(matrix.rows(), strong);

    csr::from_rows([matrix.rows(), count], |i, sums| {
        let Some(aggregate) = aggregate_of[i] else { return };
        // Weak couplings are lumped on the diagonal, so that constants stay constant.
        let row_sum: f64 = row(i).map(|(_, a)| a).sum();
        let diagonal = row_sum.max(0.0) - strong(i).map(|(_, a)| a).sum::<f64>();

        sums.add(aggregate, 1.0 - DAMPING);
        for (j, a) in strong(i) {
            if let Some(other) = aggregate_of[j] {
                sums.add(other, -DAMPING * a / diagonal);
            }
        }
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
