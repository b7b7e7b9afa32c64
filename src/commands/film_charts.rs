//! A laminar film down a plate, and how it nears the thickness that radiation allows.

use super::common::{COEFFICIENT, METRES};
use crate::correlations::film::nusselt_thickness;
use crate::output::chart::{Axis, Chart, Stroke::*};
use crate::output::figures::log_spaced;
use crate::{FilmHeat, FilmRegime};

const DISTANCE: &str = "distance from the top x";
const THICKNESS: &str = "thickness δ";
const COEFFICIENT_NAME: &str = "local h = k/δ";
const NUSSELT: &str = "without radiation";

pub(super) fn film_charts(heat: &FilmHeat, length: f64) -> Vec<Chart> {
    let film = &heat.properties;
    let solved = |x: f64| [x, heat.thickness_at(x).unwrap_or(f64::NAN)];
    let nusselt = |x: f64| [x, nusselt_thickness(film, x)];
    let coefficient = |[x, thickness]: [f64; 2]| [x, film.local_coefficient(thickness)];
    // δ starts as the fourth root of x, and h is infinite there.
    let stations = (0..=100).map(|step| length * (f64::from(step) / 100.0).powi(4));
    let below_top = log_spaced([0.01 * length, length], 100);

    let distance = Axis::linear(DISTANCE, METRES);
    let upright = Axis::linear(THICKNESS, METRES);
    let mut upper = Chart::new("The laminar film down the plate", distance.clone(), upright).with(
        THICKNESS,
        Solid,
        stations.map(solved),
    );
    let local = below_top.map(solved).map(coefficient);
    let lower = Chart::new("", distance, Axis::linear(COEFFICIENT_NAME, COEFFICIENT)).with(
        COEFFICIENT_NAME,
        Solid,
        local,
    );
    if heat.regime != FilmRegime::Laminar {
        let regime = heat.regime.name();
        let remark = format!("The film is {regime} at the bottom, so it will differ from this.");
        upper.remarks.push(remark.as_str().into());
    }
    let Some(limit) = heat.asymptotic_thickness.filter(|limit| limit.is_finite()) else {
        return vec![upper, lower];
    };

    // Nusselt's film would reach the limit here, which may be far beyond the plate.
    let reach = length * (limit / nusselt_thickness(film, length)).powi(4);
    let ends = [f64::min(1e-3 * reach, 0.3 * length), f64::max(100.0 * reach, length)];
    let approach = Chart::new(
        "The approach to the asymptote",
        Axis::log(DISTANCE, METRES),
        Axis::linear(THICKNESS, METRES),
    )
    .with(THICKNESS, Solid, log_spaced(ends, 200).map(solved))
    .with(NUSSELT, Dashed, log_spaced([ends[0], 2.0 * reach], 100).map(nusselt))
    .with("asymptotic thickness", Dashed, ends.map(|x| [x, limit]))
    .with("bottom of the plate", Markers, [solved(length)]);
    vec![upper, lower, approach]
}
