//! Single drops and surfaces against the tables in `validation/`, and against theory.

use super::hemisphere;
use super::{Check, Group, number, part, rows};
use crate::{
    Accuracy, Conditions, Droplet, DropletRates, Fluid, Interface, Mesh, MeshOptions, Result, Size,
    SolvedDroplet, Surface,
};
use std::f64::consts::{LN_2, TAU};

pub(super) const ATMOSPHERE: f64 = 101_325.0;

pub(super) fn steam() -> Fluid {
    Fluid::water_at_pressure(ATMOSPHERE).expect("1 atm is in range")
}

/// With a base radius and a conductivity of 1, coefficients are Biot numbers. Either may be infinite.
pub(super) fn unit_drop(degrees: f64, biot: f64, coating_biot: f64) -> Droplet {
    let interface = if biot.is_finite() { Interface::Coefficient(biot) } else { Interface::Fixed };
    let conditions = Conditions::default()
        .conductivity(1.0)
        .interface(interface)
        .coating_resistance(1.0 / coating_biot);
    Droplet::new(Size::BaseRadius(1.0), degrees.to_radians())
        .expect("the angle is in range")
        .conditions(conditions)
}

pub(super) fn solve(droplet: Droplet) -> Result<SolvedDroplet> {
    droplet.solve(&steam(), &Accuracy::default())
}

/// An objection, unless the heat that enters at E3 leaves at E1, and at any underside.
pub(super) fn imbalance(rates: Result<DropletRates>, allowed: f64) -> Option<String> {
    let rates = match rates {
        Ok(rates) => rates,
        Err(error) => return Some(error.to_string()),
    };
    for (edge, rate) in [("E1", Some(rates.substrate)), ("the underside", rates.underside)] {
        let Some(rate) = rate else { continue };
        let imbalance = (rate / rates.interface - 1.0).abs();
        if imbalance > allowed || imbalance.is_nan() {
            return Some(format!("{edge} and E3 differ by {imbalance:.1e}"));
        }
    }
    None
}

/// The shape factor is near the reference, the bound holds the reference, and the edges balance.
fn bounded(
    group: Group,
    name: String,
    solved: &Result<SolvedDroplet>,
    reference: f64,
    [tolerance, good_to]: [f64; 2],
) -> Check {
    let mut check =
        group.check(name, part(solved, SolvedDroplet::shape_factor), reference, tolerance);
    if let Ok(solved) = solved {
        let lower = check.value * (1.0 - solved.relative_error().unwrap_or(f64::NAN));
        let is_held =
            lower <= reference * (1.0 + good_to) && reference * (1.0 - good_to) <= check.value;
        check.objection = if is_held {
            imbalance(solved.rates(1.0), 1e-8)
        } else {
            Some("the reference lies outside the bound".into())
        };
    }
    check
}

pub(super) fn caps() -> Vec<Check> {
    let source = "degree-10 spectral elements, checked against NGSolve";
    let mut checks = Vec::new();
    for row in rows(include_str!("../../validation/cap.csv")) {
        let group = Group { name: "Shape factor of a cap", source };
        let name = format!("{}°, Bi {}", row[0], row[1]);
        let solved = solve(unit_drop(number(row[0]), number(row[1]), f64::INFINITY));
        checks.push(bounded(group, name, &solved, number(row[2]), [1e-6, 1e-11]));
    }
    for row in rows(include_str!("../../validation/coated.csv")) {
        let group = Group { name: "Shape factor of a cap on a coating", source };
        let name = format!("{}°, Bi {}, a/(k R″) {}", row[0], row[1], row[2]);
        let solved = solve(unit_drop(number(row[0]), number(row[1]), number(row[2])));
        checks.push(bounded(group, name, &solved, number(row[3]), [1e-6, 1e-9]));
    }
    checks
}

pub(super) fn hemispheres() -> Vec<Check> {
    let group = Group {
        name: "Shape factor of a hemisphere, to 1e-9",
        source: "the Legendre series, summed here",
    };
    let check = |biot: f64| {
        let solved =
            unit_drop(90.0, biot, f64::INFINITY).solve(&steam(), &Accuracy::tolerance(1e-9));
        bounded(group, format!("Bi {biot}"), &solved, hemisphere::shape_factor(biot), [1e-9, 1e-11])
    };
    [0.003, 0.7, 42.0, 2500.0, 3e6].map(check).into()
}

pub(super) fn classroom() -> Vec<Check> {
    let group = Group {
        name: "Fixed interface",
        source: "the wedge's flux, (2π/θ) ln 2; spectral elements",
    };
    let at_size = |degrees: f64, size: f64| {
        solve(unit_drop(degrees, f64::INFINITY, f64::INFINITY).mesh_size(size))
            .map(|solved| solved.shape_factor())
    };
    let gain = |degrees: f64| {
        let gain = at_size(degrees, 0.005).and_then(|fine| Ok(fine - at_size(degrees, 0.01)?));
        let name = format!("{degrees}°: gain from a/100 to a/200");
        group.check(name, gain, TAU / degrees.to_radians() * LN_2, 0.03)
    };
    let coated = solve(unit_drop(90.0, f64::INFINITY, 10.0));
    let coated = bounded(group, "90°, a/(k R″) 10".into(), &coated, 9.511181, [1e-6, 1e-7]);
    [30.0, 90.0, 150.0].map(gain).into_iter().chain([coated]).collect()
}

pub(super) fn linear_mesh() -> Vec<Check> {
    let group = Group { name: "A linear mesh as it stands", source: "NGSolve and scikit-fem" };
    let conditions = Conditions::default().conductivity(1.0).interface(Interface::Coefficient(1e7));
    let shape_factor = |order: usize| {
        let mesh =
            Mesh::from_bytes(include_bytes!("../../meshes/linear.msh"), &MeshOptions::default())?;
        let droplet = Droplet::from_mesh(&mesh)?.conditions(conditions);
        Ok(droplet.solve(&steam(), &Accuracy::order(order))?.shape_factor())
    };
    let check = |(order, reference)| {
        group.check(format!("order {order}"), shape_factor(order), reference, 1e-8)
    };
    [(1, 37.807791527), (2, 28.385610495)].map(check).into()
}

pub(super) fn sessile() -> Vec<Check> {
    let group = Group {
        name: "Drops under gravity",
        source: "Runge–Kutta profiles, with NGSolve on them",
    };
    let checks = |row: Vec<&str>| {
        let gravity = steam().capillary_length(1.0).map(|length| number(row[1]) * length * length);
        let solved = gravity.and_then(|gravity| {
            solve(unit_drop(number(row[0]), number(row[2]), f64::INFINITY).sessile(gravity))
        });
        let name = |what: &str| format!("{}°, Bo {}, Bi {}: {what}", row[0], row[1], row[2]);
        let height = part(&solved, |solved| solved.geometry().height);
        let volume = part(&solved, |solved| solved.geometry().volume);
        [
            bounded(group, name("S"), &solved, number(row[5]), [1e-5, 5e-6]),
            group.check(name("height"), height, number(row[3]), 1e-7),
            group.check(name("volume"), volume, number(row[4]), 1e-7),
        ]
    };
    rows(include_str!("../../validation/sessile.csv")).flat_map(checks).collect()
}

pub(super) fn walls() -> Vec<Check> {
    let group = Group { name: "Shape factor on a layered wall", source: "NGSolve hp elements" };
    let check = |row: Vec<&str>| {
        let mut droplet = unit_drop(number(row[0]), number(row[1]), f64::INFINITY);
        for (thickness, k) in row[2].split(' ').filter_map(|layer| layer.split_once(':')) {
            droplet = droplet.layer(number(thickness), number(k));
        }
        let name = format!("{}°, Bi {}, layers {}", row[0], row[1], row[2]);
        let solved = solve(droplet.wall_radius(number(row[3])));
        bounded(group, name, &solved, number(row[4]), [2e-6, 1e-7])
    };
    rows(include_str!("../../validation/wall.csv")).map(check).collect()
}

pub(super) fn surfaces() -> Vec<Check> {
    let group = Group {
        name: "Heat flux of a surface, W/m²",
        source: "an independent integration; DWCmod 1.3.1",
    };
    let checks = |row: Vec<&str>| {
        let [pressure, delta_t, angle, hysteresis, sites, coating, exact, kim_kim] =
            std::array::from_fn(|k| number(row[k]));
        let surface = Surface::new(angle.to_radians())
            .hysteresis(hysteresis.to_radians())
            .site_density(sites);
        let surface = surface.conditions(Conditions::default().coating_resistance(coating));
        let heat =
            Fluid::water_at_pressure(pressure).and_then(|fluid| surface.solve(&fluid, delta_t));
        let name = |what: &str| format!("{pressure} Pa, {delta_t} K, {angle}°: {what}");
        let closed = part(&heat, |heat| heat.kim_kim_flux.unwrap_or(f64::NAN));
        let mut checks = vec![
            group.check(name("exact q_d"), part(&heat, |heat| heat.heat_flux), exact, 1e-4),
            group.check(name("Kim & Kim"), closed.clone(), kim_kim, 1e-4),
        ];
        if let Some(dwcmod) = row.last().filter(|cell| !cell.is_empty()) {
            checks.push(group.check(name("DWCmod"), closed, number(dwcmod), 1e-3));
        }
        checks
    };
    rows(include_str!("../../validation/surface.csv")).flat_map(checks).collect()
}
