//! Decides whether an unfinished run may be continued, and in what form.

use super::fields::Fields;
use super::fingerprint::fingerprint;
use super::first_release;
use super::form::Form;
use super::journal::{FORMAT, Header, RecordedForm, UnfinishedRun};
use super::options::Options;
use super::outdated::OutdatedCases;
use super::receipt::contents_of;
use crate::cases::{Plan, Table};
use crate::commands::CORRECTIONS;
use crate::error::require;
use crate::output::layout::Source;
use crate::output::rows::Format;
use crate::{Error, Result};
use std::collections::HashSet;

/// What a new run's journal starts with.
pub(super) fn header(plan: &Plan, options: &Options, form: &Form) -> Header {
    let cases = options.cases(plan.total);
    let recorded = RecordedForm {
        version: env!("CARGO_PKG_VERSION").into(),
        cases: [cases.start, cases.end],
        output: form.format.name().into(),
        columns: form.column_names(),
        plot: form.plot.clone(),
    };
    Header { format: FORMAT, inputs: inputs(plan, options), recorded: Some(recorded) }
}

fn inputs(plan: &Plan, options: &Options) -> u64 {
    of_shard(options.shard.unwrap_or([1, 1]), plan, options)
}

/// The fingerprint that every shard of a run shares.
pub(super) fn whole_run(plan: &Plan, options: &Options) -> u64 {
    of_shard([1, 1], plan, options)
}

/// Leaves out what the program derives, such as the format and the number of rows.
fn of_shard([index, count]: [u64; 2], plan: &Plan, options: &Options) -> u64 {
    let mut rest = format!("{index}/{count} {}", options.revolve.unwrap_or(0));
    for path in plan.included_files() {
        rest += &format!(" {:?}", contents_of(&path).ok());
    }
    fingerprint(plan, options, &rest)
}

/// Turns this release's form into the one that the run began with. It changes no file.
pub(super) fn restore(
    run: &UnfinishedRun,
    plan: &Plan,
    options: &Options,
    fields: &Fields,
    form: &mut Form,
) -> Result<()> {
    let format = match &run.header.recorded {
        Some(recorded) => {
            Format::named(&recorded.output).filter(|_| run.header.inputs == inputs(plan, options))
        }
        // The fingerprint of format 1 leaves out the files that a script includes.
        None if plan.included_files().any(|path| run.is_older_than(&path)) => None,
        None => first_release::format_of(run.header.inputs, plan, options),
    };
    match format {
        Some(format) if options.named_format.is_none_or(|named| named == format) => {
            form.format = format
        }
        _ => return Err(other_inputs(run, plan)),
    }

    let reads_alike = match &run.header.recorded {
        Some(recorded) => {
            restore_recorded(recorded, form) && reads_as_recorded(run, recorded, plan, options)?
        }
        None => {
            first_release::restore(plan, fields, form);
            first_release::reads_alike(run, plan, options, fields, form)?
        }
    };
    if reads_alike { Ok(()) } else { Err(read_differently(run, plan)) }
}

/// Goes back to before the first row that this release would correct, and says why.
pub(super) fn discard_outdated(
    run: &mut UnfinishedRun,
    plan: &Plan,
    options: &Options,
) -> Result<Option<String>> {
    require!(
        run.corrections <= CORRECTIONS.len(),
        "cannot resume: a later release, with corrections that this one lacks, has worked on {}; finish it with that release",
        run.target().display()
    );

    let first = options.cases(plan.total).start;
    let outdated = OutdatedCases::among(plan, first..first + run.tally.cases, run.corrections)?;
    if let Some(case) = outdated.first() {
        run.keep_at_most(case - first)?;
    }
    let restart = first + run.tally.cases + 1;
    Ok(outdated.in_words().map(|cause| format!("{cause}, so the run goes back to case {restart}")))
}

/// Whether this release still has every column.
fn restore_recorded(recorded: &RecordedForm, form: &mut Form) -> bool {
    let recorded_names: HashSet<&str> = recorded.columns.iter().map(String::as_str).collect();
    let written: HashSet<String> = form.column_names().into_iter().collect();
    form.layout.retain(|column| {
        let is_new =
            written.contains(&column.name) && !recorded_names.contains(column.name.as_str());
        !is_new || !matches!(column.source, Source::Field(_))
    });
    form.plot.clone_from(&recorded.plot);
    if recorded.version == "0.1.1" {
        form.layout.head_errors_as_estimates();
    }
    form.column_names() == recorded.columns
}

/// Only the rows that are done matter: the rest are read in one way, whichever that is.
fn reads_as_recorded(
    run: &UnfinishedRun,
    recorded: &RecordedForm,
    plan: &Plan,
    options: &Options,
) -> Result<bool> {
    let cases = options.cases(plan.total);
    if recorded.cases != [cases.start, cases.end] {
        return Ok(false);
    }

    let mut reading = 0_u64;
    if plan.table.is_some() {
        plan.for_each_case(cases.start..cases.start + run.tally.cases, |_, case| {
            reading = reading.wrapping_add(case.readings[0]);
            Ok(())
        })?;
    }
    Ok(reading == run.tally.reading)
}

fn other_inputs(run: &UnfinishedRun, plan: &Plan) -> Error {
    // Format 1 has one hash for the inputs and the number of rows.
    let or_table = if run.header.recorded.is_none() && plan.table.is_some() {
        ", or its release found other rows in the table"
    } else {
        ""
    };
    Error::Input(format!(
        "cannot resume: the unfinished run beside {0} had other inputs{or_table}; repeat its command, or delete {0}.journal to start again",
        run.target().display()
    ))
}

fn read_differently(run: &UnfinishedRun, plan: &Plan) -> Error {
    let version =
        run.header.recorded.as_ref().map_or(first_release::VERSION, |recorded| &recorded.version);
    let cases = plan.table.as_ref().map_or("its cases", Table::name);
    Error::Input(format!(
        "cannot resume: dropwise {version}, which began {0}, read {cases} differently, and the two readings \
         must not be mixed; its files are untouched, so finish it with that release, or delete {0}.journal to start again",
        run.target().display()
    ))
}
