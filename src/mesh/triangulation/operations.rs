//! The two changes that refinement is made of: splitting a side, and flipping one.

use super::{NO_CELL, Triangle, Triangulation};
use crate::mesh::geometry::between;
use crate::mesh::{Atlas, Point, Side, UNLABELLED, cross, dot, towards};

/// No side is split that is shorter than this share of its coordinates, which would lose their digits.
const SHORTEST: f64 = 1e-13;
/// Between the ends of a side off the axis, r varies by at most this factor.
pub(super) const STEEPEST: f64 = 4.0;

impl Triangulation {
    pub(super) fn can_split(&self, side: Side) -> bool {
        let is_resolved = |[a, b]: [Point; 2], floor: f64| {
            let size = [a, b].as_flattened().iter().fold(floor, |most, x| x.abs().max(most));
            towards(a, b).iter().any(|step| step.abs() > SHORTEST * size)
        };
        let Triangle { vertices, at, chart, .. } = self.triangles[side.cell].turned(side.side);
        is_resolved([self.position(vertices[0]), self.position(vertices[1])], 1e-60)
            && (chart == super::PLANE || is_resolved([at[0], at[1]], 1.0))
    }

    /// Puts a new vertex at `t` along a side, on its own curve, and returns it.
    pub(super) fn split(&mut self, side: Side, t: f64) -> u32 {
        let (other, ours) = (self.across(side), self.triangles[side.cell].turned(side.side));
        let at = between(ours.at[0], ours.at[1], t);
        let mut position = self.atlas.map(ours.chart, at).position;
        if ours.labels[0] != UNLABELLED
            && ours.vertices[..2].iter().all(|&end| self.position(end)[0] == 0.0)
            && position[0] <= 1e-10 * self.length(side.cell)
        {
            position[0] = 0.0;
        }

        let vertex = self.positions.len() as u32;
        self.positions.push(position);
        self.cell_at.push(NO_CELL);
        let halves = self.halve(side, vertex, at);

        if let Some(other) = other {
            let theirs = self.triangles[other.cell].turned(other.side);
            let at = if theirs.chart == ours.chart {
                at
            } else {
                between(theirs.at[1], theirs.at[0], t)
            };
            let facing = self.halve(other, vertex, at);
            for k in 0..2 {
                self.triangles[halves[k] as usize].neighbours[0] = facing[1 - k];
                self.triangles[facing[k] as usize].neighbours[0] = halves[1 - k];
            }
        }
        vertex
    }

    /// Cuts one triangle from a vertex on a side to the opposite corner. That side's halves are the
    /// first sides of the two triangles returned.
    fn halve(&mut self, side: Side, vertex: u32, at: Point) -> [u32; 2] {
        let old = self.triangles[side.cell].turned(side.side);
        let cells = [side.cell as u32, self.triangles.len() as u32];
        self.triangles.push(old);

        let [mut first, mut second] = [old; 2];
        (first.vertices[1], first.at[1]) = (vertex, at);
        (first.neighbours[1], first.labels[1]) = (cells[1], UNLABELLED);
        (second.vertices[0], second.at[0]) = (vertex, at);
        (second.neighbours[2], second.labels[2]) = (cells[0], UNLABELLED);

        self.relink(old.neighbours[1], old.vertices[2], cells[1]);
        self.place(cells[0], first);
        self.place(cells[1], second);
        cells
    }

    /// Flips the sides that face a new vertex until they are Delaunay, as far as they may be flipped.
    pub(super) fn flip_round(&mut self, vertex: u32) {
        let mut waiting: Vec<usize> = self.wedges(vertex).iter().map(|wedge| wedge.cell).collect();
        while let Some(cell) = waiting.pop() {
            let Some(corner) = self.triangles[cell].corner_of(vertex) else { continue };
            let side = Side { cell, side: (corner + 1) % 3 };
            if let Some(other) = self.across(side)
                && self.should_flip(side, other)
            {
                self.flip(side, other);
                waiting.extend([cell, other.cell]);
            }
        }
    }

    fn should_flip(&self, side: Side, other: Side) -> bool {
        let [ours, theirs] = [side, other].map(|side| self.triangles[side.cell].turned(side.side));
        if self.label(side) != UNLABELLED
            || ours.region != theirs.region
            || ours.chart != theirs.chart
        {
            return false;
        }
        let new_ends = [ours.vertices[2], theirs.vertices[2]];
        if self.steepness(new_ends) > STEEPEST
            || new_ends.iter().all(|&end| self.position(end)[0] == 0.0)
        {
            return false;
        }

        let middle = between(ours.at[0], ours.at[1], 0.5);
        let corners = [ours.at[0], ours.at[1], ours.at[2], theirs.at[2]];
        let [a, b, c, d] = self.as_seen_from(ours.chart, middle, corners);
        let area = |a: Point, b: Point, c: Point| cross(towards(a, b), towards(a, c));
        let cotangent = |tip: Point, a: Point, b: Point| {
            dot(towards(tip, a), towards(tip, b)) / area(tip, a, b)
        };
        let least_area = 1e-6 * (area(a, b, c) + area(b, a, d));
        cotangent(c, a, b) + cotangent(d, b, a) < -1e-3
            && area(a, d, c).min(area(d, b, c)) > least_area
    }

    /// The factor by which r varies between two vertices, or 1 if either is on the axis.
    pub(super) fn steepness(&self, ends: [u32; 2]) -> f64 {
        let [a, b] = ends.map(|end| self.position(end)[0]);
        if a.min(b) > 0.0 { a.max(b) / a.min(b) } else { 1.0 }
    }

    /// (a, b, c) and (b, a, d) become (a, d, c) and (b, c, d).
    fn flip(&mut self, side: Side, other: Side) {
        let [ours, theirs] = [side, other].map(|side| self.triangles[side.cell].turned(side.side));
        for (cell, old, facing, facing_cell) in
            [(side.cell, ours, theirs, other.cell), (other.cell, theirs, ours, side.cell)]
        {
            let mut new = old;
            (new.vertices[1], new.at[1]) = (facing.vertices[2], facing.at[2]);
            (new.neighbours[0], new.labels[0]) = (facing.neighbours[1], facing.labels[1]);
            (new.neighbours[1], new.labels[1]) = (facing_cell as u32, UNLABELLED);
            self.relink(facing.neighbours[1], facing.vertices[2], cell as u32);
            self.place(cell as u32, new);
        }
    }

    /// Tells a cell of its new neighbour, across its side that starts at `vertex`.
    fn relink(&mut self, cell: u32, vertex: u32, neighbour: u32) {
        if let Some(triangle) = self.triangles.get_mut(cell as usize)
            && let Some(side) = triangle.corner_of(vertex)
        {
            triangle.neighbours[side] = neighbour;
        }
    }

    fn place(&mut self, cell: u32, triangle: Triangle) {
        self.triangles[cell as usize] = triangle;
        for vertex in triangle.vertices {
            self.cell_at[vertex as usize] = cell;
        }
        self.touched.push(cell);
    }
}
