//! The goals of the search, and one function for each.
//!
//! Each function moves the top task on a little, and [`Search::run`] calls it again until the task
//! has finished or something is found. `base` is the depth of the task's subterm.

use super::known::{is_pending, known};
use super::spine::AtHead;
use super::{Demand, Found, Reach, Search};
use crate::machine::Order;
use crate::machine::reduce::analyse::is_eta;
use crate::machine::reduce::{Redex, Store};
use crate::term::child::{ARGUMENT, LAMBDA_BODY};
use crate::term::{Atom, Facts, Node, Prim};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Weak head normal form, by the outermost redex.
    WeakHead,
    /// The same, and so for the body of a lambda.
    HeadNormal,
    /// Weak head normal form, operands first.
    Value,
    /// No redex, except in branches that wait for a variable.
    Settled,
    /// Settled, and then each such branch in turn brought to normal form.
    Normal,
}

impl Goal {
    /// What is recorded of a subterm that has reached this goal.
    #[inline]
    pub fn facts(self) -> Facts {
        match self {
            Goal::WeakHead | Goal::HeadNormal => Facts::NONE,
            Goal::Value => Facts::VALUE,
            Goal::Settled => Facts::SETTLED,
            Goal::Normal => Facts::NORMAL,
        }
    }
}

/// How far a task has come.
#[derive(Clone, Copy, Debug)]
pub enum Phase {
    /// The focus is the subterm, or somewhere on its spine.
    Start,
    /// In settling: the focus is the head with `taken` arguments. The head may be a built-in.
    Arguments { taken: usize, prim: Option<Prim> },
    /// On the way to normal form: the focus is the subterm, whose children before `next` are done.
    Children { next: usize },
}

impl Search {
    /// Weak head normal form is reached when the spine has no redex.
    pub(super) fn seek_weak_head_normal_form<S: Store>(
        &mut self,
        store: &mut S,
        base: usize,
    ) -> Option<Found<S::Ref>> {
        match self.search_spine(store, Goal::WeakHead, base) {
            AtHead::Found(found) => return Some(found),
            AtHead::Waiting => {}
            AtHead::NoRedex => self.finish(store),
        }
        None
    }

    /// Head normal form: weak head normal form, and if that is a lambda, the same for its body.
    pub(super) fn seek_head_normal_form<S: Store>(
        &mut self,
        store: &mut S,
        base: usize,
    ) -> Option<Found<S::Ref>> {
        match self.search_spine(store, Goal::HeadNormal, base) {
            AtHead::Found(found) => return Some(found),
            AtHead::Waiting => {}
            AtHead::NoRedex if matches!(store.node(store.focus()), Node::Lam(..)) => {
                // Nothing is left to do outside the body, so the same task goes on inside it.
                store.down(LAMBDA_BODY);
                if let Some(task) = self.tasks.last_mut() {
                    task.base = base + 1;
                    task.demand = Demand::Body;
                }
            }
            AtHead::NoRedex => self.finish(store),
        }
        None
    }

    /// A value, as call by value has it: the spine has no redex, and its operands are values.
    pub(super) fn seek_value<S: Store>(
        &mut self,
        store: &mut S,
        base: usize,
    ) -> Option<Found<S::Ref>> {
        match self.search_spine(store, Goal::Value, base) {
            AtHead::Found(found) => return Some(found),
            AtHead::Waiting => {}
            AtHead::NoRedex => self.finish(store),
        }
        None
    }

    /// Settling goes down the spine to the head, and then back up through the arguments, from left
    /// to right.
    pub(super) fn settle<S: Store>(
        &mut self,
        store: &mut S,
        base: usize,
        phase: Phase,
    ) -> Option<Found<S::Ref>> {
        match phase {
            Phase::Arguments { taken: 0, .. } if self.is_eta_next(store) => {
                self.set_phase(Phase::Start);
                return Some(Found::Redex(Redex::Eta));
            }
            Phase::Arguments { taken, prim } => self.settle_argument(store, base, taken, prim),
            _ => match self.search_spine(store, Goal::Settled, base) {
                AtHead::Found(found) => return Some(found),
                AtHead::Waiting => {}
                AtHead::NoRedex => self.turn_to_arguments(store),
            },
        }
        None
    }

    /// The focus is a head that starts no redex.
    fn turn_to_arguments(&mut self, store: &mut impl Store) {
        let head = store.node(store.focus());
        let is_function = !matches!(
            head,
            Node::Var(_) | Node::App(_) | Node::Atom(Atom::Con(_) | Atom::Free(_))
        );
        if self.reach == Reach::Value && is_function {
            self.finish(store);
            return;
        }
        let prim = match head {
            Node::Atom(Atom::Prim(prim)) => Some(*prim),
            _ => None,
        };
        self.set_phase(Phase::Arguments { taken: 0, prim });
    }

    /// In applicative order, the body of the lambda comes first.
    fn is_eta_next(&self, store: &impl Store) -> bool {
        if !is_eta(store, store.focus()) {
            return false;
        }
        let body = &store.node(store.focus()).children()[LAMBDA_BODY];
        self.order == Order::Normal || !is_pending(store, body, Goal::Settled)
    }

    /// Settles the body of the lambda in focus, or the argument of the application. If that has
    /// been done, moves one node up the spine.
    fn settle_argument(
        &mut self,
        store: &mut impl Store,
        base: usize,
        taken: usize,
        prim: Option<Prim>,
    ) {
        let is_branch = |position| prim.is_some_and(|prim| prim.is_branch(position));
        match store.node(store.focus()) {
            Node::Lam(_, body) if is_pending(store, body, Goal::Settled) => {
                self.enter(store, &[LAMBDA_BODY], Goal::Settled, Demand::Body);
            }
            Node::App([_, argument])
                if taken > 0
                    && !is_branch(taken - 1)
                    && is_pending(store, argument, Goal::Settled) =>
            {
                self.enter(store, &[ARGUMENT], Goal::Settled, Demand::None);
            }
            node => {
                let facts = facts_once_settled(store, node);
                store.learn(facts);
                if store.depth() == base {
                    self.finish(store);
                } else {
                    self.up_to(store, store.depth() - 1);
                    let taken = taken + 1;
                    self.set_phase(Phase::Arguments { taken, prim });
                }
            }
        }
    }

    /// Normal form: the subterm is settled, and then each child that is not yet in normal form is
    /// brought to it, from left to right.
    pub(super) fn seek_normal_form<S: Store>(
        &mut self,
        store: &mut S,
        phase: Phase,
    ) -> Option<Found<S::Ref>> {
        let next = match phase {
            Phase::Children { next } => next,
            _ => 0,
        };
        let facts = known(store, store.focus());
        let node = store.node(store.focus());
        let children = node.children();
        if facts.has(Facts::NORMAL) {
            self.finish(store);
        } else if next == 0 && !facts.has(Facts::SETTLED) {
            self.enter(store, &[], Goal::Settled, Demand::None);
        } else if let &Node::Atom(Atom::Global(id, _)) = node {
            return Some(Found::Redex(Redex::Unfold(id)));
        } else if let Some(position) =
            (next..children.len()).find(|&position| is_unfinished(store, &children[position]))
        {
            // Settling has been everywhere but in the branches.
            let demand = if known(store, &children[position]).has(Facts::SETTLED) {
                Demand::None
            } else {
                Demand::Branch
            };
            self.set_phase(Phase::Children { next: position + 1 });
            self.enter(store, &[position], Goal::Normal, demand);
        } else {
            self.finish(store);
        }
        None
    }
}

/// What can be recorded of a node on the spine, when its children need no more settling.
fn facts_once_settled<S: Store>(store: &S, node: &Node<S::Ref>) -> Facts {
    let is_normal = |child: &S::Ref| known(store, child).has(Facts::NORMAL);
    let facts = if !node.children().is_empty() && node.children().iter().all(is_normal) {
        Facts::NORMAL
    } else {
        Facts::SETTLED
    };
    match node {
        Node::App([function, _]) if known(store, function).has(Facts::NEUTRAL) => {
            facts.with(Facts::NEUTRAL)
        }
        _ => facts,
    }
}

/// ERROR as a branch that may never be taken is a constant like any other.
fn is_unfinished<S: Store>(store: &S, at: &S::Ref) -> bool {
    is_pending(store, at, Goal::Normal)
        && !matches!(store.node(at), Node::Atom(Atom::Prim(Prim::Error)))
}
