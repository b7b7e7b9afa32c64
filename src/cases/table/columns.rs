//! Decides which columns give which flags, and which are carried along as labels.

use super::choices::{ColumnChoices, Pick};
use super::find_header::FoundHeader;
use super::own_results;
use crate::cases::files::{Remark, Row};
use crate::cases::header::{Meaning, meaning, refusal};
use crate::cases::synonyms::{NearMatch, near_match};
use crate::commands::Command;
use crate::commands::flag::{Flag, Kind};
use crate::error::require;
use crate::quantity::units::{Conversion, SI};
use crate::{Error, Result};

#[derive(Clone, Copy)]
pub(super) struct FlagColumn {
    pub column: usize,
    /// The flag's place among the command's.
    pub flag: usize,
    /// The unit of the column's bare numbers.
    pub unit: Conversion,
}

#[derive(Default)]
pub(super) struct Columns {
    /// Each column's header, which is empty where it has none.
    pub names: Vec<String>,
    /// The columns that are read as flags, from left to right.
    pub read: Vec<FlagColumn>,
    pub labels: Vec<usize>,
    /// Labels that look like a flag. A sure one is read as well, if its cells bear that out.
    pub lookalikes: Vec<(usize, NearMatch)>,
    pub is_own_results: bool,
}

impl Columns {
    /// `place` says where the header is.
    pub fn new(
        found: &FoundHeader,
        command: &dyn Command,
        flags: &[&'static Flag],
        choices: &ColumnChoices,
        place: &str,
    ) -> Result<Self> {
        let mut columns = Self { names: names(found, flags), ..Self::default() };
        columns.is_own_results = own_results::is_header(&columns.names);

        let mut chosen = Vec::new();
        for (flag, pick) in &choices.columns {
            if let Some(column) = pick.find(&found.header, choices.dialect)? {
                chosen.push(FlagColumn {
                    column,
                    flag: *flag,
                    unit: columns.unit_in_header(column, *flag, flags, choices)?,
                });
            }
        }
        let is_overruled = |flag: usize| {
            choices.columns.iter().any(|(picked, pick)| {
                *picked == flag || *pick != Pick::None && flags[*picked].excludes(flags[flag])
            })
        };

        let mut mistakes = Vec::new();
        for (column, name) in columns.names.iter().enumerate().filter(|(_, name)| !name.is_empty())
        {
            let as_result = if columns.is_own_results {
                own_results::meaning(name, command, flags)
            } else {
                Some(meaning(name, flags))
            };
            let is_chosen = |flag: Option<usize>| {
                chosen.iter().any(|source| {
                    source.column == column && flag.is_none_or(|flag| flag == source.flag)
                })
            };
            match as_result {
                None => {}
                Some(Meaning::Flag(flag, _) | Meaning::Mistake(flag, _))
                    if is_chosen(Some(flag)) => {}
                Some(Meaning::Flag(flag, _) | Meaning::Mistake(flag, _))
                    if is_overruled(flag) || is_chosen(None) =>
                {
                    columns.labels.push(column)
                }
                Some(Meaning::Flag(flag, unit)) => {
                    columns.read.push(FlagColumn { column, flag, unit })
                }
                Some(Meaning::Mistake(flag, reason)) => mistakes.push((column, flag, reason)),
                Some(Meaning::Label) => columns.labels.push(column),
            }
        }
        for (column, flag, reason) in mistakes {
            require!(
                columns.settle_mistake(column, flag, flags, choices),
                "{place}, column {}: {}",
                column + 1,
                refusal(&columns.names[column], &reason)
            );
        }

        columns.labels.sort_unstable();
        for &column in columns
            .labels
            .iter()
            .filter(|&&column| chosen.iter().all(|source| source.column != column))
        {
            let name = &columns.names[column];
            let like = near_match(name, flags)
                .or_else(|| near_match(&format!("{} {name}", group_above(found, column)?), flags));
            columns
                .lookalikes
                .extend(like.filter(|like| !is_overruled(like.flag)).map(|like| (column, like)));
        }
        columns.read.extend(chosen);
        columns.read.sort_by_key(|source| source.column);
        columns.check_repeats(flags, choices, place)?;
        Ok(columns)
    }

    pub fn name(&self, column: usize) -> &str {
        self.names.get(column).map_or("", String::as_str)
    }

    /// The unit of a column that the user chose, whatever its header calls the quantity.
    fn unit_in_header(
        &self,
        column: usize,
        flag: usize,
        flags: &[&Flag],
        choices: &ColumnChoices,
    ) -> Result<Conversion> {
        let (name, Some(dimension), None) =
            (self.name(column), flags[flag].dimension(), choices.unit_of(flag))
        else {
            return Ok(SI);
        };
        let readings = crate::cases::header::readings(name);
        if let Some(unit) = readings
            .iter()
            .filter(|reading| !reading.1.is_empty())
            .find_map(|reading| dimension.unit(reading.1).ok())
        {
            return Ok(unit);
        }

        // In brackets, a single short word is meant as a unit.
        match readings[..] {
            [(_, unit)] if name.ends_with(']') && !matches!(unit, "" | "-" | "1") => {
                let reason = dimension.unit(unit).err().unwrap_or_default();
                let advice = choices.dialect.column_unit(flags[flag].name, "UNIT");
                Err(Error::Input(format!("column `{name}`: {reason}; give {advice}")))
            }
            _ => Ok(SI),
        }
    }

    /// Whether a header that is nearly a flag has a harmless reading.
    fn settle_mistake(
        &mut self,
        column: usize,
        flag: usize,
        flags: &[&Flag],
        choices: &ColumnChoices,
    ) -> bool {
        let name = &self.names[column];
        let has_column = self.read.iter().any(|source| source.flag == flag);
        let has_words = name.len() > flags[flag].name.len() + 1;
        if choices.unit_of(flag).is_some() && !has_column {
            // The user's unit replaces one that is unknown, as in `radius [px]`.
            self.read.push(FlagColumn { column, flag, unit: SI });
        } else if has_column && has_words || crate::cases::synonyms::is_qualified(name, flags) {
            // Beside the flag's own column, one like `radius error` can only be a label.
            self.labels.push(column);
        } else {
            return false;
        }
        true
    }

    fn check_repeats(&self, flags: &[&Flag], choices: &ColumnChoices, place: &str) -> Result<()> {
        for (index, source) in self.read.iter().enumerate() {
            let flag = flags[source.flag];
            require!(
                flag.repeats()
                    || self.read[..index].iter().all(|earlier| earlier.flag != source.flag),
                "{place}, column {}: `{}` is a second column for {}; choose one with {}",
                source.column + 1,
                self.name(source.column),
                flag.name,
                choices.dialect.column(flag.name, "NUMBER")
            );
        }
        for flag in choices.flags_with_units() {
            let has_column = self.read.iter().any(|source| source.flag == flag)
                || self.lookalikes.iter().any(|lookalike| lookalike.1.flag == flag);
            require!(
                has_column,
                "{}: no column gives {}; name one with {}",
                choices.dialect.flag("column-unit"),
                flags[flag].name,
                choices.dialect.column(flags[flag].name, "HEADER")
            );
        }
        Ok(())
    }

    /// Units may stand in a row of their own, under the header. Returns whether this is one.
    pub fn take_unit_row(&mut self, row: &Row, flags: &[&Flag]) -> bool {
        let unit_of = |column: usize, flag: usize, stated: Conversion| {
            let unit = row.cell(column).trim_matches(['[', ']', '(', ')']);
            let unit =
                if unit == "-" { stated } else { flags[flag].dimension()?.unit(unit).ok()? };
            (stated == SI || stated == unit).then_some(unit)
        };
        let has_unit = |column: usize, flag: usize| {
            matches!(flags[flag].kind, Kind::Quantity(..)) && !row.cell(column).is_empty()
        };

        let mut judged = self.read.clone();
        judged.retain(|source| has_unit(source.column, source.flag));
        if judged.is_empty() {
            judged.extend(
                self.sure_lookalikes().filter(|source| has_unit(source.column, source.flag)),
            );
        }
        if judged.is_empty()
            || judged
                .iter()
                .any(|source| unit_of(source.column, source.flag, source.unit).is_none())
        {
            return false;
        }

        for source in self.read.iter_mut().filter(|source| has_unit(source.column, source.flag)) {
            source.unit = unit_of(source.column, source.flag, source.unit).unwrap_or(source.unit);
        }
        for (column, like) in
            self.lookalikes.iter_mut().filter(|(column, like)| has_unit(*column, like.flag))
        {
            like.unit = like.unit.and_then(|stated| unit_of(*column, like.flag, stated));
        }
        true
    }

    /// `--column-unit` goes before anything that the table says.
    pub fn impose_units(&mut self, choices: &ColumnChoices) {
        for source in &mut self.read {
            source.unit = choices.unit_of(source.flag).unwrap_or(source.unit);
        }
        for (_, like) in &mut self.lookalikes {
            like.unit = choices.unit_of(like.flag).or(like.unit);
        }
    }

    pub fn sure_lookalikes(&self) -> impl Iterator<Item = FlagColumn> {
        self.lookalikes.iter().filter_map(|&(column, like)| {
            Some(FlagColumn { column, flag: like.flag, unit: like.unit? })
        })
    }
}

/// The header's cells, with what merged cells and a row above add to them.
fn names(FoundHeader { header, above, .. }: &FoundHeader, flags: &[&Flag]) -> Vec<String> {
    let flag_of = |name: &str| {
        if let Meaning::Flag(flag, _) = meaning(name, flags) { Some(flags[flag]) } else { None }
    };
    let width = header.cells.len().max(above.as_ref().map_or(0, |above| above.cells.len()));

    let mut names: Vec<String> = Vec::new();
    for column in 0..width {
        let lower = header.cell(column);
        let upper = above.as_ref().map_or("", |above| above.cell(column));
        let left = names.last().map_or("", String::as_str);
        let name = if header.remark(column) == Some(&Remark::Continued)
            && flag_of(left).is_some_and(Flag::repeats)
        {
            left
        } else if lower.is_empty()
            && (flag_of(upper).is_some()
                || near_match(upper, flags).is_some_and(|like| like.unit.is_some()))
            && above.as_ref().is_some_and(|above| above.filled().count() > 1)
        {
            upper
        } else {
            lower
        };
        names.push(name.into());
    }
    names
}

/// The cell over a header, as `Contact angle` stands over `left` and `right`.
fn group_above(found: &FoundHeader, column: usize) -> Option<&str> {
    let above = found.above.as_ref()?;
    let first = (0..=column).rfind(|&earlier| above.remark(earlier) != Some(&Remark::Continued))?;
    Some(above.cell(first)).filter(|cell| !cell.is_empty())
}
