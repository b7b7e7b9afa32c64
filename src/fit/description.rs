//! A fit as the user describes it, and the residuals that it minimises.

use super::unknown::Unknown;
use crate::conduction::Accuracy;
use crate::error::{Result, finite, positive, require};

/// Finds some inputs of any model from measurements of its result, with their standard errors.
///
/// It minimises Σ ln²(model/measured), or Σ [(model − measured)/σ]² with stated [`errors`]. The
/// covariance is (JᵀJ)⁻¹, times that sum over (measurements − unknowns) if no errors are stated.
///
/// [`errors`]: Self::errors
///
/// ```
/// use dropwise::{Cooling, Fit, Fluid, Solver, Surface, Unknown};
///
/// let (steam, solver) = (Fluid::water_at_pressure(12e3)?, Solver::new());
/// let delta_ts = [1.0, 2.0, 4.5, 8.0];
/// let fit = Fit::new([134.7e3, 138.9e3, 122.5e3, 136.1e3])
///     .unknown(Unknown::positive("the site density", 2.5e11));
///
/// let fitted = fit.solve(|values| {
///     let surface = Surface::new(95_f64.to_radians()).site_density(values[0]);
///     let cooled = delta_ts.map(|delta_t| solver.surface(&surface, &steam, &Cooling::subcooling(delta_t)));
///     cooled.into_iter().map(|cooled| Ok(cooled?.flux()?.coefficient)).collect()
/// })?;
/// assert!(fitted.warnings.is_empty());
/// println!("{:.2e} ± {:.1e} sites per m²", fitted.values[0], fitted.standard_errors[0].unwrap());
/// # Ok::<(), dropwise::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Fit {
    pub(super) measured: Vec<f64>,
    pub(super) errors: Option<Vec<f64>>,
    pub(super) unknowns: Vec<Unknown>,
    pub(super) precision: f64,
    pub(super) is_local: bool,
}

impl Fit {
    /// A fit to these measurements, with no unknown yet.
    pub fn new(measured: impl Into<Vec<f64>>) -> Self {
        Self {
            measured: measured.into(),
            errors: None,
            unknowns: Vec::new(),
            precision: Accuracy::BUILT_IN,
            is_local: false,
        }
    }

    /// One standard deviation of each measurement, in the measurement's own unit.
    pub fn errors(self, errors: impl Into<Vec<f64>>) -> Self {
        Self { errors: Some(errors.into()), ..self }
    }

    /// Adds an input to find, after those added before.
    pub fn unknown(mut self, unknown: Unknown) -> Self {
        self.unknowns.push(unknown);
        self
    }

    /// The model's relative error, which is 10⁻⁶ by default. A result may jump by that much between
    /// two meshes, so the fit takes its differences far larger.
    pub fn precision(self, precision: f64) -> Self {
        Self { precision, ..self }
    }

    /// Goes only downhill from the start, for a model that is slow at values far from it.
    ///
    /// Otherwise a fit that ends in doubt, or has no measurement to spare, also tries some twenty
    /// other values of each unknown. That finds a better minimum, or a second solution.
    pub fn local(self) -> Self {
        Self { is_local: true, ..self }
    }

    pub(super) fn check(&self) -> Result<()> {
        let (measurements, unknowns) = (self.measured.len(), self.unknowns.len());
        require!(unknowns > 0, "a fit needs an unknown");
        require!(
            measurements >= unknowns,
            "a fit needs a measurement for each unknown, but has {measurements} for {unknowns}"
        );
        require!(
            self.precision > 0.0 && self.precision < 1.0,
            "a fit's precision must be above 0 and below 1, not {:?}",
            self.precision
        );
        self.unknowns.iter().try_for_each(Unknown::check)?;
        for &measured in &self.measured {
            finite("a measurement", measured)?;
        }

        let Some(errors) = &self.errors else {
            require!(
                !self.measured.contains(&0.0),
                "a measurement of 0 has no ratio to the model, so the fit needs the measurements' errors"
            );
            return Ok(());
        };
        require!(
            errors.len() == measurements,
            "there are {measurements} measurements, but {} errors",
            errors.len()
        );
        errors.iter().try_for_each(|&error| positive("a measurement's error", error).map(drop))
    }

    pub(super) fn values_at(&self, coordinates: &[f64]) -> Vec<f64> {
        let pairs = self.unknowns.iter().zip(coordinates);
        pairs.map(|(unknown, &coordinate)| unknown.value_at(coordinate)).collect()
    }

    /// The measurements beyond those that the unknowns need.
    pub(super) fn degrees_of_freedom(&self) -> usize {
        self.measured.len() - self.unknowns.len()
    }

    /// It is not finite if the model has the wrong sign for a logarithm.
    pub(super) fn residual(&self, row: usize, model: f64) -> f64 {
        match &self.errors {
            Some(errors) => (model - self.measured[row]) / errors[row],
            None => (model / self.measured[row]).ln(),
        }
    }

    /// How far a residual moves for each unit of relative change in the model.
    pub(super) fn weight(&self, row: usize, model: f64) -> f64 {
        match &self.errors {
            Some(errors) => {
                if model == 0.0 {
                    1.0
                } else {
                    model.abs() / errors[row]
                }
            }
            None => 1.0,
        }
    }

    pub(super) fn rms_of(&self, model: &[f64]) -> Option<f64> {
        let mut sum = 0.0;
        for (model, measured) in model.iter().zip(&self.measured) {
            sum += (model / measured).ln().powi(2);
        }
        Some((sum / model.len() as f64).sqrt()).filter(|rms| rms.is_finite())
    }
}
