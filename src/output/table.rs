//! Results for people, within 100 characters: a listing for one case, and columns for several.

use super::record::{Column, Layout, Record, Shown, Value};
use super::text::{Unit, printable};

const WIDTH: usize = 100;
const CASE_WIDTH: usize = 4;
/// Room for a case number of eight digits.
const CASE_ROOM: usize = 8;
const DIGITS: usize = 6;
const LABEL_WIDTH: usize = 28;

fn show(column: &Column, record: &Record, digits: usize) -> Option<String> {
    match record.cell(column) {
        Value::Number(number) => Some(column.unit.show(*number, digits)),
        Value::Count(count) => Some(count.to_string()),
        Value::Text(text) if !text.is_empty() => Some(printable(text)),
        _ => None,
    }
}

fn width_of(column: &Column) -> usize {
    let numbers = match column.unit {
        Unit::Error => 7,
        Unit::Plain("") => 11,
        unit => DIGITS + 3 + unit.scale_for(1e-3).1.chars().count(),
    };
    numbers.max(column.label.chars().count().min(20))
}

/// The columns that fit. Leading ones give way if they would leave no room for a result.
fn fitting(layout: &Layout) -> impl Iterator<Item = &Column> {
    let of_kind = |shown: Shown| layout.columns.iter().filter(move |column| column.shown == shown);
    let within = |room: usize| {
        let mut used = CASE_ROOM;
        move |column: &&Column| {
            used += 2 + width_of(column);
            used <= room
        }
    };
    of_kind(Shown::Leading)
        .take_while(within(WIDTH - 24))
        .chain(of_kind(Shown::Always))
        .take_while(within(WIDTH))
}

/// Right-aligned, and cut at the front if too long: the end of a name or a path tells more.
fn cell(text: &str, width: usize) -> String {
    match text.chars().count().checked_sub(width + 1) {
        Some(excess) => format!("  …{}", text.chars().skip(excess + 2).collect::<String>()),
        None => format!("  {text:>width$}"),
    }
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

pub(super) fn opening(layout: &Layout, first: Option<&Record>) -> String {
    let last = layout.shared_inputs.len().saturating_sub(1);
    let inputs = layout
        .shared_inputs
        .iter()
        .enumerate()
        .map(|(k, input)| printable(input) + if k < last { "," } else { "" });
    let mut text = wrapped(
        &format!("{}:", layout.title),
        inputs.collect::<Vec<_>>().iter().map(String::as_str),
    );
    for column in layout.columns.iter().filter(|column| column.shown == Shown::Above) {
        text.extend(
            first
                .and_then(|first| show(column, first, DIGITS))
                .map(|note| wrapped(&format!("{}:", column.label), note.split(' '))),
        );
    }
    text.extend(layout.legend.iter().map(|(label, meaning)| format!("{label}: {meaning}\n")));
    text.push('\n');
    if !layout.single_case {
        text += "case";
        text.extend(
            fitting(layout).map(|column| cell(&printable(&column.label), width_of(column))),
        );
        text.push('\n');
    }
    text
}

pub(super) fn row(layout: &Layout, record: &Record) -> String {
    let mut text = if layout.single_case { listing(layout, record) } else { line(layout, record) };
    text.extend(
        record.error.iter().map(|error| wrapped("      error:", printable(error).split(' '))),
    );
    text
}

fn line(layout: &Layout, record: &Record) -> String {
    let cells = fitting(layout).map(|column| {
        cell(&show(column, record, DIGITS).unwrap_or_else(|| "-".into()), width_of(column))
    });
    format!("{:>CASE_WIDTH$}{}\n", record.case, cells.collect::<String>())
}

fn listing(layout: &Layout, record: &Record) -> String {
    let listed =
        layout.columns.iter().filter(|column| !matches!(column.shown, Shown::Never | Shown::Above));
    let entry = |column: &Column| {
        let label: String = printable(&column.label).chars().take(2 * LABEL_WIDTH).collect();
        Some(wrapped(
            &format!("{label:LABEL_WIDTH$}"),
            show(column, record, DIGITS + 1)?.split(' '),
        ))
    };
    listed.filter_map(entry).collect()
}
