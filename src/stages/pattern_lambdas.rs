//! Equations to the enriched calculus, and to the applied one (Leombruni 3.4 and 3.5).
//!
//! Both turn a function into `λv1 … vn. clause [] clause [] … [] ERROR`. They differ in how one
//! clause is written: with pattern lambdas, or with tests and selectors.

use std::sync::Arc;

use super::{bind, call, fresh, variables};
use crate::source::Span;
use crate::term::{
    Atom, Clause, Constructor, DataDeclaration, Form, Match, MatchStyle, Name, Node, Pattern, Prim,
    ShapeKind, Substitution, Term, deep,
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Calculus {
    Enriched,
    Applied,
}

pub fn enriched(term: &Term) -> Term {
    term.bottom_up(&|term| match term.node() {
        Node::Form(form) if let Some(matcher) = form.shape.as_match() => {
            function(matcher, form, Calculus::Enriched, term.span())
        }
        _ => term,
    })
}

/// What is left of `letrec` is for [`super::recursion`].
pub fn applied(term: &Term) -> Term {
    term.bottom_up(&|term| match term.node() {
        Node::Atom(Atom::Prim(Prim::If)) => Term::atom(Prim::IfFunction, term.span()),
        Node::Form(form) => match &form.shape.kind {
            ShapeKind::Match(matcher) => function(matcher, form, Calculus::Applied, term.span()),
            ShapeKind::Let(name) => bind(
                *name,
                form.children[0].clone(),
                form.children[1].clone(),
                term.span(),
            ),
            _ => term,
        },
        _ => term,
    })
}

/// Whether a body that is already translated can give `FAIL`, as it does when its guards all fail.
fn falls_through(body: &Term) -> bool {
    let (head, arguments) = body.spine();
    match (head.node(), &arguments[..]) {
        (Node::Atom(Atom::Prim(Prim::Fail)), _) => true,
        (
            Node::Atom(Atom::Prim(Prim::If | Prim::IfFunction | Prim::FatBar | Prim::Seq)),
            [.., last],
        ) => deep(|| falls_through(last)),
        (Node::Lam(_, inner), [_]) => deep(|| falls_through(inner)),
        (Node::Form(form), []) if form.shape.as_match().is_none() => form
            .children
            .last()
            .is_some_and(|inner| deep(|| falls_through(inner))),
        _ => false,
    }
}

/// The constructor and position of the one field that the function does nothing but select.
fn selection<'a>(matcher: &'a Match, form: &Form<Term>) -> Option<(&'a Arc<Constructor>, usize)> {
    let ([clause], [body]) = (&matcher.clauses[..], &form.children[..]) else {
        return None;
    };
    let ([Pattern::Data(owner, fields)], [name]) = (&clause.patterns[..], &clause.binders[..])
    else {
        return None;
    };
    let selects = owner.members.len() == 1
        && matches!(body.node(), Node::Var(used) if used == name)
        && fields.iter().all(Pattern::is_trivial);
    fields
        .iter()
        .position(|field| *field == Pattern::Variable)
        .filter(|_| selects)
        .map(|index| (owner, index))
}

/// The function that takes one field out of a value built with `constructor`.
pub fn selector(constructor: &Arc<Constructor>, index: usize, span: Span) -> Term {
    let name = match constructor.family {
        DataDeclaration::List => return Term::atom([Prim::Head, Prim::Tail][index], span),
        DataDeclaration::Tuple(arity) => format!("SEL_{arity}_{}", index + 1),
        _ => format!("SEL_{}_{}", constructor.name, index + 1),
    };
    Term::atom(Atom::Accessor(Name::new(&name), constructor.clone()), span)
}

fn function(matcher: &Match, form: &Form<Term>, calculus: Calculus, span: Span) -> Term {
    if let (Calculus::Applied, Some((owner, index))) = (calculus, selection(matcher, form)) {
        return selector(owner, index, span);
    }
    let mut writer = Writer {
        calculus,
        span,
        bodies: &form.children,
        taken: matcher
            .clauses
            .iter()
            .flat_map(|clause| clause.binders.clone())
            .collect(),
        count: 0,
    };
    if let ([clause], [body]) = (&matcher.clauses[..], &form.children[..]) {
        let is_plain = |pattern: &Pattern| matches!(pattern, Pattern::Variable | Pattern::Wildcard);
        let needs_no_bar = matcher.style == MatchStyle::Lambda
            && calculus == Calculus::Enriched
            && clause.patterns.iter().all(is_writable);
        if needs_no_bar || clause.patterns.iter().all(is_plain) && !falls_through(body) {
            return writer.lambdas(clause, body);
        }
    }
    let arguments: Vec<Name> = (0..matcher.arity).map(|_| writer.new_name()).collect();
    let mut alternatives = Vec::new();
    let mut is_complete = false;
    for (clause, body) in matcher.clauses.iter().zip(&form.children) {
        alternatives.push(writer.clause(clause, body, &arguments));
        is_complete = clause.patterns.iter().all(Pattern::is_trivial) && !falls_through(body);
    }
    // The last alternative of a pattern guard is the FAIL that the equation around it is waiting for.
    let passes_on = form.children.last().is_some_and(|last| {
        matcher.style == MatchStyle::Case
            && matcher
                .clauses
                .last()
                .is_some_and(|clause| clause.span == span)
            && falls_through(last)
    });
    if !is_complete && !passes_on && matcher.style != MatchStyle::Lambda {
        alternatives.push(Term::atom(Prim::Error, span));
    }
    let barred = alternatives
        .into_iter()
        .rev()
        .reduce(|rest, first| call(Prim::FatBar, [first, rest], span));
    Term::lambdas(
        &arguments,
        barred.unwrap_or_else(|| Term::atom(Prim::Fail, span)),
        span,
    )
}

/// Whether a pattern lambda can have this pattern.
fn is_writable(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Data(_, fields) => fields.iter().all(is_writable),
        other => !matches!(
            other,
            Pattern::As(_) | Pattern::Kept(_) | Pattern::Strict(_)
        ),
    }
}

/// One thing that matching a clause does, before what comes after it.
enum Move {
    Force(Term),
    Compare(Atom, Term),
    Unpack(Arc<Constructor>, Term, Vec<Name>),
}

struct Writer<'a> {
    calculus: Calculus,
    span: Span,
    bodies: &'a [Term],
    taken: Vec<Name>,
    count: usize,
}

impl Writer<'_> {
    fn new_name(&mut self) -> Name {
        self.count += 1;
        fresh(&format!("v{}", self.count), self.bodies, &self.taken)
    }

    fn pattern_lambda(&self, pattern: Pattern, binders: Vec<Name>, body: Term) -> Term {
        match pattern {
            Pattern::Variable => Term::lam(binders[0], body, self.span),
            Pattern::Wildcard => Term::lam(Name::new("_"), body, self.span),
            _ => Term::matcher(
                MatchStyle::Lambda,
                1,
                vec![(Clause::made([pattern], binders, self.span), body)],
                self.span,
            ),
        }
    }

    /// `λp1 … pn. body`
    fn lambdas(&self, clause: &Clause, body: &Term) -> Term {
        let mut binders = clause.binders.clone();
        clause
            .patterns
            .iter()
            .rfold(body.clone(), |inner, pattern| {
                self.pattern_lambda(
                    pattern.clone(),
                    binders.split_off(binders.len() - pattern.binder_count()),
                    inner,
                )
            })
    }

    fn clause(&mut self, clause: &Clause, body: &Term, arguments: &[Name]) -> Term {
        if self.calculus == Calculus::Enriched
            && clause.patterns.iter().all(is_writable)
            && !clause.is_anything()
        {
            return Term::apply(
                self.lambdas(clause, body),
                variables(arguments, self.span),
                self.span,
            );
        }
        let (mut moves, mut values, mut binders) =
            (Vec::new(), Vec::new(), clause.binders.iter().copied());
        for (pattern, argument) in clause.patterns.iter().zip(variables(arguments, self.span)) {
            self.take_apart(pattern, argument, &mut binders, &mut moves, &mut values);
        }
        moves.into_iter().rfold(
            Substitution::apply(body, &values, &mut Vec::new()),
            |inner, next| self.before(next, inner),
        )
    }

    /// Lists the moves that match `pattern`, and the variables that stand for something already named.
    fn take_apart(
        &mut self,
        pattern: &Pattern,
        subject: Term,
        binders: &mut impl Iterator<Item = Name>,
        moves: &mut Vec<Move>,
        values: &mut Vec<(Name, Term)>,
    ) {
        match pattern {
            Pattern::Wildcard => {}
            Pattern::Variable => values.extend(binders.next().map(|name| (name, subject))),
            Pattern::As(inner) | Pattern::Kept(inner) => {
                values.extend(binders.next().map(|name| (name, subject.clone())));
                self.take_apart(inner, subject, binders, moves, values);
            }
            Pattern::Strict(inner) => {
                moves.push(Move::Force(subject.clone()));
                self.take_apart(inner, subject, binders, moves, values);
            }
            Pattern::Literal(literal) => moves.push(Move::Compare(literal.clone(), subject)),
            Pattern::Data(constructor, fields) => {
                let (place, mut names) = (moves.len(), Vec::new());
                for field in fields {
                    names.push(match field {
                        Pattern::Variable => binders.next().unwrap_or_else(|| Name::new("_")),
                        Pattern::Wildcard => Name::new("_"),
                        _ => {
                            let name = self.new_name();
                            self.take_apart(
                                field,
                                Term::var(name, self.span),
                                binders,
                                moves,
                                values,
                            );
                            name
                        }
                    });
                }
                moves.insert(place, Move::Unpack(constructor.clone(), subject, names));
            }
        }
    }

    fn before(&self, next: Move, inner: Term) -> Term {
        let span = self.span;
        let fail = Term::atom(Prim::Fail, span);
        let is_named = |name: &Name| name.as_str() != "_";
        match (next, self.calculus) {
            (Move::Force(subject), _) => call(Prim::Seq, [subject, inner], span),
            (Move::Compare(literal, subject), Calculus::Enriched) => Term::app(
                self.pattern_lambda(Pattern::Literal(literal), Vec::new(), inner),
                subject,
                span,
            ),
            (Move::Compare(literal, subject), Calculus::Applied) => call(
                Prim::IfFunction,
                [
                    call(Prim::Equal, [subject, Term::atom(literal, span)], span),
                    inner,
                    fail,
                ],
                span,
            ),
            (Move::Unpack(constructor, subject, names), Calculus::Enriched) => {
                let fields = names
                    .iter()
                    .map(|name| {
                        if is_named(name) {
                            Pattern::Variable
                        } else {
                            Pattern::Wildcard
                        }
                    })
                    .collect();
                Term::app(
                    self.pattern_lambda(
                        Pattern::Data(constructor, fields),
                        names.into_iter().filter(is_named).collect(),
                        inner,
                    ),
                    subject,
                    span,
                )
            }
            (Move::Unpack(constructor, subject, names), Calculus::Applied) => {
                let named = names.iter().enumerate().filter(|(_, name)| is_named(name));
                let fields = named.clone().map(|(index, _)| {
                    Term::app(selector(&constructor, index, span), subject.clone(), span)
                });
                let unpacked = Term::apply(
                    Term::lambdas(
                        &named.map(|(_, &name)| name).collect::<Vec<_>>(),
                        inner,
                        span,
                    ),
                    fields,
                    span,
                );
                let (test, is_this) = match constructor.family {
                    // Haskell matches a product strictly, so the subject is evaluated all the same.
                    _ if constructor.members.len() == 1 => {
                        return call(Prim::Seq, [subject, unpacked], span);
                    }
                    DataDeclaration::Bool => (subject, constructor.truth() == Some(true)),
                    DataDeclaration::List => {
                        (call(Prim::IsNil, [subject], span), constructor.arity() == 0)
                    }
                    _ => (
                        call(
                            Atom::Accessor(
                                Name::new(&format!("IS_{}", constructor.name)),
                                constructor.clone(),
                            ),
                            [subject],
                            span,
                        ),
                        true,
                    ),
                };
                call(
                    Prim::IfFunction,
                    if is_this {
                        [test, unpacked, fail]
                    } else {
                        [test, fail, unpacked]
                    },
                    span,
                )
            }
        }
    }
}
