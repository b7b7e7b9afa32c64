//! Finds a table in a file: its sheet or its separator, and the row that names its columns.

use super::choices::{ColumnChoices, Pick};
use crate::Result;
use crate::cases::files::{Marks, Row, Source, starts_as_number};
use crate::cases::header::Header;
use crate::cases::vocabulary::{Closeness, Vocabulary};
use crate::commands::flag::Flag;
use crate::quantity::parse::split_unit;
use crate::quantity::units::{Dimension, SI};
use std::path::Path;

/// The header is looked for among this many rows that are not empty, and this many of their cells.
const HEADER_WITHIN: usize = 40;
const CELLS_JUDGED: usize = 400;
/// The separators of cells but for the space, which stands inside headers too.
const SEPARATORS: [char; 4] = [',', ';', '\t', '|'];

pub(super) struct FoundHeader {
    pub source: Source,
    /// The first rows, and the header's place among them unless the table has none.
    pub rows: Vec<Row>,
    pub place: Option<usize>,
    /// How many sheets look like tables.
    pub sheets: usize,
}

/// The greater is the better, and it is no header unless the middle one is above zero.
type Score = [usize; 3];

pub(super) struct HeaderSearch<'a> {
    pub vocabulary: &'a Vocabulary,
    pub choices: &'a ColumnChoices,
}

impl HeaderSearch<'_> {
    /// The header is the row, under any separator or on any sheet, that names the most terms.
    pub fn among(&self, sources: Vec<Source>, path: &Path) -> Result<Option<FoundHeader>> {
        let (mut best, mut sheets): (Option<(Score, FoundHeader)>, usize) = (None, 0);
        // This serves a table that names no flag, and whose measurements are given by number.
        let mut by_measurements: Option<(Score, FoundHeader)> = None;
        for source in sources {
            let rows = source.first_rows(path, HEADER_WITHIN)?;
            let has_numbers =
                self.choices.columns.iter().any(|entry| matches!(entry.1, Pick::Number(_)));
            // Every sheet is judged in full, as those that look like tables are counted.
            let is_sheet = matches!(source, Source::Sheet(_));
            let has_rival = !is_sheet && best.as_ref().is_some_and(|(score, _)| score[0] > 0);
            let candidate = match source {
                Source::Json(..) | Source::Frame(_) => rows.first().map(|_| ([1; 3], Some(0))),
                _ if has_numbers => self.above(&rows, |row| self.has_chosen_values(row)),
                _ => self.by_names(&rows, has_rival),
            };
            let best = if candidate.is_some() { &mut best } else { &mut by_measurements };
            let candidate = candidate.or_else(|| self.above_measurements(&rows));
            let Some((score, place)) = candidate else { continue };
            if source.delimiter() == Some(b' ')
                && place.is_some_and(|place| has_other_separator(&rows[place..]))
            {
                continue;
            }

            sheets += usize::from(is_sheet);
            if best.as_ref().is_none_or(|best| score > best.0) {
                *best = Some((score, FoundHeader { source, rows, place, sheets: 0 }));
            }
        }
        Ok(best.or(by_measurements).map(|(_, found)| FoundHeader { sheets, ..found }))
    }

    /// A rival is a row that claims flags, with values under them. Only its like can beat it.
    fn by_names(&self, rows: &[Row], has_rival: bool) -> Option<(Score, Option<usize>)> {
        let mut best = ([0; 3], None);
        for (place, row) in rows.iter().enumerate() {
            let score = self.score(row, rows.get(place + 1), has_rival || best.0[0] > 0);
            if score > best.0 {
                best = (score, Some(place));
            }
        }
        (best.0[1] > 0).then_some(best)
    }

    /// A title may name flags too, but the row under it then has no values where they would be.
    fn score(&self, row: &Row, next: Option<&Row>, has_rival: bool) -> Score {
        let (mut claimed, mut alike, mut any_fits) = (0, 0, false);
        let has_number =
            row.filled().take(CELLS_JUDGED).any(|(_, cell)| cell.parse::<f64>().is_ok());
        for (column, name) in row.filled().take(CELLS_JUDGED) {
            let fits = |term: usize| match self.vocabulary.dimension(term) {
                Some(_) => next.is_some_and(|next| next.has_number(column)),
                None => next.is_some_and(|next| !next.cell(column).is_empty()),
            };
            if let Some(flag) = self.choices.flag_named(name) {
                (claimed, any_fits) =
                    (claimed + 100 + 2 * usize::from(fits(flag)), any_fits || fits(flag));
                continue;
            }
            if self.choices.is_reserved(name) {
                claimed += 100;
                any_fits |= next.is_some_and(|next| next.has_number(column));
                continue;
            }

            // Looking for near matches is slow, and in a row of data it finds only chance ones.
            let find = if has_rival || has_number { Vocabulary::named } else { Vocabulary::find };
            let is_value = starts_as_number(name) && name.matches(char::is_alphabetic).count() < 5;
            let header = Header::new(if is_value { "" } else { name });
            let Some(found) = find(self.vocabulary, &header) else {
                // In any language, a column in degrees may be the angle, and one in kPa the pressure.
                let dimension = header.split().1.filter(|_| !has_rival).and_then(Dimension::of);
                alike +=
                    usize::from(matches!(dimension, Some(Dimension::Angle | Dimension::Pressure)));
                continue;
            };
            // Under the wrong separator, a cell such as `radius,Advancing` is nearly a flag.
            let fits = fits(found.term) && (found.is_sure() || !name.contains(SEPARATORS));
            let is_clear =
                found.is_sure() && (found.is_claim && fits || !name.contains(SEPARATORS));
            let points = 1 + usize::from(is_clear) + 2 * usize::from(fits);
            if found.is_claim
                && (found.closeness != Closeness::Misspelt || !name.contains(SEPARATORS))
            {
                (claimed, any_fits) = (claimed + points, any_fits || fits);
            } else {
                alike += points;
            }
        }

        // Synonyms do not outweigh flags' own names that have values under them.
        let is_even = usize::from(next.is_some_and(|next| next.cells.len() == row.cells.len()));
        if any_fits { [claimed, 1 + is_even, alike] } else { [0, claimed + alike, is_even] }
    }

    fn has_chosen_values(&self, row: &Row) -> bool {
        self.choices.columns.iter().all(|(flag, pick)| match *pick {
            Pick::Number(column) => is_value(row.cell(column), self.choices.flags[*flag]),
            _ => true,
        })
    }

    fn above_measurements(&self, rows: &[Row]) -> Option<(Score, Option<usize>)> {
        let Some(&(_, Pick::Number(column))) = self.choices.reserved.first() else { return None };
        let (score, place) = self.above(rows, |row| row.has_number(column))?;
        let has_unit = |place: usize| {
            Dimension::of(rows[place].cell(column).trim_matches(['[', ']', '(', ')'])).is_some()
        };
        // A row of units may stand between the names and the numbers.
        Some((score, place.map(|place| place - usize::from(place > 0 && has_unit(place)))))
    }

    /// With columns given by number, the cases start at the first row that has values there. Any
    /// header is the best row above that.
    fn above(
        &self,
        rows: &[Row],
        is_case: impl Fn(&Row) -> bool,
    ) -> Option<(Score, Option<usize>)> {
        let first = rows.iter().position(&is_case)?;
        let named = self
            .by_names(&rows[..=first], false)
            .and_then(|found| found.1)
            .filter(|&place| place < first);
        let score =
            [rows.iter().filter(|row| is_case(row)).count(), rows[first].cells.len().min(2), 0];
        Some((score, named.or(first.checked_sub(1))))
    }
}

fn is_value(cell: &str, flag: &Flag) -> bool {
    let Some(dimension) = flag.dimension().filter(|_| !flag.repeats()) else {
        return flag.parse(cell, SI, Path::new("")).is_ok() && !cell.is_empty();
    };
    let text = Marks::default().normalise(cell).unwrap_or(cell.replace(',', ".").into());
    matches!(split_unit(&text), (number, unit) if !number.is_empty() && dimension.unit(unit).is_ok())
}

/// Whether spaces part a header and its first row unevenly, while both hold a likelier separator.
fn has_other_separator(rows: &[Row]) -> bool {
    let [header, next, ..] = rows else { return false };
    let is_in_both =
        |mark: char| [header, next].iter().all(|row| row.cells.as_slice().contains(mark));
    header.cells.len() != next.cells.len() && SEPARATORS.into_iter().any(is_in_both)
}
