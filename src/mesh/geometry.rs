//! Reference cells, and the map from them through a chart to the r-z plane.

use super::{Grid, Side};

pub(crate) type Point = [f64; 2];

pub(crate) fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// Exact in each coordinate that the two ends share.
pub(super) fn between(a: Point, b: Point, t: f64) -> Point {
    [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])]
}

/// The unit triangle or the unit square.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    Triangle,
    Quadrilateral,
}

impl Shape {
    pub const ALL: [Self; 2] = [Self::Triangle, Self::Quadrilateral];

    pub fn corner_count(self) -> usize {
        self as usize + 3
    }

    pub fn next_corner(self, corner: usize) -> usize {
        if corner + 1 == self.corner_count() { 0 } else { corner + 1 }
    }

    pub fn corners(self) -> [Point; 4] {
        match self {
            Self::Triangle => [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [0.0, 1.0]],
            Self::Quadrilateral => [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]],
        }
    }

    pub fn centre(self) -> Point {
        [1.0 / (3.0 - self as u8 as f64); 2]
    }

    pub fn side_ends(self, side: usize) -> [Point; 2] {
        [self.corners()[side], self.corners()[self.next_corner(side)]]
    }

    pub fn side_point(self, side: usize, t: f64) -> Point {
        let [start, end] = self.side_ends(side);
        between(start, end, t)
    }

    /// The indices (i, j) of the points (i/n, j/n) in the cell, i varying fastest.
    pub fn lattice(self, n: usize) -> impl Iterator<Item = [usize; 2]> + Clone {
        let last = move |j: usize| if self == Self::Triangle { n - j } else { n };
        (0..=n).flat_map(move |j| (0..=last(j)).map(move |i| [i, j]))
    }

    pub fn lattice_size(self, n: usize) -> usize {
        match self {
            Self::Triangle => (n + 1) * (n + 2) / 2,
            Self::Quadrilateral => (n + 1) * (n + 1),
        }
    }

    /// The place of (i, j) in [`Self::lattice`].
    pub fn lattice_index(self, n: usize, [i, j]: [usize; 2]) -> usize {
        match self {
            Self::Triangle => j * (2 * n + 3 - j) / 2 + i,
            Self::Quadrilateral => j * (n + 1) + i,
        }
    }

    /// The lattice point `step` steps along a side.
    pub fn lattice_on_side(self, n: usize, side: usize, step: usize) -> [usize; 2] {
        let [start, end] = self.side_ends(side);
        [0, 1].map(|axis| start[axis] as usize * (n - step) + end[axis] as usize * step)
    }

    pub fn lattice_points(self, n: usize) -> Vec<Point> {
        self.lattice(n).map(|index| index.map(|i| i as f64 / n as f64)).collect()
    }

    /// A point of the cell close to the given one.
    pub fn clamp(self, point: Point) -> Point {
        let excess =
            if self == Self::Triangle { (point[0] + point[1] - 1.0).max(0.0) } else { 0.0 };
        point.map(|x| (x - 0.5 * excess).clamp(0.0, 1.0))
    }
}

/// A position with its derivatives along the two coordinates that it was mapped from.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Mapped {
    pub position: Point,
    pub tangents: [Point; 2],
}

impl Mapped {
    pub fn determinant(&self) -> f64 {
        let [a, b] = self.tangents;
        a[0] * b[1] - a[1] * b[0]
    }

    /// The derivative of the position along a direction in the coordinates mapped from.
    pub fn along(&self, direction: Point) -> Point {
        let [a, b] = self.tangents;
        [a[0] * direction[0] + b[0] * direction[1], a[1] * direction[0] + b[1] * direction[1]]
    }

    /// Turns derivatives along the two coordinates into derivatives along r and z.
    pub fn gradient(&self, slopes: Point) -> Point {
        let [a, b] = self.tangents;
        [b[1] * slopes[0] - a[1] * slopes[1], a[0] * slopes[1] - b[0] * slopes[0]]
            .map(|x| x / self.determinant())
    }

    /// The chain rule, for `inner` mapping into the coordinates that `self` maps from.
    fn after(self, inner: &Mapped) -> Self {
        Self {
            position: self.position,
            tangents: inner.tangents.map(|tangent| self.along(tangent)),
        }
    }
}

/// Smooth, orientation-preserving maps from chart coordinates to (r, z).
pub(crate) trait Atlas: Send + Sync {
    fn map(&self, chart: u32, point: Point) -> Mapped;

    /// Appends the map at every (u, v), v varying fastest. Separable maps can do this faster.
    fn map_product(&self, chart: u32, us: &[f64], vs: &[f64], out: &mut Vec<Mapped>) {
        out.extend(us.iter().flat_map(|&u| vs.iter().map(move |&v| self.map(chart, [u, v]))));
    }

    /// Gauss points to a direction that a cell needs beyond those that are exact for a straight one.
    fn surplus_points(&self, shape: Shape, order: usize) -> usize;
}

/// The longest list of coordinates that [`Grid::map_product`] takes.
const MOST_POINTS: usize = 32;

impl Grid {
    /// The map from the reference cell to the chart.
    pub(super) fn map_to_chart(&self, cell: usize, [xi, eta]: Point) -> Mapped {
        let [a, b, c, d] = self.patch(cell);
        let bilinear = self.cells[cell].shape == Shape::Quadrilateral;
        let mut mapped = Mapped::default();
        for axis in 0..2 {
            let (along_xi, along_eta) = (b[axis] - a[axis], d[axis] - a[axis]);
            let twist = if bilinear { (c[axis] - d[axis]) - along_xi } else { 0.0 };
            mapped.position[axis] = a[axis] + xi * along_xi + eta * (along_eta + xi * twist);
            mapped.tangents[0][axis] = along_xi + eta * twist;
            mapped.tangents[1][axis] = along_eta + xi * twist;
        }
        mapped
    }

    pub fn map(&self, cell: usize, reference: Point) -> Mapped {
        let chart = self.cells[cell].chart;
        if self.patches.is_empty() {
            return self.atlas.map(chart, reference);
        }
        let inner = self.map_to_chart(cell, reference);
        self.atlas.map(chart, inner.position).after(&inner)
    }

    /// Appends the map at every (ξ, η), η varying fastest.
    pub fn map_product(&self, cell: usize, xis: &[f64], etas: &[f64], out: &mut Vec<Mapped>) {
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
        for mapped in &mut out[start..] {
            mapped.tangents = [0, 1].map(|k| mapped.tangents[k].map(|x| x * size[k]));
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
