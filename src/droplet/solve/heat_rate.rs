//! q_d for a unit ΔT, with its bound, from a solved temperature or from a family of caps.

use crate::conduction::{Conductance, Conductor, Errors, Model, Motion, Slab, Temperature};
use crate::droplet::boundary::edges::INTERFACE;
use crate::droplet::meshing::wall;
use crate::droplet::model::shape::DropletShape;
use crate::error::{Result, finite};
use crate::mesh::{Grid, Point};
use std::sync::Arc;

/// What the bound is widened by for a fitted outline, or a coating's row of cells.
const MODEL_MARGIN: f64 = 2e-10;

/// The solution for a unit ΔT, with the base radius and the liquid's conductivity as units.
#[derive(Clone)]
pub(super) struct UnitSolution {
    pub conductance: Conductance,
    /// The mesh and the field. One of a family of caps keeps neither.
    pub meshed: Option<Box<MeshSolution>>,
}

/// What a drop has that was solved on a mesh of its own.
#[derive(Clone)]
pub(super) struct MeshSolution {
    pub temperature: Arc<Temperature>,
    /// The mesh's unit of length.
    pub metres: f64,
    pub wall: Option<WallSolution>,
    /// The part of a wall that the mesh leaves out.
    pub below: Vec<Slab>,
    pub motion: Option<Arc<Motion>>,
    /// While an imported mesh is refined, each cell's error; after that, where it was greatest.
    pub errors: Errors,
    pub worst_place: Option<Point>,
}

/// How the bound's lower end is found.
pub(super) enum LowerBound {
    /// The lower end comes from a stream function that is 1 on one rim.
    Rim(Conductor),
    /// Cell by cell, on the triangles of a refinement towards this tolerance.
    ByCell(f64),
    /// The lower end comes from a second solution, on triangles of this grid.
    Aside(Grid, Model),
}

#[derive(Clone)]
pub(super) struct WallSolution {
    pub underside_rate: f64,
    pub layer_drops: Vec<f64>,
}

pub(super) fn bounded_heat_rate(
    temperature: Temperature,
    lower_bound: &LowerBound,
    shape: &DropletShape,
) -> Result<UnitSolution> {
    let (solver, mut errors) = (shape.linear_solver(), Errors::default());
    let mut conductance = match lower_bound {
        LowerBound::Rim(conductor) => conductor.conductance(&temperature, solver)?,
        &LowerBound::ByCell(tolerance) => {
            let bounded = temperature.bounded(solver.preconditioner, tolerance)?;
            errors = bounded.errors;
            Conductance::new(&temperature, bounded.upper, Some(errors.reported))
        }
        LowerBound::Aside(grid, model) => {
            let (upper, error) = temperature.bounded_on(grid, model, solver)?;
            Conductance::new(&temperature, upper, Some(error))
        }
    };
    if let Some(error) = &mut conductance.relative_error {
        let margin = model_margin(shape);
        conductance.upper *= 1.0 + margin;
        *error += 2.0 * margin;
    }

    let mut wall = None;
    if shape.wall_radius().is_some()
        || shape.section().is_some_and(|section| !section.solids.is_empty())
    {
        let underside_rate = conductance.cold_rate;
        wall = Some(WallSolution { underside_rate, layer_drops: layer_drops(&temperature) });
        conductance.cold_rate = -temperature.heat_rate_into(0, wall::BASE);
        conductance.mean_difference =
            temperature.mean_offset(INTERFACE) - temperature.mean_offset(wall::BASE);

        for rate in [conductance.hot_rate, conductance.cold_rate, underside_rate] {
            finite("the heat rate through an edge", rate)?;
        }
    }

    let metres = if shape.section().is_some() { 1.0 } else { shape.geometry().base_radius };
    Ok(UnitSolution::new(
        conductance,
        MeshSolution { wall, errors, ..MeshSolution::new(temperature, metres) },
    ))
}

/// The relative error of the problem as meshed.
fn model_margin(shape: &DropletShape) -> f64 {
    let mut margin = 0.0;
    if shape.is_deformed() {
        margin += MODEL_MARGIN;
    }
    let Some(wall_radius) = shape.wall_radius() else { return margin };

    if shape.transport().coating_resistance > 0.0 {
        margin += MODEL_MARGIN;
    }
    let overhang = wall_radius / shape.geometry().base_radius - 1.0;
    if overhang <= wall::NARROWEST_OVERHANG {
        margin += 2.0 * overhang.abs();
    }
    margin
}

/// A drawn solid has no layers.
pub(super) fn layer_drops(temperature: &Temperature) -> Vec<f64> {
    let tops = (wall::FIRST_TOP..temperature.model.conditions.len() as u32)
        .map(|label| temperature.mean_offset(label));
    let levels: Vec<f64> = tops.chain([-temperature.reference]).collect();
    levels.windows(2).map(|pair| pair[0] - pair[1]).collect()
}

impl MeshSolution {
    pub fn new(temperature: Temperature, metres: f64) -> Self {
        Self {
            temperature: Arc::new(temperature),
            metres,
            wall: None,
            below: Vec::new(),
            motion: None,
            errors: Errors::default(),
            worst_place: None,
        }
    }
}

impl UnitSolution {
    pub fn new(conductance: Conductance, meshed: MeshSolution) -> Self {
        Self { conductance, meshed: Some(Box::new(meshed)) }
    }

    pub fn wall(&self) -> Option<&WallSolution> {
        self.meshed.as_ref()?.wall.as_ref()
    }

    pub fn error(&self) -> f64 {
        self.conductance.relative_error.unwrap_or(f64::INFINITY)
    }
}
