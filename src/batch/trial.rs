//! Computes one result of single cases aside from the run, for a fit or for a plot's line.

use crate::cases::Plan;
use crate::commands::{Block, Caches, Fault, Heading, Request};
use crate::{Accuracy, Error};

/// The usual relative error on a mesh file, or with flow.
const COARSE: f64 = 1e-4;

pub(super) struct Trials<'a> {
    pub plan: &'a Plan,
    caches: &'a Caches,
    headings: Vec<Heading>,
}

impl<'a> Trials<'a> {
    pub fn new(plan: &'a Plan, caches: &'a Caches) -> Self {
        Self { plan, caches, headings: plan.command.headings() }
    }

    pub fn request<'r>(&'r self, fields: &'r [&'static str]) -> Request<'r> {
        Request::plain(fields, self.caches, &self.plan.side_files)
    }

    /// The number at a path within the heading at a place, for a block of one case.
    pub fn number(&self, case: &Block, heading: usize, path: &str) -> Result<f64, Fault> {
        let name = self.headings[heading].name;
        let mut results = self.plan.command.compute(case, &self.request(&[name]));
        if let Some((_, fault)) = results.faults.pop() {
            return Err(fault);
        }
        if let Some((_, miss)) = results.misses.pop() {
            return Err(miss.into());
        }

        let number = results.columns[heading].get(0, path).number();
        number.ok_or_else(|| Error::Input(format!("`{name}` has no value in this case")).into())
    }

    /// What the model computes for the flag at a place, if a field repeats that.
    pub fn computed_value(&self, case: &Block, index: usize) -> Option<f64> {
        let field = case.flags[index].field;
        let heading = self.headings.iter().position(|heading| heading.name == field)?;
        self.number(case, heading, "").ok()
    }
}

/// The relative error that a case's results may have.
pub(super) fn precision_of(case: &Block) -> f64 {
    let flag = |name: &str| case.flags.iter().find(|flag| flag.name == name);
    let inputs = case.row(0);
    match flag("tol").and_then(|tol| inputs.number(tol)) {
        Some(tolerance) => tolerance.clamp(1e-12, 1e-2),
        None if is_slow(case) || flag("order").is_some_and(|flag| inputs.is_given(flag)) => COARSE,
        None => Accuracy::BUILT_IN,
    }
}

/// Whether a case needs a solve of its own, as it has a mesh file or a flow.
pub(super) fn is_slow(case: &Block) -> bool {
    let has_mesh = case.flags.iter().any(|flag| flag.name == "mesh" && case.row(0).is_given(flag));
    has_mesh || crate::commands::has_flow(case.row(0))
}
