//! A reducer as a calculation sees it.

use super::search::Found;
use super::{Redex, Reducer, Store, Window};
use crate::machine::Followed;
use crate::scene::{Excerpt, Key};

impl<S: Store> Reducer<S> {
    fn window_from(&self, depth: usize) -> Window<S::Ref> {
        self.store.window(self.store.depth().saturating_sub(depth))
    }
}

impl<S: Store> Followed for Reducer<S> {
    fn route_from(&self, depth: usize) -> Vec<usize> {
        self.window_from(depth).route
    }

    fn identity_at(&self, depth: usize) -> Option<Key> {
        self.store.identity(&self.window_from(depth).top)
    }

    fn around_path(&self, depth: usize, levels: usize) -> Excerpt {
        let Window { top, route } = self.window_from(depth);
        Excerpt::around(&self.store, &top, &route, levels)
    }

    fn subterm(&self, depth: usize, most: usize) -> Option<Excerpt> {
        Excerpt::whole(&self.store, &self.window_from(depth).top, most)
    }

    fn next_clause(&self) -> Option<(usize, Vec<Option<Key>>)> {
        let Found::Redex(Redex::Clause { index, values, .. }) = &self.next else {
            return None;
        };
        let identities = values.iter().map(|value| self.store.identity(value));
        Some((*index, identities.collect()))
    }

    fn cut_loose(&self) -> Vec<Key> {
        self.store.cut_loose()
    }
}
