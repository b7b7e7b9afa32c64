//! A drawing of a patch from above.

use crate::error::Result;
use crate::output::file::write_text;
use crate::output::label::{Label, page};
use crate::simulation::Snapshot;
use crate::text::{metres, round_steps, significant};
use std::fmt::Write;
use std::path::Path;

/// These lengths are in pixels.
const SIDE: f64 = 600.0;
const MARGIN: f64 = 12.0;
const FONT: f64 = 15.0;
const LINE: f64 = 24.0;
const SMALLEST_RADIUS: f64 = 0.05;
/// More circles would make a file that viewers cannot open.
const MOST_CIRCLES: usize = 50_000;

impl Snapshot {
    /// Draws the patch from above as an SVG file, with a scale. Drops slide down the page.
    pub fn write_picture(&self, path: impl AsRef<Path>) -> Result<()> {
        write_text(path.as_ref(), &self.picture())
    }

    fn picture(&self) -> String {
        let pixels = SIDE / self.side;
        let mut circles: Vec<[f64; 3]> = Vec::new();
        for drop in &self.drops {
            let radius = 0.5 * self.diameter_per_radius() * drop.radius * pixels;
            if radius >= SMALLEST_RADIUS {
                circles.push([drop.x * pixels, SIDE - drop.y * pixels, radius]);
            }
        }
        circles.sort_by(|a, b| b[2].total_cmp(&a[2]));
        circles.truncate(MOST_CIRCLES);

        // A nested picture clips its contents. Large drops are drawn last, as they overhang small ones.
        let mut body = format!(
            "<svg x=\"{MARGIN}\" y=\"{MARGIN}\" width=\"{SIDE}\" height=\"{SIDE}\">\n\
             <rect width=\"{SIDE}\" height=\"{SIDE}\" fill=\"#f4efe6\"/>\n\
             <g fill=\"#56b4e9\" fill-opacity=\"0.7\" stroke=\"#0072b2\" stroke-width=\"0.5\">\n"
        );
        for &circle in circles.iter().rev() {
            draw_with_images(circle, &mut body);
        }
        body += "</g>\n</svg>\n";
        body += &self.footer(circles.len());
        page([SIDE + 2.0 * MARGIN, SIDE + 2.0 * (MARGIN + LINE)], &body)
    }

    fn footer(&self, drawn: usize) -> String {
        let text = |words: &str, [x, y]: [f64; 2]| {
            Label::literal(words).svg(FONT, &format!("x=\"{x:.1}\" y=\"{y:.1}\""))
        };
        let length = round_steps([0.0, self.side], 6).get(1).copied().unwrap_or(self.side);
        let (right, y) = (MARGIN + length / self.side * SIDE, MARGIN + SIDE + LINE);
        let mut svg = format!(
            "<path fill=\"none\" stroke=\"black\" stroke-width=\"1.5\" d=\"M{MARGIN} {}V{y}H{right:.1}v-8\"/>\n",
            y - 8.0
        );
        svg += &text(&metres(length, 3), [right + 8.0, y]);

        let (count, degrees) = (self.drops.len(), significant(self.angle.to_degrees(), 4));
        let mut caption = format!("{count} drops of {degrees}° at {} s", significant(self.time, 3));
        if drawn < count {
            caption += &format!("; the {} smallest are not drawn", count - drawn);
        }
        svg + &text(&caption, [MARGIN, y + LINE])
    }
}

/// A drop on a border shows on the other side too.
fn draw_with_images([x, y, radius]: [f64; 3], svg: &mut String) {
    let images = |centre: f64| {
        let all = [centre - SIDE, centre, centre + SIDE].into_iter();
        all.filter(move |image| image + radius > 0.0 && image - radius < SIDE)
    };
    for x in images(x) {
        for y in images(y) {
            writeln!(svg, "<circle cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"{radius:.2}\"/>")
                .expect("a string takes any text");
        }
    }
}
