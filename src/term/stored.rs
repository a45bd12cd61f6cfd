//! How a term is stored.
//!
//! Beside its node, a term keeps what would be slow to work out again: its free variables, its
//! size, and how far it is known to be reduced. It is changed in place only while nothing else
//! holds it, so nobody can tell.

use std::cell::Cell;
use std::rc::Rc;

use super::free::FreeVariables;
use super::{Atom, Facts, Node, Prim, SHALLOW, Site, allocation_count, deep};
use crate::source::Span;

/// A tree of nodes. A clone shares the tree, and does not copy it.
#[derive(Clone, Debug)]
pub struct Term(pub(super) Rc<Stored>);

#[derive(Debug)]
pub(super) struct Stored {
    node: Node<Term>,
    pub(super) free: FreeVariables,
    size: u64,
    site: Site,
    facts: Cell<Facts>,
}

/// The stored part, two reference counts, and the allocator's own word.
const TERM_BYTES: usize = size_of::<Stored>() + 3 * size_of::<usize>();

impl Drop for Stored {
    fn drop(&mut self) {
        allocation_count::release(TERM_BYTES);
        // Dropping a node drops its children, which is a recursion like any other.
        if self.size > SHALLOW {
            let node = std::mem::replace(&mut self.node, Node::Atom(Atom::Prim(Prim::Fail)));
            deep(move || drop(node));
        }
    }
}

impl Term {
    /// The free variables and the size of a node.
    #[inline(always)]
    fn measure(node: &Node<Term>) -> (FreeVariables, u64) {
        match node {
            Node::Var(name) => (FreeVariables::only(*name), 1),
            Node::Lam(lambda, body) => {
                let free = body.0.free.without(&[lambda.parameter]);
                (free, body.size().saturating_add(1))
            }
            Node::App([function, argument]) => {
                let free = function.0.free.union(&argument.0.free);
                let below = function.size().saturating_add(argument.size());
                (free, below.saturating_add(1))
            }
            Node::Atom(_) | Node::Form(_) => {
                let mut free = FreeVariables::default();
                let mut size = 1u64;
                for (index, child) in node.children().iter().enumerate() {
                    free = free.union(&child.0.free.without(node.binders(index)));
                    size = size.saturating_add(child.size());
                }
                (free, size)
            }
        }
    }

    #[inline]
    pub fn new(node: Node<Term>, site: impl Into<Site>) -> Term {
        let (free, size) = Term::measure(&node);
        allocation_count::claim(TERM_BYTES);
        Term(Rc::new(Stored {
            node,
            free,
            size,
            site: site.into(),
            facts: Cell::default(),
        }))
    }

    #[inline]
    pub fn node(&self) -> &Node<Term> {
        &self.0.node
    }

    /// The number of nodes in the term written out, however much of it is stored once.
    #[inline]
    pub fn size(&self) -> u64 {
        self.0.size
    }

    #[inline]
    pub fn span(&self) -> Span {
        self.0.site.span
    }

    #[inline]
    pub fn site(&self) -> Site {
        self.0.site
    }

    /// The same term, as the root of the translation of the node at `site`.
    pub fn at(mut self, site: Site) -> Term {
        match Rc::get_mut(&mut self.0) {
            Some(stored) => stored.site = site,
            None => return Term::new(self.node().clone(), site),
        }
        self
    }

    pub fn facts(&self) -> Facts {
        self.0.facts.get()
    }

    pub fn learn(&self, facts: Facts) {
        self.0.facts.set(self.facts().with(facts));
    }

    /// Whether the two are one and the same piece of memory.
    pub fn is(&self, other: &Term) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    /// Takes a child out and leaves `stand_in` there, if nothing else holds this term.
    pub fn lend_child(&mut self, index: usize, stand_in: &Term) -> Term {
        match Rc::get_mut(&mut self.0) {
            Some(stored) => {
                std::mem::replace(&mut stored.node.children_mut()[index], stand_in.clone())
            }
            None => self.node().children()[index].clone(),
        }
    }

    /// The same as [`Term::with_child`], but in place if nothing else holds this term. What is
    /// known of it stays true if the child `is_unchanged`.
    pub fn put_child(mut self, index: usize, child: Term, is_unchanged: bool) -> Term {
        let Some(stored) = Rc::get_mut(&mut self.0) else {
            return if self.node().children()[index].is(&child) {
                self
            } else {
                self.with_child(index, child)
            };
        };
        stored.node.children_mut()[index] = child;
        if !is_unchanged {
            (stored.free, stored.size) = Term::measure(&stored.node);
            stored.facts = Cell::default();
        }
        self
    }

    /// The same for the same piece of memory, for as long as that lives.
    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.0) as usize
    }
}
