//! The note that says how a table was read.

use super::columns::FlagColumn;
use super::survey::{Survey, is_bare};
use super::{Purpose, Table};
use crate::cases::values::FlagValues;
use crate::commands::flag::{Flag, Kind};
use crate::quantity::units::{Dimension, SI};
use std::collections::HashSet;

/// The defaults that move a result most, and that a table's author may have forgotten.
const NOTABLE_DEFAULTS: [&str; 3] = ["angle", "pressure", "fluid"];

impl Table {
    /// A column by its header, or else its number.
    pub fn called(&self, column: usize) -> String {
        match self.layout.name(column) {
            "" => format!("column {}", column + 1),
            name => format!("`{name}`"),
        }
    }

    pub(super) fn reading(&self, survey: &Survey, typed: &[FlagValues]) -> String {
        let sources: Vec<String> = self
            .columns
            .read
            .iter()
            .filter_map(|source| self.source_in_words(source, survey))
            .collect();
        let mut parts = vec![if sources.is_empty() {
            "no column gives a flag".into()
        } else {
            sources.join(", ")
        }];

        let notable = self.flags.iter().filter(|flag| NOTABLE_DEFAULTS.contains(&flag.name));
        let defaults: Vec<String> =
            notable.filter_map(|flag| self.default_used(flag, survey, typed)).collect();
        parts.extend((!defaults.is_empty()).then(|| format!("by default {}", defaults.join(", "))));
        let given = self.given(typed);
        for source in &self.columns.spare {
            let Some(place) =
                given.iter().position(|other| other.0.overlaps(self.flags[source.flag]))
            else {
                continue;
            };
            let cause = match given[place].0 {
                other if place < typed.len() => {
                    format!("{} is given", other.spelling(self.dialect))
                }
                other => format!("another column gives the {}", other.name),
            };
            parts.push(format!("{} is not read, as {cause}", self.called(source.column)));
        }
        parts.extend(
            self.layout
                .has_row_names
                .then(|| "the first column, which has no header, is taken for row names".into()),
        );
        if self.columns.is_own_results && self.purpose == Purpose::Cases {
            parts.push("its other results are computed afresh".into());
        }

        let read: HashSet<usize> = self.columns.read.iter().map(|source| source.column).collect();
        let labels = self
            .columns
            .labels
            .iter()
            .filter(|column| self.purpose == Purpose::Cases || !read.contains(column));
        let labels: Vec<&str> = labels.map(|&column| self.layout.name(column)).collect();
        let fate =
            if self.purpose == Purpose::Cases { "carried into the results" } else { "not read" };
        parts.extend((!labels.is_empty()).then(|| format!("{fate}: {}", labels.join(", "))));
        format!("{}: {}", self.file.name, parts.join("; "))
    }

    fn source_in_words(&self, source: &FlagColumn, survey: &Survey) -> Option<String> {
        let (flag, seen, unit) =
            (self.flags[source.flag], &survey.seen[source.column], source.unit.unwrap_or(SI));
        let unit = match flag
            .dimension()
            .filter(|&dimension| dimension != Dimension::Number || unit != SI)
        {
            Some(dimension) if seen.sample.iter().any(is_bare) => {
                format!(" in {}", dimension.name_of(unit))
            }
            Some(_) if !matches!(flag.kind, Kind::Entries(_)) => " in its cells' units".into(),
            _ => String::new(),
        };
        self.is_used(source, survey)
            .then(|| format!("{} from {}{unit}", flag.name, self.called(source.column)))
    }

    pub(super) fn is_used(&self, source: &FlagColumn, survey: &Survey) -> bool {
        let seen = &survey.seen[source.column];
        seen.filled > 0 && (seen.is_used || !self.columns.is_own_results)
    }

    fn default_used(&self, flag: &Flag, survey: &Survey, typed: &[FlagValues]) -> Option<String> {
        let settles = |source: &&FlagColumn| {
            self.flags[source.flag].overlaps(flag)
                || flag.unless == Some("mesh") && self.flags[source.flag].name == "mesh"
        };
        let given = self.given(typed);
        let has_advancing = given.iter().any(|(other, _)| other.name == "advancing");
        if flag.name == "angle" && has_advancing && flag.is_open_beside(&given) {
            return Some("the drops have the advancing angle".into());
        }

        let filled: u64 = self
            .columns
            .read
            .iter()
            .filter(settles)
            .map(|source| survey.seen[source.column].filled)
            .sum();
        if !flag.is_open_beside(&given[..typed.len()]) || filled >= self.row_count {
            return None;
        }
        let extent = if filled > 0 { " where a cell is empty" } else { "" };
        Some(format!("{} {}{extent}", flag.name, flag.default?))
    }
}
