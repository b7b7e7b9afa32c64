//! The steady distribution of drop sizes, and the heat that it carries, for any law q_d(r).
//!
//! Drops above r_e grow by merging and follow Le Fevre and Rose's n(r). Smaller ones grow by
//! condensation at the rate G and are swept away at the rate 1/τ: d(G n)/dr + n/τ = 0, with τ such
//! that n and its slope are continuous at r_e (Kim & Kim, 2011).
//!
//! Drops crowd each other by their width as seen from above, which is less than twice their radius
//! of curvature below 90°.

use crate::error::{Result, require};
use crate::fem::gauss;
use std::f64::consts::{FRAC_PI_2, PI};

/// Panels are at most this wide in the logarithm of a radius.
const PANEL: f64 = 1.0;
const GAUSS_POINTS: usize = 6;
/// The small drops are followed down to r − r_min = r_min e^−this; the rest is a power law.
const DEPTH: f64 = 16.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Radii {
    pub smallest: f64,
    pub merging: f64,
    pub largest: f64,
    /// See [`width_ratio`].
    pub width_ratio: f64,
}

impl Radii {
    /// Kim & Kim's published model spaces drops by their radius of curvature at every angle.
    pub fn as_published(self) -> Self {
        Self { merging: self.merging * self.width_ratio, width_ratio: 1.0, ..self }
    }
}

/// A cap's half-width, as seen from above, over its radius of curvature.
pub(crate) fn width_ratio(angle: f64) -> f64 {
    if angle < FRAC_PI_2 { angle.sin() } else { 1.0 }
}

/// The heat flux, and samples of (r, d flux/d ln r) in ascending order of r.
pub(super) struct FluxSpectrum {
    pub flux: f64,
    pub samples: Vec<[f64; 2]>,
}

/// Le Fevre and Rose's n(r): drops per area and per radius.
pub(super) fn merged_density(radius: f64, largest: f64, width_ratio: f64) -> f64 {
    let half_width = width_ratio * radius;
    (radius / largest).powf(-2.0 / 3.0) / (3.0 * PI * half_width * half_width * largest)
}

/// `conductance` gives q_d/(ΔT − ΔT_curv) for a radius.
pub(super) fn integrate(
    radii: Radii,
    delta_t: f64,
    conductance: impl Fn(f64) -> Result<f64>,
) -> Result<FluxSpectrum> {
    let Radii { smallest, merging, largest, width_ratio } = radii;
    let (nodes, weights) = gauss(GAUSS_POINTS);
    let rule = |from: f64, to: f64| {
        nodes.iter().zip(&weights).map(move |(x, w)| (from + x * (to - from), w * (to - from)))
    };
    let heat_rate = |radius: f64| {
        conductance(radius).map(|conductance| conductance * delta_t * (1.0 - smallest / radius))
    };
    // G, up to a constant factor that cancels, is this times r − r_min.
    let growth_factor =
        |radius: f64| conductance(radius).map(|conductance| conductance / radius.powi(3));

    let step = 0.05;
    let log_factor = |steps: f64| growth_factor(merging * (steps * step).exp()).map(f64::ln);
    let differences =
        8.0 * (log_factor(1.0)? - log_factor(-1.0)?) - (log_factor(2.0)? - log_factor(-2.0)?);
    let growth_slope = differences / (12.0 * step) + merging / (merging - smallest);
    let sweeping =
        growth_factor(merging)? * (merging - smallest) / merging * (8.0 / 3.0 - growth_slope);
    require!(
        sweeping > 0.0 && smallest < merging,
        "the smallest drop (r_min = {smallest:.3e} m) is too near the size at which drops merge (r_e = {merging:.3e} m) \
         for the population balance to hold; raise ΔT or lower the site density"
    );

    // q_d n = (q_d n)ₑ (r/rₑ)² exp ∫ dr/(τ G), from r to rₑ. It is smooth in y = ln(r − r_min).
    let at_merging = heat_rate(merging)? * merged_density(merging, largest, width_ratio);
    let survival_rate = |y: f64| growth_factor(smallest + y.exp()).map(|factor| sweeping / factor);
    let survival = |from: f64, to: f64| {
        rule(from, to).map(|(y, weight)| Ok(weight * survival_rate(y)?)).sum::<Result<f64>>()
    };
    let small_density = |y: f64, exponent: f64| {
        at_merging * ((smallest + y.exp()) / merging).powi(2) * exponent.exp()
    };
    let (mut flux, mut spectrum, mut exponent) = (0.0, Vec::new(), 0.0);
    let (top, bottom) = ((merging - smallest).ln(), smallest.ln() - DEPTH);
    for [low, high] in panels(bottom, top).rev() {
        for (y, weight) in rule(low, high).rev() {
            let density = small_density(y, exponent + survival(y, high)?);
            flux += weight * density * y.exp();
            spectrum.push([smallest + y.exp(), density * (smallest + y.exp())]);
        }
        exponent += survival(low, high)?;
    }
    flux += small_density(bottom, exponent) * bottom.exp() / (1.0 - survival_rate(bottom)?);
    spectrum.reverse();

    for (log_radius, weight) in
        panels(merging.ln(), largest.ln()).flat_map(|[low, high]| rule(low, high))
    {
        let radius = log_radius.exp();
        let per_log_radius =
            heat_rate(radius)? * merged_density(radius, largest, width_ratio) * radius;
        flux += weight * per_log_radius;
        spectrum.push([radius, per_log_radius]);
    }
    Ok(FluxSpectrum { flux, samples: spectrum })
}

fn panels(from: f64, to: f64) -> impl DoubleEndedIterator<Item = [f64; 2]> {
    let count = ((to - from) / PANEL).ceil() as usize;
    (0..count).map(move |k| [k, k + 1].map(|k| from + (to - from) * k as f64 / count as f64))
}
