//! Calls. The arguments that the callee would evaluate first are evaluated here, without a thunk.

use super::{Emitter, UNPATCHED, is_leaf, moves};
use crate::eval::code::{Op, Slot, Target};
use crate::eval::compile::RuntimeAtom;
use crate::eval::word::BodyId;
use crate::source::Span;
use crate::term::{Node, Term};

enum Callee {
    /// A function that is known now, and is given exactly as many arguments as it takes.
    Known(BodyId),
    /// Whatever this slot holds when the code runs.
    Unknown(Slot),
}

impl Emitter<'_, '_> {
    pub(super) fn call(&mut self, head: &Term, arguments: &[&Term], target: Target, span: Span) {
        // The result comes back in the slot of the link, so that is the target's own if it can be.
        let link = match target {
            Target::RETURN => None,
            Target(to) if to + 1 == self.first_free => Some(to),
            Target(_) => Some(self.take_slots(1)),
        };
        let count = arguments.len() as u32;
        let callee = self.callee(head, count, link, span);
        let first = link.map_or(0, |link| link + 1);
        let sources = self.arguments(head, arguments, first);
        self.take_slots_up_to(first + count);
        let moves = moves::schedule(&sources, first, self.take_slots(1));
        let entry = UNPATCHED;
        let call = match (&callee, link) {
            (Callee::Known(_), Some(link)) => Op::Call {
                entry,
                link,
                count,
                moves,
            },
            (Callee::Known(_), None) => Op::TailCall {
                entry,
                count,
                moves,
            },
            (&Callee::Unknown(function), Some(link)) => Op::Apply {
                function,
                link,
                count,
                moves,
            },
            (&Callee::Unknown(function), None) => Op::TailApply {
                function,
                count,
                moves,
            },
        };
        let pc = self.emit(call, span);
        if let Callee::Known(body) = callee {
            self.compiler.calls.push((pc, body));
        }
        if let Some(from) = link
            && from != target.0
        {
            self.emit(Op::Move { to: target.0, from }, span);
        }
    }

    /// A function that has to be worked out waits in the slot of the link, if there is one.
    fn callee(&mut self, head: &Term, count: u32, link: Option<Slot>, span: Span) -> Callee {
        if let Node::Atom(atom) = head.node()
            && let RuntimeAtom::Word(word) = self.compiler.atom(atom, span)
            && let Some(body) = word.as_function()
            && self.compiler.code.bodies[body.0 as usize].arity == count
        {
            return Callee::Known(body);
        }
        match link {
            Some(link) if self.slot_of(head).is_none() => {
                self.strict(head, Target(link));
                Callee::Unknown(link)
            }
            _ => Callee::Unknown(self.operand(head)),
        }
    }

    /// A slot for each argument of `head`. One that has to be made is put in its place in the row
    /// from `first` on, if that slot is still free.
    pub(super) fn arguments(&mut self, head: &Term, arguments: &[&Term], first: Slot) -> Vec<Slot> {
        let mut needed = self
            .compiler
            .strictness
            .of_call(head, arguments.len())
            .order;
        // A leaf has no thunk to spare, so it is evaluated here only to keep the order.
        while needed.pop_if(|last| is_leaf(arguments[*last])).is_some() {}
        let mut slots = vec![None; arguments.len()];
        for position in needed {
            self.make_way(arguments[position], first + position as Slot);
            let slot = self.operand(arguments[position]);
            self.evaluate(slot, arguments[position].span());
            slots[position] = Some(slot);
        }
        let mut sources = Vec::new();
        for ((argument, slot), place) in arguments.iter().zip(slots).zip(first..) {
            sources.push(slot.unwrap_or_else(|| {
                self.make_way(argument, place);
                self.lazy(argument)
            }));
        }
        sources
    }

    /// Makes `place` the next slot to be taken, if `argument` is going to take one.
    fn make_way(&mut self, argument: &Term, place: Slot) {
        if self.slot_of(argument).is_none() {
            self.take_slots_up_to(place);
        }
    }
}
