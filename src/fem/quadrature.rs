//! Quadrature rules on the unit interval and the reference cells.

use crate::mesh::Point;
use fenris_quadrature::{polyquad, univariate};

/// The points, ascending, and the weights of the Gauss rule on [0, 1].
pub(crate) fn gauss(count: usize) -> (Vec<f64>, Vec<f64>) {
    let (weights, points) = univariate::gauss(count);
    points.iter().zip(weights).rev().map(|([x], weight)| (0.5 * (1.0 + x), 0.5 * weight)).unzip()
}

/// The product of two Gauss rules on the unit square, η varying fastest.
pub(super) fn square(counts: [usize; 2]) -> (Vec<Point>, Vec<f64>) {
    let [(xis, xi_weights), (etas, eta_weights)] = counts.map(gauss);
    let pairs = (0..counts[0]).flat_map(|a| (0..counts[1]).map(move |b| (a, b)));
    pairs.map(|(a, b)| ([xis[a], etas[b]], xi_weights[a] * eta_weights[b])).unzip()
}

/// A rule on the unit triangle that is exact to an odd `degree`. Its points are all inside, which
/// matters on the axis; the tabulated rule of degree 16 is the one that has points on the sides.
pub(super) fn triangle(degree: usize) -> (Vec<Point>, Vec<f64>) {
    if let Ok((weights, points)) = polyquad::triangle(degree) {
        return points
            .iter()
            .zip(weights)
            .map(|(point, weight)| (point.map(|x| 0.5 * (1.0 + x)), 0.25 * weight))
            .unzip();
    }
    let (points, weights) = square([degree / 2 + 2; 2]);
    points
        .iter()
        .zip(weights)
        .map(|(&[u, v], weight)| ([u * (1.0 - v), v], weight * (1.0 - v)))
        .unzip()
}
