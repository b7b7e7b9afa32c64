//! Least squares: the values of a model's inputs that bring it nearest to measurements.
//!
//! `descent` goes downhill from one start, on the `slopes` that differences give. `search` tries
//! other starts where that ends in doubt. `statistics` and `doubts` then judge what was found.

mod descent;
mod description;
mod doubts;
mod problem;
mod search;
mod slopes;
mod statistics;
mod step;
mod unknown;

pub use description::Fit;
pub use unknown::Unknown;

use crate::error::{Error, Result};
use crate::warning::Warning;
use problem::Problem;
use statistics::Uncertainty;

/// What a [`Fit`] has found. Its lists of values are in the order of the unknowns.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fitted {
    /// The best value of each unknown.
    pub values: Vec<f64>,
    /// One standard deviation of each value. There is none for an unknown that the data do not fix,
    /// and none at all with as many unknowns as measurements and no stated errors.
    pub standard_errors: Vec<Option<f64>>,
    /// The covariance of the values. It is NaN wherever there is no standard error.
    pub covariance: Vec<Vec<f64>>,
    /// The correlation of the values. It is NaN for an unknown that has no effect.
    pub correlation: Vec<Vec<f64>>,
    /// The model at these values, for each measurement.
    pub model: Vec<f64>,
    /// The root mean square of ln(model/measured), unless one of those ratios is not positive.
    pub rms: Option<f64>,
    /// Why the values may not be what they seem. Always look at these.
    pub warnings: Vec<Warning>,
}

impl Fit {
    /// Finds the unknowns. For a value of each, `model` gives a result for each measurement.
    ///
    /// The fit steps back from values for which `model` gives an error, and returns that error only
    /// if it finds no others. [`Error::Cancelled`] ends it at once.
    pub fn solve(&self, mut model: impl FnMut(&[f64]) -> Result<Vec<f64>>) -> Result<Fitted> {
        self.check()?;
        let mut problem = Problem::new(self, &mut model);
        let found = search::best_minimum(&mut problem);
        if problem.is_cancelled {
            return Err(Error::Cancelled);
        }

        let (best, rivals) = found?;
        let uncertainty = Uncertainty::at(self, &best);
        let warnings = doubts::warnings(self, &best, &uncertainty, &rivals);
        let unknowns = 0..self.unknowns.len();
        Ok(Fitted {
            values: self.values_at(&best.point.coordinates),
            standard_errors: unknowns.map(|k| uncertainty.standard_error(k)).collect(),
            covariance: uncertainty.covariance,
            correlation: uncertainty.correlation,
            rms: self.rms_of(&best.point.model),
            model: best.point.model,
            warnings,
        })
    }
}
