//! A note that a model was stretched. The result is still given.

use std::borrow::Cow;
use std::fmt;

/// Says why a result may be doubtful. Printing it gives one line for people.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    kind: &'static str,
    message: Cow<'static, str>,
}

impl Warning {
    pub(crate) fn new(kind: &'static str, message: impl Into<Cow<'static, str>>) -> Self {
        Self { kind, message: message.into() }
    }

    /// A short name for programs to match, such as `gravity`. Unlike the wording, it never changes.
    pub fn kind(&self) -> &'static str {
        self.kind
    }

    /// The text for people.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message)
    }
}
