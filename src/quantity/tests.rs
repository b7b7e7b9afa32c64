use super::parse::{Sweep, parse_si};
use super::units::Dimension::{self, *};
use super::units::SI;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn values(text: &str, dimension: Dimension) -> Vec<f64> {
    let sweep = Sweep::parse(text, dimension, SI).unwrap();
    (0..sweep.len()).map(|index| sweep.value(index)).collect()
}

#[test]
fn units_convert_to_the_very_number_one_would_type() {
    #[rustfmt::skip]
    let cases = [
        ("10um", Length, 1e-5), ("10 µm", Length, 1e-5), ("10 μm", Length, 1e-5), ("1.5E3 NM", Length, 1.5e-6), ("2uL", Volume, 2e-9),
        ("100C", Temperature, 373.15), ("100 °C", Temperature, 373.15), ("212F", Temperature, 373.15), ("5C", TemperatureDifference, 5.0),
        ("9F", TemperatureDifference, 5.0), ("1atm", Pressure, 101_325.0), ("0.15bar", Pressure, 15e3), ("120mbar", Pressure, 12e3),
        ("9460kPa", Pressure, 9.46e6), ("15MW/m2K", Coefficient, 15e6), ("2 W/(m²·K)", Coefficient, 2.0), ("2 W m-1 K-1", Conductivity, 2.0),
        ("1e7/cm2", AreaDensity, 1e11), ("90°", Angle, 90.0), ("60KW/m2K", Coefficient, 6e4), ("5g/kg", Number, 5e-3),
    ];
    for (text, dimension, expected) in cases {
        assert_eq!(parse_si(text, dimension), Ok(expected), "{text}");
    }
}

#[test]
fn doubtful_quantities_are_refused() {
    for (text, dimension) in [
        ("10K", Length),
        ("1Mm", Length),
        ("1mPa", Pressure),
        ("1mW/m2K", Coefficient),
        ("60kW/m2K", Flux),
        ("4.2kJ/(kg K)", SpecificEnergy),
        ("5mW/m3", Flux),
        ("NaN", Length),
        ("inf", Length),
        ("1e999", Length),
        ("1.2.3", Length),
        ("", Length),
        ("1 2", Length),
        ("5/", Number),
    ] {
        assert!(parse_si(text, dimension).is_err(), "{text}");
    }
    for text in [
        "1..10",
        "1..10:0",
        "1..10:1",
        "1..10:2.5",
        "0..1:5log",
        "1,,2",
        "1...5:3",
        "1..2:20000000",
        "1..2:3kg",
    ] {
        assert!(Sweep::parse(text, Length, SI).is_err(), "{text}");
    }
}

#[test]
fn sweeps_include_both_ends_and_take_the_last_unit() {
    assert_eq!(values("1,2,5um", Length), [1e-6, 2e-6, 5e-6]);
    assert_eq!(values("1mm,2,5um", Length), [1e-3, 2e-6, 5e-6]);
    assert_eq!(values("0.1..0.5:5", Number), [0.1, 0.2, 0.3, 0.4, 0.5]);
    assert_eq!(values("20..40C:3", Temperature), [293.15, 303.15, 313.15]);
    assert_eq!(values("1um..1mm:4log", Length), [1e-6, 1e-5, 1e-4, 1e-3]);
    assert_eq!(values("7,-1..1:3", Number), [7.0, -1.0, 0.0, 1.0]);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_number_reads_back_exactly(value in proptest::num::f64::NORMAL) {
        prop_assert_eq!(parse_si(&format!("{value:?}"), Length), Ok(value));
    }

    #[test]
    fn any_sweep_that_is_accepted_is_finite(text in "([-+]?[0-9]{1,3}|e[0-9]{1,3}|\\.\\.|[.,: ]|log|um|µ|C|°){0,9}") {
        if let Ok(sweep) = Sweep::parse(&text, Length, SI) {
            prop_assert!([0, sweep.len() / 2, sweep.len() - 1].iter().all(|&index| sweep.value(index).is_finite()));
        }
    }
}

#[test]
fn the_values_of_a_range_are_its_points_rounded_in_decimal() {
    for (start, end) in [(1e-12_f64, 1e15_f64), (0.99e-3, 1.01e-3)] {
        for (step, value) in
            values(&format!("{start:e}..{end:e}:2701log"), Number).into_iter().enumerate()
        {
            let exact = start * (end / start).powf(step as f64 / 2700.0);
            assert!((value / exact - 1.0).abs() < 6e-13, "{value} for {exact}");
            assert_eq!(format!("{value:.12e}").parse(), Ok(value));
        }
    }
    assert_eq!(values("-0.3..0.3:7", Number), [-0.3, -0.2, -0.1, 0.0, 0.1, 0.2, 0.3]);
}
