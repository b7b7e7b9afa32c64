//! Simulated patches against the quick rows of `validation/patch.csv`.

use super::{Check, Group, number, part, rows};
use crate::{Conditions, Fluid, Result, SimulatedSurface, Simulation, Solver, Surface};

/// The others take seconds each. `checks/python/test_simulate.py` runs them all.
const QUICK_ROWS: [usize; 2] = [0, 7];
const RUNS: usize = 16;
/// What the steps may add to three standard errors.
const BIAS: f64 = 0.005;

fn simulate(row: &[f64]) -> Result<SimulatedSurface> {
    let surface = Surface::new(row[2].to_radians())
        .conditions(Conditions::default().coating_resistance(row[3]))
        .site_density(row[4])
        .largest_radius(row[6]);
    let mut simulation = Simulation::new(surface).side(row[5]).slide(row[7]).drain(row[9] > 0.0);
    if row[8] > 0.0 {
        simulation = simulation.jumping(row[8], 0.5);
    }

    let simulation = simulation.settling_time(row[10]).time(row[11]).runs(RUNS);
    Solver::new().simulation(&simulation, &Fluid::water_at_pressure(row[0])?, row[1])?.run()
}

pub(super) fn patches() -> Vec<Check> {
    let group =
        Group { name: "Simulated flux", source: "a stepped simulator, extrapolated to no step" };
    let table: Vec<Vec<&str>> = rows(include_str!("../../validation/patch.csv")).collect();

    let mut checks = Vec::new();
    for cells in QUICK_ROWS.map(|place| &table[place]) {
        let row: Vec<f64> = cells.iter().map(|cell| number(cell)).collect();
        let simulated = simulate(&row);
        let error = simulated.as_ref().ok().and_then(|simulated| simulated.relative_error);

        let drain = if row[9] > 0.0 { ", with a drain" } else { "" };
        let name = format!("{}°, r_max {} m{drain}", cells[2], cells[6]);
        let tolerance = BIAS + 3.0 * row[13].hypot(error.unwrap_or(0.0));
        checks.push(group.check(
            name,
            part(&simulated, |simulated| simulated.heat_flux),
            row[12],
            tolerance,
        ));
    }
    checks
}
