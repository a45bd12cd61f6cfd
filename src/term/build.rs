//! Building terms: one node at a time, or a whole application, function, tuple, list or string.

use std::rc::Rc;

use super::{
    Atom, Clause, Constructor, Form, Lambda, Match, MatchStyle, Name, Node, Shape, ShapeKind, Site,
    Term,
};
use crate::source::Span;

impl Term {
    pub fn var(name: Name, site: impl Into<Site>) -> Term {
        Term::new(Node::Var(name), site)
    }

    pub fn atom(atom: impl Into<Atom>, site: impl Into<Site>) -> Term {
        Term::new(Node::Atom(atom.into()), site)
    }

    pub fn app(function: Term, argument: Term, site: impl Into<Site>) -> Term {
        Term::new(Node::App([function, argument]), site)
    }

    /// `f a₁ … aₙ`
    pub fn apply(function: Term, arguments: impl IntoIterator<Item = Term>, span: Span) -> Term {
        arguments.into_iter().fold(function, |applied, argument| {
            Term::app(applied, argument, span)
        })
    }

    pub fn lam(parameter: Name, body: Term, site: impl Into<Site>) -> Term {
        let lambda = Lambda {
            parameter,
            encodes: None,
        };
        Term::new(Node::Lam(lambda, body), site)
    }

    /// `λx₁ … xₙ. body`
    pub fn lambdas(parameters: &[Name], body: Term, span: Span) -> Term {
        parameters
            .iter()
            .rfold(body, |inner, &parameter| Term::lam(parameter, inner, span))
    }

    pub fn form(shape: Rc<Shape>, children: Vec<Term>, site: impl Into<Site>) -> Term {
        Term::new(Node::Form(Box::new(Form { shape, children })), site)
    }

    /// A function of `arity` arguments, defined by clauses that each come with their body.
    pub fn matcher(
        style: MatchStyle,
        arity: usize,
        clauses: Vec<(Clause, Term)>,
        span: Span,
    ) -> Term {
        let (clauses, bodies) = clauses.into_iter().unzip();
        let matcher = Match {
            style,
            arity,
            clauses,
            skipped: 0,
            added: 0,
        };
        Term::form(Shape::new(ShapeKind::Match(matcher)), bodies, span)
    }

    pub fn tuple(components: Vec<Term>, span: Span) -> Term {
        let constructor = Term::atom(Constructor::tuple(components.len()), span);
        Term::apply(constructor, components, span)
    }

    /// `x₁ : … : xₙ : end`
    pub fn list(elements: impl DoubleEndedIterator<Item = Term>, end: Term, span: Span) -> Term {
        let cons = Term::atom(Constructor::cons(), span);
        elements.rfold(end, |tail, head| {
            Term::apply(cons.clone(), [head, tail], span)
        })
    }

    pub fn string(text: &str, span: Span) -> Term {
        let characters = text.chars().map(|c| Term::atom(Atom::Char(c), span));
        let end = Term::atom(Constructor::empty_string(), span);
        Term::list(characters, end, span)
    }
}
