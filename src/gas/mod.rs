//! Gas that does not condense: it gathers at the wall, and the vapour must diffuse through it.

mod description;
mod doubts;
mod mixture;

pub(crate) use description::Body;
pub use description::{Gas, GasLayer};
pub(crate) use doubts::{approximation, layer_warnings, unused_speed};
pub(crate) use mixture::Mixture;
