//! Published conduction benchmarks, each to half a unit in its last printed digit.

use super::{Check, Group, part};
use crate::fluid::ZERO_CELSIUS;
use crate::{Accuracy, Mesh, MeshOptions, Problem, Result, Solution};
use std::f64::consts::{LN_2, TAU};

fn solve(mesh: &[u8], state: impl Fn(Problem) -> Problem) -> Result<Solution> {
    state(Problem::new(&Mesh::from_bytes(mesh, &MeshOptions::default())?))
        .solve(&Accuracy::tolerance(1e-7))
}

const NAFEMS: Group =
    Group { name: "NAFEMS thermal benchmarks", source: "published values, and series solutions" };
const ASTER: Group =
    Group { name: "Code_Aster's TPLA01 and TPLV06", source: "its validation manual; closed forms" };

/// Checks a value against a reference that is printed with so many decimals.
fn printed(group: Group, name: &str, value: Result<f64>, reference: f64, decimals: i32) -> Check {
    group.check(name, value, reference, 0.5 * 0.1_f64.powi(decimals) / reference)
}

fn celsius(solution: &Result<Solution>, probe: usize) -> Result<f64> {
    part(solution, |solution| solution.probes()[probe] - ZERO_CELSIUS)
}

pub(super) fn benchmarks() -> Vec<Check> {
    [cylinders(), cooled_tube(), hollow_sphere(), tube()].into_iter().flatten().collect()
}

fn cylinders() -> Vec<Check> {
    let heated = |mesh: &[u8], r: f64, z: f64| {
        solve(mesh, |body| {
            body.conductivity(52.0)
                .flux("heated", 5e5)
                .temperature("cooled", ZERO_CELSIUS)
                .probe(r, z)
        })
    };
    let hollow = heated(include_bytes!("../../meshes/hollow-cylinder.msh"), 0.04, 0.04);
    let solid = heated(include_bytes!("../../meshes/solid-cylinder.msh"), 0.1, 0.03);

    let kelvin = part(&hollow, |solution| solution.probes()[0]);
    vec![
        printed(NAFEMS, "hollow cylinder, K", kelvin.clone(), 332.97, 2),
        printed(NAFEMS, "hollow cylinder, K (series)", kelvin, 332.970514, 5),
        printed(NAFEMS, "solid cylinder, °C", celsius(&solid, 0), 213.6, 1),
        printed(NAFEMS, "solid cylinder, °C (series)", celsius(&solid, 0), 213.61729, 4),
    ]
}

fn cooled_tube() -> Vec<Check> {
    let tube = solve(include_bytes!("../../meshes/cooled-tube.msh"), |body| {
        let body = body.conductivity(1.0).temperature("held", ZERO_CELSIUS + 100.0);
        let body = body.flux("heated", 1729.9091).probe(0.32, 0.05).probe(0.35, 0.05);
        body.convection("outside", 500.0, ZERO_CELSIUS + 17.03444)
    });
    vec![
        printed(ASTER, "tube at r = 0.32 m, °C", celsius(&tube, 0), 66.5063, 4),
        printed(ASTER, "tube at r = 0.35 m, °C", celsius(&tube, 1), 20.0, 4),
    ]
}

fn hollow_sphere() -> Vec<Check> {
    let (radii, t_walls) = ([1.25, 1.5, 1.75], ZERO_CELSIUS + 20.0);
    let sphere = solve(include_bytes!("../../meshes/hollow-sphere.msh"), |body| {
        let body = body.conductivity(1.0).source(100.0);
        let body = body.temperature("inner", t_walls).temperature("outer", t_walls);
        radii.into_iter().fold(body, |body, radius| body.probe(0.6 * radius, 0.8 * radius))
    });

    let check = |(probe, radius): (usize, f64)| {
        let exact = 20.0 + 100.0 / 6.0 * (7.0 - 6.0 / radius - radius * radius);
        let name = format!("hollow sphere at {radius} m, °C");
        printed(ASTER, &name, celsius(&sphere, probe), exact, 4)
    };
    radii.into_iter().enumerate().map(check).collect()
}

fn tube() -> Vec<Check> {
    let group = Group { name: "Conductance of a tube, W/K", source: "2π/ln 2" };
    let check = |[cold, hot]: [f64; 2]| {
        let tube = solve(include_bytes!("../../meshes/tube.msh"), |body| {
            body.conductivity(1.0).temperature("inner", hot).temperature("outer", cold)
        });
        let conductance =
            part(&tube, |tube| tube.heat_in("inner").unwrap_or(f64::NAN) / (hot - cold));
        group.check(format!("walls at {cold} and {hot} K"), conductance, TAU / LN_2, 1e-7)
    };
    [[1.0, 2.0], [373.15, 373.151]].map(check).into()
}
