//! Hands a run's columns to `python/dropwise/_result.py`.

use super::cells::cells;
use super::field::Field;
use super::fits::fits;
use super::patch::Patch;
use crate::batch::{Failure, ResultColumns};
use crate::cases::Plan;
use crate::commands::Holds;
use crate::dialect::Dialect;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyDict;

/// The tuple has the parts of `Outcome` in `python/dropwise/_call.py`.
pub(super) fn outcome<'py>(
    py: Python<'py>,
    plan: &Plan,
    mut collected: ResultColumns,
) -> PyResult<Bound<'py, PyAny>> {
    let (columns, mut labels) = (PyDict::new(py), Vec::new());
    let mut all_cells = std::mem::take(&mut collected.cells).into_iter();
    for column in collected.columns() {
        let is_text = collected.holds(column) == Holds::Text;
        columns
            .set_item(&column.name, cells(py, all_cells.next().unwrap_or_default(), is_text)?)?;
        if collected.is_label(column) {
            labels.push((column.name.clone(), column.label.clone()));
        }
    }

    let mut warnings = Vec::new();
    for (run, of_run) in &collected.warnings {
        let spelt = |warning: &crate::Warning| (warning.kind(), Dialect::Python.warning(warning));
        let texts: Vec<_> = of_run.iter().map(spelt).collect();
        warnings.push((run.start, run.end, texts));
    }
    let failures: Vec<_> = (collected.failures.iter())
        .map(|Failure { case, message, is_bad_input }| (*case, message, *is_bad_input))
        .collect();

    let mut doubts = plan.warnings.clone();
    for (name, _) in &plan.study_options {
        doubts.push(format!("the study's key `{name}` is ignored in Python"));
    }
    doubts.extend_from_slice(&plan.ignored);

    let shape = &plan.broadcast.shape;
    let listed = if plan.total == 0 { 1 } else { plan.total / plan.broadcast.repeats() as u64 };
    let detail = match collected.patch.take() {
        Some(patch) => Patch(patch).into_bound_py_any(py)?,
        None => collected.field.take().map(Field).into_bound_py_any(py)?,
    };
    let notes = [plan.notes.clone(), collected.verdict(plan)].concat();
    let compared = plan.comparison.as_ref().map(|comparison| &comparison.field.name);
    (
        shape,
        listed,
        columns,
        labels,
        warnings,
        failures,
        notes,
        doubts,
        detail,
        compared,
        fits(py, plan)?,
    )
        .into_bound_py_any(py)
}
