//! Where a default or a mesh's straight sides may move q_d, solves the drop without them to see.

use super::solved::SolvedDroplet;
use crate::conduction::{Accuracy, Goal};
use crate::droplet::model::description::Droplet;
use crate::remedy::Remedy;
use crate::warning::Warning;
use std::f64::consts::PI;

/// The shares of q_d that straight sides, and the default wall radius, may cost without a warning.
const NOTABLE_OF_SIDES: f64 = 1e-3;
const NOTABLE_OF_WALL: f64 = 1e-2;
/// The tolerance of the second solve.
const ROUGH: f64 = 1e-4;

pub(super) fn second_opinion(solved: &SolvedDroplet) -> Option<Warning> {
    // A given order is one plain solve.
    let Goal::Tolerance(_) = solved.shape.goal() else { return None };
    straight_sides(solved).or_else(|| narrow_wall(solved))
}

/// The share by which q_d is above another drop's, and the least that it surely is.
fn compared_with(solved: &SolvedDroplet, other: Droplet) -> Option<[f64; 2]> {
    let other = other.solve(solved.shape.fluid(), &Accuracy::tolerance(ROUGH)).ok()?;
    let change = solved.shape_factor() / other.shape_factor() - 1.0;
    Some([change, change - solved.relative_error()?.min(change.max(0.0))])
}

/// q_d is ruled by the angle at the contact line, which straight sides cut short.
fn straight_sides(solved: &SolvedDroplet) -> Option<Warning> {
    let (section, angle) = (solved.shape.section()?, solved.geometry().angle);
    // q_d changes by a smaller share than the angle does.
    if solved.relative_error().is_none()
        || section.greatest_bend() < NOTABLE_OF_SIDES * angle.min(PI - angle)
    {
        return None;
    }

    let [change, sure] = compared_with(solved, solved.shape.description().smooth_outline().ok()?)?;
    let message = format!(
        "the straight sides of the interface make q_d {:.2} % {} than on a smooth curve through its nodes",
        100.0 * change.abs(),
        if change > 0.0 { "higher" } else { "lower" }
    );
    (sure.abs() > NOTABLE_OF_SIDES)
        .then(|| Warning::new("straight-sides", message).with_remedy(Remedy::SmoothOutline))
}

fn narrow_wall(solved: &SolvedDroplet) -> Option<Warning> {
    let radius = solved.shape.narrow_default_wall(NOTABLE_OF_WALL)?;
    let [change, _] = compared_with(solved, solved.shape.description().wide_wall())?;
    let message = format!(
        "the default wall, a disc of radius {radius:.3e} m, makes q_d {:.1} % lower than on a wide plate",
        -100.0 * change
    );
    (change < -NOTABLE_OF_WALL)
        .then(|| Warning::new("wall-radius", message).with_remedy(Remedy::WideWall))
}
