//! A reducer as a calculation sees it.

use super::search::Found;
use super::{Redex, Reducer, Store, Window};
use crate::machine::{ChosenClause, Event, Followed, Status, Upcoming};
use crate::scene::{Excerpt, Structure};
use crate::term::Node;

impl<S: Store> Reducer<S> {
    fn clause_at_focus(&self, index: usize) -> Option<ChosenClause> {
        let store = &self.store;
        let mut head = store.node(store.focus());
        while let Node::App([function, _]) = head {
            head = store.node(function);
        }
        let shape = store.program().clauses_of(head, |child| store.node(child));
        ChosenClause::new(shape?, index)
    }
}

impl<S: Store> Followed for Reducer<S> {
    fn structure(&self) -> Structure {
        S::STRUCTURE
    }

    fn depth(&self) -> usize {
        self.store.depth()
    }

    fn unchanged_above(&self, _earlier: &[usize]) -> usize {
        match &self.next {
            Found::End(end) if end.status == Status::Done => 0,
            _ => self.search.least.min(self.store.depth()),
        }
    }

    fn route_from(&self, depth: usize) -> Vec<usize> {
        self.window_from(depth).route
    }

    fn around_path(&self, depth: usize, levels: usize) -> Excerpt {
        let Window { top, route } = self.window_from(depth);
        Excerpt::around(&self.store, &top, &route, levels)
    }

    fn subterm(&self, depth: usize, other_route: &[usize], most: usize) -> Excerpt {
        let Window { top, route } = self.window_from(depth);
        Excerpt::near(&self.store, &top, &[other_route, &route], most)
    }

    fn upcoming(&self) -> Option<Upcoming> {
        let Found::Redex(redex) = &self.next else {
            return None;
        };
        let clause = match redex {
            Redex::Clause { index, .. } => self.clause_at_focus(*index),
            _ => None,
        };
        Some(Upcoming::Redex(
            Event::foreseen(redex.rule(), self.origin()),
            clause,
        ))
    }
}
