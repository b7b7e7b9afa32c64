//! Lays charts out on a page: the title, the frame with its ticks and captions, the legend and remarks.

use super::curves::{Curve, SAMPLE_WIDTH, Series, Stroke};
use super::scale::{Axis, Scale};
use crate::mesh::Point;
use crate::output::label::{Label, page};

/// The lengths below are in pixels.
const WIDTH: f64 = 480.0;
const EDGE: f64 = 10.0;
const FONT: f64 = 16.0;
const SMALL_FONT: f64 = 15.0;
const LINE: f64 = 20.0;
const NAME_WIDTH: f64 = 170.0;
/// The height of a frame that stands alone, and of one among several.
const HEIGHTS: [f64; 2] = [270.0, 165.0];

#[derive(Clone)]
pub(crate) struct Chart {
    /// Without one, the chart is a further panel of the one above, and shares its level axis.
    pub title: Label,
    pub axes: [Axis; 2],
    pub series: Vec<Series>,
    /// What a reader must know to trust it.
    pub remarks: Vec<Label>,
}

impl Chart {
    pub fn new(title: impl Into<Label>, x: Axis, y: Axis) -> Self {
        Self { title: title.into(), axes: [x, y], series: Vec::new(), remarks: Vec::new() }
    }

    #[must_use]
    pub fn with(
        mut self,
        label: impl Into<Label>,
        stroke: Stroke,
        points: impl IntoIterator<Item = Point>,
    ) -> Self {
        let points: Vec<Point> = points.into_iter().collect();
        let count = points
            .iter()
            .filter(|point| point.iter().all(|coordinate| coordinate.is_finite()))
            .count();
        if count > 0 {
            let stroke = if count == 1 { Stroke::Markers } else { stroke };
            self.series.push(Series::new(label.into(), stroke, points));
        }
        self
    }

    /// The points that both axes admit.
    pub fn drawn_points(&self) -> impl Iterator<Item = Point> {
        let all = self.series.iter().flat_map(|series| series.points.iter().copied());
        all.filter(|point| self.axes[0].admits(point[0]) && self.axes[1].admits(point[1]))
    }

    /// A lone series needs none if the axis names it.
    fn has_legend(&self) -> bool {
        !matches!(&self.series[..], [only] if self.axes.iter().any(|axis| axis.label == only.label))
    }
}

/// Charts one above another.
pub(crate) fn svg(charts: &[Chart]) -> String {
    let height = HEIGHTS[usize::from(charts.len() > 1)];
    let mut sheet = Sheet { body: String::new(), top: EDGE };
    for panels in charts.chunk_by(|_, next| next.title.is_empty()) {
        sheet.panels(panels, height);
    }
    sheet.finish()
}

/// Stands in for a chart that has nothing to show.
pub(crate) fn svg_of_words(words: &str) -> String {
    let mut sheet = Sheet { body: String::new(), top: EDGE };
    sheet.paragraph(&Label::literal(words), FONT, [EDGE, WIDTH - EDGE], "start");
    sheet.finish()
}

/// A page that is filled from the top.
struct Sheet {
    body: String,
    top: f64,
}

/// An upright axis, with its text broken into lines.
struct Upright<'a> {
    scale: Scale<'a>,
    height: f64,
    caption: Vec<Label>,
    ticks: Vec<Vec<Label>>,
}

impl<'a> Upright<'a> {
    fn new(chart: &'a Chart, mut height: f64) -> Self {
        let ends_of_bars = chart.series.iter().flat_map(Series::bars).flatten();
        let values = chart.drawn_points().chain(ends_of_bars).map(|point| point[1]);
        let scale = Scale::new(&chart.axes[1], values, (height / 32.0) as usize);
        let ticks: Vec<_> =
            scale.ticks.iter().map(|tick| tick.1.lines(SMALL_FONT, NAME_WIDTH)).collect();
        if !chart.axes[1].names.is_empty() {
            let lines = ticks.iter().map(Vec::len).max().unwrap_or(1);
            height = (lines as f64 * LINE + 6.0) * ticks.len() as f64;
        }
        Self { caption: scale.caption.lines(FONT, height + LINE), scale, height, ticks }
    }

    fn width(&self) -> f64 {
        let widest =
            self.ticks.iter().flatten().map(|line| line.width(SMALL_FONT)).fold(0.0, f64::max);
        EDGE + LINE * self.caption.len() as f64 + widest + 10.0
    }
}

/// The level axis, with as many ticks as have room between these ends.
fn level_scale(panels: &[Chart], [left, right]: [f64; 2]) -> Scale<'_> {
    let values = || panels.iter().flat_map(Chart::drawn_points).map(|point| point[0]);
    let fits = |scale: &Scale, stride: usize| {
        let ticks: Vec<_> = scale.ticks.iter().step_by(stride).collect();
        ticks.windows(2).all(|pair| {
            let needed = 0.5 * (pair[0].1.width(SMALL_FONT) + pair[1].1.width(SMALL_FONT)) + 6.0;
            (pair[1].0 - pair[0].0) * (right - left) > needed
        })
    };

    let mut scale = Scale::new(&panels[0].axes[0], values(), 8);
    if !fits(&scale, 1) {
        scale = Scale::new(&panels[0].axes[0], values(), 5);
    }
    let stride = (1..9).find(|&stride| fits(&scale, stride)).unwrap_or(9);
    for (k, tick) in scale.ticks.iter_mut().enumerate() {
        if k % stride != 0 {
            tick.1 = Label::default();
        }
    }
    scale
}

impl Sheet {
    fn finish(self) -> String {
        page([WIDTH, self.top + 2.0], &self.body)
    }

    fn text(&mut self, label: &Label, size: f64, [x, y]: Point, anchor: &str) {
        self.body +=
            &label.svg(size, &format!("x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\""));
    }

    fn paragraph(&mut self, label: &Label, size: f64, [left, right]: [f64; 2], anchor: &str) {
        let x = if anchor == "middle" { 0.5 * (left + right) } else { left };
        for line in label.lines(size, right - left) {
            self.text(&line, size, [x, self.top + size - 1.0], anchor);
            self.top += LINE;
        }
    }

    /// Charts with one title and one level axis.
    fn panels(&mut self, panels: &[Chart], height: f64) {
        let uprights: Vec<Upright> =
            panels.iter().map(|chart| Upright::new(chart, height)).collect();
        let sides = [uprights.iter().map(Upright::width).fold(0.0, f64::max), WIDTH - 2.0 * EDGE];
        let level = level_scale(panels, sides);

        self.paragraph(&panels[0].title, FONT, [EDGE, WIDTH - EDGE], "middle");
        for (index, (chart, upright)) in panels.iter().zip(&uprights).enumerate() {
            self.top += 6.0;
            let curves = self.frame(chart, &level, upright, sides);
            if index + 1 == panels.len() {
                self.level_text(&level, sides);
            }
            self.top += 6.0;
            if chart.has_legend() {
                self.legend(chart, &curves);
            }
        }

        for remark in panels.iter().flat_map(|chart| &chart.remarks) {
            self.top += 4.0;
            self.paragraph(remark, SMALL_FONT, [EDGE, WIDTH - EDGE], "start");
        }
        self.top += 6.0;
    }

    fn frame(
        &mut self,
        chart: &Chart,
        level: &Scale,
        upright: &Upright,
        [left, right]: [f64; 2],
    ) -> Vec<Curve> {
        let (top, height) = (self.top, upright.height);
        let x_of = |share: f64| left + share * (right - left);
        let y_of = |share: f64| top + (1.0 - share) * height;

        let mut grid = String::new();
        for &(share, _) in &level.ticks {
            grid += &format!("M{:.1} {top:.1}v{height:.1}", x_of(share));
        }
        for (&(share, _), lines) in upright.scale.ticks.iter().zip(&upright.ticks) {
            grid += &format!("M{left:.1} {:.1}H{right:.1}", y_of(share));
            let first = y_of(share) + 5.0 - 0.5 * LINE * (lines.len() as f64 - 1.0);
            for (k, line) in lines.iter().enumerate() {
                self.text(line, SMALL_FONT, [left - 6.0, first + LINE * k as f64], "end");
            }
        }
        self.body += &format!(
            "<path stroke=\"#ddd\" d=\"{grid}\"/>\n<path fill=\"none\" stroke=\"black\" d=\"M{left:.1} {top:.1}H{right:.1}v{height:.1}H{left:.1}z\"/>\n"
        );
        for (k, line) in upright.caption.iter().enumerate() {
            let (x, y) = (EDGE + 12.0 + LINE * k as f64, y_of(0.5));
            let place = format!(
                "transform=\"translate({x:.1} {y:.1}) rotate(-90)\" text-anchor=\"middle\""
            );
            self.body += &line.svg(FONT, &place);
        }

        let pixel = |[x, y]: Point| [x_of(level.place(x)), y_of(upright.scale.place(y))];
        let curves = Curve::all(&chart.series, pixel, y_of(0.0));
        self.body.extend(curves.iter().map(Curve::svg));
        self.top += height;
        curves
    }

    fn level_text(&mut self, level: &Scale, [left, right]: [f64; 2]) {
        for (share, label) in level.ticks.iter().filter(|tick| !tick.1.is_empty()) {
            let last = WIDTH - 2.0 - 0.5 * label.width(SMALL_FONT);
            let across = last.min(left + share * (right - left));
            self.text(label, SMALL_FONT, [across, self.top + LINE], "middle");
        }
        self.top += LINE + 6.0;
        self.paragraph(&level.caption, FONT, [left, right], "middle");
    }

    /// Draws the legend, in as many columns as fit.
    fn legend(&mut self, chart: &Chart, curves: &[Curve]) {
        let (indent, room) = (SAMPLE_WIDTH + 8.0, WIDTH - 4.0 * EDGE);
        let widest =
            chart.series.iter().map(|series| series.label.width(SMALL_FONT)).fold(0.0, f64::max);
        let columns = ((room / (indent + widest + EDGE)) as usize).max(1);

        let (mut row_top, drawn) = (self.top, Vec::from_iter(chart.series.iter().zip(curves)));
        for (index, entry) in drawn.chunk_by(|_, next| next.0.label.is_empty()).enumerate() {
            if index % columns == 0 {
                row_top = self.top;
            }
            let left = 3.0 * EDGE + room / columns as f64 * (index % columns) as f64;
            self.top = row_top;
            // Crosses would hide the sample that they follow, so a remark explains them.
            for (series, curve) in entry {
                if series.stroke != Stroke::Crosses || !series.label.is_empty() {
                    self.body += &curve.sample([left, row_top + 9.0]);
                }
            }
            self.paragraph(&entry[0].0.label, SMALL_FONT, [left + indent, WIDTH - EDGE], "start");
        }
    }
}
