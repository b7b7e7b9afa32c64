//! The last stage, and the main job: from a drop to q_d, with a bound, beside the closed forms.

mod caps;
mod deep_wall;
pub(super) mod flowing;
mod growth;
mod heat_rate;
mod meshes;
mod second_opinion;
mod size_panels;
pub(super) mod solved;
pub(super) mod solver;

use crate::conduction::assemble;
use crate::droplet::geometry::cap::Size;
use crate::droplet::model::setup::Setup;
use crate::droplet::model::shape::DropletShape;
use crate::error::Result;
use caps::solve_cap;
use heat_rate::bounded_heat_rate;
use meshes::refine_mesh;
use second_opinion::second_opinion;
use solved::SolvedDroplet;
use std::sync::Arc;

/// The drop, with a warning where a default or its mesh's straight sides move q_d. A plain cap
/// has neither.
fn solve_with_second_opinion(setup: &Arc<Setup>, size: Option<Size>) -> Result<SolvedDroplet> {
    let mut solved = solve_drop(setup, size)?;
    solved.second_opinion = second_opinion(&solved).map(Box::new);
    Ok(solved)
}

/// The best solution reached, whether or not it meets the tolerance. It serves every ΔT.
#[inline(always)]
fn solve_drop(setup: &Arc<Setup>, size: Option<Size>) -> Result<SolvedDroplet> {
    let shape = DropletShape::new(setup, size)?;
    let q_d = match shape.law() {
        // Plain caps of like size share the steps below; see law/family.rs.
        Some(law) => solve_cap(law, &shape)?,
        None => refine_mesh(&shape, |mesh| {
            let system = assemble(mesh.space, mesh.model);
            let temperature = system.solve(shape.linear_solver())?;
            bounded_heat_rate(temperature, &mesh.lower_bound, &shape)
        })?,
    };
    Ok(SolvedDroplet { shape, unit: q_d, second_opinion: None })
}
