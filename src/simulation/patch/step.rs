//! One step in time.
//!
//! The tiles take the step one after another, so that a large patch is as quick for each site as a
//! small one. Events on two sides of a tile's border may therefore swap their order.

use super::agenda::{Event, Happening};
use super::cell::Outline;
use super::state::{Cap, END, Patch};
use multiversion::multiversion;
use std::f64::consts::FRAC_1_SQRT_2;

/// Feeders that end within their step cannot be stopped, so the steps to a horizon are this much shorter.
const FINISHING_STEP: f64 = 0.2;

/// All that this calls is inlined, so that it is compiled for the newer processors too.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+fma"))]
fn take_step(patch: &mut Patch, end: f64) -> bool {
    let start = std::mem::replace(&mut patch.time, end);
    patch.close_gaps();
    patch.grow();

    let mut has_changed = false;
    for tile in 0..patch.tiles.len() {
        patch.agenda.open(start, end);
        patch.recall(tile);
        patch.foresee_tile(tile);
        patch.agenda.sort_current();
        while let Some(event) = patch.agenda.take() {
            has_changed |= patch.carry_out(event);
        }
    }
    patch.file_feeders();
    has_changed
}

impl Patch {
    /// The step must not be longer than [`Rules::longest_step`](super::Rules::longest_step).
    pub fn step_to(&mut self, end: f64) {
        take_step(self, end);
    }

    /// Advances to a time at which every drop is there, and none touches another. It must be at
    /// least a step ahead, as feeders have been accounted for that far.
    pub fn finish_at(&mut self, end: f64) {
        self.horizon = end;
        while self.time < end {
            self.step_to(end.min(self.time + FINISHING_STEP * self.rules.longest_step()));
        }
        // Steps of no length find the contacts that slight shifts have made.
        while take_step(self, end) {}
    }

    /// Moves the last drops into the places of those that have gone.
    #[inline(always)]
    fn close_gaps(&mut self) {
        while let Some(gap) = self.unused_drops.pop() {
            while self.drops.pop_if(|cap| cap.end_radius == 0.0).is_some() {}
            if (gap as usize) < self.drops.len() {
                self.drops.swap_remove(gap as usize);
                let Cap { centre, end_radius, cells, .. } = *self.cap(gap);
                self.grid.remove(self.drops.len() as u32, cells);
                self.grid.add(gap, Outline::new(centre, end_radius), cells);
            }
        }
    }

    /// Gives each drop the size that it would have at the end of the step.
    #[inline(always)]
    fn grow(&mut self) {
        for drop in 0..self.drops.len() as u32 {
            let cap = &mut self.drops[drop as usize];
            let end_radius = self.rules.growth.radius(self.time - cap.birth);

            // A base that spreads as fast as it moves uncovers no site.
            let spread =
                (FRAC_1_SQRT_2 * self.rules.caps.sine * (end_radius - cap.end_radius)) as f32;
            cap.shift = cap.shift.map(|shift| (shift.abs() - spread).max(0.0).copysign(shift));
            (cap.end_radius, cap.first_feeding) = (end_radius, END);

            if end_radius >= cap.roomy_radius {
                let centre = cap.centre;
                self.update_cells(drop);
                if end_radius >= self.rules.limit(centre) {
                    let tile = self.tile_at(centre);
                    self.tiles[tile].near_limit.push(drop);
                }
            }
        }
    }

    /// Puts on the agenda what was left for this step.
    #[inline(always)]
    fn recall(&mut self, tile: usize) {
        while let Some(drop) = self.tiles[tile].near_limit.pop() {
            self.foresee_limit(drop);
        }

        let Self { tiles, agenda, time, .. } = self;
        tiles[tile].feeders.retain(|feeder| {
            let is_due = feeder.until <= *time;
            if is_due {
                agenda.add(feeder.until, Happening::Vacancy(feeder.site));
            }
            !is_due
        });
    }

    /// Returns whether the event was still due.
    #[inline(always)]
    fn carry_out(&mut self, Event { time, happening }: Event) -> bool {
        match happening {
            Happening::Contact(a, b) if self.is_current(a) & self.is_current(b) => {
                self.merge(a.index, b.index, time);
            }
            Happening::Limit(drop) if self.is_current(drop) => self.leave(drop.index, time),
            Happening::Vacancy(site) => self.nucleate(site, time),
            _ => return false,
        }
        true
    }
}

#[cfg(test)]
impl Patch {
    /// Swells the first nuclei to some times r_e, and lets them merge and leave while no time passes.
    /// Returns their volume, and then the volume that is accounted for with the share that has left.
    pub fn volumes_round_a_crush(&mut self, swelling: f64) -> (f64, (f64, f64)) {
        self.step_to(0.0);
        let merging = 0.5 * self.rules.site_spacing / self.rules.caps.width_ratio;
        for (place, cap) in self.drops.iter_mut().enumerate() {
            cap.birth = -self.rules.growth.age(swelling * merging / (1 + place % 7) as f64);
        }
        self.grow();

        let before = self.census().condensed_volume;
        self.finish_at(0.0);
        let after = self.census();
        (before, (after.condensed_volume, after.ledger.removed_volume / before))
    }
}
