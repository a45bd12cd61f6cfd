//! Building cells from a term of the program. This is how the first graph is made, and how the body
//! of a top-level definition is instantiated.

use rustc_hash::FxHashMap;

use super::Graph;
use super::arena::{BinderScope, GraphAddress, GraphContent};
use crate::term::{Atom, DefinitionId, Name, Node, Term, deep};

/// What a variable of a term stands for while the term is built.
#[derive(Clone, Copy)]
pub(super) enum Substitute {
    Value(GraphAddress),
    BoundBy(GraphAddress),
}

/// The variables in scope, innermost last.
pub(super) type Environment = FxHashMap<Name, Vec<Substitute>>;

impl Graph {
    /// Updates `root` with an instance of a term. `values` gives nodes for its free variables.
    pub(super) fn instantiate_term(
        &mut self,
        root: GraphAddress,
        term: &Term,
        values: &[(Name, GraphAddress)],
    ) {
        let mut environment: Environment = values
            .iter()
            .map(|&(name, value)| (name, vec![Substitute::Value(value)]))
            .collect();
        match self.existing(term, &environment) {
            Some(existing) => self.update_with_indirection(root, existing),
            None => self.build_into(root, term, &mut environment),
        }
    }

    /// The node that `term` stands for, if it is a parameter, a top-level constant, or a part that
    /// full laziness has hoisted.
    fn existing(&mut self, term: &Term, environment: &Environment) -> Option<GraphAddress> {
        match term.node() {
            Node::Var(name) => match environment.get(name)?.last()? {
                Substitute::Value(value) => Some(*value),
                Substitute::BoundBy(_) => None,
            },
            Node::Atom(Atom::Global(id, name)) => self.constant(*id, *name, term),
            _ if let Some(&node) = self.hoisted.get(&term.address()) => {
                Some(self.arena.resolve(node))
            }
            _ => None,
        }
    }

    /// The one node of a top-level constant (a constant applicative form).
    fn constant(&mut self, id: DefinitionId, name: Name, term: &Term) -> Option<GraphAddress> {
        if !self.program.definition(id).is_constant() {
            return None;
        }
        let arena = &mut self.arena;
        let node = *self.constants.entry(id).or_insert_with(|| {
            let node = arena.reserve(None, term.site());
            arena.write(node, GraphContent::Node(Node::Atom(Atom::Global(id, name))));
            arena[node].name = Some(name);
            arena.retain(node);
            node
        });
        Some(self.arena.resolve(node))
    }

    /// Puts the top node of `term` in `target`, which is the root of a redex or a new cell.
    pub(super) fn build_into(
        &mut self,
        target: GraphAddress,
        term: &Term,
        environment: &mut Environment,
    ) {
        let node = match term.node() {
            Node::Var(name) => match environment.get(name).and_then(|meanings| meanings.last()) {
                Some(&Substitute::BoundBy(binder)) => {
                    self.arena[target].scope = Some(binder);
                    Node::Var(*name)
                }
                _ => Node::Atom(Atom::Free(*name)),
            },
            node => self.build_children(target, node, environment),
        };
        self.update(target, node);
        self.arena[target].site = term.site();
    }

    /// `node`, which is to go in `parent`, with a cell for each of its children.
    fn build_children(
        &mut self,
        parent: GraphAddress,
        node: &Node<Term>,
        environment: &mut Environment,
    ) -> Node<GraphAddress> {
        let outer = self.arena[parent].scope;
        node.map(|position, child| {
            let names = node.binders(position);
            // A clause with no variables is still a body to instantiate; what a plain let binds is
            // not.
            let is_body = !names.is_empty()
                || matches!(node, Node::Form(form) if form.shape.as_match().is_some());
            let scope = if is_body { Some(parent) } else { outer };
            for &name in names {
                environment
                    .entry(name)
                    .or_default()
                    .push(Substitute::BoundBy(parent));
            }
            let built = self.build(child, scope, environment);
            for &name in names {
                environment.entry(name).or_default().pop();
            }
            built
        })
    }

    /// The node for `term`: one that is there already, or else a new cell in `scope`.
    fn build(
        &mut self,
        term: &Term,
        scope: BinderScope,
        environment: &mut Environment,
    ) -> GraphAddress {
        if let Some(existing) = self.existing(term, environment) {
            return existing;
        }
        let cell = self.arena.reserve(scope, term.site());
        if !self.is_out_of_budget() {
            deep(|| self.build_into(cell, term, environment));
        }
        cell
    }
}
