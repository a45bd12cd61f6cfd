//! The search for a context in which one term ends and the other does not (Sabel 3.7).
//!
//! A context is `(λx₁ … xₙ. [·] a₁ … aₖ) v₁ … vₙ`: it gives the free variables values, and applies the term.

use std::time::{Duration, Instant};

use super::Subject;
use crate::machine::{Limits, Run, Status, Tuning};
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

/// The terms that contexts are made of, each with how it is written.
fn pieces() -> Vec<(Term, &'static str)> {
    let (span, [x, y]) = (Span::NONE, ["x", "y"].map(Name::new));
    let (var, lam, app) = (
        |name| Term::var(name, span),
        |name, body| Term::lam(name, body, span),
        |f, a| Term::app(f, a, span),
    );
    let half = lam(x, app(var(x), var(x)));
    let (omega, identity) = (app(half.clone(), half), lam(x, var(x)));
    vec![
        (omega.clone(), "Ω"),
        (identity.clone(), "I"),
        (lam(x, omega.clone()), "(λx. Ω)"),
        (lam(x, lam(y, var(x))), "K"),
        (lam(x, identity), "(K I)"),
        (lam(x, lam(y, omega)), "(λx y. Ω)"),
    ]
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

/// Every choice of `length` pieces.
fn choices(length: usize, pieces: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..pieces.saturating_pow(length as u32)).map(move |number| {
        std::iter::successors(Some(number), |rest| Some(rest / pieces))
            .take(length)
            .map(|rest| rest % pieces)
            .collect()
    })
}

fn run(
    subject: &Subject,
    term: Term,
    strategy: &Strategy,
    limits: &Limits,
) -> (Status, String, Option<Term>) {
    let mut run = Run::new(strategy.start(
        &subject.program,
        &Entry {
            term,
            ..subject.entry
        },
        Tuning::default(),
    ));
    let end = run.finish(limits);
    let datum = Some(run.machine())
        .filter(|machine| machine.size() == 1 && end.status == Status::Done)
        .and_then(|machine| machine.term());
    (
        end.status,
        end.reason,
        datum.filter(|term| {
            matches!(
                term.node(),
                Node::Atom(Atom::Int(_) | Atom::Char(_) | Atom::Con(_))
            )
        }),
    )
}

pub fn search(subjects: &[Subject; 2], strategy: &Strategy, limits: &Limits) -> Finding {
    let (pieces, free, started, span) = (
        pieces(),
        free_variables(subjects),
        Instant::now(),
        Span::NONE,
    );
    let each = Limits {
        steps: limits.steps.or(Some(STEPS_EACH)),
        time: limits.time.min(Duration::from_secs(5)),
        ..*limits
    };
    let contexts = (0..=MOST_ARGUMENTS)
        .flat_map(|count| choices(free.len() + count, pieces.len()).take(MOST_CONTEXTS / 2));
    let (mut tried, mut undecided) = (0, 0);
    for choice in contexts
        .take(MOST_CONTEXTS)
        .take_while(|_| started.elapsed() < limits.time)
    {
        let (values, arguments) = choice.split_at(free.len());
        let applied = |head: Term, chosen: &[usize]| {
            Term::apply(
                head,
                chosen.iter().map(|&piece| pieces[piece].0.clone()),
                span,
            )
        };
        let filled = |subject: &Subject| {
            applied(
                Term::lambdas(&free, applied(subject.entry.term.clone(), arguments), span),
                values,
            )
        };
        let written = |head: String, chosen: &[usize]| {
            chosen
                .iter()
                .fold(head, |text, &piece| format!("{text} {}", pieces[piece].1))
        };
        let mut context = written("[·]".into(), arguments);
        if !free.is_empty() {
            context = written(
                format!(
                    "(λ{}. {context})",
                    free.iter()
                        .map(|name| name.as_str())
                        .collect::<Vec<_>>()
                        .join(" ")
                ),
                values,
            );
        }
        let mut ends = subjects
            .each_ref()
            .map(|subject| run(subject, filled(subject), strategy, &each));
        // Two values that differ are told apart by a test for the first.
        if let [(.., Some(one)), (.., Some(other))] = &ends
            && !matches!((one.node(), other.node()), (Node::Atom(a), Node::Atom(b)) if a == b)
        {
            let (one, call) = (one.clone(), |prim, arguments: Vec<Term>| {
                Term::apply(Term::atom(prim, span), arguments, span)
            });
            let tested = |subject: &Subject| {
                call(
                    Prim::If,
                    vec![
                        call(Prim::Equal, vec![filled(subject), one.clone()]),
                        pieces[1].0.clone(),
                        pieces[0].0.clone(),
                    ],
                )
            };
            context = format!(
                "if {context} == {} then I else Ω",
                Outline::brief(&subjects[0].program, &one, 4)
            );
            ends = subjects
                .each_ref()
                .map(|subject| run(subject, tested(subject), strategy, &each));
        }
        tried += 1;
        match (
            ends.iter().position(|end| end.0 == Status::Done),
            ends.iter().find(|end| end.0 != Status::Done),
        ) {
            _ if ends.iter().any(|end| end.0 == Status::Limit) => undecided += 1,
            (Some(ends), Some((_, other, _))) => {
                return Finding::Separating {
                    context,
                    ends,
                    other: other.clone(),
                };
            }
            _ => {}
        }
    }
    Finding::None { tried, undecided }
}
