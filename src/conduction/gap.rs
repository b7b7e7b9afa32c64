//! The bound on the heat rate between two edges of a simply connected section, cell by cell.
//!
//! Any stream function ψ that is constant along each run of insulated edges and of the axis gives a
//! flux q = (−∂ψ/∂z, ∂ψ/∂r)/r that conserves heat. By the Prager–Synge identity, the true energy
//! is then at least that of the computed temperature, less the gap
//!
//! ```text
//! ∫ |k∇T + q|²/k r dA + ∫ (h (T∞ − T) − q_in)²/h r ds,
//! ```
//!
//! with a like term on each joint. The gap is summed as squares, so it also says where the error is.
//!
//! ψ takes its constants from the computed heat rates, and minimises its own energy. The gap is
//! finite only if ∇ψ vanishes on the axis, which the solution nearly does, and is then made to.

use super::model::{Condition, Face, Model};
use super::temperature::Temperature;
use crate::error::Result;
use crate::fem::{
    Diffusion, Field, FixedValues, LinearSolver, SidePoint, SideTerm, Space, Square, System,
};
use crate::mesh::{Grid, Side, dot};

/// The gap is widened by this share for its quadrature, which is not exact for the weight 1/r.
const QUADRATURE_SHARE: f64 = 0.1;

/// Whether all heat passes between two labels on the boundary of one simply connected section, at a
/// finite rate. If so, these are the hotter and the colder.
pub(crate) fn two_edges(grid: &Grid, model: &Model) -> Option<[usize; 2]> {
    let active: Vec<usize> =
        (0..model.conditions.len()).filter(|&label| model.conditions[label].is_active()).collect();
    let &[first, second] = active.as_slice() else { return None };
    let [one, other] =
        [model.conditions[first].temperature()?, model.conditions[second].temperature()?];
    if model.has_sources() || one == other {
        return None;
    }

    let outer = outer_sides(grid, model);
    let outline = grid.single_loop(&outer)?;
    let is_held = |side: Side| {
        matches!(model.conditions[grid.label(side) as usize], Condition::Temperature(_))
    };
    let clashes = (0..outline.len()).any(|k| {
        let [a, b] = [outline[k], outline[(k + 1) % outline.len()]];
        is_held(a) && is_held(b) && grid.label(a) != grid.label(b)
    });
    (!clashes).then_some(if one > other { [first, second] } else { [second, first] })
}

/// The sides of the boundary. They form no loop if a condition lies on an inner line.
fn outer_sides(grid: &Grid, model: &Model) -> Vec<Side> {
    let is_outer = |side: &Side| {
        let condition = model.conditions[grid.label(*side) as usize];
        !matches!(condition, Condition::Inner | Condition::Contact(_))
    };
    grid.labelled_sides().filter(is_outer).collect()
}

/// Each triangle's share of the gap, per radian. [`two_edges`] must hold, and the order be at least 2.
pub(super) fn gap_by_cell(temperature: &Temperature, solver: LinearSolver) -> Result<Vec<f64>> {
    let Temperature { space: heat_space, model, offset, faces, .. } = temperature;
    // The flux is continuous across a joint, although the temperature is not.
    let closed = model.closed_grid.clone().map(|grid| Space::new(grid, heat_space.order));
    let space = closed.as_ref().unwrap_or(heat_space);
    let stream = stream_function(space, temperature, solver)?;

    let mut gaps = gap_in_cells((heat_space, offset), (space, &stream), model);

    for face in faces {
        let Some(resistance) = face.condition.resistance() else { continue };
        let falls = temperature.falls_across(face);
        let slopes = space.side_slopes(face.side, &face.points, &stream.skeleton);
        for ((point, fall), slope) in face.points.iter().zip(falls).zip(slopes) {
            let r = point.position[0];
            gaps[face.side.cell] +=
                (fall / resistance - slope / r).powi(2) * resistance * r * point.length;
        }
    }
    Ok(gaps.into_iter().map(|gap| gap * (1.0 + QUADRATURE_SHARE)).collect())
}

/// The gap within the cells, integrated with the stream function's quadrature.
pub(super) fn gap_in_cells(
    heat: (&Space, &Field),
    stream: (&Space, &Field),
    model: &Model,
) -> Vec<f64> {
    stream.0.integrate([heat, stream], |region, [r, _], [heat, psi]| {
        let conductivity = model.materials[region as usize].conductivity;
        let flux = [conductivity * heat[0] - psi[1] / r, conductivity * heat[1] + psi[0] / r];
        dot(flux, flux) * r / conductivity
    })
}

pub(super) fn stream_function(
    space: &Space,
    temperature: &Temperature,
    solver: LinearSolver,
) -> Result<Field> {
    let Temperature { model, faces, .. } = temperature;
    let diffusion = |material: &super::Material| Diffusion {
        coefficient: 1.0 / material.conductivity,
        power: -1,
    };
    let regions: Vec<Diffusion> = model.materials.iter().map(diffusion).collect();
    let mut system = System::new(space, &regions, None);
    for Face { side, condition, points, .. } in faces {
        if let Some(resistance) = condition.resistance() {
            let square = |point: &SidePoint| Square {
                weight: resistance / point.position[0],
                slope: 1.0,
                ..Square::default()
            };
            system.add(space, &SideTerm::new(space, *side, points, square));
        }
    }

    let outer = outer_sides(&space.grid, model);
    let outline = space.grid.single_loop(&outer).expect("refinement keeps the outline");
    let (mut skeleton, _) =
        system.solve(space, &boundary_values(space, &outline, temperature), solver)?;

    let is_axis =
        |side: &Side| model.conditions[space.grid.label(*side) as usize] == Condition::Axis;
    let on_axis: Vec<Side> = outline.iter().copied().filter(is_axis).collect();
    flatten_ends(space, &outline, &on_axis, &mut skeleton);
    let mut field = system.field(space, skeleton, 1.0);
    space.flatten_across(&on_axis, &mut field);
    Ok(field)
}

/// Anticlockwise, ψ gains the heat that enters. It is given wherever that is known to be constant,
/// and where the two edges meet.
fn boundary_values(space: &Space, outline: &[Side], temperature: &Temperature) -> FixedValues {
    let label = |k: usize| space.grid.label(outline[k % outline.len()]);
    let is_active = |k: usize| temperature.model.conditions[label(k) as usize].is_active();
    let ends_arc = |k: usize| is_active(k) && label(k) != label(k + 1);
    // The sum misses zero by the solver's error, so it starts and ends where an arc does.
    let last = (0..outline.len()).find(|&k| ends_arc(k)).unwrap_or_default();

    let mut arcs: Vec<Vec<Side>> = vec![Vec::new()];
    for k in (last + 1..=last + outline.len()).filter(|&k| is_active(k)) {
        arcs.last_mut().expect("there is one").push(outline[k % outline.len()]);
        if ends_arc(k) {
            arcs.push(Vec::new());
        }
    }
    let mut inflows = temperature.inflows(&arcs).into_iter();

    let (mut fixed, mut level) = (FixedValues::none(space), 0.0);
    for k in last + 1..=last + outline.len() {
        let side = outline[k % outline.len()];
        if !is_active(k) {
            fixed.fix_side(space, side, level);
        } else if ends_arc(k) {
            level = if k == last + outline.len() {
                0.0
            } else {
                level + inflows.next().unwrap_or_default()
            };
            fixed.fix_vertex(space, space.grid.side_vertices(side)[1], level);
        }
    }
    fixed
}

/// Flattens every side that leaves the axis, at that end.
fn flatten_ends(space: &Space, outline: &[Side], on_axis: &[Side], skeleton: &mut [f64]) {
    let grid = &space.grid;
    let mut is_tip = vec![false; grid.vertex_count];
    for vertex in on_axis.iter().flat_map(|&side| grid.side_vertices(side)) {
        is_tip[vertex as usize] = true;
    }
    // A cone touches the axis at one point.
    for &side in outline.iter().filter(|&&side| grid.ends_on_axis(side, 0)) {
        is_tip[grid.side_vertices(side)[0] as usize] = true;
    }

    for (index, cell) in grid.cells.iter().enumerate() {
        for side in 0..3 {
            match cell.side_vertices(side).map(|vertex| is_tip[vertex as usize]) {
                [true, false] => space.flatten_end(Side { cell: index, side }, 0, skeleton),
                [false, true] => space.flatten_end(Side { cell: index, side }, 1, skeleton),
                _ => {}
            }
        }
    }
}
