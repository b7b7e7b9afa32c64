//! Lines and markers, styled so that each shows even where another lies on it.

use crate::mesh::{Point, distance};
use crate::output::label::Label;

/// Okabe and Ito's colours, which stay apart for colour-blind readers.
const COLOURS: [&str; 8] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#828282"];
const DASHES: [&str; 4] = ["9 5", "2.5 4", "12 4 2.5 4", "5 5"];
/// A disc, a square, a triangle and a diamond, each from its centre.
const MARKERS: [&str; 4] = [
    "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
    "m-4.5-4.5h9v9h-9z",
    "m0-7l6.5 11h-13z",
    "m0-7l7 7l-7 7l-7-7z",
];
const CROSS: &str = "m-3.5-3.5l7 7m0-7l-7 7";
/// Lines that are closer than this many pixels hide each other.
const TOUCHING: f64 = 2.0;
pub(super) const SAMPLE_WIDTH: f64 = 30.0;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stroke {
    Solid,
    Dashed,
    Markers,
    Crosses,
}

#[derive(Clone)]
pub(crate) struct Series {
    /// Without one, its sample in the legend is drawn on that of the series before it.
    pub label: Label,
    pub stroke: Stroke,
    /// A line has a gap at a point that is not finite.
    pub points: Vec<Point>,
    /// How far each point's error bar reaches up and down. The list may be empty.
    pub errors: Vec<f64>,
    /// Whether it has the colour of the series before it.
    pub shares_colour: bool,
}

impl Series {
    pub fn new(label: Label, stroke: Stroke, points: Vec<Point>) -> Self {
        Self { label, stroke, points, errors: Vec::new(), shares_colour: false }
    }

    /// The lower and the upper end of each error bar.
    pub(super) fn bars(&self) -> impl Iterator<Item = [Point; 2]> {
        let bar = |(&[x, y], error): (&Point, &f64)| [[x, y - error], [x, y + error]];
        self.points.iter().zip(&self.errors).map(bar).filter(|ends| is_finite(&ends[1]))
    }
}

impl Stroke {
    fn is_line(self) -> bool {
        matches!(self, Self::Solid | Self::Dashed)
    }
}

/// A series in pixels, with its style.
pub(super) struct Curve {
    points: Vec<Point>,
    bars: Vec<[Point; 2]>,
    stroke: Stroke,
    colour: &'static str,
    /// How many before it have its kind of stroke.
    rank: usize,
    /// How many later lines lie on it. It is wider and paler for each.
    covers: usize,
}

fn is_finite(point: &Point) -> bool {
    point.iter().all(|coordinate| coordinate.is_finite())
}

impl Curve {
    /// A bar whose lower end a logarithmic axis cannot show goes down to the pixel `floor`.
    pub fn all(series: &[Series], pixel: impl Fn(Point) -> Point, floor: f64) -> Vec<Self> {
        let (mut curves, mut colours) = (Vec::<Self>::new(), 0);
        let bar = |ends: [Point; 2]| {
            let [[x, low], high] = ends.map(&pixel);
            [[x, low.min(floor)], high]
        };
        for one_series in series {
            colours += usize::from(!one_series.shares_colour || colours == 0);
            let curve = Self {
                points: one_series.points.iter().map(|&point| pixel(point)).collect(),
                bars: one_series.bars().map(bar).filter(|ends| is_finite(&ends[1])).collect(),
                stroke: one_series.stroke,
                colour: COLOURS[(colours - 1) % COLOURS.len()],
                rank: curves.iter().filter(|earlier| earlier.stroke == one_series.stroke).count(),
                covers: 0,
            };
            for earlier in &mut curves {
                earlier.covers += usize::from(earlier.lies_under(&curve));
            }
            curves.push(curve);
        }
        curves
    }

    /// Whether this line is under another for most of its length. Lines of one chart mostly share their
    /// abscissas.
    fn lies_under(&self, other: &Self) -> bool {
        if !self.stroke.is_line() || !other.stroke.is_line() {
            return false;
        }
        let pairs = self.points.iter().zip(&other.points);
        3 * pairs.filter(|(a, b)| distance(**a, **b) < TOUCHING).count() > 2 * self.points.len()
    }

    pub fn svg(&self) -> String {
        self.error_bars() + &self.through(&self.points)
    }

    fn error_bars(&self) -> String {
        if self.bars.is_empty() {
            return String::new();
        }
        let mut path = String::new();
        for [[x, low], [_, high]] in &self.bars {
            path += &format!("M{x:.2} {low:.2}V{high:.2}m-3 0h6M{x:.2} {low:.2}m-3 0h6");
        }
        let colour = self.colour;
        format!(
            "<path class=\"bars\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"1.2\" d=\"{path}\"/>\n"
        )
    }

    /// Draws the curve's sample in the legend, from its left end.
    pub fn sample(&self, [x, y]: Point) -> String {
        match self.stroke {
            Stroke::Markers | Stroke::Crosses => self.through(&[[x + 0.5 * SAMPLE_WIDTH, y]]),
            _ => self.through(&[[x, y], [x + SAMPLE_WIDTH, y]]),
        }
    }

    fn through(&self, points: &[Point]) -> String {
        let (mut line, mut dots) = (String::new(), String::new());
        let marker = match self.stroke {
            Stroke::Markers => MARKERS[self.rank % MARKERS.len()],
            Stroke::Crosses => CROSS,
            Stroke::Solid | Stroke::Dashed => MARKERS[0],
        };
        for run in points.split(|point| !is_finite(point)) {
            for (k, [x, y]) in run.iter().enumerate() {
                if !self.stroke.is_line() || run.len() == 1 {
                    dots += &format!("M{x:.2} {y:.2}{marker}");
                } else {
                    line += &format!("{}{x:.2} {y:.2}", if k == 0 { 'M' } else { 'L' });
                }
            }
        }

        let (colour, mut svg) = (self.colour, String::new());
        if !line.is_empty() {
            let style = match self.stroke {
                _ if self.covers > 0 => {
                    format!(
                        "stroke-width=\"{}\" stroke-opacity=\"0.45\"",
                        2 + 4 * self.covers.min(3)
                    )
                }
                Stroke::Dashed => {
                    format!(
                        "stroke-width=\"2\" stroke-dasharray=\"{}\"",
                        DASHES[self.rank % DASHES.len()]
                    )
                }
                _ => "stroke-width=\"2\"".into(),
            };
            svg += &format!(
                "<path class=\"line\" fill=\"none\" stroke=\"{colour}\" {style} d=\"{line}\"/>\n"
            );
        }
        if !dots.is_empty() {
            let fill = if marker == MARKERS[0] { colour } else { "none" };
            svg += &format!(
                "<path class=\"points\" fill=\"{fill}\" stroke=\"{colour}\" stroke-width=\"1.4\" d=\"{dots}\"/>\n"
            );
        }
        svg
    }
}
