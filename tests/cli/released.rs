//! Holds this build to what the released binaries wrote. Never record those files again.

use crate::figures::texts;
use crate::{Folder, ROOT};
use serde_json::Value;
use std::path::{Path, PathBuf};

/// How a result was reached, and wording. These keep their type, but may improve.
const FREE_TO_CHANGE: [&str; 7] =
    ["unknowns", "iterations", "relative_error", "error_kind", "imbalance", "warnings", "error"];

/// A released commit, whose folder in tests/data holds what it wrote.
#[derive(Clone, Copy, PartialEq)]
pub struct Release(&'static str);

pub const FIRST: Release = Release("190fc3c");
pub const SECOND: Release = Release("708ad49");

pub struct Recorded {
    pub name: String,
    pub arguments: String,
    pub within: f64,
}

impl Release {
    fn path(self, name: &str) -> PathBuf {
        Path::new(ROOT).join("tests/data").join(self.0).join(name)
    }

    pub fn read(self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn with_inputs(self) -> Folder {
        let folder = Folder::new();
        for entry in self.path("inputs").read_dir().unwrap().map(Result::unwrap) {
            std::fs::copy(entry.path(), folder.path(entry.file_name().to_str().unwrap())).unwrap();
        }
        folder
    }

    /// Those of one section of commands.toml.
    pub fn commands(self, section: &str) -> Vec<Recorded> {
        let all: toml::Table = self.read("commands.toml").parse().unwrap();
        let mut commands = Vec::new();
        for (name, entry) in all[section].as_table().unwrap() {
            commands.push(Recorded {
                name: name.clone(),
                arguments: entry["run"].as_str().unwrap().into(),
                within: entry["within"].as_float().unwrap(),
            });
        }
        commands
    }

    pub fn arguments(self, section: &str, output: &str) -> String {
        self.commands(section).into_iter().find(|run| run.name == output).unwrap().arguments
    }

    /// A folder with the inputs and one unfinished run, and the command that continues it.
    pub fn unfinished(self, section: &str, output: &str) -> (Folder, String) {
        let folder = self.with_inputs();
        for name in [format!("{output}.partial"), format!("{output}.journal")] {
            folder.write(&name, self.read(&format!("{section}/{name}")));
        }
        let arguments = self.arguments(section, output);
        (folder, format!("{arguments} --output {output} --plot {output}.svg --resume"))
    }

    /// A folder with the inputs and one run's three shards, and the command that joins them.
    pub fn shards(self, section: &str, output: &str) -> (Folder, String) {
        let folder = self.with_inputs();
        let shards = [1, 2, 3].map(|index| format!("{index}-{output}"));
        for name in shards.iter().flat_map(|shard| [shard.clone(), format!("{shard}.shard")]) {
            folder.write(&name, self.read(&format!("{section}/{name}")));
        }
        (folder, format!("join {} --output {output}", shards.join(" ")))
    }
}

/// The cases of a CSV, TSV or JSON file, as JSON.
pub fn cases_in(name: &str, text: &str) -> Value {
    if name.ends_with(".json") {
        return serde_json::from_str(text).unwrap();
    }
    let delimiter = if name.ends_with(".tsv") { b'\t' } else { b',' };
    let mut reader = csv::ReaderBuilder::new().delimiter(delimiter).from_reader(text.as_bytes());
    let headers = reader.headers().unwrap().clone();
    let value = |cell: &str| match cell.parse::<f64>() {
        Ok(number) => number.into(),
        Err(_) if cell.is_empty() => Value::Null,
        Err(_) => cell.into(),
    };
    let case = |row: csv::StringRecord| -> Value {
        headers.iter().zip(&row).map(|(name, cell)| (name, value(cell))).collect()
    };
    reader.records().map(|row| case(row.unwrap())).collect()
}

/// Joining leaves these fields empty in the rows of a release that lacked them.
const LATER_FIELDS: [&str; 2] = ["given_flags", "base_resistance_m2K_W"];

/// Everything in `then` is in `now`, which may have more keys.
pub fn assert_kept(now: &Value, then: &Value, within: f64, place: &str) {
    match then {
        Value::Object(entries) => {
            for (key, then) in entries {
                let now = now.get(key).unwrap_or_else(|| panic!("{place} has lost {key}"));
                if LATER_FIELDS.contains(&key.as_str()) && then.is_null() {
                    continue;
                }
                if !FREE_TO_CHANGE.contains(&key.as_str()) {
                    assert_kept(now, then, within, &format!("{place}.{key}"));
                } else if key != "warnings" {
                    let types = [now, then].map(std::mem::discriminant);
                    assert_eq!(types[0], types[1], "{place}.{key}: {now}, once {then}");
                }
            }
        }
        Value::Array(items) => {
            assert_eq!(now.as_array().map(Vec::len), Some(items.len()), "{place}");
            for (index, then) in items.iter().enumerate() {
                assert_kept(&now[index], then, within, &format!("{place}.{index}"));
            }
        }
        Value::Number(number) => {
            let (now, then) = (now.as_f64().unwrap_or(f64::NAN), number.as_f64().unwrap());
            assert!((now - then).abs() <= within * then.abs(), "{place}: {now}, once {then}");
        }
        _ => assert_eq!(now, then, "{place}"),
    }
}

/// A chart's title, the names of its axes without their units, and its legend.
fn words_in_chart(svg: &str) -> Vec<String> {
    let words = texts(svg).into_iter().filter(|text| text.starts_with(char::is_alphabetic));
    words.map(|text| text.split(" (").next().unwrap().into()).collect()
}

/// The same things, by the names that charts give them now.
fn relabelled(svg: &str) -> String {
    svg.replace("q_d", "qd")
        .replace("qd, row", "row")
        .replace("angle", "contact angle")
        .replace("delta-t", "ΔT =")
        .replace("accommodation", "accommodation coefficient")
}

/// The releases left `t_wall_K` of `film` and `boil` empty unless it was typed.
fn with_wall_temperatures(mut cases: Value, arguments: &str) -> Value {
    let sign = match arguments.split(' ').next() {
        Some("film") => -1.0,
        Some("boil") => 1.0,
        _ => return cases,
    };
    for case in cases.as_array_mut().unwrap() {
        let state = case["t_sat_K"].as_f64().zip(case["delta_t_K"].as_f64());
        if let Some((t_sat, delta_t)) = state.filter(|_| case["t_wall_K"].is_null()) {
            case["t_wall_K"] = (t_sat + sign * delta_t).into();
        }
    }
    cases
}

#[test]
fn released_commands_give_the_released_values() {
    for release in [FIRST, SECOND] {
        let folder = release.with_inputs();
        for Recorded { name, arguments, within } in release.commands("finished") {
            for format in ["csv", "json"] {
                let name = format!("{name}.{format}");
                let printed = folder.run(&format!("{arguments} --format {format}")).stdout;
                let then = cases_in(&name, &release.read(&format!("finished/{name}")));
                let then = with_wall_temperatures(then, &arguments);
                assert_kept(&cases_in(&name, &printed), &then, within, &name);
            }
        }
    }
}

#[test]
fn released_runs_finish_with_their_format_columns_and_plot() {
    for release in [FIRST, SECOND] {
        for Recorded { name: output, within, arguments } in release.commands("unfinished") {
            let (folder, command) = release.unfinished("unfinished", &output);
            let run = folder.run(&command);
            // The rows of `boil` lack their wall's temperature, so they are computed again.
            let note = if output == "boil.csv" { "goes back to case 1" } else { "resuming after" };
            assert!(run.stderr.contains(note), "{output}: {}", run.stderr);

            let (now, then) = (folder.read(&output), release.read(&format!("unfinished/{output}")));
            if release == FIRST && output.ends_with(".tsv") {
                // That release wrote the table for people into a file of this name.
                let widths = |text: &str| text.lines().map(|line| line.chars().count()).collect();
                let widths: [Vec<usize>; 2] = [widths(&now), widths(&then)];
                assert_eq!(widths[0], widths[1], "{now}");
            } else {
                let (now, then) = (cases_in(&output, &now), cases_in(&output, &then));
                let then = with_wall_temperatures(then, &arguments);
                assert_kept(&now, &then, within, &output);
                assert_kept(&then, &now, within, &output);
            }

            let plot = format!("{output}.svg");
            let mut released_plot = release.read(&format!("unfinished/{plot}"));
            if release == FIRST {
                released_plot = relabelled(&released_plot);
            }
            assert_eq!(words_in_chart(&folder.read(&plot)), words_in_chart(&released_plot));
        }
    }
}

#[test]
fn released_shards_join_each_other_and_new_ones() {
    for Recorded { name: output, arguments, within } in SECOND.commands("sharded") {
        let (folder, join) = SECOND.shards("sharded", &output);
        let format = output.rsplit('.').next().unwrap();
        let whole = folder.succeed(&format!("{arguments} --format {format}")).stdout;
        let join_and_compare = || {
            assert!(!folder.succeed(&join).stderr.contains("warning"), "{output}");
            let joined = cases_in(&output, &folder.read(&output));
            assert_kept(&cases_in(&output, &whole), &joined, within, &output);
        };
        join_and_compare();

        let second = format!("{arguments} --shard 2/3 --output 2-{output}");
        assert!(folder.succeed(&format!("{second} --resume")).stderr.contains("finished already"));
        folder.succeed(&second);
        join_and_compare();
    }
}

/// As if that release had read a cell or a header in another way than this one does.
#[test]
fn a_released_run_that_read_its_table_differently_is_left_alone() {
    for (output, now, then) in [
        ("table.csv", ",60.0,", ",90.0,"),
        ("table.csv", "Winkel", "winkel"),
        ("table.json", r#""layer":"0.001,15""#, r#""layer":null      "#),
        ("table.tsv", "angle", "     "),
    ] {
        let (folder, command) = FIRST.unfinished("unfinished", output);
        let [partial, journal] = ["partial", "journal"].map(|suffix| format!("{output}.{suffix}"));
        let rows = folder.read(&partial).replace(now, then);
        let mut log = String::new();
        for line in folder.read(&journal).lines() {
            let mut entry: Value = serde_json::from_str(line).unwrap();
            if let Some(bytes) = entry["bytes"].as_u64() {
                entry["hash"] =
                    twox_hash::XxHash64::oneshot(0, &rows.as_bytes()[..bytes as usize]).into();
            }
            log += &format!("{entry}\n");
        }
        folder.write(&partial, &rows).write(&journal, &log);

        folder.assert_refused(&command, "read german.csv differently");
        assert_eq!([folder.read(&partial), folder.read(&journal)], [rows, log]);
    }
}

#[test]
fn released_examples_build_and_print_the_released_numbers() {
    for (release, name) in [
        (FIRST, "one_drop"),
        (FIRST, "growing_drop"),
        (FIRST, "drop_on_pillar"),
        (SECOND, "surface_and_flow"),
    ] {
        let mut cargo = std::process::Command::new(env!("CARGO"));
        cargo.args(["run", "--quiet", "--offline", "--example", &format!("released_{name}")]);
        let output = cargo.current_dir(ROOT).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));

        // The size of the bound is free to change.
        let words = |text: &str| -> Vec<String> {
            let results = text.lines().map(|line| line.split(", too high").next().unwrap());
            results.flat_map(str::split_whitespace).map(String::from).collect()
        };
        let now = words(&String::from_utf8(output.stdout).unwrap());
        let then = words(&release.read(&format!("examples/{name}.txt")));
        assert_eq!(now.len(), then.len());
        for (now, then) in now.iter().zip(&then) {
            // Both lie within the default tolerance above the true value.
            let within_bound = match (now.parse::<f64>(), then.parse::<f64>()) {
                (Ok(now), Ok(then)) => (now - then).abs() <= 1e-6 * then.abs(),
                _ => now == then,
            };
            assert!(within_bound, "{name}: {now} was {then}");
        }
    }
}
