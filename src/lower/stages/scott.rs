//! The `scott` stage: lists, tuples and declared data become functions. Numbers, characters and
//! booleans stay built in, as they do in Grange's L.

use super::handlers::{self, Choice, Inspection};
use super::{Rewritten, bind, call};
use crate::source::{Diagnostic, Span};
use crate::term::{Atom, Constructor, Family, Name, Node, Prim, ShapeKind, Term, deep};

struct Scott;

impl Inspection for Scott {
    fn literal(&self, literal: &Atom, subject: Term, span: Span) -> Result<Choice, Diagnostic> {
        Ok(Choice::boolean(
            call(Prim::If, [call(Prim::Equal, [subject, Term::atom(literal.clone(), span)], span)], span),
            true,
        ))
    }

    fn data(
        &self,
        constructor: &Constructor,
        subject: Term,
        fields: &[Name],
        span: Span,
    ) -> Result<Vec<Choice>, Diagnostic> {
        Ok(vec![match constructor.truth() {
            Some(truth) => Choice::boolean(call(Prim::If, [subject], span), truth),
            None => Choice::data(subject, constructor, fields),
        }])
    }

    fn seq(&self, span: Span) -> Rewritten {
        Ok(Term::atom(Prim::Seq, span))
    }
}

/// What is left of `letrec` is for [`super::recursion`].
pub fn encode(term: &Term) -> Rewritten {
    let span = term.span();
    // The message of an error is a list, and would no longer be one.
    if let Node::App([function, _]) = term.node()
        && matches!(function.node(), Node::Atom(Atom::Prim(Prim::ErrorCall)))
    {
        return Ok(Term::atom(Prim::Error, span));
    }
    let children = term.node().children().iter().map(|child| deep(|| encode(child))).collect::<Result<Vec<_>, _>>()?;
    Ok(match term.node() {
        Node::Atom(Atom::Con(data)) if !matches!(data.family, Family::Bool | Family::Action) => {
            handlers::constructor(data, span).encoding(Atom::Con(data.clone()))
        }
        Node::Atom(Atom::Prim(prim)) if let Some(replacement) = on_data(*prim, span) => replacement,
        Node::Form(form) if let Some(matcher) = form.shape.as_match() => {
            handlers::matcher(&Scott, matcher, &children, span)?
        }
        Node::Form(form) if let ShapeKind::Let(name) = form.shape.kind => {
            bind(name, children[0].clone(), children[1].clone(), span)
        }
        node => Term::new(node.map(|position, _| children[position].clone()), span),
    })
}

/// `.lam`'s built-ins that take pairs and lists apart.
fn on_data(prim: Prim, span: Span) -> Option<Term> {
    let (value, error) = (Name::new("v"), Term::atom(Prim::Error, span));
    let both = |result: Term| Term::lambdas(&[Name::new("_"); 2], result, span);
    let handlers = match prim {
        Prim::Fst | Prim::Snd => vec![Term::selector(prim == Prim::Fst, span)],
        Prim::Head | Prim::Tail => vec![error, Term::selector(prim == Prim::Head, span)],
        Prim::IsNil => vec![Term::atom(true, span), both(Term::atom(false, span))],
        _ => return None,
    };
    Some(Term::lam(value, Term::apply(Term::var(value, span), handlers, span), span))
}
