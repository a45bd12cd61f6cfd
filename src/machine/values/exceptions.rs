//! Raising an error, and catching it.
//!
//! To a program, an error is a triple of a kind, a message and a payload. `try x` is `(True, x)`
//! once `x` is evaluated. If an error comes up meanwhile, the machine drops what it has begun since
//! the innermost `try` that waits, and makes that `(False, triple)`.

use super::builtins::{BuiltInCall, BuiltInResult};
use super::{Obstacle, Seen, Template, Values, route_to_field};
use crate::term::child::ARGUMENT;
use crate::term::{Atom, Constructor, DataDeclaration};

/// The message of an error is cut off here, since the string may be endless.
const LONGEST_MESSAGE: usize = 2000;
/// A newtype that holds itself has boxes without end.
const MOST_BOXES: usize = 100;

/// Where an error comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorSort {
    ErrorCall,
    DivisionByZero,
    FailedMatch,
    Other,
    /// The call is a `throw`, whose argument is the triple.
    Thrown,
}

impl ErrorSort {
    /// The error as a program sees it. `argument` gives the first argument of the call that failed.
    pub fn triple<R>(self, message: &str, argument: impl FnOnce() -> R) -> Template<R> {
        let kind = match self {
            ErrorSort::ErrorCall => 0,
            ErrorSort::DivisionByZero => 1,
            ErrorSort::FailedMatch => 2,
            ErrorSort::Other => 3,
            ErrorSort::Thrown => return Template::Existing(argument()),
        };
        let payload = Template::atom(Constructor::tuple(0));
        Template::tuple([Template::int(kind), Template::string(message), payload])
    }
}

impl<R> Template<R> {
    /// What `try` gives for an error.
    pub fn caught(triple: Template<R>) -> Template<R> {
        Template::tuple([Template::atom(false), triple])
    }

    /// Whether this result of `try` is that of an error.
    pub fn is_caught(&self) -> bool {
        let Template::App(pair) = self else {
            return false;
        };
        matches!(&pair[0], Template::App(first)
            if matches!(&first[1], Template::Atom(Atom::Con(flag)) if flag.truth() == Some(false)))
    }
}

impl<S: Values> BuiltInCall<'_, S> {
    /// `error "…"` is raised once its message is evaluated.
    pub fn raise(&self) -> BuiltInResult<S> {
        let message = self.string(0, LONGEST_MESSAGE)?;
        Err(Obstacle::Error(ErrorSort::ErrorCall, message))
    }

    /// So is `throw (kind, "…", payload)`.
    pub fn throw(&self) -> BuiltInResult<S> {
        let fields = self.fields(DataDeclaration::Tuple(3), "a tuple of 3")?;
        let route: Vec<usize> = route_to_field(1, 3).collect();
        let message = self.string_inside(0, &route, fields[1], LONGEST_MESSAGE)?;
        Err(Obstacle::Error(ErrorSort::Thrown, message))
    }

    /// `try x  →  (True, x)`, once `x` is evaluated. Like `seq`, it looks through a newtype's box.
    pub fn attempt(&self) -> BuiltInResult<S> {
        let mut seen = self.value(0)?;
        let mut route = Vec::new();
        while let Some(inside) = seen.inside_newtype()
            && route.len() < MOST_BOXES
        {
            route.push(ARGUMENT);
            seen = self.store.inspect(inside);
            if matches!(seen, Seen::Unevaluated) {
                return Err(Obstacle::Needs(0, route));
            }
        }
        Ok(Template::tuple([Template::atom(true), self.argument(0)]))
    }
}
