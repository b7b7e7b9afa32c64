//! A note that a model was stretched. The result is still given.

use crate::remedy::Remedy;
use std::borrow::Cow;
use std::fmt;

/// Says why a result may be doubtful. Printing it gives one line for people, with the remedy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    kind: &'static str,
    message: Cow<'static, str>,
    remedy: Option<Remedy>,
}

impl Warning {
    pub(crate) fn new(kind: &'static str, message: impl Into<Cow<'static, str>>) -> Self {
        Self { kind, message: message.into(), remedy: None }
    }

    pub(crate) fn with_remedy(self, remedy: Remedy) -> Self {
        Self { remedy: Some(remedy), ..self }
    }

    /// A short name for programs to match, such as `gravity`. Unlike the wording, it never changes.
    pub fn kind(&self) -> &'static str {
        self.kind
    }

    /// What is doubtful, in words for people.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The change of input that would settle the doubt, if there is one.
    pub fn remedy(&self) -> Option<Remedy> {
        self.remedy
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message)?;
        self.remedy.map_or(Ok(()), |remedy| write!(f, "; {remedy}"))
    }
}
