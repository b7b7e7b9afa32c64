//! The fifth stage: a drop as it is described, in one fluid, with all that needs no solve.

mod closed_forms;
pub(super) mod description;
pub(super) mod flow_properties;
pub(super) mod onset;
pub(super) mod setup;
pub(super) mod shape;
