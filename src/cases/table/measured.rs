//! The columns that options pick beside the flags': measurements, their errors, and groups to fit by.

use super::Table;
use super::choices::{Pick, scaled_unit};
use super::rows::cell_and_unit;
use crate::cases::files::{Remark, Row};
use crate::commands::flag::Flag;
use crate::error::require;
use crate::quantity::parse::{parse_quantity, split_unit};
use crate::quantity::units::{Conversion, Dimension};
use crate::{Error, Result};

/// What people, R, pandas and spreadsheets write where nothing was measured.
const MISSING: [&str; 9] = ["", "-", "–", "—", "na", "n/a", "nan", "null", "#n/a"];

/// A column of numbers that gives no flag.
#[derive(Clone, Copy)]
pub(in crate::cases) struct NumberColumn {
    pub column: usize,
    pub dimension: Dimension,
    /// The unit of its bare numbers, if the table or the user states one.
    pub unit: Option<Conversion>,
}

/// A cell's number in SI units.
pub(in crate::cases) struct CellNumber {
    pub value: f64,
    /// Whether nothing states its unit.
    pub is_bare: bool,
}

pub(super) fn is_missing(cell: &str) -> bool {
    MISSING.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

impl Table {
    /// The column that was reserved for an option. `imposed` is the unit that the user gives it.
    pub(in crate::cases) fn number_column(
        &self,
        option: &str,
        dimension: Dimension,
        imposed: Option<&str>,
    ) -> Result<NumberColumn> {
        let reserved = self.columns.reserved.iter().find(|entry| entry.0 == option);
        let (_, column) = *reserved.expect("the option has reserved its column");
        let advice = |unit| self.dialect.column_unit(option, unit);

        let unit = match imposed {
            Some(text) => scaled_unit(text, dimension)
                .map(Some)
                .map_err(|reason| format!("{}: {reason}", advice(text))),
            None => self.layout.unit_as(column, dimension).map_err(|reason| {
                let (option, called) = (self.dialect.flag(option), self.called(column));
                format!(
                    "{option}: {called}: {reason}. If its numbers have another unit, give {}",
                    advice("UNIT")
                )
            }),
        };
        Ok(NumberColumn { column, dimension, unit: unit.map_err(Error::Input)? })
    }

    /// `None` stands for a cell that says that there is no number.
    pub(in crate::cases) fn number_in(
        &self,
        row: &Row,
        &NumberColumn { column, dimension, unit: stated }: &NumberColumn,
    ) -> std::result::Result<Option<CellNumber>, String> {
        let remark = row.remark(column);
        if is_missing(row.cell(column)) && remark != Some(&Remark::Uncomputed) {
            return Ok(None);
        }

        let read = || {
            let (cell, unit) = cell_and_unit(row, column, Some(dimension), stated)?;
            let cell = cell.trim_start_matches(['±', ' ']);
            let text = if remark.is_none() { self.marks.normalise(cell)? } else { cell.into() };
            let is_bare = stated.is_none()
                && split_unit(&text).1.is_empty()
                && !matches!(remark, Some(Remark::ShownWith(_) | Remark::Percent));
            Ok(Some(CellNumber { value: parse_quantity(&text, dimension, unit)?, is_bare }))
        };
        read().map_err(|reason: String| {
            format!("{}: {reason}{}", self.cell_place(row, column), self.encoding_hint(row))
        })
    }

    /// Whether a cell's own text or format says that it is in per cent.
    pub(in crate::cases) fn is_in_per_cent(row: &Row, column: usize) -> bool {
        row.cell(column).ends_with('%') || row.remark(column) == Some(&Remark::Percent)
    }

    /// Each label's column, and whether a field repeats it, as it is a flag or a measurement too.
    pub fn label_columns(&self) -> impl Iterator<Item = (usize, bool)> {
        self.columns.labels.iter().map(|&column| {
            let of_flags = self.columns.read.iter().map(|source| source.column);
            (column, of_flags.chain(self.columns.reserved_columns()).any(|read| read == column))
        })
    }

    /// Finds any column by its header, its number, or the flag that it gives.
    pub(in crate::cases) fn column_for(&self, option: &str, text: &str) -> Result<usize> {
        let gives_it = |flag: usize| self.flags[flag].name == text.replace('_', "-");
        let of_flag = self.columns.read.iter().find(|source| gives_it(source.flag));
        let column = match Pick::parse(text, option)? {
            Pick::Number(column) => Some(column),
            _ if of_flag.is_some() => of_flag.map(|source| source.column),
            _ => Pick::Header(text.into()).find(&self.layout.header, option)?,
        };

        let column = column.unwrap_or(usize::MAX);
        require!(column < self.layout.width(), "{option}: the table has no column {text}");
        Ok(column)
    }

    /// A column that gives a flag or a rival of it, or would if the flag were not given otherwise.
    pub(in crate::cases) fn column_settling(&self, flag: &Flag) -> Option<(usize, &'static Flag)> {
        let mut sources = self.columns.read.iter().chain(&self.columns.spare);
        let source = sources.find(|source| self.flags[source.flag].overlaps(flag))?;
        Some((source.column, self.flags[source.flag]))
    }

    pub fn header(&self, column: usize) -> &str {
        self.layout.name(column)
    }

    pub fn text_in<'a>(&self, row: &'a Row, column: usize) -> &'a str {
        row.cell(column)
    }
}
