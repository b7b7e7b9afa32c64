//! One drop: its shape, its mesh, its boundary conditions, and q_d with its bound.

mod cap;
mod conditions;
mod description;
mod edges;
mod family;
mod imported;
mod law;
mod mesher;
mod outline;
mod sessile;
mod solve;
mod solved;
#[cfg(test)]
mod tests;
mod toroidal;
mod wall;

pub(crate) use cap::check_angle;
pub use cap::{Geometry, Size};
pub use conditions::{Conditions, Interface};
pub use description::Droplet;
#[cfg(feature = "cli")]
pub(crate) use family::{CapFamily, FamilyKey};
pub use law::HeatRateLaw;
pub(crate) use law::{Families, new_family};
pub use solved::{DropletRates, SolvedDroplet};
