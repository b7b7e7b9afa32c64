//! Estimates the error of heat rates and of temperatures at points, cell by cell.
//!
//! A result's error is the energy product of the temperature's error with that of its adjoint: the
//! field that says how much a source anywhere would move the result. Both errors are measured as the
//! difference from a solution two orders lower, and are multiplied in each cell, so that nothing
//! cancels. That is about the lower order's error, and it is the higher order that is reported.

use super::adapt::sharpest_corner;
use super::corners::Corner;
use super::model::Condition;
use super::temperature::Temperature;
use crate::error::Result;
use crate::fem::{Field, FixedValues, LinearSolver};
use crate::linalg::add_scaled;
use crate::mesh::{Point, dot, towards};
use std::f64::consts::TAU;

/// An adjoint only weights errors, so it needs fewer digits than the temperature.
const ADJOINT_REDUCTION: f64 = 1e-7;

pub(super) enum Quantity {
    /// The heat rate through the edge with this label, which has a temperature or a film.
    HeatRate(usize),
    /// The sum of the temperatures at some points of triangles.
    Temperatures(Vec<(usize, Point)>),
}

/// The order that a solution is compared with.
pub(super) fn lower_order(order: usize) -> usize {
    order.saturating_sub(2).max(1)
}

/// For each quantity, each triangle's share of its absolute error.
pub(super) fn errors_by_cell(
    [fine, coarse]: [&Temperature; 2],
    quantities: &[Quantity],
    corners: &[Corner],
    solver: LinearSolver,
) -> Result<Vec<Vec<f64>>> {
    let solver = LinearSolver { reduction: ADJOINT_REDUCTION, ..solver };
    let fine_adjoints = fine.adjoints(quantities, solver)?;
    let coarse_adjoints = coarse.adjoints(quantities, solver)?;
    let shift = fine.reference - coarse.reference;
    let of_temperature = differences([fine, coarse], [&fine.offset, &coarse.offset], shift);
    let orders = [fine.space.order, coarse.space.order];

    let mut all = Vec::new();
    for ((quantity, fine_adjoint), coarse_adjoint) in
        quantities.iter().zip(fine_adjoints).zip(coarse_adjoints)
    {
        let complete = |temperature: &Temperature, skeleton| {
            temperature.equations.system.field(&temperature.space, skeleton, 0.0)
        };
        let adjoints = [&complete(fine, fine_adjoint), &complete(coarse, coarse_adjoint)];
        let mut errors = differences([fine, coarse], adjoints, 0.0);

        let factor = if let Quantity::HeatRate(_) = quantity { TAU } else { 1.0 };
        for (cell, error) in errors.iter_mut().enumerate() {
            let corner = sharpest_corner(corners, fine.space.grid.cells[cell].corners());
            *error *=
                factor * of_temperature[cell] * corner.map_or(1.0, |corner| unseen(corner, orders));
        }
        all.push(errors);
    }
    Ok(all)
}

/// At a sharp corner the error falls only as order^(−4λ), so two orders differ by a small part of it.
fn unseen(corner: &Corner, [fine, coarse]: [usize; 2]) -> f64 {
    let kept = ((coarse as f64 + 1.0) / (fine as f64 + 1.0)).powf(4.0 * corner.exponent);
    f64::max(1.0, 3.0 * kept / (1.0 - kept))
}

/// The root of the energy of the difference between two fields, in each triangle with its films.
/// `shift` is the difference between their zeros.
fn differences([fine, coarse]: [&Temperature; 2], fields: [&Field; 2], shift: f64) -> Vec<f64> {
    let pairs = [(&fine.space, fields[0]), (&coarse.space, fields[1])];
    let mut energies = fine.space.integrate(pairs, |region, [r, _], [a, b]| {
        fine.model.materials[region as usize].conductivity * dot(towards(a, b), towards(a, b)) * r
    });

    for face in &fine.faces {
        if let Some(bridge) = face.bridge {
            energies[face.side.cell] += energies[bridge];
        }
        let Condition::Convection { coefficient, .. } = face.condition else { continue };
        let [a, b] = pairs.map(|(space, field)| space.side_values(face.side, &field.skeleton));
        for (k, point) in face.points.iter().enumerate() {
            energies[face.side.cell] +=
                coefficient * (a[k] - b[k] + shift).powi(2) * point.position[0] * point.length;
        }
    }

    let bridges = fine.faces.iter().filter(|face| face.bridge.is_some()).count();
    energies.truncate(energies.len() - bridges);
    energies.into_iter().map(f64::sqrt).collect()
}

impl Temperature {
    /// The skeleton coefficients of each quantity's adjoint. All share the temperature's matrix.
    fn adjoints(&self, quantities: &[Quantity], solver: LinearSolver) -> Result<Vec<Vec<f64>>> {
        let (space, system) = (&self.space, &self.equations.system);
        let (mut starts, mut loads) = (Vec::new(), Vec::new());
        for quantity in quantities {
            let (start, mut load) = self.adjoint_data(quantity);
            let of_start = system.residual(space, 0..space.grid.cells.len(), &start, 0.0);
            add_scaled(&mut load, -1.0, &of_start);
            starts.push(start);
            loads.push(load);
        }

        let corrections = system.solve_each(space, &self.equations.fixed, &loads, solver)?;
        for (start, correction) in starts.iter_mut().zip(corrections) {
            add_scaled(start, 1.0, &correction);
        }
        Ok(starts)
    }

    /// An adjoint's fixed values and its load.
    fn adjoint_data(&self, quantity: &Quantity) -> (Vec<f64>, Vec<f64>) {
        let space = &self.space;
        let (mut fixed, mut load) = (FixedValues::none(space), vec![0.0; space.size]);
        match quantity {
            // That edge is at 1, or drawn towards it, and all others at 0.
            &Quantity::HeatRate(label) => {
                for face in self
                    .faces
                    .iter()
                    .filter(|face| matches!(face.condition, Condition::Temperature(_)))
                {
                    fixed.fix_side(space, face.side, f64::from(face.label == label));
                }
                let one = space.constant();
                for film in self
                    .equations
                    .films
                    .iter()
                    .filter(|film| space.grid.label(film.side) as usize == label)
                {
                    film.add_gradient(&one, 0.0, &mut load);
                }
            }
            // A unit source at each point, shared among its triangle's corners.
            Quantity::Temperatures(places) => {
                for &(cell, [xi, eta]) in places {
                    for (&vertex, share) in
                        space.grid.cells[cell].corners().iter().zip([1.0 - xi - eta, xi, eta])
                    {
                        load[space.vertex_dof(vertex)] += share;
                    }
                }
            }
        }
        (fixed.values, load)
    }
}
