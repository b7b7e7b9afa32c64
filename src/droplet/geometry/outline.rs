//! A drop's interface as the toroidal angle B over each point of its base.

use super::chebyshev::ChebyshevPiece;
use std::sync::Arc;

type Piece = ChebyshevPiece<17>;

/// A piece is accepted once its last terms are this small.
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

impl Outline {
    pub fn cap(angle: f64) -> Self {
        Self { angle, pieces: Arc::default() }
    }

    /// Interpolates B as a function of the inset from the contact line, from 0 to 1.
    pub fn fit(angle: f64, top: impl Fn(f64) -> f64) -> Self {
        let (mut pieces, mut waiting) = (Vec::new(), vec![[0.0, 1.0]]);
        while let Some([start, end]) = waiting.pop() {
            let piece = Piece::through([start, end], Piece::nodes([start, end]).map(&top));
            // An error in B moves the interface in proportion to the inset.
            let tail = piece.tail() * end;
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
        let piece = self.pieces.iter().find(|piece| inset <= piece.ends[1]).or(self.pieces.last());
        piece.map_or((self.angle, 0.0), |piece| piece.evaluate(inset))
    }
}
