//! VTK's types of cell, as triangles, quadrilaterals and lines with their nodes in Gmsh's order.

use super::data::cell_type::*;
use crate::error::{Error, Result};
use crate::mesh::Shape;
use crate::mesh::gmsh::{CellKind, MshFile};

pub(super) fn add_cell(file: &mut MshFile, kind: u8, nodes: &[u32], label: u32) -> Result<()> {
    let complete =
        |shape: Shape| (1..=10).find(|&order| shape.lattice_size(order as usize) == nodes.len());
    let (shape, order, complete) = match (kind, nodes.len()) {
        (0..=POLY_VERTEX, _) => return Ok(()),
        // Lines of every order list their two ends first.
        (3 | 21 | 35 | 68 | 75, 2..) => {
            file.lines.extend((label != 0).then_some(([nodes[0], nodes[1]], label)));
            return Ok(());
        }
        (POLY_LINE, _) => {
            file.lines.extend(
                nodes.windows(2).filter(|_| label != 0).map(|pair| ([pair[0], pair[1]], label)),
            );
            return Ok(());
        }
        (STRIP, _) => {
            // A strip turns by repeating a point, which leaves a triangle without area.
            let mut triangles =
                nodes.windows(3).filter(|of| of[0] != of[1] && of[1] != of[2] && of[0] != of[2]);
            return triangles.try_for_each(|triangle| add_cell(file, POLYGON, triangle, label));
        }
        (POLYGON, 5..) => return add_fan(file, nodes, label),
        (5 | POLYGON, 3) | (22, 6) | (69, _) => (Shape::Triangle, complete(Shape::Triangle), true),
        (34, 7) => (Shape::Triangle, Some(2), true),
        (QUAD | POLYGON | PIXEL, 4) | (28, 9) | (LAGRANGE_QUAD, _) => {
            (Shape::Quadrilateral, complete(Shape::Quadrilateral), true)
        }
        (23, 8) => (Shape::Quadrilateral, Some(2), false),
        _ => (Shape::Triangle, None, true),
    };
    let Some(order) = order else {
        return Err(Error::Mesh(format!(
            "a cell of VTK's type {kind} with {} points is not read; an r-z section has 2-D cells only, which may be linear, quadratic or Lagrange cells of one order",
            nodes.len()
        )));
    };

    let cell = CellKind { shape, order, complete };
    match kind {
        PIXEL => file.connectivity.extend([0, 1, 3, 2].map(|k| nodes[k])),
        LAGRANGE_QUAD => file.connectivity.extend(
            cell.lattice_places()
                .into_iter()
                .map(|place| nodes[lagrange_index(place, order.into())]),
        ),
        _ => file.connectivity.extend(&nodes[..cell.node_count()]),
    }
    file.cells.push((cell, label));
    Ok(())
}

/// Cuts a polygon into triangles from its centre, which keeps corners that lie in line.
fn add_fan(file: &mut MshFile, corners: &[u32], label: u32) -> Result<()> {
    let mean = |axis: usize| {
        corners.iter().map(|&corner| file.nodes[corner as usize][axis]).sum::<f64>()
            / corners.len() as f64
    };
    let (centre, position) = (file.nodes.len() as u32, [0, 1, 2].map(mean));
    file.nodes.push(position);
    for (place, &corner) in corners.iter().enumerate() {
        add_cell(file, POLYGON, &[centre, corner, corners[(place + 1) % corners.len()]], label)?;
    }
    Ok(())
}

/// VTK lists the corners, then the sides with rising i or j, then the inner nodes by rows.
fn lagrange_index(place: usize, order: usize) -> usize {
    let (i, j, between) = (place % (order + 1), place / (order + 1), order - 1);
    match (i % order == 0, j % order == 0) {
        (true, true) => [[0, 1], [3, 2]][j / order][i / order],
        (false, true) => 4 + 2 * between * (j / order) + i - 1,
        (true, false) => 4 + between * if i == 0 { 3 } else { 1 } + j - 1,
        (false, false) => 4 + between * (4 + j - 1) + i - 1,
    }
}
