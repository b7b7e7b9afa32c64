//! Gmsh's element type numbers and its order of nodes.

use crate::mesh::Shape;

/// Type numbers by order, from 1. An incomplete cell has nodes on its sides only.
const LINES: [i64; 10] = [1, 8, 26, 27, 28, 62, 63, 64, 65, 66];
const CELLS: [(Shape, bool, [i64; 10]); 4] = [
    (Shape::Triangle, true, [2, 9, 21, 23, 25, 42, 43, 44, 45, 46]),
    (Shape::Quadrilateral, true, [3, 10, 36, 37, 38, 47, 48, 49, 50, 51]),
    (Shape::Triangle, false, [2, 9, 20, 22, 24, 52, 53, 54, 55, 56]),
    (Shape::Quadrilateral, false, [3, 16, 39, 40, 41, 57, 58, 59, 60, 61]),
];

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Point,
    Line { order: u8 },
    Cell(CellKind),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::mesh) struct CellKind {
    pub shape: Shape,
    pub order: u8,
    pub complete: bool,
}

impl Kind {
    pub fn from_number(number: i64) -> Option<Self> {
        let order_in =
            |numbers: &[i64]| numbers.iter().position(|&n| n == number).map(|k| k as u8 + 1);
        let cell = |&(shape, complete, ref numbers): &(Shape, bool, [i64; 10])| {
            Some(Self::Cell(CellKind { shape, order: order_in(numbers)?, complete }))
        };
        (CELLS.iter().find_map(cell))
            .or_else(|| Some(Self::Line { order: order_in(&LINES)? }))
            .or((number == 15).then_some(Self::Point))
    }

    pub fn is_solid(number: i64) -> bool {
        matches!(number, 4..=7 | 11..=14 | 17..=19 | 29..=33 | 71..=75 | 79..=83 | 87..=132 | 137)
    }
}

impl CellKind {
    pub fn node_count(self) -> usize {
        let order = self.order as usize;
        if self.complete {
            self.shape.lattice_size(order)
        } else {
            self.shape.corner_count() * order
        }
    }

    /// Each node's place in the lattice. Gmsh lists the corners, then each side's nodes in turn,
    /// then the inner nodes as a cell of lower order.
    pub fn lattice_places(self) -> Vec<usize> {
        let (shape, order) = (self.shape, self.order as usize);
        let sides = 0..shape.corner_count();
        let shrink = if shape == Shape::Triangle { 3 } else { 2 };
        let mut places = Vec::new();
        for (inset, n) in (0..=order).rev().step_by(shrink).enumerate() {
            let place = |side, step| {
                shape.lattice_index(order, shape.lattice_on_side(n, side, step).map(|i| i + inset))
            };
            places.extend(sides.clone().map(|side| place(side, 0)));
            places.extend(sides.clone().flat_map(|side| (1..n).map(move |step| place(side, step))));
        }
        places.truncate(self.node_count());
        places
    }
}
