//! A simulation as the user describes it.

use super::sites::Sites;
use crate::surface::{DropLaw, Surface};

/// A periodic square of a [`Surface`], on which every drop nucleates, grows, merges and leaves.
///
/// ```
/// use dropwise::{Fluid, Simulation, Solver, Surface};
///
/// let steam = Fluid::water_at_pressure(101_325.0)?;
/// let surface = Surface::new(90_f64.to_radians()).largest_radius(5e-6);
/// let simulation = Simulation::new(surface).side(60e-6).slide(0.0).runs(4);
/// let simulated = Solver::new().simulation(&simulation, &steam, 5.0)?.run()?;
/// assert!((simulated.heat_flux / 3.96e6 - 1.0).abs() < 0.03);
/// # Ok::<(), dropwise::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Simulation {
    pub(super) surface: Surface,
    pub(super) side: Option<f64>,
    pub(super) time: Option<f64>,
    pub(super) settling_time: Option<f64>,
    pub(super) runs: usize,
    pub(super) seed: u64,
    pub(super) sites: Sites,
    pub(super) slide: Option<f64>,
    /// The least radius, and the least ratio of radii.
    pub(super) jumping: Option<(f64, f64)>,
    pub(super) has_drain: bool,
    pub(super) law: DropLaw,
    pub(super) snapshot_count: usize,
}

impl Simulation {
    /// Eight runs with random sites and the finite-element q_d.
    ///
    /// Unless the surface has a [`Surface::largest_radius`], its r_max is cut to suit the patch, with a
    /// warning. The liquid must be still, and the vapour pure.
    pub fn new(surface: Surface) -> Self {
        Self {
            surface,
            side: None,
            time: None,
            settling_time: None,
            runs: 8,
            seed: 1,
            sites: Sites::Random,
            slide: None,
            jumping: None,
            has_drain: false,
            law: DropLaw::Exact,
            snapshot_count: 0,
        }
    }

    /// The patch's side, in m. By default it is three times as wide as the largest drops, and has at
    /// least a thousand sites.
    pub fn side(self, side: f64) -> Self {
        Self { side: Some(side), ..self }
    }

    /// The whole time from a dry wall, in s. By default it is long enough for steady means.
    pub fn time(self, time: f64) -> Self {
        Self { time: Some(time), ..self }
    }

    /// The first part of the time, which is left out of the means, in s.
    pub fn settling_time(self, time: f64) -> Self {
        Self { settling_time: Some(time), ..self }
    }

    /// The number of independent runs. Their scatter gives the error.
    pub fn runs(self, runs: usize) -> Self {
        Self { runs, ..self }
    }

    /// The seed of all the runs, which is 1 by default.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Where the nucleation sites are.
    pub fn sites(self, sites: Sites) -> Self {
        Self { sites, ..self }
    }

    /// The length of the track that a departing drop clears along −y, in m. By default it is the
    /// patch's side. With 0, the drop lifts off.
    pub fn slide(self, length: f64) -> Self {
        Self { slide: Some(length), ..self }
    }

    /// Two drops that touch both leave if the smaller has at least this radius in m, and at least
    /// `ratio` times the larger's.
    pub fn jumping(self, radius: f64, ratio: f64) -> Self {
        Self { jumping: Some((radius, ratio)), ..self }
    }

    /// Whether the line x = 0 takes every drop whose base touches it. The patch is then a stripe
    /// between wettable ones.
    pub fn drain(self, has_drain: bool) -> Self {
        Self { has_drain, ..self }
    }

    /// The heat rate through one drop.
    pub fn law(self, law: DropLaw) -> Self {
        Self { law, ..self }
    }

    /// Keeps the first run's drops at this many even times after settling, the last at its end.
    /// That changes no result.
    pub fn snapshots(self, count: usize) -> Self {
        Self { snapshot_count: count, ..self }
    }
}
