//! The rows round a table's names: the one above, those that name the columns again, and the units.

use super::choices::ColumnChoices;
use super::layout::Layout;
use crate::cases::files::{Remark, Row, Source, starts_as_number};
use crate::cases::header::{Header, StatedUnit, is_no_unit};
use crate::cases::vocabulary::{Match, Vocabulary};
use crate::quantity::units::Dimension;

/// A column that holds numbers, with its term and that term's dimension.
type Quantity = (usize, usize, Dimension);

impl Layout {
    pub(super) fn read_header_rows(
        &mut self,
        above: Row,
        vocabulary: &Vocabulary,
        choices: &ColumnChoices,
    ) {
        self.name_columns(&above, vocabulary);
        // A frame's results line up with its rows, so each of them is a case.
        if matches!(self.source, Source::Frame(_)) {
            return;
        }

        let matched = self
            .matches
            .iter()
            .enumerate()
            .filter_map(|(column, found)| Some((column, found.as_ref()?.term)));
        let chosen = choices
            .columns
            .iter()
            .filter_map(|(flag, pick)| Some((pick.find(&self.header, "").ok()??, *flag)));
        let with_dimension = |(column, term)| Some((column, term, vocabulary.dimension(term)?));
        let quantities: Vec<Quantity> = matched.chain(chosen).filter_map(with_dimension).collect();
        // Measurements are no term, and their dimension is not known yet.
        let mut numeric = quantities.clone();
        for (_, pick) in &choices.reserved {
            let column = pick.find(&self.header, "").ok().flatten();
            numeric.extend(column.map(|column| (column, usize::MAX, Dimension::Number)));
        }
        self.take_rows_below(&numeric, vocabulary);

        let fits = |&(column, _, dimension): &Quantity| {
            dimension.unit(unit_in(&above, column)).is_ok() && !is_value(above.cell(column))
        };
        if self.units.cells.is_empty()
            && above.filled().count() > 1
            && quantities.iter().all(fits)
            && is_unit_row(&above, &numeric)
        {
            self.units = above;
        }
        for (column, found) in self.matches.iter_mut().enumerate() {
            if let Some(found) = found
                && let Some(dimension) = vocabulary.dimension(found.term)
            {
                found.unit =
                    with_unit_under(found.unit.clone(), unit_in(&self.units, column), dimension);
            }
        }
    }

    /// A merged cell names each of its columns, the row above may stand in for a name, and the one
    /// below may go on with it, as `angle` does with `Contact`.
    fn name_columns(&mut self, above: &Row, vocabulary: &Vocabulary) {
        let (is_title, mut group) = (above.filled().count() < 2, "");
        let is_sure =
            |name: &str| vocabulary.named(&Header::new(name)).is_some_and(|found| found.is_sure());
        let below = self
            .first_rows
            .first()
            .filter(|row| !row.filled().any(|(_, cell)| is_value(cell)))
            .cloned()
            .unwrap_or_default();
        for column in 0..self.header.cells.len().max(above.cells.len()) {
            if above.remark(column) != Some(&Remark::Continued) {
                group = above.cell(column);
            }
            let left = self.matches.last().and_then(Option::as_ref);
            let is_continued = self.header.remark(column) == Some(&Remark::Continued)
                && left.is_some_and(|left| left.is_claim && vocabulary.repeats(left.term));
            let name = match self.header.cell(column) {
                _ if is_continued => self.names[column - 1].clone(),
                "" if !is_title && is_sure(above.cell(column)) => above.cell(column).into(),
                name => name.into(),
            };
            let word_below = Some(below.cell(column))
                .filter(|cell| !cell.is_empty() && Dimension::of(cell).is_none());
            let found = match word_below.map(|word| format!("{name} {word}")) {
                Some(both) if !is_sure(&name) && is_sure(&both) => {
                    match_under("", &both, vocabulary)
                        .map(|found| Match { is_claim: false, ..found })
                }
                _ => match_under(group, &name, vocabulary),
            };
            self.matches.push(found);
            self.names.push(name);
        }
    }

    /// Takes the rows before the first number that give units, or that name the columns again.
    fn take_rows_below(&mut self, quantities: &[Quantity], vocabulary: &Vocabulary) {
        for row in &self.first_rows {
            let is_named_again = |&(column, term, _): &Quantity| {
                vocabulary
                    .named(&Header::new(row.cell(column)))
                    .is_some_and(|found| found.term == term)
            };
            if quantities.iter().any(|quantity| is_value(row.cell(quantity.0))) {
                break;
            } else if self.units.cells.is_empty() && is_unit_row(row, quantities) {
                (self.units, self.data_after) = (row.clone(), row.line);
            } else if row.filled().any(|(_, cell)| is_value(cell)) {
                break;
            } else if quantities.iter().any(is_named_again) {
                self.data_after = row.line;
            }
        }
        self.first_rows.retain(|row| row.line > self.data_after);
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
}

/// The cell above may complete a name, as `Liquid` does `Density`, or change it, as `Base` does `radius`.
fn match_under(group: &str, name: &str, vocabulary: &Vocabulary) -> Option<Match> {
    let alone = vocabulary.find(&Header::new(name));
    if group.is_empty() || name.is_empty() {
        return alone;
    }
    let both = format!("{group} {name}");
    let header = Header::new(&both);
    let grouped = vocabulary.find(&header).map(|grouped| Match { is_claim: false, ..grouped });
    match (&alone, &grouped) {
        (Some(alone), Some(other))
            if other.is_sure()
                && (other.term != alone.term || !alone.is_sure() && !alone.is_claim) =>
        {
            grouped
        }
        (Some(_), Some(other)) if other.unit.is_err() && header.is_gauge() => grouped,
        _ => alone.or(grouped),
    }
}

/// `1/K` and `10^-6 m` start as numbers do, but are units.
fn is_value(cell: &str) -> bool {
    starts_as_number(cell)
        && (cell.starts_with("1e") || cell.starts_with("1E") || Dimension::of(cell).is_none())
}

/// One known or bracketed unit is enough, so that an unknown one beside it is refused, not dropped.
fn is_unit_row(row: &Row, quantities: &[Quantity]) -> bool {
    let is_bracketed = |column: usize| {
        row.cell(column).ends_with([']', ')']) && !row.cell(column).ends_with(unit_in(row, column))
    };
    let has_unit = |&(column, _, dimension): &Quantity| {
        let unit = unit_in(row, column);
        is_bracketed(column)
            || !is_no_unit(unit) && (dimension.unit(unit).is_ok() || Dimension::of(unit).is_some())
    };
    quantities.iter().any(has_unit)
        || row.filled().all(|(column, cell)| cell == "-" || is_bracketed(column))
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
