//! One drop: its shape, its mesh, its boundary conditions, and q_d with its bound.
//!
//! The folders are the stages, and each uses only those before it: `geometry`, `boundary`,
//! `meshing`, `law`, `model` and `solve`. Start at `solve_drop`, whose lines are the method's steps.

mod boundary;
mod geometry;
mod law;
mod meshing;
mod model;
mod solve;

pub(crate) use boundary::conditions::Transport;
pub use boundary::conditions::{Conditions, Interface};
pub(crate) use geometry::cap::check_angle;
pub use geometry::cap::{Geometry, Size};
pub use law::HeatRateLaw;
#[cfg(feature = "cli")]
pub(crate) use law::family::{CapFamily, FamilyKey};
pub(crate) use law::{Families, new_family};
pub use model::description::Droplet;
#[cfg(feature = "cli")]
pub(crate) use model::{closed_forms::ClosedForms, setup::Setup, shape::DropletShape};
pub(crate) use model::{mobility::Mobility, onset::Onset};
pub use solve::flowing::FlowingDroplet;
#[cfg(feature = "cli")]
pub(crate) use solve::solve_drop;
pub use solve::solved::{DropletRates, SolvedDroplet};
