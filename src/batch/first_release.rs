//! Continues runs of journal format 1, which records neither their form nor how their table was read.

use super::fields::Fields;
use super::fingerprint::fingerprint;
use super::first_fields::released;
use super::form::Form;
use super::journal::UnfinishedRun;
use super::options::Options;
use super::plot::PlotChoice;
use crate::Result;
use crate::cases::{CaseBlock, Plan};
use crate::output::layout::Source;
use crate::output::record::Value;
use crate::output::rows::Format;
use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read};

pub(super) const VERSION: &str = "0.1.0";

/// A saved row's text by the name of its field. A null is empty.
type SavedRow = HashMap<String, String>;

/// The format with which this run has these inputs, if there is one.
pub(super) fn format_of(inputs: u64, plan: &Plan, options: &Options) -> Option<Format> {
    let (cases, sectors) = (options.cases(plan.total), options.revolve.unwrap_or(0));
    [Format::Csv, Format::Json, Format::Table].into_iter().find(|format| {
        let rest = format!("{} {} {} {sectors}", format.name(), cases.start, cases.end);
        fingerprint(plan, options, &rest) == inputs
    })
}

/// Leaves only that release's columns and curves.
pub(super) fn restore(plan: &Plan, fields: &Fields, form: &mut Form) {
    let [names, plotted] = released(plan);
    form.layout.retain(|column| match column.source {
        Source::Field(field) => field < fields.labels || names.contains(&fields.name(field)),
        _ => true,
    });
    form.is_recorded = false;
    form.layout.cuts_text = true;
    form.layout.head_errors_as_estimates();
    if form.plot.is_some() {
        form.plot = Some(PlotChoice::of_first_release(plan, fields, &plotted));
    }
}

/// Results repeat their inputs, so the saved rows show how that release read the table.
pub(super) fn reads_alike(
    run: &UnfinishedRun,
    plan: &Plan,
    options: &Options,
    fields: &Fields,
    form: &Form,
) -> Result<bool> {
    if plan.table.is_none() || run.tally.cases == 0 {
        return Ok(true);
    }
    let lines = BufReader::new(run.saved_rows()?).lines().map_while(std::io::Result::ok);
    let mut opening = Vec::new();
    form.format.opening(&form.layout, None, &mut opening);

    let mut saved: Box<dyn Iterator<Item = SavedRow>> = match form.format {
        // Its cells are rounded, but its headings say which columns were read as flags.
        Format::Table | Format::Toml => {
            let opening = String::from_utf8_lossy(&opening);
            return Ok(lines.take(100).any(|line| opening.lines().last() == Some(&line)));
        }
        Format::Csv if !starts_with(run.saved_rows()?, &opening) => return Ok(false),
        Format::Csv | Format::Tsv => Box::new(
            csv::Reader::from_reader(run.saved_rows()?)
                .into_deserialize()
                .map_while(csv::Result::ok),
        ),
        Format::Json => Box::new(lines.filter_map(|line| json_row(&line))),
    };

    let (first, mut alike) = (options.cases(plan.total).start, true);
    plan.for_each_case(first..first + run.tally.cases, |_, case| {
        alike &= saved.next().is_some_and(|row| repeats_inputs(&row, &case, fields));
        Ok(())
    })?;
    Ok(alike)
}

fn starts_with(mut saved: impl Read, opening: &[u8]) -> bool {
    let mut start = vec![0; opening.len()];
    saved.read_exact(&mut start).is_ok() && start == opening
}

fn json_row(line: &str) -> Option<SavedRow> {
    let row: serde_json::Map<String, serde_json::Value> =
        serde_json::from_str(line.trim_end_matches(',')).ok()?;
    let text = |value: serde_json::Value| match value {
        serde_json::Value::Null => String::new(),
        serde_json::Value::String(text) => text,
        other => other.to_string(),
    };
    Some(row.into_iter().map(|(name, value)| (name, text(value))).collect())
}

fn repeats_inputs(saved: &SavedRow, case: &CaseBlock, fields: &Fields) -> bool {
    let cell = |name: &str| saved.get(name).map_or("", String::as_str);
    let failed = !cell("error").is_empty();
    if !case.unreadable.is_empty() && !failed {
        return false;
    }

    let inputs = case.settings.row(0);
    for (index, flag) in case.settings.flags.iter().enumerate() {
        // A command leaves its own field empty where the flag has no effect.
        let is_unused =
            cell(flag.field).is_empty() && !failed && fields.is_computed(fields.echoes[index]);
        if !inputs.is_given(flag) || is_unused && saved.contains_key(flag.field) {
            continue;
        }

        let same = match inputs.echo(index) {
            // CSV may have put an apostrophe in front.
            Value::Text(text) => {
                cell(flag.field).trim_start_matches('\'') == text.trim_start_matches('\'')
            }
            value => {
                let numbers = value.number().zip(cell(flag.field).parse::<f64>().ok());
                numbers.is_some_and(|(now, then)| (now - then).abs() <= 1e-8 * now.abs())
            }
        };
        if !same {
            return false;
        }
    }
    true
}
