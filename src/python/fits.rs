//! Hands a run's fits to `python/dropwise/_fit.py`.

use crate::Fitted;
use crate::cases::{FitGroup, FitPlan, Grouping, Plan};
use crate::dialect::Dialect;
use crate::output::uncertain::Uncertain;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

/// The parts of `FitOutcome`, or `None` without a fit. Groups that have no values are left out.
pub(super) fn fits<'py>(py: Python<'py>, plan: &Plan) -> PyResult<Bound<'py, PyAny>> {
    let Some(fit) = &plan.fit else { return Ok(py.None().into_bound(py)) };
    let keywords: Vec<&str> = fit.targets.iter().map(|target| target.spelling.as_str()).collect();
    let header = match (fit.grouping, &plan.table) {
        (Grouping::ByColumn(column), Some(table)) => Some(table.header(column)),
        _ => None,
    };

    // The groups are in the order of their first cases.
    let (mut found, mut next) = (Vec::new(), 0);
    for (case, &place) in fit.group_of_case.iter().enumerate() {
        if place == next {
            found.extend(of_group(py, fit, &fit.groups[place], case)?);
            next += 1;
        }
    }
    (keywords, header, fit.grouping == Grouping::EachCase, found).into_bound_py_any(py)
}

/// The parts of `GroupOutcome`.
fn of_group<'py>(
    py: Python<'py>,
    fit: &FitPlan,
    group: &FitGroup,
    first_case: usize,
) -> PyResult<Option<Bound<'py, PyAny>>> {
    let Some(fitted) = group.fitted() else { return Ok(None) };
    let mut shown = Vec::new();
    for (place, target) in fit.targets.iter().enumerate() {
        let (value, error) = (fitted.values[place], fitted.standard_errors[place]);
        shown.push(Uncertain::new(value, error, target.unit(), 6).to_string());
    }

    let warnings: Vec<String> =
        group.warnings.iter().map(|warning| Dialect::Python.warning(warning)).collect();
    let (values, count) = (&fitted.values, fitted.model.len());
    let Fitted { covariance, correlation, rms, .. } = fitted;
    (first_case, &group.label, values, covariance, correlation, rms, count, shown, warnings)
        .into_bound_py_any(py)
        .map(Some)
}
