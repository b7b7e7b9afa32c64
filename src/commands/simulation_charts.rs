//! A simulation's flux against time, and the sizes of its drops.

use super::common::FLUX;
use super::surface_charts::{add_le_fevre_rose, size_chart};
use crate::output::chart::{Axis, Chart, Stroke};
use crate::output::unit::Unit;
use crate::{CooledSurface, SimulatedSurface};

pub(super) fn charts(
    simulated: &SimulatedSurface,
    modelled: Option<&CooledSurface>,
    modelled_coefficient: Option<f64>,
) -> Vec<Chart> {
    let after_settling = |flux: f64| [[simulated.settling_time, flux], [simulated.time, flux]];
    let mut history = Chart::new(
        "The flux from a dry wall on",
        Axis::linear("time", Unit::Prefixed("s")),
        Axis::linear("heat flux", FLUX),
    )
    .with(
        "first run",
        Stroke::Solid,
        simulated.history.iter().map(|state| [state.time, state.heat_flux]),
    )
    .with("mean of all runs", Stroke::Solid, after_settling(simulated.heat_flux));
    if let Some((modelled, coefficient)) = modelled.zip(modelled_coefficient) {
        history = history.with(
            "modelled sizes",
            Stroke::Dashed,
            after_settling(coefficient * modelled.delta_t),
        );
    }

    let mut sizes = size_chart("The sizes of the drops").with(
        "simulated",
        Stroke::Markers,
        simulated.sizes.iter().copied(),
    );
    if let Some(modelled) = modelled {
        sizes = add_le_fevre_rose(sizes, modelled, modelled.merging_radius);
    }
    vec![history, sizes]
}
