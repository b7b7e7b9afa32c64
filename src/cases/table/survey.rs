//! Reads through a table once before any case is computed, and adopts the columns that name a flag.

use super::Table;
use super::columns::{Columns, FlagColumn, Lookalike};
use super::measured::is_missing;
use crate::Result;
use crate::cases::files::{Marks, Remark, Row, starts_as_number};
use crate::cases::values::FlagValues;
use crate::commands::flag::{Flag, Kind, Setting, squashed};
use crate::error::require;
use crate::quantity::parse::split_unit;
use std::ops::ControlFlow;

/// A column is judged by this many of its filled cells.
const CELLS_SAMPLED: u64 = 1000;
#[rustfmt::skip]
const SUMMARY_WORDS: [&str; 16] = [
    "total", "totals", "sum", "mean", "average", "avg", "median", "std", "sd", "stdev", "stddev",
    "standarddeviation", "min", "max", "minimum", "maximum",
];

/// What was seen of one column.
#[derive(Clone, Default)]
pub(super) struct ColumnSurvey {
    pub filled: u64,
    /// Its first filled cells, each as a row of its own.
    pub sample: Vec<Row>,
    /// Whether it gave a value, and the letters in its longest cell, among the first rows.
    pub is_used: bool,
    pub longest: usize,
    marks: Marks,
}

#[derive(Default)]
pub(super) struct Survey {
    pub seen: Vec<ColumnSurvey>,
    /// The first few rows that are called Total, Mean or the like.
    pub summary_rows: Vec<String>,
    /// The first row that may be commented out, and the first that lacks a cell.
    pub hashed_row: Option<String>,
    pub short_row: Option<String>,
    /// Columns that would be read if the flag that they need were given.
    pub unsupported: Vec<FlagColumn>,
}

impl Table {
    pub(super) fn survey(&mut self, typed: &[FlagValues]) -> Result<Survey> {
        let read = self.columns.read.iter().map(|source| source.column);
        let ends = read.chain(self.columns.reserved_columns()).map(|column| column + 1);
        let width = ends.fold(self.layout.names.len(), usize::max);
        let (mut survey, mut row_count) =
            (Survey { seen: vec![ColumnSurvey::default(); width], ..Survey::default() }, 0);

        self.for_each_row(&mut |row| {
            self.check_quotes(&row)?;
            let Columns { read, spare, vapor_temperatures, .. } = &self.columns;
            for source in read.iter().chain(spare).chain(vapor_temperatures) {
                let seen = &mut survey.seen[source.column];
                self.observe(&row, source, seen);
                seen.is_used |= row_count < CELLS_SAMPLED && self.is_input(&row, source);
            }
            for column in self.columns.reserved_columns() {
                let seen = &mut survey.seen[column];
                seen.filled += u64::from(!is_missing(row.cell(column)));
                if row.remark(column).is_none() {
                    seen.marks.observe(row.cell(column));
                }
            }
            if row_count < CELLS_SAMPLED {
                for (cell, seen) in row.cells.iter().zip(&mut survey.seen) {
                    seen.longest = seen.longest.max(cell.trim().chars().count());
                }
            }
            self.note_odd_row(&row, &mut survey);
            row_count += 1;
            Ok(ControlFlow::Continue(()))
        })?;
        require!(row_count > 0, "{} has a header but no cases under it", self.file.name);
        self.row_count = row_count;
        for &(option, column) in &self.columns.reserved {
            let (option, called) = (self.dialect.flag(option), self.called(column));
            require!(survey.seen[column].filled > 0, "{option}: {called} is empty");
        }

        // A column that turns out to be a label must not decide the decimal mark.
        self.marks = self.marks_of(self.columns.read.iter().chain(&self.columns.spare), &survey);
        self.adopt(typed, &mut survey);
        self.marks = self.marks_of(self.columns.read.iter(), &survey);
        Ok(survey)
    }

    fn observe(&self, row: &Row, source: &FlagColumn, seen: &mut ColumnSurvey) {
        let (cell, remark) = (row.cell(source.column), row.remark(source.column));
        if matches!(self.flags[source.flag].kind, Kind::Quantity(..)) && remark.is_none() {
            seen.marks.observe(cell);
        }
        seen.filled += u64::from(!cell.is_empty());
        if !cell.is_empty() && seen.filled <= CELLS_SAMPLED && Self::is_summary(row).is_none() {
            let remarks = Vec::from_iter(remark.map(|remark| (0, remark.clone())));
            seen.sample.push(Row {
                line: row.line,
                cells: vec![cell].into(),
                remarks,
                spans: Vec::new(),
            });
        }
    }

    fn marks_of<'a>(
        &self,
        sources: impl Iterator<Item = &'a FlagColumn>,
        survey: &Survey,
    ) -> Marks {
        let mut marks =
            Marks { semicolons: self.layout.source.delimiter() == Some(b';'), ..Marks::default() };
        let columns = sources.map(|source| source.column).chain(self.columns.reserved_columns());
        for seen in columns.map(|column| survey.seen[column].marks) {
            marks.point_seen |= seen.point_seen;
            marks.comma_seen |= seen.comma_seen;
        }
        marks
    }

    /// The flags that have a column or were typed, each with a setting if one stands for all.
    pub(super) fn given<'a>(
        &self,
        typed: &'a [FlagValues],
    ) -> Vec<(&'static Flag, Option<&'a Setting>)> {
        static ANY_NAME: Setting = Setting::Choice("");
        let mut given: Vec<_> =
            typed.iter().map(|values| (self.flags[values.index], Some(&values.setting))).collect();
        for flag in self.flag_indices().map(|flag| self.flags[flag]) {
            given.push((flag, (flag.is_fluid() && !self.has_rigid_fluid).then_some(&ANY_NAME)));
        }
        given
    }

    pub(super) fn is_summary(row: &Row) -> Option<&str> {
        let (_, first) = row.filled().next()?;
        // Every row is tried, so labels with digits are ruled out first.
        let may_be_word = first.len() < 24 && !first.bytes().any(|byte| byte.is_ascii_digit());
        (may_be_word && SUMMARY_WORDS.contains(&squashed(first).as_str())).then_some(first)
    }

    fn note_odd_row(&self, row: &Row, survey: &mut Survey) {
        let place = || self.layout.source.place_of(row);
        if let Some(word) = Self::is_summary(row).filter(|_| survey.summary_rows.len() < 4) {
            survey.summary_rows.push(format!("{} (`{word}`)", place()));
        }
        if row.cell(0).starts_with("# ") {
            survey.hashed_row.get_or_insert_with(place);
        }
        if self.layout.is_short(row) {
            survey.short_row.get_or_insert_with(place);
        }
    }

    /// A quote that is never closed would swallow the rows after it into one cell.
    fn check_quotes(&self, row: &Row) -> Result<()> {
        let Some(delimiter) =
            self.layout.source.delimiter().filter(|_| row.cells.as_slice().contains('\n'))
        else {
            return Ok(());
        };
        let is_row = |line: &str| {
            let mut cells: Vec<&str> = line.split(char::from(delimiter)).collect();
            cells.retain(|cell| delimiter != b' ' || !cell.is_empty());
            let quantities = self.quantity_columns().filter_map(|column| cells.get(column));
            let mut numbers = quantities.filter(|cell| !cell.trim().is_empty()).peekable();
            cells.len() >= self.layout.names.len()
                && numbers.peek().is_some()
                && numbers.all(|cell| starts_as_number(cell))
        };
        require!(
            !row.cells.iter().any(|cell| cell.lines().skip(1).any(is_row)),
            "{}, line {}: a quotation mark is not closed, so the rows after it would be lost",
            self.file.name,
            row.line
        );
        Ok(())
    }

    /// Reads each spare column whose cells are mostly values of its flag, if some rows lack that.
    fn adopt(&mut self, typed: &[FlagValues], survey: &mut Survey) {
        let is_rigid = |source: &FlagColumn| {
            let flag = self.flags[source.flag];
            flag.is_fluid()
                && self
                    .sampled(source, survey)
                    .any(|(_, setting)| setting.is_ok_and(|setting| flag.is_rigid(&setting)))
        };
        self.has_rigid_fluid = self.columns.read.iter().chain(&self.columns.spare).any(is_rigid);

        // Frames are numbered by their own column, if there is one beside the times.
        let mut candidates = std::mem::take(&mut self.columns.spare);
        candidates.sort_by_key(|source| {
            matches!(self.flags[source.flag].kind, Kind::Frame)
                && !self.layout.name(source.column).to_lowercase().contains("frame")
        });
        // One that will be dropped for want of another flag must not displace a rival first.
        let mut at_hand: Vec<&Flag> = self.given(typed).into_iter().map(|given| given.0).collect();
        at_hand.extend(candidates.iter().map(|source| self.flags[source.flag]));
        candidates.sort_by_key(|source| {
            !self.flags[source.flag].is_supported_by(at_hand.iter().copied())
        });

        let first_adopted = self.columns.read.len();
        for source in candidates {
            let flag = self.flags[source.flag];
            let rivals =
                self.columns.read.iter().filter(|other| self.flags[other.flag].excludes(flag));
            let has_gaps =
                rivals.map(|other| survey.seen[other.column].filled).sum::<u64>() < self.row_count;
            let mut given = self.given(typed);
            given.retain(|other| !(has_gaps && other.0.excludes(flag) && other.1.is_none()));

            match self.objection(&source, survey) {
                objection @ Some(_) => self.columns.lookalikes.push(Lookalike {
                    column: source.column,
                    flag: source.flag,
                    objection,
                    has_bad_unit: false,
                }),
                None if flag.is_free_beside(&given) => self.columns.read.push(source),
                None => self.columns.spare.push(source),
            }
        }

        // Two of them may need each other, so this is judged last.
        while let Some(place) = (first_adopted..self.columns.read.len()).find(|&place| {
            let flags = self.given(typed).into_iter().map(|entry| entry.0);
            !self.flags[self.columns.read[place].flag].is_supported_by(flags)
        }) {
            survey.unsupported.push(self.columns.read.remove(place));
        }
        self.adopt_vapor_temperature(typed, survey);
        self.columns.read.sort_by_key(|source| source.column);
    }

    /// A column's sampled cells, each with what it gives.
    pub(super) fn sampled<'a>(
        &'a self,
        source: &FlagColumn,
        survey: &'a Survey,
    ) -> impl Iterator<Item = (&'a Row, std::result::Result<Setting, String>)> {
        let alone = FlagColumn { column: 0, ..*source };
        survey.seen[source.column]
            .sample
            .iter()
            .map(move |cell| (cell, self.read_cell(cell, &alone)))
    }

    /// A few bad cells fail their own rows. They must not send all the others to the default.
    pub(super) fn objection(&self, source: &FlagColumn, survey: &Survey) -> Option<String> {
        if survey.seen[source.column].filled == 0 {
            return Some("it is empty".into());
        }
        let (least, mut objections) = (self.flags[source.flag].likely[0], Vec::new());
        for (cell, setting) in self.sampled(source, survey) {
            let reason = match setting {
                Err(reason) => reason,
                Ok(Setting::Path(path)) if !path.is_file() => {
                    format!("`{}` is no file", cell.cell(0))
                }
                Ok(Setting::Number(number))
                    if number < least && source.unit.is_none() && is_bare(cell) =>
                {
                    format!("`{}` needs a unit", cell.cell(0))
                }
                Ok(_) => continue,
            };
            objections.push(format!("{}: {reason}", self.layout.source.place_of(cell)));
        }
        (2 * objections.len() > survey.seen[source.column].sample.len())
            .then(|| objections.remove(0))
    }
}

/// Whether a sampled cell is a number without a unit of its own.
pub(super) fn is_bare(cell: &Row) -> bool {
    let rest = split_unit(cell.cell(0)).1;
    cell.has_number(0)
        && !rest.contains(|letter: char| {
            letter.is_alphabetic() && !"eE".contains(letter) || "°%".contains(letter)
        })
        && !matches!(cell.remark(0), Some(Remark::ShownWith(_) | Remark::Percent))
}
