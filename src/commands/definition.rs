//! Makes a [`Command`] from a table of fields, and the steps that solve its cases.

use super::blame::blame;
use super::block::Block;
use super::command::{Command, Heading, Request, Results, Span, Spec};
use super::fault::Outcome;
use super::field::Field;
use super::pace::Pace;
use super::stretch::{Shared, Stretch};
use crate::output::chart::Chart;
use crate::output::record::{Cells, Value};
use std::collections::VecDeque;
use std::ops::Range;
use std::time::Instant;

/// How many shared states a block keeps, for cases that take turns between a few.
const STATES_KEPT: usize = 16;

/// Gives the panels of a case's own chart, if it has one for that span.
type Draw<S> = for<'a> fn(<S as Stretch>::Case<'a>, Span) -> Option<Vec<Chart>>;

pub(super) struct Definition<S: Stretch> {
    pub spec: Spec,
    pub fields: &'static [Field<S>],
    pub chart: Option<Draw<S>>,
}

impl<S: Stretch> Command for Definition<S> {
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
        S::CHARTS_SWEEPS
    }

    fn compute(&self, block: &Block, request: &Request) -> Results {
        let mut results =
            Results { warnings: Vec::with_capacity(block.len()), ..Results::default() };
        let mut wanted = Vec::new();
        for (place, field) in self.fields.iter().enumerate() {
            if request.wants(field.heading.name) {
                wanted.push(place);
                results.columns.push(Cells::with_capacity(block.len()));
            } else {
                results.columns.push(Cells::default());
            }
        }

        let (mut states, mut stretch) = (SharedStates::<S::Shared>::new(block), S::default());
        let mut chart = self.chart.zip(request.chart);
        let mut pace = Pace::new(Instant::now(), request.deadline);
        loop {
            let (left, solved) = (results.len..block.len(), stretch.cases().len());
            let Some(rows) = pace.next_rows(left, solved, Instant::now) else { return results };
            if block.is_skipped(rows.start) {
                stretch = S::default();
                add_empty_row(&wanted, &mut results);
                continue;
            }

            let rows = states.alike(rows);
            let outcome = match states.of_row(rows.start, request) {
                Ok(shared) => stretch.solve(shared, block.rows(rows), request),
                Err(fault) => {
                    stretch = S::default();
                    Err(fault.clone())
                }
            };

            for &place in &wanted {
                (self.fields[place].append)(&stretch, &mut results.columns[place]);
            }
            if let Some(first) = stretch.cases().next()
                && let Some((draw, span)) = chart.take()
            {
                results.chart = draw(first, span).unwrap_or_default();
            }
            add_details(&mut stretch, request, &mut results);

            if let Err(fault) = outcome {
                let row = results.len;
                results.faults.push((row, blame(fault, block.flags, block.row(row))));
                add_empty_row(&wanted, &mut results);
            }
        }
    }
}

/// Adds what some cases have beside their fields, which ends their rows.
fn add_details(stretch: &mut impl Stretch, request: &Request, results: &mut Results) {
    let (first, len) = (results.len, stretch.cases().len());
    for place in 0..len {
        if let Err(error) = stretch.check_tolerance(place) {
            results.misses.push((first + place, error));
        }
    }
    if request.temperature_fields {
        let field = |place| Some((first + place, stretch.temperature_field(place)?));
        results.temperature_fields.extend((0..len).filter_map(field));
    }
    if request.patch_files.are_wanted() {
        let patch = |place| Some((first + place, stretch.patch(place)?));
        results.patches.extend((0..len).filter_map(patch));
    }

    stretch.move_warnings(&mut results.warnings);
    results.len += len;
}

/// Adds a case without results. `wanted` has the places of the columns that are filled.
fn add_empty_row(wanted: &[usize], results: &mut Results) {
    for &place in wanted {
        results.columns[place].push(Value::Null);
    }
    results.warnings.push(Vec::new());
    results.len += 1;
}

/// The latest shared states of a block, each with the row that it was found for.
struct SharedStates<'a, T> {
    block: &'a Block,
    /// The places of the shared flags that vary in this block.
    varying: Vec<usize>,
    kept: VecDeque<(usize, Outcome<T>)>,
}

impl<'a, T: Shared> SharedStates<'a, T> {
    fn new(block: &'a Block) -> Self {
        let varying = block.varying().filter(|&index| T::depends_on(block.flags[index])).collect();
        Self { block, varying, kept: VecDeque::new() }
    }

    /// The leading rows that have the first one's state, and are not skipped.
    fn alike(&self, rows: Range<usize>) -> Range<usize> {
        let mut end = rows.end.min(self.block.next_skipped(rows.start));
        if !self.varying.is_empty() {
            let differs = |&row: &usize| !self.block.agree([rows.start, row], &self.varying);
            end = (rows.start + 1..end).find(differs).unwrap_or(end);
        }
        rows.start..end
    }

    fn of_row(&mut self, row: usize, request: &Request) -> &Outcome<T> {
        let agrees = |(earlier, _): &(usize, _)| self.block.agree([*earlier, row], &self.varying);
        let found = self.kept.iter().rposition(agrees);
        if found.is_none() {
            if self.kept.len() == STATES_KEPT {
                self.kept.pop_front();
            }
            self.kept.push_back((row, T::find(self.block.row(row), request)));
        }
        &self.kept[found.unwrap_or(self.kept.len() - 1)].1
    }
}
