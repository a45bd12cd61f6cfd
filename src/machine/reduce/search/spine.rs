//! Unwinding the spine to find the outermost redex (Leombruni 4.2.1).
//!
//! The *spine* of `f a b` is its chain of applications, and `f`, at the tip, is its *head*. The
//! store's path from the root serves as the spine stack: after unwinding, the arguments hang from
//! its last few nodes.

use super::applicative::{passes_non_value, pending_operand};
use super::known::known;
use super::{Consumer, Demand, Found, Goal, Reach, Search, descend};
use crate::machine::reduce::analyse::{Analysis, StoredCall, analyse, matcher};
use crate::machine::reduce::{Redex, Store};
use crate::machine::values::{ErrorSort, Obstacle, Template};
use crate::machine::{End, Order, Status};
use crate::term::child::{ARGUMENT, FUNCTION};
use crate::term::{Atom, Facts, MatchStyle, Node, Prim};

/// What came of searching a spine.
pub enum AtHead<R> {
    Found(Found<R>),
    /// Something else must be evaluated first, and a task for it has been pushed.
    Waiting,
    /// The spine has no redex. The focus is its head.
    NoRedex,
}

enum Spine {
    /// The focus is the head, which has this many arguments.
    Unwound { arguments: usize },
    /// It runs in a circle, and so has no head.
    Cyclic,
}

/// Goes down the function side of each application, as far as the head. It stops early at an
/// application that is known to wait for a variable and to have reached the goal.
#[inline(always)]
fn unwind(store: &mut impl Store, goal: Goal, base: usize) -> Spine {
    let done_with = Facts::NEUTRAL.with(goal.facts());
    while let (Node::App(_), facts) = store.node_and_facts(store.focus())
        && !facts.has(done_with)
    {
        if store.depth() - base > store.longest_spine() {
            return Spine::Cyclic;
        }
        store.down(FUNCTION);
    }
    Spine::Unwound {
        arguments: store.depth() - base,
    }
}

impl Search {
    /// Looks for a redex on the spine that starts at depth `base`.
    // Nearly every move of the search comes through here, and a call each time shows in a long run.
    #[inline(always)]
    pub(super) fn search_spine<S: Store>(
        &mut self,
        store: &mut S,
        goal: Goal,
        base: usize,
    ) -> AtHead<S::Ref> {
        let Spine::Unwound { arguments } = unwind(store, goal, base) else {
            let reason = "this application is its own function: a black hole";
            return AtHead::Found(self.halt(store, base, Status::Loop, reason));
        };
        if self.order == Order::Applicative
            && goal != Goal::WeakHead
            && let Some(operand) = pending_operand(store, goal, arguments)
        {
            self.enter_operand(store, operand);
            return AtHead::Waiting;
        }
        match analyse_head(store, goal, arguments) {
            Analysis::Redex(taken, redex) => AtHead::Found(self.focus_redex(store, taken, redex)),
            Analysis::Blocked(taken, Obstacle::Halt(status, reason)) => {
                AtHead::Found(self.halt(store, store.depth() - taken, status, reason))
            }
            Analysis::Blocked(taken, Obstacle::Error(sort, message)) => {
                AtHead::Found(self.raise(store, taken, sort, message))
            }
            Analysis::Blocked(taken, Obstacle::Asks(question)) => {
                AtHead::Found(self.stop(store, store.depth() - taken, End::waiting(question)))
            }
            Analysis::Blocked(_, Obstacle::Needs(position, inside)) => {
                self.enter_needed(store, position, &inside)
            }
            Analysis::Blocked(taken, Obstacle::Variable) if taken > 0 => {
                self.mark_neutral(store, taken);
                AtHead::NoRedex
            }
            Analysis::Blocked(_, Obstacle::Variable) | Analysis::Value => AtHead::NoRedex,
        }
    }

    /// Moves from the head up to the root of the redex, which takes `taken` arguments.
    #[inline(always)]
    fn focus_redex<S: Store>(
        &mut self,
        store: &mut S,
        taken: usize,
        redex: Redex<S::Ref>,
    ) -> Found<S::Ref> {
        let root = store.depth() - taken;
        let is_call_by_value = self.reach == Reach::WeakHead && self.order == Order::Applicative;
        if is_call_by_value && passes_non_value(store, taken, &redex) {
            let reason =
                "call by value passes only values, and this argument waits for a free variable";
            return self.halt(store, root, Status::Stuck, reason);
        }
        self.up_to(store, root);
        Found::Redex(redex)
    }

    /// The head with `taken` arguments fails. The innermost `try` that waits for it is then the
    /// redex. What lies between is left as it is, and fails again if it is needed again.
    #[cold]
    fn raise<S: Store>(
        &mut self,
        store: &mut S,
        taken: usize,
        sort: ErrorSort,
        message: String,
    ) -> Found<S::Ref> {
        let by_try = Demand::Needed(Consumer::BuiltIn(Prim::Try), 0);
        let Some(above) = self
            .tasks
            .downwards()
            .position(|task| task.demand == by_try)
        else {
            return self.halt(store, store.depth() - taken, Status::Error, message);
        };
        let triple = sort.triple(&message, || store.hold(store.argument(0)));
        self.up_to(store, self.tasks.under(above).back);
        for _ in 0..=above {
            self.tasks.pop();
        }
        Found::Redex(Redex::BuiltIn(Prim::Try, Template::caught(triple)))
    }

    /// Records that the head with `taken` arguments waits for a variable, and returns to the head.
    fn mark_neutral(&mut self, store: &mut impl Store, taken: usize) {
        self.up_to(store, store.depth() - taken);
        store.learn(Facts::NEUTRAL);
        for _ in 0..taken {
            store.down(FUNCTION);
        }
    }

    /// A built-in or a pattern needs the argument at `position`, or the part of it that the route
    /// `inside` leads to. Starts a task to bring that to weak head normal form.
    #[inline(always)]
    fn enter_needed<S: Store>(
        &mut self,
        store: &mut S,
        position: usize,
        inside: &[usize],
    ) -> AtHead<S::Ref> {
        let demand = Demand::Needed(consumer_at_focus(store), position);
        let mut needed = store.argument(position);
        for &child in inside {
            needed = &store.node(needed).children()[child];
        }
        let is_black_hole = store.is_on_path(needed);

        self.up_to_application(store, position);
        let back = store.depth();
        store.down(ARGUMENT);
        descend(store, inside);
        self.push(Goal::WeakHead, demand, store.depth(), back);

        if is_black_hole {
            let reason = "this value is needed to compute itself: a black hole";
            return AtHead::Found(self.halt(store, store.depth(), Status::Loop, reason));
        }
        AtHead::Waiting
    }

    /// Moves from the head up to the application that holds the argument at `position`.
    #[inline]
    pub(super) fn up_to_application(&mut self, store: &mut impl Store, position: usize) {
        self.up_to(store, store.depth() - position - 1);
    }
}

/// What the head in focus makes of its arguments. The name of a function, standing alone, is
/// unfolded only if its definition has not reached the goal.
#[inline(always)]
fn analyse_head<S: Store>(store: &S, goal: Goal, arguments: usize) -> Analysis<S::Ref> {
    let head = store.focus();
    let analysis = analyse(&StoredCall::at_focus(store), head, arguments);
    if arguments == 0
        && matches!(analysis, Analysis::Value)
        && let &Node::Atom(Atom::Global(id, _)) = store.node(head)
    {
        // No fact records head normal form, but normal form implies it.
        let wanted = match goal {
            Goal::HeadNormal => Facts::NORMAL,
            _ => goal.facts(),
        };
        if !known(store, head).has(wanted) {
            return Analysis::Redex(0, Redex::Unfold(id));
        }
    }
    analysis
}

#[inline]
fn consumer_at_focus(store: &impl Store) -> Consumer {
    let head = store.node(store.focus());
    if let Node::Atom(Atom::Prim(prim)) = head {
        return Consumer::BuiltIn(*prim);
    }
    match matcher(store, head).map(|matcher| matcher.style) {
        Some(MatchStyle::Equations(name)) => Consumer::Function(name),
        _ => Consumer::Pattern,
    }
}
