//! The part of a section that a picture shows, in pixels.

use super::contours::{Sample, before};
use crate::conduction::Tessellation;
use crate::mesh::{Bounds, Point};

/// The largest size of the section, and the space before it, in pixels.
const ROOM: [f64; 2] = [310.0, 380.0];
pub(super) const MARGIN: [f64; 2] = [40.0, 42.0];
/// Beside a drop and under it, this many times its size is shown of a wall that is far larger.
const AROUND_DROP: f64 = 0.8;

pub(super) struct View<'a> {
    pub section: &'a Tessellation,
    pub pixels: Vec<Point>,
    pub pixels_per_metre: f64,
    /// The lower right one.
    pub corner: Point,
    /// The whole section's width and height in metres, if it goes on beyond that.
    pub whole: Option<[f64; 2]>,
}

impl<'a> View<'a> {
    pub fn new(section: &'a Tessellation) -> Self {
        let all = Bounds::around(section.points.iter().copied());
        let shown = around_drop(section, &all);
        let pixels_per_metre = f64::min(ROOM[0] / shown.extent(0), ROOM[1] / shown.extent(1));
        let pixel = |[r, z]: Point| {
            [
                MARGIN[0] + (r - all.low[0]) * pixels_per_metre,
                MARGIN[1] + (all.high[1] - z) * pixels_per_metre,
            ]
        };

        let is_cropped = shown.high[0] < all.high[0] || shown.low[1] > all.low[1];
        Self {
            section,
            pixels: section.points.iter().copied().map(pixel).collect(),
            pixels_per_metre,
            corner: pixel([shown.high[0], shown.low[1]]).map(|coordinate| coordinate + 1e-6),
            whole: is_cropped.then(|| [all.extent(0), all.extent(1)]),
        }
    }

    /// What is in view of each piece, with a field at its corners.
    pub fn polygons(&self, values: &[f64]) -> Vec<Vec<Sample>> {
        let sample = |&point: &u32| (self.pixels[point as usize], values[point as usize]);
        let mut polygons = Vec::new();
        for piece in &self.section.pieces {
            polygons.push(before(&Vec::from_iter(piece.corners().iter().map(sample)), self.corner));
        }
        polygons.retain(|polygon| !polygon.is_empty());
        polygons
    }

    /// The steps of a cell's side that are in view.
    pub fn steps(&self, points: &[u32]) -> Vec<[Point; 2]> {
        let is_within = |point: &Point| point[0] < self.corner[0] && point[1] < self.corner[1];
        let mut steps = Vec::new();
        for pair in points.windows(2) {
            let ends = [pair[0], pair[1]].map(|point| self.pixels[point as usize]);
            if ends.iter().all(is_within) {
                steps.push(ends);
                continue;
            }

            let part = before(&[(ends[0], 0.0), (ends[1], 1.0)], self.corner);
            let first = part.iter().min_by(|a, b| a.1.total_cmp(&b.1));
            let last = part.iter().max_by(|a, b| a.1.total_cmp(&b.1));
            steps.extend(first.zip(last).map(|(first, last)| [first.0, last.0]));
        }
        steps
    }
}

/// A direction is cropped only if that leaves out much.
fn around_drop(section: &Tessellation, all: &Bounds<2>) -> Bounds<2> {
    let mut shown = Bounds { low: all.low, high: all.high };
    let Some(interface) = &section.drop_interface else { return shown };

    let sides = section.sides.iter().filter(|(_, name)| name.as_ref() == Some(interface));
    let drop = Bounds::around(
        sides.flat_map(|(points, _)| points).map(|&point| section.points[point as usize]),
    );
    let margin = AROUND_DROP * drop.high[0].max(drop.extent(1));
    if all.high[0] > drop.high[0] + 1.5 * margin {
        shown.high[0] = drop.high[0] + margin;
    }
    if all.low[1] < drop.low[1] - 1.5 * margin {
        shown.low[1] = drop.low[1] - margin;
    }
    shown
}
