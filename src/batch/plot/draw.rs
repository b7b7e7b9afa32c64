//! Makes the sampled cases into charts, and says what it could not draw.

use super::panels::Member;
use super::sample::{MOST_CURVES, PlotPoint, Plotter, WIDE};
use crate::Result;
use crate::batch::trial::Trials;
use crate::output::chart::{self, Axis, Chart, Spacing, Stroke};
use crate::output::label::Label;
use crate::output::layout::Column;
use crate::output::unit::Unit;

/// Kinds of warning that a figure must carry with it, as it will be seen without them.
const REMARKS: [(&str, &str); 4] = [
    (
        "divergent",
        "Where two fixed temperatures meet, the heat rate depends on the mesh, and has no limit.",
    ),
    ("rose-range", "Rose's fit is for steam up to 1 atm, and is extrapolated above that."),
    ("peak-range", "The critical flux lies above the critical temperature, and is not reached."),
    (
        "minimum-range",
        "The minimum flux lies above the critical temperature; the film begins sooner.",
    ),
];

pub(crate) struct FinishedPlot {
    pub svg: String,
    pub warnings: Vec<String>,
}

/// The points of one curve, in order.
type Curve<'a> = Vec<&'a PlotPoint>;

impl Plotter<'_> {
    /// `warnings` are the run's, each with its kind.
    pub fn draw(
        &self,
        points: &[PlotPoint],
        trials: &Trials,
        warnings: &[(String, String)],
    ) -> Result<FinishedPlot> {
        if self.plan.total == 1 {
            return Ok(nothing(
                "this is one case; sweep a flag, as in 1..10:10, or give a table with --cases",
            ));
        }
        if let Some(comparison) = self.plan.comparison.as_ref().filter(|_| self.choice.is_measured)
        {
            let chart = self.measured_chart(comparison, points, trials, warnings)?;
            return Ok(self.complete(vec![chart], None, warnings, Vec::new()));
        }

        let curves = self.curves(points);
        let (filled, empty): (Vec<usize>, Vec<usize>) = (0..self.ys.len())
            .partition(|&k| points.iter().any(|point| matches!(point.ys.get(k), Some(Some(_)))));

        let mut doubts = Vec::new();
        let panels = self.panels(&filled, &mut doubts);
        let mut charts: Vec<Chart> =
            panels.iter().map(|panel| self.panel(panel, &curves)).collect();
        charts.retain(|chart| !chart.series.is_empty());
        for &k in empty.iter().filter(|_| !self.is_usual()) {
            let name = &self.ys[k].name;
            doubts.push(format!("--plot leaves out `{name}`, which no case has a number for"));
        }
        Ok(self.complete(charts, Some(curves.len()), warnings, doubts))
    }

    /// Gives charts their titles, and says what they cannot show. `curves` counts those of a sweep.
    fn complete(
        &self,
        mut charts: Vec<Chart>,
        curves: Option<usize>,
        warnings: &[(String, String)],
        doubts: Vec<String>,
    ) -> FinishedPlot {
        let count = |chart: &Chart| chart.drawn_points().count();
        let before: usize = charts.iter().map(count).sum();
        if before == 0 {
            return nothing("no case has numbers for both axes");
        }
        self.entitle(&mut charts, curves);

        let mut drawn = FinishedPlot { svg: self.finish(&mut charts, warnings), warnings: doubts };
        let after: usize = charts.iter().map(count).sum();
        if after == 0 {
            return nothing("no value is positive, as a logarithmic axis needs");
        }
        if after < before {
            let message = format!(
                "--plot leaves out {} of {before} points, which a logarithmic axis cannot show",
                before - after
            );
            drawn.warnings.push(message);
        }
        drawn
    }

    /// Applies `--plot-log` and adds the remarks, also to a command's own charts.
    pub fn finish(&self, charts: &mut [Chart], warnings: &[(String, String)]) -> String {
        for chart in &mut *charts {
            let Some(mut log) = self.choice.log else { break };
            // Names lie on the upright axis, and so the results on the level one.
            if !chart.axes[1].names.is_empty() {
                log = [log[1], false];
            }
            for (axis, is_log) in chart.axes.iter_mut().zip(log) {
                axis.spacing = if is_log { Spacing::Log } else { Spacing::Linear };
            }
        }

        let mut all_series = charts.iter().flat_map(|chart| &chart.series);
        let shows_rose = all_series.any(|series| series.label.starts_with("Rose"));
        for (kind, remark) in REMARKS {
            if let Some(last) = charts.last_mut()
                && warnings.iter().any(|warning| warning.0 == kind)
                && (kind != "rose-range" || shows_rose)
            {
                last.remarks.push(remark.into());
            }
        }
        chart::svg(charts)
    }

    fn curves<'p>(&self, points: &'p [PlotPoint]) -> Vec<Curve<'p>> {
        let sweep = self.along.and_then(|place| self.plan.axes[place].sweep());
        let order = |point: &PlotPoint| {
            let (curve, step) = self.position(point.case);
            (curve, sweep.map_or(step as f64, |sweep| sweep.value(step)))
        };

        let mut drawn: Curve =
            points.iter().filter(|point| self.is_drawn(order(point).0)).collect();
        drawn.sort_by(|a, b| order(a).partial_cmp(&order(b)).unwrap_or(std::cmp::Ordering::Equal));
        drawn.chunk_by(|a, b| order(a).0 == order(b).0).map(<[_]>::to_vec).collect()
    }

    /// Whether a column is among those that the command draws by itself.
    fn is_main(&self, column: &Column) -> bool {
        let field = column.name.trim_start_matches("result_").split('.').next().unwrap_or_default();
        self.plan.command.spec().plotted.1.contains(&field) && column.unit != Unit::NONE
    }

    /// Whether the results drawn are the command's own choice.
    fn is_usual(&self) -> bool {
        let has_all = self.ys.len() >= self.plan.command.spec().plotted.1.len();
        !self.choice.is_named || has_all && self.ys.iter().all(|y| self.is_main(y))
    }

    /// A column that was converted goes without the unit in its header, as the axis has another.
    fn name_in_panel(&self, member: Member) -> Label {
        let column = self.ys[member.place];
        match member.conversion {
            Some(_) => Label::literal(self.stated(column).name),
            None => self.name(column),
        }
    }

    fn panel(&self, members: &[Member], curves: &[Curve]) -> Chart {
        let (x, y) = (self.level_axis(), self.upright_axis(members));
        let has_names = !x.names.is_empty();
        let is_line = self.along.is_some_and(|place| self.plan.axes[place].sweep().is_some());
        let mut chart = if has_names { Chart::new("", y, x) } else { Chart::new("", x, y) };

        // With many curves, the comparisons would hide the results.
        let is_crowded = curves.len() * members.len() > MOST_CURVES as usize;
        let shown =
            if is_crowded && curves.len() > 1 && self.is_usual() { 1 } else { members.len() };
        for curve in curves {
            for (rank, &member) in members[..shown].iter().enumerate() {
                let mut parts = self.distinction(curve[0].case);
                let name = self.name_in_panel(member);
                if shown > 1
                    || parts.is_empty()
                    || name != chart.axes[usize::from(!has_names)].label
                {
                    let is_brief = curves.len() > 1 || member.conversion.is_some();
                    let column = self.ys[member.place];
                    parts.insert(0, if is_brief { name } else { self.explained(column) });
                }

                let point = |point: &&PlotPoint| {
                    let y = point.ys.get(member.place).copied().flatten();
                    let y = member.in_panels_unit(y.unwrap_or(f64::NAN));
                    if has_names {
                        [y, -(point.x / self.thinning() as f64).ceil()]
                    } else {
                        [point.x, y]
                    }
                };
                let stroke = match rank {
                    _ if !is_line => Stroke::Markers,
                    0 => Stroke::Solid,
                    _ => Stroke::Dashed,
                };
                chart = chart.with(Label::listed(parts), stroke, curve.iter().map(point));
            }
        }
        chart
    }

    fn spacing(&self) -> Spacing {
        match self.along.map(|place| self.plan.axes[place].sweep()) {
            Some(Some(sweep)) if sweep.is_logarithmic() => Spacing::LogBeyond(5.0),
            Some(Some(_)) => Spacing::Linear,
            _ => Spacing::LogBeyond(WIDE),
        }
    }

    pub(super) fn level_axis(&self) -> Axis {
        let Some(column) = self.x else { return Axis::linear("case", Unit::NONE) };
        let mut axis = Axis { spacing: self.spacing(), ..self.axis(column) };
        let Some(swept) = self.swept() else { return axis };

        axis.label = self.swept_name(swept);
        if swept.sweep().is_none() {
            let steps =
                (0..swept.len() - 1).step_by(self.thinning() as usize).chain([swept.len() - 1]);
            axis.names = steps.map(|step| self.setting(swept, step)).collect();
        }
        axis
    }

    fn upright_axis(&self, members: &[Member]) -> Axis {
        let columns: Vec<&Column> = members.iter().map(|member| self.ys[member.place]).collect();
        let mut axis = Axis { spacing: self.spacing(), ..self.axis(columns[0]) };
        if self.is_main(columns[0])
            && columns.iter().all(|plotted| self.is_main(plotted) || self.fields.is_label(plotted))
        {
            axis.label = self.plan.command.spec().plotted.0.into();
        } else {
            axis.label = Label::listed(
                members.iter().take(3).map(|&member| self.name_in_panel(member)).collect(),
            );
        }
        axis
    }

    fn entitle(&self, charts: &mut [Chart], curves: Option<usize>) {
        let title = |charts: &[Chart]| {
            let along = usize::from(!charts[0].axes[1].names.is_empty());
            let results = charts.iter().map(|chart| chart.axes[1 - along].label.clone());
            Label::listed(results.collect())
                .and([" against ", " by "][along])
                .and(charts[0].axes[along].label.clone())
        };
        // Panels with names have their results on the level axis, and so cannot share it.
        let sharing = if charts[0].axes[1].names.is_empty() { charts.len() } else { 1 };
        for panels in charts.chunks_mut(sharing) {
            panels[0].title = title(panels);
        }

        let remarks = &mut charts[charts.len() - 1].remarks;
        if self.curve_count() > MOST_CURVES {
            let curves = curves.unwrap_or(MOST_CURVES as usize);
            let remark = format!("{curves} of {} curves are drawn.", self.curve_count());
            remarks.push(Label::literal(&remark));
        }
        if self.along.is_none() && self.thinning() > 1 {
            remarks.push(Label::literal(&format!("One row in {} is drawn.", self.thinning())));
        }
    }
}

/// The file is still written, so that an older plot does not pass for this run's.
fn nothing(reason: &str) -> FinishedPlot {
    FinishedPlot {
        svg: chart::svg_of_words(&format!("Nothing to draw: {reason}.")),
        warnings: vec![format!("--plot has nothing to draw: {reason}")],
    }
}
