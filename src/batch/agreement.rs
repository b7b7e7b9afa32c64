//! How well a run's results agree with its measurements: the bias and the scatter.

use super::fields::Fields;
use crate::cases::Plan;
use crate::output::record::Records;
use serde::{Deserialize, Serialize};

/// Up to this many combinations of the sweeps are each summed apart.
const MOST_APART: u64 = 20;

/// Sums of the deviations, which are ln(model/measured), or for a temperature model − measured.
/// Journals store them.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(super) struct Agreement {
    count: u64,
    sum: f64,
    sum_of_squares: f64,
    /// The cases whose ratio is not positive, and so has no logarithm.
    unlike: u64,
}

/// The agreement of some cases, for each combination of the sweeps. Without a table there is none.
pub(super) fn of_records(plan: &Plan, fields: &Fields, records: &Records) -> Vec<Agreement> {
    let (Some(comparison), Some([model, measured]), Some(_)) =
        (&plan.comparison, fields.compared, &plan.table)
    else {
        return Vec::new();
    };

    let count = if plan.combinations <= MOST_APART { plan.combinations } else { 1 };
    let mut all = vec![Agreement::default(); count as usize];
    for row in (0..records.len()).filter(|&row| records.errors[row].is_none()) {
        let model = records.fields[model].get(row, &comparison.field.path).number();
        let measured = records.fields[measured].get(row, "").number();
        let Some((model, measured)) = model.zip(measured) else { continue };

        let deviation = if comparison.field.is_temperature() {
            model - measured
        } else {
            (model / measured).ln()
        };
        let of_case = if deviation.is_finite() {
            Agreement { count: 1, sum: deviation, sum_of_squares: deviation.powi(2), unlike: 0 }
        } else {
            Agreement { unlike: 1, ..Agreement::default() }
        };
        all[((records.case(row) - 1) % count) as usize].add(of_case);
    }
    all
}

pub(super) fn add_all(sums: &mut Vec<Agreement>, more: &[Agreement]) {
    sums.resize(sums.len().max(more.len()), Agreement::default());
    for (sum, &next) in sums.iter_mut().zip(more) {
        sum.add(next);
    }
}

/// A sentence for each combination.
pub(super) fn in_words(plan: &Plan, all: &[Agreement]) -> Vec<String> {
    let is_temperature =
        plan.comparison.as_ref().is_some_and(|compared| compared.field.is_temperature());
    let mut lines = Vec::new();
    for (combination, agreement) in (0..).zip(all) {
        let name = match plan.combination_in_words(combination) {
            Some(_) if all.len() == 1 => "all sweeps together: ".into(),
            Some(name) => name + ": ",
            None => String::new(),
        };
        lines.push(name + &agreement.in_words(is_temperature));
    }
    lines
}

impl Agreement {
    fn add(&mut self, next: Self) {
        self.count += next.count;
        self.sum += next.sum;
        self.sum_of_squares += next.sum_of_squares;
        self.unlike += next.unlike;
    }

    fn in_words(&self, is_temperature: bool) -> String {
        let left_out = match self.unlike {
            0 => String::new(),
            count => format!(", without {count} whose ratio is not positive"),
        };
        if self.count == 0 {
            return format!("no case has a ratio of model to measurement{left_out}");
        }

        let (count, mean) = (self.count as f64, self.sum / self.count as f64);
        let spread = ((self.sum_of_squares - count * mean * mean).max(0.0) / (count - 1.0)).sqrt();
        let (what, unit, [bias, scatter]) = if is_temperature {
            ("model - measured", "K", [mean, spread])
        } else {
            ("model/measured", "%", [100.0 * mean.exp_m1(), 100.0 * spread])
        };

        // Adding zero takes the sign from a bias that rounds to −0.
        let bias = (100.0 * bias).round() / 100.0 + 0.0;
        match self.count {
            1 => format!("{what} in 1 case{left_out}: bias {bias:+.2} {unit}"),
            _ => format!(
                "{what} over {count} cases{left_out}: bias {bias:+.2} {unit}, scatter {scatter:.2} {unit}"
            ),
        }
    }
}
