//! The formulas for a layer of gas against the similarity solutions in `validation/gas.csv`.

use super::{Check, Group, number, rows};
use crate::correlations::gas::{forced_plate, still_plate};

const SOURCE: &str = "the similarity solution with suction, by SciPy's collocation";
/// The Schmidt number of steam and air, at which the formula for a stream is at its best.
const STEAM_IN_AIR: f64 = 0.55;

pub(super) fn gas_layers() -> Vec<Check> {
    let mut checks = Vec::new();
    for row in rows(include_str!("../../validation/gas.csv")) {
        let [schmidt, driving, reference] = [1, 2, 3].map(|column| number(row[column]));
        let (name, sherwood, tolerance) = if row[0] == "still" {
            ("Gas on a still plate, Sh/Ra^¼", still_plate(1.0, schmidt, driving), 0.04)
        } else {
            let tolerance = if schmidt == STEAM_IN_AIR { 0.01 } else { 0.06 };
            ("Gas on a plate in a stream, Sh/√Re", forced_plate(1.0, schmidt, driving), tolerance)
        };

        let case = format!("Sc {schmidt}, B {driving}");
        checks.push(Group { name, source: SOURCE }.check(case, Ok(sherwood), reference, tolerance));
    }
    checks
}
