//! What each name means: the top level of a file, and the binders around an expression.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::patterns::Equations;
use crate::source::Diagnostic;
use crate::syntax::{Binding, DataType, Item, Word};
use crate::term::{Atom, Constructor, Definition, DefinitionId, Entry, Family, Name, Origin, Prim, Program};

#[derive(Default)]
pub struct Lowering {
    definitions: Vec<Definition>,
    types: Vec<Vec<Rc<Constructor>>>,
    entries: Vec<Entry>,
    /// Definitions and constructors. A later file's hide an earlier one's.
    top_level: FxHashMap<Name, Atom>,
    /// How many enclosing binders bind each name.
    bound: FxHashMap<Name, usize>,
    /// A definition is put in place under binders that must not capture its free variables.
    pub(super) in_definition: bool,
}

impl Lowering {
    pub fn file(&mut self, items: &[Item], origin: Origin) -> Result<(), Diagnostic> {
        let mut declared = Declared::default();
        let mut bindings: Vec<&Binding> = Vec::new();
        for item in items {
            match item {
                Item::Data(data) => self.data_type(data, &mut declared)?,
                Item::Definition(binding) => bindings.push(binding),
                Item::Expression(_) => {}
            }
        }
        // Which parameters are patterns depends on the names the file defines, so those come first.
        let groups = Equations::by_name(&bindings);
        for (offset, group) in groups.iter().enumerate() {
            let word = group.name();
            declared.add(word)?;
            let id = DefinitionId((self.definitions.len() + offset) as u32);
            self.top_level.insert(word.name, Atom::Global(id, word.name));
        }
        self.in_definition = true;
        for group in &groups {
            let body = self.equations(group)?;
            self.definitions.push(Definition::new(group.name().name, body, origin));
        }
        self.in_definition = false;
        for item in items {
            if let Item::Expression(expr) = item {
                let term = self.expr(expr)?;
                self.entries.push(Entry { term });
            }
        }
        Ok(())
    }

    pub fn finish(self) -> Program {
        Program::new(self.definitions, self.entries)
    }

    fn data_type(&mut self, data: &DataType, declared: &mut Declared) -> Result<(), Diagnostic> {
        data.variants.iter().try_for_each(|variant| declared.add(variant.name))?;
        let members: Vec<_> = data.variants.iter().map(|variant| (variant.name.name, variant.fields.len())).collect();
        let constructors = Constructor::declare(Family::Declared(data.name.name), &members);
        self.top_level.extend(constructors.iter().map(|constructor| (constructor.name, constructor.clone().into())));
        self.types.push(constructors);
        Ok(())
    }

    pub(super) fn bind(&mut self, names: &[Name]) {
        names.iter().for_each(|&name| *self.bound.entry(name).or_default() += 1);
    }

    pub(super) fn unbind(&mut self, names: &[Name]) {
        names.iter().for_each(|&name| *self.bound.entry(name).or_default() -= 1);
    }

    pub(super) fn is_bound(&self, name: Name) -> bool {
        self.bound.get(&name).is_some_and(|&binders| binders > 0)
    }

    /// What `name` means when no binder around it binds it.
    pub(super) fn outer_meaning(&self, name: Name) -> Option<Atom> {
        self.top_level.get(&name).cloned().or_else(|| built_in(name.as_str()))
    }

    pub(super) fn constructor_names(&self) -> impl Iterator<Item = &'static str> {
        self.types.iter().flatten().map(|constructor| constructor.name.as_str()).chain(["CONS", "NIL"])
    }
}

fn built_in(name: &str) -> Option<Atom> {
    Some(match name {
        "true" | "TRUE" => true.into(),
        "false" | "FALSE" => false.into(),
        "CONS" => Constructor::cons().into(),
        "NIL" => Constructor::nil().into(),
        "FATBAR" => Prim::FatBar.into(),
        _ => Prim::named(name).filter(|&prim| prim != Prim::If)?.into(),
    })
}

/// The names that one scope introduces, each of which it may introduce once.
#[derive(Default)]
pub(super) struct Declared(rustc_hash::FxHashSet<Name>);

impl Declared {
    pub fn add(&mut self, word: Word) -> Result<(), Diagnostic> {
        if self.0.insert(word.name) { Ok(()) } else { Err(defined_twice(word)) }
    }
}

pub(super) fn defined_twice(word: Word) -> Diagnostic {
    Diagnostic::scope(word.span, format!("`{}` is defined twice", word.name))
        .hint("rename one of them; the equations of one function stand together and have patterns")
}
