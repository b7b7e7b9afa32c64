//! How a surface is wetted: its advancing and receding angles, and its pillars.

use crate::{Folder, assert_close, one, warns_of};

const STATE: &str = "surface --pressure 12000 --delta-t 4";

/// The references come from a separate program.
#[test]
fn growing_drops_have_the_advancing_angle() {
    let case = one(&format!("{STATE} --advancing 118 --receding 96"));
    assert_close(&case["r_max_m"], 0.001_143_37, 1e-4);
    assert_close(&case["heat_flux_W_m2"], 510_099.5, 1e-4);
    assert_eq!((&case["angle_deg"], &case["hysteresis_deg"]), (&118.0.into(), &22.0.into()));

    let heading = Folder::new().succeed(&format!("{STATE} --advancing 100,118")).stdout;
    assert!(heading.contains("angle as advancing"), "{heading}");

    let by_hysteresis = one(&format!("{STATE} --advancing 118 --hysteresis 22"));
    assert_eq!(by_hysteresis["h_W_m2K"], case["h_W_m2K"]);
}

#[test]
fn two_angles_about_the_contact_angle_are_its_hysteresis() {
    let flux = one(&format!("{STATE} --angle 107 --hysteresis 22"))["heat_flux_W_m2"].as_f64();
    let case = one(&format!("{STATE} --angle 107 --advancing 118 --receding 96"));
    assert_close(&case["heat_flux_W_m2"], flux.unwrap(), 1e-12);
}

#[test]
fn angles_that_contradict_each_other_are_refused_or_said() {
    let folder = Folder::new();
    for (flags, cause) in [
        ("--advancing 90 --receding 110", "--receding: the receding angle, 110°, cannot be above"),
        ("--advancing 5", "--hysteresis: 10° would put the receding angle below 0°"),
        ("--receding 80", "applies only with --advancing"),
        ("--advancing 90 --receding 80 --hysteresis 10", "exclude each other"),
    ] {
        folder.assert_refused(&format!("{STATE} {flags}"), cause);
        folder.assert_refused(&format!("simulate --delta-t 5 {flags}"), cause);
    }

    let with = |flags: &str| one(&format!("{STATE} --advancing 118 --receding 96 {flags}"));
    assert!(warns_of(&with("--angle 130"), "not between"));
    assert!(warns_of(&with("--r-max 1mm"), "--receding is ignored"));
}

#[test]
fn goniometers_headers_are_read() {
    let (folder, right) = (Folder::new(), one(&format!("{STATE} --advancing 118 --receding 96")));
    for headers in [
        "ACA,RCA",
        "θa (°),θr (°)",
        "θ_adv [deg],θ_rec [deg]",
        "theta_A,theta_R",
        "Advancing angle [°],Receding angle [°]",
        "Mean advancing contact angle (deg),Mean receding contact angle (deg)",
        "Adv. CA,Rec. CA",
        "CA (adv) [°],CA (rec) [°]",
        "Contact angle (advancing),Contact angle (receding)",
    ] {
        folder.write("angles.csv", format!("{headers}\n118,96\n"));
        let case = &folder.cases(&format!("{STATE} --cases angles.csv"))[0];
        assert_eq!(case["h_W_m2K"], right["h_W_m2K"], "{headers}");
    }

    let mut with_hysteresis = [22, 30].into_iter().map(|hysteresis| {
        folder.write("angles.csv", format!("ACA,RCA,CAH\n118,96,{hysteresis}\n"));
        warns_of(&folder.cases(&format!("{STATE} --cases angles.csv"))[0], "disagrees")
    });
    assert_eq!([with_hysteresis.next(), with_hysteresis.next()], [Some(false), Some(true)]);

    folder.write("angles.csv", "RCA,dT\n96,4\n");
    assert!(folder.succeed("surface --cases angles.csv").stderr.contains("without --advancing"));
    folder.write("angles.csv", "RCA,CAH,dT\n96,22,4\n");
    assert_eq!(folder.cases("surface --cases angles.csv")[0]["hysteresis_deg"], 22.0);
    folder.write("angles.toml", "RCA = 96\nCAH = 22\ndT = 4\n");
    assert_eq!(folder.cases("surface --cases angles.toml")[0]["hysteresis_deg"], 22.0);
}

#[test]
fn an_advancing_angle_that_is_edited_in_results_moves_the_drops() {
    let folder = Folder::new();
    folder.succeed(&format!("{STATE} --advancing 118 --receding 96 --output results.csv"));
    let results = folder.read("results.csv");
    let (header, row) = results.split_once('\n').unwrap();
    let mut cells: Vec<&str> = row.split(',').collect();
    cells[header.split(',').position(|name| name == "advancing_deg").unwrap()] = "130";
    folder.write("results.csv", format!("{header}\n{}", cells.join(",")));

    let right = one(&format!("{STATE} --advancing 130 --receding 96"));
    assert_eq!(folder.cases("surface --cases results.csv")[0]["h_W_m2K"], right["h_W_m2K"]);
}

#[test]
fn pillars_are_a_resistance_at_the_base() {
    // By hand, with k = 0.6 W/mK: the pillars pass 0.02/1.9e-7, and the gaps 0.98/1.015e-5 W/m²K.
    let partial = 1.0 / (0.02 / 1.9e-7 + 0.98 / 1.015e-5);
    let drop = "drop --radius 8um --angle 160 --delta-t 1 --conductivity 0.6";
    let forest = "--pillars 6um,2%,150 --coating-resistance 1.5e-7";

    for (wetting, resistance) in [("", 9.5e-6), ("--wetting partial", partial)] {
        let case = one(&format!("{drop} {forest} {wetting}"));
        let coated = one(&format!("{drop} --coating-resistance {resistance}"));
        assert_close(&case["base_resistance_m2K_W"], resistance, 1e-12);
        assert_close(&case["q_W"], coated["q_W"].as_f64().unwrap(), 1e-9);
    }

    for command in [STATE, "simulate --delta-t 5 --r-max 3um --runs 2"] {
        let coated = one(&format!("{command} --coating-resistance 9.5e-6"));
        let case = one(&format!("{command} {forest}"));
        assert_close(&case["h_W_m2K"], coated["h_W_m2K"].as_f64().unwrap(), 1e-6);
    }
}

#[test]
fn slips_in_the_pillars_are_refused_or_said() {
    let folder = Folder::new();
    for (flags, cause) in [
        ("--pillars 6,0.02,150", "a bare height is in m"),
        ("--pillars 6um,2,150", "write 2%"),
        ("--pillars 6um,0,150", "above 0"),
        ("--pillars 6um,0.02,150 --pillars 1um,0.1,150", "give it once"),
    ] {
        folder.assert_refused(&format!("{STATE} {flags}"), cause);
    }
    assert!(warns_of(&one(&format!("{STATE} --wetting partial")), "without --pillars"));
}
