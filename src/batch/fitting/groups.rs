//! Sorts a plan's cases into the groups that are fitted apart.

use crate::cases::{CaseBlock, FitPlan, Grouping, Plan, RowWindow};
use crate::error::require;
use crate::{Error, Result};
use std::collections::HashMap;

/// The cases of one fit.
pub(super) struct CaseGroup {
    /// What sets it apart from the other groups, in words.
    pub name: String,
    pub first_case: u64,
    /// Its cases that can be read, and have a measurement.
    pub measured: Vec<u64>,
    /// Its text in the column that the rows are grouped by.
    pub label: Option<String>,
}

/// The groups in the order of their first cases, and each case's place among them.
pub(super) fn gather(
    plan: &Plan,
    fit: &FitPlan,
    rows: &RowWindow,
) -> Result<(Vec<CaseGroup>, Vec<usize>)> {
    let (mut groups, mut group_of_case) = (Vec::<CaseGroup>::new(), Vec::new());
    let (mut places, mut first_fault) = (HashMap::new(), None);
    for case in 0..plan.total {
        let block = plan.block(case..case + 1, rows);
        let label = match (fit.grouping, &plan.table) {
            (Grouping::ByColumn(column), Some(table)) => Some(table.text_in(block.rows[0], column)),
            _ => None,
        };
        let key = match fit.grouping {
            Grouping::EachCase => (case, None),
            _ => (case % plan.combinations, label),
        };

        let place = *places.entry(key).or_insert(groups.len());
        if place == groups.len() {
            let (name, label) = (name_of(plan, fit, case, &block), label.map(String::from));
            groups.push(CaseGroup { name, first_case: case, measured: Vec::new(), label });
        }
        group_of_case.push(place);
        match block.unreadable.into_iter().next() {
            Some((_, reason)) => _ = first_fault.get_or_insert(reason),
            None if block.measurements[0].is_some() => groups[place].measured.push(case),
            None => {}
        }
    }

    if let Some(reason) =
        first_fault.filter(|_| groups.iter().all(|group| group.measured.is_empty()))
    {
        return Err(Error::Input(reason));
    }
    groups.iter().try_for_each(|group| check_size(plan, fit, group))?;
    Ok((groups, group_of_case))
}

fn check_size(plan: &Plan, fit: &FitPlan, group: &CaseGroup) -> Result<()> {
    let (measured, wanted) = (group.measured.len(), fit.targets.len());
    let among = if group.name.is_empty() { String::new() } else { format!(" for {}", group.name) };
    require!(
        measured == 0 || measured >= wanted,
        "{}: {wanted} flags need at least {wanted} rows with a measurement, not {measured}{among}",
        plan.base.dialect.flag("fit")
    );
    Ok(())
}

fn name_of(plan: &Plan, fit: &FitPlan, case: u64, block: &CaseBlock) -> String {
    let mut parts = Vec::new();
    match (fit.grouping, &plan.table) {
        (Grouping::ByColumn(column), Some(table)) => {
            parts.push(match (table.header(column), table.text_in(block.rows[0], column)) {
                (_, "") => format!("the rows with no {}", table.called(column)),
                ("", text) => text.into(),
                (header, text) => format!("{header} {text}"),
            });
        }
        (Grouping::EachCase, Some(table)) => parts.push(table.place(block.rows[0], None)),
        _ => {}
    }
    parts.extend(plan.combination_in_words(case));
    parts.join(", ")
}
