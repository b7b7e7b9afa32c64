//! What is read from a solved [`Problem`](super::Problem), and how far off each reading may be.

use super::adapt::Errors;
use super::corners::Corner;
use super::estimate::{Quantity, errors_by_cell};
use super::extremes::{Extreme, extremes};
use super::temperature::Temperature;
use crate::error::{Result, require};
use crate::fem::LinearSolver;
use crate::linalg::add_scaled;
use crate::mesh::Point;

/// A heat rate's error is relative to itself, or to this share of the largest if that is more.
const SMALLEST_SHARE: f64 = 1e-6;
/// No estimate is smaller than this, which rounding can cause unseen.
const SMALLEST_ESTIMATE: f64 = 1e-12;
/// More probes than this share their adjoints.
const MOST_PROBE_ADJOINTS: usize = 8;

/// A cell, and a point of its reference cell.
pub(super) type Place = (usize, Point);

#[derive(Clone)]
pub(super) struct Readings {
    /// The heat rate through each label's edge.
    pub rates: Vec<f64>,
    pub generated: f64,
    pub probes: Vec<f64>,
    pub extremes: [Extreme; 2],
}

/// The readings whose errors are to be estimated.
#[derive(Default)]
pub(super) struct WatchedReadings {
    pub rates: Vec<usize>,
    pub probes: Vec<Place>,
    /// The extremes steer refinement, but the tolerance does not cover them.
    pub extremes: Vec<Place>,
}

impl WatchedReadings {
    pub fn is_empty(&self) -> bool {
        self.rates.is_empty() && self.probes.is_empty() && self.extremes.is_empty()
    }
}

impl Readings {
    pub fn new(temperature: &Temperature, probes: &[Place]) -> Result<Self> {
        let readings = Self {
            rates: temperature.heat_rates(),
            generated: temperature.generated_heat(),
            probes: probes
                .iter()
                .map(|&place| temperature.reference + temperature.offset_at(place))
                .collect(),
            extremes: extremes(temperature),
        };
        require!(
            readings.rates.iter().all(|rate| rate.is_finite()) && readings.span().is_finite(),
            "the inputs are so extreme that the result overflows"
        );
        Ok(readings)
    }

    fn largest_rate(&self) -> f64 {
        self.rates.iter().fold(self.generated.abs(), |largest, rate| largest.max(rate.abs()))
    }

    fn span(&self) -> f64 {
        self.extremes[1].value - self.extremes[0].value
    }

    pub fn imbalance(&self) -> f64 {
        let net = self.rates.iter().sum::<f64>() + self.generated;
        if net == 0.0 { 0.0 } else { net.abs() / self.largest_rate() }
    }

    /// Adds the estimates of some of these readings to `errors`. They are those of `fine`.
    pub fn estimate(
        &self,
        [fine, coarse]: [&Temperature; 2],
        watched: &WatchedReadings,
        corners: &[Corner],
        (solver, tolerance): (LinearSolver, f64),
        errors: &mut Errors,
    ) -> Result<()> {
        let mut quantities: Vec<Quantity> =
            watched.rates.iter().map(|&label| Quantity::HeatRate(label)).collect();
        let group = watched.probes.len().div_ceil(MOST_PROBE_ADJOINTS).max(1);
        quantities.extend(
            watched.probes.chunks(group).map(|places| Quantity::Temperatures(places.to_vec())),
        );
        let covered = quantities.len();
        quantities
            .extend(watched.extremes.iter().map(|&place| Quantity::Temperatures(vec![place])));

        let coarse_rates = coarse.heat_rates();
        let change_at = |&place: &Place| {
            (fine.offset_at(place) - coarse.offset_at(place) + (fine.reference - coarse.reference))
                .abs()
        };
        let by_cell = errors_by_cell([fine, coarse], &quantities, corners, solver)?;

        for (index, (quantity, cells)) in quantities.iter().zip(by_cell).enumerate() {
            let (change, scale) = match quantity {
                &Quantity::HeatRate(label) => {
                    let scale = self.rates[label].abs().max(SMALLEST_SHARE * self.largest_rate());
                    ((self.rates[label] - coarse_rates[label]).abs(), scale)
                }
                Quantity::Temperatures(places) => {
                    (places.iter().map(change_at).fold(0.0, f64::max), self.span())
                }
            };
            // A uniform temperature has no scale, and no error.
            if scale == 0.0 {
                continue;
            }

            let sum: f64 = cells.iter().sum();
            let error = sum.max(change) / scale;
            errors.to_reduce = errors.to_reduce.max(error);
            if index < covered {
                errors.reported = errors.reported.max(error).max(SMALLEST_ESTIMATE);
            }
            // Where the change is mostly rounding, finer cells would only add to it.
            if error > tolerance && sum > 1e-3 * change {
                errors.cells.resize(cells.len(), 0.0);
                add_scaled(&mut errors.cells, error / sum, &cells);
            }
        }
        Ok(())
    }
}
