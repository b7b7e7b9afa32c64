//! Records as CSV, or with tabs. Numbers have the shortest digits that read back exactly.

use super::layout::{Column, Source};
use super::record::{Cells, Records, Value};
use crate::parallel;
use std::ops::Range;

/// The numbers of this many rows are spelt out before any is copied. A text that is read at once
/// would have to wait until its last digit is stored.
const STRETCH: usize = 32;

pub(super) fn header(columns: &[Column], separator: u8, out: &mut Vec<u8>) {
    for column in columns {
        write_text(&column.name, out);
        out.push(separator);
    }
    end_line(out);
}

pub(super) fn rows(columns: &[Column], records: &Records, separator: u8, out: &mut Vec<u8>) {
    let mut pieces = pieces(columns, records, separator);
    for rows in parallel::stretches(records.len(), STRETCH) {
        let mut texts = vec![[&[][..]; STRETCH]; pieces.len()];
        for (piece, texts) in pieces.iter_mut().zip(&mut texts) {
            piece.spell(records, rows.clone(), &mut texts[..rows.len()]);
        }

        let (start, letters) =
            (out.len(), texts.as_flattened().iter().map(|text| text.len()).sum::<usize>());
        out.resize(start + letters + texts.len() * rows.len(), separator);
        let (lines, mut end) = (&mut out[start..], 0);
        for row in 0..rows.len() {
            for texts in &texts {
                copy(texts[row], &mut lines[end..][..texts[row].len()]);
                end += texts[row].len() + 1;
            }
            lines[end - 1] = b'\n';
        }
    }
}

/// Copies a short text as two overlapping parts of a fixed size, which spares a call.
#[inline(always)]
fn copy(text: &[u8], target: &mut [u8]) {
    #[inline(always)]
    fn copy_ends<const N: usize>(text: &[u8], target: &mut [u8]) {
        let last = text.len() - N;
        target[..N].copy_from_slice(&text[..N]);
        target[last..][..N].copy_from_slice(&text[last..][..N]);
    }

    match text.len() {
        0 => {}
        33..=64 => copy_ends::<32>(text, target),
        16..=32 => copy_ends::<16>(text, target),
        8..=15 => copy_ends::<8>(text, target),
        4..=7 => copy_ends::<4>(text, target),
        2..=3 => copy_ends::<2>(text, target),
        1 => target[0] = text[0],
        _ => target.copy_from_slice(text),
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
    /// These have room for the texts of a stretch of rows.
    Numbers(&'a [f64], Box<[zmij::Buffer; STRETCH]>),
    Case(Box<[itoa::Buffer; STRETCH]>),
    Other(&'a Column, Vec<u8>),
}

impl Piece<'_> {
    /// Gives its text in each of some rows.
    fn spell<'p>(&'p mut self, records: &Records, rows: Range<usize>, texts: &mut [&'p [u8]]) {
        match self {
            Self::Repeated(text) => texts.fill(text),
            Self::Numbers(numbers, buffers) => {
                for ((text, buffer), &number) in
                    texts.iter_mut().zip(buffers.iter_mut()).zip(&numbers[rows])
                {
                    *text = number_text(number, buffer).as_bytes();
                }
            }
            Self::Case(buffers) => {
                for ((text, buffer), row) in texts.iter_mut().zip(buffers.iter_mut()).zip(rows) {
                    *text = buffer.format(records.case(row)).as_bytes();
                }
            }
            Self::Other(column, buffer) => {
                buffer.clear();
                let mut places = [(0, 0); STRETCH];
                for (k, row) in rows.enumerate() {
                    // Warnings are slow to word, and neighbours mostly have the same.
                    if k > 0
                        && column.source == Source::Warnings
                        && records.warnings[row] == records.warnings[row - 1]
                    {
                        places[k] = places[k - 1];
                        continue;
                    }
                    let start = buffer.len();
                    write_cell(column, records, row, buffer);
                    places[k] = (start, buffer.len());
                }
                for (text, (start, end)) in texts.iter_mut().zip(places) {
                    *text = &buffer[start..end];
                }
            }
        }
    }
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
            pieces.push(Piece::Numbers(
                numbers,
                Box::new(std::array::from_fn(|_| zmij::Buffer::new())),
            ));
        } else if column.source == Source::Case {
            pieces.push(Piece::Case(Box::new([itoa::Buffer::new(); STRETCH])));
        } else {
            pieces.push(Piece::Other(column, Vec::new()));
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
        Value::Number(number) => {
            out.extend(number_text(*number, &mut zmij::Buffer::new()).as_bytes())
        }
        Value::Count(count) => out.extend(itoa::Buffer::new().format(*count).as_bytes()),
        Value::Text(text) => write_text(text, out),
        Value::Null | Value::List(_) | Value::Object(_) => {}
    }
}

#[inline]
fn number_text(number: f64, buffer: &mut zmij::Buffer) -> &str {
    if number.is_nan() { "" } else { buffer.format_finite(number) }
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
