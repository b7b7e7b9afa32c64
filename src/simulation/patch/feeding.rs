//! Sites that feed a large neighbour.
//!
//! A site beside a large drop's rim is emptied over and over, ever faster as the rim nears it. Most
//! merges are of this kind. Such a *feeder* repeats one cycle, so a step's cycles are counted, and
//! their volume is given to that *host* at once. If the host then shifts or leaves, it gives back the
//! cycles that were still to come. A drain is fed likewise.

use super::agenda::Happening;
use super::merging::Inflow;
use super::point::Point;
use super::scalar::{cube_root_of_one_plus, lesser};
use super::state::{END, Feeder, Feeding, Patch};

/// A host must be this many times as large as a site's drops.
const HOST_FROM: f64 = 2.5;

/// What a site's drops would touch first, later in the step.
#[derive(Clone, Copy)]
pub struct Host {
    /// `None` stands for the drain.
    pub drop: Option<u32>,
    /// Its radius now.
    pub radius: f64,
    /// The radius at which the site's drops touch it.
    pub touching_radius: f64,
}

impl Patch {
    /// Counts a site as covered already, if the drops that it has time for are too small to matter.
    #[inline(always)]
    pub(super) fn overrun(&mut self, site: u32, centre: Point, host: Host) -> bool {
        let Some(drop) = host.drop else { return false };
        let distance_squared = centre.distance_squared(self.cap(drop).centre);
        let largest = self.rules.caps.touching_radius(distance_squared, host.radius);

        let is_overrun = self.rules.is_negligible(largest)
            && HOST_FROM * largest < host.radius
            && !self.rules.is_jump(largest, host.radius);
        if is_overrun {
            self.cover(site, drop);
        }
        is_overrun
    }

    /// Accounts for a site's cycles until the step is over, if they leave the host much as it is.
    #[inline(always)]
    pub(super) fn feed(&mut self, site: u32, centre: Point, host: Host, time: f64) -> bool {
        let (rules, radius) = (&self.rules, host.touching_radius);
        let period = rules.growth.age(radius);

        // The last cycle may outlast the step. But each brings the host nearer, until it is at the site.
        let end = lesser(self.time + period, self.horizon);
        let until_closed =
            (radius - rules.growth.nucleus) / rules.caps.closing_per_merge(radius, host.radius);
        let until_doubled = (host.radius / radius).powi(3);
        let most = lesser(lesser(until_closed, until_doubled), f64::from(u32::MAX));
        let cycles = lesser(most, (end - time) / period).floor();

        let (volume, until) = (cycles * radius.powi(3), lesser(time + cycles * period, end));
        let is_small = HOST_FROM * radius <= host.radius && !rules.is_jump(radius, host.radius);
        if !(is_small && cycles >= 1.0 && until > time) {
            return false;
        }

        self.ledger.nuclei += cycles;
        if until > self.time {
            let place = self.feedings.len() as u32;
            let link =
                |drop: u32| std::mem::replace(&mut self.drops[drop as usize].first_feeding, place);
            let (feeder, next) =
                (Feeder { site, period: period as f32, until }, host.drop.map_or(END, link));
            self.feedings.push(Feeding { feeder, cycles: cycles as u32, radius, next });
        } else {
            self.agenda.add(until, Happening::Vacancy(site));
        }

        match host.drop {
            Some(drop) => {
                self.absorb(drop, host.radius, Inflow { place: centre, volume, sites: END }, time)
            }
            None => self.ledger.removed_volume += volume,
        }
        true
    }

    /// Takes from a drop what its feeders would have given it after this time, and frees their sites
    /// from the start of their current cycles.
    #[inline(always)]
    pub(super) fn stop_feeders(&mut self, drop: u32, time: f64) {
        let mut place = std::mem::replace(&mut self.drops[drop as usize].first_feeding, END);
        if place == END {
            return;
        }

        let (centre, radius) = (self.cap(drop).centre, self.radius_at(drop, time));
        let (whole_volume, mut returned, mut moment) = (radius.powi(3), 0.0, [0.0; 2]);
        while place != END {
            let Feeding { feeder, cycles, radius, next } = self.feedings[place as usize];
            let period = f64::from(feeder.period);
            let to_come = lesser(((feeder.until - time) / period).ceil(), f64::from(cycles));
            let volume = to_come * radius.powi(3);

            // An event that is dated far back may find the drop too small to give that much.
            if returned + volume < 0.5 * whole_volume {
                let way = centre.way_to(Point::of_site(self.sites[feeder.site as usize].place));
                (returned, moment) =
                    (returned + volume, [0, 1].map(|axis| moment[axis] + volume * way[axis]));
                self.ledger.nuclei -= to_come;
                self.feedings[place as usize].feeder.site = END;
                self.agenda.add(feeder.until - to_come * period, Happening::Vacancy(feeder.site));
            }
            place = next;
        }

        let (cap, kept) = (&mut self.drops[drop as usize], whole_volume - returned);
        cap.centre = centre.moved(moment.map(|part| -part / kept));
        cap.birth = time - self.rules.growth.age(radius / cube_root_of_one_plus(returned / kept));
        // This makes sure that its sites and its events are looked at again.
        cap.shift = [f32::INFINITY; 2];
    }

    /// Leaves this step's feeders with their tiles, for the next.
    #[inline(always)]
    pub(super) fn file_feeders(&mut self) {
        while let Some(Feeding { feeder, .. }) = self.feedings.pop() {
            if feeder.site != END {
                let tile = self.tile_at(Point::of_site(self.sites[feeder.site as usize].place));
                self.tiles[tile].feeders.push(feeder);
            }
        }
    }
}
