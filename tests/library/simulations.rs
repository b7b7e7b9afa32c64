//! Drop-by-drop simulations against closed forms, their own rules, and their stated error.

use crate::{assert_close, steam};
use dropwise::{
    Conditions, DropLaw, Error, HeatRateLaw, PlacedDrop, PlannedSimulation, Property,
    SimulatedSurface, Simulation, Sites, Snapshot, Solver, Surface,
};
use std::f64::consts::PI;
use std::ops::ControlFlow;
use std::sync::{LazyLock, Mutex};

const DELTA_T: f64 = 5.0;
const SIDE: f64 = 100e-6;
static SOLVER: LazyLock<Solver> = LazyLock::new(Solver::new);

fn plan(simulation: &Simulation) -> PlannedSimulation {
    SOLVER.simulation(simulation, &steam(), DELTA_T).unwrap()
}

fn run(simulation: &Simulation) -> SimulatedSurface {
    plan(simulation).run().unwrap()
}

fn simulation(degrees: f64, largest_radius: f64) -> Simulation {
    Simulation::new(Surface::new(degrees.to_radians()).largest_radius(largest_radius))
}

/// One run on sites that are given in µm, with a snapshot at its end.
fn on_sites(simulation: Simulation, microns: &[[f64; 2]], time: f64) -> SimulatedSurface {
    let places = microns.iter().map(|place| place.map(|part| 1e-6 * part)).collect();
    let simulation = simulation.sites(Sites::Given(places)).side(SIDE);
    run(&simulation.runs(1).settling_time(0.0).time(time).snapshots(1))
}

fn largest_first(simulated: &SimulatedSurface) -> Vec<PlacedDrop> {
    let mut drops = simulated.snapshots[0].drops.clone();
    drops.sort_by(|a, b| b.radius.total_cmp(&a.radius));
    drops
}

fn warns(simulated: &SimulatedSurface, kind: &str) -> bool {
    simulated.warnings.iter().any(|warning| warning.kind() == kind)
}

fn heat_per_volume() -> f64 {
    steam().get(Property::LiquidDensity).unwrap() * steam().get(Property::LatentHeat).unwrap()
}

fn r_min() -> f64 {
    let [tension, t_sat] = [Property::SurfaceTension, Property::SaturationTemperature]
        .map(|key| steam().get(key).unwrap());
    2.0 * tension * t_sat / (heat_per_volume() * DELTA_T)
}

fn cap_volume(degrees: f64, radius: f64) -> f64 {
    let cos = degrees.to_radians().cos();
    PI / 3.0 * (1.0 - cos).powi(2) * (2.0 + cos) * radius.powi(3)
}

fn exact_law(degrees: f64) -> HeatRateLaw {
    HeatRateLaw::new(degrees.to_radians(), &steam(), &Conditions::default(), 1e-6).unwrap()
}

/// The time from a nucleus to a radius, as ∫ ρ h_fg dV/q_d by the midpoint rule in ln r.
fn age(degrees: f64, radius: f64) -> f64 {
    let law = exact_law(degrees);
    let step = (radius / (2.0 * r_min())).ln() / 4000.0;
    let slowness = |k: u32| {
        let radius = 2.0 * r_min() * (step * (f64::from(k) + 0.5)).exp();
        3.0 * cap_volume(degrees, radius) / law.heat_rate(radius, DELTA_T).unwrap()
    };
    heat_per_volume() * step * (0..4000).map(slowness).sum::<f64>()
}

fn contact_squared(angle: f64, a: f64, b: f64) -> f64 {
    let kappa = if angle <= 0.5 * PI { angle.sin().powi(2) } else { 1.0 + angle.cos().powi(2) };
    angle.sin().powi(2) * (a * a + b * b) + 2.0 * kappa * a * b
}

#[test]
fn a_lone_drop_follows_the_growth_curve() {
    for degrees in [40.0, 90.0, 150.0] {
        let simulated = on_sites(simulation(degrees, 30e-6), &[[50.0, 50.0]], age(degrees, 20e-6));
        for state in simulated.history.iter().step_by(7) {
            assert_close(age(degrees, state.largest_radius), state.time, 1e-4);
        }
        assert_close(largest_first(&simulated)[0].radius, 20e-6, 5e-5);

        let heat = heat_per_volume() * cap_volume(degrees, 20e-6);
        assert_close(simulated.heat_flux * SIDE * SIDE * simulated.time, heat, 2e-4);
    }
}

#[test]
fn a_lone_drop_by_careys_law_follows_its_closed_form() {
    // dr/dt = ΔT (1 − r_min/r) / [ρ h_fg (1/h_i + r/2k)], which separates.
    let (k, h_i) =
        (steam().get(Property::Conductivity).unwrap(), steam().interface_coefficient(1.0).unwrap());
    let integral = |radius: f64| {
        let excess = radius - r_min();
        let at_r_min = 1.0 / h_i + r_min() / (2.0 * k);
        excess * excess / (4.0 * k)
            + (at_r_min + r_min() / (2.0 * k)) * excess
            + at_r_min * r_min() * excess.ln()
    };
    let time = heat_per_volume() / DELTA_T * (integral(10e-6) - integral(2.0 * r_min()));

    let simulated = on_sites(simulation(90.0, 30e-6).law(DropLaw::Carey), &[[1.0, 2.0]], time);
    assert_close(largest_first(&simulated)[0].radius, 10e-6, 5e-5);
}

#[test]
fn twins_merge_when_they_touch_even_across_a_border() {
    for degrees in [60.0_f64, 150.0] {
        let touching = 4e-6 / degrees.min(90.0).to_radians().sin();
        let at = |share: f64| {
            let time = share * age(degrees, touching);
            largest_first(&on_sites(simulation(degrees, 30e-6), &[[97.0, 20.0], [5.0, 20.0]], time))
        };
        assert_close(at(0.99)[1].radius, at(0.99)[0].radius, 1e-6);

        let merged = at(1.01)[0];
        assert_close(merged.x, 1e-6, 1e-3);
        assert_close(merged.radius, 2_f64.cbrt() * touching, 0.01);
    }
}

#[test]
fn twins_jump_only_from_the_jump_radius_on() {
    let (sites, life) = ([[40.0, 50.0], [48.0, 50.0]], age(160.0, 4e-6));
    let with =
        |radius: f64| on_sites(simulation(160.0, 30e-6).jumping(radius, 0.5), &sites, 3.5 * life);
    assert_eq!(with(3.9e-6).jumps, 3);
    assert_close(age(160.0, largest_first(&with(3.9e-6))[0].radius), 0.5 * life, 0.02);
    assert!(largest_first(&with(4.1e-6))[0].radius > 5e-6);
}

#[test]
fn a_drain_takes_a_drop_when_its_base_arrives() {
    // The second is so near that its cycles are counted.
    for microns in [6.0, 0.05] {
        let radius = 1e-6 * microns / 120_f64.to_radians().sin();
        let cycles = if microns > 1.0 { 3.0 } else { 1e5 };
        let time = (cycles + 1e-3) * age(120.0, radius);
        let simulated =
            on_sites(simulation(120.0, 30e-6).drain(true), &[[100.0 - microns, 9.0]], time);

        let volume = cycles * (cap_volume(120.0, radius) - cap_volume(120.0, 2.0 * r_min()));
        assert_close(simulated.heat_flux * SIDE * SIDE * time, heat_per_volume() * volume, 1e-3);
        assert_eq!(simulated.departures, 0);
    }
}

#[test]
fn a_departing_drop_clears_its_track_and_nothing_else() {
    // The pair passes r_max as it merges. The others are below it, beside the track, and above it.
    let sites = [[46.0, 50.0], [54.0, 50.0], [55.0, 25.0], [62.0, 35.0], [50.0, 70.0]];
    let survivors = |slide: f64| {
        let simulated =
            on_sites(simulation(90.0, 5e-6).slide(slide), &sites, 1.02 * age(90.0, 4e-6));
        assert_eq!(simulated.departures, 1);
        let old = largest_first(&simulated).into_iter().filter(|drop| drop.radius > 3e-6);
        let mut heights: Vec<i32> = old.map(|drop| (1e6 * drop.y).round() as i32).collect();
        heights.sort();
        heights
    };
    assert_eq!(survivors(0.0), [25, 35, 70]);
    assert_eq!(survivors(15.0e-6), [25, 35, 70]);
    assert_eq!(survivors(20.0e-6), [35, 70]);
    assert_eq!(survivors(SIDE), [35]);
}

#[track_caller]
fn assert_apart(snapshot: &Snapshot, largest_radius: f64, has_drain: bool) {
    let nearest = |offset: f64| offset - snapshot.side * (offset / snapshot.side).round();
    for (place, a) in snapshot.drops.iter().enumerate() {
        assert!(a.radius < largest_radius && (0.0..snapshot.side).contains(&a.x), "{a:?}");
        assert!(!has_drain || nearest(a.x).abs() > a.radius * snapshot.angle.sin(), "{a:?}");
        for b in &snapshot.drops[..place] {
            let distance_squared = nearest(a.x - b.x).powi(2) + nearest(a.y - b.y).powi(2);
            assert!(
                distance_squared > contact_squared(snapshot.angle, a.radius, b.radius),
                "{a:?} {b:?}"
            );
        }
    }
}

#[test]
fn no_two_drops_in_a_snapshot_overlap() {
    for seed in 0..24 {
        let (degrees, has_drain) = ([25.0, 90.0, 135.0, 172.0][seed % 4], seed % 3 == 0);
        let mut patch =
            simulation(degrees, 7e-6).side(40e-6).drain(has_drain).runs(1).seed(seed as u64);
        if seed % 5 == 0 {
            patch = patch.sites(Sites::Grid);
        }
        if seed >= 16 {
            patch = patch.jumping(0.8e-6, 0.3);
        }

        let simulated = run(&patch.settling_time(0.0).time(15.0 * age(degrees, 1e-6)).snapshots(8));
        assert_eq!(simulated.snapshots.len(), 8);
        for snapshot in &simulated.snapshots {
            assert_apart(snapshot, 7e-6, has_drain);
        }
    }
}

#[test]
fn until_a_drop_leaves_all_the_heat_is_on_the_wall() {
    // This patch has several tiles.
    for (degrees, side) in [(90.0, 300e-6), (150.0, 60e-6)] {
        let time = 8.0 * age(degrees, 1e-6);
        let simulated = run(&simulation(degrees, 1.0e-4)
            .side(side)
            .runs(1)
            .settling_time(0.0)
            .time(time)
            .snapshots(1));
        let volume: f64 =
            simulated.snapshots[0].drops.iter().map(|drop| cap_volume(degrees, drop.radius)).sum();
        assert_close(simulated.heat_flux * side * side * time, heat_per_volume() * volume, 1e-3);
    }
}

#[test]
fn the_flux_from_the_volume_is_the_sum_of_the_heat_rates() {
    for degrees in [60.0, 150.0] {
        let simulated = run(&simulation(degrees, 5e-6).runs(1).snapshots(200));
        let law = exact_law(degrees);
        let drops = simulated.snapshots.iter().flat_map(|snapshot| &snapshot.drops);
        let heat_rate: f64 = drops.map(|drop| law.heat_rate(drop.radius, DELTA_T).unwrap()).sum();
        let area = 200.0 * simulated.snapshots[0].side.powi(2);
        assert_close(heat_rate / area, simulated.heat_flux, 0.01);

        // n(r) integrates to the density of drops.
        let pairs = simulated.sizes.windows(2);
        let density: f64 =
            pairs.map(|pair| 0.5 * (pair[0][1] + pair[1][1]) * (pair[1][0] - pair[0][0])).sum();
        assert_close(density, simulated.drop_density, 0.03);
    }
}

#[test]
fn the_scatter_between_seeds_is_the_stated_error() {
    for sites in [Sites::Random, Sites::Grid] {
        let patch =
            simulation(90.0, 3e-6).side(24e-6).sites(sites).settling_time(3e-3).time(7e-3).runs(4);
        let results: Vec<SimulatedSurface> =
            (0..100).map(|seed| run(&patch.clone().seed(seed))).collect();
        let mean = results.iter().map(|result| result.heat_flux).sum::<f64>() / 100.0;
        let scatter: f64 =
            results.iter().map(|result| (result.heat_flux / mean - 1.0).powi(2)).sum();
        let stated: f64 = results.iter().map(|result| result.relative_error.unwrap().powi(2)).sum();

        // A hundred seeds give this ratio to 8 %.
        assert_close((scatter / 99.0).sqrt(), (stated / 100.0).sqrt(), 0.25);
    }
}

#[test]
fn neither_threads_nor_snapshots_change_a_bit() {
    let patch = simulation(120.0, 3e-6).side(30e-6).runs(3);
    let on = |threads: usize, patch: &Simulation| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| run(patch))
    };
    let (plain, watched) = (on(1, &patch), on(3, &patch.clone().snapshots(7)));
    assert_eq!(
        (plain.heat_flux, plain.relative_error),
        (watched.heat_flux, watched.relative_error)
    );
    assert_eq!(plain.history, watched.history);
    assert_ne!(plain.heat_flux, run(&patch.seed(2)).heat_flux);
}

#[test]
fn progress_adds_up_to_one_and_can_cancel() {
    // A small patch would finish before its first report.
    let (planned, done) = (plan(&simulation(90.0, 3e-6).side(200e-6).runs(2)), Mutex::new(0.0));
    let watch = |limit: f64| {
        planned.run_watched(|share| {
            let mut done = done.lock().unwrap();
            *done += share;
            if *done > limit { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })
    };
    assert!(watch(2.0).is_ok());
    assert_close(*done.lock().unwrap(), 1.0, 1e-9);
    assert!(matches!(watch(1.1), Err(Error::Cancelled)));
    assert!(*done.lock().unwrap() < 1.9);
}

#[test]
fn a_run_can_be_driven_by_hand() {
    let places = [[1e-6, 1e-6]].into();
    let mut lone = plan(&simulation(90.0, 30e-6).side(SIDE).sites(Sites::Given(places))).start(0);
    let (state, snapshot) = (lone.advance_to(age(90.0, 8e-6)).unwrap(), lone.snapshot());
    assert_close(state.wetted, PI * 0.08 * 0.08, 1e-4);
    assert!(snapshot.time > state.time && lone.advance_to(state.time).is_err());
}

#[test]
fn doubts_about_the_means_are_said() {
    let patch = simulation(90.0, 5e-6).runs(4);
    assert!(run(&patch).warnings.is_empty());
    assert!(warns(&run(&patch.clone().time(1e-3)), "unsettled"));
    assert!(warns(&run(&patch.clone().settling_time(0.0).time(0.02)), "unsettled"));
    assert!(warns(&run(&patch.clone().side(16e-6)), "small-patch"));
    assert!(warns(&run(&patch.side(43e-6).sites(Sites::Grid).time(1e-3)), "site-count"));
}
