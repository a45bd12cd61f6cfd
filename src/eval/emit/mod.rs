//! Compiles one body to instructions.
//!
//! A term is compiled *strictly* where its value is needed, and *lazily* where it is an argument.
//! This file keeps track of the slots of the frame, the names in scope and the jumps.
//!
//! - `lazy`: code that builds a term without evaluating it
//! - `strict`: code that evaluates a term
//! - `speculate`: arithmetic that is tried before a thunk is built for it
//! - `calls`, `moves`, `inline`: calling a function, or doing without the call
//! - `conditionals`: `if`, `&&`, `||` and comparisons, as jumps
//! - `patterns`: clauses, tried one after another

mod calls;
mod conditionals;
mod inline;
mod lazy;
mod moves;
mod patterns;
mod speculate;
mod strict;

use rustc_hash::FxHashMap;

use super::code::{Op, Pc, Slot, Target};
use super::compile::{Compiler, literal, peel_lambdas};
use super::word::Word;
use crate::source::Span;
use crate::term::{Atom, Name, Node, Prim, Term, deep};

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
    evaluated: Evaluated,
    /// The innermost application being compiled that has a source. It stands in for an inlined
    /// function of the library, which has none.
    call_site: Span,
}

/// The slots that are known to be evaluated at the next instruction, as a bit for each of the first
/// 64.
#[derive(Clone, Copy, Default)]
struct Evaluated(u64);

impl Evaluated {
    fn bit(slot: Slot) -> u64 {
        1u64.checked_shl(slot).unwrap_or(0)
    }

    fn has(self, slot: Slot) -> bool {
        self.0 & Evaluated::bit(slot) != 0
    }

    fn add(&mut self, slot: Slot) {
        self.0 |= Evaluated::bit(slot);
    }

    fn forget_from(&mut self, first: Slot) {
        self.0 &= Evaluated::bit(first).wrapping_sub(1);
    }
}

/// The right operand of arithmetic or of a comparison.
enum Operand {
    Slot(Slot),
    /// A literal that fits in the instruction.
    Immediate(Word),
}

fn as_immediate(term: &Term) -> Option<Word> {
    match term.node() {
        Node::Atom(atom) => literal(atom),
        _ => None,
    }
}

fn is_leaf(term: &Term) -> bool {
    matches!(term.node(), Node::Var(_) | Node::Atom(_))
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
            evaluated: Evaluated::default(),
            call_site: Span::NONE,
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
        code.spans.push(if span == Span::NONE {
            self.call_site
        } else {
            span
        });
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
        self.evaluated.forget_from(first);
        first
    }

    /// Takes the free slots before `end`.
    fn take_slots_up_to(&mut self, end: Slot) {
        self.take_slots(end.saturating_sub(self.first_free) as usize);
    }

    /// Evaluates what `slot` holds, unless that is known to be done.
    fn evaluate(&mut self, slot: Slot, span: Span) {
        if !self.evaluated.has(slot) {
            self.emit(Op::Evaluate { slot }, span);
            self.evaluated.add(slot);
        }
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
            Node::Var(name) => self.slot_named(*name),
            _ => None,
        }
    }

    fn slot_named(&self, name: Name) -> Option<Slot> {
        self.scope.get(&name)?.last().copied()
    }
}
