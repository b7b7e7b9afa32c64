use super::mesher::{self, Resolution};
use crate::droplet::boundary::edges::Contact;
use crate::droplet::geometry::outline::Outline;
use crate::fem::Space;
use crate::linalg::Preconditioner;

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
