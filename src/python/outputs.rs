//! Hands a run's columns to `python/dropwise/_result.py`.

use super::field::Field;
use crate::batch::{Failure, ResultColumns};
use crate::cases::Plan;
use crate::commands::Holds;
use crate::dialect::Dialect;
use crate::output::record::{Cells, Value};
use numpy::PyArray1;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};

type Object<'py> = PyResult<Bound<'py, PyAny>>;

/// The tuple has the parts of `Outcome` in `python/dropwise/_call.py`.
pub(super) fn outcome<'py>(
    py: Python<'py>,
    plan: &Plan,
    mut collected: ResultColumns,
) -> Object<'py> {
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
    let field = collected.field.take().map(Field);
    (shape, listed, columns, labels, warnings, failures, &plan.notes, doubts, field)
        .into_bound_py_any(py)
}

/// One value if all cases agree, else an array of numbers or a list of texts.
fn cells(py: Python, cells: Cells, is_text: bool) -> Object {
    let one = |value: &Value| match value {
        Value::Text(text) => text.into_bound_py_any(py),
        Value::Count(count) => count.into_bound_py_any(py),
        _ if is_text => py.None().into_bound_py_any(py),
        number => number.number().unwrap_or(f64::NAN).into_bound_py_any(py),
    };

    match cells {
        Cells::Same(value) => one(&value),
        Cells::Numbers(numbers) => Ok(PyArray1::from_vec(py, numbers).into_any()),
        Cells::Values(values) if is_text => {
            Ok(PyList::new(py, values.iter().map(one).collect::<PyResult<Vec<_>>>()?)?.into_any())
        }
        Cells::Values(values) if values.iter().all(|value| matches!(value, Value::Count(_))) => {
            let counts = values.iter().map(|value| value.number().unwrap_or_default() as i64);
            Ok(PyArray1::from_iter(py, counts).into_any())
        }
        Cells::Values(values) => {
            let numbers = values.iter().map(|value| value.number().unwrap_or(f64::NAN));
            Ok(PyArray1::from_iter(py, numbers).into_any())
        }
    }
}
