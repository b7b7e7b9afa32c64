//! Integrals over a quadrilateral, taken one direction at a time.
//!
//! Coefficients, and values at the Gauss points, are both matrices with a row for each step in ξ.

use crate::fem::{HIGHEST_ORDER, gauss, interval_functions};
use crate::linalg::Dense;
use std::sync::OnceLock;

/// The rule has this many points beyond order + 1, for the map and for the convective terms.
const SURPLUS_POINTS: usize = 1;

/// A function itself, or its slope along ξ or η.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Value,
    Xi,
    Eta,
}

impl Part {
    /// How often it is differentiated along ξ, and along η.
    pub fn orders(self) -> [usize; 2] {
        [usize::from(self == Self::Xi), usize::from(self == Self::Eta)]
    }
}

/// Arrays of two are by the order of the derivative.
pub(super) struct Rule {
    /// The interval functions, of which there are order + 1.
    pub size: usize,
    pub points: Vec<f64>,
    pub weights: Vec<f64>,
    /// A row for each point, and the transpose.
    pub by_point: [Dense; 2],
    by_function: [Dense; 2],
    /// The products of two functions: a row for each point, and the transpose.
    pub pairs_by_point: [[Dense; 2]; 2],
    pub pairs_by_function: [[Dense; 2]; 2],
}

impl Rule {
    pub fn of_order(order: usize) -> &'static Self {
        static RULES: [OnceLock<Rule>; HIGHEST_ORDER] = [const { OnceLock::new() }; _];
        RULES[order - 1].get_or_init(|| Self::new(order))
    }

    fn new(order: usize) -> Self {
        let (size, count) = (order + 1, order + 1 + SURPLUS_POINTS);
        let (points, weights) = gauss(count);
        let table: Vec<_> = points.iter().map(|&t| interval_functions(order, t)).collect();
        let pair = |[a, b]: [usize; 2], point: usize, pair: usize| {
            table[point][pair / size][a] * table[point][pair % size][b]
        };
        let for_pairs =
            |make: &dyn Fn([usize; 2]) -> Dense| [0, 1].map(|a| [0, 1].map(|b| make([a, b])));

        Self {
            size,
            by_point: [0, 1].map(|d| Dense::from_fn(count, size, |point, k| table[point][k][d])),
            by_function: [0, 1].map(|d| Dense::from_fn(size, count, |k, point| table[point][k][d])),
            pairs_by_point: for_pairs(&|d| {
                Dense::from_fn(count, size * size, |point, k| pair(d, point, k))
            }),
            pairs_by_function: for_pairs(&|d| {
                Dense::from_fn(size * size, count, |k, point| pair(d, point, k))
            }),
            points,
            weights,
        }
    }

    pub fn zeros(&self) -> Dense {
        Dense::zeros(self.points.len(), self.points.len())
    }

    /// Each [`Part`] at the points.
    pub fn evaluate(&self, coefficients: &Dense) -> [Dense; 3] {
        let [values, slopes] = self.by_function.each_ref().map(|table| coefficients.times(table));
        [
            self.by_point[0].times(&values),
            self.by_point[1].times(&values),
            self.by_point[0].times(&slopes),
        ]
    }

    /// The transpose of [`Self::evaluate`]: for each function, the sum of its parts times these.
    pub fn test(&self, [values, along_xi, along_eta]: &[Dense; 3]) -> Dense {
        let mut partial = self.by_function[0].times(values);
        partial.add_product(&self.by_function[1], along_xi);
        let mut sums = partial.times(&self.by_point[0]);
        sums.add_product(&self.by_function[0].times(along_eta), &self.by_point[1]);
        sums
    }

    /// The places, as products, of a side's interval functions. They run with ξ or η.
    pub fn on_side(&self, side: usize) -> impl Iterator<Item = [usize; 2]> + Clone {
        (0..self.size).map(move |k| [[k, 0], [1, k], [k, 1], [0, k]][side])
    }
}
