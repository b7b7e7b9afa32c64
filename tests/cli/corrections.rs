//! Runs and shards of release 0.1.1 that hold rows which have been corrected since.

use crate::Folder;
use crate::released::{SECOND, assert_kept, cases_in};

/// The file holds what this release gives when it starts afresh.
fn assert_corrected(folder: &Folder, output: &str) {
    let format = output.rsplit('.').next().unwrap();
    let fresh =
        folder.succeed(&format!("{} --format {format}", SECOND.arguments("corrected", output)));
    assert_kept(
        &cases_in(output, &fresh.stdout),
        &cases_in(output, &folder.read(output)),
        2e-6,
        output,
    );
}

#[test]
fn a_resumed_run_goes_back_to_before_its_first_wrong_row() {
    // Its checkpoints are after 1, 7 and 15 cases, and its tenth angle is the first below 90°.
    let (folder, command) = SECOND.unfinished("corrected", "angles.csv");
    let told = folder.succeed(&command).stderr;
    assert!(
        told.contains("cases 10 to 15 without the corrections to surfaces below 90°"),
        "{told}"
    );
    assert!(told.contains("resuming after 7 of 23"), "{told}");
    assert_corrected(&folder, "angles.csv");

    folder.succeed(&format!("{} --plot fresh.svg", SECOND.arguments("corrected", "angles.csv")));
    assert_eq!(folder.read("angles.csv.svg"), folder.read("fresh.svg"));
}

#[test]
fn a_run_whose_saved_rows_are_right_keeps_them() {
    // It was stopped before it came to pentane.
    let (folder, command) = SECOND.unfinished("corrected", "pentane.json");
    let told = folder.succeed(&command).stderr;
    assert!(told.contains("resuming after 1 of 6") && !told.contains("earlier release"), "{told}");
    assert_corrected(&folder, "pentane.json");
}

#[test]
fn rows_that_have_their_corrections_are_not_computed_again() {
    let (folder, command) = SECOND.unfinished("corrected", "angles.csv");
    let journal = folder.read("angles.csv.journal");
    let with_corrections = |count: usize| {
        let marked = journal.replace(r#""tally":"#, &format!(r#""corrections":{count},"tally":"#));
        folder.write("angles.csv.journal", marked)
    };

    with_corrections(1000).assert_refused(&command, "a later release");
    assert!(with_corrections(1).succeed(&command).stderr.contains("resuming after 15 of 23"));
}

#[test]
fn joining_names_the_wrong_rows_until_their_shards_are_run_again() {
    for (output, wrong, once_shard_2_is_new) in [
        ("angles.csv", "cases 10 to 23 ", "cases 16 to 23 "),
        ("pentane.json", "cases 4 to 6 ", "cases 5 to 6 "),
    ] {
        let (folder, join) = SECOND.shards("corrected", output);
        let resume = |shard: usize| {
            let arguments = SECOND.arguments("corrected", output);
            let flags = format!("--shard {shard}/3 --output {shard}-{output} --resume");
            folder.succeed(&format!("{arguments} {flags}")).stderr
        };
        let warning = |cases: &str| format!("warning: an earlier release computed {cases}");

        assert!(folder.succeed(&join).stderr.contains(&warning(wrong)), "{output}");
        assert!(resume(1).contains("finished already") && resume(2).contains("computed again"));
        assert!(folder.succeed(&join).stderr.contains(&warning(once_shard_2_is_new)), "{output}");

        assert!(resume(3).contains("computed again") && resume(3).contains("finished already"));
        assert!(!folder.succeed(&join).stderr.contains("warning"), "{output}");
        assert_corrected(&folder, output);
    }
}

#[test]
fn shards_whose_inputs_are_out_of_reach_are_doubted_whole() {
    let (folder, join) = SECOND.shards("corrected", "angles.csv");
    let receipt =
        folder.read("1-angles.csv.shard").replace(r#""folder":".""#, r#""folder":"gone""#);
    let told = folder.write("1-angles.csv.shard", receipt).succeed(&join).stderr;
    assert!(told.contains("an earlier release computed the cases of shard 1, 2, 3"), "{told}");
}

#[test]
fn each_correction_finds_its_cases_and_no_others() {
    let folder = Folder::new();
    let told_of = |arguments: &str| {
        folder.run(&format!("{arguments} --shard 1/1 --output shard.csv"));
        let mut receipt: serde_json::Value =
            serde_json::from_str(&folder.read("shard.csv.shard")).unwrap();
        receipt.as_object_mut().unwrap().remove("corrections").unwrap();
        folder.write("shard.csv.shard", receipt.to_string());
        folder.succeed("join shard.csv --output all.csv").stderr
    };

    for (arguments, cases) in [
        ("surface --delta-t 5 --angle 90,89,120,30", "cases 2, 4 without"),
        ("drop --radius 1um --angle 30 --delta-t 5 --fluid water,ethanol", "case 2 without"),
        ("boil plate,sphere --diameter 1 --t-wall 101C", "case 2 without"),
        ("boil plate --t-sat 600 --t-wall 640,650", "case 2 without"),
        ("film plate --delta-t 1,2", "cases 1 to 2 without"),
        ("surface --delta-t 1..10:10 --angle 30,90", "cases 1, 3, 5, 7, 9, 11, 13, 15, and 2 more"),
    ] {
        assert!(told_of(arguments).contains(cases), "{arguments}");
    }
    assert!(!told_of("film plate --t-coolant 20C --h-coolant 1e4").contains("earlier release"));

    for fluid in folder.cases("fluid --list") {
        let t_sat = 0.8 * fluid["t_critical_K"].as_f64().unwrap();
        let told = told_of(&format!("fluid --fluid {} --t-sat {t_sat}", fluid["fluid"]));
        let is_refitted = fluid["from_refprop"].as_str().is_some_and(|keys| !keys.is_empty());
        assert_eq!(told.contains("some fluids"), is_refitted, "{fluid}");
    }
}
