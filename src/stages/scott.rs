//! The `scott` stage: lists, tuples and declared data become functions. Numbers, characters and
//! booleans stay built in, as they do in Grange's L.

use std::cell::RefCell;
use std::sync::Arc;

use super::handlers::{self, Choice, Inspection};
use super::{Rewritten, call, let_as_redex, rewrite};
use crate::source::{Diagnostic, Span};
use crate::term::{
    Atom, Constructor, DataDeclaration, Definition, Name, Node, Origin, Prim, Program, ShapeKind,
    Term, deep,
};

struct Scott;

impl Inspection for Scott {
    fn literal(&self, literal: &Atom, subject: Term, span: Span) -> Result<Choice, Diagnostic> {
        let literal = Term::atom(literal.clone(), span);
        let test = call(Prim::Equal, [subject, literal], span);
        Ok(Choice::boolean(call(Prim::If, [test], span), true))
    }

    fn data(
        &self,
        constructor: &Constructor,
        subject: Term,
        fields: &[Name],
        span: Span,
    ) -> Result<Vec<Choice>, Diagnostic> {
        let choice = match constructor.truth() {
            Some(truth) => Choice::boolean(call(Prim::If, [subject], span), truth),
            None => Choice::data(subject, constructor, fields),
        };
        Ok(vec![choice])
    }

    fn seq(&self, span: Span) -> Rewritten {
        Ok(Term::atom(Prim::Seq, span))
    }
}

/// Each constructor becomes a definition. What is left of `letrec` is for [`super::recursion`].
pub fn encode(program: &Program) -> Result<Program, Diagnostic> {
    let used = RefCell::default();
    let encoded = rewrite(program, |term| encode_term(term, &used))?;
    let entries = encoded.entries.clone();
    let style = encoded.style.clone();
    let mut definitions = encoded.into_definitions();
    for (name, constructor) in used.into_inner() {
        let body = handlers::constructor(&constructor, Span::NONE);
        definitions.push(Definition::new(name, body, Origin::User));
    }
    Ok(Program::new(definitions, entries, style))
}

fn name_of(constructor: &Constructor) -> Name {
    match constructor.data_type {
        DataDeclaration::List if constructor.arity() == 0 => Constructor::nil().name,
        DataDeclaration::Tuple(arity @ 1..) => Name::new(&format!("TUPLE_{arity}")),
        _ => constructor.name,
    }
}

/// Adds the constructors that it meets to `used`.
fn encode_term(term: &Term, used: &RefCell<Vec<(Name, Arc<Constructor>)>>) -> Rewritten {
    let span = term.span();
    // The message of an error is a list, and would no longer be one.
    if let Node::App([function, _]) = term.node()
        && matches!(function.node(), Node::Atom(Atom::Prim(Prim::ErrorCall)))
    {
        return Ok(Term::atom(Prim::Error, span));
    }
    let children = term
        .node()
        .children()
        .iter()
        .map(|child| deep(|| encode_term(child, used)))
        .collect::<Result<Vec<_>, _>>()?;
    Ok(match term.node() {
        Node::Atom(Atom::Con(data))
            if !matches!(
                data.data_type,
                DataDeclaration::Bool | DataDeclaration::Action
            ) =>
        {
            let name = name_of(data);
            if used.borrow().iter().all(|(known, _)| *known != name) {
                used.borrow_mut().push((name, data.clone()));
            }
            Term::atom(Atom::Free(name), span)
        }
        Node::Atom(Atom::Prim(prim)) if let Some(replacement) = on_data(*prim, span) => replacement,
        Node::Form(form) if let Some(matcher) = form.shape.as_match() => {
            handlers::matcher(&Scott, matcher, &children, span)?
        }
        Node::Form(form) if let ShapeKind::Let(name) = form.shape.kind => {
            let_as_redex(name, &children, span)
        }
        node => Term::new(node.map(|position, _| children[position].clone()), span),
    })
}

/// `.lam`'s built-ins that take pairs and lists apart.
fn on_data(prim: Prim, span: Span) -> Option<Term> {
    let value = Name::new("v");
    let error = Term::atom(Prim::Error, span);
    let ignoring_fields = |result: Term| Term::lambdas(&[Name::new("_"); 2], result, span);
    let handlers = match prim {
        Prim::Fst | Prim::Snd => vec![Term::selector(prim == Prim::Fst, span)],
        Prim::Head | Prim::Tail => vec![error, Term::selector(prim == Prim::Head, span)],
        Prim::IsNil => vec![
            Term::atom(true, span),
            ignoring_fields(Term::atom(false, span)),
        ],
        _ => return None,
    };
    Some(Term::lam(
        value,
        Term::apply(Term::var(value, span), handlers, span),
        span,
    ))
}
