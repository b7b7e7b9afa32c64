//! What the blocks of a run share: the library's solver, and what has been read from files.

use super::case_fluid::CaseFluid;
use super::drop_rows::DropTable;
use super::fault::Outcome;
use crate::cache::Cache;
use crate::{Axis, Mesh, Result, Solver};
use std::path::PathBuf;
use std::sync::Arc;

/// The tables of drops that are kept may have about this many rows between them.
const MOST_DROPS: usize = 4_000_000;

/// The name or the file, the bits of the pressure and the temperature, and whether that pressure
/// was asked for.
type FluidKey = (Option<&'static str>, Option<PathBuf>, [Option<u64>; 2], bool);

pub(crate) struct Caches {
    pub solver: Solver,
    pub(super) fluids: Cache<FluidKey, Outcome<Arc<CaseFluid>>>,
    pub(super) meshes: Cache<(PathBuf, u64, Option<Axis>), Result<Mesh>>,
    pub(super) counted: Cache<PathBuf, Result<Arc<DropTable>>>,
}

impl Caches {
    pub fn new(solver: Solver) -> Self {
        Self {
            solver,
            fluids: Cache::new(|fluids| fluids.len() >= 1024),
            // Meshes are large, so each thread keeps only the one that it is working with.
            meshes: Cache::new(|meshes| meshes.len() > rayon::current_num_threads()),
            counted: Cache::new(|tables| {
                let rows: usize =
                    tables.values().flatten().map(|table| table.all.drops().len()).sum();
                tables.len() >= 64 || rows > MOST_DROPS
            }),
        }
    }
}
