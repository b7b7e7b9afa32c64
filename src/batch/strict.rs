//! `--strict`: a doubt about how the input was read refuses the run.

use crate::cases::Plan;
use crate::{Error, Result, Warning};

/// The warnings that concern the reading of an input, as opposed to the limits of a model.
#[rustfmt::skip]
const DOUBTS: &[&str] = &[
    "disagreement", "seen-radius", "sparse-drops", "unused-frame", "bare-temperature", "clapeyron",
    "mesh-unit", "axis", "regions", "unnamed-edges", "stray-lines", "partition", "lost-groups",
    "merged-nodes", "point-contact", "plane-elements", "measured-unit", "fit-unnamed",
];

/// Refuses the doubts about tables and studies, which are known before the first case.
pub(super) fn check_plan(plan: &Plan) -> Result<()> {
    plan.warnings.first().map_or(Ok(()), |doubt| Err(refusal(plan, doubt)))
}

/// Finds the first doubt among the warnings of consecutive cases. `first` counts from 0.
pub(super) fn first_doubt(plan: &Plan, first: u64, warnings: &[Vec<Warning>]) -> Option<Error> {
    for (case, of_case) in (first + 1..).zip(warnings) {
        if let Some(doubt) = of_case.iter().find(|warning| DOUBTS.contains(&warning.kind())) {
            let place = if plan.total > 1 { format!("case {case}: ") } else { String::new() };
            return Some(refusal(plan, &(place + &plan.base.dialect.warning(doubt))));
        }
    }
    None
}

fn refusal(plan: &Plan, doubt: &str) -> Error {
    Error::Input(format!("{}: {doubt}", plan.base.dialect.flag("strict")))
}
