//! Notices a mesh that is not the drop its author meant.

use super::names::{self, listed};
use super::{Section, edges};
use crate::droplet::boundary::edges::{AXIS, SUBSTRATE};
use crate::droplet::geometry::cap::Geometry;
use crate::error::{Error, Result};
use crate::mesh::{Dimension, Mesh, Side, SideRun, near};
use crate::remedy::Remedy;
use crate::warning::Warning;

/// The greatest likely half-width in m, for a mesh taken in metres and for one whose unit was given.
const WIDEST: [f64; 2] = [5e-3, 5e-2];
const NARROWEST: f64 = 5e-10;
/// By how many degrees the apex must be pointed for a warning, and for a refusal.
const POINTED: [f64; 2] = [0.5, 5.0];

/// The whole mesh as liquid, unless it has several regions and something speaks against that.
pub(super) fn presumed_liquid(mesh: &Mesh) -> Result<Section> {
    let cells = &mesh.grid().cells;
    if cells.iter().all(|cell| cell.region == cells[0].region) {
        let mut section = edges::all_liquid(mesh)?;
        section.warnings.extend(unexplained_corner(mesh, &section));
        return Ok(section);
    }

    let regions = mesh.group_names(Dimension::Region, |_| true);
    let refusal = |reason: String| {
        let cause = format!("the mesh has the regions {}, and {reason}", listed(&regions));
        Error::Mesh(Remedy::NameSolidsOrNone.after(cause))
    };
    for name in &regions {
        if names::is_gas(name) {
            return Err(refusal(format!("`{name}` is named as a gas")));
        }
        if names::is_solid(name) {
            return Err(refusal(format!("`{name}` is named as a solid")));
        }
    }

    let mut section = edges::all_liquid(mesh)
        .map_err(|error| refusal(format!("is no drop as a whole ({})", error.cause())))?;
    let base = SideRun::new(&section.grid, &run_of(mesh, &section, SUBSTRATE));
    if let Some(corner) = section.outline().first_corner().or(base.first_corner()) {
        let place = near(corner);
        return Err(refusal(format!("its outline has a corner {place}, which a drop has not")));
    }

    let message = format!("the mesh's regions {} are all taken as liquid", listed(&regions));
    section.warnings.push(Warning::new("regions", message).with_remedy(Remedy::NameSolidsOrNone));
    Ok(section)
}

/// A conversion that loses a mesh's groups leaves a solid, or the slope of a wall, looking like liquid.
fn unexplained_corner(mesh: &Mesh, section: &Section) -> Option<Warning> {
    let outline = section.outline();
    let corner = outline.coarse_polygon().unwrap_or(outline).first_corner()?;
    let message = format!(
        "no group names the interface, so all the outline off the base is taken for it, though that has a corner {}, which a drop has not; the mesh may have lost its groups",
        near(corner)
    );
    (!edges::names_interface(mesh))
        .then(|| Warning::new("regions", message).with_remedy(Remedy::NameSolidsOrNone))
}

/// The sides with one label, in order.
fn run_of(mesh: &Mesh, section: &Section, label: u32) -> Vec<Side> {
    let outline = section.grid.single_loop(mesh.boundary()).unwrap_or_default();
    super::run_in(&section.grid, &outline, label)
}

/// A drop drawn along the other axis passes for one whose base is its axis.
pub(super) fn check_axis(mesh: &Mesh, section: &Section) -> Result<Option<Warning>> {
    let Some(other_axis) = mesh.other_axis() else { return Ok(None) };
    let remedy = Remedy::ChooseAxis(other_axis, mesh.axis());

    // What the names say for the present axis, less what they say against it.
    let [base, axis] =
        [SUBSTRATE, AXIS].map(|label| mesh.edge_names(&run_of(mesh, section, label)));
    let is_named =
        |edge: &[String], test: fn(&str) -> bool| i32::from(edge.iter().any(|name| test(name)));
    let support = is_named(&base, names::is_base) + is_named(&axis, names::is_axis)
        - is_named(&base, names::is_axis)
        - is_named(&axis, names::is_base);
    if support < 0 {
        return Err(Error::Mesh(
            remedy.after("the names of the edges put the drop's base on the axis"),
        ));
    }

    // A drop is level at its apex. Drawn the other way, it seems to stand upright at its contact line.
    let mut directions = section.outline().end_directions();
    if section.grid.side_vertices(section.interface[0])[0] != section.contact_vertex {
        directions.reverse();
    }
    let [contact, apex] = directions.map(|[r, z]| f64::atan2(z.abs(), r.abs()).to_degrees());
    if support > 0 || apex < POINTED[0] || apex < 4.0 * (90.0 - contact) {
        return Ok(None);
    }

    let message = format!(
        "the drop meets its base at a right angle and the axis at {:.1}°, as if the two were swapped",
        90.0 - apex
    );
    if apex > POINTED[1] {
        Err(Error::Mesh(remedy.after(message)))
    } else {
        Ok(Some(Warning::new("axis", message).with_remedy(remedy)))
    }
}

pub(super) fn check_size(mesh: &Mesh, geometry: &Geometry) -> Option<Warning> {
    let widest = WIDEST[usize::from(mesh.unit() != 1.0)];
    if (NARROWEST..=widest).contains(&geometry.half_width) {
        return None;
    }
    let message = format!(
        "the drop is {:.3e} m wide, taking the mesh's unit as {:e} m",
        2.0 * geometry.half_width,
        mesh.unit()
    );
    Some(Warning::new("mesh-unit", message).with_remedy(Remedy::MeshUnit))
}
