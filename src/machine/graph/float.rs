//! Full laziness (Leombruni 5.3.1): before a body is instantiated, its maximal free expressions are
//! moved out of its scope. Every instance then points at them, and none copies them.
//!
//! A body in the graph has them *floated* out. A top-level definition is a term, and has its closed
//! parts *hoisted*: each is built once, and kept.

use rustc_hash::{FxHashMap, FxHashSet};

use super::build::Environment;
use super::cell::{BinderScope, GraphAddress};
use super::{Dialect, Graph};
use crate::machine::reduce::inspect;
use crate::machine::tree::Zipper;
use crate::machine::values::Seen;
use crate::scene::Nodes;
use crate::term::{Node, Term, deep};

/// A body and the binders in it.
struct Region {
    /// How many binders of the region each is inside, counting itself.
    depths: FxHashMap<GraphAddress, usize>,
    /// For each cell, the least depth of a variable that is free in it. `None` if there is none.
    needs: FxHashMap<GraphAddress, Option<usize>>,
}

/// Whether sharing a node as a whole can save anything. A function that is short of arguments has
/// no work in it but those arguments.
fn is_worth_sharing<R>(node: &Node<R>, is_function: impl FnOnce() -> bool) -> bool {
    match node {
        Node::Var(_) | Node::Atom(_) => false,
        Node::Form(form) => form.shape.as_match().is_none(),
        Node::Lam(..) => true,
        Node::App(_) => !is_function(),
    }
}

impl Graph {
    /// Floats what can be shared out of the child of `binder` at `position`.
    pub(super) fn float_out_of(&mut self, binder: GraphAddress, position: usize) {
        if self.dialect != Dialect::FullyLazy {
            return;
        }
        let mut region = Region {
            depths: FxHashMap::from_iter([(binder, 1)]),
            needs: FxHashMap::default(),
        };
        let body = self.child(binder, position);
        self.survey(body, &mut region);
        let outside = self.arena.record(binder).scope;
        self.move_out(body, false, outside, &region, &mut FxHashSet::default());
    }

    /// Fills in the region from `at` downwards, and gives what `at` needs.
    fn survey(&self, at: GraphAddress, region: &mut Region) -> Option<usize> {
        let depth = *region.depths.get(&self.arena.record(at).scope?)?;
        if let Some(&known) = region.needs.get(&at) {
            return known;
        }
        // A cell on a cycle stays where it is.
        region.needs.insert(at, Some(1));
        let needs = match self.node(&at) {
            Node::Var(_) => Some(depth),
            node => {
                if matches!(node, Node::Lam(..) | Node::Form(_)) {
                    region.depths.insert(at, depth + 1);
                }
                let children = node
                    .children()
                    .iter()
                    .filter_map(|&child| deep(|| self.survey(self.arena.resolve(child), region)));
                children.min().filter(|&least| least <= depth)
            }
        };
        region.needs.insert(at, needs);
        needs
    }

    /// `is_taken_along` if `at` is part of an expression that moves.
    fn move_out(
        &mut self,
        at: GraphAddress,
        is_taken_along: bool,
        outside: BinderScope,
        region: &Region,
        done: &mut FxHashSet<(GraphAddress, bool)>,
    ) {
        let Some(needs) = region.needs.get(&at) else {
            return;
        };
        if !done.insert((at, is_taken_along)) {
            return;
        }
        let is_function = || matches!(inspect(self, &at), Seen::Function);
        let moves =
            needs.is_none() && (is_taken_along || is_worth_sharing(self.node(&at), is_function));
        if moves {
            self.arena.record_mut(at).scope = outside;
            self.inventories.clear();
        }
        for child in self.node(&at).children().to_vec() {
            let child = self.arena.resolve(child);
            deep(|| self.move_out(child, moves || is_taken_along, outside, region, done));
        }
    }

    /// The body of a definition is built from its term, and so is each of its closed parts, but
    /// only once.
    #[inline]
    pub(super) fn hoist_from(&mut self, body: &Term) {
        if self.dialect == Dialect::FullyLazy {
            self.hoist_closed_parts(body);
        }
    }

    fn hoist_closed_parts(&mut self, body: &Term) {
        if self.hoisted.contains_key(&body.address()) {
            return;
        }
        let is_function = || {
            matches!(
                inspect(&Zipper::new(&self.program, body), body),
                Seen::Function
            )
        };
        if body.is_closed()
            && !matches!(body.node(), Node::Lam(..))
            && is_worth_sharing(body.node(), is_function)
        {
            let node = self.arena.reserve(None, body.site());
            self.arena.retain(node);
            self.build_into(node, body, &mut Environment::default());
            self.hoisted.insert(body.address(), node);
            self.collector.expect_cycles();
        } else {
            for child in body.node().children() {
                deep(|| self.hoist_closed_parts(child));
            }
        }
    }
}
