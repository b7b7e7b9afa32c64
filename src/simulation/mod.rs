//! Dropwise condensation drop by drop, which needs no assumption about the drops' sizes.
//!
//! A [`Simulation`] describes it. Its plan fills in the defaults and starts runs, each of which steps
//! one `patch`. The ensemble of runs gives the means and their error.

mod defaults;
mod description;
mod ensemble;
mod law;
mod patch;
mod plan;
mod record;
mod run;
mod settling;
mod sites;
mod snapshot;
#[cfg(test)]
mod tests;

pub use description::Simulation;
pub use ensemble::SimulatedSurface;
pub use plan::PlannedSimulation;
pub use run::{PatchRun, PatchState};
pub use sites::Sites;
pub use snapshot::{PlacedDrop, Snapshot};
