//! Finds a table in a file: its sheet or its separator, and its header.

use super::choices::{ColumnChoices, Pick};
use crate::Result;
use crate::cases::files::{Marks, Row, Source};
use crate::cases::header::{Meaning, meaning};
use crate::cases::synonyms::near_match;
use crate::commands::flag::{Flag, Kind};
use crate::quantity::parse::split_unit;
use std::ops::ControlFlow;
use std::path::Path;

/// The header is looked for among this many rows that are not empty, and this many of their cells.
const HEADER_WITHIN: usize = 40;
const CELLS_JUDGED: usize = 400;
/// The separators of cells but for the space, which stands inside headers too.
const SEPARATORS: [char; 4] = [',', ';', '\t', '|'];

pub(super) struct FoundHeader {
    pub source: Source,
    /// The header row, which is empty if the table has none.
    pub header: Row,
    /// The row on the line above it, and the next row under it.
    pub above: Option<Row>,
    pub next: Option<Row>,
    /// How many sheets look like tables.
    pub sheets: usize,
}

/// The greater is the better, and it is no header unless the middle one is above zero.
type Score = [usize; 3];

/// The header is the row, under any separator or on any sheet, that names the most flags.
pub(super) fn find_header(
    sources: Vec<Source>,
    path: &Path,
    flags: &[&Flag],
    choices: &ColumnChoices,
) -> Result<Option<FoundHeader>> {
    let (mut best, mut sheets): (Option<(Score, FoundHeader)>, usize) = (None, 0);
    for source in sources {
        let rows = first_rows(&source, path)?;
        let has_numbers = choices.columns.iter().any(|entry| matches!(entry.1, Pick::Number(_)));
        // Every sheet is judged in full, as those that look like tables are counted.
        let has_rival = !matches!(source, Source::Sheet(_))
            && best.as_ref().is_some_and(|(score, _)| score[0] > 0);
        let candidate = match source {
            Source::Json(..) | Source::Frame(_) => rows.first().map(|_| ([1; 3], Some(0))),
            _ if has_numbers => above_numbers(&rows, flags, choices),
            _ => by_names(&rows, flags, choices, has_rival),
        };
        let Some((score, index)) = candidate else { continue };
        if source.delimiter() == Some(b' ')
            && index.is_some_and(|index| has_other_separator(&rows[index..]))
        {
            continue;
        }

        sheets += usize::from(matches!(source, Source::Sheet(_)));
        if best.as_ref().is_none_or(|best| score > best.0) {
            let header = index.map_or(Row::default(), |index| rows[index].clone());
            let above = rows.iter().find(|row| row.line + 1 == header.line).cloned();
            let next = index.and_then(|index| rows.get(index + 1)).cloned();
            best = Some((score, FoundHeader { source, header, above, next, sheets: 0 }));
        }
    }
    Ok(best.map(|(_, found)| FoundHeader { sheets, ..found }))
}

/// Whether spaces part a header and its first row unevenly, while both hold a likelier separator.
fn has_other_separator(rows: &[Row]) -> bool {
    let [header, next, ..] = rows else { return false };
    let is_in_both =
        |mark: char| [header, next].iter().all(|row| row.cells.as_slice().contains(mark));
    header.cells.len() != next.cells.len() && SEPARATORS.into_iter().any(is_in_both)
}

fn first_rows(source: &Source, path: &Path) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    source.for_each_row(path, &mut |row| {
        rows.push(row);
        Ok(if rows.len() < HEADER_WITHIN {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        })
    })?;
    Ok(rows)
}

/// A rival is a row that has flags' own names, with values under them. Only its like can beat it.
fn by_names(
    rows: &[Row],
    flags: &[&Flag],
    choices: &ColumnChoices,
    has_rival: bool,
) -> Option<(Score, Option<usize>)> {
    let mut best = ([0; 3], None);
    for (index, row) in rows.iter().enumerate() {
        let has_rival = has_rival || best.0[0] > 0;
        let score = score(row, rows.get(index + 1), flags, choices, has_rival);
        if score > best.0 {
            best = (score, Some(index));
        }
    }
    (best.0[1] > 0).then_some(best)
}

/// A title may name flags too, but the row under it then has no values where they would be.
fn score(
    row: &Row,
    next: Option<&Row>,
    flags: &[&Flag],
    choices: &ColumnChoices,
    has_rival: bool,
) -> Score {
    let fits = |column: usize, flag: usize| match (next, flags[flag].kind) {
        (Some(next), Kind::Quantity(..)) => next.has_number(column),
        (Some(next), _) => !next.cell(column).is_empty(),
        (None, _) => false,
    };

    // Synonyms do not outweigh flags' own names that have values under them.
    let (mut named, mut any_fits, mut labels) = (0, false, Vec::new());
    for (column, name) in row.filled().take(CELLS_JUDGED) {
        let (flag, points) = match (choices.flag_named(name), meaning(name, flags)) {
            (Some(flag), _) => (flag, 100),
            (None, Meaning::Flag(flag, _)) => (flag, 2),
            // Under the wrong separator, a cell such as `radius,Advancing` is nearly a flag.
            (None, Meaning::Mistake(..)) if name.contains(SEPARATORS) => {
                named += 1;
                continue;
            }
            (None, Meaning::Mistake(flag, _)) => (flag, 1),
            (None, Meaning::Label) => {
                labels.push((column, name));
                continue;
            }
        };
        named += points + 2 * usize::from(fits(column, flag));
        any_fits |= fits(column, flag);
    }

    // Matching synonyms is slow.
    if has_rival && !any_fits {
        return [0; 3];
    }
    let mut alike = 0;
    for (column, name) in labels {
        alike += near_match(name, flags).map_or(0, |like| match like.unit {
            // Under the wrong separator, a whole row may look like a header or a number.
            None if name.contains(SEPARATORS) => 1,
            unit => 1 + usize::from(unit.is_some()) + 2 * usize::from(fits(column, like.flag)),
        });
    }

    let is_even = next.is_some_and(|next| next.cells.len() == row.cells.len());
    if any_fits {
        [named, 1 + usize::from(is_even), alike]
    } else {
        [0, named + alike, usize::from(is_even)]
    }
}

/// With columns given by number, the cases start at the first row that has values there. Any
/// header is the best row above that.
fn above_numbers(
    rows: &[Row],
    flags: &[&Flag],
    choices: &ColumnChoices,
) -> Option<(Score, Option<usize>)> {
    let is_value = |cell: &str, flag: &Flag| match flag.dimension().filter(|_| !flag.repeats()) {
        Some(dimension) => {
            let text = Marks::default().normalise(cell).unwrap_or(cell.replace(',', ".").into());
            matches!(split_unit(&text), (number, unit) if !number.is_empty() && dimension.unit(unit).is_ok())
        }
        None => {
            flag.parse(cell, crate::quantity::units::SI, Path::new("")).is_ok() && !cell.is_empty()
        }
    };
    let is_case = |row: &&Row| {
        choices.columns.iter().all(|(flag, pick)| match *pick {
            Pick::Number(column) => is_value(row.cell(column), flags[*flag]),
            _ => true,
        })
    };

    let first = rows.iter().position(|row| is_case(&row))?;
    let named = by_names(&rows[..=first], flags, choices, false)
        .and_then(|found| found.1)
        .filter(|&index| index < first);
    let score = [rows.iter().filter(is_case).count(), rows[first].cells.len().min(2), 0];
    Some((score, named.or(first.checked_sub(1))))
}
