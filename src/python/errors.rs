//! The exceptions that the module raises.

use crate::Error;
use crate::batch::OutOfMemory;
use crate::dialect::Dialect;
use pyo3::PyErr;
use pyo3::exceptions::PyMemoryError;

pyo3::create_exception!(_native, Refusal, pyo3::exceptions::PyException);

/// Python chooses the exception's class by the first argument.
impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        let kind = match error {
            Error::Write { .. } => "file",
            _ if error.is_bad_input() => "input",
            _ => "solve",
        };
        Refusal::new_err((kind, Dialect::Python.error(&error)))
    }
}

impl From<OutOfMemory> for PyErr {
    fn from(_: OutOfMemory) -> Self {
        PyMemoryError::new_err(
            "this call is too large for the memory; ask for fewer `fields`, or split its cases",
        )
    }
}
