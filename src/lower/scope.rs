//! What each name means: the top level of a file, and the binders around an expression.

use std::cmp::Ordering;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Input;
use super::bindings::Unit;
use super::records::Declared;
use crate::source::{Diagnostic, Span};
use crate::syntax::{Item, Word};
use crate::term::{
    Action, Atom, Constructor, Definition, DefinitionId, Entry, Manner, Name, Node, Notation,
    Origin, Prim, Program, Style, Term,
};
use crate::term::{Declarations, Meaning, TypeDeclaration};

/// What an equation becomes when its guards all fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fallthrough {
    /// A call of the equations after it.
    NextEquation,
    /// `FAIL`, for a stage that puts a fat bar between the equations.
    Fail,
}

pub struct Lowering {
    pub notation: Notation,
    pub fallthrough: Fallthrough,
    definitions: Vec<Definition>,
    entries: Vec<Entry>,
    /// Definitions and constructors. A later file's hide an earlier one's.
    pub top_level: FxHashMap<Name, Atom>,
    /// The top level before the user's file.
    library: Option<FxHashMap<Name, Atom>>,
    pub types: Vec<Declared>,
    pub declarations: Declarations,
    /// Each with whether the user declared it.
    type_names: FxHashSet<(Name, bool)>,
    /// How many enclosing binders bind each name.
    bound: FxHashMap<Name, usize>,
    /// A definition is put in place under binders that must not capture its free variables.
    pub in_definition: bool,
    /// What makes an invented name differ from every name in the user's text, and how many there are.
    invented: (String, usize),
}

impl Lowering {
    pub fn new(input: &Input, fallthrough: Fallthrough) -> Lowering {
        let is_taken = |mark: &str| {
            let texts = [Some(&input.text), input.expression.as_ref()];
            texts.into_iter().flatten().any(|text| {
                text.match_indices(mark).any(|(at, _)| {
                    text[at + mark.len()..].starts_with(|c: char| c.is_ascii_digit())
                })
            })
        };
        let mark = (1..)
            .map(|primes| "'".repeat(primes))
            .find(|mark| !is_taken(mark))
            .unwrap_or_default();
        Lowering {
            notation: input.notation,
            fallthrough,
            definitions: Vec::new(),
            entries: Vec::new(),
            top_level: FxHashMap::default(),
            library: None,
            types: Vec::new(),
            declarations: Declarations::default(),
            type_names: FxHashSet::default(),
            bound: FxHashMap::default(),
            in_definition: false,
            invented: (mark, 0),
        }
    }

    pub fn is_lambda(&self) -> bool {
        self.notation == Notation::Lambda
    }

    /// A name such as `arg'1` that nothing else has.
    pub fn invent(&mut self, stem: &str) -> Name {
        self.invented.1 += 1;
        Name::new(&format!("{stem}{}{}", self.invented.0, self.invented.1))
    }

    pub fn file(&mut self, items: &[Item], origin: Origin) -> Result<(), Diagnostic> {
        if origin == Origin::User {
            (self.library, self.invented.1) = (Some(self.top_level.clone()), 0);
        }
        let (mut distinct, mut units) = (Distinct::default(), Vec::new());
        for item in items {
            match item {
                Item::Data(data) => units.extend(self.data_type(data, &mut distinct, origin)?),
                Item::Synonym(name, parameters, meaning) => {
                    self.declare_type(*name, parameters, Meaning::Synonym(meaning.clone()), origin)?
                }
                Item::Declaration(_) | Item::Expression(_) => {}
            }
        }
        let declarations: Vec<_> = items
            .iter()
            .filter_map(|item| {
                if let Item::Declaration(declared) = item {
                    Some(declared)
                } else {
                    None
                }
            })
            .collect();
        units.extend(self.units(&declarations)?);
        self.define(&units, &mut distinct, origin)?;
        for item in items {
            if let Item::Expression(expr) = item {
                let term = self.expr(expr)?;
                self.entries.push(self.entry(term));
            }
        }
        Ok(())
    }

    pub fn declare_type(
        &mut self,
        name: Word,
        parameters: &[Word],
        meaning: Meaning,
        origin: Origin,
    ) -> Result<(), Diagnostic> {
        if !self.type_names.insert((name.name, origin == Origin::User)) {
            return Err(Diagnostic::scope(
                name.span,
                format!("the type `{}` is declared twice", name.name),
            ));
        }
        let parameters = parameters.iter().map(|word| word.name).collect();
        self.declarations.types.push(TypeDeclaration {
            name: name.name,
            parameters,
            meaning,
            origin,
        });
        Ok(())
    }

    /// All names are known before any body is read, so definitions can come in any order.
    fn define(
        &mut self,
        units: &[Unit],
        distinct: &mut Distinct,
        origin: Origin,
    ) -> Result<(), Diagnostic> {
        let words = units
            .iter()
            .flat_map(|unit| unit.words.iter().map(move |&word| (unit, word)));
        for (next, (unit, word)) in (self.definitions.len() as u32..).zip(words) {
            match distinct.add(word) {
                Ok(()) => {
                    _ = self
                        .top_level
                        .insert(word.name, Atom::Global(DefinitionId(next), word.name))
                }
                Err(_) if unit.is_in_turn() => {}
                Err(twice) => return Err(twice),
            }
        }
        self.in_definition = true;
        for unit in units {
            for (word, body) in unit.words.iter().zip(self.unit(unit)?) {
                self.top_level.insert(
                    word.name,
                    Atom::Global(DefinitionId(self.definitions.len() as u32), word.name),
                );
                self.definitions
                    .push(Definition::new(word.name, body, origin));
            }
        }
        self.in_definition = false;
        Ok(())
    }

    pub fn finish(mut self, style: Style) -> Program {
        if let (false, [], Some(&Atom::Global(main, _))) = (
            self.is_lambda(),
            &self.entries[..],
            self.top_level.get(&Name::new("main")),
        ) {
            self.entries.push(Entry {
                is_main: true,
                ..self.entry(self.definitions[main.0 as usize].body.clone())
            });
        }
        let mut program = Program::new(self.definitions, self.entries, Rc::new(style));
        program.declarations = Rc::new(self.declarations);
        program
    }

    fn entry(&self, term: Term) -> Entry {
        let (term, manner) = match self.printed(&term) {
            _ if self.is_lambda() => (term, Manner::Term),
            Some(inside) => inside,
            None => (term, Manner::Value),
        };
        Entry {
            term,
            output: manner.into(),
            is_main: false,
        }
    }

    /// Evaluation starts inside a single `print` or `putStrLn`, which may stand under `let`s.
    fn printed(&self, term: &Term) -> Option<(Term, Manner)> {
        let mut lets = Vec::new();
        let mut inner = term;
        while let Node::Form(form) = inner.node()
            && form.shape.as_match().is_none()
        {
            lets.push(inner);
            inner = form.children.last()?;
        }
        let (head, arguments) = inner.spine();
        let (printer, value) = match (head.node(), &arguments[..]) {
            (Node::Atom(dollar), &[printer, value])
                if Some(dollar) == self.in_library("$").as_ref() =>
            {
                (printer, value)
            }
            (_, &[value]) => (head, value),
            _ => return None,
        };
        let output = match printer.node() {
            Node::Atom(Atom::Con(constructor)) if constructor.action() == Some(Action::Print) => {
                Manner::Printed
            }
            Node::Atom(Atom::Con(constructor))
                if constructor.action() == Some(Action::PutStrLn) =>
            {
                Manner::Text
            }
            _ => return None,
        };
        Some((
            lets.iter().rfold(value.clone(), |body, outer| {
                outer.with_child(outer.node().children().len() - 1, body)
            }),
            output,
        ))
    }

    /// Runs `inside` with `names` bound.
    pub fn binding<T>(&mut self, names: &[Name], inside: impl FnOnce(&mut Self) -> T) -> T {
        self.bind(names);
        let result = inside(self);
        self.unbind(names);
        result
    }

    pub fn bind(&mut self, names: &[Name]) {
        names
            .iter()
            .for_each(|&name| *self.bound.entry(name).or_default() += 1);
    }

    pub fn unbind(&mut self, names: &[Name]) {
        names
            .iter()
            .for_each(|&name| *self.bound.entry(name).or_default() -= 1);
    }

    pub fn is_bound(&self, name: Name) -> bool {
        self.bound.get(&name).is_some_and(|&binders| binders > 0)
    }

    /// What `name` means when no binder around it binds it.
    pub fn outer_meaning(&self, name: Name) -> Option<Atom> {
        let qualified = || {
            let (module, plain) = name
                .as_str()
                .rsplit_once('.')
                .filter(|_| self.notation == Notation::Haskell)?;
            self.in_library(plain)
                .filter(|_| module.starts_with(char::is_uppercase))
        };
        self.top_level
            .get(&name)
            .cloned()
            .or_else(|| self.built_in(name.as_str()))
            .or_else(qualified)
    }

    /// What `name` means in the prelude, whatever the user has defined.
    pub fn in_library(&self, name: &str) -> Option<Atom> {
        self.library
            .as_ref()
            .unwrap_or(&self.top_level)
            .get(&Name::new(name))
            .cloned()
            .or_else(|| self.built_in(name))
    }

    /// A name that is known to be in scope.
    pub fn reference(&self, name: Name, span: Span) -> Term {
        self.outer_meaning(name)
            .filter(|_| !self.is_bound(name))
            .map_or_else(|| Term::var(name, span), |atom| Term::atom(atom, span))
    }

    pub fn names_in_scope(&self) -> impl Iterator<Item = &'static str> {
        let bound = self
            .bound
            .iter()
            .filter(|&(_, &binders)| binders > 0)
            .map(|(name, _)| name);
        let built_in = Prim::ALL.iter().map(|prim| prim.name()).chain([
            "True", "False", "CONS", "NIL", "print", "putStr", "putStrLn",
        ]);
        bound
            .chain(self.top_level.keys())
            .map(|name| name.as_str())
            .chain(built_in.filter(|name| self.built_in(name).is_some()))
    }

    fn built_in(&self, name: &str) -> Option<Atom> {
        use Notation::{Haskell, L, Lambda};
        let prim = Prim::named(name).filter(|prim| !prim.is_syntax());
        Some(match (self.notation, name) {
            (Lambda, "true" | "TRUE") | (Haskell | L, "True") | (L, "true") => true.into(),
            (Lambda, "false" | "FALSE") | (Haskell | L, "False") | (L, "false") => false.into(),
            (Lambda, "CONS") | (Haskell, ":") => Constructor::cons().into(),
            (Lambda, "NIL") => Constructor::nil().into(),
            (Lambda, "UNIT") => Constructor::tuple(0).into(),
            (Lambda, "FATBAR") => Prim::FatBar.into(),
            (Haskell, "LT") => Constructor::ordering(Ordering::Less).into(),
            (Haskell, "EQ") => Constructor::ordering(Ordering::Equal).into(),
            (Haskell, "GT") => Constructor::ordering(Ordering::Greater).into(),
            (Haskell, ">>") => Action::Then.constructor().into(),
            (Lambda, _) | (Haskell, "print" | "putStr" | "putStrLn")
                if let Some(action) = Action::named(name) =>
            {
                action.constructor().into()
            }
            (Lambda, _) => prim?.into(),
            (L | Notation::Imp | Notation::Turing, _) => {
                prim.filter(|prim| prim.fixity().is_some())?.into()
            }
            (Haskell, _) => prim.filter(|&prim| is_in_haskell(prim))?.into(),
        })
    }
}

fn is_in_haskell(prim: Prim) -> bool {
    use Prim::*;
    let only_in_lambda = [
        Divide, Power, Not, IsZero, Sqrt, IfFunction, Fst, Snd, Head, Tail, IsNil, Y, Fix, FatBar,
        Fail, Error, ShowsTail, ShowsChars,
    ];
    !only_in_lambda.contains(&prim)
}

/// The names that one scope introduces, each of which it may introduce once.
#[derive(Default)]
pub struct Distinct(FxHashSet<Name>);

impl Distinct {
    pub fn add(&mut self, word: Word) -> Result<(), Diagnostic> {
        if self.0.insert(word.name) {
            Ok(())
        } else {
            Err(defined_twice(word))
        }
    }
}

pub fn defined_twice(word: Word) -> Diagnostic {
    Diagnostic::scope(word.span, format!("`{}` is defined twice", word.name))
        .hint("rename one of them; if they are equations of one function, they must stand together")
}
