//! What can be wrong with a line of a reduction, and the verdict on the whole.

use crate::machine::{Answer, End};
use crate::scene::shorten;
use crate::source::{Diagnostic, ErrorKind};
use crate::syntax::arrow::NormalForm;
use crate::term::{Term, budget};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Capture,
    AnotherRedex,
    SkipsSteps,
    NoChange,
    NoStep,
    AlreadyNormal,
    NotYetNormal,
    /// The line follows, but not in the way that its arrow says.
    WrongArrow,
    /// The terms are too large, the strategy's states are not terms, or a search gave out.
    Unchecked,
}

impl Fault {
    pub fn name(self) -> &'static str {
        match self {
            Fault::Capture => "capture",
            Fault::AnotherRedex => "another-redex",
            Fault::SkipsSteps => "skips-steps",
            Fault::NoChange => "no-change",
            Fault::NoStep => "no-step",
            Fault::AlreadyNormal => "already-normal",
            Fault::NotYetNormal => "not-yet-normal",
            Fault::WrongArrow => "wrong-arrow",
            Fault::Unchecked => "unchecked",
        }
    }
}

pub struct MarkedWorking {
    /// How many steps are right, from the first.
    pub right: usize,
    /// How the reduction ends, or its first error.
    pub verdict: Result<String, (Fault, Diagnostic)>,
}

/// What is wrong with a line.
pub struct Diagnosis {
    pub fault: Fault,
    pub message: String,
    pub hint: Option<String>,
}

impl Diagnosis {
    pub fn new(fault: Fault, message: impl Into<String>) -> Diagnosis {
        Diagnosis {
            fault,
            message: message.into(),
            hint: None,
        }
    }

    pub fn hint(self, hint: impl Into<String>) -> Diagnosis {
        Diagnosis {
            hint: Some(hint.into()),
            ..self
        }
    }

    /// Work that ran out of time or memory has left a verdict that cannot be believed.
    pub fn within_budget<T>(verdict: Result<T, Diagnosis>) -> Result<T, Diagnosis> {
        match budget::spent() {
            Some(spent) => {
                let message = format!("this could not be checked: {spent}");
                Err(Diagnosis::new(Fault::Unchecked, message))
            }
            None => verdict,
        }
    }

    pub fn not_in(form: NormalForm) -> Diagnosis {
        let message = format!(
            "its arrow says that this is in {}, and it is not",
            form.name()
        );
        Diagnosis::new(Fault::NotYetNormal, message)
    }

    pub fn no_normal_form(end: &End) -> Diagnosis {
        let message = format!("the line before reached no normal form: {}", end.reason);
        Diagnosis::new(Fault::Unchecked, message)
    }

    pub fn another_normal_form(reached: &Answer) -> Diagnosis {
        let hint = format!("that is `{}`", shorten(&reached.result, 100));
        Diagnosis::new(
            Fault::NoStep,
            "this is not the normal form of the line before",
        )
        .hint(hint)
    }

    pub fn no_renaming() -> Diagnosis {
        let message = "this differs from the line before in more than the names of bound variables";
        Diagnosis::new(Fault::NoStep, message)
    }

    pub fn no_expansion() -> Diagnosis {
        let message = "with all definitions written out, this still differs from the line before";
        Diagnosis::new(Fault::NoStep, message)
    }

    pub fn no_eta_step() -> Diagnosis {
        Diagnosis::new(
            Fault::NoStep,
            "no single η-step joins this and the line before",
        )
        .hint("`λx. f x` becomes `f`, if `x` is not free in `f`")
    }

    pub fn no_step_back() -> Diagnosis {
        let message = "the arrow points back, but no single step gives the line before from this";
        Diagnosis::new(Fault::NoStep, message)
    }

    pub fn at(self, line: &Term) -> (Fault, Diagnostic) {
        let kind = match self.fault {
            Fault::Unchecked => ErrorKind::Limit,
            _ => ErrorKind::Runtime,
        };
        let diagnostic = Diagnostic {
            hint: self.hint,
            ..Diagnostic::new(kind, self.message).at(line.span())
        };
        (self.fault, diagnostic)
    }
}
