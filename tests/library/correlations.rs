use crate::{assert_close, steam};
use dropwise::correlations::boiling::{self, Heater};
use dropwise::correlations::dropwise::{griffith, rose};
use dropwise::correlations::film::{self, Condensate};
use dropwise::{Error, Fluid, Property, Surface};

fn condensate() -> Condensate {
    Condensate::new(&steam(), 10.0).unwrap()
}

/// The worked numbers in the documentation, recomputed in Python from the formulas with `iapws`.
#[test]
fn the_worked_numbers_hold() {
    let (film, water) = (condensate(), steam());
    let values = [
        (film::nusselt_thickness(&film, 0.1), 7.888747e-5),
        (film::laminar_plate(&film, 0.01).value, 2.029243e4),
        (film::wavy_plate(&film, 1.0).value, 7.644100e3),
        (film::turbulent_plate(&film, 10.0).unwrap().value, 6.343150e3),
        (film::kutateladze(&film, 500.0).value, 7.477843e3),
        (film::labuntsov(&film, 5000.0).unwrap().value, 6.783402e3),
        (film::asymptotic_thickness(&film, 1000.0).unwrap(), 1.214205e-4),
        (film::radiating_thickness(&film, 1000.0, 0.1).unwrap(), 6.765841e-5),
        (film::horizontal_tube(&film, 0.02), 1.319412e4),
        (film::sphere(&film, 0.02), 1.475063e4),
        (film::nusselt_row_factor(20), 4.728708e-1),
        (film::kern_row_factor(20), 6.069622e-1),
        (film::fin_enhancement(&film, 3e-3, 4e-3, 1e-3, 2e-3).unwrap(), 1.407602e0),
        (boiling::natural_convection(&water, Heater::Plate(0.3), 2.0).unwrap().value, 1.358553e3),
        (
            boiling::natural_convection(&water, Heater::Cylinder(0.01), 2.0).unwrap().value,
            1.558677e3,
        ),
        (boiling::natural_convection(&water, Heater::Sphere(0.01), 2.0).unwrap().value, 1.841301e3),
        (boiling::critical_flux(&water, Heater::Plate(1.0)).unwrap().value, 1.260663e6),
        (boiling::minimum_flux(&water).unwrap(), 1.900931e4),
        (
            boiling::film_boiling(&water, Heater::Cylinder(0.01), 300.0, 0.0).unwrap().value,
            5.905713e4,
        ),
    ];
    values.into_iter().for_each(|(value, expected)| assert_close(value, expected, 1e-5));
}

#[test]
fn the_radiating_film_follows_its_differential_equation() {
    let (film, limit) = (condensate(), film::asymptotic_thickness(&condensate(), 1000.0).unwrap());
    // With w = δ⁴ the equation is regular at the top: dw/dx = (dw/dx)_Nusselt · (1 − δ/δ∞). In
    // s = x^¼ its solution is smooth as well. Runge–Kutta of order 4.
    let slope = |s: f64, w: f64| {
        4.0 * s.powi(3) * film::nusselt_thickness(&film, 1.0).powi(4) * (1.0 - w.powf(0.25) / limit)
    };
    let (mut w, step) = (0.0, 1e-4);
    for k in 0..12_000 {
        let s = f64::from(k) * step;
        let a = slope(s, w);
        let b = slope(s + 0.5 * step, w + 0.5 * step * a);
        let c = slope(s + 0.5 * step, w + 0.5 * step * b);
        w += step / 6.0 * (a + 2.0 * b + 2.0 * c + slope(s + step, w + step * c));
        if k % 1000 == 999 {
            assert_close(
                film::radiating_thickness(&film, 1000.0, (s + step).powi(4)).unwrap(),
                w.powf(0.25),
                1e-9,
            );
        }
    }
}

#[test]
fn the_radiating_film_has_both_limits() {
    let (film, t_sat) = (condensate(), steam().get(Property::SaturationTemperature).unwrap());
    for excess in [0.0, 1e-6] {
        assert_close(
            film::radiating_thickness(&film, t_sat + excess, 0.3).unwrap(),
            film::nusselt_thickness(&film, 0.3),
            1e-9,
        );
    }
    for x in [60.0, 1e6] {
        assert_close(
            film::radiating_thickness(&film, 1000.0, x).unwrap(),
            film::asymptotic_thickness(&film, 1000.0).unwrap(),
            1e-9,
        );
    }
}

#[test]
fn a_films_flow_carries_the_heat_that_it_conducts() {
    let plain = Condensate::corrected(&steam(), 10.0, 0.0, 0.0).unwrap().tilted(0.5);
    let thickness = film::nusselt_thickness(&plain, 0.01);
    assert_close(
        plain.flow(thickness) * steam().get(Property::LatentHeat).unwrap(),
        film::laminar_plate(&plain, 0.01).value * 0.01 * 10.0,
        1e-12,
    );
    // Simpson's rule is exact for the parabola.
    let mean = (4.0 * plain.velocity(thickness, 0.5 * thickness)
        + plain.velocity(thickness, thickness))
        / 6.0;
    assert_close(mean * thickness * 961.9, plain.flow(thickness), 1e-4);
}

#[test]
fn outside_its_range_a_correlation_answers_with_a_warning() {
    let high =
        Fluid::water_at_pressure(9460e3).unwrap().get(Property::SaturationTemperature).unwrap();
    assert_close(rose(high, 5.0).value, 634.7e3, 1e-4);
    let stretched = [
        rose(high, 5.0),
        griffith(280.0),
        film::laminar_plate(&condensate(), 1.0),
        film::wavy_plate(&condensate(), 50.0),
        boiling::critical_flux(&steam(), Heater::Cylinder(1e-3)).unwrap(),
        boiling::film_boiling(&steam(), Heater::Plate(1.0), 1500.0, 1.0).unwrap(),
    ];
    assert!(stretched.iter().all(|result| result.value > 0.0 && result.warning.is_some()));
}

#[test]
fn a_missing_property_is_an_error_only_where_it_is_needed() {
    let fluid = Fluid::from_properties([
        (Property::LiquidDensity, 1e3),
        (Property::VaporDensity, 1.0),
        (Property::LatentHeat, 2e6),
        (Property::SurfaceTension, 0.05),
    ])
    .unwrap();
    assert!(boiling::minimum_flux(&fluid).is_ok());
    assert!(matches!(
        boiling::rohsenow(&fluid, 5.0, 0.013, 1.0),
        Err(Error::MissingProperty("heat_capacity_J_kgK"))
    ));
}

#[test]
fn a_population_that_cannot_exist_is_refused() {
    let surface = Surface::new(std::f64::consts::FRAC_PI_2);
    assert!(surface.solve(&steam(), 0.025).unwrap_err().to_string().contains("r_min"));
    assert!(
        surface
            .largest_radius(5e-7)
            .solve(&steam(), 5.0)
            .unwrap_err()
            .to_string()
            .contains("before they merge")
    );
}
