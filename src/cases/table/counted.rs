//! A table of counted drops. It is read as a case table of `drop` is, but for fewer columns.

use super::columns::Origin;
use super::{ColumnChoices, Purpose, Table, TableFile};
use crate::commands::COMMANDS;
use crate::commands::drop_rows::DropRows;
use crate::commands::flag::Kind;
use crate::error::require;
use crate::{Error, Result};
use std::ops::ControlFlow;

/// The drops are all held in memory, so there may be no more than this.
const MOST_DROPS: u64 = 20_000_000;

impl Table {
    pub fn of_drops(file: TableFile, choices: &ColumnChoices) -> Result<Self> {
        let table = Self::open_for(Purpose::Drops, file, COMMANDS[0], &[], choices)?;
        require!(
            table.flag_indices().any(|flag| table.flags[flag].is_required()),
            "no column of {} gives the drops' size; {}",
            table.name(),
            choices.dialect.spell("name it with {column=diameter=HEADER}, or likewise for radius, volume or projected-area")
        );
        require!(
            table.row_count <= MOST_DROPS,
            "{} has over {MOST_DROPS} drops, which is the limit",
            table.name()
        );
        Ok(table)
    }

    /// Reads the drops. One bad row refuses them all, as their sum would be wrong.
    pub fn drops(&self) -> Result<DropRows> {
        let frames = self
            .columns
            .read
            .iter()
            .find(|source| matches!(self.flags[source.flag].kind, Kind::Frame));
        let radii =
            self.columns.read.iter().find(|source| self.flags[source.flag].name == "radius");
        let is_unsaid = radii.is_some_and(|source| {
            source.origin != Origin::Chosen
                && !self.columns.is_own_results
                && !self.layout.name(source.column).to_lowercase().contains("curv")
        });

        let mut drops = DropRows::new(is_unsaid);
        self.for_each_row(&mut |row| {
            if Self::is_summary(&row).is_none() {
                let (read, frame) = (self.read(&row), frames.map(|source| row.cell(source.column)));
                let place = |error| format!("{}: {error}", self.place(&row, None));
                let added =
                    read.error.map_or_else(|| drops.add(&read.settings, frame).map_err(place), Err);
                added.map_err(|reason| Error::Input(format!("{}, {reason}", self.name())))?;
            }
            Ok(ControlFlow::Continue(()))
        })?;
        Ok(drops)
    }
}
