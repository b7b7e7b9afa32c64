//! Says where a fit's values are not what they seem. Each kind of doubt gives one warning.

use super::descent::{Ending, Minimum};
use super::description::Fit;
use super::statistics::Uncertainty;
use crate::text::{listed, significant};
use crate::warning::Warning;

/// Two values can hardly be told apart if they are this closely correlated, and one of them is
/// uncertain by this share of itself.
const CLOSE_CORRELATION: f64 = 0.98;
const LOOSE_SHARE: f64 = 0.5;
/// The model reaches a measurement if it comes within this many of its stated errors.
const WITHIN_REACH: f64 = 2.0;
/// Residuals are far beyond their errors if their rms is over this many, and chance would do that
/// less than once in a thousand fits, which is this many standard deviations of a normal variable.
const FAR_BEYOND: f64 = 1.5;
const ONE_IN_A_THOUSAND: f64 = 3.09;
/// Two minima are the same unless some value differs by this share.
const DISTINCT: f64 = 0.01;

struct Judge<'a> {
    fit: &'a Fit,
    best: &'a Minimum,
    uncertainty: &'a Uncertainty,
    values: Vec<f64>,
}

/// `others` are the minima that other starts have led to.
pub(super) fn warnings(
    fit: &Fit,
    best: &Minimum,
    uncertainty: &Uncertainty,
    others: &[Minimum],
) -> Vec<Warning> {
    let judge = Judge { fit, best, uncertainty, values: fit.values_at(&best.point.coordinates) };
    let all = [
        judge.not_converged().map(|message| Warning::new("fit-not-converged", message)),
        judge.unreached().map(|message| Warning::new("fit-unreached", message)),
        judge.at_limits().map(|message| Warning::new("fit-limit", message)),
        judge.degenerate().map(|message| Warning::new("fit-degenerate", message)),
        judge.undetermined().map(|message| Warning::new("fit-undetermined", message)),
        judge.ambiguous(others).map(|message| Warning::new("fit-ambiguous", message)),
        judge.misfit().map(|message| Warning::new("fit-misfit", message)),
    ];
    all.into_iter().flatten().collect()
}

fn joined(doubts: Vec<String>) -> Option<String> {
    (!doubts.is_empty()).then(|| doubts.join("; "))
}

impl Judge<'_> {
    fn unknowns(&self) -> std::ops::Range<usize> {
        0..self.values.len()
    }

    fn name(&self, unknown: usize) -> &str {
        &self.fit.unknowns[unknown].name
    }

    fn names(&self, unknowns: impl IntoIterator<Item = usize>) -> String {
        listed(unknowns.into_iter().map(|unknown| self.name(unknown)))
    }

    fn limit_of(&self, unknown: usize) -> Option<f64> {
        self.fit.unknowns[unknown].limit_at(self.best.point.coordinates[unknown])
    }

    fn relative_error(&self, unknown: usize) -> Option<f64> {
        let error = self.uncertainty.standard_error(unknown)?;
        self.limit_of(unknown).is_none().then(|| error / self.values[unknown].abs())
    }

    fn not_converged(&self) -> Option<String> {
        matches!(self.best.ending, Ending::NotConverged).then(|| {
            format!(
                "the fit of {} has not converged, so its values are only the best that it found; the model may have a jump or a kink there, so try another start",
                self.names(self.unknowns())
            )
        })
    }

    fn unreached(&self) -> Option<String> {
        let (fit, point) = (self.fit, &self.best.point);
        let is_within_errors = fit.errors.is_some() && point.residuals.amax() <= WITHIN_REACH;
        if fit.is_exact(point)
            || is_within_errors
            || matches!(self.best.ending, Ending::NotConverged)
        {
            return None;
        }

        let names = self.names(self.unknowns());
        let worst = point.residuals.iamax();
        let [model, measured] =
            [point.model[worst], fit.measured[worst]].map(|x| significant(x, 6));
        let misses =
            |sign: f64| point.model.iter().zip(&fit.measured).all(|(a, b)| sign * (a - b) > 0.0);
        match (fit.measured.len(), misses(1.0), misses(-1.0)) {
            (1, ..) => Some(format!(
                "no value of {names} reaches the measurement, {measured}: the nearest that was found gives {model}"
            )),
            (count, true, _) => Some(format!(
                "no value of {names} reaches the data: the model stays above all {count} measurements"
            )),
            (count, _, true) => Some(format!(
                "no value of {names} reaches the data: the model stays below all {count} measurements"
            )),
            _ if fit.degrees_of_freedom() == 0 => Some(format!(
                "no values of {names} reach all the measurements: the nearest give {model} for {measured}"
            )),
            _ => None,
        }
    }

    fn at_limits(&self) -> Option<String> {
        let Minimum { point, slopes, ending } = self.best;
        let mut doubts = Vec::new();
        for unknown in self.unknowns().filter(|&unknown| slopes.has_effect(unknown)) {
            let (name, value) = (self.name(unknown), significant(self.values[unknown], 6));
            let downhill = usize::from(slopes.matrix.column(unknown).dot(&point.residuals) < 0.0);
            let refusal = slopes.refusals[unknown][downhill].as_ref();
            if self.limit_of(unknown).is_some() {
                doubts.push(format!(
                    "{name} ends at its limit, {value}, so the data may ask for a value beyond it"
                ));
            } else if let Some(error) = refusal.filter(|_| !self.fit.is_exact(point)) {
                doubts.push(format!(
                    "{name} ends at {value}, the limit of what the model accepts ({})",
                    error.cause()
                ));
            }
        }

        if let (Ending::Refused(error), true) = (ending, doubts.is_empty()) {
            let names = self.names(self.unknowns());
            doubts.push(format!(
                "the fit of {names} ends at the limit of what the model accepts ({})",
                error.cause()
            ));
        }
        joined(doubts)
    }

    fn degenerate(&self) -> Option<String> {
        let entangled = &self.uncertainty.entangled;
        if !entangled.is_empty() {
            return Some(format!(
                "the data cannot tell {} apart: other values fit as well, so these are arbitrary and have no standard errors; fix one of them, or measure at other states",
                self.names(entangled.iter().copied())
            ));
        }

        let is_loose =
            |unknown: usize| self.relative_error(unknown).is_some_and(|share| share > LOOSE_SHARE);
        let mut doubts = Vec::new();
        for second in self.unknowns() {
            for first in 0..second {
                let correlation = self.uncertainty.correlation[first][second];
                if correlation.abs() > CLOSE_CORRELATION && (is_loose(first) || is_loose(second)) {
                    doubts.push(format!(
                        "the data can hardly tell {} apart, as their correlation is {correlation:.4}",
                        self.names([first, second])
                    ));
                }
            }
        }
        joined(doubts).map(|doubts| doubts + "; fix one of them, or measure at other states")
    }

    fn undetermined(&self) -> Option<String> {
        let mut doubts = Vec::new();
        for unknown in self.unknowns() {
            let (name, value) = (self.name(unknown), significant(self.values[unknown], 3));
            if !self.best.slopes.has_effect(unknown) {
                doubts.push(format!(
                    "{name} has no effect on the model near {value}, so the data cannot fix it"
                ));
            } else if self.relative_error(unknown).is_some_and(|share| share > 1.0) {
                doubts.push(format!(
                    "the data hardly fix {name}, as its standard error is above its value"
                ));
            }
        }
        joined(doubts)
    }

    /// Another minimum is as good if the sum is within one variance of the best.
    fn ambiguous(&self, others: &[Minimum]) -> Option<String> {
        let (fit, best) = (self.fit, &self.best.point);
        if !self.uncertainty.entangled.is_empty()
            || self.unknowns().any(|k| !self.best.slopes.has_effect(k))
        {
            return None;
        }
        let variance = match (&fit.errors, fit.degrees_of_freedom()) {
            (Some(_), _) => 1.0,
            (None, 0) => 0.0,
            (None, _) => best.scatter(fit).powi(2),
        };

        let (mut seen, mut texts) = (vec![self.values.clone()], Vec::new());
        for other in others {
            let values = fit.values_at(&other.point.coordinates);
            let differs = |known: &Vec<f64>| {
                known
                    .iter()
                    .zip(&values)
                    .any(|(a, b)| (a - b).abs() > DISTINCT * a.abs().max(b.abs()))
            };
            let is_as_good = fit.is_exact(&other.point) || other.point.cost < best.cost + variance;
            if is_as_good && seen.iter().all(differs) {
                let named = self
                    .unknowns()
                    .map(|k| format!("{} = {}", self.name(k), significant(values[k], 6)));
                texts.push(listed(named));
                seen.push(values);
            }
        }
        (!texts.is_empty()).then(|| {
            format!(
                "the model fits as well with {}; start near the solution that you mean",
                texts.join(", or with ")
            )
        })
    }

    /// The tail of χ² is Wilson and Hilferty's: the cube root of χ²/ν is nearly normal.
    fn misfit(&self) -> Option<String> {
        let freedom = self.fit.degrees_of_freedom() as f64;
        let (reduced, spread) = (self.best.point.cost / freedom, 2.0 / (9.0 * freedom));
        let is_unlikely = reduced.cbrt() > 1.0 - spread + ONE_IN_A_THOUSAND * spread.sqrt();
        (self.fit.errors.is_some() && freedom > 0.0 && is_unlikely && reduced.sqrt() > FAR_BEYOND).then(|| {
            format!(
                "the residuals are {0} times the stated errors (χ² = {1} for {freedom} degrees of freedom), so the model does not describe the data or the errors are too small; the standard errors may be {0} times too small as well",
                significant(reduced.sqrt(), 2),
                significant(self.best.point.cost, 3)
            )
        })
    }
}
