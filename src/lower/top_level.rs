//! The definitions of a program, and the expressions to evaluate.

use std::rc::Rc;

use super::bindings::BoundTerm;
use super::classes::id_of;
use super::{Lowered, Lowering};
use crate::resolve::tree::ValueId;
use crate::resolve::{TopLevelId, TopLevelKind};
use crate::source::Span;
use crate::term::{
    Atom, Definition, DefinitionId, Entry, Manner, Membership, Name, Node, Notation, Origin,
    Program, Style, Sugar, Term, TypeDefinition,
};

impl Lowering<'_> {
    pub(super) fn program(mut self, library: Span) -> Lowered {
        let resolved = self.resolved;
        let kept: Vec<TopLevelId> = resolved
            .ids()
            .filter(|&id| resolved[id].set_aside.is_none())
            .collect();
        self.declare_classes();
        // All definitions are numbered before any body is lowered, so they can come in any order.
        let mut count = 0;
        let names: Vec<Vec<Atom>> = kept
            .iter()
            .map(|&id| self.number_definitions(id, &mut count))
            .collect();
        let mut definitions = Vec::new();
        let mut defined_by = Vec::new();
        let mut entries = Vec::new();
        let mut entered_by = Vec::new();
        for (&id, names) in kept.iter().zip(names) {
            self.origin = resolved[id].origin;
            definitions.extend(self.definitions(id, names));
            defined_by.resize(definitions.len(), id);
            if let TopLevelKind::Expression(expression) = &resolved[id].kind {
                let term = self.expression(expression);
                entries.push(self.entry(term));
                entered_by.push(id);
            }
        }
        let has_expression = resolved
            .top_level()
            .any(|declared| matches!(declared.kind, TopLevelKind::Expression(_)));
        if !has_expression
            && resolved.notation != Notation::Lambda
            && let Some(main) = resolved.main
            && let Some(&Atom::Global(id, _)) = self.globals.get(&main)
        {
            let body = &definitions[id.0 as usize].body;
            // Its type decides what is made of Haskell's `main`.
            let term = match resolved.notation {
                Notation::Haskell => Term::atom(self.globals[&main].clone(), body.span()),
                _ => body.clone(),
            };
            entries.push(Entry {
                is_main: true,
                ..self.entry(term)
            });
            entered_by.push(resolved[main].declaration);
        }
        self.declare_types();
        let statement = self.new_site(Span::NONE).node;
        self.sugars.record(statement, Sugar::Statement);
        let style = Style {
            statement,
            deferred: self.deferred,
            closures: self.closures,
            in_scope: resolved.in_scope.clone(),
            second_names: Default::default(),
            invented: self.invented.made,
            notation: resolved.notation,
            sugars: self.sugars,
            fixities: resolved.fixities.clone(),
            library,
            type_reps: Vec::new(),
        };
        let mut program = Program::new(definitions, entries, Rc::new(style));
        program.declarations = Rc::new(self.declarations);
        Lowered {
            program: Rc::new(program),
            definitions: defined_by,
            entries: entered_by,
            binders: self.binders,
        }
    }

    fn declare_types(&mut self) {
        self.declarations.types = self.resolved.types.clone();
        self.declarations.discipline = self.resolved.discipline;
        self.declarations.file = self.resolved.file.clone();
        let mut set_aside = self
            .resolved
            .top_level()
            .filter_map(|declared| declared.set_aside.as_ref());
        self.declarations.file.set_aside = set_aside.next().map(|first| (*first.cause).clone());
        for value in &self.resolved.internals {
            if let Some(name) = self.globals.get(value) {
                self.declarations
                    .library
                    .insert(self.resolved[*value].name, id_of(name));
            }
        }
        for declared in self.resolved.top_level() {
            match (&declared.kind, &declared.set_aside) {
                (TopLevelKind::Type(id, _), Some(_)) => {
                    self.declarations.types[id.0 as usize].definition = TypeDefinition::SetAside;
                }
                (TopLevelKind::Class(id, ..), Some(_)) => {
                    self.declarations.classes[id.0 as usize].methods.clear();
                }
                _ => {}
            }
        }
    }

    /// An atom for each definition that the declaration makes.
    fn number_definitions(&mut self, id: TopLevelId, count: &mut u32) -> Vec<Atom> {
        let resolved = self.resolved;
        if self.origin == Origin::Library && resolved[id].origin != Origin::Library {
            self.invented.count = 0;
        }
        self.origin = resolved[id].origin;
        let names: Vec<(Name, Option<ValueId>)> = match &resolved[id].kind {
            TopLevelKind::Binding(binding) => self.names_of(binding),
            TopLevelKind::Type(_, selectors) => selectors
                .iter()
                .map(|selector| (resolved[selector.value].name, Some(selector.value)))
                .collect(),
            TopLevelKind::Class(_, values, defaults) => {
                let names = values
                    .iter()
                    .map(|&value| (resolved[value].name, Some(value)));
                names.chain(self.names_of_methods(defaults)).collect()
            }
            TopLevelKind::Instance(_, methods) => self.names_of_methods(methods),
            TopLevelKind::Expression(_) | TopLevelKind::Opaque => Vec::new(),
        };
        let mut atoms = Vec::new();
        // The later equations of a function are qualified as the function is.
        let mut qualifier = None;
        for (name, value) in names {
            let spelling = match value {
                Some(value) => resolved[value].spelling,
                None => qualifier.map_or(name, |module| name.qualified_by(module)),
            };
            if value.is_some() && spelling != name {
                qualifier = spelling.split_qualifier().0;
            }
            let atom = Atom::Global(DefinitionId(*count), spelling);
            *count += 1;
            self.globals
                .extend(value.map(|value| (value, atom.clone())));
            atoms.push(atom);
        }
        atoms
    }

    fn definitions(&mut self, id: TopLevelId, names: Vec<Atom>) -> Vec<Definition> {
        let resolved = self.resolved;
        let origin = self.origin;
        match &resolved[id].kind {
            TopLevelKind::Binding(binding) => {
                self.is_in_definition = true;
                let leaves: Vec<Node<Term>> = names.into_iter().map(Node::Atom).collect();
                let bound = self.terms_of(binding, &leaves);
                self.is_in_definition = false;
                let define = |BoundTerm {
                                  name,
                                  term,
                                  is_derived,
                                  ..
                              }| Definition {
                    is_derived,
                    ..Definition::new(name, term, origin)
                };
                bound.into_iter().map(define).collect()
            }
            TopLevelKind::Type(_, selectors) => {
                let selectors = selectors.iter().map(|selector| {
                    let name = resolved[selector.value].name;
                    Definition::new(name, super::records::selector(name, selector), origin)
                });
                selectors.collect()
            }
            TopLevelKind::Class(class, values, defaults) => {
                let (methods, bodies) = names.split_at(values.len());
                let mut definitions = self.method_names(*class, methods);
                definitions.extend(self.method_bodies(defaults, bodies, |method| {
                    Membership::Default(*class, method)
                }));
                definitions
            }
            TopLevelKind::Instance(instance, methods) => {
                self.method_bodies(methods, &names, |method| {
                    Membership::Instance(*instance, method)
                })
            }
            TopLevelKind::Expression(_) | TopLevelKind::Opaque => Vec::new(),
        }
    }

    fn entry(&self, term: Term) -> Entry {
        let manner = match self.resolved.notation {
            Notation::Lambda => Manner::Term,
            _ => Manner::Value,
        };
        Entry {
            term,
            output: manner.into(),
            is_main: false,
        }
    }
}
