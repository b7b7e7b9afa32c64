//! The rules by which tables are read. Each result must be that of its values typed as flags.

use crate::{Folder, Run, assert_close, one};
use serde_json::Value;

fn run_on(table: &str, arguments: &str) -> Run {
    Folder::new().write("a.csv", table).run(&format!("{arguments} --format json"))
}

fn warnings(run: &Run) -> String {
    run.stderr.lines().filter(|line| line.starts_with("warning: ")).collect()
}

#[track_caller]
fn assert_same(found: &[Value], typed: &str, key: &str) {
    let expected = Folder::new().cases(typed);
    assert_eq!(found.len(), expected.len(), "{typed}");
    for (found, expected) in found.iter().zip(expected) {
        assert_close(&found[key], expected[key].as_f64().unwrap(), 1e-9);
    }
}

#[test]
fn units_are_parsed_by_their_dimension() {
    #[rustfmt::skip]
    let cases = [
        ("--h-interface '2 W/K/mm2'", "h_interface_W_m2K", 2e6), ("--h-interface '900 kW m-2 K-1'", "h_interface_W_m2K", 9e5),
        ("--h-interface '1e5 Btu/(h·ft²·°F)'", "h_interface_W_m2K", 5.678263e5), ("--h-interface 1mw/m2k", "h_interface_W_m2K", 1e6),
        ("--conductivity '600 mW/m-K'", "conductivity_W_mK", 0.6), ("--conductivity '4 Btu in/h ft2 F'", "conductivity_W_mK", 0.5769116),
        ("--coating-resistance '2 K/(W/mm2)'", "coating_resistance_m2K_W", 2e-6), ("--pressure 32000mTorr", "pressure_Pa", 4266.316),
        ("--pressure '0.5 bar(a)'", "pressure_Pa", 5e4), ("--pressure 0.1mpa", "pressure_Pa", 1e5), ("--t-sat 600°R", "t_sat_K", 333.3333),
    ];
    for (flag, key, expected) in cases {
        assert_close(&one(&format!("drop --radius 1um --delta-t 5 {flag}"))[key], expected, 1e-6);
    }

    let folder = Folder::new();
    for (flag, cause) in [
        ("--radius 1um --pressure 5psig", "gauge"),
        ("--radius '1 N/m'", "a surface tension"),
        ("--radius '1 m-1'", "not a unit of a length"),
        ("--projected-area 1mm", "a length"),
        ("--radius 1um --t-sat 350Δ°C", "not a unit of a temperature"),
    ] {
        folder.assert_refused(&format!("drop --delta-t 5 {flag}"), cause);
    }
}

#[test]
fn layouts_and_headers_of_other_programs_are_read_without_a_warning() {
    for table in [
        "\"\",\"Contact.angle..deg.\",\"Radius..um.\"\n\"1\",120,10\n\"2\",120,20\n",
        "\"radius_um\" \"angle\"\n\"1\" 10 120\n\"2\" 20 120\n",
        "radius_um\tangle\nfirst\t10\t120\nsecond\t20\t120\n",
        "Time,LeftAngle,AverageAngle,RadiusUm\n0.5,119,120,10\n1.0,118,120,20\n",
        "t [s],R [um],theta (radians)\n300,10,2.0943951023931953\n360,20,2.0943951023931953\n",
        "LABEL,FRAME,RADIUS,ANGLE\nLabel,Frame,Radius,Angle\nLabel,Frame,R,CA\n,,(micron),(deg)\nID1,0,10,120\nID2,0,20,120\n",
        "um,deg\nradius,angle\n10,120\n20,120\n",
        "Radius,Contact\n,angle\num,deg\n10,120\n20,120\n",
        "Radius (um) mean,CA_deg_mean\n10,120\n20,120\n",
        "Base,Contact\nradius [um],angle\n8.660254037844386,120\n17.320508075688772,120\n",
        "diameter [um],radius [um],CA\n20,,120\n,20,120\n",
        "run  radius_um  angle  note\n     10         120    a\n2    20         120\n",
        "```\n| radius_um | angle |\n|---|---|\n| 10 | 120 |\n| 20 | 120 |\n```\n",
        "radius_um,volume [pL],CA,P [kPa],Saturation temperature [C],T_w [C]\n10,3.53,120,101.325,100,95\n20,28.3,120,101.325,100,95\n",
    ] {
        let run = run_on(table, "drop --cases a.csv --delta-t 5 --strict");
        assert_eq!((run.status, warnings(&run)), (Some(0), String::new()), "{table}{}", run.stderr);
        assert_same(&run.cases(), "drop --radius 10,20um --angle 120 --delta-t 5", "q_W");
    }
}

#[test]
fn a_doubt_is_a_warning_and_with_strict_a_refusal() {
    for (table, flags, cause) in [
        (
            "P [kPa],Saturation temperature [C]\n12,60\n",
            "--radius 10um --delta-t 5",
            "333.15 K disagrees",
        ),
        ("T_sat [C],T_wall [C],ΔT [K]\n50,40,3\n", "--radius 10um", "the t-wall is 320.15 K"),
        ("Volume [uL],CA,Baseline [mm]\n0.1,120,1.5\n", "--delta-t 5", "column 3 (Baseline [mm])"),
        ("CA\n150\n", "--radius 10um --delta-t 5 --angle 120", "150° disagrees"),
        ("Drop,Gauge\nradius [um],pressure [kPa]\n10,50\n", "--delta-t 5", "gauge"),
        ("P [kPag]\n50\n", "--radius 10um --delta-t 5", "gauge"),
        ("radius_um,Pressure drop [kPa]\n10,50\n", "--delta-t 5", "the default, 1atm, is used"),
        ("radius_um,Dampftemperatur [°C]\n10,50\n", "--delta-t 5", "may be the t-sat"),
        ("radius_um,k\num,W/mK\n10,0.5\n", "--delta-t 5", "may be the conductivity"),
        ("radius_um,Kammer\n10,5 kPa\n", "--delta-t 5", "may be the pressure"),
        ("radius_um,angle\n10,2.09\n20,2.18\n", "--delta-t 5", "radians"),
        ("Size (manual)\n1e-5\n", "--delta-t 5 --column radius=1", "taken for a remark"),
        ("radius_um angle run\n10 120 1\n20 2\n", "--delta-t 5", "line 3 has fewer cells"),
    ] {
        let run = run_on(table, &format!("drop --cases a.csv {flags}"));
        assert!(run.status == Some(0) && warnings(&run).contains(cause), "{table}{}", run.stderr);

        let folder = Folder::new();
        let strict = folder
            .write("a.csv", table)
            .run(&format!("drop --cases a.csv {flags} --strict --output r.csv"));
        assert!(
            strict.status == Some(2) && strict.stderr.contains(cause),
            "{table}{}",
            strict.stderr
        );
        assert_eq!(folder.names(), ["a.csv"]);
    }
    Folder::new().succeed("drop --radius 5mm --delta-t 5 --strict");
}

#[test]
fn a_unit_that_does_not_fit_stops_a_column_that_is_needed() {
    for (table, flags, cause) in [
        ("Size (px)\n24\n", "--column 'diameter=Size (px)'", "`px`"),
        ("Size_px\n24\n", "--column diameter=1", "`px`"),
        ("radius\n(pixel)\n24\n", "", "`pixel`"),
        ("radius [mm]\n(um)\n24\n", "", "another unit"),
        ("diamter [um]\n20\n", "", "`diamter [um]` may be the diameter"),
        ("radius,Gauge pressure [kPa]\n1um,50\n", "--column pressure=2", "gauge"),
    ] {
        Folder::new()
            .write("a.csv", table)
            .assert_refused(&format!("drop --cases a.csv --delta-t 5 {flags}"), cause);
    }

    let run = run_on(
        "Size (px)\n24\n",
        "drop --cases a.csv --delta-t 5 --column 'diameter=Size (px)' --column-unit diameter=0.5um",
    );
    assert_same(&run.cases(), "drop --diameter 12um --delta-t 5", "q_W");
}

#[test]
fn two_flags_that_are_both_named_must_agree() {
    let run = run_on(
        "pressure [kPa],t-sat [C]\n12,49.4\n12,60\n",
        "drop --cases a.csv --radius 10um --delta-t 5",
    );
    assert_same(&run.cases()[..1], "drop --pressure 12kPa --radius 10um --delta-t 5", "q_W");
    assert!(
        run.status == Some(1) && run.cases()[1]["error"].as_str().unwrap().contains("disagrees")
    );
}

#[test]
fn a_study_names_the_keys_that_it_does_not_read() {
    for (keys, cause) in [
        ("P = '12kPa'\nsaturation_temperature = '60C'", "as --pressure is given"),
        ("Kammer = '12kPa'", "not read as --pressure"),
    ] {
        let run = Folder::new()
            .write("a.toml", keys)
            .succeed("drop --cases a.toml --radius 10um --delta-t 5");
        assert!(warnings(&run).contains(cause), "{}", run.stderr);
    }
}

#[test]
fn edited_results_compute_again_what_was_computed() {
    for (command, flags, [field, value], edited, key) in [
        (
            "surface",
            "--angle 120 --delta-t 5",
            ["angle_deg", "100"],
            "--angle 100 --delta-t 5",
            "h_W_m2K",
        ),
        (
            "surface",
            "--r-max 1mm --delta-t 5",
            ["angle_deg", "100"],
            "--angle 100 --r-max 1mm --delta-t 5",
            "h_W_m2K",
        ),
        (
            "drop",
            "--radius 10um --delta-t 5 --layer 100um,15",
            ["radius_m", "3e-5"],
            "--radius 30um --delta-t 5 --layer 100um,15",
            "q_W",
        ),
        (
            "drop",
            "--radius 1um --delta-t 5 --layer 1mm,15 --wall-radius wide",
            ["radius_m", "1e-4"],
            "--radius 100um --delta-t 5 --layer 1mm,15 --wall-radius wide",
            "wall_radius_m",
        ),
        (
            "drop",
            "--volume 1pL --t-wall 300 --t-sat 310",
            ["t_sat_K", "305"],
            "--volume 1pL --t-wall 300 --t-sat 305",
            "q_W",
        ),
        (
            "drop",
            "--volume 1pL --delta-t 5",
            ["angle_deg", "140"],
            "--volume 1pL --delta-t 5 --angle 140",
            "q_W",
        ),
        (
            "boil",
            "plate --diameter 10cm --delta-t 10",
            ["fluid", "ethanol"],
            "plate --diameter 10cm --delta-t 10 --fluid ethanol",
            "q_W",
        ),
    ] {
        let mut result = one(&format!("{command} {flags}"));
        result[field] = value.into();
        let again = Folder::new()
            .write("r.json", format!("[{result}]"))
            .cases(&format!("{command} --cases r.json --strict"));
        assert_same(&again, &format!("{command} {edited}"), key);
    }
}

#[test]
fn an_edit_that_would_be_computed_again_is_not_lost_in_silence() {
    let mut result = one("drop --radius 10um --t-wall 95C");
    result["delta_t_K"] = 5.into();
    let folder = Folder::new();

    let told =
        warnings(&folder.write("r.json", format!("[{result}]")).succeed("drop --cases r.json"));
    let advice = told.split("instead with ").nth(1).unwrap().split(',').next().unwrap();
    assert_same(
        &folder.cases(&format!("drop --cases r.json {advice}")),
        "drop --radius 10um --delta-t 5",
        "q_W",
    );
    // The check needs q_d, even where that is not to be written.
    assert!(
        warnings(&folder.succeed("drop --cases r.json --fields volume_m3")).contains("disagrees")
    );
}

#[test]
fn older_results_warn_of_what_they_may_have_computed() {
    let mut result = one("surface --angle 120 --delta-t 5");
    result.as_object_mut().unwrap().remove("given_flags");
    result["angle_deg"] = 100.into();
    let folder = Folder::new();

    let told =
        warnings(&folder.write("r.json", format!("[{result}]")).succeed("surface --cases r.json"));
    assert!(told.contains("`r_max_m` is kept") && told.contains("--column r-max=none"), "{told}");
    assert_same(
        &folder.cases("surface --cases r.json --column r-max=none --strict"),
        "surface --angle 100 --delta-t 5",
        "h_W_m2K",
    );
}

#[test]
fn frames_are_averaged_and_counts_are_summed() {
    let folder = Folder::new();
    let flux = |table: &str, flags: &str| {
        let arguments = format!(
            "surface --drops a.csv --resolution 15um --angle 120 --delta-t 5 --strict {flags}"
        );
        folder.write("a.csv", table).cases(&arguments)
    };
    let rates = [20, 40].map(|size| {
        one(&format!("drop --diameter {size}um --angle 120 --delta-t 5"))["q_W"].as_f64().unwrap()
    });
    let assert_flux = |case: &Value, counts: [f64; 2]| {
        assert_close(
            &case["heat_flux_counted_W_m2"],
            (counts[0] * rates[0] + counts[1] * rates[1]) / 1e-8,
            1e-12,
        )
    };

    for (table, flags) in [
        ("Frame,diameter_um\n1,20\n1,20\n2,40\n1,20\n", ""),
        ("Slice,D [um],Count\n1,20,3\n2,40,1\n2,20,0\n", ""),
        ("t [s],diameter_um,frequency\n0.5,20,3\n0.75,40,1\n", ""),
        ("time_s,frame,diameter_um,count\n10,1,20,3\n20,2,40,1\n", ""),
        (
            "Bild,diameter_um,Anzahl\na.tif,20,3\nb.tif,40,1\n",
            "--column frame=Bild --column count=Anzahl",
        ),
    ] {
        let mean = flux(table, &format!("--field-area 0.01mm2 {flags}")).remove(0);
        assert_flux(&mean, [1.5, 0.5]);
        assert_eq!((&mean["frame_count"], &mean["drop_count"]), (&2.into(), &4.into()));

        let each = flux(table, &format!("--field-area 0.01mm2 --frame 1,2 {flags}"));
        assert_flux(&each[0], [3.0, 0.0]);
        assert_flux(&each[1], [0.0, 1.0]);
    }

    let counted = "surface --drops a.csv --field-area 0.01mm2 --resolution 15um --delta-t 5";
    let missing = folder
        .write("a.csv", "frame,diameter_um\n0,20\n5,40\n")
        .run(&format!("{counted} --frame 2"));
    assert!(
        missing.stderr.contains("no frame 2; the table has 2, from 0 to 5"),
        "{}",
        missing.stderr
    );
    for (table, flags, warning) in [
        ("diameter_um,N\n20,4\n40,2\n", "", "may be the count"),
        ("diameter_um\n20\n40\n", "--frame 2", "--frame is ignored"),
        ("radius_um\n20\n40\n", "--angle 50", "a camera sees their bases"),
        ("N,radius_um\n1,20\n2,40\n", "--angle 50 --column radius=2", ""),
    ] {
        let told = warnings(&folder.write("a.csv", table).succeed(&format!("{counted} {flags}")));
        assert!(told.contains(warning) && told.is_empty() == warning.is_empty(), "{table}{told}");
    }
}

#[test]
fn a_fluid_table_may_have_its_phases_above_and_its_units_anywhere() {
    let folder = Folder::new();
    for table in [
        ",Liquid,Vapor,Liquid,Vapor\nTemperature,Density,Density,Enthalpy,Enthalpy\n(°F),(lbm/ft³),(kg/m³),(kJ/kg),(Btu/lbm)\n80.33,75,34,237,177\n",
        "T,rho_l,rho_v,h_fg\n300 K,1.2013847 g/cm3,34 g/L,174.702 J/g\n",
    ] {
        let fluid = folder.write("f.csv", table).cases("fluid --fluid f.csv").remove(0);
        for (key, expected) in [
            ("t_sat_K", 300.0),
            ("rho_liquid_kg_m3", 1201.3847),
            ("rho_vapor_kg_m3", 34.0),
            ("latent_heat_J_kg", 174_702.0),
        ] {
            assert_close(&fluid[key], expected, 1e-6);
        }
    }
    folder
        .write("f.csv", "Temperature (K)\tDensity (l, mol/l)\n300\t11.7\n")
        .assert_refused("fluid --fluid f.csv", "molar unit");
}
