//! A table's layout: which cell stands under which name, and where the data start.

use super::choices::ColumnChoices;
use super::find_header::{FoundHeader, HeaderSearch};
use crate::Result;
use crate::cases::files::{Row, Source, Visit};
use crate::cases::header::Header;
use crate::cases::vocabulary::{Match, Vocabulary};
use std::ops::{ControlFlow, Range};
use std::path::Path;

pub(in crate::cases) struct Layout {
    pub source: Source,
    /// The row of names, which is empty if the table has none, and the row of units.
    pub header: Row,
    pub(super) units: Row,
    /// Each column's name, which is empty where it has none, and what that matches.
    pub names: Vec<String>,
    pub matches: Vec<Option<Match>>,
    /// The first few rows of data.
    pub first_rows: Vec<Row>,
    /// The last line that is not data.
    pub(super) data_after: u64,
    pub sheets: usize,
    pub has_row_names: bool,
}

impl Layout {
    pub fn find(
        sources: Vec<Source>,
        path: &Path,
        vocabulary: &Vocabulary,
        choices: &ColumnChoices,
    ) -> Result<Option<Self>> {
        let found = HeaderSearch { vocabulary, choices }.among(sources, path)?;
        let Some(FoundHeader { source, mut rows, place, sheets }) = found else { return Ok(None) };
        let below = rows.split_off(place.map_or(0, |place| place + 1));
        let header = rows.pop().unwrap_or_default();
        let above = rows.pop().filter(|above| above.line + 1 == header.line).unwrap_or_default();

        let data: Vec<&Row> = below.iter().filter(|row| !row.cell(0).starts_with('#')).collect();
        let [mut header, above] = [header, above].map(|names| with_phrases(names, &data));
        let row_names = row_names(&header, &data, source.delimiter(), vocabulary);
        if let Some(span) = row_names.clone() {
            header.cells = std::iter::once("").chain(&header.cells).collect();
            header.spans.splice(..0, (!header.spans.is_empty()).then_some(span));
        }

        #[rustfmt::skip]
        let mut layout = Self {
            data_after: header.line, has_row_names: row_names.is_some(), source, header, sheets,
            units: Row::default(), names: Vec::new(), matches: Vec::new(), first_rows: Vec::new(),
        };
        layout.first_rows = below.into_iter().map(|row| layout.aligned(row)).collect();
        layout.read_header_rows(layout.aligned(above), vocabulary, choices);
        Ok(Some(layout))
    }

    pub fn name(&self, column: usize) -> &str {
        self.names.get(column).map_or("", String::as_str)
    }

    /// How many columns its header or its first rows have.
    pub fn width(&self) -> usize {
        self.first_rows.iter().map(|row| row.cells.len()).fold(self.names.len(), usize::max)
    }

    /// Visits the rows of data. Rules and fences, as Markdown has them, are left out.
    pub fn for_each_row(&self, path: &Path, visit: Visit) -> Result<()> {
        self.source.for_each_row(path, &mut |row| {
            let text = row.cells.as_slice();
            let is_rule = self.source.delimiter().is_some()
                && text.bytes().all(|byte| b"-=+:|` ".contains(&byte))
                && ["---", "===", "```"].iter().any(|rule| text.contains(rule));
            if row.line <= self.data_after || is_rule {
                return Ok(ControlFlow::Continue(()));
            }
            visit(self.aligned(row))
        })
    }

    /// Spaces cannot show an empty cell, so a short row is read by where its cells stand.
    fn aligned(&self, row: Row) -> Row {
        if self.is_short(&row) { row.aligned_under(&self.header).unwrap_or(row) } else { row }
    }

    /// Whether a row lacks a cell, and nothing shows which.
    pub fn is_short(&self, row: &Row) -> bool {
        !row.spans.is_empty() && row.spans.len() < self.header.spans.len()
    }
}

/// Joins the words of names such as `Contact angle`, if the rows have no cell for each word.
fn with_phrases(names: Row, rows: &[&Row]) -> Row {
    let (phrases, widest) = (names.phrases(), rows.iter().max_by_key(|row| row.cells.len()));
    let Some(widest) = widest.filter(|_| phrases.cells.len() > 1) else { return names };
    let has_one_cell = |phrase: &Range<usize>| {
        let first = widest.spans.partition_point(|span| span.end <= phrase.start);
        widest.spans[first..].iter().take_while(|span| span.start < phrase.end).count() == 1
    };
    let are_too_many = (widest.cells.len()..names.cells.len()).contains(&phrases.cells.len());
    if are_too_many || phrases.spans.iter().all(has_one_cell) { phrases } else { names }
}

/// R and pandas put no header over the rows' own names. Returns the letters that those take up.
fn row_names(
    header: &Row,
    rows: &[&Row],
    delimiter: Option<u8>,
    vocabulary: &Vocabulary,
) -> Option<Range<usize>> {
    let (delimiter, widths) = (delimiter?, rows.iter().map(|row| row.cells.len()));
    if header.cells.is_empty() || widths.clone().max()? != header.cells.len() + 1 {
        return None;
    }
    let margin = header.spans.first().map_or(0, |span| span.start);
    let first_ends = rows.iter().filter_map(|row| Some(row.spans.first()?.end));
    if let Some(end) = first_ends.filter(|&end| end < margin).max() {
        return Some(0..end);
    }

    // A decimal comma lengthens a row too, so numbers are no proof between commas.
    let first_name = vocabulary.named(&Header::new(header.cell(0)));
    let wants_number = first_name.is_some_and(|found| vocabulary.dimension(found.term).is_some());
    let are_words = wants_number && rows.iter().all(|row| !row.has_number(0));
    let are_names = are_words || delimiter != b',' && counts_up(rows, 0);
    (are_names && widths.min()? > header.cells.len()).then_some(0..0)
}

/// Whether a column numbers some rows, from 0 or 1.
pub(super) fn counts_up(rows: &[&Row], column: usize) -> bool {
    (0..2).any(|first| {
        rows.iter().zip(first..).all(|(row, number)| row.cell(column).parse() == Ok(number))
    })
}
