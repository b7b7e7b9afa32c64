//! Published conduction benchmarks, each to half a unit in its last printed digit.

use super::{Check, Group, part};
use crate::fluid::ZERO_CELSIUS;
use crate::{Accuracy, Mesh, MeshOptions, Problem, Result, Solution};
use std::f64::consts::{LN_2, TAU};

fn solve(mesh: &[u8], state: impl Fn(Problem) -> Problem) -> Result<Solution> {
    state(Problem::new(&Mesh::from_bytes(mesh, &MeshOptions::default())?))
        .solve(&Accuracy::tolerance(1e-7))
}

pub(super) fn benchmarks() -> Vec<Check> {
    let nafems = Group {
        name: "NAFEMS thermal benchmarks",
        source: "published values, and series solutions",
    };
    let aster = Group {
        name: "Code_Aster's TPLA01 and TPLV06",
        source: "its validation manual; closed forms",
    };
    let tube = Group { name: "Conductance of a tube, W/K", source: "2π/ln 2" };
    let printed = |group: Group,
                   name: &str,
                   solution: &Result<Solution>,
                   probe: usize,
                   zero: f64,
                   reference: f64,
                   decimals: i32| {
        group.check(
            name,
            part(solution, |solution| solution.probes()[probe] - zero),
            reference,
            0.5 * 0.1_f64.powi(decimals) / reference,
        )
    };
    let heated = |problem: Problem| {
        problem.conductivity(52.0).flux("heated", 5e5).temperature("cooled", ZERO_CELSIUS)
    };
    let hollow = solve(include_bytes!("../../meshes/hollow-cylinder.msh"), |problem| {
        heated(problem).probe(0.04, 0.04)
    });
    let solid = solve(include_bytes!("../../meshes/solid-cylinder.msh"), |problem| {
        heated(problem).probe(0.1, 0.03)
    });
    let cooled = solve(include_bytes!("../../meshes/cooled-tube.msh"), |problem| {
        let problem = problem
            .conductivity(1.0)
            .temperature("held", ZERO_CELSIUS + 100.0)
            .flux("heated", 1729.9091);
        problem
            .convection("outside", 500.0, ZERO_CELSIUS + 17.03444)
            .probe(0.32, 0.05)
            .probe(0.35, 0.05)
    });
    let radii = [1.25, 1.5, 1.75];
    let sphere = solve(include_bytes!("../../meshes/hollow-sphere.msh"), |problem| {
        let problem = problem
            .conductivity(1.0)
            .source(100.0)
            .temperature("inner", ZERO_CELSIUS + 20.0)
            .temperature("outer", ZERO_CELSIUS + 20.0);
        radii.into_iter().fold(problem, |problem, radius| problem.probe(0.6 * radius, 0.8 * radius))
    });
    let mut checks = vec![
        printed(nafems, "hollow cylinder, K", &hollow, 0, 0.0, 332.97, 2),
        printed(nafems, "hollow cylinder, K (series)", &hollow, 0, 0.0, 332.970514, 5),
        printed(nafems, "solid cylinder, °C", &solid, 0, ZERO_CELSIUS, 213.6, 1),
        printed(nafems, "solid cylinder, °C (series)", &solid, 0, ZERO_CELSIUS, 213.61729, 4),
        printed(aster, "tube at r = 0.32 m, °C", &cooled, 0, ZERO_CELSIUS, 66.5063, 4),
        printed(aster, "tube at r = 0.35 m, °C", &cooled, 1, ZERO_CELSIUS, 20.0, 4),
    ];
    checks.extend(radii.into_iter().enumerate().map(|(probe, radius)| {
        let exact = 20.0 + 100.0 / 6.0 * (7.0 - 6.0 / radius - radius * radius);
        printed(
            aster,
            &format!("hollow sphere at {radius} m, °C"),
            &sphere,
            probe,
            ZERO_CELSIUS,
            exact,
            4,
        )
    }));
    checks.extend([[1.0, 2.0], [373.15, 373.151]].map(|[cold, hot]| {
        let solution = solve(include_bytes!("../../meshes/tube.msh"), |problem| {
            problem.conductivity(1.0).temperature("inner", hot).temperature("outer", cold)
        });
        let conductance = part(&solution, |solution| {
            solution.heat_in("inner").unwrap_or(f64::NAN) / (hot - cold)
        });
        tube.check(format!("walls at {cold} and {hot} K"), conductance, TAU / LN_2, 1e-7)
    }));
    checks
}
