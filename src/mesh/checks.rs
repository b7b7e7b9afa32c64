//! Checks that each imported cell is sound and meets its neighbours side to side.

use super::gmsh::Labels;
use super::nodal::NodalAtlas;
use super::{Atlas, Edges, Grid, Point, Side};
use crate::error::{Error, Result};
use crate::parallel;
use crate::stretches::stretches;
use std::num::NonZeroU32;

/// The corner of a cell may be flat to within this sine, as where two of its sides follow one curve.
const FLAT: f64 = 1e-9;

/// A position for a message.
pub(crate) fn near([r, z]: Point) -> String {
    format!("near r = {r:.4e} m, z = {z:.4e} m")
}

fn tangled(position: Point, how: &str) -> Error {
    let fix = "mesh it again with smaller cells there, or with Mesh.HighOrderOptimize = 2";
    Error::Mesh(format!("the mesh is tangled {}: {how}; {fix}", near(position)))
}

/// Looks for a point at which a cell's map turns over or crosses the axis.
pub(super) fn check_cells(atlas: &NodalAtlas) -> Result<()> {
    let fault = |index: usize| {
        let (cell, corners) = (atlas.cells[index], atlas.corners_of(index));
        let centre = atlas.map(index as u32, cell.shape.centre());
        let repeats = (1..cell.shape.corner_count()).any(|k| corners[..k].contains(&corners[k]));
        let scale = centre.tangents.as_flattened().iter().map(|x| x * x).sum::<f64>();
        if repeats || centre.determinant() <= 1e-14 * scale {
            return Some(tangled(centre.position, "a cell has no area"));
        }
        // A straight triangle has the same Jacobian everywhere.
        if atlas.nodes_of(index).len() == 3 {
            return None;
        }
        let steps = 3 * cell.order as usize;
        let points = cell.shape.lattice(steps).map(|at| at.map(|i| i as f64 / steps as f64));
        let mut samples = points.map(|point| atlas.map(index as u32, point));
        samples.find_map(|mapped| {
            if mapped.position[0] < -1e-6 * scale.sqrt() {
                return Some(tangled(mapped.position, "a curved cell bulges to negative r"));
            }
            (mapped.determinant() < -FLAT * scale)
                .then(|| tangled(mapped.position, "a cell folds over itself"))
        })
    };
    let tasks = stretches(atlas.cells.len(), 1 << 12);
    let faults = parallel::map(tasks, |mut cells| cells.find_map(fault));
    faults.into_iter().flatten().next().map_or(Ok(()), Err)
}

/// A [`Side`] in four bytes, which the limit on a file's cells allows.
#[derive(Clone, Copy, PartialEq)]
struct Owner(NonZeroU32);

impl Owner {
    fn new(Side { cell, side }: Side) -> Self {
        Self(NonZeroU32::MIN.saturating_add((4 * cell + side) as u32))
    }

    fn side(self) -> Side {
        let number = self.0.get() as usize - 1;
        Side { cell: number / 4, side: number % 4 }
    }
}

/// Labels the boundary and the file's lines, and returns the boundary's sides. Lines that lie on
/// no cell are left in `lines`.
pub(super) fn label_sides(
    grid: &mut Grid,
    atlas: &NodalAtlas,
    edges: Edges,
    lines: &mut Vec<([Option<u32>; 2], u32)>,
    labels: &mut Labels,
) -> Result<Vec<Side>> {
    // The side that runs along each edge from its lower vertex, and the one that runs back.
    let mut owners: Vec<[Option<Owner>; 2]> = vec![[None; 2]; edges.count];
    for (index, cell) in grid.cells.iter().enumerate() {
        for side in 0..cell.shape.corner_count() {
            let (Some(edge), this) = (edges.on(index, side), Side { cell: index, side }) else {
                continue;
            };
            let [from, to] = cell.side_vertices(side);
            let backwards = usize::from(from > to);
            if owners[edge][backwards].replace(Owner::new(this)).is_some() {
                return Err(tangled(grid.centre(index), "cells fold over their neighbours"));
            }
            if atlas.curved
                && let Some(other) = owners[edge][1 - backwards]
            {
                check_same_curve(grid, this, other.side())?;
            }
        }
    }

    let mut on_line = vec![false; grid.vertex_count];
    let mut drawn: std::collections::HashMap<[u32; 2], Vec<u32>> = Default::default();
    let key = |a: u32, b: u32| [a.min(b), a.max(b)];
    for &(ends, label) in lines.iter() {
        if let [Some(a), Some(b)] = ends {
            (on_line[a as usize], on_line[b as usize]) = (true, true);
            drawn.entry(key(a, b)).or_default().push(label);
        }
    }
    let mut boundary = Vec::new();
    for pair in owners {
        let Some(side) = pair[0].or(pair[1]).map(Owner::side) else { continue };
        let [a, b] = grid.side_vertices(side);
        let drawn_as = if on_line[a as usize] && on_line[b as usize] {
            drawn.remove(&key(a, b))
        } else {
            None
        };
        let outer = pair.contains(&None);
        if outer || drawn_as.is_some() {
            grid.cells[side.cell].labels[side.side] = labels.union(drawn_as.into_iter().flatten());
        }
        if outer {
            boundary.push(side);
        }
    }
    lines.retain(|(ends, _)| {
        ends[0].zip(ends[1]).is_none_or(|(a, b)| drawn.contains_key(&key(a, b)))
    });
    Ok(boundary)
}

/// Two cells that share a side's ends must follow the same curve between them.
fn check_same_curve(grid: &Grid, this: Side, other: Side) -> Result<()> {
    let ((here, tangent), (there, _)) = (grid.map_side(this, 0.3), grid.map_side(other, 0.7));
    if super::distance(here, there)
        > 1e-6 * tangent[0].hypot(tangent[1]) + 1e-13 * (here[0] + here[1].abs())
    {
        return Err(tangled(here, "two cells share corners but not the curve between them"));
    }
    Ok(())
}
