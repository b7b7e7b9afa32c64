//! Steady axisymmetric conduction: a problem in, and heat rates and temperatures out.

mod accuracy;
mod adapt;
mod conductance;
mod corners;
mod estimate;
mod extremes;
mod fractions;
mod gap;
mod model;
mod problem;
mod rates;
mod readings;
mod reduction;
mod solution;
mod stream;
mod temperature;
mod tessellation;
#[cfg(test)]
mod tests;

pub use accuracy::{Accuracy, ErrorKind};
pub(crate) use accuracy::{Goal, refine};
pub(crate) use adapt::{Errors, Round, adapt};
pub(crate) use conductance::{COLD, Conductance, Conductor, HOT};
pub(crate) use gap::two_edges;
pub(crate) use model::{Condition, Material, Model};
pub use problem::Problem;
pub(crate) use reduction::{Reduction, Terms};
pub use solution::Solution;
pub(crate) use temperature::{Temperature, assemble};
pub use tessellation::TemperatureField;
pub(crate) use tessellation::{Motion, Scales, Slab, Tessellation};
