//! The chart that all straight cells share.

use crate::mesh::{Atlas, Grid, MappedPoint, Point, Shape, Side, cross, dot, towards};
use std::sync::Arc;

/// The chart whose coordinates are r and z.
pub(super) const PLANE: u32 = u32::MAX;
/// A straight side strays from its chord by less than this share of the cell's width, and from an
/// even pace by less than this share of its length.
const STRAIGHT: f64 = 1e-10;

/// A mesh's own charts, and the plane.
pub(super) struct WithPlane {
    pub charts: Arc<dyn Atlas>,
    /// Whether any cell is left in the mesh's own charts.
    pub curved: bool,
}

impl Atlas for WithPlane {
    fn map(&self, chart: u32, point: Point) -> MappedPoint {
        if chart == PLANE {
            return MappedPoint { position: point, tangents: [[1.0, 0.0], [0.0, 1.0]] };
        }
        self.charts.map(chart, point)
    }

    fn surplus_points(&self, _: Shape, _: usize) -> usize {
        // Even on a straight cell, the stream function's weight 1/r is no polynomial.
        if self.curved { 4 } else { 1 }
    }
}

/// Gmsh gives every cell of a curved mesh the same order, though most are straight.
pub(super) fn is_straight(grid: &Grid, cell: usize) -> bool {
    if grid.atlas.has_straight_sides(grid.cells[cell].chart) {
        return true;
    }
    let area = grid.map(cell, grid.cells[cell].shape.centre()).determinant();

    (0..grid.cells[cell].shape.corner_count()).all(|side| {
        let at = |t: f64| grid.map_side(Side { cell, side }, t).0;
        let (start, chord) = (at(0.0), towards(at(0.0), at(1.0)));
        let rounding = 4.0 * f64::EPSILON * (start[0] + start[1].abs()) * dot(chord, chord).sqrt();
        [0.2, 0.5, 0.9].into_iter().all(|t| {
            let stray = towards(chord.map(|x| t * x), towards(start, at(t)));
            cross(chord, stray).abs() <= STRAIGHT * area + rounding
                && dot(chord, stray).abs() <= STRAIGHT * dot(chord, chord) + rounding
        })
    })
}
