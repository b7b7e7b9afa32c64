//! Hierarchical shape functions: linear ones at the vertices, and integrated Legendre polynomials
//! on the sides and inside.
//!
//! A cell lists its inner functions first, then its vertices, then each side's `order − 1` modes.
//! A side's modes run anticlockwise; those of odd degree change sign when read the other way.

use crate::mesh::{Point, Shape};
use std::ops::{Add, Mul, Sub};

/// A value with its derivatives along ξ and η.
#[derive(Clone, Copy, Debug)]
pub(super) struct Jet {
    pub value: f64,
    pub slopes: Point,
}

const ONE: Jet = Jet { value: 1.0, slopes: [0.0; 2] };

impl Add for Jet {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self {
            value: self.value + other.value,
            slopes: [0, 1].map(|k| self.slopes[k] + other.slopes[k]),
        }
    }
}

impl Sub for Jet {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self {
            value: self.value - other.value,
            slopes: [0, 1].map(|k| self.slopes[k] - other.slopes[k]),
        }
    }
}

impl Mul for Jet {
    type Output = Self;
    #[expect(clippy::suspicious_arithmetic_impl, reason = "the product rule")]
    fn mul(self, other: Self) -> Self {
        let slopes = [0, 1].map(|k| self.slopes[k] * other.value + self.value * other.slopes[k]);
        Self { value: self.value * other.value, slopes }
    }
}

impl Mul<f64> for Jet {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self { value: self.value * factor, slopes: self.slopes.map(|slope| slope * factor) }
    }
}

/// The modes of degree 2 to `order` between two barycentric coordinates. Each vanishes with either
/// coordinate, and on the unit interval their slopes are orthonormal.
fn modes(order: usize, from: Jet, to: Jet) -> Vec<Jet> {
    let (x, scale) = (to - from, (to + from) * (to + from));
    let mut legendre = [ONE, x];
    let next = |degree: usize| {
        let (n, [older, old]) = (degree as f64, legendre);
        let new = (x * old * (2.0 * n - 1.0) - scale * older * (n - 1.0)) * (1.0 / n);
        legendre = [old, new];
        (new - scale * older) * (0.5 / (2.0 * n - 1.0).sqrt())
    };
    (2..=order).map(next).collect()
}

/// The first `count` Jacobi polynomials P^(α,0), which keep a triangle's inner block well conditioned.
fn jacobi(count: usize, alpha: f64, x: Jet) -> Vec<Jet> {
    let mut values = vec![ONE, (x * (alpha + 2.0) + ONE * alpha) * 0.5];
    for degree in 2..count {
        let (n, c) = (degree as f64, 2.0 * degree as f64 + alpha);
        let rise = (x * (c * (c - 2.0)) + ONE * (alpha * alpha)) * values[degree - 1] * (c - 1.0);
        let fall = values[degree - 2] * (2.0 * (n + alpha - 1.0) * (n - 1.0) * c);
        values.push((rise - fall) * (0.5 / (n * (n + alpha) * (c - 2.0))));
    }
    values.truncate(count);
    values
}

fn interval(order: usize, t: Jet) -> Vec<Jet> {
    [ONE - t, t].into_iter().chain(modes(order, ONE - t, t)).collect()
}

/// The two end functions and the modes of the unit interval, with their slopes first in `slopes`.
pub(super) fn on_interval(order: usize, t: f64) -> Vec<Jet> {
    interval(order, Jet { value: t, slopes: [1.0, 0.0] })
}

/// A quadrilateral's functions, as a sign and one interval function along ξ and one along η.
pub(super) fn tensor_factors(orders: [usize; 2]) -> Vec<(f64, [usize; 2])> {
    let [along_xi, along_eta] = orders.map(|order| 2..order + 1);
    let reversed = |degree: usize| if degree % 2 == 1 { -1.0 } else { 1.0 };

    let mut factors = Vec::with_capacity((orders[0] + 1) * (orders[1] + 1));
    for i in along_xi.clone() {
        factors.extend(along_eta.clone().map(|j| (1.0, [i, j])));
    }
    factors.extend([[0, 0], [1, 0], [1, 1], [0, 1]].map(|vertex| (1.0, vertex)));
    factors.extend(along_xi.clone().map(|i| (1.0, [i, 0])));
    factors.extend(along_eta.clone().map(|j| (1.0, [1, j])));
    factors.extend(along_xi.map(|i| (reversed(i), [i, 1])));
    factors.extend(along_eta.map(|j| (reversed(j), [0, j])));
    factors
}

pub(super) fn on_cell(shape: Shape, order: usize, point: Point) -> Vec<Jet> {
    let xi = Jet { value: point[0], slopes: [1.0, 0.0] };
    let eta = Jet { value: point[1], slopes: [0.0, 1.0] };
    if shape == Shape::Quadrilateral {
        let (along_xi, along_eta) = (interval(order, xi), interval(order, eta));
        let product = |(sign, [i, j]): (f64, [usize; 2])| along_xi[i] * along_eta[j] * sign;
        return tensor_factors([order; 2]).into_iter().map(product).collect();
    }
    let vertices = [ONE - xi - eta, xi, eta];
    let sides = [0, 1, 2].map(|side| modes(order, vertices[side], vertices[(side + 1) % 3]));
    let inner = (2..order).zip(&sides[0]).flat_map(|(degree, &mode)| {
        let upward = jacobi(order - degree, 2.0 * degree as f64 - 1.0, eta * 2.0 - ONE);
        upward.into_iter().map(move |polynomial| mode * eta * polynomial)
    });
    inner.chain(vertices).chain(sides.iter().flatten().copied()).collect()
}
