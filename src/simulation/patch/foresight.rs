//! Finds what will happen to drops within the step, and puts it on the agenda.

use super::agenda::Happening;
use super::cell::Outline;
use super::grid::CellBox;
use super::scalar::{greater, within};
use super::state::{Cap, Patch};

impl Patch {
    /// Foresees every contact in a tile.
    #[inline(always)]
    pub(super) fn foresee_tile(&mut self, tile: usize) {
        let (tiles_per_side, width) =
            (self.tiles_per_side, self.grid.cells_per_side / self.tiles_per_side);
        let span = |place: usize| place * width..(place + 1) * width;
        for row in span(tile / tiles_per_side) {
            for column in span(tile % tiles_per_side) {
                self.find_pairs([column, row]);
            }
        }

        while let Some([drop, other]) = self.pairs.pop() {
            self.foresee_contact(drop, other);
        }
    }

    /// Adds to `pairs` the drops that would overlap in a cell at the end of the step.
    #[inline(always)]
    fn find_pairs(&mut self, place: [usize; 2]) {
        let Self { grid, drops, pairs, contact_test, .. } = self;
        let cell = grid.cell_mut(place);
        cell.redraw(|drop| {
            Outline::new(drops[drop as usize].centre, drops[drop as usize].end_radius)
        });

        // A pair that shares several cells is kept in one of them.
        let first_new = pairs.len();
        cell.find_pairs(*contact_test, pairs);
        let mut kept = first_new;
        for index in first_new..pairs.len() {
            let [a, b] = pairs[index].map(|drop| drops[drop as usize].cells);
            pairs[kept] = pairs[index];
            kept += usize::from(a.is_first_shared(b, place));
        }
        pairs.truncate(kept);
    }

    /// Voids a drop's events, and finds them again.
    #[inline(always)]
    pub(super) fn foresee_anew(&mut self, drop: u32) {
        let cap = &mut self.drops[drop as usize];
        cap.version = cap.version.wrapping_add(1);
        self.update_cells(drop);

        let &Cap { centre, end_radius, cells, .. } = self.cap(drop);
        self.find_neighbours(Outline::new(centre, end_radius), cells);
        self.foresee_with_neighbours(drop);
    }

    /// Fills `neighbours` with the drops that an outline touches at the end of the step.
    #[inline(always)]
    pub(super) fn find_neighbours(&mut self, outline: Outline, cells: CellBox) {
        let Self { grid, neighbours, contact_test, .. } = self;
        neighbours.clear();
        for cell in grid.cells_in(cells) {
            // A neighbour may be in several of the cells.
            let from_others = neighbours.len();
            grid.cell(cell).for_each_touching(outline, *contact_test, |other| {
                if neighbours[..from_others].iter().all(|&found| found != other) {
                    neighbours.push(other);
                }
            });
        }
    }

    /// The agenda takes its latest entry first, so a drop merges before it leaves.
    #[inline(always)]
    pub(super) fn foresee_with_neighbours(&mut self, drop: u32) {
        self.foresee_limit(drop);
        for place in 0..self.neighbours.len() {
            let other = self.neighbours[place];
            if other != drop {
                self.foresee_contact(drop, other);
            }
        }
    }

    #[inline(always)]
    fn foresee_contact(&mut self, drop: u32, other: u32) {
        let is_older = self.cap(drop).birth <= self.cap(other).birth;
        let (large, small) = if is_older { (drop, other) } else { (other, drop) };
        let (a, b) = (self.cap(large), self.cap(small));
        let distance_squared = a.centre.distance_squared(b.centre);
        // The cells' test errs on the side of touching.
        if distance_squared > self.rules.caps.contact(a.end_radius, b.end_radius) {
            return;
        }

        let span = [greater(a.changed, b.changed), self.time];
        let time = self.rules.caps.contact_time(
            &self.rules.growth,
            [a.birth, b.birth],
            distance_squared,
            span,
        );
        self.agenda.add(time, Happening::Contact(self.handle(large), self.handle(small)));
    }

    /// Foresees a drop's leaving, if that is due by the end of the step.
    #[inline(always)]
    pub(super) fn foresee_limit(&mut self, drop: u32) {
        let cap = self.cap(drop);
        let limit = self.rules.limit(cap.centre);
        if cap.end_radius >= limit {
            let time = within(cap.birth + self.rules.growth.age(limit), cap.changed, self.time);
            self.agenda.add(time, Happening::Limit(self.handle(drop)));
        }
    }
}
