//! Makes a [`Command`] from a table of fields, and the steps that solve its cases.

use super::blame::blame;
use super::block::{Block, Inputs};
use super::command::{Command, Heading, Request, Results, Span, Spec};
use super::deadline::Deadline;
use super::fault::{Fault, Outcome};
use super::field::Field;
use super::flag::Flag;
use crate::output::chart::Chart;
use crate::output::record::Cells;
use crate::parallel;
use crate::{Result, SimulatedSurface, TemperatureField, Warning};
use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Instant;

/// How many shared states a block keeps, for cases that take turns between a few.
const STATES_KEPT: usize = 16;
/// This many cases are solved, and then read one field at a time. They stay in the nearest cache.
const STRETCH: usize = 16;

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
        let mut results =
            Results { warnings: Vec::with_capacity(block.len()), ..Results::default() };
        let mut wanted = Vec::new();
        for (place, field) in self.fields.iter().enumerate() {
            if request.wants(field.heading.name) {
                wanted.push((place, field.append));
                results.columns.push(Cells::with_capacity(block.len()));
            } else {
                results.columns.push(Cells::default());
            }
        }

        let mut states = SharedStates::<T>::new(block);
        let mut chart = self.chart.zip(request.chart);
        let mut deadline = request.deadline.map(Deadline::new);
        let mut cases = Vec::with_capacity(STRETCH.min(block.len()));
        for rows in parallel::stretches(block.len(), STRETCH) {
            cases.clear();
            for row in rows.clone() {
                if deadline.as_mut().is_some_and(|deadline| deadline.rules_out(row, Instant::now)) {
                    break;
                }
                states.solve(row, request, &mut cases, &mut results.faults);
            }

            for &(place, append) in &wanted {
                append(&cases, &mut results.columns[place]);
            }
            for (row, case) in rows.clone().zip(&mut cases) {
                results.warnings.push(case.as_mut().map_or(Vec::new(), T::take_warnings));
                let Some(case) = case else { continue };
                add_details(row, case, request, &mut results);
                if let Some((draw, span)) = chart.take() {
                    results.chart = draw(case, span).unwrap_or_default();
                }
            }

            results.len += cases.len();
            if results.len < rows.end {
                break;
            }
        }
        results
    }
}

/// Adds what a case has beside its fields and its warnings.
#[inline(always)]
fn add_details<T: Case>(row: usize, case: &T, request: &Request, results: &mut Results) {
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
}

/// The latest shared states of a block, each with the row that it was found for.
struct SharedStates<'a, T: Case> {
    block: &'a Block,
    /// The places of the shared flags that vary in this block.
    varying: Vec<usize>,
    kept: VecDeque<(usize, Outcome<T::Shared>)>,
}

impl<'a, T: Case> SharedStates<'a, T> {
    fn new(block: &'a Block) -> Self {
        let varying =
            block.varying().filter(|&index| T::Shared::depends_on(block.flags[index])).collect();
        Self { block, varying, kept: VecDeque::new() }
    }

    /// Adds a row's case, which is `None` if it is skipped or has a fault.
    #[inline(always)]
    fn solve(
        &mut self,
        row: usize,
        request: &Request,
        cases: &mut Vec<Option<T>>,
        faults: &mut Vec<(usize, Fault)>,
    ) {
        let block = self.block;
        if block.is_skipped(row) {
            return cases.push(None);
        }

        let fault = match self.state_of(row, request) {
            Ok(shared) => match T::solve(shared, block.row(row), request) {
                Ok(case) => return cases.push(Some(case)),
                Err(fault) => fault,
            },
            Err(fault) => fault.clone(),
        };
        cases.push(None);
        faults.push((row, blame(fault, block.flags, block.row(row))));
    }

    #[inline(always)]
    fn state_of(&mut self, row: usize, request: &Request) -> &Outcome<T::Shared> {
        if self.kept.is_empty() || !self.varying.is_empty() {
            return self.find_state(row, request);
        }
        &self.kept[0].1
    }

    fn find_state(&mut self, row: usize, request: &Request) -> &Outcome<T::Shared> {
        let agrees = |(earlier, _): &(usize, _)| self.block.agree([*earlier, row], &self.varying);
        let found = self.kept.iter().rposition(agrees);
        if found.is_none() {
            if self.kept.len() == STATES_KEPT {
                self.kept.pop_front();
            }
            self.kept.push_back((row, T::Shared::find(self.block.row(row), request)));
        }
        &self.kept[found.unwrap_or(self.kept.len() - 1)].1
    }
}
