//! Records as CSV, or with tabs. Numbers have the shortest digits that read back exactly.

use super::layout::{Column, Source};
use super::record::{Cells, Records, Value};

pub(super) fn header(columns: &[Column], separator: u8, out: &mut Vec<u8>) {
    for column in columns {
        write_text(&column.name, out);
        out.push(separator);
    }
    end_line(out);
}

pub(super) fn rows(columns: &[Column], records: &Records, separator: u8, out: &mut Vec<u8>) {
    let pieces = pieces(columns, records, separator);
    for row in 0..records.len() {
        let start = out.len();
        for piece in &pieces {
            match piece {
                Piece::Repeated(text) => out.extend_from_slice(text),
                Piece::Numbers(numbers) => write_number(numbers[row], out),
                Piece::Case => write_count(records.case(row), out),
                Piece::Other(column) => write_cell(column, records, row, out),
            }
            out.push(separator);
        }
        end_line(out);

        if row == 0 {
            out.reserve((out.len() - start + 32) * (records.len() - 1));
        }
    }
}

/// Replaces the separator after the last cell.
fn end_line(out: &mut Vec<u8>) {
    out.pop();
    out.push(b'\n');
}

/// Part of a row. In a sweep, half of the columns are the same throughout a block.
enum Piece<'a> {
    /// One or more cells that are the same in every row.
    Repeated(Vec<u8>),
    Numbers(&'a [f64]),
    Case,
    Other(&'a Column),
}

fn pieces<'a>(columns: &'a [Column], records: &'a Records, separator: u8) -> Vec<Piece<'a>> {
    let mut pieces = Vec::new();
    for column in columns {
        let is_uniform = match column.source {
            Source::Field(field) => records.fields[field].is_uniform(),
            Source::Warnings => {
                records.warnings.iter().all(|of_row| *of_row == records.warnings[0])
            }
            Source::Error => records.errors.iter().all(Option::is_none),
            Source::Case => false,
        };

        if is_uniform {
            match pieces.last_mut() {
                Some(Piece::Repeated(text)) => text.push(separator),
                _ => pieces.push(Piece::Repeated(Vec::new())),
            }
            if let Some(Piece::Repeated(text)) = pieces.last_mut() {
                write_cell(column, records, 0, text);
            }
        } else if let Source::Field(field) = column.source
            && let Cells::Numbers(numbers) = &records.fields[field]
        {
            pieces.push(Piece::Numbers(numbers));
        } else if column.source == Source::Case {
            pieces.push(Piece::Case);
        } else {
            pieces.push(Piece::Other(column));
        }
    }
    pieces
}

fn write_cell(column: &Column, records: &Records, row: usize, out: &mut Vec<u8>) {
    if column.source == Source::Warnings {
        let messages: Vec<String> = records.warning_texts(row).collect();
        return write_text(&messages.join(" | "), out);
    }
    match &*column.value(records, row) {
        Value::Number(number) => write_number(*number, out),
        Value::Count(count) => write_count(*count, out),
        Value::Text(text) => write_text(text, out),
        Value::Null | Value::List(_) | Value::Object(_) => {}
    }
}

#[inline]
fn write_count(count: u64, out: &mut Vec<u8>) {
    out.extend_from_slice(itoa::Buffer::new().format(count).as_bytes());
}

#[inline]
fn write_number(number: f64, out: &mut Vec<u8>) {
    if !number.is_nan() {
        out.extend_from_slice(zmij::Buffer::new().format_finite(number).as_bytes());
    }
}

/// A spreadsheet would run text that starts like a formula, so that gets an apostrophe in front.
fn write_text(text: &str, out: &mut Vec<u8>) {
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
