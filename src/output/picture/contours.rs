//! Cuts polygons along the levels of a field that is linear on their sides.

use crate::mesh::{Bounds, Point, distance};

/// A point, with the field's value there.
pub(super) type Sample = (Point, f64);

/// Where `height`, which is linear too, passes `level`.
fn crossing(a: Sample, b: Sample, level: f64, height: impl Fn(Sample) -> f64) -> Option<Sample> {
    let share = (level - height(a)) / (height(b) - height(a));
    let between = |from: f64, to: f64| from + share * (to - from);
    ((height(a) < level) != (height(b) < level))
        .then(|| ([0, 1].map(|k| between(a.0[k], b.0[k])), between(a.1, b.1)))
}

fn sides_of(polygon: &[Sample]) -> impl Iterator<Item = (Sample, Sample)> {
    polygon.iter().copied().zip(polygon.iter().copied().cycle().skip(1))
}

fn part_below(polygon: &[Sample], level: f64, height: impl Fn(Sample) -> f64) -> Vec<Sample> {
    let mut part = Vec::new();
    for (a, b) in sides_of(polygon) {
        if height(a) < level {
            part.push(a);
        }
        part.extend(crossing(a, b, level, &height));
    }
    part
}

/// The parts below a level of the field, and above it.
pub(super) fn split(polygon: &[Sample], level: f64) -> [Vec<Sample>; 2] {
    [1.0, -1.0].map(|sign| part_below(polygon, sign * level, |vertex| sign * vertex.1))
}

/// The part that lies to the left of a corner and above it, on a page.
pub(super) fn before(polygon: &[Sample], corner: Point) -> Vec<Sample> {
    let left = part_below(polygon, corner[0], |vertex| vertex.0[0]);
    part_below(&left, corner[1], |vertex| vertex.0[1])
}

pub(super) fn is_visible(polygon: &[Sample]) -> bool {
    Bounds::around(polygon.iter().map(|sample| sample.0)).size() > 0.05
}

/// The segments of the contours, each with its level.
pub(super) fn contours(polygons: &[Vec<Sample>], levels: &[f64]) -> Vec<(f64, [Point; 2])> {
    let mut segments = Vec::new();
    for polygon in polygons {
        for &level in levels {
            let crossings =
                sides_of(polygon).filter_map(|(a, b)| crossing(a, b, level, |vertex| vertex.1));
            let ends: Vec<Point> = crossings.map(|end| end.0).collect();
            let pairs = ends.as_chunks().0.iter().filter(|[a, b]| distance(*a, *b) > 0.05);
            segments.extend(pairs.map(|&pair| (level, pair)));
        }
    }
    segments
}
