//! Finds the files that a `.geo` file reads.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// A larger file is data, and names no others.
const LARGEST_SCRIPT: u64 = 64 << 20;

/// Every file that it, or a script that it reads, names in quotes. That covers `Include`, `Merge`
/// and `ShapeFromFile`, but not a name that is put together from numbers.
pub(crate) fn included_files(script: &Path) -> BTreeSet<PathBuf> {
    let (mut found, mut seen) = (BTreeSet::new(), BTreeSet::new());
    let mut waiting = vec![script.to_owned()];
    while let Some(path) = waiting.pop() {
        let is_named_so = path
            .extension()
            .is_some_and(|extension| extension.to_string_lossy().to_lowercase().starts_with("geo"));
        let is_script = (is_named_so || path != script)
            && path.metadata().is_ok_and(|metadata| metadata.len() <= LARGEST_SCRIPT);
        if !is_script || !path.canonicalize().is_ok_and(|real| seen.insert(real)) {
            continue;
        }

        let text = String::from_utf8_lossy(&std::fs::read(&path).unwrap_or_default()).into_owned();
        for name in quoted_names(&text) {
            let folder = path.parent().unwrap_or(Path::new(""));
            // After `StrCat(CurrentDirectory, …)`, a name may start with a slash.
            let mut files =
                [folder.join(name), folder.join(name.trim_start_matches('/'))].into_iter();
            if let Some(file) = files.find(|file| file.is_file()) {
                waiting.push(file.clone());
                found.insert(file);
            }
        }
    }
    found
}

/// Those of statements that write a file are left out, as it changes from run to run.
fn quoted_names(script: &str) -> impl Iterator<Item = &str> {
    let writes = |statement: &&str| {
        statement
            .split(|c: char| !c.is_alphanumeric())
            .any(|word| matches!(word, "Save" | "Print" | "Printf"))
    };
    let statements = script.split([';', '\n']).filter(move |statement| !writes(statement));
    statements
        .flat_map(|statement| statement.split(['"', '\'']).skip(1).step_by(2))
        .filter(|name| name.len() < 4096)
}
