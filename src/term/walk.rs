//! Finding and replacing the parts of a term.
//!
//! The *spine* of an application is the chain of functions down its left side, which ends in the
//! *head*. A *route* leads from the root to a subterm, by the position of a child at each level.

use smallvec::{SmallVec, smallvec};

use super::{Atom, Node, Term, deep};

impl Term {
    /// The head of an application and its arguments, first to last.
    pub fn spine(&self) -> (&Term, Vec<&Term>) {
        let mut head = self;
        let mut arguments = Vec::new();
        while let Node::App([function, argument]) = head.node() {
            arguments.push(argument);
            head = function;
        }
        arguments.reverse();
        (head, arguments)
    }

    pub fn subterm(&self, route: &[usize]) -> &Term {
        route
            .iter()
            .fold(self, |parent, &child| &parent.node().children()[child])
    }

    /// The term with the subterm that `route` leads to replaced.
    pub fn with_subterm(&self, route: &[usize], new: Term) -> Term {
        let mut ancestors = Vec::with_capacity(route.len());
        let mut term = self;
        for &position in route {
            ancestors.push((term, position));
            term = &term.node().children()[position];
        }
        let mut rebuilt = new;
        for (parent, position) in ancestors.into_iter().rev() {
            rebuilt = parent.with_child(position, rebuilt);
        }
        rebuilt
    }

    pub fn with_child(&self, index: usize, child: Term) -> Term {
        let mut node = self.node().clone();
        node.children_mut()[index] = child;
        Term::new(node, self.site())
    }

    /// The term rebuilt from the leaves up, with each rebuilt node passed through `rule`.
    pub fn bottom_up(&self, rule: &impl Fn(Term) -> Term) -> Term {
        let node = self.node().map(|_, child| deep(|| child.bottom_up(rule)));
        rule(Term::new(node, self.site()))
    }

    /// A copy in which no subterm is stored twice, so that each has an address of its own.
    pub fn unshared(&self) -> Term {
        self.bottom_up(&|term| term)
    }

    /// Calls `visit` on every node of the term written out.
    pub fn for_each_node(&self, mut visit: impl FnMut(&Node<Term>)) {
        let mut pending: SmallVec<[&Term; 32]> = smallvec![self];
        while let Some(term) = pending.pop() {
            visit(term.node());
            pending.extend(term.node().children());
        }
    }

    /// The positions in the program of the definitions that the term mentions.
    pub fn definitions_used(&self) -> Vec<usize> {
        let mut used = Vec::new();
        self.for_each_node(|node| {
            if let Node::Atom(Atom::Global(id, _)) = node {
                used.push(id.0 as usize);
            }
        });
        used
    }
}
