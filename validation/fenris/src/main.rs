//! Compares dropwise's stiffness matrices and solutions with those of fenris, at orders 1 and 2 on
//! straight-sided triangles and quadrilaterals. Exits with a failure if any differ.
//!
//! Stiffness matrices are no part of dropwise's public API, so its modules are compiled in.

#![allow(dead_code, unused_imports)]

#[path = "../../../src/error.rs"]
mod error;
#[path = "../../../src/fem/mod.rs"]
mod fem;
#[path = "../../../src/linalg/mod.rs"]
mod linalg;
#[path = "../../../src/memory.rs"]
mod memory;
#[path = "../../../src/mesh/mod.rs"]
mod mesh;
#[path = "../../../src/parallel.rs"]
mod parallel;
#[path = "../../../src/remedy.rs"]
mod remedy;
#[path = "../../../src/root.rs"]
mod root;
#[path = "../../../src/stretches.rs"]
mod stretches;
#[path = "../../../src/text.rs"]
mod text;
#[path = "../../../src/warning.rs"]
mod warning;

use fem::{Diffusion, FixedValues, LinearSolver, Space, System};
use fenris::assembly::global::CsrAssembler;
use fenris::assembly::local::{ElementEllipticAssemblerBuilder, GeneralQuadratureTable};
use fenris::assembly::operators::LaplaceOperator;
use fenris::connectivity::Connectivity;
use fenris::mesh::procedural::{
    create_unit_square_uniform_quad_mesh_2d, create_unit_square_uniform_tri_mesh_2d,
};
use fenris::mesh::{Mesh2d, Quad9Mesh2d, Tri6Mesh2d};
use fenris::nalgebra::{DMatrix, DVector, Point2};
use fenris::quadrature::{tensor, total_order};
use fenris::space::FiniteElementSpace;
use fenris::util::NestedVec;
use mesh::{Mesh, MeshOptions, Point};
use std::process::ExitCode;

/// fenris's matrix of ∫ r ∇u·∇v dA, with r put into the quadrature weights, and its nodes.
macro_rules! assemble_with_fenris {
    ($mesh:expr, $rule:expr) => {{
        let (mesh, (weights, points)) = ($mesh, $rule);
        let (mut all_points, mut all_weights) = (NestedVec::new(), NestedVec::new());
        for cell in 0..mesh.connectivity().len() {
            let weigh = |(weight, point): (&f64, &Point2<f64>)| {
                weight * mesh.map_element_reference_coords(cell, point).x
            };
            all_weights.push(&weights.iter().zip(&points).map(weigh).collect::<Vec<_>>());
            all_points.push(&points);
        }
        let table = GeneralQuadratureTable::from_points_and_weights(all_points, all_weights);
        let zero = DVector::zeros(mesh.vertices().len());
        let builder = ElementEllipticAssemblerBuilder::new()
            .with_finite_element_space(&mesh)
            .with_operator(&LaplaceOperator);
        let matrix = CsrAssembler::default()
            .assemble(&builder.with_quadrature_table(&table).with_u(&zero).build());
        (
            DMatrix::from(&matrix.expect("the mesh is valid")),
            mesh.vertices().iter().map(|node| [node.x, node.y]).collect::<Vec<_>>(),
        )
    }};
}

/// Moves the inner vertices, so that no two cells are alike.
fn distorted<C>(mut mesh: Mesh2d<f64, C>) -> Mesh2d<f64, C> {
    mesh.transform_vertices(|node| {
        let bulge = node.x * (1.0 - node.x) * node.y * (1.0 - node.y);
        *node = Point2::new(node.x + 0.9 * bulge, node.y - 0.6 * bulge);
    });
    mesh
}

/// The same cells, through dropwise's reader.
fn imported<C: Connectivity>(mesh: &Mesh2d<f64, C>) -> Mesh {
    let nodes: String = mesh
        .vertices()
        .iter()
        .zip(1..)
        .map(|(node, tag)| format!("{tag} {} {} 0\n", node.x, node.y))
        .collect();
    let element = |(cell, tag): (&C, usize)| {
        let corners: String =
            cell.vertex_indices().iter().map(|node| format!(" {}", node + 1)).collect();
        format!("{tag} {} 0{corners}\n", cell.vertex_indices().len() - 1)
    };
    let elements: String = mesh.connectivity().iter().zip(1..).map(element).collect();
    let (node_count, cell_count) = (mesh.vertices().len(), mesh.connectivity().len());
    let text = format!(
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{node_count}\n{nodes}$EndNodes\n$Elements\n{cell_count}\n{elements}$EndElements\n"
    );
    Mesh::from_bytes(text.as_bytes(), &MeshOptions::default()).expect("the mesh is valid")
}

/// The largest difference between the matrices, and between the solutions with the bottom at 0 and
/// the outer side at 1 above the corner.
fn differences(mesh: &Mesh, order: usize, (theirs, nodes): (DMatrix<f64>, Vec<Point>)) -> [f64; 2] {
    let space = Space::with_surplus_points(mesh.grid().clone(), order, |_| 8);
    let system = System::new(&space, &[Diffusion { coefficient: 1.0, power: 1 }], None);
    let places: Vec<_> =
        nodes.iter().map(|&node| space.grid.locate(node).expect("a node is in the mesh")).collect();
    let at_nodes = |skeleton: Vec<f64>| {
        let field = system.field(&space, skeleton, 0.0);
        DVector::from_iterator(
            nodes.len(),
            places.iter().map(|&(cell, point)| field.at(&space, cell, point).0),
        )
    };
    // dropwise's basis is hierarchical and condensed, so fenris's nodal matrix is carried into it.
    let unit = |k: usize| (0..space.size).map(|i| f64::from(i == k)).collect::<Vec<_>>();
    let change =
        DMatrix::from_columns(&(0..space.size).map(|k| at_nodes(unit(k))).collect::<Vec<_>>());
    let column =
        |k: usize| DVector::from(system.residual(&space, 0..space.grid.cells.len(), &unit(k), 0.0));
    let ours = DMatrix::from_columns(&(0..space.size).map(column).collect::<Vec<_>>());
    let matrix_difference = (change.transpose() * &theirs * &change - ours).amax();

    let held = |[r, z]: Point| if z < 1e-12 { Some(0.0) } else { (r > 1.0 - 1e-12).then_some(1.0) };
    let mut fixed = FixedValues::none(&space);
    for value in [0.0, 1.0] {
        let sides = mesh
            .boundary()
            .iter()
            .filter(|&&side| held(space.grid.map_side(side, 0.5).0) == Some(value));
        sides.for_each(|&side| fixed.fix_side(&space, side, value));
    }
    let solver = LinearSolver { preconditioner: linalg::Preconditioner::Jacobi, reduction: 1e-14 };
    let ours = at_nodes(system.solve(&space, &fixed, solver).expect("the problem is well posed").0);
    let constrained = DMatrix::from_fn(nodes.len(), nodes.len(), |i, j| {
        held(nodes[i]).map_or(theirs[(i, j)], |_| f64::from(i == j))
    });
    let load = DVector::from_fn(nodes.len(), |i, _| held(nodes[i]).unwrap_or(0.0));
    [
        matrix_difference,
        (constrained.lu().solve(&load).expect("the matrix is regular") - ours).amax(),
    ]
}

fn main() -> ExitCode {
    let triangles = distorted(create_unit_square_uniform_tri_mesh_2d::<f64>(4));
    let quads = distorted(create_unit_square_uniform_quad_mesh_2d::<f64>(4));
    let (on_triangle, on_quad) = (
        || total_order::triangle::<f64>(6).expect("it is tabulated"),
        || tensor::quadrilateral_gauss::<f64>(10),
    );
    let cases = [
        ("Tri3", imported(&triangles), 1, assemble_with_fenris!(triangles.clone(), on_triangle())),
        (
            "Tri6",
            imported(&triangles),
            2,
            assemble_with_fenris!(Tri6Mesh2d::from(triangles.clone()), on_triangle()),
        ),
        ("Quad4", imported(&quads), 1, assemble_with_fenris!(quads.clone(), on_quad())),
        (
            "Quad9",
            imported(&quads),
            2,
            assemble_with_fenris!(Quad9Mesh2d::from(quads.clone()), on_quad()),
        ),
    ];
    let (total, mut passed) = (cases.len(), 0);
    for (name, mesh, order, theirs) in cases {
        let [matrix, solution] = differences(&mesh, order, theirs);
        println!("{name}: matrices differ by {matrix:.1e}, solutions by {solution:.1e}");
        passed += usize::from(matrix < 1e-12 && solution < 1e-12);
    }
    println!("{passed} passed, {} failed", total - passed);
    ExitCode::from(u8::from(passed < total))
}
