//! Gives merged cells the value that a spreadsheet shows across them.

use super::row::{Remark, Row};
use std::collections::BTreeMap;

/// A range of merged cells, with both ends included. Lines count from 1, and columns from 0.
#[derive(Clone, Copy)]
pub(super) struct Merge {
    pub lines: [u64; 2],
    pub columns: [usize; 2],
}

/// Follows the rows of one sheet down.
#[derive(Default)]
pub(super) struct Merges {
    /// The merges that reach the present row, each with its first cell.
    open: Vec<(Merge, String, Option<Remark>)>,
}

impl Merges {
    /// Opens a merge that starts in this row.
    pub fn begin(&mut self, merge: Merge, row: &Row) {
        let column = merge.columns[0];
        self.open.push((merge, row.cell(column).into(), row.remark(column).cloned()));
    }

    /// A number fills its whole merge. A text fills its first column, as a title or a note that
    /// spans a row is no value of each column.
    pub fn fill(&mut self, row: Row) -> Row {
        self.open.retain(|(merge, ..)| merge.lines[1] >= row.line);
        // A row with nothing of its own is no case.
        if self.open.is_empty() || row.filled().next().is_none() {
            return row;
        }

        let mut cells: BTreeMap<usize, (&str, Option<Remark>)> = BTreeMap::new();
        for (column, text) in row.cells.iter().enumerate() {
            cells.insert(column, (text, row.remark(column).cloned()));
        }
        for (Merge { columns: [first, last], .. }, text, remark) in &self.open {
            cells.insert(*first, (text, remark.clone()));
            let beside = if remark.is_some() {
                (text.as_str(), remark.clone())
            } else {
                ("", Some(Remark::Continued))
            };
            cells.extend((first + 1..=*last).map(|column| (column, beside.clone())));
        }

        let mut filled = Row { line: row.line, ..Row::default() };
        for (column, (text, remark)) in cells {
            filled.push(column, text, remark);
        }
        filled
    }
}
