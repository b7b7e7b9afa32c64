//! The lowest and highest temperature of a solved field.

use super::model::{Condition, Model};
use super::temperature::Temperature;
use crate::fem::Sampler;
use crate::mesh::{Bounds, Point, Shape};
use crate::parallel;

#[derive(Clone, Copy)]
pub(super) struct Extreme {
    pub value: f64,
    /// The extreme's cell and reference point, unless it is a temperature that was given.
    pub place: Option<(usize, Point)>,
}

/// The least and greatest temperature: sampled in every cell, then closed in on in the best ones.
pub(super) fn extremes(temperature: &Temperature) -> [Extreme; 2] {
    let Temperature { space, model, offset, reference, .. } = temperature;
    let samplers =
        Shape::ALL.map(|shape| Sampler::new(space, shape, &shape.lattice_points(space.order)));
    let cells = model.closed_grid.as_ref().unwrap_or(&space.grid).cells.len();
    let range_in = |cell: usize| {
        let sampler = &samplers[space.grid.cells[cell].shape as usize];
        let range = Bounds::around(offset.sample(space, cell, sampler).map(|(value, _)| [value]));
        (range.low[0], range.high[0])
    };
    let ranges = parallel::tabulate(cells, 1024, range_in);

    let extreme = |(sign, limit): (f64, f64)| {
        let height = |cell: usize| f64::max(sign * ranges[cell].0, sign * ranges[cell].1);
        let best =
            (0..ranges.len()).max_by(|&a, &b| height(a).total_cmp(&height(b))).unwrap_or_default();
        let touches_best = |&cell: &usize| {
            let of_best = space.grid.cells[best].corners();
            space.grid.cells[cell].corners().iter().any(|vertex| of_best.contains(vertex))
        };

        let (mut peak, mut place) = (f64::NEG_INFINITY, None);
        for cell in (0..ranges.len()).filter(touches_best) {
            let (summit, point) = climb(space.grid.cells[cell].shape, |point| {
                sign * temperature.offset_at((cell, point))
            });
            if summit > peak {
                (peak, place) = (summit, Some((cell, point)));
            }
        }

        let value = reference + sign * peak.max(height(best));
        if sign * (limit - value) <= 4.0 * f64::EPSILON * reference.abs().max(value.abs()) {
            return Extreme { value: limit, place: None };
        }
        Extreme { value, place }
    };
    let [least, greatest] = data_range(model);
    let found = parallel::map([(-1.0, least), (1.0, greatest)], extreme);
    [found[0], found[1]]
}

/// The greatest value on ever smaller lattices round the best point so far.
fn climb(shape: Shape, height: impl Fn(Point) -> f64) -> (f64, Point) {
    let (mut centre, mut best) = (shape.centre(), f64::NEG_INFINITY);
    for step in (0..16).map(|level| 0.4 * 0.5_f64.powi(level)) {
        let origin = centre;
        for [i, j] in Shape::Quadrilateral.lattice(4) {
            let point = shape
                .clamp([origin[0] + step * (i as f64 - 2.0), origin[1] + step * (j as f64 - 2.0)]);
            let value = height(point);
            if value > best {
                (centre, best) = (point, value);
            }
        }
    }
    (best, centre)
}

/// What the maximum principle allows. The discrete field overshoots it beside a jump in the data.
pub(super) fn data_range(model: &Model) -> [f64; 2] {
    let given = Bounds::around(
        model.conditions.iter().filter_map(|condition| condition.temperature()).map(|t| [t]),
    );
    let fluxes = model
        .conditions
        .iter()
        .map(|condition| if let Condition::Flux(flux) = condition { *flux } else { 0.0 });
    let supplies = Bounds::around(
        model.materials.iter().map(|material| material.source).chain(fluxes).map(|supply| [supply]),
    );
    [
        if supplies.low[0] < 0.0 { f64::NEG_INFINITY } else { given.low[0] },
        if supplies.high[0] > 0.0 { f64::INFINITY } else { given.high[0] },
    ]
}
