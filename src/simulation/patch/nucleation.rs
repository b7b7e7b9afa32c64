//! A free site gets a nucleus, unless it is covered or can be counted as a feeder.

use super::cell::Outline;
use super::feeding::Host;
use super::point::Point;
use super::state::{Cap, END, Patch};

/// A feeder's drops touch their host at the ends of their cycles, and the last outlasts the step. So
/// the host is measured after this share of the time that is left, not half. It is fitted to the bias.
const MEAN_CONTACT: f64 = 0.95;

impl Patch {
    #[inline(always)]
    pub(super) fn nucleate(&mut self, site: u32, time: f64) {
        let centre = Point::of_site(self.sites[site as usize].place);
        let end_radius = self.rules.growth.radius(self.time - time);
        let (cells, roomy_radius) = self.cells_under(centre, end_radius);
        self.find_neighbours(Outline::new(centre, end_radius), cells);
        let Some(host) = self.host_or_cover(site, centre, time) else { return };

        let may_feed =
            host.touching_radius < end_radius && self.rules.is_feeder(host.touching_radius);
        if may_feed {
            let is_done = if host.touching_radius > self.rules.growth.nucleus {
                self.feed(site, centre, host, time)
            } else {
                self.overrun(site, centre, host)
            };
            if is_done {
                return;
            }
        }

        let nucleus = Cap {
            centre,
            birth: time,
            changed: time,
            end_radius,
            first_feeding: END,
            cells,
            roomy_radius,
            first_site: END,
            ..Cap::default()
        };
        let drop = self.add(nucleus);
        self.cover(site, drop);
        self.foresee_with_neighbours(drop);
    }

    /// Finds a site's host among `neighbours`. There is none if a nucleus would touch something at
    /// once, and the site is then left with that.
    #[inline(always)]
    fn host_or_cover(&mut self, site: u32, centre: Point, time: f64) -> Option<Host> {
        let (nucleus, touching_radius) =
            (self.rules.growth.nucleus, self.rules.draining_radius(centre));
        if touching_radius <= nucleus {
            return None;
        }

        let mut host = Host { drop: None, radius: f64::INFINITY, touching_radius };
        for place in 0..self.neighbours.len() {
            let other = self.neighbours[place];
            let distance_squared = centre.distance_squared(self.cap(other).centre);
            let radius = self.radius_at(other, time);
            if distance_squared <= self.rules.caps.contact(nucleus, radius) {
                self.cover(site, other);
                return None;
            }

            let midway = self.radius_at(other, time + MEAN_CONTACT * (self.time - time));
            let touching_radius = self.rules.caps.touching_radius(distance_squared, midway);
            if touching_radius < host.touching_radius {
                host = Host { drop: Some(other), radius, touching_radius };
            }
        }
        Some(host)
    }

    #[inline(always)]
    fn add(&mut self, nucleus: Cap) -> u32 {
        let drop = self.unused_drops.pop().unwrap_or_else(|| {
            self.drops.push(Cap::default());
            self.drops.len() as u32 - 1
        });
        // The events of the drop that had this place must stay void.
        self.drops[drop as usize] = Cap { version: self.cap(drop).version, ..nucleus };
        self.grid.add(drop, Outline::new(nucleus.centre, nucleus.end_radius), nucleus.cells);
        self.ledger.nuclei += 1.0;
        drop
    }
}
