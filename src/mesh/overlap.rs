//! Finds regions that touch or overlap without sharing nodes. No heat would pass between them.

use super::checks::near;
use super::{Bounds, Grid, Point, Side};
use crate::error::{Error, Result};
use crate::warning::Warning;

/// Sides closer than this share of their length touch.
const TOUCHING: f64 = 1e-7;
/// Each piece tested for lying inside another costs a pass over the boundary.
const MOST_PIECES_TESTED: usize = 64;

/// Half of a boundary side, taken as straight.
struct Chord {
    ends: [Point; 2],
    side: Side,
    bounds: Bounds,
}

impl Chord {
    /// A point's distance along the chord and to its left, in units of the chord's length.
    fn frame(&self, point: Point) -> Point {
        let [start, end] = self.ends;
        let [x, y] = [end[0] - start[0], end[1] - start[1]];
        let [p, q] = [point[0] - start[0], point[1] - start[1]];
        [p * x + q * y, q * x - p * y].map(|product| product / (x * x + y * y))
    }

    /// Whether the other chord runs back along this one, or crosses it.
    fn meets(&self, other: &Self) -> bool {
        let [[s0, n0], [s1, n1]] = other.ends.map(|end| self.frame(end));
        if n0.abs().max(n1.abs()) < TOUCHING {
            return s0.min(1.0) - s1.max(0.0) > 1e-3;
        }
        let crossing = s0 + (s1 - s0) * n0 / (n0 - n1);
        n0.min(n1) < -TOUCHING && n0.max(n1) > TOUCHING && (1e-6..1.0 - 1e-6).contains(&crossing)
    }
}

pub(super) fn check_boundary(grid: &Grid, boundary: &[Side]) -> Result<()> {
    let halves = |&side: &Side| {
        let [start, middle, end] = grid.side_positions(side);
        [[start, middle], [middle, end]].map(|ends| {
            let Bounds { low, high } = Bounds::around(ends);
            let slack = TOUCHING * super::distance(low, high);
            Chord {
                ends,
                side,
                bounds: Bounds { low: low.map(|x| x - slack), high: high.map(|x| x + slack) },
            }
        })
    };
    let chords: Vec<Chord> = boundary.iter().flat_map(halves).collect();
    if let Some(chord) = find_meeting(chords.iter().collect()) {
        return Err(unjoined(chord.ends[0]));
    }

    if grid.single_loop(boundary).is_some() {
        return Ok(());
    }

    let pieces = grid.pieces();
    let mut seen = std::collections::HashSet::new();
    let one_of_each =
        boundary.iter().filter(|side| seen.insert(pieces[grid.side_vertices(**side)[0] as usize]));
    for side in one_of_each.take(MOST_PIECES_TESTED) {
        let centre = grid.centre(side.cell);
        let piece = pieces[grid.side_vertices(*side)[0] as usize];
        let others = chords
            .iter()
            .filter(|chord| pieces[grid.side_vertices(chord.side)[0] as usize] != piece);
        if others.map(|chord| winding(chord, centre)).sum::<i32>() != 0 {
            return Err(Error::Mesh(format!(
                "one region lies on top of another {}, and they share no nodes; join them with BooleanFragments",
                near(centre)
            )));
        }
    }
    Ok(())
}

/// The outline passes twice through a vertex at which cells touch without sharing a side.
pub(super) fn point_contact(grid: &Grid, boundary: &[Side]) -> Option<Warning> {
    let mut starts = std::collections::HashSet::new();
    let side = boundary.iter().find(|&&side| !starts.insert(grid.side_vertices(side)[0]))?;
    let message = format!(
        "cells touch at only one point {}, which passes no heat in a real body but some on any mesh; give the joint a width, or part the cells",
        near(grid.map_side(*side, 0.0).0)
    );
    Some(Warning::new("point-contact", message))
}

fn unjoined(position: Point) -> Error {
    Error::Mesh(format!(
        "regions touch or overlap {} but share no nodes, so no heat would pass between them; let them \
         share the curve there (`Coherence;` or BooleanFragments in Gmsh), or merge their coincident nodes",
        near(position)
    ))
}

/// Halves the chords by position until few are left to compare in pairs.
fn find_meeting(mut chords: Vec<&Chord>) -> Option<&Chord> {
    if chords.len() > 16 {
        let whole = Bounds::around(chords.iter().map(|chord| chord.bounds.low));
        let longer = usize::from(whole.extent(1) > whole.extent(0));
        for axis in [longer, 1 - longer] {
            let middle = chords.len() / 2;
            let by_low = |a: &&Chord, b: &&Chord| a.bounds.low[axis].total_cmp(&b.bounds.low[axis]);
            let cut = chords.select_nth_unstable_by(middle, by_low).1.bounds.low[axis];
            let below: Vec<&Chord> =
                chords.iter().copied().filter(|chord| chord.bounds.low[axis] < cut).collect();
            let above: Vec<&Chord> =
                chords.iter().copied().filter(|chord| chord.bounds.high[axis] >= cut).collect();
            if below.len().max(above.len()) < chords.len()
                && 4 * (below.len() + above.len()) <= 5 * chords.len()
            {
                return find_meeting(below).or_else(|| find_meeting(above));
            }
        }
    }
    let meets_later = |&(k, chord): &(usize, &&Chord)| {
        chords[k + 1..]
            .iter()
            .any(|other| other.side != chord.side && (chord.meets(other) || other.meets(chord)))
    };
    chords.iter().enumerate().find(meets_later).map(|(_, chord)| *chord)
}

/// The chord's share of the number of times that the boundary winds round a point.
fn winding(chord: &Chord, point: Point) -> i32 {
    let [start_below, end_below] = chord.ends.map(|end| end[1] <= point[1]);
    let on_left = chord.frame(point)[1] > 0.0;
    i32::from(start_below && !end_below && on_left)
        - i32::from(!start_below && end_below && !on_left)
}
