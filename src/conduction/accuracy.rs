//! How accurately to solve, and what the reported error means.

use crate::error::{Error, Result, require};
use crate::fem::HIGHEST_ORDER;
use crate::linalg::Preconditioner;
use crate::mesh::Point;

/// How far to refine, and how to solve the equations.
///
/// The default is a relative error of 10⁻⁶ on a built-in mesh, and of 10⁻⁴ on an imported one.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Accuracy {
    goal: Option<Goal>,
    pub(crate) preconditioner: Preconditioner,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Goal {
    Tolerance(f64),
    Order(usize),
}

impl Accuracy {
    pub(crate) const BUILT_IN: f64 = 1e-6;
    pub(crate) const IMPORTED: f64 = 1e-4;
    pub(crate) const FLOW: f64 = 1e-4;

    /// Refine until the relative error is at most this, which must lie between 0 and 1.
    pub fn tolerance(relative_error: f64) -> Self {
        Self { goal: Some(Goal::Tolerance(relative_error)), ..Self::default() }
    }

    /// Do not refine: solve on the mesh as it is, with elements of this order, from 1 to 10.
    pub fn order(order: usize) -> Self {
        Self { goal: Some(Goal::Order(order)), ..Self::default() }
    }

    /// Use this preconditioner.
    #[must_use]
    pub fn preconditioner(self, preconditioner: Preconditioner) -> Self {
        Self { preconditioner, ..self }
    }

    /// The accuracy for a still drop, if a flow of this accuracy is to be added to it. It is the
    /// default one, unless that would use up more than a tenth of the flow's tolerance.
    #[must_use]
    pub fn before_flow(self) -> Self {
        let goal = match self.goal {
            Some(Goal::Tolerance(tolerance)) if tolerance < 10.0 * Self::BUILT_IN => {
                Some(Goal::Tolerance(0.1 * tolerance))
            }
            _ => None,
        };
        Self { goal, ..self }
    }

    pub(crate) fn goal(&self, default_tolerance: f64) -> Result<Goal> {
        let goal = self.goal.unwrap_or(Goal::Tolerance(default_tolerance));
        match goal {
            Goal::Tolerance(value) => {
                require!(
                    value > 0.0 && value < 1.0,
                    "the tolerance must lie between 0 and 1, not {value:?}"
                );
            }
            Goal::Order(order) => {
                require!(
                    (1..=HIGHEST_ORDER).contains(&order),
                    "the order must be from 1 to {HIGHEST_ORDER}, not {order}"
                );
            }
        }
        Ok(goal)
    }
}

impl Goal {
    pub fn order(self) -> Option<usize> {
        if let Self::Order(order) = self { Some(order) } else { None }
    }

    /// `place` is where most of the error is, if that is known.
    #[inline]
    pub fn check(self, reached: Option<f64>, place: Option<Point>) -> Result<()> {
        match (self, reached) {
            (Self::Tolerance(tolerance), Some(reached))
                if reached > tolerance || reached.is_nan() =>
            {
                Err(Error::ToleranceMissed { tolerance, reached, place })
            }
            _ => Ok(()),
        }
    }
}

/// Solves finer and finer problems until the bound meets the tolerance, or they stop helping.
/// Returns the tightest result.
pub(crate) fn refine<T>(
    tolerance: f64,
    attempts: impl Iterator<Item = Result<T>>,
    error: impl Fn(&T) -> f64,
) -> Result<T> {
    let (mut best, mut setbacks): (Option<T>, usize) = (None, 0);
    for attempt in attempts {
        let attempt = match attempt {
            Err(_) if best.is_some() => break,
            other => other?,
        };
        let (reached, so_far) = (error(&attempt), best.as_ref().map_or(f64::INFINITY, &error));
        setbacks = if reached < 0.9 * so_far || reached > 1e-3 { 0 } else { setbacks + 1 };
        if reached < so_far || best.is_none() {
            best = Some(attempt);
        }
        if reached <= tolerance || setbacks == 2 {
            break;
        }
    }
    Ok(best.expect("there is at least one attempt"))
}

/// What a result's relative error promises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The true value lies between the result times (1 − error) and the result.
    Bound,
    /// The error comes from comparing two orders of elements, and is no guarantee.
    Estimate,
    /// Two fixed temperatures meet, so the heat rate between them has no finite limit.
    Divergent,
}

impl ErrorKind {
    /// `bound`, `estimate` or `divergent`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Bound => "bound",
            Self::Estimate => "estimate",
            Self::Divergent => "divergent",
        }
    }
}
