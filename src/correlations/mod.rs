//! Closed forms and empirical fits, as pure functions in SI units.
//!
//! A function with a limited range returns a [`Correlated`] value: outside the range it still
//! answers, with a warning. A formula marked † is the usual textbook form, and has not been checked
//! against its original source.

pub mod boiling;
pub mod dropwise;
pub mod film;
pub(crate) mod gas;

use crate::warning::Warning;

/// The Stefan–Boltzmann constant, in W/(m²·K⁴).
const STEFAN_BOLTZMANN: f64 = 5.670_374_419e-8;

/// A correlation's value, with a warning if it was used outside its range.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Correlated {
    /// The value, in the unit that the function states.
    pub value: f64,
    /// The warning, if the correlation was used outside its range.
    pub warning: Option<Warning>,
}

impl Correlated {
    fn new(value: f64, in_range: bool, kind: &'static str, message: &'static str) -> Self {
        Self { value, warning: (!in_range).then(|| Warning::new(kind, message)) }
    }

    /// The value, after adding any warning to a list.
    pub(crate) fn noting(self, warnings: &mut Vec<Warning>) -> f64 {
        warnings.extend(self.warning);
        self.value
    }
}

/// The net flux between two black surfaces, in W/m².
fn black_body_flux(hot: f64, cold: f64) -> f64 {
    STEFAN_BOLTZMANN * (hot * hot + cold * cold) * (hot + cold) * (hot - cold)
}
