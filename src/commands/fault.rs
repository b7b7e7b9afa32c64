//! What can be wrong with a case, and which flag is to blame.

use super::flag::Flag;
use crate::Error;

/// A temperature below this many K was probably meant in °C, if it is refused.
const CELSIUS_BELOW: f64 = 250.15;

/// An error, with the flag that caused it if that is known.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub error: Error,
    pub flag: Option<&'static Flag>,
}

pub(crate) type Outcome<T> = Result<T, Fault>;

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self { error, flag: None }
    }
}

impl Flag {
    /// Blames a flag for a temperature, and offers °C where that was probably meant.
    pub fn blame_temperature(&'static self, kelvin: f64, error: Error) -> Fault {
        if kelvin < CELSIUS_BELOW {
            self.refuse(format!("{error}; did you mean `{kelvin}C`?"))
        } else {
            self.blame(error)
        }
    }

    pub fn blame(&'static self, error: Error) -> Fault {
        Fault { error, flag: Some(self) }
    }

    pub fn refuse(&'static self, reason: impl Into<String>) -> Fault {
        self.blame(Error::Input(reason.into()))
    }
}
