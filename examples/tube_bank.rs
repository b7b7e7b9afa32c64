//! Film condensation on a bank of 20 × 20 finned tubes, and what the fins add.
//!
//! The same as `dropwise film tube --diameter 6mm --rows 20 --columns 20 --fin-radius 4mm
//! --fin-thickness 1mm --fin-pitch 2mm --pressure 15kPa --t-wall 25C`.

use dropwise::{Cooling, Film, Fluid};

fn main() -> dropwise::Result<()> {
    let steam = Fluid::water_at_pressure(15e3)?;
    let wall = Cooling::wall(298.15);

    let plain = Film::tube(6e-3, 1.0).bank(20, 20);
    let finned = plain.fins(4e-3, 1e-3, 2e-3).solve(&steam, &wall)?;
    println!("h_W_m2K = {}", finned.coefficient);
    println!("q_W = {}", finned.heat_rate);
    println!("condensate_kg_s = {}", finned.condensate);
    println!("enhancement = {}", finned.heat_rate / plain.solve(&steam, &wall)?.heat_rate);

    for warning in &finned.warnings {
        eprintln!("warning: {warning}");
    }
    Ok(())
}
