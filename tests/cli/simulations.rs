//! `dropwise simulate`. The physics is tested in `tests/library/simulations.rs`.

use crate::{Folder, assert_close, one, warns_of};
use serde_json::Value;

const SMALL: &str = "simulate --delta-t 5 --r-max 3um --side 24um --runs 2";

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn the_default_case_reaches_one_per_cent_and_says_what_it_cut() {
    let case = one("simulate --delta-t 5");
    assert!(number(&case["relative_error"]) < 0.01 && case["error_kind"] == "statistical");
    assert_eq!(case["warnings"].as_array().unwrap().len(), 1, "{case}");
    assert!(
        warns_of(&case, "r_max is cut from 1.02 mm to 20 µm")
            && warns_of(&case, "days on one core")
    );
}

#[test]
fn the_model_beside_it_has_the_same_law_and_r_max() {
    let surface = one("surface --delta-t 5 --r-max 3um");
    let cases = Folder::new().cases(&format!("{SMALL} --law exact,kim-kim,carey"));
    for (case, field) in cases.iter().zip(["h_W_m2K", "h_kim_kim_W_m2K", "h_carey_W_m2K"]) {
        assert_eq!(case["h_surface_W_m2K"], surface[field]);
        assert!(
            (0.6..0.9).contains(&(number(&case["h_W_m2K"]) / number(&surface[field]))),
            "{case}"
        );
    }

    // The model refuses drops that depart before they merge.
    let sparse = one("simulate --delta-t 5 --r-max 0.5um --side 20um --runs 2");
    assert!(sparse["h_surface_W_m2K"].is_null() && sparse["h_W_m2K"].is_number());
}

#[test]
fn its_snapshots_are_tables_for_drop_and_surface() {
    // A row of the history is a mean since the row before. It is near the flux at its end only
    // while no drop departs.
    let folder = Folder::new();
    let young = "simulate --delta-t 5 --angle 60 --r-max 12um --side 200um --settle 0 --time 0.4ms";
    folder.succeed(&format!(
        "{young} --runs 1 --snapshots drops.csv --snapshot-count 1 --history history.json"
    ));
    assert!(folder.read("drops.csv").starts_with("frame,time_s,x_m,y_m,diameter_m\n1,"));

    let drops = folder.cases("drop --cases drops.csv --angle 60 --delta-t 5 --strict");
    let heat_rate: f64 = drops.iter().map(|drop| number(&drop["q_W"])).sum();
    let history: Vec<Value> = serde_json::from_str(&folder.read("history.json")).unwrap();
    assert_close(&history.last().unwrap()["heat_flux_W_m2"], heat_rate / 200e-6_f64.powi(2), 0.03);

    let patch = "simulate --delta-t 5 --angle 60 --r-max 6um --side 40um --runs 1";
    folder.succeed(&format!("{patch} --snapshots drops.tsv --snapshot-count 4"));
    let counted = "surface --drops drops.tsv --field-area 1600um2 --resolution 3um --angle 60 --delta-t 5 --strict";
    assert_eq!(folder.cases(counted)[0]["frame_count"], 4);
}

#[test]
fn each_case_of_a_sweep_gets_its_own_files() {
    let folder = Folder::new();
    let files = "--history h.csv --picture p.svg --vtk v.vtu --snapshot-count 2 --plot plot.svg";
    folder.succeed(&format!("{SMALL} --angle 80,100 {files}"));
    let expected = "h_1.csv h_2.csv p_1.svg p_2.svg plot.svg v_1.pvd v_1_1.vtu v_1_2.vtu v_2.pvd v_2_1.vtu v_2_2.vtu";
    assert_eq!(folder.names().join(" "), expected);
}

#[test]
fn the_plot_and_the_picture_of_one_case_show_its_drops() {
    let folder = Folder::new();
    folder.succeed(&format!(
        "{SMALL} --plot plot.svg --picture patch.svg --snapshots drops.csv --snapshot-count 1"
    ));
    let plot = folder.read("plot.svg");
    assert!(
        ["first run", "mean of all runs", "simulated", "Le Fevre"]
            .iter()
            .all(|words| plot.contains(words))
    );

    let picture = folder.read("patch.svg");
    let document = roxmltree::Document::parse(&picture).unwrap();
    let radii = document.descendants().filter_map(|node| node.attribute("r")?.parse::<f64>().ok());
    let table = folder.read("drops.csv");
    let diameters = table.lines().filter_map(|line| line.rsplit(',').next()?.parse::<f64>().ok());
    let in_pixels = 300.0 * diameters.fold(0.0, f64::max) / 24e-6;
    assert!((radii.fold(0.0, f64::max) - in_pixels).abs() < 0.01);
}

#[test]
fn a_table_of_sites_may_be_written_in_the_usual_ways() {
    let folder = Folder::new();
    let tables = [
        ("x_m,y_m\n5e-6,5e-6\n1.2e-5,6e-6\n", ""),
        ("id;Y (µm);X (µm)\na;5,0;5\nb;6;12\n", ""),
        ("5e-6 5e-6\n1.2e-5 6e-6\n", ""),
        ("x [um],y [um]\n5,-19\n12,-18\n", ""),
        (
            "XM,YM\n10,10\n24,12\n",
            "--column x=XM --column y=YM --column-unit x=0.5um --column-unit y=0.5um",
        ),
    ];
    let mut fluxes = Vec::new();
    for (table, choices) in tables {
        let command = format!(
            "simulate --delta-t 5 --r-max 4um --side 24um --runs 1 --time 10ms --sites sites.csv {choices}"
        );
        let case = folder.write("sites.csv", table).cases(&command).remove(0);
        assert_close(&case["site_density_m2"], 2.0 / 24e-6_f64.powi(2), 1e-12);
        fluxes.push(number(&case["heat_flux_W_m2"]));
    }
    assert!(fluxes.iter().all(|flux| (flux / fluxes[0] - 1.0).abs() < 1e-6), "{fluxes:?}");

    let command = format!("{SMALL} --sites sites.csv --site-density 1e11");
    let case = folder.write("sites.csv", tables[0].0).cases(&command).remove(0);
    assert!(warns_of(&case, "--site-density is ignored"));
}

#[test]
fn bad_sites_are_refused_with_their_cause() {
    let folder = Folder::new();
    let tables = [
        ("x,y\n5,5\n12,6\n", "check their unit"),
        ("x [px],y [px]\n5,5\n12,6\n", "--column-unit"),
        ("x_um,y_um\n5,5\n12,\n", "line 3"),
        ("x_um,z_um\n5,5\n", "sites' y"),
        ("1,5e-6,5e-6\n2,6e-6,7e-6\n", "--column x="),
    ];
    for (table, cause) in tables {
        let run = folder.write("sites.csv", table).run(&format!("{SMALL} --sites sites.csv"));
        let error = run.stderr.lines().last().unwrap();
        assert!(run.status == Some(2) && error.contains(cause), "{table}: {}", run.stderr);
    }
}

#[test]
fn what_cannot_be_done_is_refused_at_once() {
    let folder = Folder::new();
    let refusals = [
        ("--side 1", "TB of memory"),
        ("--r-max 1cm", "lower --side or --r-max"),
        ("--side 1um", "--side: a patch of 1 µm has no site"),
        ("--r-max 5nm", "--r-max: drops would depart"),
        ("--time 1e9", "--time:"),
        ("--time 1ms --settle 2ms", "--settle:"),
        ("--law carey --angle 120", "--law:"),
        ("--jump-ratio 0.8", "--jump-radius"),
        ("--sites missing.csv --side 1mm", "missing.csv"),
        ("--history h.xlsx", "use .csv"),
        ("--seed 1..90000:90000 --snapshot-count 10000 --vtk v.vtu", "on the disk"),
    ];
    for (flags, cause) in refusals {
        folder.assert_refused(&format!("simulate --delta-t 5 {flags}"), cause);
    }

    let unwritable = folder.run("simulate --delta-t 5 --r-max 1mm --history missing/h.csv");
    assert!(unwritable.status == Some(1) && unwritable.stderr.contains("cannot write"));
    assert!(folder.names().is_empty());
}

#[test]
fn tables_studies_shards_and_its_own_results_give_the_same_bits() {
    let folder = Folder::new();
    let sweep = format!("{SMALL} --angle 80,100,120");
    folder.succeed(&format!("{sweep} --output whole.csv"));
    for shard in 1..=2 {
        folder
            .succeed(&format!("{sweep} --shard {shard}/2 --threads {shard} --output {shard}.csv"));
    }
    folder.succeed("join 1.csv 2.csv --output joined.csv");
    assert_eq!(folder.read("joined.csv"), folder.read("whole.csv"));

    folder.write("cases.csv", "sample,CA,side [um]\na,80,24\nb,100,24\nc,120,24\n");
    folder.write("study.toml", "delta-t = 5\nr-max = '3um'\nside = '24um'\nruns = 2\nangle = [80, 100, 120]\nhistory = 'h.csv'\n");
    let fluxes = |command: &str| {
        Vec::from_iter(folder.cases(command).iter().map(|case| case["h_W_m2K"].clone()))
    };
    for source in ["cases.csv --delta-t 5 --r-max 3um --runs 2", "study.toml", "whole.csv --strict"]
    {
        assert_eq!(fluxes(&format!("simulate --cases {source}")), fluxes(&sweep), "{source}");
    }
    assert!(folder.path("h_3.csv").exists());
}

#[test]
fn another_commands_study_may_still_have_a_label_called_history() {
    let folder = Folder::new();
    let case = &folder
        .write("study.toml", "delta-t = 5\nhistory = 'aged'\n")
        .cases("surface --cases study.toml")[0];
    assert_eq!(case["history"], "aged");
}

#[test]
fn a_killed_sweep_is_resumed() {
    let folder = Folder::new();
    let sweep = "simulate --delta-t 5 --r-max 4um --runs 2 --seed 1..12:12 --history h.csv --threads 1 --output";
    let mut child = folder.command(&format!("{sweep} killed.csv")).spawn().unwrap();
    while !folder.path("h_5.csv").exists() {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    child.kill().unwrap();
    child.wait().unwrap();

    folder.succeed(&format!("{sweep} killed.csv --resume"));
    folder.succeed(&format!("{sweep} whole.csv"));
    assert_eq!(folder.read("killed.csv"), folder.read("whole.csv"));
}
