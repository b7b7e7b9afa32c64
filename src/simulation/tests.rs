//! Checks that need a patch's insides. The others are in `tests/library/simulations.rs`.

use super::patch::SIDE;
use super::{PlannedSimulation, Simulation, Sites};
use crate::{Conditions, Fluid, Solver, Surface};

fn plan(simulation: &Simulation, pressure: f64, delta_t: f64) -> PlannedSimulation {
    let steam = Fluid::water_at_pressure(pressure).unwrap();
    Solver::new().simulation(simulation, &steam, delta_t).unwrap()
}

/// A surface with r_e = 1 µm above 90°, whose drops depart at a multiple of r_e.
fn surface(degrees: f64, largest_over_merging: f64) -> Surface {
    let surface = Surface::new(degrees.to_radians());
    surface.largest_radius(largest_over_merging * surface.merging_radius().unwrap())
}

#[test]
fn merging_and_leaving_conserve_the_volume_to_rounding() {
    for degrees in [40.0, 90.0, 160.0] {
        let simulation = Simulation::new(surface(degrees, 4.0)).jumping(1.5e-6, 0.5).drain(true);
        let mut patch = plan(&simulation, 101_325.0, 5.0).start(0).patch;
        let (before, after) = patch.volumes_round_a_crush(3.0);
        assert!((after.0 / before - 1.0).abs() < 1e-13, "{degrees}°: {before} to {after:?}");
        assert!(after.1 > 0.1, "little has left, so that is not tested");
    }
}

#[test]
fn the_growth_curve_and_its_inverse_agree_to_rounding() {
    let planned = plan(&Simulation::new(surface(150.0, 1000.0)).side(1e-5), 3000.0, 3.0);
    let growth = &planned.rules.growth;
    let mut radius = growth.nucleus;
    while radius < 3e-3 / planned.side * SIDE {
        assert!((growth.radius(growth.age(radius)) / radius - 1.0).abs() < 1e-14, "{radius}");
        radius *= 1.000_37;
    }
}

#[test]
fn default_times_that_prove_too_short_are_doubled() {
    let mut planned = plan(&Simulation::new(surface(90.0, 5.0)).runs(4), 101_325.0, 5.0);
    let usual = planned.run().unwrap();
    (planned.times.settling, planned.times.whole) = (usual.settling_time / 16.0, usual.time / 16.0);

    let longer = planned.run().unwrap();
    assert!(longer.warnings.is_empty(), "{:?}", longer.warnings);
    assert!([4.0, 2.0].contains(&(usual.time / longer.time)), "{}", longer.time);
    assert!((longer.heat_flux / usual.heat_flux - 1.0).abs() < 0.02);
}

/// Compares the usual steps with the limit of fine ones, on the same sites. It takes some minutes,
/// and writes `target/step-bias.txt`. `docs/simulation.md` has its command.
#[test]
#[ignore = "slow"]
fn steps_bias_the_flux_by_less_than_half_a_per_cent() {
    const FINER: f64 = 0.15;
    let coated = Conditions::default().coating_resistance(2e-6);
    let usual = |degrees: f64, largest: f64| Simulation::new(surface(degrees, largest));
    let cases = [
        ("30°", usual(30.0, 8.0), 5.0),
        ("90°", usual(90.0, 12.0), 5.0),
        ("90°, 20,000 sites", usual(90.0, 5.0).side(2.8e-4), 5.0),
        ("90°, coated", Simulation::new(surface(90.0, 8.0).conditions(coated)), 5.0),
        ("90°, 0.1 K", usual(90.0, 8.0), 0.1),
        ("90°, on a grid", usual(90.0, 8.0).sites(Sites::Grid), 5.0),
        ("90°, a stripe", usual(90.0, 100.0).side(4e-5).drain(true), 5.0),
        ("120°", usual(120.0, 8.0), 5.0),
        ("150°", usual(150.0, 6.0), 5.0),
        ("150°, 0.5 K", usual(150.0, 6.0), 0.5),
        ("175°", usual(175.0, 4.0), 5.0),
        (
            "165°, coated, jumping",
            Simulation::new(surface(165.0, 5.0).conditions(coated)).jumping(0.5e-6, 0.5),
            5.0,
        ),
        ("160°, jumping from 2 r_e", usual(160.0, 6.0).jumping(2e-6, 0.5), 5.0),
    ];

    let (mut report, mut are_all_good) = (String::new(), true);
    for (name, simulation, delta_t) in cases {
        let mut coarse = plan(&simulation, 101_325.0, delta_t);
        coarse.simulation = simulation.time(coarse.times.whole).runs(1);
        let mut fine = coarse.clone();
        fine.rules.resolution *= FINER;

        let (bias, error) = paired_ratio([coarse, fine]);
        report += &format!("{name}: {:+.2} ± {:.2} %\n", 100.0 * (bias - 1.0), 100.0 * error);
        are_all_good &= (bias - 1.0).abs() < 0.005;
    }
    std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/target/step-bias.txt"), &report).unwrap();
    assert!(are_all_good, "{report}");
}

/// The first plan's flux over the second's, and its error, from as many seeds as bring that to 0.15 %.
fn paired_ratio(plans: [PlannedSimulation; 2]) -> (f64, f64) {
    use rayon::prelude::*;
    let ratio = |seed: usize| {
        let [first, second] = plans.clone().map(|mut plan| {
            plan.simulation.seed = seed as u64;
            plan.run().unwrap().heat_flux
        });
        first / second
    };

    let seeds_at_once = (30_000 / plans[0].site_count).max(6);
    let mut ratios: Vec<f64> = Vec::new();
    loop {
        let seeds = ratios.len()..ratios.len() + seeds_at_once;
        ratios.par_extend(seeds.into_par_iter().map(ratio));

        let (mean, error) = super::settling::mean_and_error(ratios.iter().copied());
        if error.unwrap() < 0.0015 {
            return (mean, error.unwrap());
        }
    }
}
