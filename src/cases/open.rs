//! Opens the file of cases, if there is one, and makes the plan.

use super::plan::Plan;
use super::side_files::SideFiles;
use super::study::Study;
use super::table::{ColumnChoices, Table, TableFile};
use super::values::FlagValues;
use crate::Result;
use crate::commands::{Command, counted};
use crate::dialect::Dialect;
use crate::error::require;
use crate::output::file::has_extension;
use std::path::{Path, PathBuf};

pub(crate) enum CaseSource {
    None,
    Study(PathBuf),
    Table(TableFile),
}

impl CaseSource {
    pub fn at(path: &Path) -> Result<Self> {
        if has_extension(path, "toml") {
            return Ok(Self::Study(path.into()));
        }
        TableFile::at(path).map(Self::Table)
    }
}

impl Plan {
    /// `column_texts` are the values of `--column` and `--column-unit`. `held` are tables of drops that
    /// are in memory.
    pub fn open(
        command: &'static dyn Command,
        typed: Vec<FlagValues>,
        source: CaseSource,
        column_texts: &[Vec<String>; 2],
        held: Vec<TableFile>,
        dialect: Dialect,
    ) -> Result<Self> {
        let flags = command.spec().flags;
        let has_table = matches!(source, CaseSource::Table(_));
        let has_drops = typed.iter().any(|values| flags[values.index].is(&counted::DROPS));
        let [choices, drop_columns] =
            ColumnChoices::parse_both(column_texts, flags, has_table && !has_drops, dialect)?;
        require!(
            has_table || choices.is_empty(),
            "{}",
            dialect.spell("{column} and {column-unit} need a table, given with {cases}")
        );

        let (study, table, path) = match source {
            CaseSource::None => (Study::default(), None, None),
            CaseSource::Study(path) => {
                (Study::read(&path, command.spec(), &typed, dialect)?, None, Some(path))
            }
            CaseSource::Table(file) => {
                let path = file.path.clone();
                (Study::default(), Some(Table::open(file, command, &typed, &choices)?), Some(path))
            }
        };
        Self::new(command, typed, study, table, path, SideFiles::new(drop_columns, held), dialect)
    }
}
