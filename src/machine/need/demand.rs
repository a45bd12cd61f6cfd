//! A slot that is being evaluated, held open at the place that the search has reached in it.
//!
//! This is a zipper: the subterm in *focus*, and the applications above it. One is rebuilt around
//! its new child only when the search leaves it, so a step does not cost the depth of the term.

use std::cell::OnceCell;
use std::{iter, mem};

use super::Slot;
use crate::term::child::{ARGUMENT, FUNCTION};
use crate::term::{Atom, Node, Prim, Term};

#[derive(Clone)]
pub struct SlotDemand {
    pub slot: Slot,
    /// The way from the slot's term to the focus.
    route: Vec<usize>,
    /// The node that each move of the route leaves. The child that it goes into may be stale.
    parents: Vec<Term>,
    focus: Term,
    /// The operands that the focus is inside, outermost first.
    operands: Vec<Operand>,
    /// The slot's term, once it has been asked for.
    whole: OnceCell<Term>,
}

/// A part of an argument that a call needs evaluated.
#[derive(Clone, Copy)]
struct Operand {
    depth: usize,
    /// The depth of the application that holds the argument.
    holder: usize,
}

impl SlotDemand {
    pub fn new(slot: Slot, term: Term) -> SlotDemand {
        SlotDemand {
            slot,
            route: Vec::new(),
            parents: Vec::new(),
            focus: term,
            operands: Vec::new(),
            whole: OnceCell::new(),
        }
    }

    pub fn route(&self) -> &[usize] {
        &self.route
    }

    pub fn depth(&self) -> usize {
        self.route.len()
    }

    pub fn focus(&self) -> &Term {
        &self.focus
    }

    pub fn replace_focus(&mut self, term: Term) {
        self.focus = term;
        self.whole.take();
    }

    /// The slot's term. After a step this costs the depth of the focus.
    pub fn whole(&self) -> &Term {
        if self.route.is_empty() {
            return &self.focus;
        }
        self.whole.get_or_init(|| {
            let frames = iter::zip(&self.parents, &self.route);
            frames.rfold(self.focus.clone(), |child, (parent, &position)| {
                around(parent, position, child)
            })
        })
    }

    /// The head of the slot's term.
    pub fn outermost_head(&self) -> &Term {
        let turn = self.route.iter().position(|&child| child != FUNCTION);
        let (head, _) = turn
            .map_or(&self.focus, |depth| &self.parents[depth])
            .spine();
        head
    }

    fn down(&mut self, position: usize) {
        let child = self.focus.node().children()[position].clone();
        self.parents.push(mem::replace(&mut self.focus, child));
        self.route.push(position);
    }

    pub fn up_to(&mut self, depth: usize) {
        while self.depth() > depth
            && let Some((parent, position)) = self.parents.pop().zip(self.route.pop())
        {
            self.focus = around(&parent, position, self.focus.clone());
        }
    }

    /// The depth at which the spine that is being searched starts.
    pub fn base(&self) -> usize {
        self.operands.last().map_or(0, |operand| operand.depth)
    }

    /// Moves to the head of that spine, and says how many arguments it has.
    pub fn unwind(&mut self) -> usize {
        // A step may have been above the operand that it was for.
        while self.base() > self.depth() {
            self.leave_operand();
        }
        while matches!(self.focus.node(), Node::App(_)) {
            self.down(FUNCTION);
        }
        self.depth() - self.base()
    }

    /// With the focus at a head, its argument at `position`.
    pub fn argument(&self, position: usize) -> &Term {
        &self.parents[self.depth() - 1 - position].node().children()[ARGUMENT]
    }

    /// Moves from a head to its argument at `position`, and on along `inside`.
    pub fn enter_operand(&mut self, position: usize, inside: &[usize]) {
        let holder = self.depth() - 1 - position;
        self.up_to(holder);
        self.down(ARGUMENT);
        for &child in inside {
            self.down(child);
        }
        let depth = self.depth();
        self.operands.push(Operand { depth, holder });
    }

    /// Goes back to the spine of the call that waits. False if none does.
    pub fn leave_operand(&mut self) -> bool {
        let Some(operand) = self.operands.pop() else {
            return false;
        };
        self.up_to(operand.holder);
        true
    }

    /// The depth of the last `try` whose argument the route goes into.
    pub fn innermost_try(&self) -> Option<usize> {
        iter::zip(&self.parents, &self.route).rposition(|(parent, &child)| {
            child == ARGUMENT
                && matches!(
                    parent.subterm(&[FUNCTION]).node(),
                    Node::Atom(Atom::Prim(Prim::Try))
                )
        })
    }
}

/// `parent`, with `child` at this position.
fn around(parent: &Term, position: usize, child: Term) -> Term {
    if parent.node().children()[position].is(&child) {
        parent.clone()
    } else {
        parent.with_child(position, child)
    }
}
