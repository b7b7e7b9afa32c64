//! Curved triangles and quadrilaterals in the r-z half-plane, with labelled regions and sides.
//!
//! A cell is a straight-sided patch of a *chart*, and an [`Atlas`] maps charts to the plane. An
//! imported cell is its own chart; a built-in drop lies in a toroidal one. Refinement splits
//! patches and leaves the charts alone, so it never changes the shape of the domain.

mod abaqus;
mod arrange;
mod arrays;
mod bend;
mod checks;
mod edges;
mod formats;
mod geometry;
mod gmsh;
mod grid;
mod group;
mod halve;
mod import;
mod joints;
mod locate;
mod nodal;
mod numbered;
mod options;
mod outline;
mod overlap;
mod placement;
mod refine;
mod triangulation;
mod unv;
mod vtk;

pub use arrays::CellBlock;
pub(crate) use checks::near;
pub(crate) use edges::Edges;
pub(crate) use geometry::{Atlas, MappedPoint, Point, Shape, cross, distance, dot, towards};
pub(crate) use grid::{Cell, Grid, MOST_POINTS, Patch, Side, UNLABELLED};
pub(crate) use group::Dimension;
pub(crate) use halve::Origin;
pub use import::Mesh;
pub use options::{Axis, MeshOptions};
pub(crate) use outline::{SideRun, angle_between};
pub(crate) use placement::Bounds;
pub(crate) use refine::Grading;
pub(crate) use triangulation::{Triangulation, Wedge};
#[cfg(feature = "cli")]
pub(crate) use vtk::listed_files;
