//! Warns where a table may not have been read as its author meant.

use super::columns::{FlagColumn, Lookalike, Origin};
use super::layout::counts_up;
use super::survey::{Survey, is_bare};
use super::{Purpose, Table};
use crate::Result;
use crate::cases::files::Source;
use crate::cases::header::Header;
use crate::cases::values::FlagValues;
use crate::commands::flag::{Kind, Setting};
use crate::error::require;
use crate::quantity::parse::split_unit;
use crate::quantity::units::{Dimension, SI};

impl Table {
    /// A doubt about an input that no case can do without is a refusal.
    pub(super) fn doubts(&mut self, survey: &Survey, typed: &[FlagValues]) -> Result<Vec<String>> {
        let (given, mut doubts) = (self.given(typed), Vec::new());
        for source in self.columns.read.iter().filter(|source| self.is_used(source, survey)) {
            doubts.extend(self.overridden_flag(source, survey, typed));
            doubts.extend(self.second_columns(source));
            doubts.extend(self.doubtful_unit(source, survey));
            doubts.extend(self.maybe_computed(source));
        }

        let open: Vec<usize> =
            (0..self.flags.len()).filter(|&flag| self.flags[flag].is_open_beside(&given)).collect();
        self.add_lookalikes_by_unit(&open);
        for (flag, doubt) in
            open.into_iter().filter_map(|flag| Some((self.flags[flag], self.unread_columns(flag)?)))
        {
            require!(!flag.is_required(), "{}: {doubt}", self.file.name);
            doubts.push(doubt);
        }
        for source in &survey.unsupported {
            let flag = self.flags[source.flag];
            let Some(other) = flag.needs.map(|other| self.dialect.flag(other)) else { continue };
            let column = self.called(source.column);
            if matches!(flag.kind, Kind::Path) {
                doubts.push(format!("{column} names files, but is not read without {other}"));
            } else if flag.name == "receding" {
                doubts.push(format!("{column} is not read without {other}"));
            }
        }

        let rows = survey.summary_rows.join(", ");
        doubts.extend((!rows.is_empty()).then(|| match self.purpose {
            Purpose::Drops => {
                format!("rows that sum up the others are not counted as drops: {rows}")
            }
            Purpose::Sites => format!("rows that sum up the others are not taken as sites: {rows}"),
            Purpose::Cases => format!(
                "rows that seem to sum up the others are computed as cases; delete them: {rows}"
            ),
        }));
        if let Some(place) = &survey.hashed_row {
            doubts.push(format!("{place} starts with # but holds a whole case, so it is computed; delete it if it is a comment"));
        }
        if let Some(place) = &survey.short_row {
            doubts.push(format!("{place} has fewer cells than the header and is not aligned with it, so its last columns are taken as empty"));
        }
        Ok(doubts)
    }

    fn overridden_flag(
        &self,
        source: &FlagColumn,
        survey: &Survey,
        typed: &[FlagValues],
    ) -> Option<String> {
        let flag = self.flags[source.flag];
        let typed = typed
            .iter()
            .map(|values| self.flags[values.index])
            .find(|typed| typed.overlaps(flag))?;
        Some(format!(
            "{} is overridden by {} in {} of {} rows; {} reads no column for it",
            typed.spelling(self.dialect),
            self.called(source.column),
            survey.seen[source.column].filled,
            self.row_count,
            self.dialect.column(flag.name, "none")
        ))
    }

    /// Other columns that are surely named as this one's flag. A frame often has a time as well.
    fn second_columns(&self, source: &FlagColumn) -> Option<String> {
        let flag = self.flags[source.flag];
        let seconds = self.columns.spare.iter().filter(|other| other.flag == source.flag);
        let seconds: Vec<String> = seconds.map(|other| self.called(other.column)).collect();
        (!seconds.is_empty() && !matches!(flag.kind, Kind::Frame) && !self.columns.is_own_results)
            .then(|| {
                let (first, advice) =
                    (self.called(source.column), self.dialect.column(flag.name, "HEADER"));
                format!(
                    "{} is read from {first}, but {} could be it too; choose with {advice}",
                    flag.name,
                    seconds.join(", ")
                )
            })
    }

    fn doubtful_unit(&self, source: &FlagColumn, survey: &Survey) -> Option<String> {
        let (flag, called) = (self.flags[source.flag], self.called(source.column));
        let (dimension, advice) =
            (flag.dimension()?, |unit| self.dialect.column_unit(flag.name, unit));
        if let Some(unit) = source.unit {
            let hides_formats =
                matches!(&self.layout.source, Source::Sheet(sheet) if sheet.hides_formats());
            return (hides_formats && dimension == Dimension::Number && unit != SI).then(|| {
                format!("{called} is taken in per cent, but an .xls cell that shows 50 % holds 0.5; if so, give {}", advice("100%"))
            });
        }

        let mut bare = Vec::new();
        for (cell, setting) in self.sampled(source, survey).filter(|(cell, _)| is_bare(cell)) {
            if let Ok(Setting::Number(number)) = setting {
                bare.push((number, cell.cell(0)));
            }
        }
        let (&(largest, cell), unit) =
            (bare.iter().max_by(|a, b| a.0.total_cmp(&b.0))?, dimension.name_of(SI));
        let (doubt, unit) = match Header::new(self.layout.name(source.column)).doubtful_remark() {
            _ if largest > flag.likely[1] => {
                (format!("so `{cell}` is in {unit}, which is far too large"), "UNIT")
            }
            _ if matches!(flag.name, "angle" | "advancing") && largest <= std::f64::consts::PI => {
                ("so it is in degrees, though all its angles could be radians".into(), "rad")
            }
            Some(remark) if dimension != Dimension::Number => {
                (format!("as `{remark}` is taken for a remark, so it is in {unit}"), "UNIT")
            }
            _ => return None,
        };
        Some(format!(
            "{called} has no unit, {doubt}; put the unit in its header, or give {}",
            advice(unit)
        ))
    }

    /// A label with the dimension of an input that is left at its default may be that input.
    fn add_lookalikes_by_unit(&mut self, open: &[usize]) {
        let chosen: Vec<usize> = self
            .columns
            .read
            .iter()
            .filter(|source| source.origin == Origin::Chosen)
            .map(|source| source.column)
            .chain(self.columns.reserved_columns())
            .collect();
        for &column in self.columns.labels.iter().filter(|column| !chosen.contains(column)) {
            let header = Header::new(self.layout.name(column));
            let first_cell = self
                .layout
                .first_rows
                .iter()
                .find(|row| row.has_number(column))
                .map(|row| row.cell(column));
            let is_explained = self.layout.matches[column]
                .as_ref()
                .is_some_and(|found| found.unit.is_ok() || open.contains(&found.term));
            let Some(cell) = first_cell.filter(|_| !is_explained && !header.is_scatter()) else {
                continue;
            };

            let units =
                [self.layout.unit_under(column), header.split().1, Some(split_unit(cell).1)];
            let Some(dimension) = units.into_iter().flatten().find_map(Dimension::of) else {
                continue;
            };
            if let Some(&flag) = open.iter().find(|&&flag| {
                self.flags[flag].defaults_a(dimension) && !self.settled.contains(&flag)
            }) {
                let objection = self.flags[flag]
                    .dimension()
                    .and_then(|of| self.layout.unit_as(column, of).err());
                self.columns.lookalikes.push(Lookalike {
                    column,
                    flag,
                    has_bad_unit: objection.is_some(),
                    objection,
                });
            }
        }
    }

    /// Names the columns that look like a flag which nothing gives.
    fn unread_columns(&self, place: usize) -> Option<String> {
        // A column `N` that numbers the rows holds no counts.
        let (flag, rows) = (self.flags[place], Vec::from_iter(&self.layout.first_rows));
        let is_alike = |alike: &&Lookalike| {
            alike.flag == place && !(flag.name == "count" && counts_up(&rows, alike.column))
        };
        let alike: Vec<&Lookalike> = self.columns.lookalikes.iter().filter(is_alike).collect();
        let first = alike.iter().find(|alike| alike.objection.is_some()).or(alike.first())?;

        let called: Vec<String> = alike.iter().map(|alike| self.called(alike.column)).collect();
        let reason =
            first.objection.as_ref().map(|reason| format!(" ({reason})")).unwrap_or_default();
        let outcome = match flag.default {
            Some(default) => format!("the default, {default}, is used"),
            None if flag.has_default() => "the default is used".into(),
            None => format!("{} is not given", flag.name),
        };
        let mut advice = format!(
            "read it with {}",
            self.dialect.column(flag.name, self.layout.name(first.column))
        );
        if first.has_bad_unit && flag.dimension().is_some() {
            advice = format!(
                "if its numbers have another unit, {advice} and {}",
                self.dialect.column_unit(flag.name, "UNIT")
            );
        }
        let (called, none) = (called.join(" or "), self.dialect.column(flag.name, "none"));
        Some(format!(
            "{called} may be the {}, but is not read{reason}, so {outcome}; {advice}, or say {none}",
            flag.name
        ))
    }
}
