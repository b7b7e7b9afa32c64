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
pub use boundary::pillars::Pillars;
pub(crate) use geometry::cap::check_angle;
pub use geometry::cap::{Geometry, Size};
pub use law::HeatRateLaw;
pub(crate) use law::family::Families;
pub use model::description::Droplet;
pub use model::shape::DropletShape;
pub(crate) use model::{flow_properties::FlowProperties, onset::OnsetRule};
pub use solve::flowing::FlowingDroplet;
pub use solve::solved::{DropletRates, SolvedDroplet};
pub use solve::solver::{DropletModel, Solver};
