//! Draws measurements as points with error bars, and the model as a line through their range.

use super::main_input::{continuous_inputs, main_input};
use super::measured_series::{Datum, MeasuredSeries, typical};
use super::names::{title_of, typed_unit};
use super::sample::{PlotPoint, Plotter, WIDE};
use crate::Result;
use crate::batch::trial::{Trials, is_slow};
use crate::cases::{Comparison, FitGroup};
use crate::commands::Block;
use crate::commands::flag::Setting;
use crate::mesh::{Bounds, Point};
use crate::output::chart::{Axis, Chart, Series, Spacing, Stroke};
use crate::output::figures::log_spaced;
use crate::output::label::Label;
use crate::output::layout::{Column, Source};
use crate::output::uncertain::Uncertain;
use crate::parallel;
use std::f64::consts::PI;

/// The places of the model, the measurement and its error among a point's values.
const MODEL: usize = 0;
const MEASURED: usize = 1;
const ERROR: usize = 2;
/// The points of a line, and of one whose every point needs a solve.
const LINE_POINTS: [usize; 2] = [81, 13];
const LEGEND_DIGITS: usize = 4;

struct MeasuredPlot<'a> {
    plotter: &'a Plotter<'a>,
    comparison: &'a Comparison,
    trials: &'a Trials<'a>,
    /// The place of the flag that lines run along. Against a label or the case there are no lines.
    along: Option<usize>,
    sorted: MeasuredSeries<'a>,
}

impl Plotter<'_> {
    /// `warnings` are the run's, each with its kind.
    pub(super) fn measured_chart(
        &self,
        comparison: &Comparison,
        points: &[PlotPoint],
        trials: &Trials,
        warnings: &[(String, String)],
    ) -> Result<Chart> {
        let along = match self.x {
            Some(x) if !self.fields.is_label(x) => {
                let is_x = |&index: &usize| x.source == Source::Field(self.fields.echoes[index]);
                continuous_inputs(self.plan).find(is_x).or(main_input(self.plan)?)
            }
            _ => None,
        };
        let sorted = MeasuredSeries::new(self.plan, points, along)?;
        let plot = MeasuredPlot { plotter: self, comparison, trials, along, sorted };

        let mut chart = plot.chart();
        let doubts = warnings.iter().map(|warning| warning.0.as_str());
        let doubts: Vec<&str> = doubts.filter(|kind| kind.starts_with("fit-")).collect();
        if !doubts.is_empty() {
            chart
                .remarks
                .push(Label::literal(&format!("The fit has warnings: {}.", doubts.join(", "))));
        }
        Ok(chart)
    }
}

fn value_of(datum: &Datum, place: usize) -> f64 {
    datum.point.ys.get(place).copied().flatten().unwrap_or(f64::NAN)
}

fn points_of<'d>(data: impl IntoIterator<Item = &'d Datum<'d>>, place: usize) -> Vec<Point> {
    data.into_iter().map(|datum| [datum.point.x, value_of(datum, place)]).collect()
}

fn measurements<'d>(label: Label, data: impl IntoIterator<Item = &'d Datum<'d>> + Clone) -> Series {
    let errors = data.clone().into_iter().map(|datum| value_of(datum, ERROR)).collect();
    Series { errors, ..Series::new(label, Stroke::Markers, points_of(data, MEASURED)) }
}

impl MeasuredPlot<'_> {
    fn chart(&self) -> Chart {
        let (plotter, all) = (self.plotter, &self.sorted.series);
        let typed = typed_unit(self.comparison.field.dimension, self.comparison.unit);
        let y =
            Axis { typed, spacing: Spacing::LogBeyond(WIDE), ..plotter.axis(plotter.ys[MODEL]) };
        let mut chart = Chart::new("", plotter.level_axis(), y);

        // Each combination of the sweeps has the same measurements.
        let (combinations, is_alone) = (plotter.plan.combinations, all.len() == 1);
        if combinations > 1 {
            let once = all.iter().flatten().filter(|datum| datum.point.case % combinations == 0);
            chart.series.push(measurements("measured".into(), once));
        }
        for series in all {
            let name = self.name_of(series);
            let (of_points, of_model) = match combinations {
                1 if is_alone => (Some("measured".into()), name),
                1 => (Some(name), Label::default()),
                _ => (None, name),
            };
            let shares_colour = of_points.is_some() && !is_alone;
            chart.series.extend(of_points.map(|label| measurements(label, series)));
            chart.series.extend(self.model_of(series, of_model, shares_colour));
        }

        chart.remarks = self.remarks();
        chart
    }

    /// The line, and a cross for each case if the line does not pass through them all.
    fn model_of(&self, series: &[Datum], label: Label, shares_colour: bool) -> Vec<Series> {
        let crosses = |label| Series::new(label, Stroke::Crosses, points_of(series, MODEL));
        let Some(along) = self.along else {
            return vec![Series { shares_colour, ..crosses(label) }];
        };

        let line = Series::new(label, Stroke::Solid, self.line(series, along));
        let mut drawn = vec![Series { shares_colour, ..line }];
        if !self.sorted.are_uniform {
            drawn.push(Series { shares_colour: true, ..crosses(Label::default()) });
        }
        drawn
    }

    fn line(&self, series: &[Datum], along: usize) -> Vec<Point> {
        let flag = self.plotter.plan.flags()[along];
        let range_of = |data: &mut dyn Iterator<Item = &Datum>| {
            let values = data.filter_map(|datum| Some([datum.settings.row(0).number(flag)?]));
            let Bounds { low: [low], high: [high] } = Bounds::around(values);
            (low < high).then_some([low, high])
        };
        let of_all = || range_of(&mut self.sorted.series.iter().flatten());
        let Some(range) = range_of(&mut series.iter()).or_else(of_all) else {
            return points_of(series, MODEL);
        };

        let settings = &typical(series).settings;
        let steps = steps_over(range, LINE_POINTS[usize::from(is_slow(settings))]);
        let point_at = |value: f64| {
            let mut case = settings.clone();
            case.set_all(along, Setting::Number(value));
            let field = &self.comparison.field;
            let model = self.trials.number(&case, field.heading, &field.path);
            [self.abscissa(&case).unwrap_or(f64::NAN), model.unwrap_or(f64::NAN)]
        };
        parallel::map(steps, point_at)
    }

    /// A case's value along the level axis, which may be a result, such as the heat flux.
    fn abscissa(&self, case: &Block) -> Option<f64> {
        let (x, fields) = (self.plotter.x?, self.plotter.fields);
        let Source::Field(field) = x.source else { return None };
        if fields.is_computed(field) {
            return self.trials.number(case, field - fields.labels, &x.path).ok();
        }
        case.row(0).echo(fields.echoes.iter().position(|&echo| echo == field)?).number()
    }

    /// Whether the model computes a column, as opposed to the table giving it.
    fn is_result(&self, column: &Column) -> bool {
        let (plan, fields) = (self.plotter.plan, self.plotter.fields);
        let Source::Field(field) = column.source else { return false };
        fields.is_computed(field)
            && continuous_inputs(plan).all(|index| fields.echoes[index] != field)
    }

    fn group_of(&self, series: &[Datum]) -> Option<&FitGroup> {
        self.plotter.plan.fit.as_ref().map(|fit| &fit.groups[series[0].group])
    }

    /// Whether several series have the values of one fit, which are then given once.
    fn shares_one_fit(&self) -> bool {
        let fit = self.plotter.plan.fit.as_ref();
        self.sorted.series.len() > 1 && fit.is_some_and(|fit| fit.groups.len() == 1)
    }

    /// What sets a series apart, and its fitted values.
    fn name_of(&self, series: &[Datum]) -> Label {
        let of_group = self.group_of(series).map(|group| group.name.clone());
        let of_group =
            of_group.or_else(|| self.plotter.plan.combination_in_words(series[0].point.case));
        let mut parts = Vec::from_iter(
            of_group.filter(|name| !name.is_empty()).map(|name| Label::literal(&name)),
        );
        if self.sorted.are_uniform {
            parts.extend(self.state_of(&series[0]));
        }

        let name = if parts.is_empty() { "model".into() } else { Label::listed(parts) };
        match self.fitted_values(series).filter(|_| !self.shares_one_fit()) {
            Some(values) => name.and(": ").and(values),
            None if self.group_of(series).is_some_and(|group| group.fitted().is_none()) => {
                name.and(": not fitted")
            }
            None => name,
        }
    }

    fn state_of(&self, datum: &Datum) -> impl Iterator<Item = Label> {
        let inputs = datum.settings.row(0);
        self.sorted.other_inputs.iter().filter_map(move |&index| {
            let value = self.plotter.setting_in_words(index, &inputs.at(index)?);
            Some(title_of(self.plotter.plan.flags()[index]).and(" = ").and(value))
        })
    }

    fn fitted_values(&self, series: &[Datum]) -> Option<Label> {
        let (plan, fitted) = (self.plotter.plan, self.group_of(series)?.fitted()?);
        let mut values = Vec::new();
        for (place, target) in plan.fit.as_ref()?.targets.iter().enumerate() {
            let flag = plan.flags()[target.index];
            let title = if flag.repeats() { Label::literal(&target.name) } else { title_of(flag) };
            let (value, error) = (fitted.values[place], fitted.standard_errors[place]);
            let shown = Uncertain::new(value, error, target.unit(), LEGEND_DIGITS);
            values.push(title.and(" = ").and(shown.label()));
        }
        Some(Label::listed(values))
    }

    fn remarks(&self) -> Vec<Label> {
        let MeasuredSeries { series, are_uniform, count, .. } = &self.sorted;
        let mut remarks = Vec::new();
        if let Some(values) = series
            .first()
            .filter(|_| self.shares_one_fit())
            .and_then(|first| self.fitted_values(first))
        {
            remarks.push(Label::from("Fitted to all: ").and(values).and("."));
        }
        match (&series[..], self.along) {
            ([only], Some(_)) if !are_uniform => {
                let state = Label::listed(self.state_of(typical(only)).collect());
                remarks.push(
                    Label::from("The line is for ")
                        .and(state)
                        .and(". Crosses are the model at each point's own inputs."),
                );
            }
            ([] | [_], _) => {}
            (_, None) => remarks.push("Crosses are the model.".into()),
            _ if *are_uniform => remarks.push("Lines are the model.".into()),
            _ => remarks.push(
                "Crosses are the model at each point's own inputs, and lines at a middle point's."
                    .into(),
            ),
        }
        if let Some(x) = self.plotter.x.filter(|&x| self.is_result(x)) {
            remarks.push(
                Label::from("Each point is at the model's ").and(self.plotter.name(x)).and("."),
            );
        }
        if *count > series.len() {
            remarks.push(Label::literal(&format!("{} of {count} series are drawn.", series.len())));
        }
        remarks
    }
}

/// Values from one end to the other. They crowd at the ends, where a curve such as √t bends most.
fn steps_over([low, high]: [f64; 2], count: usize) -> Vec<f64> {
    let mut steps: Vec<f64> = if low > 0.0 && high > 5.0 * low {
        log_spaced([low, high], count).collect()
    } else {
        let share = |step: usize| 0.5 - 0.5 * (PI * step as f64 / (count - 1) as f64).cos();
        (0..count).map(|step| low + (high - low) * share(step)).collect()
    };
    // Rounding must not take the last one out of its flag's range.
    steps[count - 1] = high;
    steps
}
