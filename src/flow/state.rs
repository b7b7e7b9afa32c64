//! The unknowns on each cell, which carry over to a higher order and to a finer mesh.

use crate::fem::{gauss, interval_functions};
use crate::linalg::Dense;
use crate::mesh::Origin;

/// For each cell and unknown, the coefficients of the products of interval functions.
#[derive(Clone)]
pub(super) struct State(pub Vec<[Dense; 3]>);

impl State {
    pub fn at_rest(cells: usize, order: usize) -> Self {
        Self(vec![[0; 3].map(|_| Dense::zeros(order + 1, order + 1)); cells])
    }

    pub fn order(&self) -> usize {
        self.0[0][0].rows - 1
    }

    /// The functions are hierarchical, so modes are only added or left out.
    pub fn at_order(&self, order: usize) -> Self {
        let old = self.order();
        let resized = |modes: &Dense| {
            Dense::from_fn(order + 1, order + 1, |i, j| {
                if i.max(j) <= old { modes.row(i)[j] } else { 0.0 }
            })
        };
        Self(self.0.iter().map(|cell| cell.each_ref().map(resized)).collect())
    }

    pub fn on_parts(&self, origins: &[Origin]) -> Self {
        let size = self.order() + 1;
        let halves = [0, 1].map(|half| restriction(self.order(), half));
        let transposes =
            halves.each_ref().map(|half| Dense::from_fn(size, size, |i, j| half.row(j)[i]));

        let on_part = |origin: &Origin| {
            self.0[origin.parent].each_ref().map(|whole| {
                let part = origin.halves[0]
                    .map_or_else(|| whole.clone(), |half| halves[half].times(whole));
                match origin.halves[1] {
                    Some(half) => part.times(&transposes[half]),
                    None => part,
                }
            })
        };
        Self(origins.iter().map(on_part).collect())
    }
}

/// The matrix that turns coefficients on the unit interval into those on one half. The modes' slopes
/// are orthonormal.
fn restriction(order: usize, half: usize) -> Dense {
    let on_whole = |t: f64| interval_functions(order, 0.5 * (half as f64 + t));
    let (ends, (points, weights)) = ([0.0, 1.0].map(on_whole), gauss(order + 1));
    let tables: Vec<_> =
        points.iter().map(|&t| [interval_functions(order, t), on_whole(t)]).collect();

    Dense::from_fn(order + 1, order + 1, |mode, other| {
        if mode < 2 {
            return ends[mode][other][0];
        }
        let at_point = |([part, whole], weight): (&[Vec<[f64; 2]>; 2], &f64)| {
            0.5 * weight * part[mode][1] * whole[other][1]
        };
        tables.iter().zip(&weights).map(at_point).sum()
    })
}
