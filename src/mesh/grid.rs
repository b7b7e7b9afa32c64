//! The cells of a mesh, and where each lies in the r-z plane.

use super::geometry::{Atlas, MappedPoint, Point, Shape};
use crate::parallel;
use std::collections::HashMap;
use std::sync::Arc;

/// The label of a side that is neither on the boundary nor in a named group.
pub(crate) const UNLABELLED: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell {
    pub shape: Shape,
    /// The vertices, anticlockwise. A quadrilateral may repeat a vertex, which collapses that side to a
    /// point.
    pub vertices: [u32; 4],
    /// The label of each side. A side inside the domain carries its label in one of its cells only.
    pub labels: [u32; 4],
    pub region: u32,
    pub chart: u32,
}

impl Cell {
    pub fn corners(&self) -> &[u32] {
        &self.vertices[..self.shape.corner_count()]
    }

    /// The vertices of a side, in anticlockwise order.
    pub fn side_vertices(&self, side: usize) -> [u32; 2] {
        [self.vertices[side], self.vertices[self.shape.next_corner(side)]]
    }
}

/// Side `side` of a cell runs from its corner `side` to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Side {
    pub cell: usize,
    pub side: usize,
}

/// A cell's corners in the coordinates of its chart.
pub(crate) type Patch = [Point; 4];

/// The mesh that is assembled, whether built in or imported.
#[derive(Clone)]
pub(crate) struct Grid {
    pub cells: Vec<Cell>,
    /// Each cell's patch. The list is empty if every cell fills its chart.
    pub patches: Vec<Patch>,
    pub vertex_count: usize,
    pub atlas: Arc<dyn Atlas>,
}

impl Grid {
    /// A copy whose sides have no labels.
    pub fn unlabelled(&self) -> Self {
        let bare = |cell: usize| Cell { labels: [UNLABELLED; 4], ..self.cells[cell] };
        let cells = parallel::tabulate(self.cells.len(), 1 << 13, bare);
        Self {
            cells,
            patches: self.patches.clone(),
            vertex_count: self.vertex_count,
            atlas: self.atlas.clone(),
        }
    }

    pub fn patch(&self, cell: usize) -> Patch {
        self.patches.get(cell).copied().unwrap_or_else(|| self.cells[cell].shape.corners())
    }

    pub fn label(&self, side: Side) -> u32 {
        self.cells[side.cell].labels[side.side]
    }

    pub fn side_vertices(&self, side: Side) -> [u32; 2] {
        self.cells[side.cell].side_vertices(side.side)
    }

    pub fn labelled_sides(&self) -> impl Iterator<Item = Side> {
        let cells = self.cells.iter().enumerate();
        cells.filter(|(_, cell)| cell.labels != [UNLABELLED; 4]).flat_map(|(index, cell)| {
            let labelled = (0..4).filter(|&side| cell.labels[side] != UNLABELLED);
            labelled.map(move |side| Side { cell: index, side })
        })
    }

    /// π ∫ r² dz along some sides, by a rule that is exact to order 10. Round a loop, it is the volume.
    pub fn revolved_volume(&self, sides: &[Side]) -> f64 {
        let (weights, points) = fenris_quadrature::univariate::gauss(15);
        let on_side = |&side: &Side| -> f64 {
            let samples = points.iter().map(|[x]| self.map_side(side, 0.5 * (1.0 + x)));
            samples.zip(&weights).map(|(([r, _], [_, dz]), weight)| weight * r * r * dz).sum()
        };
        0.25 * std::f64::consts::TAU * sides.iter().map(on_side).sum::<f64>()
    }

    /// Some sides in their order round one loop, or `None` if they do not form just one.
    pub fn single_loop(&self, sides: &[Side]) -> Option<Vec<Side>> {
        let starting_at: HashMap<u32, Side> =
            sides.iter().map(|&side| (self.side_vertices(side)[0], side)).collect();
        let mut outline = vec![*sides.first()?];
        while outline.len() <= sides.len() {
            let next = *starting_at.get(&self.side_vertices(outline[outline.len() - 1])[1])?;
            if next == outline[0] {
                break;
            }
            outline.push(next);
        }
        (outline.len() == sides.len()).then_some(outline)
    }

    /// For each vertex, the lowest vertex of the connected piece that it lies in.
    pub fn pieces(&self) -> Vec<u32> {
        fn root(parent: &mut [u32], mut vertex: u32) -> u32 {
            while parent[vertex as usize] != vertex {
                parent[vertex as usize] = parent[parent[vertex as usize] as usize];
                vertex = parent[vertex as usize];
            }
            vertex
        }
        let mut parent: Vec<u32> = (0..self.vertex_count as u32).collect();
        for pair in self.cells.iter().flat_map(|cell| cell.corners().windows(2)) {
            let (a, b) = (root(&mut parent, pair[0]), root(&mut parent, pair[1]));
            parent[a.max(b) as usize] = a.min(b);
        }
        (0..self.vertex_count as u32).map(|vertex| root(&mut parent, vertex)).collect()
    }
}

/// The longest list of coordinates that [`Grid::map_product`] takes.
pub(crate) const MOST_POINTS: usize = 32;

impl Grid {
    /// The map from the reference cell to the chart.
    fn map_to_chart(&self, cell: usize, [xi, eta]: Point) -> MappedPoint {
        let [a, b, c, d] = self.patch(cell);
        let bilinear = self.cells[cell].shape == Shape::Quadrilateral;
        let mut mapped = MappedPoint::default();
        for axis in 0..2 {
            let (along_xi, along_eta) = (b[axis] - a[axis], d[axis] - a[axis]);
            let twist = if bilinear { (c[axis] - d[axis]) - along_xi } else { 0.0 };
            mapped.position[axis] = a[axis] + xi * along_xi + eta * (along_eta + xi * twist);
            mapped.tangents[0][axis] = along_xi + eta * twist;
            mapped.tangents[1][axis] = along_eta + xi * twist;
        }
        mapped
    }

    pub fn map(&self, cell: usize, reference: Point) -> MappedPoint {
        let chart = self.cells[cell].chart;
        if self.patches.is_empty() {
            return self.atlas.map(chart, reference);
        }
        let inner = self.map_to_chart(cell, reference);
        self.atlas.map(chart, inner.position).after(&inner)
    }

    /// Whether the cell's map is known to have the same tangents everywhere.
    pub fn is_affine(&self, cell: usize) -> bool {
        let Cell { shape, chart, .. } = self.cells[cell];
        shape == Shape::Triangle && self.patches.is_empty() && self.atlas.has_straight_sides(chart)
    }

    /// Appends the map at every (ξ, η), η varying fastest.
    pub fn map_product(&self, cell: usize, xis: &[f64], etas: &[f64], out: &mut Vec<MappedPoint>) {
        if self.patches.is_empty() {
            return self.atlas.map_product(self.cells[cell].chart, xis, etas, out);
        }
        let [a, b, c, d] = self.patch(cell);
        if b != [c[0], a[1]] || d != [a[0], c[1]] {
            return out.extend(
                xis.iter().flat_map(|&xi| etas.iter().map(move |&eta| self.map(cell, [xi, eta]))),
            );
        }
        let size = [c[0] - a[0], c[1] - a[1]];
        let (mut us, mut vs) = ([0.0; MOST_POINTS], [0.0; MOST_POINTS]);
        us.iter_mut().zip(xis).for_each(|(u, xi)| *u = a[0] + xi * size[0]);
        vs.iter_mut().zip(etas).for_each(|(v, eta)| *v = a[1] + eta * size[1]);
        let start = out.len();
        self.atlas.map_product(self.cells[cell].chart, &us[..xis.len()], &vs[..etas.len()], out);
        for MappedPoint { tangents: [along_xi, along_eta], .. } in &mut out[start..] {
            *along_xi = [along_xi[0] * size[0], along_xi[1] * size[0]];
            *along_eta = [along_eta[0] * size[1], along_eta[1] * size[1]];
        }
    }

    /// The position at `t` from 0 to 1 along a side, and its derivative.
    pub fn map_side(&self, side: Side, t: f64) -> (Point, Point) {
        let shape = self.cells[side.cell].shape;
        let [start, end] = shape.side_ends(side.side);
        let mapped = self.map(side.cell, shape.side_point(side.side, t));
        (mapped.position, mapped.along([end[0] - start[0], end[1] - start[1]]))
    }

    /// The start, middle and end of a side.
    pub fn side_positions(&self, side: Side) -> [Point; 3] {
        [0.0, 0.5, 1.0].map(|t| self.map_side(side, t).0)
    }

    pub fn is_on_axis(&self, side: Side) -> bool {
        // Nodes on the axis are exactly there, but a cell's other nodes leave their rounding.
        let [start, middle, end] = self.side_positions(side);
        start[0].max(middle[0]).max(end[0]) <= 1e-10 * self.centre(side.cell)[0]
    }

    /// Whether a side's start (0) or end (1) is on the axis.
    pub fn ends_on_axis(&self, side: Side, end: usize) -> bool {
        self.map_side(side, end as f64).0[0] <= 1e-10 * self.centre(side.cell)[0]
    }

    pub fn centre(&self, cell: usize) -> Point {
        self.map(cell, self.cells[cell].shape.centre()).position
    }

    /// About a cell's length over its width, and 1 for a square.
    pub fn aspect_ratio(&self, cell: usize) -> f64 {
        let mapped = self.map(cell, self.cells[cell].shape.centre());
        mapped.tangents.as_flattened().iter().map(|x| x * x).sum::<f64>() / mapped.determinant()
            - 1.0
    }

    /// Whether more than stray cells are over eight times as long as wide, judged from a sample.
    pub fn is_slender(&self) -> bool {
        let sample = (0..self.cells.len()).step_by(1 + self.cells.len() / 20_000);
        1000 * sample.clone().filter(|&cell| self.aspect_ratio(cell) > 8.0).count() > sample.count()
    }

    /// The angle inside a cell at one of its corners, in radians.
    pub fn corner_angle(&self, cell: usize, corner: usize) -> f64 {
        let count = self.cells[cell].shape.corner_count();
        let (_, out) = self.map_side(Side { cell, side: corner }, 0.0);
        let (_, back) = self.map_side(Side { cell, side: (corner + count - 1) % count }, 1.0);
        f64::atan2(out[1] * back[0] - out[0] * back[1], -out[0] * back[0] - out[1] * back[1]).abs()
    }
}
