//! The tables that flags name: of a fluid, of counted drops or of sites. Each is opened before the first
//! case, so that how it is read is said once.

use super::fluid_table;
use super::table::{ColumnChoices, Table, TableFile};
use crate::commands::drop_rows::DropRows;
use crate::commands::flag::{Flag, holds_constants};
use crate::commands::{FluidTable, SideTables, counted, sites};
use crate::{Error, Mesh, MeshOptions, Result};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A series of frames is read alike, so only the first few are spoken of.
const MOST_NOTES: usize = 3;

/// Builds a mesh that is in memory, once its unit and its axis are known.
pub(crate) type HeldMesh = Box<dyn Fn(&MeshOptions) -> Result<Mesh> + Send + Sync>;

#[derive(Default)]
pub(crate) struct SideFiles {
    /// A mesh that stands in for the file of this name.
    pub held_mesh: Option<(PathBuf, HeldMesh)>,
    /// The user's choices of columns for the tables of drops or sites.
    pub choices: ColumnChoices,
    /// Tables of drops or sites that are in memory, and have not been opened.
    held: Vec<TableFile>,
    fluids: HashMap<PathBuf, Result<FluidTable>>,
    drops: HashMap<PathBuf, Result<Table>>,
    sites: HashMap<PathBuf, Result<Arc<[[f64; 2]]>>>,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

impl SideFiles {
    pub fn new(choices: ColumnChoices, held: Vec<TableFile>) -> Self {
        Self { choices, held, ..Self::default() }
    }

    /// Whether some table has taken the user's choices of columns.
    pub fn has_columns(&self) -> bool {
        !self.drops.is_empty() || !self.sites.is_empty()
    }

    fn open_table(
        &mut self,
        path: &Path,
        open: fn(TableFile, &ColumnChoices) -> Result<Table>,
    ) -> Result<Table> {
        let held = self.held.extract_if(.., |file| file.path == path).next();
        let table = open(held.map_or_else(|| TableFile::at(path), Ok)?, &self.choices)?;
        if self.drops.len() + self.sites.len() < MOST_NOTES {
            self.notes.extend_from_slice(&table.notes);
        }
        let named = |warning| format!("{}: {warning}", table.name());
        self.warnings.extend(table.warnings.iter().map(named));
        Ok(table)
    }

    /// A bad file fails the cases that name it, when they are reached.
    pub fn open(&mut self, flag: &Flag, path: &Path) {
        if flag.is(&counted::DROPS) {
            let table = self.open_table(path, Table::of_drops);
            self.drops.insert(path.into(), table);
        } else if flag.is(&sites::SITES) {
            let places = self.open_table(path, Table::of_sites).and_then(|table| table.sites());
            self.sites.insert(path.into(), places.map(Arc::from));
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
            None => Err(not_opened(path)),
        }
    }

    fn sites(&self, path: &Path) -> Result<Arc<[[f64; 2]]>> {
        self.sites.get(path).cloned().unwrap_or_else(|| Err(not_opened(path)))
    }
}

fn not_opened(path: &Path) -> Error {
    Error::read(path, "the table of cases changed while it was being read")
}
