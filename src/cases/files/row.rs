//! One row of a table, whatever kind of file it came from.

use crate::Result;
use std::ops::{ControlFlow, Range};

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
    /// The letters of the line that each cell takes up, if spaces part the cells.
    pub(in crate::cases) spans: Vec<Range<usize>>,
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

    /// A short row with each cell moved to the header that it stands under, if each has just one.
    pub(in crate::cases) fn aligned_under(&self, header: &Self) -> Option<Self> {
        let mut aligned = Self { line: self.line, ..Self::default() };
        for (cell, span) in self.cells.iter().zip(&self.spans) {
            let column = header.spans.partition_point(|above| above.end <= span.start);
            let is_over = |column: usize| {
                header.spans.get(column).is_some_and(|above| above.start < span.end)
            };
            if !is_over(column) || is_over(column + 1) || column < aligned.cells.len() {
                return None;
            }
            aligned.push(column, cell, None);
        }
        Some(aligned)
    }

    /// The row with the words that only one space parts joined, as in `Contact angle`.
    pub(in crate::cases) fn phrases(&self) -> Self {
        let (mut texts, mut spans): (Vec<String>, Vec<Range<usize>>) = Default::default();
        for (word, span) in self.cells.iter().zip(&self.spans) {
            match texts
                .last_mut()
                .zip(spans.last_mut())
                .filter(|(_, last)| last.end + 1 == span.start)
            {
                Some((text, last)) => (*text, last.end) = (format!("{text} {word}"), span.end),
                None => {
                    texts.push(word.into());
                    spans.push(span.clone());
                }
            }
        }
        Self { line: self.line, cells: texts.into(), remarks: Vec::new(), spans }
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
