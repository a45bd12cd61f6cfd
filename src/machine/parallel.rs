//! Parallel reduction (Sabel 3.3): one step contracts every redex that is present, but none that it
//! makes. Contracting them all, from the inside out, is called a *development* of the term.

use std::mem;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::reduce::{Reach, Redex, Reducer, redex_at};
use super::tree::Zipper;
use super::values::Aside;
use super::{Account, Answer, End, Event, Followed, Intervention, Machine, Order, Rule, Upcoming};
use crate::scene::{Excerpt, Request, Scene, Structure, Text};
use crate::term::child::ARGUMENT;
use crate::term::{
    Atom, Entry, Node, Output, Prim, Program, ShapeKind, Term, allocation_count, deep,
};

#[derive(Clone)]
pub struct Parallel {
    program: Rc<Program>,
    output: Output,
    /// Normal order on the same term. It knows when there is no redex, and takes the steps that
    /// are taken alone.
    normal: Reducer<Zipper>,
    is_picked: bool,
}

struct Development {
    store: Zipper,
    /// The result for each subterm, and how many redexes it had.
    done: FxHashMap<usize, (Term, u64)>,
}

impl Development {
    /// `term` with every redex contracted, and how many there were.
    fn term(&mut self, term: &Term) -> (Term, u64) {
        if let Some(known) = self.done.get(&term.address()) {
            return known.clone();
        }
        let redex = redex_at(&self.store, term).filter(|redex| !is_taken_alone(redex.rule()));
        let mut total = 0u64;
        // A branch waits for its choice, and a fixed point unrolls before anything inside it.
        let is_entered = |position: usize| match term.node() {
            Node::Form(form) => matches!(form.shape.kind, ShapeKind::Let(_)),
            Node::App(_) if position == ARGUMENT => {
                !matches!(redex, Some(Redex::Fix)) && !is_branch(term)
            }
            _ => !matches!(redex, Some(Redex::Eta)),
        };
        let node = term.node().map(|position, child| {
            if !is_entered(position) {
                return child.clone();
            }
            let (developed, count) = deep(|| self.term(child));
            total = total.saturating_add(count);
            developed
        });
        let inside = if total == 0 {
            term.clone()
        } else {
            Term::new(node, term.site())
        };
        // A redex that only the inner contractions have made waits for the next step.
        let residual = if redex.is_some() {
            redex_at(&self.store, &inside)
        } else {
            None
        };
        let result = match residual {
            Some(residual) => (
                self.store.contractum(&inside, &residual),
                total.saturating_add(1),
            ),
            None => (inside, total),
        };
        self.done.insert(term.address(), result.clone());
        result
    }
}

/// Only normal order can tell that a `try` has met an error, and when it is time to reach outside.
fn is_taken_alone(rule: Rule) -> bool {
    matches!(rule, Rule::BuiltIn(prim) if prim == Prim::Try || prim.reaches_outside())
}

/// Whether the argument of this application is a branch of a built-in.
fn is_branch(application: &Term) -> bool {
    let mut head = application;
    // No built-in has a branch after its third argument.
    for position in 0..3 {
        let Node::App([function, _]) = head.node() else {
            return false;
        };
        head = function;
        if let Node::Atom(Atom::Prim(prim)) = head.node() {
            return prim.is_branch(position);
        }
    }
    false
}

impl Parallel {
    pub fn new(program: &Rc<Program>, entry: &Entry) -> Parallel {
        let normal = Reducer::new(
            Zipper::new(program, &entry.term),
            entry.output,
            Order::Normal,
            Reach::NormalForm,
        );
        Parallel {
            program: program.clone(),
            output: entry.output,
            normal,
            is_picked: false,
        }
    }

    /// Replaces the step that normal order has just taken from `term`. Gives the number of redexes,
    /// if there were several.
    fn develop(&mut self, term: &Term, rule: Rule) -> Option<u64> {
        let was_picked = mem::take(&mut self.is_picked);
        if was_picked || is_taken_alone(rule) {
            return None;
        }
        let (developed, total) = Development {
            store: Zipper::new(&self.program, term),
            done: FxHashMap::default(),
        }
        .term(term);
        if total <= 1 {
            return None;
        }
        let entry = Entry {
            term: developed,
            output: self.output,
            is_main: false,
        };
        *self = Parallel::new(&self.program, &entry);
        Some(total)
    }
}

impl Machine for Parallel {
    fn end(&self) -> Option<&End> {
        self.normal.end()
    }

    fn step(&mut self) -> Option<Event> {
        let term = self.normal.root();
        let claimed_before = allocation_count::claimed_bytes();
        let event = self.normal.step()?;
        self.develop(&term, event.rule);
        let claimed = allocation_count::claimed_bytes().wrapping_sub(claimed_before);
        Some(Event {
            effort: claimed / Event::BYTES_A_NODE + term.size().min(1 << 16) as usize,
            ..event
        })
    }

    fn step_aloud(&mut self, request: &Request) -> Option<Account> {
        let term = self.normal.root();
        let mut account = self.normal.step_aloud(request)?;
        if let Some(total) = self.develop(&term, account.event.rule) {
            account.sentence = Text::prose(&format!(
                "{total} redexes are contracted at once; any that this makes wait for the next \
                 step."
            ));
        }
        Some(account)
    }

    fn scene(&self, request: &Request) -> Scene {
        self.normal.scene(&Request {
            marks_every_redex: true,
            ..request.clone()
        })
    }

    fn answer(&self, memory: usize) -> Result<Answer, End> {
        self.normal.answer(memory)
    }

    fn output_so_far(&self, most: usize) -> String {
        self.normal.output_so_far(most)
    }

    fn prints(&self) -> bool {
        self.normal.prints()
    }

    fn aside(&self) -> Option<&Aside> {
        self.normal.aside()
    }

    fn resume(&mut self) {
        self.normal.resume();
    }

    fn size(&self) -> u64 {
        self.normal.size()
    }

    fn bytes(&self) -> usize {
        self.normal.bytes()
    }

    fn fingerprint(&self) -> Option<Vec<u32>> {
        self.normal.fingerprint()
    }

    fn intervene(&mut self, intervention: &Intervention) -> bool {
        self.is_picked |= self.normal.intervene(intervention);
        self.is_picked
    }

    fn term(&self) -> Option<Term> {
        self.normal.term()
    }

    fn followed(&self) -> Option<&dyn Followed> {
        Some(self)
    }

    fn fork(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }
}

/// It is normal order on the same term, except that a step may change all of it.
impl Followed for Parallel {
    fn structure(&self) -> Structure {
        Structure::Tree
    }

    fn depth(&self) -> usize {
        self.normal.depth()
    }

    fn unchanged_above(&self, _earlier: &[usize]) -> usize {
        0
    }

    fn route_from(&self, depth: usize) -> Vec<usize> {
        self.normal.route_from(depth)
    }

    fn around_path(&self, depth: usize, levels: usize) -> Excerpt {
        self.normal.around_path(depth, levels)
    }

    fn subterm(&self, depth: usize, other_route: &[usize], most: usize) -> Excerpt {
        self.normal.subterm(depth, other_route, most)
    }

    fn upcoming(&self) -> Option<Upcoming> {
        match self.normal.upcoming()? {
            Upcoming::Redex(event, _) => Some(Upcoming::Whole(event, "every redex")),
            other => Some(other),
        }
    }
}
