//! Records as CSV, or with tabs. Numbers have the shortest digits that read back exactly.

use super::digits::{self, Digits, ROOM, STRETCH, write_count};
use super::layout::{Column, Source};
use super::record::{Cells, Records, Value};
use crate::stretches::stretches;
use std::ops::Range;

/// A text of up to this many bytes is copied at that fixed size, which spares a call.
const SHORT: usize = 32;

pub(super) fn header(columns: &[Column], separator: u8, out: &mut Vec<u8>) {
    for column in columns {
        write_text(&column.name, out);
        out.push(separator);
    }
    end_line(out);
}

/// Replaces the separator after the last cell.
fn end_line(out: &mut Vec<u8>) {
    out.pop();
    out.push(b'\n');
}

pub(super) fn rows(columns: &[Column], records: &Records, separator: u8, out: &mut Vec<u8>) {
    let mut pieces = pieces(columns, records, separator);
    for rows in stretches(records.len(), STRETCH) {
        let mut room = ROOM.max(SHORT);
        for piece in &mut pieces {
            room += piece.cells.prepare(records, rows.clone()) + rows.len() * piece.tail_len;
        }

        let start = out.len();
        out.resize(start + room, 0);
        let len = write_lines(&pieces, rows, &mut out[start..]);
        out.truncate(start + len);
    }
}

/// Gives the length of the lines. Each text may spill over, and the next one overwrites that.
#[multiversion::multiversion(targets("x86_64+avx2+bmi2+lzcnt"))]
fn write_lines(pieces: &[Piece], rows: Range<usize>, lines: &mut [u8]) -> usize {
    let mut end = 0;
    for (place, row) in rows.enumerate() {
        for Piece { cells, tail, tail_len } in pieces {
            let rest = &mut lines[end..];
            end += match cells {
                Varying::Numbers(numbers, digits) => digits.write(place, numbers[row], room(rest)),
                Varying::Cases(first) => write_count(first + row as u64, room(rest)),
                Varying::Texts(_, Texts { letters, places }) => {
                    copy(&letters[places[place].start..], places[place].len(), rest)
                }
                Varying::None => 0,
            };
            end += copy(tail, *tail_len, &mut lines[end..]);
        }
    }
    end
}

#[inline(always)]
fn room(rest: &mut [u8]) -> &mut [u8; ROOM] {
    rest.first_chunk_mut().expect("the lines have room to spare")
}

/// Copies the first `len` bytes of a text that is followed by [`SHORT`] spare ones.
#[inline(always)]
fn copy(text: &[u8], len: usize, out: &mut [u8]) -> usize {
    out[..SHORT].copy_from_slice(&text[..SHORT]);
    if len > SHORT {
        out[SHORT..len].copy_from_slice(&text[SHORT..len]);
    }
    len
}

/// Part of a row. In a sweep, half of the columns are the same throughout a block.
struct Piece<'a> {
    cells: Varying<'a>,
    /// What follows in every row: separators, cells that do not vary, and the line's end.
    tail: Vec<u8>,
    tail_len: usize,
}

/// A column whose cells differ, with those of a stretch of rows made ready to write.
enum Varying<'a> {
    /// The row starts with a cell that does not vary.
    None,
    /// The number of the block's first case.
    Cases(u64),
    Numbers(&'a [f64], Box<Digits>),
    Texts(&'a Column, Texts),
}

#[derive(Default)]
struct Texts {
    letters: Vec<u8>,
    places: Vec<Range<usize>>,
}

fn pieces<'a>(columns: &'a [Column], records: &'a Records, separator: u8) -> Vec<Piece<'a>> {
    let mut pieces: Vec<Piece> = Vec::new();
    for column in columns {
        let cells = Varying::of(column, records);
        let is_uniform = matches!(cells, Varying::None);
        if !is_uniform || pieces.is_empty() {
            pieces.push(Piece { cells, tail: Vec::with_capacity(2 * SHORT), tail_len: 0 });
        }

        let tail = &mut pieces.last_mut().expect("there is one by now").tail;
        if is_uniform {
            write_cell(column, records, 0, tail);
        }
        tail.push(separator);
    }

    if let Some(last) = pieces.last_mut() {
        end_line(&mut last.tail);
    }
    for piece in &mut pieces {
        piece.tail_len = piece.tail.len();
        piece.tail.extend([0; SHORT]);
    }
    pieces
}

impl<'a> Varying<'a> {
    fn of(column: &'a Column, records: &'a Records) -> Self {
        let is_uniform = match column.source {
            Source::Field(field) => records.fields[field].is_uniform(),
            Source::Warnings => {
                records.warnings.iter().all(|of_row| *of_row == records.warnings[0])
            }
            Source::Error => records.errors.iter().all(Option::is_none),
            Source::Case => return Self::Cases(records.first_case),
        };

        if is_uniform {
            Self::None
        } else if let Source::Field(field) = column.source
            && let Cells::Numbers(numbers) = &records.fields[field]
        {
            Self::Numbers(numbers, Box::new(Digits::new()))
        } else {
            Self::Texts(column, Texts::default())
        }
    }

    /// Makes some rows' cells ready, and gives the most bytes that they may take.
    fn prepare(&mut self, records: &Records, rows: Range<usize>) -> usize {
        match self {
            Self::None => 0,
            Self::Cases(_) => rows.len() * digits::LONGEST,
            Self::Numbers(numbers, digits) => {
                digits.find(&numbers[rows.clone()]);
                rows.len() * digits::LONGEST
            }
            Self::Texts(column, texts) => {
                texts.spell(column, records, rows);
                texts.places.iter().map(Range::len).sum()
            }
        }
    }
}

impl Texts {
    fn spell(&mut self, column: &Column, records: &Records, rows: Range<usize>) {
        let Self { letters, places } = self;
        letters.clear();
        places.clear();
        for row in rows {
            // Warnings are slow to word, and neighbours mostly have the same.
            if let Some(last) = places.last()
                && column.source == Source::Warnings
                && records.warnings[row] == records.warnings[row - 1]
            {
                places.push(last.clone());
                continue;
            }
            let start = letters.len();
            write_cell(column, records, row, letters);
            places.push(start..letters.len());
        }
        letters.extend([0; SHORT]);
    }
}

fn write_cell(column: &Column, records: &Records, row: usize, out: &mut Vec<u8>) {
    if column.source == Source::Warnings {
        let messages: Vec<String> = records.warning_texts(row).collect();
        return write_text(&messages.join(" | "), out);
    }
    match &*column.value(records, row) {
        Value::Number(number) => out.extend(zmij::Buffer::new().format_finite(*number).as_bytes()),
        Value::Count(count) => out.extend(itoa::Buffer::new().format(*count).as_bytes()),
        Value::Text(text) => write_text(text, out),
        Value::Null | Value::List(_) | Value::Object(_) => {}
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
