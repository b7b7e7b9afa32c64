//! Tells the kinds of mesh file apart, and names those that are not read.

use super::gmsh::{self, MshFile};
use super::{abaqus, unv, vtk};
use crate::error::{Error, Result};
use crate::memory::can_allocate;
use crate::parallel;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

const BYTES_PER_TASK: usize = 1 << 22;

pub(super) fn read(path: &Path) -> Result<MshFile> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let bytes = match extension.as_str() {
        "geo" | "geo_unrolled" => gmsh::mesh_geometry(path)?,
        _ => read_bytes(path).map_err(|error| Error::read(path, error))?,
    };
    parse(&bytes, &extension, path.parent())
}

/// A large file is read in parts, as most of the time goes on fetching its memory.
fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let size = path.metadata()?.len() as usize;
    // The plain way also serves a pipe, and reports a file that does not fit in the memory.
    if size <= BYTES_PER_TASK || !can_allocate(size) {
        return std::fs::read(path);
    }

    let mut bytes = vec![0; size];
    let outcomes = parallel::map(bytes.chunks_mut(BYTES_PER_TASK).enumerate(), |(task, part)| {
        let mut file = File::open(path)?;
        file.seek(SeekFrom::Start((task * BYTES_PER_TASK) as u64))?;
        file.read_exact(part)
    });
    outcomes.into_iter().collect::<io::Result<()>>()?;
    Ok(bytes)
}

/// The contents count for more than the extension, which may be empty. `folder` is the file's.
pub(super) fn parse(bytes: &[u8], extension: &str, folder: Option<&Path>) -> Result<MshFile> {
    let opening = String::from_utf8_lossy(&bytes[..bytes.len().min(4096)]).to_lowercase();
    let opening = opening.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    if opening.contains("$meshformat") {
        return gmsh::parse(bytes);
    }
    if opening.starts_with("# vtk datafile") || opening.contains("<vtkfile") {
        return vtk::parse(bytes, folder);
    }
    // Old Macs end their lines with a lone return.
    let text = || {
        let text = gmsh::decoded(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes));
        if text.contains('\n') { text } else { text.replace('\r', "\n").into() }
    };
    if opening.split(['\n', '\r']).next().is_some_and(|line| line.trim() == "-1") {
        return unv::parse(&text());
    }
    if has_line(opening, "*heading")
        || has_line(opening, "*node")
        || extension == "inp" && opening.starts_with('*')
    {
        return abaqus::parse(&text());
    }

    match foreign_format(opening, extension) {
        Some((name, advice)) => {
            Err(Error::Mesh(format!("this is {name}, which is not read; {advice}")))
        }
        None if matches!(extension, "vtu" | "vtk") => {
            Err(Error::Mesh("not a VTK file: it has no VTK header".into()))
        }
        None if matches!(extension, "unv" | "inp") => {
            Err(Error::Mesh(format!("it does not start as a .{extension} file does")))
        }
        None => gmsh::parse(bytes),
    }
}

fn has_line(opening: &str, start: &str) -> bool {
    opening.lines().any(|line| line.trim_start().starts_with(start))
}

/// The name of a format that is not read, and what to do. A command is given only where it is known to
/// work.
fn foreign_format(opening: &str, extension: &str) -> Option<(&'static str, &'static str)> {
    let has_line = |start: &str| has_line(opening, start);
    let first_line: Vec<&str> =
        opening.lines().next().unwrap_or_default().split_whitespace().collect();
    let is_three_counts =
        first_line.len() == 3 && first_line.iter().all(|word| word.parse::<u32>().is_ok());
    let export = "export the section as Gmsh's .msh, as .unv, as .inp or as .vtu";

    Some(if opening.starts_with('(') && opening[1..].starts_with(|c: char| c.is_ascii_digit()) {
        (
            "an ANSYS Fluent mesh",
            "convert it with `meshio convert IN OUT.vtu` (pip install meshio), which loses its zones",
        )
    } else if has_line("nblock") || has_line("/prep7") || matches!(extension, "cdb" | "cas") {
        ("an ANSYS file", export)
    } else if has_line("ndime") || extension == "su2" {
        (
            "an SU2 mesh",
            "convert it with `meshio convert IN OUT.vtu` (pip install meshio), which keeps its markers as numbers",
        )
    } else if opening.contains("comsol") || extension.starts_with("mph") {
        ("a COMSOL file", export)
    } else if matches!(extension, "med" | "rmed" | "mmed") {
        (
            "a MED file",
            "export it as .unv, which keeps its groups' names, or convert it with `meshio convert IN OUT.vtu` (pip install meshio h5py), which keeps only their families' numbers",
        )
    } else if matches!(extension, "vtkhdf" | "hdf" | "h5" | "xdmf" | "exo" | "e") {
        ("a file that is kept in HDF5", export)
    } else if is_three_counts {
        ("a FreeFEM mesh", export)
    } else {
        return None;
    })
}

#[test]
fn a_file_that_is_read_in_parts_comes_back_whole() {
    let bytes: Vec<u8> = (0..2 * BYTES_PER_TASK + 5).map(|k| (k % 251) as u8).collect();
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(file.path(), &bytes).unwrap();
    assert!(read_bytes(file.path()).unwrap() == bytes);
}
