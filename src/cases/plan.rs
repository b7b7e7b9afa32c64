//! The cases of a run: each row of a table, if there is one, times each combination of the sweeps.

use super::arrays::{Broadcast, Elements};
use super::measurements::{Comparison, FitPlan};
use super::side_files::SideFiles;
use super::study::Study;
use super::table::Table;
use super::values::{FlagValues, SweptAxis, Values};
use crate::commands::flag::{Domain, Flag, Kind, Setting};
use crate::commands::sites::SITES;
use crate::commands::{Block, Command, Part, takes_gas};
use crate::dialect::Dialect;
use crate::error::require;
use crate::output::record::Value;
use crate::quantity::parse::{MOST_CASES, too_many_cases};
use crate::quantity::units::{Conversion, SI};
use crate::{Error, Result};
use std::collections::{BTreeSet, HashSet};
use std::ops::ControlFlow;
use std::path::PathBuf;

pub(crate) struct Plan {
    pub command: &'static dyn Command,
    /// The first combination.
    pub base: Block,
    /// The last varies fastest.
    pub axes: Vec<SweptAxis>,
    /// Arrays vary faster still.
    pub broadcast: Broadcast,
    pub table: Option<Table>,
    /// For each flag, the unit that it was written in.
    pub units: Vec<Conversion>,
    /// Options of the whole run that a study names.
    pub study_options: Vec<(&'static str, String)>,
    /// A study's own labels, the same for every case.
    pub labels: Vec<(String, String)>,
    /// The number of cases to a row of the table.
    pub combinations: u64,
    pub total: u64,
    pub case_file: Option<PathBuf>,
    /// The meshes, fluid files and tables of drops or sites that the cases read.
    pub files: BTreeSet<PathBuf>,
    pub side_files: SideFiles,
    /// Every part of a nested field that some case has.
    pub parts: Vec<Part>,
    /// The measurements that a result is set against, and the flags that are fitted to them.
    pub comparison: Option<Comparison>,
    pub fit: Option<FitPlan>,
    /// Things to tell the user once.
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    /// Notes on the typed flags that the study overrides.
    pub ignored: Vec<String>,
}

impl Plan {
    /// The table overrides the study, and the study the flags that were typed.
    pub(super) fn new(
        command: &'static dyn Command,
        mut typed: Vec<FlagValues>,
        study: Study,
        table: Option<Table>,
        case_file: Option<PathBuf>,
        side_files: SideFiles,
        dialect: Dialect,
    ) -> Result<Self> {
        let flags = command.spec().flags;
        check_rivals(&typed, flags, dialect)?;
        check_rivals(&study.given, flags, dialect)?;

        let mut notes = table.as_ref().map(|table| table.notes.clone()).unwrap_or_default();
        notes.extend(study.notes);
        let warnings = table.as_ref().map_or(study.warnings, |table| table.warnings.clone());
        let in_study = |values: &mut FlagValues| {
            study.given.iter().any(|keyed| flags[keyed.index].overlaps(flags[values.index]))
        };
        let mut ignored = Vec::new();
        for values in typed.extract_if(.., in_study) {
            let flag = flags[values.index].spelling(dialect);
            ignored
                .push(format!("{flag} is ignored: flags only fill in what the study leaves out"));
        }

        let (mut base, mut axes, mut arrays) =
            (Block::defaults(flags, dialect), Vec::new(), Vec::new());
        let mut units = vec![SI; flags.len()];
        for values in study.given.into_iter().chain(typed) {
            units[values.index] = values.unit;
            check_sweep(&values, flags, table.as_ref(), dialect)?;
            match values.array {
                Some(array) => arrays.push(array),
                None => base.set_all(values.index, values.setting),
            }
            axes.extend(values.axes);
        }
        for &(index, unit) in table.iter().flat_map(|table| &table.units) {
            units[index] = unit;
        }

        let swept: f64 = axes.iter().map(|axis| axis.len() as f64).product();
        let listed = swept * table.as_ref().map_or(1.0, |table| table.row_count as f64);
        require!(listed <= MOST_CASES as f64, "{}", too_many_cases(listed));
        let is_listed = case_file.is_some() || !axes.is_empty();
        let broadcast = Broadcast::new(arrays, is_listed.then_some(listed as u64), &base)?;
        let (combinations, total) = (swept * broadcast.repeats(), listed * broadcast.repeats());
        require!(total <= MOST_CASES as f64, "{}", too_many_cases(total));

        let mut plan = Self {
            command,
            base,
            axes,
            broadcast,
            table,
            units,
            study_options: study.options,
            labels: study.labels,
            combinations: combinations as u64,
            total: total as u64,
            case_file,
            files: BTreeSet::new(),
            side_files,
            parts: Vec::new(),
            comparison: None,
            fit: None,
            notes,
            warnings,
            ignored,
        };
        plan.note_labels();
        plan.survey()?;
        let missing = if SITES.is_among(flags) {
            "{column} and {column-unit} for x or y need a table of sites, given with {sites}"
        } else {
            "{column} and {column-unit} for a size need a table of drops, given with {drops}"
        };
        let are_choices_used = plan.side_files.choices.is_empty() || plan.side_files.has_columns();
        require!(are_choices_used, "{}", dialect.spell(missing));
        plan.notes.append(&mut plan.side_files.notes);
        plan.warnings.append(&mut plan.side_files.warnings);
        Ok(plan)
    }

    pub fn flags(&self) -> &'static [&'static Flag] {
        self.base.flags
    }

    /// Says which of a study's keys are labels. A table's note names its labels already.
    fn note_labels(&mut self) {
        let names: Vec<&str> = self.label_names().collect();
        if !names.is_empty() && self.table.is_none() {
            let names = names.join(", ");
            self.notes.push(format!("carried into the results: {names}"));
        }
    }

    /// Finds the files and the nested parts, which must be known before the first row is written.
    fn survey(&mut self) -> Result<()> {
        let (mut files, mut parts, mut seen) = (BTreeSet::new(), Vec::new(), HashSet::new());
        let mut look_at = |case: &Block| {
            for index in 0..case.flags.len() {
                if let Some(Setting::Path(path)) = case.row(0).at(index) {
                    files.insert((path.to_path_buf(), index));
                }
            }
            for part in (self.command.spec().parts)(case.row(0)) {
                if seen.insert((part.field, part.path.clone())) {
                    parts.push(part);
                }
            }
        };
        let shapes_results = |index: usize| {
            matches!(
                self.flags()[index].kind,
                Kind::Path | Kind::Entries(_) | Kind::Quantity(_, Domain::Whole(..))
            )
        };

        let mut base = self.base.clone();
        for array in &self.broadcast.arrays {
            if let Some(setting) = array.settings().next() {
                base.set_all(array.index, setting.clone());
            }
        }
        look_at(&base);
        for axis in &self.axes {
            if !shapes_results(axis.index) || matches!(axis.values, Values::InEntry(..)) {
                continue;
            }
            let mut case = base.clone();
            for step in 1..axis.len() {
                axis.set_all(step, &mut case);
                look_at(&case);
            }
        }

        for array in &self.broadcast.arrays {
            let mut case = base.clone();
            for setting in array.settings() {
                case.set_all(array.index, setting.clone());
                look_at(&case);
            }
            // The most stations have all the parts.
            if let (Elements::Numbers(numbers), true) =
                (&array.elements, shapes_results(array.index))
            {
                let valid = numbers
                    .iter()
                    .filter_map(|&number| self.flags()[array.index].check(number).ok());
                case.set_all(array.index, Setting::Number(valid.fold(0.0, f64::max)));
                look_at(&case);
            }
        }

        if let Some(table) = &self.table
            && table.flag_indices().any(shapes_results)
        {
            table.for_each_row(&mut |row| {
                let mut case = base.clone();
                // A bad cell is reported when its case is reached.
                for (index, setting) in table.read(&row).settings {
                    case.set_all(index, setting);
                }
                look_at(&case);
                Ok(ControlFlow::Continue(()))
            })?;
        }

        for (path, index) in files {
            self.side_files.open(self.base.flags[index], &path);
            self.files.insert(path);
        }
        self.parts = parts;
        Ok(())
    }

    /// The files that its `.geo` files read, and that its VTK files list.
    pub fn included_files(&self) -> impl Iterator<Item = PathBuf> {
        let listed = |path: &PathBuf| BTreeSet::from_iter(crate::mesh::listed_files(path));
        self.files.iter().flat_map(move |path| {
            super::geo_includes::included_files(path).into_iter().chain(listed(path))
        })
    }

    /// The study's, then the table's.
    pub fn label_names(&self) -> impl Iterator<Item = &str> {
        let of_study = self.labels.iter().map(|label| label.0.as_str());
        of_study.chain(self.table.iter().flat_map(Table::label_names))
    }

    /// Whether the flag at a place may differ between cases.
    pub fn varies(&self, index: usize) -> bool {
        let in_table =
            self.table.iter().flat_map(Table::flag_indices).any(|in_column| in_column == index);
        in_table || self.axes.iter().any(|axis| axis.index == index) || self.is_fitted(index)
    }

    pub fn is_fitted(&self, index: usize) -> bool {
        self.fit.iter().flat_map(|fit| &fit.targets).any(|target| target.index == index)
    }

    /// The swept flags' values in a case, if any flag is swept or has an array.
    pub fn combination_in_words(&self, case: u64) -> Option<String> {
        let (settings, mut parts) = (self.swept(case..case + 1), Vec::new());
        for axis in &self.axes {
            let flag = self.flags()[axis.index];
            parts.push(match settings.row(0).echo(axis.index) {
                Value::Text(text) => format!("{} {text}", flag.name),
                number => format!("{} {}", flag.name, flag.unit().show(number.number()?, 6)),
            });
        }
        parts.dedup();

        let repeats = self.broadcast.repeats() as u64;
        parts.extend((repeats > 1).then(|| format!("element {}", case % repeats)));
        (!parts.is_empty()).then(|| parts.join(", "))
    }

    /// How many cases pass before the axis at a place takes a step.
    pub fn stride(&self, place: usize) -> u64 {
        let swept: u64 = self.axes[place + 1..].iter().map(SweptAxis::len).product();
        swept * self.broadcast.repeats() as u64
    }

    /// How far along the axis at a place a case is.
    pub fn step(&self, place: usize, case: u64) -> u64 {
        case / self.stride(place) % self.axes[place].len()
    }
}

fn check_rivals(given: &[FlagValues], flags: &[&Flag], dialect: Dialect) -> Result<()> {
    for first in given.iter().map(|values| flags[values.index]) {
        for second in given.iter().map(|values| flags[values.index]) {
            if !first.excludes(second) {
                continue;
            }

            let mut message = format!(
                "{} and {} exclude each other; give one of them",
                first.spelling(dialect),
                second.spelling(dialect)
            );
            if [first.name, second.name].contains(&"t-sat") && takes_gas(flags) {
                message += &dialect.spell(", or with gas give {t-sat} and {total-pressure}");
            }
            return Err(Error::Input(message));
        }
    }
    Ok(())
}

fn check_sweep(
    values: &FlagValues,
    flags: &[&Flag],
    table: Option<&Table>,
    dialect: Dialect,
) -> Result<()> {
    let flag = flags[values.index];
    let mut columns = table.into_iter().flat_map(Table::flag_indices).map(|place| flags[place]);

    if let Some(column) = columns.find(|in_table| in_table.overlaps(flag))
        && (!values.axes.is_empty() || values.array.is_some())
    {
        return Err(Error::Input(format!(
            "{} is swept, but the table has its own column for that; {} reads none",
            flag.spelling(dialect),
            dialect.column(column.name, "none")
        )));
    }
    Ok(())
}
