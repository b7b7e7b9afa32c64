//! Rows of an OpenDocument sheet, read one at a time.
//!
//! calamine reads these too, but drops merged cells and how a number is shown.

use super::merges::{Merge, Merges};
use super::row::{MOST_BYTES, MOST_CELLS, Remark, Row, TOO_LONG, Visit};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use std::io::BufRead;

/// LibreOffice allows no more lines than this.
const MOST_LINES: u64 = 1 << 24;

type Failure = Box<dyn std::error::Error>;

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let found = tag.try_get_attribute(name).ok()??;
    Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}

fn count(tag: &BytesStart, name: &str) -> usize {
    attribute(tag, name).and_then(|text| text.parse::<u32>().ok()).unwrap_or(1).max(1) as usize
}

fn reader<R: BufRead>(content: R) -> Reader<R> {
    let mut reader = Reader::from_reader(content);
    reader.config_mut().expand_empty_elements = true;
    reader
}

pub(super) fn visible_sheets(content: impl BufRead) -> Result<Vec<String>, Failure> {
    let (mut xml, mut buffer) = (reader(content), Vec::new());
    let (mut sheets, mut hidden_styles, mut style) = (Vec::new(), Vec::new(), None);
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer)? {
            Event::Eof => return Ok(sheets),
            Event::Start(tag) => match tag.name().as_ref() {
                "style:style" => style = attribute(&tag, "style:name"),
                "style:table-properties"
                    if attribute(&tag, "table:display").as_deref() == Some("false") =>
                {
                    hidden_styles.extend(style.clone());
                }
                "table:table"
                    if attribute(&tag, "table:style-name")
                        .is_none_or(|style| !hidden_styles.contains(&style)) =>
                {
                    sheets.extend(attribute(&tag, "table:name"));
                }
                _ => {}
            },
            _ => {}
        }
    }
}

/// The outer result is that of reading, and the inner one that of the visit.
pub(super) fn for_each_row(
    content: impl BufRead,
    sheet: &str,
    visit: Visit,
) -> Result<crate::error::Result<()>, Failure> {
    let (mut xml, mut buffer) = (reader(content), Vec::new());
    let (mut in_sheet, mut line, mut merges) = (false, 1, Merges::default());
    loop {
        buffer.clear();
        let Event::Start(tag) = xml.read_event_into(&mut buffer)? else {
            if buffer.is_empty() && xml.get_mut().fill_buf()?.is_empty() {
                return Ok(Ok(()));
            }
            continue;
        };
        if tag.name().as_ref() == "table:table" {
            in_sheet = attribute(&tag, "table:name").as_deref() == Some(sheet);
        }
        if !in_sheet || tag.name().as_ref() != "table:table-row" {
            continue;
        }

        let end = line + count(&tag, "table:number-rows-repeated") as u64;
        let row = read_row(&mut xml, line, &mut merges)?;
        for line in (line..end.min(MOST_LINES)).take_while(|_| !row.cells.is_empty()) {
            match visit(merges.fill(Row { line, ..row.clone() })) {
                Ok(flow) if flow.is_continue() => {}
                other => return Ok(other.map(drop)),
            }
        }
        line = end;
    }
}

fn read_row(
    xml: &mut Reader<impl BufRead>,
    line: u64,
    merges: &mut Merges,
) -> Result<Row, Failure> {
    let (mut row, mut column, mut buffer) = (Row { line, ..Row::default() }, 0, Vec::new());
    // Between the cells there is nothing but blank text.
    loop {
        buffer.clear();
        let tag = match xml.read_event_into(&mut buffer)? {
            Event::Start(tag) => tag,
            Event::End(_) | Event::Eof => return Ok(row),
            _ => continue,
        };
        let (text, remark) = value_of(&tag, shown_text(xml)?);
        let repeats = count(&tag, "table:number-columns-repeated");

        if !text.is_empty() && tag.name().as_ref() == "table:table-cell" {
            if column + repeats > MOST_CELLS
                || row.cells.as_slice().len() + repeats * text.len() > MOST_BYTES
            {
                return Err(TOO_LONG.into());
            }
            for repeated in column..column + repeats {
                row.push(repeated, &text, remark.clone());
            }
            let [lines, columns] = ["rows", "columns"]
                .map(|span| count(&tag, &format!("table:number-{span}-spanned")));
            if lines * columns > 1 {
                let last = MOST_CELLS.min(column + columns - 1);
                let merge =
                    Merge { lines: [line, line + lines as u64 - 1], columns: [column, last] };
                merges.begin(merge, &row);
            }
        }
        column += repeats;
    }
}

/// A cell's paragraphs, without any comment on it. It reads to the cell's end.
fn shown_text(xml: &mut Reader<impl BufRead>) -> Result<String, Failure> {
    let (mut text, mut buffer, mut open) = (String::new(), Vec::new(), Vec::<String>::new());
    loop {
        buffer.clear();
        let is_shown = open.first().is_some_and(|outer| outer == "text:p");
        match xml.read_event_into(&mut buffer)? {
            Event::Start(tag) => {
                match tag.name().as_ref() {
                    "text:p" if open.is_empty() && !text.is_empty() => text.push('\n'),
                    "text:s" | "text:tab" | "text:line-break" if is_shown => text.push(' '),
                    _ => {}
                }
                open.push(tag.name().as_ref().into());
            }
            Event::Text(piece) if is_shown => text += &piece.xml10_content(),
            Event::GeneralRef(name) if is_shown => {
                text += &quick_xml::escape::unescape(&format!("&{};", name.xml10_content()))?
            }
            Event::End(_) if open.pop().is_none() => return Ok(text),
            Event::Eof => return Err("it is cut off".into()),
            _ => {}
        }
    }
}

fn value_of(tag: &BytesStart, shown: String) -> (String, Option<Remark>) {
    let is_error = attribute(tag, "calcext:value-type").as_deref() == Some("error");
    match (attribute(tag, "office:value-type").as_deref(), attribute(tag, "office:value")) {
        _ if is_error => (shown, None),
        (Some("percentage"), Some(value)) => (value, Some(Remark::Percent)),
        (Some("float" | "currency"), Some(value)) => {
            let unit = shown.trim_start_matches(|c: char| {
                c.is_ascii_digit() || c.is_whitespace() || ".,'+-−E".contains(c)
            });
            (
                value,
                Some(if unit.is_empty() { Remark::Number } else { Remark::ShownWith(unit.into()) }),
            )
        }
        // Dates are shown in many ways, of which some start as a number does.
        (Some("date"), _) => (attribute(tag, "office:date-value").unwrap_or(shown), None),
        _ => match attribute(tag, "table:formula") {
            Some(formula) if shown.is_empty() && attribute(tag, "office:value-type").is_none() => {
                (formula, Some(Remark::Uncomputed))
            }
            _ => (shown, None),
        },
    }
}
