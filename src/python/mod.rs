//! The module `dropwise._native`: keywords and arrays in; arrays, warnings and exceptions out.
//!
//! `python/dropwise` builds its functions from [`describe`], and brings each value into one of the
//! few forms that `inputs.rs` takes.

mod cells;
mod describe;
mod errors;
mod field;
mod fits;
mod inputs;
mod law;
mod outputs;
mod patch;
mod workers;

use crate::batch::{CollectOptions, collect};
use crate::cases::Plan;
use crate::dialect::Dialect;
use inputs::Call;
use pyo3::prelude::*;
use std::ffi::OsString;

/// `only` asks for that case alone, with its temperature field or its patch. `show` hears of progress.
#[pyfunction]
fn run<'py>(
    py: Python<'py>,
    call: &Bound<'py, PyAny>,
    only: Option<u64>,
    show: Option<&Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyAny>> {
    let call = Call::read(call)?;
    let (plan, collected) =
        workers::run(py, call.threads, call.is_quick, show, move |caches, watch| {
            let source = call.source.open()?;
            let mut plan = Plan::open(
                call.command,
                call.typed,
                source,
                &call.texts,
                call.held,
                Dialect::Python,
            )?;
            plan.side_files.held_mesh = call.held_mesh;

            let (fields, stops_at_failure) = (call.fields.as_deref(), !call.keeps_errors);
            let options =
                CollectOptions { fields, only, stops_at_failure, strict: call.strict, watch };
            let collected = collect(&mut plan, &options, caches)?;
            Ok((plan, collected))
        })?;
    outputs::outcome(py, &plan, collected?)
}

/// The `dropwise` command. Returns its exit status.
#[pyfunction]
fn main(py: Python, words: Vec<OsString>) -> u8 {
    py.detach(|| crate::cli::run_with(&words, crate::cli::Host::Python))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        describe::describe, describe::is_unit, describe::meant_keyword, describe::show,
        errors::Refusal, field::Field, inputs::expand, law::Law, law::law_terms, main,
        patch::Patch, run,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
