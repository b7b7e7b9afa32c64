//! A command as the front ends see it: a block of cases in, and columns of results out.

use super::block::{Block, Inputs};
use super::cache::Caches;
use super::fault::Fault;
use super::flag::Flag;
use super::side_tables::SideTables;
use crate::output::chart::Chart;
use crate::output::layout::Shown;
use crate::output::patch::PatchFiles;
use crate::output::record::Cells;
use crate::output::unit::Unit;
use crate::{Error, Result, SimulatedSurface, TemperatureField, Warning};
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Instant;

pub(crate) trait Command: Sync {
    fn spec(&self) -> &Spec;
    fn headings(&self) -> Vec<Heading>;
    /// Whether a case may have a chart that says more than the plotted fields would.
    fn has_chart(&self) -> bool;
    /// Whether that chart may cover a sweep. To find out, a finished case may be solved again.
    fn charts_sweeps(&self) -> bool;
    fn compute(&self, block: &Block, request: &Request) -> Results;
}

/// What is known of a command without running it.
pub(crate) struct Spec {
    pub name: &'static str,
    pub about: &'static str,
    pub examples: &'static [&'static str],
    pub flags: &'static [&'static Flag],
    /// What `--plot` calls its axis, and the fields that it draws, the main one first.
    pub plotted: (&'static str, &'static [&'static str]),
    /// Columns' labels that need explaining, with what they stand for.
    pub legend: &'static [(&'static str, &'static str)],
    pub detail: Detail,
    /// The parts that a case's nested fields will have.
    pub parts: fn(Inputs) -> Vec<Part>,
}

/// What a case has beside its fields, for `--vtk`, `--picture` and their like.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Detail {
    None,
    Temperature,
    /// A simulated patch of drops.
    Patch,
}

/// Hears of each further share of a long case that is done, from any thread. It may stop the case.
pub(crate) type Progress<'a> = &'a (dyn Fn(f64) -> ControlFlow<()> + Sync);

/// A result field, as people see it.
#[derive(Clone, Copy)]
pub(crate) struct Heading {
    pub name: &'static str,
    pub label: &'static str,
    pub unit: Unit,
    pub shown: Shown,
    pub holds: Holds,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Holds {
    Number,
    Text,
    /// A list is nested, as a set of names is, and has a column for each [`Part`].
    List,
    ByName,
}

/// One number within a nested field.
#[derive(Clone, PartialEq)]
pub(crate) struct Part {
    pub field: &'static str,
    pub path: String,
    pub label: String,
    pub unit: Unit,
    pub shown: Shown,
}

/// What a command's own chart is to cover.
#[derive(Clone, Copy)]
pub(crate) enum Span {
    OneCase,
    /// The one swept flag, with its least and greatest value.
    Sweep(&'static Flag, [f64; 2]),
}

/// What is wanted of a block. Nothing else is computed.
pub(crate) struct Request<'a> {
    /// The names of headings.
    pub fields: &'a [&'static str],
    pub temperature_fields: bool,
    /// How many sectors the fields will be revolved in.
    pub sectors: Option<usize>,
    pub patch_files: &'a PatchFiles,
    pub progress: Progress<'a>,
    /// Asks for the chart of the first case that succeeds.
    pub chart: Option<Span>,
    /// No case but the first is started after this.
    pub deadline: Option<Instant>,
    pub caches: &'a Caches,
    pub tables: &'a dyn SideTables,
}

impl<'a> Request<'a> {
    /// Asks for some fields, and for nothing else.
    pub fn plain(
        fields: &'a [&'static str],
        caches: &'a Caches,
        tables: &'a dyn SideTables,
    ) -> Self {
        Self {
            fields,
            temperature_fields: false,
            sectors: None,
            patch_files: PatchFiles::NONE,
            progress: &|_| ControlFlow::Continue(()),
            chart: None,
            deadline: None,
            caches,
            tables,
        }
    }

    pub fn wants(&self, field: &str) -> bool {
        self.fields.contains(&field)
    }

    pub fn charts_one_case(&self) -> bool {
        matches!(self.chart, Some(Span::OneCase))
    }

    /// Whether these fields are all that is wanted.
    pub fn wants_only(&self, fields: &[&str]) -> bool {
        !self.temperature_fields && self.fields.iter().all(|field| fields.contains(field))
    }
}

/// The results for the first `len` cases of a block. Each list is in the order of its rows.
#[derive(Default)]
pub(crate) struct Results {
    pub len: usize,
    /// The cells of each heading. A cell is null where it was not wanted, or the case has no results.
    pub columns: Vec<Cells>,
    pub warnings: Vec<Vec<Warning>>,
    /// The cases that have no results.
    pub faults: Vec<(usize, Fault)>,
    /// The cases that have results, but missed their tolerance.
    pub misses: Vec<(usize, Error)>,
    pub temperature_fields: Vec<(usize, Result<TemperatureField>)>,
    pub patches: Vec<(usize, Arc<SimulatedSurface>)>,
    /// The panels of the command's own chart, or none.
    pub chart: Vec<Chart>,
}
