//! Results for people, within 100 characters: a listing for one case, and columns for several.

use super::layout::{Column, Layout, Shown, Source};
use super::record::{Records, Value};
use super::unit::Unit;
use crate::conduction::ErrorKind;
use crate::text::printable;

const WIDTH: usize = 100;
const CASE_WIDTH: usize = 4;
/// Room for a case number of eight digits.
const CASE_ROOM: usize = 8;
/// Room for one result.
const RESULT_ROOM: usize = 24;
const DIGITS: usize = 6;
const LABEL_WIDTH: usize = 28;

fn show(column: &Column, records: &Records, row: usize, digits: usize) -> Option<String> {
    match &*column.value(records, row) {
        Value::Number(number) => Some(column.unit.show(*number, digits)),
        Value::Count(count) => Some(count.to_string()),
        Value::Text(text) if !text.is_empty() => Some(printable(text)),
        _ => None,
    }
}

/// ≤ or ≈, for an error whose label does not say which.
fn sign_of(column: &Column, layout: &Layout, records: &Records, row: usize) -> Option<char> {
    let kinds = layout.error_kinds.as_ref().filter(|_| column.is_bound_or_estimate())?;
    let is_bound =
        matches!(&*kinds.value(records, row), Value::Text(kind) if kind == ErrorKind::Bound.name());
    Some(if is_bound { '≤' } else { '≈' })
}

fn cell(column: &Column, layout: &Layout, records: &Records, row: usize) -> String {
    match (show(column, records, row, DIGITS), sign_of(column, layout, records, row)) {
        (Some(text), Some(sign)) => format!("{sign} {text}"),
        (Some(text), None) => text,
        (None, _) => "-".into(),
    }
}

fn width_of(column: &Column) -> usize {
    let numbers = match column.unit {
        Unit::Error if column.is_bound_or_estimate() => 9,
        Unit::Error => 7,
        Unit::Share => 8,
        Unit::Plain("") => 11,
        unit => DIGITS + 3 + unit.scale_for(1e-3).1.chars().count(),
    };
    numbers.max(column.label.chars().count().min(20))
}

/// The columns that fit. Leading ones give way if they would leave no room for a result.
fn fitting(layout: &Layout) -> Vec<&Column> {
    let of_kind = |shown: Shown| layout.columns.iter().filter(move |column| column.shown == shown);
    if layout.chosen {
        return of_kind(Shown::Always).collect();
    }

    let within = |room: usize| {
        let mut used = CASE_ROOM;
        move |column: &&Column| {
            used += 2 + width_of(column);
            used <= room
        }
    };
    let for_all_results = of_kind(Shown::Always).map(|column| 2 + width_of(column)).sum();
    let for_results = if layout.keeps_results { for_all_results } else { RESULT_ROOM };
    let leading = of_kind(Shown::Leading).take_while(within(WIDTH.saturating_sub(for_results)));
    let results = of_kind(Shown::Always).chain(of_kind(Shown::Last));
    leading.chain(results).take_while(within(WIDTH)).collect()
}

pub(super) fn columns(layout: &Layout) -> Vec<&Column> {
    if !layout.single_case {
        return fitting(layout);
    }
    let is_listed = |column: &&Column| !matches!(column.shown, Shown::Never | Shown::Above);
    layout.columns.iter().filter(is_listed).collect()
}

/// The columns share any spare room out among those whose text or heading is long.
fn widths(layout: &Layout, columns: &[&Column]) -> Vec<usize> {
    let mut widths: Vec<usize> = columns.iter().map(|column| width_of(column)).collect();
    let used = CASE_ROOM + widths.iter().map(|width| 2 + width).sum::<usize>();
    let wanted = |k: usize| columns[k].longest.max(columns[k].label.chars().count());
    for _ in used..if layout.cuts_text { 0 } else { WIDTH } {
        let short = (0..widths.len()).filter(|&k| widths[k] < wanted(k));
        let Some(narrowest) = short.min_by_key(|&k| widths[k]) else { break };
        widths[narrowest] += 1;
    }
    widths
}

/// One row's cells, right-aligned. A text that is too long goes on in the lines below, so no two read
/// alike.
fn cells(layout: &Layout, first: &str, texts: &[String], widths: &[usize]) -> String {
    let mut letters: Vec<Vec<char>> = texts.iter().map(|text| text.chars().collect()).collect();
    for (in_cell, &width) in letters.iter_mut().zip(widths) {
        if layout.cuts_text && in_cell.len() > width {
            in_cell.splice(..=in_cell.len() - width, ['…']);
        }
    }

    let lines =
        letters.iter().zip(widths).map(|(in_cell, &width)| in_cell.len().div_ceil(width)).max();
    let mut text = String::new();
    for line in 0..lines.unwrap_or(0).max(1) {
        let start = if line == 0 { first } else { "" };
        text += &format!("{start:>0$}", CASE_WIDTH.max(first.len()));
        for (in_cell, &width) in letters.iter().zip(widths) {
            let part = String::from_iter(in_cell.chunks(width).nth(line).unwrap_or_default());
            text += &format!("  {part:>width$}");
        }
        text.truncate(text.trim_end_matches(' ').len());
        text.push('\n');
    }
    text
}

/// Words after a prefix, with later lines indented as far.
fn wrapped<'a>(prefix: &str, words: impl Iterator<Item = &'a str>) -> String {
    let indent = prefix.chars().count();
    let (mut text, mut used) = (prefix.to_owned(), indent);
    for word in words {
        let letters: Vec<char> = word.chars().collect();
        for part in letters.chunks(WIDTH - indent - 1) {
            if used + 1 + part.len() > WIDTH {
                text += &format!("\n{:indent$}", "");
                used = indent;
            }
            text.push(' ');
            text.extend(part);
            used += 1 + part.len();
        }
    }
    text + "\n"
}

pub(super) fn opening(layout: &Layout, first: Option<&Records>) -> String {
    let last = layout.shared_inputs.len().saturating_sub(1);
    let with_comma =
        |(k, input): (usize, &String)| printable(input) + if k < last { "," } else { "" };
    let inputs: Vec<_> = layout.shared_inputs.iter().enumerate().map(with_comma).collect();
    let mut text = wrapped(&format!("{}:", layout.title), inputs.iter().map(String::as_str));
    for column in layout.columns.iter().filter(|column| column.shown == Shown::Above) {
        if let Some(note) = first.and_then(|first| show(column, first, 0, DIGITS)) {
            text += &wrapped(&format!("{}:", column.label), note.split(' '));
        }
    }

    let mut shown = columns(layout);
    if layout.single_case {
        // A listing leaves out the lines that have no value.
        shown.retain(|column| first.is_some_and(|first| show(column, first, 0, DIGITS).is_some()));
    }
    for (label, meaning) in layout.legend {
        if shown.iter().any(|column| column.label == *label) {
            text += &format!("{label}: {meaning}\n");
        }
    }
    text.push('\n');
    if !layout.single_case {
        let headings: Vec<String> = shown.iter().map(|column| printable(&column.label)).collect();
        text += &cells(layout, "case", &headings, &widths(layout, &shown));
    }
    text
}

pub(super) fn rows(layout: &Layout, records: &Records) -> String {
    let columns = columns(layout);
    let widths = widths(layout, &columns);
    let shows_warnings =
        layout.chosen && layout.columns.iter().any(|column| column.source == Source::Warnings);

    let mut text = String::new();
    for row in 0..records.len() {
        text += &if layout.single_case {
            listing(&columns, layout, records, row)
        } else {
            let texts: Vec<String> =
                columns.iter().map(|column| cell(column, layout, records, row)).collect();
            cells(layout, &records.case(row).to_string(), &texts, &widths)
        };
        if shows_warnings {
            for warning in records.warning_texts(row) {
                text += &wrapped("    warning:", printable(&warning).split(' '));
            }
        }
        if let Some(error) = &records.errors[row] {
            text += &wrapped("      error:", printable(error).split(' '));
        }
    }
    text
}

/// Sentences under the last row.
pub(crate) fn footer(lines: &[String]) -> String {
    let mut text = String::from(if lines.is_empty() { "" } else { "\n" });
    for line in lines {
        text += wrapped("", printable(line).split(' ')).trim_start();
    }
    text
}

fn listing(columns: &[&Column], layout: &Layout, records: &Records, row: usize) -> String {
    let mut text = String::new();
    for column in columns {
        let Some(shown) = show(column, records, row, DIGITS + 1) else { continue };
        let mut label = printable(&column.label);
        if let Some(sign) = sign_of(column, layout, records, row) {
            label = format!("{label} {sign}");
        }
        if label.chars().count() > 2 * LABEL_WIDTH {
            text += wrapped("", std::mem::take(&mut label).split(' ')).trim_start();
        }
        text += &wrapped(&format!("{label:LABEL_WIDTH$}"), shown.split(' '));
    }
    text
}
