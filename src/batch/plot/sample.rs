//! Picks the cases that are drawn, as a run goes by.

use super::choice::{Abscissa, PlotChoice};
use crate::batch::fields::Fields;
use crate::cases::{Plan, SweptAxis};
use crate::commands::Span;
use crate::mesh::Bounds;
use crate::output::layout::Column;
use crate::output::record::{Records, Value};
use serde::{Deserialize, Serialize};
use std::ops::Range;

pub(super) const MOST_CURVES: u64 = 8;
/// A table's values are drawn on a logarithmic axis once they span this factor.
pub(super) const WIDE: f64 = 50.0;
const MOST_POINTS_PER_CURVE: u64 = 1000;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct PlotPoint {
    /// The case's number, counted from 0.
    pub case: u64,
    pub(super) x: f64,
    /// The value of each plotted column.
    pub(super) ys: Vec<Option<f64>>,
}

pub(crate) struct Plotter<'a> {
    pub(super) plan: &'a Plan,
    pub(super) fields: &'a Fields,
    pub(super) choice: &'a PlotChoice,
    /// The place of the swept axis that curves run along.
    pub(super) along: Option<usize>,
    /// The column along the level axis. `None` stands for the case number.
    pub(super) x: Option<&'a Column>,
    pub(super) ys: Vec<&'a Column>,
    first_curve: u64,
    /// What the command's own chart would cover, if it may have one for this run.
    pub span: Option<Span>,
}

impl PlotPoint {
    pub fn has_results(&self) -> bool {
        self.ys.iter().any(Option::is_some)
    }
}

impl<'a> Plotter<'a> {
    pub fn new(
        plan: &'a Plan,
        fields: &'a Fields,
        choice: &'a PlotChoice,
        cases: Range<u64>,
    ) -> Self {
        // From the back, as a label may have the name of a nested field's part.
        let named =
            |name: &String| fields.layout.columns.iter().rfind(|column| column.name == *name);
        let (along, x) = match choice.x {
            Abscissa::Sweep(place) if place < plan.axes.len() => {
                (Some(place), Some(fields.key(fields.echoes[plan.axes[place].index])))
            }
            Abscissa::Along(ref name, place) if place < plan.axes.len() => {
                (Some(place), named(name))
            }
            Abscissa::Column(ref name) => (None, named(name)),
            _ => (None, None),
        };

        let ys = choice.ys.iter().filter_map(named).collect();
        let mut plotter = Self { plan, fields, choice, along, x, ys, first_curve: 0, span: None };
        plotter.first_curve = plotter.position(cases.start).0;
        if plan.command.has_chart() && !choice.is_named {
            plotter.span = plotter.command_span(cases);
        }
        plotter
    }

    pub fn columns(&self) -> impl Iterator<Item = &'a Column> {
        self.ys.iter().copied().chain(self.x)
    }

    /// The swept axis, if its own values are the abscissa.
    pub(super) fn swept(&self) -> Option<&'a SweptAxis> {
        let place = self.along.filter(|_| matches!(self.choice.x, Abscissa::Sweep(_)))?;
        Some(&self.plan.axes[place])
    }

    /// A command's own chart is for one case or one sweep.
    fn command_span(&self, cases: Range<u64>) -> Option<Span> {
        if self.plan.total == 1 {
            return Some(Span::OneCase);
        }
        let axis = self.swept().filter(|_| self.plan.command.charts_sweeps())?;
        let sweep = axis.sweep().filter(|_| axis.len() == self.plan.total)?;
        let sampled = cases.filter(|&step| self.is_sampled(step)).map(|step| [sweep.value(step)]);
        let Bounds { low: [low], high: [high] } = Bounds::around(sampled);
        Some(Span::Sweep(self.plan.flags()[axis.index], [low, high]))
    }

    /// How many cases pass between two steps of a curve, and how many steps it has.
    fn steps(&self) -> (u64, u64) {
        match (self.along, self.x) {
            (Some(place), _) => (self.plan.stride(place), self.plan.axes[place].len()),
            (None, Some(_)) => (self.plan.combinations, self.plan.total / self.plan.combinations),
            (None, None) => (1, self.plan.total),
        }
    }

    /// The curve that a case is on, and its step along that.
    pub(super) fn position(&self, case: u64) -> (u64, u64) {
        let (inner, length) = self.steps();
        (case / (inner * length) * inner + case % inner, case / inner % length)
    }

    pub(super) fn curve_count(&self) -> u64 {
        self.plan.total / self.steps().1
    }

    pub(super) fn is_drawn(&self, curve: u64) -> bool {
        curve.abs_diff(self.first_curve) < MOST_CURVES
    }

    /// One step in this many is drawn.
    pub(super) fn thinning(&self) -> u64 {
        self.steps().1.div_ceil(MOST_POINTS_PER_CURVE)
    }

    fn is_sampled(&self, step: u64) -> bool {
        step.is_multiple_of(self.thinning()) || step + 1 == self.steps().1
    }

    /// `warn` hears of each cell that holds something other than a number.
    pub fn sample(
        &self,
        records: &Records,
        row: usize,
        warn: &mut dyn FnMut(&str),
    ) -> Option<PlotPoint> {
        let case = records.case(row) - 1;
        let (curve, step) = self.position(case);
        // A shard keeps the whole run's curves too, for when it is joined.
        if !self.is_drawn(curve) && curve >= MOST_CURVES || !self.is_sampled(step) {
            return None;
        }

        let mut number_in = |column: &Column| match &*column.value(records, row) {
            Value::Text(cell) => {
                let number = self.number_in_label(cell);
                if let Err(reason) = &number {
                    let (name, case) = (&column.name, case + 1);
                    warn(&format!(
                        "--plot leaves out `{name}` of case {case}, and any like it: {reason}"
                    ));
                }
                number.ok()
            }
            value => value.number(),
        };

        let x = match (self.swept(), self.x) {
            (Some(axis), _) => axis.sweep().map_or(step as f64, |sweep| sweep.value(step)),
            (None, Some(column)) => number_in(column)?,
            (None, None) => records.case(row) as f64,
        };
        let ys = self.ys.iter().map(|column| number_in(column));
        Some(PlotPoint { case, x, ys: ys.collect() })
    }

    /// A label is text, whatever it holds.
    fn number_in_label(&self, cell: &str) -> Result<f64, String> {
        let text = match &self.plan.table {
            Some(table) => table.with_decimal_point(cell)?,
            None => cell.into(),
        };
        let number = text.parse().ok().filter(|number: &f64| number.is_finite());
        number.ok_or_else(|| format!("`{cell}` is not a plain number"))
    }
}
