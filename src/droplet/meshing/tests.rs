use super::lean::LeanMesh;
use super::mesher::{self, Resolution};
use crate::conduction::Reduction;
use crate::droplet::boundary::edges::Contact;
use crate::droplet::geometry::outline::Outline;
use crate::fem::Space;
use crate::linalg::Preconditioner;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

/// The bounds are exact but for quadrature, so a far richer rule must leave them inside their margin.
#[test]
fn the_margin_covers_the_error_of_quadrature() {
    let angles = [1.0, 20.0, 75.0, 110.0, 135.0, 140.8, 143.0, 170.9, 160.0, 172.0, 179.0_f64];
    for (degrees, biot, tolerance) in angles.into_iter().flat_map(|a| {
        [0.03, 1.0, 300.0, 1e6].into_iter().flat_map(move |b| [1e-3, 1e-6, 1e-9].map(|t| (a, b, t)))
    }) {
        let contact = Contact { interface: biot, coating: f64::INFINITY };
        let resolution = Resolution::attempts(tolerance).next().unwrap();
        let grid = mesher::graded(&Outline::cap(degrees.to_radians()), contact, resolution, 1.0);
        let spaces = [
            Space::new(grid.clone(), resolution.order),
            Space::with_surplus_points(grid, resolution.order, |_| 10),
        ];
        let [usual, rich] = spaces.map(|space| {
            contact.unit_conductor().solve(space, Preconditioner::Cholesky).unwrap().0
        });
        let [lower, rich_lower] =
            [usual, rich].map(|bound| bound.upper * (1.0 - bound.relative_error.unwrap()));
        // The rate at the interface is the rich rule's energy without any margin.
        let margin = rich.upper - rich.hot_rate;
        assert!(
            usual.upper >= rich.hot_rate && lower <= rich_lower + margin,
            "{degrees}°, Bi {biot}, {tolerance}: {usual:?} {rich:?}"
        );
    }
}

/// Caps of any angle and tolerance, with a film on the interface, on the base or on both.
fn random_caps(count: usize) -> Vec<(f64, Contact, f64)> {
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(27);
    let mut between =
        |low: f64, high: f64| low + (high - low) * (generator.next_u64() as f64 / u64::MAX as f64);

    let mut caps = Vec::new();
    for case in 0..count {
        let angle = between(1.0, 176.0).to_radians();
        let biot = 10_f64.powf(if case % 3 == 0 { between(-9.0, 9.0) } else { between(-2.0, 5.0) });
        let (interface, coating) = match case % 7 {
            0 => (f64::INFINITY, biot),
            1 | 2 => (biot, biot * 10_f64.powf(between(-4.0, 2.0))),
            _ => (biot, f64::INFINITY),
        };
        caps.push((angle, Contact { interface, coating }, 10_f64.powf(between(-8.0, -3.5))));
    }
    caps
}

/// The same for lean meshes, which have no more Gauss points than they need. They must also be fine
/// enough nearly always, or trying them first would not pay.
#[test]
fn the_margins_cover_the_quadrature_of_lean_meshes() {
    let (caps, mut fine_enough) = (random_caps(1000), 0);
    for &(angle, contact, tolerance) in &caps {
        let Some(LeanMesh { grid, orders, gauss_points }) =
            LeanMesh::new(angle, contact, tolerance)
        else {
            continue;
        };
        let [(upper, error), (rich_upper, rich_error)] = [0, 4].map(|more| {
            let space =
                Space::on_row(grid.clone(), orders, gauss_points.map(|points| points + more));
            let at_centre = Reduction::new(&space, &contact.unit_conductor(), 0).unwrap().at(1.0);
            (at_centre.upper, at_centre.relative_error.unwrap())
        });
        if error > tolerance {
            continue;
        }
        fine_enough += 1;

        // These are no more than the margins that docs/method.md states.
        let gap = rich_error / 1.08 - 2e-13;
        let above = 1e-13 + f64::min(0.02 * gap, 4e-9);
        let below = above + 0.04 * gap;
        let case = format!("{}°, {contact:?}, {tolerance:e}", angle.to_degrees());
        assert!(upper >= rich_upper * (1.0 - above), "{case}");
        assert!(upper * (1.0 - error) <= rich_upper * (1.0 - rich_error + below), "{case}");
    }
    assert!(100 * fine_enough > 95 * caps.len(), "{fine_enough}");
}
