//! A run of sides as a curve: which of its vertices are real corners, and the smooth curve through the rest.

use super::{Grid, Point, Side, cross, distance, dot, towards};

/// A turn of this many radians is always a corner, and one below the second never is.
const SHARP: f64 = 1.06;
const SLIGHT: f64 = 0.14;
/// In between, it is one if it bends this many times as tightly as the vertices beside it.
const OUTSTANDING: f64 = 3.0;
/// A turn is also a corner if it is this large, and the outline runs straight on one side.
const BESIDE_STRAIGHT: f64 = 0.35;
/// A side is straight if it leaves its chord by less than this angle. That covers single precision.
const STRAIGHT: f64 = 1e-5;
/// Two sides are in line if they turn by less than this.
const IN_LINE: f64 = 1e-4;

pub(crate) struct SideRun {
    pieces: Vec<Piece>,
    /// The anticlockwise turn at the start of each piece and the end of the last. It is zero at both
    /// ends.
    turns: Vec<f64>,
}

#[derive(Clone, Copy)]
struct Piece {
    start: Point,
    length: f64,
    /// The tangents at the piece's start and end.
    tangents: [Point; 2],
    is_straight: bool,
}

pub(crate) fn angle_between(a: Point, b: Point) -> f64 {
    f64::atan2(cross(a, b), dot(a, b))
}

pub(super) fn rotated([r, z]: Point, angle: f64) -> Point {
    let (sin, cos) = angle.sin_cos();
    [r * cos - z * sin, r * sin + z * cos]
}

impl SideRun {
    /// Each side starts where the one before ends.
    pub fn new(grid: &Grid, sides: &[Side]) -> Self {
        let mut pieces = Vec::new();
        for &side in sides {
            let [(start, first), (end, last)] = [0.0, 1.0].map(|t| grid.map_side(side, t));
            let is_straight = [first, last]
                .iter()
                .all(|&tangent| angle_between(towards(start, end), tangent).abs() < STRAIGHT);
            pieces.push(Piece {
                start,
                length: distance(start, end),
                tangents: [first, last],
                is_straight,
            });
        }
        Self::of_pieces(pieces)
    }

    fn of_pieces(pieces: Vec<Piece>) -> Self {
        let mut turns = vec![0.0];
        turns.extend(
            pieces.windows(2).map(|pair| angle_between(pair[0].tangents[1], pair[1].tangents[0])),
        );
        turns.push(0.0);
        Self { pieces, turns }
    }

    /// The polygon that the run is, if each of its facets has been cut into several sides. Such nodes
    /// lie on the facets, and so tell nothing of the curve through the polygon's own vertices.
    pub fn coarse_polygon(&self) -> Option<Self> {
        let (mut facets, mut cut_facets): (Vec<Piece>, usize) = (Vec::new(), 0);
        for (place, piece) in self.pieces.iter().enumerate() {
            let is_in_line = |place: usize| {
                place > 0 && self.pieces[place - 1].is_straight && self.turns[place].abs() < IN_LINE
            };
            match facets.last_mut().filter(|_| piece.is_straight && is_in_line(place)) {
                Some(facet) => {
                    facet.length += piece.length;
                    cut_facets += usize::from(!is_in_line(place - 1));
                }
                None => facets.push(*piece),
            }
        }
        (facets.len() > 2 && 2 * cut_facets > facets.len()).then(|| Self::of_pieces(facets))
    }

    /// The greatest angle between a straight side and the smooth curve.
    pub fn greatest_bend(&self) -> f64 {
        self.bends().as_flattened().iter().fold(0.0, |most, bend| bend.abs().max(most))
    }

    /// The curvature at a vertex. The run's two ends have none.
    fn curvature(&self, vertex: usize) -> Option<f64> {
        let (before, after) = (self.pieces.get(vertex.checked_sub(1)?)?, self.pieces.get(vertex)?);
        Some(2.0 * self.turns[vertex].abs() / (before.length + after.length))
    }

    /// Whether the outline runs straight through `vertex`, compared with how it bends at `other`.
    fn is_flat_beside(&self, vertex: usize, other: usize) -> bool {
        self.curvature(vertex)
            .zip(self.curvature(other))
            .is_some_and(|(here, other)| here < 0.01 * other)
    }

    fn is_corner(&self, vertex: usize) -> bool {
        let Some(here) = self.curvature(vertex) else { return true };
        let (turn, neighbours) = (self.turns[vertex].abs(), [vertex - 1, vertex + 1]);
        let is_curved = !self.pieces[vertex - 1].is_straight && !self.pieces[vertex].is_straight;
        let tightest =
            neighbours.iter().filter_map(|&other| self.curvature(other)).reduce(f64::max);

        turn > SHARP
            || turn > SLIGHT
                && (is_curved || tightest.is_some_and(|tightest| here > OUTSTANDING * tightest))
            || turn > BESIDE_STRAIGHT
                && neighbours.iter().any(|&other| self.is_flat_beside(other, vertex))
    }

    /// The first sharp corner between the run's ends.
    pub fn first_corner(&self) -> Option<Point> {
        let vertex = (1..self.pieces.len()).find(|&vertex| self.is_corner(vertex))?;
        Some(self.pieces[vertex].start)
    }

    /// For each side, the angles by which the smooth curve leaves it at its start and meets it at its
    /// end. They are exact where the nodes lie on a circle, and zero for a side that is curved already.
    pub fn bends(&self) -> Vec<[f64; 2]> {
        let bends = |(index, piece): (usize, &Piece)| {
            if !piece.is_straight {
                return [0.0; 2];
            }
            let start = self.shares_of_turn(index).map(|shares| shares[1]);
            let end = self.shares_of_turn(index + 1).map(|shares| shares[0]);
            // Towards a corner, the side is a circular arc.
            [start.or(end), end.or(start)].map(Option::unwrap_or_default)
        };
        self.pieces.iter().enumerate().map(bends).collect()
    }

    /// How the sides before and after a vertex share its turn. `None` at a corner.
    fn shares_of_turn(&self, vertex: usize) -> Option<[f64; 2]> {
        if self.is_corner(vertex) {
            return None;
        }
        let (before, after, turn) =
            (&self.pieces[vertex - 1], &self.pieces[vertex], self.turns[vertex]);

        let first = if !before.is_straight || self.is_flat_beside(vertex - 1, vertex) {
            0.0
        } else if !after.is_straight || self.is_flat_beside(vertex + 1, vertex) {
            turn
        } else {
            f64::atan2(before.length * turn.sin(), after.length + before.length * turn.cos())
        };
        Some([first, turn - first])
    }

    /// The smooth curve's direction at the run's start and at its end.
    pub fn end_directions(&self) -> [Point; 2] {
        let (bends, last) = (self.bends(), self.pieces.len() - 1);
        [
            rotated(self.pieces[0].tangents[0], -bends[0][0]),
            rotated(self.pieces[last].tangents[1], bends[last][1]),
        ]
    }
}
