//! Compiles one body to instructions.
//!
//! A term is compiled *strictly* where its value is needed, and *lazily* where it is an argument.
//! This file keeps track of the slots of the frame, the names in scope and the jumps.
//!
//! - `lazy`: code that builds a term without evaluating it
//! - `strict`: code that evaluates a term
//! - `conditionals`: `if`, `&&`, `||` and comparisons, as jumps
//! - `patterns`: clauses, tried one after another

mod conditionals;
mod lazy;
mod patterns;
mod strict;

use rustc_hash::FxHashMap;

use super::code::{Op, Pc, Slot, Target};
use super::compile::{Compiler, peel_lambdas};
use crate::source::Span;
use crate::term::{Atom, Integer, Name, Node, Prim, Term, deep};

/// A term nested deeper than this gets a body of its own, which keeps frames small.
const DEEPEST: usize = 48;

/// Where a jump goes until [`Emitter::land`] gives it its destination.
const UNPATCHED: Pc = 0;

pub struct Emitter<'a, 'b> {
    compiler: &'a mut Compiler<'b>,
    /// The slots that each name is bound to, the innermost last.
    scope: FxHashMap<Name, Vec<Slot>>,
    first_free: Slot,
    /// The most slots that have been in use at once.
    frame_size: Slot,
    /// How deeply the term being compiled is nested in this body.
    depth: usize,
}

/// The right operand of arithmetic or of a comparison.
enum Operand {
    Slot(Slot),
    /// A literal that fits in the instruction.
    Immediate(i32),
}

fn as_immediate(term: &Term) -> Option<i32> {
    match term.node() {
        Node::Atom(Atom::Int(Integer::Small(n))) => i32::try_from(*n).ok(),
        _ => None,
    }
}

fn as_prim(term: &Term) -> Option<Prim> {
    match term.node() {
        Node::Atom(Atom::Prim(prim)) => Some(*prim),
        _ => None,
    }
}

impl<'a, 'b> Emitter<'a, 'b> {
    /// Compiles `term` as a body of `arity` arguments, and gives the size of its frame.
    pub fn body(
        compiler: &'a mut Compiler<'b>,
        term: &Term,
        arity: Slot,
        captured: &[Name],
    ) -> Slot {
        let filled = arity + captured.len() as Slot;
        let scope = captured
            .iter()
            .zip(arity..)
            .map(|(&name, slot)| (name, vec![slot]))
            .collect();
        let mut emitter = Emitter {
            compiler,
            scope,
            first_free: filled,
            frame_size: filled,
            depth: 0,
        };
        if arity == 0 {
            emitter.strict(term, Target::RETURN);
        } else if let Node::Form(form) = term.node() {
            let arguments: Vec<Slot> = (0..arity).collect();
            emitter.clauses(form, &arguments, Target::RETURN, term.span());
        } else {
            let (parameters, body) = peel_lambdas(term);
            emitter.with_bound(&parameters, 0.., |this| this.strict(body, Target::RETURN));
        }
        emitter.frame_size
    }

    fn emit(&mut self, op: Op, span: Span) -> Pc {
        let code = &mut self.compiler.code;
        code.ops.push(op);
        code.spans.push(span);
        code.ops.len() as Pc - 1
    }

    /// Has the jumps at `sources` go to the next instruction.
    fn land(&mut self, sources: impl IntoIterator<Item = Pc>) {
        let ops = &mut self.compiler.code.ops;
        let here = ops.len() as Pc;
        for source in sources {
            if let Op::Jump { to: otherwise }
            | Op::Compare { otherwise, .. }
            | Op::CompareWith { otherwise, .. }
            | Op::Branch { otherwise, .. }
            | Op::MatchData { otherwise, .. }
            | Op::MatchWord { otherwise, .. } = &mut ops[source as usize]
            {
                *otherwise = here;
            }
        }
    }

    /// Emits the jump past the other branches, unless this one has returned.
    fn leave_branch(&mut self, target: Target) -> Option<Pc> {
        if target == Target::RETURN {
            return None;
        }
        Some(self.emit(Op::Jump { to: UNPATCHED }, Span::NONE))
    }

    /// Takes `count` free slots in a row, and gives the first.
    fn take_slots(&mut self, count: usize) -> Slot {
        let first = self.first_free;
        self.first_free += count as Slot;
        self.frame_size = self.frame_size.max(self.first_free);
        first
    }

    /// Runs `inside` with each of `names` bound to its slot.
    fn with_bound(
        &mut self,
        names: &[Name],
        slots: impl IntoIterator<Item = Slot>,
        inside: impl FnOnce(&mut Self),
    ) {
        for (&name, slot) in names.iter().zip(slots) {
            self.scope.entry(name).or_default().push(slot);
        }
        deep(|| inside(self));
        for &name in names {
            self.scope.entry(name).or_default().pop();
        }
    }

    /// The slot of `term`, if it is a variable in scope.
    fn slot_of(&self, term: &Term) -> Option<Slot> {
        match term.node() {
            Node::Var(name) => self.scope.get(name)?.last().copied(),
            _ => None,
        }
    }
}
