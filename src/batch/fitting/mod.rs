//! Runs a plan's fits ahead of its cases, which are then computed with the fitted values.

mod group_fit;
mod groups;
mod starts;

use super::trial::Trials;
use crate::Result;
use crate::cases::{GroupOutcome, Plan};
use crate::commands::Caches;
use crate::parallel;
use group_fit::Fitter;

/// Returns notes for the user. A fit that fails ends the run, unless it is one of several.
pub(super) fn fit(
    plan: &mut Plan,
    caches: &Caches,
    is_cancelled: &(dyn Fn() -> bool + Sync),
) -> Result<Vec<String>> {
    let (Some(fit), Some(comparison)) = (&plan.fit, &plan.comparison) else {
        return Ok(Vec::new());
    };
    let rows = plan.all_rows()?;
    let (groups, group_of_case) = groups::gather(plan, fit, &rows)?;

    let fitter =
        Fitter { trials: Trials::new(plan, caches), fit, comparison, rows: &rows, is_cancelled };
    let (groups, notes): (Vec<_>, Vec<_>) =
        parallel::map(groups, |group| fitter.fit(group)).into_iter().unzip();
    if let [only] = &groups[..]
        && let GroupOutcome::Failed(error) = &only.outcome
    {
        return Err(error.clone());
    }

    if let Some(fit) = &mut plan.fit {
        (fit.groups, fit.group_of_case) = (groups, group_of_case);
    }
    Ok(notes.into_iter().flatten().take(1).collect())
}
