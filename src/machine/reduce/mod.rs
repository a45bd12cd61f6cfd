//! What tree and graph reduction have in common: deciding which redex is next.
//!
//! A *store* holds the nodes and a *focus*, with the path from the root down to it. The *search*
//! moves the focus to the next redex; the store contracts it; the search goes on from there. As
//! both machines use the one search, they can differ only in what they share.
//!
//! - `store`: what the search needs from the machine that holds the nodes
//! - `search`: unwinding the spine, and the order in which subterms are visited
//! - `analyse`: whether a head and its arguments are a redex
//! - `redex`: the kinds of redex
//! - `narrate`: a step in words
//! - `answer`, `beginning`, `readings`, `flat`: the result as text
//! - `followed`: what a calculation sees
//! - `fingerprint`: a state as numbers, for finding loops

mod analyse;
mod answer;
mod beginning;
pub mod fingerprint;
mod flat;
mod followed;
mod narrate;
mod readings;
mod redex;
mod search;
mod store;

use analyse::StoredCall;
pub use analyse::{applied_data, inspect, redex_at};
pub use answer::{answer, output_so_far, too_large};
pub use flat::Flat;
use narrate::{Matched, NarratedStep};
pub use redex::Redex;
pub use search::Reach;
use search::{Found, Search};
pub use store::{BodyStore, Contraction, Store, Window};

use super::values::show::is_action;
use super::values::{Aside, Template};
use super::{Account, Answer, Depths, End, Event, Followed, Intervention, Machine, Order};
use crate::scene::{Mark, Outline, Request, Routes, Scene, Structure};
use crate::source::Span;
use crate::term::{Output, Prim, Term, allocation_count};

/// How many levels above the redex a scene shows.
const LEVELS_ABOVE: usize = 48;

/// The most nodes in a state that is handed on as a term to another strategy.
const LARGEST_HANDED_ON: usize = 1 << 20;

/// A machine made of a store and a search. Between steps, the next redex is already found.
#[derive(Clone)]
pub struct Reducer<S: Store> {
    store: S,
    search: Search,
    next: Found<S::Ref>,
    output: Output,
    /// The user chose the next redex.
    is_picked: bool,
    aside: Option<Aside>,
}

impl<S: Store> Reducer<S> {
    pub fn new(mut store: S, output: Output, order: Order, reach: Reach) -> Self {
        let mut search = Search::new(order, reach);
        let next = search.run(&mut store);
        Reducer {
            store,
            search,
            next,
            output,
            is_picked: false,
            aside: None,
        }
    }

    /// One that cannot start.
    pub fn halted(store: S, output: Output, end: End) -> Self {
        Reducer {
            store,
            search: Search::new(Order::Normal, Reach::WeakHead),
            next: Found::End(end),
            output,
            is_picked: false,
            aside: None,
        }
    }

    pub fn root(&self) -> S::Ref {
        self.store.root()
    }

    /// The state from `depth` on the path downwards.
    pub fn window_from(&self, depth: usize) -> Window<S::Ref> {
        self.store.window(self.store.depth().saturating_sub(depth))
    }

    /// The next step, without taking it.
    pub fn foreseen(&self) -> Option<Event> {
        match &self.next {
            Found::Redex(redex) => Some(Event::foreseen(redex.rule(), self.origin())),
            Found::End(_) => None,
        }
    }

    /// In place of the next step, replaces the subterm at `depth` on the path with `reduct`, which
    /// it reduces to.
    pub fn replace(&mut self, depth: usize, reduct: S::Ref) {
        // `coerce` is the built-in whose result is a node that is already there.
        let redex = Redex::BuiltIn(Prim::Coerce, Template::Existing(reduct));
        self.search.rewrite_at(&mut self.store, depth, |store| {
            store.contract(&redex);
        });
        self.aside = None;
        self.next = self.search.run(&mut self.store);
    }

    fn outline(&self, request: &Request) -> Outline {
        let depth = self.store.depth();
        let levels = depth.min(LEVELS_ABOVE.min(request.budget / 4) * (1 + request.opened.len()));
        let Window { top, route } = self.store.window(levels);
        let above = depth - levels;
        let last_mark = if S::STRUCTURE == Structure::Graph {
            Mark::Overwritten
        } else {
            Mark::Result
        };
        let last = self
            .search
            .way_back(above, &route)
            .map(|way| (way, last_mark));
        let next = match &self.next {
            Found::Redex(_) => Some((route, Mark::Redex)),
            Found::End(end) if end.question.is_some() => Some((route, Mark::Redex)),
            Found::End(end) if end.span != Span::NONE => Some((route, Mark::Culprit)),
            Found::End(_) => None,
        };
        let mut outline = Outline::near(&self.store, &top, &Routes { above, next, last }, request);
        self.store.annotate(&mut outline);
        outline
    }

    /// The source that the next step puts to use, or that the end is blamed on.
    #[inline]
    fn origin(&self) -> Span {
        match &self.next {
            Found::Redex(redex) => redex
                .source()
                .unwrap_or_else(|| self.store.site(self.store.focus()).span),
            Found::End(end) => end.span,
        }
    }
}

impl<S: Store + 'static> Machine for Reducer<S> {
    fn end(&self) -> Option<&End> {
        match &self.next {
            Found::Redex(_) => None,
            Found::End(end) => Some(end),
        }
    }

    fn step(&mut self) -> Option<Event> {
        let Found::Redex(redex) = &self.next else {
            return None;
        };
        let rule = redex.rule();
        let span = self.origin();
        if let Redex::BuiltIn(_, result) = redex
            && (self.aside.is_some() || matches!(result, Template::Aside(_)))
        {
            self.aside = result.aside();
        }
        let claimed_before = allocation_count::claimed_bytes();
        let Contraction {
            allocated,
            disturbed_path,
        } = self.store.contract(redex);
        if disturbed_path {
            self.search.lose_trail();
            self.search.restart(&mut self.store);
        } else {
            self.search.note_step(&self.store);
            if self.is_picked {
                self.search.restart(&mut self.store);
            }
        }
        self.is_picked = false;
        self.next = self.search.run(&mut self.store);
        let claimed = allocation_count::claimed_bytes().wrapping_sub(claimed_before);
        Some(Event {
            rule,
            span,
            effort: allocated + claimed / Event::BYTES_A_NODE,
        })
    }

    fn step_aloud(&mut self, request: &Request) -> Option<Account> {
        let Found::Redex(redex) = self.next.clone() else {
            return None;
        };
        let before = self.outline(request);
        let demand = self.search.demand();
        let matched = Matched::new(&self.store, &redex, &before);
        let event = self.step()?;
        let told = NarratedStep {
            program: self.store.program(),
            before: &before,
            after: &self.outline(request),
            redex: &redex,
            demand,
            matched,
            structure: S::STRUCTURE,
            renamings: self.store.renamings(),
        };
        Some(told.account(event))
    }

    fn scene(&self, request: &Request) -> Scene {
        Scene::new(
            self.outline(request),
            request,
            S::STRUCTURE,
            self.origin(),
            self.store.cut_loose(),
        )
    }

    fn answer(&self, memory: usize) -> Result<Answer, End> {
        answer(&self.store, self.output, memory)
    }

    fn output_so_far(&self, most: usize) -> String {
        // A function prints nothing, and getting at the root costs the depth of the term.
        if self.store.is_in_a_function() {
            String::new()
        } else {
            match output_so_far(&self.store, self.output, most) {
                nothing if nothing.is_empty() && self.store.program().style.is_lambda() => {
                    beginning::of_open_term(&self.store, &self.store.root(), most)
                }
                output => output,
            }
        }
    }

    fn prints(&self) -> bool {
        !self.store.is_in_a_function()
            && is_action(&StoredCall::at_focus(&self.store), &self.root())
    }

    fn aside(&self) -> Option<&Aside> {
        self.aside.as_ref()
    }

    fn resume(&mut self) {
        self.next = self.search.run(&mut self.store);
    }

    fn size(&self) -> u64 {
        self.store.size()
    }

    fn bytes(&self) -> usize {
        self.store.bytes() + self.search.bytes()
    }

    fn unshared_bytes(&self) -> usize {
        self.store.unshared_bytes() + self.search.unshared_bytes()
    }

    fn fingerprint(&self) -> Option<Vec<u32>> {
        if self.is_picked {
            return None;
        }
        Some(fingerprint::of(&self.store, &self.store.root()))
    }

    fn intervene(&mut self, intervention: &Intervention) -> bool {
        let Intervention::Pick { above, route } = intervention else {
            return false;
        };
        let top = self
            .store
            .window(self.store.depth().saturating_sub(*above))
            .top;
        let picked = route
            .iter()
            .try_fold(&top, |at, &child| self.store.node(at).children().get(child));
        let Some(redex) = picked.and_then(|at| redex_at(&self.store, at)) else {
            return false;
        };
        self.search.jump(&mut self.store, *above, route);
        self.next = Found::Redex(redex);
        self.is_picked = true;
        true
    }

    fn depths(&self) -> Depths {
        Depths {
            next: self.store.depth(),
            least: self.search.least,
        }
    }

    fn followed(&self) -> Option<&dyn Followed> {
        if self.store.is_as_written() {
            Some(self)
        } else {
            None
        }
    }

    fn term(&self) -> Option<Term> {
        if !self.store.is_as_written() || self.store.unfolded_size()? > LARGEST_HANDED_ON as u64 {
            return None;
        }
        Outline::whole(&self.store, &self.store.root(), None, LARGEST_HANDED_ON)?
            .term(Outline::ROOT)
    }

    fn name_shared_parts(&mut self) {
        self.store.name_shared_parts();
    }

    fn set_order(&mut self, order: Order) {
        self.is_picked = false;
        self.search.order = order;
        self.search.restart(&mut self.store);
        self.next = self.search.run(&mut self.store);
    }

    fn pack(&mut self) {
        self.store.pack();
    }

    fn fork(&self) -> Box<dyn Machine> {
        let mut fork = Box::new(self.clone());
        fork.store.unpack();
        fork
    }
}
