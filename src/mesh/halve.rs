//! Halves quadrilaterals in either direction. Each cut runs on through its neighbours, so that the
//! grid stays conforming.

use super::geometry::between;
use super::{Cell, Grid, UNLABELLED};
use std::collections::HashMap;

/// Where a cell lies in its parent.
#[derive(Clone, Copy)]
pub(crate) struct Origin {
    pub parent: usize,
    /// Which half of its parent the cell is, along ξ and along η. `None` stands for the whole.
    pub halves: [Option<usize>; 2],
}

fn edge(cell: &Cell, side: usize) -> Option<[u32; 2]> {
    let [from, to] = cell.side_vertices(side);
    (from != to).then_some([from.min(to), from.max(to)])
}

impl Grid {
    /// `cuts` says of each cell whether its range of ξ is halved, and whether that of η is.
    pub fn halved(&self, mut cuts: Vec<[bool; 2]>) -> (Self, Vec<Origin>) {
        let mut fine = Self { cells: Vec::new(), patches: Vec::new(), ..self.clone() };
        let mut middles: HashMap<[u32; 2], u32> = HashMap::new();
        loop {
            let before = middles.len();
            for (cell, cuts) in self.cells.iter().zip(&mut cuts) {
                for (direction, is_cut) in cuts.iter_mut().enumerate() {
                    let edges = || {
                        [direction, direction + 2].into_iter().filter_map(|side| edge(cell, side))
                    };
                    *is_cut = *is_cut || edges().any(|edge| middles.contains_key(&edge));
                    for edge in edges().filter(|_| *is_cut) {
                        middles.entry(edge).or_insert_with(|| fine.add_vertex());
                    }
                }
            }
            if middles.len() == before {
                break;
            }
        }

        let mut origins = Vec::new();
        for (parent, (cell, cuts)) in self.cells.iter().zip(cuts).enumerate() {
            let middle = |side: usize| {
                edge(cell, side)
                    .map_or(Some(cell.vertices[side]), |edge| middles.get(&edge).copied())
            };
            let [a, b, c, d] = cell.vertices.map(Some);
            let centre = (cuts == [true; 2]).then(|| fine.add_vertex());
            let lattice = [[a, middle(3), d], [middle(0), centre, middle(2)], [b, middle(1), c]];

            let halves = |is_cut: bool| if is_cut { vec![Some(0), Some(1)] } else { vec![None] };
            for along_xi in halves(cuts[0]) {
                for along_eta in halves(cuts[1]) {
                    let origin = Origin { parent, halves: [along_xi, along_eta] };
                    fine.add_part(self, origin, lattice);
                    origins.push(origin);
                }
            }
        }
        (fine, origins)
    }

    /// `lattice` has the parent's vertices at ξ and η of 0, ½ and 1.
    fn add_part(&mut self, coarse: &Self, origin: Origin, lattice: [[Option<u32>; 3]; 3]) {
        let [[left, right], [low, high]] =
            origin.halves.map(|half| half.map_or([0, 2], |k| [k, k + 1]));
        let corners = [[left, low], [right, low], [right, high], [left, high]];
        let is_outer = [low == 0, right == 2, high == 2, left == 0];

        let (parent, [a, b, c, d]) = (coarse.cells[origin.parent], coarse.patch(origin.parent));
        let at = |from, to, step: usize| {
            if step == 2 { to } else { between(from, to, 0.5 * step as f64) }
        };
        self.patches.push(corners.map(|[i, j]| at(at(a, b, i), at(d, c, i), j)));
        self.cells.push(Cell {
            vertices: corners.map(|[i, j]| lattice[i][j].expect("each cut side has its middle")),
            labels: std::array::from_fn(|side| {
                if is_outer[side] { parent.labels[side] } else { UNLABELLED }
            }),
            ..parent
        });
    }
}
