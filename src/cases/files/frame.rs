//! Rows of a table that is in memory, such as a DataFrame.
#![cfg_attr(not(feature = "python"), allow(dead_code))]

use super::row::{Remark, Row, Visit, number_text};
use crate::Result;

pub(crate) struct Frame {
    pub names: Vec<String>,
    /// Each column has `len` cells.
    pub columns: Vec<FrameColumn>,
    pub len: usize,
}

pub(crate) enum FrameColumn {
    /// NaN is an empty cell.
    Numbers(Vec<f64>),
    /// Each cell's text, and whether it is held as a number.
    Texts(Vec<(String, bool)>),
}

impl Frame {
    /// The names are line 0. Empty rows are kept, so that the results line up with the frame.
    pub(super) fn for_each_row(&self, visit: Visit) -> Result<()> {
        if visit(Row { cells: self.names.iter().collect(), ..Row::default() })?.is_break() {
            return Ok(());
        }

        for index in 0..self.len {
            let mut row = Row { line: index as u64 + 1, ..Row::default() };
            for (place, column) in self.columns.iter().enumerate() {
                match column {
                    FrameColumn::Numbers(numbers) if numbers[index].is_nan() => {}
                    FrameColumn::Numbers(numbers) => {
                        row.push(place, &number_text(numbers[index]), Some(Remark::Number))
                    }
                    FrameColumn::Texts(texts) => {
                        row.push(place, &texts[index].0, texts[index].1.then_some(Remark::Number))
                    }
                }
            }
            if visit(row)?.is_break() {
                break;
            }
        }
        Ok(())
    }
}
