//! Boiling near the critical point and on a large sphere, and the wall's temperature.

use super::*;

#[test]
fn no_liquid_touches_a_wall_above_its_critical_temperature() {
    // The critical temperatures are IAPWS's, Span and Wagner's, and Tillner-Roth and Baehr's.
    for (fluid, t_sat, critical) in
        [("water", 620.0, 647.096), ("CO2", 298.15, 304.128), ("R134a", 350.0, 374.21)]
    {
        for heater in ["plate", "cylinder --diameter 1cm", "sphere --diameter 5cm"] {
            let (below, above) =
                (critical - 0.01, format!("{}..{}:6", critical + 0.01, critical + 60.0));
            let run = format!("boil {heater} --fluid {fluid} --t-sat {t_sat} --csf 0.013 --t-wall");

            let wetted = one(&format!("{run} {below}"));
            assert!(wetted["regime"] != "film" && warns_of(&wetted, "superheat limit"), "{wetted}");
            let cases = Folder::new().cases(&format!("{run} {above}"));
            assert!(cases.iter().all(|case| case["regime"] == "film"), "{fluid}, {heater}");
            assert!(warns_of(&cases[0], "the wall is above the critical temperature"));
        }
    }
}

#[test]
fn a_supercritical_wall_has_berensons_flux() {
    // Berenson's formula with CoolProp 8.1's carbon dioxide, whose vapour is at 302.15 K.
    let case = one("boil plate --fluid CO2 --t-sat 25C --delta-t 8 --csf 0.013");
    assert_close(&case["heat_flux_W_m2"], 10889.0, 0.01);
    assert!(warns_of(&case, "that peak is not reached"));
}

#[test]
fn a_users_fluid_is_warned_of_its_estimated_critical_temperature() {
    let folder = Folder::new();
    folder.succeed("fluid --fluid CO2 --t-sat 25C --output co2.toml");
    let cases = folder.cases("boil plate --fluid co2.toml --prandtl-exponent 1.7 --delta-t 1,8");
    assert!(!warns_of(&cases[0], "the wall is above"));
    // It is 304.1 K.
    assert!(warns_of(&cases[1], "the wall is above the critical temperature (estimated as 30"));
}

#[test]
fn a_large_sphere_has_turbulent_convection() {
    // From the packages ht and iapws.
    let case = one("boil sphere --diameter 0.3 --delta-t 1");
    assert_close(&case["h_W_m2K"], 432.76, 1e-3);
    assert_eq!(case["regime"], "convection");
}

#[test]
fn the_walls_temperature_is_given_however_it_was_set() {
    let folder = Folder::new();
    for (command, t_wall) in [("film plate", 323.15), ("boil plate", 343.15)] {
        let by_difference = format!("{command} --t-sat 60C --delta-t 10");
        let case = one(&by_difference);
        assert_close(&case["t_wall_K"], t_wall, 1e-15);
        assert_eq!(one(&format!("{command} --t-sat 60C --t-wall {t_wall}"))["t_wall_K"], t_wall);

        folder.succeed(&format!("{by_difference} --output first.csv"));
        let again = folder.cases(&format!("{} --cases first.csv", &command[..4]));
        assert_close(&again[0]["h_W_m2K"], case["h_W_m2K"].as_f64().unwrap(), 1e-9);
    }
}
