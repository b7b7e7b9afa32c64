//! The cheapest mesh that is likely to give a cap's heat rate to a tolerance: one row of bent cells.
//!
//! The error comes from three places: the map's pole above the apex, the turn at which a film's
//! flux levels off, and the contact line. Each sets a rule below. The numbers minimise the mean time
//! over random angles, films and tolerances, with penalties for a second try and for errors of
//! quadrature near the bound's margin. The bound checks every result, and the tests check the margin.

use super::bent::{BentRow, Spacing};
use super::mesher::turn_of;
use super::toroidal::{FAN, STRIP, inset_at};
use crate::droplet::boundary::edges::Contact;
use crate::fem::Space;
use crate::mesh::Grid;
use std::f64::consts::PI;
use std::ops::RangeInclusive;

/// The rules were fitted up to this angle, and between these tolerances.
const GREATEST_ANGLE: f64 = 176.0 * (PI / 180.0);
const TOLERANCES: [f64; 2] = [1e-8, 1e-4];
const ORDERS_ALONG: RangeInclusive<usize> = 4..=9;
const ORDERS_ACROSS: RangeInclusive<usize> = 3..=9;
/// The steps in which the columns' widths are integrated.
const STEPS: usize = 16;

/// Each pair is for along the row and across it.
pub(crate) struct LeanMesh {
    pub(super) grid: Grid,
    pub(super) orders: [usize; 2],
    pub(super) gauss_points: [usize; 2],
}

/// What the error depends on. Places along the row are values of α.
struct Demand {
    angle: f64,
    to_pole: f64,
    /// Where the flux levels off on the weaker film, and on the other, which may be never.
    turns: [f64; 2],
    /// Beyond each turn, T varies as this power of the distance from the contact line.
    exponents: [f64; 2],
    /// ln(π/`to_pole`), which grows as the pole nears the interface.
    crowding: f64,
    order_across: usize,
    width_at_axis: f64,
    /// The natural logarithm of one over the error that is left for the columns.
    depth: f64,
}

/// The choice for one order along the row.
struct Layout {
    orders: [usize; 2],
    gauss_points: [usize; 2],
    columns: Division,
}

/// Columns from 0 to an end, with equal shares of ∫ dα/width in them, each somewhat under 1.
struct Division {
    step: f64,
    /// The integral up to each step.
    integrals: [f64; STEPS + 1],
    count: usize,
}

impl LeanMesh {
    /// `None` outside the range of the rules.
    pub fn new(angle: f64, contact: Contact, tolerance: f64) -> Option<Self> {
        if angle > GREATEST_ANGLE || tolerance < TOLERANCES[0] {
            return None;
        }
        let demand = Demand::new(angle, contact, tolerance.min(TOLERANCES[1]))?;
        let layouts = ORDERS_ALONG.map(|order| demand.layout(order));
        let Layout { orders, gauss_points, columns } =
            layouts.min_by(|a, b| a.cost().total_cmp(&b.cost()))?;
        Some(Self { grid: demand.row(&columns).grid(), orders, gauss_points })
    }

    pub fn space(self) -> Space {
        Space::on_row(self.grid, self.orders, self.gauss_points)
    }
}

impl Demand {
    fn new(angle: f64, contact: Contact, tolerance: f64) -> Option<Self> {
        let films =
            [contact.interface.min(contact.coating), contact.interface.max(contact.coating)];
        let (turns, to_pole) = (films.map(|film| turn_of(film, angle)), PI - angle);
        let (depth, growth) = (-tolerance.ln(), turns[0].ln_1p());

        // A power much above 2 gains nothing, as the films add terms of their own.
        let exponents = [0.5, 1.0].map(|share| (share * PI / angle).min(2.53));
        let crowding = (PI / to_pole).ln();

        // One row must span the whole angle, which is harder the nearer the pole is.
        let per_depth = 0.152 + 0.069 * crowding + 0.056 * angle;
        let needed = (depth - 1.58 + 0.62 * growth) * per_depth;
        let order_across = (needed.ceil() as usize).max(*ORDERS_ACROSS.start());

        // An order that is only just enough uses up much of the tolerance.
        let depth = depth + 1.38 * (2.0 * (needed - order_across as f64)).exp() - 0.65 * growth;
        let width_at_axis = 1.2 + 1.29 * to_pole - 0.263 * crowding;
        ORDERS_ACROSS.contains(&order_across).then_some(Self {
            angle,
            to_pole,
            turns,
            exponents,
            crowding,
            order_across,
            width_at_axis,
            depth,
        })
    }

    fn layout(&self, order: usize) -> Layout {
        let (along, across) = (order as f64, self.order_across as f64);
        let scale = (0.707 * (13.0 - self.depth) / along + 1.7 * (along / 6.0).ln()).exp();
        let columns = Division::new(self.tip(along), |alpha| (scale * self.width(alpha)).max(0.3));
        let first = columns.end_of(0);

        // Gauss's rule slows down where the pole is near a cell, compared with the cell's size.
        let points_along = 1.0 + 4.3 * (first / self.to_pole).asinh() + 0.13 * first;
        let points_across = 1.4 + 3.25 * self.crowding + 0.546 * across;
        let at_least = |points: f64, fewest: usize| (points.ceil() as usize).max(fewest);
        Layout {
            orders: [order, self.order_across],
            gauss_points: [
                at_least(points_along, order + 3),
                at_least(points_across, self.order_across + 2),
            ],
            columns,
        }
    }

    /// Where the last column starts, whose share of the error is about (size/order²)^(2·exponent).
    fn tip(&self, order: f64) -> f64 {
        let ([first, second], [slow, fast]) = (self.turns, self.exponents);
        let mut tip = first + (self.depth + 0.465) / (2.0 * slow);
        if tip > second {
            tip = second + (tip - second) * slow / fast;
        }
        (tip - 2.23 * order.ln() + 1.07).max(0.5)
    }

    /// A column's width at order 6. It is narrow at the axis and at the turn.
    fn width(&self, alpha: f64) -> f64 {
        let from_turn = alpha - self.turns[0];
        let growth = if from_turn < 0.0 { -0.571 } else { 0.651 * self.exponents[0] };
        let by_axis = self.width_at_axis + 0.81 * alpha;
        by_axis.min(3.58 + 0.414 * self.to_pole + growth * from_turn)
    }

    fn row(&self, division: &Division) -> BentRow {
        let (mut columns, mut alpha) = (Vec::with_capacity(division.count + 1), division.end_of(0));
        let rate = 0.24 + 0.717 * (alpha / self.to_pole).asinh();
        columns.push((STRIP, Spacing::from_axis(alpha, rate)));
        for end in (1..division.count).map(|column| division.end_of(column)) {
            columns.push((STRIP, Spacing::Even([alpha, end])));
            alpha = end;
        }
        columns.push((FAN, Spacing::Even([-inset_at(alpha), 0.0])));

        let upward = Spacing::geometric(self.angle, -0.347 * self.crowding);
        BentRow { columns, upward }
    }
}

impl Layout {
    /// In proportion to the time. The kernels take as long for one cell as for a batch of four.
    fn cost(&self) -> f64 {
        let functions = 3.0 + 0.8 * ((self.orders[0] + 1) * (self.orders[1] + 1)) as f64;
        let points = (self.gauss_points[0] * self.gauss_points[1]) as f64;
        let (of_batch, of_cell) =
            (0.0168 * functions.powi(2) + 0.125 * points, 3.9 + 0.095 * functions);
        let cells = self.columns.count + 1;
        cells.div_ceil(4) as f64 * of_batch + cells as f64 * of_cell
    }
}

impl Division {
    fn new(end: f64, width: impl Fn(f64) -> f64) -> Self {
        let (step, mut integrals) = (end / STEPS as f64, [0.0; STEPS + 1]);
        let shares: [f64; STEPS] = std::array::from_fn(|k| step / width((k as f64 + 0.5) * step));
        for k in 0..STEPS {
            integrals[k + 1] = integrals[k] + shares[k];
        }
        Self { step, integrals, count: (integrals[STEPS] + 0.6).ceil() as usize }
    }

    fn end_of(&self, column: usize) -> f64 {
        let Self { step, integrals, count } = self;
        let wanted = integrals[STEPS] * (column + 1) as f64 / *count as f64;
        let k = integrals[..STEPS].partition_point(|&integral| integral < wanted) - 1;
        (k as f64 + (wanted - integrals[k]) / (integrals[k + 1] - integrals[k])) * step
    }
}
