//! The ways a run can end. None of them is a failure of the machine.

use crate::source::{Diagnostic, ErrorKind, Span};
use crate::term::budget::Spent;
use crate::term::journal::{self, Question};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Done,
    /// Proved never to finish.
    Loop,
    Limit,
    /// No rule applies, though this is not a result.
    Stuck,
    Error,
    /// No end, but a pause until the journal has the answer to a question.
    Waiting,
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Status::Done => "done",
            Status::Loop => "loop",
            Status::Limit => "limit",
            Status::Stuck => "stuck",
            Status::Error => "error",
            Status::Waiting => "waiting",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct End {
    pub status: Status,
    /// For `Done` the form that was reached; otherwise what happened.
    pub reason: String,
    pub span: Span,
    /// The error in the program that it comes of, if there is more to say of that.
    pub cause: Option<Box<Diagnostic>>,
    /// What it waits for.
    pub question: Option<Box<Question>>,
}

impl End {
    pub fn new(status: Status, reason: impl Into<String>) -> End {
        End {
            status,
            reason: reason.into(),
            span: Span::NONE,
            cause: None,
            question: None,
        }
    }

    pub fn waiting(question: Box<Question>) -> End {
        let reason = format!("the program is about to {question}");
        End {
            question: Some(question),
            ..End::new(Status::Waiting, reason)
        }
    }

    /// Whether it only waited, for an answer that has now come.
    pub fn is_answered(&self) -> bool {
        self.question.as_deref().is_some_and(journal::has_answer)
    }

    pub fn caused_by(error: Diagnostic) -> End {
        let status = if error.kind == ErrorKind::Limit {
            Status::Limit
        } else {
            Status::Error
        };
        End {
            status,
            reason: error.message.clone(),
            span: error.span,
            cause: Some(Box::new(error)),
            question: None,
        }
    }

    /// A word or two: `normal form`, `loop`, `stuck`.
    pub fn title(&self) -> &str {
        if self.status == Status::Done {
            &self.reason
        } else {
            self.status.name()
        }
    }

    pub fn diagnostic(&self) -> Diagnostic {
        if let Some(cause) = self.cause.as_deref() {
            return cause.clone();
        }
        let kind = if self.status == Status::Limit {
            ErrorKind::Limit
        } else {
            ErrorKind::Runtime
        };
        Diagnostic::new(kind, &self.reason).at(self.span)
    }
}

impl From<Spent> for End {
    fn from(spent: Spent) -> End {
        End::new(Status::Limit, spent.to_string())
    }
}
