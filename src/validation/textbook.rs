//! Water's properties, and worked examples of film condensation and boiling.

use super::drops::{ATMOSPHERE, steam};
use super::{Check, Group, part};
use crate::correlations::boiling::Heater;
use crate::correlations::film::{self, Condensate};
use crate::fluid::ZERO_CELSIUS;
use crate::{
    BoilingCurve, Cooling, Film, FilmRegime, Fluid, Property, Property::*, Result, RowModel,
};

const PRINTED: Group = Group {
    name: "Worked examples, with the printed properties",
    source: "Incropera's and Çengel's examples, recomputed",
};
const IAPWS: Group = Group {
    name: "Worked examples, with IAPWS water",
    source: "the same, recomputed with IAPWS-95",
};

/// Why a reference differs from the book's.
pub(super) const PRINTED_SLIP: &str = "For the top tube of the 20 × 20 bank the textbook prints 11,120 W/m²K. That is a slip: its own \
    properties give 10,988, and its later figures carry the 1.2 % along. The references here are the recomputed values.";

pub(super) fn water() -> Vec<Check> {
    let group = Group { name: "Saturated water", source: "Python's iapws 1.5.5" };
    let conductivity = |(celsius, reference): (f64, f64)| {
        let value = Fluid::water_at_temperature(ZERO_CELSIUS + celsius)
            .and_then(|water| water.get(Conductivity));
        group.check(format!("conductivity at {celsius} °C, W/m K"), value, reference, 1e-6)
    };
    [(25.0, 0.606461), (100.0, 0.677217), (300.0, 0.552648)].map(conductivity).into()
}

/// A quantity's name, and its references with the printed properties and with IAPWS water.
type Quantity = (&'static str, [f64; 2]);

/// Runs one example with both sets of properties. Each comes with its own ΔT.
fn example<const N: usize>(
    title: &str,
    printed: (&[(Property, f64)], f64),
    water: Result<(Fluid, f64)>,
    quantities: [Quantity; N],
    compute: impl Fn(&Fluid, f64) -> Result<[f64; N]>,
) -> Vec<Check> {
    let printed = Fluid::from_properties(printed.0.iter().copied()).map(|fluid| (fluid, printed.1));
    let mut checks = Vec::new();
    for (column, (group, state, tolerance)) in
        [(PRINTED, printed, 1e-3), (IAPWS, water, 3e-3)].into_iter().enumerate()
    {
        let values = state.and_then(|(fluid, delta_t)| compute(&fluid, delta_t));
        for (k, (name, references)) in quantities.iter().enumerate() {
            let value = part(&values, |values| values[k]);
            checks.push(group.check(
                format!("{title}: {name}"),
                value,
                references[column],
                tolerance,
            ));
        }
    }
    checks
}

fn liquid(
    [density, vapor, viscosity, conductivity, capacity, latent_heat]: [f64; 6],
) -> Vec<(Property, f64)> {
    vec![
        (LiquidDensity, density),
        (VaporDensity, vapor),
        (Viscosity, viscosity),
        (Conductivity, conductivity),
        (HeatCapacity, capacity),
        (LatentHeat, latent_heat),
    ]
}

fn steam_on_wall(pressure: f64, wall_celsius: f64) -> Result<(Fluid, f64)> {
    let fluid = Fluid::water_at_pressure(pressure)?;
    let delta_t = fluid.get(SaturationTemperature)? - ZERO_CELSIUS - wall_celsius;
    Ok((fluid, delta_t))
}

pub(super) fn worked_examples() -> Vec<Check> {
    let examples = [vertical_tube(), tube_bank(), horizontal_tube(), boiling_pan()];
    let mut checks: Vec<_> = examples.into_iter().flatten().collect();
    checks.sort_by_key(|check| check.group == IAPWS.name);
    checks
}

fn vertical_tube() -> Vec<Check> {
    let quantities = [
        ("h", [5285.0, 5244.0]),
        ("q, kW", [66.41, 65.86]),
        ("kg/s", [0.02767, 0.02745]),
        ("δ(L), mm", [0.2176, 0.2176]),
    ];
    let printed = liquid([975.0, 0.596, 375e-6, 0.668, 4193.0, 2257e3]);
    let water = steam_on_wall(ATMOSPHERE, 50.0);
    example("vertical tube", (&printed, 50.0), water, quantities, |fluid, delta_t| {
        let heat = Film::vertical_tube(0.08, 1.0).solve(fluid, &Cooling::subcooling(delta_t))?;
        let thickness = heat.thickness.unwrap_or(f64::NAN);
        Ok([heat.coefficient, 1e-3 * heat.heat_rate, heat.condensate, 1e3 * thickness])
    })
}

fn tube_bank() -> Vec<Check> {
    let quantities = [
        ("h, top tube (printed 11,120)", [10_988.0, 10_970.0]),
        ("h, mean", [6669.0, 6655.0]),
        ("kg/s", [0.5939, 0.5922]),
        ("fins' ε", [1.441, 1.442]),
        ("kg/s with fins", [0.8561, 0.8541]),
        ("kg/s, fins, no row effect", [1.410, 1.407]),
        ("kg/s, ε = 4, no row effect", [3.914, 3.903]),
    ];
    let mut printed = liquid([992.0, 0.098, 663e-6, 0.631, 4178.0, 2373e3]);
    printed.push((SurfaceTension, 0.0671));
    example("bank", (&printed, 29.0), steam_on_wall(15e3, 25.0), quantities, |fluid, delta_t| {
        let solve = |film: Film| film.solve(fluid, &Cooling::subcooling(delta_t));
        let bank = Film::tube(6e-3, 1.0).bank(20, 20);
        let apart = bank.row_model(RowModel::Independent);
        let (plain, finned) = (solve(bank)?, solve(bank.fins(4e-3, 1e-3, 2e-3))?);
        Ok([
            solve(apart)?.coefficient,
            plain.coefficient,
            plain.condensate,
            finned.enhancement.unwrap_or(f64::NAN),
            finned.condensate,
            solve(apart.fins(4e-3, 1e-3, 2e-3))?.condensate,
            solve(apart.enhancement(4.0))?.condensate,
        ])
    })
}

fn horizontal_tube() -> Vec<Check> {
    let quantities = [("h", [9295.0, 9283.0]), ("q, W", [8760.0, 8738.0]), ("g/s", [3.597, 3.589])];
    let printed = liquid([994.0, 0.05, 0.720e-3, 0.623, 4178.0, 2407e3]);
    let water = steam_on_wall(7380.0, 30.0);
    example("horizontal tube", (&printed, 10.0), water, quantities, |fluid, delta_t| {
        let heat = Film::tube(0.03, 1.0).solve(fluid, &Cooling::subcooling(delta_t))?;
        Ok([heat.coefficient, heat.heat_rate, 1e3 * heat.condensate])
    })
}

fn boiling_pan() -> Vec<Check> {
    let quantities =
        [("kW/m²", [72.08, 71.59]), ("q, W", [5095.0, 5060.0]), ("g/s", [2.257, 2.243])];
    // The conductivity is the one that gives the printed Prandtl number, 1.75.
    let mut printed = liquid([957.9, 0.6, 0.282e-3, 0.282e-3 * 4217.0 / 1.75, 4217.0, 2257e3]);
    printed.push((SurfaceTension, 0.0589));
    let water = Fluid::water_at_temperature(ZERO_CELSIUS + 100.0).map(|fluid| (fluid, 8.0));
    example("boiling pan", (&printed, 8.0), water, quantities, |fluid, delta_t| {
        let pan = BoilingCurve::new(fluid, Heater::Plate(0.3)).at(delta_t)?;
        Ok([1e-3 * pan.heat_flux, pan.heat_rate, 1e3 * pan.evaporation])
    })
}

pub(super) fn film_forms() -> Vec<Check> {
    let group =
        Group { name: "A plate's h from P, beside that from Re", source: "Kutateladze; Labuntsov" };
    let check = |parameter: f64| {
        let forms = Condensate::new(&steam(), 10.0).and_then(|film| {
            let plate = Film::plate(parameter / film.plate_parameter(1.0), 1.0);
            let heat = plate.solve(&steam(), &Cooling::subcooling(10.0))?;
            let reynolds = heat.reynolds.unwrap_or(f64::NAN);
            let from_reynolds = match heat.regime {
                FilmRegime::Wavy => film::kutateladze(&film, reynolds),
                _ => film::labuntsov(&film, reynolds)?,
            };
            Ok([heat.coefficient, from_reynolds.value])
        });
        let from_reynolds = part(&forms, |forms| forms[1]).unwrap_or(f64::NAN);
        group.check(format!("P = {parameter}"), part(&forms, |forms| forms[0]), from_reynolds, 0.03)
    };
    [16.0, 100.0, 500.0, 2500.0, 2600.0, 5000.0, 20_000.0].map(check).into()
}
