//! Meshes from arrays.

use crate::assert_close;
use dropwise::{Accuracy, Axis, CellBlock, Error, Mesh, MeshOptions, Problem};
use std::f64::consts::{LN_2, PI, TAU};

/// Two squares side by side, from r = 1 to r = 3.
const NODES: [[f64; 2]; 6] =
    [[1.0, 0.0], [2.0, 0.0], [3.0, 0.0], [3.0, 1.0], [2.0, 1.0], [1.0, 1.0]];

fn build(blocks: &[CellBlock]) -> dropwise::Result<Mesh> {
    Mesh::from_cells(&NODES, blocks, &MeshOptions::default())
}

#[test]
fn two_tubes_of_mixed_cells_add_their_resistances() {
    let mesh = build(&[
        // One triangle is clockwise, and the region comes in two blocks.
        CellBlock::triangles([[0, 1, 4]]).named("steel"),
        CellBlock::triangles([[0, 5, 4]]).named("steel"),
        CellBlock::quadrilaterals([[1, 2, 3, 4]]).numbered(1),
        CellBlock::edges([[5, 0]]).named("bore"),
        CellBlock::edges([[2, 3]]).numbered(2),
    ]);
    let tubes = Problem::new(&mesh.unwrap())
        .region_conductivity("steel", 15.0)
        .region_conductivity("1", 0.5);
    let solution =
        tubes.temperature("bore", 301.0).temperature("2", 300.0).solve(&Accuracy::tolerance(1e-8));

    let exact = TAU / (LN_2 / 15.0 + 1.5_f64.ln() / 0.5);
    assert_close(solution.unwrap().heat_in("bore").unwrap(), exact, 1e-8);
}

#[test]
fn curved_cells_units_and_the_axis_are_kept() {
    // The outer side bulges to r = 2 + (1 − s²)/2, where s runs from −1 to 1.
    let in_plane = [
        [1.0, 0.0],
        [2.0, 0.0],
        [2.0, 1.0],
        [1.0, 1.0],
        [1.5, 0.0],
        [2.5, 0.5],
        [1.5, 1.0],
        [1.0, 0.5],
    ];
    let cell = CellBlock::quadrilaterals([[0, 1, 2, 3, 4, 5, 6, 7]]);
    let options = MeshOptions::default().unit(1e-3).axis(Axis::X);
    let mesh = Mesh::from_cells(&in_plane.map(|[r, z]| [z, r, 0.0]), &[cell], &options).unwrap();

    assert_close(mesh.volume(), 1e-9 * PI * (3.0 + 4.0 / 3.0 + 2.0 / 15.0), 1e-12);
}

#[test]
fn arrays_that_are_no_mesh_are_refused_with_the_cause() {
    let refusal = |mesh: dropwise::Result<Mesh>| match mesh {
        Err(Error::Mesh(reason)) => reason,
        other => panic!("{other:?}"),
    };
    assert!(refusal(build(&[CellBlock::triangles([[0, 1, 6]])])).contains("node 6"));
    assert!(refusal(build(&[CellBlock::triangles([[0, 1, 4, 5]])])).contains("4 nodes"));
    assert!(refusal(build(&[CellBlock::edges([[0]]).named("a")])).contains("1 nodes"));
    let only_edges = refusal(build(&[CellBlock::edges([[0, 1]])]));
    assert!(only_edges.contains("no triangle") && only_edges.contains("Physical Surface"));
    // A file's checks apply too.
    assert!(refusal(build(&[CellBlock::triangles([[0, 1, 2]])])).contains("cell"));

    let (cell, options) = ([CellBlock::triangles([[0, 1, 2]])], MeshOptions::default());
    let unplaced = [[0.0, 0.0], [1.0, f64::NAN], [0.0, 1.0]];
    assert!(refusal(Mesh::from_cells(&unplaced, &cell, &options)).contains("node 1"));
    assert!(refusal(Mesh::from_cells(&[[1.0]; 3], &cell, &options)).contains("coordinates"));
}
