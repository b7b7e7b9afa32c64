//! A fit with its model: the residuals at any coordinates.

use super::description::Fit;
use crate::error::{Error, Result, require};
use crate::text::significant;
use nalgebra::DVector;

type Model<'a> = &'a mut dyn FnMut(&[f64]) -> Result<Vec<f64>>;

pub(super) struct Problem<'a> {
    pub fit: &'a Fit,
    model: Model<'a>,
    /// Once this is set, the model is not called again.
    pub is_cancelled: bool,
}

/// The model at one value of each unknown.
#[derive(Clone)]
pub(super) struct Point {
    pub coordinates: Vec<f64>,
    pub model: Vec<f64>,
    pub residuals: DVector<f64>,
    /// The sum of the squares of the residuals.
    pub cost: f64,
}

impl<'a> Problem<'a> {
    pub fn new(fit: &'a Fit, model: Model<'a>) -> Self {
        Self { fit, model, is_cancelled: false }
    }

    /// An error means that the model refuses these values.
    pub fn at(&mut self, coordinates: Vec<f64>) -> Result<Point> {
        if self.is_cancelled {
            return Err(Error::Cancelled);
        }
        let model = (self.model)(&self.fit.values_at(&coordinates));
        self.is_cancelled = matches!(model, Err(Error::Cancelled));

        let (model, measured) = (model?, &self.fit.measured);
        require!(
            model.len() == measured.len(),
            "there are {} measurements, but the model gives {} results",
            measured.len(),
            model.len()
        );
        let residuals = DVector::from_fn(model.len(), |row, _| self.fit.residual(row, model[row]));
        if let Some(row) = residuals.iter().position(|residual| !residual.is_finite()) {
            let [model, measured] = [model[row], measured[row]].map(|value| significant(value, 6));
            return Err(Error::Input(format!(
                "the model gives {model} for a measurement of {measured}, and their ratio has no logarithm"
            )));
        }

        let cost = residuals.norm_squared();
        require!(cost.is_finite(), "the model is out of all scale with the measurements' errors");
        Ok(Point { coordinates, model, residuals, cost })
    }

    /// The model with one coordinate moved from those of a point.
    pub fn moved(&mut self, from: &[f64], unknown: usize, coordinate: f64) -> Result<Point> {
        let mut coordinates = from.to_vec();
        coordinates[unknown] = coordinate;
        self.at(coordinates)
    }
}

impl Point {
    /// The greatest relative change of the model that a change of the residuals stands for.
    pub fn relative_size(&self, change: &DVector<f64>, fit: &Fit) -> f64 {
        let mut greatest = 0.0_f64;
        for (row, &model) in self.model.iter().enumerate() {
            greatest = greatest.max(change[row].abs() / fit.weight(row, model));
        }
        greatest
    }

    /// The standard deviation of one residual, as this point's residuals tell it.
    pub fn scatter(&self, fit: &Fit) -> f64 {
        (self.cost / fit.degrees_of_freedom().max(1) as f64).sqrt()
    }
}
