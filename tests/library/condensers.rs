//! Surfaces, films and boiling curves, and the heat balance that cools the first two.

use crate::{assert_close, steam};
use dropwise::correlations::boiling::Heater;
use dropwise::*;

fn t_sat() -> f64 {
    steam().get(Property::SaturationTemperature).unwrap()
}

#[track_caller]
pub fn blamed<T: std::fmt::Debug>(result: Result<T>) -> Parameter {
    match result {
        Err(Error::Argument { parameter, .. }) => parameter,
        other => panic!("{other:?}"),
    }
}

#[test]
fn resistances_add_in_series_for_drops_and_films_alike() {
    let coolant = Cooling::coolant(293.15, 5e3);
    let cooled = Solver::new().surface(&Surface::new(2.0), &steam(), &coolant).unwrap();
    let drops = cooled.flux().unwrap();
    let film = Film::tube(0.02, 1.0).solve(&steam(), &coolant).unwrap();

    for (h, overall) in [
        (drops.coefficient, drops.overall_coefficient),
        (film.coefficient, film.overall_coefficient),
    ] {
        assert_close(1.0 / overall.unwrap(), 1.0 / h + 1.0 / 5e3, 1e-6);
    }
    assert_close(cooled.wall_temperature, 293.15 + drops.heat_flux / 5e3, 1e-6);
    assert_close(film.wall_temperature.unwrap(), 293.15 + film.heat_flux() / 5e3, 1e-9);
}

#[test]
fn a_wall_and_its_subcooling_are_the_same_cooling() {
    let solve = |cooling| Film::sphere(0.02).solve(&steam(), &cooling).unwrap();
    let (held, subcooled) =
        (solve(Cooling::wall(t_sat() - 10.0)), solve(Cooling::subcooling(10.0)));

    assert_close(held.heat_rate, subcooled.heat_rate, 1e-12);
    assert_close(subcooled.wall_temperature.unwrap(), t_sat() - 10.0, 1e-15);
    assert!(held.overall_coefficient.is_none());
}

#[test]
fn a_refusal_names_the_parameter_to_change() {
    let film = |film: Film, cooling| blamed(film.solve(&steam(), &cooling));
    let (plate, cold) = (Film::plate(0.1, 1.0), Cooling::subcooling(5.0));
    assert_eq!(film(plate, Cooling::wall(400.0)), Parameter::Wall);
    assert_eq!(film(plate, Cooling::coolant(400.0, 1e3)), Parameter::CoolantTemperature);
    assert_eq!(film(plate, Cooling::coolant(f64::NAN, 1e3)), Parameter::CoolantTemperature);
    assert_eq!(film(plate, Cooling::coolant(300.0, -1.0)), Parameter::CoolantCoefficient);
    assert_eq!(film(plate.vapor_temperature(300.0), cold), Parameter::VaporTemperature);
    assert_eq!(film(plate.radiator(300.0), cold), Parameter::RadiatorTemperature);

    let one = CountedDrops::new([CountedDrop::new(Size::Diameter(1e-4)).unwrap()]);
    let counted = |drops: &CountedDrops, area| {
        blamed(Solver::new().counted(&Surface::new(2.0), drops, area, &steam(), &cold))
    };
    assert_eq!(counted(&one, 1e-9), Parameter::FieldArea);
    assert_eq!(counted(&one.resolution(1e-3), 1e-6), Parameter::Resolution);
    assert_eq!(counted(&CountedDrops::new([]), 1e-6), Parameter::Drops);

    // This function was released with the plain kind of error.
    assert!(matches!(Surface::new(2.0).solve(&steam(), -1.0), Err(Error::Input(_))));
}

#[test]
fn a_setting_that_does_not_apply_is_refused_and_not_ignored() {
    let (sphere, tube) = (Film::sphere(0.02), Film::tube(0.02, 1.0));
    for film in [
        sphere.bank(2, 1),
        sphere.enhancement(2.0),
        tube.tilt(0.1),
        tube.radiator(900.0),
        tube.bank(0, 1),
        Film::plate(-1.0, 1.0),
        Film::plate(1.0, 1.0).tilt(2.0),
    ] {
        let refusal = film.solve(&steam(), &Cooling::subcooling(5.0));
        assert!(refusal.is_err_and(|error| error.is_bad_input()), "{film:?}");
    }

    let on = |heater| BoilingCurve::new(&steam(), heater);
    let pan = on(Heater::Plate(0.3));
    for curve in [
        on(Heater::Sphere(0.0)),
        pan.clone().length(1.0),
        pan.clone().emissivity(2.0),
        pan.surface_constant(-1.0),
    ] {
        assert!(curve.at(10.0).is_err_and(|error| error.is_bad_input()), "{curve:?}");
    }
}

#[test]
fn counted_drops_carry_the_sum_of_their_heat_rates() {
    let sizes = [(40e-6, 2.0), (90e-6, 2.0), (70e-6, 2.1), (5e-6, 2.0)];
    let drop = |(diameter, angle)| CountedDrop::new(Size::Diameter(diameter))?.angle(angle);
    let drops = CountedDrops::new(sizes.map(|size| drop(size).unwrap())).resolution(20e-6);
    let heat_rate = |&(diameter, angle): &(f64, f64)| {
        let droplet = Droplet::new(Size::Diameter(diameter), angle).unwrap();
        droplet.solve(&steam(), &Accuracy::default()).unwrap().heat_rate(3.0)
    };

    // The second area uses the sums of the first.
    for area in [1e-7, 3e-8] {
        let cooled = Solver::new()
            .counted(&Surface::new(2.0), &drops, area, &steam(), &Cooling::subcooling(3.0))
            .unwrap();
        let flux = cooled.flux().unwrap();
        let expected = sizes[..3].iter().map(heat_rate).sum::<f64>() / area;
        assert_eq!(cooled.drop_count, Some(3));
        assert_close(flux.counted.unwrap(), expected, 1e-12);
        assert_close(flux.bins.iter().map(|bin| bin.heat_flux).sum(), expected, 1e-12);
    }
}
