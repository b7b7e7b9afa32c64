use super::element::Element;
use super::kernels::{self, Metric, Scratch};
use super::lanes::Lanes;
use super::table::packed;
use super::*;
use crate::linalg::Preconditioner;
use crate::mesh::{Atlas, Cell, Grading, Grid, MappedPoint, Point, Shape};
use nalgebra::{DMatrix, DVector};
use std::sync::Arc;

/// The unit square against the axis, warped by this amount.
struct Warped(f64);

impl Atlas for Warped {
    fn map(&self, _: u32, [u, v]: Point) -> MappedPoint {
        let position = [u * (1.0 + self.0 * v * v), v + self.0 * u * u];
        MappedPoint {
            position,
            tangents: [[1.0 + self.0 * v * v, 2.0 * self.0 * u], [2.0 * self.0 * u * v, 1.0]],
        }
    }

    fn surplus_points(&self, _: Shape, _: usize) -> usize {
        3
    }
}

/// Label 0 is the axis and label 1 the rest of the boundary.
fn square(shape: Shape, warp: f64, splits: usize) -> Grid {
    let (none, at) = (crate::mesh::UNLABELLED, Shape::Quadrilateral.corners());
    let cells = match shape {
        Shape::Quadrilateral => vec![([0, 1, 2, 3], [1, 1, 1, 0])],
        Shape::Triangle => {
            vec![([0, 1, 2, 2], [1, 1, none, none]), ([2, 3, 0, 0], [1, 0, none, none])]
        }
    };
    let patches = cells.iter().map(|cell| cell.0.map(|vertex: u32| at[vertex as usize])).collect();
    let cells = cells
        .into_iter()
        .map(|(vertices, labels)| Cell { shape, vertices, labels, region: 0, chart: 0 })
        .collect();
    (0..splits)
        .fold(Grid { cells, patches, vertex_count: 4, atlas: Arc::new(Warped(warp)) }, |grid, _| {
            grid.split()
        })
}

/// A solution's value, gradient and −∇²u.
type Exact = fn(Point) -> (f64, Point, f64);

/// Solves with the exact solution's source and Robin data. Returns the L² and H¹ errors, measured
/// with a richer rule than assembly's.
fn errors(grid: Grid, order: usize, exact: Exact) -> [f64; 2] {
    let space = Space::new(grid, order);
    let mut system = System::new(
        &space,
        &[Diffusion { coefficient: 1.0, power: 1 }],
        Some(&|_, at| exact(at).2 * at[0]),
    );
    for side in space.grid.labelled_sides().filter(|&side| space.grid.label(side) == 1) {
        let robin = |point: &SidePoint| {
            let (value, [along_r, along_z], _) = exact(point.position);
            let target = value + along_r * point.tangent[1] - along_z * point.tangent[0];
            Square { weight: point.position[0], value: 1.0, target, ..Square::default() }
        };
        system.add(
            &space,
            &SideTerm::new(&space, side, &space.side_points(side, &mut Vec::new()), robin),
        );
    }
    let solver = LinearSolver { preconditioner: Preconditioner::Cholesky, reduction: 1e-14 };
    let skeleton = system.solve(&space, &FixedValues::none(&space), solver).unwrap().0;
    let field = system.field(&space, skeleton, 1.0);
    let rules = Shape::ALL
        .map(|shape| Element::get(shape, order, 6))
        .map(|rule| (rule, Sampler::new(&space, rule.shape, &rule.points)));
    let mut squares = [0.0; 2];
    for cell in 0..space.grid.cells.len() {
        let (rule, sampler) = &rules[space.grid.cells[cell].shape as usize];
        for ((value, slopes), (&point, weight)) in
            field.sample(&space, cell, sampler).zip(rule.points.iter().zip(&rule.weights))
        {
            let mapped = space.grid.map(cell, point);
            let (true_value, true_gradient, _) = exact(mapped.position);
            let measure = weight * mapped.determinant() * mapped.position[0];
            squares[0] += (value - true_value).powi(2) * measure;
            squares[1] +=
                crate::mesh::distance(mapped.gradient(slopes), true_gradient).powi(2) * measure;
        }
    }
    squares.map(f64::sqrt)
}

#[test]
fn patch_test_on_both_shapes_and_on_graded_mixtures() {
    let linear: Exact = |[_, z]| (z, [0.0, 1.0], 0.0);
    let harmonic: Exact = |[r, z]| (r * r - 2.0 * z * z, [2.0 * r, -4.0 * z], 0.0);
    for (shape, order) in Shape::ALL
        .into_iter()
        .flat_map(|shape| (1..=HIGHEST_ORDER).map(move |order| (shape, order)))
    {
        let gradings = [1, 2, 4].map(|vertex| Grading { vertex, levels: 2 });
        let patch = if order == 1 { linear } else { harmonic };
        let [l2, h1] = errors(square(shape, 0.0, 1).graded(&gradings, 0.5), order, patch);
        assert!(l2 < 1e-12 && h1 < 1e-11, "{shape:?}, order {order}: {l2:e}, {h1:e}");
    }
}

fn manufactured([r, z]: Point) -> (f64, Point, f64) {
    let value = (0.5 * r * r).exp() * (2.0 * z + 0.3).sin();
    (value, [r * value, 2.0 * (0.5 * r * r).exp() * (2.0 * z + 0.3).cos()], (2.0 - r * r) * value)
}

#[test]
fn manufactured_solutions_converge_at_the_rates_of_theory_on_curved_cells() {
    for (shape, order) in
        Shape::ALL.into_iter().flat_map(|shape| (1..=5).map(move |order| (shape, order)))
    {
        let [coarse, fine] = [0, 1]
            .map(|more| errors(square(shape, 0.2, more + (6 - order).max(3)), order, manufactured));
        let [l2_rate, h1_rate] = [0, 1].map(|k| (coarse[k] / fine[k]).log2());
        assert!(
            (l2_rate - order as f64 - 1.0).abs() < 0.1 && (h1_rate - order as f64).abs() < 0.1,
            "{shape:?}, order {order}: {l2_rate}, {h1_rate}"
        );
    }
}

#[test]
fn raising_the_order_converges_exponentially() {
    for shape in Shape::ALL {
        let errors: Vec<f64> = (1..=HIGHEST_ORDER)
            .map(|order| errors(square(shape, 0.2, 1), order, manufactured)[1])
            .collect();
        assert!(
            errors.windows(2).all(|pair| pair[1] < 0.3 * pair[0]) && errors[9] < 1e-8,
            "{errors:?}"
        );
    }
}

#[test]
fn quadrature_rules_are_exact_for_monomials() {
    let factorial = |n: i32| (1..=n).map(f64::from).product::<f64>();
    for degree in (3..=29).step_by(2) {
        let (points, weights) = quadrature::triangle(degree as usize);
        for i in 0..=degree {
            let terms =
                points.iter().zip(&weights).map(|([x, y], w)| w * x.powi(i) * y.powi(degree - i));
            let sum: f64 = terms.sum();
            let exact = factorial(i) * factorial(degree - i) / factorial(degree + 2);
            assert!((sum / exact - 1.0).abs() < 1e-12, "{degree}, {i}");
        }
        let (points, weights) = gauss(degree as usize / 2 + 1);
        let sum: f64 = points.iter().zip(weights).map(|(x, w)| w * x.powi(degree)).sum();
        assert!((sum * f64::from(degree + 1) - 1.0).abs() < 1e-13);
    }
}

fn noise(seed: usize) -> Lanes {
    Lanes::from_fn(|lane| ((4 * seed + lane) as f64 * 12.9898).sin())
}

/// Runs every kernel beside its plain twin: loops over the basis, and dense algebra.
#[test]
fn kernels_match_their_plain_twins() {
    for (shape, order) in
        Shape::ALL.into_iter().flat_map(|shape| [1, 2, 3, 4, 7, 10].map(|order| (shape, order)))
    {
        let element = Element::get(shape, order, 1);
        let (size, inner, points) = (element.size, element.inner, element.points.len());
        let jets: Vec<_> =
            element.points.iter().map(|&point| basis::on_cell(shape, order, point)).collect();
        let field = |seed: usize, mean: f64| {
            let mut field = buffer::Buffer::new(points);
            for (k, entry) in field.iter_mut().enumerate() {
                *entry = (noise(seed + k) * 0.4 + Lanes::splat(mean)) * element.weights[k];
            }
            field
        };
        let metric = Metric {
            xi_xi: field(0, 1.0),
            eta_eta: field(999, 1.0),
            xi_eta: field(5555, 0.0),
            skewed: true,
        };
        let mut matrix: Vec<Lanes> = (0..packed(size + 1, 0)).map(noise).collect();
        kernels::stiffness(element, &metric, &mut matrix, &mut Scratch::default());
        let assembled = matrix.clone();
        kernels::condense(&mut matrix, size + 1, inner);
        let mut coefficients: Vec<Lanes> =
            (0..size).map(|k| if k < inner { matrix[packed(size, k)] } else { noise(k) }).collect();
        kernels::back_substitute(&matrix, inner, &mut coefficients);
        let mut samples = vec![Lanes::ZERO; 3 * points];
        kernels::evaluate(element, &coefficients, true, &mut samples, &mut Scratch::default());

        let lane = order % 4;
        let plain = DMatrix::from_fn(size, size, |i, j| {
            let term = |k: usize| {
                let (a, b) = (jets[k][i].slopes, jets[k][j].slopes);
                metric.xi_xi[k].0[lane] * a[0] * b[0]
                    + metric.eta_eta[k].0[lane] * a[1] * b[1]
                    + metric.xi_eta[k].0[lane] * (a[0] * b[1] + a[1] * b[0])
            };
            (0..points).map(term).sum::<f64>()
        });
        let whole = DMatrix::from_fn(size, size, |i, j| assembled[packed(i, j)].0[lane]);
        assert!((whole - &plain).amax() < 1e-12, "stiffness, {shape:?} {order}");
        // The recovered function satisfies the inner equations, and leaves the condensed residual.
        let x = DVector::from_fn(size, |k, _| coefficients[k].0[lane]);
        let residual =
            &plain * &x - DVector::from_fn(size, |k, _| assembled[packed(size, k)].0[lane]);
        let condensed = |i: usize| {
            (inner..size).map(|j| matrix[packed(i, j)].0[lane] * x[j]).sum::<f64>()
                - matrix[packed(size, i)].0[lane]
        };
        for i in 0..size {
            let miss = residual[i] - if i < inner { 0.0 } else { condensed(i) };
            assert!(miss.abs() < 1e-12 * x.amax(), "condensation, {shape:?} {order}");
        }
        for (k, part) in (0..points).flat_map(|k| (0..3).map(move |part| (k, part))) {
            let plain: f64 = jets[k]
                .iter()
                .zip(&x)
                .map(|(jet, x)| x * [jet.value, jet.slopes[0], jet.slopes[1]][part])
                .sum();
            let miss = samples[part * points + k].0[lane] - plain;
            assert!(miss.abs() < 1e-12 * x.amax(), "evaluation, {shape:?} {order}");
        }
    }
}

#[test]
fn energies_match_their_closed_forms() {
    // For u = 1, the weight r³ stands for ∫ |∇r²|²/r dA = 2 on the unit square.
    for shape in Shape::ALL {
        let space = Space::new(square(shape, 0.0, 1), 3);
        let regions = [Diffusion { coefficient: 1.0, power: 3 }];
        let one = System::new(&space, &regions, None).field(&space, space.constant(), 0.0);
        assert!((space.energy_products(&regions, &[&one])[0] - 2.0).abs() < 1e-13);
    }
}
