//! The error for a field that a run does not have, with the names that may have been meant.

use crate::Error;
use crate::commands::flag::squashed;

const MOST_SUGGESTIONS: usize = 4;
/// Jaro and Winkler's similarity, above which a name is offered.
const NEAR: f64 = 0.8;

/// `known` has each field's name and label. If none is near, the first `listed` of them are named.
pub(crate) fn unknown_field(option: &str, name: &str, known: &[[&str; 2]], listed: usize) -> Error {
    let wanted = squashed(name);
    let mut near: Vec<(f64, &str)> = Vec::new();
    for field in known {
        let likeness = field.map(|known| strsim::jaro_winkler(&wanted, &squashed(known)));
        let likeness = likeness[0].max(likeness[1]);
        if likeness > NEAR && near.iter().all(|entry| entry.1 != field[0]) {
            near.push((likeness, field[0]));
        }
    }
    near.sort_by(|a, b| b.0.total_cmp(&a.0));

    let advice = if near.is_empty() {
        let all: Vec<&str> = known[..listed].iter().map(|field| field[0]).collect();
        format!("the fields are {}", all.join(", "))
    } else {
        let nearest: Vec<&str> = near.iter().take(MOST_SUGGESTIONS).map(|entry| entry.1).collect();
        format!("did you mean {}?", nearest.join(", "))
    };
    Error::Input(format!("{option}: there is no field `{name}`; {advice}"))
}
