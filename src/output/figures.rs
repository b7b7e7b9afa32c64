//! Charts that both a command and the validation report draw.

use super::chart::{Axis, Chart, Stroke};
use super::unit::Unit;
use crate::boiling::{BoilingCurve, BoilingRegime::*};

/// `count` values from one end to the other, evenly spaced in their logarithm.
pub(crate) fn log_spaced([low, high]: [f64; 2], count: usize) -> impl Iterator<Item = f64> + Clone {
    (0..count).map(move |k| low * (high / low).powf(k as f64 / (count - 1) as f64))
}

/// The curve over a range of superheat, with each regime in its own colour and both extremes marked.
pub(crate) fn boiling_chart(curve: &BoilingCurve, [low, high]: [f64; 2]) -> Chart {
    let superheats = log_spaced([if low > 0.0 { low } else { 1e-3 * high }, high], 600);
    let points: Vec<_> =
        superheats.filter_map(|delta_t| Some((delta_t, curve.at(delta_t).ok()?))).collect();
    let mut chart = Chart::new(
        "Pool-boiling curve",
        Axis::log("wall superheat ΔT", Unit::Plain("K")),
        Axis::log("heat flux", Unit::Prefixed("W/m²")),
    );
    for regime in [Convection, Nucleate, Transition, Film] {
        let in_regime = points.iter().filter(|(_, point)| point.regime == regime);
        let stroke = if regime == Transition { Stroke::Dashed } else { Stroke::Solid };
        let line = in_regime.map(|(delta_t, point)| [*delta_t, point.heat_flux]);
        chart = chart.with(regime.name(), stroke, line);
    }

    let Some((_, first)) = points.first() else { return chart };
    let minimum = first.minimum_delta_t.map(|delta_t| [delta_t, first.minimum_flux]);
    chart
        .with("critical flux", Stroke::Markers, [[first.critical_delta_t, first.critical_flux]])
        .with("minimum flux", Stroke::Markers, minimum)
}
