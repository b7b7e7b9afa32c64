use crate::{Folder, assert_close, one};
use serde_json::json;

const TUBE: &str = "solve meshes/tube.msh --conductivity 1 --temperature inner=2 --temperature outer=1 --probe 1.5,0.5";

fn lines(folder: &Folder, arguments: &str) -> Vec<String> {
    folder.succeed(arguments).stdout.lines().map(String::from).collect()
}

#[test]
fn only_the_named_fields_are_written_in_their_order() {
    let folder = Folder::new();
    let command = "drop --radius 1,2um --delta-t 5";
    for (fields, header) in [
        ("q_W,radius_m", "case,q_W,radius_m,error"),
        ("'error, q_W ,warnings,case'", "error,q_W,warnings,case"),
    ] {
        assert_eq!(lines(&folder, &format!("{command} --fields {fields} --format csv"))[0], header);
    }

    let whole = &folder.cases(command)[1];
    let chosen = lines(&folder, &format!("{command} --fields q_W,interface --format json"));
    let expected =
        format!(r#"{{"case":2,"q_W":{},"interface":"kinetic","error":null}}"#, whole["q_W"]);
    assert_eq!(chosen[2], expected);
}

#[test]
fn each_field_alone_is_what_it_is_among_all() {
    let folder = Folder::new();
    folder.bring("meshes/tube.msh").bring("meshes/drop.msh");
    for command in [
        "drop --radius 10um --delta-t 5 --layer 1mm,15 --shape sessile",
        "drop --mesh meshes/drop.msh --delta-t 5 --order 2",
        "surface --delta-t 5",
        "film plate --delta-t 5 --profile 2",
        TUBE,
    ] {
        for (name, value) in folder.cases(command)[0].as_object().unwrap() {
            // Those are about the fields that are computed.
            if name == "warnings" {
                continue;
            }
            assert_eq!(
                &folder.cases(&format!("{command} --fields {name}"))[0][name],
                value,
                "{name}"
            );
        }
    }
}

#[test]
fn a_nested_field_is_named_whole_or_by_its_parts() {
    let folder = Folder::new();
    folder.bring("meshes/tube.msh");
    assert_eq!(
        lines(&folder, &format!("{TUBE} --fields probes.0,heat_in_W --format csv"))[0],
        "case,probes.0.r_m,probes.0.z_m,probes.0.temperature_K,heat_in_W.inner,heat_in_W.outer,error"
    );

    let case = &folder.cases(&format!("{TUBE} --fields heat_in_W.inner,probes.0"))[0];
    assert_close(&case["heat_in_W.inner"], std::f64::consts::TAU / 2_f64.ln(), 1e-4);
    assert_eq!(case["probes.0"]["r_m"], 1.5);
}

#[test]
fn what_is_not_asked_for_is_not_computed() {
    // The solve would miss this tolerance, and Rose's fit would warn of this pressure.
    let command = "drop --radius 10um --delta-t 5 --tol 1e-15 --pressure 2bar";
    assert_eq!(Folder::new().run(command).status, Some(1));
    assert_eq!(one(&format!("{command} --fields q_kim_kim_W,warnings"))["warnings"], json!([]));
}

#[test]
fn plots_files_and_failures_do_not_depend_on_the_fields() {
    let [all, few] = ["", "--fields height_m"].map(|fields| {
        let folder = Folder::new();
        let run = folder
            .run(&format!("drop --radius 3mm --delta-t 1,2,999 --plot q.svg --vtk f.vtu {fields}"));
        (run.status, run.stderr, folder.read("q.svg"), folder.names())
    });
    assert_eq!(all, few);
}

#[test]
fn the_table_for_people_shows_every_named_field() {
    let fields = "bond,biot,height_m,volume_m3,t_sat_K,shape_factor,q_carey_W,unknowns,angle_deg";
    let table =
        lines(&Folder::new(), &format!("drop --radius 1,2um --delta-t 5 --fields {fields}"));
    assert!(table[2].starts_with("case  Bond number") && table[2].ends_with("angle"), "{table:?}");
    assert!(table[4].ends_with("90°") && !table.concat().contains("q_d"));
}

#[test]
fn a_wrong_name_is_refused_with_the_near_ones() {
    for (fields, cause) in [
        ("q_w", "did you mean q_W"),
        ("radius", "did you mean radius_m"),
        ("q_d", "did you mean q_W"),
        ("xyzzy", "the fields are case, radius_m"),
        ("q_W,q_W", "twice"),
        ("q_W,", "missing"),
    ] {
        Folder::new()
            .assert_refused(&format!("drop --radius 1um --delta-t 5 --fields {fields}"), cause);
    }
}

#[test]
fn people_see_whether_an_error_is_a_bound_or_an_estimate() {
    let folder = Folder::new();
    folder.bring("meshes/tube.msh");
    for (flags, heading) in [("", "error ≤ "), ("--source 1", "error ≈ ")] {
        for fields in ["", "--fields relative_error"] {
            let listing = lines(&folder, &format!("{TUBE} {flags} {fields}"));
            assert!(listing.iter().any(|line| line.starts_with(heading)), "{listing:?}");
        }
    }

    let flows = "drop --radius 1um --delta-t 5 --inner-flow off,on";
    for command in [&format!("{TUBE} --source 0,1"), flows] {
        let table = lines(&folder, &format!("{command} --fields relative_error"));
        let [heading, bound, estimate] = &table[table.len() - 3..] else { unreachable!() };
        assert!(heading.ends_with("error") && bound.contains('≤') && estimate.contains('≈'));
    }
}

#[test]
fn the_legend_explains_only_what_is_shown() {
    let folder = Folder::new();
    for (flags, count) in [
        ("--radius 1um --angle 90", 2),
        ("--radius 1um --angle 120", 0),
        ("--radius 1um --angle 90,120", 2),
        // The column does not fit.
        ("--radius 1,2um --angle 90,120 --accommodation 0.5,1 --t-sat 300,310 --tol 1e-3,1e-4", 0),
    ] {
        let printed = folder.succeed(&format!("drop --delta-t 5 {flags}")).stdout;
        assert_eq!(printed.matches("Carey 9.28").count(), count, "{printed}");
    }
}
