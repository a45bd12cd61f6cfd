//! The development of a term: every redex that is present contracted, from the inside out.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::machine::Rule;
use crate::machine::reduce::{Redex, redex_at};
use crate::machine::tree::Zipper;
use crate::term::child::ARGUMENT;
use crate::term::{Atom, Facts, Node, Prim, Program, ShapeKind, Term, deep};

pub struct Development {
    store: Zipper,
    /// The result for each subterm that has a redex, and how many it had.
    done: FxHashMap<usize, (Term, u64)>,
    /// How many nodes have been looked at.
    pub visited: usize,
}

impl Development {
    /// The terms that it is given must outlive it, since it knows them by their addresses.
    pub fn new(program: &Rc<Program>, term: &Term) -> Development {
        Development {
            store: Zipper::new(program, term),
            done: FxHashMap::default(),
            visited: 0,
        }
    }

    /// `term` with every redex contracted, and how many there were.
    pub fn term(&mut self, term: &Term) -> (Term, u64) {
        if term.facts().has(Facts::DEVELOPED) {
            return (term.clone(), 0);
        }
        if let Some(known) = self.done.get(&term.address()) {
            return known.clone();
        }
        let redex = self.redex_at(term);
        let mut total = 0u64;
        let node = term.node().map(|position, child| {
            if !is_entered(term, position, redex.as_ref()) {
                return child.clone();
            }
            let (developed, count) = deep(|| self.term(child));
            total = total.saturating_add(count);
            developed
        });
        let inside = if total == 0 {
            term.clone()
        } else {
            Term::new(node, term.site())
        };
        // A redex that only the inner contractions have made waits for the next step.
        let residual = if redex.is_some() {
            redex_at(&self.store, &inside)
        } else {
            None
        };
        let result = match residual {
            Some(residual) => (
                self.store.contractum(&inside, &residual),
                total.saturating_add(1),
            ),
            None if total == 0 => {
                term.learn(Facts::DEVELOPED);
                return (inside, 0);
            }
            None => (inside, total),
        };
        self.done.insert(term.address(), result.clone());
        result
    }

    /// Whether `term` has no redex to contract, except perhaps in its child at `position`.
    pub fn is_quiet_beside(&mut self, term: &Term, position: usize) -> bool {
        let mut children = term.node().children().iter().enumerate();
        self.redex_at(term).is_none()
            && children.all(|(other, child)| {
                other == position || !is_entered(term, other, None) || self.term(child).1 == 0
            })
    }

    fn redex_at(&mut self, term: &Term) -> Option<Redex<Term>> {
        self.visited += 1;
        redex_at(&self.store, term).filter(|redex| !is_taken_alone(redex.rule()))
    }
}

/// Whether redexes are contracted in the child of `term` at `position`, if `term` is this `redex`.
/// A branch waits for its choice, and a fixed point unrolls before anything inside it.
pub fn is_entered(term: &Term, position: usize, redex: Option<&Redex<Term>>) -> bool {
    match term.node() {
        Node::Form(form) => matches!(form.shape.kind, ShapeKind::Let(_)),
        Node::App(_) if position == ARGUMENT => {
            !matches!(redex, Some(Redex::Fix)) && !is_branch(term)
        }
        _ => !matches!(redex, Some(Redex::Eta)),
    }
}

/// Only normal order can tell that a `try` has met an error, and when it is time to reach outside.
pub fn is_taken_alone(rule: Rule) -> bool {
    matches!(rule, Rule::BuiltIn(prim) if prim == Prim::Try || prim.reaches_outside())
}

/// Whether the argument of this application is a branch of a built-in.
fn is_branch(application: &Term) -> bool {
    let mut head = application;
    // No built-in has a branch after its third argument.
    for position in 0..3 {
        let Node::App([function, _]) = head.node() else {
            return false;
        };
        head = function;
        if let Node::Atom(Atom::Prim(prim)) = head.node() {
            return prim.is_branch(position);
        }
    }
    false
}
