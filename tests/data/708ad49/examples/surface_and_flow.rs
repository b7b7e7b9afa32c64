//! What this release added to the library: named fluids, flow, solids, many radii and contacts.

use dropwise::{Accuracy, Conditions, Droplet, Fluid, HeatRateLaw, Mesh, MeshOptions, Problem};
use dropwise::{Size, Surface};

fn main() -> dropwise::Result<()> {
    let (steam, accuracy) = (Fluid::water_at_temperature(303.15)?, Accuracy::default());
    let angle = 150_f64.to_radians();

    let still = Droplet::new(Size::Diameter(0.2e-3), angle)?.solve(&steam, &accuracy)?;
    println!("{:.2e} W with flow", still.with_flow(5.0, &accuracy)?.heat_rate());

    let heat = Surface::new(angle).site_density(1e11).inner_flow(false).solve(&steam, 5.0)?;
    println!("{:.3e} W/m² on a surface", heat.heat_flux);

    let methanol = Fluid::named_at_pressure("methanol", 101_325.0)?;
    let law = HeatRateLaw::new(angle, &methanol, &Conditions::default(), 1e-6)?;
    let mut heat_rates = [0.0; 2];
    law.heat_rates(&[1e-6, 1e-4], 5.0, &mut heat_rates)?;
    println!("{:.3e} W and {:.3e} W through methanol", heat_rates[0], heat_rates[1]);

    let options = MeshOptions::default();
    let mesh = Mesh::from_bytes(include_bytes!("../inputs/drop-on-solid.msh"), &options)?;
    let on_steel = Droplet::from_mesh_on_solids(&mesh, &[("solid", 15.0)])?;
    println!("{:.2e} W on steel", on_steel.solve(&steam, &accuracy)?.heat_rate(5.0));

    let mesh = Mesh::from_bytes(include_bytes!("../inputs/two-tubes.msh"), &options)?;
    let tubes = Problem::new(&mesh).conductivity(1.0).contact("joint", 0.1);
    let solution =
        tubes.temperature("inner", 301.0).temperature("outer", 300.0).solve(&accuracy)?;
    println!("{:.2e} W across a joint", solution.heat_in("inner").unwrap_or(f64::NAN));
    Ok(())
}
