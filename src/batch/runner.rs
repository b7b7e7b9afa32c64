//! The one runner of every command: computes a plan's cases, and writes them in order.

use super::fields::Fields;
use super::fitting;
use super::form::Form;
use super::job::{ComputedBlock, Job};
use super::options::Options;
use super::outdated::OutdatedCases;
use super::receipt::{self, Receipt, contents_of};
use super::resume::whole_run;
use super::sink::{Sink, Stream};
use super::strict;
use super::tally::Tally;
use super::verdict::{MOST_FITS_NOTED, verdict};
use super::waves::Waves;
use crate::cases::{Plan, RowWindow};
use crate::commands::{CORRECTIONS, Caches, Span};
use crate::error::require;
use crate::output::rows::Format;
use crate::output::table;
use crate::{Error, Result, Solver};
use std::ops::ControlFlow;

/// One run writes at most this many field files or pictures.
const MOST_FIELD_FILES: u64 = 100_000;

/// The front end, which hears how a run is going.
pub(crate) trait Observer {
    fn note(&mut self, message: &str);
    /// Each kind of warning is reported once.
    fn warning(&mut self, message: &str);
    fn progress(&mut self, done: u64, total: u64);
    /// Gives a listener for the further shares of long cases that are done between two such calls.
    fn within_cases(&self) -> Box<dyn Fn(f64) + Send + Sync>;
}

/// How a run ended whose results were all written.
#[derive(Default)]
pub(crate) struct Summary {
    /// Says how many cases failed, and why the first did.
    pub failure: Option<String>,
    /// Any error from writing the plot, or the index of the field files.
    pub file_error: Option<Error>,
}

struct Runner<'a> {
    job: Job<'a>,
    waves: Waves<ComputedBlock>,
    window: RowWindow,
    sink: Sink,
    tally: Tally,
    /// The whole run's fingerprint as it was when the cases began, for a shard's receipt.
    whole_run: u64,
    observer: &'a mut dyn Observer,
}

/// The results go to `default_stream` unless the options name a file.
pub(crate) fn run(
    plan: &mut Plan,
    options: &Options,
    default_stream: Stream,
    observer: &mut dyn Observer,
) -> Result<Summary> {
    if options.strict {
        strict::check_plan(plan)?;
    }
    require!(
        plan.fit.is_none() || options.shard.is_none(),
        "--fit needs all the rows together, so it cannot run as a --shard; fit first, and give the shards the fitted values"
    );
    let fields = Fields::new(plan);
    let mut form = Form::new(plan, options, &fields)?;
    let cases = options.cases(plan.total);
    require!(
        options.files_of_each_case().next().is_none()
            || cases.end - cases.start <= MOST_FIELD_FILES,
        "--vtk, --picture and their like write a file for each case, and {} are over the limit of {MOST_FIELD_FILES}; choose fewer cases",
        cases.end - cases.start
    );
    if let Some(receipt) = finished_shard(plan, options, &form) {
        let outdated = OutdatedCases::among(plan, cases.clone(), receipt.corrections)?;
        let Some(cause) = outdated.in_words() else {
            observer.note("this shard is finished already, and its inputs are the same");
            return Ok(Summary { failure: failure(plan, &receipt.tally), file_error: None });
        };
        observer.note(&format!("{cause}, so this shard is computed again"));
    }

    let mut note = |text: &str| observer.note(text);
    let (sink, mut tally) =
        Sink::open(plan, options, &fields, &mut form, default_stream, &mut note)?;
    tell_reading(plan, observer);

    let caches = Caches::new(Solver::new());
    for note in fitting::fit(plan, &caches, &|| false)? {
        observer.note(&note);
    }

    let within_cases = observer.within_cases();
    let progress = |share: f64| {
        within_cases(share);
        ControlFlow::Continue(())
    };
    let job = Job::new(plan, options, &fields, &form, cases, caches, &progress);
    job.check_folders()?;
    if !form.is_recorded {
        job.recover_chart(&mut tally)?;
    }

    let waves = Waves::starting_at(job.cases.start + tally.cases);
    let whole_run = if options.shard.is_some() { whole_run(plan, options) } else { 0 };
    let mut runner =
        Runner { job, waves, window: RowWindow::default(), sink, tally, whole_run, observer };
    runner.announce();
    runner.compute_all()?;
    if runner.is_pointless() { Ok(Summary::default()) } else { runner.finish() }
}

fn tell_reading(plan: &Plan, observer: &mut dyn Observer) {
    for note in plan.ignored.iter().chain(&plan.notes) {
        observer.note(note);
    }
    for warning in &plan.warnings {
        observer.warning(warning);
    }
}

/// With `--resume`, the receipt of this shard if it has been finished.
fn finished_shard(plan: &Plan, options: &Options, form: &Form) -> Option<Receipt> {
    let (path, shard) = (options.output.as_ref().filter(|_| options.resume)?, options.shard?);
    let receipt = Receipt::read(path).ok()??;
    let is_same = receipt.shard == shard
        && receipt.output == form.format.name()
        && receipt.inputs == whole_run(plan, options);
    (is_same && contents_of(path).ok()? == receipt.contents).then_some(receipt)
}

fn failure(plan: &Plan, tally: &Tally) -> Option<String> {
    let (case, error) = tally.first_failure.as_ref()?;
    if tally.cases == 1 && plan.table.is_none() {
        return Some(error.clone());
    }
    Some(format!(
        "{} of {} cases failed; the first was case {case}: {error}",
        tally.failed, tally.cases
    ))
}

impl Runner<'_> {
    fn announce(&mut self) {
        if self.tally.cases > 0 {
            let (done, all) = (self.tally.cases, self.job.len());
            self.observer.note(&format!("resuming after {done} of {all} cases"));
        }
        for (_, message) in &self.tally.warnings {
            self.observer.warning(message);
        }
        self.observer.progress(self.tally.cases, self.job.len());
    }

    fn compute_all(&mut self) -> Result<()> {
        let (plan, end) = (self.job.plan, self.job.cases.end);
        plan.for_each_row(self.waves.next..end, |index, row| {
            self.window.push(index, row);
            while self.waves.next + self.waves.size <= self.window.end(plan).min(end)
                && !self.is_pointless()
            {
                self.wave()?;
            }
            Ok(if self.is_pointless() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        })?;

        while self.waves.next < end && !self.is_pointless() {
            self.wave()?;
        }
        Ok(())
    }

    /// Whether the results' reader has gone, and no other file is wanted.
    fn is_pointless(&self) -> bool {
        let options = self.job.options;
        self.sink.is_closed()
            && options.plot.is_none()
            && options.files_of_each_case().next().is_none()
    }

    fn wave(&mut self) -> Result<()> {
        let (job, window, chart) = (&self.job, &self.window, self.missing_chart());
        let ready = self
            .waves
            .run(job.cases.end, |cases, deadline| job.compute(cases, window, chart, deadline));
        for block in ready {
            self.write(block)?;
        }

        self.sink.checkpoint(&self.tally)?;
        self.observer.progress(self.tally.cases, self.job.len());
        if self.job.plan.table.is_some() {
            self.window.drop_before(self.waves.next, self.job.plan);
        }
        Ok(())
    }

    /// What the command's own chart should cover, if one is wanted and none has been drawn.
    fn missing_chart(&self) -> Option<Span> {
        self.job.plotter.as_ref().filter(|_| self.tally.chart.is_none())?.span
    }

    fn write(&mut self, block: ComputedBlock) -> Result<()> {
        if self.tally.cases == 0 && block.first_is_refused && self.job.refuses_every_probe() {
            return Err(Error::Input(block.tally.first_failure.unwrap_or_default().1));
        }
        // The size of a revolved body is known only once the first case has its final mesh.
        if let (0, Some(error)) = (self.tally.cases, &block.unwritable_field) {
            return Err(Error::Input(format!("--revolve: {error}")));
        }
        block.doubt.map_or(Ok(()), Err)?;

        let told = self.tally.warnings.len();
        self.tally.add(block.tally);
        for (_, message) in &self.tally.warnings[told..] {
            self.observer.warning(message);
        }
        if let Some(buffer) = self.sink.write(block.rows)? {
            self.job.reuse(buffer);
        }
        Ok(())
    }

    /// The results are put in place last, so that a run that dies before then can still be resumed.
    fn finish(mut self) -> Result<Summary> {
        let Form { format, layout, .. } = self.job.form;
        if self.job.cases.is_empty() {
            let mut opening = Vec::new();
            format.opening(layout, None, &mut opening);
            self.sink.write(opening)?;
        }

        let Job { plan, options, cases, form, .. } = &self.job;
        let mut warn = |text: &str| self.observer.warning(text);
        let file_error = self.job.write_extras(&self.tally, options.shard, &mut warn).err();

        // A table for people ends with the verdict, and a note tells it if no person will see that.
        let mut closing = format.closing().to_vec();
        if *format == Format::Table {
            closing
                .extend(table::footer(&verdict(plan, &self.tally.agreements, usize::MAX)).bytes());
        }
        if *format != Format::Table || options.output.is_some() {
            for line in verdict(plan, &self.tally.agreements, MOST_FITS_NOTED) {
                self.observer.note(&line);
            }
        }
        self.sink.finish(&closing, |contents| {
            let (Some(shard), Some(path)) = (options.shard, &options.output) else { return Ok(()) };
            let receipt = Receipt {
                format: receipt::FORMAT,
                arguments: options.arguments.clone(),
                folder: std::env::current_dir().unwrap_or_default(),
                inputs: self.whole_run,
                shard,
                first_case: cases.start + 1,
                output: format.name().into(),
                contents,
                plot: form.plot.clone(),
                tally: self.tally.clone(),
                corrections: CORRECTIONS.len(),
            };
            receipt.write(path)
        })?;
        Ok(Summary { failure: failure(plan, &self.tally), file_error })
    }
}
