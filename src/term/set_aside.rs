//! Why a declaration is set aside: it is correct Haskell for all we know, but needs something that
//! is not here.

use std::fmt;

use super::Name;
use crate::source::{Diagnostic, Span};

/// A part of Haskell that has no meaning here.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    /// A name that the library merely lacks.
    Library,
    Foreign,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SetAsideReason {
    Feature(Feature),
    Module(Name),
    /// A language extension that is not read.
    Extension(Name),
}

/// What is lacking, and the message that points at the place which needs it.
#[derive(Clone, Debug)]
pub struct Cause {
    pub need: SetAsideReason,
    pub diagnostic: Diagnostic,
}

impl Feature {
    fn name(self) -> &'static str {
        match self {
            Feature::Library => "a name that is missing from this library",
            Feature::Foreign => "foreign functions",
        }
    }

    /// `what` is the subject of the sentence "… needs foreign functions".
    pub fn needed_by(self, what: &str, span: Span) -> Cause {
        let name = self.name();
        let message = match self {
            Feature::Library => format!("{what} is missing from this library"),
            Feature::Foreign => format!("{what} needs {name}, which are not supported"),
        };
        Cause {
            need: SetAsideReason::Feature(self),
            diagnostic: Diagnostic::syntax(span, message),
        }
    }
}

impl Cause {
    pub fn extension(extension: Name, span: Span) -> Cause {
        let message = format!("the extension `{extension}` is not supported");
        Cause {
            need: SetAsideReason::Extension(extension),
            diagnostic: Diagnostic::syntax(span, message),
        }
    }
}

/// It completes the sentence "… needs".
impl fmt::Display for SetAsideReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            SetAsideReason::Feature(feature) => f.write_str(feature.name()),
            SetAsideReason::Module(module) => write!(f, "the missing module `{module}`"),
            SetAsideReason::Extension(extension) => write!(f, "the extension `{extension}`"),
        }
    }
}
