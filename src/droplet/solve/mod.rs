//! The main job: from a drop to its heat rate q_d, with a bound, beside the closed forms.

mod deep_wall;
pub(super) mod flowing;
mod heat_rate;
mod meshes;
mod second_opinion;
pub(super) mod solved;

use crate::conduction::{Accuracy, assemble};
use crate::droplet::geometry::cap::Size;
use crate::droplet::law::new_family;
use crate::droplet::model::closed_forms::ClosedForms;
use crate::droplet::model::description::Droplet;
use crate::droplet::model::setup::Setup;
use crate::droplet::model::shape::DropletShape;
use crate::error::Result;
use crate::fluid::Fluid;
use heat_rate::{UnitSolution, bounded_heat_rate};
use meshes::refine_mesh;
use second_opinion::second_opinion;
use solved::SolvedDroplet;
use std::sync::Arc;

/// The best solution reached, whether or not it meets the tolerance. It serves every ΔT.
#[inline(always)]
pub(crate) fn solve_drop(setup: &Arc<Setup>, size: Option<Size>) -> Result<SolvedDroplet> {
    let shape = DropletShape::new(setup, size)?;
    let q_d = match &setup.law {
        // Plain caps of like size share the steps below; see family.rs.
        Some(law) => UnitSolution::from_law(law, &shape)?,
        None => refine_mesh(&shape, |mesh| {
            let system = assemble(mesh.space, mesh.model);
            let temperature = system.solve(setup.solver)?;
            bounded_heat_rate(temperature, &mesh.lower_bound, &shape)
        })?,
    };
    let comparison = ClosedForms::new(&shape);

    let mut solved = SolvedDroplet::new(shape, q_d, comparison);
    solved.second_opinion = second_opinion(&solved).map(Box::new);
    Ok(solved)
}

impl Droplet {
    /// Solves the drop. One solve serves every ΔT.
    ///
    /// The result's error is a guaranteed bound, unless the heat rate is infinite.
    pub fn solve(&self, fluid: &Fluid, accuracy: &Accuracy) -> Result<SolvedDroplet> {
        let setup = Setup::new(self.clone(), fluid, accuracy, &new_family)?;
        let solved = solve_drop(&Arc::new(setup), self.size)?;
        solved.check_tolerance()?;
        Ok(solved)
    }
}
