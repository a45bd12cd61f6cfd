//! Church encodings: numbers and booleans written as pure abstractions.

use std::rc::Rc;

use super::{Atom, Lambda, Name, Node, Term, budget};
use crate::source::Span;

/// The largest number that is written out as a Church numeral.
pub const MAX_NUMERAL: u32 = 1 << 21;

pub fn numeral_too_large() -> String {
    format!("this Church numeral would be larger than the limit of {MAX_NUMERAL}")
}

impl Term {
    /// The Church numeral `λf x. fⁿ x`.
    pub fn numeral(n: u32, span: Span) -> Term {
        let f = Name::new("f");
        let x = Name::new("x");
        let function = Term::var(f, span);
        let mut body = Term::var(x, span);
        for _ in 0..n {
            if budget::is_spent(0) {
                break;
            }
            body = Term::app(function.clone(), body, span);
        }
        Term::lambdas(&[f, x], body, span)
    }

    /// The Church boolean `λx y. x` or `λx y. y`.
    pub fn selector(first: bool, span: Span) -> Term {
        let x = Name::new("x");
        let y = Name::new("y");
        let selected = if first { x } else { y };
        Term::lambdas(&[x, y], Term::var(selected, span), span)
    }

    /// This lambda, remembering that it is the encoding of `atom`.
    pub fn encoding(&self, atom: Atom) -> Term {
        let Node::Lam(lambda, body) = self.node() else {
            return self.clone();
        };
        let lambda = Lambda {
            parameter: lambda.parameter,
            encodes: Some(Rc::new(atom)),
        };
        Term::new(Node::Lam(lambda, body.clone()), self.span())
    }
}
