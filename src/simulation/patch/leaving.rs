//! Drops leave: at r_max, in another's track, by a jump or into the drain.

use super::agenda::Happening;
use super::point::{Point, SIDE};
use super::state::{END, Patch};

impl Patch {
    /// Takes away a drop that has reached its limit.
    pub(super) fn leave(&mut self, drop: u32, time: f64) {
        let (centre, radius) = (self.cap(drop).centre, self.radius_at(drop, time));
        self.remove(drop, time);

        let largest = self.rules.largest_radius;
        if radius >= largest || largest <= self.rules.draining_radius(centre) {
            self.ledger.departures += 1;
            if self.rules.slide > 0.0 {
                self.clear_track(centre, radius, time);
            }
        }
    }

    /// Books a drop's volume as gone, and frees its sites.
    pub(super) fn remove(&mut self, drop: u32, time: f64) {
        let time = time.max(self.cap(drop).changed);
        self.stop_feeders(drop, time);
        self.ledger.removed_volume += self.radius_at(drop, time).powi(3);

        let mut site = self.discard(drop);
        while site != END {
            self.agenda.add(time, Happening::Vacancy(site));
            site = self.sites[site as usize].next;
        }
    }

    /// Removes the drops that one of this radius would touch as it slides along −y.
    fn clear_track(&mut self, start: Point, radius: f64, time: f64) {
        let half_length = 0.5 * self.rules.slide.min(SIDE);
        let middle = start.moved([0.0, -half_length]);
        let half_width = self.rules.caps.width_ratio * radius;
        let (cells, _) = self.grid.box_around(middle, [half_width, half_width + half_length]);

        let mut nearby = Vec::new();
        for cell in self.grid.cells_in(cells) {
            nearby.extend(self.grid.cell(cell).drops());
        }
        for other in nearby {
            let [across, along] = middle.way_to(self.cap(other).centre);
            let beyond_end = (along.abs() - half_length).max(0.0);
            let contact = self.rules.caps.contact(radius, self.radius_at(other, time));

            // A drop is listed once for each of its cells, so it may have gone already.
            let is_present = self.cap(other).end_radius > 0.0;
            if is_present && across * across + beyond_end * beyond_end <= contact {
                self.remove(other, time);
            }
        }
    }
}
