//! Gas in the vapour of surfaces and films.

use crate::condensers::blamed;
use crate::{assert_close, decades, kinds, seeded, steam};
use dropwise::*;
use proptest::prelude::*;
use std::sync::LazyLock;

/// The cases share their solves.
static SOLVER: LazyLock<Solver> = LazyLock::new(Solver::new);

/// A condenser in steam and air.
#[derive(Clone, Copy, Debug)]
struct Condenser {
    t_sat: f64,
    /// T_sat less the temperature of the wall or the coolant.
    difference: f64,
    h_coolant: Option<f64>,
    is_dropwise: bool,
    is_tube: bool,
    length: f64,
    fraction: f64,
    speed: f64,
}

struct Solved {
    heat_flux: f64,
    mass_flux: f64,
    wall_temperature: f64,
    layer: GasLayer,
    shares: FallShares,
}

fn condensers(fractions: impl Strategy<Value = f64>) -> impl Strategy<Value = Condenser> {
    let cooling = (280.0..500.0, decades(-1.3, 0.0), prop::option::of(decades(3.0, 5.0)));
    let body = (any::<bool>(), any::<bool>(), decades(-2.3, 0.0));
    let speeds = prop_oneof![Just(0.0), decades(-2.0, 1.5)];

    (cooling, body, fractions, speeds).prop_map(|(cooling, body, fraction, speed)| {
        let ((t_sat, share, h_coolant), (is_dropwise, is_tube, length)) = (cooling, body);
        let difference = share * f64::min(t_sat - 273.15, 60.0);
        Condenser { t_sat, difference, h_coolant, is_dropwise, is_tube, length, fraction, speed }
    })
}

fn water(temperature: f64, property: Property) -> f64 {
    Fluid::water_at_temperature(temperature.max(273.16)).unwrap().get(property).unwrap()
}

impl Condenser {
    fn solve(self) -> Result<Solved> {
        let vapor = Fluid::water_at_temperature(self.t_sat)?;
        let cooling = match self.h_coolant {
            Some(coefficient) => Cooling::coolant(self.t_sat - self.difference, coefficient),
            None => Cooling::subcooling(self.difference),
        };
        let surface = Surface::new(2.0).gas(Gas::mass_fraction(self.fraction).speed(self.speed));
        let surface =
            if self.is_tube { surface.tube(self.length) } else { surface.plate(self.length) };

        if self.is_dropwise {
            let cooled = SOLVER.surface(&surface, &vapor, &cooling)?;
            let (heat_flux, layer) = (cooled.flux()?.heat_flux, cooled.gas.unwrap());
            let mass_flux = heat_flux / water(layer.interface_temperature, Property::LatentHeat);
            let CooledSurface { wall_temperature, shares, .. } = cooled;
            return Ok(Solved { heat_flux, mass_flux, wall_temperature, layer, shares });
        }

        let film = surface.film().solve(&vapor, &cooling)?;
        let area = self.length * if self.is_tube { std::f64::consts::PI } else { 1.0 };
        Ok(Solved {
            heat_flux: film.heat_flux(),
            mass_flux: film.condensate / area,
            wall_temperature: film.wall_temperature.unwrap(),
            layer: film.gas.unwrap(),
            shares: film.shares,
        })
    }

    fn coefficient(self) -> f64 {
        let solved = self.solve().unwrap();
        solved.heat_flux / (self.t_sat - solved.wall_temperature)
    }

    /// The vapour that reaches an interface, by the formulas of docs/gas.md as they are printed.
    fn diffusing_to(self, t_interface: f64) -> f64 {
        let (air, vapor, t_sat, w) = (28.96e-3, 18.015_268e-3, self.t_sat, self.fraction);
        let x = w / air / (w / air + (1.0 - w) / vapor);
        let p = water(t_sat, Property::Pressure) / (1.0 - x);
        let x_i = 1.0 - water(t_interface, Property::Pressure) / p;
        let molar_mass = |x: f64| x * air + (1.0 - x) * vapor;
        let b = x_i * air / molar_mass(x_i) / w - 1.0;

        let [bulk, at_interface] =
            [(x, t_sat), (x_i, t_interface)].map(|(x, t)| p * molar_mass(x) / (8.314_462_618 * t));
        let (rho, mean) = (0.5 * (bulk + at_interface), 0.5 * (x + x_i));
        let of_air = 1.846e-5 * (t_sat / 300.0).powf(0.76);
        let nu = ((1.0 - mean) * water(t_sat, Property::VaporViscosity) + mean * of_air) / rho;
        let d = 1.87e-10 * (0.5 * (t_sat + t_interface)).powf(2.072) / (p / 101_325.0);
        let sc = nu / d;

        let (l, u) = (self.length, self.speed);
        let height = if self.is_tube { 2.8 * l } else { l };
        let ra = 9.80665 * (at_interface - bulk) * height.powi(3) / (rho * nu * d);
        let c = 0.670 / (1.0 + (0.492 / sc).powf(9.0 / 16.0)).powf(4.0 / 9.0);
        let suction = b / (1.0 + (0.52 * b).powf(0.94)).powf(0.75 / 0.94);
        let still = rho * d / height * ra.powf(0.25) * c * suction;

        let forced = if self.is_tube {
            rho * d / l * (u * l / nu).sqrt() * ((1.0 + 2.28 * sc.cbrt() * b).sqrt() - 1.0) / 2.0
        } else {
            let zeta = sc.sqrt() * (27.8 + 75.9 * sc.powf(0.306) + 657.0 * sc).powf(-1.0 / 6.0);
            let mut beta: f64 = 1.0;
            for _ in 0..200 {
                let next = b * zeta / (sc * (1.0 + 0.941 * beta.powf(1.14) * sc.powf(0.93)));
                beta = (beta * next).sqrt();
            }
            2.0 * beta * rho * (u * nu / l).sqrt()
        };
        (still.powi(3) + forced.powi(3)).cbrt()
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn h_falls_as_the_gas_rises(case in condensers(decades(-5.0, -0.3)), factor in 1.05..1.9) {
        let richer = Condenser { fraction: factor * case.fraction, ..case };
        prop_assert!(richer.coefficient() < case.coefficient());
    }

    #[test]
    fn the_flux_and_h_rise_with_the_speed(case in condensers(decades(-4.0, -0.05))) {
        let faster = Condenser { speed: 1.5 * case.speed + 0.3, ..case };
        prop_assert!(faster.solve().unwrap().heat_flux > case.solve().unwrap().heat_flux);
        prop_assert!(faster.coefficient() > case.coefficient());
    }

    #[test]
    fn h_tends_to_the_pure_value(case in condensers(Just(0.0))) {
        // A small ΔT has no population balance in the pure vapour.
        prop_assume!(case.solve().is_ok());
        let losses = [1e-8, 1e-14, 1e-20]
            .map(|fraction| 1.0 - Condenser { fraction, ..case }.coefficient() / case.coefficient());
        prop_assert!(losses[1] < losses[0] && losses[2].abs() < 1e-4, "{losses:?}");
    }

    #[test]
    fn the_two_sides_of_the_balance_agree(case in condensers(decades(-5.0, -0.01))) {
        let solved = case.solve().unwrap();
        assert_close(solved.mass_flux, case.diffusing_to(solved.layer.interface_temperature), 1e-5);

        let to_coolant = case.h_coolant.map_or(0.0, |coefficient| solved.heat_flux / coefficient);
        assert_close(case.t_sat - solved.wall_temperature + to_coolant, case.difference, 1e-7);
        let FallShares { gas, condensate, coolant, .. } = solved.shares;
        assert_close(gas + condensate + coolant.unwrap_or(0.0), 1.0, 1e-12);
        assert_close(gas * case.difference, case.t_sat - solved.layer.interface_temperature, 1e-6);
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn no_valid_state_fails(
        case in condensers(prop_oneof![
            decades(-29.0, -0.01),
            decades(-9.0, -0.3).prop_map(|vapor| 1.0 - vapor),
        ]),
        smaller in decades(-3.0, 0.0),
    ) {
        let case = Condenser { difference: smaller * case.difference, ..case };
        let solved = case.solve().unwrap();
        prop_assert!(solved.heat_flux > 0.0 && solved.heat_flux.is_finite());
        prop_assert!((solved.wall_temperature..=case.t_sat).contains(&solved.layer.interface_temperature));
    }
}

#[test]
fn the_drops_under_gas_are_those_of_a_pure_vapor_at_the_interface() {
    let conditions = Conditions::default().coating_resistance(2e-7);
    let pure = Surface::new(90_f64.to_radians()).conditions(conditions).plate(0.02);
    let surface = pure.gas(Gas::mass_fraction(0.002).speed(1.0));
    let drops =
        CountedDrops::new([CountedDrop::new(Size::Radius(1e-4)).unwrap().times(9).unwrap()]);
    let (drops, cooling) = (drops.resolution(2e-5), Cooling::coolant(350.0, 5e4));

    let cooled = SOLVER.counted(&surface, &drops, 1e-6, &steam(), &cooling).unwrap();
    let interface = Fluid::water_at_temperature(cooled.gas.unwrap().interface_temperature).unwrap();
    let wall = Cooling::wall(cooled.wall_temperature);
    let alone = SOLVER.counted(&pure, &drops, 1e-6, &interface, &wall).unwrap().flux().unwrap();

    let flux = cooled.flux().unwrap();
    assert_close(flux.heat_flux, alone.heat_flux, 1e-6);
    assert_close(flux.counted.unwrap(), alone.counted.unwrap(), 1e-6);
    assert_close(flux.heat_flux, 5e4 * (cooled.wall_temperature - 350.0), 1e-6);

    let without_gas = SOLVER.counted(&pure, &drops, 1e-6, &steam(), &cooling).unwrap();
    assert_close(cooled.without_gas().unwrap().delta_t, without_gas.delta_t, 1e-12);
}

#[test]
fn flow_in_the_drops_takes_part_in_the_balance() {
    let weak = Conditions::default().interface(Interface::Accommodation(0.04));
    let pure = Surface::new(2.6).conditions(weak).largest_radius(1e-4).plate(0.02).inner_flow(true);
    let surface = pure.gas(Gas::mass_fraction(0.001).speed(3.0));
    let cooled = SOLVER.surface(&surface, &steam(), &Cooling::subcooling(10.0)).unwrap();

    let interface = Fluid::water_at_temperature(cooled.gas.unwrap().interface_temperature).unwrap();
    let alone = SOLVER.surface(&pure, &interface, &Cooling::wall(cooled.wall_temperature)).unwrap();
    let flux = cooled.flux().unwrap().heat_flux;
    assert_close(flux, alone.flux().unwrap().heat_flux, 1e-5);

    let still = surface.inner_flow(false).solve(&steam(), 10.0).unwrap().heat_flux;
    assert_close(cooled.flux_without_flow().unwrap(), still, 1e-6);
    assert!(flux > 1.01 * still);
}

#[test]
fn drops_that_are_left_too_little_keep_the_h_of_half_the_merging_radius() {
    let pure = Surface::new(2.0).site_density(1e12).plate(0.1);
    let cooling = Cooling::subcooling(10.0);
    let cooled = SOLVER.surface(&pure.gas(Gas::mass_fraction(0.4)), &steam(), &cooling).unwrap();
    assert!(cooled.smallest_radius > cooled.merging_radius);

    let t_interface = cooled.gas.unwrap().interface_temperature;
    let interface = Fluid::water_at_temperature(t_interface).unwrap();
    let held =
        correlations::dropwise::curvature_drop(&interface, 0.5 * cooled.merging_radius).unwrap();
    let own_h = cooled.flux().unwrap().heat_flux / (t_interface - cooled.wall_temperature);
    assert_close(own_h, pure.solve(&interface, held).unwrap().heat_flux / held, 1e-6);
}

#[test]
fn the_total_pressure_and_the_fraction_are_the_same_gas() {
    let solve = |gas| Film::tube(0.02, 1.0).gas(gas).solve(&steam(), &Cooling::subcooling(5.0));
    // Equal moles of steam and air.
    let by_pressure = solve(Gas::total_pressure(2.0 * 101_325.0)).unwrap();
    let fraction = 28.96 / (28.96 + 18.015_268);

    assert_close(by_pressure.gas.unwrap().mass_fraction, fraction, 1e-12);
    assert_close(
        solve(Gas::mass_fraction(fraction)).unwrap().heat_rate,
        by_pressure.heat_rate,
        1e-9,
    );
    assert_eq!(blamed(solve(Gas::total_pressure(1e5))), Parameter::Gas);
    assert_eq!(blamed(solve(Gas::mass_fraction(1.0))), Parameter::Gas);
    assert_eq!(blamed(solve(Gas::mass_fraction(f64::NAN))), Parameter::Gas);
}

#[test]
fn a_table_and_constants_give_what_the_built_in_fluid_does() {
    let film = Film::tube(0.02, 1.0).gas(Gas::mass_fraction(0.02));
    let solve = |fluid: &Fluid| film.solve(fluid, &Cooling::subcooling(2.0)).unwrap();
    let rows = [355.0, 360.0, 365.0, 370.0, 375.0].map(|t| Fluid::water_at_temperature(t).unwrap());

    let tabled = SaturationCurve::through(&rows).unwrap().at_pressure(101_325.0).unwrap();
    assert_close(solve(&tabled).coefficient, solve(&steam()).coefficient, 1e-3);
    let constant = solve(&Fluid::from_properties(steam().properties()).unwrap());
    assert_close(constant.coefficient, solve(&steam()).coefficient, 5e-3);
    assert_eq!(kinds(&constant.warnings), ["gas-properties"]);

    let below_table = film.solve(&tabled, &Cooling::subcooling(40.0)).unwrap_err().to_string();
    assert!(below_table.contains("355.00 K"), "{below_table}");
}

#[test]
fn each_limit_of_a_films_gas_is_said() {
    let (air, plate, tube) =
        (Gas::mass_fraction(0.01), Film::plate(0.05, 1.0), Film::tube(0.02, 1.0));
    let cases: [(Film, &[&str]); 13] = [
        (plate.gas(air.speed(0.5)), &[]),
        (Film::plate(2.0, 1.0).gas(air), &["gas-turbulent"]),
        (Film::plate(0.5, 1.0).gas(air.speed(30.0)), &["gas-turbulent", "vapor-shear"]),
        (plate.gas(Gas::mass_fraction(0.6)), &["gas-sensible-heat"]),
        (plate.gas(Gas::mass_fraction(1e-5)), &["gas-range"]),
        (plate.gas(air.diffusivity(1e-3)), &["gas-range"]),
        (plate.gas(Gas::total_pressure(101_700.0)), &["gas-uncertain"]),
        (plate.gas(Gas::mass_fraction(0.0).speed(1.0)), &["unused-speed"]),
        (plate.tilt(0.5).gas(air), &["gas-approximate"]),
        (Film::sphere(0.02).gas(air), &["gas-approximate"]),
        (Film::vertical_tube(0.02, 0.05).gas(air), &["gas-approximate"]),
        (tube.bank(3, 1).gas(air), &["gas-approximate"]),
        (tube.enhancement(2.0).vapor_temperature(400.0).gas(air), &["gas-approximate"; 2]),
    ];
    for (film, expected) in cases {
        let heat = film.solve(&steam(), &Cooling::subcooling(10.0)).unwrap();
        assert_eq!(kinds(&heat.warnings), expected, "{film:?}");
    }
}

#[test]
fn buoyancy_that_cancels_is_said() {
    let methanol = Fluid::named_at_pressure("methanol", 101_325.0).unwrap();
    let warns = |gas: Gas| {
        let film = Film::tube(0.02, 1.0).gas(gas.diffusivity(1.9e-5));
        let heat = film.solve(&methanol, &Cooling::subcooling(5.0)).unwrap();
        kinds(&heat.warnings).contains(&"gas-buoyancy")
    };

    assert!(warns(Gas::mass_fraction(0.15)));
    assert!(!warns(Gas::mass_fraction(0.8)) && !warns(Gas::mass_fraction(0.15).speed(5.0)));
}

#[test]
fn what_the_model_cannot_do_is_refused() {
    let (surface, cooling) = (Surface::new(2.0), Cooling::subcooling(5.0));
    let ethanol = Fluid::named_at_pressure("ethanol", 101_325.0).unwrap();
    let air = Gas::mass_fraction(0.01);
    for (gas, fluid) in [(air, ethanol), (air.molar_mass(0.004), steam())] {
        let error = SOLVER.surface(&surface.gas(gas), &fluid, &cooling).unwrap_err();
        assert_eq!(error.remedy(), Some(Remedy::Diffusivity));
    }

    let humid = surface.gas(Gas::total_pressure(101_325.0));
    let dew = Fluid::water_at_temperature(283.15).unwrap();
    let frost = SOLVER.surface(&humid, &dew, &Cooling::wall(268.15)).unwrap_err();
    assert!(frost.to_string().contains("frost"), "{frost}");
    assert!(SOLVER.surface(&humid, &dew, &Cooling::wall(273.15)).is_ok());
    assert_eq!(blamed(SOLVER.surface(&humid, &dew, &Cooling::wall(290.0))), Parameter::Wall);

    let simulated = SOLVER.simulation(&Simulation::new(surface.gas(air)), &steam(), 5.0);
    assert!(simulated.is_err_and(|error| error.to_string().contains("gas")));
}
