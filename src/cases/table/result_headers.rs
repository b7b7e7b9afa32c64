//! Knows the headers that dropwise writes over its results.

use crate::cases::vocabulary::{Closeness, Match};
use crate::commands::flag::Flag;
use crate::commands::{Command, FIT, GIVEN_FLAGS, RATIO};
use crate::quantity::units::SI;

pub(super) fn is_header(names: &[String]) -> bool {
    let has = |wanted: &str| names.iter().any(|name| name == wanted);
    ["case", "warnings", "error"].into_iter().all(has)
        && (has("pressure_Pa") && has("t_sat_K") || has("mesh_summary"))
}

/// A field that was added later steps aside for a label of its name.
pub(super) fn field_of(name: &str) -> &str {
    name.strip_prefix("result_").unwrap_or(name)
}

/// Results repeat each flag in a field of its own, in SI units.
pub(super) fn input_named(name: &str, flags: &[&Flag]) -> Option<Match> {
    let term = flags.iter().position(|flag| flag.field == field_of(name))?;
    Some(Match {
        term,
        closeness: Closeness::Exact,
        unit: Ok(Some(SI)),
        is_bracketed: false,
        is_claim: true,
    })
}

pub(super) fn is_result(name: &str, command: &dyn Command) -> bool {
    let field = field_of(name).split('.').next().unwrap_or(name);
    ["case", "warnings", "error", GIVEN_FLAGS].contains(&field)
        || command.headings().iter().any(|heading| heading.name == field)
}

/// Whether a column of results is the ratio to a measurement, or a part of a fit. Those stand just
/// before the given flags, where no label of the same name can be.
pub(super) fn is_of_comparison(names: &[String], column: usize) -> bool {
    let is_derived = |name: &&String| *name == RATIO || name.split('.').next() == Some(FIT);
    let count = names[column..].iter().take_while(is_derived).count();
    count > 0 && names.get(column + count).is_some_and(|next| field_of(next) == GIVEN_FLAGS)
}
