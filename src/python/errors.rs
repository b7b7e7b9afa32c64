//! The one exception that the module raises.

use crate::Error;
use crate::dialect::Dialect;
use pyo3::PyErr;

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
