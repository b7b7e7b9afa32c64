use crate::{assert_close, seeded, steam, unit_conditions, unit_drop};
use dropwise::*;
use proptest::prelude::*;
use std::f64::consts::{FRAC_PI_2, PI};

fn solve(droplet: Droplet) -> SolvedDroplet {
    droplet.solve(&steam(), &Accuracy::default()).unwrap()
}

fn interval(solved: &SolvedDroplet) -> [f64; 2] {
    [solved.shape_factor() * (1.0 - solved.relative_error().unwrap()), solved.shape_factor()]
}

fn assert_balanced(solved: &SolvedDroplet) {
    let rates = solved.rates(1.0).unwrap();
    assert_close(rates.substrate, rates.interface, 1e-8);
    assert_close(rates.interface, rates.heat_rate, 1e-8);
}

/// The gravity that gives a base radius of 1 m this Bond number.
fn gravity_for(bond: f64) -> f64 {
    let get = |property| steam().get(property).unwrap();
    bond * get(Property::SurfaceTension)
        / (get(Property::LiquidDensity) - get(Property::VaporDensity))
}

#[test]
fn every_tolerance_is_met_and_holds_the_reference() {
    let rows = include_str!("../../validation/cap.csv")
        .lines()
        .skip(1)
        .map(|line| line.split(',').map(|cell| cell.parse().unwrap()).collect::<Vec<f64>>());
    for row in rows {
        for tolerance in [1e-2, 1e-4, 3e-5, 1e-6, 1e-7, 1e-8, 1e-9] {
            let accuracy = Accuracy::tolerance(tolerance);
            let [lower, upper] =
                interval(&unit_drop(row[0], row[1]).solve(&steam(), &accuracy).unwrap());
            assert!(
                1.0 - lower / upper <= 1.001 * tolerance
                    && lower <= row[2] * (1.0 + 1e-11)
                    && row[2] * (1.0 - 1e-11) <= upper,
                "{row:?} at {tolerance}"
            );
        }
    }
}

#[test]
fn the_bound_holds_at_every_order() {
    for order in 1..=10 {
        let solved = unit_drop(150.0, 1e4).solve(&steam(), &Accuracy::order(order)).unwrap();
        assert!(
            interval(&solved)[0] < 24.8218806396 && 24.8218806396 < interval(&solved)[1],
            "order {order}"
        );
        assert_balanced(&solved);
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    /// The reduction and a separate solve by each preconditioner bound the same number.
    #[test]
    fn all_methods_agree_within_their_bounds(degrees in 1.0..179.0, log_biot in -4.0..7.0, log_coating in proptest::option::of(-6.0..2.0)) {
        let conditions = unit_conditions(10_f64.powf(log_biot)).coating_resistance(log_coating.map_or(0.0, |log| 10_f64.powf(log)));
        let droplet = unit_drop(degrees, 1.0).conditions(conditions);
        let reduced = solve(droplet.clone());
        assert_balanced(&reduced);
        for preconditioner in [Preconditioner::Jacobi, Preconditioner::IncompleteCholesky, Preconditioner::Multigrid, Preconditioner::Cholesky] {
            let full = droplet.solve(&steam(), &Accuracy::tolerance(1e-8).preconditioner(preconditioner)).unwrap();
            prop_assert!(interval(&reduced)[0] <= interval(&full)[1] && interval(&full)[0] <= interval(&reduced)[1]);
            prop_assert!(preconditioner != Preconditioner::Multigrid || full.iterations() <= 40);
            assert_balanced(&full);
            assert_close(reduced.rates(1.0).unwrap().conduction_drop, full.rates(1.0).unwrap().conduction_drop, 2e-5);
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    /// Flat caps are first tried on a coarser mesh.
    #[test]
    fn a_flat_cap_holds_a_far_closer_solve(degrees in 1.0..90.0, log_biot in -4.0..7.0, digits in 2.0..8.0) {
        let (droplet, tolerance) = (unit_drop(degrees, 10_f64.powf(log_biot)), 0.1_f64.powf(digits));
        let rough = droplet.solve(&steam(), &Accuracy::tolerance(tolerance)).unwrap();
        let close = droplet.solve(&steam(), &Accuracy::tolerance(1e-10)).unwrap();
        prop_assert!(rough.relative_error().unwrap() <= tolerance);
        prop_assert!(interval(&rough)[0] <= interval(&close)[1] && interval(&close)[0] <= interval(&rough)[1]);
    }
}

#[test]
fn the_law_has_the_digits_of_a_single_solve() {
    let law = HeatRateLaw::new(2.0, &steam(), &Conditions::default(), 1e-6).unwrap();
    for radius in [3e-9, 1e-7, 2.2e-5, 1e-3] {
        assert_eq!(
            law.heat_rate(radius, 5.0).unwrap(),
            solve(Droplet::cap(radius, 2.0).unwrap()).heat_rate(5.0)
        );
    }
}

#[test]
fn a_small_biot_number_leaves_only_the_interface_and_the_closed_forms_agree() {
    let solved = solve(unit_drop(90.0, 1e-5));
    assert_close(solved.shape_factor(), 2.0 * PI * 1e-5, 1e-5);
    let rates = solved.rates(3.0).unwrap();
    assert_close(rates.carey.unwrap(), rates.heat_rate, 1e-5);
    assert_close(rates.kim_kim, rates.heat_rate, 1e-5);
    assert_close(rates.base_coefficient.unwrap(), 2e-5, 1e-5);
}

#[test]
fn a_drop_below_the_smallest_radius_evaporates() {
    // r_min is 20.33 nm at 1 K.
    let [small, large] = [20.2e-9, 20.5e-9]
        .map(|radius| solve(Droplet::cap(radius, FRAC_PI_2).unwrap()).rates(1.0).unwrap());
    assert!(small.heat_rate < 0.0 && small.warnings[0].kind() == "evaporating");
    assert!(large.heat_rate > 0.0 && large.warnings.is_empty());
}

#[test]
fn two_fixed_temperatures_diverge_but_balance() {
    let solved =
        solve(unit_drop(60.0, 1.0).conditions(Conditions::default().interface(Interface::Fixed)));
    assert_eq!(
        (solved.error_kind(), solved.relative_error(), solved.biot()),
        (ErrorKind::Divergent, None, None)
    );
    assert_balanced(&solved);
    assert_close(solved.rates(1.0).unwrap().interface, solved.heat_rate(1.0), 1e-10);
}

#[test]
fn an_unreachable_tolerance_is_an_error() {
    assert!(matches!(
        unit_drop(90.0, 10.0).solve(&steam(), &Accuracy::tolerance(1e-15)),
        Err(Error::ToleranceMissed { .. })
    ));
}

#[test]
fn weak_gravity_gives_the_cap() {
    for degrees in [5.0, 90.0, 170.0] {
        let [cap, bead] =
            [unit_drop(degrees, 100.0), unit_drop(degrees, 100.0).sessile(gravity_for(1e-12))]
                .map(solve);
        assert_close(bead.shape_factor(), cap.shape_factor(), 1e-6);
        assert_close(bead.geometry().volume, cap.geometry().volume, 1e-8);
    }
}

#[test]
fn every_measure_of_a_sessile_drop_gives_the_same_drop() {
    let sessile =
        |size| *solve(Droplet::new(size, 2.2).unwrap().sessile(STANDARD_GRAVITY)).geometry();
    let drop = sessile(Size::BaseRadius(4e-3));
    assert_close(sessile(Size::Volume(drop.volume)).base_radius, 4e-3, 1e-9);
    assert_close(sessile(Size::Radius(drop.radius)).height, drop.height, 1e-9);
}

#[test]
fn a_puddle_flattens_to_its_limiting_height_from_above() {
    for degrees in [30.0, 90.0, 150.0_f64] {
        let excess = [100.0, 400.0, 1600.0].map(|bond: f64| {
            let height =
                solve(unit_drop(degrees, 100.0).sessile(gravity_for(bond))).geometry().height;
            height * bond.sqrt() / (2.0 * (0.5 * degrees.to_radians()).sin()) - 1.0
        });
        assert!(
            excess[0] < 0.06
                && excess[1] < 0.6 * excess[0]
                && excess[2] < 0.6 * excess[1]
                && excess[2] > 0.0,
            "{excess:?}"
        );
    }
}

#[test]
fn a_perfect_conductor_gives_the_isothermal_base() {
    for droplet in [
        unit_drop(120.0, 100.0),
        unit_drop(120.0, 100.0).sessile(gravity_for(2.0)),
        unit_drop(40.0, 1.0).conditions(unit_conditions(1e3).coating_resistance(0.1)),
    ] {
        let on_wall = solve(droplet.clone().layer(1.0, 1e10));
        assert_close(on_wall.shape_factor(), solve(droplet).shape_factor(), 1e-6);
        assert_balanced(&on_wall);
    }
}

#[test]
fn a_thinning_layer_tends_to_the_coating_resistance() {
    // The coated cap at 90°, Bi = 1000 and a/(k R″) = 10 in validation/coated.csv.
    let errors = [1e-2, 1e-4, 1e-6].map(|thickness| {
        solve(unit_drop(90.0, 1e3).layer(thickness, 10.0 * thickness)).shape_factor()
            / 9.46343135312
            - 1.0
    });
    assert!(
        errors[0] > 30.0 * errors[1]
            && errors[1] > 30.0 * errors[2]
            && (0.0..2e-5).contains(&errors[2]),
        "{errors:?}"
    );
}

#[test]
fn a_thin_coating_on_thick_copper_balances_and_its_drops_add_up() {
    let solved = solve(Droplet::cap(1e-3, FRAC_PI_2).unwrap().layer(10e-9, 0.2).layer(2e-3, 400.0));
    let rates = solved.rates(5.0).unwrap();
    assert_balanced(&solved);
    assert_close(rates.underside.unwrap(), rates.interface, 1e-8);
    let across_interface =
        rates.heat_rate / (2.0 * PI * 1e-6 * steam().interface_coefficient(1.0).unwrap());
    assert_close(
        rates.curvature_drop
            + across_interface
            + rates.conduction_drop
            + rates.layer_drops.iter().sum::<f64>(),
        5.0,
        1e-8,
    );
    // So thin a layer conducts straight down, but for the little that spreads past the contact line.
    assert_close(rates.layer_drops[0], rates.heat_rate * 10e-9 / (0.2 * PI * 1e-6), 0.02);
}

#[test]
fn a_deep_or_narrow_wall_is_a_resistance_in_series() {
    for overhang in [3.0, 1e-4, 1e-8, 0.0] {
        let radius = 20e-9 * (1.0 + overhang);
        let drop = || Droplet::cap(20e-9, FRAC_PI_2).unwrap().wall_radius(radius);
        let (solved, shallow) = (
            solve(drop().layer(2e-3, 400.0).layer(5e-3, 0.2)),
            solve(drop().layer(6.0 * radius, 400.0)),
        );
        let (rates, shallow) = (solved.rates(5.0).unwrap(), shallow.rates(5.0).unwrap());

        let (area, driving) = (PI * radius * radius, 5.0 - rates.curvature_drop);
        let resistance =
            driving / shallow.heat_rate + ((2e-3 - 6.0 * radius) / 400.0 + 5e-3 / 0.2) / area;
        assert_close(rates.heat_rate, driving / resistance, 1e-9);
        assert_balanced(&solved);
        let is_warned = rates.warnings.iter().any(|warning| warning.kind() == "imbalance");
        if overhang == 1e-8 {
            // The ring beyond the drop is a sliver, whose rounding shows at the underside.
            let imbalance = (rates.underside.unwrap() / rates.heat_rate - 1.0).abs();
            assert!(imbalance < 1e-5 && is_warned == (imbalance > 1e-6), "{imbalance:e}");
        } else {
            assert_close(rates.underside.unwrap(), rates.interface, 1e-8);
            assert!(!is_warned);
        }
        assert_close(rates.layer_drops[1], rates.heat_rate * 5e-3 / (0.2 * area), 1e-9);
        assert_close(
            rates.conduction_drop / rates.heat_rate,
            shallow.conduction_drop / shallow.heat_rate,
            1e-4,
        );
    }
}

#[test]
fn rates_that_rounding_has_spoilt_are_given_as_they_are_with_a_warning() {
    let rates_on = |coating: f64| {
        let drop = Droplet::cap(1e-3, PI / 6.0).unwrap().layer(1e-9, 400.0).layer(2e-3, 0.02);
        solve(drop.conditions(Conditions::default().coating_resistance(coating)))
            .rates(5.0)
            .unwrap()
    };
    let (spoilt, bare) = (rates_on(1e-14), rates_on(0.0));

    assert!((spoilt.interface / spoilt.heat_rate - 1.0).abs() > 2e-6);
    assert!(spoilt.warnings.iter().any(|warning| warning.kind() == "imbalance"));
    // So slight a coating changes nothing.
    assert_close(spoilt.heat_rate, bare.heat_rate, 1e-6);
}

#[test]
fn a_wall_makes_the_fixed_interface_finite() {
    let solved = solve(
        unit_drop(90.0, 1.0)
            .conditions(Conditions::default().conductivity(1.0).interface(Interface::Fixed))
            .layer(1.0, 1.0),
    );
    assert_balanced(&solved);
    assert_close(
        solved.shape_factor(),
        solve(unit_drop(90.0, 1e9).layer(1.0, 1.0)).shape_factor(),
        1e-4,
    );
}

#[test]
fn impossible_walls_are_refused_with_the_reason() {
    let drop = || unit_drop(90.0, 10.0);
    for (droplet, reason) in [
        (drop().layer(1.0, 1.0).wall_radius(0.9), "narrower"),
        (drop().layer(0.0, 1.0), "thickness"),
        (drop().layer(1.0, -1.0), "conductivity"),
    ] {
        assert!(
            droplet.solve(&steam(), &Accuracy::default()).unwrap_err().to_string().contains(reason)
        );
    }
}

#[test]
fn the_law_over_a_slice_has_the_digits_of_single_drops() {
    let steam = Fluid::water_at_pressure(101_325.0).unwrap();
    let radii: Vec<f64> =
        (0..700).map(|k| 1e-9 * 1e7_f64.powf(f64::from(k * 37 % 700) / 700.0)).collect();
    for (degrees, coating, tolerance) in
        [(20_f64, 0.0, 1e-3), (120.0, 1e-7, 1e-6), (170.0, 0.0, 1e-10)]
    {
        let (angle, conditions) =
            (degrees.to_radians(), Conditions::default().coating_resistance(coating));
        let law = HeatRateLaw::new(angle, &steam, &conditions, tolerance).unwrap();
        let mut heat_rates = vec![0.0; radii.len()];
        law.heat_rates(&radii, 3.0, &mut heat_rates).unwrap();

        for (&radius, &heat_rate) in radii.iter().zip(&heat_rates).step_by(41) {
            let droplet = Droplet::cap(radius, angle).unwrap().conditions(conditions);
            let solved = droplet.solve(&steam, &Accuracy::tolerance(tolerance)).unwrap();
            assert_eq!(heat_rate, solved.heat_rate(3.0));
        }
        for bad in [0.0, -1e-6, f64::NAN, f64::INFINITY, 1e30] {
            assert!(law.heat_rates(&[1e-6, bad], 3.0, &mut [0.0; 2]).is_err(), "{bad}");
        }
        assert!(law.heat_rates(&[1e-6], f64::NAN, &mut [0.0]).is_err());
        assert!(law.heat_rates(&radii, 3.0, &mut [0.0]).is_err());
    }

    // No reduction reaches this, so the bound must refuse it.
    let strict = HeatRateLaw::new(2.0, &steam, &Conditions::default(), 1e-14).unwrap();
    assert!(matches!(
        strict.heat_rates(&[1e-6], 3.0, &mut [0.0]),
        Err(Error::ToleranceMissed { .. })
    ));
}

#[test]
fn no_call_takes_a_wall_below_absolute_zero() {
    let law = HeatRateLaw::new(FRAC_PI_2, &steam(), &Conditions::default(), 1e-6).unwrap();
    let solved = solve(Droplet::cap(1e-6, FRAC_PI_2).unwrap());
    assert!(law.heat_rate(1e-6, 373.0).is_ok());

    for outcome in [
        law.heat_rate(1e-6, 400.0).map(drop),
        law.heat_rates(&[1e-6; 9], 400.0, &mut [0.0; 9]),
        solved.rates(400.0).map(drop),
        solved.field(400.0).map(drop),
        solved.with_flow(400.0, &Accuracy::default()).map(drop),
    ] {
        assert!(outcome.unwrap_err().to_string().contains("below absolute zero"));
    }
}
