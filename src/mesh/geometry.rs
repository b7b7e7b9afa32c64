//! Reference cells, and maps from a chart to the r-z plane.

pub(crate) type Point = [f64; 2];

pub(crate) fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// The step from one point to another.
pub(crate) fn towards(from: Point, to: Point) -> Point {
    [to[0] - from[0], to[1] - from[1]]
}

pub(crate) fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

/// Positive if `b` lies anticlockwise of `a`.
pub(crate) fn cross(a: Point, b: Point) -> f64 {
    a[0] * b[1] - a[1] * b[0]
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
pub(crate) struct MappedPoint {
    pub position: Point,
    pub tangents: [Point; 2],
}

impl MappedPoint {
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
    pub(super) fn after(self, inner: &MappedPoint) -> Self {
        Self {
            position: self.position,
            tangents: inner.tangents.map(|tangent| self.along(tangent)),
        }
    }
}

/// Smooth, orientation-preserving maps from chart coordinates to (r, z).
pub(crate) trait Atlas: Send + Sync {
    fn map(&self, chart: u32, point: Point) -> MappedPoint;

    /// Appends the map at every (u, v), v varying fastest. Separable maps can do this faster.
    fn map_product(&self, chart: u32, us: &[f64], vs: &[f64], out: &mut Vec<MappedPoint>) {
        out.extend(us.iter().flat_map(|&u| vs.iter().map(move |&v| self.map(chart, [u, v]))));
    }

    /// Whether a chart is known to have straight sides, without looking at its map.
    fn has_straight_sides(&self, _chart: u32) -> bool {
        false
    }

    /// Gauss points to a direction that a cell needs beyond those that are exact for a straight one.
    fn surplus_points(&self, shape: Shape, order: usize) -> usize;
}
