//! Once the result is data, its fields are evaluated too: depth first, and from left to right.

use super::search::is_trivial;
use super::{BODY, NeedMachine, Slot};
use crate::machine::{End, Status};
use crate::term::{Atom, Node, Term};

#[derive(Clone, Copy)]
pub enum Visit {
    Enter(Slot),
    /// All its fields have been visited by then.
    Leave(Slot),
}

#[derive(Clone, Copy)]
pub enum Progress {
    /// The walk is among its fields, so to meet it again is to have gone round a cycle.
    Inside,
    Left,
}

impl NeedMachine {
    /// `done` is evaluated, and is the result or a field of it. Its own fields come next. The run
    /// ends when there is no field left.
    pub(super) fn next_field(&mut self, done: Slot) -> Result<(), End> {
        self.close_current();
        self.visited.insert(done, Progress::Inside);
        self.plan_visits_below(done);
        let field = self.next_unvisited()?;
        self.demands.clear();
        self.demand(field)
    }

    fn plan_visits_below(&mut self, parent: Slot) {
        let mut agenda = self.agenda.take().unwrap_or_default();
        agenda.push(Visit::Leave(parent));
        if self.is_data(parent) {
            let data = self.term_of(parent).clone();
            let (_, fields) = data.spine();
            for field in fields.into_iter().rev() {
                if let Some(slot) = self.slot_for_field(field) {
                    agenda.push(Visit::Enter(slot));
                }
            }
        }
        self.agenda = Some(agenda);
    }

    /// The binding that a field names. A top-level constant gets one here if it has none.
    fn slot_for_field(&mut self, field: &Term) -> Option<Slot> {
        if let Node::Atom(Atom::Global(id, _)) = field.node()
            && self.slot_of(field).is_none()
            && self.program.definition(*id).is_constant()
        {
            self.bind_constant(*id);
        }
        self.slot_of(field)
    }

    fn next_unvisited(&mut self) -> Result<Slot, End> {
        while let Some(visit) = self.agenda.as_mut().and_then(Vec::pop) {
            match visit {
                Visit::Enter(slot) => match self.visited.get(&slot) {
                    None => return Ok(slot),
                    Some(Progress::Left) => {}
                    Some(Progress::Inside) => {
                        let reason = "the fields form a cycle: the value is endless";
                        return Err(End::new(Status::Loop, reason));
                    }
                },
                Visit::Leave(slot) => {
                    self.visited.insert(slot, Progress::Left);
                }
            }
        }
        let form = if self.is_data(BODY) || is_trivial(self.term_of(BODY)) {
            "value"
        } else {
            "weak head normal form"
        };
        Err(End::new(Status::Done, form))
    }
}
