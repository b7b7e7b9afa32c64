//! Random bodies of rectangles, each with a small feature, meshed in two ways.

use crate::conduction::mesh;
use crate::{assert_close, decades, seeded};
use dropwise::*;
use proptest::prelude::*;
use std::f64::consts::{LN_2, PI, TAU};

/// A block with a small stud on top, and a thin layer of another material under that.
#[derive(Clone, Debug)]
struct Body {
    inner_radius: f64,
    stud: f64,
    layer: f64,
    contrast: f64,
    coefficient: f64,
}

fn bodies() -> impl Strategy<Value = Body> {
    let inner_radius = prop_oneof![Just(0.0), decades(-2.0, 0.5)];
    (inner_radius, decades(-4.0, -0.7), decades(-3.5, -0.7), decades(-4.0, 4.0), decades(-2.0, 4.0))
        .prop_map(|(inner_radius, stud, layer, contrast, coefficient)| Body {
            inner_radius,
            stud,
            layer,
            contrast,
            coefficient,
        })
}

impl Body {
    fn problem(&self, quads: bool) -> Problem {
        let (mut rs, mut zs) =
            (vec![0.0, self.stud, 1.0], vec![0.0, 1.0 - self.layer, 1.0, 1.0 + self.stud]);
        if quads {
            rs.insert(2, 0.37);
            zs.insert(1, 0.61);
        }
        let rs: Vec<f64> = rs.iter().map(|r| self.inner_radius + r).collect();
        let region = |r: f64, z: f64| match z {
            _ if z < 1.0 - self.layer => 1,
            _ if z < 1.0 || r < rs[1] => 2,
            _ => 0,
        };
        Problem::new(&mesh(&rs, &zs, quads, region))
            .conductivity(1.0)
            .region_conductivity("2", self.contrast)
            .temperature("z-max", 2.0)
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn bounds_from_different_meshes_overlap(body in bodies()) {
        let [rough, fine] = [(false, 1e-2), (true, 1e-6)].map(|(quads, tolerance)| {
            let problem = body.problem(quads).convection("r-max", body.coefficient, 1.0);
            let solution = problem.solve(&Accuracy::tolerance(tolerance)).unwrap();
            assert_eq!(solution.error_kind(), Some(ErrorKind::Bound));
            let upper = solution.heat_in("z-max").unwrap();
            [upper * (1.0 - solution.relative_error().unwrap()), upper]
        });
        prop_assert!(rough[0] <= fine[1] && fine[0] <= rough[1], "{rough:?} {fine:?}");
    }

    #[test]
    fn estimates_cover_the_difference_from_a_far_finer_solve(body in bodies(), height in 0.0..1.0) {
        let [rough, fine] = [(false, 1e-3), (true, 1e-6)].map(|(quads, tolerance)| {
            let problem = body.problem(quads).convection("r-max", body.coefficient, 1.0).temperature("z-min", 0.5);
            let problem = problem.region_source("1", 3.0).probe(body.inner_radius + body.stud, height);
            problem.probe(body.inner_radius + 0.5 * body.stud, 1.0).solve(&Accuracy::tolerance(tolerance)).unwrap()
        });

        let error = rough.relative_error().unwrap() + fine.relative_error().unwrap();
        let rates = ["z-max", "r-max", "z-min"].map(|edge| [&rough, &fine].map(|solution| solution.heat_in(edge).unwrap()));
        let largest = rates.iter().fold(0.0, |most, rate| rate[1].abs().max(most));
        for [rough, fine] in rates {
            prop_assert!((rough - fine).abs() <= error * fine.abs().max(1e-6 * largest), "{rough} {fine} {error}");
        }
        for (rough, finer) in rough.probes().iter().zip(fine.probes()) {
            prop_assert!((rough - finer).abs() <= error * (fine.max_temperature() - fine.min_temperature()));
        }
    }
}

#[track_caller]
fn assert_bounds(solution: &Solution, edge: &str, exact: f64) {
    let (upper, error) = (solution.heat_in(edge).unwrap(), solution.relative_error().unwrap());
    assert!(
        solution.error_kind() == Some(ErrorKind::Bound)
            && (upper * (1.0 - error)..=upper).contains(&exact),
        "{upper} {error} {exact}"
    );
}

#[test]
fn a_section_that_meets_the_axis_twice_is_bounded() {
    let shell =
        Mesh::from_bytes(include_bytes!("../data/cases/whole-shell.msh"), &MeshOptions::default())
            .unwrap();
    let problem = Problem::new(&shell)
        .conductivity(1.0)
        .temperature("inner", 2.0)
        .convection("outer", 0.5, 1.0);
    let solution = problem.solve(&Accuracy::default()).unwrap();
    assert_eq!(solution.error_kind(), Some(ErrorKind::Bound));
    assert_close(solution.heat_in("inner").unwrap(), 4.0 * PI / (0.5 + 0.5), 1e-4);
}

#[test]
fn an_edge_in_several_pieces_is_bounded() {
    // A slot parts the inner edge, and the outer edge is one. Reflection in z = 0 halves the rate.
    let slotted = |zs: &[f64]| {
        let body = mesh(&[1.0, 1.5, 2.0], zs, false, |r, z| u32::from(r > 1.5 || z.abs() > 0.5));
        let problem = Problem::new(&body)
            .conductivity(1.0)
            .temperature("r-min", 1.0)
            .convection("r-max", 3.0, 0.0);
        move |tolerance| problem.solve(&Accuracy::tolerance(tolerance)).unwrap()
    };
    let half = slotted(&[0.0, 0.5, 1.0])(1e-9).heat_in("r-min").unwrap();
    assert_bounds(&slotted(&[-1.0, -0.5, 0.5, 1.0])(1e-4), "r-min", 2.0 * half);
}

#[test]
fn a_nearly_isothermal_tube_keeps_its_bound_and_its_digits() {
    let tube = mesh(&[1.0, 2.0], &[0.0, 1.0], true, |_, _| 1);
    let problem = Problem::new(&tube)
        .conductivity(1e6)
        .convection("r-min", 1e-2, 400.0)
        .convection("r-max", 1e-2, 300.0);
    let solution = problem.solve(&Accuracy::default()).unwrap();
    let exact = TAU * 100.0 / (100.0 + LN_2 / 1e6 + 50.0);
    assert_bounds(&solution, "r-min", exact);
    assert_close(
        solution.max_temperature() - solution.min_temperature(),
        exact * LN_2 / (TAU * 1e6),
        1e-4,
    );
}

#[test]
fn a_hole_or_a_source_leaves_an_estimate() {
    let lines = [1.0, 2.0, 3.0, 4.0];
    let ring = mesh(&lines, &lines, true, |r, z| u32::from(r != 2.5 || z != 2.5));
    let solid = mesh(&lines, &lines, true, |_, _| 1);
    for problem in [Problem::new(&ring), Problem::new(&solid).source(1.0)] {
        let problem = problem.conductivity(1.0).temperature("r-min", 2.0).temperature("r-max", 1.0);
        assert_eq!(
            problem.solve(&Accuracy::default()).unwrap().error_kind(),
            Some(ErrorKind::Estimate)
        );
    }
}
