//! Chooses the meshes that a drop is solved on, and the conditions on their edges.

use super::heat_rate::{LowerBound, UnitSolution};
use crate::conduction::{Condition, Conductor, Goal, Material, Model, Round, adapt, refine};
use crate::droplet::boundary::edges::Contact;
use crate::droplet::meshing::imported::Section;
use crate::droplet::meshing::mesher::{self, Resolution};
use crate::droplet::meshing::wall::Wall;
use crate::droplet::model::shape::DropletShape;
use crate::error::{Result, require};
use crate::fem::Space;
use crate::mesh::Grid;

/// The order for two fixed temperatures, and the share of the base radius that its cells have.
const CLASSROOM_ORDER: usize = 2;
const CLASSROOM_CELL: f64 = 0.05;

pub(super) struct DropMesh {
    pub space: Space,
    pub model: Model,
    pub lower_bound: LowerBound,
}

type Solve<'a> = &'a dyn Fn(DropMesh) -> Result<UnitSolution>;

impl DropMesh {
    fn with_rim(space: Space, conductor: Conductor) -> Self {
        Self { space, model: conductor.model.clone(), lower_bound: LowerBound::Rim(conductor) }
    }

    fn with_joints(grid: Grid, model: &Model, order: usize, lower_bound: LowerBound) -> Self {
        let (grid, model) = model.open_joints(grid);
        Self { space: Space::new(grid, order), model, lower_bound }
    }
}

/// The best solution on ever finer meshes, until the tolerance is met or out of reach. There is just
/// one mesh if the order is given, or if q_d is infinite.
#[inline(never)]
pub(super) fn refine_mesh(
    shape: &DropletShape,
    solve: impl Fn(DropMesh) -> Result<UnitSolution>,
) -> Result<UnitSolution> {
    if let Some(section) = shape.section() {
        return imported(shape, section, &solve);
    }
    match shape.unit_wall()? {
        Some(wall) => on_wall(shape, wall, &solve),
        None => alone(shape, &solve),
    }
}

fn built_in(
    goal: Goal,
    mesh: impl Fn(Resolution) -> (Grid, Conductor),
    solve: Solve,
) -> Result<UnitSolution> {
    let solve = |resolution: Resolution| {
        let (grid, conductor) = mesh(resolution);
        solve(DropMesh::with_rim(Space::new(grid, resolution.order), conductor))
    };
    match goal {
        Goal::Order(order) => solve(Resolution::of_any_order(order)),
        Goal::Tolerance(tolerance) => {
            refine(tolerance, Resolution::attempts(tolerance).map(solve), UnitSolution::error)
        }
    }
}

fn alone(shape: &DropletShape, solve: Solve) -> Result<UnitSolution> {
    let (outline, contact, tip) = (shape.outline(), shape.unit_contact()?, shape.unit_tip_size());
    require!(
        tip.is_none_or(|tip| (1e-30..=0.9).contains(&tip)),
        "the mesh size must be positive and smaller than the base radius, {:.4e} m",
        shape.geometry().base_radius
    );

    if contact.is_perfect() {
        let order = shape.goal().order().unwrap_or(CLASSROOM_ORDER);
        let space = mesher::classroom(&outline, tip.unwrap_or(CLASSROOM_CELL), order);
        return solve(DropMesh::with_rim(space, contact.unit_conductor()));
    }
    let mesh = |resolution| {
        let grid = mesher::graded(&outline, contact, resolution, tip.unwrap_or(1.0));
        (grid, contact.unit_conductor())
    };
    built_in(shape.goal(), mesh, solve)
}

fn on_wall(shape: &DropletShape, mut wall: Wall, solve: Solve) -> Result<UnitSolution> {
    let (outline, contact) = (shape.outline(), shape.unit_contact()?);

    let deep = wall.cut_off_depths();
    let whole = |mesh| match &deep {
        Some(deep) => Ok(deep.add_to(solve(mesh)?)),
        None => solve(mesh),
    };
    built_in(shape.goal(), |resolution| wall.mesh(&outline, contact, resolution), &whole)
}

fn imported(shape: &DropletShape, section: &Section, solve: Solve) -> Result<UnitSolution> {
    shape.unit_contact()?;
    let (base_radius, grid) = (shape.geometry().base_radius, section.grid.clone());
    // Lengths stay in metres. With k a as the unit, the conductance is the shape factor.
    let scale = 1.0 / (shape.conductivity() * base_radius);
    let contact = shape.transport().contact().scaled(scale);
    let alone = contact.conductor(1.0 / base_radius, section.contact_vertex, base_radius);

    let model = match (section.solids.as_slice(), shape.goal()) {
        ([], Goal::Tolerance(_)) if !contact.is_perfect() => alone.model,
        ([], goal) => {
            let space = Space::new(grid, goal.order().unwrap_or(CLASSROOM_ORDER));
            return solve(DropMesh::with_rim(space, alone));
        }
        (solids, _) => {
            on_solids(contact, 1.0 / base_radius, solids.iter().map(|solid| solid * scale))
        }
    };
    require!(
        crate::conduction::two_edges(&grid, &model).is_some(),
        "the fixed interface touches the underside, so q_d is infinite; use the kinetic interface"
    );

    let tolerance = match shape.goal() {
        Goal::Tolerance(tolerance) => tolerance,
        Goal::Order(order) => {
            let lower_bound = LowerBound::Aside(grid.clone(), model.clone());
            return solve(DropMesh::with_joints(grid, &model, order, lower_bound));
        }
    };
    let adapted = adapt(grid, &model, tolerance, 0, |Round { grid, order, .. }| {
        let mut solution =
            solve(DropMesh::with_joints(grid, &model, order, LowerBound::ByCell(tolerance)))?;
        let errors = solution.meshed.as_mut().map(|meshed| std::mem::take(&mut meshed.errors));
        Ok((solution, errors.unwrap_or_default()))
    })?;
    let mut best = adapted.best;
    if let Some(meshed) = &mut best.meshed {
        meshed.worst_place = Some(adapted.worst_place);
    }
    Ok(best)
}

/// The model of a drop on solids, with the labels of a wall. Any coating is a joint on E1.
fn on_solids(contact: Contact, liquid: f64, solids: impl Iterator<Item = f64>) -> Model {
    let base = if contact.coating.is_finite() {
        Condition::Contact(1.0 / contact.coating)
    } else {
        Condition::Inner
    };
    let conditions = vec![
        Condition::Temperature(0.0),
        Condition::towards(1.0, contact.interface),
        Condition::Axis,
        base,
        Condition::Insulated,
    ];
    let numbered = [liquid].into_iter().chain(solids).zip(0..);
    let materials = numbered.map(|(conductivity, number)| Material::passive(conductivity, number));
    Model::new(materials.collect(), conditions)
}
