use crate::{Folder, assert_close, one, warns_of};
use serde_json::{Value, json};

#[test]
fn every_validation_case_passes_and_the_report_has_its_figures() {
    let folder = Folder::new();
    let run = folder.succeed("validate --report report");
    assert!(run.stdout.ends_with(" 0 failed\n") && run.stdout.contains("11,120"));
    let page = folder.read("report/index.html");
    assert_eq!(page.matches("<svg").count(), 9);
    assert!(!page.contains("src=") && !page.contains("NaN"));
}

#[test]
fn every_saved_form_of_the_drop_gives_its_expected_result() {
    let folder = Folder::new();
    for row in csv::Reader::from_reader(&include_bytes!("../data/meshes/expected.csv")[..])
        .records()
        .map(Result::unwrap)
    {
        let path = format!(
            "{}/{}",
            if &row[0] == "linear.msh" { "meshes" } else { "tests/data/meshes" },
            &row[0]
        );
        let command = format!(
            "drop --mesh {path} {} --conductivity 1 --h-interface 1e7 --delta-t 1",
            &row[1]
        );
        folder.bring(&path);
        match [
            "negative r",
            "fold over",
            "Physical Surface",
            "ends inside $Elements",
            "declares",
            "3-D mesh",
        ]
        .into_iter()
        .find(|cause| row[4].contains(cause))
        {
            Some(cause) => folder.assert_refused(&command, cause),
            None => assert_close(
                &folder.cases(&command)[0]["shape_factor"],
                row[2].parse().unwrap(),
                row[3].parse().unwrap(),
            ),
        }
    }
}

#[test]
fn a_drops_fields_follow_from_their_definitions() {
    let case = one("drop --radius 10um --delta-t 5");
    let get = |key: &str| case[key].as_f64().unwrap();
    assert_close(&case["h_interface_W_m2K"], 15.68e6, 1e-4);
    assert_close(
        &case["q_W"],
        get("shape_factor") * get("conductivity_W_mK") * 1e-5 * (5.0 - get("delta_t_curvature_K")),
        1e-14,
    );
    assert_close(
        &case["q_carey_9_28_W"],
        4.0 * std::f64::consts::PI * 1e-5 * get("conductivity_W_mK") * get("delta_t_cond_K"),
        1e-14,
    );
    assert_close(&case["h_rose_W_m2K"], 258.7e3, 1e-4);
    assert_eq!(
        [&case["error_kind"], &case["warnings"], &case["error"]],
        [&json!("bound"), &json!([]), &Value::Null]
    );
    assert_eq!(one("drop --radius 10um --delta-t 5 --angle 91")["q_carey_W"], Value::Null);
}

#[test]
fn sweeps_nest_as_written_and_no_case_depends_on_another() {
    let cases =
        Folder::new().cases("drop --delta-t 1,2 --angle 60,120 --radius 1um..1mm:4log --threads 3");
    let mut alone = one("drop --delta-t 2 --angle 60 --radius 100um --threads 1");
    alone["case"] = json!(11);
    assert_eq!((cases.len(), &cases[10]), (16, &alone));
}

#[test]
fn a_case_is_the_same_wherever_it_falls_in_a_block() {
    let sweeps = "--pressure 10,50kPa --radius 1um..1mm:40log --accommodation 0.5,1 --angle 60..120:5 --delta-t 1,2";
    let cases = Folder::new().cases(&format!("drop {sweeps} --threads 2"));
    assert_eq!(cases, Folder::new().cases(&format!("drop {sweeps} --threads 1")));

    for case in cases.iter().step_by(131) {
        let [pressure, radius, accommodation, angle, delta_t] =
            ["pressure_Pa", "radius_m", "accommodation", "angle_deg", "delta_t_K"]
                .map(|key| &case[key]);
        let mut alone = one(&format!(
            "drop --pressure {pressure} --radius {radius} --accommodation {accommodation} --angle {angle} --delta-t {delta_t}"
        ));
        alone["case"] = case["case"].clone();
        assert_eq!(case, &alone);
    }
}

#[test]
fn stretched_models_warn_once_and_in_each_case() {
    for (arguments, words) in [
        ("drop --radius 3mm --delta-t 1,2", "gravity"),
        ("drop --radius 5nm --delta-t 1,2", "r_min"),
        ("drop --radius 1um --pressure 2bar --delta-t 1,2", "Rose"),
        ("drop --radius 1um --interface fixed --delta-t 1,2", "gains 2.773 k a ΔT"),
        ("fluid --t-sat 372,373C", "conductivity"),
        ("film plate --tilt 70 --delta-t 1,2", "60°"),
        ("boil plate --delta-t 40,50", "interpolated"),
    ] {
        let run = Folder::new().succeed(&format!("{arguments} --format json"));
        assert!(run.stderr.lines().count() == 1 && run.stderr.contains(words), "{}", run.stderr);
        assert!(
            run.cases().iter().all(|case| case["warnings"][0].as_str().unwrap().contains(words))
        );
    }
}

#[test]
fn csv_has_the_keys_and_the_exact_numbers_of_json() {
    let (folder, command) = (
        Folder::new(),
        "solve meshes/tube.msh --conductivity 1,2 --temperature inner=2 --temperature 2=1 --probe 1.5,0.5",
    );
    let cases = folder.bring("meshes/tube.msh").cases(command);
    assert_close(&cases[1]["heat_in_W"]["inner"], 2.0 * std::f64::consts::TAU / 2_f64.ln(), 1e-4);
    assert_close(&cases[1]["probes"][0]["temperature_K"], 2.0 - 1.5_f64.log2(), 1e-4);
    folder.succeed(&format!("{command} --output out.csv"));
    let mut table = csv::Reader::from_path(folder.path("out.csv")).unwrap();
    let headers = table.headers().unwrap().clone();
    assert!(headers.iter().any(|name| name == "heat_in_W.inner"));
    for (row, case) in table.records().zip(&cases) {
        for (name, cell) in headers.iter().zip(&row.unwrap()) {
            assert_eq!(
                case.pointer(&format!("/{}", name.replace('.', "/"))).unwrap().as_f64(),
                cell.parse().ok().filter(|_| name != "conductivity"),
                "{name}"
            );
        }
    }
}

#[test]
fn a_missed_tolerance_keeps_its_result_and_fails_the_run() {
    let run = Folder::new().run("drop --radius 1um --delta-t 1 --tol 1e-6,1e-15 --format json");
    let cases = run.cases();
    assert!(
        run.status == Some(1)
            && run.stderr.contains("1 of 2 cases failed")
            && cases[0]["error"].is_null()
    );
    assert!(cases[1]["error"].as_str().unwrap().contains("missed") && cases[1]["q_W"].is_f64());
}

#[test]
fn film_flags_reach_the_worked_examples() {
    let tube = one("film vertical-tube --diameter 80mm --t-wall 50C --profile 4");
    assert_close(&tube["q_W"], 65.86e3, 3e-3);
    assert_close(&tube["profile"][3]["thickness_m"], 0.2176e-3, 3e-3);
    assert_eq!(tube["regime"], "wavy");
    let bank = "film tube --diameter 6mm --rows 20 --columns 20 --pressure 0.15bar --t-wall 25C";
    assert_close(
        &one(&format!("{bank} --fin-radius 4mm --fin-thickness 1mm --fin-pitch 2mm"))["condensate_kg_s"],
        0.8541,
        3e-3,
    );
    assert_close(
        &one(&format!("{bank} --row-model none --enhancement 4"))["condensate_kg_s"],
        3.903,
        3e-3,
    );
    let h = |flags: &str| {
        one(&format!("film plate --delta-t 10 --t-sat 100C {flags}"))["h_W_m2K"].clone()
    };
    assert_close(
        &h("--regime laminar --tilt 60"),
        h("--t-radiator 100C").as_f64().unwrap() * 0.5_f64.powf(0.25),
        1e-12,
    );
}

#[test]
fn the_radiating_plates_mean_coefficient_is_that_of_its_profile() {
    let plate = one("film plate --delta-t 10 --t-radiator 1000 --profile 10000");
    let local: Vec<f64> = plate["profile"]
        .as_array()
        .unwrap()
        .iter()
        .map(|station| station["h_W_m2K"].as_f64().unwrap())
        .collect();
    // The trapezoidal rule, with h ∝ x^−¼ over the first step.
    assert_close(
        &plate["h_W_m2K"],
        (local.iter().sum::<f64>() + local[0] * (4.0 / 3.0 - 0.5) - 0.5 * local[9999]) / 1e4,
        1e-4,
    );
}

#[test]
fn the_boiling_curve_is_continuous_through_its_four_regimes() {
    let cases = Folder::new()
        .cases("boil cylinder --diameter 1cm --emissivity 0.5 --delta-t 0.5..1000:2000log");
    let mut regimes: Vec<&Value> = cases.iter().map(|case| &case["regime"]).collect();
    regimes.dedup();
    assert_eq!(regimes, ["convection", "nucleate", "transition", "film"]);
    cases.windows(2).for_each(|pair| {
        assert_close(&pair[1]["heat_flux_W_m2"], pair[0]["heat_flux_W_m2"].as_f64().unwrap(), 0.02)
    });
    let low = one("boil plate --pressure 10kPa --delta-t 28");
    assert_close(&low["critical_delta_t_K"], 27.7, 3e-3);
    assert_close(&low["minimum_delta_t_K"], 12.7, 5e-3);
    assert!(low["regime"] == "film" && warns_of(&low, "jumps"));
}

#[test]
fn a_fluid_file_needs_only_what_is_used() {
    let folder = Folder::new();
    let pan = &folder
        .bring("examples/fluid.toml")
        .cases("boil plate --diameter 30cm --t-wall 108C --fluid examples/fluid.toml")[0];
    assert_close(&pan["q_W"], 5095.0, 3e-3);
    assert!(warns_of(pan, "not checked"));
    folder.assert_refused(
        "film plate --delta-t 5 --t-vapor 400 --fluid examples/fluid.toml",
        "vapor_heat_capacity_J_kgK",
    );
    folder
        .write("typo.toml", "latent_heat = 2e6")
        .assert_refused("fluid --fluid typo.toml", "did you mean `latent_heat_J_kg`");
}
