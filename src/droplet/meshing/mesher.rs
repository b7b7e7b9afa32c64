//! The built-in mesh of a drop of base radius 1: rows and columns in toroidal coordinates, closed
//! at the contact line by collapsed cells.
//!
//! The order and the grading are chosen beforehand, so that the first try nearly always meets the
//! tolerance. The constants were fitted over angles and Biot numbers; the bound checks every result.

use super::toroidal::{FAN, STRIP, Toroidal, inset_at};
use crate::droplet::boundary::edges::{AXIS, Contact, INTERFACE, SUBSTRATE};
use crate::droplet::geometry::outline::Outline;
use crate::fem::{HIGHEST_ORDER, Space};
use crate::mesh::{Cell, Grading, Grid, Shape, UNLABELLED};
use std::f64::consts::PI;
use std::sync::Arc;

/// Each ring of cells round the map's pole is this share of the one outside it.
const POLE_RATIO: f64 = 0.19;
/// The cell at the apex may be this many times as large as its distance from the pole.
const POLE_REACH: f64 = 3.6;
/// Columns widen from the axis as `FIRST_STEP + STEP_GROWTH · α`, up to `WIDEST_STEP`.
const FIRST_STEP: f64 = 1.5;
const STEP_GROWTH: f64 = 0.55;
const WIDEST_STEP: f64 = 4.8;
/// Cells this large need at least this order.
const LOWEST_ORDER: usize = 5;

/// How finely to mesh.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Resolution {
    pub order: usize,
    /// The order that the depth of grading is chosen for.
    graded_for: usize,
    /// The natural logarithm of one over the error aimed at.
    depth: f64,
    /// The factor on every cell's size, below 1 once the order can rise no further.
    pub fineness: f64,
    /// The greatest widths in α of a column: up to where the flux levels off, and beyond.
    widest_steps: [f64; 2],
}

impl Resolution {
    /// The one mesh on which any order can be tried.
    pub fn of_any_order(order: usize) -> Self {
        Self { order, graded_for: 4, depth: 14.0, fineness: 0.4, widest_steps: [WIDEST_STEP; 2] }
    }

    /// The resolution that refinement for a flow starts from. The flow has structure wherever the
    /// interface's temperature varies.
    pub fn for_flow(tolerance: f64) -> Self {
        let depth = 2.0 - tolerance.clamp(1e-10, 1e-3).ln();
        Self { order: 4, graded_for: 4, depth, fineness: 1.0, widest_steps: [1.5, 3.0] }
    }

    /// Each order gains about one digit.
    fn for_tolerance(tolerance: f64) -> Self {
        let digits = -tolerance.log10();
        let order = ((digits - 1e-6).ceil() as usize).clamp(LOWEST_ORDER, HIGHEST_ORDER);
        Self {
            order,
            graded_for: order,
            depth: -tolerance.ln(),
            fineness: 0.7_f64.powf((digits - order as f64 - 1e-6).max(0.0)),
            widest_steps: [WIDEST_STEP; 2],
        }
    }

    /// The first try for a tolerance, and then finer ones.
    pub fn attempts(tolerance: f64) -> impl Iterator<Item = Self> {
        (0..5).map(move |retry| {
            let resolution =
                Self::for_tolerance((tolerance.min(1e-4) * 0.1_f64.powi(retry)).max(1e-14));
            Self { fineness: resolution.fineness.min(0.8_f64.powi(retry)).max(0.2), ..resolution }
        })
    }

    /// How far, as a logarithm of length, to grade into a corner where T varies as distance^`exponent`.
    /// The last cell's share of the error is about (size/order²)^(2·exponent).
    pub fn corner_depth(&self, exponent: f64) -> f64 {
        ((self.depth + 1.8) / (2.0 * exponent.min(1.6)) - 2.0 * (self.graded_for as f64).ln() + 0.4)
            .max(0.0)
    }
}

/// The mesh for a finite heat rate. `largest_tip` limits the cells at the contact line.
pub(crate) fn graded(
    outline: &Outline,
    contact: Contact,
    resolution: Resolution,
    largest_tip: f64,
) -> Grid {
    let turn = turn_of(contact.sharpest_film(), outline.angle);
    let both_films = contact.interface.is_finite() && contact.coating.is_finite();
    let exponent = PI / outline.angle * if both_films { 1.0 } else { 0.5 };
    // The further the turn, the larger the heat rate that the corner's error is a share of.
    let tip = turn + resolution.corner_depth(exponent) - 0.5 * turn.ln_1p();
    let tip = tip.max(bend(outline) + 1.0).max((2.0 / largest_tip - 1.0).ln());
    let step = |alpha: f64| {
        let usual = resolution.widest_steps[usize::from(alpha > turn + 1.5)];
        let widest = if alpha < bend(outline) { 1.0 } else { usual };
        resolution.fineness * widest.min(FIRST_STEP + STEP_GROWTH * alpha)
    };
    let (alphas, rows) = (divide(tip, step), row_count(resolution));
    towards_pole(strip(outline, &alphas, rows), outline, rows, alphas[1], resolution.fineness)
}

/// Heat crosses the wedge at the contact line as if both faces were held, down to where the liquid's
/// resistance falls below that of a film of this Biot number. Only past that α does the flux level off.
pub(super) fn turn_of(film: f64, angle: f64) -> f64 {
    (2.0 * film * angle.min(1.0)).ln_1p()
}

/// The α beyond which a drop under gravity has nearly reached its contact angle.
pub(crate) fn bend(outline: &Outline) -> f64 {
    if outline.is_cap() { 0.0 } else { 2.0 + (outline.angle / outline.top(1.0).0).ln() }
}

pub(crate) fn row_count(resolution: Resolution) -> usize {
    (1.0 / resolution.fineness).round() as usize
}

/// The mesh for two fixed temperatures, whose cells at the contact line have the size `tip`.
pub(crate) fn classroom(outline: &Outline, tip: f64, order: usize) -> Space {
    let rows = (outline.angle / 0.45).ceil() as usize;
    let alphas = divide((2.0 / tip - 1.0).ln(), |_| 0.35);
    Space::new(towards_pole(strip(outline, &alphas, rows), outline, rows, alphas[1], 0.1), order)
}

/// Points from 0 to `end` whose spacing is at most `step` at its own middle.
fn divide(end: f64, step: impl Fn(f64) -> f64) -> Vec<f64> {
    let mut points = vec![0.0];
    let mut here = 0.0;
    while here < end {
        here += step(here + 0.5 * step(here));
        points.push(here);
    }
    points.iter().map(|point| point * end / here).collect()
}

fn strip(outline: &Outline, alphas: &[f64], rows: usize) -> Grid {
    let mut columns: Vec<(u32, [f64; 2])> =
        alphas.windows(2).map(|pair| (STRIP, [pair[0], pair[1]])).collect();
    columns.push((FAN, [-inset_at(alphas[alphas.len() - 1]), 0.0]));
    columns_and_rows(outline, &columns, rows)
}

/// Each column is a chart and a range of its first coordinate. The last ends at the contact line,
/// which is vertex 0; the foot of column c is vertex 1 + c·(rows + 1).
pub(crate) fn columns_and_rows(
    outline: &Outline,
    columns: &[(u32, [f64; 2])],
    rows: usize,
) -> Grid {
    let vertex = |column: usize, row: usize| {
        if column == columns.len() { 0 } else { (1 + column * (rows + 1) + row) as u32 }
    };
    let label_if = |holds: bool, label: u32| if holds { label } else { UNLABELLED };
    let (mut cells, mut patches) = (Vec::new(), Vec::new());
    for (column, &(chart, [left, right])) in columns.iter().enumerate() {
        for row in 0..rows {
            let [low, high] = [row, row + 1].map(|row| row as f64 / rows as f64);
            patches.push([[left, low], [right, low], [right, high], [left, high]]);
            cells.push(Cell {
                shape: Shape::Quadrilateral,
                vertices: [
                    vertex(column, row),
                    vertex(column + 1, row),
                    vertex(column + 1, row + 1),
                    vertex(column, row + 1),
                ],
                labels: [
                    label_if(row == 0, SUBSTRATE),
                    UNLABELLED,
                    label_if(row + 1 == rows, INTERFACE),
                    label_if(column == 0, AXIS),
                ],
                region: 0,
                chart,
            });
        }
    }
    Grid {
        cells,
        patches,
        vertex_count: 1 + columns.len() * (rows + 1),
        atlas: Arc::new(Toroidal(outline.clone())),
    }
}

/// The map has a pole at α = 0, β = π, which nears the apex as a drop nears a full sphere.
pub(crate) fn towards_pole(
    grid: Grid,
    outline: &Outline,
    rows: usize,
    first_alpha: f64,
    fineness: f64,
) -> Grid {
    let top = outline.top(1.0).0;
    let corner = first_alpha.max(top / rows as f64);
    let levels =
        (POLE_REACH * fineness * (PI - top) / corner).log(POLE_RATIO).ceil().max(0.0) as usize;
    grid.graded(&[Grading { vertex: 1 + rows as u32, levels }], POLE_RATIO)
}
