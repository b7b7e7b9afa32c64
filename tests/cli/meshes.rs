//! Meshes as people draw them. The values are from closed forms, spectral elements and NGSolve.

use crate::{Folder, ROOT, assert_close};
use serde_json::Value;
use std::f64::consts::{LN_2, TAU};

/// The 60° cap of base radius 10 µm, in steam at 1 atm and 5 K.
const CAP: f64 = 1.0082755e-3;

pub fn folder() -> Folder {
    let folder = Folder::new();
    for entry in
        std::path::Path::new(ROOT).join("tests/data/cases").read_dir().unwrap().map(Result::unwrap)
    {
        std::fs::copy(entry.path(), folder.path(entry.file_name().to_str().unwrap())).unwrap();
    }
    folder
}

pub fn quiet_case(arguments: &str) -> Value {
    let run = folder().succeed(&format!("{arguments} --format json"));
    assert_eq!(run.stderr, "", "{arguments}");
    run.cases().remove(0)
}

#[test]
fn small_features_are_found_and_the_error_is_honest() {
    let (coat, two) = (
        "coat.msh --temperature a=400 --temperature c=300",
        "--temperature r-min=400 --temperature r-max=300",
    );
    let joined = TAU / (LN_2 + 0.1 / 2.0 + 1.5_f64.ln());
    let numbered = "--conductivity 1=1 --conductivity 2=5 --temperature 6=1 --temperature 3=0";
    let layered = TAU / (LN_2 + 1.5_f64.ln() / 5.0);
    #[rustfmt::skip]
    let cases = [
        ("spot.msh --conductivity 15 --temperature bottom=300 --convection top=5000,400 --temperature spot=400", "spot", 0.00138704728, "estimate"),
        (&format!("{coat} --conductivity x=400 --conductivity y=0.2"), "a", 0.254754167, "bound"),
        (&format!("{coat} --conductivity x=0.2 --conductivity y=400"), "a", 46.8883981, "bound"),
        (&format!("wire.msh --conductivity 1 {two}"), "r-min", TAU * 10.0 / 1e4_f64.ln(), "bound"),
        ("pinfin.msh --conductivity 15 --temperature z-min=400 --convection r-max=5000,300", "z-min", 3.72994373, "bound"),
        ("two-tubes.msh --conductivity 1 --temperature inner=1 --temperature outer=0 --contact joint=0.1", "inner", joined, "bound"),
        (&format!("two-tubes-no-groups.msh {numbered}"), "6", layered, "bound"),
        (&format!("two-tubes-no-groups-v22.msh {numbered}"), "6", layered, "bound"),
    ];

    for (arguments, edge, exact, kind) in cases {
        let case = quiet_case(&format!("solve {arguments}"));
        let (rate, error) =
            (case["heat_in_W"][edge].as_f64().unwrap(), case["relative_error"].as_f64().unwrap());
        assert!(
            error <= 1e-4 && case["error_kind"] == kind && case["unknowns"].as_u64() < Some(50_000),
            "{case}"
        );
        // The references have nine digits.
        assert!(
            (1.0 - exact / rate).abs() <= error + 1e-8
                && (kind != "bound" || rate > exact * (1.0 - 1e-8)),
            "{case}"
        );
    }
}

#[test]
fn a_small_rise_in_temperature_is_resolved() {
    #[rustfmt::skip]
    let cases = [
        ("spot.msh --conductivity 15 --temperature bottom=400 --convection top=1000,300 --flux spot=3e6 --probe 0,0.01", "/probes/0/temperature_K", 360.2039406, 400.0),
        ("hotspot.msh --conductivity 15 --convection c=50,300 --flux a=1e7 --probe 0,0.01", "/probes/0/temperature_K", 367.3002707, 300.0),
        // Nearly isothermal: the axis is q R²/(4k) above the surface, which is q R/(2h) above the air.
        ("rod.msh --mesh-unit 1e-4 --conductivity 400 --source 1e6 --convection outer=10,300", "/t_max_K", 305.00000625, 305.0),
    ];
    for (arguments, key, exact, zero) in cases {
        let value =
            quiet_case(&format!("solve {arguments}")).pointer(key).unwrap().as_f64().unwrap();
        assert_close(&(value - zero).into(), exact - zero, 1e-4);
    }
}

#[test]
fn giving_up_prints_the_best_result_and_where_the_error_is() {
    let walls = "--temperature z-min=400 --temperature z-max=300";
    let run = folder().run(&format!(
        "solve checker.msh --conductivity x=1e4 --conductivity y=1 {walls} --format json"
    ));
    assert!(
        run.status == Some(1) && run.stderr.contains("r = 1.5000e0 m, z = 5.0000e-1 m"),
        "{}",
        run.stderr
    );
    assert!(
        run.cases()[0]["heat_in_W"]["z-min"].is_f64()
            && run.cases()[0]["unknowns"].as_u64() < Some(100_000)
    );
}

#[test]
fn extreme_drops_meet_the_tolerance_on_few_unknowns() {
    for mesh in ["cap175.msh --mesh-unit um", "flat.msh --mesh-unit mm"] {
        let case = &folder().cases(&format!("drop --mesh {mesh} --delta-t 5"))[0];
        assert!(case["error_kind"] == "bound" && case["unknowns"].as_u64() < Some(50_000));
    }
}

#[test]
fn a_drawn_solid_is_the_wall_that_it_draws() {
    for extra in ["", "--coating-resistance 1e-6", "--interface fixed --conductivity 30"] {
        let drawn = quiet_case(&format!(
            "drop --mesh drop-on-solid.msh --solid solid=15 --delta-t 5 {extra}"
        ));
        let built = quiet_case(&format!(
            "drop --base-radius 10um --angle 60 --layer 10um,15 --wall-radius 40um --delta-t 5 {extra}"
        ));
        for key in
            ["q_W", "q_substrate_W", "q_underside_W", "delta_t_cond_K", "q_kim_kim_W", "volume_m3"]
        {
            assert_close(&drawn[key], built[key].as_f64().unwrap(), 2e-4);
        }
        assert_eq!(drawn["error_kind"], "bound");
    }

    let coarse =
        &folder().cases("drop --mesh drop-on-solid.msh --solid solid=15 --delta-t 5 --order 1")[0];
    let [upper, error] = ["q_W", "relative_error"].map(|key| coarse[key].as_f64().unwrap());
    assert!((upper * (1.0 - error)..upper).contains(&8.182591e-4));
}

#[test]
fn the_same_drop_comes_from_every_format_and_outline() {
    for mesh in [
        "cap.vtu",
        "cap-raw.vtu",
        "cap-v5.vtk",
        "cap-linear.msh --outline smooth",
        "cap-axis-x.msh --axis x",
    ] {
        assert_close(&quiet_case(&format!("drop --mesh {mesh} --delta-t 5"))["q_W"], CAP, 2e-4);
    }
}

#[test]
fn a_mesh_that_is_not_what_was_meant_is_refused_with_the_fix() {
    let folder = folder();
    let unnamed = |name: &str, words: [&str; 2]| {
        folder.read(name).replace(words[0], "one").replace(words[1], "two")
    };
    folder.write("turned.msh", unnamed("cap-axis-x.msh", ["wall", "symmetry"]));
    folder.write("parts.msh", unnamed("drop-on-solid.msh", ["droplet", "solid"]));
    folder
        .write("a.su2", "NDIME= 2\n")
        .write("freefem.msh", "4 2 4\n0 0 1\n")
        .write("a.mphtxt", "# Created by COMSOL\n");

    for (mesh, cause) in [
        ("cap-axis-x.msh", "--axis x"),
        ("turned.msh", "--axis x"),
        (
            "drop-on-solid.msh",
            "`solid` is named as a solid; give each solid its conductivity with --solid",
        ),
        ("drop-in-gas.msh", "`gas` is named as a gas"),
        ("parts.msh", "`one`, `two`, and its outline has a corner"),
        ("drop-on-solid.msh --solid steel=15", "its regions are `droplet`, `solid`"),
        ("drop-on-solid.msh --solid solid=15 --solid none", "`none` cannot"),
        ("part_1.msh", "only partition 1 of 2"),
        ("ansys.msh", "ANSYS Fluent"),
        ("a.su2", "SU2"),
        ("freefem.msh", "FreeFEM"),
        ("a.mphtxt", "COMSOL"),
    ] {
        folder.assert_refused(&format!("drop --delta-t 5 --mesh {mesh}"), cause);
    }
    folder.succeed("drop --delta-t 5 --mesh parts.msh --solid none");
    folder.assert_refused(
        "solve two-tubes.msh --conductivity 1 --temperature inner=1 --contact outer=1",
        "an outer one",
    );
}

#[test]
fn what_moves_the_result_is_warned_of() {
    let tubes = "solve two-tubes.msh --conductivity 1 --temperature inner=100C";
    for (arguments, words) in [
        (
            "drop --mesh cap-linear.msh --delta-t 5",
            "4.67 % higher than on a smooth curve through its nodes; use --outline smooth",
        ),
        ("drop --mesh cap-mm.msh --delta-t 5", "--mesh-unit"),
        (&format!("{tubes} --convection outer=10,20"), "`20C`"),
        (&format!("{tubes} --temperature outer=20"), "`20C`"),
    ] {
        assert!(folder().succeed(arguments).stderr.contains(words), "{arguments}");
    }
    quiet_case(&format!("{tubes} --temperature outer=20K"));
    quiet_case(&format!("{tubes} --temperature outer=293"));
}
