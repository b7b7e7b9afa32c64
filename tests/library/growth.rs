//! A drop's size after a time.

use crate::{assert_close, steam};
use dropwise::{Accuracy, Conditions, Droplet, DropletModel, Error, Fluid, Property, Size, Solver};

fn model_of(droplet: &Droplet, fluid: &Fluid) -> DropletModel {
    Solver::new().model(droplet, fluid, &Accuracy::default()).unwrap()
}

fn any_size(degrees: f64) -> Droplet {
    Droplet::of_any_size(degrees.to_radians()).unwrap()
}

fn volume(model: &DropletModel, size: Size) -> f64 {
    model.shape(Some(size)).unwrap().geometry().volume
}

/// ∫ ρ h_fg dV/q_d by Simpson's rule in ln V, with a solve at each volume.
fn time_between(model: &DropletModel, volumes: [f64; 2], delta_t: f64, steps: u32) -> f64 {
    let heat = [Property::LiquidDensity, Property::LatentHeat].map(|key| steam().get(key).unwrap());
    let step = (volumes[1] / volumes[0]).ln() / f64::from(steps);
    let mut sum = 0.0;
    for k in 0..=steps {
        let volume = volumes[0] * (step * f64::from(k)).exp();
        let weight = if k == 0 || k == steps { 1.0 } else { f64::from(2 + 2 * (k % 2)) };
        sum +=
            weight * volume / model.solve(Some(Size::Volume(volume))).unwrap().heat_rate(delta_t);
    }
    heat[0] * heat[1] * sum * step / 3.0
}

#[test]
fn a_coated_cap_meets_an_independent_integration() {
    let coated = any_size(150.0).conditions(Conditions::default().coating_resistance(1e-6));
    let model = model_of(&coated, &Fluid::water_at_pressure(3000.0).unwrap());
    let grown = model.grow(Size::Radius(2e-6), 0.5, 60.0).unwrap();
    assert_close(model.shape(Some(grown)).unwrap().geometry().radius, 7.347713e-5, 1e-5);
}

#[test]
fn each_shape_and_wall_takes_the_time_that_its_heat_needs() {
    for (droplet, radius, time) in [
        (any_size(40.0), 5e-6, 0.01),
        (any_size(110.0).sessile(9.80665), 1e-3, 120.0),
        (any_size(90.0).layer(1e-6, 0.2), 5e-6, 0.1),
        (any_size(70.0).layer(1e-4, 15.0).wide_wall(), 2e-5, 0.05),
    ] {
        let (model, start) = (model_of(&droplet, &steam()), Size::Radius(radius));
        let volumes =
            [start, model.grow(start, 5.0, time).unwrap()].map(|size| volume(&model, size));
        assert!(volumes[1] > 3.0 * volumes[0], "{volumes:?}");
        assert_close(time_between(&model, volumes, 5.0, 64), time, 3e-6);
    }
}

#[test]
fn a_drop_that_evaporates_says_when() {
    let (model, start) = (model_of(&any_size(90.0), &steam()), Size::Radius(1e-5));
    let Err(Error::Evaporated { time, .. }) = model.grow(start, -2.0, 100.0) else { panic!() };
    // What is left of a drop of 10 nm takes under a millionth of the time.
    let volumes = [start, Size::Radius(1e-8)].map(|size| volume(&model, size));
    assert_close(time, time_between(&model, volumes, -2.0, 200), 2e-5);
    assert!(volume(&model, model.grow(start, -2.0, 0.999 * time).unwrap()) < 1e-3 * volumes[0]);
}

#[test]
fn a_drop_cannot_outgrow_its_wall_or_go_back_in_time() {
    let model = model_of(&any_size(90.0).layer(1e-6, 100.0).wall_radius(1e-5), &steam());
    let error = model.grow(Size::Radius(5e-6), 5.0, 10.0).unwrap_err();
    assert!(error.to_string().contains("wall"), "{error}");
    assert!(model.grow(Size::Radius(5e-6), 5.0, -1.0).is_err());
}
