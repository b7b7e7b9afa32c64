//! A drop's interface as the toroidal angle B over each point of its base.

use std::f64::consts::PI;
use std::sync::Arc;

/// The degree of each Chebyshev piece, and the size of its last terms at which it is accepted.
const DEGREE: usize = 16;
const NEGLIGIBLE: f64 = 2e-11;
/// No piece is split below this share of the base, where the data's own noise would take over.
const NARROWEST: f64 = 1.0 / 4096.0;

#[derive(Clone)]
pub(crate) struct Outline {
    /// The contact angle, which is B at the contact line.
    pub angle: f64,
    /// The pieces of the fit, from the contact line inwards. A spherical cap has none: its B is
    /// constant.
    pieces: Arc<[Piece]>,
}

struct Piece {
    insets: [f64; 2],
    coefficients: [f64; DEGREE + 1],
}

impl Outline {
    pub fn cap(angle: f64) -> Self {
        Self { angle, pieces: Arc::default() }
    }

    /// Interpolates B as a function of the inset from the contact line, from 0 to 1.
    pub fn fit(angle: f64, top: impl Fn(f64) -> f64) -> Self {
        let (mut pieces, mut waiting) = (Vec::new(), vec![[0.0, 1.0]]);
        while let Some([start, end]) = waiting.pop() {
            let piece = Piece::fit([start, end], &top);
            // An error in B moves the interface in proportion to the inset.
            let tail = piece.coefficients[DEGREE - 1..].iter().map(|c| c.abs()).sum::<f64>() * end;
            if tail > NEGLIGIBLE * angle.min(1.0) && end - start > NARROWEST {
                waiting.extend([[0.5 * (start + end), end], [start, 0.5 * (start + end)]]);
            } else {
                pieces.push(piece);
            }
        }
        Self { angle, pieces: pieces.into() }
    }

    pub fn is_cap(&self) -> bool {
        self.pieces.is_empty()
    }

    /// B and its derivative by the inset.
    #[inline]
    pub fn top(&self, inset: f64) -> (f64, f64) {
        let piece =
            self.pieces.iter().find(|piece| inset <= piece.insets[1]).or(self.pieces.last());
        piece.map_or((self.angle, 0.0), |piece| piece.evaluate(inset))
    }
}

impl Piece {
    /// The nodes include both ends, so neighbouring pieces join.
    fn fit([start, end]: [f64; 2], top: impl Fn(f64) -> f64) -> Self {
        let cosines: [f64; 2 * DEGREE] =
            std::array::from_fn(|k| (PI * k as f64 / DEGREE as f64).cos());
        let halved_at_ends = |k: usize| if k.is_multiple_of(DEGREE) { 0.5 } else { 1.0 };
        let values: [f64; DEGREE + 1] =
            std::array::from_fn(|k| top(start + (end - start) * 0.5 * (1.0 + cosines[k])));
        let coefficients = std::array::from_fn(|degree| {
            let terms = (0..=DEGREE)
                .map(|k| halved_at_ends(k) * values[k] * cosines[k * degree % (2 * DEGREE)]);
            halved_at_ends(degree) * 2.0 / DEGREE as f64 * terms.sum::<f64>()
        });
        Self { insets: [start, end], coefficients }
    }

    /// Clenshaw's recurrence, and its derivative.
    fn evaluate(&self, inset: f64) -> (f64, f64) {
        let scale = 2.0 / (self.insets[1] - self.insets[0]);
        let x = (inset - self.insets[0]) * scale - 1.0;
        let ([mut near, mut far], [mut near_slope, mut far_slope]) = ([0.0; 2], [0.0; 2]);
        for coefficient in self.coefficients[1..].iter().rev() {
            (near_slope, far_slope) = (2.0 * (near + x * near_slope) - far_slope, near_slope);
            (near, far) = (coefficient + 2.0 * x * near - far, near);
        }
        (self.coefficients[0] + x * near - far, scale * (near + x * near_slope - far_slope))
    }
}
