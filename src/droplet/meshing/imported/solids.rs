//! A drop on solids that are drawn in its mesh.

use super::names::{self, listed};
use super::{Section, run_in};
use crate::droplet::boundary::edges::{AXIS, INTERFACE, SUBSTRATE};
use crate::droplet::geometry::cap::Geometry;
use crate::droplet::meshing::wall::{BASE, INSULATED};
use crate::error::{Error, Result, positive, require};
use crate::mesh::{Bounds, Dimension, Grid, Mesh, Side, UNLABELLED};
use crate::remedy::Remedy;
use crate::warning::Warning;
use std::collections::HashSet;

pub(super) fn on_solids(mesh: &Mesh, solids: &[(&str, f64)]) -> Result<Section> {
    let mut grid = mesh.grid().clone();
    let regions = number_regions(mesh, solids)?;
    for cell in &mut grid.cells {
        (cell.labels, cell.region) = ([UNLABELLED; 4], regions[cell.region as usize]);
    }
    require!(
        grid.cells.iter().any(|cell| cell.region == 0),
        "every region is given as a solid, so there is no liquid"
    );

    let outline = grid.single_loop(mesh.boundary()).ok_or_else(|| {
        Error::Mesh(
            Remedy::GeneralBody.after("the drop and its solids must be one piece without holes"),
        )
    })?;
    for &side in &outline {
        let is_liquid = grid.cells[side.cell].region == 0;
        grid.cells[side.cell].labels[side.side] = match (grid.is_on_axis(side), is_liquid) {
            (true, _) => AXIS,
            (false, true) => INTERFACE,
            (false, false) => INSULATED,
        };
    }
    label_base(&mut grid);

    let interface = run_in(&grid, &outline, INTERFACE);
    let contact = find_contact(&grid, &interface)?;
    let geometry = measure(&grid, &interface, contact);
    let underside = label_underside(mesh, &mut grid, &interface)?;

    let mut warnings = mesh.warnings().to_vec();
    warnings.extend(check_liquid_names(mesh, &regions));
    Ok(Section {
        contact_vertex: grid.side_vertices(contact.0)[contact.1],
        solids: solids.iter().map(|solid| solid.1).collect(),
        summary: format!("{mesh}, T_s on {underside}"),
        cache_key: String::new(),
        grid,
        interface,
        geometry,
        warnings,
    })
}

/// For each of the mesh's labels, 0 for liquid or the solid's place from 1.
fn number_regions(mesh: &Mesh, solids: &[(&str, f64)]) -> Result<Vec<u32>> {
    let mut regions = vec![0; mesh.label_tags().len()];
    for (number, &(name, conductivity)) in (1..).zip(solids) {
        positive("a solid's conductivity", conductivity)?;
        let tags = mesh.find_groups(Dimension::Region, name);
        let is_member =
            |label: usize| mesh.label_tags()[label].iter().any(|tag| tags.contains(tag));
        let of_cells = mesh.grid().cells.iter().map(|cell| cell.region as usize);
        let labels: HashSet<usize> = of_cells.filter(|&label| is_member(label)).collect();
        let known = mesh.group_names(Dimension::Region, |_| true);
        require!(
            !known.is_empty(),
            "the mesh has no regions, so none is `{name}`; if it was converted, it has lost them"
        );
        require!(
            !labels.is_empty(),
            "the mesh has no cells in a region `{name}`; its regions are {}",
            listed(&known)
        );

        for label in labels {
            require!(
                regions[label] == 0,
                "the solid `{name}` has cells that are in another solid too"
            );
            regions[label] = number;
        }
    }
    Ok(regions)
}

/// E1 is labelled in the liquid's cells.
fn label_base(grid: &mut Grid) {
    let mut is_wet = vec![false; grid.vertex_count];
    for cell in grid.cells.iter().filter(|cell| cell.region == 0) {
        cell.corners().iter().for_each(|&vertex| is_wet[vertex as usize] = true);
    }

    let mut facing: HashSet<[u32; 2]> = HashSet::new();
    for cell in grid.cells.iter().filter(|cell| cell.region != 0) {
        let sides = (0..cell.shape.corner_count()).map(|side| cell.side_vertices(side));
        facing.extend(
            sides.filter(|&[a, b]| is_wet[a as usize] && is_wet[b as usize]).map(|[a, b]| [b, a]),
        );
    }

    for cell in grid.cells.iter_mut().filter(|cell| cell.region == 0) {
        for side in 0..cell.shape.corner_count() {
            if facing.contains(&cell.side_vertices(side)) {
                cell.labels[side] = BASE;
            }
        }
    }
}

/// The side of E3 that meets the solid, and at which of its ends.
fn find_contact(grid: &Grid, interface: &[Side]) -> Result<(Side, usize)> {
    let is_one_run = interface
        .windows(2)
        .all(|pair| grid.side_vertices(pair[0])[1] == grid.side_vertices(pair[1])[0]);

    if let (true, Some(&first), Some(&last)) = (is_one_run, interface.first(), interface.last()) {
        let mut off_axis = vec![(first, 0), (last, 1)];
        off_axis.retain(|&(side, end)| !grid.ends_on_axis(side, end));
        if let [contact] = off_axis[..] {
            return Ok(contact);
        }
    }
    let cause = "the liquid's free surface must run from the axis to one contact line";
    Err(Error::Mesh(Remedy::CheckAxisOrBody.after(cause)))
}

/// The angle and the radius are those of the cap under E3, whatever the shape of E1.
fn measure(grid: &Grid, interface: &[Side], (side, end): (Side, usize)) -> Geometry {
    let base: Vec<Side> = grid.labelled_sides().filter(|&side| grid.label(side) == BASE).collect();
    let bounds =
        Bounds::around(interface.iter().chain(&base).flat_map(|&side| grid.side_positions(side)));
    let under_interface = grid.revolved_volume(interface);

    Geometry {
        height: bounds.extent(1),
        half_width: bounds.high[0],
        volume: under_interface + grid.revolved_volume(&base),
        ..Geometry::cap_holding(grid.map_side(side, end as f64).0[0], under_interface.abs())
    }
}

/// The edge of that name, or else the level edge furthest from the drop. Returns which it is.
fn label_underside(mesh: &Mesh, grid: &mut Grid, interface: &[Side]) -> Result<String> {
    let mut sides: Vec<Side> =
        mesh.boundary().iter().copied().filter(|&side| grid.label(side) == INSULATED).collect();
    let name = ["underside", "bottom"]
        .into_iter()
        .find(|name| !mesh.find_groups(Dimension::Edge, name).is_empty());

    let found = if let Some(name) = name {
        let tags = mesh.find_groups(Dimension::Edge, name);
        sides.retain(|&side| {
            mesh.label_tags()[mesh.grid().label(side) as usize].iter().any(|tag| tags.contains(tag))
        });
        format!("`{name}`")
    } else {
        let lies_at =
            |side: Side, level: f64| mesh.bounds().lies_on(&grid.side_positions(side), 1, level);
        let drop = Bounds::around(interface.iter().flat_map(|&side| grid.side_positions(side)));
        let middle = 0.5 * (drop.low[1] + drop.high[1]);
        let middles = sides.iter().map(|&side| (side, grid.map_side(side, 0.5).0[1]));
        let levels = middles.filter(|&(side, level)| lies_at(side, level));
        let furthest = levels
            .map(|(_, level)| level)
            .max_by(|a, b| (a - middle).abs().total_cmp(&(b - middle).abs()));

        // The face that the drop sits on is no underside.
        let level = furthest
            .filter(|level| (level - middle).abs() > 0.500_001 * drop.extent(1))
            .unwrap_or(f64::NAN);
        sides.retain(|&side| lies_at(side, level));
        format!("the edge at z = {level:.3e} m")
    };

    if sides.is_empty() {
        return Err(Error::Mesh(
            "the solid has no underside to hold at T_s; name one of its outer edges `underside`"
                .into(),
        ));
    }
    for side in sides {
        grid.cells[side.cell].labels[side.side] = SUBSTRATE;
    }
    Ok(found)
}

fn check_liquid_names(mesh: &Mesh, regions: &[u32]) -> Option<Warning> {
    let [mut liquid, mut solid]: [HashSet<u32>; 2] = [HashSet::new(), HashSet::new()];
    for label in mesh.grid().cells.iter().map(|cell| cell.region as usize).collect::<HashSet<_>>() {
        if regions[label] == 0 { &mut liquid } else { &mut solid }
            .extend(&mesh.label_tags()[label]);
    }

    let mut doubtful =
        mesh.group_names(Dimension::Region, |tag| liquid.contains(&tag) && !solid.contains(&tag));
    doubtful.retain(|name| names::is_gas(name) || names::is_solid(name));
    let message = format!("{} is taken as liquid", listed(&doubtful));
    (!doubtful.is_empty()).then(|| Warning::new("regions", message).with_remedy(Remedy::NameSolids))
}
