//! A case's mesh file, and the flags that say how to read it.

use super::block::Inputs;
use super::command::Request;
use super::fault::Outcome;
use super::flag::{Flag, Kind::*};
use crate::output::vtk::check_revolved_size;
use crate::{Axis, Error, Mesh, MeshOptions};

pub static MESH_UNIT: Flag = Flag::new("mesh-unit", "mesh_unit_m", LengthUnit)
    .help("The mesh file's unit of length, such as um or mm [default: m]");
pub static AXIS: Flag = Flag::new("axis", "axis", Choice(&["x", "y", "z"]))
    .help("The mesh file's axis of symmetry [default: y, or z in an x-z mesh]");

pub fn mesh(flag: &'static Flag, inputs: Inputs, request: &Request) -> Outcome<Option<Mesh>> {
    let Some(path) = inputs.path(flag) else { return Ok(None) };
    let unit = inputs.number(&MESH_UNIT).unwrap_or(1.0);
    let axis = inputs.choice(&AXIS).map(|name| match name {
        "x" => Axis::X,
        "y" => Axis::Y,
        _ => Axis::Z,
    });
    let options = MeshOptions::default().unit(unit);
    let read = || request.tables.mesh(path, &axis.map_or(options, |axis| options.axis(axis)));
    let mesh = request.caches.meshes.get((path.into(), unit.to_bits(), axis), read);
    let mesh = mesh.map_err(|error| flag.blame(error))?;

    // Solving can only add cells, so a large mesh need not be solved to be refused.
    if let Some(sectors) = request.sectors {
        check_revolved_size(mesh.cell_count(), sectors).map_err(|error| {
            Error::Input(format!("--revolve: even before the mesh is refined, {error}"))
        })?;
    }
    Ok(Some(mesh))
}
