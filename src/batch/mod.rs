//! Runs a plan: threads, order, shards, the journal and the output files.

mod agreement;
#[cfg(feature = "python")]
mod collect;
mod cross_check;
mod evaluate;
mod fields;
mod fingerprint;
mod first_fields;
mod first_release;
mod fitting;
mod form;
mod job;
mod join;
mod journal;
mod measured_fields;
#[cfg(feature = "python")]
mod memory;
mod options;
mod outdated;
mod plot;
mod receipt;
mod resume;
mod runner;
mod scribe;
mod selection;
mod sink;
mod strict;
mod syncer;
mod tally;
mod trial;
mod verdict;
mod waves;
mod widen;

#[cfg(feature = "python")]
pub(crate) use collect::{CollectOptions, Failure, ResultColumns, Watch, collect};
pub(crate) use join::Shards;
#[cfg(feature = "python")]
pub(crate) use memory::{MemoryBudget, OutOfMemory};
pub(crate) use options::Options;
pub(crate) use runner::{Observer, Summary, run};
pub(crate) use sink::Stream;
