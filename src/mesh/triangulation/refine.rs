//! Where to split: the longest side, the foot of a blunt corner, or a cylinder round the axis.

use super::operations::STEEPEST;
use super::{NO_CELL, Triangulation, mean};
use crate::mesh::geometry::between;
use crate::mesh::{Atlas, Point, Side, distance, dot, towards};
use crate::root::find_root;

/// A neighbour is split first if it is longer by this factor, which keeps the sizes graded.
const LONGER: f64 = 1.2;
/// The cosine of 165°. A blunter corner ties the fields on the two sides of its cell together.
const BLUNT: f64 = -0.966;
/// One split mends at most this many blunt cells, as it works its way through thin layers.
const MOST_MENDED: usize = 64;
/// Each cylinder's radius over that of the next.
const CYLINDER_RATIO: f64 = 1.8;
/// No side is cut within this factor of the radius of one of its ends.
const CLEARANCE: f64 = 1.25;

impl Triangulation {
    /// Makes the cells round a vertex no longer than `ratio` times their distance from it, down to
    /// the length `smallest`.
    pub fn grade(&mut self, vertex: u32, smallest: f64, ratio: f64) {
        let tip = self.position(vertex);
        let start = self.wedges(vertex).iter().map(|wedge| wedge.cell as u32).collect();
        self.refine_while(start, |corners, length| {
            let distances = corners.into_iter().map(|corner| distance(corner, tip));
            let nearest = distances.fold(f64::INFINITY, f64::min);
            length > smallest && length > ratio * nearest
        });
    }

    /// Makes the cells within a cell's former reach at most `wanted` long. `centre` and `length`
    /// are what it had.
    pub fn shrink(&mut self, cell: usize, centre: Point, length: f64, wanted: f64) {
        self.refine_while(vec![cell as u32], |corners, size| {
            size > wanted && distance(mean(corners), centre) < 0.35 * length
        });
    }

    /// Whether a cell is still larger than the least that rounding allows.
    pub fn can_refine(&self, cell: usize) -> bool {
        self.can_split(self.longest_side(cell).0)
    }

    /// Spreads from some cells. `too_large` takes a cell's corners and length.
    fn refine_while(&mut self, mut waiting: Vec<u32>, too_large: impl Fn([Point; 3], f64) -> bool) {
        while let Some(cell) = waiting.pop() {
            let cell = cell as usize;
            self.touched.clear();
            if !too_large(self.corners(cell), self.length(cell)) || !self.bisect_towards(cell) {
                continue;
            }

            waiting.push(cell as u32);
            for &touched in &self.touched {
                waiting.push(touched);
                let neighbours = &self.triangles[touched as usize].neighbours;
                waiting.extend(neighbours.iter().filter(|&&other| other != NO_CELL));
            }
        }
    }

    /// Splits the cell, or a longer neighbour that must go first. False if it is too small for that.
    fn bisect_towards(&mut self, cell: usize) -> bool {
        let (mut side, mut length) = self.longest_side(cell);
        while self.foot(side.cell).is_none()
            && let Some(other) = self.across(side)
            && self.length(other.cell) > LONGER * length
        {
            (side, length) = self.longest_side(other.cell);
        }

        let (side, t) = self.foot(side.cell).unwrap_or((side, 0.5));
        if !self.can_split(side) {
            return false;
        }
        let vertex = self.split(side, t);
        self.flip_round(vertex);
        self.mend_blunt_cells();
        true
    }

    /// For a blunt cell, the place on the long side that faces its blunt corner.
    fn foot(&self, cell: usize) -> Option<(Side, f64)> {
        let corners = self.straightened(cell);
        (0..3).find_map(|side| {
            let [a, b, tip] = [0, 1, 2].map(|k| corners[(side + k) % 3]);
            let cosine =
                dot(towards(tip, a), towards(tip, b)) / (distance(tip, a) * distance(tip, b));
            let t = dot(towards(a, tip), towards(a, b)) / distance(a, b).powi(2);
            (cosine < BLUNT && (1e-3..0.999).contains(&t)).then_some((Side { cell, side }, t))
        })
    }

    fn mend_blunt_cells(&mut self) {
        let (mut next, mut mended) = (0, 0);
        while next < self.touched.len() && mended < MOST_MENDED {
            if let Some((side, t)) = self.foot(self.touched[next] as usize)
                && self.can_split(side)
            {
                let vertex = self.split(side, t);
                self.flip_round(vertex);
                mended += 1;
            }
            next += 1;
        }
    }

    /// Near the axis the temperature varies as ln r. So where a cell is far wider than its distance
    /// from the axis, as beside a wire, it is cut into layers.
    pub(super) fn cut_along_cylinders(&mut self) {
        let is_steep = |mesh: &Self, cell: u32, side: usize| {
            let [a, b, _] = mesh.triangles[cell as usize].turned(side).vertices;
            let [start, end] = [a, b].map(|vertex| mesh.position(vertex));
            // Layers are dear to refine later, so they are made thinner from the start.
            let is_layer = mesh.length(cell as usize) > 2.0 * STEEPEST * start[0].max(end[0]);
            mesh.steepness([a, b]) > if is_layer { CYLINDER_RATIO * CLEARANCE } else { STEEPEST }
        };
        let mut radius = self.positions.iter().fold(0.0, |most, position| position[0].max(most));
        let mut steep: Vec<u32> = (0..self.triangles.len() as u32).collect();

        loop {
            steep.retain(|&cell| (0..3).any(|side| is_steep(self, cell, side)));
            radius /= CYLINDER_RATIO;
            let reaches_in = |&cell: &u32| {
                self.corners(cell as usize)
                    .iter()
                    .any(|corner| corner[0] > 0.0 && corner[0] < radius)
            };
            if !steep.iter().any(reaches_in) {
                return self.touched.clear();
            }

            self.touched.clone_from(&steep);
            let mut next = 0;
            while let Some(&cell) = self.touched.get(next) {
                next += 1;
                let crossing = (0..3)
                    .filter(|&side| is_steep(self, cell, side))
                    .find_map(|side| self.crossing(cell as usize, side, radius));
                if let Some((side, t)) = crossing {
                    self.split(side, t);
                }
            }
            steep.clone_from(&self.touched);
            steep.sort_unstable();
            steep.dedup();
        }
    }

    /// Where a side crosses a cylinder, unless that is close to an end.
    fn crossing(&self, cell: usize, side: usize, radius: f64) -> Option<(Side, f64)> {
        let side = Side { cell, side };
        let triangle = self.triangles[cell].turned(side.side);
        let [start, end] = [0, 1].map(|k| self.position(triangle.vertices[k])[0]);
        if radius < CLEARANCE * start.min(end)
            || CLEARANCE * radius > start.max(end)
            || !self.can_split(side)
        {
            return None;
        }

        let miss = |t: f64| {
            self.atlas.map(triangle.chart, between(triangle.at[0], triangle.at[1], t)).position[0]
                / radius
                - 1.0
        };
        Some((side, find_root([0.0, 1.0], 1e-15, miss)?))
    }
}
