//! A drawing of the section: its temperature in colour, isotherms, cells, named edges and a scale.

mod contours;
mod view;

use crate::conduction::TemperatureField;
use crate::error::Result;
use crate::mesh::{Bounds, Point, distance};
use crate::output::file::write_text;
use crate::output::label::{Label, page};
use crate::text::{metres, round_steps};
use contours::{Sample, contours, is_visible, split};
use std::collections::BTreeMap;
use std::path::Path;
use view::{MARGIN, View};

/// The lengths below are in pixels.
const FONT: f64 = 15.0;
const LEAST_WIDTH: f64 = 300.0;
const LEGEND_HEIGHT: f64 = 250.0;
/// With more cell sides than this, drawing them would hide the field.
const MOST_SIDES: usize = 30_000;
/// This many streamlines are drawn in each sense of rotation.
const STREAMLINES: usize = 8;
/// The colours, from cold to hot.
const COLOURS: [[f64; 3]; 5] = [
    [49.0, 84.0, 175.0],
    [125.0, 176.0, 226.0],
    [241.0, 238.0, 214.0],
    [244.0, 160.0, 98.0],
    [185.0, 38.0, 46.0],
];

impl TemperatureField {
    /// Draws the section as an SVG file, with isotherms or streamlines, cells, the edges' names and a scale.
    pub fn write_picture(&self, path: impl AsRef<Path>) -> Result<()> {
        write_text(path.as_ref(), &self.picture())
    }

    pub(crate) fn picture(&self) -> String {
        let section = self.tessellate(0.9);
        let drawing = Drawing::new(View::new(&section));
        let (legend, width) = drawing.legend();
        let (footer, height) = drawing.footer(width);

        let body = drawing.bands() + &drawing.isotherms() + &drawing.cells_and_edges(width);
        page([width, height], &(body + &legend + &footer))
    }
}

struct Drawing<'a> {
    view: View<'a>,
    /// The polygons of the section, with the temperatures at their corners.
    polygons: Vec<Vec<Sample>>,
    /// The temperatures between the bands of colour, both extremes included.
    levels: Vec<f64>,
}

fn path(points: impl IntoIterator<Item = Point>) -> String {
    let step =
        |(k, [x, y]): (usize, Point)| format!("{}{x:.1} {y:.1}", if k == 0 { 'M' } else { ' ' });
    points.into_iter().enumerate().map(step).collect()
}

/// Steps that follow on from each other make one line.
fn joined(steps: &[[Point; 2]]) -> String {
    let runs = steps.chunk_by(|a, b| a[1] == b[0]);
    runs.map(|run| path([run[0][0]].into_iter().chain(run.iter().map(|step| step[1])))).collect()
}

fn text(label: &Label, [x, y]: Point) -> String {
    label.svg(FONT, &format!("x=\"{x:.1}\" y=\"{y:.1}\""))
}

impl<'a> Drawing<'a> {
    fn new(view: View<'a>) -> Self {
        let polygons = view.polygons(&view.section.temperatures);
        let Bounds { low: [low], high: [high] } =
            Bounds::around(polygons.iter().flatten().map(|sample| [sample.1]));

        let mut levels = round_steps([low, high], 12);
        levels.retain(|level| (level - low).min(high - level) > 0.005 * (high - low));
        levels.insert(0, low);
        levels.push(high);
        Self { view, polygons, levels }
    }

    fn inner_levels(&self) -> &[f64] {
        &self.levels[1..self.levels.len() - 1]
    }

    fn colour(&self, band: usize) -> String {
        let place =
            (band as f64 + 0.5) / (self.levels.len() - 1) as f64 * (COLOURS.len() - 1) as f64;
        let (below, above) = (COLOURS[place as usize], COLOURS[place as usize + 1]);
        let [red, green, blue] =
            [0, 1, 2].map(|k| (below[k] + place.fract() * (above[k] - below[k])) as u8);
        format!("#{red:02x}{green:02x}{blue:02x}")
    }

    fn bands(&self) -> String {
        let mut outlines = vec![String::new(); self.levels.len() - 1];
        for polygon in self.polygons.iter().filter(|polygon| is_visible(polygon)) {
            let mut rest = polygon.clone();
            let tops = self.inner_levels().iter().chain(&[f64::INFINITY]);
            for (outline, &top) in outlines.iter_mut().zip(tops) {
                if rest.iter().any(|sample| sample.1 < top) {
                    let [below, above] = split(&rest, top);
                    *outline += &(path(below.iter().map(|sample| sample.0)) + "Z");
                    rest = above;
                }
            }
        }

        // The stroke closes the hairlines that smoothing leaves between pieces.
        let band = |(k, outline): (usize, &String)| {
            format!(
                "<path fill=\"{0}\" stroke=\"{0}\" stroke-width=\"0.6\" d=\"{outline}\"/>\n",
                self.colour(k)
            )
        };
        outlines.iter().enumerate().map(band).collect()
    }

    /// With a flow, the colours alone show the temperature.
    fn isotherms(&self) -> String {
        if !self.view.section.streams.is_empty() {
            return self.streamlines();
        }
        let segments = contours(&self.polygons, self.inner_levels());
        let lines: String = segments.into_iter().map(|(_, ends)| path(ends)).collect();
        format!(
            "<path class=\"isotherms\" fill=\"none\" stroke=\"#222\" stroke-width=\"0.6\" d=\"{lines}\"/>\n"
        )
    }

    /// Evenly spaced in √ψ, and so evenly beside the axis. Each has an arrow where it is nearest to that.
    fn streamlines(&self) -> String {
        let streams = &self.view.section.streams;
        let strongest = streams.iter().fold(0.0, |most: f64, stream| most.max(stream.abs()));
        let steps = (0..2 * STREAMLINES).map(|k| (k as f64 + 0.5) / STREAMLINES as f64 - 1.0);
        let levels: Vec<f64> = steps.map(|step| strongest * step * step.abs()).collect();
        let segments = contours(&self.view.polygons(streams), &levels);

        let mut arrows = String::new();
        for level in levels {
            let at_level =
                segments.iter().filter(|segment| segment.0 == level).map(|segment| segment.1[0]);
            let Some([x, y]) = at_level.min_by(|a, b| a[0].total_cmp(&b[0])) else { continue };
            // There the liquid rises if ψ is positive.
            let back = 5.0 * level.signum();
            arrows += &(path([[x - 3.0, y + back], [x, y - back], [x + 3.0, y + back]]) + "Z");
        }
        let lines: String = segments.into_iter().map(|(_, ends)| path(ends)).collect();
        format!(
            "<path class=\"streamlines\" fill=\"none\" stroke=\"#111\" stroke-width=\"0.9\" d=\"{lines}\"/>\n<path fill=\"#111\" d=\"{arrows}\"/>\n"
        )
    }

    fn cells_and_edges(&self, width: f64) -> String {
        let sides = &self.view.section.sides;
        let (mut cells, mut edges) = (String::new(), BTreeMap::<&str, Vec<[Point; 2]>>::new());
        for (points, name) in sides {
            let steps = self.view.steps(points);
            let length: f64 = steps.iter().map(|&[a, b]| distance(a, b)).sum();
            if sides.len() <= MOST_SIDES && length > 0.3 {
                cells += &joined(&steps);
            }
            if let Some(name) = name {
                edges.entry(name).or_default().extend(steps);
            }
        }

        let mut svg = format!(
            "<path class=\"cells\" fill=\"none\" stroke=\"white\" stroke-opacity=\"0.7\" stroke-width=\"0.7\" d=\"{cells}\"/>\n"
        );
        for steps in edges.values().filter(|steps| !steps.is_empty()) {
            svg += &format!(
                "<path fill=\"none\" stroke=\"black\" stroke-width=\"1.8\" d=\"{}\"/>\n",
                joined(steps)
            );
        }
        svg.extend(edges.iter().filter_map(|(name, steps)| edge_name(name, steps, width)));
        svg
    }

    /// The scale of colours, and where it ends on the right.
    fn legend(&self) -> (String, f64) {
        let (left, bands) = (self.view.corner[0] + MARGIN[0], self.levels.len() - 1);
        let step = LEGEND_HEIGHT / bands as f64;
        let height_of = |level: usize| MARGIN[1] + step * (bands - level) as f64;
        let span = self.levels[bands] - self.levels[0];
        let decimals =
            if span > 0.0 { (2.0 - span.log10().floor()).clamp(0.0, 9.0) as usize } else { 2 };

        let mut svg = text(&"T (K)".into(), [left, MARGIN[1] - 16.0]);
        for band in 0..bands {
            svg += &format!(
                "<rect x=\"{left:.1}\" y=\"{:.1}\" width=\"16\" height=\"{step:.1}\" fill=\"{}\"/>\n",
                height_of(band + 1),
                self.colour(band)
            );
        }

        let mut right = LEAST_WIDTH;
        for (k, level) in self.levels.iter().enumerate() {
            let label = Label::literal(&format!("{level:.decimals$}"));
            svg += &text(&label, [left + 21.0, height_of(k) + 5.0]);
            right = right.max(left + 27.0 + label.width(FONT));
        }
        (svg, right)
    }

    /// The scale of lengths and what is out of view, and where they end below.
    fn footer(&self, width: f64) -> (String, f64) {
        let show = |length: f64| metres(length, 3);
        let rough = 80.0 / self.view.pixels_per_metre;
        let metres = round_steps([0.0, 3.0 * rough], 3).get(1).copied().unwrap_or(rough);
        let (left, right) = (MARGIN[0], MARGIN[0] + metres * self.view.pixels_per_metre);
        let mut y = self.view.corner[1].max(MARGIN[1] + LEGEND_HEIGHT - 10.0) + 44.0;

        let bar = path([[left, y - 8.0], [left, y], [right, y], [right, y - 8.0]]);
        let mut svg =
            format!("<path fill=\"none\" stroke=\"black\" stroke-width=\"1.5\" d=\"{bar}\"/>\n");
        svg += &text(&Label::literal(&show(metres)), [right + 8.0, y]);
        if let Some([radius, height]) = self.view.whole {
            let note = format!("Cropped; the whole is {} by {}.", show(radius), show(height));
            for line in Label::literal(&note).lines(FONT, width - left - 6.0) {
                y += 22.0;
                svg += &text(&line, [left, y]);
            }
        }
        (svg, y + 12.0)
    }
}

/// Outside the edge, at its point nearest to its own centre.
fn edge_name(name: &str, steps: &[[Point; 2]], page_width: f64) -> Option<String> {
    let Bounds { low, high } = Bounds::around(steps.iter().flatten().copied());
    let centre = [0.5 * (low[0] + high[0]), 0.5 * (low[1] + high[1])];
    let middle = |[a, b]: [Point; 2]| [0, 1].map(|k| 0.5 * (a[k] + b[k]));
    let &[a, b] = steps
        .iter()
        .filter(|[a, b]| a != b)
        .min_by(|a, b| distance(middle(**a), centre).total_cmp(&distance(middle(**b), centre)))?;
    let ([x, y], outward) =
        (middle([a, b]), [a[1] - b[1], b[0] - a[0]].map(|x| x / distance(a, b)));

    // Bold letters are wider. A long name beside the section is turned upright, to fit the margin.
    let label = Label::literal(name);
    let half = 0.55 * label.width(FONT);
    let place = if half > 14.0 && outward[0].abs() > 0.9 {
        let turn = 90.0 * outward[0].signum();
        format!("translate({:.1} {:.1}) rotate({turn})", x + 9.0 * outward[0], y.max(half))
    } else {
        let x = (x + (7.0 + half) * outward[0]).min(page_width - half).max(half);
        format!("translate({x:.1} {:.1})", y + 14.0 * outward[1] + 5.0)
    };
    let style = "text-anchor=\"middle\" stroke=\"white\" stroke-width=\"3\" paint-order=\"stroke\" font-weight=\"bold\"";
    Some(label.svg(FONT, &format!("transform=\"{place}\" {style}")))
}
