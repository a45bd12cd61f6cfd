//! Code that builds a term without evaluating it: as a thunk, unless there is a cheaper way.

use super::{DEEPEST, Emitter};
use crate::eval::code::{Op, Slot};
use crate::eval::compile::{RuntimeAtom, arity};
use crate::eval::word::{BodyId, ObjectKind, Word};
use crate::term::{Atom, Name, Node, Term, deep};

/// What it takes to allocate a thunk or a function.
pub(super) struct Closure {
    pub kind: ObjectKind,
    pub body: BodyId,
    pub captured: Box<[Slot]>,
}

impl Emitter<'_, '_> {
    /// A slot that holds `term`, evaluated or not.
    pub(super) fn lazy(&mut self, term: &Term) -> Slot {
        if let Some(slot) = self.slot_of(term) {
            return slot;
        }
        let slot = self.take_slots(1);
        self.lazy_into(term, slot);
        slot
    }

    /// Puts `term`, evaluated or not, in the slot `to`.
    pub(super) fn lazy_into(&mut self, term: &Term, to: Slot) {
        let span = term.span();
        let (head, arguments) = term.spine();
        let first_free = self.first_free;
        self.depth += 1;
        let op = match (head.node(), &arguments[..]) {
            (Node::Var(name), []) => match self.slot_of(term) {
                Some(from) => Op::Move { to, from },
                None => Op::Load {
                    to,
                    word: self.compiler.free(*name),
                },
            },
            (Node::Atom(atom), []) => match self.compiler.atom(atom, span) {
                RuntimeAtom::Word(word) => Op::Load { to, word },
                RuntimeAtom::Global(index) => Op::Global { to, index },
            },
            // A constructor with all its fields is a value already, so it needs no thunk.
            (Node::Atom(Atom::Con(constructor)), fields)
                if fields.len() == constructor.arity() && self.depth <= DEEPEST + 2 =>
            {
                let slots: Vec<Slot> = fields
                    .iter()
                    .map(|field| deep(|| self.lazy(field)))
                    .collect();
                Op::Allocate {
                    to,
                    kind: ObjectKind::Data,
                    id: self.compiler.constructors.id(constructor).0,
                    fields: slots.into(),
                }
            }
            _ => {
                self.speculate(term, to);
                self.closure(term).instruction(to)
            }
        };
        match op {
            Op::Load { .. } => self.evaluated.add(to),
            Op::Allocate { kind, .. } if kind != ObjectKind::Thunk => self.evaluated.add(to),
            _ => {}
        }
        self.emit(op, span);
        self.first_free = first_free;
        self.depth -= 1;
    }

    /// Gives `term` a body of its own, which captures those of its free variables that are in
    /// scope.
    pub(super) fn closure(&mut self, term: &Term) -> Closure {
        let in_scope = |name: Name| Some((name, self.slot_named(name)?));
        let (names, slots): (Vec<Name>, Vec<Slot>) = term
            .free_variables()
            .into_iter()
            .filter_map(in_scope)
            .unzip();
        let captured = slots.into();
        let (kind, body) = match arity(term) {
            0 => (ObjectKind::Thunk, self.compiler.thunk(term, names)),
            _ => (ObjectKind::Closure, self.compiler.function(term, names)),
        };
        Closure {
            kind,
            body,
            captured,
        }
    }
}

impl Closure {
    /// The instruction that puts it in `to`. A function that captures nothing needs no object.
    fn instruction(self, to: Slot) -> Op {
        let Closure {
            kind,
            body,
            captured,
        } = self;
        if kind == ObjectKind::Closure && captured.is_empty() {
            let word = Word::function(body);
            Op::Load { to, word }
        } else {
            Op::Allocate {
                to,
                kind,
                id: body.0,
                fields: captured,
            }
        }
    }
}
