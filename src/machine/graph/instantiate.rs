//! Instantiation (Leombruni 4.3.1): a new copy of a body, with pointers in place of its parameters.
//!
//! Every cell knows its *scope*: the binder whose body it is part of. Instantiating a body copies
//! exactly the cells of that binder, and of the binders nested in it. An argument that was
//! substituted into the body earlier belongs to some outer scope, so it is pointed at and not
//! copied. A part of the body that does not mention the parameter is copied all the same, unless
//! `float` has moved it out.

use std::mem;

use rustc_hash::FxHashMap;

use super::Graph;
use super::cell::{BinderScope, GraphAddress};
use crate::scene::Nodes;
use crate::term::{Name, Node};

/// One instantiation of a body that is in the graph.
struct Instantiation<'a> {
    binder: GraphAddress,
    values: &'a [(Name, GraphAddress)],
    /// Where the outermost copies go.
    scope: BinderScope,
    copies: Copies,
}

/// The cells that an instantiation has made.
#[derive(Clone, Default)]
pub struct Copies {
    /// The copy of each binder, and of each cell that may be reached twice.
    known: FxHashMap<GraphAddress, GraphAddress>,
    /// Originals whose copies are reserved and not yet filled in.
    pending: Vec<(GraphAddress, GraphAddress)>,
}

impl Copies {
    /// To clear a table costs its capacity, so a large one is not kept for the next step.
    const MOST_KEPT: usize = 256;

    fn emptied(mut self) -> Copies {
        if self.known.capacity() > Copies::MOST_KEPT {
            return Copies::default();
        }
        self.known.clear();
        self.pending.clear();
        self
    }
}

/// What stands in the instance for one cell of the body.
enum Counterpart {
    /// A pointer to this node: the value of a parameter, or a cell from outside the body.
    Shared(GraphAddress),
    /// A copy, which belongs to this scope.
    Copied(BinderScope),
}

impl Graph {
    /// Updates `root` with an instance of a body, which is the child of `binder` at `position`.
    /// `values` gives a node for each of the binder's variables.
    pub(super) fn instantiate(
        &mut self,
        root: GraphAddress,
        binder: GraphAddress,
        position: usize,
        values: &[(Name, GraphAddress)],
    ) {
        let body = self.arena.short_circuit(binder, position);
        self.instantiate_part(root, binder, body, values);
    }

    /// The same for any part of that child.
    pub(super) fn instantiate_part(
        &mut self,
        root: GraphAddress,
        binder: GraphAddress,
        body: GraphAddress,
        values: &[(Name, GraphAddress)],
    ) {
        let mut instance = Instantiation {
            binder,
            values,
            scope: self.arena.record(root).scope,
            copies: mem::take(&mut self.copies),
        };
        if let Counterpart::Shared(existing) = self.counterpart(body, &instance) {
            self.copies = instance.copies;
            self.update_with_indirection(root, existing);
            return;
        }
        // The root may itself be part of the body, when a function is applied inside itself.
        // So it is read like any other cell, and written last.
        self.remember_copy(body, root, &mut instance);
        let top = self.copy_node(body, &mut instance);
        let site = self.arena.record(body).site;
        while let Some((original, copy)) = instance.copies.pending.pop() {
            if self.is_out_of_budget() {
                break;
            }
            let node = self.copy_node(original, &mut instance);
            self.arena.write(copy, node);
        }
        self.copies = instance.copies.emptied();
        self.update(root, top);
        self.arena.record_mut(root).site = site;
    }

    fn counterpart(&self, at: GraphAddress, instance: &Instantiation) -> Counterpart {
        match (self.arena.record(at).scope, self.node(&at)) {
            (Some(scope), Node::Var(name)) if scope == instance.binder => {
                let given = instance
                    .values
                    .iter()
                    .find(|(parameter, _)| parameter == name);
                Counterpart::Shared(given.map_or(at, |&(_, value)| value))
            }
            (Some(scope), _) if scope == instance.binder => Counterpart::Copied(instance.scope),
            // It belongs to a binder nested in the body, so its copy belongs to that binder's copy.
            (Some(scope), _) if let Some(&binder) = instance.copies.known.get(&scope) => {
                Counterpart::Copied(Some(binder))
            }
            _ => Counterpart::Shared(at),
        }
    }

    fn remember_copy(
        &self,
        original: GraphAddress,
        copy: GraphAddress,
        instance: &mut Instantiation,
    ) {
        let is_binder = matches!(self.node(&original), Node::Lam(..) | Node::Form(_));
        if is_binder || self.arena[original].references > 1 {
            instance.copies.known.insert(original, copy);
        }
    }

    /// The node at `original`, with the counterpart of each child in that child's place.
    fn copy_node(
        &mut self,
        original: GraphAddress,
        instance: &mut Instantiation,
    ) -> Node<GraphAddress> {
        let mut node = self.node(&original).clone();
        for (position, child) in node.children_mut().iter_mut().enumerate() {
            let old = self.arena.short_circuit(original, position);
            *child = match self.counterpart(old, instance) {
                Counterpart::Shared(existing) => existing,
                Counterpart::Copied(_) if let Some(&copy) = instance.copies.known.get(&old) => copy,
                Counterpart::Copied(scope) => {
                    let copy = self.arena.reserve(scope, self.arena.record(old).site);
                    if let name @ Some(_) = self.arena.record(old).name {
                        self.arena.record_mut(copy).name = name;
                    }
                    self.remember_copy(old, copy, instance);
                    instance.copies.pending.push((old, copy));
                    copy
                }
            };
        }
        node
    }
}
