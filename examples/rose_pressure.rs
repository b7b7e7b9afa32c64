//! Draws Rose's correlation from 1 atm to 9460 kPa, far outside its range, above the properties
//! that fall meanwhile. Writes to the path given, or to `rose.svg`.

use dropwise::correlations::dropwise::rose;
use dropwise::{Fluid, Property::*};
use plotters::prelude::*;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let kilopascals: Vec<f64> =
        (0..=60).map(|k| 101.325 * (9460.0 / 101.325_f64).powf(f64::from(k) / 60.0)).collect();
    let property = |kpa: f64, which| Fluid::water_at_pressure(1e3 * kpa)?.get(which);
    let curve = |y: &dyn Fn(f64) -> dropwise::Result<f64>| {
        kilopascals.iter().map(|&kpa| Ok((kpa, y(kpa)?))).collect::<dropwise::Result<Vec<_>>>()
    };
    let fit = curve(&|kpa| Ok(1e-3 * rose(property(kpa, SaturationTemperature)?, 5.0).value))?;
    let mut shares = Vec::new();
    for (label, which) in [("σ", SurfaceTension), ("μ", Viscosity), ("k", Conductivity)] {
        shares.push((label, curve(&|kpa| Ok(property(kpa, which)? / property(101.325, which)?))?));
    }

    let path = std::env::args().nth(1).unwrap_or("rose.svg".into());
    let page = SVGBackend::new(&path, (720, 720)).into_drawing_area();
    page.fill(&WHITE)?;
    let upper = (
        "h at ΔT = 5 K (kW/m²K)",
        700.0,
        vec![("Rose, outside the correlation's range above 1 atm", fit)],
    );
    for (area, (quantity, top, curves)) in
        page.split_evenly((2, 1)).iter().zip([upper, ("share of the value at 1 atm", 1.1, shares)])
    {
        let mut frame = ChartBuilder::on(area);
        let mut chart = frame
            .margin(25)
            .x_label_area_size(50)
            .y_label_area_size(80)
            .build_cartesian_2d((90.0..11e3).log_scale(), 0.0..top)?;
        chart
            .configure_mesh()
            .x_desc("pressure (kPa)")
            .y_desc(quantity)
            .label_style(("sans-serif", 16))
            .light_line_style(TRANSPARENT)
            .draw()?;
        for ((label, points), colour) in curves.into_iter().zip([RED, BLUE, BLACK]) {
            let line = colour.stroke_width(2);
            chart
                .draw_series(LineSeries::new(points, line))?
                .label(label)
                .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], line));
        }
        chart
            .configure_series_labels()
            .position(SeriesLabelPosition::LowerLeft)
            .label_font(("sans-serif", 17))
            .background_style(WHITE)
            .draw()?;
    }
    Ok(page.present()?)
}
