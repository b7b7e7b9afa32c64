//! Tells the kinds of mesh file apart, and names those that are not read.

use super::gmsh::{self, MshFile};
use super::vtk;
use crate::error::{Error, Result};
use std::path::Path;

const BY_MESHIO: &str =
    "convert it with `meshio convert IN OUT.msh -o gmsh22` (pip install meshio)";

pub(super) fn read(path: &Path) -> Result<MshFile> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let bytes = match extension.as_str() {
        "geo" | "geo_unrolled" => gmsh::mesh_geometry(path)?,
        "unv" => gmsh::convert(path)?,
        _ => std::fs::read(path).map_err(|error| Error::read(path, error))?,
    };
    parse(&bytes, &extension)
}

/// The contents count for more than the extension, which may be empty.
pub(super) fn parse(bytes: &[u8], extension: &str) -> Result<MshFile> {
    let opening = String::from_utf8_lossy(&bytes[..bytes.len().min(4096)]).to_lowercase();
    let opening = opening.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    if opening.contains("$meshformat") {
        return gmsh::parse(bytes);
    }
    if opening.starts_with("# vtk datafile") || opening.contains("<vtkfile") {
        return vtk::parse(bytes, opening.starts_with('#'));
    }

    match foreign_format(opening, extension) {
        Some((name, advice)) => {
            Err(Error::Mesh(format!("this is {name}, which is not read; {advice}")))
        }
        None if matches!(extension, "vtu" | "vtk") => {
            Err(Error::Mesh("not a VTK file: it has no VTK header".into()))
        }
        None => gmsh::parse(bytes),
    }
}

/// The name of a format that is not read, and what to do. A command is given only where it is known to
/// work.
fn foreign_format(opening: &str, extension: &str) -> Option<(&'static str, &'static str)> {
    let has_line = |start: &str| opening.lines().any(|line| line.trim_start().starts_with(start));
    let first_line: Vec<&str> =
        opening.lines().next().unwrap_or_default().split_whitespace().collect();
    let is_three_counts =
        first_line.len() == 3 && first_line.iter().all(|word| word.parse::<u32>().is_ok());
    let export = "export the section as Gmsh's .msh, as .unv or as .vtu";

    Some(if has_line("*heading") || has_line("*node") || extension == "inp" {
        ("an Abaqus input file", BY_MESHIO)
    } else if opening.starts_with('(') && opening[1..].starts_with(|c: char| c.is_ascii_digit()) {
        ("an ANSYS Fluent mesh", BY_MESHIO)
    } else if has_line("nblock") || has_line("/prep7") || matches!(extension, "cdb" | "cas") {
        ("an ANSYS file", export)
    } else if has_line("ndime") || extension == "su2" {
        ("an SU2 mesh", BY_MESHIO)
    } else if opening.contains("comsol") || extension.starts_with("mph") {
        ("a COMSOL file", export)
    } else if matches!(extension, "med" | "rmed" | "mmed") {
        (
            "a MED file",
            "convert it with `meshio convert IN OUT.msh -o gmsh22` (pip install meshio h5py), or export it as .unv",
        )
    } else if is_three_counts {
        ("a FreeFEM mesh", export)
    } else {
        return None;
    })
}
