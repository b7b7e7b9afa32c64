//! Water boiling on a horizontal cylinder, from natural convection to a film of vapour.
//!
//! The same as `dropwise boil cylinder --diameter 1cm --emissivity 0.8 --delta-t 1,10,40,400`.

use dropwise::correlations::boiling::Heater;
use dropwise::{BoilingCurve, Fluid};

fn main() -> dropwise::Result<()> {
    let water = Fluid::water_at_pressure(101_325.0)?;
    let curve = BoilingCurve::new(&water, Heater::Cylinder(0.01)).emissivity(0.8);

    for delta_t in [1.0, 10.0, 40.0, 400.0] {
        let point = curve.at(delta_t)?;
        println!("delta_t_K = {delta_t}");
        println!("regime = {}", point.regime.name());
        println!("heat_flux_W_m2 = {}\n", point.heat_flux);

        for warning in &point.warnings {
            eprintln!("warning at {delta_t} K: {warning}");
        }
    }
    Ok(())
}
