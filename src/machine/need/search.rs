//! The search for the next redex: through the `let`s, down the functions, and into the binding of a
//! variable that is needed. These are the moves of the labelling algorithm in Sabel 3.6.

use super::demand::SlotDemand;
use super::unwind::Finding;
use super::{BODY, NeedMachine, Slot};
use crate::machine::values::Template;
use crate::machine::{End, Rule, Status, reduce};
use crate::source::Span;
use crate::term::{Atom, DefinitionId, Node, Prim, Term};

#[derive(Clone, Debug)]
pub enum NeedRedex {
    /// `lbeta`: a lambda is applied.
    LetBeta,
    /// `cp`: the variable in focus gets the value in this slot.
    Copy(Slot),
    /// `llet`: the term of a binding is itself a `let`.
    LetLet,
    /// `lapp`: the `let` that is this child of the application in focus moves out of it.
    LetApp(usize),
    /// Data or a partial application is about to be shared, so its arguments get names.
    Name,
    /// A top-level constant gets its binding.
    Constant(DefinitionId),
    /// What trees do too.
    Other(reduce::Redex<Term>),
}

impl NeedRedex {
    pub fn rule(&self) -> Rule {
        match self {
            NeedRedex::LetBeta => Rule::LetBeta,
            NeedRedex::Copy(_) => Rule::Copy,
            NeedRedex::LetLet => Rule::LetLet,
            NeedRedex::LetApp(_) => Rule::LetApp,
            NeedRedex::Name => Rule::Let,
            NeedRedex::Constant(_) => Rule::Unfold,
            NeedRedex::Other(redex) => redex.rule(),
        }
    }

    pub fn source(&self) -> Option<Span> {
        if let NeedRedex::Other(redex) = self {
            redex.source()
        } else {
            None
        }
    }
}

pub fn is_let(term: &Term) -> bool {
    matches!(term.node(), Node::Form(form) if form.shape.as_match().is_none())
}

/// Whether copying it can repeat no work.
pub fn is_trivial(term: &Term) -> bool {
    matches!(term.node(), Node::Var(_) | Node::Atom(_))
}

impl NeedMachine {
    pub(super) fn slot_of(&self, term: &Term) -> Option<Slot> {
        match term.node() {
            Node::Var(name) => self.by_name.get(name).copied(),
            Node::Atom(Atom::Global(id, _)) => self.constants.get(id).copied(),
            _ => None,
        }
    }

    pub(super) fn is_data(&self, slot: Slot) -> bool {
        let (head, fields) = self.term_of(slot).spine();
        match head.node() {
            Node::Atom(Atom::Con(constructor)) => constructor.arity() == fields.len(),
            _ => false,
        }
    }

    /// Leaves the focus on what it finds.
    pub(super) fn search(&mut self) -> Result<NeedRedex, End> {
        loop {
            let slot = self.current().slot;
            match self.search_slot(slot)? {
                Finding::Redex(redex) => return Ok(redex),
                Finding::Needs(binding) => self.demand(binding)?,
                Finding::Error(message, triple) => return self.raise(message, triple),
                Finding::FreeVariable => {
                    return Err(End::new(Status::Done, "weak head normal form"));
                }
                Finding::Value if self.has_arguments_to_name(slot) => return Ok(NeedRedex::Name),
                Finding::Value if self.demands.len() > 1 => return Ok(self.meet_demand(slot)),
                Finding::Value => self.next_field(slot)?,
            }
        }
    }

    /// Searches the slot in focus, and moves the focus to the part of it that is found.
    fn search_slot(&mut self, slot: Slot) -> Result<Finding, End> {
        while slot == BODY && self.current().depth() == 0 && is_let(self.redex()) {
            self.take_in_let();
        }
        self.unwind().map_err(|end| self.at_focus(end))
    }

    /// The focus fails. The innermost `try` that waits for it is then the redex. The bindings
    /// between are left as they are, and fail again if they are needed again.
    fn raise(&mut self, message: String, triple: Template<Term>) -> Result<NeedRedex, End> {
        let mut waiting = self.demands.iter().enumerate().rev();
        let found = waiting.find_map(|(place, demand)| Some((place, demand.innermost_try()?)));
        let Some((place, depth)) = found else {
            return Err(self.at_focus(End::new(Status::Error, message)));
        };
        while self.demands.len() > place + 1 {
            self.close_current();
            self.demands.pop();
        }
        self.current_mut().up_to(depth);
        let result = Template::caught(triple);
        Ok(NeedRedex::Other(reduce::Redex::BuiltIn(Prim::Try, result)))
    }

    /// The search goes into a binding, and the slot in focus waits for its value.
    pub(super) fn demand(&mut self, slot: Slot) -> Result<(), End> {
        let binding = &mut self.slots[slot.0];
        if binding.demand.is_some() {
            let name = binding.name;
            let reason = format!("`{name}` is needed to compute itself: a black hole");
            return Err(self.at_focus(End::new(Status::Loop, reason)));
        }
        binding.demand = Some(self.demands.len());
        self.demands
            .push(SlotDemand::new(slot, binding.term.clone()));
        Ok(())
    }

    /// Gives the slot being evaluated its term back. It is then no longer demanded.
    pub(super) fn close_current(&mut self) {
        let (slot, term) = (self.current().slot, self.current().whole().clone());
        let binding = &mut self.slots[slot.0];
        binding.term = term;
        binding.demand = None;
    }

    /// The binding in focus is a value, so the search goes back to the variable that needed it.
    fn meet_demand(&mut self, slot: Slot) -> NeedRedex {
        self.close_current();
        self.demands.pop();
        NeedRedex::Copy(slot)
    }

    /// Whether the value in a slot has arguments that must get bindings of their own: before it is
    /// copied, or before its fields are evaluated as those of the result.
    fn has_arguments_to_name(&self, slot: Slot) -> bool {
        let (_, arguments) = self.term_of(slot).spine();
        !arguments.into_iter().all(is_trivial) && (slot != BODY || self.is_data(BODY))
    }

    fn at_focus(&self, end: End) -> End {
        End {
            span: self.redex().span(),
            ..end
        }
    }
}
