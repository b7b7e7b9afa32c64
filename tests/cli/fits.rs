//! `--fit`, its figure, and `--grow-for`. The data are from independent integrations.

use crate::figures::{markers, paths, points, texts};
use crate::{Folder, assert_close, one, warns_of};

/// The flux at 105°, for 3e10 sites per m² and a coating of 2e-7 m²K/W.
const EXACT: &str =
    "T_sat [°C],ΔT [K],q [kW/m²]\n25,1,66.81415\n25,4,267.8323\n50,2,172.7657\n75,6,600.2889\n";
const NOISY: &str = "ΔT,h [kW/m2K],± [kW/m2K]\n1,134.7,17.5\n2,138.9,11.1\n3,135,8.5\n4.5,122.5,6.4\n6,139.9,6.5\n8,136.1,5.8\n";
const FIT_NOISY: &str =
    "surface --cases rig.csv --pressure 12kPa --angle 95 --measured h=2 --fit site-density";
/// A drop of 10 µm base radius at 60° has 1.008275 mW at 5 K. Sample b is at twice that ΔT, less the
/// curvature's 1.76 mK.
const SAMPLES: &str = "sample,base_radius [um],q [mW]\na,10,1.008275\nb,10,2.016550\na,10,\n";
const FIT_SAMPLES: &str = "drop --cases rig.csv --angle 60 --measured q_W=q --fit delta-t";

#[test]
fn two_flags_are_found_and_every_row_is_computed_with_them() {
    let run = "surface --cases rig.csv --angle 105 --measured heat_flux=q --fit site-density --fit coating-resistance";
    let folder = Folder::with_table(EXACT);
    for case in folder.cases(run) {
        assert_close(&case["fit"]["site-density"]["value"], 3e10, 1e-3);
        assert_close(&case["coating_resistance_m2K_W"], 2e-7, 1e-3);
        assert_close(&case["model_over_measured"], 1.0, 1e-5);
        assert!(
            case["fit"]["site-density"]["correlation"]["coating-resistance"].as_f64().unwrap()
                > 0.9
        );
    }

    let [alone, shared] = [1, 3]
        .map(|threads| folder.succeed(&format!("{run} --format csv --threads {threads}")).stdout);
    assert_eq!(alone, shared);
    assert!(
        alone.contains(",fit.site-density.value,fit.site-density.standard_error,")
            && alone.contains(",fit.rms,")
    );
}

#[test]
fn standard_errors_meet_an_independent_fit() {
    let folder = Folder::with_table(NOISY);
    for (flags, value, error) in
        [("", 8.618781e10, 8.143646e9), ("--measured-error 3", 8.401082e10, 9.379614e9)]
    {
        let fit = &folder.cases(&format!("{FIT_NOISY} {flags}"))[0]["fit"]["site-density"];
        assert_close(&fit["value"], value, 1e-3);
        assert_close(&fit["standard_error"], error, 2e-3);
    }
    assert!(
        folder.succeed(FIT_NOISY).stdout.contains("\nfitted site-density = (8.62 ± 0.81)e10 /m²\n")
    );
}

#[test]
fn one_value_without_a_table_is_the_inverse() {
    let drop = "drop --angle 60 --measured q_W=1.008275mW";
    let t_sat = 373.1243;
    assert_close(&one(&format!("{drop} --base-radius 10um --fit delta-t"))["delta_t_K"], 5.0, 1e-5);
    assert_close(
        &one(&format!("{drop} --base-radius 10um --fit t-wall"))["t_wall_K"],
        t_sat - 5.0,
        1e-6,
    );
    assert_close(
        &one(&format!("{drop} --delta-t 5 --fit base-radius"))["base_radius_m"],
        1e-5,
        1e-5,
    );

    let film = "film tube --diameter 0.019 --pressure 20000 --delta-t 5 --measured h=5047.647 --fit gas-fraction";
    assert_close(&one(film)["gas_fraction"], 0.0023, 1e-3);
    let beyond = one("drop --radius 10um --delta-t 5 --measured q_W=1W --fit coating-resistance");
    assert!(
        warns_of(&beyond, "no value of --coating-resistance reaches")
            && warns_of(&beyond, "at its limit")
    );
}

#[test]
fn a_number_within_an_entry_is_fitted() {
    // The tube's radii are 1 and 2 m, and it is 1 m long, so it conducts 2π k ΔT/ln 2.
    let folder = Folder::new();
    folder.bring("meshes/tube.msh");
    let rate = std::f64::consts::TAU * 15.0 * 10.0 / 2_f64.ln();
    let body =
        format!("solve meshes/tube.msh --temperature inner=310 --measured heat_in_W.inner={rate}");

    let case = &folder.cases(&format!("{body} --temperature outer=300 --fit conductivity"))[0];
    assert_close(&case["fit"]["conductivity"]["value"], 15.0, 1e-4);
    let flags = "--conductivity 30 --convection outer=5,300 --fit convection.outer.h";
    let csv = folder
        .succeed(&format!("{body} {flags} --fields fit.convection.outer.h.value --format csv"))
        .stdout;
    let coefficient: f64 = csv.lines().nth(1).unwrap().split(',').nth(1).unwrap().parse().unwrap();
    assert_close(&coefficient.into(), 15.0 / 2_f64.ln(), 1e-4);
}

#[test]
fn groups_and_sweeps_are_fitted_apart() {
    let folder = Folder::with_table(SAMPLES);
    let cases = folder.cases(&format!("{FIT_SAMPLES} --fit-by sample"));
    for (case, delta_t) in cases.iter().zip([5.0, 10.0 - 0.00176, 5.0]) {
        assert_close(&case["delta_t_K"], delta_t, 1e-5);
    }

    let each = folder.run(&format!("{FIT_SAMPLES} --fit-by case --format json"));
    assert_close(&each.cases()[1]["delta_t_K"], 10.0 - 0.00176, 1e-5);
    assert_eq!(each.cases()[2]["error"], "line 4: there is no measurement to find --delta-t from");
    let with_start = folder.cases(&format!("{FIT_SAMPLES} --fit-by case --delta-t 3"));
    assert!(with_start[2]["delta_t_K"] == 3.0 && warns_of(&with_start[2], "no measurement to fit"));

    let swept = folder.cases(&format!("{FIT_SAMPLES} --fit-by sample --coating-resistance 1e-6,0"));
    assert_close(&swept[1]["delta_t_K"], 5.0, 1e-5);
    assert!(swept[0]["delta_t_K"].as_f64().unwrap() > 6.0 && swept[4]["fit"] == swept[0]["fit"]);
}

#[test]
fn rows_that_cannot_take_part_are_left_out_aloud() {
    for (row, cause) in [("3,0,", "is 0"), ("3,-5,", "differ in sign"), ("0.001,130,", "line 8")] {
        let run = Folder::with_table(&format!("{NOISY}{row}\n"))
            .run(&format!("{FIT_NOISY} --format json"));
        let first = &run.cases()[0];
        assert_close(&first["site_density_m2"], 8.618781e10, 1e-3);
        assert!(warns_of(first, "leaves out 1 of 7") && warns_of(first, cause), "{first}");
    }
}

#[test]
fn a_fit_that_cannot_be_right_is_refused() {
    let folder = Folder::with_table(SAMPLES);
    for (flags, cause) in [
        ("--fit radius --delta-t 5", "`base_radius [um]` gives the base-radius"),
        ("--fit delta-t --shard 1/2", "--shard"),
        ("--fit delta-t --delta-t 1,2", "is swept"),
        ("--fit delta-t --t-wall 300", "--t-wall settles it"),
        ("--fit delta-t,t-wall", "exclude each other"),
        ("--fit delta-t,delta-t", "named twice"),
        ("--fit order --delta-t 5", "sweep it instead"),
        ("--fit nothing", "is none of the flags"),
        ("--fit layer --layer 1um,1", "layer.thickness, layer.k"),
        ("--fit layer.k", "THICKNESS,K"),
        ("--fit delta-t --fit-by batch", "no column `batch`"),
        ("--fit-by sample", "needs --fit"),
    ] {
        folder.assert_refused(&format!("drop --cases rig.csv --measured q_W=q {flags}"), cause);
    }
    folder.assert_refused("drop --radius 1um --delta-t 1 --fit angle", "need --measured");
    folder.assert_refused("simulate --delta-t 5 --measured h=1e5 --fit angle", "statistical");
    folder.assert_refused(
        "drop --radius 1um --measured q_W=1uW --fit delta-t,angle",
        "at least 2 rows",
    );

    let few = folder.run(&format!("{FIT_SAMPLES},angle --fit-by sample --output out.csv"));
    assert!(
        few.status == Some(2)
            && few.stderr.ends_with("not 1 for sample a\n")
            && folder.names() == ["rig.csv"]
    );
}

fn legend(svg: &str) -> String {
    texts(svg).join(" ").replace('\u{a0}', " ")
}

#[test]
fn the_figure_has_points_with_bars_and_a_line_through_their_range() {
    let folder = Folder::with_table(NOISY);
    folder.succeed(&format!("{FIT_NOISY} --measured-error 3 --plot h.svg"));
    let svg = folder.read("h.svg");
    assert!(legend(&svg).contains("site density = (8.40 ± 0.94)×1010 /m²"), "{}", legend(&svg));

    let (dots, line) = (markers(&paths(&svg, "points")[0]), points(&paths(&svg, "line")[0]));
    assert!(dots.len() == 6 && line.len() > 50);
    assert_eq!([line[0][0], line[line.len() - 1][0]], [dots[0][0], dots[5][0]]);

    // The second and the fourth point are 16.4 kW/m²K apart, and the first bar reaches 17.5 each way.
    let bars = &paths(&svg, "bars")[0];
    let ends: Vec<f64> =
        bars.split([' ', 'V', 'm']).skip(1).take(2).map(|end| end.parse().unwrap()).collect();
    assert_close(&((ends[0] - ends[1]) / (dots[3][1] - dots[1][1])).into(), 35.0 / 16.4, 1e-3);
}

#[test]
fn each_group_and_each_state_has_its_series() {
    let folder = Folder::with_table("sample,dT,h [kW/m2K]\n<a>,1,100\n<a>,4,104\nb,1,60\nb,5,61\n");
    folder.succeed(&format!("{FIT_NOISY} --fit-by sample --plot h.svg").replace("h=2", "h=3"));
    let words = legend(&folder.read("h.svg"));
    assert!(
        words.contains("sample <a>: site density = ")
            && words.contains("sample b: site density = "),
        "{words}"
    );

    let folder = Folder::with_table(&format!("{EXACT}75,2,200\n"));
    folder.succeed("surface --cases rig.csv --angle 105 --measured heat_flux=q --plot q.svg");
    let svg = folder.read("q.svg");
    assert!(
        legend(&svg).contains("saturation temperature = 75 °C") && legend(&svg).contains("ΔT (K)")
    );
    assert_eq!(paths(&svg, "line").iter().filter(|line| points(line).len() > 50).count(), 3);
}

#[test]
fn a_tracked_drop_is_a_thermometer() {
    let folder =
        Folder::with_table("time [s],width [µm]\n0,6\n5,35.95554\n10,53.25476\n20,79.04555\n");
    let drop = "--diameter 6um --angle 140 --pressure 2000 --coating-resistance 5e-7";
    let run = format!(
        "drop --cases rig.csv --column grow-for=1 {drop} --measured diameter_m=width --fit delta-t"
    );
    let last = &folder.cases(&run)[3];
    assert_close(&last["delta_t_K"], 0.34, 1e-4);
    assert!(last["grow_for_s"] == 20.0 && last["initial_diameter_m"] == 6e-6);
}

#[test]
fn a_grown_drop_is_read_back_from_its_start() {
    let folder = Folder::new();
    let run = folder.run("drop --diameter 0.2um --delta-t 5,-1 --grow-for 10ms --output out.csv");
    assert!(run.status == Some(1) && run.stderr.contains("evaporates away after"));

    let again = folder.run("drop --cases out.csv --format json").cases();
    assert_close(&again[0]["radius_m"], 9.987637e-6, 1e-5);
    assert!(again[1]["error"].as_str().unwrap().contains("evaporates away"), "{}", again[1]);
    assert!(again[1]["diameter_m"].is_null() && again[1]["initial_diameter_m"] == 2e-7);
    folder.assert_refused(
        "drop --radius 1um --delta-t 1 --grow-for 1 --inner-flow on",
        "conduction alone",
    );
}
