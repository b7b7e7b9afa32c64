//! The one error type, and checks on numbers that callers pass in.

use crate::remedy::Remedy;
use crate::text::significant;
use std::path::{Path, PathBuf};

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a computation gave no answer. Each message is one line that names the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is out of range, or the arguments contradict each other.
    #[error("{0}")]
    Input(String),
    /// One input of a [`Solver`](crate::Solver), a [`Film`](crate::Film) or a count of drops is
    /// out of range, or contradicts the others.
    #[error("{reason}")]
    #[non_exhaustive]
    Argument {
        /// The input to change.
        parameter: Parameter,
        /// What is wrong with it.
        reason: String,
    },
    /// A mesh is malformed, or is not a valid r-z section.
    #[error("{0}")]
    Mesh(String),
    /// The fluid lacks a property that this computation needs. Holds the property's key.
    #[error(
        "the fluid has no `{0}`, which this computation needs; add it to the fluid's properties"
    )]
    MissingProperty(&'static str),
    /// A file could not be read.
    #[error("cannot read {}: {reason}", path.display())]
    #[non_exhaustive]
    Read {
        /// The file.
        path: PathBuf,
        /// What the system said.
        reason: String,
    },
    /// A file could not be written. An earlier file of that name is untouched.
    #[error("cannot write {}: {reason}", path.display())]
    #[non_exhaustive]
    Write {
        /// The file.
        path: PathBuf,
        /// What the system said.
        reason: String,
    },
    /// Conjugate gradients reached their iteration limit.
    #[error(
        "conjugate gradients stopped after {iterations} iterations at a relative residual of \
         {residual:.1e}, short of {target:.1e}; try the `cholesky` preconditioner"
    )]
    #[non_exhaustive]
    NotConverged {
        /// Iterations done.
        iterations: usize,
        /// The preconditioned residual, relative to the first.
        residual: f64,
        /// The residual that was asked for.
        target: f64,
    },
    /// The matrix is not positive definite, as far as rounding lets one tell.
    #[error(
        "the matrix is not positive definite (found {value:.1e} at step {step}); look for \
         degenerate cells or extreme ratios between the inputs"
    )]
    #[non_exhaustive]
    IndefiniteMatrix {
        /// The iteration, or the row of the factorisation.
        step: usize,
        /// The curvature or pivot that should have been positive.
        value: f64,
    },
    /// The preconditioner is not positive definite.
    #[error(
        "the preconditioner is not positive definite (found {value:.1e} at iteration \
         {iteration}); try the `cholesky` preconditioner"
    )]
    #[non_exhaustive]
    IndefinitePreconditioner {
        /// The iteration.
        iteration: usize,
        /// The product r·M⁻¹r that should have been positive.
        value: f64,
    },
    /// Refinement ended, at the limit of rounding or of size, before the tolerance was met.
    #[error("missed the tolerance {tolerance:.1e}: the relative error reached is {reached:.1e}{}", worst_at(*place))]
    #[non_exhaustive]
    ToleranceMissed {
        /// The relative error that was asked for.
        tolerance: f64,
        /// The smallest relative error reached.
        reached: f64,
        /// On an imported mesh, the (r, z) in m at which the error is greatest.
        place: Option<[f64; 2]>,
    },
    /// The steady flow in a drop could not be followed up to its Marangoni number.
    #[error(
        "no steady flow was found at Ma = {marangoni:.0}: it was followed as far as Ma = {reached:.0}, \
         beyond which it may be unsteady or no longer axisymmetric"
    )]
    #[non_exhaustive]
    NoSteadyFlow {
        /// The drop's Marangoni number.
        marangoni: f64,
        /// The last at which a steady flow was found.
        reached: f64,
    },
    /// The caller stopped a simulation.
    #[error("the simulation was cancelled")]
    Cancelled,
    /// A drop that was to grow has evaporated before its time was up.
    #[error("the drop evaporates away after {} s", significant(*time, 6))]
    #[non_exhaustive]
    Evaporated {
        /// When it was gone, in s from the start.
        time: f64,
    },
}

/// The input that an [`Error::Argument`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
// As a single byte, it would make every `Result` move in unaligned pieces, which slows sweeps.
#[repr(usize)]
pub enum Parameter {
    /// A drop's size.
    Size,
    /// The wall's temperature or its subcooling, whichever was given.
    Wall,
    /// The coolant's temperature.
    CoolantTemperature,
    /// The coolant's coefficient.
    CoolantCoefficient,
    /// The temperature of a superheated vapour.
    VaporTemperature,
    /// The temperature of a radiator that faces a film.
    RadiatorTemperature,
    /// The counted drops.
    Drops,
    /// The area that drops were counted in.
    FieldArea,
    /// The least diameter that counts.
    Resolution,
    /// The radius at which drops depart.
    LargestRadius,
    /// The side of a simulated patch.
    Side,
    /// Its nucleation sites.
    Sites,
    /// The whole time of a simulation, or of a drop's growth.
    Time,
    /// The part of it that is left out of the means.
    SettlingTime,
    /// A simulation's law for one drop.
    Law,
    /// The amount of gas in the vapour: its fraction or the total pressure, whichever was given.
    Gas,
    /// The pillars under the drops.
    Pillars,
    /// The receding contact angle.
    RecedingAngle,
}

impl Parameter {
    pub(crate) fn refuse(self, reason: impl Into<String>) -> Error {
        Error::Argument { parameter: self, reason: reason.into() }
    }

    /// Ties an error of input to this parameter. Other errors have other causes.
    pub(crate) fn blame(self, error: Error) -> Error {
        if let Error::Input(reason) = error { self.refuse(reason) } else { error }
    }
}

fn worst_at(place: Option<[f64; 2]>) -> String {
    place.map_or(String::new(), |[r, z]| {
        format!(
            "; the error is greatest near r = {r:.4e} m, z = {z:.4e} m, so round off any sharp corner there, or allow a larger tolerance"
        )
    })
}

impl Error {
    /// A short name for programs to match, such as `mesh`. Unlike the wording, it never changes.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Input(_) | Self::Argument { .. } => "input",
            Self::Mesh(_) => "mesh",
            Self::MissingProperty(_) => "missing-property",
            Self::Read { .. } => "read",
            Self::Write { .. } => "write",
            Self::NotConverged { .. } => "not-converged",
            Self::IndefiniteMatrix { .. } | Self::IndefinitePreconditioner { .. } => "indefinite",
            Self::ToleranceMissed { .. } => "tolerance-missed",
            Self::NoSteadyFlow { .. } => "no-steady-flow",
            Self::Cancelled => "cancelled",
            Self::Evaporated { .. } => "evaporated",
        }
    }

    /// The message without its [`remedy`](Self::remedy).
    pub fn cause(&self) -> String {
        let message = self.to_string();
        Remedy::split_from(&message).map_or(message.as_str(), |(cause, _)| cause).into()
    }

    /// The change of input that would mend it, if one is known.
    pub fn remedy(&self) -> Option<Remedy> {
        Remedy::split_from(&self.to_string()).map(|(_, remedy)| remedy)
    }

    /// Whether the caller can mend it by giving other inputs.
    pub fn is_bad_input(&self) -> bool {
        matches!(self.kind(), "input" | "mesh" | "missing-property" | "read")
    }

    /// Says which mesh a fault of a mesh is in.
    pub(crate) fn in_mesh(self, path: &Path) -> Self {
        if let Self::Mesh(problem) = self {
            Self::Mesh(format!("{}: {problem}", path.display()))
        } else {
            self
        }
    }

    pub(crate) fn read(path: &Path, reason: impl ToString) -> Self {
        Self::Read { path: path.into(), reason: reason.to_string() }
    }

    pub(crate) fn write(path: &Path, reason: impl ToString) -> Self {
        Self::Write { path: path.into(), reason: reason.to_string() }
    }
}

/// Returns early with [`Error::Input`] unless the condition holds. NaN fails any comparison.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::error::refusal(format_args!($($message)+)));
        }
    };
}
pub(crate) use require;

/// Out of line, so that a check which passes costs only its test.
#[cold]
#[inline(never)]
pub(crate) fn refusal(message: std::fmt::Arguments) -> Error {
    Error::Input(message.to_string())
}

#[inline]
pub(crate) fn positive(name: &str, value: f64) -> Result<f64> {
    require!(value > 0.0 && value.is_finite(), "{name} must be positive and finite, not {value:?}");
    Ok(value)
}

pub(crate) fn non_negative(name: &str, value: f64) -> Result<f64> {
    require!(value >= 0.0 && value.is_finite(), "{name} must be zero or positive, not {value:?}");
    Ok(value)
}

#[inline]
pub(crate) fn finite(name: &str, value: f64) -> Result<f64> {
    require!(value.is_finite(), "{name} must be a finite number, not {value:?}");
    Ok(value)
}
