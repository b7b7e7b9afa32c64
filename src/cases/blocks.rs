//! Turns a stretch of a plan's cases into a block of columns.

use super::files::Row;
use super::measurements::Measurement;
use super::plan::Plan;
use super::table::{SpareCell, Table};
use crate::Result;
use crate::commands::Block;
use crate::error::require;
use std::ops::{ControlFlow, Range};

/// The consecutive rows of a table that are in memory.
#[derive(Default)]
pub(crate) struct RowWindow {
    /// The place of the first row among the table's rows of cases, counted from 0.
    first: u64,
    rows: Vec<Row>,
}

/// Consecutive cases, ready for a command.
pub(crate) struct CaseBlock<'a> {
    pub settings: Block,
    /// Each case's row. Without a table, this list and `readings` are empty.
    pub rows: Vec<&'a Row>,
    /// For each case, a hash of how its row was read.
    pub readings: Vec<u64>,
    /// The cases with a cell that could not be read.
    pub unreadable: Vec<(usize, String)>,
    /// The cases with a value that their results must bear out.
    pub spare: Vec<(usize, SpareCell)>,
    /// Each case's measurement, if it has one. Without a comparison the list is empty.
    pub measurements: Vec<Option<Measurement>>,
}

impl RowWindow {
    /// Adds a row, whose `index` must follow the index of the row before.
    pub fn push(&mut self, index: u64, row: Row) {
        if self.rows.is_empty() {
            self.first = index;
        }
        self.rows.push(row);
    }

    /// The first case that it has no row for.
    pub fn end(&self, plan: &Plan) -> u64 {
        (self.first + self.rows.len() as u64) * plan.combinations
    }

    pub fn drop_before(&mut self, case: u64, plan: &Plan) {
        let count = self.rows.len().min((case / plan.combinations - self.first) as usize);
        self.rows.drain(..count);
        self.first += count as u64;
    }
}

impl Plan {
    /// With a table, `window` must hold the rows of these cases.
    pub fn block<'a>(&self, cases: Range<u64>, window: &'a RowWindow) -> CaseBlock<'a> {
        let settings = self.swept(cases.clone());
        let mut block = CaseBlock {
            settings,
            rows: Vec::new(),
            readings: Vec::new(),
            unreadable: Vec::new(),
            spare: Vec::new(),
            measurements: Vec::new(),
        };
        if let Some(table) = &self.table {
            self.read_rows(table, cases.clone(), window, &mut block);
        }

        block.unreadable.extend(self.broadcast.apply(cases.clone(), &mut block.settings));
        self.read_measurements(&mut block);
        if let Some(fit) = &self.fit {
            block.unreadable.extend(fit.apply(cases, &mut block.settings));
        }
        block.unreadable.sort_by_key(|entry| entry.0);
        block.unreadable.dedup_by_key(|entry| entry.0);
        for (row, _) in &block.unreadable {
            block.settings.skip(*row);
        }
        block
    }

    fn read_rows<'a>(
        &self,
        table: &Table,
        cases: Range<u64>,
        window: &'a RowWindow,
        block: &mut CaseBlock<'a>,
    ) {
        for index in cases.start / self.combinations..cases.end.div_ceil(self.combinations) {
            let row = &window.rows[(index - window.first) as usize];
            let read = table.read(row);
            let reading = table.hash_of(index, row, &read);

            let first = cases.start.max(index * self.combinations);
            for _ in first..cases.end.min((index + 1) * self.combinations) {
                let place = block.rows.len();
                block.rows.push(row);
                block.readings.push(reading);
                for (flag, setting) in &read.settings {
                    block.settings.set(place, *flag, setting.clone());
                }
                block.spare.extend(read.spare.iter().map(|&cell| (place, cell)));
                if let Some(error) = &read.error {
                    block.unreadable.push((place, error.clone()));
                }
            }
        }
    }

    fn read_measurements(&self, block: &mut CaseBlock) {
        let Some(comparison) = &self.comparison else { return };
        for place in 0..block.settings.len() {
            let read = comparison.read(self.table.as_ref().zip(block.rows.get(place).copied()));
            block.measurements.push(read.clone().unwrap_or(None));
            block.unreadable.extend(read.err().map(|reason| (place, reason)));
        }
    }

    /// The settings that some cases have from the flags and the study alone.
    pub fn swept(&self, cases: Range<u64>) -> Block {
        let mut block = self.base.repeated((cases.end - cases.start) as usize);
        for (place, axis) in self.axes.iter().enumerate() {
            let (stride, len) = (self.stride(place), axis.len());
            if cases.start / stride == (cases.end - 1) / stride {
                axis.set_all(cases.start / stride % len, &mut block);
            } else {
                axis.set_each(steps_of(cases.clone(), stride, len), &mut block);
            }
        }
        block
    }

    /// Visits the rows that some cases come from, each with its index. Without a table there are none.
    pub fn for_each_row(
        &self,
        cases: Range<u64>,
        mut visit: impl FnMut(u64, Row) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        let Some(table) = self.table.as_ref().filter(|_| !cases.is_empty()) else { return Ok(()) };
        let wanted = cases.start / self.combinations..cases.end.div_ceil(self.combinations);

        let mut index = 0;
        table.for_each_row(&mut |row| {
            if index >= wanted.start && visit(index, row)?.is_break() {
                index = wanted.end;
            }
            index += 1;
            Ok(if index < wanted.end { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
        })?;
        require!(index >= wanted.end, "the table lost rows while it was being read");
        Ok(())
    }

    /// All the rows of the table, for work that couples them.
    pub fn all_rows(&self) -> Result<RowWindow> {
        let mut window = RowWindow::default();
        self.for_each_row(0..self.total, |index, row| {
            window.push(index, row);
            Ok(ControlFlow::Continue(()))
        })?;
        Ok(window)
    }

    /// Visits some cases one at a time, where speed does not matter.
    pub fn for_each_case(
        &self,
        cases: Range<u64>,
        mut visit: impl FnMut(u64, CaseBlock) -> Result<()>,
    ) -> Result<()> {
        let mut visit_all = |cases: Range<u64>, window: &RowWindow| {
            for case in cases {
                visit(case, self.block(case..case + 1, window))?;
            }
            Ok(())
        };
        if self.table.is_none() {
            return visit_all(cases, &RowWindow::default());
        }

        self.for_each_row(cases.clone(), |index, row| {
            let window = RowWindow { first: index, rows: vec![row] };
            visit_all(
                cases.start.max(index * self.combinations)..cases.end.min(window.end(self)),
                &window,
            )
            .map(ControlFlow::Continue)
        })
    }
}

/// `case / stride % len` for each case, by counting, which is quicker than dividing.
fn steps_of(cases: Range<u64>, stride: u64, len: u64) -> impl Iterator<Item = u64> {
    let (mut step, mut left) = (cases.start / stride % len, stride - cases.start % stride);
    cases.map(move |_| {
        if left == 0 {
            (step, left) = (if step + 1 == len { 0 } else { step + 1 }, stride);
        }
        left -= 1;
        step
    })
}
