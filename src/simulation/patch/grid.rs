//! Finds the drops near a place.
//!
//! A drop is listed in every cell that its box overlaps. So one grid serves all sizes: a nucleus
//! looks in one cell, and finds there the giant whose centre is far away.

use super::cell::{Cell, Outline};
use super::point::{Point, SIDE, TICKS_PER_UNIT};
use super::scalar::lesser;

/// Half of the patch's side, in the units of [`Point::coarse`].
const HALF_SIDE: f64 = 0.5 * SIDE / TICKS_PER_UNIT;

/// A rectangle of cells, which may wrap round the patch. Each pair is for x and y.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct CellBox {
    first: [u16; 2],
    count: [u16; 2],
}

#[derive(Clone)]
pub struct Grid {
    pub cells_per_side: usize,
    ticks_per_cell: f64,
    cells: Vec<Cell>,
}

/// Goes through a box row by row. It is one loop, not two, as each costs a wrong branch.
pub struct CellsInBox {
    cell: [usize; 2],
    first_column: usize,
    /// The column at which a row is over. It is not wrapped round.
    end_column: usize,
    left: usize,
    cells_per_side: usize,
}

impl Iterator for CellsInBox {
    type Item = [usize; 2];

    #[inline(always)]
    fn next(&mut self) -> Option<[usize; 2]> {
        self.left = self.left.checked_sub(1)?;
        let [column, row] = self.cell;
        let is_last = column + 1 == self.end_column;
        self.cell =
            [if is_last { self.first_column } else { column + 1 }, row + usize::from(is_last)];
        Some([column, row].map(|index| index.min(index.wrapping_sub(self.cells_per_side))))
    }
}

impl CellBox {
    /// Two boxes that share cells share exactly one for which this holds, unless they meet twice.
    #[inline(always)]
    pub fn is_first_shared(self, other: Self, cell: [usize; 2]) -> bool {
        let starts = |axis: usize| {
            (usize::from(self.first[axis]) == cell[axis])
                | (usize::from(other.first[axis]) == cell[axis])
        };
        starts(0) & starts(1)
    }
}

impl Grid {
    pub fn new(cells_per_side: usize) -> Self {
        let cells = vec![Cell::default(); cells_per_side * cells_per_side];
        Self { cells_per_side, ticks_per_cell: SIDE / cells_per_side as f64, cells }
    }

    #[inline(always)]
    pub fn cell(&self, [column, row]: [usize; 2]) -> &Cell {
        &self.cells[row * self.cells_per_side + column]
    }

    #[inline(always)]
    pub fn cell_mut(&mut self, [column, row]: [usize; 2]) -> &mut Cell {
        &mut self.cells[row * self.cells_per_side + column]
    }

    /// The cells within these distances of a point, along x and y, and how much more they allow.
    #[inline(always)]
    pub fn box_around(&self, centre: Point, half_widths: [f64; 2]) -> (CellBox, f64) {
        let (cells, centre) = (self.cells_per_side as u64, centre.coarse());
        let (mut around, mut margin) = (CellBox::default(), u32::MAX);
        for axis in 0..2 {
            // The high half of a word counts cells, and the low half a share of one.
            let half_width =
                lesser(half_widths[axis] / TICKS_PER_UNIT + 1.0, HALF_SIDE) as i64 as u32;
            let start = u64::from(centre[axis].wrapping_sub(half_width)) * cells;
            let end = start + 2 * u64::from(half_width) * cells;
            around.first[axis] = (start >> 32) as u16;
            around.count[axis] = ((end >> 32) - (start >> 32) + 1).min(cells) as u16;
            margin = margin.min(start as u32).min(!(end as u32));
        }
        (around, f64::from(margin) / TICKS_PER_UNIT * self.ticks_per_cell)
    }

    #[inline(always)]
    pub fn cells_in(&self, CellBox { first, count }: CellBox) -> CellsInBox {
        let (cell, count) = (first.map(usize::from), count.map(usize::from));
        CellsInBox {
            cell,
            first_column: cell[0],
            end_column: cell[0] + count[0],
            left: count[0] * count[1],
            cells_per_side: self.cells_per_side,
        }
    }

    #[inline(always)]
    pub fn add(&mut self, drop: u32, outline: Outline, cells: CellBox) {
        for cell in self.cells_in(cells) {
            self.cell_mut(cell).add(drop, outline);
        }
    }

    #[inline(always)]
    pub fn remove(&mut self, drop: u32, cells: CellBox) {
        for cell in self.cells_in(cells) {
            self.cell_mut(cell).remove(drop);
        }
    }

    /// Gives a drop a new outline, in a box that may differ from its old one.
    #[inline(always)]
    pub fn relist(&mut self, drop: u32, outline: Outline, old: CellBox, new: CellBox) {
        if new == old {
            for cell in self.cells_in(old) {
                self.cell_mut(cell).update(drop, outline);
            }
        } else {
            self.remove(drop, old);
            self.add(drop, outline, new);
        }
    }
}
