//! The fields that any command has once it is set against measurements.

pub(crate) const MEASURED: &str = "measured";
pub(crate) const MEASURED_ERROR: &str = "measured_error";
pub(crate) const RATIO: &str = "model_over_measured";
/// This one is nested, and is there only with a fit.
pub(crate) const FIT: &str = "fit";
