//! What is on a patch at the end of a step.

use super::point::Point;
use super::state::{Feeder, Ledger, Patch};

/// Lengths are in ticks, and volumes are sums of r³.
#[derive(Clone, Copy, Default)]
pub struct Census {
    pub count: usize,
    pub radius_sum: f64,
    pub square_sum: f64,
    pub largest_radius: f64,
    pub held_volume: f64,
    /// All that has condensed since the patch was dry. Nuclei appear without heat.
    pub condensed_volume: f64,
    pub ledger: Ledger,
}

impl Patch {
    pub fn time(&self) -> f64 {
        self.time
    }

    /// The centre and the radius of each drop, but for those of feeders.
    pub fn drops(&self) -> impl Iterator<Item = (Point, f64)> {
        let present = self.drops.iter().filter(|cap| cap.end_radius > 0.0);
        present.map(|cap| (cap.centre, cap.end_radius))
    }

    fn feeders(&self) -> impl Iterator<Item = &Feeder> {
        self.tiles.iter().flat_map(|tile| &tile.feeders).filter(|feeder| feeder.period > 0.0)
    }

    /// The radius of every drop.
    pub fn radii(&self) -> impl Iterator<Item = f64> {
        let age = |feeder: &Feeder| self.time - (feeder.until - f64::from(feeder.period));
        let of_feeders = self.feeders().map(move |feeder| self.rules.growth.radius(age(feeder)));
        self.drops().map(|(_, radius)| radius).chain(of_feeders)
    }

    pub fn census(&self) -> Census {
        let mut census = Census { ledger: self.ledger, ..Census::default() };
        for radius in self.radii() {
            census.count += 1;
            census.radius_sum += radius;
            census.square_sum += radius * radius;
            census.held_volume += radius.powi(3);
            census.largest_radius = census.largest_radius.max(radius);
        }

        // A feeder's last drop is still growing, though its host has been given the whole of it.
        let growth = &self.rules.growth;
        for feeder in self.feeders() {
            census.held_volume -= growth.radius(f64::from(feeder.period)).powi(3);
        }

        let nucleated = self.ledger.nuclei * growth.nucleus.powi(3);
        census.condensed_volume = census.held_volume + self.ledger.removed_volume - nucleated;
        census
    }
}
