//! The search for a context in which one term ends and the other does not (Sabel 3.7).
//!
//! A context is `(λx₁ … xₙ. [·] a₁ … aₖ) v₁ … vₙ`: it gives the free variables values, and applies
//! the term.

use std::iter;
use std::time::{Duration, Instant};

use super::Subject;
use crate::machine::{End, Limits, Run, Status, Tuning};
use crate::scene::Outline;
use crate::source::Span;
use crate::strategy::Strategy;
use crate::term::{Atom, Entry, Name, Node, Prim, Term};

const MOST_CONTEXTS: usize = 20_000;
const MOST_ARGUMENTS: usize = 4;
const STEPS_EACH: u64 = 400;

pub enum Finding {
    /// The context, and which of the two terms ends in it. The other is proved not to.
    Separating {
        context: String,
        ends: usize,
        other: String,
    },
    /// How many contexts were tried, and in how many a run met its limit.
    None { tried: usize, undecided: usize },
}

/// A term that contexts are made of.
struct Piece {
    term: Term,
    written: &'static str,
}

/// The positions of two of the [`pieces`].
const OMEGA: usize = 0;
const IDENTITY: usize = 1;

fn pieces() -> [Piece; 6] {
    let [x, y] = ["x", "y"].map(Name::new);
    let var = |name| Term::var(name, Span::NONE);
    let lam = |name, body| Term::lam(name, body, Span::NONE);
    let app = |function, argument| Term::app(function, argument, Span::NONE);
    let half = lam(x, app(var(x), var(x)));
    let omega = app(half.clone(), half);
    let identity = lam(x, var(x));
    [
        (omega.clone(), "Ω"),
        (identity.clone(), "I"),
        (lam(x, omega.clone()), "(λx. Ω)"),
        (lam(x, lam(y, var(x))), "K"),
        (lam(x, identity), "(K I)"),
        (lam(x, lam(y, omega)), "(λx y. Ω)"),
    ]
    .map(|(term, written)| Piece { term, written })
}

fn free_variables(subjects: &[Subject; 2]) -> Vec<Name> {
    let mut found: Vec<Name> = subjects
        .iter()
        .flat_map(|subject| subject.entry.term.free_variables())
        .collect();
    found.sort_by_key(|name| name.as_str());
    found.dedup();
    found
}

/// Every choice of `length` pieces: the digits of each number that has so many in base `pieces`.
fn choices(length: usize, pieces: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..pieces.saturating_pow(length as u32)).map(move |number| {
        iter::successors(Some(number), |rest| Some(rest / pieces))
            .take(length)
            .map(|rest| rest % pieces)
            .collect()
    })
}

/// `(λx₁ … xₙ. [·] a₁ … aₖ) v₁ … vₙ`
struct Context<'a> {
    variables: &'a [Name],
    values: &'a [&'a Piece],
    arguments: &'a [&'a Piece],
}

impl Context<'_> {
    /// The context with `term` in its hole.
    fn fill(&self, term: &Term) -> Term {
        let apply = |head: Term, pieces: &[&Piece]| {
            let terms = pieces.iter().map(|piece| piece.term.clone());
            Term::apply(head, terms, Span::NONE)
        };
        let body = apply(term.clone(), self.arguments);
        apply(Term::lambdas(self.variables, body, Span::NONE), self.values)
    }

    fn written(&self) -> String {
        let apply = |head: String, pieces: &[&Piece]| {
            pieces
                .iter()
                .fold(head, |text, piece| format!("{text} {}", piece.written))
        };
        let body = apply("[·]".into(), self.arguments);
        if self.variables.is_empty() {
            return body;
        }
        let names: Vec<&str> = self.variables.iter().map(|name| name.as_str()).collect();
        apply(format!("(λ{}. {body})", names.join(" ")), self.values)
    }
}

/// How a term ran in a context.
struct Observation {
    end: End,
    /// Its value, if that is a number, a character or a constructor on its own.
    constant: Option<Term>,
}

fn observe(subject: &Subject, term: Term, strategy: &Strategy, limits: &Limits) -> Observation {
    let entry = Entry {
        term,
        ..subject.entry
    };
    let mut run = Run::new(strategy.start(&subject.program, &entry, Tuning::default()));
    let end = run.finish(limits);
    let machine = run.machine();
    let constant = if machine.size() == 1 && end.status == Status::Done {
        machine.term().filter(is_constant)
    } else {
        None
    };
    Observation { end, constant }
}

fn is_constant(term: &Term) -> bool {
    matches!(
        term.node(),
        Node::Atom(Atom::Int(_) | Atom::Real(_) | Atom::Char(_) | Atom::Con(_))
    )
}

/// The first of two constants, if both runs gave one and they differ.
fn differing_constant([first, second]: &[Observation; 2]) -> Option<Term> {
    let one = first.constant.as_ref()?;
    let other = second.constant.as_ref()?;
    match (one.node(), other.node()) {
        (Node::Atom(a), Node::Atom(b)) if a == b => None,
        _ => Some(one.clone()),
    }
}

/// `if term == constant then I else Ω`
fn test_for(constant: &Term, term: Term, pieces: &[Piece]) -> Term {
    let span = Span::NONE;
    let test = Term::apply(
        Term::atom(Prim::Equal, span),
        [term, constant.clone()],
        span,
    );
    let yes = pieces[IDENTITY].term.clone();
    let no = pieces[OMEGA].term.clone();
    Term::apply(Term::atom(Prim::If, span), [test, yes, no], span)
}

/// Runs both terms in a context. Gives the context as it is written, and how each ran.
fn try_context(
    context: &Context,
    subjects: &[Subject; 2],
    pieces: &[Piece],
    strategy: &Strategy,
    limits: &Limits,
) -> (String, [Observation; 2]) {
    let written = context.written();
    let observations = subjects.each_ref().map(|subject| {
        let filled = context.fill(&subject.entry.term);
        observe(subject, filled, strategy, limits)
    });
    let Some(constant) = differing_constant(&observations) else {
        return (written, observations);
    };
    // Two values that differ are told apart by a test for the first.
    let brief = Outline::brief(&subjects[0].program, &constant, 4);
    let observations = subjects.each_ref().map(|subject| {
        let tested = test_for(&constant, context.fill(&subject.entry.term), pieces);
        observe(subject, tested, strategy, limits)
    });
    (
        format!("if {written} == {brief} then I else Ω"),
        observations,
    )
}

/// Tries contexts, those with the fewest arguments first, until one tells the terms apart.
pub fn search(subjects: &[Subject; 2], strategy: &Strategy, limits: &Limits) -> Finding {
    let pieces = pieces();
    let free = free_variables(subjects);
    let started = Instant::now();
    let each = Limits {
        steps: limits.steps.or(Some(STEPS_EACH)),
        time: limits.time.min(Duration::from_secs(5)),
        ..*limits
    };
    let all_choices = (0..=MOST_ARGUMENTS)
        .flat_map(|count| choices(free.len() + count, pieces.len()).take(MOST_CONTEXTS / 2));
    let mut tried = 0;
    let mut undecided = 0;
    for choice in all_choices.take(MOST_CONTEXTS) {
        if started.elapsed() >= limits.time {
            break;
        }
        let chosen: Vec<&Piece> = choice.into_iter().map(|index| &pieces[index]).collect();
        let (values, arguments) = chosen.split_at(free.len());
        let context = Context {
            variables: &free,
            values,
            arguments,
        };
        let (written, observations) = try_context(&context, subjects, &pieces, strategy, &each);
        let ends = observations.map(|observation| observation.end);
        tried += 1;
        if ends.iter().any(|end| end.status == Status::Limit) {
            undecided += 1;
        } else if let Some(done) = ends.iter().position(|end| end.status == Status::Done)
            && let Some(other) = ends.iter().find(|end| end.status != Status::Done)
        {
            return Finding::Separating {
                context: written,
                ends: done,
                other: other.reason.clone(),
            };
        }
    }
    Finding::None { tried, undecided }
}
