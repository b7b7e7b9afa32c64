//! The charts of a built-in drop of base radius 1, and of the wall under it.
//!
//! In toroidal coordinates r + iz = tanh((α + iβ)/2), and a spherical cap is the strip 0 ≤ β ≤ θ,
//! α ≥ 0: the base is β = 0, the axis α = 0, and the contact line α = ∞. Any other drop is
//! 0 ≤ β ≤ B(α). The charts' second coordinate is β/B, from 0 on the base to 1 on the interface.

use crate::droplet::geometry::outline::Outline;
use crate::mesh::{Atlas, MappedPoint, Point, Shape};

/// The first coordinate is α, so even steps grade the cells geometrically.
pub(crate) const STRIP: u32 = 0;
/// The first coordinate is r − 1 on the base. This chart reaches the contact line and fits a wall.
pub(crate) const FAN: u32 = 1;
/// The coordinates are r − 1 and z, which keep their digits at the contact line.
pub(crate) const WALL: u32 = 2;

pub(crate) struct Toroidal(pub Outline);

/// The distance from the contact line, along the base, at which a line of constant α starts.
pub(crate) fn inset_at(alpha: f64) -> f64 {
    2.0 / (alpha.exp() + 1.0)
}

/// A line of constant α.
pub(super) struct Column {
    /// t is tanh(α/2), and `rate` its derivative along the chart's first coordinate.
    t: f64,
    rate: f64,
    /// 1 − t and 1 − t², formed without cancellation.
    inset: f64,
    spread: f64,
}

impl Column {
    #[inline]
    pub fn new(chart: u32, u: f64) -> Self {
        let (t, inset) = if chart == STRIP {
            let grown = if u < 1.0 { u.exp_m1() } else { u.exp() - 1.0 };
            (grown / (grown + 2.0), 2.0 / (grown + 2.0))
        } else {
            (1.0 + u, -u)
        };
        let spread = inset * (1.0 + t);
        Self { t, inset, spread, rate: if chart == STRIP { 0.5 * spread } else { 1.0 } }
    }

    /// The same line, for a coordinate along which the chart's first changes by `factor`.
    pub fn stretched(self, factor: f64) -> Self {
        Self { rate: self.rate * factor, ..self }
    }

    /// The point at the given sine and cosine of β/2. β changes by `top` with the chart's second
    /// coordinate, and not with the first.
    #[inline(always)]
    pub fn map_unsheared(&self, (sin, cos): (f64, f64), top: f64) -> MappedPoint {
        let lean = self.t * sin;
        let inverse = 1.0 / (cos * cos + lean * lean);
        let position = [self.t * inverse, sin * cos * self.spread * inverse];

        // ∂(r + iz)/∂t = 1/(cos + i·lean)², and ∂/∂β is i·spread/2 times that.
        let [dr, dz] =
            [(cos - lean) * (cos + lean), -2.0 * cos * lean].map(|x| x * inverse * inverse);
        let (along, upward) = (self.rate, 0.5 * self.spread * top);
        MappedPoint { position, tangents: [[along * dr, along * dz], [-upward * dz, upward * dr]] }
    }

    /// The same where β also changes with t, by `shear`.
    #[inline(always)]
    fn map(&self, half_angle: (f64, f64), top: f64, shear: f64) -> MappedPoint {
        let MappedPoint { position, tangents: [level, along_beta] } =
            self.map_unsheared(half_angle, 1.0);
        let along_u = [0, 1].map(|k| level[k] + self.rate * shear * along_beta[k]);
        MappedPoint { position, tangents: [along_u, along_beta.map(|x| top * x)] }
    }
}

impl Atlas for Toroidal {
    fn map(&self, chart: u32, [u, v]: Point) -> MappedPoint {
        if chart == WALL {
            return MappedPoint { position: [1.0 + u, v], tangents: [[1.0, 0.0], [0.0, 1.0]] };
        }
        let column = Column::new(chart, u);
        let (top, slope) = self.0.top(column.inset);
        column.map((0.5 * v * top).sin_cos(), top, -v * slope)
    }

    fn map_product(&self, chart: u32, us: &[f64], vs: &[f64], out: &mut Vec<MappedPoint>) {
        if chart == WALL {
            return out
                .extend(us.iter().flat_map(|&u| vs.iter().map(move |&v| self.map(chart, [u, v]))));
        }
        // A cap has the same top in every column, so its sines are taken once.
        let (mut half_angles, mut last_top) = (Vec::with_capacity(vs.len()), f64::NAN);
        for column in us.iter().map(|&u| Column::new(chart, u)) {
            let (top, slope) = self.0.top(column.inset);
            if top != last_top {
                half_angles.clear();
                half_angles.extend(vs.iter().map(|v| (0.5 * v * top).sin_cos()));
                last_top = top;
            }
            out.extend(
                vs.iter().zip(&half_angles).map(|(v, &half)| column.map(half, top, -v * slope)),
            );
        }
    }

    fn surplus_points(&self, _: Shape, order: usize) -> usize {
        // The cells are large, so the map needs its points even at a low order.
        9_usize.saturating_sub(order).max(3)
    }
}
