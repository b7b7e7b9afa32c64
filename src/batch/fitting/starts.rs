//! The values that a fit starts from.

use crate::batch::trial::Trials;
use crate::cases::FitTarget;
use crate::commands::{Block, first_guess};
use crate::quantity::parse::parse_si;

/// A start for each target, and a note on those that are guessed.
pub(super) fn starts(
    targets: &[FitTarget],
    trials: &Trials,
    case: &Block,
) -> (Vec<f64>, Option<String>) {
    let (mut values, mut guesses) = (Vec::new(), Vec::new());
    for target in targets {
        values.push(known_start(target, trials, case).unwrap_or_else(|| {
            let (spec, flag) = (trials.plan.command.spec(), case.flags[target.index]);
            let guess =
                first_guess(spec, (flag, target.dimension), case.row(0), &trials.request(&[]));
            guesses.push(format!("{} {}", target.spelling, target.unit().show(guess, 6)));
            guess
        }));
    }

    let note = format!("the fit starts from a guess: {}", guesses.join(", "));
    (values, (!guesses.is_empty()).then_some(note))
}

/// The typed value, or the default, be that a number or a rule. A zero tells the fit no scale.
fn known_start(target: &FitTarget, trials: &Trials, case: &Block) -> Option<f64> {
    let flag = case.flags[target.index];
    let by_rule = || trials.computed_value(case, target.index).filter(|_| !flag.repeats());
    let stated = || parse_si(flag.stated_default()?, target.dimension).ok();
    target.value_in(case.row(0)).or_else(by_rule).or_else(stated).filter(|&start| start != 0.0)
}

/// Whether a case can be computed without a fitted value of a target.
pub(super) fn has_value(target: &FitTarget, case: &Block) -> bool {
    let is_given = target.value_in(case.row(0)).is_some_and(|value| value != 0.0);
    is_given || case.flags[target.index].has_default()
}
