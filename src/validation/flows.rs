//! Drops with flow against `validation/flow.csv`.

use super::drops::{imbalance, unit_drop};
use super::{Check, Group, number, part, rows};
use crate::{Accuracy, FlowingDroplet, Fluid, Property::*, Result, STANDARD_GRAVITY};

const SOURCE: &str = "degree-7 spectral elements, checked against NGSolve";
/// How far the references may be off.
const GOOD_TO: f64 = 1e-5;

/// A fluid with α = 1, and no effect of curvature. A unit drop has these numbers at a ΔT of 1 K.
fn unit_fluid([marangoni, prandtl, rayleigh]: [f64; 3]) -> Result<Fluid> {
    let ones =
        [LiquidDensity, Conductivity, HeatCapacity, SurfaceTension].map(|property| (property, 1.0));
    Fluid::from_properties(ones.into_iter().chain([
        (SaturationTemperature, 300.0),
        (LatentHeat, 1e30),
        (Viscosity, prandtl),
        (SurfaceTensionSlope, -marangoni * prandtl),
        (Expansion, rayleigh * prandtl / STANDARD_GRAVITY),
    ]))
}

fn solve(row: &[&str]) -> Result<FlowingDroplet> {
    let coating = if row[2].is_empty() { f64::INFINITY } else { number(row[2]) };
    let (fluid, accuracy) = (unit_fluid([3, 4, 5].map(|k| number(row[k])))?, Accuracy::default());
    unit_drop(number(row[0]), number(row[1]), coating)
        .solve(&fluid, &accuracy)?
        .with_flow(1.0, &accuracy)
}

pub(super) fn flows() -> Vec<Check> {
    let (mut shape_factors, mut velocities) = (Vec::new(), Vec::new());
    for row in rows(include_str!("../../validation/flow.csv")) {
        let name = format!("{}°, Bi {}, Ma {}, Ra {}", row[0], row[1], row[3], row[5]);
        let solved = solve(&row);
        let group = Group { name: "Shape factor with flow", source: SOURCE };
        let mut check =
            group.check(&name, part(&solved, FlowingDroplet::shape_factor), number(row[6]), 1e-4);

        if let Ok(flowing) = &solved {
            check.objection = if check.error() <= flowing.relative_error() + GOOD_TO {
                imbalance(flowing.rates(), 1e-4)
            } else {
                Some("the reference lies outside the estimate".into())
            };
        }
        shape_factors.push(check);

        let group = Group { name: "Velocity on the axis", source: SOURCE };
        let velocity = part(&solved, FlowingDroplet::axis_velocity);
        velocities.push(group.check(name, velocity, number(row[7]), 3e-3));
    }
    shape_factors.into_iter().chain(velocities).collect()
}
