//! Built-in fluids, and users' own.

use super::*;

/// Ethanol from CoolProp 8.1, as REFPROP lays it out: T, p, ρ_l, ρ_v, h_l, h_v, k, μ, c_p and σ.
const ETHANOL: &str = include_str!("../data/ethanol.tsv");

#[test]
fn built_in_fluids_give_the_heat_of_an_independent_solver_with_coolprop() {
    let ethanol = one("drop --fluid ethanol --radius 10um --angle 40 --delta-t 5");
    assert_close(&ethanol["t_sat_K"], 351.5704, 1e-5);
    assert_close(&ethanol["q_W"], 2.287993e-4, 1e-3);
    assert!(ethanol["fluid"] == "Ethanol" && ethanol["h_rose_W_m2K"].is_null());

    let refrigerant = one("surface --fluid r-134A --pressure 8bar --angle 25 --delta-t 5");
    assert_close(&refrigerant["t_sat_K"], 304.4775, 1e-5);
    assert_close(&refrigerant["heat_flux_W_m2"], 834215.6, 1e-3);
    assert!(refrigerant["h_griffith_W_m2K"].is_null());
}

#[test]
fn properties_that_coolprop_has_wrong_follow_refprop() {
    // The VDI Heat Atlas agrees with each viscosity to 4 %, and with ethanol's tension to 1 %.
    for (fluid, celsius, key, refprop) in [
        ("pentane", 25, "viscosity_Pa_s", 220.1e-6),
        ("R22", 40, "viscosity_Pa_s", 138.7e-6),
        ("cyclopentane", 25, "viscosity_Pa_s", 418.0e-6),
        ("isopentane", 25, "viscosity_Pa_s", 219.9e-6),
        ("R143a", -30, "viscosity_Pa_s", 234.0e-6),
        ("ethanol", 127, "surface_tension_N_m", 12.58e-3),
    ] {
        assert_close(
            &one(&format!("fluid --fluid {fluid} --t-sat {celsius}C"))[key],
            refprop,
            1e-3,
        );
    }

    let listed = Folder::new().cases("fluid --list");
    let source_of =
        |name: &str| &listed.iter().find(|row| row["fluid"] == name).unwrap()["from_refprop"];
    assert_eq!([source_of("n-Pentane"), source_of("R134a")], ["viscosity_Pa_s", ""]);
}

#[test]
fn a_corrected_conductivity_does_not_live_on_in_results_that_are_read_back() {
    let folder = Folder::new();
    folder.write("old.csv", include_str!("../data/708ad49/corrected/R32.csv"));
    let again = folder.cases("drop --cases old.csv");
    let fresh = one("drop --fluid R32 --t-sat 10C --radius 10um --delta-t 5");
    assert_close(&again[0]["q_W"], fresh["q_W"].as_f64().unwrap(), 1e-9);
}

#[test]
fn a_film_has_its_liquid_at_the_mean_temperature() {
    let [vapour, liquid] =
        [300, 280].map(|t_sat| one(&format!("fluid --fluid R134a --t-sat {t_sat}")));
    let get = |case: &Value, key: &str| case[key].as_f64().unwrap();
    let density = get(&liquid, "rho_liquid_kg_m3");
    let heat = get(&vapour, "latent_heat_J_kg") + 0.68 * 40.0 * get(&liquid, "heat_capacity_J_kgK");
    let driving = 9.80665 * density * (density - get(&vapour, "rho_vapor_kg_m3")) * heat;
    let nusselt = driving * get(&liquid, "conductivity_W_mK").powi(3)
        / (get(&liquid, "viscosity_Pa_s") * 40.0 * 0.01);

    let tube = one("film tube --diameter 1cm --fluid R134a --t-sat 300 --t-wall 260");
    assert_close(&tube["h_W_m2K"], 0.729 * nusselt.powf(0.25), 1e-12);
}

#[test]
fn film_boiling_has_superheated_vapour() {
    // Bromley's formula with CoolProp 8.1's nitrogen at 1 atm and 177.35 K.
    let wire = one("boil cylinder --diameter 5mm --fluid N2 --delta-t 200");
    assert_close(&wire["heat_flux_W_m2"], 24990.4, 5e-3);
    assert!(wire["regime"] == "film" && wire["prandtl_exponent"] == 1.7);
}

#[test]
fn doubtful_states_warn_and_impossible_ones_are_refused() {
    let folder = Folder::new();
    for (arguments, warning) in [
        ("boil plate --fluid ethanol --delta-t 10", "C_sf is left at 0.013"),
        ("boil plate --fluid ethanol --delta-t 500 --csf 0.003", "extrapolated"),
        ("fluid --fluid CO2 --t-sat 25C", "checked only up to"),
        ("fluid --fluid R32", "bridged"),
        ("drop --fluid ethanol --pressure 101 --radius 1um --delta-t 1", "only 101 Pa"),
        ("drop --fluid benzene --radius 1um --t-wall 0C", "triple point"),
    ] {
        assert!(folder.succeed(arguments).stderr.contains(warning), "{arguments}");
    }
    assert_eq!(folder.succeed("boil plate --fluid ethanol --delta-t 10 --csf 0.003").stderr, "");

    for (arguments, cause) in [
        ("--fluid etanol", "did you mean ethanol?"),
        ("--fluid R410A", "blend"),
        ("--fluid R513A", "blend"),
        ("--fluid acetone", "saturation table"),
        ("--fluid CO2", "1 atm is only the default"),
        ("--fluid R134a --pressure 8", "did you mean `8bar`?"),
        ("--fluid R134a --t-sat 30", "did you mean `30C`?"),
        ("--fluid nitrogen --t-sat 200", "critical point"),
        ("--t-sat 300,310 --output two.toml", "one state"),
    ] {
        folder.assert_refused(&format!("fluid {arguments}"), cause);
    }
}

#[test]
fn a_table_of_cases_gives_each_row_its_fluid_and_its_pressure() {
    let folder = Folder::new();
    folder.write("cases.csv", "liquid,P [bar],radius [um],delta_t\nethanol,2,10,5\nR134a,2,10,5\n");
    folder.write("named.csv", folder.read("cases.csv").replace("liquid", "fluid"));
    let typed =
        folder.cases("drop --radius 10um --delta-t 5 --pressure 2bar --fluid ethanol,R134a");
    for table in ["cases.csv", "named.csv"] {
        let read = folder.cases(&format!("drop --cases {table}"));
        assert!((0..2).all(|row| read[row]["q_W"] == typed[row]["q_W"]), "{table}");
    }
}

#[test]
fn a_file_goes_before_a_built_in_fluid_of_its_name() {
    let folder = Folder::new();
    folder.write("ethanol", "t_sat_K = 123\n");
    assert_eq!(folder.cases("fluid --fluid ethanol")[0]["t_sat_K"], 123.0);
    assert_eq!(folder.cases("fluid --list").len(), 59);
}

#[test]
fn what_the_fluid_command_writes_is_a_fluid() {
    let folder = Folder::new();
    folder.succeed("fluid --fluid pentane --t-sat 41C --output one.toml");
    folder.succeed("fluid --fluid pentane --t-sat 41C --output one.csv");
    folder.succeed("fluid --fluid pentane --t-sat 0..100C:11 --output curve.csv");

    let drop =
        |fluid: &str| folder.cases(&format!("drop --radius 5um --delta-t 3 {fluid}")).remove(0);
    let expected = drop("--fluid pentane --t-sat 41C");
    for fluid in ["--fluid one.toml", "--fluid one.csv"] {
        assert_eq!(drop(fluid)["q_W"], expected["q_W"]);
    }
    let between_rows = drop(&format!("--fluid curve.csv --pressure {}", expected["pressure_Pa"]));
    for key in ["q_W", "t_sat_K", "growth_m_s"] {
        assert_close(&between_rows[key], expected[key].as_f64().unwrap(), 1e-5);
    }
    folder.assert_refused("fluid --fluid one.toml --pressure 3bar", "constant properties");
}

#[test]
fn a_table_from_refprop_or_the_webbook_is_interpolated() {
    let folder = Folder::new();
    let rows = ETHANOL.splitn(3, '\n').nth(2).unwrap();
    let webbook = "Temperature (C)\tPressure (MPa)\tDensity (l, kg/m3)\tDensity (v, kg/m3)\tEnthalpy (l, kJ/kg)\t\
        Enthalpy (v, kJ/kg)\tTherm. Cond. (l, mW/m*K)\tViscosity (l, uPa*s)\tCp (l, J/g*K)\tSurf. Tension (l, mN/m)\n";
    folder.write("refprop.txt", ETHANOL).write("webbook.tsv", format!("{webbook}{rows}"));
    folder.write("german.csv", ETHANOL.replace('\t', ";").replace('.', ","));

    let film = "film plate --t-sat 77C --t-wall 45C --fluid";
    let expected = one(&format!("{film} ethanol"))["h_W_m2K"].as_f64().unwrap();
    for table in ["refprop.txt", "webbook.tsv", "german.csv"] {
        assert_close(&folder.cases(&format!("{film} {table}"))[0]["h_W_m2K"], expected, 1e-3);
        let state = folder.cases(&format!("fluid --fluid {table}")).remove(0);
        assert_close(&state["t_sat_K"], 351.5704, 1e-5);
        assert_close(&state["surface_tension_slope_N_mK"], -9.7893e-05, 2e-3);
    }

    let run =
        |table: String| folder.write("bad.tsv", table).run("fluid --fluid bad.tsv --t-sat 50C");
    assert!(run(ETHANOL.replace("(MPa)", "(kPa)")).stderr.contains("Clapeyron"));
    assert!(run(ETHANOL.replace("(mN/m)", "")).stderr.contains("has no unit"));
    assert!(run(format!("{ETHANOL}{rows}")).stderr.contains("two rows are at"));
    assert!(
        folder.run("fluid --fluid refprop.txt --t-sat 200C").stderr.contains("outside the table's")
    );
}
