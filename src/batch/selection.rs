//! `--fields`: only some columns, in the user's order.

use crate::cases::unknown_field;
use crate::dialect::Dialect;
use crate::error::require;
use crate::output::layout::{Column, Layout, Shown, Source};
use crate::{Error, Result};

/// A name is a field, or any part of a nested one: `probes`, `probes.0`, `probes.0.r_m`.
pub(super) fn select(whole: &Layout, names: &[String], dialect: Dialect) -> Result<Layout> {
    let mut names: Vec<&str> = names.iter().map(String::as_str).collect();
    if !names.contains(&"case") {
        names.insert(0, "case");
    }
    if !names.contains(&"error") {
        names.push("error");
    }

    let option = dialect.flag("fields");
    let (mut keys, mut columns) = (Vec::<Column>::new(), Vec::<Column>::new());
    for name in names {
        let (key, parts) = find(whole, name).ok_or_else(|| unknown(&option, whole, name))?;
        let repeats = keys.iter().any(|earlier| earlier.name == name)
            || parts.iter().any(|part| columns.iter().any(|earlier| earlier.name == part.name));
        require!(!repeats, "{option}: `{name}` is named twice");
        keys.push(key);
        columns.extend(parts);
    }

    for column in &mut columns {
        if matches!(column.source, Source::Field(_)) {
            column.shown = Shown::Always;
        }
    }
    Ok(Layout { keys, columns, chosen: true, ..whole.clone() })
}

/// The key of this name, and its columns.
pub(super) fn find(whole: &Layout, name: &str) -> Option<(Column, Vec<Column>)> {
    if let Some(key) = whole.keys.iter().find(|key| key.name == name) {
        let parts = whole.columns.iter().filter(|column| column.source == key.source);
        return Some((key.clone(), parts.cloned().collect()));
    }

    // An edge's name may hold dots itself, so a whole name goes before the start of one.
    if let Some(column) = whole.columns.iter().find(|column| column.name == name) {
        return Some((column.clone(), vec![column.clone()]));
    }
    let start = format!("{name}.");
    let is_within = |column: &&Column| column.name.starts_with(&start) && !column.path.is_empty();
    let parts: Vec<Column> = whole.columns.iter().filter(is_within).cloned().collect();
    let (first, (_, path)) = (parts.first()?, name.split_once('.')?);
    Some((Column { name: name.into(), path: path.into(), ..first.clone() }, parts))
}

pub(super) fn unknown(option: &str, whole: &Layout, name: &str) -> Error {
    let all = whole.keys.iter().chain(&whole.columns);
    let known: Vec<[&str; 2]> = all.map(|column| [column.name.as_str(), &column.label]).collect();
    unknown_field(option, name, &known, whole.keys.len())
}
