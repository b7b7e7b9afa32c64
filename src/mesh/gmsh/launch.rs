//! Runs the `gmsh` program, to mesh a `.geo` file.

use crate::error::{Error, Result};
use std::io::ErrorKind;
use std::path::Path;
use std::process::{Command, Output, Stdio};

/// On Windows, PyPI's Gmsh is a batch file, which is not found without its extension.
const PROGRAMS: [&str; 2] = ["gmsh", "gmsh.bat"];

/// Returns the bytes of the mesh. It is curved, of order 2, unless the file sets another order.
pub(in crate::mesh) fn mesh_geometry(source: &Path) -> Result<Vec<u8>> {
    std::fs::File::open(source).map_err(|error| Error::read(source, error))?;
    let absolute = std::path::absolute(source).map_err(|error| Error::read(source, error))?;
    let folder = tempfile::tempdir().map_err(|error| Error::write(&std::env::temp_dir(), error))?;
    let [script, target] = ["section.geo", "section.msh"].map(|name| folder.path().join(name));
    // Through this script, Gmsh passes over any `.opt` file beside the source, and an error ends it
    // even if the source has silenced all messages.
    std::fs::write(&script, "General.AbortOnError = 4;\nInclude Str(dropwise_source);\n")
        .map_err(|error| Error::write(&script, error))?;

    let run = launch(|gmsh| {
        gmsh.arg(&script).args(["-setstring", "dropwise_source"]).arg(&absolute);
        gmsh.args(["-2", "-order", "2", "-format", "msh41", "-o"]).arg(&target);
        // Gmsh looks here first for the options that its user has saved.
        gmsh.env("GMSH_HOME", folder.path()).stdin(Stdio::null());
    })?;

    // The launcher from PyPI exits with 0 whatever happens. `Printf` writes to the other stream.
    let log = String::from_utf8_lossy(&run.stderr);
    if let Some((_, reason)) = log.lines().find_map(|line| line.split_once("Error   :")) {
        let reason = reason.trim_end_matches("\u{1b}[0m").trim();
        return Err(Error::Mesh(format!("gmsh failed: {reason}")));
    }
    let last_words = log.lines().rfind(|line| !line.trim().is_empty());
    match (std::fs::read(&target), last_words) {
        (Ok(bytes), _) if run.status.success() => Ok(bytes),
        (_, Some(words)) if !words.contains("Warning") => Err(Error::Mesh(format!("gmsh failed ({}): {words}", run.status))),
        _ => Err(Error::Mesh(
            "gmsh failed without saying why; take any General.Verbosity, General.Terminal or Exit out of the file".into(),
        )),
    }
}

fn launch(prepare: impl Fn(&mut Command)) -> Result<Output> {
    for program in PROGRAMS {
        let mut gmsh = Command::new(program);
        prepare(&mut gmsh);
        match gmsh.output() {
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            run => {
                return run
                    .map_err(|error| Error::Mesh(format!("cannot run `{program}`: {error}")));
            }
        }
    }
    Err(Error::Mesh(
        "this kind of file needs the `gmsh` program, which is not on the PATH; install it with `apt-get install gmsh` or `pip install gmsh`".into(),
    ))
}
