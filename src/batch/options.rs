//! The options that hold for a whole run, whatever the command.

use crate::error::require;
use crate::output::file::has_extension;
use crate::output::rows::Format;
use crate::output::vtk;
use crate::{Error, Result};
use std::ops::Range;
use std::path::PathBuf;

#[derive(Default)]
pub(crate) struct Options {
    pub output: Option<PathBuf>,
    /// The format, if the user named one.
    pub named_format: Option<Format>,
    pub fields: Option<Vec<String>>,
    /// `--column` and its like as typed, and the whole command line. The front end sets these.
    pub plan_texts: Vec<String>,
    pub arguments: Vec<String>,
    pub plot: Option<PathBuf>,
    pub plot_x: Option<String>,
    pub plot_y: Option<Vec<String>>,
    pub plot_log: Option<[bool; 2]>,
    pub vtk: Option<PathBuf>,
    pub revolve: Option<usize>,
    pub picture: Option<PathBuf>,
    pub history: Option<PathBuf>,
    pub snapshots: Option<PathBuf>,
    pub resume: bool,
    pub strict: bool,
    pub shard: Option<[u64; 2]>,
    pub threads: Option<usize>,
}

fn whole(name: &str, text: &str, range: std::ops::RangeInclusive<usize>) -> Result<usize> {
    let refusal = || {
        Error::Input(format!(
            "--{name}: must be a whole number from {} to {}, not `{text}`",
            range.start(),
            range.end()
        ))
    };
    text.trim().parse().ok().filter(|number| range.contains(number)).ok_or_else(refusal)
}

const THREADS: std::ops::RangeInclusive<usize> = 1..=4096;

impl Options {
    /// `get` gives an option's text by its name.
    pub fn parse(get: impl Fn(&str) -> Option<std::ffi::OsString>) -> Result<Self> {
        let text = |name: &str| get(name).map(|text| text.to_string_lossy().into_owned());
        let [output, plot, vtk, picture, history, snapshots] =
            ["output", "plot", "vtk", "picture", "history", "snapshots"]
                .map(|name| get(name).map(PathBuf::from));
        let output = output.filter(|path| path.as_os_str() != "-");
        let named_format = text("format").map(|name| parse_format(&name)).transpose()?;

        let options = Self {
            revolve: text("revolve")
                .map(|text| whole("revolve", &text, vtk::SECTORS))
                .transpose()?,
            threads: text("threads").map(|text| whole("threads", &text, THREADS)).transpose()?,
            shard: text("shard").map(|text| parse_shard(&text)).transpose()?,
            resume: get("resume").is_some(),
            strict: get("strict").is_some(),
            output,
            named_format,
            plan_texts: Vec::new(),
            arguments: Vec::new(),
            fields: text("fields").map(|text| parse_names("fields", &text)).transpose()?,
            plot_x: text("plot-x").map(|name| name.trim().into()),
            plot_y: text("plot-y").map(|text| parse_names("plot-y", &text)).transpose()?,
            plot_log: text("plot-log").map(|text| parse_log(&text)).transpose()?,
            plot,
            vtk,
            picture,
            history,
            snapshots,
        };
        options.check().map(|()| options)
    }

    fn check(&self) -> Result<()> {
        require!(
            self.revolve.is_none() || self.vtk.is_some(),
            "--revolve needs --vtk, the file to write the body to"
        );
        require!(
            !self.resume || self.output.is_some(),
            "--resume needs --output, beside which the unfinished work is kept"
        );
        require!(
            self.plot.is_some() || !self.shapes_plot(),
            "--plot-x, --plot-y and --plot-log need --plot, the file to draw in"
        );
        self.vtk.as_deref().map(vtk::check_name).transpose()?;
        for path in self.plot.iter().chain(&self.picture) {
            require!(
                has_extension(path, "svg"),
                "{}: plots and pictures are SVG, so the name must end in .svg",
                path.display()
            );
        }
        let mut tables = [&self.output, &self.history, &self.snapshots].into_iter().flatten();
        if let Some(path) = tables.find(|path| has_extension(path, "xlsx")) {
            return Err(Error::Input(format!(
                "{}: results are not written as .xlsx; use .csv, which spreadsheets open",
                path.display()
            )));
        }
        let paths: Vec<&PathBuf> = self.files().collect();
        require!(
            (1..paths.len()).all(|k| !paths[..k].contains(&paths[k])),
            "two outputs have the same file name"
        );
        Ok(())
    }

    pub fn shapes_plot(&self) -> bool {
        self.plot_x.is_some() || self.plot_y.is_some() || self.plot_log.is_some()
    }

    pub fn format(&self) -> Format {
        let by_extension = || Format::named(self.output.as_ref()?.extension()?.to_str()?);
        self.named_format.or_else(by_extension).unwrap_or(Format::Table)
    }

    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.output.iter().chain(&self.plot).chain(self.files_of_each_case())
    }

    pub fn files_of_each_case(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.vtk, &self.picture, &self.history, &self.snapshots].into_iter().flatten()
    }

    /// The cases of this run, counted from 0.
    pub fn cases(&self, total: u64) -> Range<u64> {
        let [index, count] = self.shard.unwrap_or([1, 1]);
        total * (index - 1) / count..total * index / count
    }
}

fn parse_format(name: &str) -> Result<Format> {
    Format::named(name).ok_or_else(|| {
        Error::Input(format!("--format: `{name}` is not one of table, csv, tsv, json"))
    })
}

fn parse_log(text: &str) -> Result<[bool; 2]> {
    match text.trim().to_lowercase().as_str() {
        axes @ ("x" | "y" | "xy" | "yx" | "none") => Ok(['x', 'y'].map(|axis| axes.contains(axis))),
        _ => Err(Error::Input(format!("--plot-log: `{text}` is not one of x, y, xy, none"))),
    }
}

fn parse_names(option: &str, text: &str) -> Result<Vec<String>> {
    let names: Vec<String> = text.split(',').map(|name| name.trim().into()).collect();
    require!(
        names.iter().all(|name| !name.is_empty()),
        "--{option}: a name is missing in `{text}`; write them as in radius_m,q_W"
    );
    Ok(names)
}

fn parse_shard(text: &str) -> Result<[u64; 2]> {
    let numbers = text.split_once('/').and_then(|(index, count)| {
        Some([index.trim().parse::<u32>().ok()?, count.trim().parse().ok()?])
    });
    let valid = numbers.filter(|&[index, count]| (1..=count).contains(&index));
    valid
        .map(|numbers| numbers.map(u64::from))
        .ok_or_else(|| Error::Input(format!("--shard: `{text}` is not I/N with I from 1 to N")))
}
