//! Equations to the enriched calculus, and to the applied one (Leombruni 3.4 and 3.5).
//!
//! Both turn a function into `λv1 … vn. clause [] clause [] … [] ERROR`. They differ in how one
//! clause is written: with pattern lambdas, or with tests and selectors.
//!
//! `[]` is the *fat bar*: `a [] b` is `b` if `a` gives `FAIL`, and otherwise `a`.

use std::sync::Arc;

use super::{call, fresh, let_as_redex, variables};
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
            ShapeKind::Let(name) => let_as_redex(*name, &form.children, term.span()),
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
    let selects = owner.siblings.len() == 1
        && matches!(body.node(), Node::Var(used) if used == name)
        && fields.iter().all(Pattern::is_trivial);
    if !selects {
        return None;
    }
    let index = fields
        .iter()
        .position(|field| *field == Pattern::Variable)?;
    Some((owner, index))
}

/// The function that takes one field out of a value built with `constructor`.
pub fn selector(constructor: &Arc<Constructor>, index: usize, span: Span) -> Term {
    let name = match constructor.data_type {
        DataDeclaration::List => return Term::atom([Prim::Head, Prim::Tail][index], span),
        DataDeclaration::Tuple(arity) => format!("SEL_{arity}_{}", index + 1),
        _ => format!("SEL_{}_{}", constructor.name, index + 1),
    };
    Term::atom(Atom::Accessor(Name::new(&name), constructor.clone()), span)
}

/// `λv1 … vn. clause [] clause [] … [] ERROR`, or something simpler that means the same.
fn function(matcher: &Match, form: &Form<Term>, calculus: Calculus, span: Span) -> Term {
    if calculus == Calculus::Applied
        && let Some((owner, index)) = selection(matcher, form)
    {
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
    if !is_complete
        && !passes_failure_on(matcher, form, span)
        && matcher.style != MatchStyle::Lambda
    {
        alternatives.push(Term::atom(Prim::Error, span));
    }
    let barred = alternatives
        .into_iter()
        .rev()
        .reduce(|rest, first| call(Prim::FatBar, [first, rest], span));
    let body = barred.unwrap_or_else(|| Term::atom(Prim::Fail, span));
    Term::lambdas(&arguments, body, span)
}

/// The last alternative of a pattern guard is the `FAIL` that the equation around it waits for.
fn passes_failure_on(matcher: &Match, form: &Form<Term>, span: Span) -> bool {
    matcher.style == MatchStyle::Case
        && matcher.clauses.last().is_some_and(|last| last.span == span)
        && form.children.last().is_some_and(falls_through)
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
enum MatchStep {
    /// Evaluates the subject.
    Force(Term),
    /// Tests that the subject is this literal.
    Compare(Atom, Term),
    /// Tests that the subject has this constructor, and names its fields.
    Unpack(Arc<Constructor>, Term, Vec<Name>),
}

/// Writes the clauses of one function.
struct Writer<'a> {
    calculus: Calculus,
    span: Span,
    bodies: &'a [Term],
    /// The variables of the patterns, which a new name must avoid.
    taken: Vec<Name>,
    /// How many new names have been made.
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
                let own = binders.split_off(binders.len() - pattern.binder_count());
                self.pattern_lambda(pattern.clone(), own, inner)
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
        let mut steps = Vec::new();
        let mut values = Vec::new();
        let mut binders = clause.binders.iter().copied();
        for (pattern, argument) in clause.patterns.iter().zip(variables(arguments, self.span)) {
            self.take_apart(pattern, argument, &mut binders, &mut steps, &mut values);
        }
        let body = Substitution::apply(body, &values, &mut Vec::new());
        steps
            .into_iter()
            .rfold(body, |inner, step| self.before(step, inner))
    }

    /// Lists the steps that match `pattern`, and the variables that stand for something already
    /// named.
    fn take_apart(
        &mut self,
        pattern: &Pattern,
        subject: Term,
        binders: &mut impl Iterator<Item = Name>,
        steps: &mut Vec<MatchStep>,
        values: &mut Vec<(Name, Term)>,
    ) {
        match pattern {
            Pattern::Wildcard => {}
            Pattern::Variable => values.extend(binders.next().map(|name| (name, subject))),
            Pattern::As(inner) | Pattern::Kept(inner) => {
                values.extend(binders.next().map(|name| (name, subject.clone())));
                self.take_apart(inner, subject, binders, steps, values);
            }
            Pattern::Strict(inner) => {
                steps.push(MatchStep::Force(subject.clone()));
                self.take_apart(inner, subject, binders, steps, values);
            }
            Pattern::Literal(literal) => steps.push(MatchStep::Compare(literal.clone(), subject)),
            Pattern::Data(constructor, fields) => {
                // The value is unpacked before any of its fields is looked at.
                let place = steps.len();
                let mut names = Vec::new();
                for field in fields {
                    names.push(match field {
                        Pattern::Variable => binders.next().unwrap_or_else(|| Name::new("_")),
                        Pattern::Wildcard => Name::new("_"),
                        _ => {
                            let name = self.new_name();
                            let part = Term::var(name, self.span);
                            self.take_apart(field, part, binders, steps, values);
                            name
                        }
                    });
                }
                steps.insert(
                    place,
                    MatchStep::Unpack(constructor.clone(), subject, names),
                );
            }
        }
    }

    /// The term that takes `step`, and goes on with `inner` or gives `FAIL`.
    fn before(&self, step: MatchStep, inner: Term) -> Term {
        let span = self.span;
        match (step, self.calculus) {
            (MatchStep::Force(subject), _) => call(Prim::Seq, [subject, inner], span),
            (MatchStep::Compare(literal, subject), Calculus::Enriched) => {
                let lambda = self.pattern_lambda(Pattern::Literal(literal), Vec::new(), inner);
                Term::app(lambda, subject, span)
            }
            (MatchStep::Compare(literal, subject), Calculus::Applied) => {
                let test = call(Prim::Equal, [subject, Term::atom(literal, span)], span);
                let fail = Term::atom(Prim::Fail, span);
                call(Prim::IfFunction, [test, inner, fail], span)
            }
            (MatchStep::Unpack(constructor, subject, names), Calculus::Enriched) => {
                let field = |name: &Name| {
                    if is_named(name) {
                        Pattern::Variable
                    } else {
                        Pattern::Wildcard
                    }
                };
                let pattern = Pattern::Data(constructor, names.iter().map(field).collect());
                let binders = names.into_iter().filter(is_named).collect();
                Term::app(self.pattern_lambda(pattern, binders, inner), subject, span)
            }
            (MatchStep::Unpack(constructor, subject, names), Calculus::Applied) => {
                let unpacked = with_fields(&constructor, &subject, &names, inner, span);
                if_built_with(&constructor, subject, unpacked, span)
            }
        }
    }
}

fn is_named(name: &Name) -> bool {
    name.as_str() != "_"
}

/// `(λnames. inner) (SEL_1 subject) (SEL_2 subject) …`, for the fields that have a name.
fn with_fields(
    constructor: &Arc<Constructor>,
    subject: &Term,
    names: &[Name],
    inner: Term,
    span: Span,
) -> Term {
    let mut parameters = Vec::new();
    let mut fields = Vec::new();
    for (index, name) in names.iter().enumerate() {
        if is_named(name) {
            let select = selector(constructor, index, span);
            parameters.push(*name);
            fields.push(Term::app(select, subject.clone(), span));
        }
    }
    Term::apply(Term::lambdas(&parameters, inner, span), fields, span)
}

/// `matched` if `subject` was built with `constructor`, and otherwise `FAIL`.
fn if_built_with(constructor: &Arc<Constructor>, subject: Term, matched: Term, span: Span) -> Term {
    // Haskell matches a product strictly, so the subject is evaluated all the same.
    if constructor.siblings.len() == 1 {
        return call(Prim::Seq, [subject, matched], span);
    }
    let (test, matches_if_true) = match constructor.data_type {
        DataDeclaration::Bool => (subject, constructor.truth() == Some(true)),
        DataDeclaration::List => (call(Prim::IsNil, [subject], span), constructor.arity() == 0),
        _ => {
            let name = Name::new(&format!("IS_{}", constructor.name));
            let is_this = Atom::Accessor(name, constructor.clone());
            (call(is_this, [subject], span), true)
        }
    };
    let fail = Term::atom(Prim::Fail, span);
    if matches_if_true {
        call(Prim::IfFunction, [test, matched, fail], span)
    } else {
        call(Prim::IfFunction, [test, fail, matched], span)
    }
}
