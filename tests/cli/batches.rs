use crate::Folder;
use serde_json::Value;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

/// Slow enough to be interrupted, with a warning and with failing cases.
const STUDY: &str = "drop --angle 20..160:700 --radius 3mm --delta-t 1,999";

/// Starts the run, and kills it once it has saved a checkpoint.
fn interrupt(folder: &Folder, arguments: &str, output: &str) {
    let checkpoints = || {
        std::fs::read_to_string(folder.path(&format!("{output}.journal")))
            .map_or(0, |log| log.matches('\n').count())
    };
    let wanted = checkpoints().max(1) + 2;
    let mut child = folder
        .command(&format!("{arguments} --output {output} --threads 1"))
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    while checkpoints() < wanted {
        assert!(child.try_wait().unwrap().is_none(), "the run ended before it could be killed");
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    child.kill().unwrap();
    child.wait().unwrap();
}

#[test]
fn a_killed_run_resumes_to_the_same_bytes() {
    // The higher orders keep this slow enough in an optimised build too.
    let study = format!("{STUDY} --tol 1e-9 --plot q.svg");
    for output in ["out.csv", "out.json", "out.txt"] {
        let (whole, broken) = (Folder::new(), Folder::new());
        let unbroken = whole.run(&format!("{study} --output {output}"));
        broken.write(output, "an earlier result");
        interrupt(&broken, &study, output);
        interrupt(&broken, &format!("{study} --resume"), output);
        assert_eq!(broken.read(output), "an earlier result");
        broken.assert_refused(
            &format!("{study} --output {output} --resume --pressure 1bar"),
            "other inputs",
        );
        // As after a full disk or a power cut, the last rows are lost.
        let partial = std::fs::File::options()
            .write(true)
            .open(broken.path(&format!("{output}.partial")))
            .unwrap();
        partial.set_len(partial.metadata().unwrap().len() - 10).unwrap();

        let resumed = broken.run(&format!("{study} --output {output} --resume"));
        assert!(
            resumed.stderr.starts_with("note: resuming after")
                && resumed.stderr.ends_with(&unbroken.stderr),
            "{}",
            resumed.stderr
        );
        assert!(
            resumed.status == Some(1)
                && broken.read(output) == whole.read(output)
                && broken.read("q.svg") == whole.read("q.svg")
        );
        assert_eq!(broken.names(), whole.names());
    }
}

/// These files are an unfinished run of journal format 1, with a label changed in its saved row.
/// Never replace them: every later release must finish that run.
#[test]
fn a_stored_unfinished_run_is_continued_and_not_recomputed() {
    let folder = Folder::new();
    folder.write("out.csv.journal", include_bytes!("../data/format-1/out.csv.journal"));
    folder.write("out.csv.partial", include_bytes!("../data/format-1/out.csv.partial"));
    let command = "drop --cases cases.csv --accommodation 0.5,1 --output out.csv --resume";
    folder.write("cases.csv", "radius,delta-t\n1um,1\n").assert_refused(command, "other inputs");
    folder.write("cases.csv", include_bytes!("../data/format-1/cases.csv")).succeed(command);
    let rows: Vec<_> = csv::Reader::from_path(folder.path("out.csv"))
        .unwrap()
        .records()
        .map(Result::unwrap)
        .collect();
    assert_eq!(
        rows.iter().map(|row| &row[1]).collect::<Vec<_>>(),
        ["saved", "first", "second", "second"]
    );
}

#[test]
fn shards_join_to_the_whole_run() {
    let folder = Folder::new();
    folder.bring("examples/cases.csv");
    for (command, shards) in [
        ("drop --cases examples/cases.csv --accommodation 0.1..1:5", 4),
        ("drop --radius 1,2um --delta-t 1", 3),
    ] {
        let rows = |extra: &str| {
            folder
                .succeed(&format!("{command} --format csv {extra}"))
                .stdout
                .lines()
                .skip(1)
                .map(String::from)
                .collect::<Vec<_>>()
        };
        assert_eq!(
            (1..=shards)
                .flat_map(|index| rows(&format!("--shard {index}/{shards}")))
                .collect::<Vec<_>>(),
            rows("")
        );
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::new();
    let mut child = folder
        .command("drop --radius 1um..9um:9000000 --delta-t 1")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().take(9).count(), 9);
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

/// The rows are written on another thread, whose failure must still end the run and lose nothing.
#[cfg(unix)]
#[test]
fn a_full_disk_is_reported_and_the_run_resumes() {
    // With 2 rows the failure shows only at the end, and with 5000 while cases are computed.
    for (rows, blocks_of_512_bytes) in [(2, 3), (5000, 1500)] {
        let (folder, whole) = (Folder::new(), Folder::new());
        let sweep = format!("drop --radius 1um..1mm:{rows}log --delta-t 5 --output out.csv");
        let limited = format!("trap '' XFSZ; ulimit -f {blocks_of_512_bytes}; exec \"$0\" {sweep}");
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &limited, env!("CARGO_BIN_EXE_dropwise")]).current_dir(folder.path(""));

        let output = shell.output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success() && message.contains("--resume continues"), "{message}");
        assert_eq!(folder.names(), ["out.csv.journal", "out.csv.partial"]);

        folder.succeed(&format!("{sweep} --resume"));
        whole.succeed(&sweep);
        assert!(folder.read("out.csv") == whole.read("out.csv"));
    }
}

/// Labels of every length pass through the copies of fixed size, across several stretches of rows.
#[test]
fn rows_in_any_order_have_the_same_cells() {
    let row = |k: usize| {
        let label: String = ('a'..='z').cycle().skip(k).take(1 + k % 80).collect();
        format!("{label},{},{}", 30 + 37 * k % 140, 1 + 997 * k % 1500)
    };
    let results = |order: &[usize], threads: usize| {
        let rows: Vec<String> = order.iter().map(|&k| row(k)).collect();
        let folder = Folder::new();
        folder.write("in.csv", format!("sample,angle,radius_um\n{}\n", rows.join("\n")));
        let printed = folder
            .succeed(&format!("drop --cases in.csv --delta-t 5 --format csv --threads {threads}"));

        let mut lines: Vec<(usize, String)> = Vec::new();
        for (line, &k) in printed.stdout.lines().skip(1).zip(order) {
            let (_case, cells) = line.split_once(',').unwrap();
            assert_eq!(cells.split(',').next(), row(k).split(',').next());
            lines.push((k, cells.into()));
        }
        lines.sort();
        lines
    };

    let mixed: Vec<usize> = (0..400).collect();
    let mut sorted = mixed.clone();
    sorted.sort_by_key(|k| 37 * k % 140);
    assert_eq!(results(&mixed, 1).len(), 400);
    assert_eq!(results(&mixed, 1), results(&sorted, 2));
}

/// The drops of one angle go through each step together, and these rows fail at different steps.
#[test]
fn a_row_has_the_same_results_and_faults_alone_as_among_others() {
    let good = ["10,,5,,", "2000,,5,,", ",0.001,1,,", "300,,,350,", "1,,2,,0.1", "20,,-3,,"];
    let bad =
        ["10,,,25,", "1e-12,,5,,", "1e30,,5,,", "10,,900,,", ",,5,,", "1e-12,,900,,", "ten,,5,,"];
    let folder = Folder::new();
    let results = |rows: &[&str], fields: &str| {
        let header = "radius_um,diameter_um,delta_t_K,t_wall_K,grow_for_s";
        folder.write("in.csv", format!("{header}\n{}\n", rows.join("\n")));
        let mut cases = folder.run(&format!("drop --cases in.csv --format json {fields}")).cases();
        for case in &mut cases {
            // An error starts with its line.
            let cause =
                case["error"].as_str().map(|text| text.split_once(": ").unwrap().1.to_owned());
            (case["case"], case["error"]) = (Value::Null, cause.into());
        }
        cases
    };

    let mut rows = Vec::new();
    for k in 0..bad.len().pow(2) {
        rows.extend((0..5 + k % 30).map(|place| good[(place * place + k) % good.len()]));
        rows.extend([bad[k / bad.len()], good[k % good.len()], bad[k % bad.len()]]);
    }
    for fields in ["", "--fields q_W,relative_error,warnings", "--fields h_rose_W_m2K,warnings"] {
        let together = results(&rows, fields);
        assert_eq!(together.len(), rows.len());
        for row in good.iter().chain(&bad) {
            let alone = &results(&[row, good[0]], fields)[0];
            assert!(
                !fields.is_empty() || alone["error"].is_null() == good.contains(row),
                "{alone}"
            );
            for (case, _) in together.iter().zip(&rows).filter(|(_, other)| *other == row) {
                assert_eq!(case, alone, "{row} {fields}");
            }
        }
    }
}
