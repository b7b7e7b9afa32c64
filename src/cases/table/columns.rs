//! Decides by their headers which columns give which flags, and which are carried along as labels.

use super::choices::ColumnChoices;
use super::layout::Layout;
use super::result_headers;
use crate::cases::vocabulary::{Closeness, Vocabulary};
use crate::commands::{Command, takes_gas};
use crate::error::require;
use crate::quantity::units::Conversion;
use crate::{Error, Result};

#[derive(Clone, Copy)]
pub(super) struct FlagColumn {
    pub column: usize,
    /// The flag's place among the command's.
    pub flag: usize,
    /// The unit of the column's bare numbers, if the table or the user states one.
    pub unit: Option<Conversion>,
    pub origin: Origin,
}

/// Why a column gives its flag.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    Chosen,
    Claimed,
    /// Its header names the flag, and its cells bear that out. It yields to the other two.
    Adopted,
}

/// A label that may be a flag, with what keeps it from being read if that is more than its name.
pub(super) struct Lookalike {
    pub column: usize,
    pub flag: usize,
    pub objection: Option<String>,
    pub has_bad_unit: bool,
}

#[derive(Default)]
pub(super) struct Columns {
    /// The columns that are read as flags, from left to right.
    pub read: Vec<FlagColumn>,
    pub labels: Vec<usize>,
    /// Labels that surely name a flag. The survey adopts those that nothing else gives.
    pub spare: Vec<FlagColumn>,
    pub lookalikes: Vec<Lookalike>,
    /// Those of them that may be T_sat, for a command that takes gas.
    pub vapor_temperatures: Vec<FlagColumn>,
    /// The columns of measurements, each with the option that picks it.
    pub reserved: Vec<(&'static str, usize)>,
    pub is_own_results: bool,
}

impl Columns {
    /// `place` says where the header is.
    pub fn new(
        layout: &Layout,
        command: &dyn Command,
        vocabulary: &Vocabulary,
        choices: &ColumnChoices,
        place: &str,
    ) -> Result<Self> {
        let (flags, chosen) = (choices.flags, chosen_columns(layout, choices)?);
        let is_own_results = result_headers::is_header(&layout.names);
        let (mut columns, mut refused) = (Self { is_own_results, ..Self::default() }, Vec::new());
        columns.reserved = reserved_columns(layout, choices)?;

        for (column, name) in layout.names.iter().enumerate().filter(|(_, name)| !name.is_empty()) {
            if let Some(&(option, _)) = columns.reserved.iter().find(|entry| entry.1 == column) {
                // The field of the option's name repeats such a column.
                columns.labels.extend((*name != option.replace('-', "_")).then_some(column));
                continue;
            }
            let mut found = layout.matches[column].clone();
            if is_own_results {
                // A label of results may have lost its row of units, and it claims nothing.
                let as_label =
                    found.filter(|found| !found.is_claim && matches!(found.unit, Ok(Some(_))));
                found = result_headers::input_named(name, flags);
                if found.is_none() && result_headers::is_result(name, command)
                    || result_headers::is_of_comparison(&layout.names, column)
                {
                    continue;
                }
                found = found.or(as_label);
            }

            let choice = chosen.iter().find(|source| source.column == column);
            let is_taken = found.as_ref().is_some_and(|found| {
                found.is_claim && choice.is_some_and(|source| source.flag == found.term)
            });
            let Some(mut found) =
                found.filter(|found| choice.is_none() && !choices.overrules(found.term))
            else {
                columns.labels.extend((!is_taken).then_some(column));
                continue;
            };

            // The user's unit replaces any other, and shows what a doubtful header means.
            let has_column = columns.read.iter().any(|source| source.flag == found.term);
            if let Some(unit) =
                choices.unit_of(found.term).filter(|_| found.is_sure() || !has_column)
            {
                (found.unit, found.closeness) = (Ok(Some(unit)), Closeness::Synonym);
            }
            let source = |origin| FlagColumn {
                column,
                flag: found.term,
                unit: found.unit.clone().unwrap_or(None),
                origin,
            };
            if found.is_sure() && found.is_claim {
                columns.read.push(source(Origin::Claimed));
                continue;
            }
            columns.labels.push(column);
            refused.extend(
                vocabulary.refusal(name, &found).map(|reason| (column, found.term, reason)),
            );
            if found.is_sure() {
                columns.spare.push(source(Origin::Adopted));
            } else {
                if flags[found.term].name == "t-sat" && takes_gas(flags) && found.unit.is_ok() {
                    columns.vapor_temperatures.push(source(Origin::Adopted));
                }
                let (has_bad_unit, objection) = (found.unit.is_err(), found.unit.err());
                columns.lookalikes.push(Lookalike {
                    column,
                    flag: found.term,
                    objection,
                    has_bad_unit,
                });
            }
        }

        for (column, flag, reason) in refused {
            // Beside the flag's own column, one like `radius 2` can only be a label.
            let has_words = layout.names[column].len() > flags[flag].name.len() + 1;
            let has_column = columns.read.iter().any(|source| source.flag == flag);
            require!(has_words && has_column, "{place}, column {}: {reason}", column + 1);
        }
        columns.read.extend(chosen);
        columns.read.sort_by_key(|source| source.column);
        columns.check_repeats(layout, choices, place).map(|()| columns)
    }

    pub fn reserved_columns(&self) -> impl Iterator<Item = usize> {
        self.reserved.iter().map(|entry| entry.1)
    }

    fn check_repeats(&self, layout: &Layout, choices: &ColumnChoices, place: &str) -> Result<()> {
        for (index, source) in self.read.iter().enumerate() {
            let flag = choices.flags[source.flag];
            require!(
                flag.repeats()
                    || self.read[..index].iter().all(|earlier| earlier.flag != source.flag),
                "{place}, column {}: `{}` is a second column for {}; choose one with {}",
                source.column + 1,
                layout.name(source.column),
                flag.name,
                choices.dialect.column(flag.name, "NUMBER")
            );
        }
        for &(flag, _) in &choices.units {
            let name = choices.flags[flag].name;
            require!(
                self.read.iter().chain(&self.spare).any(|source| source.flag == flag),
                "{}: no column gives {name}; name one with {}",
                choices.dialect.flag("column-unit"),
                choices.dialect.column(name, "HEADER")
            );
        }
        Ok(())
    }
}

fn reserved_columns(
    layout: &Layout,
    choices: &ColumnChoices,
) -> Result<Vec<(&'static str, usize)>> {
    let mut reserved: Vec<(&str, usize)> = Vec::new();
    for &(option, ref pick) in &choices.reserved {
        let spelt = choices.dialect.flag(option);
        let Some(column) = pick.find(&layout.header, &spelt)? else { continue };
        require!(
            column < layout.width(),
            "{spelt}: the table has no column {}; if that is a value, give it with its unit",
            column + 1
        );
        require!(
            reserved.iter().all(|earlier| earlier.1 != column),
            "{spelt}: column {} holds the measurements themselves",
            column + 1
        );
        reserved.push((option, column));
    }
    Ok(reserved)
}

fn chosen_columns(layout: &Layout, choices: &ColumnChoices) -> Result<Vec<FlagColumn>> {
    let mut chosen = Vec::new();
    for &(flag, ref pick) in &choices.columns {
        let Some(column) = pick.find(&layout.header, &choices.dialect.flag("column"))? else {
            continue;
        };
        let unit = match (choices.unit_of(flag), choices.flags[flag].dimension()) {
            (None, Some(dimension)) => layout.unit_as(column, dimension),
            (imposed, _) => Ok(imposed),
        };
        let unit = unit.map_err(|reason| {
            let advice = choices.dialect.column_unit(choices.flags[flag].name, "UNIT");
            Error::Input(format!(
                "column `{}`: {reason}. If its numbers have another unit, give {advice}",
                layout.name(column)
            ))
        })?;
        chosen.push(FlagColumn { column, flag, unit, origin: Origin::Chosen });
    }
    Ok(chosen)
}
