//! Finds the cell that holds a point.

use super::{Grid, MappedPoint, Point, Shape, distance};
use rayon::prelude::*;

/// A point of a cell, and how far it is from the point that was sought.
#[derive(Clone, Copy)]
struct Nearest {
    cell: usize,
    reference: Point,
    gap: f64,
}

/// A point on a true curve may miss the cell that approximates it, by this share of the cell's size.
const OUTSIDE_BY: f64 = 0.02;

impl Grid {
    /// The cell and the reference coordinates of a position in the mesh.
    pub fn locate(&self, position: Point) -> Option<(usize, Point)> {
        let candidates = (0..self.cells.len()).into_par_iter().filter_map(|cell| {
            let (shape, centre) = (self.cells[cell].shape, self.centre(cell));
            let corners = shape.corners().map(|corner| self.map(cell, corner).position);
            let reach = corners.map(|p| (p[0] - centre[0]).abs() + (p[1] - centre[1]).abs());
            let size = reach.into_iter().fold(0.0, f64::max);
            if (0..2).any(|axis| (position[axis] - centre[axis]).abs() > 2.0 * size) {
                return None;
            }
            let (reference, gap) = invert(shape, position, |point| self.map(cell, point));
            (gap <= OUTSIDE_BY * size).then_some(Nearest { cell, reference, gap })
        });
        candidates.min_by(closer).map(|nearest| (nearest.cell, nearest.reference))
    }
}

fn closer(a: &Nearest, b: &Nearest) -> std::cmp::Ordering {
    a.gap.total_cmp(&b.gap).then(a.cell.cmp(&b.cell))
}

/// Newton's method, kept inside the cell. Returns the best point and its distance from `target`.
fn invert(shape: Shape, target: Point, map: impl Fn(Point) -> MappedPoint) -> (Point, f64) {
    let mut point = shape.centre();
    let mut best = (point, f64::INFINITY);
    for _ in 0..25 {
        let mapped = map(point);
        let gap = distance(mapped.position, target);
        if gap < best.1 {
            best = (point, gap);
        }
        let miss = [target[0] - mapped.position[0], target[1] - mapped.position[1]];
        let step = [[1.0, 0.0], [0.0, 1.0]]
            .map(|unit| mapped.gradient(unit))
            .map(|g| g[0] * miss[0] + g[1] * miss[1]);
        point = shape.clamp([point[0] + step[0], point[1] + step[1]]);
    }
    best
}
