//! A mesh that is given as arrays of nodes and cells, instead of as a file.

use super::Shape;
use super::gmsh::{CellKind, MshFile};
use super::group::{Dimension, Group};
use crate::error::{Error, Result};

/// Cells of one shape and one group, for [`Mesh::from_cells`](crate::Mesh::from_cells).
///
/// Each cell lists its nodes by their places from 0, in Gmsh's order: the corners, then the nodes
/// along each side in turn, then those inside. A cell that is in two groups stands in two blocks.
#[derive(Clone, Debug)]
#[must_use]
pub struct CellBlock {
    /// The cells' shape. Edges have none.
    shape: Option<Shape>,
    /// The cells' nodes one after another, and how many of them each cell has.
    nodes: Vec<usize>,
    lengths: Vec<usize>,
    name: Option<String>,
    number: Option<u32>,
}

impl CellBlock {
    fn new(shape: Option<Shape>, cells: impl IntoIterator<Item: AsRef<[usize]>>) -> Self {
        let (mut nodes, mut lengths) = (Vec::new(), Vec::new());
        for cell in cells {
            nodes.extend_from_slice(cell.as_ref());
            lengths.push(cell.as_ref().len());
        }
        Self { shape, nodes, lengths, name: None, number: None }
    }

    /// Triangles of 3, 6, 10, … nodes, up to order 10.
    pub fn triangles(cells: impl IntoIterator<Item: AsRef<[usize]>>) -> Self {
        Self::new(Some(Shape::Triangle), cells)
    }

    /// Quadrilaterals of 4, 8, 9, 16, … nodes, up to order 10.
    pub fn quadrilaterals(cells: impl IntoIterator<Item: AsRef<[usize]>>) -> Self {
        Self::new(Some(Shape::Quadrilateral), cells)
    }

    /// Sides of cells, which a name or a number makes an edge. Only their two ends count.
    pub fn edges(sides: impl IntoIterator<Item: AsRef<[usize]>>) -> Self {
        Self::new(None, sides)
    }

    /// Puts the cells in the region or the edge of this name.
    pub fn named(self, name: &str) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Puts them in the group of this number, as Gmsh's physical tags do.
    pub fn numbered(self, number: u32) -> Self {
        Self { number: Some(number), ..self }
    }

    /// The tag of its group. A name without a number gets one that no block has.
    fn tag(&self, named: &mut Vec<Group>, highest_number: u32) -> Option<u32> {
        let Some(name) = &self.name else { return self.number };
        let dimension = if self.shape.is_some() { Dimension::Region } else { Dimension::Edge };
        let is_same = |group: &&Group| {
            group.dimension == dimension
                && group.name == self.name
                && self.number.is_none_or(|number| number == group.tag)
        };
        if let Some(group) = named.iter().find(is_same) {
            return Some(group.tag);
        }

        let tag = self.number.unwrap_or(highest_number + 1 + named.len() as u32);
        named.push(Group { dimension, tag, name: Some(name.clone()) });
        Some(tag)
    }
}

fn cell_kind(shape: Shape, node_count: usize) -> Option<CellKind> {
    let complete = (1..=10).map(|order| CellKind { shape, order, complete: true });
    let serendipity = CellKind { shape, order: 2, complete: false };
    complete.chain([serendipity]).find(|kind| kind.node_count() == node_count)
}

/// The same lists as a file gives, so that the mesh gets every check that a file gets.
pub(super) fn listed<const N: usize>(nodes: &[[f64; N]], blocks: &[CellBlock]) -> Result<MshFile> {
    let refuse = |reason: String| Err(Error::Mesh(reason));
    let highest_number = blocks.iter().filter_map(|block| block.number).max().unwrap_or(0);
    if !(2..=3).contains(&N) {
        return refuse(format!("a node has two or three coordinates, not {N}"));
    }
    if let Some(place) = nodes.iter().position(|node| !node.iter().all(|x| x.abs() < 1e30)) {
        return refuse(format!("node {place} has no usable position"));
    }
    if highest_number > i32::MAX as u32 {
        return refuse(format!("a group's number may be up to {}, not {highest_number}", i32::MAX));
    }

    let in_space = |node: &[f64; N]| [0, 1, 2].map(|axis| node.get(axis).copied().unwrap_or(0.0));
    let mut file = MshFile { nodes: nodes.iter().map(in_space).collect(), ..MshFile::default() };
    for block in blocks {
        if let Some(node) = block.nodes.iter().find(|&&node| node >= nodes.len()) {
            return refuse(format!(
                "a cell uses node {node}, but there are only {} nodes, which count from 0",
                nodes.len()
            ));
        }

        let tag = block.tag(&mut file.named_groups, highest_number);
        let (label, mut rest) = (file.labels.of(Vec::from_iter(tag)), block.nodes.as_slice());
        for &length in &block.lengths {
            let cell;
            (cell, rest) = rest.split_at(length);
            match (block.shape.map(|shape| cell_kind(shape, length)), cell) {
                (Some(Some(kind)), _) => {
                    file.connectivity.extend(cell.iter().map(|&node| node as u32));
                    file.cells.push((kind, label));
                }
                (None, &[from, to, ..]) => {
                    file.lines.extend(tag.map(|_| ([from as u32, to as u32], label)))
                }
                _ => return refuse(format!("no cell of its shape has {length} nodes")),
            }
        }
    }
    if file.cells.is_empty() {
        let hint = "if Gmsh made it, add a Physical Surface, and mesh with `gmsh -2`";
        return refuse(format!("the mesh has no triangle and no quadrilateral; {hint}"));
    }
    Ok(file)
}
