//! Call by need as a calculation sees it.
//!
//! In `.lam` it sees the term with its `let`s, and each rule is a step. In Haskell and L it sees a
//! graph, in which a variable is an edge to its binding. The rules that only move or copy bindings
//! hardly change that graph, and are no steps of the calculation.

use std::cell::OnceCell;
use std::iter;
use std::rc::Rc;

use super::demand::SlotDemand;
use super::fields::Visit;
use super::search::NeedRedex;
use super::{BODY, NeedMachine, Slot};
use crate::machine::reduce::Redex;
use crate::machine::values::route_to_field;
use crate::machine::{ChosenClause, Event, Followed, Upcoming};
use crate::scene::{Excerpt, Key, Nodes, Structure, Tag, Terms};
use crate::term::{Name, Node, Site, Style, Term};

/// The machine's state as a graph.
struct BindingGraph<'a>(&'a NeedMachine);

/// A node of that graph. Its children are made when they are asked for.
struct Subterm {
    term: Term,
    /// The binding whose whole term it is.
    slot: Option<Slot>,
    /// The variables of the binders around it, which hide the bindings of those names.
    hidden: Rc<[Name]>,
    node: OnceCell<Node<Rc<Subterm>>>,
}

impl BindingGraph<'_> {
    fn subterm(&self, term: &Term, hidden: Rc<[Name]>) -> Rc<Subterm> {
        let is_hidden = matches!(term.node(), Node::Var(name) if hidden.contains(name));
        let slot = self.binding_of(term).filter(|_| !is_hidden);
        Rc::new(Subterm {
            term: slot.map_or(term, |slot| self.0.term_of(slot)).clone(),
            slot,
            hidden: if slot.is_some() { Rc::new([]) } else { hidden },
            node: OnceCell::new(),
        })
    }

    /// The binding that a variable leads to, through those that are only other variables.
    fn binding_of(&self, variable: &Term) -> Option<Slot> {
        let machine = self.0;
        let onward = |&slot: &Slot| machine.slot_of(machine.term_of(slot));
        // The count ends a chain that runs in a circle.
        iter::successors(machine.slot_of(variable), onward)
            .take(machine.slots.len())
            .last()
    }
}

impl Nodes for BindingGraph<'_> {
    type Ref = Rc<Subterm>;

    fn node<'a>(&'a self, at: &'a Rc<Subterm>) -> &'a Node<Rc<Subterm>> {
        let node = at.term.node();
        at.node.get_or_init(|| {
            node.map(|position, child| {
                let hidden = match node.binders(position) {
                    [] => at.hidden.clone(),
                    binders => [&at.hidden, binders].concat().into(),
                };
                self.subterm(child, hidden)
            })
        })
    }

    fn site(&self, at: &Rc<Subterm>) -> Site {
        at.term.site()
    }

    fn style(&self) -> &Rc<Style> {
        &self.0.program.style
    }

    fn identity(&self, at: &Rc<Subterm>) -> Option<Key> {
        at.slot.map(|slot| Key(slot.0 as u64))
    }

    fn label(&self, at: &Rc<Subterm>) -> (Option<Tag>, Option<Name>) {
        let Some(slot) = at.slot else {
            return (None, None);
        };
        let name = self.0.slots[slot.0].name;
        let is_written = !self.style().invented.contains(&name);
        (Some(Tag(slot.0 as u32)), is_written.then_some(name))
    }
}

impl NeedMachine {
    fn is_seen_as_a_graph(&self) -> bool {
        !self.program.style.is_lambda()
    }

    /// The term with its `let`s, and the way in it to the next redex.
    fn term_with_route(&self) -> (Term, Vec<usize>) {
        let (term, shown) = self.whole(usize::MAX);
        let current = self.current();
        let route = self
            .route_to(current.slot, &shown)
            .map(|way| [&way, current.route()].concat());
        (term, route.unwrap_or_default())
    }

    /// The way to the next redex: down the fields of the result, and then from each variable that
    /// is needed into its binding.
    fn route(&self) -> Vec<usize> {
        if !self.is_seen_as_a_graph() {
            let (_, route) = self.term_with_route();
            return route;
        }
        let entered = self
            .agenda
            .iter()
            .flatten()
            .filter_map(|visit| match visit {
                Visit::Leave(slot) => Some(*slot),
                Visit::Enter(_) => None,
            });
        let chain: Vec<Slot> = entered.chain([self.demands[0].slot]).collect();
        if chain[0] != BODY {
            return Vec::new();
        }
        let mut route = Vec::new();
        for pair in chain.windows(2) {
            let (_, fields) = self.term_of(pair[0]).spine();
            let leads_on = |field: &&Term| self.slot_of(field) == Some(pair[1]);
            if let Some(position) = fields.iter().position(leads_on) {
                route.extend(route_to_field(position, fields.len()));
            }
        }
        route.extend(self.demands.iter().flat_map(SlotDemand::route));
        route
    }

    /// The node of the graph at `depth` on the path, and the rest of the route.
    fn window(&self, depth: usize) -> (Rc<Subterm>, Vec<usize>) {
        let graph = BindingGraph(self);
        let mut above = self.route();
        let below = above.split_off(depth.min(above.len()));
        let mut at = graph.subterm(self.term_of(BODY), Rc::new([]));
        for child in above {
            if let Some(next) = graph.node(&at).children().get(child) {
                at = next.clone();
            }
        }
        (at, below)
    }

    fn chosen_clause(&self, index: usize) -> Option<ChosenClause> {
        let (head, _) = self.redex().spine();
        ChosenClause::new(self.program.clauses_of(head.node(), Term::node)?, index)
    }
}

impl Followed for NeedMachine {
    fn structure(&self) -> Structure {
        Structure::Graph
    }

    fn depth(&self) -> usize {
        self.route().len()
    }

    fn unchanged_above(&self, earlier: &[usize]) -> usize {
        if !self.is_seen_as_a_graph() {
            return 0;
        }
        let moves = iter::zip(self.route(), earlier);
        moves.take_while(|(now, before)| now == *before).count()
    }

    fn route_from(&self, depth: usize) -> Vec<usize> {
        self.route().into_iter().skip(depth).collect()
    }

    fn around_path(&self, depth: usize, levels: usize) -> Excerpt {
        let (top, route) = self.window(depth);
        Excerpt::around(&BindingGraph(self), &top, &route, levels)
    }

    fn subterm(&self, depth: usize, other_route: &[usize], most: usize) -> Excerpt {
        if self.is_seen_as_a_graph() {
            let (top, route) = self.window(depth);
            return Excerpt::near(&BindingGraph(self), &top, &[other_route, &route], most);
        }
        let (term, route) = self.term_with_route();
        let (above, below) = route.split_at(depth.min(route.len()));
        let routes = [other_route, below];
        Excerpt::near(&Terms(&self.program), term.subterm(above), &routes, most)
    }

    fn upcoming(&self) -> Option<Upcoming> {
        let redex = self.next.as_ref().ok()?;
        let event = Event::foreseen(redex.rule(), redex.source().unwrap_or(self.redex().span()));
        Some(match redex {
            _ if !self.is_seen_as_a_graph() => Upcoming::Whole(event, event.rule.name()),
            NeedRedex::Other(Redex::Clause { index, .. }) => {
                Upcoming::Redex(event, self.chosen_clause(*index))
            }
            NeedRedex::Other(_) | NeedRedex::LetBeta | NeedRedex::Constant(_) => {
                Upcoming::Redex(event, None)
            }
            NeedRedex::Copy(_) | NeedRedex::LetLet | NeedRedex::LetApp(_) | NeedRedex::Name => {
                Upcoming::Bookkeeping
            }
        })
    }
}
