//! A cap as one row of cells in toroidal coordinates, which crowd their functions towards the map's pole.
//!
//! Near the pole the solution varies as the logarithm of the distance from it, so steps that grow
//! with that distance do the work of rings of smaller cells.

use super::mesher::columns_and_rows;
use super::toroidal::Column;
use crate::droplet::geometry::outline::Outline;
use crate::mesh::{Atlas, Grid, MOST_POINTS, MappedPoint, Point, Shape};
use std::sync::Arc;

/// A coordinate as a function of a share from 0 to 1.
#[derive(Clone, Copy)]
pub(super) enum Spacing {
    Even([f64; 2]),
    /// `scale · (exp(rate · share) − 1)`.
    Geometric {
        scale: f64,
        rate: f64,
    },
    /// `scale · sinh(rate · share)`, which keeps the symmetry about the axis.
    FromAxis {
        scale: f64,
        rate: f64,
    },
}

impl Spacing {
    /// From 0 to `end`. The rate must not be zero.
    pub fn geometric(end: f64, rate: f64) -> Self {
        Self::Geometric { scale: end / rate.exp_m1(), rate }
    }

    /// From 0 to `end`. The rate must not be zero.
    pub fn from_axis(end: f64, rate: f64) -> Self {
        Self::FromAxis { scale: end / rate.sinh(), rate }
    }

    /// The coordinate, and its derivative.
    #[inline(always)]
    fn at(self, share: f64) -> (f64, f64) {
        match self {
            Self::Even([start, end]) => (start + (end - start) * share, end - start),
            Self::Geometric { scale, rate } => {
                let grown = (rate * share).exp_m1();
                (scale * grown, scale * rate * (grown + 1.0))
            }
            Self::FromAxis { scale, rate } => {
                let grown = (rate * share).exp_m1();
                let sinh = 0.5 * (grown + grown / (grown + 1.0));
                (scale * sinh, scale * rate * (grown + 1.0 - sinh))
            }
        }
    }
}

/// Each column is a chart of its own.
pub(super) struct BentRow {
    /// The toroidal chart that each column lies in, and its first coordinate there.
    pub columns: Vec<(u32, Spacing)>,
    /// β, from the base to the contact angle.
    pub upward: Spacing,
}

impl BentRow {
    pub fn grid(self) -> Grid {
        let charts: Vec<_> =
            (0..self.columns.len() as u32).map(|chart| (chart, [0.0, 1.0])).collect();
        let grid = columns_and_rows(&Outline::cap(self.upward.at(1.0).0), &charts, 1);
        Grid { atlas: Arc::new(self), patches: Vec::new(), ..grid }
    }

    #[inline(always)]
    fn column(&self, chart: u32, u: f64) -> Column {
        let (chart, along) = self.columns[chart as usize];
        let (u, rate) = along.at(u);
        Column::new(chart, u).stretched(rate)
    }

    /// The sine and cosine of β/2, and the derivative of β.
    fn level(&self, v: f64) -> ((f64, f64), f64) {
        let (beta, rate) = self.upward.at(v);
        ((0.5 * beta).sin_cos(), rate)
    }
}

impl Atlas for BentRow {
    fn map(&self, chart: u32, [u, v]: Point) -> MappedPoint {
        let (half_angle, rate) = self.level(v);
        self.column(chart, u).map_unsheared(half_angle, rate)
    }

    fn map_product(&self, chart: u32, us: &[f64], vs: &[f64], out: &mut Vec<MappedPoint>) {
        let mut levels = [((0.0, 0.0), 0.0); MOST_POINTS];
        for (level, &v) in levels.iter_mut().zip(vs) {
            *level = self.level(v);
        }

        let start = out.len();
        out.resize(start + us.len() * vs.len(), MappedPoint::default());
        for (&u, points) in us.iter().zip(out[start..].chunks_exact_mut(vs.len())) {
            let column = self.column(chart, u);
            for (point, &(half_angle, rate)) in points.iter_mut().zip(&levels) {
                *point = column.map_unsheared(half_angle, rate);
            }
        }
    }

    fn surplus_points(&self, _: Shape, _: usize) -> usize {
        unreachable!("a lean mesh chooses its own points")
    }
}
