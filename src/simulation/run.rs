//! One run, which a caller can drive step by step.

use super::patch::{Census, Patch, SIDE};
use super::plan::PlannedSimulation;
use super::snapshot::{PlacedDrop, Snapshot};
use crate::error::{Result, require};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use std::f64::consts::PI;

/// The first run's fixed sites become active within this share of a step, which only breaks ties.
const TIE_BREAKING: f64 = 1e-9;

/// One run of a [`PlannedSimulation`], from a dry wall.
///
/// ```
/// use dropwise::{Fluid, Simulation, Solver, Surface};
///
/// let steam = Fluid::water_at_pressure(101_325.0)?;
/// let simulation = Simulation::new(Surface::new(2.0).largest_radius(5e-6));
/// let mut run = Solver::new().simulation(&simulation, &steam, 5.0)?.start(0);
/// assert!(run.advance_to(0.002)?.largest_radius > 1e-6);
/// # Ok::<(), dropwise::Error>(())
/// ```
#[derive(Clone)]
pub struct PatchRun {
    pub(super) patch: Patch,
    heat_per_cube: f64,
    side: f64,
    angle: f64,
    longest_step: f64,
    /// Its time, and the heat of all that had condensed by then, in J/m².
    last_sample: [f64; 2],
}

/// A patch at one time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PatchState {
    /// The time since the wall was dry, in s.
    pub time: f64,
    /// The mean heat flux since the state before it, in W/m².
    pub heat_flux: f64,
    /// The share of the wall under the drops' bases.
    pub wetted: f64,
    /// The drops on the patch.
    pub drop_count: usize,
    /// Their mean radius of curvature, in m. It is NaN if there are none.
    pub mean_radius: f64,
    /// The largest, in m.
    pub largest_radius: f64,
}

impl PlannedSimulation {
    /// Starts the run of this number, from 0. Each has its own random numbers.
    pub fn start(&self, run: u32) -> PatchRun {
        let run_seed = Xoshiro256PlusPlus::seed_from_u64(self.simulation.seed).next_u64();
        let mut random = Xoshiro256PlusPlus::seed_from_u64(run_seed ^ u64::from(run));
        let sites = &self.simulation.sites;
        let places = sites.places(self.site_count, self.side, &mut random);

        // Runs on the same sites differ by when each site's first nucleus comes.
        let spread = match run {
            _ if sites.are_random() => 0.0,
            0 => TIE_BREAKING * self.rules.longest_step(),
            _ => self.rules.longest_step(),
        };
        let first_nucleus = || spread * f64::from(random.next_u32()) / f64::from(u32::MAX);
        PatchRun {
            patch: Patch::new(self.rules.clone(), places, first_nucleus, !sites.are_random()),
            heat_per_cube: self.condensation.heat_per_cube,
            side: self.side,
            angle: self.surface.angle,
            longest_step: self.rules.longest_step(),
            last_sample: [0.0; 2],
        }
    }
}

impl PatchRun {
    /// Advances to a later time, in s, in as many steps as that needs.
    pub fn advance_to(&mut self, time: f64) -> Result<PatchState> {
        let now = self.patch.time();
        require!(
            time > now && time.is_finite(),
            "the run is at {now} s, and cannot go on to {time} s"
        );
        while self.patch.time() < time {
            self.patch.step_to(time.min(self.patch.time() + self.longest_step));
        }
        Ok(self.sample(&self.patch.census()))
    }

    /// The state now. Its flux is the mean since the last sample.
    pub(super) fn sample(&mut self, census: &Census) -> PatchState {
        // The heat follows from the volume, which is exact however long the steps are.
        let (time, heat) = (
            self.patch.time(),
            self.heat_per_cube * self.side * census.condensed_volume / SIDE.powi(3),
        );
        let [time_before, heat_before] = std::mem::replace(&mut self.last_sample, [time, heat]);
        PatchState {
            time,
            heat_flux: (heat - heat_before) / (time - time_before),
            wetted: PI * self.angle.sin().powi(2) * census.square_sum / (SIDE * SIDE),
            drop_count: census.count,
            mean_radius: self.metres(census.radius_sum) / census.count as f64,
            largest_radius: self.metres(census.largest_radius),
        }
    }

    /// The drops a step from now. The run itself stays as it is, so looking changes no result.
    ///
    /// The smallest drops are accounted for in whole cycles, and so up to a step ahead. That is the
    /// first time at which each of them can be shown.
    pub fn snapshot(&self) -> Snapshot {
        self.snapshot_at(self.patch.time() + self.longest_step)
    }

    /// The time must be at least a step ahead, unless the run has not begun.
    pub(super) fn snapshot_at(&self, time: f64) -> Snapshot {
        let mut patch = self.patch.clone();
        patch.finish_at(time);

        let mut drops = Vec::with_capacity(patch.drops().count());
        for (centre, radius) in patch.drops() {
            // The last tick would round to the side itself.
            let [x, y] = [centre.x, centre.y].map(|ticks| self.metres(ticks as f64) % self.side);
            drops.push(PlacedDrop { x, y, radius: self.metres(radius) });
        }
        Snapshot { time, side: self.side, angle: self.angle, drops }
    }

    fn metres(&self, ticks: f64) -> f64 {
        ticks / SIDE * self.side
    }
}

impl std::fmt::Debug for PatchRun {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("PatchRun").field("time", &self.patch.time()).finish_non_exhaustive()
    }
}
