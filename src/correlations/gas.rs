//! Vapour that diffuses through a laminar layer of gas to a wall that takes it in.
//!
//! Each function gives the mean Sherwood number m L/(ρ D). `driving` is B = W_i/W − 1, with W the
//! gas's mass fraction in the bulk and W_i that at the interface.

use crate::root::find_root;

/// Still vapour at a vertical plate. It is a fit to the similarity solution with suction, within 4 %
/// for Sc from 0.3 to 2 and B up to 500.
pub(crate) fn still_plate(rayleigh: f64, schmidt: f64, driving: f64) -> f64 {
    let without_suction = 0.670 / (1.0 + (0.492 / schmidt).powf(9.0 / 16.0)).powf(4.0 / 9.0);
    let suction = (1.0 + (0.52 * driving).powf(0.94)).powf(0.75 / 0.94);
    rayleigh.powf(0.25) * without_suction * driving / suction
}

/// A stream along a plate † (Rose, 1980). It is within 6 % of the similarity solution for Sc from
/// 0.3 to 2 and B up to 100, and within 1 % at Sc = 0.55.
pub(crate) fn forced_plate(reynolds: f64, schmidt: f64, driving: f64) -> f64 {
    let without_suction =
        schmidt.sqrt() * (27.8 + 75.9 * schmidt.powf(0.306) + 657.0 * schmidt).powf(-1.0 / 6.0);

    // The suction β solves β + a β^2.14 = c. Each term alone bounds it within a factor of two.
    let (a, c) = (0.941 * schmidt.powf(0.93), driving * without_suction / schmidt);
    let bound = c.min((c / a).powf(1.0 / 2.14));
    let residual = |share: f64| (share * bound + a * (share * bound).powf(2.14)) / c - 1.0;
    let suction = bound * find_root([0.4, 1.1], 1e-14, residual).unwrap_or(1.0);

    2.0 * suction * schmidt * reynolds.sqrt()
}

/// A stream across a tube † (Rose, 1980), with L its diameter.
pub(crate) fn forced_tube(reynolds: f64, schmidt: f64, driving: f64) -> f64 {
    let term = 2.28 * schmidt.cbrt() * driving;
    // This is √(1 + term) − 1, without the loss of digits.
    0.5 * reynolds.sqrt() * term / ((1.0 + term).sqrt() + 1.0)
}

/// The diffusivity of steam in air † (Marrero and Mason, 1972), in m²/s, up to 450 K.
pub(crate) fn steam_in_air(temperature: f64, pressure: f64) -> f64 {
    1.87e-10 * temperature.powf(2.072) / (pressure / 101_325.0)
}
