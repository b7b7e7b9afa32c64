//! Fits one group: hands the library its cases as a model, less those that cannot take part.

use super::groups::CaseGroup;
use super::starts::{has_value, starts};
use crate::batch::trial::{Trials, precision_of};
use crate::cases::{Comparison, FitGroup, FitPlan, GroupOutcome, Measurement, Row, RowWindow};
use crate::commands::{Block, Fault, has_flow};
use crate::parallel;
use crate::text::listed;
use crate::{Error, Fit, Fitted, Result, Warning};

pub(super) struct Fitter<'a> {
    pub trials: Trials<'a>,
    pub fit: &'a FitPlan,
    pub comparison: &'a Comparison,
    pub rows: &'a RowWindow,
    pub is_cancelled: &'a (dyn Fn() -> bool + Sync),
}

/// A case with its measurement.
struct Member<'a> {
    settings: Block,
    measurement: Measurement,
    row: Option<&'a Row>,
}

/// Some members, each with its model's value or the reason why it cannot take part.
type Tried<'m, 'a> = Vec<(&'m Member<'a>, Result<f64>)>;

impl<'a> Fitter<'a> {
    /// Also returns a note, if the start is a guess.
    pub fn fit(&self, group: CaseGroup) -> (FitGroup, Option<String>) {
        let members: Vec<Member> =
            group.measured.iter().filter_map(|&case| self.member(case)).collect();
        let (mut warnings, mut note) = (Vec::new(), None);
        if group.label.as_deref() == Some("") {
            warnings.push(Warning::new("fit-unnamed", "they are fitted as one group"));
        }

        let outcome = match members.first() {
            None => self.unmeasured(&group, &mut warnings),
            Some(first) => {
                let start;
                (start, note) = starts(&self.fit.targets, &self.trials, &first.settings);
                match self.fit_from(&start, &members, &mut warnings) {
                    Ok(fitted) => GroupOutcome::Fitted(Box::new(fitted)),
                    Err(error) => GroupOutcome::Failed(error),
                }
            }
        };

        let mut group =
            FitGroup { name: group.name, label: group.label, outcome, warnings: Vec::new() };
        for warning in warnings {
            group.warnings.push(Warning::new(warning.kind(), group.prefixed(warning.message())));
        }
        (group, note)
    }

    fn member(&self, case: u64) -> Option<Member<'a>> {
        let block = self.trials.plan.block(case..case + 1, self.rows);
        let (measurement, row) = (block.measurements[0]?, block.rows.first().copied());
        Some(Member { settings: block.settings, measurement, row })
    }

    fn unmeasured(&self, group: &CaseGroup, warnings: &mut Vec<Warning>) -> GroupOutcome {
        let case = self.trials.plan.block(group.first_case..group.first_case + 1, self.rows);
        let targets = || self.fit.targets.iter();
        if let Some(lacking) = targets().find(|target| !has_value(target, &case.settings)) {
            let (name, flag) = (&group.name, &lacking.spelling);
            let reason = format!("{name}: there is no measurement to find {flag} from");
            return GroupOutcome::Failed(Error::Input(reason));
        }

        let names = listed(targets().map(|target| target.spelling.as_str()));
        let message =
            format!("there is no measurement to fit, so the given or default {names} is used");
        warnings.push(Warning::new("fit-unmeasured", message));
        GroupOutcome::Unmeasured
    }

    /// A member that fails at the start is left out, unless it works with the others' fitted values.
    fn fit_from(
        &self,
        start: &[f64],
        members: &[Member],
        warnings: &mut Vec<Warning>,
    ) -> Result<Fitted> {
        let count_usable = |tried: &Tried| tried.iter().filter(|entry| entry.1.is_ok()).count();
        let mut tried = self.try_each(members, start);
        warnings.extend(self.doubt_of_unit(&tried));
        if count_usable(&tried) < self.fit.targets.len() {
            // The start itself is to blame, and the library looks for a better one.
            tried = members.iter().map(|member| (member, self.check_weight(member))).collect();
        }

        let mut fitted = self.solve(start, &tried)?;
        if count_usable(&tried) < members.len() {
            let again = self.try_each(members, &fitted.values);
            if count_usable(&again) > count_usable(&tried) {
                (fitted, tried) = (self.solve(&fitted.values, &again)?, again);
            }
        }

        let mut reasons = tried.iter().filter_map(|entry| entry.1.as_ref().err());
        if let Some(first) = reasons.next() {
            let (count, all, reason) = (1 + reasons.count(), members.len(), first.cause());
            let message =
                format!("the fit leaves out {count} of {all} measurements; the first is {reason}");
            warnings.push(Warning::new("fit-left-out", message));
        }
        warnings.extend(fitted.warnings.iter().cloned());
        Ok(fitted)
    }

    fn try_each<'m>(&self, members: &'m [Member<'a>], values: &[f64]) -> Tried<'m, 'a> {
        let try_one = |member: &Member| {
            let measured = self.check_weight(member)?;
            let model = self.model(member, values)?;
            if !self.comparison.has_errors() && model / measured <= 0.0 {
                let reason =
                    "the model and the measurement differ in sign, so their ratio has no logarithm";
                return Err(self.located(member, Error::Input(reason.into()).into()));
            }
            Ok(model)
        };
        parallel::map(members, |member| (member, try_one(member)))
    }

    /// The measurement, if it has a weight in the sum of squares.
    fn check_weight(&self, member: &Member) -> Result<f64> {
        let Measurement { value, error, .. } = member.measurement;
        let reason = match error {
            Some(0.0) => "the measurement's error is 0",
            None if self.comparison.has_errors() => "the measurement has no error",
            None if value == 0.0 => "the measurement is 0, which has no ratio to the model",
            _ => return Ok(value),
        };
        Err(self.located(member, Error::Input(reason.into()).into()))
    }

    /// A fit could hide a lost unit, so that is judged at the start too, by most of the rows.
    fn doubt_of_unit(&self, tried: &Tried) -> Option<Warning> {
        let mut doubts = Vec::new();
        for (member, model) in tried {
            let Ok(model) = *model else { continue };
            doubts.extend(self.comparison.doubt_of_unit(model, member.measurement));
        }
        (2 * doubts.len() > tried.len()).then(|| doubts.swap_remove(0))
    }

    fn solve(&self, start: &[f64], tried: &Tried) -> Result<Fitted> {
        let usable = tried.iter().filter(|entry| entry.1.is_ok());
        let members: Vec<&Member> = usable.map(|entry| entry.0).collect();
        if members.len() < start.len()
            && let Some(reason) = tried.iter().find_map(|entry| entry.1.clone().err())
        {
            return Err(reason);
        }

        let measurements = || members.iter().map(|member| member.measurement);
        let mut fit = Fit::new(Vec::from_iter(measurements().map(|measured| measured.value)));
        if self.comparison.has_errors() {
            fit = fit.errors(Vec::from_iter(measurements().filter_map(|measured| measured.error)));
        }
        for (target, &value) in self.fit.targets.iter().zip(start) {
            fit = fit.unknown(target.unknown(value));
        }
        fit = fit.precision(
            members.iter().map(|member| precision_of(&member.settings)).fold(0.0, f64::max),
        );
        // Far from the start, a flow may take minutes only to fail.
        if members.iter().any(|member| has_flow(member.settings.row(0))) {
            fit = fit.local();
        }

        fit.solve(|values| {
            let each: Vec<Result<f64>> =
                parallel::map(members.iter(), |member| self.model(member, values));
            each.into_iter().collect()
        })
    }

    fn model(&self, member: &Member, values: &[f64]) -> Result<f64> {
        if (self.is_cancelled)() {
            return Err(Error::Cancelled);
        }
        let mut case = member.settings.clone();
        for (target, &value) in self.fit.targets.iter().zip(values) {
            target.set(&mut case, 0, value);
        }

        let field = &self.comparison.field;
        let number = self.trials.number(&case, field.heading, &field.path);
        number.map_err(|fault| self.located(member, fault))
    }

    /// Says which row or flag an error of the input is about.
    fn located(&self, member: &Member, Fault { error, flag }: Fault) -> Error {
        let plan = self.trials.plan;
        match (plan.table.as_ref().zip(member.row), flag) {
            _ if !error.is_bad_input() => error,
            (Some((table, row)), _) => Error::Input(format!("{}: {error}", table.place(row, flag))),
            (None, Some(flag)) => {
                Error::Input(flag.prefixed(plan.base.dialect, &error.to_string()))
            }
            (None, None) => error,
        }
    }
}
