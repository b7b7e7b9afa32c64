//! A mesh as users see it: read from a file, checked, and with named groups.

use super::arrange::{ArrangedCells, arrange};
use super::arrays::{self, CellBlock};
use super::gmsh::MshFile;
use super::group::{Dimension, Group};
use super::options::{Axis, MeshOptions};
use super::placement::place;
use super::{Bounds, Edges, Grid, Side, checks, formats, overlap};
use crate::error::{Error, Result, positive};
use crate::remedy::Remedy;
use crate::warning::Warning;
use std::collections::BTreeSet;
use std::fmt;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

static MESHES_MADE: AtomicU64 = AtomicU64::new(0);

/// The r-z section of an axisymmetric body, from a file or from arrays. Clones share their data.
///
/// It reads the files of Gmsh, VTK, I-DEAS and Abaqus, with triangles and quadrilaterals of order 1 to
/// 10, and up to 100 million nodes. Printing it gives its axis, size and volume.
#[derive(Clone)]
pub struct Mesh(Arc<Contents>);

struct Contents {
    identity: u64,
    grid: Grid,
    boundary: Vec<Side>,
    groups: Vec<Group>,
    /// The physical tags behind each side label and region label of the grid.
    label_tags: Vec<Vec<u32>>,
    axis: Axis,
    /// The file's other axis in the section's plane, unless the user chose between the two.
    other_axis: Option<Axis>,
    unit: f64,
    bounds: Bounds,
    volume: f64,
    warnings: Vec<Warning>,
}

impl Mesh {
    /// Reads a `.msh`, `.unv`, `.inp` or VTK file, or runs the `gmsh` program on a `.geo` or
    /// `.geo_unrolled` file.
    ///
    /// A `.geo` file is a script that Gmsh executes, so read only those that you trust.
    pub fn read(path: impl AsRef<Path>, options: &MeshOptions) -> Result<Self> {
        let path = path.as_ref();
        let mesh = formats::read(path).and_then(|file| Self::build(file, options));
        mesh.map_err(|error| error.in_mesh(path))
    }

    /// Reads the contents of a `.msh`, `.unv`, `.inp` or VTK file.
    pub fn from_bytes(bytes: &[u8], options: &MeshOptions) -> Result<Self> {
        Self::build(formats::parse(bytes, "", None)?, options)
    }

    /// Makes a mesh from its nodes and its cells, with the same checks as a file gets.
    ///
    /// By default a node is (r, z) in m. With three coordinates it is placed as a file's would be.
    ///
    /// ```
    /// use dropwise::{CellBlock, Mesh, MeshOptions};
    ///
    /// let nodes = [[1.0, 0.0], [2.0, 0.0], [2.0, 1.0], [1.0, 1.0]];
    /// let wall = CellBlock::triangles([[0, 1, 2], [0, 2, 3]]);
    /// let bore = CellBlock::edges([[3, 0]]).named("inner");
    /// let tube = Mesh::from_cells(&nodes, &[wall, bore], &MeshOptions::default())?;
    /// assert!((tube.volume() - 3.0 * std::f64::consts::PI).abs() < 1e-12);
    /// # Ok::<(), dropwise::Error>(())
    /// ```
    pub fn from_cells<const N: usize>(
        nodes: &[[f64; N]],
        blocks: &[CellBlock],
        options: &MeshOptions,
    ) -> Result<Self> {
        Self::build(arrays::listed(nodes, blocks)?, options)
    }

    fn build(mut file: MshFile, options: &MeshOptions) -> Result<Self> {
        positive("the mesh's unit", options.unit)?;
        if file.cells.is_empty() {
            return Err(Error::Mesh(
                "no 2-D cells were saved: add a Physical Surface, and mesh with `gmsh -2`".into(),
            ));
        }
        let (points, [radial, axis]) = place(&file, options)?;
        let ArrangedCells { atlas, cells, vertex_count, mut lines } = arrange(&mut file, &points);
        // What follows can then reuse their memory.
        drop((points, file.nodes, file.cells, file.connectivity));
        let (edges, are_sound) =
            rayon::join(|| Edges::new(&cells, vertex_count), || checks::check_cells(&atlas));
        are_sound?;
        let atlas = Arc::new(atlas);
        let mut grid = Grid { cells, patches: Vec::new(), vertex_count, atlas: atlas.clone() };
        let boundary = checks::label_sides(&mut grid, &atlas, edges, &mut lines, &mut file.labels)?;
        let label_tags = file.labels.tags;
        let (joined, groups) = rayon::join(
            || overlap::check_boundary(&grid, &boundary),
            || list_groups(&grid, &label_tags, file.named_groups),
        );
        joined?;

        let mut warnings = file.warnings;
        warnings.extend(overlap::point_contact(&grid, &boundary));
        if let Some(stated) =
            file.stated_unit.filter(|stated| (stated / options.unit - 1.0).abs() > 1e-6)
        {
            let message = format!(
                "the mesh's unit is taken as {:e} m, but its file states {stated:e} m",
                options.unit
            );
            warnings.push(Warning::new("mesh-unit", message).with_remedy(Remedy::MeshUnit));
        }
        // Without groups, Gmsh saves every line, those of the construction too.
        if !file.is_ungrouped {
            warnings.extend(stray_lines(&lines, &label_tags, &groups));
        }
        let bounds = Bounds::around(atlas.nodes.iter().copied());
        let volume = grid.revolved_volume(&boundary);
        Ok(Self(Arc::new(Contents {
            identity: MESHES_MADE.fetch_add(1, Ordering::Relaxed),
            grid,
            boundary,
            groups,
            label_tags,
            axis,
            other_axis: options.axis.is_none().then_some(radial),
            unit: options.unit,
            bounds,
            volume,
            warnings,
        })))
    }

    /// The volume of the revolved body, in m³.
    pub fn volume(&self) -> f64 {
        self.0.volume
    }

    /// The number of triangles and quadrilaterals.
    pub fn cell_count(&self) -> usize {
        self.0.grid.cells.len()
    }

    /// A number that only this mesh and its clones have.
    pub(crate) fn identity(&self) -> u64 {
        self.0.identity
    }

    pub(crate) fn grid(&self) -> &Grid {
        &self.0.grid
    }

    pub(crate) fn boundary(&self) -> &[Side] {
        &self.0.boundary
    }

    pub(crate) fn bounds(&self) -> &Bounds {
        &self.0.bounds
    }

    pub(crate) fn axis(&self) -> Axis {
        self.0.axis
    }

    pub(crate) fn other_axis(&self) -> Option<Axis> {
        self.0.other_axis
    }

    /// The file's unit of length, in m.
    pub(crate) fn unit(&self) -> f64 {
        self.0.unit
    }

    /// The names of the groups that some sides of the boundary are in.
    pub(crate) fn edge_names(&self, sides: &[Side]) -> Vec<String> {
        let labels = sides.iter().map(|&side| self.grid().label(side) as usize);
        let tags: BTreeSet<&u32> = labels.flat_map(|label| &self.label_tags()[label]).collect();
        self.group_names(Dimension::Edge, |tag| tags.contains(&tag))
    }

    /// What was doubtful in the mesh. A drop or a problem on it repeats these.
    pub fn warnings(&self) -> &[Warning] {
        &self.0.warnings
    }

    /// For each label, its physical tags.
    pub(crate) fn label_tags(&self) -> &[Vec<u32>] {
        &self.0.label_tags
    }

    /// The tags of the groups with this name: exactly, else in any letter case, else by number.
    pub(crate) fn find_groups(&self, dimension: Dimension, name: &str) -> Vec<u32> {
        let lower = name.to_lowercase();
        let tests: [&dyn Fn(&Group) -> bool; 3] = [
            &|group| group.name.as_deref() == Some(name),
            &|group| group.name.as_ref().is_some_and(|known| known.to_lowercase() == lower),
            &|group| name.parse() == Ok(group.tag),
        ];
        let tags = |test: &dyn Fn(&Group) -> bool| {
            self.groups(dimension).filter(|group| test(group)).map(|group| group.tag).collect()
        };
        tests.into_iter().map(tags).find(|tags: &Vec<u32>| !tags.is_empty()).unwrap_or_default()
    }

    /// The names, or else the numbers, of the groups whose tags pass a test.
    pub(crate) fn group_names(
        &self,
        dimension: Dimension,
        wanted: impl Fn(u32) -> bool,
    ) -> Vec<String> {
        self.groups(dimension).filter(|group| wanted(group.tag)).map(Group::to_string).collect()
    }

    fn groups(&self, dimension: Dimension) -> impl Iterator<Item = &Group> {
        self.0.groups.iter().filter(move |group| group.dimension == dimension)
    }
}

/// One warning for each group with a line that lies on no cell.
fn stray_lines(
    lines: &[([Option<u32>; 2], u32)],
    label_tags: &[Vec<u32>],
    groups: &[Group],
) -> Vec<Warning> {
    let stray: BTreeSet<u32> =
        lines.iter().flat_map(|line| &label_tags[line.1 as usize]).copied().collect();
    let mut warnings = Vec::new();
    for group in groups
        .iter()
        .filter(|group| group.dimension == Dimension::Edge && stray.contains(&group.tag))
    {
        let message = format!(
            "part of the group `{group}` lies on no cell and is ignored; is a Physical Surface missing, or a curve not embedded?"
        );
        warnings.push(Warning::new("stray-lines", message));
    }
    warnings
}

/// The named groups, and then those that have only a number.
fn list_groups(grid: &Grid, label_tags: &[Vec<u32>], mut groups: Vec<Group>) -> Vec<Group> {
    let mut used = vec![[false; 2]; label_tags.len()];
    grid.cells
        .iter()
        .for_each(|cell| used[cell.region as usize][Dimension::Region as usize] = true);
    grid.labelled_sides()
        .for_each(|side| used[grid.label(side) as usize][Dimension::Edge as usize] = true);
    let mut listed: BTreeSet<(Dimension, u32)> =
        groups.iter().map(|group| (group.dimension, group.tag)).collect();
    for dimension in [Dimension::Edge, Dimension::Region] {
        let in_use = label_tags.iter().zip(&used).filter(|(_, used)| used[dimension as usize]);
        let tags = in_use.flat_map(|(tags, _)| tags);
        groups.extend(tags.filter(|&&tag| listed.insert((dimension, tag))).map(|&tag| Group {
            dimension,
            tag,
            name: None,
        }));
    }
    groups
}

impl fmt::Display for Mesh {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Contents { grid, axis, bounds: Bounds { low, high }, volume, .. } = &*self.0;
        write!(
            f,
            "{} cells, axis {}, r {:.3e} to {:.3e} m, z {:.3e} to {:.3e} m, volume {volume:.4e} m³",
            grid.cells.len(),
            axis.name(),
            low[0],
            high[0],
            low[1],
            high[1]
        )
    }
}

impl fmt::Debug for Mesh {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Mesh({self})")
    }
}
