//! The built-in mesh of a drop of base radius 1: rows and columns in toroidal coordinates, closed
//! at the contact line by collapsed cells.
//!
//! The order and the grading are chosen beforehand, so that the first try nearly always meets the
//! tolerance. The constants were fitted over angles and Biot numbers; the bound checks every result.

use super::edges::{AXIS, Contact, INTERFACE, SUBSTRATE};
use super::outline::Outline;
use super::toroidal::{FAN, STRIP, Toroidal, inset_at};
use crate::fem::{HIGHEST_ORDER, Space};
use crate::mesh::{Cell, Grading, Grid, Shape, UNLABELLED};
use std::f64::consts::PI;
use std::sync::Arc;

pub(super) fn k(i: usize) -> f64 { static K: std::sync::OnceLock<Vec<f64>> = std::sync::OnceLock::new();
 K.get_or_init(|| std::env::var("K").unwrap_or("6,1.9,0.25,2.0,1.0,1.0,0.7,0.3,0.0,1.2".into()).split(',').map(|x| x.parse().unwrap()).collect())[i] }

/// Each ring of cells round the map's pole is this share of the one outside it.
const POLE_RATIO: f64 = 0.33;

/// How finely to mesh.
#[derive(Clone, Copy, Debug)]
pub(super) struct Resolution {
    pub order: usize,
    /// The natural logarithm of one over the error aimed at.
    depth: f64,
    /// The factor on every cell's size, below 1 once the order can rise no further.
    pub fineness: f64,
}

impl Resolution {
    pub fn for_tolerance(tolerance: f64) -> Self {
        let digits = -tolerance.log10();
        let wanted = (digits * k(0) / 6.0).max(3.0);
        let order = ((wanted - 1e-6).ceil() as usize).min(HIGHEST_ORDER);
        Self { order, depth: -tolerance.ln(), fineness: 0.75_f64.powf((wanted - order as f64).max(0.0)) }
    }

    /// The first try for a tolerance, and then finer ones.
    pub fn attempts(tolerance: f64) -> impl Iterator<Item = Self> {
        (0..5).map(move |retry| Self::for_tolerance(tolerance.max(1e-13) * 0.1_f64.powi(retry)))
    }

    /// How far, as a logarithm of length, to grade into a corner where T varies as distance^`exponent`.
    pub fn corner_depth(&self, exponent: f64) -> f64 {
        let exponent = exponent.min(1.0 + k(7));
        ((self.depth - k(4)) / (2.0 * exponent) - 2.0 * (self.order as f64).ln() + k(8)).max(0.0)
    }
}

/// The mesh for a finite heat rate. `largest_tip` limits the cells at the contact line.
pub(super) fn graded(outline: &Outline, contact: Contact, resolution: Resolution, largest_tip: f64) -> Grid {
    // Heat crosses the wedge at the contact line as if both faces were held, down to where the
    // liquid's resistance falls below that of the films. There the field changes character.
    let turn_of = |coefficient: f64| (2.0 * coefficient * outline.angle.min(1.0)).ln_1p();
    let films = [contact.interface, contact.coating].map(|h| h.is_finite().then(|| turn_of(h)));
    let turns = [films[0].or(films[1]), films[1].or(films[0])].map(Option::unwrap_or_default);
    let both_films = films.iter().all(Option::is_some);
    let exponent = PI / outline.angle * if both_films { 1.0 } else { 0.5 };
    let tip = turns[0].max(turns[1]) + resolution.corner_depth(exponent);
    let tip = tip.max(bend(outline) + 1.0).max((2.0 / largest_tip - 1.0).max(1.0).ln());
    let step = |alpha: f64| {
        let to_feature = turns.iter().fold(alpha, |least, turn| least.min((alpha - turn).abs()));
        let step = k(1) * (1.0 + k(2) * to_feature);
        let step = step.min(k(9) + k(6) * alpha).min(if alpha < bend(outline) { 1.0 } else { 5.0 });
        resolution.fineness * step
    };
    let rows = row_count(outline, resolution);
    let alphas = divide(tip, step);
    towards_pole(strip(outline, &alphas, rows), outline, rows, alphas[1], resolution)
}

/// The α beyond which a drop under gravity has nearly reached its contact angle.
pub(super) fn bend(outline: &Outline) -> f64 {
    if outline.is_cap() { 0.0 } else { 2.0 + (outline.angle / outline.top(1.0).0).ln() }
}

pub(super) fn row_count(outline: &Outline, resolution: Resolution) -> usize {
    (outline.angle / (k(3) * resolution.fineness)).ceil() as usize
}

/// The mesh for two fixed temperatures, whose cells at the contact line have the size `tip`.
pub(super) fn classroom(outline: &Outline, tip: f64, order: usize) -> Space {
    let rows = (outline.angle / 0.45).ceil() as usize;
    let alphas = divide((2.0 / tip - 1.0).ln(), |_| 0.35);
    let resolution = Resolution { order, depth: 0.0, fineness: 0.25 };
    Space::new(towards_pole(strip(outline, &alphas, rows), outline, rows, alphas[1], resolution), order)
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
    let mut columns: Vec<(u32, [f64; 2])> = alphas.windows(2).map(|pair| (STRIP, [pair[0], pair[1]])).collect();
    columns.push((FAN, [-inset_at(alphas[alphas.len() - 1]), 0.0]));
    columns_and_rows(outline, &columns, rows)
}

/// Each column is a chart and a range of its first coordinate. The last ends at the contact line,
/// which is vertex 0; the foot of column c is vertex 1 + c·(rows + 1).
pub(super) fn columns_and_rows(outline: &Outline, columns: &[(u32, [f64; 2])], rows: usize) -> Grid {
    let vertex = |column: usize, row: usize| if column == columns.len() { 0 } else { (1 + column * (rows + 1) + row) as u32 };
    let label_if = |holds: bool, label: u32| if holds { label } else { UNLABELLED };
    let (mut cells, mut patches) = (Vec::new(), Vec::new());
    for (column, &(chart, [left, right])) in columns.iter().enumerate() {
        for row in 0..rows {
            let [low, high] = [row, row + 1].map(|row| row as f64 / rows as f64);
            patches.push([[left, low], [right, low], [right, high], [left, high]]);
            cells.push(Cell {
                shape: Shape::Quadrilateral,
                vertices: [vertex(column, row), vertex(column + 1, row), vertex(column + 1, row + 1), vertex(column, row + 1)],
                labels: [label_if(row == 0, SUBSTRATE), UNLABELLED, label_if(row + 1 == rows, INTERFACE), label_if(column == 0, AXIS)],
                region: 0,
                chart,
            });
        }
    }
    Grid { cells, patches, vertex_count: 1 + columns.len() * (rows + 1), atlas: Arc::new(Toroidal(outline.clone())) }
}

/// The map has a pole at α = 0, β = π, which nears the apex as a drop nears a full sphere.
pub(super) fn towards_pole(grid: Grid, outline: &Outline, rows: usize, first_alpha: f64, resolution: Resolution) -> Grid {
    let top = outline.top(1.0).0;
    let corner = first_alpha.max(top / rows as f64);
    let levels = (k(5) * resolution.fineness * (PI - top) / corner).log(POLE_RATIO).ceil().max(0.0) as usize;
    grid.graded(&[Grading { vertex: 1 + rows as u32, levels }], POLE_RATIO)
}
