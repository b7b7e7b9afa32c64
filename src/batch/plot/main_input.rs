//! The input that a table of measurements mainly varies, along which the model is drawn.

use crate::Result;
use crate::cases::{Plan, Table};
use crate::commands::flag::{Domain, Kind};
use std::collections::HashSet;

/// A table is judged by this many of its cases.
const CASES_JUDGED: u64 = 2000;

/// The places of the table's flags that take any number within a range.
pub(super) fn continuous_inputs(plan: &Plan) -> impl Iterator<Item = usize> {
    plan.table.iter().flat_map(Table::flag_indices).filter(|&index| {
        matches!(plan.flags()[index].kind, Kind::Quantity(_, domain) if !matches!(domain, Domain::Whole(..)))
    })
}

/// The place of the flag with the most values, if any has two.
pub(super) fn main_input(plan: &Plan) -> Result<Option<usize>> {
    let mut inputs: Vec<(usize, HashSet<u64>)> =
        continuous_inputs(plan).map(|index| (index, HashSet::new())).collect();
    plan.for_each_case(0..plan.total.min(CASES_JUDGED), |_, case| {
        for (index, values) in &mut inputs {
            values.extend(case.settings.row(0).number(plan.flags()[*index]).map(f64::to_bits));
        }
        Ok(())
    })?;

    // A state that only drifts has as many values as the subcooling, the size or the age that was set.
    let most = inputs.iter().map(|(_, values)| values.len()).max().unwrap_or(0);
    let rank = |(index, values): &(usize, HashSet<u64>)| {
        let flag = plan.flags()[*index];
        let is_usual = flag.is_required() || flag.name == "grow-for";
        (is_usual && 2 * values.len() > most, values.len())
    };
    inputs.retain(|(_, values)| values.len() > 1);
    Ok(inputs.into_iter().rev().max_by_key(rank).map(|(index, _)| index))
}
