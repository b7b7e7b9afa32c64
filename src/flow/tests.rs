//! A manufactured flow in a cylinder of radius and height 1, whose top is the free surface.

use super::equations::{CHANGE, STREAM, VORTICITY};
use super::newton::Newton;
use super::problem::{FlowNumbers, FlowProblem};
use super::state::State;
use super::system::FlowSystem;
use crate::conduction::{Condition, Material, Model};
use crate::linalg::Dense;
use crate::mesh::{Atlas, Cell, Grid, MappedPoint, Point, Shape};
use std::sync::Arc;

const NUMBERS: FlowNumbers = FlowNumbers { marangoni: 30.0, rayleigh: 200.0, prandtl: 2.0 };
const BIOT: f64 = 3.0;
/// The equations take any curvature, whatever the shape.
const CURVATURE: f64 = 0.8;

/// Bends the cells inside, and keeps the outline.
struct Warped;

impl Atlas for Warped {
    fn map(&self, _: u32, [u, v]: Point) -> MappedPoint {
        let (bump, slope) = (|x: f64| x * (1.0 - x), |x: f64| 1.0 - 2.0 * x);
        let shift = [bump(u) * bump(v), slope(u) * bump(v), bump(u) * slope(v)];
        MappedPoint {
            position: [u, v + shift[0]],
            tangents: [[1.0, shift[1]], [0.0, 1.0 + shift[2]]],
        }
    }

    fn surplus_points(&self, _: Shape, _: usize) -> usize {
        2
    }
}

/// Σ c · r^(2i) z^j.
#[derive(Clone)]
struct Polynomial(Vec<(f64, i32, i32)>);

impl Polynomial {
    fn times(&self, other: &[(f64, i32, i32)]) -> Self {
        let products = self
            .0
            .iter()
            .flat_map(|a| other.iter().map(move |b| (a.0 * b.0, a.1 + b.1, a.2 + b.2)));
        Self(products.collect())
    }

    /// ∂²/∂r² + (m/r) ∂/∂r + ∂²/∂z².
    fn laplacian(&self, m: i32) -> Self {
        let parts = |&(c, i, j): &(f64, i32, i32)| {
            [
                (c * f64::from(2 * i * (2 * i - 1 + m)), i - 1, j),
                (c * f64::from(j * (j - 1)), i, j - 2),
            ]
        };
        Self(self.0.iter().flat_map(parts).filter(|term| term.0 != 0.0).collect())
    }

    /// The value, and the slopes along r and z.
    fn at(&self, [r, z]: Point) -> [f64; 3] {
        let mut sums = [0.0; 3];
        for &(c, i, j) in &self.0 {
            let value = c * r.powi(2 * i) * z.powi(j);
            sums = [
                sums[0] + value,
                sums[1] + value * f64::from(2 * i) / r,
                sums[2] + value * f64::from(j) / z,
            ];
        }
        sums
    }
}

/// δ, φ and Ω. φ sticks to the bottom and the side, and δ is 0 on the one and flat at the other.
fn exact() -> [Polynomial; 3] {
    let rim = [(1.0, 0, 0), (-2.0, 1, 0), (1.0, 2, 0)];
    let stream = Polynomial(vec![(20.0, 0, 2), (-20.0, 0, 3)])
        .times(&rim)
        .times(&[(1.0, 0, 0), (1.0, 1, 2)]);
    let change = Polynomial(vec![(0.2, 0, 1), (-0.15, 0, 5)]).times(&rim);
    [change, stream.clone(), stream.laplacian(3).times(&[(-1.0, 0, 0)])]
}

/// What the exact fields leave of the strong form, tested with one cell's functions.
fn loads(system: &FlowSystem, cell: usize) -> [Dense; 3] {
    let ([change, stream, vorticity], rule, grid) = (exact(), system.rule, system.grid());
    let inside = |unknown: usize, a: usize, b: usize| {
        let mapped = grid.map(cell, [rule.points[a], rule.points[b]]);
        let (at, r) = (mapped.position, mapped.position[0]);
        let ([_, t_r, t_z], [phi, phi_r, phi_z], [_, w_r, w_z]) =
            (change.at(at), stream.at(at), vorticity.at(at));
        let (u_r, u_z, t_z) = (-r * phi_z, 2.0 * phi + r * phi_r, t_z + BIOT / (1.0 + BIOT));
        let density = match unknown {
            CHANGE => r * (u_r * t_r + u_z * t_z - change.laplacian(1).at(at)[0]),
            STREAM => {
                let carried = (u_r * w_r + u_z * w_z) / NUMBERS.prandtl;
                r * r * (r * (carried - vorticity.laplacian(3).at(at)[0]) + NUMBERS.rayleigh * t_r)
            }
            _ => 0.0,
        };
        density * mapped.determinant() * rule.weights[a] * rule.weights[b]
    };
    let count = rule.points.len();
    let mut loads = [CHANGE, STREAM, VORTICITY].map(|unknown| {
        rule.test(&[
            Dense::from_fn(count, count, |a, b| inside(unknown, a, b)),
            rule.zeros(),
            rule.zeros(),
        ])
    });

    for a in (0..count).filter(|_| grid.cells[cell].labels[2] == 1) {
        let mapped = grid.map(cell, [rule.points[a], 1.0]);
        let (at, r, length) =
            (mapped.position, mapped.position[0], mapped.tangents[0][0] * rule.weights[a]);
        let stress =
            (r * vorticity.at(at)[0] + NUMBERS.marangoni * change.at(at)[1]) / (2.0 * CURVATURE);
        for i in 0..rule.size {
            let weight = length * rule.by_point[0].row(a)[i];
            loads[CHANGE].row_mut(i)[1] +=
                weight * r * (change.at(at)[2] + BIOT * change.at(at)[0]);
            loads[VORTICITY].row_mut(i)[1] -= weight * r * r * (r * stream.at(at)[2] + stress);
        }
    }
    loads
}

/// The errors of ∇δ and ∇φ, in their energy norms.
fn errors(order: usize, halvings: usize) -> [f64; 2] {
    let cell = Cell {
        shape: Shape::Quadrilateral,
        vertices: [0, 1, 2, 3],
        labels: [0, 3, 1, 2],
        region: 0,
        chart: 0,
    };
    let mut grid =
        Grid { cells: vec![cell], patches: Vec::new(), vertex_count: 4, atlas: Arc::new(Warped) };
    for _ in 0..halvings {
        grid = grid.halved(vec![[true; 2]; grid.cells.len()]).0;
    }
    let conditions = vec![
        Condition::Temperature(0.0),
        Condition::towards(1.0, BIOT),
        Condition::Axis,
        Condition::Insulated,
    ];
    let model = Model::new(vec![Material::passive(1.0, 0)], conditions);
    let problem = FlowProblem { model: &model, numbers: NUMBERS, curvature: &|_, _| CURVATURE };

    let (count, mut system) = (grid.cells.len(), FlowSystem::new(&problem, grid, order).unwrap());
    system.loads = (0..count).map(|cell| loads(&system, cell)).collect();
    let state =
        Newton::default().solve(&system, &State::at_rest(count, order), 1.0, 1e-12).unwrap();

    // One order higher, for a richer rule than the equations'.
    let (state, rule) = (state.at_order(order + 1), super::rule::Rule::of_order(order + 1));
    [(CHANGE, 1), (STREAM, 3)].map(|(unknown, power)| {
        let (mut sum, exact) = (0.0, &exact()[unknown]);
        for cell in 0..count {
            let [_, along_xi, along_eta] = rule.evaluate(&state.0[cell][unknown]);
            for (a, b) in
                (0..rule.points.len()).flat_map(|a| (0..rule.points.len()).map(move |b| (a, b)))
            {
                let mapped = system.grid().map(cell, [rule.points[a], rule.points[b]]);
                let [r, z] = mapped.gradient([along_xi.row(a)[b], along_eta.row(a)[b]]);
                let [_, exact_r, exact_z] = exact.at(mapped.position);
                let measure = mapped.position[0].powi(power)
                    * mapped.determinant()
                    * rule.weights[a]
                    * rule.weights[b];
                sum += measure * ((r - exact_r).powi(2) + (z - exact_z).powi(2));
            }
        }
        sum.sqrt()
    })
}

#[test]
fn a_manufactured_flow_converges_at_the_order_of_its_elements() {
    for order in [2, 3, 4] {
        let (coarse, fine) = (errors(order, 3), errors(order, 4));
        for k in 0..2 {
            let rate = (coarse[k] / fine[k]).log2();
            assert!(
                (rate - order as f64).abs() < 0.1 && fine[k] < 1e-2,
                "order {order}: {rate}, {fine:?}"
            );
        }
    }
}
