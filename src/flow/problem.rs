//! What drives a flow.

use crate::conduction::Model;
use crate::mesh::Point;

/// The region that is liquid. All others only conduct.
pub(super) const LIQUID: u32 = 0;
/// The vertex at the contact line.
pub(super) const CONTACT_LINE: u32 = 0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct FlowNumbers {
    pub marangoni: f64,
    pub rayleigh: f64,
    pub prandtl: f64,
}

/// The liquid's hot edge is its free surface, and it sticks to its other edges off the axis.
pub(crate) struct FlowProblem<'a> {
    pub model: &'a Model,
    pub numbers: FlowNumbers,
    /// Of the free surface's profile, from a point on it and the tangent that leads away from the apex.
    pub curvature: &'a (dyn Fn(Point, Point) -> f64 + Sync),
}
