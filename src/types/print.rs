//! Types in Haskell's notation.

use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};

use super::schemes::Predicate;
use super::store::{Level, Time, Type, TypeConstructor, TypeContent, TypeStore};
use crate::scene::subscript;
use crate::term::{DataDeclaration, deep};

/// More than this is cut short, outside the `type` command.
pub const LONGEST_SHOWN: usize = 300;

/// Where a type stands, which decides whether it needs brackets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Anywhere,
    /// Left of an arrow.
    Parameter,
    /// After a type constructor.
    Argument,
}

/// Writes types so that a variable has the same name in all of them.
pub struct TypePrinter<'a> {
    store: &'a TypeStore,
    /// If this is set, types are written as they were known then, with their variables as `α₁`.
    time: Option<Time>,
    /// Even so, quantified variables are letters.
    quantifies: bool,
    names: FxHashMap<Type, String>,
    /// The names of a signature's variables, which no other may take, and how many letters are used
    /// up.
    taken: FxHashSet<&'static str>,
    letters: usize,
    text: String,
    most: usize,
}

impl<'a> TypePrinter<'a> {
    /// `together` are the types that it will write.
    pub fn new(store: &'a TypeStore, together: &[Type]) -> TypePrinter<'a> {
        let mut pending = together.to_vec();
        let mut seen = FxHashSet::default();
        let mut taken = FxHashSet::default();
        while let Some(of) = pending.pop().map(|of| store.resolve(of)) {
            match &store[of].kind {
                TypeContent::Rigid(name) => {
                    taken.insert(name.as_str());
                }
                TypeContent::Built(_, arguments) if seen.insert(of) => pending.extend(arguments),
                _ => {}
            }
        }
        TypePrinter {
            store,
            time: None,
            quantifies: false,
            names: FxHashMap::default(),
            taken,
            letters: 0,
            text: String::new(),
            most: 0,
        }
    }

    pub fn at(store: &'a TypeStore, time: Time) -> TypePrinter<'a> {
        TypePrinter {
            time: Some(time),
            ..TypePrinter::new(store, &[])
        }
    }

    /// `Err` has the beginning of a type that is longer than `most` bytes.
    pub fn whole(&mut self, of: Type, most: usize) -> Result<String, String> {
        self.most = most;
        self.write(of, Place::Anywhere);
        let text = mem::take(&mut self.text);
        if text.len() <= most {
            Ok(text)
        } else {
            Err(text)
        }
    }

    pub fn short(&mut self, of: Type) -> String {
        self.whole(of, LONGEST_SHOWN)
            .unwrap_or_else(|beginning| beginning + "…")
    }

    /// `Eq [a]`
    pub fn predicate(&mut self, predicate: &Predicate) -> String {
        self.most = LONGEST_SHOWN;
        self.put(self.store.class_names[predicate.class.0 as usize].as_str());
        self.put(" ");
        self.separated(&predicate.arguments, " ", Place::Argument);
        mem::take(&mut self.text)
    }

    /// What goes before a type that has been written, with its `=>`.
    pub fn context(&mut self, predicates: &[Predicate]) -> String {
        let each: Vec<String> = predicates
            .iter()
            .map(|predicate| self.predicate(predicate))
            .collect();
        match &each[..] {
            [] => String::new(),
            [only] => format!("{only} => "),
            _ => format!("({}) => ", each.join(", ")),
        }
    }

    /// The type after its context. A variable of a class of containers or of monads gets the letter
    /// that it has in books.
    pub fn qualified(
        &mut self,
        context: &[Predicate],
        of: Type,
        most: usize,
    ) -> Result<String, String> {
        self.name_constructor_variables(context);
        let body = self.whole(of, most)?;
        Ok(self.context(context) + &body)
    }

    pub fn short_qualified(&mut self, context: &[Predicate], of: Type) -> String {
        self.qualified(context, of, LONGEST_SHOWN)
            .unwrap_or_else(|beginning| beginning + "…")
    }

    fn name_constructor_variables(&mut self, context: &[Predicate]) {
        for predicate in context {
            let variable = self.store.resolve(predicate.subject());
            let letter = match self.store.class_names[predicate.class.0 as usize].as_str() {
                "Foldable" | "Traversable" => "t",
                "Functor" | "Applicative" | "Alternative" => "f",
                class if class.starts_with("Monad") => "m",
                _ => continue,
            };
            let is_free = self.names.values().all(|name| name != letter);
            if self.store.is_unsolved(variable)
                && !self.names.contains_key(&variable)
                && is_free
                && self.taken.insert(letter)
            {
                self.names.insert(variable, letter.into());
            }
        }
    }

    /// With its quantified variables as letters, after `∀`.
    pub fn scheme(store: &TypeStore, context: &[Predicate], of: Type, time: Time) -> String {
        let mut printer = TypePrinter::at(store, time);
        printer.quantifies = true;
        let body = printer.short_qualified(context, of);
        let mut letters: Vec<&String> = printer.names.values().collect();
        letters.sort_by_key(|name| (name.len(), *name));
        let letters: Vec<&str> = letters.into_iter().map(String::as_str).collect();
        if letters.is_empty() {
            body
        } else {
            format!("∀{}. {body}", letters.join(" "))
        }
    }

    fn put(&mut self, piece: &str) {
        if self.text.len() <= self.most {
            self.text.push_str(piece);
        }
    }

    /// The name of a variable: `a` to `z`, then `a1` and so on.
    fn letter(&mut self, variable: Type) -> String {
        while !self.names.contains_key(&variable) {
            let letter = char::from(b'a' + (self.letters % 26) as u8);
            let round = self.letters / 26;
            let name = if round == 0 {
                letter.to_string()
            } else {
                format!("{letter}{round}")
            };
            self.letters += 1;
            if !self.taken.contains(name.as_str()) {
                self.names.insert(variable, name);
            }
        }
        self.names[&variable].clone()
    }

    fn write(&mut self, of: Type, place: Place) {
        if self.text.len() > self.most {
            return;
        }
        let store = self.store;
        let of = store.resolve_at(of, self.time.unwrap_or(Time::NEVER));
        match &store[of].kind {
            TypeContent::Variable(number) | TypeContent::Link(_, number, _) => {
                let is_quantified = self.quantifies && store[of].level == Level::GENERIC;
                let name = if self.time.is_none() || is_quantified {
                    self.letter(of)
                } else {
                    format!("α{}", subscript(*number as usize))
                };
                self.put(&name);
            }
            TypeContent::Rigid(name) if self.time.is_some() => self.put(name.as_str()),
            TypeContent::Rigid(name) => {
                // Two signatures can use one letter for two variables.
                if !self.names.contains_key(&of) {
                    let unused =
                        name.avoiding(|name| self.names.values().any(|used| used == name.as_str()));
                    self.names.insert(of, unused.to_string());
                }
                self.put(&self.names[&of].clone());
            }
            TypeContent::Built(..) => deep(|| self.application(of, place)),
        }
    }

    fn application(&mut self, of: Type, place: Place) {
        let (first, further) = self.store.spine_at(of, self.time.unwrap_or(Time::NEVER));
        let mut arguments = self.store.parts(first);
        arguments.extend(further);
        let head = match self.store[first].kind {
            TypeContent::Built(head, _) => Some(head),
            _ => None,
        };
        match (head, &arguments[..]) {
            (Some(TypeConstructor::Arrow), &[parameter, result]) => {
                self.arrow(parameter, result, place)
            }
            (Some(TypeConstructor::LIST), &[element]) => {
                self.put("[");
                self.write(element, Place::Anywhere);
                self.put("]");
            }
            (Some(TypeConstructor::Data(DataDeclaration::Tuple(arity))), _)
                if arity == arguments.len() =>
            {
                self.put("(");
                self.separated(&arguments, ", ", Place::Anywhere);
                self.put(")");
            }
            _ => {
                let is_bracketed = place == Place::Argument && !arguments.is_empty();
                self.put(if is_bracketed { "(" } else { "" });
                match head {
                    Some(head) => self.put(&name(self.store, head)),
                    None => self.write(first, Place::Argument),
                }
                for &argument in &arguments {
                    self.put(" ");
                    self.write(argument, Place::Argument);
                }
                self.put(if is_bracketed { ")" } else { "" });
            }
        }
    }

    fn arrow(&mut self, parameter: Type, result: Type, place: Place) {
        let is_bracketed = place > Place::Anywhere;
        if is_bracketed {
            self.put("(");
        }
        self.write(parameter, Place::Parameter);
        self.put(" -> ");
        self.write(result, Place::Anywhere);
        if is_bracketed {
            self.put(")");
        }
    }

    fn separated(&mut self, types: &[Type], separator: &str, place: Place) {
        for (position, &of) in types.iter().enumerate() {
            if position > 0 {
                self.put(separator);
            }
            self.write(of, place);
        }
    }
}

fn name(store: &TypeStore, head: TypeConstructor) -> String {
    match head {
        TypeConstructor::Data(data) if let Some(spelling) = store.spellings.get(&data) => {
            spelling.clone()
        }
        TypeConstructor::Data(DataDeclaration::Declared(name)) => name.to_string(),
        TypeConstructor::Data(DataDeclaration::Bool) => "Bool".into(),
        TypeConstructor::LIST => "[]".into(),
        TypeConstructor::Data(DataDeclaration::Tuple(arity)) => {
            format!("({})", ",".repeat(arity.saturating_sub(1)))
        }
        TypeConstructor::Arrow => "(->)".into(),
        TypeConstructor::Integer => "Integer".into(),
        TypeConstructor::Double => "Double".into(),
        TypeConstructor::Float => "Float".into(),
        TypeConstructor::Char => "Char".into(),
        _ => "Int".into(),
    }
}
