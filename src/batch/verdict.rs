//! The lines that end a run with measurements: what was fitted, and how well the model agrees.

use super::agreement::{self, Agreement};
use crate::Fitted;
use crate::cases::{FitGroup, FitPlan, GroupOutcome, Grouping, Plan};
use crate::output::uncertain::Uncertain;

/// Beside results for programs, the notes spell out this many fits.
pub(super) const MOST_FITS_NOTED: usize = 20;
const DIGITS: usize = 6;

/// Only the first `most_groups` fits are spelt out.
pub(super) fn verdict(plan: &Plan, agreements: &[Agreement], most_groups: usize) -> Vec<String> {
    let mut lines = Vec::new();
    if let Some(fit) = plan.fit.as_ref().filter(|fit| fit.grouping != Grouping::EachCase) {
        for group in fit.groups.iter().take(most_groups) {
            lines.extend(of_group(fit, group));
        }
        if fit.groups.len() > most_groups {
            lines.push(format!("{} more fits are in the results", fit.groups.len() - most_groups));
        }
    }
    lines.extend(agreement::in_words(plan, agreements));
    lines
}

fn of_group(fit: &FitPlan, group: &FitGroup) -> Vec<String> {
    let fitted = match &group.outcome {
        GroupOutcome::Fitted(fitted) => fitted,
        GroupOutcome::Unmeasured => return vec![group.prefixed("no measurement, and so no fit")],
        GroupOutcome::Failed(_) => return vec![group.prefixed("the fit failed")],
    };

    let mut lines = Vec::new();
    for (place, target) in fit.targets.iter().enumerate() {
        let (value, error) = (fitted.values[place], fitted.standard_errors[place]);
        let shown = Uncertain::new(value, error, target.unit(), DIGITS);
        let lack = if error.is_none() { ", with no standard error" } else { "" };
        lines.push(format!("fitted {} = {shown}{lack}", target.name));
    }
    lines.extend(correlations(fit, fitted));

    // Each kind of warning is told only once, so each group must show its own.
    let doubts: Vec<&str> = group.warnings.iter().map(|warning| warning.kind()).collect();
    if !doubts.is_empty() {
        lines.push(format!("the fit has warnings: {}", doubts.join(", ")));
    }
    lines.iter().map(|line| group.prefixed(line)).collect()
}

fn correlations(fit: &FitPlan, fitted: &Fitted) -> Vec<String> {
    let mut lines = Vec::new();
    for (second, of_second) in fit.targets.iter().enumerate() {
        for (first, of_first) in fit.targets[..second].iter().enumerate() {
            let (correlation, names) =
                (fitted.correlation[first][second], [&of_first.name, &of_second.name]);
            if correlation.is_finite() {
                lines.push(format!(
                    "correlation of {} and {}: {correlation:.3}",
                    names[0], names[1]
                ));
            }
        }
    }
    lines
}
