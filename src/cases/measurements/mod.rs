//! Measurements of one result, and the flags that are fitted to them.

mod choice;
mod comparison;
mod field;
mod fit_plan;
mod target;

pub(super) use choice::MeasuredChoice;
pub(crate) use comparison::{Comparison, Measurement};
pub(crate) use field::dimension_of_field;
pub(crate) use fit_plan::{FitGroup, FitPlan, GroupOutcome, Grouping};
pub(crate) use target::FitTarget;
pub(super) use target::FittedName;
