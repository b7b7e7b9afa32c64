//! The work of one run that needs no order: computing a block, and drawing from the whole tally.

use super::agreement;
use super::evaluate::{BlockRecords, Evaluator};
use super::fields::Fields;
use super::form::Form;
use super::options::Options;
use super::plot::{PlotChoice, Plotter};
use super::tally::Tally;
use crate::cases::{Plan, RowWindow};
use crate::commands::{Caches, Detail, Progress, Span};
use crate::dialect::Dialect;
use crate::output::chart::Chart;
use crate::output::file::{self, name_of, with_suffix};
use crate::output::vtk;
use crate::{Error, Result};
use std::ops::{ControlFlow, Range};
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

/// If the first case and this many others are all refused, the command itself is wrong.
const PROBES: u64 = 16;
/// Written blocks leave their buffers to later ones. More than this many would only hold memory.
const SPARES_PER_THREAD: usize = 4;

/// What the threads share.
pub(super) struct Job<'a> {
    pub plan: &'a Plan,
    pub options: &'a Options,
    pub form: &'a Form,
    fields: &'a Fields,
    evaluator: Evaluator<'a>,
    pub plotter: Option<Plotter<'a>>,
    pub cases: Range<u64>,
    /// Emptied buffers of rows. Fresh ones would cost a page fault for every few rows.
    spare_rows: Mutex<Vec<Vec<u8>>>,
}

/// A computed block.
pub(super) struct ComputedBlock {
    pub rows: Vec<u8>,
    pub tally: Tally,
    pub first_is_refused: bool,
    /// Why the first case's field cannot be written as the options ask.
    pub unwritable_field: Option<Error>,
    /// Why a strict run must stop.
    pub doubt: Option<Error>,
}

impl<'a> Job<'a> {
    pub fn new(
        plan: &'a Plan,
        options: &'a Options,
        fields: &'a Fields,
        form: &'a Form,
        cases: Range<u64>,
        caches: Caches,
        progress: Progress<'a>,
    ) -> Self {
        let plotter =
            form.plot.as_ref().map(|choice| Plotter::new(plan, fields, choice, cases.clone()));
        let columns = form.layout.keys.iter().chain(plotter.iter().flat_map(Plotter::columns));
        let columns = columns.chain(form.layout.needed_error_kinds());
        let evaluator = Evaluator::new(plan, options, fields, columns, caches, progress);
        Self {
            plan,
            options,
            form,
            fields,
            evaluator,
            plotter,
            cases,
            spare_rows: Mutex::default(),
        }
    }

    /// A simulation may take hours, so it must be known beforehand that its files can be written.
    pub fn check_folders(&self) -> Result<()> {
        if self.plan.command.spec().detail != Detail::Patch {
            return Ok(());
        }
        self.options.files().try_for_each(|path| file::check_writable(path))
    }

    pub fn len(&self) -> u64 {
        self.cases.end - self.cases.start
    }

    /// Returns how many of the cases were done before the deadline.
    pub fn compute(
        &self,
        cases: Range<u64>,
        window: &RowWindow,
        chart: Option<Span>,
        deadline: Instant,
    ) -> (u64, ComputedBlock) {
        let block = self.plan.block(cases.clone(), window);
        let mut evaluated = self.evaluator.evaluate(cases.start, &block, chart, deadline);
        let (panels, records) = (std::mem::take(&mut evaluated.chart), &evaluated.records);

        let Form { format, layout, .. } = self.form;
        let mut rows = self.spare_rows().pop().unwrap_or_default();
        let are_first = cases.start == self.cases.start;
        if are_first {
            format.opening(layout, Some(records), &mut rows);
        }
        format.rows(layout, records, are_first, &mut rows);

        let mut tally = self.tally(&evaluated);
        tally.chart = self.command_chart(panels, &tally);
        tally.reading =
            block.readings.iter().take(records.len()).fold(0, |sum, hash| hash.wrapping_add(sum));
        let first_is_refused = evaluated.refused.contains(&0);
        let BlockRecords { unwritable_field, doubt, .. } = evaluated;
        (tally.cases, ComputedBlock { rows, tally, first_is_refused, unwritable_field, doubt })
    }

    fn spare_rows(&self) -> MutexGuard<'_, Vec<Vec<u8>>> {
        self.spare_rows.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Takes back a block's rows once they are written.
    pub fn reuse(&self, mut rows: Vec<u8>) {
        rows.clear();
        let mut spares = self.spare_rows();
        if spares.len() < SPARES_PER_THREAD * rayon::current_num_threads() {
            spares.push(rows);
        }
    }

    fn tally(&self, BlockRecords { records, with_field, .. }: &BlockRecords) -> Tally {
        let mut tally = Tally { cases: records.len() as u64, ..Tally::default() };
        tally.agreements = agreement::of_records(self.plan, self.fields, records);
        for row in 0..records.len() {
            for warning in &records.warnings[row] {
                tally.warn(warning.kind(), || Dialect::CommandLine.warning(warning));
            }
            if let Some(error) = &records.errors[row] {
                tally.failed += 1;
                tally.first_failure.get_or_insert_with(|| (records.case(row), error.clone()));
            }
            let wants_field = self.options.vtk.is_some() && self.evaluator.has_temperature_fields();
            if wants_field && with_field.binary_search(&row).is_err() {
                tally.without_field.push(records.case(row));
            }
            if let Some(plotter) = &self.plotter {
                let point = plotter
                    .sample(records, row, &mut |text| tally.warn("plot-cell", || text.into()));
                tally.plot_points.extend(point);
            }
        }
        tally
    }

    fn command_chart(&self, mut panels: Vec<Chart>, tally: &Tally) -> Option<String> {
        let plotter = self.plotter.as_ref().filter(|_| !panels.is_empty())?;
        Some(plotter.finish(&mut panels, &tally.warnings))
    }

    /// Where no chart was kept, as in a journal of format 1, one finished case is solved for it.
    pub fn recover_chart(&self, tally: &mut Tally) -> Result<()> {
        let span = self.plotter.as_ref().and_then(|plotter| plotter.span);
        let point = tally.plot_points.iter().find(|point| point.has_results());
        let (Some(_), Some(case), None) = (span, point.map(|point| point.case), &tally.chart)
        else {
            return Ok(());
        };

        self.plan.for_each_case(case..case + 1, |_, block| {
            let panels = self.evaluator.chart_of(&block, span);
            tally.chart = self.command_chart(panels, tally);
            Ok(())
        })
    }

    /// A table's rows are always reported one by one.
    pub fn refuses_every_probe(&self) -> bool {
        let mut probes: Vec<u64> =
            (0..=PROBES).map(|k| (self.plan.total - 1) * k / PROBES).collect();
        probes.dedup();
        probes.retain(|&case| case != self.cases.start);

        let is_refused = |&case: &u64| {
            let no_rows = RowWindow::default();
            let block = self.plan.block(case..case + 1, &no_rows);
            self.evaluator.is_refused(&block)
        };
        self.plan.table.is_none() && probes.iter().all(is_refused)
    }

    /// Writes the plot and the index of the field files. Each shard has its own.
    pub fn write_extras(
        &self,
        tally: &Tally,
        shard: Option<[u64; 2]>,
        warn: &mut dyn FnMut(&str),
    ) -> Result<()> {
        let for_shard = |path: &PathBuf| {
            shard.map_or(path.clone(), |[index, _]| with_suffix(path, format!("shard{index}")))
        };
        let mut plotted = Ok(());
        if let (Some(path), Some(plotter)) = (&self.options.plot, &self.plotter) {
            let path = if shard.is_some_and(|[_, count]| count > 1) {
                for_shard(path)
            } else {
                path.clone()
            };
            plotted = match &tally.chart {
                Some(svg) => file::write_text(&path, svg),
                None => {
                    let (points, trials) = (&tally.plot_points, self.evaluator.trials());
                    plotter.draw(points, &trials, &tally.warnings).and_then(|drawn| {
                        drawn.warnings.iter().for_each(|warning| warn(warning));
                        file::write_text(&path, &drawn.svg)
                    })
                }
            };
        }

        let any_field = tally.cases > tally.without_field.len() as u64;
        let is_series = self.plan.total > 1 && any_field && self.evaluator.has_temperature_fields();
        let Some(path) = self.options.vtk.as_ref().filter(|_| is_series) else {
            return plotted;
        };
        let written = (self.cases.start + 1..=self.cases.end)
            .filter(|case| tally.without_field.binary_search(case).is_err());
        let members = written.map(|case| (case, name_of(&with_suffix(path, case))));
        plotted.and(vtk::write_collection(&for_shard(path), members))
    }
}

/// The plot and the index of the field files, for a whole run from the tally of all its shards.
pub(super) fn write_joined_extras(
    plan: &Plan,
    options: &Options,
    plot: Option<PlotChoice>,
    mut tally: Tally,
    warn: &mut dyn FnMut(&str),
) -> Result<()> {
    let fields = Fields::new(plan);
    let form = Form { plot, ..Form::new(plan, options, &fields)? };
    let (caches, progress) = (Caches::new(crate::Solver::new()), &|_| ControlFlow::Continue(()));
    let job = Job::new(plan, options, &fields, &form, 0..plan.total, caches, progress);
    // A shard's own chart covers only its part of a sweep.
    if plan.total > 1 {
        tally.chart = None;
        job.recover_chart(&mut tally)?;
    }
    job.write_extras(&tally, None, warn)
}
