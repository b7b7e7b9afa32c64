//! Runs a plan into columns in memory, for a front end that has no files to write.

use super::agreement::{self, Agreement};
use super::evaluate::{BlockRecords, Evaluator};
use super::fields::Fields;
use super::fitting;
use super::memory::{MemoryBudget, OutOfMemory};
use super::options::Options;
use super::selection::select;
use super::strict;
use super::verdict::{MOST_FITS_NOTED, verdict};
use super::waves::Waves;
use crate::cases::{Plan, RowWindow};
use crate::commands::{Caches, Detail, Holds};
use crate::output::layout::{Column, Source};
use crate::output::record::{Cells, Value};
use crate::{Result, SimulatedSurface, TemperatureField, Warning};
use std::cell::RefCell;
use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub(crate) struct CollectOptions<'a> {
    pub fields: Option<&'a [String]>,
    /// If this is set, only that case is computed, and its temperature field or its patch is kept.
    pub only: Option<u64>,
    pub stops_at_failure: bool,
    pub strict: bool,
    pub watch: &'a Watch,
}

/// What the thread that waits for a run shares with it.
#[derive(Default)]
pub(crate) struct Watch {
    /// Once this is set, the results are incomplete.
    pub is_cancelled: AtomicBool,
    /// The share of the run that is done, as far as long cases have told.
    share_done: Mutex<f64>,
}

impl Watch {
    pub fn share_done(&self) -> MutexGuard<'_, f64> {
        self.share_done.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::Relaxed)
    }
}

pub(crate) struct Failure {
    pub case: u64,
    pub message: String,
    pub is_bad_input: bool,
}

/// The cases are in the plan's order.
pub(crate) struct ResultColumns {
    fields: Arc<Fields>,
    /// The columns that the caller chose. `None` stands for all of them.
    chosen: Option<Vec<Column>>,
    /// The cells of each column.
    pub cells: Vec<Cells>,
    pub len: usize,
    /// Each run of cases with the same warnings, if it has any.
    pub warnings: Vec<(Range<usize>, Vec<Warning>)>,
    pub failures: Vec<Failure>,
    pub field: Option<TemperatureField>,
    pub patch: Option<Arc<SimulatedSurface>>,
    agreements: Vec<Agreement>,
    /// How many cases there will be, and the memory that is left for them.
    total: usize,
    budget: MemoryBudget,
}

/// What a row of a table, a warning or a failure is taken to need, with its text here and in Python.
const BYTES_OF_TEXT: usize = 600;
/// A short text in a column of results is held twice, once by Python.
const BYTES_OF_TEXT_CELL: usize = 160;
/// Rows are paid for this many at a time.
const ROWS_AT_ONCE: u64 = 4096;

pub(crate) fn collect(
    plan: &mut Plan,
    wanted: &CollectOptions,
    caches: Caches,
) -> Result<std::result::Result<ResultColumns, OutOfMemory>> {
    let (fields, options) =
        (fields_of(plan), Options { strict: wanted.strict, ..Options::default() });
    if options.strict {
        strict::check_plan(plan)?;
    }
    let chosen =
        wanted.fields.map(|names| select(&fields.layout, names, plan.base.dialect)).transpose()?;
    let notes = fitting::fit(plan, &caches, &|| wanted.watch.is_cancelled())?;
    plan.notes.extend(notes);
    let plan = &*plan;

    let mut all = ResultColumns {
        fields: fields.clone(),
        chosen: chosen.map(|layout| layout.columns),
        cells: Vec::new(),
        len: 0,
        warnings: Vec::new(),
        failures: Vec::new(),
        field: None,
        patch: None,
        agreements: Vec::new(),
        total: wanted.only.map_or(plan.total as usize, |_| 1),
        budget: MemoryBudget::default(),
    };

    let (watch, total) = (wanted.watch, all.total as f64);
    let progress = |share_of_case: f64| {
        *watch.share_done() += share_of_case / total;
        if watch.is_cancelled() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let mut evaluator = Evaluator::new(plan, &options, &fields, all.columns(), caches, &progress);
    // A mesh or a simulation is slow to solve again, and its details cost little to keep.
    let is_slow = !plan.files.is_empty() || plan.command.spec().detail == Detail::Patch;
    if wanted.only.is_some() || plan.total == 1 && is_slow && wanted.fields.is_none() {
        evaluator.keep_details();
    }
    let cases = wanted.only.map_or(0..plan.total, |case| case..case + 1);
    let (mut window, mut room) = (RowWindow::default(), Ok(()));
    plan.for_each_row(cases.clone(), |index, row| {
        window.push(index, row);
        if (index + 1) % ROWS_AT_ONCE == 0 {
            room = all.budget.spend(ROWS_AT_ONCE as usize * BYTES_OF_TEXT);
        }
        Ok(if room.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
    })?;
    if room.is_err() {
        return Ok(Err(OutOfMemory));
    }

    let mut waves = Waves::starting_at(cases.start);
    while waves.next < cases.end && !watch.is_cancelled() {
        let blocks = waves.run(cases.end, |cases, deadline| {
            let block = plan.block(cases.clone(), &window);
            let evaluated = evaluator.evaluate(cases.start, &block, None, deadline);
            (evaluated.records.len() as u64, evaluated)
        });
        for mut block in blocks {
            block.doubt.take().map_or(Ok(()), Err)?;
            agreement::add_all(
                &mut all.agreements,
                &agreement::of_records(plan, &fields, &block.records),
            );
            if all.add(block).is_err() {
                return Ok(Err(OutOfMemory));
            }
        }
        if wanted.stops_at_failure && !all.failures.is_empty() {
            break;
        }
    }
    Ok(Ok(all))
}

/// Laying the fields out takes longer than one plain drop, so a command's usual ones are kept.
fn fields_of(plan: &Plan) -> Arc<Fields> {
    thread_local!(static USUAL: RefCell<Vec<(&'static str, Arc<Fields>)>> = const { RefCell::new(Vec::new()) });
    if plan.label_names().next().is_some() || !plan.parts.is_empty() || plan.comparison.is_some() {
        return Arc::new(Fields::new(plan));
    }

    USUAL.with_borrow_mut(|usual| {
        let name = plan.command.spec().name;
        let place = usual.iter().position(|kept| kept.0 == name).unwrap_or_else(|| {
            usual.push((name, Arc::new(Fields::new(plan))));
            usual.len() - 1
        });
        usual[place].1.clone()
    })
}

impl ResultColumns {
    /// The CSV's, but for `case`, `warnings` and `error`.
    pub fn columns(&self) -> impl Iterator<Item = &Column> {
        let all = self.chosen.as_ref().unwrap_or(&self.fields.layout.columns);
        all.iter().filter(|column| matches!(column.source, Source::Field(_)))
    }

    /// What was fitted, and how well the model agrees with any measurements.
    pub fn verdict(&self, plan: &Plan) -> Vec<String> {
        verdict(plan, &self.agreements, MOST_FITS_NOTED)
    }

    pub fn holds(&self, column: &Column) -> Holds {
        self.fields.holds[place(column)]
    }

    pub fn is_label(&self, column: &Column) -> bool {
        self.fields.is_label(column)
    }

    fn add(
        &mut self,
        BlockRecords { mut records, refused, mut kept_fields, mut kept_patches, .. }: BlockRecords,
    ) -> std::result::Result<(), OutOfMemory> {
        let (len, texts_before) = (records.len(), self.warnings.len() + self.failures.len());
        for (row, error) in records.errors.iter_mut().enumerate() {
            let Some(message) = error.take() else { continue };
            let (case, is_bad_input) = ((self.len + row) as u64, refused.contains(&row));
            self.failures.push(Failure { case, message, is_bad_input });
            // A case that missed its tolerance must not pass for a good one among numbers.
            for (field, cells) in records.fields.iter_mut().enumerate() {
                if self.fields.is_computed(field)
                    && !self.fields.echoes.contains(&field)
                    && !matches!(cells, Cells::Same(_))
                {
                    cells.set(row, Value::Null);
                }
            }
        }

        let mut cells = std::mem::take(&mut self.cells);
        cells.resize_with(self.columns().count(), Cells::default);
        let mut budget = std::mem::take(&mut self.budget);
        for (all, column) in cells.iter_mut().zip(self.columns()) {
            let block = &records.fields[place(column)];
            if self.len == 0 {
                *all = Cells::Same(block.get(0, &column.path).into_owned());
            }
            if let Cells::Same(common) = all {
                // A column stays one value for as long as its cases agree.
                let checked = if matches!(block, Cells::Same(_)) { 1 } else { len };
                if (0..checked).all(|row| *block.get(row, &column.path) == *common) {
                    continue;
                }
                let is_text = self.holds(column) == Holds::Text;
                *all = spread(common, self.len, self.total, is_text, &mut budget)?;
            }
            append(all, block, &column.path, len);
        }
        (self.cells, self.budget) = (cells, budget);

        for (case, of_case) in (self.len..).zip(records.warnings) {
            match self.warnings.last_mut() {
                Some((run, latest)) if run.end == case && *latest == of_case => run.end += 1,
                _ if of_case.is_empty() => {}
                _ => self.warnings.push((case..case + 1, of_case)),
            }
        }
        (self.field, self.patch) = (kept_fields.pop(), kept_patches.pop());
        self.len += len;

        let steps = [texts_before, self.warnings.len() + self.failures.len()]
            .map(|texts| texts / ROWS_AT_ONCE as usize);
        self.budget.spend((steps[1] - steps[0]) * ROWS_AT_ONCE as usize * BYTES_OF_TEXT)
    }
}

fn place(column: &Column) -> usize {
    let Source::Field(place) = column.source else { unreachable!("the others are left out") };
    place
}

/// A column of `len` equal cells, with room for `total`.
fn spread(
    common: &Value,
    len: usize,
    total: usize,
    is_text: bool,
    budget: &mut MemoryBudget,
) -> std::result::Result<Cells, OutOfMemory> {
    let are_values = is_text || matches!(common, Value::Count(_));
    let bytes_of_cell = match common {
        _ if is_text => BYTES_OF_TEXT_CELL,
        Value::Count(_) => size_of::<Value>() + size_of::<u64>(),
        _ => size_of::<f64>(),
    };
    budget.spend(total * bytes_of_cell)?;

    let mut cells = if are_values {
        Cells::Values(Vec::with_capacity(total))
    } else {
        Cells::with_capacity(total)
    };
    (0..len).for_each(|_| cells.push(common.clone()));
    Ok(cells)
}

fn append(all: &mut Cells, block: &Cells, path: &str, len: usize) {
    match (all, block) {
        (Cells::Numbers(all), Cells::Numbers(numbers)) => all.extend_from_slice(&numbers[..len]),
        (all, _) => (0..len).for_each(|row| all.push(block.get(row, path).into_owned())),
    }
}
