//! Runs a plan into columns in memory, for a front end that has no files to write.

use super::evaluate::{BlockRecords, Evaluator};
use super::fields::Fields;
use super::options::Options;
use super::selection::select;
use super::waves::Waves;
use crate::cases::{Plan, RowWindow};
use crate::commands::{Caches, Holds};
use crate::output::layout::{Column, Source};
use crate::output::record::{Cells, Value};
use crate::{Result, TemperatureField, Warning};
use std::cell::RefCell;
use std::ops::{ControlFlow, Range};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

pub(crate) struct CollectOptions<'a> {
    pub fields: Option<&'a [String]>,
    /// If this is set, only that case is computed, and its temperature field is kept.
    pub only: Option<u64>,
    pub stops_at_failure: bool,
    /// Another thread may set it, and the results are then incomplete.
    pub is_cancelled: &'a AtomicBool,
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
}

pub(crate) fn collect(
    plan: &Plan,
    wanted: &CollectOptions,
    caches: Caches,
) -> Result<ResultColumns> {
    let (fields, options) = (fields_of(plan), Options::default());
    let chosen =
        wanted.fields.map(|names| select(&fields.layout, names, plan.base.dialect)).transpose()?;
    let mut all = ResultColumns {
        fields: fields.clone(),
        chosen: chosen.map(|layout| layout.columns),
        cells: Vec::new(),
        len: 0,
        warnings: Vec::new(),
        failures: Vec::new(),
        field: None,
    };

    let mut evaluator = Evaluator::new(plan, &options, &fields, all.columns(), caches);
    // A mesh is slow to solve again, and its field costs nothing to keep.
    evaluator.keeps_fields = wanted.only.is_some()
        || plan.total == 1 && !plan.files.is_empty() && wanted.fields.is_none();
    let cases = wanted.only.map_or(0..plan.total, |case| case..case + 1);
    let mut window = RowWindow::default();
    plan.for_each_row(cases.clone(), |index, row| {
        window.push(index, row);
        Ok(ControlFlow::Continue(()))
    })?;

    let mut waves = Waves::starting_at(cases.start);
    while waves.next < cases.end && !wanted.is_cancelled.load(Ordering::Relaxed) {
        let blocks = waves.run(cases.end, |cases, deadline| {
            let block = plan.block(cases.clone(), &window);
            let evaluated = evaluator.evaluate(cases.start, &block, None, deadline);
            (evaluated.records.len() as u64, evaluated)
        });
        blocks.into_iter().for_each(|block| all.add(block));
        if wanted.stops_at_failure && !all.failures.is_empty() {
            break;
        }
    }
    Ok(all)
}

/// Laying the fields out takes longer than one plain drop, so a command's usual ones are kept.
fn fields_of(plan: &Plan) -> Arc<Fields> {
    thread_local!(static USUAL: RefCell<Vec<(&'static str, Arc<Fields>)>> = const { RefCell::new(Vec::new()) });
    if plan.label_names().next().is_some() || !plan.parts.is_empty() {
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

    pub fn holds(&self, column: &Column) -> Holds {
        self.fields.holds[place(column)]
    }

    pub fn is_label(&self, column: &Column) -> bool {
        self.fields.is_label(column)
    }

    fn add(&mut self, BlockRecords { mut records, refused, mut kept_fields, .. }: BlockRecords) {
        let len = records.len();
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
        for (all, column) in cells.iter_mut().zip(self.columns()) {
            append(all, self.len, &records.fields[place(column)], &column.path, len);
        }
        self.cells = cells;

        for (case, of_case) in (self.len..).zip(records.warnings) {
            match self.warnings.last_mut() {
                Some((run, latest)) if run.end == case && *latest == of_case => run.end += 1,
                _ if of_case.is_empty() => {}
                _ => self.warnings.push((case..case + 1, of_case)),
            }
        }
        self.field = kept_fields.pop();
        self.len += len;
    }
}

fn place(column: &Column) -> usize {
    let Source::Field(place) = column.source else { unreachable!("the others are left out") };
    place
}

/// A column stays one value for as long as its cases agree.
fn append(all: &mut Cells, before: usize, block: &Cells, path: &str, len: usize) {
    if before == 0 {
        *all = Cells::Same(block.get(0, path).into_owned());
    }
    if let Cells::Same(common) = all {
        let checked = if matches!(block, Cells::Same(_)) { 1 } else { len };
        if (0..checked).all(|row| *block.get(row, path) == *common) {
            return;
        }
        *all = std::iter::repeat_n(common.clone(), before).collect();
    }

    match (all, block) {
        (Cells::Numbers(all), Cells::Numbers(numbers)) => all.extend_from_slice(&numbers[..len]),
        (all, _) => (0..len).for_each(|row| all.push(block.get(row, path).into_owned())),
    }
}
