//! `dropwise validate`.

use super::listing::{self, Field};
use super::terminal::{Status, tell};
use crate::batch::Options;
use crate::output::file::write_text;
use crate::validation::{self, Check, report};
use crate::{Error, Result};
use std::path::Path;

const FIELDS: [Field<Check>; 8] = [
    ("group", |check| check.group.into()),
    ("name", |check| check.name.clone().into()),
    ("value", |check| check.value.into()),
    ("reference", |check| check.reference.into()),
    ("relative_error", |check| check.error().into()),
    ("tolerance", |check| check.tolerance.into()),
    ("result", |check| if check.passed() { "ok" } else { "failed" }.into()),
    ("source", |check| check.source.into()),
];

pub(super) fn run(options: &Options, report_folder: Option<&Path>) -> Result<Status> {
    let checks = validation::run_all();
    listing::write(&checks, &FIELDS, |check| check.objection.clone(), report::text, options)?;
    if let Some(folder) = report_folder {
        std::fs::create_dir_all(folder).map_err(|error| Error::write(folder, error))?;
        write_text(&folder.join("index.html"), &report::page(&checks)?)?;
    }
    let Some(failed) = checks.iter().find(|check| !check.passed()) else { return Ok(Status::Done) };
    tell("error", &format!("validation failed, first at {}: {}", failed.group, failed.name));
    Ok(Status::Failed)
}
