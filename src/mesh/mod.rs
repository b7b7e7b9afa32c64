//! Curved triangles and quadrilaterals in the r-z half-plane, with labelled regions and sides.
//!
//! A cell is a straight-sided patch of a *chart*, and an [`Atlas`] maps charts to the plane. An
//! imported cell is its own chart; a built-in drop lies in a toroidal one. Refinement splits
//! patches and leaves the charts alone, so it never changes the shape of the domain.

mod arrange;
mod checks;
mod edges;
mod geometry;
mod gmsh;
mod import;
mod locate;
mod nodal;
mod overlap;
mod placement;
mod refine;

pub(crate) use checks::near;
pub(crate) use edges::Edges;
pub(crate) use geometry::{Atlas, Mapped, Point, Shape, distance};
pub(crate) use import::Dimension;
pub use import::{Mesh, MeshOptions};
pub use placement::Axis;
pub(crate) use placement::Bounds;
pub(crate) use refine::Grading;

use std::sync::Arc;

/// The label of a side that is neither on the boundary nor in a named group.
pub(crate) const UNLABELLED: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell {
    pub shape: Shape,
    /// Anticlockwise. A quadrilateral may repeat a vertex, which collapses that side to a point.
    pub vertices: [u32; 4],
    /// One for each side. A side inside the domain carries its label in one of its cells only.
    pub labels: [u32; 4],
    pub region: u32,
    pub chart: u32,
}

impl Cell {
    pub fn corners(&self) -> &[u32] {
        &self.vertices[..self.shape.corner_count()]
    }

    /// The vertices of a side, in anticlockwise order.
    pub fn side_vertices(&self, side: usize) -> [u32; 2] {
        [self.vertices[side], self.vertices[self.shape.next_corner(side)]]
    }
}

/// Side `side` of a cell runs from its corner `side` to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Side {
    pub cell: usize,
    pub side: usize,
}

/// A cell's corners in the coordinates of its chart.
pub(crate) type Patch = [Point; 4];

/// The mesh that is assembled, whether built in or imported.
#[derive(Clone)]
pub(crate) struct Grid {
    pub cells: Vec<Cell>,
    /// One for each cell, or none if every cell fills its chart.
    pub patches: Vec<Patch>,
    pub vertex_count: usize,
    pub atlas: Arc<dyn Atlas>,
}

impl Grid {
    pub fn patch(&self, cell: usize) -> Patch {
        self.patches.get(cell).copied().unwrap_or_else(|| self.cells[cell].shape.corners())
    }

    pub fn label(&self, side: Side) -> u32 {
        self.cells[side.cell].labels[side.side]
    }

    pub fn side_vertices(&self, side: Side) -> [u32; 2] {
        self.cells[side.cell].side_vertices(side.side)
    }

    pub fn labelled_sides(&self) -> impl Iterator<Item = Side> {
        self.cells.iter().enumerate().flat_map(|(index, cell)| {
            let labelled = (0..4).filter(|&side| cell.labels[side] != UNLABELLED);
            labelled.map(move |side| Side { cell: index, side })
        })
    }

    /// For each vertex, the lowest vertex of the connected piece that it lies in.
    pub fn pieces(&self) -> Vec<u32> {
        fn root(parent: &mut [u32], mut vertex: u32) -> u32 {
            while parent[vertex as usize] != vertex {
                parent[vertex as usize] = parent[parent[vertex as usize] as usize];
                vertex = parent[vertex as usize];
            }
            vertex
        }
        let mut parent: Vec<u32> = (0..self.vertex_count as u32).collect();
        for pair in self.cells.iter().flat_map(|cell| cell.corners().windows(2)) {
            let (a, b) = (root(&mut parent, pair[0]), root(&mut parent, pair[1]));
            parent[a.max(b) as usize] = a.min(b);
        }
        (0..self.vertex_count as u32).map(|vertex| root(&mut parent, vertex)).collect()
    }
}
