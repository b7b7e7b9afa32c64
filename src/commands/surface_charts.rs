//! The sizes of a surface's drops, which of them carry its heat, and what gas takes off it.

use super::block::Inputs;
use super::common::{FLUX, METRES, has_flow};
use super::gas_chart::gas_chart;
use crate::output::chart::{Axis, Chart, Stroke};
use crate::output::figures::log_spaced;
use crate::output::unit::Unit;
use crate::{CooledSurface, Cooling, Fluid, Result, SizeBin, Surface, SurfaceFlux};
use std::f64::consts::LN_10;

pub(super) fn charts(cooled: &CooledSurface, exact: &SurfaceFlux) -> Vec<Chart> {
    let per_decade = |flux: &SurfaceFlux| -> Vec<[f64; 2]> {
        // The density is infinite at r_min itself, where it holds next to no heat.
        let smallest = flux.spectrum.first().map_or(0.0, |[radius, _]| *radius);
        let shown = flux.spectrum.iter().filter(|[radius, _]| *radius > 1.05 * smallest);
        shown.map(|&[radius, flux]| [radius, flux * LN_10]).collect()
    };
    let mut heat = Chart::new(
        "Which drops carry the heat",
        Axis::log("drop radius", METRES),
        Axis::linear("heat flux per decade of radius", FLUX),
    );

    if exact.counted.is_none() {
        heat = heat.with("finite elements", Stroke::Solid, per_decade(exact));
        for (label, flux) in [("Kim & Kim", cooled.kim_kim()), ("Carey series", cooled.carey())] {
            heat = heat.with(label, Stroke::Dashed, flux.iter().flat_map(per_decade));
        }
        return vec![heat];
    }

    let counted = exact.bins.iter().map(|&SizeBin { radii: [low, high], heat_flux, .. }| {
        [(low * high).sqrt(), heat_flux / (high / low).log10()]
    });
    heat = heat.with("counted", Stroke::Markers, counted);
    heat = heat.with("too small to see, modelled", Stroke::Solid, per_decade(exact));
    vec![counted_sizes(cooled, &exact.bins), heat]
}

/// `cool` balances a surface as the case does, and `case` holds its own gas fraction and h.
pub(super) fn against_gas(
    inputs: Inputs,
    surface: Surface,
    cool: impl Fn(&Surface) -> Result<CooledSurface>,
    (fluid, cooling): (&Fluid, &Cooling),
    case: [f64; 2],
) -> Chart {
    // A flow at each point would take minutes.
    let still = surface.inner_flow(false);
    let name = if has_flow(inputs) { "drops without flow" } else { "drops" };

    let drops = |gas| Some(cool(&still.gas(gas)).ok()?.flux().ok()?.coefficient);
    let film = |gas| Some(surface.film().gas(gas).solve(fluid, cooling).ok()?.coefficient);
    gas_chart(inputs, &[(name, &drops), ("Nusselt film", &film)], case)
}

fn counted_sizes(cooled: &CooledSurface, bins: &[SizeBin]) -> Chart {
    let counted = bins.iter().map(|&SizeBin { radii: [low, high], density, .. }| {
        [(low * high).sqrt(), density / (high - low)]
    });
    let chart =
        size_chart("The sizes of the counted drops").with("counted", Stroke::Markers, counted);
    add_le_fevre_rose(chart, cooled, cooled.largest_radius)
}

pub(super) fn size_chart(title: &str) -> Chart {
    Chart::new(
        title,
        Axis::log("drop radius", METRES),
        Axis::log("drops per area and radius", Unit::Plain("1/m³")),
    )
}

/// Adds their n(r), from a radius up to r_max.
pub(super) fn add_le_fevre_rose(chart: Chart, cooled: &CooledSurface, least_radius: f64) -> Chart {
    let radii = log_spaced([least_radius, cooled.departure_radius], 50);
    let label = format!("Le Fevre and Rose, r_max = {}", METRES.show(cooled.departure_radius, 3));
    chart.with(
        label.as_str(),
        Stroke::Solid,
        radii.map(|radius| [radius, cooled.merged_density(radius)]),
    )
}
