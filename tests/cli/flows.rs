//! Flow in the drop.

use super::*;

fn number(case: &Value, key: &str) -> f64 {
    case[key].as_f64().unwrap()
}

fn gain(case: &Value) -> f64 {
    number(case, "q_W") / number(case, "q_conduction_W") - 1.0
}

fn flowing(arguments: &str) -> Vec<Value> {
    Folder::new().cases(&format!("drop --inner-flow on {arguments}"))
}

#[test]
fn water_drops_gain_what_two_other_solvers_found() {
    for (state, ratios) in [
        ("--pressure 1atm", [1.000, 1.000, 1.001, 1.001, 1.001, 1.003, 1.006, 1.017, 1.025]),
        ("--t-sat 30C", [1.001, 1.001, 1.001, 1.006, 1.011, 1.012, 1.013, 1.051, 1.112]),
        ("--accommodation 0.04", [1.034, 1.079, 1.079, 1.119, 1.237, 1.248, 1.222, 1.483, 1.609]),
    ] {
        let drops = format!("{state} --angle 90,120,150 --radius 10,100,1000um --delta-t 5");
        let still = Folder::new().cases(&format!("drop {drops}"));
        for ((case, still), ratio) in flowing(&drops).iter().zip(still).zip(ratios) {
            assert!((1.0 + gain(case) - ratio).abs() < 0.003, "{ratio}: {case}");
            assert!(case["error_kind"] == "estimate" && number(case, "relative_error") <= 1e-4);
            assert_eq!(case["q_conduction_W"], still["q_W"]);
            assert!((number(case, "flow_gain") - gain(case)).abs() < 1e-12);
            for edge in ["q_substrate_W", "q_interface_W"] {
                assert_close(&case[edge], number(case, "q_W"), 1e-4);
            }

            let is_warned = warns_of(&still, "--inner-flow on");
            assert!(
                is_warned == (ratio > 1.1) || (1.07..1.13).contains(&ratio),
                "{ratio}: {still}"
            );
            assert!(!warns_of(case, "--inner-flow"));
        }
    }
}

#[test]
fn surfaces_gain_what_an_independent_sum_found() {
    let (folder, surface) =
        (Folder::new(), "surface --angle 150 --delta-t 5 --accommodation 1,0.04");
    let (cases, still) =
        (folder.cases(&format!("{surface} --inner-flow on")), folder.cases(surface));
    for (k, [without, with]) in
        [[634_540.0, 637_020.0], [263_692.0, 298_255.0]].into_iter().enumerate()
    {
        assert_close(&cases[k]["heat_flux_conduction_W_m2"], without, 1e-4);
        assert_close(&cases[k]["heat_flux_W_m2"], with, 5e-4);
        assert_eq!(warns_of(&still[k], "--inner-flow on"), k == 1);
    }
}

#[test]
fn counted_drops_and_a_coolant_have_the_flow_too() {
    let (folder, state) = (Folder::new(), "--angle 140 --accommodation 0.04");
    folder.write("drops.csv", "diameter_um\n30\n47\n210\n");
    let counted = format!("surface {state} --drops drops.csv --field-area 0.1mm2 --inner-flow on");
    let cooled = folder.cases(&format!("{counted} --t-coolant 20C --h-coolant 3000")).remove(0);
    let delta_t = number(&cooled, "delta_t_K");
    assert_close(&cooled["heat_flux_W_m2"], 3000.0 * (number(&cooled, "t_wall_K") - 293.15), 1e-6);

    let each = flowing(&format!("{state} --diameter 30,47,210um --delta-t {delta_t}"));
    let sum: f64 = each.iter().map(|case| number(case, "q_W")).sum();
    assert_close(&cooled["heat_flux_counted_W_m2"], sum / 1e-7, 1e-4);
}

#[test]
fn the_gain_starts_as_the_square_of_the_marangoni_number_of_either_sign() {
    let cases = flowing(
        "--radius 0.1mm --angle 120 --accommodation 0.04 --delta-t=-0.002,0.001,0.002,0.004",
    );
    let per_square: Vec<f64> =
        cases.iter().map(|case| gain(case) / number(case, "marangoni").powi(2)).collect();
    assert!(
        per_square.iter().all(|share| *share > 0.0 && (share / per_square[1] - 1.0).abs() < 0.01),
        "{per_square:?}"
    );
    // The surface is pulled towards the cold contact line, so a condensing drop rises on its axis.
    assert!(
        number(&cases[0], "axis_velocity_m_s") < 0.0
            && number(&cases[1], "axis_velocity_m_s") > 0.0
    );
}

#[test]
fn a_perfect_wall_and_a_tiny_sessile_drop_give_the_caps_result() {
    let drop = "--radius 5um --angle 140 --accommodation 0.04 --delta-t 8";
    for coating in ["", "--coating-resistance 2e-7"] {
        let cap = flowing(&format!("{drop} {coating}")).remove(0);
        assert!(gain(&cap) > 0.1);
        for other in ["--shape sessile", "--layer 1um,1e8 --wall-radius 20um"] {
            let case = flowing(&format!("{drop} {coating} {other}")).remove(0);
            assert_close(&case["q_W"], number(&cap, "q_W"), 1e-4);
            assert_close(&case["axis_velocity_m_s"], number(&cap, "axis_velocity_m_s"), 3e-3);
        }
    }
}

#[test]
fn a_deep_wall_takes_its_share_of_the_driving() {
    // The first is cut off and put in series, and the second is meshed whole.
    let drop = "--base-radius 10um --angle 130 --accommodation 0.04 --delta-t 9 --wall-radius 20um --layer 140um,100";
    let [deep, shallow] = ["1mm,50", "10um,0.5"]
        .map(|last| flowing(&format!("{drop} --layer {last} --tol 1e-5")).remove(0));
    assert!(gain(&deep) > 0.01);
    for key in ["q_W", "q_underside_W", "delta_t_cond_K", "axis_velocity_m_s"] {
        assert_close(&deep[key], number(&shallow, key), 1e-4);
    }
    for layer in 0..2 {
        assert_close(
            &deep["delta_t_layers_K"][layer],
            shallow["delta_t_layers_K"][layer].as_f64().unwrap(),
            1e-3,
        );
    }
}

#[test]
fn the_velocity_is_in_the_files() {
    let folder = Folder::new();
    folder.succeed("drop --radius 0.1mm --angle 120 --delta-t 5 --inner-flow on --vtk a.vtu --picture a.svg --plot q.svg");
    assert!(
        folder.read("a.vtu").contains("velocity") && folder.read("a.svg").contains("streamlines")
    );
    assert!(folder.read("q.svg").contains("without flow"));
    folder.succeed("drop --radius 0.1mm --delta-t 5 --vtk b.vtu");
    assert!(!folder.read("b.vtu").contains("velocity"));
}

#[test]
fn what_cannot_flow_is_refused_and_a_failure_says_how_far_it_got() {
    let folder = Folder::new();
    folder.bring("meshes/drop.msh").bring("examples/fluid.toml");
    for (arguments, cause) in [
        ("--mesh meshes/drop.msh", "built-in mesh only"),
        ("--radius 1um --interface fixed", "kinetic interface"),
        ("--radius 1um --fluid examples/fluid.toml", "surface_tension_slope_N_mK"),
        ("--radius 1um --order 4", "--tol"),
    ] {
        folder.assert_refused(&format!("drop --delta-t 5 --inner-flow on {arguments}"), cause);
    }

    let run = folder
        .run("drop --radius 2mm --angle 40 --accommodation 0.01 --delta-t=-20 --inner-flow on");
    assert!(run.status == Some(1) && run.stderr.contains("as far as Ma = -"), "{}", run.stderr);
}

#[test]
fn random_drops_converge_and_the_rule_warns_of_a_tenth() {
    let mut state = 2026_u64;
    let mut random = || {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 11) as f64 / 2_f64.powi(53)
    };
    let mut table = String::from("fluid,angle,radius,delta_t,accommodation\n");
    for fluid in ["water", "ethanol"].repeat(100) {
        let (angle, radius) = (30.0 + 135.0 * random(), 1e-6 * 1e3_f64.powf(random()));
        table += &format!(
            "{fluid},{angle},{radius:e},{},{}\n",
            0.1 + 9.9 * random(),
            0.04_f64.powf(random())
        );
    }
    let folder = Folder::new();
    folder.write("random.csv", table);

    let cases = folder.cases("drop --cases random.csv --inner-flow on");
    for (case, still) in cases.iter().zip(folder.cases("drop --cases random.csv")) {
        // The gain is a sum of squares, so only the rate through an edge could show a loss.
        let [with_flow, without] = [case, &still].map(|case| number(case, "q_interface_W"));
        assert!(with_flow / without > 1.0 - 1e-6, "{case}");
        assert_close(&case["q_substrate_W"], number(case, "q_interface_W"), 1e-4);
        let is_warned = warns_of(&still, "--inner-flow on");
        assert!(is_warned == (gain(case) > 0.1) || (0.07..0.14).contains(&gain(case)), "{case}");
    }
}
