//! A long chain of `let`s, without copying the rest of it at each.
//!
//! The body of a `let` is used once, so its cells can be taken over where they stand. That needs to
//! know which they are, and where its variables occur. So when a `let` has had to copy a large body,
//! an *inventory* is taken of each binder in the copy, and the `let`s among them copy nothing.
//!
//! An inventory stays true because no search enters the body of a `let`: the `let` is a redex. Only
//! the user's choice of redex and full laziness change such a body, and both drop all inventories.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Graph;
use super::cell::GraphAddress;
use crate::scene::Nodes;
use crate::term::{Name, Node};

/// A body of fewer cells is copied, as the rule has it, and so is shown as new.
const LARGE_BODY: usize = 1024;

#[derive(Clone, Default)]
struct Inventory {
    /// If it is that of a `let`, the step that made the cell. Another cell at the same address was
    /// made later.
    let_born: Option<u32>,
    /// The cells in the binder's scope.
    members: Vec<GraphAddress>,
    /// The edges that lead to its variables, each as a parent and a position.
    uses: Vec<(GraphAddress, usize)>,
}

/// By the address of the binder.
#[derive(Clone, Default)]
pub struct Inventories(FxHashMap<GraphAddress, Rc<Inventory>>);

impl Inventories {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn clear(&mut self) {
        if !self.is_empty() {
            *self = Inventories::default();
        }
    }

    pub fn bytes(&self) -> usize {
        self.0.capacity() * size_of::<(GraphAddress, Rc<Inventory>)>()
    }
}

impl Graph {
    /// Gives each of `targets` an instance of the child of the `let` at that position, with `values`
    /// for its variables. The last target is the `let` itself.
    pub(super) fn instantiate_let(
        &mut self,
        root: GraphAddress,
        targets: &[(usize, GraphAddress)],
        values: &[(Name, GraphAddress)],
    ) {
        if let Some(inventory) = self.inventories.0.remove(&root)
            && inventory.let_born == Some(self.arena.record(root).born)
            && targets
                .iter()
                .all(|&(position, _)| self.can_take_over(root, position))
        {
            return self.take_over(root, &inventory, targets, values);
        }
        for &(position, target) in targets {
            self.instantiate(target, root, position, values);
        }
        if self.arena.made >= LARGE_BODY {
            self.take_inventories(root);
        }
    }

    /// Whether this child of a `let` is a cell of its own that nothing else points at, or else has
    /// nothing in it to copy.
    fn can_take_over(&self, root: GraphAddress, position: usize) -> bool {
        !self.is_own_part(root, position) || self.arena[self.child(root, position)].references == 1
    }

    fn is_own_part(&self, root: GraphAddress, position: usize) -> bool {
        let part = self.child(root, position);
        self.arena.record(part).scope == Some(root) && !matches!(self.node(&part), Node::Var(_))
    }

    fn take_over(
        &mut self,
        root: GraphAddress,
        inventory: &Inventory,
        targets: &[(usize, GraphAddress)],
        values: &[(Name, GraphAddress)],
    ) {
        let is_own: Vec<bool> = targets
            .iter()
            .map(|&(position, _)| self.is_own_part(root, position))
            .collect();
        let outer = self.arena.record(root).scope;
        for &member in &inventory.members {
            self.arena.record_mut(member).scope = outer;
        }
        for &(parent, position) in &inventory.uses {
            if let Node::Var(name) = *self.node(&self.child(parent, position))
                && let Some(&(_, value)) = values.iter().find(|(variable, _)| *variable == name)
            {
                self.arena.redirect(parent, position, value);
            }
        }
        for (&(position, target), is_own) in targets.iter().zip(is_own) {
            let part = self.child(root, position);
            if is_own {
                self.move_node(part, target);
            } else {
                self.update_with_indirection(target, part);
            }
        }
    }

    /// Updates `target` with the node at `part`. If that is a binder, its scope goes with it.
    fn move_node(&mut self, part: GraphAddress, target: GraphAddress) {
        let node = self.node(&part).clone();
        if is_binder(&node)
            && let Some(inventory) = self.inventories.0.remove(&part)
        {
            let mut inventory = Rc::unwrap_or_clone(inventory);
            for &member in &inventory.members {
                self.arena.record_mut(member).scope = Some(target);
            }
            for (parent, _) in &mut inventory.uses {
                if *parent == part {
                    *parent = target;
                }
            }
            inventory.let_born = self.let_born(&node, target);
            self.inventories.0.insert(target, Rc::new(inventory));
        }
        self.arena.record_mut(target).site = self.arena.record(part).site;
        self.update(target, node);
    }

    fn let_born(&self, binder: &Node<GraphAddress>, at: GraphAddress) -> Option<u32> {
        (!binder.is_function()).then_some(self.arena.record(at).born)
    }

    /// Of every binder that this step has put at `root` or below it.
    fn take_inventories(&mut self, root: GraphAddress) {
        let is_new = |at| at == root || self.arena.record(at).born == self.arena.step;
        let scope_of = |at| self.arena.record(at).scope;
        let mut taken: FxHashMap<GraphAddress, Inventory> = FxHashMap::default();
        let mut seen = FxHashSet::default();
        // A binder is met before all that is in its scope.
        let mut pending = vec![self.arena.resolve(root)];
        while let Some(at) = pending.pop() {
            if !is_new(at) || !seen.insert(at) {
                continue;
            }
            if let Some(inventory) = scope_of(at).and_then(|scope| taken.get_mut(&scope)) {
                inventory.members.push(at);
            }
            let node = self.node(&at);
            if is_binder(node) {
                taken.entry(at).or_default().let_born = self.let_born(node, at);
            }
            for (position, &child) in node.children().iter().enumerate() {
                let child = self.arena.resolve(child);
                if matches!(self.node(&child), Node::Var(_))
                    && let Some(inventory) = scope_of(child).and_then(|scope| taken.get_mut(&scope))
                {
                    inventory.uses.push((at, position));
                }
                pending.push(child);
            }
        }
        let shared = taken
            .into_iter()
            .map(|(binder, inventory)| (binder, Rc::new(inventory)));
        self.inventories.0.extend(shared);
    }
}

fn is_binder(node: &Node<GraphAddress>) -> bool {
    matches!(node, Node::Lam(..) | Node::Form(_))
}
