//! One drop's q_d against ΔT, up to that of its case, beside the closed forms.

use super::common::{KELVIN, WATTS};
use crate::output::chart::{Axis, Chart, Stroke};
use crate::{Accuracy, DropletRates, SolvedDroplet};

/// `case` is its ΔT and its q_d. With an accuracy for a flow, that is solved at each step.
pub(super) fn drop_chart(still: &SolvedDroplet, flow: Option<&Accuracy>, case: [f64; 2]) -> Chart {
    // Without a flow, the lines are straight.
    let (steps, mut points) = (if flow.is_some() { 16 } else { 1 }, Vec::new());
    for step in 0..=steps {
        let delta_t = case[0] * f64::from(step) / f64::from(steps);
        let rates = match flow {
            Some(accuracy) => still.attempt_flow(delta_t, accuracy).and_then(|flow| flow.rates()),
            None => still.rates(delta_t),
        };
        points.extend(rates.map(|rates| (delta_t, rates)));
    }

    let line = |rate: fn(&DropletRates) -> Option<f64>| {
        points.iter().filter_map(move |(delta_t, rates)| Some([*delta_t, rate(rates)?]))
    };
    let without_flow =
        flow.map(|_| [0.0, case[0]].map(|delta_t| [delta_t, still.heat_rate(delta_t)]));
    Chart::new("q_d against ΔT", Axis::linear("ΔT", KELVIN), Axis::linear("q_d", WATTS))
        .with("q_d, finite elements", Stroke::Solid, line(|rates| Some(rates.heat_rate)))
        .with("without flow", Stroke::Dashed, without_flow.into_iter().flatten())
        .with("Carey 9.28: 4π r k ΔT_cond", Stroke::Dashed, line(|rates| rates.carey_9_28))
        .with("Carey series", Stroke::Dashed, line(|rates| rates.carey))
        .with("Kim & Kim", Stroke::Dashed, line(|rates| Some(rates.kim_kim)))
        .with("this case", Stroke::Markers, [case])
}
