//! Tests through the public API.

mod arrays;
mod condensers;
mod conduction;
mod correlations;
mod drops;
mod fits;
mod gases;
mod growth;
mod meshes;
mod messages;
mod refinement;
mod simulations;
mod solver;

use dropwise::{Conditions, Droplet, Fluid, Interface, Size, Warning};
use proptest::strategy::Strategy;

fn steam() -> Fluid {
    Fluid::water_at_pressure(101_325.0).unwrap()
}

fn unit_conditions(biot: f64) -> Conditions {
    Conditions::default().conductivity(1.0).interface(Interface::Coefficient(biot))
}

/// With a base radius and a conductivity of 1, the interface coefficient is the Biot number.
fn unit_drop(degrees: f64, biot: f64) -> Droplet {
    Droplet::new(Size::BaseRadius(1.0), degrees.to_radians())
        .unwrap()
        .conditions(unit_conditions(biot))
}

#[track_caller]
fn assert_close(value: f64, expected: f64, tolerance: f64) {
    let error = (value / expected - 1.0).abs();
    assert!(error <= tolerance, "{value} is not {expected}: off by {error:.1e}");
}

fn kinds(warnings: &[Warning]) -> Vec<&'static str> {
    warnings.iter().map(Warning::kind).collect()
}

/// Numbers from 10^low to 10^high, spread evenly in their logarithm.
fn decades(low: f64, high: f64) -> impl Strategy<Value = f64> {
    (low..high).prop_map(|power| 10_f64.powf(power))
}

fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(2);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}
