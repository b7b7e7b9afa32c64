use crate::Folder;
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
