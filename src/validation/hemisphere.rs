//! The exact shape factor of a hemisphere, as a Legendre series.

use std::f64::consts::{PI, TAU};

/// Terms are summed one by one below this odd degree, and from their asymptote beyond.
const LAST_DEGREE: usize = 200_001;

/// S = 2π Σ (2n + 1) Iₙ² n Bi/(n + Bi) over odd n, where I₁ = 1/2 and Iₙ₊₂ = −Iₙ n/(n + 3).
pub(crate) fn shape_factor(biot: f64) -> f64 {
    let (mut integral, mut terms) = (0.5_f64, Vec::with_capacity(LAST_DEGREE / 2));
    for n in (1..LAST_DEGREE).step_by(2).map(|n| n as f64) {
        terms.push((2.0 * n + 1.0) * integral * integral * n * biot / (n + biot));
        integral *= -n / (n + 3.0);
    }
    // Far out, (2n + 1) Iₙ² n = (4/π)/(n + 1) to a relative O(n⁻²), and the sum is a midpoint rule.
    let start = (LAST_DEGREE - 1) as f64;
    let excess = (biot - 1.0) / (start + 1.0);
    let log_ratio = if excess == 0.0 { 1.0 } else { excess.ln_1p() / excess };
    TAU * (2.0 / PI * biot * log_ratio / (start + 1.0) + terms.iter().rev().sum::<f64>())
}
