//! What a scene needs to know of a store's nodes, be they a tree's or a graph's.

use std::rc::Rc;

use super::{Key, Marks, SharedNames, Sharing, Tag, sharing};
use crate::term::{Name, Node, Program, Site, Style, Term};

/// Read access to nodes. Only the first three methods mean anything for a tree.
pub trait Nodes: Sized {
    type Ref: Clone;

    /// The node, looking through indirections.
    fn node<'a>(&'a self, at: &'a Self::Ref) -> &'a Node<Self::Ref>;

    fn site(&self, at: &Self::Ref) -> Site;

    fn style(&self) -> &Rc<Style>;

    /// What makes this the same node when it is reached by another edge.
    fn identity(&self, _at: &Self::Ref) -> Option<Key> {
        None
    }

    /// The identity of the node that binds this variable.
    fn binder(&self, _at: &Self::Ref) -> Option<Key> {
        None
    }

    /// The key and target of an indirection that is worth showing.
    fn indirection(&self, _at: &Self::Ref) -> Option<(Key, Self::Ref)> {
        None
    }

    fn marks(&self, _at: &Self::Ref) -> Marks {
        Marks::default()
    }

    fn is_redex(&self, _at: &Self::Ref) -> bool {
        false
    }

    /// The number and name to use if the node turns out to be shared.
    fn label(&self, _at: &Self::Ref) -> (Option<Tag>, Option<Name>) {
        (None, None)
    }

    fn shared_names(&self) -> SharedNames {
        SharedNames::Numbers
    }

    fn sharing(&self, at: &Self::Ref) -> Sharing {
        sharing::by_kind(self, at)
    }

    /// Whether the node only stands for one that was left out.
    fn is_cut(&self, _at: &Self::Ref) -> bool {
        false
    }
}

/// Plain terms, outside any machine.
pub struct Terms<'a>(pub &'a Program);

impl Nodes for Terms<'_> {
    type Ref = Term;

    fn node<'a>(&'a self, at: &'a Term) -> &'a Node<Term> {
        at.node()
    }

    fn site(&self, at: &Term) -> Site {
        at.site()
    }

    fn style(&self) -> &Rc<Style> {
        &self.0.style
    }
}
