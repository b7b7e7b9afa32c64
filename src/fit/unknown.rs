//! An input that a fit finds, and the coordinate in which it is searched for.
//!
//! The coordinate of a positive unknown is its logarithm. Any other has asinh(x/c), with c a small
//! share of its start. That is a logarithm too, but near 0, which it can reach and pass.

use crate::error::{Result, finite, require};

/// c over the start.
const LINEAR_BELOW: f64 = 0.01;
/// No coordinate goes further than this from its start, so that no value overflows.
const FURTHEST: f64 = 80.0;

/// One input of a model, which a [`Fit`](crate::Fit) is to find.
#[derive(Clone, Debug)]
#[must_use]
pub struct Unknown {
    pub(super) name: String,
    pub(super) start: f64,
    is_positive: bool,
    pub(super) limits: [f64; 2],
}

impl Unknown {
    /// An unknown that may be zero or negative. Warnings call it by `name`.
    ///
    /// `start` also tells the fit its usual size, which is taken for 1 if it is 0.
    pub fn new(name: impl Into<String>, start: f64) -> Self {
        let limits = [f64::NEG_INFINITY, f64::INFINITY];
        Self { name: name.into(), start, is_positive: false, limits }
    }

    /// An unknown that is always above zero, such as a density of sites.
    pub fn positive(name: impl Into<String>, start: f64) -> Self {
        Self { is_positive: true, ..Self::new(name, start) }
    }

    /// The least and the greatest value that it may take. Either may be infinite.
    pub fn within(self, least: f64, greatest: f64) -> Self {
        Self { limits: [least, greatest], ..self }
    }

    pub(super) fn check(&self) -> Result<()> {
        let Self { name, start, limits: [least, greatest], .. } = self;
        finite(&format!("the start of {name}"), *start)?;
        require!(
            !self.is_positive || *start > 0.0,
            "{name} is positive, so it cannot start at {start}"
        );
        require!(
            least < greatest && (least..=greatest).contains(&start),
            "{name} cannot start at {start} and stay between {least} and {greatest}"
        );
        Ok(())
    }

    fn linear_scale(&self) -> f64 {
        LINEAR_BELOW * if self.start == 0.0 { 1.0 } else { self.start.abs() }
    }

    pub(super) fn coordinate_of(&self, value: f64) -> f64 {
        if self.is_positive { value.max(0.0).ln() } else { (value / self.linear_scale()).asinh() }
    }

    /// The range of its coordinate.
    pub(super) fn range(&self) -> [f64; 2] {
        let start = self.coordinate_of(self.start);
        self.limits.map(|limit| self.coordinate_of(limit).clamp(start - FURTHEST, start + FURTHEST))
    }

    /// The limit that a coordinate has reached, if any.
    pub(super) fn limit_at(&self, coordinate: f64) -> Option<f64> {
        let [least, greatest] = self.limits;
        if coordinate <= self.coordinate_of(least) {
            return Some(least);
        }
        (coordinate >= self.coordinate_of(greatest)).then_some(greatest)
    }

    pub(super) fn value_at(&self, coordinate: f64) -> f64 {
        let value = if self.is_positive {
            coordinate.exp()
        } else {
            self.linear_scale() * coordinate.sinh()
        };
        // Rounding must not take a value past its limit, nor leave it just short.
        self.limit_at(coordinate).unwrap_or(value.clamp(self.limits[0], self.limits[1]))
    }

    /// The derivative of the value by the coordinate.
    pub(super) fn stretch_at(&self, coordinate: f64) -> f64 {
        if self.is_positive { coordinate.exp() } else { self.linear_scale() * coordinate.cosh() }
    }
}
