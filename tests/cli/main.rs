//! Tests of the `dropwise` binary, as users run it.

mod batches;
mod boiling;
mod case_files;
mod commands;
mod corrections;
mod documentation;
mod experiments;
mod fields;
mod figures;
mod files;
mod fits;
mod flows;
mod fluids;
mod gases;
mod journals;
mod measurements;
mod mesh_formats;
mod meshes;
mod plotted_units;
mod refusals;
mod released;
mod released_headers;
mod shards;
mod simulations;
mod surface_wetting;
mod table_layouts;
mod table_rules;
mod tables;
mod warnings;

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// An empty folder to run in.
struct Folder(tempfile::TempDir);

struct Run {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder that holds a table as `rig.csv`.
    fn with_table(table: &str) -> Self {
        let folder = Self::new();
        folder.write("rig.csv", table);
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
        self
    }

    /// Copies a file of the project to the same relative path.
    fn bring(&self, name: &str) -> &Self {
        self.write(name, std::fs::read(Path::new(ROOT).join(name)).unwrap())
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let mut names: Vec<String> = self
            .0
            .path()
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_dropwise"));
        command.args(shlex::split(arguments).unwrap()).current_dir(self.0.path());
        command
    }

    fn run(&self, arguments: &str) -> Run {
        let output = self.command(arguments).output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { status: output.status.code(), stdout, stderr }
    }

    #[track_caller]
    fn succeed(&self, arguments: &str) -> Run {
        let run = self.run(arguments);
        assert_eq!(run.status, Some(0), "{arguments}: {}", run.stderr);
        run
    }

    #[track_caller]
    fn cases(&self, arguments: &str) -> Vec<Value> {
        self.succeed(&format!("{arguments} --format json")).cases()
    }

    /// Status 2, no results, and one line that holds `cause`.
    #[track_caller]
    fn assert_refused(&self, arguments: &str, cause: &str) {
        let Run { status, stdout, stderr } = self.run(arguments);
        assert!(
            status == Some(2)
                && stdout.is_empty()
                && stderr.lines().count() == 1
                && stderr.contains(cause),
            "{arguments}: {status:?}, {stderr}"
        );
    }
}

impl Run {
    fn cases(&self) -> Vec<Value> {
        serde_json::from_str(&self.stdout).unwrap()
    }
}

#[track_caller]
fn one(arguments: &str) -> Value {
    Folder::new().cases(arguments).remove(0)
}

fn warns_of(case: &Value, words: &str) -> bool {
    case["warnings"].to_string().contains(words)
}

#[track_caller]
fn assert_close(value: &Value, expected: f64, tolerance: f64) {
    assert!(
        (value.as_f64().unwrap() / expected - 1.0).abs() <= tolerance,
        "{value} is not {expected}"
    );
}
