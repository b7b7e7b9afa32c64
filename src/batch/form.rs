//! How a run presents its results. A resumed run keeps the form that it began with.

use super::fields::Fields;
use super::options::Options;
use super::plot::PlotChoice;
use super::selection::select;
use crate::Result;
use crate::cases::Plan;
use crate::error::require;
use crate::output::file::has_extension;
use crate::output::layout::Layout;
use crate::output::rows::Format;

pub(super) struct Form {
    pub format: Format,
    pub layout: Layout,
    pub plot: Option<PlotChoice>,
    /// Whether the journal records this form. Format 1 does not.
    pub is_recorded: bool,
}

impl Form {
    pub fn new(plan: &Plan, options: &Options, fields: &Fields) -> Result<Self> {
        let layout = match &options.fields {
            Some(names) => select(&fields.layout, names, plan.base.dialect)?,
            None => fields.layout.clone(),
        };
        let plot =
            options.plot.as_ref().map(|_| PlotChoice::new(plan, fields, options)).transpose()?;
        Ok(Self { format: format(plan, options)?, layout, plot, is_recorded: true })
    }

    /// The names of the columns or keys that are written.
    pub fn column_names(&self) -> Vec<String> {
        self.format.columns(&self.layout).into_iter().map(|column| column.name.clone()).collect()
    }
}

fn format(plan: &Plan, options: &Options) -> Result<Format> {
    let is_fluid_file = plan.command.spec().name == "fluid"
        && options.named_format.is_none()
        && options.output.as_ref().is_some_and(|path| has_extension(path, "toml"));
    if !is_fluid_file {
        return Ok(options.format());
    }
    require!(
        plan.total == 1,
        "a .toml fluid file holds one state, not {}; write a saturation table as .csv",
        plan.total
    );
    Ok(Format::Toml)
}
