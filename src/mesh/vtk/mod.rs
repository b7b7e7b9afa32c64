//! Reads an unstructured grid of VTK, XML or legacy, into the same lists as a Gmsh file.

mod dialects;
mod sizes;

use super::Shape;
use super::gmsh::{CellKind, MshFile};
use crate::error::{Error, Result};
use vtkio::model::{
    Attribute, Attributes, CellType, DataSet, Piece, UnstructuredGridPiece, VertexNumbers, Vtk,
};

/// The cell fields that number regions and edges, the preferred first.
const GROUP_FIELDS: [&str; 7] = [
    "gmsh:physical",
    "cellentityids",
    "region",
    "materialids",
    "materialid",
    "material",
    "cell_tags",
];

fn damaged(reason: impl std::fmt::Display) -> Error {
    Error::Mesh(format!("the VTK file cannot be read: {reason}"))
}

pub(super) fn parse(bytes: &[u8], is_legacy: bool) -> Result<MshFile> {
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    // vtkio indexes by some of what it reads, so a damaged file can still make it panic.
    let parsed =
        std::panic::catch_unwind(|| if is_legacy { parse_legacy(bytes) } else { parse_xml(bytes) });
    let vtk = parsed.map_err(|_| damaged("its data contradict each other"))??;

    let DataSet::UnstructuredGrid { mut pieces, .. } = vtk.data else {
        return Err(damaged("it is not an unstructured grid"));
    };
    match (pieces.pop(), pieces.len()) {
        (Some(Piece::Inline(piece)), 0) => listed(*piece),
        _ => Err(damaged("it must hold the whole mesh in one piece, not in partitions")),
    }
}

const TOO_LARGE: &str = "an array is damaged, or declares more than the file holds";

fn parse_legacy(bytes: &[u8]) -> Result<Vtk> {
    if !sizes::fit_legacy(bytes) {
        return Err(damaged(TOO_LARGE));
    }
    Vtk::parse_legacy_be(dialects::with_old_type_names(bytes).as_slice()).map_err(damaged)
}

fn parse_xml(bytes: &[u8]) -> Result<Vtk> {
    let bytes = dialects::without_raw_data(bytes)
        .ok_or_else(|| damaged("its appended data are cut off"))?;
    let xml = String::from_utf8_lossy(&bytes);
    if xml.contains("vtkLZMADataCompressor") {
        return Err(damaged("it is compressed with LZMA; save it with zlib, or uncompressed"));
    }
    if !sizes::fit_xml(&xml) {
        return Err(damaged(TOO_LARGE));
    }
    Vtk::parse_xml(xml.as_bytes()).map_err(damaged)
}

fn listed(UnstructuredGridPiece { points, cells, data }: UnstructuredGridPiece) -> Result<MshFile> {
    let coordinates: Vec<f64> =
        points.cast_into().ok_or_else(|| damaged("its points are not numbers"))?;
    if !coordinates.iter().all(|x| x.abs() < 1e30) {
        return Err(damaged("a point has no usable position"));
    }
    let mut file = MshFile { nodes: coordinates.as_chunks().0.to_vec(), ..MshFile::default() };

    let groups = group_numbers(&data);
    let lists = node_lists(cells.cell_verts, cells.types.len())
        .ok_or_else(|| damaged("its list of cells is damaged"))?;
    for (index, (&kind, nodes)) in cells.types.iter().zip(&lists).enumerate() {
        if nodes.iter().any(|&node| node as usize >= file.nodes.len()) {
            return Err(damaged(format!("cell {index} uses a point that is not there")));
        }
        let group = groups.get(index).copied().filter(|&group| group >= 0);
        let label = file.labels.of(group.map(|group| group as u32).into_iter().collect());
        add_cell(&mut file, kind, nodes, label)?;
    }
    Ok(file)
}

/// Each of `count` cells' points.
fn node_lists(numbers: VertexNumbers, count: usize) -> Option<Vec<Vec<u32>>> {
    let mut lists = Vec::new();
    match numbers {
        VertexNumbers::Legacy { vertices, .. } => {
            let mut rest = vertices.as_slice();
            while let Some((&length, after)) = rest.split_first() {
                let nodes;
                (nodes, rest) = after.split_at_checked(length as usize)?;
                lists.push(nodes.to_vec());
            }
        }
        VertexNumbers::XML { connectivity, mut offsets } => {
            // Legacy format 5 lists the first cell's start too, and XML does not.
            if offsets.len() == count {
                offsets.insert(0, 0);
            }
            for ends in offsets.windows(2) {
                let nodes = connectivity.get(ends[0] as usize..ends[1] as usize)?;
                lists.push(
                    nodes.iter().map(|&node| u32::try_from(node).ok()).collect::<Option<_>>()?,
                );
            }
        }
    }
    (lists.len() == count).then_some(lists)
}

/// The group of each cell. The list is empty if the file has no groups.
fn group_numbers(data: &Attributes) -> Vec<i64> {
    let mut fields = Vec::new();
    for attribute in &data.cell {
        match attribute {
            Attribute::DataArray(array) => fields.push((&array.name, &array.data)),
            Attribute::Field { data_array, .. } => {
                fields.extend(data_array.iter().map(|array| (&array.name, &array.data)))
            }
        }
    }
    let named = |wanted: &&str| fields.iter().find(|field| field.0.eq_ignore_ascii_case(wanted));
    GROUP_FIELDS.iter().find_map(named).and_then(|field| field.1.cast_into()).unwrap_or_default()
}

fn add_cell(file: &mut MshFile, kind: CellType, nodes: &[u32], label: u32) -> Result<()> {
    use CellType::*;
    let complete =
        |shape: Shape| (1..=10).find(|&order| shape.lattice_size(order as usize) == nodes.len());
    let (shape, order, complete) = match (kind, nodes.len()) {
        (Vertex | PolyVertex, _) => return Ok(()),
        (Line | QuadraticEdge | CubicLine | LagrangeCurve, 2..) => {
            file.lines.extend((label != 0).then_some(([nodes[0], nodes[1]], label)));
            return Ok(());
        }
        (PolyLine, _) => {
            file.lines.extend(
                nodes.windows(2).filter(|_| label != 0).map(|pair| ([pair[0], pair[1]], label)),
            );
            return Ok(());
        }
        (Triangle | Polygon, 3) | (QuadraticTriangle, 6) | (LagrangeTriangle, _) => {
            (Shape::Triangle, complete(Shape::Triangle), true)
        }
        (BiquadraticTriangle, 7) => (Shape::Triangle, Some(2), true),
        (Quad | Polygon | Pixel, 4) | (BiquadraticQuad, 9) | (LagrangeQuadrilateral, _) => {
            (Shape::Quadrilateral, complete(Shape::Quadrilateral), true)
        }
        (QuadraticQuad, 8) => (Shape::Quadrilateral, Some(2), false),
        _ => (Shape::Triangle, None, true),
    };
    let Some(order) = order else {
        return Err(Error::Mesh(format!(
            "a cell of the kind {kind:?} with {} points is no triangle or quadrilateral; an r-z section has 2-D cells only",
            nodes.len()
        )));
    };

    let cell = CellKind { shape, order, complete };
    match kind {
        Pixel => file.connectivity.extend([0, 1, 3, 2].map(|k| nodes[k])),
        LagrangeQuadrilateral => file.connectivity.extend(
            cell.lattice_places()
                .into_iter()
                .map(|place| nodes[lagrange_index(place, order.into())]),
        ),
        _ => file.connectivity.extend(&nodes[..cell.node_count()]),
    }
    file.cells.push((cell, label));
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
