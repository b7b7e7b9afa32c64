//! All the runs of a simulation, and their means.

use super::defaults::Times;
use super::plan::PlannedSimulation;
use super::record::{Record, Stage, record, start_of_size_bin};
use super::run::PatchState;
use super::settling::{doubt, mean_and_error};
use super::snapshot::Snapshot;
use crate::error::{Error, Result};
use crate::remedy::Remedy;
use crate::text::{metres, significant};
use crate::warning::Warning;
use rayon::prelude::*;
use std::ops::ControlFlow;

/// Default times that prove too short are doubled up to this many times.
const MOST_DOUBLINGS: usize = 3;
/// A patch that is narrower than this many of its largest drops changes the flux.
const FEWEST_WIDTHS: f64 = 2.5;

/// The means of a [`Simulation`](crate::Simulation) over its runs, from the settling time to the end.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SimulatedSurface {
    /// The heat flux, in W/m².
    pub heat_flux: f64,
    /// h, the flux over T_sat − T_s, in W/(m²·K).
    pub coefficient: f64,
    /// One standard error of the flux, as a share of it. One run has none.
    pub relative_error: Option<f64>,
    /// The share of the wall under the drops' bases.
    pub wetted: f64,
    /// Drops per m².
    pub drop_density: f64,
    /// The drops that reached r_max, in all the runs together.
    pub departures: u64,
    /// The pairs of drops that jumped, in all the runs together.
    pub jumps: u64,
    /// The whole time of each run, in s.
    pub time: f64,
    /// The first part of it, which the means leave out, in s.
    pub settling_time: f64,
    /// Samples of r in m and of n(r), the drops per m² of wall and per m of radius.
    pub sizes: Vec<[f64; 2]>,
    /// The first run against time.
    pub history: Vec<PatchState>,
    /// The first run's drops, as [`Simulation::snapshots`](crate::Simulation::snapshots) asked.
    pub snapshots: Vec<Snapshot>,
    /// Those of the plan, and any doubt about the means.
    pub warnings: Vec<Warning>,
}

impl PlannedSimulation {
    /// Does all the runs, in parallel. The result does not depend on the number of threads.
    pub fn run(&self) -> Result<SimulatedSurface> {
        self.run_watched(|_| ControlFlow::Continue(()))
    }

    /// Like [`Self::run`], but tells `watch` of each further share of the work that is done, from any
    /// thread. The share is −1 when the runs start again with longer times. If `watch` breaks, the
    /// result is [`Error::Cancelled`].
    pub fn run_watched(
        &self,
        watch: impl Fn(f64) -> ControlFlow<()> + Sync,
    ) -> Result<SimulatedSurface> {
        let tell =
            |share: f64| if watch(share).is_break() { Err(Error::Cancelled) } else { Ok(()) };
        let runs = self.simulation.runs as u32;
        let report = |share_of_run: f64| tell(share_of_run / f64::from(runs));
        let record_all = |times: Times| -> Result<Vec<Record>> {
            (0..runs)
                .into_par_iter()
                .with_max_len(1)
                .map(|run| record(self, run, times, &report))
                .collect()
        };

        let are_default = self.simulation.time.is_none() && self.simulation.settling_time.is_none();
        let (mut times, mut doublings) = (self.times, 0);
        loop {
            let records = record_all(times)?;
            let doubt = doubt(&records);
            if doubt.is_none() || !are_default || doublings == MOST_DOUBLINGS {
                return Ok(self.means(records, times, doubt));
            }
            (times, doublings) = (times.doubled(), doublings + 1);
            tell(-1.0)?;
        }
    }

    fn means(
        &self,
        mut records: Vec<Record>,
        times: Times,
        doubt: Option<String>,
    ) -> SimulatedSurface {
        let stages = || records.iter().flat_map(|record| &record.halves);
        let over_runs = |figure: fn(&Stage) -> f64| {
            let of_run = move |Record { halves: [first, second], .. }: &Record| {
                0.5 * (figure(first) + figure(second))
            };
            mean_and_error(records.iter().map(of_run))
        };
        let (heat_flux, error) = over_runs(|stage| stage.heat_flux);

        let mut warnings = self.warnings.clone();
        warnings.extend(doubt.map(|doubt| {
            let message = format!("the means have not settled: {doubt}");
            Warning::new("unsettled", message).with_remedy(Remedy::LongerTime)
        }));
        let largest = stages().map(|stage| stage.largest_radius).fold(0.0, f64::max);
        warnings.extend(self.small_patch_warning(largest));

        SimulatedSurface {
            heat_flux,
            coefficient: heat_flux / self.condensation.delta_t,
            relative_error: error.map(|error| error / heat_flux),
            wetted: over_runs(|stage| stage.wetted).0,
            drop_density: over_runs(|stage| stage.drop_count).0 / (self.side * self.side),
            departures: stages().map(|stage| stage.departures).sum(),
            jumps: stages().map(|stage| stage.jumps).sum(),
            time: times.whole,
            settling_time: times.settling,
            sizes: self.sizes(&records),
            history: std::mem::take(&mut records[0].history),
            snapshots: std::mem::take(&mut records[0].snapshots),
            warnings,
        }
    }

    /// A stripe is as wide as the user means it to be, so it draws no warning.
    fn small_patch_warning(&self, largest_radius: f64) -> Option<Warning> {
        let width = 2.0 * self.rules.caps.width_ratio * largest_radius;
        let message = format!(
            "the patch is only {} times as wide as its largest drops, of {}, which then feel their own images",
            significant(self.side / width, 2),
            metres(width, 3)
        );
        let is_small = self.side < FEWEST_WIDTHS * width && !self.simulation.has_drain;
        is_small.then(|| Warning::new("small-patch", message).with_remedy(Remedy::WiderPatch))
    }

    fn sizes(&self, records: &[Record]) -> Vec<[f64; 2]> {
        let area = records.len() as f64 * self.side * self.side;
        let bin_count = records.iter().map(|record| record.sizes.len()).max().unwrap_or(0);

        let mut sizes = Vec::new();
        for bin in 0..bin_count {
            let [low, high] =
                [bin, bin + 1].map(|bin| self.condensation.nucleus() * start_of_size_bin(bin));
            let high = high.min(self.largest_radius);
            let count: f64 = records.iter().filter_map(|record| record.sizes.get(bin)).sum();
            if count > 0.0 && high > low {
                sizes.push([(low * high).sqrt(), count / (area * (high - low))]);
            }
        }
        sizes
    }
}
