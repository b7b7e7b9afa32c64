//! Takes one run from a dry wall to its end, and keeps what the ensemble needs of it.

use super::defaults::Times;
use super::patch::Census;
use super::plan::{PlannedSimulation, bytes_of_run};
use super::run::{PatchRun, PatchState};
use super::snapshot::Snapshot;
use crate::error::Result;

/// A run has three stages: the settling time, and the two halves of the rest. Each is sampled at
/// most this many times.
const MOST_SAMPLES: f64 = 100.0;
/// A small patch takes shorter steps if it must, to have a history worth drawing.
const FEWEST_SAMPLES: f64 = 25.0;
const SMALL_PATCH: usize = 10_000;
/// Progress is reported after about this many sites have taken a step.
const SITE_STEPS_PER_REPORT: usize = 100_000;
const BINS_PER_OCTAVE: usize = 4;

/// Takes the share of a run that has been done since it was last called. An error stops the run.
pub(super) type Report<'a> = &'a (dyn Fn(f64) -> Result<()> + Sync);

/// The means over one stage of a run.
#[derive(Clone, Copy, Default)]
pub(super) struct Stage {
    pub heat_flux: f64,
    pub wetted: f64,
    pub drop_count: f64,
    /// The volume on the wall, in a patch's own units.
    pub held_volume: f64,
    /// The largest drop's radius, in m.
    pub largest_radius: f64,
    pub departures: u64,
    pub jumps: u64,
}

#[derive(Default)]
pub(super) struct Record {
    /// The two halves of the time after settling.
    pub halves: [Stage; 2],
    /// Whether more had left the wall by the settling time than was on it.
    pub has_turned_over: bool,
    /// The mean count in each bin of radii, from the nucleus up.
    pub sizes: Vec<f64>,
    /// Only the first run keeps these.
    pub history: Vec<PatchState>,
    pub snapshots: Vec<Snapshot>,
}

struct Recorder<'a> {
    plan: &'a PlannedSimulation,
    run: PatchRun,
    record: Record,
    is_first: bool,
    /// The times of the snapshots to come, the latest first.
    snapshot_times: Vec<f64>,
    report: Report<'a>,
    whole_time: f64,
    /// The time of the last report, and the sites' steps since.
    reported: (f64, usize),
}

pub(super) fn record(
    plan: &PlannedSimulation,
    run: u32,
    times: Times,
    report: Report,
) -> Result<Record> {
    let snapshot_count = if run == 0 { plan.simulation.snapshot_count } else { 0 };
    let bytes = bytes_of_run(plan.site_count as f64, plan.expected_drops as f64, snapshot_count);
    let _admission = plan.memory.enter(bytes);
    report(0.0)?;

    let counted = times.whole - times.settling;
    let before_end = |later: usize| times.whole - counted * later as f64 / snapshot_count as f64;
    let mut recorder = Recorder {
        plan,
        run: plan.start(run),
        record: Record::default(),
        is_first: run == 0,
        snapshot_times: (0..snapshot_count).map(before_end).collect(),
        report,
        whole_time: times.whole,
        reported: (0.0, 0),
    };

    if times.settling > 0.0 {
        recorder.stage(times.settling, false)?;
        let Census { held_volume, ledger, .. } = recorder.run.patch.census();
        recorder.record.has_turned_over = ledger.removed_volume >= held_volume;
    }
    let first_half = recorder.stage(times.settling + 0.5 * counted, true)?;
    let second_half = recorder.stage(times.whole, true)?;
    recorder.report_progress()?;
    Ok(Record { halves: [first_half, second_half], ..recorder.record })
}

impl Recorder<'_> {
    fn stage(&mut self, end: f64, counts_sizes: bool) -> Result<Stage> {
        let (start, first) = (self.run.patch.time(), self.run.patch.census());
        let fewest = if self.plan.site_count <= SMALL_PATCH { FEWEST_SAMPLES } else { 1.0 };
        let needed = ((end - start) / self.plan.rules.longest_step()).ceil().max(fewest);
        let steps_per_sample = (needed / MOST_SAMPLES).ceil() as u64;
        let samples = (needed as u64).div_ceil(steps_per_sample);
        let (steps, weight) = (samples * steps_per_sample, 1.0 / samples as f64);

        let (mut stage, mut last) = (Stage::default(), first);
        for step in 1..=steps {
            self.step_to(end - (end - start) * (steps - step) as f64 / steps as f64)?;
            if step % steps_per_sample != 0 {
                continue;
            }

            last = self.run.patch.census();
            let state = self.run.sample(&last);
            stage.heat_flux += weight * state.heat_flux;
            stage.wetted += weight * state.wetted;
            stage.drop_count += weight * state.drop_count as f64;
            stage.held_volume += weight * last.held_volume;
            stage.largest_radius = stage.largest_radius.max(state.largest_radius);
            if counts_sizes {
                self.count_sizes(0.5 * weight);
            }
            if self.is_first {
                self.record.history.push(state);
            }
        }

        stage.departures = last.ledger.departures - first.ledger.departures;
        stage.jumps = last.ledger.jumps - first.ledger.jumps;
        Ok(stage)
    }

    fn step_to(&mut self, time: f64) -> Result<()> {
        // After this step it would be too late for these.
        while let Some(due) =
            self.snapshot_times.pop_if(|due| *due < time + self.plan.rules.longest_step())
        {
            self.record.snapshots.push(self.run.snapshot_at(due));
            (self.report)(0.0)?;
        }

        self.run.patch.step_to(time);
        self.reported.1 += self.plan.site_count;
        if self.reported.1 >= SITE_STEPS_PER_REPORT {
            self.report_progress()?;
        }
        Ok(())
    }

    fn report_progress(&mut self) -> Result<()> {
        let now = self.run.patch.time();
        let (before, _) = std::mem::replace(&mut self.reported, (now, 0));
        (self.report)((now - before) / self.whole_time)
    }

    fn count_sizes(&mut self, weight: f64) {
        let (sizes, per_nucleus) = (&mut self.record.sizes, self.plan.rules.growth.nucleus.recip());
        for radius in self.run.patch.radii() {
            let bin = size_bin(radius * per_nucleus);
            if bin >= sizes.len() {
                sizes.resize(bin + 1, 0.0);
            }
            sizes[bin] += weight;
        }
    }
}

/// The leading bits of a number stand for its logarithm, which would be slow to take.
const BIN_SHIFT: u32 = 52 - BINS_PER_OCTAVE.ilog2();

fn size_bin(in_nuclei: f64) -> usize {
    (in_nuclei.to_bits().saturating_sub(1.0_f64.to_bits()) >> BIN_SHIFT) as usize
}

/// The radius at which a bin of [`Record::sizes`] starts, over the nucleus's.
pub(super) fn start_of_size_bin(bin: usize) -> f64 {
    f64::from_bits(1.0_f64.to_bits() + ((bin as u64) << BIN_SHIFT))
}
