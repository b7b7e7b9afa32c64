//! The scatter between runs, and whether their means have stopped drifting.

use super::record::{Record, Stage};

/// The two halves of the counted time may differ by this share in flux. A fading start then biases
/// the mean by about half of it.
const FLUX_DRIFT: f64 = 0.01;
/// The same for the volume on the wall. It shows large drops that build up too slowly to move the flux yet.
const VOLUME_DRIFT: f64 = 0.2;
/// One run has no scatter to judge by, so only a drift this many times as large counts.
const FOR_ONE_RUN: f64 = 5.0;

/// The mean of some values, and its standard error if there are several.
pub(super) fn mean_and_error(values: impl Iterator<Item = f64> + Clone) -> (f64, Option<f64>) {
    let count = values.clone().count() as f64;
    let mean = values.clone().sum::<f64>() / count;
    let squares: f64 = values.map(|value| (value - mean).powi(2)).sum();
    (mean, (count > 1.0).then(|| (squares / (count * (count - 1.0))).sqrt()))
}

/// Says why the means are not those of a steady state, if they are not.
pub(super) fn doubt(records: &[Record]) -> Option<String> {
    if let Some(drift) = drift(records, |stage| stage.heat_flux, FLUX_DRIFT) {
        return Some(format!(
            "the flux moves by {:+.1} % between the halves of the counted time",
            100.0 * drift
        ));
    }
    if let Some(drift) = drift(records, |stage| stage.held_volume, VOLUME_DRIFT) {
        return Some(format!(
            "the liquid on the wall moves by {:+.0} % between the halves of the counted time",
            100.0 * drift
        ));
    }

    let turned_over = records.iter().filter(|record| record.has_turned_over).count();
    (2 * turned_over < records.len())
        .then(|| "the first drops had not left by the settling time".into())
}

/// The relative change between the halves, if it is clearly more than `allowed`.
fn drift(records: &[Record], figure: fn(&Stage) -> f64, allowed: f64) -> Option<f64> {
    let halves = records.iter().map(|record| record.halves.each_ref().map(figure));
    let (level, _) = mean_and_error(halves.clone().map(|[first, second]| 0.5 * (first + second)));
    let (change, error) = mean_and_error(halves.map(|[first, second]| (second - first) / level));

    // The factor follows Student's t, so that chance alone seldom passes it.
    let factor = 2.0 + 8.0 / (records.len() as f64 - 1.0);
    let limit = error.map_or(FOR_ONE_RUN * allowed, |error| allowed + factor * error);
    (change.abs() > limit).then_some(change)
}
