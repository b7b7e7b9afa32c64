//! Records as CSV, JSON or a table. Each row is written on its own, so a run can stream and resume.

use super::record::{Layout, Record, Value};
use super::table;
use std::cell::RefCell;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Format {
    Table,
    Csv,
    Json,
}

impl Format {
    pub const NAMES: [&str; 3] = ["table", "csv", "json"];

    pub fn named(name: &str) -> Option<Self> {
        let place = Self::NAMES.iter().position(|own| own.eq_ignore_ascii_case(name))?;
        Some([Self::Table, Self::Csv, Self::Json][place])
    }

    /// What stands before the rows. `first` is the first of them, if there is any.
    pub fn opening(self, layout: &Layout, first: Option<&Record>, out: &mut Vec<u8>) {
        match self {
            Self::Table => out.extend(table::opening(layout, first).bytes()),
            Self::Json => out.push(b'['),
            Self::Csv => {
                out.extend(b"case,");
                for column in &layout.columns {
                    csv_text(&layout.name(column), out);
                    out.push(b',');
                }
                out.extend(b"warnings,error\n");
            }
        }
    }

    pub fn row(self, layout: &Layout, record: &Record, is_first: bool, out: &mut Vec<u8>) {
        match self {
            Self::Table => out.extend(table::row(layout, record).bytes()),
            Self::Csv => csv_row(layout, record, out),
            Self::Json => {
                out.extend(if is_first { "\n" } else { ",\n" }.bytes());
                json_row(layout, record, out);
            }
        }
    }

    pub fn closing(self) -> &'static [u8] {
        if self == Self::Json { b"\n]\n" } else { b"" }
    }
}

/// The shortest digits that read back exactly.
#[inline]
fn number(value: f64, out: &mut Vec<u8>) {
    out.extend_from_slice(zmij::Buffer::new().format_finite(value).as_bytes());
}

fn count(value: u64, out: &mut Vec<u8>) {
    out.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
}

/// A column's last number with its text. In a sweep, half of a row repeats the row before.
#[derive(Clone, Copy, Default)]
struct Recent {
    bits: Option<u64>,
    text: [u8; 24],
    length: usize,
}

impl Recent {
    #[inline]
    fn write(&mut self, value: f64, out: &mut Vec<u8>) {
        if self.bits.replace(value.to_bits()) != Some(value.to_bits()) {
            let mut buffer = zmij::Buffer::new();
            let text = buffer.format_finite(value).as_bytes();
            self.length = text.len();
            self.text[..text.len()].copy_from_slice(text);
            return out.extend_from_slice(text);
        }
        // A copy of fixed length needs no call.
        let end = out.len() + self.length;
        out.extend_from_slice(&self.text);
        out.truncate(end);
    }
}

fn csv_row(layout: &Layout, record: &Record, out: &mut Vec<u8>) {
    thread_local!(static RECENT: RefCell<Vec<Recent>> = const { RefCell::new(Vec::new()) });
    count(record.case, out);
    RECENT.with_borrow_mut(|recent| {
        recent.resize(layout.columns.len(), Recent::default());
        for (column, recent) in layout.columns.iter().zip(recent) {
            out.push(b',');
            match record.cell(column) {
                Value::Number(value) => recent.write(*value, out),
                Value::Count(value) => count(*value, out),
                Value::Text(text) => csv_text(text, out),
                Value::Null | Value::List(_) | Value::Object(_) => {}
            }
        }
    });
    out.push(b',');
    if !record.warnings.is_empty() {
        csv_text(
            &record
                .warnings
                .iter()
                .map(|warning| warning.message())
                .collect::<Vec<_>>()
                .join(" | "),
            out,
        );
    }
    out.push(b',');
    csv_text(record.error.as_deref().unwrap_or_default(), out);
    out.push(b'\n');
}

/// A spreadsheet would run text that starts like a formula, so that gets an apostrophe in front.
fn csv_text(text: &str, out: &mut Vec<u8>) {
    if text.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return out.extend_from_slice(text.as_bytes());
    }
    let is_number = || text.parse::<f64>().is_ok_and(f64::is_finite) && !text.starts_with('+');
    let formula = text.trim_start().starts_with(['=', '+', '-', '@']) && !is_number()
        || text.starts_with(['\t', '\r']);
    // Where semicolons or tabs separate cells, quotes keep what follows one from starting a formula.
    let quoted =
        text.bytes().any(|byte| matches!(byte, b',' | b'"' | b'\n' | b'\r' | b';' | b'\t'));
    out.extend(quoted.then_some(b'"'));
    out.extend(formula.then_some(b'\''));
    match quoted {
        true => out.extend_from_slice(text.replace('"', "\"\"").as_bytes()),
        false => out.extend_from_slice(text.as_bytes()),
    }
    out.extend(quoted.then_some(b'"'));
}

fn json_row(layout: &Layout, record: &Record, out: &mut Vec<u8>) {
    out.extend(b"{\"case\":");
    count(record.case, out);
    let warnings = Value::list(record.warnings.iter().map(ToString::to_string));
    let last = [("warnings", &warnings), ("error", &record.error.clone().into())];
    for (name, value) in layout.fields.iter().map(String::as_str).zip(&record.values).chain(last) {
        out.push(b',');
        json_entry(name, value, out);
    }
    out.push(b'}');
}

fn json_entry(name: &str, value: &Value, out: &mut Vec<u8>) {
    json_text(name, out);
    out.push(b':');
    json_value(value, out);
}

fn json_text(text: &str, out: &mut Vec<u8>) {
    serde_json::to_writer(out, text).expect("a vector takes any write");
}

fn json_value(value: &Value, out: &mut Vec<u8>) {
    fn joined<T>(
        brackets: &[u8; 2],
        items: &[T],
        out: &mut Vec<u8>,
        write: impl Fn(&T, &mut Vec<u8>),
    ) {
        out.push(brackets[0]);
        for (index, item) in items.iter().enumerate() {
            out.extend((index > 0).then_some(b','));
            write(item, out);
        }
        out.push(brackets[1]);
    }
    match value {
        Value::Null => out.extend(b"null"),
        Value::Number(value) => number(*value, out),
        Value::Count(value) => count(*value, out),
        Value::Text(text) => json_text(text, out),
        Value::List(items) => joined(b"[]", items, out, json_value),
        Value::Object(entries) => {
            joined(b"{}", entries, out, |(name, value), out| json_entry(name, value, out))
        }
    }
}
