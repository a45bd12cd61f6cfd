//! Call by need as a calculus with `let` (Sabel 3.6).
//!
//! The state is the term `let x₁ = s₁ in … let xₙ = sₙ in t`, kept as its bindings and `t`. A binding
//! that joins them is renamed if its name is taken, so all are distinct.
//!
//! - `search`: finding the next redex
//! - `rules`: one function for each rule
//! - `show`: the state as a term, a scene and a sentence

mod rules;
mod search;
mod show;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::search::NeedRedex;
use super::{Account, Answer, End, Event, Machine};
use crate::scene::{Request, Scene};
use crate::term::{Atom, DefinitionId, Entry, Name, Node, Output, Program, Term, allocation_count};

/// A place in [`NeedMachine::slots`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Slot(usize);

/// The `t` under all the bindings.
const BODY: Slot = Slot(0);
/// Up to this many bindings are shown as they are nested. Of more, only those near the redex are.
const MOST_NESTED: usize = 100;

#[derive(Clone)]
struct LetBinding {
    name: Name,
    term: Term,
    is_demanded: bool,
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
    /// The slot being evaluated is the last. Each before it waits for a variable at the end of a route.
    demands: Vec<(Slot, Vec<usize>)>,
    /// The fields of the result that are still to be evaluated, and with `true` those that are being left.
    agenda: Option<Vec<(Slot, bool)>>,
    visited: FxHashMap<Slot, bool>,
    next: Result<NeedRedex, End>,
    size: u64,
}

impl NeedMachine {
    pub fn new(program: &Rc<Program>, entry: &Entry) -> NeedMachine {
        let mut reserved: FxHashSet<Name> = program
            .definitions()
            .iter()
            .map(|definition| definition.name)
            .collect();
        for term in program
            .definitions()
            .iter()
            .map(|definition| &definition.body)
            .chain([&entry.term])
        {
            term.for_each_node(|node| match node {
                Node::Atom(Atom::Free(name)) => _ = reserved.insert(*name),
                Node::Var(name) if entry.term.has_free(*name) => _ = reserved.insert(*name),
                _ => {}
            });
        }
        let (by_name, constants, variants, visited) = Default::default();
        let mut machine = NeedMachine {
            program: program.clone(),
            output: entry.output,
            slots: vec![LetBinding {
                name: Name::new("it"),
                term: entry.term.clone(),
                is_demanded: true,
            }],
            by_name,
            constants,
            reserved: Rc::new(reserved),
            variants,
            nesting: Some(Vec::new()),
            demands: vec![(BODY, Vec::new())],
            agenda: None,
            visited,
            next: Err(End::new(super::Status::Done, "")),
            size: entry.term.size(),
        };
        machine.next = machine.search();
        machine
    }

    fn term_of(&self, slot: Slot) -> &Term {
        &self.slots[slot.0].term
    }

    fn set(&mut self, slot: Slot, term: Term) {
        self.size = self
            .size
            .saturating_sub(self.term_of(slot).size())
            .saturating_add(term.size());
        self.slots[slot.0].term = term;
    }

    /// The slot being evaluated, and the route in it to the next redex.
    fn focus(&self) -> &(Slot, Vec<usize>) {
        &self.demands[self.demands.len() - 1]
    }

    fn redex(&self) -> &Term {
        self.term_of(self.focus().0).subterm(&self.focus().1)
    }
}

impl Machine for NeedMachine {
    fn end(&self) -> Option<&End> {
        self.next.as_ref().err()
    }

    fn step(&mut self) -> Option<Event> {
        let (redex, claimed) = (self.next.clone().ok()?, allocation_count::claimed_bytes());
        let (rule, span) = (redex.rule(), redex.source().unwrap_or(self.redex().span()));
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
        self.step().map(|event| Account {
            event,
            redex,
            sentence,
        })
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

    fn size(&self) -> u64 {
        self.size
    }

    fn bytes(&self) -> usize {
        self.slots.len() * 100
    }

    /// Bindings are never removed, so no state comes round again.
    fn fingerprint(&self) -> Option<Vec<u32>> {
        None
    }

    fn term(&self) -> Option<Term> {
        self.constants.is_empty().then(|| self.whole(usize::MAX).0)
    }

    fn depths(&self) -> super::Depths {
        super::Depths {
            next: self.demands.len(),
            least: self.demands.len(),
        }
    }

    fn fork(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }
}
