//! The sizes of a surface's drops, and which of them carry its heat.

use super::common::{FLUX, METRES};
use super::counted::Counted;
use crate::mesh::Point;
use crate::output::chart::{Axis, Chart, Stroke};
use crate::output::figures::log_spaced;
use crate::surface::{BINS_PER_DECADE, FluxSpectrum, HeatSum, merged_density};
use crate::text::Unit;
use std::f64::consts::LN_10;

fn heat_chart() -> Chart {
    Chart::new(
        "Which drops carry the heat",
        Axis::log("drop radius", METRES),
        Axis::linear("heat flux per decade of radius", FLUX),
    )
}

fn per_decade(carried: &FluxSpectrum, smallest: f64, share: f64) -> impl Iterator<Item = Point> {
    // The density is infinite at r_min itself, where it holds next to no heat.
    let shown = carried.spectrum.iter().filter(move |[radius, _]| *radius > 1.05 * smallest);
    shown.map(move |&[radius, flux]| [radius, share * flux * LN_10])
}

/// By finite elements, Kim & Kim's law and Carey's.
pub(super) fn modelled_heat(laws: [Option<&FluxSpectrum>; 3], smallest: f64) -> Chart {
    let lines = [
        ("finite elements", Stroke::Solid),
        ("Kim & Kim", Stroke::Dashed),
        ("Carey series", Stroke::Dashed),
    ];
    let mut chart = heat_chart();
    for ((label, stroke), carried) in lines.into_iter().zip(laws) {
        if let Some(carried) = carried {
            chart = chart.with(label, stroke, per_decade(carried, smallest, 1.0));
        }
    }
    chart
}

/// Each bin's least and greatest radius, its count and its heat.
fn bins(counted: &Counted) -> impl Iterator<Item = ([f64; 2], usize, HeatSum)> {
    counted.census.bins.iter().map(|(&step, &(count, heat))| {
        let [low, high] = [step, step + 1].map(|k| 10_f64.powf(f64::from(k) / BINS_PER_DECADE));
        // The resolution cuts the first bin short.
        let is_cut = counted.unseen_radius > low && counted.unseen_radius < 0.98 * high;
        ([if is_cut { counted.unseen_radius } else { low }, high], count, heat)
    })
}

pub(super) fn counted_sizes(counted: &Counted, departure: Option<f64>, width_ratio: f64) -> Chart {
    let measured = bins(counted).map(|([low, high], count, _)| {
        [(low * high).sqrt(), count as f64 / (counted.area * (high - low))]
    });
    let largest = departure.unwrap_or(counted.census.largest_radius);
    let radii = log_spaced([counted.unseen_radius, largest], 50);

    let label = format!("Le Fevre and Rose, r_max = {}", METRES.show(largest, 3));
    Chart::new(
        "The sizes of the counted drops",
        Axis::log("drop radius", METRES),
        Axis::log("drops per area and radius", Unit::Plain("1/m³")),
    )
    .with("counted", Stroke::Markers, measured)
    .with(
        label.as_str(),
        Stroke::Solid,
        radii.map(|radius| [radius, merged_density(radius, largest, width_ratio)]),
    )
}

pub(super) fn counted_heat(
    counted: &Counted,
    unseen: &FluxSpectrum,
    smallest: f64,
    delta_t: f64,
) -> Chart {
    let measured = bins(counted).map(|([low, high], _, heat)| {
        [(low * high).sqrt(), heat.at(delta_t) / (counted.area * (high / low).log10())]
    });
    heat_chart().with("counted", Stroke::Markers, measured).with(
        "too small to see, modelled",
        Stroke::Solid,
        per_decade(unseen, smallest, 1.0 - counted.coverage),
    )
}
