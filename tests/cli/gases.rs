//! Gas in the vapour of `surface` and `film`.

use crate::{Folder, assert_close, one, warns_of};

const RIG: &str = "surface --pressure 3000 --delta-t 3 --angle 112.5 --hysteresis 15 --site-density 1e10 \
    --coating-resistance 3e-7 --gas-fraction 0.5% --tube-diameter 0.00635";

/// The references come from a separate program, with SciPy's roots and its own finite elements.
#[test]
fn surfaces_and_films_meet_an_independent_balance() {
    let surfaces = [
        (format!("{RIG} --vapor-speed 10"), 118_806.0, 296.845),
        (RIG.into(), 10_460.54, 294.468),
        (
            "surface --delta-t 10 --gas-fraction 1000ppm --length 25mm --vapor-speed 1".into(),
            1_068_245.0,
            367.192,
        ),
    ];
    for (arguments, heat_flux, t_interface) in surfaces {
        let case = one(&arguments);
        assert_close(&case["heat_flux_W_m2"], heat_flux, 2e-3);
        assert_close(&case["t_interface_K"], t_interface, 5e-6);
    }
    let held = one("surface --delta-t 10 --site-density 1e12 --gas-fraction 0.4");
    assert_close(&held["heat_flux_W_m2"], 6285.755, 0.01);

    for (arguments, h) in [
        ("plate --regime laminar --length 0.1 --delta-t 10 --gas-fraction 0.005", 4600.108),
        (
            "tube --diameter 3cm --pressure 7380 --delta-t 10 --gas-fraction 2wt% --vapor-speed 2",
            6102.309,
        ),
        ("tube --diameter 2cm --t-sat 40C --total-pressure 8000 --delta-t 8", 766.8684),
    ] {
        assert_close(&one(&format!("film {arguments}"))["h_W_m2K"], h, 3e-3);
    }
}

#[test]
fn no_gas_is_the_pure_case() {
    for command in ["surface", "film plate"] {
        let cooling = "--t-coolant 20C --h-coolant 20kW/m2K";
        let pure = one(&format!("{command} {cooling}"));
        for amount in ["--gas-fraction 0", "--pressure 1atm --total-pressure 1atm"] {
            let case = one(&format!("{command} {cooling} {amount}"));
            assert_eq!(
                (&case["h_W_m2K"], &case["warnings"]),
                (&pure["h_W_m2K"], &pure["warnings"])
            );
            assert_eq!(
                (&case["gas_share"], &case["h_pure_W_m2K"]),
                (&0.0.into(), &pure["h_W_m2K"])
            );
        }

        let with_gas = one(&format!("{command} {cooling} --gas-fraction 1%"));
        assert_eq!(with_gas["h_pure_W_m2K"], pure["h_W_m2K"]);
        assert!(pure["gas_fraction"].is_null() && pure["h_pure_W_m2K"].is_null());
    }
}

#[test]
fn the_film_beside_a_surface_is_on_its_tube_and_under_its_gas() {
    let state = "--delta-t 5 --gas-fraction 1% --vapor-speed 1";
    let surface = one(&format!("surface --tube-diameter 2cm {state}"));
    assert_eq!(
        surface["h_film_W_m2K"],
        one(&format!("film tube --diameter 2cm {state}"))["h_W_m2K"]
    );
    assert!(surface["h_rose_W_m2K"].is_null());

    // Kim & Kim's drops are the weaker, so the gas takes less from them.
    let pure = one("surface --delta-t 5");
    let kept = |field: &str| surface[field].as_f64().unwrap() / pure[field].as_f64().unwrap();
    assert!(kept("h_W_m2K") < kept("h_kim_kim_W_m2K") && kept("h_kim_kim_W_m2K") < 0.5);
}

#[test]
fn the_table_shows_where_the_fall_in_temperature_goes() {
    let folder = Folder::new();
    for (command, condensate) in [("surface", "in drops"), ("film plate", "in film")] {
        for amount in
            ["--gas-fraction 1%", "--gas-fraction 1,2%", "--t-sat 90C --total-pressure 1,2bar"]
        {
            let run =
                folder.succeed(&format!("{command} --t-coolant 20C --h-coolant 9e3 {amount}"));
            for label in ["h without gas", "in gas", condensate, "in coolant"] {
                assert!(run.stdout.contains(label), "{label}: {}", run.stdout);
            }
        }
    }
}

#[test]
fn one_case_plots_h_against_the_gas() {
    let folder = Folder::new();
    folder.succeed("surface --delta-t 5 --gas-fraction 1% --plot drops.svg");
    folder.succeed("film tube --diameter 2cm --delta-t 5 --gas-fraction 1% --plot film.svg");

    for words in ["mass fraction of gas", ">drops<", ">Nusselt film<", "this case"] {
        assert!(folder.read("drops.svg").contains(words), "{words}");
    }
    assert!(folder.read("film.svg").contains("film, without gas"));
}

#[test]
fn slips_are_refused_with_their_cause() {
    let folder = Folder::new();
    for (flags, cause) in [
        ("--t-sat 60C --total-pressure 10kPa", "--total-pressure: the total pressure, 10 kPa"),
        ("--total-pressure 10kPa", "1 atm is only the default"),
        ("--gas-fraction 2", "write 2%"),
        ("--gas-fraction 2mol%", "by mass"),
        ("--gas-fraction 1% --fluid ethanol", "--diffusivity"),
        ("--gas-fraction 1% --gas-molar-mass 44 --diffusivity 2e-5", "g/mol"),
        ("--gas-fraction 1% --total-pressure 2bar", "exclude each other"),
        ("--t-sat 40C --pressure 8kPa", "--total-pressure"),
    ] {
        folder.assert_refused(&format!("surface --delta-t 5 {flags}"), cause);
    }
    folder.assert_refused("film plate --delta-t 5 --t-vapor 95C", "--total-pressure");
}

#[test]
fn what_is_assumed_or_ignored_is_said() {
    for (flags, words) in [
        ("--t-sat 20C --total-pressure 1atm", "sensible"),
        ("--gas-fraction 1%", "give --length or --tube-diameter"),
        ("--total-pressure 2bar", "1 atm only by default"),
        ("--vapor-speed 3", "changes nothing without gas"),
        ("--gas-fraction 1% --vapor-speed 20", "drag"),
        ("--gas-fraction 10% --site-density 1e14 --coating-resistance 1e-5", "is held"),
        ("--diffusivity 0.2cm2/s", "ignored without --gas-fraction"),
        ("--tube-diameter 2cm --length 1", "--length is ignored"),
    ] {
        let case = one(&format!("surface --delta-t 5 {flags}"));
        assert!(warns_of(&case, words), "{flags}: {}", case["warnings"]);
    }
}

#[test]
fn a_pressure_above_saturation_is_told_of_the_total_pressure() {
    let folder = Folder::new();
    let right = one("film tube --diameter 2cm --t-sat 40C --total-pressure 8kPa --delta-t 8");
    let command = "film tube --diameter 2cm --delta-t 8 --cases rig.csv";

    for (table, advice) in [
        ("P [kPa],T_sat [C]\n8,40\n", "--column total-pressure=1"),
        ("T_sat [C],P [kPa]\n40,8\n", "--column total-pressure=2"),
        ("pressure [kPa],T_sat [C]\n8,40\n", "--column total-pressure=1 --column t-sat=2"),
        ("t-sat [C],pressure [kPa]\n40,8\n", "--column total-pressure=2"),
        ("pressure [kPa],T_v [C]\n8,40\n", "--column total-pressure=1 --column t-sat=2"),
    ] {
        let told = folder.write("rig.csv", table).run(command).stderr;
        assert!(told.contains("--total-pressure") && told.contains(advice), "{table}: {told}");
        assert_eq!(folder.cases(&format!("{command} {advice}"))[0]["h_W_m2K"], right["h_W_m2K"]);
    }

    // A vapour above its T_sat holds no gas.
    for table in ["P [kPa],T_sat [C]\n8,45\n", "P [kPa],T_v [C]\n8,45\n"] {
        assert!(!folder.write("rig.csv", table).run(command).stderr.contains("--total-pressure"));
    }
}

#[test]
fn a_rigs_headers_are_read_and_its_results_read_back() {
    let folder = Folder::new();
    let right = one(
        "surface --t-sat 20C --total-pressure 1atm --vapor-speed 2 --tube-diameter 8mm --t-wall 5C",
    );
    folder.write(
        "rig.csv",
        "Dew point (°C),P_total [kPa],Air velocity (m/s),Tube OD [mm],T_wall [C]\n20,101.325,2,8,5\n",
    );
    assert_eq!(folder.cases("surface --cases rig.csv")[0]["h_W_m2K"], right["h_W_m2K"]);

    folder.succeed("surface --cases rig.csv --output results.csv");
    let again = &folder.cases("surface --cases results.csv")[0];
    assert_eq!((&again["h_W_m2K"], &again["warnings"]), (&right["h_W_m2K"], &right["warnings"]));
}
