//! Runs the `gmsh` program on a `.geo` file.

use crate::error::{Error, Result};
use std::io::ErrorKind;
use std::path::Path;
use std::process::{Command, Stdio};

/// Returns the bytes of the mesh. It is curved, of order 2, unless the file sets another order.
pub(in crate::mesh) fn mesh_geometry(geometry: &Path) -> Result<Vec<u8>> {
    std::fs::File::open(geometry).map_err(|error| Error::read(geometry, error))?;
    // An absolute path cannot be mistaken for an option.
    let source = std::path::absolute(geometry).map_err(|error| Error::read(geometry, error))?;
    let folder = tempfile::tempdir().map_err(|error| Error::write(&std::env::temp_dir(), error))?;
    let target = folder.path().join("section.msh");
    let mut gmsh = Command::new("gmsh");
    gmsh.arg(source).args(["-2", "-order", "2", "-format", "msh41", "-o"]).arg(&target);
    let run = gmsh.stdin(Stdio::null()).output().map_err(|error| {
        Error::Mesh(match error.kind() {
            ErrorKind::NotFound => {
                "a .geo file needs the `gmsh` program, which is not on the PATH; \
                install it with `apt-get install gmsh` or `pip install gmsh`"
                    .into()
            }
            _ => format!("cannot run `gmsh`: {error}"),
        })
    })?;
    // Gmsh writes a mesh even from a broken file, and the launcher from PyPI then exits with 0.
    let log = String::from_utf8_lossy(&[run.stderr, run.stdout].join(&b'\n')).into_owned();
    if let Some(line) =
        log.lines().find(|line| line.trim_start_matches("\u{1b}[1m\u{1b}[31m").starts_with("Error"))
    {
        let reason = line.split_once(':').map_or(line, |(_, reason)| reason);
        return Err(Error::Mesh(format!("gmsh failed: {}", reason.trim())));
    }
    if !run.status.success() {
        let last_words = log.lines().rfind(|line| !line.trim().is_empty()).unwrap_or_default();
        return Err(Error::Mesh(format!("gmsh failed ({}): {last_words}", run.status)));
    }
    std::fs::read(&target).map_err(|_| Error::Mesh("gmsh ran but wrote no mesh".into()))
}
