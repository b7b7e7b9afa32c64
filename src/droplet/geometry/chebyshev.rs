//! A smooth function on an interval, as the polynomial through its values at Chebyshev's points.

use std::f64::consts::PI;

/// A polynomial of degree `NODES` − 1. The nodes include both ends, so neighbouring pieces join.
#[derive(Clone, Copy)]
pub(crate) struct ChebyshevPiece<const NODES: usize> {
    pub ends: [f64; 2],
    coefficients: [f64; NODES],
}

impl<const NODES: usize> ChebyshevPiece<NODES> {
    const DEGREE: usize = NODES - 1;

    fn cosine(step: usize) -> f64 {
        (PI * step as f64 / Self::DEGREE as f64).cos()
    }

    /// The points at which the function is needed, from the upper end down.
    pub fn nodes([start, end]: [f64; 2]) -> [f64; NODES] {
        std::array::from_fn(|k| start + (end - start) * 0.5 * (1.0 + Self::cosine(k)))
    }

    /// `values` are those at the [`nodes`](Self::nodes).
    pub fn through(ends: [f64; 2], values: [f64; NODES]) -> Self {
        let period = 2 * Self::DEGREE;
        let cosines: Vec<f64> = (0..period).map(Self::cosine).collect();
        let halved_at_ends = |k: usize| if k.is_multiple_of(Self::DEGREE) { 0.5 } else { 1.0 };
        let coefficients = std::array::from_fn(|degree| {
            let terms =
                (0..NODES).map(|k| halved_at_ends(k) * values[k] * cosines[k * degree % period]);
            halved_at_ends(degree) * 2.0 / Self::DEGREE as f64 * terms.sum::<f64>()
        });
        Self { ends, coefficients }
    }

    /// The size of the last two terms, which estimates the error.
    pub fn tail(&self) -> f64 {
        self.coefficients[NODES - 2..].iter().map(|coefficient| coefficient.abs()).sum()
    }

    /// The value and the derivative, by Clenshaw's recurrence.
    pub fn evaluate(&self, at: f64) -> (f64, f64) {
        let scale = 2.0 / (self.ends[1] - self.ends[0]);
        let x = (at - self.ends[0]) * scale - 1.0;
        let ([mut near, mut far], [mut near_slope, mut far_slope]) = ([0.0; 2], [0.0; 2]);
        for coefficient in self.coefficients[1..].iter().rev() {
            (near_slope, far_slope) = (2.0 * (near + x * near_slope) - far_slope, near_slope);
            (near, far) = (coefficient + 2.0 * x * near - far, near);
        }
        (self.coefficients[0] + x * near - far, scale * (near + x * near_slope - far_slope))
    }
}
