//! Results computed afresh, each beside a reference from theory or from an independent code.

mod conduction;
mod drops;
mod figures;
mod flows;
mod gas_layers;
mod hemisphere;
mod patches;
pub(crate) mod report;
mod textbook;

use crate::Result;
use crate::parallel;

pub(crate) struct Check {
    pub group: &'static str,
    pub source: &'static str,
    pub name: String,
    /// The computed value, or NaN if it could not be computed.
    pub value: f64,
    pub reference: f64,
    /// The tolerance, relative to the reference.
    pub tolerance: f64,
    /// A reason to fail other than the error.
    pub objection: Option<String>,
}

/// Checks that share a source.
#[derive(Clone, Copy)]
struct Group {
    name: &'static str,
    source: &'static str,
}

impl Group {
    fn check(
        self,
        name: impl Into<String>,
        value: Result<f64>,
        reference: f64,
        tolerance: f64,
    ) -> Check {
        let objection = value.as_ref().err().map(ToString::to_string);
        Check {
            group: self.name,
            source: self.source,
            name: name.into(),
            value: value.unwrap_or(f64::NAN),
            reference,
            tolerance,
            objection,
        }
    }
}

impl Check {
    pub fn error(&self) -> f64 {
        (self.value / self.reference - 1.0).abs()
    }

    pub fn passed(&self) -> bool {
        self.error() <= self.tolerance && self.objection.is_none()
    }
}

pub(crate) fn run_all() -> Vec<Check> {
    let groups: [fn() -> Vec<Check>; 14] = [
        drops::caps,
        drops::hemispheres,
        drops::classroom,
        drops::linear_mesh,
        drops::sessile,
        drops::walls,
        drops::surfaces,
        patches::patches,
        flows::flows,
        gas_layers::gas_layers,
        conduction::benchmarks,
        textbook::water,
        textbook::worked_examples,
        textbook::film_forms,
    ];
    parallel::map(groups, |group| group()).into_iter().flatten().collect()
}

/// The cells of a reference table that is compiled in, without its header.
fn rows(table: &'static str) -> impl Iterator<Item = Vec<&'static str>> {
    table.lines().skip(1).map(|line| line.split(',').collect())
}

fn number(cell: &str) -> f64 {
    cell.parse().expect("the reference tables hold numbers")
}

/// One figure of a result that several checks share.
fn part<T>(result: &Result<T>, figure: impl Fn(&T) -> f64) -> Result<f64> {
    result.as_ref().map(figure).map_err(Clone::clone)
}
