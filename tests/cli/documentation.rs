use crate::{Folder, ROOT, assert_close};
use std::path::{Path, PathBuf};

fn files_in(folder: &str) -> impl Iterator<Item = PathBuf> {
    Path::new(ROOT)
        .join(folder)
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file())
}

/// Runs each line that starts a `dropwise` command. Returns how many there were.
fn run_commands(text: &str) -> usize {
    let folder = Folder::new();
    for path in files_in("meshes").chain(files_in("examples")) {
        folder.bring(path.strip_prefix(ROOT).unwrap().to_str().unwrap());
    }
    let text = text.replace("\\\n", " ");
    let commands = text.lines().filter_map(|line| {
        ["dropwise ", "cargo run --release -- "]
            .iter()
            .find_map(|start| line.trim().strip_prefix(start))
    });
    // Sample output starts with the command's name and a colon.
    let commands = commands.filter(|command| !command.split(' ').next().unwrap().ends_with(':'));
    let run = |command: &str| {
        let output = folder.succeed(command.split(" > ").next().unwrap()).stdout;
        let is_table = !command.contains("--format") && !command.starts_with("completions");
        assert!(!is_table || output.lines().all(|line| line.chars().count() <= 100), "{output}");
    };
    commands.map(run).count()
}

#[test]
fn the_commands_in_the_readme_and_the_manual_run() {
    assert!(run_commands(include_str!("../../README.md")) >= 5);
    let pages =
        files_in("docs").filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    assert!(
        pages.map(|page| run_commands(&std::fs::read_to_string(page).unwrap())).sum::<usize>()
            >= 10
    );
}

#[test]
fn every_help_has_an_example_that_runs() {
    for command in ["drop", "solve", "surface", "simulate", "fluid", "film", "boil", "completions"]
    {
        let help = Folder::new().succeed(&format!("{command} --help")).stdout;
        assert!(run_commands(help.split("Example").nth(1).unwrap()) >= 1, "{command}");
    }
}

fn run_example(name: &str, argument: &Path) -> String {
    let mut cargo = std::process::Command::new(env!("CARGO"));
    cargo.args(["run", "--quiet", "--offline", "--example", name, "--"]).arg(argument);
    let output = cargo.current_dir(ROOT).output().unwrap();
    assert!(output.status.success(), "{name}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Each of these names a command in its first comment, and prints a paragraph for each case.
#[test]
fn the_library_examples_print_what_their_commands_do() {
    let folder = Folder::new();
    folder.bring("examples/drops.csv");
    for name in ["cooled_surface", "counted_drops", "tube_bank", "boiling_curve"] {
        let source = std::fs::read_to_string(format!("{ROOT}/examples/{name}.rs")).unwrap();
        let command = source.split('`').nth(1).unwrap().replace("\n//!", "");
        let cases = folder.cases(command.strip_prefix("dropwise ").unwrap());

        let printed = run_example(name, Path::new(""));
        let paragraphs: Vec<&str> = printed.trim().split("\n\n").collect();
        assert_eq!(paragraphs.len(), cases.len(), "{name}");
        for (paragraph, case) in paragraphs.into_iter().zip(cases) {
            for line in paragraph.lines() {
                let (field, value) = line.split_once(" = ").unwrap();
                match value.parse() {
                    Ok(number) => assert_close(&case[field], number, 1e-12),
                    Err(_) => assert_eq!(case[field], value),
                }
            }
        }
    }
}

#[test]
fn the_example_programs_run() {
    let folder = Folder::new();
    for (name, words) in [("one_drop", "5 K:"), ("growing_drop", " s"), ("drop_on_pillar", " W")] {
        let picture = folder.path(&format!("{name}.svg"));
        let text =
            run_example(name, &picture) + &std::fs::read_to_string(picture).unwrap_or_default();
        assert!(text.contains(words), "{name}: {text}");
    }
}

#[test]
fn the_manuals_links_lead_to_files_and_headings() {
    let anchor = |heading: &str| {
        let kept = heading.chars().filter(|c| c.is_alphanumeric() || " -_".contains(*c));
        kept.collect::<String>().trim().to_lowercase().replace(' ', "-")
    };
    for page in files_in("docs").chain([Path::new(ROOT).join("README.md")]) {
        let text = std::fs::read_to_string(&page).unwrap();
        for link in text.split("](").skip(1).filter_map(|rest| rest.split(')').next()) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            if !link.starts_with("http") {
                let target = std::fs::read_to_string(target).expect(link);
                let mut headings = target.lines().filter(|line| line.starts_with('#'));
                assert!(
                    heading.is_empty() || headings.any(|line| anchor(line) == heading),
                    "{link}"
                );
            }
        }
    }
}

#[test]
fn the_readme_shows_what_the_main_job_prints() {
    let sample = include_str!("../../README.md").split("```text\n").nth(1).unwrap();
    let printed = Folder::new().succeed("drop --radius 10um --delta-t 1..10:10").stdout;
    assert!(printed.contains(sample.split("   ⋮").next().unwrap()), "{printed}");
}
