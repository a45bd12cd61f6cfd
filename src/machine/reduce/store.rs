//! What the search needs from the machine that holds the nodes.
//!
//! The *focus* is the node that the search is at, and the *path* leads to it from the root.

use std::rc::Rc;

use super::Redex;
use crate::scene::{Key, Nodes, Outline, Structure};
use crate::term::{Facts, Name, Node, Program, Renaming, Term};

pub trait Store: Nodes + Clone {
    const STRUCTURE: Structure;

    /// Where the body of a definition is searched, to see whether unfolding it offers a redex.
    type Body: BodyStore;

    fn program(&self) -> &Rc<Program>;

    fn focus(&self) -> &Self::Ref;

    /// The length of the path from the root to the focus.
    fn depth(&self) -> usize;

    /// Moves to the child at this position.
    fn down(&mut self, child: usize);

    /// Moves to the parent, and says which of its children the focus was.
    fn up(&mut self) -> usize;

    /// With the focus at the head of a spine, the argument at `position`, from 0.
    fn argument(&self, position: usize) -> &Self::Ref;

    /// A reference that stays good until the next contraction is over.
    fn hold(&self, at: &Self::Ref) -> Self::Ref;

    fn facts(&self, at: &Self::Ref) -> Facts;

    /// For a store that can find both at the price of one.
    #[inline(always)]
    fn node_and_facts<'a>(&'a self, at: &'a Self::Ref) -> (&'a Node<Self::Ref>, Facts) {
        (self.node(at), self.facts(at))
    }

    /// Records facts about the focus.
    fn learn(&mut self, facts: Facts);

    /// Replaces the redex at the focus, and leaves the focus on the result.
    fn contract(&mut self, redex: &Redex<Self::Ref>) -> Contraction;

    /// The state from `levels` above the focus downwards.
    fn window(&self, levels: usize) -> Window<Self::Ref>;

    fn root(&self) -> Self::Ref {
        self.window(self.depth()).top
    }

    fn size(&self) -> u64;

    /// The size of the state written out as a tree; `None` if it is cyclic.
    fn unfolded_size(&self) -> Option<u64>;

    fn bytes(&self) -> usize;

    /// See [`Machine::unshared_bytes`](crate::machine::Machine::unshared_bytes).
    fn unshared_bytes(&self) -> usize {
        self.bytes()
    }

    /// See [`Machine::pack`](crate::machine::Machine::pack).
    fn pack(&mut self) {}

    fn unpack(&mut self) {}

    /// Whether the variable `name` of `binder` occurs at `at`, which is in its scope.
    fn mentions(&self, at: &Self::Ref, binder: &Self::Ref, name: Name) -> bool;

    /// Whether its names are those of the user's program, and not of a translation.
    fn is_as_written(&self) -> bool {
        true
    }

    /// See [`Machine::name_shared_parts`](crate::machine::Machine::name_shared_parts).
    fn name_shared_parts(&mut self) {}

    /// Whether the root is known to be a lambda.
    fn is_in_a_function(&self) -> bool {
        false
    }

    /// Whether the search is already somewhere inside this very node. Never so in a tree.
    fn is_on_path(&self, _at: &Self::Ref) -> bool {
        false
    }

    /// A spine longer than this runs in a circle.
    fn longest_spine(&self) -> usize {
        usize::MAX
    }

    /// The search starts afresh. Drops what held only for the way that it had gone.
    fn forget_facts(&mut self) {}

    /// The nodes that the last contraction cut loose.
    fn cut_loose(&self) -> Vec<Key> {
        Vec::new()
    }

    /// The binders that the last contraction renamed.
    fn renamings(&self) -> &[Renaming] {
        &[]
    }

    /// Adds marks that depend on where in the outline a part stands.
    fn annotate(&self, _outline: &mut Outline) {}
}

/// A store that can be laid over a term without copying it.
pub trait BodyStore: Store {
    fn of(program: &Rc<Program>, body: &Term) -> Self;
}

pub struct Window<R> {
    pub top: R,
    /// The child positions that lead from the top to the focus.
    pub route: Vec<usize>,
}

#[derive(Default)]
pub struct Contraction {
    /// How many graph nodes were allocated.
    pub allocated: usize,
    /// The node that was overwritten also lies higher up on the path, so the store has left the
    /// path and gone back to the root.
    pub disturbed_path: bool,
}
