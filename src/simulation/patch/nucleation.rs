//! A free site gets a nucleus, or feeds a large neighbour for the rest of the step.
//!
//! A site beside a large drop's rim is emptied over and over, ever faster as the rim nears it. Most
//! merges are of this kind. Such a *feeder* repeats one cycle, so a step's cycles are counted, and
//! their volume is given to that *host* at once. A drain is fed likewise.

use super::agenda::Happening;
use super::cell::Outline;
use super::merging::Inflow;
use super::point::Point;
use super::scalar::lesser;
use super::state::{Cap, Feeder, NO_SITE, NO_UPSETS, Patch};

/// A host must be this many times as large as a site's drops to be fed, and to be sure to overrun it.
const FED_FROM: f64 = 2.0;
const OVERRUNS_FROM: f64 = 3.0;

/// What a site's drops would touch first, in the middle of the time that is left of the step.
#[derive(Clone, Copy)]
struct Host {
    /// `None` stands for the drain.
    drop: Option<u32>,
    /// Its radius now.
    radius: f64,
    /// The radius at which the site's drops touch it.
    touching_radius: f64,
}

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
            upsets: NO_UPSETS,
            cells,
            roomy_radius,
            first_site: NO_SITE,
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

            let midway = self.radius_at(other, 0.5 * (time + self.time));
            let touching_radius = self.rules.caps.touching_radius(distance_squared, midway);
            if touching_radius < host.touching_radius {
                host = Host { drop: Some(other), radius, touching_radius };
            }
        }
        Some(host)
    }

    /// Counts a site as covered already, if the drops that it has time for are too small to matter.
    #[inline(always)]
    fn overrun(&mut self, site: u32, centre: Point, host: Host) -> bool {
        let Some(drop) = host.drop else { return false };
        let distance_squared = centre.distance_squared(self.cap(drop).centre);
        let largest = self.rules.caps.touching_radius(distance_squared, host.radius);

        let is_overrun = self.rules.is_negligible(largest)
            && OVERRUNS_FROM * largest < host.radius
            && !self.rules.is_jump(largest, host.radius);
        if is_overrun {
            self.cover(site, drop);
        }
        is_overrun
    }

    /// Accounts for a site's cycles, if it has time for any before something changes.
    #[inline(always)]
    fn feed(&mut self, site: u32, centre: Point, host: Host, time: f64) -> bool {
        let (rules, radius) = (&self.rules, host.touching_radius);
        let period = rules.growth.age(radius);

        // The last cycle may outlast the step, but not the host's next upset.
        let mut end = lesser(self.time + period, self.horizon);
        for upset in host.drop.map_or(NO_UPSETS, |drop| self.cap(drop).upsets) {
            end = lesser(end, if upset < time { f64::INFINITY } else { upset });
        }
        // Each cycle brings the host nearer, and so they end when it reaches the site.
        let until_closed =
            (radius - rules.growth.nucleus) / rules.caps.closing_per_merge(radius, host.radius);
        let until_doubled = (host.radius / radius).powi(3);
        let cycles = lesser(lesser(until_closed, until_doubled), (end - time) / period).floor();

        let (volume, until) = (cycles * radius.powi(3), lesser(time + cycles * period, end));
        let is_fed = cycles >= 1.0
            && until > time
            && FED_FROM * radius <= host.radius
            && !rules.is_jump(radius, host.radius);
        if !is_fed {
            return false;
        }

        self.ledger.nuclei += cycles;
        if until > self.time {
            let tile = self.tile_at(centre);
            self.tiles[tile].feeders.push(Feeder { site, period: period as f32, until });
        } else {
            self.agenda.add(until, Happening::Vacancy(site));
        }
        match host.drop {
            Some(drop) => self.absorb(
                drop,
                host.radius,
                Inflow { place: centre, volume, sites: NO_SITE },
                time,
            ),
            None => self.ledger.removed_volume += volume,
        }
        true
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
