//! The fields that measurements and a fit add to a command's own: their headings and their cells.

use crate::Warning;
use crate::cases::{CaseBlock, Comparison, FitPlan, Grouping, Plan, Table};
use crate::commands::{FIT, Heading, Holds, MEASURED, MEASURED_ERROR, Part, RATIO};
use crate::output::layout::{Column, Shown, Source};
use crate::output::record::{Cells, Records, Value};
use crate::output::unit::Unit;

pub(super) fn headings(plan: &Plan) -> Vec<Heading> {
    let Some(Comparison { field, .. }) = &plan.comparison else { return Vec::new() };
    let number =
        |name, label, unit, shown| Heading { name, label, unit, shown, holds: Holds::Number };
    let mut headings = vec![
        number(MEASURED, "measured", field.unit, Shown::Always),
        number(MEASURED_ERROR, "its error", field.unit, Shown::Alone),
        number(RATIO, "model/measured", Unit::NONE, Shown::Always),
    ];
    if plan.fit.is_some() {
        headings
            .push(Heading { holds: Holds::ByName, ..number(FIT, FIT, Unit::NONE, Shown::Never) });
    }
    headings
}

/// The numbers within `fit`. A table for people has them in its rows only if each has its own.
pub(super) fn parts(plan: &Plan) -> Vec<Part> {
    let (Some(fit), Some(comparison)) = (&plan.fit, &plan.comparison) else { return Vec::new() };
    let shown_if = |is_shown: bool| if is_shown { Shown::Always } else { Shown::Never };
    let is_in_rows = fit.grouping == Grouping::EachCase;
    let part = |path, label, unit, shown| Part { field: FIT, path, label, unit, shown };

    let mut parts = Vec::new();
    for target in &fit.targets {
        let (name, unit) = (&target.name, target.unit());
        let shows_error = shown_if(is_in_rows && comparison.has_errors());
        parts.push(part(
            format!("{name}.value"),
            format!("fitted {name}"),
            unit,
            shown_if(is_in_rows),
        ));
        parts.push(part(
            format!("{name}.standard_error"),
            "standard error".into(),
            unit,
            shows_error,
        ));
        for other in fit.targets.iter().filter(|other| other.name != *name) {
            let path = format!("{name}.correlation.{}", other.name);
            parts.push(part(
                path,
                format!("correlation with {}", other.name),
                Unit::NONE,
                Shown::Never,
            ));
        }
    }
    parts.push(part("rms".into(), "rms of ln(model/measured)".into(), Unit::NONE, Shown::Never));
    parts
}

/// Has a table for people show the measured result, ahead of the command's usual ones. `first` is
/// the place of the first field that is added here, and `labels` the number of the user's labels.
pub(super) fn bring_forward(columns: &mut [Column], plan: &Plan, [labels, first]: [usize; 2]) {
    let Some(Comparison { field, .. }) = &plan.comparison else { return };
    let is_inverse = plan.fit.as_ref().is_some_and(|fit| fit.grouping == Grouping::EachCase);
    let of_labels = labels_shown(plan);

    for column in columns {
        let Source::Field(place) = column.source else { continue };
        let is_model = place == labels + field.heading && column.path == field.path;
        column.shown = match column.shown {
            _ if is_model && !is_inverse => Shown::Always,
            _ if is_model => Shown::Last,
            Shown::Leading if place < labels => of_labels[place],
            Shown::Always if place < first => Shown::Last,
            shown => shown,
        };
    }
}

/// One label of a table leads, so that the inputs have room: the one that names the groups, if any.
fn labels_shown(plan: &Plan) -> Vec<Shown> {
    let labels: Vec<(usize, bool)> = plan.table.iter().flat_map(Table::label_columns).collect();
    let leading = match plan.fit.as_ref().map(|fit| fit.grouping) {
        Some(Grouping::ByColumn(column)) => Some(column),
        _ => labels.iter().find(|label| !label.1).map(|label| label.0),
    };
    let shown = |&(column, is_repeated): &(usize, bool)| match leading {
        _ if is_repeated => Shown::Never,
        Some(leading) if leading == column => Shown::Leading,
        _ => Shown::Last,
    };
    labels.iter().map(shown).collect()
}

/// Fills in these fields from `first` on, and adds the warnings of the comparison and of the fit.
/// `model` is the place of the field that holds the measured result.
pub(super) fn fill(
    plan: &Plan,
    cases: &CaseBlock,
    records: &mut Records,
    [model, first]: [usize; 2],
) {
    let Some(comparison) = &plan.comparison else { return };
    let mut columns = [(); 3].map(|()| Cells::with_capacity(records.len()));
    for row in 0..records.len() {
        let (measurement, has_failed) = (cases.measurements[row], records.errors[row].is_some());
        let computed = records.fields[model].get(row, &comparison.field.path).number();
        let computed = computed.filter(|_| !has_failed);
        columns[0].push(measurement.map(|measured| measured.value).into());
        columns[1].push(measurement.and_then(|measured| measured.error).into());
        columns[2]
            .push(computed.zip(measurement).map(|(model, measured)| model / measured.value).into());

        let doubt = match (measurement, computed) {
            (Some(measured), Some(model)) => comparison.doubt_of_unit(model, measured),
            (Some(_), None) if !has_failed => {
                let name = &comparison.field.name;
                let message =
                    format!("`{name}` has no value in this case, so its measurement is not used");
                Some(Warning::new("unused-measurement", message))
            }
            _ => None,
        };
        records.warnings[row].extend(doubt);
    }

    let count = columns.len();
    for (cells, place) in columns.into_iter().zip(first..) {
        records.fields[place] = cells;
    }
    if let Some(fit) = &plan.fit {
        records.fields[first + count] = fit_cells(fit, records);
    }
}

fn fit_cells(fit: &FitPlan, records: &mut Records) -> Cells {
    let mut cells = Vec::new();
    for row in 0..records.len() {
        let group = fit.group_of(records.case(row) - 1);
        for warning in group.iter().flat_map(|group| &group.warnings) {
            if records.warnings[row].iter().all(|of_case| of_case.kind() != warning.kind()) {
                records.warnings[row].push(warning.clone());
            }
        }
        cells.push(group.and_then(|group| group.fitted()).map_or(Value::Null, |fitted| {
            let mut entries = Vec::new();
            for (place, target) in fit.targets.iter().enumerate() {
                let all = fit.targets.iter().zip(&fitted.correlation[place]);
                let others = all.filter(|(other, _)| other.name != target.name);
                let mut parts = vec![
                    ("value", Value::from(fitted.values[place])),
                    ("standard_error", fitted.standard_errors[place].into()),
                ];
                if fit.targets.len() > 1 {
                    let correlations =
                        others.map(|(other, &correlation)| (&other.name, correlation));
                    parts.push(("correlation", Value::object(correlations)));
                }
                entries.push((target.name.as_str(), Value::object(parts)));
            }
            entries.push(("rms", fitted.rms.into()));
            Value::object(entries)
        }));
    }
    Cells::Values(cells)
}
