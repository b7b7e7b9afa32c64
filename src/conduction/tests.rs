use super::corners::find_corners;
use super::gap::{gap_in_cells, stream_function};
use super::{Conductor, Problem, assemble};
use crate::fem::Space;
use crate::linalg::Preconditioner;
use crate::mesh::{Mesh, MeshOptions, Triangulation};

fn read(bytes: &[u8]) -> Problem {
    Problem::new(&Mesh::from_bytes(bytes, &MeshOptions::default()).unwrap())
}

/// The gap is exact but for quadrature, so a far richer rule must stay inside its margin of a tenth.
#[test]
fn the_gaps_margin_covers_the_error_of_quadrature() {
    let problems = [
        read(include_bytes!("../../meshes/drop.msh"))
            .temperature("E1", 0.0)
            .convection("E3", 1e7, 1.0),
        read(include_bytes!("../../tests/data/cases/spot.msh"))
            .temperature("bottom", 0.0)
            .temperature("spot", 1.0),
        read(include_bytes!("../../tests/data/cases/pinfin.msh"))
            .temperature("z-min", 0.0)
            .convection("r-max", 300.0, 1.0),
    ];
    for problem in problems {
        let (grid, model) = problem.conductivity(1.0).resolve().unwrap();
        let grid = Triangulation::new(&grid).grid();
        let solver = Conductor::solver(Preconditioner::Cholesky);
        for order in [2, 3, 5] {
            let temperature =
                assemble(Space::new(grid.clone(), order), model.clone()).solve(solver).unwrap();
            let stream = stream_function(&temperature.space, &temperature, solver).unwrap();
            let [usual, rich] =
                [&temperature.space, &Space::with_surplus_points(grid.clone(), order, |_| 12)].map(
                    |space| {
                        gap_in_cells((space, &temperature.offset), (space, &stream), &model)
                            .iter()
                            .sum::<f64>()
                    },
                );
            assert!((usual / rich - 1.0).abs() < 0.02, "order {order}: {usual} {rich}");
        }
    }
}

/// Kellogg's exponent for four squares of two materials is (4/π) arctan √(k₂/k₁).
#[test]
fn a_chequerboards_centre_has_kelloggs_exponent() {
    let problem = read(include_bytes!("../../tests/data/cases/checker.msh"))
        .region_conductivity("x", 100.0)
        .conductivity(1.0);
    let (grid, model) = problem.temperature("z-min", 1.0).resolve().unwrap();
    let corners = find_corners(&Triangulation::new(&grid), &model);
    let least = corners.iter().map(|corner| corner.exponent).fold(2.0, f64::min);
    assert!((least / (0.1_f64.atan() / std::f64::consts::FRAC_PI_4) - 1.0).abs() < 0.05, "{least}");
}

#[test]
fn refinement_keeps_the_bodys_volume() {
    for bytes in [
        &include_bytes!("../../meshes/drop.msh")[..],
        include_bytes!("../../tests/data/meshes/quad16.msh"),
        include_bytes!("../../tests/data/cases/coat.msh"),
    ] {
        let mesh = Mesh::from_bytes(bytes, &MeshOptions::default()).unwrap();
        let mut triangles = Triangulation::new(mesh.grid());
        for vertex in triangles.outline_vertices().into_iter().step_by(5) {
            triangles.grade(vertex, 1e-5 * mesh.bounds().size(), 1.0);
        }

        let volumes = Space::new(triangles.grid(), 3)
            .integrate([], |_, [r, _], []| std::f64::consts::TAU * r);
        assert!(
            volumes.len() > 5 * mesh.grid().cells.len() / 4
                && volumes.iter().all(|&volume| volume > 0.0)
        );
        assert!((volumes.iter().sum::<f64>() / mesh.volume() - 1.0).abs() < 1e-11);
    }
}
