//! `--measured`: how measurements are read, and what is said of them.

use crate::{Folder, assert_close, one, warns_of};

/// An independent integration gives this h for the surface, to 1e-4.
const SURFACE: &str =
    "surface --angle 105 --t-sat 25C --site-density 3e10 --coating-resistance 2e-7";
const H_AT_1_K: f64 = 66_814.15;

#[test]
fn a_column_is_read_in_its_unit_however_that_is_stated() {
    for (table, flags) in [
        ("dT,HTC [kW/m2K]\n1,66.81415\n", "h_W_m2K=HTC"),
        ("dT,HTC [kW/m2K]\n1,66.81415\n", "h=2"),
        ("dT;HTC\nK;kW/(m² K)\n1;66,81415\n", "h=HTC"),
        ("dT,HTC\n1,6.681415 W/cm2K\n", "h=HTC"),
        ("dT,HTC\n1,66.81415\n", "h=HTC --column-unit measured=kW/m2K"),
        ("Rig 2\n\nrun,q [kW/m2]\na,66.81415\n", "heat_flux=q --delta-t 1"),
        ("run,flux\n,kW/m2\na,66.81415\n", "heat_flux=2 --delta-t 1"),
        ("dT,kW/m2K\n1,66.81415\n", "h=2"),
        ("1 66814.15\n", "h=2 --column delta-t=1"),
        ("dT,note\n1,x\n", "h=66.81415kW/m2K"),
    ] {
        let cases = Folder::with_table(table)
            .cases(&format!("{SURFACE} --cases rig.csv --measured {flags}"));
        assert_eq!(cases.len(), 1, "{table}");
        assert_close(&cases[0]["measured"], H_AT_1_K, 1e-12);
        assert_close(&cases[0]["model_over_measured"], 1.0, 1e-4);
    }
}

#[test]
fn an_error_is_a_column_a_share_or_a_value() {
    let folder = Folder::with_table("dT,h [kW/m2K],sd,u [%],e [W/m2K],mixed\n1,50,±2,4,2000,4%\n");
    for error in ["sd", "3", "u", "e", "mixed", "4%", "2kW/m2K"] {
        let run = format!("{SURFACE} --cases rig.csv --measured h=2 --measured-error {error}");
        assert_close(&folder.cases(&run)[0]["measured_error"], 2000.0, 1e-12);
    }

    // The error of a temperature is a difference.
    let walls = Folder::with_table("dT,wall [°F],sd\n1,75.2,0.9\n");
    let case = &walls
        .cases(&format!("{SURFACE} --cases rig.csv --measured t_wall_K=2 --measured-error sd"))[0];
    assert_close(&case["measured"], 297.15, 1e-12);
    assert_close(&case["measured_error"], 0.5, 1e-12);
}

#[test]
fn the_table_ends_with_the_bias_and_scatter_of_the_measured_rows() {
    // The ratios are e^0.1 and e^0.3, so the bias is e^0.2 − 1, and the scatter is 0.1 √2.
    let [a, b] = [0.1, 0.3].map(|logarithm| 300.0 / f64::exp(logarithm));
    let folder =
        Folder::with_table(&format!("fluid,p [Pa]\nwater,{a}e3\nwater,NA\nwater,{b}e3\nwater,\n"));
    let run = "fluid --pressure 3bar --cases rig.csv --measured pressure_Pa=p";
    let ending = "model/measured over 2 cases: bias +22.14 %, scatter 14.14 %\n";

    let table = folder.succeed(run).stdout;
    assert!(table.ends_with(ending) && table.contains("measured  model/measured"), "{table}");
    let as_json = folder.succeed(&format!("{run} --format json"));
    assert!(as_json.stderr.ends_with(ending));
    let unmeasured = &as_json.cases()[1];
    assert!(unmeasured["model_over_measured"].is_null() && unmeasured["t_sat_K"].is_number());

    for shard in 1..=2 {
        folder.succeed(&format!("{run} --shard {shard}/2 --output {shard}.csv"));
    }
    assert!(folder.succeed("join 1.csv 2.csv --output all.csv").stderr.ends_with(ending));
}

#[test]
fn temperatures_are_compared_by_their_differences() {
    let folder = Folder::with_table("dT,wall [C]\n1,23\n2,20\n");
    let table =
        folder.succeed(&format!("{SURFACE} --cases rig.csv --measured t_wall_K=wall")).stdout;
    assert!(
        table.ends_with("model - measured over 2 cases: bias +2.00 K, scatter 1.41 K\n"),
        "{table}"
    );
}

#[test]
fn a_measured_column_gives_no_flag_though_it_is_named_as_one() {
    let folder = Folder::with_table("grow_for,diameter [um]\n0,6\n");
    let case =
        &folder.cases("drop --cases rig.csv --diameter 3um --delta-t 1 --measured diameter_m=2")[0];
    assert_close(&case["model_over_measured"], 0.5, 1e-12);
}

#[test]
fn a_part_of_a_nested_field_can_be_measured() {
    let folder = Folder::new();
    folder.bring("meshes/tube.msh");
    let body =
        "solve meshes/tube.msh --conductivity 15 --temperature inner=300 --temperature outer=300";
    let case =
        &folder.cases(&format!("{body} --probe 1.5,0.5 --measured probes.0.temperature_K=600K"))[0];
    assert_close(&case["model_over_measured"], 0.5, 1e-9);
}

#[test]
fn a_bad_cell_fails_its_row_and_a_lost_unit_is_doubted() {
    let run = format!("{SURFACE} --cases rig.csv --measured h=2");
    let bad = Folder::with_table("dT,h\n1,6e4\n2,high\n").run(&format!("{run} --format json"));
    assert!(bad.status == Some(1) && bad.cases()[0]["error"].is_null());
    assert_eq!(bad.cases()[1]["error"], "line 3, column 2 (h): `high` is not a number");

    let folder = Folder::with_table("dT,h\n1,66.8\n2,67\n");
    assert!(warns_of(&folder.cases(&run)[0], "66.8 has no unit"));
    // A fit would make the ratio 1.
    assert!(warns_of(&folder.cases(&format!("{run} --fit coating-resistance"))[1], "has no unit"));
    assert_eq!(folder.run(&format!("{run} --strict")).status, Some(2));
    assert!(warns_of(&one(&format!("{SURFACE} --delta-t 1 --measured t_wall_K=24")), "`24C`"));
    assert!(warns_of(
        &one(&format!("{SURFACE} --delta-t 1 --measured u_W_m2K=1e4")),
        "has no value"
    ));
}

#[test]
fn results_are_read_back_without_their_stale_ratio() {
    let folder = Folder::with_table("dT,measured [kW/m2K],fit\n1,60,a\n2,70,b\n");
    folder
        .succeed(&format!("{SURFACE} --cases rig.csv --measured h=2 --fit angle --output out.csv"));
    assert!(folder.read("out.csv").starts_with("case,measured [kW/m2K],input_fit,"));

    let plain = &folder.cases("surface --cases out.csv")[0];
    assert!(plain.get("model_over_measured").is_none() && plain.get("fit.rms").is_none());
    let again = folder.cases("surface --cases out.csv --measured h=measured");
    let ratios = [0, 1].map(|case| again[case]["model_over_measured"].as_f64().unwrap());
    assert!((ratios[0] * ratios[1] - 1.0).abs() < 1e-3 && again[0]["measured"] == 60_000.0);
}

#[test]
fn what_cannot_be_compared_is_refused() {
    let folder = Folder::with_table("dT,h [kW/m2K],empty\n1,60,NA\n");
    for (flags, cause) in [
        ("--measured 2", "does not name both a field and its column"),
        ("--measured h_W_m2=2", "did you mean h_W_m2K"),
        ("--measured site_density_m2=2", "only an input"),
        ("--measured heat_flux=2", "but this is a heat flux"),
        ("--measured h=HTC", "there is no column `HTC`"),
        ("--measured h=60000", "no column 60000"),
        ("--measured h=empty", "`empty` is empty"),
        ("--measured h=2 --measured-error 2", "the measurements themselves"),
        ("--measured h=2 --measured-error 0.05", "write a share as 5%"),
        ("--measured h=2 --measured-error 0%", "must be positive"),
        ("--measured-error 5%", "need --measured"),
        ("--column-unit measured=kW/m2K", "names no column"),
    ] {
        folder.assert_refused(&format!("surface --cases rig.csv {flags}"), cause);
    }
    folder.assert_refused("surface --delta-t 1 --measured h=HTC", "a column needs a table");
    folder.assert_refused("film --delta-t 1 --measured regime=1", "does not hold numbers");
}
