//! Rows of a workbook's sheets: `.xlsx` and `.ods` one at a time, and the old `.xls` whole.

use super::merges::{Merge, Merges};
use super::ods;
use super::row::{MOST_BYTES, Remark, Row, TOO_LONG, Visit, number_text};
use crate::{Error, Result};
use calamine::{Data, DataRef, Dimensions, Reader, SheetType, SheetVisible, Xls, Xlsx};
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::ops::ControlFlow;
use std::path::Path;
use zip::ZipArchive;

/// Excel allows no more columns than this.
const MOST_COLUMNS: u32 = 16_384;
/// The most bytes of an `.xls` file, or of a workbook's shared texts, which are held in memory.
const MOST_HELD: u64 = 200 << 20;

type Failure = Box<dyn std::error::Error>;

#[derive(Clone)]
pub(in crate::cases) struct Sheet {
    pub name: String,
    kind: Kind,
    /// The merged ranges, sorted by their first line.
    merges: Vec<Merge>,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// Whether its formulas have yet to be computed.
    Xlsx {
        is_uncomputed: bool,
    },
    Xls,
    Ods,
}

fn unreadable(path: &Path, failure: Failure) -> Error {
    Error::read(path, format!("it is not a readable workbook ({failure})"))
}

/// The sheets that are not hidden, or `None` if a file that starts with `magic` is no workbook.
pub(super) fn visible_sheets(path: &Path, magic: &[u8]) -> Result<Option<Vec<Sheet>>> {
    let sheets = match magic {
        b"PK\x03\x04" => zipped_sheets(path),
        b"\xD0\xCF\x11\xE0" => old_sheets(path),
        _ => return Ok(None),
    };
    sheets.map(Some).map_err(|failure| unreadable(path, failure))
}

fn zipped_sheets(path: &Path) -> std::result::Result<Vec<Sheet>, Failure> {
    let mut archive = ZipArchive::new(File::open(path)?)?;
    check_sizes(&mut archive)?;
    if let Ok(content) = archive.by_name("content.xml") {
        let names = ods::visible_sheets(BufReader::new(content))?;
        let to_sheet = |name| Sheet { name, kind: Kind::Ods, merges: Vec::new() };
        return Ok(names.into_iter().map(to_sheet).collect());
    }

    // Libraries that write formulas store 0 for each, and ask the spreadsheet to compute them.
    let mut settings = String::new();
    archive.by_name("xl/workbook.xml")?.take(MOST_BYTES as u64).read_to_string(&mut settings).ok();
    let is_uncomputed =
        ["1", "true"].iter().any(|yes| settings.contains(&format!("fullCalcOnLoad=\"{yes}\"")));

    let (mut workbook, mut sheets): (Xlsx<_>, _) = (calamine::open_workbook(path)?, Vec::new());
    for name in names_of_tables(workbook.sheets_metadata()) {
        let merges = sorted(workbook.merge_cells_by_sheet_name(&name)?);
        sheets.push(Sheet { name, kind: Kind::Xlsx { is_uncomputed }, merges });
    }
    Ok(sheets)
}

fn old_sheets(path: &Path) -> std::result::Result<Vec<Sheet>, Failure> {
    if path.metadata()?.len() > MOST_HELD {
        return Err("it is over the limit of 200 MB".into());
    }
    let workbook: Xls<_> =
        calamine::open_workbook(path).map_err(|error| format!("{error}; is it encrypted?"))?;

    let mut sheets = Vec::new();
    for name in names_of_tables(workbook.sheets_metadata()) {
        let merges = sorted(workbook.merge_cells_by_sheet_name(&name)?);
        sheets.push(Sheet { name, kind: Kind::Xls, merges });
    }
    Ok(sheets)
}

fn names_of_tables(sheets: &[calamine::Sheet]) -> Vec<String> {
    let is_table = |sheet: &&calamine::Sheet| {
        sheet.visible == SheetVisible::Visible && sheet.typ == SheetType::WorkSheet
    };
    sheets.iter().filter(is_table).map(|sheet| sheet.name.clone()).collect()
}

fn sorted(ranges: Vec<Dimensions>) -> Vec<Merge> {
    let merge = |Dimensions { start, end }| Merge {
        lines: [start.0, end.0].map(|row| u64::from(row) + 1),
        columns: [start.1, end.1].map(|column| column.min(MOST_COLUMNS) as usize),
    };
    let mut merges: Vec<Merge> = ranges.into_iter().map(merge).collect();
    merges.sort_by_key(|merge| merge.lines[0]);
    merges
}

/// A small archive can hold a text of gigabytes, which a parser would load whole.
fn check_sizes(archive: &mut ZipArchive<File>) -> std::result::Result<(), Failure> {
    for index in 0..archive.len() {
        let part = archive.by_index(index)?;
        let name = part.name()?.to_lowercase();
        if name.contains("sharedstrings") && part.size() > MOST_HELD {
            return Err("its texts are over the limit of 200 MB".into());
        }
        if !name.ends_with(".xml") || part.size() <= MOST_BYTES as u64 {
            continue;
        }

        let (mut xml, mut since_tag) = (BufReader::with_capacity(1 << 16, part), 0);
        while let piece @ [_, ..] = xml.fill_buf()? {
            since_tag = if piece.contains(&b'<') { 0 } else { since_tag + piece.len() };
            if since_tag > MOST_BYTES {
                return Err(TOO_LONG.into());
            }
            let length = piece.len();
            xml.consume(length);
        }
    }
    Ok(())
}

/// Gathers cells into rows, and fills in the merged ones.
struct Rows<'a, 'b> {
    row: Row,
    waiting: &'a [Merge],
    merges: Merges,
    visit: Visit<'b>,
}

impl Rows<'_, '_> {
    fn add(
        &mut self,
        (line, column): (u32, u32),
        text: &str,
        remark: Option<Remark>,
    ) -> Result<ControlFlow<()>> {
        let line = u64::from(line) + 1;
        if line != self.row.line && self.finish_row()?.is_break() {
            return Ok(ControlFlow::Break(()));
        }
        self.row.line = line;
        self.row.push(column.min(MOST_COLUMNS) as usize, text, remark);
        Ok(ControlFlow::Continue(()))
    }

    fn finish_row(&mut self) -> Result<ControlFlow<()>> {
        let row = std::mem::take(&mut self.row);
        while let [merge, rest @ ..] = self.waiting
            && merge.lines[0] <= row.line
        {
            if merge.lines[0] == row.line {
                self.merges.begin(*merge, &row);
            }
            self.waiting = rest;
        }
        (self.visit)(self.merges.fill(row))
    }
}

impl Sheet {
    /// The old format's reader does not say how a number is shown.
    pub fn hides_formats(&self) -> bool {
        self.kind == Kind::Xls
    }

    pub fn for_each_row(&self, path: &Path, visit: Visit) -> Result<()> {
        let rows = |visit| Rows {
            row: Row::default(),
            waiting: &self.merges,
            merges: Merges::default(),
            visit,
        };
        let read = match self.kind {
            Kind::Xlsx { is_uncomputed } => self.read_xlsx(path, is_uncomputed, rows(visit)),
            Kind::Xls => self.read_xls(path, rows(visit)),
            Kind::Ods => self.read_ods(path, visit),
        };
        read.map_err(|failure| unreadable(path, failure))?
    }

    fn read_ods(&self, path: &Path, visit: Visit) -> std::result::Result<Result<()>, Failure> {
        let mut archive = ZipArchive::new(File::open(path)?)?;
        ods::for_each_row(BufReader::new(archive.by_name("content.xml")?), &self.name, visit)
    }

    fn read_xls(&self, path: &Path, mut rows: Rows) -> std::result::Result<Result<()>, Failure> {
        let range = calamine::open_workbook::<Xls<_>, _>(path)?.worksheet_range(&self.name)?;
        let (top, left) = range.start().unwrap_or_default();
        for (line, column, value) in range.used_cells() {
            let remark = matches!(value, Data::Float(_) | Data::Int(_)).then_some(Remark::Number);
            match rows.add(
                (top + line as u32, left + column as u32),
                &text_of(value.clone()),
                remark,
            ) {
                Ok(ControlFlow::Continue(())) => {}
                other => return Ok(other.map(drop)),
            }
        }
        Ok(rows.finish_row().map(drop))
    }

    fn read_xlsx(
        &self,
        path: &Path,
        is_uncomputed: bool,
        mut rows: Rows,
    ) -> std::result::Result<Result<()>, Failure> {
        let mut workbook: Xlsx<_> = calamine::open_workbook(path)?;
        let mut cells = workbook.worksheet_cells_reader(&self.name)?;
        let formats: Vec<Remark> = cells
            .styles()
            .iter()
            .map(|style| {
                shown_as(style.number_format.as_ref().map_or("", |format| &format.format_code))
            })
            .collect();

        // One reader gives a cell's formula or its style, so a second goes alongside if styles matter.
        let mut twin: Option<Xlsx<_>> = None;
        if formats.iter().any(|format| *format != Remark::Number) {
            twin = Some(calamine::open_workbook(path)?);
        }
        let mut styled =
            twin.as_mut().map(|twin| twin.worksheet_cells_reader(&self.name)).transpose()?;

        while let Some(cell) = cells.next_cell_with_formula()? {
            let next_style = styled.as_mut().map(|styled| styled.next_cell_with_style_id());
            let style = next_style.transpose()?.flatten();
            let format = style.and_then(|(_, style)| formats.get(style)).cloned();
            let (text, remark) = match (cell.value, cell.formula) {
                (DataRef::Empty, Some(formula)) => {
                    (format!("={formula}"), Some(Remark::Uncomputed))
                }
                (DataRef::Float(0.0), Some(_)) if is_uncomputed => {
                    ("0".into(), Some(Remark::Uncomputed))
                }
                (DataRef::Float(number), _) => {
                    (number_text(number), format.or(Some(Remark::Number)))
                }
                (value, _) => (text_of(value.into()), None),
            };
            match rows.add(cell.pos, &text, remark) {
                Ok(ControlFlow::Continue(())) => {}
                other => return Ok(other.map(drop)),
            }
        }
        Ok(rows.finish_row().map(drop))
    }
}

/// What a number format adds to a positive number.
fn shown_as(code: &str) -> Remark {
    let (mut letters, mut digits, mut added) = (code.chars(), String::new(), String::new());
    while let Some(letter) = letters.next() {
        match letter {
            ';' => break,
            '"' => added.extend(letters.by_ref().take_while(|&letter| letter != '"')),
            '\\' => added.extend(letters.next()),
            '[' => _ = letters.by_ref().find(|&letter| letter == ']'),
            '_' | '*' => _ = letters.next(),
            '°' | 'µ' => added.push(letter),
            ' ' => {}
            _ => digits.push(letter),
        }
    }

    // A comma at the end shows thousands, so that the text is not the unit of the number itself.
    if digits.contains('%') {
        Remark::Percent
    } else if added.trim().is_empty() || digits.ends_with(',') {
        Remark::Number
    } else {
        Remark::ShownWith(added.trim().into())
    }
}

/// Whatever is no plain number becomes text that no flag accepts, so it cannot pass for one.
fn text_of(value: Data) -> String {
    match value {
        Data::Empty => String::new(),
        Data::Int(number) => number.to_string(),
        Data::Float(number) => number_text(number),
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => text,
        Data::Bool(truth) => truth.to_string().to_uppercase(),
        Data::Error(error) => error.to_string(),
        Data::DateTime(moment) => match moment.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, _) => {
                format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
            }
        },
    }
}
