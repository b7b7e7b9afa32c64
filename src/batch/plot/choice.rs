//! Decides what is drawn against what.

use super::main_input::main_input;
use crate::Result;
use crate::batch::fields::Fields;
use crate::batch::options::Options;
use crate::batch::selection::{find, unknown};
use crate::cases::{Grouping, Plan, columns_called};
use crate::commands::flag::Kind;
use crate::commands::{FIT, Holds, MEASURED, MEASURED_ERROR, is_size};
use crate::error::require;
use crate::output::layout::{Column, Source};
use serde::{Deserialize, Serialize};

/// Journals store it.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct PlotChoice {
    pub(super) x: Abscissa,
    /// The names of columns.
    pub(super) ys: Vec<String>,
    /// Whether the user named any, so that a command's own chart will not do.
    #[serde(default)]
    pub(super) is_named: bool,
    /// Which axes are logarithmic, if the user said.
    #[serde(default)]
    pub(super) log: Option<[bool; 2]>,
    /// Whether `ys` are a result, its measurements and their errors, to be drawn as such.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) is_measured: bool,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Abscissa {
    /// The swept axis at this place, with a curve for each combination of the others.
    Sweep(usize),
    /// The column of this name, with curves that run along the swept axis at this place.
    Along(String, usize),
    /// The column of this name, with a point for each row of the table.
    Column(String),
    Case,
}

impl PlotChoice {
    pub fn new(plan: &Plan, fields: &Fields, options: &Options) -> Result<Self> {
        let x = match &options.plot_x {
            Some(name) => named_abscissa(plan, fields, name)?,
            None => usual_abscissa(plan, fields),
        };

        let mut ys = Vec::new();
        for name in options.plot_y.iter().flatten() {
            for column in columns_named("--plot-y", plan, fields, name)? {
                require!(has_numbers(fields, &column), "--plot-y: `{name}` does not hold numbers");
                require!(!ys.contains(&column.name), "--plot-y: `{name}` is named twice");
                ys.push(column.name);
            }
        }
        if options.plot_y.is_none() {
            ys = columns_of(fields, usual_results(plan, fields, &x));
        }

        let is_named = options.plot_x.is_some() || options.plot_y.is_some();
        let choice = Self { x, ys, is_named, log: options.plot_log, is_measured: false };
        if options.plot_y.is_none() && plan.total > 1 {
            return choice.with_measurements(plan, fields);
        }
        Ok(choice)
    }

    /// Has any measurements drawn in place of the usual results, or else each case's fitted values.
    fn with_measurements(mut self, plan: &Plan, fields: &Fields) -> Result<Self> {
        let Some((comparison, [model, _])) = plan.comparison.as_ref().zip(fields.compared) else {
            return Ok(self);
        };
        let is_x_named = std::mem::replace(&mut self.is_named, true);
        if let Some(fit) = plan.fit.as_ref().filter(|fit| fit.grouping == Grouping::EachCase) {
            self.ys =
                fit.targets.iter().map(|target| format!("{FIT}.{}.value", target.name)).collect();
            return Ok(self);
        }

        if !is_x_named && plan.table.is_some() {
            let column = main_input(plan)?.map(|index| fields.name(fields.echoes[index]).into());
            self.x = column.map_or(Abscissa::Case, Abscissa::Column);
        }
        let is_nested = !comparison.field.path.is_empty();
        let model = if is_nested { &comparison.field.name } else { fields.name(model) };
        self.ys = vec![model.into(), MEASURED.into()];
        if plan.table.is_some() && matches!(self.x, Abscissa::Column(_) | Abscissa::Case) {
            self.ys.push(MEASURED_ERROR.into());
            self.is_measured = true;
        }
        Ok(self)
    }

    /// The first release plotted against the longest sweep, or else a table's first numeric column.
    pub fn of_first_release(plan: &Plan, fields: &Fields, plotted: &[&str]) -> Self {
        let x = longest_sweep(plan).map(Abscissa::Sweep).or_else(|| numeric_column(plan, fields));
        let ys = columns_of(fields, plotted);
        Self { x: x.unwrap_or(Abscissa::Case), ys, is_named: false, log: None, is_measured: false }
    }
}

fn usual_abscissa(plan: &Plan, fields: &Fields) -> Abscissa {
    let sweep = longest_sweep(plan);
    if let Some(table) = &plan.table
        && sweep.is_none_or(|place| plan.axes[place].len() <= table.row_count)
        && let Some(size) = table.flag_indices().find(|&index| is_size(plan.flags()[index]))
    {
        return Abscissa::Column(fields.name(fields.echoes[size]).into());
    }

    let in_table = || numeric_column(plan, fields);
    let choices = || longest_axis(plan).map(Abscissa::Sweep);
    sweep.map(Abscissa::Sweep).or_else(in_table).or_else(choices).unwrap_or(Abscissa::Case)
}

/// A drop is drawn against its age as a camera would see it.
fn usual_results(plan: &Plan, fields: &Fields, x: &Abscissa) -> &'static [&'static str] {
    let along = match x {
        Abscissa::Sweep(place) => fields.name(fields.echoes[plan.axes[*place].index]),
        Abscissa::Column(name) => name,
        _ => "",
    };
    let is_age = along.trim_start_matches("result_") == "grow_for_s";
    if is_age { &["diameter_m"] } else { plan.command.spec().plotted.1 }
}

fn named_abscissa(plan: &Plan, fields: &Fields, name: &str) -> Result<Abscissa> {
    let columns = columns_named("--plot-x", plan, fields, name)?;
    require!(
        columns.len() == 1,
        "--plot-x: `{name}` has {} parts; name one of them",
        columns.len()
    );
    let column = &columns[0];
    if column.source == Source::Case {
        return Ok(Abscissa::Case);
    }

    let echoes =
        |place: &usize| column.source == Source::Field(fields.echoes[plan.axes[*place].index]);
    if let Some(place) = (0..plan.axes.len()).find(echoes) {
        return Ok(Abscissa::Sweep(place));
    }
    require!(
        has_numbers(fields, column),
        "--plot-x: `{name}` does not hold numbers, and is not swept"
    );
    Ok(match longest_sweep(plan).or(longest_axis(plan)).filter(|_| plan.table.is_none()) {
        Some(place) => Abscissa::Along(column.name.clone(), place),
        None => Abscissa::Column(column.name.clone()),
    })
}

/// Finds columns by a field's name, or else by a flag's, or else as `--column` finds a header.
fn columns_named(option: &str, plan: &Plan, fields: &Fields, name: &str) -> Result<Vec<Column>> {
    let of_flag = || {
        let index = plan.flags().iter().position(|flag| flag.name == name.replace('_', "-"))?;
        find(&fields.layout, fields.name(fields.echoes[index]))
    };
    let loosely =
        || match columns_called(name, fields.layout.keys.iter().map(|key| key.name.as_str()))[..] {
            [place] => find(&fields.layout, &fields.layout.keys[place].name),
            _ => None,
        };
    let found = find(&fields.layout, name).or_else(of_flag).or_else(loosely);
    let (_, columns) = found.ok_or_else(|| unknown(option, &fields.layout, name))?;
    require!(!columns.is_empty(), "{option}: `{name}` is empty in this run");
    Ok(columns)
}

/// A label's cells may be numbers too.
fn has_numbers(fields: &Fields, column: &Column) -> bool {
    matches!(column.source, Source::Field(field) if field < fields.labels || fields.holds[field] != Holds::Text)
}

fn columns_of(fields: &Fields, names: &[&str]) -> Vec<String> {
    let mut columns = Vec::new();
    for name in names {
        for column in &fields.layout.columns {
            let Source::Field(field) = column.source else { continue };
            if field >= fields.labels && fields.name(field).trim_start_matches("result_") == *name {
                columns.push(column.name.clone());
            }
        }
    }
    columns
}

fn longest_sweep(plan: &Plan) -> Option<usize> {
    let sweeps = (0..plan.axes.len()).filter(|&place| plan.axes[place].sweep().is_some());
    sweeps.max_by_key(|&place| plan.axes[place].len())
}

fn longest_axis(plan: &Plan) -> Option<usize> {
    (0..plan.axes.len()).max_by_key(|&place| plan.axes[place].len())
}

fn numeric_column(plan: &Plan, fields: &Fields) -> Option<Abscissa> {
    let mut in_table = plan.table.as_ref()?.flag_indices();
    let index = in_table.find(|&index| matches!(plan.flags()[index].kind, Kind::Quantity(..)))?;
    Some(Abscissa::Column(fields.name(fields.echoes[index]).into()))
}
