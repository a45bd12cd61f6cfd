//! Building cells from a term of the program. This is how the first graph is made, and how the body
//! of a top-level definition is instantiated.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Graph;
use super::cell::{BLACK_HOLE, BinderScope, GraphAddress};
use crate::term::{Atom, DefinitionId, Name, Node, SHALLOW, Term, deep};

/// What the variables of a term stand for while the term is built.
#[derive(Default)]
pub(super) struct Environment<'a> {
    /// The nodes for its free variables.
    values: &'a [(Name, GraphAddress)],
    /// The innermost binder of each variable that is bound inside it.
    binders: FxHashMap<Name, GraphAddress>,
}

impl Environment<'_> {
    #[inline(always)]
    fn binder(&self, name: Name) -> Option<GraphAddress> {
        self.binders.get(&name).copied()
    }

    #[inline(always)]
    fn value(&self, name: Name) -> Option<GraphAddress> {
        if self.binder(name).is_some() {
            return None;
        }
        let given = self.values.iter().rfind(|(variable, _)| *variable == name);
        given.map(|&(_, value)| value)
    }
}

impl Graph {
    /// Updates `root` with an instance of a term. `values` gives nodes for its free variables.
    pub(super) fn instantiate_term(
        &mut self,
        root: GraphAddress,
        term: &Term,
        values: &[(Name, GraphAddress)],
    ) {
        let mut environment = Environment {
            values,
            binders: FxHashMap::default(),
        };
        match self.existing(term, &environment) {
            Some(existing) => self.update_with_indirection(root, existing),
            None => self.build_into(root, term, &mut environment),
        }
    }

    /// The node that `term` stands for, if it is a parameter, a top-level constant, or a part that
    /// full laziness has hoisted.
    #[inline(always)]
    fn existing(&mut self, term: &Term, environment: &Environment) -> Option<GraphAddress> {
        match term.node() {
            Node::Var(name) => environment.value(*name),
            Node::Atom(Atom::Global(id, name)) if self.program.definition(*id).is_constant() => {
                Some(self.constant(*id, *name, term))
            }
            _ if self.hoisted.is_empty() => None,
            _ => {
                let hoisted = self.hoisted.get(&term.address())?;
                Some(self.arena.resolve(*hoisted))
            }
        }
    }

    /// The one node of a top-level constant (a constant applicative form).
    #[inline(never)]
    fn constant(&mut self, id: DefinitionId, name: Name, term: &Term) -> GraphAddress {
        let arena = &mut self.arena;
        let node = *self.constants.entry(id).or_insert_with(|| {
            let node = arena.allocate(Node::Atom(Atom::Global(id, name)), None, term.site());
            arena.record_mut(node).name = Some(name);
            arena.retain(node);
            node
        });
        self.arena.resolve(node)
    }

    /// Puts the top node of `term` in `root`, which is the root of a redex or a reserved cell.
    pub(super) fn build_into(
        &mut self,
        root: GraphAddress,
        term: &Term,
        environment: &mut Environment,
    ) {
        let node = self.top_node(root, self.arena.record(root).scope, term, environment);
        self.update(root, node);
        self.arena.record_mut(root).site = term.site();
    }

    /// The top node of `term`, for the cell `parent` in `scope`, with a cell for each child.
    #[inline(always)]
    fn top_node(
        &mut self,
        parent: GraphAddress,
        scope: BinderScope,
        term: &Term,
        environment: &mut Environment,
    ) -> Node<GraphAddress> {
        match term.node() {
            Node::App([function, argument]) => {
                let function = self.build(function, scope, environment);
                Node::App([function, self.build(argument, scope, environment)])
            }
            Node::Atom(atom) => Node::Atom(atom.clone()),
            Node::Var(name) if environment.binder(*name).is_some() => Node::Var(*name),
            Node::Var(name) => Node::Atom(Atom::Free(*name)),
            binder => self.build_binder(parent, scope, binder, environment),
        }
    }

    /// The same for a lambda or a form.
    #[inline(never)]
    fn build_binder(
        &mut self,
        parent: GraphAddress,
        outer: BinderScope,
        node: &Node<Term>,
        environment: &mut Environment,
    ) -> Node<GraphAddress> {
        node.map(|position, child| {
            let names = node.binders(position);
            // A clause with no variables is still a body to instantiate; what a plain let binds is
            // not.
            let is_body = !names.is_empty() || node.is_function();
            let scope = if is_body { Some(parent) } else { outer };
            let hidden: SmallVec<[BinderScope; 4]> = names
                .iter()
                .map(|&name| environment.binders.insert(name, parent))
                .collect();
            let built = self.build(child, scope, environment);
            for (&name, &hidden) in names.iter().zip(&hidden).rev() {
                match hidden {
                    Some(binder) => environment.binders.insert(name, binder),
                    None => environment.binders.remove(&name),
                };
            }
            built
        })
    }

    /// The node for `term`: one that is there already, or else a new cell in `scope`.
    #[inline(always)]
    fn build(
        &mut self,
        term: &Term,
        scope: BinderScope,
        environment: &mut Environment,
    ) -> GraphAddress {
        match self.existing(term, environment) {
            Some(existing) => existing,
            None if let &Node::Atom(Atom::Prim(prim)) = term.node() => {
                self.arena
                    .allocate_atom(Atom::Prim(prim), scope, term.site())
            }
            None if term.size() <= SHALLOW => self.build_cell(term, scope, environment),
            None => self.build_large(term, scope, environment),
        }
    }

    #[inline(never)]
    fn build_large(
        &mut self,
        term: &Term,
        scope: BinderScope,
        environment: &mut Environment,
    ) -> GraphAddress {
        if self.is_out_of_budget() {
            return self.arena.allocate(BLACK_HOLE, scope, term.site());
        }
        deep(|| self.build_cell(term, scope, environment))
    }

    fn build_cell(
        &mut self,
        term: &Term,
        scope: BinderScope,
        environment: &mut Environment,
    ) -> GraphAddress {
        let Node::App([function, argument]) = term.node() else {
            return self.build_other(term, scope, environment);
        };
        let cell = self.arena.claim(scope, term.site());
        let function = self.build(function, scope, environment);
        let argument = self.build(argument, scope, environment);
        self.arena.fill_application(cell, function, argument);
        cell
    }

    /// A new cell for anything but an application.
    #[inline(never)]
    fn build_other(
        &mut self,
        term: &Term,
        scope: BinderScope,
        environment: &mut Environment,
    ) -> GraphAddress {
        let scope = match term.node() {
            Node::Var(name) => environment.binder(*name).or(scope),
            _ => scope,
        };
        let cell = self.arena.claim(scope, term.site());
        let node = self.top_node(cell, scope, term, environment);
        self.arena.fill(cell, node);
        cell
    }
}
