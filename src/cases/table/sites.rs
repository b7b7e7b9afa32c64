//! A table of nucleation sites. It is read as a case table is, but for two columns.

use super::choices::Pick;
use super::{ColumnChoices, Purpose, Table, TableFile};
use crate::commands::COMMANDS;
use crate::commands::flag::Setting;
use crate::error::require;
use crate::{Error, Result};
use std::ops::ControlFlow;

impl Table {
    pub fn of_sites(file: TableFile, choices: &ColumnChoices) -> Result<Self> {
        let open = |file, choices| Self::open_for(Purpose::Sites, file, COMMANDS[0], &[], choices);
        let by_position = ColumnChoices {
            columns: vec![(0, Pick::Number(0)), (1, Pick::Number(1))],
            ..choices.clone()
        };
        let is_two_bare_columns = |table: &Self| {
            let is_pair = |row: &super::Row| row.filled().count() == 2;
            table.layout.names.iter().all(String::is_empty)
                && table.layout.first_rows.iter().all(is_pair)
        };

        let table = match open(file.clone(), choices) {
            Err(error) if choices.columns.is_empty() => {
                open(file, &by_position).ok().filter(is_two_bare_columns).ok_or(error)?
            }
            opened => opened?,
        };
        for (place, flag) in table.flags.iter().enumerate() {
            require!(
                table.flag_indices().any(|read| read == place),
                "no column of {} gives the sites' {}; {}",
                table.name(),
                flag.name,
                table.warnings.first().cloned().unwrap_or(format!(
                    "name it with {}",
                    choices.dialect.column(flag.name, "HEADER")
                ))
            );
        }
        Ok(table)
    }

    /// Each site's x and y. One bad row refuses them all.
    pub fn sites(&self) -> Result<Vec<[f64; 2]>> {
        let mut places = Vec::new();
        self.for_each_row(&mut |row| {
            if Self::is_summary(&row).is_none() {
                let read = self.read(&row);
                let mut place = [None; 2];
                for (axis, setting) in read.settings {
                    place[axis] =
                        if let Setting::Number(number) = setting { Some(number) } else { None };
                }

                let (None, [Some(x), Some(y)]) = (&read.error, place) else {
                    let lacking =
                        || format!("{}: the site needs both x and y", self.place(&row, None));
                    return Err(Error::Input(format!(
                        "{}, {}",
                        self.name(),
                        read.error.unwrap_or_else(lacking)
                    )));
                };
                places.push([x, y]);
            }
            Ok(ControlFlow::Continue(()))
        })?;
        Ok(places)
    }
}
