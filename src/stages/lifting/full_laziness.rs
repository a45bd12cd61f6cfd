//! What is worth moving out of a lambda (Leombruni 5.3). *Work* is an application that may be
//! reduced, so that sharing it between the calls of the lambda can save steps.

use super::free::{float_lets, replace_free};
use super::{LiftedVariable, Lifter};
use crate::stages::atom_of;
use crate::term::child::LET_BOUND;
use crate::term::{Atom, Name, Node, Term};

impl Lifter {
    /// Whether `body` has work that depends on `outer` and not on `inner`.
    pub(super) fn shares(&self, body: &Term, outer: &[Name], inner: &[Name]) -> bool {
        let uses_outer = |term: &Term| outer.iter().any(|&name| term.has_free(name));
        let mut floated = Vec::new();
        let body = float_lets(body, &mut inner.to_vec(), &mut floated);
        let mut found = false;
        replace_free(&body, &mut inner.to_vec(), &mut |part| {
            if !self.is_work(part) {
                return None;
            }
            found |= uses_outer(part);
            Some(part.clone())
        });
        let first_value_uses_outer =
            |binding: &Term| uses_outer(&binding.node().children()[LET_BOUND]);
        found || floated.iter().any(first_value_uses_outer)
    }

    /// How many more arguments the head of `term` is known to need.
    pub(super) fn arguments_lacking(&self, term: &Term) -> usize {
        let (head, arguments) = term.spine();
        let arity = match atom_of(head) {
            Some(Atom::Prim(prim)) => prim.arity(),
            Some(Atom::Con(constructor)) => constructor.arity(),
            Some(Atom::Global(id, _)) => self.definitions[id.0 as usize]
                .equations()
                .and_then(|form| form.shape.as_match())
                .map_or(0, |matcher| matcher.arity),
            _ => 0,
        };
        arity.saturating_sub(arguments.len())
    }

    /// Whether sharing `term` as a whole can save anything.
    pub(super) fn is_work(&self, term: &Term) -> bool {
        matches!(term.node(), Node::App(_)) && self.arguments_lacking(term) == 0
    }

    /// The level of the innermost binder that `term` depends on.
    pub(super) fn level(&self, term: &Term) -> Option<usize> {
        let mut deepest = None;
        term.for_each_node(|node| {
            if let Node::Var(name) = node
                && let Some(&LiftedVariable::Level(level)) = self.scope.get(name)
                && term.has_free(*name)
            {
                deepest = deepest.max(Some(level));
            }
        });
        deepest
    }
}
