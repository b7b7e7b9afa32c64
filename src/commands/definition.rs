//! Makes a [`Command`] from a table of fields, and the steps that solve its cases.

use super::blame::blame;
use super::block::{Block, Inputs};
use super::command::{Command, Heading, Holds, Request, Results, Span, Spec};
use super::deadline::Deadline;
use super::fault::Outcome;
use super::flag::Flag;
use crate::output::chart::Chart;
use crate::output::layout::Shown;
use crate::output::record::{Cells, Value};
use crate::output::unit::Unit;
use crate::{Result, SimulatedSurface, TemperatureField, Warning};
use std::sync::Arc;
use std::time::Instant;

/// How many shared states a block keeps, for cases that take turns between a few.
const STATES_KEPT: usize = 16;

/// Gives the panels of a case's own chart, if it has one for that span.
type Draw<T> = fn(&T, Span) -> Option<Vec<Chart>>;

pub(super) struct Definition<T: 'static> {
    pub spec: Spec,
    pub fields: &'static [Field<T>],
    pub chart: Option<Draw<T>>,
}

/// What is found once for all the cases of a block that agree in some flags.
pub(super) trait Shared: Sized {
    /// [`Self::find`] must read no other flags than these.
    fn depends_on(flag: &Flag) -> bool;

    fn find(inputs: Inputs, request: &Request) -> Outcome<Self>;
}

/// One command's solved case.
pub(super) trait Case: Sized + 'static {
    type Shared: Shared;
    const CHARTS_SWEEPS: bool = true;

    fn solve(shared: &Self::Shared, inputs: Inputs, request: &Request) -> Outcome<Self>;

    fn take_warnings(&mut self) -> Vec<Warning>;

    /// An error if the case has results, but missed its tolerance.
    fn check_tolerance(&self) -> Result<()> {
        Ok(())
    }

    fn temperature_field(&self) -> Option<Result<TemperatureField>> {
        None
    }

    fn patch(&self) -> Option<Arc<SimulatedSurface>> {
        None
    }
}

pub(super) struct Field<T> {
    heading: Heading,
    /// This function is called only if the field is wanted.
    get: fn(&T) -> Value,
}

pub(super) const fn field<T>(
    name: &'static str,
    label: &'static str,
    unit: Unit,
    shown: Shown,
    get: fn(&T) -> Value,
) -> Field<T> {
    Field { heading: Heading { name, label, unit, shown, holds: Holds::Number }, get }
}

pub(super) const fn text<T>(
    name: &'static str,
    label: &'static str,
    shown: Shown,
    get: fn(&T) -> Value,
) -> Field<T> {
    Field { heading: Heading { name, label, unit: Unit::NONE, shown, holds: Holds::Text }, get }
}

pub(super) const fn nested<T>(name: &'static str, holds: Holds, get: fn(&T) -> Value) -> Field<T> {
    let heading = Heading { name, label: name, unit: Unit::NONE, shown: Shown::Never, holds };
    Field { heading, get }
}

impl<T: Case> Command for Definition<T> {
    fn spec(&self) -> &Spec {
        &self.spec
    }

    fn headings(&self) -> Vec<Heading> {
        self.fields.iter().map(|field| field.heading).collect()
    }

    fn has_chart(&self) -> bool {
        self.chart.is_some()
    }

    fn charts_sweeps(&self) -> bool {
        T::CHARTS_SWEEPS
    }

    fn compute(&self, block: &Block, request: &Request) -> Results {
        let mut results = Results::default();
        let mut wanted = Vec::new();
        for (place, field) in self.fields.iter().enumerate() {
            if request.wants(field.heading.name) {
                wanted.push((place, field.get));
                results.columns.push(Cells::with_capacity(block.len()));
            } else {
                results.columns.push(Cells::default());
            }
        }

        let mut states = SharedStates::<T>::new(block);
        let mut chart = self.chart.zip(request.chart);
        let mut deadline = request.deadline.map(Deadline::new);
        results.warnings.reserve(block.len());
        for row in 0..block.len() {
            if deadline.as_mut().is_some_and(|deadline| deadline.rules_out(row, Instant::now)) {
                break;
            }
            results.len += 1;

            // A case is large, so it stays where it was put.
            let mut outcome =
                if block.is_skipped(row) { None } else { Some(states.solve(row, request)) };
            let Some(Ok(case)) = &mut outcome else {
                let fault = outcome
                    .and_then(Outcome::err)
                    .map(|fault| blame(fault, block.flags, block.row(row)));
                results.faults.extend(fault.map(|fault| (row, fault)));
                wanted.iter().for_each(|&(place, _)| results.columns[place].push(Value::Null));
                results.warnings.push(Vec::new());
                continue;
            };

            for &(place, get) in &wanted {
                results.columns[place].push(get(case));
            }
            results.warnings.push(case.take_warnings());
            if let Err(error) = case.check_tolerance() {
                results.misses.push((row, error));
            }
            if request.temperature_fields
                && let Some(field) = case.temperature_field()
            {
                results.temperature_fields.push((row, field));
            }
            if let Some(patch) = case.patch().filter(|_| request.patch_files.are_wanted()) {
                results.patches.push((row, patch));
            }
            if let Some((draw, span)) = chart.take() {
                results.chart = draw(case, span).unwrap_or_default();
            }
        }
        results
    }
}

/// The latest shared states of a block, each with the row that it was found for.
struct SharedStates<'a, T: Case> {
    block: &'a Block,
    /// The places of the shared flags that vary in this block.
    varying: Vec<usize>,
    kept: Vec<(usize, Outcome<T::Shared>)>,
}

impl<'a, T: Case> SharedStates<'a, T> {
    fn new(block: &'a Block) -> Self {
        let varying =
            block.varying().filter(|&index| T::Shared::depends_on(block.flags[index])).collect();
        Self { block, varying, kept: Vec::new() }
    }

    fn solve(&mut self, row: usize, request: &Request) -> Outcome<T> {
        let inputs = self.block.row(row);
        let agrees = |(earlier, _): &(usize, _)| self.block.agree([*earlier, row], &self.varying);
        let found = self.kept.iter().rposition(agrees);
        if found.is_none() {
            if self.kept.len() == STATES_KEPT {
                self.kept.drain(..1);
            }
            self.kept.push((row, T::Shared::find(inputs, request)));
        }

        match &self.kept[found.unwrap_or(self.kept.len() - 1)].1 {
            Ok(shared) => T::solve(shared, inputs, request),
            Err(fault) => Err(fault.clone()),
        }
    }
}
