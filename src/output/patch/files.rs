//! The files that a run of simulations writes for each case, and the room that they need.

use super::tables::{self, HISTORY, drop_columns, drop_rows};
use crate::error::require;
use crate::memory::{shortage, size};
use crate::output::file::{free_space, name_of, with_suffix};
use crate::output::vtk::write_collection;
use crate::{Error, Result, SimulatedSurface};
use std::path::{Path, PathBuf};

/// The bytes for each drop of a frame: in a table, in a VTK file, and in memory while that is written.
const BYTES_IN_TABLE: f64 = 100.0;
const BYTES_IN_VTK: f64 = 3000.0;
const BYTES_TO_WRITE_VTK: f64 = 15_000.0;

#[derive(Clone, Default)]
pub(crate) struct PatchFiles {
    pub history: Option<PathBuf>,
    pub snapshots: Option<PathBuf>,
    pub vtk: Option<PathBuf>,
    pub picture: Option<PathBuf>,
    /// How many cases have yet to write them.
    pub cases: u64,
    /// Whether the caller keeps the history and the snapshots in memory.
    pub are_kept: bool,
}

impl PatchFiles {
    pub const NONE: &Self = &Self {
        history: None,
        snapshots: None,
        vtk: None,
        picture: None,
        cases: 0,
        are_kept: false,
    };

    pub fn are_wanted(&self) -> bool {
        let paths = [&self.history, &self.snapshots, &self.vtk, &self.picture];
        self.are_kept || paths.iter().any(|path| path.is_some())
    }

    /// How many snapshots must be taken, if the user has asked for some.
    pub fn frames_needed(&self, asked: usize) -> usize {
        if self.are_kept || self.snapshots.is_some() || self.vtk.is_some() {
            asked
        } else {
            usize::from(self.picture.is_some())
        }
    }

    /// Refuses files that would not fit, if every case had frames of about this many drops.
    pub fn check_room(&self, drops: usize, frames: usize) -> Result<()> {
        if let Some(shortage) =
            self.vtk.as_ref().and_then(|_| shortage(drops as f64 * BYTES_TO_WRITE_VTK))
        {
            return Err(Error::Input(format!("a VTK file of some {drops} drops needs {shortage}")));
        }

        let all_drops = self.cases as f64 * frames as f64 * drops as f64;
        let files = [(&self.snapshots, BYTES_IN_TABLE), (&self.vtk, BYTES_IN_VTK)];
        let mut bytes = 0.0;
        for (path, bytes_per_drop) in files {
            let Some((path, free)) = path.as_ref().and_then(|path| Some((path, free_space(path)?)))
            else {
                continue;
            };
            // The two are seldom on different disks.
            bytes += all_drops * bytes_per_drop;
            require!(
                bytes <= free,
                "{}: the snapshots need about {} on the disk, but {} are free; take fewer, or of a smaller patch",
                path.display(),
                size(bytes),
                size(free)
            );
        }
        Ok(())
    }

    /// `for_case` gives a file the case's number, where there are several.
    pub fn write(
        &self,
        simulated: &SimulatedSurface,
        for_case: impl Fn(&Path) -> PathBuf,
    ) -> Result<()> {
        if let Some(path) = &self.history {
            tables::write(&for_case(path), HISTORY, simulated.history.iter().copied())?;
        }
        if let Some(path) = &self.snapshots {
            tables::write(&for_case(path), &drop_columns(), drop_rows(&simulated.snapshots))?;
        }
        if let Some((path, last)) = self.picture.as_ref().zip(simulated.snapshots.last()) {
            last.write_picture(for_case(path))?;
        }

        let Some(path) = self.vtk.as_deref().map(for_case) else { return Ok(()) };
        let mut members = Vec::new();
        for (frame, snapshot) in (1..).zip(&simulated.snapshots) {
            let member = with_suffix(&path, frame);
            snapshot.write_vtk(&member)?;
            members.push((snapshot.time, name_of(&member)));
        }
        write_collection(&path, members.into_iter())
    }
}
