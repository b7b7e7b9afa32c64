//! The points of a mesh at which the temperature is not smooth, and how sharp each is.

use super::model::{Condition, Model};
use crate::mesh::{Triangulation, UNLABELLED, Wedge};
use std::collections::BTreeMap;
use std::f64::consts::PI;

/// An outline that turns by less than this, in radians, is taken as smooth.
const SMOOTH_TURN: f64 = 0.35;
/// Exponents are sought between these, in steps of 5 %.
const EXPONENTS: [f64; 2] = [1e-4, 2.0];

pub(crate) struct Corner {
    pub vertex: u32,
    /// Close to it, the temperature varies as the distance to this power.
    pub exponent: f64,
    /// The least length that matters there: a cell's width, or the k/h of a film.
    pub length: f64,
}

/// The corners, in the order of their vertices.
pub(super) fn find_corners(mesh: &Triangulation, model: &Model) -> Vec<Corner> {
    let mut corners = Vec::new();
    for vertex in mesh.outline_vertices() {
        let wedges = mesh.wedges(vertex);
        let on_axis = mesh.position(vertex)[0] == 0.0;
        // Round the axis there is so little volume that any tip is mild.
        let exponent = if on_axis { 1.0 } else { exponent(wedges.as_slice(), model) };

        if exponent < 0.9 || is_kinked(&wedges, on_axis, model) {
            let width =
                wedges.iter().map(|wedge| mesh.width(wedge.cell)).fold(f64::INFINITY, f64::min);
            corners.push(Corner {
                vertex,
                exponent,
                length: width.min(film_length(&wedges, model)),
            });
        }
    }
    corners
}

fn condition(model: &Model, label: u32) -> Condition {
    if label == UNLABELLED { Condition::Inner } else { model.conditions[label as usize] }
}

/// Whether conditions change here, or a region's outline turns.
fn is_kinked(wedges: &[Wedge], on_axis: bool, model: &Model) -> bool {
    let mut labels: Vec<u32> = wedges.iter().flat_map(|wedge| wedge.labels).collect();
    labels.retain(|&label| !matches!(condition(model, label), Condition::Axis | Condition::Inner));
    if labels.windows(2).any(|pair| pair[0] != pair[1]) {
        return true;
    }

    let mut angles: BTreeMap<u32, f64> = BTreeMap::new();
    for wedge in wedges {
        *angles.entry(wedge.region).or_default() += wedge.angle;
    }
    // The axis is a mirror, so a right angle to it is no turn.
    let straight = if on_axis { [0.5 * PI, PI] } else { [PI, 2.0 * PI] };
    angles
        .values()
        .any(|angle| straight.iter().all(|straight| (angle - straight).abs() > SMOOTH_TURN))
}

/// Closer to the corner than this, a film or a joint holds back more heat than the material does.
fn film_length(wedges: &[Wedge], model: &Model) -> f64 {
    let mut length = f64::INFINITY;
    for wedge in wedges {
        let conductivity = model.materials[wedge.region as usize].conductivity;
        for label in wedge.labels {
            match condition(model, label) {
                Condition::Convection { coefficient, .. } => {
                    length = length.min(conductivity / coefficient)
                }
                Condition::Contact(resistance) => length = length.min(conductivity * resistance),
                _ => {}
            }
        }
    }
    length
}

/// The least λ for which ρ^λ f(angle) conducts heat round the vertex and meets the conditions there.
fn exponent(wedges: &[Wedge], model: &Model) -> f64 {
    let parts = |label: u32| condition(model, label) != Condition::Inner;
    let Some(first) = wedges.iter().position(|wedge| parts(wedge.labels[0])) else {
        // All the way round, f must come back to itself.
        return first_root(|power| {
            carry(wedges.iter(), power, [1.0, 0.0], model)[0]
                + carry(wedges.iter(), power, [0.0, 1.0], model)[1]
                - 2.0
        });
    };

    let in_order: Vec<&Wedge> = wedges[first..].iter().chain(&wedges[..first]).collect();
    let is_held = |label: u32| matches!(condition(model, label), Condition::Temperature(_));
    let mut least = EXPONENTS[1];
    for sector in in_order.split_inclusive(|wedge| parts(wedge.labels[1])) {
        let start = if is_held(sector[0].labels[0]) { [0.0, 1.0] } else { [1.0, 0.0] };
        let vanishing = if is_held(sector[sector.len() - 1].labels[1]) { 0 } else { 1 };
        least = least
            .min(first_root(|power| carry(sector.iter().copied(), power, start, model)[vanishing]));
    }
    least
}

/// Takes f and k f′/λ from the start of some wedges to their end.
fn carry<'a>(
    wedges: impl Iterator<Item = &'a Wedge>,
    power: f64,
    [mut value, mut flux]: [f64; 2],
    model: &Model,
) -> [f64; 2] {
    for wedge in wedges {
        let conductivity = model.materials[wedge.region as usize].conductivity;
        let (sin, cos) = (power * wedge.angle).sin_cos();
        (value, flux) =
            (value * cos + flux / conductivity * sin, flux * cos - conductivity * value * sin);
    }
    [value, flux]
}

fn first_root(f: impl Fn(f64) -> f64) -> f64 {
    let [mut power, greatest] = EXPONENTS;
    let starts_positive = f(power) > 0.0;
    while power < greatest && (f(1.05 * power) > 0.0) == starts_positive {
        power *= 1.05;
    }
    power
}
