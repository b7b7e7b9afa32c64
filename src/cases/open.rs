//! Opens the file of cases, if there is one, and makes the plan.

use super::measurements::{Comparison, FittedName, MeasuredChoice};
use super::plan::Plan;
use super::run_option::PlanTexts;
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
    /// `held` are tables of drops that are in memory.
    pub fn open(
        command: &'static dyn Command,
        mut typed: Vec<FlagValues>,
        source: CaseSource,
        texts: &PlanTexts,
        held: Vec<TableFile>,
        dialect: Dialect,
    ) -> Result<Self> {
        let flags = command.spec().flags;
        let has_table = matches!(source, CaseSource::Table(_));
        let has_drops = typed.iter().any(|values| flags[values.index].is(&counted::DROPS));
        let (measured, flags_units) = MeasuredChoice::parse(texts, has_table, dialect)?;
        let column_texts = [&texts.columns[..], &flags_units];
        let [mut choices, drop_columns] =
            ColumnChoices::parse_both(column_texts, flags, has_table && !has_drops, dialect)?;
        require!(
            has_table || choices.is_empty(),
            "{}",
            dialect.spell("{column} and {column-unit} need a table, given with {cases}")
        );
        if let Some(measured) = &measured {
            measured.reserve_columns(&mut choices)?;
        }

        let fitted = FittedName::parse_all(texts, command.spec(), dialect)?;
        if !matches!(source, CaseSource::Study(_)) {
            fitted.iter().for_each(|name| name.add_missing_entry(flags, &mut typed));
        }
        let (study, table, path) = match source {
            CaseSource::None => (Study::default(), None, None),
            CaseSource::Study(path) => {
                (Study::read(&path, command.spec(), &typed, dialect)?, None, Some(path))
            }
            CaseSource::Table(file) => {
                // To the table, a fitted flag is one that is given.
                let (path, typed_count) = (file.path.clone(), typed.len());
                typed.extend(fitted.iter().map(|name| FlagValues::unknown(name.index)));
                let table = Table::open(file, command, &typed, &choices)?;
                typed.truncate(typed_count);
                (Study::default(), Some(table), Some(path))
            }
        };

        let side_files = SideFiles::new(drop_columns, held);
        let mut plan = Self::new(command, typed, study, table, path, side_files, dialect)?;
        if let Some(measured) = measured {
            let (table, parts) = (plan.table.as_ref(), &plan.parts);
            let comparison = Comparison::new(measured, command, parts, table, dialect)?;
            plan.notes.extend(table.and_then(|table| comparison.reading(table)));
            plan.comparison = Some(comparison);
        }
        if !fitted.is_empty() {
            plan.fit = Some(plan.plan_fit(&fitted, texts.fit_by.as_deref())?);
        }
        Ok(plan)
    }
}
