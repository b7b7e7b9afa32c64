//! Least squares: closed forms, the real model with noise, and each doubt.

use crate::{assert_close, kinds};
use dropwise::{Conditions, Cooling, Error, Fit, Fitted, Fluid, Result, Solver, Surface, Unknown};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use rayon::prelude::*;

/// Fits one unknown to one measurement.
fn invert(unknown: Unknown, measured: f64, model: impl Fn(f64) -> Result<f64>) -> Fitted {
    Fit::new([measured]).unknown(unknown).solve(|values| Ok(vec![model(values[0])?])).unwrap()
}

fn line(xs: &[f64]) -> impl Fn(&[f64]) -> Result<Vec<f64>> {
    move |values| Ok(xs.iter().map(|x| values[0] + values[1] * x).collect())
}

fn two_unknowns(fit: Fit) -> Fit {
    fit.unknown(Unknown::new("a", 1.0)).unknown(Unknown::new("b", 1.0))
}

#[test]
fn a_weighted_straight_line_has_the_textbook_values_and_covariance() {
    let (xs, ys) = ([1.0, 2.0, 4.0, 7.0, 9.0], [-0.8, 1.1, 5.3, 10.6, 15.2]);
    let errors = [0.2, 0.1, 0.3, 0.4, 0.25];
    let sum = |term: &dyn Fn(usize) -> f64| {
        (0..5).map(|k| term(k) / (errors[k] * errors[k])).sum::<f64>()
    };
    let [s, sx, sxx] = [0, 1, 2].map(|power| sum(&|k| f64::powi(xs[k], power)));
    let [sy, sxy] = [0, 1].map(|power| sum(&|k| ys[k] * f64::powi(xs[k], power)));
    let determinant = s * sxx - sx * sx;

    let fitted = two_unknowns(Fit::new(ys).errors(errors)).solve(line(&xs)).unwrap();
    assert_close(fitted.values[0], (sxx * sy - sx * sxy) / determinant, 1e-4);
    assert_close(fitted.values[1], (s * sxy - sx * sy) / determinant, 1e-4);
    assert_close(fitted.covariance[0][0], sxx / determinant, 2e-3);
    assert_close(fitted.covariance[0][1], -sx / determinant, 2e-3);
    assert_close(fitted.standard_errors[1].unwrap(), (s / determinant).sqrt(), 1e-3);
    assert_close(fitted.correlation[1][0], -sx / (s * sxx).sqrt(), 1e-3);
    assert!(fitted.warnings.is_empty(), "{:?}", fitted.warnings);
}

#[test]
fn without_errors_a_constant_is_the_geometric_mean() {
    // The logarithms are −1, 0 and 1 about ln 6, so their standard deviation is 1.
    let measured = [-1.0, 0.0, 1.0].map(|step| 6.0 * f64::exp(step));
    let fit = Fit::new(measured).unknown(Unknown::positive("c", 100.0));
    let fitted = fit.solve(|values| Ok(vec![values[0]; 3])).unwrap();
    assert_close(fitted.values[0], 6.0, 1e-6);
    assert_close(fitted.standard_errors[0].unwrap(), 6.0 / 3_f64.sqrt(), 1e-6);
    assert_close(fitted.rms.unwrap(), (2.0_f64 / 3.0).sqrt(), 1e-6);
}

#[test]
fn an_inverse_has_a_standard_error_only_from_a_stated_one() {
    let square = |values: &[f64]| Ok(vec![values[0] * values[0]]);
    let fit = Fit::new([9.0]).unknown(Unknown::positive("x", 1.0));
    let fitted = fit.solve(square).unwrap();
    assert_close(fitted.values[0], 3.0, 1e-7);
    assert!(fitted.standard_errors == [None] && fitted.warnings.is_empty());
    assert_close(fit.errors([0.6]).solve(square).unwrap().standard_errors[0].unwrap(), 0.1, 2e-3);
}

/// A rig with twenty states of steam, on a surface of a site density and a coating.
struct Rig {
    solver: Solver,
    states: Vec<(Fluid, f64)>,
}

const TRUTH: [f64; 2] = [3e10, 2e-7];

impl Rig {
    fn new() -> Self {
        let mut states = Vec::new();
        for pressure in [3e3, 7e3, 30e3, 100e3] {
            for delta_t in [1.0, 2.0, 3.0, 5.0, 8.0] {
                states.push((Fluid::water_at_pressure(pressure).unwrap(), delta_t));
            }
        }
        Self { solver: Solver::new(), states }
    }

    fn coefficients(&self, values: &[f64]) -> Result<Vec<f64>> {
        let coated =
            Conditions::default().coating_resistance(values.get(1).copied().unwrap_or(0.0));
        let surface = Surface::new(105_f64.to_radians()).site_density(values[0]).conditions(coated);
        let coefficient = |(steam, delta_t): &(Fluid, f64)| {
            Ok(self
                .solver
                .surface(&surface, steam, &Cooling::subcooling(*delta_t))?
                .flux()?
                .coefficient)
        };
        self.states.iter().map(coefficient).collect()
    }

    /// Fits as many unknowns as there are starts.
    fn fit(&self, mut fit: Fit, starts: &[f64]) -> Fitted {
        fit = fit.unknown(Unknown::positive("sites", starts[0]));
        if let Some(&start) = starts.get(1) {
            fit = fit.unknown(Unknown::new("coating", start).within(0.0, f64::INFINITY));
        }
        fit.solve(|values| self.coefficients(values)).unwrap()
    }
}

/// Each value with a normal error of this share of it, by Box and Muller's method.
fn with_noise(values: &[f64], share: f64, seed: u64) -> Vec<f64> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut uniform = || ((random.next_u64() >> 11) + 1) as f64 / (1_u64 << 53) as f64;
    let mut normal = || (-2.0 * uniform().ln()).sqrt() * (std::f64::consts::TAU * uniform()).cos();
    values.iter().map(|value| value * (1.0 + share * normal())).collect()
}

#[test]
fn the_truth_is_within_two_standard_errors_of_nineteen_fits_in_twenty() {
    let rig = Rig::new();
    for (truth, noise, states_errors) in [(&TRUTH[..1], 0.05, false), (&TRUTH[..], 0.01, true)] {
        let exact = rig.coefficients(truth).unwrap();
        let fit_set = |seed: u64| {
            let mut fit = Fit::new(with_noise(&exact, noise, seed));
            if states_errors {
                fit = fit.errors(Vec::from_iter(exact.iter().map(|value| noise * value)));
            }
            rig.fit(fit, &[1e11, 5e-7][..truth.len()])
        };
        let fits: Vec<Fitted> = (0..200).into_par_iter().map(fit_set).collect();

        for (place, truth) in truth.iter().enumerate() {
            let covers = |fitted: &&Fitted| {
                (fitted.values[place] - truth).abs() <= 2.0 * fitted.standard_errors[place].unwrap()
            };
            let count = fits.iter().filter(covers).count();
            println!("{truth:e} is covered in {count} of 200");
            assert!((180..=198).contains(&count), "{truth:e} is covered in {count} of 200");
        }
    }
}

#[test]
fn starts_a_hundred_times_off_reach_the_same_minimum() {
    let rig = Rig::new();
    let measured = with_noise(&rig.coefficients(&TRUTH).unwrap(), 0.01, 1);
    let near = rig.fit(Fit::new(measured.clone()), &TRUTH);
    for factors in [[100.0, 100.0], [100.0, 0.01], [0.01, 100.0], [0.01, 0.01]] {
        let far = rig.fit(Fit::new(measured.clone()), &[0, 1].map(|k| TRUTH[k] * factors[k]));
        assert!(far.warnings.is_empty(), "{:?}", far.warnings);
        for k in 0..2 {
            let gap = (far.values[k] - near.values[k]).abs() / near.standard_errors[k].unwrap();
            assert!(gap < 0.01, "from {factors:?}, {gap} standard errors apart");
        }
    }
}

#[test]
fn unknowns_that_act_only_together_are_not_told_apart() {
    let sum = |values: &[f64]| Ok([1.0, 2.0, 3.0].map(|x| x * (values[0] + values[1])).into());
    let fitted = two_unknowns(Fit::new([5.1, 9.8, 15.2])).solve(sum).unwrap();
    assert_eq!(kinds(&fitted.warnings), ["fit-degenerate"]);
    assert!(
        fitted.warnings[0].message().contains("a and b") && fitted.standard_errors == [None; 2]
    );

    let nearly =
        two_unknowns(Fit::new([5.1, 4.9, 5.2, 5.0])).solve(line(&[1.0, 1.01, 1.02, 1.03])).unwrap();
    assert!(
        kinds(&nearly.warnings).contains(&"fit-degenerate") && nearly.correlation[0][1] < -0.99
    );
}

#[test]
fn an_unknown_without_effect_is_named_and_spoils_no_other() {
    let fitted = two_unknowns(Fit::new([2.0, 2.2, 1.8])).solve(line(&[0.0; 3])).unwrap();
    assert_eq!(kinds(&fitted.warnings), ["fit-undetermined"]);
    assert!(fitted.warnings[0].message().starts_with("b has no effect"));
    assert!(fitted.standard_errors[0].is_some() && fitted.standard_errors[1].is_none());
}

#[test]
fn a_value_beyond_reach_ends_on_its_limit() {
    let unknown = Unknown::new("r", 1.0).within(0.0, f64::INFINITY);
    let fitted = invert(unknown, 2.0, |r| Ok(1.0 / (1.0 + r)));
    assert!(fitted.values == [0.0] && kinds(&fitted.warnings) == ["fit-unreached", "fit-limit"]);

    let peak = invert(Unknown::positive("x", 0.1), 0.6, |x| Ok(x / (1.0 + x * x)));
    assert_eq!(kinds(&peak.warnings)[0], "fit-unreached");
    assert_close(peak.model[0], 0.5, 1e-4);
}

#[test]
fn refused_values_are_stepped_back_from() {
    let below_four =
        |x: f64| if x < 4.0 { Ok(x.powi(3)) } else { Err(Error::Input("too large".into())) };
    for start in [0.01, 3.999, 300.0] {
        let fitted = invert(Unknown::positive("x", start), 3.9_f64.powi(3), below_four);
        assert_close(fitted.values[0], 3.9, 1e-6);
        assert!(fitted.warnings.is_empty(), "{:?}", fitted.warnings);
    }

    let beyond = invert(Unknown::positive("x", 1.0), 125.0, below_four);
    assert_close(beyond.values[0], 4.0, 1e-3);
    assert!(
        kinds(&beyond.warnings).contains(&"fit-limit")
            && beyond.warnings[1].message().contains("too large")
    );
}

#[test]
fn a_second_solution_is_named() {
    // The roots are 1/3 and 3.
    let fitted = invert(Unknown::positive("x", 0.2), 0.3, |x| Ok(x / (1.0 + x * x)));
    assert_close(fitted.values[0], 1.0 / 3.0, 1e-6);
    assert!(
        kinds(&fitted.warnings) == ["fit-ambiguous"]
            && fitted.warnings[0].message().contains("x = 3;")
    );
}

#[test]
fn a_root_beyond_a_flat_stretch_is_found() {
    let fitted = invert(Unknown::new("x", 2e4), 90.0, |x| Ok((100.0 + 0.1 * x.min(0.0)).max(1.0)));
    assert_close(fitted.values[0], -100.0, 1e-5);
}

#[test]
fn a_jump_over_the_measurement_does_not_pass_for_a_solution() {
    let fitted =
        invert(Unknown::positive("x", 1.0), 2.5, |x| Ok(if x < 2.0 { x } else { x + 1.0 }));
    assert_eq!(kinds(&fitted.warnings)[0], "fit-unreached");

    let jumping = |values: &[f64]| Ok(vec![values[0] + f64::from(values[0] > 2.0); 2]);
    let fitted = Fit::new([1.9, 2.6]).unknown(Unknown::positive("x", 1.0)).solve(jumping).unwrap();
    assert_eq!(kinds(&fitted.warnings), ["fit-not-converged"], "{fitted:?}");
}

#[test]
fn residuals_far_beyond_their_errors_are_told() {
    let fit_with = |error: f64| {
        let fit =
            Fit::new([1.0, 3.0, 1.0, 3.0, 2.0]).errors([error; 5]).unknown(Unknown::new("c", 1.0));
        fit.solve(|values| Ok(vec![values[0]; 5])).unwrap()
    };
    assert!(fit_with(1.0).warnings.is_empty());
    assert!(
        kinds(&fit_with(0.1).warnings) == ["fit-misfit"]
            && fit_with(0.1).warnings[0].message().contains("are 10 times")
    );
}

#[test]
fn a_fit_that_cannot_be_right_is_refused() {
    let one = || Unknown::positive("x", 1.0);
    for (fit, cause) in [
        (Fit::new([1.0]), "needs an unknown"),
        (two_unknowns(Fit::new([1.0])), "has 1 for 2"),
        (Fit::new([f64::NAN]).unknown(one()), "a measurement"),
        (Fit::new([0.0]).unknown(one()), "errors"),
        (Fit::new([1.0]).errors([0.0]).unknown(one()), "error"),
        (Fit::new([1.0]).errors([1.0, 1.0]).unknown(one()), "but 2 errors"),
        (Fit::new([1.0]).unknown(Unknown::positive("x", 0.0)), "cannot start at 0"),
        (Fit::new([1.0]).unknown(one().within(2.0, 3.0)), "between 2 and 3"),
        (Fit::new([1.0, 2.0]).unknown(one()), "gives 1 results"),
        (Fit::new([-1.0]).unknown(one()), "no logarithm"),
    ] {
        let error = fit.solve(|values| Ok(vec![values[0]])).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_cancelled_model_is_not_called_again() {
    let mut calls = 0;
    let outcome = Fit::new([5.0]).unknown(Unknown::positive("x", 1.0)).solve(|values| {
        calls += 1;
        if calls < 3 { Ok(values.into()) } else { Err(Error::Cancelled) }
    });
    assert!(matches!(outcome, Err(Error::Cancelled)) && calls == 3);
}
