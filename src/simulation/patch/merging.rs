//! Drops that touch become one, or jump.
//!
//! A large drop takes in many small ones, and each moves it only slightly. Its events and its sites
//! are left as they are until those shifts add up.

use super::agenda::Happening;
use super::point::Point;
use super::scalar::{cube_root_of_one_plus, greater};
use super::state::{END, Patch};

/// Liquid that joins a drop.
pub struct Inflow {
    pub place: Point,
    /// A sum of r³, which is at most about the drop's own.
    pub volume: f64,
    /// The head of the list of the sites that it covered.
    pub sites: u32,
}

impl Patch {
    #[inline(always)]
    pub(super) fn merge(&mut self, mut large: u32, mut small: u32, time: f64) {
        self.stop_feeders(small, time);
        if self.is_upset_by(large, small, time) {
            self.stop_feeders(large, time);
        }
        // Feeding may have changed their order since the contact was foreseen.
        if self.cap(small).birth < self.cap(large).birth {
            (large, small) = (small, large);
        }

        let (large_radius, small_radius) =
            (self.radius_at(large, time), self.radius_at(small, time));
        if self.rules.is_jump(small_radius, large_radius) {
            self.ledger.jumps += 1;
            self.remove(large, time);
            self.remove(small, time);
            return;
        }

        let (place, sites) = (self.cap(small).centre, self.discard(small));
        self.absorb(
            large,
            large_radius,
            Inflow { place, volume: small_radius.powi(3), sites },
            time,
        );
    }

    /// Whether a drop would shift notably or jump.
    #[inline(always)]
    fn is_upset_by(&self, drop: u32, other: u32, time: f64) -> bool {
        let (radius, other_radius) = (self.radius_at(drop, time), self.radius_at(other, time));
        let share = other_radius.powi(3) / (other_radius.powi(3) + radius.powi(3));
        let shift_squared =
            share * share * self.cap(drop).centre.distance_squared(self.cap(other).centre);
        (shift_squared > self.rules.notable_shift(radius).powi(2))
            | (other_radius >= self.rules.jump_radius)
    }

    /// `radius` is the drop's at that time.
    #[inline(always)]
    pub(super) fn absorb(&mut self, drop: u32, radius: f64, inflow: Inflow, time: f64) {
        let (rules, cap) = (&self.rules, &mut self.drops[drop as usize]);
        let volume = radius.powi(3);
        let share = inflow.volume / (volume + inflow.volume);
        let way = cap.centre.way_to(inflow.place).map(|part| share * part);
        let new_radius = radius * cube_root_of_one_plus(inflow.volume / volume);

        cap.centre = cap.centre.moved(way);
        cap.birth = time - rules.growth.age(new_radius);
        cap.end_radius = rules.growth.radius(self.time - cap.birth);
        cap.roomy_radius -= (way[0].abs() + way[1].abs()) * rules.caps.radius_per_width;
        cap.shift = [cap.shift[0] + way[0] as f32, cap.shift[1] + way[1] as f32];

        let shift_squared = f64::from(cap.shift[0]).powi(2) + f64::from(cap.shift[1]).powi(2);
        let is_notable = (shift_squared > rules.notable_shift(radius).powi(2))
            | (new_radius >= rules.limit(cap.centre));

        // The agenda takes its latest entry first, so all merging is over before any site nucleates.
        self.hand_over(inflow.sites, drop, new_radius, time);
        if is_notable {
            let cap = &mut self.drops[drop as usize];
            (cap.changed, cap.shift) = (greater(cap.changed, time), [0.0; 2]);
            let sites = std::mem::replace(&mut cap.first_site, END);
            self.hand_over(sites, drop, new_radius, time);
            self.foresee_anew(drop);
        }
    }

    /// Gives a drop those of a list of sites that it covers, and frees the others.
    #[inline(always)]
    fn hand_over(&mut self, mut site: u32, drop: u32, radius: f64, time: f64) {
        let centre = self.cap(drop).centre;
        let contact = self.rules.caps.contact(radius, self.rules.growth.nucleus);
        while site != END {
            let listed = self.sites[site as usize];
            if centre.distance_squared(Point::of_site(listed.place)) <= contact {
                self.cover(site, drop);
            } else {
                self.agenda.add(time, Happening::Vacancy(site));
            }
            site = listed.next;
        }
    }
}
