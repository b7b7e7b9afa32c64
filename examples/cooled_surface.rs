//! A surface in dropwise condensation, and a film beside it, on the same cooling water.
//!
//! The same as `dropwise surface --angle 120 --t-coolant 20C --h-coolant 20kW/m2K`.

use dropwise::{Cooling, Film, Fluid, Solver, Surface};

fn main() -> dropwise::Result<()> {
    let steam = Fluid::water_at_pressure(101_325.0)?;
    let water = Cooling::coolant(293.15, 20e3);

    let surface = Surface::new(120_f64.to_radians());
    let cooled = Solver::new().surface(&surface, &steam, &water)?;
    let flux = cooled.flux()?;
    println!("t_wall_K = {}", cooled.wall_temperature);
    println!("heat_flux_W_m2 = {}", flux.heat_flux);
    println!("h_W_m2K = {}", flux.coefficient);

    let film = Film::plate(0.1, 1.0).laminar().solve(&steam, &water)?;
    if let (Some(drops), Some(film)) = (flux.overall_coefficient, film.overall_coefficient) {
        println!("u_W_m2K = {drops}\nu_film_W_m2K = {film}");
    }

    for warning in &flux.warnings {
        eprintln!("warning: {warning}");
    }
    Ok(())
}
