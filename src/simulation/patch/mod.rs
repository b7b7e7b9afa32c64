//! One periodic patch of drops, stepped through time.
//!
//! All drops share one growth curve, so a drop's birth time gives its radius at any time. A step
//! finds the drops that would overlap at its end, and solves for the time at which each pair touches.
//! It then merges them in that order, each at its own time. A drop that shifts, and each new nucleus,
//! looks for its own contacts within the same step. So no drop overlaps another until the step ends,
//! and no site waits for it.
//!
//! Three things are approximate. The cycles of the smallest drops are counted (`feeding.rs`), a
//! slight shift goes unnoticed until the next step (`merging.rs`), and events are only roughly
//! ordered (`agenda.rs`, `step.rs`). A contact that is found late is dated back to its time.

mod agenda;
mod cell;
mod census;
mod contact;
mod feeding;
mod foresight;
mod grid;
mod growth;
mod leaving;
mod merging;
mod nucleation;
mod point;
mod rules;
mod scalar;
mod state;
mod step;

pub(super) use census::Census;
pub(super) use contact::Caps;
pub(super) use growth::GrowthCurve;
pub(super) use point::{Point, SIDE};
pub(super) use rules::Rules;
pub(super) use state::{BYTES_PER_SITE, Patch};
