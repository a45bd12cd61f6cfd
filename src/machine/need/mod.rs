//! Call by need as a calculus with `let` (Sabel 3.6).
//!
//! The state is the term `let x₁ = s₁ in … let xₙ = sₙ in t`, kept as its bindings and `t`, each in
//! a *slot*. A binding that joins them is renamed if its name is taken, so all are distinct. A
//! *route* is the child positions that lead from a slot's term to a part of it.
//!
//! There is no heap, and no step that updates a thunk: a binding is reduced where it stands, so all
//! its uses share the work.
//!
//! - `search`: finding the next redex, from slot to slot
//! - `unwind`: the part of that search that is inside one slot
//! - `demand`: a slot that is held open where the search is
//! - `fields`: going on into the fields of the result
//! - `rules`: one function for each rule
//! - `followed`: what a calculation sees
//! - `show`: the state as a term, a scene and a sentence

mod demand;
mod fields;
mod followed;
mod rules;
mod search;
mod show;
mod unwind;

use std::rc::Rc;

use demand::SlotDemand;
use fields::{Progress, Visit};
use rustc_hash::{FxHashMap, FxHashSet};
use search::NeedRedex;

use super::reduce::Redex;
use super::values::Aside;
use super::{Account, Answer, Depths, End, Event, Followed, Machine, Status};
use crate::scene::{Request, Scene, Text};
use crate::term::{Atom, DefinitionId, Entry, Name, Node, Output, Program, Term, allocation_count};

/// A place in [`NeedMachine::slots`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Slot(usize);

/// The `t` under all the bindings.
const BODY: Slot = Slot(0);
/// Up to this many bindings are shown as they are nested. Of more, only those near the redex
/// are.
const MOST_NESTED: usize = 100;

#[derive(Clone)]
struct LetBinding {
    name: Name,
    /// The name that its `let` gave it, which may have been taken.
    wanted: Name,
    /// Stale while the binding is demanded.
    term: Term,
    /// Its place in [`NeedMachine::demands`] while it is being evaluated. To need it again then is to
    /// be in a black hole.
    demand: Option<usize>,
}

#[derive(Clone)]
pub struct NeedMachine {
    program: Rc<Program>,
    output: Output,
    slots: Vec<LetBinding>,
    by_name: FxHashMap<Name, Slot>,
    constants: FxHashMap<DefinitionId, Slot>,
    /// The names that no binding may have, and how many variants of each stem are used up.
    reserved: Rc<FxHashSet<Name>>,
    variants: FxHashMap<&'static str, usize>,
    /// The bindings from the outside in, for as long as they are few and none is recursive.
    nesting: Option<Vec<Slot>>,
    /// The slot being evaluated is the last. Each before it waits for a variable in its focus.
    demands: Vec<SlotDemand>,
    /// What is still to be done to the fields of the result, last first, once there is a result.
    agenda: Option<Vec<Visit>>,
    visited: FxHashMap<Slot, Progress>,
    /// The redex of the next step, which is found ahead so that it can be shown.
    next: Result<NeedRedex, End>,
    size: u64,
    aside: Option<Aside>,
}

/// The names that a binding would capture: those of definitions, and the free variables.
fn reserved_names(program: &Program, entry: &Entry) -> FxHashSet<Name> {
    let definitions = program.definitions();
    let mut reserved: FxHashSet<Name> = definitions
        .iter()
        .map(|definition| definition.name)
        .collect();
    let bodies = definitions.iter().map(|definition| &definition.body);
    for term in bodies.chain([&entry.term]) {
        term.for_each_node(|node| match node {
            Node::Atom(Atom::Free(name)) => {
                reserved.insert(*name);
            }
            Node::Var(name) if entry.term.has_free(*name) => {
                reserved.insert(*name);
            }
            _ => {}
        });
    }
    reserved
}

impl NeedMachine {
    pub fn new(program: &Rc<Program>, entry: &Entry) -> NeedMachine {
        let mut machine = NeedMachine {
            program: program.clone(),
            output: entry.output,
            slots: vec![LetBinding {
                name: Name::new("it"),
                wanted: Name::new("it"),
                term: entry.term.clone(),
                demand: Some(0),
            }],
            by_name: FxHashMap::default(),
            constants: FxHashMap::default(),
            reserved: Rc::new(reserved_names(program, entry)),
            variants: FxHashMap::default(),
            nesting: Some(Vec::new()),
            demands: vec![SlotDemand::new(BODY, entry.term.clone())],
            agenda: None,
            visited: FxHashMap::default(),
            next: Err(End::new(Status::Done, "")),
            size: entry.term.size(),
            aside: None,
        };
        machine.next = machine.search();
        machine
    }

    fn term_of(&self, slot: Slot) -> &Term {
        let binding = &self.slots[slot.0];
        match binding.demand {
            Some(place) => self.demands[place].whole(),
            None => &binding.term,
        }
    }

    /// For a slot that is not demanded.
    fn set(&mut self, slot: Slot, term: Term) {
        self.note_sizes(self.term_of(slot).size(), term.size());
        self.slots[slot.0].term = term;
    }

    fn replace_redex(&mut self, term: Term) {
        self.note_sizes(self.redex().size(), term.size());
        self.current_mut().replace_focus(term);
    }

    fn note_sizes(&mut self, removed: u64, added: u64) {
        self.size = self.size.saturating_sub(removed).saturating_add(added);
    }

    /// The slot being evaluated. Its focus is the next redex.
    fn current(&self) -> &SlotDemand {
        self.demands.last().expect("some slot is always demanded")
    }

    fn current_mut(&mut self) -> &mut SlotDemand {
        self.demands
            .last_mut()
            .expect("some slot is always demanded")
    }

    fn redex(&self) -> &Term {
        self.current().focus()
    }
}

impl Machine for NeedMachine {
    fn end(&self) -> Option<&End> {
        self.next.as_ref().err()
    }

    fn step(&mut self) -> Option<Event> {
        let redex = self.next.clone().ok()?;
        let claimed = allocation_count::claimed_bytes();
        let rule = redex.rule();
        let span = redex.source().unwrap_or(self.redex().span());
        if let NeedRedex::Other(Redex::BuiltIn(_, result)) = &redex {
            self.aside = result.aside();
        }
        self.contract(&redex);
        self.next = self.search();
        Some(Event {
            rule,
            span,
            effort: allocation_count::claimed_bytes().wrapping_sub(claimed) / 64,
        })
    }

    fn step_aloud(&mut self, _request: &Request) -> Option<Account> {
        let (redex, sentence) = self.told(self.next.as_ref().ok()?);
        let first_new = self.slots.len();
        let event = self.step()?;
        let sentence = format!("{sentence}{}", self.renamings_since(first_new));
        Some(Account::new(event, redex, Text::prose(&sentence)))
    }

    fn scene(&self, request: &Request) -> Scene {
        show::scene(self, request)
    }

    fn answer(&self, memory: usize) -> Result<Answer, End> {
        show::answer(self, memory)
    }

    fn output_so_far(&self, most: usize) -> String {
        show::output_so_far(self, most)
    }

    fn prints(&self) -> bool {
        let head = match self.slots[BODY.0].demand {
            Some(place) => self.demands[place].outermost_head(),
            None => self.term_of(BODY).spine().0,
        };
        matches!(head.node(), Node::Atom(Atom::Con(constructor)) if constructor.action().is_some())
    }

    fn aside(&self) -> Option<&Aside> {
        self.aside.as_ref()
    }

    fn resume(&mut self) {
        self.next = self.search();
    }

    fn size(&self) -> u64 {
        self.size
    }

    fn bytes(&self) -> usize {
        self.slots.len() * 100 + self.demands.len() * size_of::<SlotDemand>()
    }

    /// Bindings are never removed, so no state comes round again.
    fn fingerprint(&self) -> Option<Vec<u32>> {
        None
    }

    fn term(&self) -> Option<Term> {
        if !self.constants.is_empty() {
            return None;
        }
        let (term, _) = self.whole(usize::MAX);
        Some(term)
    }

    fn depths(&self) -> Depths {
        Depths {
            next: self.demands.len(),
            least: self.demands.len(),
        }
    }

    fn followed(&self) -> Option<&dyn Followed> {
        Some(self)
    }

    fn fork(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }
}
