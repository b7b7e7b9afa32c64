//! Reads through a table once before any case is computed, and takes up the columns that synonyms name.

use super::Table;
use super::columns::FlagColumn;
use crate::Result;
use crate::cases::files::{Marks, Remark, Row, starts_as_number};
use crate::cases::values::FlagValues;
use crate::commands::flag::{Flag, Kind, Setting, squashed};
use crate::error::require;
use crate::quantity::parse::{first_unit, split_unit};
use crate::quantity::units::{Conversion, SI};
use std::collections::HashSet;
use std::ops::ControlFlow;

/// Units and sizes are judged from this many rows.
const ROWS_SAMPLED: u64 = 1000;
const SUMMARY_WORDS: &str = "total totals sum mean average avg median std sd stdev stddev standarddeviation min max minimum maximum";

/// What was seen of one column.
#[derive(Clone, Default)]
pub(super) struct ColumnSurvey {
    pub filled: u64,
    /// Among the sampled rows: whether it was an input, and whether a number had no unit of its own.
    pub is_used: bool,
    pub has_bare: bool,
    /// The first bare number that is too large to be meant in SI units.
    pub unlikely: Option<String>,
    /// The first unit within a cell, and the most letters in one.
    pub unit: Option<Conversion>,
    pub longest: usize,
}

#[derive(Default)]
pub(super) struct Survey {
    /// What the survey has seen in each column.
    pub seen: Vec<ColumnSurvey>,
    /// The first few rows that are called Total, Mean or the like, and the first that may be commented out.
    pub summary_rows: Vec<String>,
    pub hashed_row: Option<String>,
    /// Columns that are surely named as a flag but are not read, with the reason.
    pub rejected: Vec<(usize, String)>,
    /// Columns that would be read if the flag that they need were given.
    pub unsupported: Vec<FlagColumn>,
}

impl Table {
    pub(super) fn survey(&mut self, typed: &[FlagValues]) -> Result<Survey> {
        self.has_rigid_fluid = self.names_rigid_fluid()?;
        let is_free =
            |source: &FlagColumn| self.flags[source.flag].is_free_beside(&self.given(typed));
        let candidates: Vec<FlagColumn> = self.columns.sure_lookalikes().filter(is_free).collect();
        let ends = self.columns.read.iter().map(|source| source.column + 1);
        let width = ends.fold(self.columns.names.len(), usize::max);
        let mut survey = Survey { seen: vec![ColumnSurvey::default(); width], ..Survey::default() };

        // A column that turns out to be a label must not decide the decimal mark.
        let (mut marks, mut all_marks, mut row_count) = (self.marks, self.marks, 0);
        self.for_each_row(&mut |row| {
            self.check_quotes(&row)?;
            for source in &self.columns.read {
                self.observe(&row, source, &mut [&mut marks, &mut all_marks], &mut survey);
            }
            for source in &candidates {
                self.observe(&row, source, &mut [&mut all_marks], &mut survey);
            }
            self.note_odd_row(&row, &mut survey);
            row_count += 1;
            Ok(ControlFlow::Continue(()))
        })?;
        require!(row_count > 0, "{} has a header but no cases under it", self.file.name);
        (self.row_count, self.marks) = (row_count, all_marks);

        let before = self.columns.read.len();
        self.adopt(&candidates, typed, &mut survey)?;
        if self.columns.read.len() == before {
            self.marks = marks;
        }
        self.sample(&mut survey)?;
        Ok(survey)
    }

    fn observe(
        &self,
        row: &Row,
        source: &FlagColumn,
        marks: &mut [&mut Marks],
        survey: &mut Survey,
    ) {
        let cell = row.cell(source.column);
        survey.seen[source.column].filled += u64::from(!cell.is_empty());
        if matches!(self.flags[source.flag].kind, Kind::Quantity(..))
            && row.remark(source.column).is_none()
        {
            marks.iter_mut().for_each(|marks| marks.observe(cell));
        }
    }

    /// Whether nothing else settles a flag's quantity, and nothing would make the flag an error.
    pub(super) fn is_open(&self, flag: usize, typed: &[FlagValues]) -> bool {
        self.flags[flag].is_open_beside(&self.given(typed))
    }

    /// The flags that have a column or were typed, each with a setting if one stands for all.
    fn given<'a>(&self, typed: &'a [FlagValues]) -> Vec<(&'static Flag, Option<&'a Setting>)> {
        static ANY_NAME: Setting = Setting::Choice("");
        let mut given = Vec::new();
        for flag in self.columns.read.iter().map(|source| self.flags[source.flag]) {
            given.push((flag, (flag.is_fluid() && !self.has_rigid_fluid).then_some(&ANY_NAME)));
        }
        given.extend(typed.iter().map(|values| (self.flags[values.index], Some(&values.setting))));
        given
    }

    /// Whether a column of fluids names a file of constants, which a pressure might contradict.
    fn names_rigid_fluid(&self) -> Result<bool> {
        let mut all = self.columns.read.iter().copied().chain(self.columns.sure_lookalikes());
        let Some(source) = all.find(|source| self.flags[source.flag].is_fluid()) else {
            return Ok(false);
        };

        let (mut seen, mut is_rigid) = (HashSet::new(), false);
        self.for_each_row(&mut |row| {
            if seen.len() < ROWS_SAMPLED as usize && seen.insert(row.cell(source.column).to_owned())
            {
                let setting = self.read_cell(&row, &source);
                is_rigid = setting.is_ok_and(|setting| self.flags[source.flag].is_rigid(&setting));
            }
            Ok(if is_rigid { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        })?;
        Ok(is_rigid)
    }

    pub(super) fn is_summary(row: &Row) -> Option<&str> {
        let (_, first) = row.filled().next()?;
        let is_word = first.len() < 24
            && !starts_as_number(first)
            && SUMMARY_WORDS.split(' ').any(|word| {
                word.eq_ignore_ascii_case(first)
                    || first.contains([' ', '.', ':']) && word == squashed(first)
            });
        is_word.then_some(first)
    }

    fn note_odd_row(&self, row: &Row, survey: &mut Survey) {
        if survey.summary_rows.len() < 4
            && let Some(word) = Self::is_summary(row)
        {
            survey.summary_rows.push(format!("{} (`{word}`)", self.source.place_of(row)));
        }
        if survey.hashed_row.is_none() && row.cell(0).starts_with("# ") {
            survey.hashed_row = Some(self.source.place_of(row));
        }
    }

    /// A quote that is never closed would swallow the rows after it into one cell.
    fn check_quotes(&self, row: &Row) -> Result<()> {
        let Some(delimiter) =
            self.source.delimiter().filter(|_| row.cells.as_slice().contains('\n'))
        else {
            return Ok(());
        };
        let is_row = |line: &str| {
            let mut cells: Vec<&str> = line.split(char::from(delimiter)).collect();
            cells.retain(|cell| delimiter != b' ' || !cell.is_empty());
            let quantities = self.quantity_columns().filter_map(|column| cells.get(column));
            let mut numbers = quantities.filter(|cell| !cell.trim().is_empty()).peekable();
            cells.len() >= self.columns.names.len()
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

    /// Reads each candidate whose cells are mostly values of its flag, unless one before it settles that.
    fn adopt(
        &mut self,
        candidates: &[FlagColumn],
        typed: &[FlagValues],
        survey: &mut Survey,
    ) -> Result<()> {
        let mut objections: Vec<(u64, Option<String>)> = vec![(0, None); candidates.len()];
        if !candidates.is_empty() {
            self.for_each_row(&mut |row| {
                for (candidate, (count, first)) in candidates.iter().zip(&mut objections) {
                    if Self::is_summary(&row).is_none()
                        && let Some(objection) = self.objection(&row, candidate)
                    {
                        *count += 1;
                        first.get_or_insert_with(|| {
                            format!("{}: {objection}", self.source.place_of(&row))
                        });
                    }
                }
                Ok(ControlFlow::Continue(()))
            })?;
        }

        let first_adopted = self.columns.read.len();
        for (candidate, (count, first)) in candidates.iter().zip(objections) {
            let is_free = self.flags[candidate.flag].is_free_beside(&self.given(typed));
            let filled = survey.seen[candidate.column].filled;
            // A few bad cells fail their own rows. They must not send all the others to the default.
            let is_tolerated = 2 * count <= filled;
            match first.filter(|_| !is_tolerated) {
                Some(objection) => survey.rejected.push((candidate.column, objection)),
                None if filled > 0 && is_free => self.columns.read.push(*candidate),
                None => {}
            }
        }

        // Two of them may need each other, so this is judged last.
        while let Some(place) = (first_adopted..self.columns.read.len()).find(|&place| {
            let flags = self.given(typed).into_iter().map(|entry| entry.0);
            !self.flags[self.columns.read[place].flag].is_supported_by(flags)
        }) {
            survey.unsupported.push(self.columns.read.remove(place));
        }
        self.columns.read.sort_by_key(|source| source.column);
        Ok(())
    }

    fn objection(&self, row: &Row, source: &FlagColumn) -> Option<String> {
        let (flag, cell) = (self.flags[source.flag], row.cell(source.column));
        if cell.is_empty() {
            return None;
        }
        match self.read_cell(row, source) {
            Err(reason) => Some(reason),
            Ok(Setting::Path(path)) if !path.is_file() => Some(format!("`{cell}` is no file")),
            Ok(Setting::Number(number)) if number < flag.likely[0] && self.is_bare(row, source) => {
                Some(format!("`{cell}` needs a unit"))
            }
            Ok(_) => None,
        }
    }

    /// Whether nothing gives a cell a unit.
    fn is_bare(&self, row: &Row, source: &FlagColumn) -> bool {
        source.unit == SI && has_no_unit(row, source.column)
    }

    fn sample(&self, survey: &mut Survey) -> Result<()> {
        let mut rows = 0;
        self.for_each_row(&mut |row| {
            for (column, seen) in survey.seen.iter_mut().enumerate() {
                seen.longest = seen.longest.max(row.cell(column).chars().count());
            }
            for source in self.columns.read.iter().filter(|source| self.is_input(&row, source)) {
                let (seen, flag): (_, &Flag) =
                    (&mut survey.seen[source.column], self.flags[source.flag]);
                seen.is_used = true;
                seen.unit =
                    seen.unit.or_else(|| first_unit(row.cell(source.column), flag.dimension()?));
                seen.has_bare |= has_no_unit(&row, source.column);
                if let Ok(Setting::Number(number)) = self.read_cell(&row, source)
                    && number > flag.likely[1]
                    && self.is_bare(&row, source)
                {
                    seen.unlikely.get_or_insert_with(|| row.cell(source.column).into());
                }
            }
            rows += 1;
            Ok(if rows < ROWS_SAMPLED { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
        })
    }
}

fn has_no_unit(row: &Row, column: usize) -> bool {
    let rest = split_unit(row.cell(column)).1;
    row.has_number(column)
        && !rest.contains(|c: char| c.is_alphabetic() && !"eE".contains(c) || "°%".contains(c))
        && !matches!(row.remark(column), Some(Remark::ShownWith(_) | Remark::Percent))
}
