//! A whole file as core terms: its definitions and the expressions to evaluate.

use std::cell::Cell;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::{Atom, Facts, Form, Name, Node, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DefinitionId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Prelude,
    User,
}

#[derive(Debug)]
pub struct Definition {
    pub name: Name,
    pub body: Term,
    pub origin: Origin,
    /// Whether it refers to itself, directly or through others.
    pub recursive: bool,
    /// How far the body is already reduced, once a machine has asked.
    pub facts: Cell<Option<Facts>>,
}

impl Definition {
    pub fn new(name: Name, body: Term, origin: Origin) -> Self {
        Definition { name, body, origin, recursive: false, facts: Cell::new(None) }
    }

    pub fn equations(&self) -> Option<&Form<Term>> {
        match self.body.node() {
            Node::Form(form) if form.shape.function_name().is_some() => Some(form),
            _ => None,
        }
    }

    pub fn is_lambda(&self) -> bool {
        matches!(self.body.node(), Node::Lam(..))
    }
}

/// One expression to evaluate.
#[derive(Clone, Debug)]
pub struct Entry {
    pub term: Term,
}

#[derive(Debug)]
pub struct Program {
    definitions: Vec<Definition>,
    pub entries: Vec<Entry>,
}

impl Program {
    pub fn new(mut definitions: Vec<Definition>, entries: Vec<Entry>) -> Self {
        let mut uses = DiGraph::<(), ()>::new();
        definitions.iter().for_each(|_| _ = uses.add_node(()));
        for (user, definition) in definitions.iter().enumerate() {
            definition.body.for_each_atom(|atom| {
                if let Atom::Global(used, _) = atom {
                    uses.add_edge(NodeIndex::new(user), NodeIndex::new(used.0 as usize), ());
                }
            });
        }
        for group in kosaraju_scc(&uses) {
            for &member in &group {
                definitions[member.index()].recursive = group.len() > 1 || uses.contains_edge(member, member);
            }
        }
        Program { definitions, entries }
    }

    pub fn definition(&self, id: DefinitionId) -> &Definition {
        &self.definitions[id.0 as usize]
    }

    pub fn definitions(&self) -> &[Definition] {
        &self.definitions
    }
}
