//! Parallel reduction (Sabel 3.3): one step contracts every redex that is present, but none that it makes.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::reduce::{Reach, Redex, Reducer, redex_at};
use super::tree::Zipper;
use super::{Account, Answer, End, Event, Intervention, Machine, Order};
use crate::scene::{Request, Scene, Text};
use crate::term::{Atom, Entry, Node, Output, Program, ShapeKind, Term, allocation_count, deep};

#[derive(Clone)]
pub struct Parallel {
    program: Rc<Program>,
    output: Output,
    /// Normal order on the same term. It knows when there is no redex, and takes the steps that are taken alone.
    normal: Reducer<Zipper>,
    is_picked: bool,
}

struct Development {
    store: Zipper,
    /// The result for each subterm, and how many redexes it had.
    done: FxHashMap<usize, (Term, u64)>,
}

impl Development {
    fn term(&mut self, term: &Term) -> (Term, u64) {
        if let Some(known) = self.done.get(&term.address()) {
            return known.clone();
        }
        let (redex, mut total) = (redex_at(&self.store, term), 0u64);
        // A branch waits for its choice, and a fixed point unrolls before anything inside it.
        let is_entered = |position: usize| match term.node() {
            Node::Form(form) => matches!(form.shape.kind, ShapeKind::Let(_)),
            Node::App(_) if position == 1 => !matches!(redex, Some(Redex::Fix)) && !is_branch(term),
            _ => !matches!(redex, Some(Redex::Eta)),
        };
        let node = term.node().map(|position, child| {
            let (developed, count) = if is_entered(position) {
                deep(|| self.term(child))
            } else {
                (child.clone(), 0)
            };
            total = total.saturating_add(count);
            developed
        });
        let inside = if total == 0 {
            term.clone()
        } else {
            Term::new(node, term.site())
        };
        let result = match redex.and_then(|_| redex_at(&self.store, &inside)) {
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

/// Whether the argument of this application is a branch of a built-in.
fn is_branch(application: &Term) -> bool {
    let mut head = application;
    (0..3).any(|position| {
        head = if let Node::App([function, _]) = head.node() {
            function
        } else {
            return false;
        };
        matches!(head.node(), Node::Atom(Atom::Prim(prim)) if prim.is_branch(position))
    })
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

    /// Replaces the step that normal order has just taken from `term`. Gives the number of redexes, if there were several.
    fn develop(&mut self, term: &Term) -> Option<u64> {
        (!std::mem::take(&mut self.is_picked)).then_some(())?;
        let (developed, total) = Development {
            store: Zipper::new(&self.program, term),
            done: FxHashMap::default(),
        }
        .term(term);
        (total > 1).then(|| {
            *self = Parallel::new(
                &self.program,
                &Entry {
                    term: developed,
                    output: self.output,
                    is_main: false,
                },
            )
        })?;
        Some(total)
    }
}

impl Machine for Parallel {
    fn end(&self) -> Option<&End> {
        self.normal.end()
    }

    fn step(&mut self) -> Option<Event> {
        let (term, claimed) = (self.normal.root(), allocation_count::claimed_bytes());
        let event = self.normal.step()?;
        self.develop(&term);
        Some(Event {
            effort: allocation_count::claimed_bytes().wrapping_sub(claimed) / 64
                + term.size().min(1 << 16) as usize,
            ..event
        })
    }

    fn step_aloud(&mut self, request: &Request) -> Option<Account> {
        let term = self.normal.root();
        let account = self.normal.step_aloud(request)?;
        let all = |total: u64| {
            Text::prose(&format!(
                "{total} redexes are contracted at once; any that this makes wait for the next step."
            ))
        };
        Some(Account {
            sentence: self.develop(&term).map_or(account.sentence, all),
            ..account
        })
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

    fn size(&self) -> u64 {
        self.normal.size()
    }

    fn bytes(&self) -> usize {
        self.normal.bytes()
    }

    fn fingerprint(&self) -> Option<Vec<u32>> {
        self.normal.fingerprint()
    }

    fn intervene(&mut self, wish: &Intervention) -> bool {
        self.is_picked |= self.normal.intervene(wish);
        self.is_picked
    }

    fn term(&self) -> Option<Term> {
        self.normal.term()
    }

    fn fork(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }
}
