//! How h falls as the gas in the vapour rises.

use super::block::Inputs;
use super::common::COEFFICIENT;
use super::gas::of_its_kind;
use crate::Gas;
use crate::output::chart::{Axis, Chart, Stroke};
use crate::output::figures::log_spaced;
use crate::output::unit::Unit;

/// The mass fractions that the chart spans, unless its case lies beyond them.
const USUAL_FRACTIONS: [f64; 2] = [1e-5, 0.5];
const POINTS: usize = 30;

/// A curve's name, and its h under a gas where the model has one.
pub(super) type Curve<'a> = (&'a str, &'a dyn Fn(Gas) -> Option<f64>);

/// `case` holds the case's own gas fraction and h. The vapour's state and the cooling stay as they are.
pub(super) fn gas_chart(inputs: Inputs, curves: &[Curve], case: [f64; 2]) -> Chart {
    let [mut least, mut most] = USUAL_FRACTIONS;
    if case[0] > 0.0 {
        (least, most) = (least.min(case[0]), most.max(case[0]));
    }
    let mut chart = Chart::new(
        "What gas takes off h",
        Axis::log("mass fraction of gas", Unit::Percent),
        Axis::log("h", COEFFICIENT),
    );

    for &(name, coefficient) in curves {
        let at = |fraction: f64| coefficient(of_its_kind(Gas::mass_fraction(fraction), inputs));
        let points = log_spaced([least, most], POINTS)
            .filter_map(|fraction| Some([fraction, at(fraction)?]));
        chart = chart.with(name, Stroke::Solid, points);

        let pure = at(0.0).into_iter().flat_map(|pure| [[least, pure], [most, pure]]);
        chart = chart.with(format!("{name}, without gas").as_str(), Stroke::Dashed, pure);
    }
    chart.with("this case", Stroke::Markers, Some(case).filter(|_| case[0] > 0.0))
}
