//! A table's layout: its rows of names and of units, and which cell stands under which name.

use super::choices::ColumnChoices;
use super::find_header::{FoundHeader, HeaderSearch};
use crate::Result;
use crate::cases::files::{Remark, Row, Source, Visit, starts_as_number};
use crate::cases::header::{Header, StatedUnit, is_no_unit};
use crate::cases::vocabulary::{Match, Vocabulary};
use crate::quantity::units::Dimension;
use std::ops::ControlFlow;
use std::path::Path;

pub(in crate::cases) struct Layout {
    pub source: Source,
    /// The row of names, which is empty if the table has none, and the row of units.
    pub header: Row,
    units: Row,
    /// Each column's name, which is empty where it has none, and what that matches.
    pub names: Vec<String>,
    pub matches: Vec<Option<Match>>,
    /// The first few rows of data.
    pub first_rows: Vec<Row>,
    /// The last line that is not data.
    data_after: u64,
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
        let Some(FoundHeader { source, mut rows, place, sheets }) =
            HeaderSearch { vocabulary, choices }.among(sources, path)?
        else {
            return Ok(None);
        };
        let first_rows = rows.split_off(place.map_or(0, |place| place + 1));
        let header = rows.pop().unwrap_or_default();
        let above = rows.pop().filter(|above| above.line + 1 == header.line).unwrap_or_default();
        let (data_after, units, names, matches) =
            (header.line, Row::default(), Vec::new(), Vec::new());
        let mut layout = Self {
            source,
            header,
            units,
            names,
            matches,
            first_rows,
            data_after,
            sheets,
            has_row_names: false,
        };

        layout.fit_header_to_rows(vocabulary);
        layout.first_rows = std::mem::take(&mut layout.first_rows)
            .into_iter()
            .map(|row| layout.aligned(row))
            .collect();
        let is_long = !above.spans.is_empty()
            && above.cells.len() > layout.header.cells.len() - usize::from(layout.has_row_names);
        let above = layout.aligned(if is_long { above.phrases() } else { above });
        layout.name_columns(&above, vocabulary);
        // A frame's results line up with its rows, so each of them is a case.
        if !matches!(layout.source, Source::Frame(_)) {
            layout.take_header_rows(vocabulary, choices);
        }
        for (column, found) in layout.matches.iter_mut().enumerate() {
            if let Some((found, dimension)) = found
                .as_mut()
                .and_then(|found| vocabulary.dimension(found.term).map(|of| (found, of)))
            {
                found.unit =
                    with_unit_under(found.unit.clone(), unit_in(&layout.units, column), dimension);
            }
        }
        Ok(Some(layout))
    }

    /// Spaces may stand within a name, and R and pandas put no name over the rows' own names.
    fn fit_header_to_rows(&mut self, vocabulary: &Vocabulary) {
        let rows: Vec<&Row> =
            self.first_rows.iter().filter(|row| !row.cell(0).starts_with('#')).collect();
        let widest = rows.iter().map(|row| row.cells.len()).max().unwrap_or_default();
        let phrases = self.header.phrases();
        if widest < self.header.cells.len() && phrases.cells.len() >= widest.max(2) {
            self.header = phrases;
        }

        let width = self.header.cells.len();
        if width == 0 || widest != width + 1 || self.source.delimiter().is_none() {
            return;
        }
        let margin = self.header.spans.first().map_or(0, |span| span.start);
        let is_in_margin =
            rows.iter().any(|row| row.spans.first().is_some_and(|span| span.end < margin));
        // A decimal comma lengthens a row too, so numbers are no proof between commas.
        let first_name = vocabulary.named(&Header::new(self.header.cell(0)));
        let wants_number =
            first_name.is_some_and(|found| vocabulary.dimension(found.term).is_some());
        let are_names = wants_number && rows.iter().all(|row| !row.has_number(0))
            || self.source.delimiter() != Some(b',') && counts_up(&rows, 0);

        self.has_row_names =
            is_in_margin || are_names && rows.iter().all(|row| row.cells.len() == widest);
        if self.has_row_names {
            self.header.cells = std::iter::once("").chain(&self.header.cells).collect();
            let first_end = rows
                .iter()
                .filter_map(|row| Some(row.spans.first()?.end))
                .filter(|&end| end < margin)
                .max();
            self.header
                .spans
                .splice(..0, (!self.header.spans.is_empty()).then(|| 0..first_end.unwrap_or(0)));
        }
    }

    /// A merged cell names each of its columns, and the row above may complete a name or stand in for it.
    fn name_columns(&mut self, above: &Row, vocabulary: &Vocabulary) {
        let (is_title, mut group) = (above.filled().count() < 2, "");
        for column in 0..self.header.cells.len().max(above.cells.len()) {
            if above.remark(column) != Some(&Remark::Continued) {
                group = above.cell(column);
            }
            let left = self.matches.last().and_then(Option::as_ref);
            let is_continued = self.header.remark(column) == Some(&Remark::Continued)
                && left.is_some_and(|left| left.is_claim && vocabulary.repeats(left.term));
            let is_sure = |name: &str| {
                vocabulary.named(&Header::new(name)).is_some_and(|found| found.is_sure())
            };
            let name = match self.header.cell(column) {
                _ if is_continued => self.names[column - 1].clone(),
                "" if !is_title && is_sure(above.cell(column)) => above.cell(column).into(),
                name => name.into(),
            };

            let mut found = vocabulary.find(&Header::new(&name));
            if !name.is_empty()
                && !group.is_empty()
                && !found.as_ref().is_some_and(|found| found.is_claim || found.is_sure())
            {
                let grouped = vocabulary.find(&Header::new(&format!("{group} {name}")));
                if found.is_none() || grouped.as_ref().is_some_and(Match::is_sure) {
                    found = grouped.map(|grouped| Match { is_claim: false, ..grouped });
                }
            }
            self.names.push(name);
            self.matches.push(found);
        }
    }

    /// Takes the rows before the first number that give units, or that name the columns again.
    fn take_header_rows(&mut self, vocabulary: &Vocabulary, choices: &ColumnChoices) {
        let terms = self
            .matches
            .iter()
            .enumerate()
            .filter_map(|(column, found)| Some((column, found.as_ref()?.term)));
        let chosen = choices.columns.iter().filter_map(|(flag, pick)| {
            Some((pick.find(&self.header, choices.dialect).ok()??, *flag))
        });
        let quantities: Vec<(usize, usize)> =
            terms.chain(chosen).filter(|&(_, term)| vocabulary.dimension(term).is_some()).collect();

        for row in &self.first_rows {
            let is_value = |cell: &str| {
                starts_as_number(cell)
                    && (cell.starts_with("1e")
                        || cell.starts_with("1E")
                        || Dimension::of(cell).is_none())
            };
            let is_unit = |&(column, term): &(usize, usize)| {
                let (cell, unit) = (row.cell(column), unit_in(row, column));
                let fits = vocabulary
                    .dimension(term)
                    .is_some_and(|dimension| dimension.unit(unit).is_ok());
                !is_no_unit(unit) && (fits || Dimension::of(unit).is_some())
                    || cell.ends_with([']', ')']) && cell.len() > unit.len()
            };
            let is_name = |&(column, term): &(usize, usize)| {
                vocabulary
                    .named(&Header::new(row.cell(column)))
                    .is_some_and(|found| found.term == term)
            };
            let has_value = row.filled().any(|(_, cell)| is_value(cell));
            let is_bracketed = |(column, cell): (usize, &str)| {
                cell == "-"
                    || cell.len() > unit_in(row, column).len() + 1 && cell.ends_with([']', ')'])
            };

            if quantities.iter().any(|&(column, _)| is_value(row.cell(column))) {
                break;
            } else if self.units.cells.is_empty()
                && (quantities.iter().any(is_unit) || row.filled().all(is_bracketed))
            {
                (self.units, self.data_after) = (row.clone(), row.line);
            } else if has_value {
                break;
            } else if quantities.iter().any(is_name) {
                self.data_after = row.line;
            }
        }
        self.first_rows.retain(|row| row.line > self.data_after);
    }

    pub fn name(&self, column: usize) -> &str {
        self.names.get(column).map_or("", String::as_str)
    }

    /// The unit that the row of units gives a column, or else the first row's number format.
    pub fn unit_under(&self, column: usize) -> Option<&str> {
        match self.first_rows.first().and_then(|row| row.remark(column)) {
            _ if !self.units.cell(column).is_empty() => Some(unit_in(&self.units, column)),
            Some(Remark::ShownWith(text)) => Some(text),
            // A percentage is held as a plain number.
            Some(Remark::Percent) => Some("1"),
            _ => None,
        }
    }

    /// A column's unit, if it is to be a quantity of some dimension whatever it is called.
    pub fn unit_as(&self, column: usize, dimension: Dimension) -> StatedUnit {
        with_unit_under(
            Header::new(self.name(column)).unit_as(dimension),
            unit_in(&self.units, column),
            dimension,
        )
    }

    /// Visits the rows of data. Rules and fences, as Markdown has them, are left out.
    pub fn for_each_row(&self, path: &Path, visit: Visit) -> Result<()> {
        self.source.for_each_row(path, &mut |row| {
            let text = row.cells.as_slice();
            let is_rule = self.source.delimiter().is_some()
                && text.bytes().all(|byte| b"-=+:|` ".contains(&byte))
                && ["---", "===", "```"].iter().any(|rule| text.contains(rule));
            if row.line > self.data_after && !is_rule {
                visit(self.aligned(row))
            } else {
                Ok(ControlFlow::Continue(()))
            }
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

/// Whether a column numbers some rows, from 0 or 1.
pub(super) fn counts_up(rows: &[&Row], column: usize) -> bool {
    (0..2).any(|first| {
        rows.iter().zip(first..).all(|(row, number)| row.cell(column).parse() == Ok(number))
    })
}

/// A cell of a row of units, without its brackets.
fn unit_in(row: &Row, column: usize) -> &str {
    let cell = row.cell(column).trim_start_matches(['#', ' ']);
    let inside = |[open, close]: [char; 2]| cell.strip_prefix(open)?.strip_suffix(close);
    inside(['[', ']']).or(inside(['(', ')'])).unwrap_or(cell).trim()
}

fn with_unit_under(in_header: StatedUnit, under: &str, dimension: Dimension) -> StatedUnit {
    if is_no_unit(under) {
        return in_header;
    }
    match (in_header?, dimension.unit(under)?) {
        (Some(stated), unit) if stated != unit => {
            Err(format!("`{under}` stands under it, but its header has another unit"))
        }
        (_, unit) => Ok(Some(unit)),
    }
}
