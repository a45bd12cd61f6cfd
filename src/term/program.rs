//! A whole file as core terms: its definitions and the expressions to evaluate.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use super::{
    Atom, Constructor, DataDeclaration, Declarations, Facts, Form, Name, Node, Pattern, Prim,
    Shape, ShapeKind, Style, Term, TypeRepId, dependency_groups,
};
use crate::source::Span;

/// A place in [`Program::definitions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DefinitionId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Library,
    /// A module of the user's that the file imports.
    Imported,
    User,
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Name,
    pub body: Term,
    pub origin: Origin,
    /// Lowering made it up, as it does `f↓2` and the value that a pattern binding selects from.
    pub is_derived: bool,
    /// Whether it refers to itself, directly or through others.
    pub recursive: bool,
    /// How far the body is already reduced, once a machine has asked.
    pub facts: Cell<Option<Facts>>,
    /// For a supercombinator without patterns: the lambda that a result is written with.
    pub as_lambda: Option<Term>,
}

impl Definition {
    pub fn new(name: Name, body: Term, origin: Origin) -> Self {
        Definition {
            name,
            body,
            origin,
            is_derived: false,
            recursive: false,
            facts: Cell::new(None),
            as_lambda: None,
        }
    }

    #[inline]
    pub fn equations(&self) -> Option<&Form<Term>> {
        match self.body.node() {
            Node::Form(form) if form.shape.function_name().is_some() => Some(form),
            _ => None,
        }
    }

    /// The positions of the definitions that it mentions.
    pub fn uses(&self) -> Vec<usize> {
        self.body.definitions_used()
    }

    /// Whether it has a value to compute, once, rather than being a function.
    #[inline]
    pub fn is_constant(&self) -> bool {
        !self.is_lambda() && self.equations().is_none()
    }

    #[inline]
    pub fn is_lambda(&self) -> bool {
        matches!(self.body.node(), Node::Lam(..))
    }
}

/// One expression to evaluate.
#[derive(Clone, Debug)]
pub struct Entry {
    pub term: Term,
    pub output: Output,
    /// It is the body of `main`, and not written by itself.
    pub is_main: bool,
}

impl Entry {
    /// What type inference starts on where a file has only definitions.
    pub fn nothing() -> Entry {
        Entry {
            term: Term::atom(Prim::Error, Span::NONE),
            output: Manner::Term.into(),
            is_main: true,
        }
    }
}

/// How the value of an expression is written out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Output {
    pub manner: Manner,
    pub type_rep: Option<TypeRepId>,
}

impl From<Manner> for Output {
    fn from(manner: Manner) -> Output {
        Output {
            manner,
            type_rep: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Manner {
    Term,
    /// As Haskell shows it if it is data, and otherwise as a term.
    Value,
    /// It is the argument of `print`, or of `putStrLn`.
    Printed,
    Text,
}

#[derive(Clone, Debug)]
pub struct Program {
    definitions: Vec<Definition>,
    pub entries: Vec<Entry>,
    pub style: Rc<Style>,
    pub declarations: Rc<Declarations>,
    /// Whether `λx. f x` is a redex. It belongs to the program, since what is known of its terms
    /// depends on it.
    pub has_eta: bool,
    /// For Haskell, whose overloading has been taken out: the program that it was.
    pub overloaded: Option<Rc<Overloaded>>,
}

/// A Haskell program as it is typed, before it is specialised.
#[derive(Debug)]
pub struct Overloaded {
    pub program: Rc<Program>,
    /// For each definition of the specialised program, the one here that it is a copy of.
    pub originals: Vec<Option<DefinitionId>>,
}

impl Program {
    pub fn new(definitions: Vec<Definition>, entries: Vec<Entry>, style: Rc<Style>) -> Self {
        let mut program = Program {
            definitions,
            entries,
            style,
            declarations: Rc::default(),
            has_eta: false,
            overloaded: None,
        };
        let uses: Vec<Vec<usize>> = program.definitions.iter().map(Definition::uses).collect();
        for group in dependency_groups(&uses) {
            for &member in &group.members {
                program.definitions[member].recursive = group.recursive;
            }
        }
        program
    }

    /// The program that has types: itself, unless it is specialised.
    pub fn as_typed(self: &Rc<Self>) -> &Rc<Program> {
        self.overloaded
            .as_ref()
            .map_or(self, |overloaded| &overloaded.program)
    }

    #[inline]
    pub fn definition(&self, id: DefinitionId) -> &Definition {
        &self.definitions[id.0 as usize]
    }

    /// The clauses that `head` applies, whether they are written out, a defined name's, or in a
    /// `letrec`. `node` reads a child of `head`.
    #[inline]
    pub fn clauses_of<'a, R>(
        &'a self,
        head: &'a Node<R>,
        node: impl FnOnce(&'a R) -> &'a Node<R>,
    ) -> Option<&'a Rc<Shape>> {
        match head {
            Node::Atom(Atom::Global(id, _)) => Some(&self.definition(*id).equations()?.shape),
            Node::Form(form) => match form.shape.kind {
                ShapeKind::Match(_) => Some(&form.shape),
                ShapeKind::Member { member, .. } => match node(&form.children[member]) {
                    Node::Form(bound) if bound.shape.function_name().is_some() => {
                        Some(&bound.shape)
                    }
                    _ => None,
                },
                ShapeKind::Let(_) | ShapeKind::LetRec(_) => None,
            },
            _ => None,
        }
    }

    /// One constructor of each declared type that the program uses.
    pub fn data_types(&self) -> Vec<Arc<Constructor>> {
        let mut types: Vec<Arc<Constructor>> = Vec::new();
        let mut note = |constructor: &Arc<Constructor>| {
            if matches!(constructor.data_type, DataDeclaration::Declared(_))
                && types
                    .iter()
                    .all(|known| known.data_type != constructor.data_type)
            {
                types.push(constructor.clone());
            }
        };
        for term in self.terms() {
            term.for_each_node(|node| match node {
                Node::Atom(Atom::Con(constructor) | Atom::Accessor(_, constructor)) => {
                    note(constructor)
                }
                Node::Form(form) => {
                    form.shape.walk_patterns(&mut |part| {
                        if let Pattern::Data(constructor, _) = part {
                            note(constructor);
                        }
                    });
                }
                _ => {}
            });
        }
        types
    }

    /// The new body must mention the same definitions.
    pub fn replace_body(&mut self, id: DefinitionId, body: Term) {
        let definition = &mut self.definitions[id.0 as usize];
        definition.body = body;
        definition.facts = Cell::new(None);
    }

    /// The definitions that the user wrote, and those that lowering made of them.
    pub fn own_definitions(&self) -> impl Iterator<Item = (DefinitionId, &Definition)> {
        (0..)
            .map(DefinitionId)
            .zip(&self.definitions)
            .filter(|(_, definition)| definition.origin == Origin::User)
    }

    /// For each definition, whether those at `roots` need it.
    pub fn needed_by(&self, mut roots: Vec<usize>) -> Vec<bool> {
        let mut is_needed = vec![false; self.definitions.len()];
        while let Some(position) = roots.pop() {
            if !is_needed[position] {
                is_needed[position] = true;
                roots.extend(self.definitions[position].uses());
            }
        }
        is_needed
    }

    /// The bodies of its definitions, and its expressions.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        let bodies = self.definitions.iter().map(|definition| &definition.body);
        bodies.chain(self.entries.iter().map(|entry| &entry.term))
    }

    /// The number of nodes in all its terms.
    pub fn size(&self) -> u64 {
        let terms = self.terms();
        terms.fold(0, |sum, term| sum.saturating_add(term.size()))
    }

    pub fn into_definitions(self) -> Vec<Definition> {
        self.definitions
    }

    pub fn definitions(&self) -> &[Definition] {
        &self.definitions
    }
}
