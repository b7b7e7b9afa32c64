//! The options of a whole run, which the command line and studies both name.

use crate::commands::{Detail, Spec};

pub(crate) struct RunOption {
    pub name: &'static str,
    /// What the help calls the option's value. It is empty for a switch.
    pub value_name: &'static str,
    pub help: &'static str,
    pub in_study: InStudy,
    /// It is only for the commands whose cases have this, if it is set.
    pub needs: Option<Detail>,
}

/// What a study's key of an option's name is.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum InStudy {
    Read,
    Refused,
    /// Released studies may use the option's name for a label.
    Label,
}

const fn option(name: &'static str, value_name: &'static str, help: &'static str) -> RunOption {
    RunOption { name, value_name, help, in_study: InStudy::Read, needs: None }
}

impl RunOption {
    pub fn is_path(&self) -> bool {
        self.value_name.starts_with("FILE")
    }

    pub fn repeats(&self) -> bool {
        self.value_name.starts_with("FLAG")
    }

    const fn in_study(self, in_study: InStudy) -> Self {
        Self { in_study, ..self }
    }

    pub fn applies_to(&self, spec: &Spec) -> bool {
        self.needs.is_none_or(|detail| detail == spec.detail)
    }

    const fn for_fields(self) -> Self {
        Self { needs: Some(Detail::Temperature), ..self }
    }

    const fn for_patches(self) -> Self {
        Self { needs: Some(Detail::Patch), ..self }
    }
}

pub(crate) static RUN_OPTIONS: [RunOption; 25] = [
    option("output", "FILE", "Write the results here [default: standard output]"),
    option(
        "format",
        "FORMAT",
        "table, csv, tsv or json [default: the output file's extension, else table]",
    ),
    option(
        "fields",
        "A,B,…",
        "Compute and write only these fields, in this order, with `case` and `error`",
    )
    .in_study(InStudy::Label),
    option("plot", "FILE.svg", "Draw the main result against the swept input"),
    option("plot-x", "FIELD", "With --plot: the field, flag or label along the level axis").in_study(InStudy::Label),
    option("plot-y", "FIELD,…", "With --plot: the fields or labels to draw; each unit gets a panel").in_study(InStudy::Label),
    option("plot-log", "AXES", "With --plot: the logarithmic axes, x, y, xy or none [default: as the sweep is]").in_study(InStudy::Label),
    option(
        "vtk",
        "FILE",
        "Write the field for ParaView, as .vtu or .vtk; several cases are numbered",
    )
    .for_fields(),
    option("revolve", "N", "Make the --vtk field a 3-D body of N sectors, 3 to 720").for_fields(),
    option("picture", "FILE.svg", "Draw the section with its temperature, isotherms and cells")
        .for_fields(),
    option("history", "FILE", "Write the first run against time, as .csv, .tsv or .json; several cases are numbered").for_patches(),
    option("snapshots", "FILE", "Write the first run's drops at even times after settling, likewise").for_patches(),
    option("vtk", "FILE", "Write those frames as numbered .vtu or .vtk files of caps, with an index for ParaView to play").for_patches(),
    option("picture", "FILE.svg", "Draw the last frame from above").for_patches(),
    option(
        "cases",
        "FILE",
        "Cases from a table (.csv, .tsv, .txt, .json, .xlsx, .xls, .ods, or - for standard input) or a study (.toml); flags fill in the rest",
    )
    .in_study(InStudy::Refused),
    option("column", "FLAG=HEADER", "The table's column for a flag: its header, its number from 1, or `none`. Repeats").in_study(InStudy::Label),
    option("column-unit", "FLAG=UNIT", "That column's unit, which may have a factor, as in radius=0.65um for pixels. Repeats").in_study(InStudy::Label),
    option("measured", "FIELD=COLUMN", "Set a result against the table's column, by header or number; without a table, FIELD=VALUE. `--column-unit measured=UNIT` gives its unit").in_study(InStudy::Label),
    option("measured-error", "COLUMN|SHARE%", "One standard deviation of each measurement: a column, a share such as 5%, or a value with its unit").in_study(InStudy::Label),
    option("fit", "FLAG,…", "Find these flags' values from the measurements; a typed value is the start. Repeats").in_study(InStudy::Label),
    option("fit-by", "COLUMN", "A separate fit for each value of this column; `case` fits each row alone").in_study(InStudy::Label),
    option("strict", "", "Refuse the run at any doubt about how its files were read").in_study(InStudy::Label),
    option("resume", "", "Continue an interrupted run of the same command; needs --output")
        .in_study(InStudy::Refused),
    option("shard", "I/N", "Compute only the I-th of N blocks of cases, I from 1")
        .in_study(InStudy::Refused),
    option("threads", "N", "Threads to use; results do not depend on it [default: all cores]"),
];

/// The options that shape a plan, as they were written.
#[derive(Default)]
pub(crate) struct PlanTexts {
    pub columns: Vec<String>,
    pub column_units: Vec<String>,
    pub measured: Option<String>,
    pub measured_error: Option<String>,
    pub fit: Vec<String>,
    pub fit_by: Option<String>,
}

impl PlanTexts {
    /// What a run's fingerprint holds of them. Journals store that, so only what was given counts.
    pub fn for_fingerprint(&self) -> Vec<String> {
        let mut texts = [&self.columns[..], &self.column_units].concat();
        texts.extend(self.measured.iter().map(|text| format!("measured {text}")));
        texts.extend(self.measured_error.iter().map(|text| format!("measured-error {text}")));
        texts.extend(self.fit.iter().map(|text| format!("fit {text}")));
        texts.extend(self.fit_by.iter().map(|text| format!("fit-by {text}")));
        texts
    }
}
