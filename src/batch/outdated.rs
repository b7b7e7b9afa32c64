//! Finds the saved rows of an earlier release that its successors have corrected.

use crate::Result;
use crate::cases::Plan;
use crate::commands::{CORRECTIONS, Correction};
use std::ops::Range;

/// A message names this many stretches of cases.
const MOST_NAMED: usize = 8;

/// Cases whose saved results this release may not give.
#[derive(Default)]
pub(super) struct OutdatedCases {
    /// The first few stretches of them, in order and counted from 0.
    stretches: Vec<Range<u64>>,
    count: u64,
    subjects: Vec<&'static str>,
}

/// Those that a command's rows lack, if they were written with the first `known` of all corrections.
pub(super) fn missed_corrections(command: &str, known: usize) -> Vec<&'static Correction> {
    CORRECTIONS.iter().skip(known).filter(|correction| correction.concerns(command)).collect()
}

impl OutdatedCases {
    /// Finds the outdated cases among some that were written with the first `known` corrections.
    pub fn among(plan: &Plan, cases: Range<u64>, known: usize) -> Result<Self> {
        let mut outdated = Self::default();
        outdated.add(plan, cases, known)?;
        Ok(outdated)
    }

    /// Adds more cases, which must follow the ones that were added before.
    pub fn add(&mut self, plan: &Plan, cases: Range<u64>, known: usize) -> Result<()> {
        let missed = missed_corrections(plan.command.spec().name, known);
        if missed.is_empty() {
            return Ok(());
        }

        plan.for_each_case(cases, |case, block| {
            let mut is_outdated = false;
            for correction in &missed {
                if (correction.may_change)(block.settings.row(0)) {
                    is_outdated = true;
                    self.add_subject(correction.subject);
                }
            }
            if is_outdated {
                self.add_case(case);
            }
            Ok(())
        })
    }

    fn add_subject(&mut self, subject: &'static str) {
        if !self.subjects.contains(&subject) {
            self.subjects.push(subject);
        }
    }

    fn add_case(&mut self, case: u64) {
        self.count += 1;
        if let Some(last) = self.stretches.last_mut().filter(|last| last.end == case) {
            last.end += 1;
        } else if self.stretches.len() < MOST_NAMED {
            self.stretches.push(case..case + 1);
        }
    }

    /// The first outdated case, counted from 0.
    pub fn first(&self) -> Option<u64> {
        self.stretches.first().map(|stretch| stretch.start)
    }

    /// A sentence that names the outdated cases, if there are any.
    pub fn in_words(&self) -> Option<String> {
        let (mut names, mut named) = (Vec::new(), 0);
        for Range { start, end } in &self.stretches {
            names.push(if end - start == 1 {
                end.to_string()
            } else {
                format!("{} to {end}", start + 1)
            });
            named += end - start;
        }
        if named < self.count {
            names.push(format!("and {} more", self.count - named));
        }

        let noun = if self.count == 1 { "case" } else { "cases" };
        (self.count > 0).then(|| {
            format!(
                "an earlier release computed {noun} {} without the corrections to {}",
                names.join(", "),
                self.subjects.join(", and to ")
            )
        })
    }
}
