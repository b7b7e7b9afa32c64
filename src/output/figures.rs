//! Charts that both a command and the validation report draw.

use super::chart::{Axis, Chart, Stroke};
use crate::boiling::{BoilingCurve, REGIMES};
use crate::text::Unit;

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
    for regime in REGIMES {
        let own = points
            .iter()
            .filter(|(_, point)| point.regime == regime)
            .map(|(delta_t, point)| [*delta_t, point.flux]);
        chart = chart.with(
            regime,
            if regime == "transition" { Stroke::Dashed } else { Stroke::Solid },
            own,
        );
    }
    let Some((_, first)) = points.first() else { return chart };
    let minimum = first.minimum[0].zip(first.minimum[1]).map(<[f64; 2]>::from);
    chart.with("critical flux", Stroke::Markers, [first.peak]).with(
        "minimum flux",
        Stroke::Markers,
        minimum,
    )
}
