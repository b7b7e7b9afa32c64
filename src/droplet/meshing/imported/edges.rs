//! The edges of a mesh that is all liquid.

use super::{Section, run_in};
use crate::droplet::boundary::edges::{AXIS, INTERFACE, NAMES, SUBSTRATE};
use crate::droplet::geometry::cap::Geometry;
use crate::error::{Error, Result};
use crate::mesh::{Dimension, Grid, Mesh, Side, UNLABELLED, near};
use crate::remedy::Remedy;
use crate::warning::Warning;

/// The other name of each edge, by label.
const WORDS: [&str; 3] = ["substrate", "interface", "axis"];

pub(super) fn all_liquid(mesh: &Mesh) -> Result<Section> {
    let mut warnings = mesh.warnings().to_vec();
    let labels = find_edges(mesh, &mut warnings)?;
    let mut grid = mesh.grid().clone();
    for cell in &mut grid.cells {
        (cell.labels, cell.region) = ([UNLABELLED; 4], 0);
    }
    for (side, label) in mesh.boundary().iter().zip(labels) {
        grid.cells[side.cell].labels[side.side] = label;
    }

    let outline = find_outline(&grid, mesh.boundary())?;
    let contact = find_contact(&grid, &outline)?;
    let cap = Geometry::cap_holding(grid.map_side(contact, 0.0).0[0], mesh.volume());
    Ok(Section {
        geometry: Geometry {
            height: mesh.bounds().extent(1),
            half_width: mesh.bounds().high[0],
            ..cap
        },
        contact_vertex: grid.side_vertices(contact)[0],
        interface: run_in(&grid, &outline, INTERFACE),
        solids: Vec::new(),
        summary: mesh.to_string(),
        cache_key: String::new(),
        grid,
        warnings,
    })
}

pub(super) fn names_interface(mesh: &Mesh) -> bool {
    let names = [NAMES[INTERFACE as usize], WORDS[INTERFACE as usize]];
    names.iter().any(|name| !mesh.find_groups(Dimension::Edge, name).is_empty())
}

/// Each boundary side's label: from its group's name, or else from where it lies.
fn find_edges(mesh: &Mesh, warnings: &mut Vec<Warning>) -> Result<Vec<u32>> {
    let grid = mesh.grid();
    let tags = [0, 1, 2].map(|edge| {
        [NAMES[edge], WORDS[edge]].map(|name| mesh.find_groups(Dimension::Edge, name)).concat()
    });
    let is_named = |side: Side, edge: u32| {
        mesh.label_tags()[grid.label(side) as usize]
            .iter()
            .any(|tag| tags[edge as usize].contains(tag))
    };
    let mut labels = Vec::new();
    for &side in mesh.boundary() {
        let named = [SUBSTRATE, INTERFACE, AXIS].map(|edge| is_named(side, edge));
        let fault = match (grid.is_on_axis(side), named) {
            (true, [false, false, _]) => Ok(Some(AXIS)),
            (true, _) => Err(Remedy::CheckAxis.after("E1 or E3 lies on the axis")),
            (false, [_, _, true]) => Err(Remedy::CheckAxis.after("E2 is not on the axis r = 0")),
            (false, [true, true, _]) => Err("an edge is in both E1 and E3".into()),
            (false, [substrate, interface, _]) => {
                Ok(substrate.then_some(SUBSTRATE).or(interface.then_some(INTERFACE)))
            }
        };
        labels.push(fault.map_err(|fault| {
            Error::Mesh(format!("{}: {fault}", near(grid.map_side(side, 0.5).0)))
        })?);
    }
    let named_sides = grid
        .labelled_sides()
        .filter(|&side| is_named(side, SUBSTRATE) || is_named(side, INTERFACE));
    if named_sides.count()
        > labels.iter().filter(|label| matches!(label, Some(SUBSTRATE | INTERFACE))).count()
    {
        let cause = "E1 or E3 runs inside the mesh, which must hold the drop alone";
        return Err(Error::Mesh(Remedy::GeneralBody.after(cause)));
    }

    let has = |edge: u32| labels.contains(&Some(edge));
    if has(SUBSTRATE) && has(INTERFACE) && labels.contains(&None) {
        let message = "some outer edges are in neither E1 nor E3, and were assigned to them by their position, as a drop has no insulated edge";
        warnings.push(Warning::new("unnamed-edges", message).with_remedy(Remedy::GeneralBody));
    }
    // The base is level, at the bottom unless the drop hangs.
    let on_level =
        |side: Side, level: f64| mesh.bounds().lies_on(&grid.side_positions(side), 1, level);
    let base_sides = || {
        let sides = mesh.boundary().iter().zip(&labels);
        sides.filter(|(_, label)| **label == has(SUBSTRATE).then_some(SUBSTRATE))
    };
    let base = [mesh.bounds().low[1], mesh.bounds().high[1]]
        .into_iter()
        .find(|&level| base_sides().any(|(&side, _)| on_level(side, level)));
    let only_interface_named = has(INTERFACE) && !has(SUBSTRATE);
    let by_position = |side: Side| match base {
        Some(level) if on_level(side, level) => SUBSTRATE,
        None if only_interface_named => SUBSTRATE,
        _ => INTERFACE,
    };
    let sides = mesh.boundary().iter().zip(&labels);
    Ok(sides.map(|(&side, label)| label.unwrap_or_else(|| by_position(side))).collect())
}

/// The boundary in order. It must be one loop: E1, E3 and the axis.
fn find_outline(grid: &Grid, boundary: &[Side]) -> Result<Vec<Side>> {
    let hints = [
        ("name the drop's base `E1`, or make it level", Remedy::CheckAxisOrBody),
        ("name the liquid's surface `E3`", Remedy::GeneralBody),
        ("a drop must reach r = 0", Remedy::CheckAxisOrBody),
    ];
    for (edge, (hint, remedy)) in (0..).zip(hints) {
        if !boundary.iter().any(|&side| grid.label(side) == edge) {
            let (word, name) = (WORDS[edge as usize], NAMES[edge as usize]);
            return Err(Error::Mesh(
                remedy.after(format!("the mesh has no {word} ({name}): {hint}")),
            ));
        }
    }
    grid.single_loop(boundary).ok_or_else(|| {
        Error::Mesh(
            Remedy::GeneralBody.after("the mesh has holes or separate pieces, and a drop has none"),
        )
    })
}

/// The side that starts at the contact line.
fn find_contact(grid: &Grid, outline: &[Side]) -> Result<Side> {
    let pairs = (0..outline.len()).map(|k| (outline[k], outline[(k + 1) % outline.len()]));
    let changes: Vec<(Side, Side)> =
        pairs.filter(|&(before, after)| grid.label(before) != grid.label(after)).collect();
    let contact = changes
        .iter()
        .find(|(before, after)| grid.label(*before) != AXIS && grid.label(*after) != AXIS);
    let contact = contact.filter(|_| changes.len() == 3).map(|&(_, after)| after);
    contact.ok_or_else(|| {
        Error::Mesh(
            Remedy::GeneralBody.after("E1 and E3 must each run from the axis to one contact line"),
        )
    })
}
