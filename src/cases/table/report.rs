//! Says how a table was read, and warns where that may not be what its author meant.

use super::columns::FlagColumn;
use super::survey::Survey;
use super::{Purpose, Table};
use crate::cases::files::Source;
use crate::cases::header::readings;
use crate::cases::values::FlagValues;
use crate::commands::flag::{Flag, Kind};
use crate::quantity::units::{Dimension, SI};

/// The defaults that move a result most, and that a table's author may have forgotten.
const NOTABLE_DEFAULTS: [&str; 3] = ["angle", "pressure", "fluid"];

impl Table {
    pub(super) fn report(&mut self, survey: &Survey, typed: &[FlagValues]) {
        self.notes.push(self.reading(survey, typed));

        let mut warnings = Vec::new();
        for source in &self.columns.read {
            warnings.extend(self.overridden_flag(source, survey, typed));
            warnings.extend(self.rival_columns(source));
            warnings.extend(self.missing_unit(source, survey));
        }
        for flag in (0..self.flags.len()).filter(|&flag| self.is_open(flag, typed)) {
            warnings.extend(self.unread_columns(flag, survey));
        }

        for source in &survey.unsupported {
            if let Flag { kind: Kind::Path, needs: Some(other), .. } = self.flags[source.flag] {
                let (column, other) = (self.called(source.column), self.dialect.flag(other));
                warnings.push(format!("{column} names files, but is not read without {other}"));
            }
        }

        if !survey.summary_rows.is_empty() && self.purpose == Purpose::Drops {
            let rows = survey.summary_rows.join(", ");
            warnings.push(format!("rows that sum up the others are not counted as drops: {rows}"));
        } else if !survey.summary_rows.is_empty() {
            warnings.push(format!(
                "{} computed as cases, but look like a summary of the others; delete such rows",
                survey.summary_rows.join(", ")
                    + if survey.summary_rows.len() == 1 { " and any like it are" } else { " are" }
            ));
        }
        if let Some(place) = &survey.hashed_row {
            warnings.push(format!("{place} starts with # but holds a whole case, so it is computed; delete it if it is a comment"));
        }
        self.warnings = warnings;
    }

    /// A column by its header, or else its number.
    fn called(&self, column: usize) -> String {
        match self.columns.name(column) {
            "" => format!("column {}", column + 1),
            name => format!("`{name}`"),
        }
    }

    fn reading(&self, survey: &Survey, typed: &[FlagValues]) -> String {
        let mut parts = Vec::new();
        for source in &self.columns.read {
            let (flag, seen) = (self.flags[source.flag], &survey.seen[source.column]);
            if seen.filled == 0 || self.columns.is_own_results && !seen.is_used {
                continue;
            }
            let unit = match flag
                .dimension()
                .filter(|&dimension| dimension != Dimension::Number || source.unit != SI)
            {
                Some(dimension) if seen.has_bare => {
                    format!(" in {}", dimension.name_of(source.unit))
                }
                Some(_) => " in its cells' units".into(),
                None => String::new(),
            };
            parts.push(format!("{} from {}{unit}", flag.name, self.called(source.column)));
        }
        let sources =
            if parts.is_empty() { "no column gives a flag".into() } else { parts.join(", ") };
        let mut text = format!("{}: {sources}", self.file.name);

        let notable = self.flags.iter().filter(|flag| NOTABLE_DEFAULTS.contains(&flag.name));
        let defaults: Vec<String> =
            notable.filter_map(|flag| self.default_used(flag, survey, typed)).collect();
        if !defaults.is_empty() {
            text += &format!("; by default {}", defaults.join(", "));
        }
        for source in self.columns.sure_lookalikes() {
            let mut given = typed.iter().map(|values| self.flags[values.index]);
            if let Some(flag) = given.find(|flag| flag.overlaps(self.flags[source.flag])) {
                let (column, flag) = (self.called(source.column), flag.spelling(self.dialect));
                text += &format!("; {column} is not read, as {flag} is given");
            }
        }
        if self.columns.is_own_results && self.purpose == Purpose::Cases {
            text += "; its other results are computed afresh";
        }
        let mut labels: Vec<&str> = self.label_names().collect();
        if self.purpose == Purpose::Drops {
            labels.retain(|label| {
                self.columns.read.iter().all(|source| self.columns.name(source.column) != *label)
            });
        }
        if !labels.is_empty() {
            let fate = match self.purpose {
                Purpose::Cases => "carried into the results",
                Purpose::Drops => "not read",
            };
            text += &format!("; {fate}: {}", labels.join(", "));
        }
        text
    }

    fn default_used(&self, flag: &Flag, survey: &Survey, typed: &[FlagValues]) -> Option<String> {
        let given: Vec<_> =
            typed.iter().map(|values| (self.flags[values.index], Some(&values.setting))).collect();
        let settles = |source: &&FlagColumn| {
            self.flags[source.flag].overlaps(flag)
                || flag.unless == Some("mesh") && self.flags[source.flag].name == "mesh"
        };
        let settling = self.columns.read.iter().filter(settles);
        let filled: u64 = settling.map(|source| survey.seen[source.column].filled).sum();
        if !flag.is_open_beside(&given) || filled >= self.row_count {
            return None;
        }
        let extent = if filled > 0 { " where a cell is empty" } else { "" };
        Some(format!("{} {}{extent}", flag.name, flag.default?))
    }

    fn overridden_flag(
        &self,
        source: &FlagColumn,
        survey: &Survey,
        typed: &[FlagValues],
    ) -> Option<String> {
        let (flag, seen) = (self.flags[source.flag], &survey.seen[source.column]);
        let mut typed_flags = typed.iter().map(|values| self.flags[values.index]);
        let typed = typed_flags.find(|typed| typed.overlaps(flag))?;
        (seen.filled > 0 && (seen.is_used || !self.columns.is_own_results)).then(|| {
            format!(
                "{} is overridden by {} in {} of {} rows; {} reads no column for it",
                typed.spelling(self.dialect),
                self.called(source.column),
                seen.filled,
                self.row_count,
                self.dialect.column(flag.name, "none")
            )
        })
    }

    /// Other columns that are surely named as this one's flag.
    fn rival_columns(&self, source: &FlagColumn) -> Option<String> {
        let is_rival = |other: &FlagColumn| {
            other.flag == source.flag
                && self.columns.read.iter().all(|read| read.column != other.column)
        };
        let rivals = self.columns.sure_lookalikes().filter(is_rival);
        let others: Vec<String> = rivals.map(|other| self.called(other.column)).collect();
        (!others.is_empty()).then(|| {
            format!(
                "{} is read from {}, but {} could be it too; choose with {}",
                self.flags[source.flag].name,
                self.called(source.column),
                others.join(", "),
                self.dialect.column(self.flags[source.flag].name, "HEADER")
            )
        })
    }

    fn missing_unit(&self, source: &FlagColumn, survey: &Survey) -> Option<String> {
        let (flag, called) = (self.flags[source.flag], self.called(source.column));
        let dimension = flag.dimension()?;
        if matches!(&self.source, Source::Sheet(sheet) if sheet.hides_formats())
            && dimension == Dimension::Number
            && source.unit != SI
        {
            return Some(format!(
                "{called} is taken in per cent, but an .xls cell that shows 50 % holds 0.5; if so, give {}",
                self.dialect.column_unit(flag.name, "100%")
            ));
        }

        let is_stated = readings(self.columns.name(source.column))
            .iter()
            .any(|(_, unit)| !unit.is_empty() && dimension.unit(unit).is_ok());
        let is_bare = !is_stated && !self.units_are_given.contains(&source.flag);
        let cell = survey.seen[source.column].unlikely.as_ref().filter(|_| is_bare)?;
        Some(format!(
            "{called} has no unit, so `{cell}` is in {}, which is far too large; put the unit in its header, or give {}",
            dimension.name_of(SI),
            self.dialect.column_unit(flag.name, "UNIT")
        ))
    }

    /// Warns of columns that look like a flag which nothing gives.
    fn unread_columns(&self, place: usize, survey: &Survey) -> Option<String> {
        let alike = self.columns.lookalikes.iter().filter(|(_, near)| near.flag == place);
        let columns: Vec<usize> = alike.map(|&(column, _)| column).collect();
        let (flag, &first) = (self.flags[place], columns.first()?);

        let called: Vec<String> = columns.iter().map(|&column| self.called(column)).collect();
        let rejected = survey.rejected.iter().find(|(column, _)| columns.contains(column));
        let reason = rejected.map(|(_, reason)| format!(" ({reason})"));
        let outcome = match flag.default {
            Some(default) => format!("the default, {default}, is used"),
            None => format!("{} is not given", flag.name),
        };
        Some(format!(
            "{} may be the {2}, but is not read{1}, so {outcome}; read it with {3}, or say {4}",
            called.join(" or "),
            reason.unwrap_or_default(),
            flag.name,
            self.dialect.column(flag.name, self.columns.name(first)),
            self.dialect.column(flag.name, "none")
        ))
    }
}
