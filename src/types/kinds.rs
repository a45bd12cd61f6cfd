//! Kinds (Report 4.6): how many arguments each type takes, and what those take in turn.

use rustc_hash::{FxHashMap, FxHashSet};

use super::data_types::parameters;
use super::type_error::type_error;
use crate::source::{Diagnostic, count};
use crate::term::{
    BuiltInType, Constraint, Declarations, InstanceDeclaration, Name, Notation, Origin, Signature,
    TypeDefinition, TypeHead, WrittenType, deep,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Kind(usize);

/// That of the types which have values.
const STAR: Kind = Kind(0);

#[derive(Clone, Copy, Debug)]
enum KindContent {
    Star,
    Arrow(Kind, Kind),
    Unknown,
    Link(Kind),
}

type VariableKinds = FxHashMap<Name, Kind>;

#[derive(Default)]
pub struct Kinds {
    contents: Vec<KindContent>,
    of_types: Vec<Kind>,
    /// Those of the parameters.
    of_classes: Vec<Vec<Kind>>,
}

impl Kinds {
    /// Infers those of all declarations. The library's are settled before the user's are looked at.
    pub fn new(declarations: &Declarations, notation: Notation) -> Result<Kinds, Diagnostic> {
        let mut kinds = Kinds {
            contents: vec![KindContent::Star],
            ..Kinds::default()
        };
        kinds.of_types = declarations
            .types
            .iter()
            .map(|_| kinds.add(KindContent::Unknown))
            .collect();
        for class in &declarations.classes {
            let parameters = class
                .parameters
                .iter()
                .map(|_| kinds.add(KindContent::Unknown))
                .collect();
            kinds.of_classes.push(parameters);
        }
        kinds.infer(declarations, notation, |origin| origin == Origin::Library)?;
        kinds.infer(declarations, notation, |origin| origin != Origin::Library)?;
        Ok(kinds)
    }

    fn infer(
        &mut self,
        declarations: &Declarations,
        notation: Notation,
        is_due: impl Fn(Origin) -> bool,
    ) -> Result<(), Diagnostic> {
        let mut due = Vec::new();
        for (position, declared) in declarations
            .types
            .iter()
            .enumerate()
            .filter(|(_, declared)| is_due(declared.origin))
        {
            let names = parameters(declared, notation);
            let own: Vec<Kind> = names
                .iter()
                .map(|_| self.add(KindContent::Unknown))
                .collect();
            let result = match declared.definition {
                TypeDefinition::Data(..) => STAR,
                _ => self.add(KindContent::Unknown),
            };
            let whole = own.iter().rfold(result, |rest, &parameter| {
                self.add(KindContent::Arrow(parameter, rest))
            });
            self.unify(self.of_types[position], whole);
            due.push((
                declared,
                names.into_iter().zip(own).collect::<VariableKinds>(),
                result,
                whole,
            ));
        }
        // Synonyms come first, so that a mistake in using one is found where it is used.
        due.sort_by_key(|(declared, ..)| {
            !matches!(declared.definition, TypeDefinition::Synonym(_))
        });
        for (declared, variables, result, _) in &mut due {
            match &declared.definition {
                TypeDefinition::Synonym(meaning) => {
                    self.check(meaning, *result, variables, declarations)?
                }
                TypeDefinition::Data(_, constructors) => {
                    for field in constructors.iter().flatten() {
                        self.check(field, STAR, variables, declarations)?;
                    }
                }
                TypeDefinition::SetAside => {}
            }
        }
        let classes = || {
            declarations
                .classes
                .iter()
                .enumerate()
                .filter(|(_, class)| is_due(class.origin))
        };
        for (position, class) in classes() {
            let variables: VariableKinds = class
                .parameters
                .iter()
                .copied()
                .zip(self.of_classes[position].clone())
                .collect();
            for method in &class.methods {
                self.check_signature_among(&method.signature, variables.clone(), declarations)?;
            }
            for superclass in &class.superclasses {
                self.check_constraint(superclass, &mut variables.clone(), declarations)?;
            }
        }
        let of_types = due
            .iter()
            .filter(|(declared, ..)| !matches!(declared.definition, TypeDefinition::SetAside))
            .map(|&(.., whole)| whole);
        let of_classes = classes().flat_map(|(position, _)| self.of_classes[position].clone());
        for kind in of_types.chain(of_classes).collect::<Vec<_>>() {
            self.default_to_star(kind);
        }
        Ok(())
    }

    pub fn check_signature(
        &mut self,
        signature: &Signature,
        declarations: &Declarations,
    ) -> Result<(), Diagnostic> {
        self.check_signature_among(signature, VariableKinds::default(), declarations)
    }

    pub fn check_type(
        &mut self,
        written: &WrittenType,
        declarations: &Declarations,
    ) -> Result<(), Diagnostic> {
        self.check(written, STAR, &mut VariableKinds::default(), declarations)
    }

    fn check_signature_among(
        &mut self,
        signature: &Signature,
        mut variables: VariableKinds,
        declarations: &Declarations,
    ) -> Result<(), Diagnostic> {
        self.check(&signature.body, STAR, &mut variables, declarations)?;
        for constraint in &signature.context {
            self.check_constraint(constraint, &mut variables, declarations)?;
        }
        Ok(())
    }

    /// The head of an instance, checked. A `deriving` clause leaves off as many of its type's
    /// parameters as its class wants.
    pub fn head_of(
        &mut self,
        instance: &InstanceDeclaration,
        declarations: &Declarations,
    ) -> Result<Constraint, Diagnostic> {
        let mut head = instance.head.clone();
        let wanted = self.of_classes[head.class.0 as usize]
            .last()
            .map_or(0, |&kind| self.arity(kind));
        if let (None, [earlier @ .., whole]) = (&instance.context, &instance.head.arguments[..]) {
            let kept = &whole.arguments[..whole.arguments.len().saturating_sub(wanted)];
            let subject = WrittenType {
                head: whole.head.clone(),
                arguments: kept.into(),
                span: whole.span,
            };
            head.arguments = earlier.iter().cloned().chain([subject]).collect();
        }
        if instance.origin != Origin::Library {
            let mut variables = VariableKinds::default();
            for constraint in [&head].into_iter().chain(instance.context.iter().flatten()) {
                self.check_constraint(constraint, &mut variables, declarations)?;
            }
        }
        Ok(head)
    }

    fn check_constraint(
        &mut self,
        constraint: &Constraint,
        variables: &mut VariableKinds,
        declarations: &Declarations,
    ) -> Result<(), Diagnostic> {
        let name = declarations[constraint.class].name;
        let parameters = self.of_classes[constraint.class.0 as usize].clone();
        if parameters.len() != constraint.arguments.len() || parameters.is_empty() {
            let message = format!(
                "the class `{name}` takes {}, but here it has {}",
                count(parameters.len().max(1), "type"),
                constraint.arguments.len()
            );
            return Err(type_error(constraint.span, message)
                .hint("a type with arguments needs brackets around it"));
        }
        for (argument, kind) in constraint.arguments.iter().zip(parameters) {
            let found = self.kind_of(argument, variables, declarations)?;
            if !self.unify(kind, found) {
                let (wanted, has) = (self.arity(kind), self.arity(found));
                if wanted == 0 {
                    return Err(self.wrong_count(argument, wanted, has, declarations));
                }
                let message = format!(
                    "`{name}` is for a type that takes {} more, but this `{}` takes {}",
                    count(wanted, "argument"),
                    spelling(&argument.head, declarations),
                    if has == 0 {
                        "none".into()
                    } else {
                        has.to_string()
                    },
                );
                let hint = format!(
                    "its kind must be `{}`, and is `{}`",
                    self.written(kind),
                    self.written(found)
                );
                return Err(type_error(argument.span, message).hint(hint));
            }
        }
        Ok(())
    }

    fn check(
        &mut self,
        written: &WrittenType,
        expected: Kind,
        variables: &mut VariableKinds,
        declarations: &Declarations,
    ) -> Result<(), Diagnostic> {
        let found = deep(|| self.kind_of(written, variables, declarations))?;
        if self.unify(expected, found) {
            return Ok(());
        }
        let (wanted, has) = (self.arity(expected), self.arity(found));
        if wanted == 0 && has > 0 {
            return Err(self.wrong_count(written, wanted, has, declarations));
        }
        let message = format!(
            "expected a type of kind `{}`, but this has kind `{}`",
            self.written(expected),
            self.written(found)
        );
        Err(type_error(written.span, message)
            .hint("a kind says how many arguments a type still takes"))
    }

    fn wrong_count(
        &self,
        written: &WrittenType,
        wanted: usize,
        has: usize,
        declarations: &Declarations,
    ) -> Diagnostic {
        let given = written.arguments.len();
        arity_error(written, given + has - wanted, declarations)
    }

    fn kind_of(
        &mut self,
        written: &WrittenType,
        variables: &mut VariableKinds,
        declarations: &Declarations,
    ) -> Result<Kind, Diagnostic> {
        let mut kind = match written.head {
            TypeHead::Variable(name) if name.as_str() == "_" => self.add(KindContent::Unknown),
            TypeHead::Variable(name) => *variables
                .entry(name)
                .or_insert_with(|| self.add(KindContent::Unknown)),
            TypeHead::Declared(id) => self.of_types[id.0 as usize],
            TypeHead::Unknown(_) => self.add(KindContent::Unknown),
            TypeHead::List | TypeHead::BuiltIn(BuiltInType::Io) => self.taking(1),
            TypeHead::BuiltIn(_) => STAR,
            TypeHead::Arrow => self.taking(2),
            TypeHead::Tuple(arity) => self.taking(arity),
        };
        for (taken, argument) in written.arguments.iter().enumerate() {
            let (parameter, rest) = match self.contents[self.resolve(kind).0] {
                KindContent::Arrow(parameter, rest) => (parameter, rest),
                KindContent::Star => return Err(arity_error(written, taken, declarations)),
                _ => {
                    let parts = (
                        self.add(KindContent::Unknown),
                        self.add(KindContent::Unknown),
                    );
                    let arrow = self.add(KindContent::Arrow(parts.0, parts.1));
                    self.unify(kind, arrow);
                    parts
                }
            };
            self.check(argument, parameter, variables, declarations)?;
            kind = rest;
        }
        Ok(kind)
    }

    fn add(&mut self, content: KindContent) -> Kind {
        self.contents.push(content);
        Kind(self.contents.len() - 1)
    }

    fn taking(&mut self, arguments: usize) -> Kind {
        (0..arguments).fold(STAR, |rest, _| self.add(KindContent::Arrow(STAR, rest)))
    }

    fn resolve(&self, mut kind: Kind) -> Kind {
        while let KindContent::Link(target) = self.contents[kind.0] {
            kind = target;
        }
        kind
    }

    fn arity(&self, mut kind: Kind) -> usize {
        let mut arity = 0;
        while let KindContent::Arrow(_, rest) = self.contents[self.resolve(kind).0] {
            arity += 1;
            kind = rest;
        }
        arity
    }

    /// The kinds that are not known in it, each once.
    fn unknowns_in(&self, kind: Kind) -> Vec<Kind> {
        let mut seen = FxHashSet::default();
        let mut unknowns = Vec::new();
        let mut pending = vec![kind];
        while let Some(kind) = pending.pop().map(|kind| self.resolve(kind)) {
            match self.contents[kind.0] {
                _ if !seen.insert(kind.0) => {}
                KindContent::Arrow(parameter, rest) => pending.extend([parameter, rest]),
                KindContent::Unknown => unknowns.push(kind),
                _ => {}
            }
        }
        unknowns
    }

    fn default_to_star(&mut self, kind: Kind) {
        for unknown in self.unknowns_in(kind) {
            self.contents[unknown.0] = KindContent::Link(STAR);
        }
    }

    fn unify(&mut self, one: Kind, other: Kind) -> bool {
        let (one, other) = (self.resolve(one), self.resolve(other));
        match (self.contents[one.0], self.contents[other.0]) {
            _ if one == other => true,
            (KindContent::Unknown, _) if self.unknowns_in(other).contains(&one) => false,
            (KindContent::Unknown, _) => {
                self.contents[one.0] = KindContent::Link(other);
                true
            }
            (_, KindContent::Unknown) => self.unify(other, one),
            (KindContent::Arrow(a, b), KindContent::Arrow(c, d)) => {
                let agree = deep(|| self.unify(a, c) && self.unify(b, d));
                // Kinds share their parts, so none is compared twice.
                if agree {
                    self.contents[one.0] = KindContent::Link(other);
                }
                agree
            }
            _ => false,
        }
    }

    fn written(&self, kind: Kind) -> String {
        const LONGEST: usize = 8;
        let mut parts = Vec::new();
        let mut rest = kind;
        while let KindContent::Arrow(parameter, result) = self.contents[self.resolve(rest).0]
            && parts.len() < LONGEST
        {
            parts.push(match self.arity(parameter).min(LONGEST) {
                0 => "*".into(),
                arity => format!("({}*)", "* -> ".repeat(arity)),
            });
            rest = result;
        }
        parts.push("*".into());
        parts.join(" -> ")
    }
}

fn spelling(head: &TypeHead, declarations: &Declarations) -> &'static str {
    match head {
        TypeHead::Variable(name) => name.as_str(),
        TypeHead::Declared(id) => declarations.types[id.0 as usize].name.as_str(),
        TypeHead::BuiltIn(built_in) => built_in.name(),
        TypeHead::Arrow => "->",
        TypeHead::List => "[]",
        TypeHead::Tuple(_) | TypeHead::Unknown(_) => "(,)",
    }
}

pub fn arity_error(written: &WrittenType, arity: usize, declarations: &Declarations) -> Diagnostic {
    let name = spelling(&written.head, declarations);
    let message = format!(
        "the type `{name}` takes {}, but here it has {}",
        count(arity, "argument"),
        written.arguments.len()
    );
    type_error(written.span, message)
}
