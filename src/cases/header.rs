//! Matches a column's header, or a study's key, to a flag and a unit, by the first release's rules.

use crate::commands::flag::{Flag, Kind, squashed};
use crate::quantity::units::{Conversion, SI, is_any_unit};

/// A longer text, in bytes, is no name of a flag.
const LONGEST: usize = 100;

/// Other names that people give to flags.
const ALIASES: [(&str, &str); 6] = [
    ("contactangle", "angle"),
    ("theta", "angle"),
    ("θ", "angle"),
    ("dt", "deltat"),
    ("δt", "deltat"),
    ("tolerance", "tol"),
];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Meaning {
    /// The flag's place among the command's, and the unit of bare numbers.
    Flag(usize, Conversion),
    /// Something of the user's own, to carry into the results.
    Label,
    /// Nearly the flag at this place, with the reason why it is not. Ignoring it would give wrong numbers.
    Mistake(usize, String),
}

/// The ways to read a header as a name and a unit, the most certain first.
pub(super) fn readings(header: &str) -> Vec<(&str, &str)> {
    let header = header.trim();
    if header.len() > LONGEST {
        return Vec::new();
    }
    if let Some(open) = header.find(['[', '(']).filter(|_| header.ends_with([']', ')'])) {
        let unit = header[open + 1..header.len() - 1].trim().trim_start_matches("in ");
        return vec![(&header[..open], unit)];
    }
    let cuts = header.rmatch_indices(['_', ' ', '/', ',', '-', '\n', '\u{a0}']);
    let mut all = vec![(header, "")];
    for (at, cut) in cuts {
        all.push((&header[..at], header[at + cut.len()..].trim().trim_start_matches("in ")));
    }
    all
}

pub(super) fn meaning(header: &str, flags: &[&Flag]) -> Meaning {
    // A flag that was added later takes over no column that was a label.
    let flags = &flags[..flags.iter().position(|flag| flag.is_added_later).unwrap_or(flags.len())];
    let names: Vec<String> = flags.iter().map(|flag| squashed(flag.name)).collect();
    let find = |name: &str| {
        let name = squashed(name);
        let name =
            ALIASES.iter().find(|alias| alias.0 == name).map_or(name.as_str(), |alias| alias.1);
        // Flags that repeat may have numbered columns.
        let numbered = |index: usize| {
            matches!(flags[index].kind, Kind::Entries(_))
                && names[index] == name.trim_end_matches(|c: char| c.is_ascii_digit())
        };
        (0..flags.len()).find(|&index| names[index] == name || numbered(index))
    };
    let (readings, bracketed) = (readings(header), header.trim_end().ends_with([']', ')']));
    for &(name, unit) in &readings {
        let Some(index) = find(name) else { continue };
        let unit = if matches!(unit, "-" | "1") && bracketed { "" } else { unit };
        match flags[index].dimension().map(|dimension| dimension.unit(unit)) {
            Some(Ok(conversion)) => return Meaning::Flag(index, conversion),
            Some(Err(reason)) => return Meaning::Mistake(index, reason),
            None if unit.is_empty() || bracketed || matches!(unit, "file" | "m") => {
                return Meaning::Flag(index, SI);
            }
            None => {}
        }
    }
    let plausible =
        readings.iter().filter(|(_, unit)| unit.is_empty() || bracketed || is_any_unit(unit));
    let near = plausible
        .map(|(name, _)| squashed(name))
        .find_map(|name| names.iter().position(|known| is_near(&name, known)));
    near.map_or(Meaning::Label, |index| {
        Meaning::Mistake(index, format!("did you mean `{}`?", flags[index].name))
    })
}

/// A name is near if it has one slip, or two if it is long. A short name is too near to other words, so
/// it needs a swap.
pub(super) fn is_near(name: &str, known: &str) -> bool {
    // Every cell of a table's first rows is tried against every name, and the distance is slow.
    if name.chars().count().abs_diff(known.chars().count()) > 2 {
        return false;
    }

    let slips = strsim::damerau_levenshtein(name, known);
    match known.len() {
        ..=4 => slips == 1 && strsim::levenshtein(name, known) == 2,
        5..=7 => slips == 1,
        _ => slips <= 2,
    }
}

/// The message for a [`Meaning::Mistake`].
pub(super) fn refusal(header: &str, reason: &str) -> String {
    format!(
        "`{}` is nearly a flag, so it is not ignored: {reason} Rename it if it is only a label",
        header.trim()
    )
    .replace(") Rename", "). Rename")
}
