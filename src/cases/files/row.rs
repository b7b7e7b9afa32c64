//! One row of a table, whatever kind of file it came from.

use crate::Result;
use std::ops::ControlFlow;

/// A row may have this many bytes, and this many cells.
pub(super) const MOST_BYTES: usize = 4 << 20;
pub(super) const MOST_CELLS: usize = 100_000;
pub(super) const TOO_LONG: &str = "a row or a cell is over the limit of 4 MB and 100,000 columns; is it a table, and is every quotation mark closed?";

#[derive(Clone, Default)]
pub(crate) struct Row {
    pub line: u64,
    pub(in crate::cases) cells: csv::StringRecord,
    /// What is known of cells beyond their text, each with its column.
    pub(in crate::cases) remarks: Vec<(usize, Remark)>,
}

/// What a file says of a cell beside its text.
#[derive(Clone, PartialEq)]
pub(in crate::cases) enum Remark {
    /// The cell is held as a number, so it has no decimal mark to guess.
    Number,
    /// A number that is shown a hundred times as large, with a per cent sign.
    Percent,
    /// A number that is shown with this text.
    ShownWith(String),
    /// A formula that no spreadsheet has computed.
    Uncomputed,
    /// The cell is merged with the one to its left.
    Continued,
}

pub(in crate::cases) type Visit<'a> = &'a mut dyn FnMut(Row) -> Result<ControlFlow<()>>;

impl Row {
    pub(in crate::cases) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or_default().trim()
    }

    pub(in crate::cases) fn filled(&self) -> impl Iterator<Item = (usize, &str)> {
        self.cells.iter().map(str::trim).enumerate().filter(|(_, cell)| !cell.is_empty())
    }

    pub(in crate::cases) fn remark(&self, column: usize) -> Option<&Remark> {
        let place = self.remarks.binary_search_by_key(&column, |remark| remark.0).ok()?;
        Some(&self.remarks[place].1)
    }

    /// Whether a cell starts as a number does.
    pub(in crate::cases) fn has_number(&self, column: usize) -> bool {
        starts_as_number(self.cell(column))
    }

    /// Columns must come in order. Any that are passed over stay empty.
    pub(super) fn push(&mut self, column: usize, text: &str, remark: Option<Remark>) {
        while self.cells.len() < column {
            self.cells.push_field("");
        }
        self.remarks.extend(remark.map(|remark| (self.cells.len(), remark)));
        self.cells.push_field(text);
    }
}

pub(in crate::cases) fn starts_as_number(text: &str) -> bool {
    text.trim_start()
        .trim_start_matches(['+', '-', '−', '.', ','])
        .starts_with(|c: char| c.is_ascii_digit())
}

/// The shortest text that reads back as the number.
pub(super) fn number_text(number: f64) -> String {
    if number == 0.0 || (1e-5..1e16).contains(&number.abs()) {
        number.to_string()
    } else {
        format!("{number:e}")
    }
}
