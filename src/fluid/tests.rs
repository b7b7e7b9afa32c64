use super::*;

/// Each line is a fluid, a property's key, T_sat, the vapour's temperature and CoolProp's value.
fn misses(states: &str) -> Vec<String> {
    let mut misses = Vec::new();
    for line in states.lines() {
        let words: Vec<&str> = line.split_whitespace().collect();
        let [t_sat, temperature, expected] = [2, 3, 4].map(|k| words[k].parse::<f64>().unwrap());
        let (property, _) = Property::ALL.into_iter().find(|entry| entry.1 == words[1]).unwrap();

        let fluid = Fluid::named_at_temperature(words[0], t_sat).unwrap();
        let error =
            fluid.with_vapor_at(temperature).unwrap().get(property).unwrap() / expected - 1.0;
        if error.abs() > 0.02 {
            misses.push(format!("{line}: {error:.3}"));
        }
    }
    misses
}

#[test]
#[ignore = "checks/test_fluids.py runs it, with states from CoolProp"]
fn superheated_vapour_agrees_with_coolprop() {
    let states = std::fs::read_to_string(std::env::var("VAPOUR_STATES").unwrap()).unwrap();
    assert!(states.lines().count() > 10_000);
    assert_eq!(misses(&states).join("\n"), "");
}

#[test]
fn hot_vapour_at_one_atmosphere_is_an_ideal_gas() {
    // Past the fits too, as the search for the minimum flux goes there.
    for name in ["nitrogen", "ethanol", "R134a", "helium"] {
        let fluid = Fluid::named_at_pressure(name, 101_325.0).unwrap();
        for superheat in [150.0, 400.0] {
            let temperature = fluid.get(SaturationTemperature).unwrap() + superheat;
            let ideal = 101_325.0 * fluid.get(MolarMass).unwrap() / (GAS_CONSTANT * temperature);
            let density = fluid.with_vapor_at(temperature).unwrap().get(VaporDensity).unwrap();
            assert!((density / ideal - 1.0).abs() < 0.02, "{name}: {density} for {ideal}");
        }
    }
}

#[test]
fn every_built_in_fluid_obeys_clapeyron_and_inverts_its_pressure() {
    for built_in in SaturationCurve::built_in() {
        let [low, high] = built_in.temperatures();
        let at = |t_sat| Fluid::named_at_temperature(built_in.name(), t_sat).unwrap();
        let (t_sat, step) = (0.5 * (low + high), 1e-4 * low);
        let get = |property| at(t_sat).get(property).unwrap();
        let slope = |property| {
            (at(t_sat + step).get(property).unwrap() - at(t_sat - step).get(property).unwrap())
                / (2.0 * step)
        };

        let clapeyron =
            get(LatentHeat) / (t_sat * (1.0 / get(VaporDensity) - 1.0 / get(LiquidDensity)));
        assert!((slope(Pressure) / clapeyron - 1.0).abs() < 1e-3, "{}", built_in.name());
        assert!((slope(SurfaceTension) / get(SurfaceTensionSlope) - 1.0).abs() < 1e-5);

        for t_sat in [low + 1e-6, t_sat, high - 1e-2] {
            let back = Fluid::named_at_pressure(built_in.name(), at(t_sat).get(Pressure).unwrap());
            assert!((back.unwrap().get(SaturationTemperature).unwrap() - t_sat).abs() < 1e-7);
        }
    }
}
