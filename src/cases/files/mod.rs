//! The kinds of file that hold a table, each read as rows of text.

mod delimited;
mod frame;
mod json;
mod marks;
mod merges;
mod ods;
mod row;
mod workbook;

pub(crate) use frame::Frame;
#[cfg(feature = "python")]
pub(crate) use frame::FrameColumn;
pub(super) use marks::Marks;
pub(crate) use row::Row;
pub(super) use row::{Remark, Visit, starts_as_number};

use crate::encoding;
use crate::{Error, Result};
use encoding_rs::Encoding;
use std::io::Read;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;

/// One way to read a file.
#[derive(Clone)]
pub(super) enum Source {
    Text(&'static Encoding, u8),
    /// A JSON file, with the keys of all its objects.
    Json(&'static Encoding, Vec<String>),
    Sheet(workbook::Sheet),
    Frame(Arc<Frame>),
}

impl Source {
    /// Every sheet, or every separator.
    pub fn all_for(path: &Path) -> Result<Vec<Self>> {
        let (mut magic, unreadable) = (Vec::new(), |error| Error::read(path, error));
        std::fs::File::open(path)
            .and_then(|file| file.take(4).read_to_end(&mut magic))
            .map_err(unreadable)?;
        if let Some(sheets) = workbook::visible_sheets(path, &magic)? {
            return Ok(sheets.into_iter().map(Self::Sheet).collect());
        }

        let encoding = encoding::detect(path).map_err(unreadable)?;
        if json::is_json(path, encoding) {
            return Ok(vec![Self::Json(encoding, json::keys(path, encoding)?)]);
        }
        Ok(delimited::DELIMITERS.map(|delimiter| Self::Text(encoding, delimiter)).to_vec())
    }

    /// A file's empty rows are left out.
    pub fn for_each_row(&self, path: &Path, visit: Visit) -> Result<()> {
        let filled = &mut |row: Row| {
            if row.filled().next().is_none() { Ok(ControlFlow::Continue(())) } else { visit(row) }
        };
        match self {
            Self::Text(encoding, delimiter) => {
                delimited::for_each_row(path, encoding, *delimiter, filled)
            }
            Self::Json(encoding, keys) => json::for_each_row(path, encoding, keys, filled),
            Self::Sheet(sheet) => sheet.for_each_row(path, filled),
            Self::Frame(frame) => frame.for_each_row(visit),
        }
    }

    pub fn first_rows(&self, path: &Path, count: usize) -> Result<Vec<Row>> {
        let mut rows = Vec::new();
        self.for_each_row(path, &mut |row| {
            rows.push(row);
            Ok(if rows.len() < count { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
        })?;
        Ok(rows)
    }

    pub fn delimiter(&self) -> Option<u8> {
        if let Self::Text(_, delimiter) = self { Some(*delimiter) } else { None }
    }

    pub fn encoding(&self) -> Option<&'static Encoding> {
        match self {
            Self::Text(encoding, _) | Self::Json(encoding, _) => Some(encoding),
            Self::Sheet(_) | Self::Frame(_) => None,
        }
    }

    /// Where a row is, for a message.
    pub fn place_of(&self, row: &Row) -> String {
        match self {
            Self::Json(..) => format!("object {}", row.line),
            Self::Frame(_) if row.line == 0 => "the names".into(),
            Self::Frame(_) => format!("row {}", row.line - 1),
            _ => format!("line {}", row.line),
        }
    }
}
