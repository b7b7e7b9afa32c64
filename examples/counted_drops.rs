//! The heat flux of a surface from the drops that a microscope saw in 0.1 mm² of it.
//!
//! The same as `dropwise surface --drops examples/drops.csv --field-area 0.1mm2 --resolution 20um
//! --angle 115 --pressure 12kPa --delta-t 3`.

use dropwise::{Cooling, CountedDrop, CountedDrops, Fluid, Size, Solver, Surface};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut drops = Vec::new();
    for row in include_str!("drops.csv").lines().skip(1) {
        let (_, microns) = row.split_once(',').ok_or("a row has no diameter")?;
        drops.push(CountedDrop::new(Size::Diameter(1e-6 * microns.parse::<f64>()?))?);
    }
    let drops = CountedDrops::new(drops).resolution(20e-6);

    let (surface, steam) = (Surface::new(115_f64.to_radians()), Fluid::water_at_pressure(12e3)?);
    let cooling = Cooling::subcooling(3.0);
    let flux = Solver::new().counted(&surface, &drops, 0.1e-6, &steam, &cooling)?.flux()?;
    println!("heat_flux_W_m2 = {}", flux.heat_flux);
    println!("heat_flux_unseen_W_m2 = {}", flux.modelled);

    for warning in &flux.warnings {
        eprintln!("warning: {warning}");
    }
    Ok(())
}
