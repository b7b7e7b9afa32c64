//! An imported mesh as triangles that can be refined anywhere, while the body keeps its shape.
//!
//! A curved cell stays in its own chart, and is cut up there. All straight cells share one chart,
//! the plane itself, so that the sides between them can be flipped: that mends slender cells, which
//! halving alone would copy.

mod operations;
mod plane;
mod refine;

use super::{
    Atlas, Cell, Edges, Grid, Point, Shape, Side, UNLABELLED, cross, distance, dot, towards,
};
use crate::parallel;
use plane::{PLANE, WithPlane, is_straight};
use std::sync::Arc;

const NO_CELL: u32 = u32::MAX;

/// Side k runs from corner k to the next, anticlockwise.
#[derive(Clone, Copy)]
struct Triangle {
    vertices: [u32; 3],
    /// The corners in the chart.
    at: [Point; 3],
    neighbours: [u32; 3],
    labels: [u32; 3],
    region: u32,
    chart: u32,
}

pub(crate) struct Triangulation {
    triangles: Vec<Triangle>,
    /// For each vertex, its (r, z) and one of its triangles.
    positions: Vec<Point>,
    cell_at: Vec<u32>,
    atlas: Arc<WithPlane>,
    /// The triangles that have changed since this was last emptied.
    touched: Vec<u32>,
}

/// One triangle's corner at a vertex.
pub(crate) struct Wedge {
    pub cell: usize,
    pub angle: f64,
    pub region: u32,
    /// The labels of the wedge's two sides, anticlockwise round the vertex.
    pub labels: [u32; 2],
}

impl Triangle {
    /// The same triangle, with `side` as its first.
    fn turned(mut self, side: usize) -> Self {
        self.vertices.rotate_left(side);
        self.at.rotate_left(side);
        self.neighbours.rotate_left(side);
        self.labels.rotate_left(side);
        self
    }

    fn corner_of(&self, vertex: u32) -> Option<usize> {
        self.vertices.iter().position(|&corner| corner == vertex)
    }
}

impl Triangulation {
    /// Quadrilaterals are halved. The vertices keep their numbers.
    pub fn new(grid: &Grid) -> Self {
        let mut positions = vec![[0.0; 2]; grid.vertex_count];
        for (index, cell) in grid.cells.iter().enumerate() {
            let least_radius = 1e-10 * grid.centre(index)[0];
            for (&vertex, corner) in cell.corners().iter().zip(cell.shape.corners()) {
                let [r, z] = grid.map(index, corner).position;
                positions[vertex as usize] = [if r <= least_radius { 0.0 } else { r }, z];
            }
        }

        let straight: Vec<bool> =
            parallel::tabulate(grid.cells.len(), 1024, |cell| is_straight(grid, cell));
        let mut triangles = Vec::with_capacity(grid.cells.len() + grid.cells.len() / 16);
        for (index, &straight) in straight.iter().enumerate() {
            add_triangles(grid, index, straight.then_some(&positions), &mut triangles);
        }

        let atlas =
            Arc::new(WithPlane { charts: grid.atlas.clone(), curved: straight.contains(&false) });
        let cell_at = vec![NO_CELL; positions.len()];
        let mut triangulation = Self { triangles, positions, cell_at, atlas, touched: Vec::new() };
        triangulation.link();
        triangulation.cut_along_cylinders();
        triangulation
    }

    fn link(&mut self) {
        let edges = Edges::new(&self.cells(), self.positions.len());
        let mut first_owners = vec![(NO_CELL, 0_u8); edges.count];
        for cell in 0..self.triangles.len() {
            for side in 0..3 {
                self.cell_at[self.triangles[cell].vertices[side] as usize] = cell as u32;
                let edge = edges.on(cell, side).expect("no side is collapsed");
                match first_owners[edge] {
                    (NO_CELL, _) => first_owners[edge] = (cell as u32, side as u8),
                    (other, other_side) => {
                        self.triangles[cell].neighbours[side] = other;
                        self.triangles[other as usize].neighbours[other_side as usize] =
                            cell as u32;
                    }
                }
            }
        }
    }

    fn cells(&self) -> Vec<Cell> {
        let cell = |&Triangle {
                        vertices: [a, b, c], labels: [ab, bc, ca], region, chart, ..
                    }: &Triangle| Cell {
            shape: Shape::Triangle,
            vertices: [a, b, c, c],
            labels: [ab, bc, ca, UNLABELLED],
            region,
            chart,
        };
        self.triangles.iter().map(cell).collect()
    }

    /// A grid whose cells are the triangles, in their order.
    pub fn grid(&self) -> Grid {
        let patches =
            self.triangles.iter().map(|&Triangle { at: [a, b, c], .. }| [a, b, c, c]).collect();
        Grid {
            cells: self.cells(),
            patches,
            vertex_count: self.positions.len(),
            atlas: self.atlas.clone(),
        }
    }

    pub fn len(&self) -> usize {
        self.triangles.len()
    }

    pub fn position(&self, vertex: u32) -> Point {
        self.positions[vertex as usize]
    }

    pub fn vertices(&self, cell: usize) -> [u32; 3] {
        self.triangles[cell].vertices
    }

    fn corners(&self, cell: usize) -> [Point; 3] {
        self.vertices(cell).map(|vertex| self.position(vertex))
    }

    pub fn centre(&self, cell: usize) -> Point {
        mean(self.corners(cell))
    }

    /// The longest side, with the length of its chord.
    fn longest_side(&self, cell: usize) -> (Side, f64) {
        let corners = self.corners(cell);
        let lengths = [0, 1, 2].map(|side| distance(corners[side], corners[(side + 1) % 3]));
        let side = (0..3).max_by(|&a, &b| lengths[a].total_cmp(&lengths[b])).unwrap_or_default();
        (Side { cell, side }, lengths[side])
    }

    pub fn length(&self, cell: usize) -> f64 {
        self.longest_side(cell).1
    }

    /// The height over the longest side.
    pub fn width(&self, cell: usize) -> f64 {
        let [a, b, c] = self.straightened(cell);
        cross(towards(a, b), towards(a, c)) / self.length(cell)
    }

    /// The triangle's shape as its chart's map is at its centre. The chords of a thin curved cell
    /// would say little of that.
    fn straightened(&self, cell: usize) -> [Point; 3] {
        let Triangle { at, chart, .. } = self.triangles[cell];
        self.as_seen_from(chart, mean(at), at)
    }

    /// Points of a chart as offsets in the plane from another, to first order.
    fn as_seen_from<const N: usize>(
        &self,
        chart: u32,
        origin: Point,
        points: [Point; N],
    ) -> [Point; N] {
        let mapped = self.atlas.map(chart, origin);
        points.map(|point| mapped.along(towards(origin, point)))
    }

    /// The same side in the neighbouring triangle.
    fn across(&self, Side { cell, side }: Side) -> Option<Side> {
        let triangle = &self.triangles[cell];
        let other = triangle.neighbours[side] as usize;
        let side = self.triangles.get(other)?.corner_of(triangle.vertices[(side + 1) % 3])?;
        Some(Side { cell: other, side })
    }

    /// An inner side has its label in one of its two cells only.
    fn label(&self, side: Side) -> u32 {
        let label_of = |side: Side| self.triangles[side.cell].labels[side.side];
        label_of(side).min(self.across(side).map_or(UNLABELLED, label_of))
    }

    /// The vertices on labelled sides, or between regions, in order.
    pub fn outline_vertices(&self) -> Vec<u32> {
        let mut vertices = Vec::new();
        for triangle in &self.triangles {
            for side in 0..3 {
                let other = self.triangles.get(triangle.neighbours[side] as usize);
                if triangle.labels[side] != UNLABELLED
                    || other.is_none_or(|other| other.region != triangle.region)
                {
                    vertices.extend([triangle.vertices[side], triangle.vertices[(side + 1) % 3]]);
                }
            }
        }
        vertices.sort_unstable();
        vertices.dedup();
        vertices
    }

    /// The triangles round a vertex, anticlockwise, from the boundary if it is on that.
    pub fn wedges(&self, vertex: u32) -> Vec<Wedge> {
        let leaving = |cell: usize| Side {
            cell,
            side: self.triangles[cell].corner_of(vertex).unwrap_or_default(),
        };
        let known = self.cell_at[vertex as usize] as usize;
        let mut first = known;
        while let Some(before) = self.across(leaving(first)).filter(|before| before.cell != known) {
            first = before.cell;
        }

        let (mut wedges, mut next) = (Vec::new(), Some(first));
        while let Some(cell) = next {
            let out = leaving(cell);
            let back = Side { cell, side: (out.side + 2) % 3 };
            let Triangle { at, chart, region, .. } = self.triangles[cell].turned(out.side);
            let [b, c] = self.as_seen_from(chart, at[0], [at[1], at[2]]);
            let angle = f64::atan2(cross(b, c), dot(b, c)).abs();
            wedges.push(Wedge { cell, angle, region, labels: [self.label(out), self.label(back)] });
            next = self.across(back).map(|side| side.cell).filter(|&cell| cell != first);
        }
        wedges
    }
}

/// `positions` is given for a straight cell, which moves to the plane.
fn add_triangles(
    grid: &Grid,
    index: usize,
    positions: Option<&Vec<Point>>,
    out: &mut Vec<Triangle>,
) {
    let cell = &grid.cells[index];
    let (at, chart) = match positions {
        Some(positions) => (cell.vertices.map(|vertex| positions[vertex as usize]), PLANE),
        None => (grid.patch(index), cell.chart),
    };
    let triangle = |corners: [usize; 3], last_label: u32| Triangle {
        vertices: corners.map(|corner| cell.vertices[corner]),
        at: corners.map(|corner| at[corner]),
        neighbours: [NO_CELL; 3],
        labels: [cell.labels[corners[0]], cell.labels[corners[1]], last_label],
        region: cell.region,
        chart,
    };

    if cell.shape == Shape::Triangle {
        return out.push(triangle([0, 1, 2], cell.labels[2]));
    }
    // The diagonal halves the blunter pair of corners.
    let angles = [0, 1, 2, 3].map(|corner| grid.corner_angle(index, corner));
    let halves = if angles[0] + angles[2] >= angles[1] + angles[3] - 1e-9 {
        [[0, 1, 2], [2, 3, 0]]
    } else {
        [[1, 2, 3], [3, 0, 1]]
    };
    out.extend(halves.map(|corners| triangle(corners, UNLABELLED)));
}

fn mean([a, b, c]: [Point; 3]) -> Point {
    [0, 1].map(|axis| (a[axis] + b[axis] + c[axis]) / 3.0)
}
