//! Instantiation: a new copy of a body, with pointers in place of its parameters.
//!
//! Every cell knows the binder whose body it is part of. Instantiating a body copies exactly the
//! cells of that binder, and of the binders nested in it. An argument that was substituted into
//! the body earlier belongs to some outer scope, so it is pointed at and not copied. A part of
//! the body that does not mention the parameter is copied all the same, unless `float` has moved it out.

use rustc_hash::FxHashMap;

use super::Graph;
use super::arena::{BinderScope, GraphAddress, GraphContent};
use crate::scene::Nodes;
use crate::term::{Atom, DefinitionId, Name, Node, Term, deep};

/// One instantiation of a body that is in the graph.
struct Instantiation<'a> {
    binder: GraphAddress,
    values: &'a [(Name, GraphAddress)],
    /// Where the outermost copies go.
    scope: BinderScope,
    /// The copy of each binder, and of each cell that may be reached twice.
    copies: FxHashMap<GraphAddress, GraphAddress>,
    /// Originals whose copies are reserved and not yet filled in.
    pending: Vec<(GraphAddress, GraphAddress)>,
}

/// What a variable of a term stands for while the term is built.
#[derive(Clone, Copy)]
pub(super) enum Substitute {
    Value(GraphAddress),
    BoundBy(GraphAddress),
}

/// The variables in scope, innermost last.
pub(super) type Environment = FxHashMap<Name, Vec<Substitute>>;

impl Graph {
    /// Overwrites `target` with an instance of the child of `binder` at `position`.
    pub(super) fn instantiate_over(
        &mut self,
        target: GraphAddress,
        binder: GraphAddress,
        position: usize,
        values: &[(Name, GraphAddress)],
    ) {
        let body = self.arena.short_circuit(binder, position);
        self.instantiate_part_over(target, binder, body, values);
    }

    /// The same for any part of that child.
    pub(super) fn instantiate_part_over(
        &mut self,
        target: GraphAddress,
        binder: GraphAddress,
        body: GraphAddress,
        values: &[(Name, GraphAddress)],
    ) {
        let scope = self.arena[target].scope;
        let mut instance = Instantiation {
            binder,
            values,
            scope,
            copies: FxHashMap::default(),
            pending: Vec::new(),
        };
        if let Err(existing) = self.scope_of_copy(body, &instance) {
            return self
                .arena
                .write(target, GraphContent::Indirection(existing));
        }
        // The target may itself be part of the body, when a function is applied inside itself.
        // So it is read like any other cell, and written last.
        self.remember_copy(body, target, &mut instance);
        let (top, site) = (self.copy_node(body, &mut instance), self.arena[body].site);
        while let Some((original, copy)) =
            instance.pending.pop().filter(|_| !self.is_out_of_budget())
        {
            let node = self.copy_node(original, &mut instance);
            self.arena.write(copy, GraphContent::Node(node));
        }
        self.arena.write(target, GraphContent::Node(top));
        self.arena[target].site = site;
    }

    /// The scope that a copy of the cell goes in, or else the cell to point at instead of a copy.
    fn scope_of_copy(
        &self,
        at: GraphAddress,
        instance: &Instantiation,
    ) -> Result<BinderScope, GraphAddress> {
        match (self.arena[at].scope, self.node(&at)) {
            (Some(scope), Node::Var(name)) if scope == instance.binder => Err(instance
                .values
                .iter()
                .find(|(parameter, _)| parameter == name)
                .map_or(at, |&(_, value)| value)),
            (Some(scope), _) if scope == instance.binder => Ok(instance.scope),
            (scope, _) => scope
                .and_then(|scope| instance.copies.get(&scope))
                .map(|&copy| Some(copy))
                .ok_or(at),
        }
    }

    /// What is not filled in then stays a black hole.
    fn is_out_of_budget(&self) -> bool {
        crate::term::budget::is_spent(self.arena.capacity() * size_of::<super::arena::GraphCell>())
    }

    fn remember_copy(
        &self,
        original: GraphAddress,
        copy: GraphAddress,
        instance: &mut Instantiation,
    ) {
        let is_binder = matches!(self.node(&original), Node::Lam(..) | Node::Form(_));
        if is_binder || self.arena[original].references > 1 {
            instance.copies.insert(original, copy);
        }
    }

    fn copy_node(
        &mut self,
        original: GraphAddress,
        instance: &mut Instantiation,
    ) -> Node<GraphAddress> {
        let mut node = self.node(&original).clone();
        for (position, child) in node.children_mut().iter_mut().enumerate() {
            let old = self.arena.short_circuit(original, position);
            *child = match (self.scope_of_copy(old, instance), instance.copies.get(&old)) {
                (Err(existing), _) | (Ok(_), Some(&existing)) => existing,
                (Ok(scope), None) => {
                    let copy = self.arena.reserve(scope, self.arena[old].site);
                    self.arena[copy].name = self.arena[old].name;
                    self.remember_copy(old, copy, instance);
                    instance.pending.push((old, copy));
                    copy
                }
            };
        }
        node
    }

    /// Overwrites `target` with an instance of a term of the program.
    pub(super) fn build_over(
        &mut self,
        target: GraphAddress,
        term: &Term,
        values: &[(Name, GraphAddress)],
    ) {
        let mut environment: Environment = values
            .iter()
            .map(|&(name, value)| (name, vec![Substitute::Value(value)]))
            .collect();
        match self.existing(term, &environment) {
            Some(existing) => self
                .arena
                .write(target, GraphContent::Indirection(existing)),
            None => self.build_into(target, term, &mut environment),
        }
    }

    /// The node that `term` stands for, if it is a parameter or a top-level constant.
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

    fn constant(&mut self, id: DefinitionId, name: Name, term: &Term) -> Option<GraphAddress> {
        self.program.definition(id).is_constant().then_some(())?;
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

    pub(super) fn build_into(
        &mut self,
        target: GraphAddress,
        term: &Term,
        environment: &mut Environment,
    ) {
        let outer = self.arena[target].scope;
        let node = match term.node() {
            Node::Var(name) => match environment.get(name).and_then(|meanings| meanings.last()) {
                Some(&Substitute::BoundBy(binder)) => {
                    self.arena[target].scope = Some(binder);
                    Node::Var(*name)
                }
                _ => Node::Atom(Atom::Free(*name)),
            },
            node => node.map(|position, child| {
                let names = node.binders(position);
                // A clause with no variables is still a body to instantiate; what a plain let binds is not.
                let is_body = !names.is_empty()
                    || matches!(node, Node::Form(form) if form.shape.as_match().is_some());
                names.iter().for_each(|&name| {
                    environment
                        .entry(name)
                        .or_default()
                        .push(Substitute::BoundBy(target))
                });
                let built = self.existing(child, environment).unwrap_or_else(|| {
                    let cell = self
                        .arena
                        .reserve(if is_body { Some(target) } else { outer }, child.site());
                    (!self.is_out_of_budget())
                        .then(|| deep(|| self.build_into(cell, child, environment)));
                    cell
                });
                names
                    .iter()
                    .for_each(|&name| _ = environment.entry(name).or_default().pop());
                built
            }),
        };
        self.arena.write(target, GraphContent::Node(node));
        self.arena[target].site = term.site();
    }
}
