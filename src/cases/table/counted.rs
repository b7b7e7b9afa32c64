//! A table of counted drops. It is read as a case table of `drop` is, but for sizes and angles only.

use super::{ColumnChoices, Purpose, Table, TableFile};
use crate::commands::COMMANDS;
use crate::commands::counted::{DROP_COLUMNS, counted_drop};
use crate::error::require;
use crate::{CountedDrop, Error, Result};
use std::ops::ControlFlow;

/// The drops are all held in memory, so there may be no more than this.
const MOST_DROPS: u64 = 20_000_000;

impl Table {
    pub fn of_drops(file: TableFile, choices: &ColumnChoices) -> Result<Self> {
        let reader = (COMMANDS[0], &DROP_COLUMNS[..]);
        let table = Self::open_for(Purpose::Drops, file, reader, &[], choices)?;

        let advice = table.warnings.first().cloned().unwrap_or(choices.dialect.spell(
            "name it with {column=diameter=HEADER}, or likewise for radius, volume or projected-area",
        ));
        require!(
            table.flag_indices().any(|flag| DROP_COLUMNS[flag].rivals != 0),
            "no column of {} gives the drops' size; {advice}",
            table.name()
        );
        require!(
            table.row_count <= MOST_DROPS,
            "{} has over {MOST_DROPS} drops, which is the limit",
            table.name()
        );
        Ok(table)
    }

    /// Reads the drops. One bad row refuses them all, as their sum would be wrong.
    pub fn drops(&self) -> Result<Vec<CountedDrop>> {
        let mut drops = Vec::with_capacity(self.row_count as usize);
        self.for_each_row(&mut |row| {
            if Self::is_summary(&row).is_some() {
                return Ok(ControlFlow::Continue(()));
            }

            let read = self.read(&row);
            let drop = match read.error {
                Some(reason) => Err(reason),
                None => counted_drop(&read.settings)
                    .map_err(|error| format!("{}: {error}", self.place(&row, None))),
            };
            drops.push(drop.map_err(|reason| Error::Input(format!("{}, {reason}", self.name())))?);
            Ok(ControlFlow::Continue(()))
        })?;
        Ok(drops)
    }
}
