//! The tables that flags name: of a fluid, or of counted drops. Each is opened before the first
//! case, so that how it is read is said once.

use super::fluid_table;
use super::table::{ColumnChoices, Table, TableFile};
use crate::commands::drop_rows::DropRows;
use crate::commands::flag::{Flag, holds_constants};
use crate::commands::{FluidTable, SideTables, counted};
use crate::{Error, Mesh, MeshOptions, Result};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// A series of frames is read alike, so only the first few are spoken of.
const MOST_NOTES: usize = 3;

/// Builds a mesh that is in memory, once its unit and its axis are known.
pub(crate) type HeldMesh = Box<dyn Fn(&MeshOptions) -> Result<Mesh> + Send + Sync>;

#[derive(Default)]
pub(crate) struct SideFiles {
    /// A mesh that stands in for the file of this name.
    pub held_mesh: Option<(PathBuf, HeldMesh)>,
    /// The user's choices of columns for the tables of drops.
    pub choices: ColumnChoices,
    /// Tables of drops that are in memory, and have not been opened.
    held: Vec<TableFile>,
    fluids: HashMap<PathBuf, Result<FluidTable>>,
    drops: HashMap<PathBuf, Result<Table>>,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

impl SideFiles {
    pub fn new(choices: ColumnChoices, held: Vec<TableFile>) -> Self {
        Self { choices, held, ..Self::default() }
    }

    pub fn has_drops(&self) -> bool {
        !self.drops.is_empty()
    }

    /// A bad file fails the cases that name it, when they are reached.
    pub fn open(&mut self, flag: &Flag, path: &Path) {
        if flag.is(&counted::DROPS) {
            let held = self.held.extract_if(.., |file| file.path == path).next();
            let file = held.map_or_else(|| TableFile::at(path), Ok);
            let table = file.and_then(|file| Table::of_drops(file, &self.choices));
            if let Ok(table) = &table {
                if self.drops.len() < MOST_NOTES {
                    self.notes.extend_from_slice(&table.notes);
                }
                let named = |warning| format!("{}: {warning}", table.name());
                self.warnings.extend(table.warnings.iter().map(named));
            }
            self.drops.insert(path.into(), table);
        } else if flag.is_fluid() && path.is_file() && !holds_constants(path) {
            let table = fluid_table::read(path).map(|read| {
                self.notes.push(read.note);
                self.warnings.extend(read.warning);
                read.table
            });
            self.fluids.insert(path.into(), table);
        }
    }
}

impl SideTables for SideFiles {
    fn fluid(&self, path: &Path) -> Option<Result<FluidTable>> {
        self.fluids.get(path).cloned()
    }

    fn mesh(&self, path: &Path, options: &MeshOptions) -> Result<Mesh> {
        match &self.held_mesh {
            Some((name, build)) if name == path => {
                build(options).map_err(|error| error.in_mesh(name))
            }
            _ => Mesh::read(path, options),
        }
    }

    fn drops(&self, path: &Path) -> Result<DropRows> {
        match self.drops.get(path) {
            Some(table) => table.as_ref().map_err(Clone::clone)?.drops(),
            None => Err(Error::read(path, "the table of cases changed while it was being read")),
        }
    }
}
