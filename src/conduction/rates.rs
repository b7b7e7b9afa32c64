//! Heat rates through the edges of a solved problem.
//!
//! At a fixed temperature the rate is the residual of the assembled equations. The residual
//! balances the edges against each other on any mesh; the gradient does not.

use super::model::{Condition, Face};
use super::temperature::Temperature;
use crate::fem::{SideTerm, corner_bulge};
use crate::linalg::dot;
use crate::mesh::{Point, Side};
use std::collections::{BTreeSet, HashMap};
use std::f64::consts::TAU;

/// An end of a side of fixed temperature.
struct End<'a> {
    vertex: u32,
    face: &'a Face,
    /// The end is 0 at the start of the side, and 1 at its end.
    which: usize,
}

/// A point at which two different fixed temperatures meet.
pub(crate) struct Clash {
    pub labels: [usize; 2],
    pub position: Point,
}

impl Temperature {
    /// The heat entering through each label's sides.
    pub fn heat_rates(&self) -> Vec<f64> {
        let (space, skeleton) = (&self.space, &self.offset.skeleton);
        let mut rates = vec![0.0; self.model.conditions.len()];
        for film in &self.equations.films {
            rates[space.grid.label(film.side) as usize] += film.net_supply(skeleton);
        }
        let residual = self.held_residual();
        for ends in self.held_ends().chunk_by(|a, b| a.vertex == b.vertex) {
            self.share_out(ends, &residual, &mut rates);
        }
        rates.into_iter().map(|rate| TAU * rate).collect()
    }

    /// The residual, which is right at the vertices of fixed temperature only.
    fn held_residual(&self) -> Vec<f64> {
        let (space, skeleton) = (&self.space, &self.offset.skeleton);
        let is_held = |&vertex: &u32| self.equations.fixed.is_fixed[space.vertex_dof(vertex)];
        let cells = (0..space.grid.cells.len())
            .filter(|&cell| space.grid.cells[cell].corners().iter().any(is_held));
        self.equations.system.residual(space, cells, skeleton, 1.0)
    }

    /// The heat per radian entering through each of some arcs, of which no two held ones meet.
    pub(super) fn inflows(&self, arcs: &[Vec<Side>]) -> Vec<f64> {
        let (space, residual) = (&self.space, self.held_residual());
        let supply = |film: &SideTerm| {
            ([film.side.cell, film.side.side], film.net_supply(&self.offset.skeleton))
        };
        let supplies: HashMap<[usize; 2], f64> = self.equations.films.iter().map(supply).collect();

        let inflow = |arc: &Vec<Side>| -> f64 {
            if arc.iter().all(|side| supplies.contains_key(&[side.cell, side.side])) {
                return arc.iter().map(|side| supplies[&[side.cell, side.side]]).sum();
            }
            let vertices: BTreeSet<u32> =
                arc.iter().flat_map(|&side| space.grid.side_vertices(side)).collect();
            vertices.into_iter().map(|vertex| residual[space.vertex_dof(vertex)]).sum()
        };
        arcs.iter().map(inflow).collect()
    }

    /// The heat entering one region through the sides with one label, which may be inside the body.
    pub fn heat_rate_into(&self, region: u32, label: u32) -> f64 {
        let (space, grid) = (&self.space, &self.space.grid);
        let [within, others] = [true, false].map(|inside| {
            let cells =
                (0..grid.cells.len()).filter(|&cell| (grid.cells[cell].region == region) == inside);
            self.equations.system.residual(space, cells, &self.offset.skeleton, 1.0)
        });
        let sides = grid.labelled_sides().filter(|&side| grid.label(side) == label);
        let vertices = sides.flat_map(|side| grid.side_vertices(side));
        let dofs: BTreeSet<usize> = vertices.map(|vertex| space.vertex_dof(vertex)).collect();
        // At a held vertex the region's own residual includes the heat from the edge that holds it.
        let is_fixed = &self.equations.fixed.is_fixed;
        let rate = |dof: usize| if is_fixed[dof] { -others[dof] } else { within[dof] };
        TAU * dofs.into_iter().map(rate).sum::<f64>()
    }

    /// The sources' total: the assembled load tested with 1, less what the films supply.
    pub fn generated_heat(&self) -> f64 {
        if !self.model.has_sources() {
            return 0.0;
        }
        let (space, zero) = (&self.space, vec![0.0; self.space.size]);
        let residual = self.equations.system.residual(space, 0..space.grid.cells.len(), &zero, 1.0);
        let films: f64 = self.equations.films.iter().map(SideTerm::supply).sum();
        -TAU * (dot(&residual, &space.constant()) + films)
    }

    pub fn clashes(&self) -> Vec<Clash> {
        let ends = self.held_ends();
        let at_vertices = ends.chunk_by(|a, b| a.vertex == b.vertex);
        let pairs = at_vertices
            .flat_map(|ends| ends.iter().flat_map(move |a| ends.iter().map(move |b| (a, b))));
        let clashing = pairs
            .filter(|(a, b)| a.face.label < b.face.label && a.face.condition != b.face.condition);
        let clash = |(a, b): (&End, &End)| Clash {
            labels: [a.face.label, b.face.label],
            position: self.space.grid.map_side(a.face.side, a.which as f64).0,
        };
        clashing.map(clash).collect()
    }

    /// The ends of the sides with a fixed temperature, sorted by vertex and then by label.
    fn held_ends(&self) -> Vec<End<'_>> {
        let held =
            self.faces.iter().filter(|face| matches!(face.condition, Condition::Temperature(_)));
        let ends_of = |face| {
            [0, 1].map(|which| End {
                face,
                which,
                vertex: self.space.grid.side_vertices(face.side)[which],
            })
        };
        let mut ends: Vec<End> = held.flat_map(ends_of).collect();
        ends.sort_by_key(|end| end.vertex);
        ends
    }

    /// Gives one vertex's residual to the edges that meet there.
    fn share_out(&self, ends: &[End], residual: &[f64], rates: &mut [f64]) {
        let owner = ends[0].face;
        let mut total = residual[self.space.vertex_dof(ends[0].vertex)];
        let (agreeing, others): (Vec<&End>, Vec<&End>) =
            ends.iter().partition(|end| end.face.condition == owner.condition);
        for end in others {
            // The owner has the vertex's nodal function, which reaches into the other edge.
            let bulge: f64 = corner_bulge(&self.space, end.face.side, end.which)
                .map(|(dof, amount)| amount * residual[dof])
                .sum();
            rates[end.face.label] -= bulge;
            total += bulge;
        }
        if agreeing.iter().all(|end| end.face.label == owner.label) {
            rates[owner.label] += total;
            return;
        }
        // Each edge takes what the gradient assigns to it, and the remainder is split evenly.
        let estimates: Vec<f64> = agreeing.iter().map(|end| self.inflow_near(end)).collect();
        let remainder = (total - estimates.iter().sum::<f64>()) / estimates.len() as f64;
        for (end, estimate) in agreeing.iter().zip(estimates) {
            rates[end.face.label] += estimate + remainder;
        }
    }

    /// ∫ k ∂T/∂n r ds along a side, weighted by the linear function of one end.
    fn inflow_near(&self, end: &End) -> f64 {
        let side = end.face.side;
        let shape = self.space.grid.cells[side.cell].shape;
        let inflow = end.face.points.iter().map(|point| {
            let (_, [along_r, along_z]) =
                self.offset.at(&self.space, side.cell, shape.side_point(side.side, point.share));
            let hat = [1.0 - point.share, point.share][end.which];
            (along_r * point.tangent[1] - along_z * point.tangent[0])
                * hat
                * point.position[0]
                * point.length
        });
        self.model.conductivity(&self.space, side.cell) * inflow.sum::<f64>()
    }
}
