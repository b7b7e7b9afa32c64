//! A column of results as a Python object.

use crate::output::record::{Cells, Value};
use numpy::PyArray1;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyList;

/// One value if all cases agree, else an array of numbers or a list of texts.
pub(super) fn cells(py: Python, cells: Cells, is_text: bool) -> PyResult<Bound<PyAny>> {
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
