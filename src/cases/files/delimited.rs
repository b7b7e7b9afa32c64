//! Rows of a text table.

use super::row::{MOST_BYTES, MOST_CELLS, Row, TOO_LONG, Visit};
use crate::encoding;
use crate::{Error, Result};
use encoding_rs::Encoding;
use std::io::{self, Read};
use std::path::Path;

/// The separators, the preferred first where two read a header equally well. A table of one column then
/// counts as separated by tabs, which leaves its commas to be decimal ones.
pub(super) const DELIMITERS: [u8; 5] = *b"\t;,| ";

pub(super) fn for_each_row(
    path: &Path,
    encoding: &'static Encoding,
    delimiter: u8,
    visit: Visit,
) -> Result<()> {
    let text = encoding::open(path, encoding).map_err(|error| Error::read(path, error))?;
    // A last line end makes every record end alike.
    let text =
        TrimmingReader { text: text.chain(&b"\n"[..]), delimiter, place: Place::Start, length: 0 };
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text);
    let mut record = csv::StringRecord::new();
    while reader.read_record(&mut record).map_err(|error| Error::read(path, error))? {
        // The record's own position would be that of any blank lines before it.
        let inner_lines = record.as_slice().bytes().filter(|&byte| byte == b'\n').count() as u64;
        let line = (reader.position().line() - 1)
            .saturating_sub(inner_lines)
            .max(record.position().map_or(1, csv::Position::line));
        let row = if delimiter == b' ' {
            words(&record)
        } else {
            Row { cells: record.clone(), ..Row::default() }
        };
        if row.cells.len() > MOST_CELLS {
            return Err(Error::read(path, TOO_LONG));
        }
        if visit(Row { line, ..row })?.is_break() {
            break;
        }
    }
    Ok(())
}

/// Runs of spaces are one separator, and a bracketed unit belongs to the word before it.
fn words(record: &csv::StringRecord) -> Row {
    let cells = csv::StringRecord::with_capacity(record.as_slice().len(), 8);
    let (mut row, mut last, mut start) = (Row { cells, ..Row::default() }, String::new(), 0);
    for word in record {
        let span = start..start + word.chars().count();
        start = span.end + 1;
        match row.spans.last_mut() {
            _ if word.is_empty() => continue,
            Some(last_span) if continues(&last, word) => last_span.end = span.end,
            Some(_) => {
                row.cells.push_field(&last);
                row.spans.push(span);
                last.clear();
            }
            None => row.spans.push(span),
        }
        last.push_str(word);
    }
    row.cells.extend((!last.is_empty()).then_some(last));
    row
}

/// Whether a word is part of the cell before it. In a row of units, each bracket is a cell.
fn continues(cell: &str, word: &str) -> bool {
    let count = |marks: &[u8]| cell.bytes().filter(|byte| marks.contains(byte)).count();
    let is_unit =
        word.starts_with(['[', '(']) && !cell.trim_start_matches('#').starts_with(['[', '(']);
    is_unit || cell == "#" || cell.len() < 40 && count(b"[(") > count(b"])")
}

/// Drops the spaces at the start of each cell, so that a quote after them counts as one, and stops
/// at a row that is too long.
struct TrimmingReader<R> {
    text: R,
    delimiter: u8,
    place: Place,
    /// The length of the row so far.
    length: usize,
}

/// Where the reader is within a cell.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Start,
    Plain,
    Quoted,
    /// The reader has passed a quote that closes the cell, or that is the first of two.
    AfterQuote,
}

impl<R: Read> Read for TrimmingReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let (count, mut kept) = (self.text.read(buffer)?, 0);
            for index in 0..count {
                let byte = buffer[index];
                self.length += 1;
                self.place = match (self.place, byte) {
                    (Place::Start, b' ') if self.delimiter != b' ' => continue,
                    (Place::Quoted, b'"') => Place::AfterQuote,
                    (Place::Quoted, _) | (Place::Start | Place::AfterQuote, b'"') => Place::Quoted,
                    (_, b'\n') => {
                        self.length = 0;
                        Place::Start
                    }
                    _ if byte == self.delimiter => Place::Start,
                    _ => Place::Plain,
                };
                buffer[kept] = byte;
                kept += 1;
            }

            if self.length > MOST_BYTES {
                return Err(io::Error::other(TOO_LONG));
            }
            if kept > 0 || count == 0 {
                return Ok(kept);
            }
        }
    }
}
