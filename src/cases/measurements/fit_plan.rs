//! What is fitted to which cases, and what the fits have found.

use super::target::FitTarget;
use crate::commands::Block;
use crate::{Error, Fitted, Warning};
use std::ops::Range;

pub(crate) struct FitPlan {
    pub targets: Vec<FitTarget>,
    pub grouping: Grouping,
    /// The groups, and each case's place among them. Both are empty until the fits are done.
    pub groups: Vec<FitGroup>,
    pub group_of_case: Vec<usize>,
}

/// Which rows of a table share a fit. Cases that differ in a swept flag never do.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Grouping {
    AllRows,
    /// The rows with the same text in the column at this place do.
    ByColumn(usize),
    EachCase,
}

/// Some cases that share their fitted values.
pub(crate) struct FitGroup {
    /// What sets it apart from the other groups, in words. It is empty if there are none.
    pub name: String,
    /// Its text in the column that the rows are grouped by.
    #[cfg_attr(not(feature = "python"), allow(dead_code))]
    pub label: Option<String>,
    pub outcome: GroupOutcome,
    /// Each of its cases carries these.
    pub warnings: Vec<Warning>,
}

pub(crate) enum GroupOutcome {
    Fitted(Box<Fitted>),
    /// None of its cases has a measurement, so they keep the values that were given.
    Unmeasured,
    Failed(Error),
}

impl FitGroup {
    pub fn fitted(&self) -> Option<&Fitted> {
        if let GroupOutcome::Fitted(fitted) = &self.outcome { Some(fitted) } else { None }
    }

    /// A message that starts with the group's name, if it has one.
    pub fn prefixed(&self, message: &str) -> String {
        if self.name.is_empty() { message.into() } else { format!("{}: {message}", self.name) }
    }
}

impl FitPlan {
    pub fn group_of(&self, case: u64) -> Option<&FitGroup> {
        self.group_of_case.get(case as usize).map(|&place| &self.groups[place])
    }

    /// Gives some cases their fitted values. Returns the rows whose fit failed, each with the reason.
    pub(in crate::cases) fn apply(
        &self,
        cases: Range<u64>,
        block: &mut Block,
    ) -> Vec<(usize, String)> {
        let mut failed = Vec::new();
        for (row, case) in cases.enumerate() {
            let Some(group) = self.group_of(case) else { break };
            match &group.outcome {
                GroupOutcome::Fitted(fitted) => {
                    for (target, &value) in self.targets.iter().zip(&fitted.values) {
                        target.set(block, row, value);
                    }
                }
                GroupOutcome::Unmeasured => {}
                GroupOutcome::Failed(error) => failed.push((row, block.dialect.error(error))),
            }
        }
        failed
    }
}
