//! The types that a program writes, and those of its constructors.

use rustc_hash::FxHashMap;

use super::Checker;
use super::mistake::type_error;
use super::store::{Head, Kind, Level, Type};
use crate::scene::count;
use crate::source::{Diagnostic, Span, nearest};
use crate::term::{
    Action, Constructor, Family, Former, Meaning, Name, Notation, Origin, TypeDeclaration,
    WrittenType, deep,
};

const BUILT_IN: [&str; 7] = ["Int", "Integer", "Char", "Bool", "String", "IO", "Ordering"];

/// What a variable that has not been met yet stands for.
#[derive(Clone, Copy)]
pub enum Unknown {
    Quantified,
    Rigid,
    /// A declaration may use only its parameters.
    Forbidden,
}

struct Reading {
    variables: FxHashMap<Name, Type>,
    /// Those that a context such as `Foldable t` makes the list type.
    lists: Vec<Name>,
    unknown: Unknown,
    /// The synonyms that are being expanded.
    inside: Vec<usize>,
}

/// A data type with quantified parameters, and the fields of each constructor in terms of them.
#[derive(Clone)]
pub struct DataType {
    pub whole: Type,
    pub fields: Vec<Vec<Type>>,
}

fn is_variable(name: Name) -> bool {
    !name
        .as_str()
        .rsplit('.')
        .next()
        .is_some_and(|last| last.starts_with(char::is_uppercase))
}

impl Checker {
    pub(super) fn signature(
        &mut self,
        written: &WrittenType,
        unknown: Unknown,
    ) -> Result<Type, Diagnostic> {
        self.read(
            written,
            &mut Reading {
                variables: FxHashMap::default(),
                lists: Vec::new(),
                unknown,
                inside: Vec::new(),
            },
        )
    }

    fn read(&mut self, written: &WrittenType, reading: &mut Reading) -> Result<Type, Diagnostic> {
        self.within_limits(written.span)?;
        if let (Former::Context, [context, rest]) = (written.former, &written.arguments[..]) {
            self.assume(context, reading);
            return deep(|| self.read(rest, reading));
        }
        let arguments: Vec<Type> = deep(|| {
            written
                .arguments
                .iter()
                .map(|argument| self.read(argument, reading))
                .collect::<Result<_, _>>()
        })?;
        let (head, arity, what) = match written.former {
            Former::Tuple => (
                Head::Data(Family::Tuple(arguments.len())),
                arguments.len(),
                "",
            ),
            Former::List => (Head::Data(Family::List), 1, "[]"),
            Former::Named(name) if reading.lists.contains(&name) => {
                (Head::Data(Family::List), 1, name.as_str())
            }
            Former::Named(name) => return self.named(name, &arguments, written.span, reading),
            Former::Arrow | Former::Context => (Head::Arrow, 2, "->"),
        };
        check_arity(what, arity, &arguments, written.span)
            .map(|()| self.store.built(head, &arguments, written.span))
    }

    /// There are no classes. The numeric ones mean `Int`, those of containers mean lists, and the rest nothing.
    fn assume(&mut self, context: &WrittenType, reading: &mut Reading) {
        let constraints = if context.former == Former::Tuple {
            &context.arguments
        } else {
            std::slice::from_ref(context)
        };
        for constraint in constraints {
            if let (
                Former::Named(class),
                [
                    WrittenType {
                        former: Former::Named(variable),
                        ..
                    },
                ],
            ) = (constraint.former, &constraint.arguments[..])
            {
                match class.as_str() {
                    "Num" | "Integral" | "Real" => {
                        _ = reading
                            .variables
                            .insert(*variable, self.store.built(Head::Int, &[], constraint.span))
                    }
                    "Foldable" | "Functor" | "Traversable" => reading.lists.push(*variable),
                    _ => {}
                }
            }
        }
    }

    fn named(
        &mut self,
        name: Name,
        arguments: &[Type],
        span: Span,
        reading: &mut Reading,
    ) -> Result<Type, Diagnostic> {
        let (declarations, notation) = (
            self.program.declarations.clone(),
            self.program.style.notation,
        );
        let is_prelude = self.program.style.prelude.contains(span);
        if let Some(&position) = self.type_names.get(&name).filter(|_| !is_prelude) {
            let declaration = &declarations.types[position];
            return match &declaration.meaning {
                Meaning::Data(family, _) => {
                    let arity = parameters(declaration, notation).len();
                    check_arity(name.as_str(), arity, arguments, span)
                        .map(|()| self.store.built(Head::Data(*family), arguments, span))
                }
                Meaning::Synonym(_) if reading.inside.contains(&position) => Err(type_error(
                    span,
                    format!("the synonym `{name}` is defined by itself"),
                )
                .hint("only a `data` type can be recursive")),
                Meaning::Synonym(meaning) => {
                    check_arity(name.as_str(), declaration.parameters.len(), arguments, span)?;
                    let variables = declaration
                        .parameters
                        .iter()
                        .copied()
                        .zip(arguments.iter().copied())
                        .collect();
                    let inside = [&reading.inside[..], &[position]].concat();
                    self.read(
                        meaning,
                        &mut Reading {
                            variables,
                            lists: Vec::new(),
                            unknown: Unknown::Forbidden,
                            inside,
                        },
                    )
                }
            };
        }
        let (head, arity) = match (name.as_str(), reading.variables.get(&name), reading.unknown) {
            _ if is_variable(name) && !arguments.is_empty() => {
                let message = format!("applying the type variable `{name}` is not supported");
                return Err(type_error(span, message)
                    .hint("write the type that you need, such as `[a]` or `Maybe a`"));
            }
            (_, Some(&known), _) => return Ok(known),
            ("int", ..) if notation == Notation::L => (Head::Int, 0),
            ("bool", ..) if notation == Notation::L => (Head::Data(Family::Bool), 0),
            (.., unknown) if is_variable(name) => {
                let variable = match unknown {
                    Unknown::Quantified => self.store.variable(Level::GENERIC),
                    Unknown::Rigid => self.store.add(Kind::Rigid(name), self.level, span),
                    Unknown::Forbidden => {
                        return Err(Diagnostic::scope(
                            span,
                            format!("`{name}` is not a parameter of this type"),
                        )
                        .hint("put it after the type's name, before `=`"));
                    }
                };
                reading.variables.insert(name, variable);
                return Ok(variable);
            }
            ("Int" | "Integer", ..) => (Head::Int, 0),
            ("Char", ..) => (Head::Char, 0),
            ("Bool", ..) => (Head::Data(Family::Bool), 0),
            ("IO", ..) => (Head::Data(Family::Action), 1),
            ("Ordering", ..) => (Head::Data(Family::Declared(name)), 0),
            ("String", ..) => {
                return check_arity("String", 0, arguments, span)
                    .map(|()| self.given("List Char", span));
            }
            ("ShowS", ..) => {
                return check_arity("ShowS", 0, arguments, span)
                    .map(|()| self.given("List Char -> List Char", span));
            }
            _ => {
                let known = self
                    .type_names
                    .keys()
                    .map(|name| name.as_str())
                    .chain(BUILT_IN);
                let hint =
                    nearest(name.as_str(), known).map(|near| format!("did you mean `{near}`?"));
                return Err(Diagnostic {
                    hint,
                    ..Diagnostic::scope(span, format!("`{name}` is not a type"))
                });
            }
        };
        check_arity(name.as_str(), arity, arguments, span)
            .map(|()| self.store.built(head, arguments, span))
    }

    /// Reads every declaration once, which also finds the mistakes in them.
    pub(super) fn read_declarations(&mut self) -> Result<(), Diagnostic> {
        let (declarations, notation) = (
            self.program.declarations.clone(),
            self.program.style.notation,
        );
        self.type_names = declarations
            .types
            .iter()
            .enumerate()
            .map(|(position, declaration)| (declaration.name, position))
            .collect();
        for (position, declaration) in declarations.types.iter().enumerate() {
            let names = parameters(declaration, notation);
            let variables: Vec<Type> = names
                .iter()
                .map(|_| self.store.variable(Level::GENERIC))
                .collect();
            let mut blanks = names
                .iter()
                .zip(&variables)
                .filter(|(name, _)| name.as_str() == "_")
                .map(|(_, &blank)| blank);
            let mut reading = Reading {
                variables: names
                    .iter()
                    .copied()
                    .zip(variables.iter().copied())
                    .collect(),
                lists: Vec::new(),
                unknown: Unknown::Forbidden,
                inside: vec![position],
            };
            match &declaration.meaning {
                Meaning::Synonym(meaning) => _ = self.read(meaning, &mut reading)?,
                Meaning::Data(Family::Bool, _) => {}
                Meaning::Data(family, variants) => {
                    let mut field = |written: &WrittenType| match written.former {
                        Former::Named(name)
                            if name.as_str() == "_"
                                && let Some(blank) = blanks.next() =>
                        {
                            Ok(blank)
                        }
                        _ => self.read(written, &mut reading),
                    };
                    let fields = variants
                        .iter()
                        .map(|fields| fields.iter().map(&mut field).collect())
                        .collect::<Result<_, _>>()?;
                    let whole = self
                        .store
                        .built(Head::Data(*family), &variables, Span::NONE);
                    self.data_types.insert(*family, DataType { whole, fields });
                    let is_hidden = declaration.origin == Origin::Prelude
                        && self.type_names[&declaration.name] != position;
                    self.store.spellings.insert(
                        *family,
                        format!(
                            "{}{}",
                            if is_hidden { "Prelude." } else { "" },
                            declaration.name
                        ),
                    );
                }
            }
        }
        Ok(())
    }

    /// The types of a constructor's fields and of what it builds, with fresh variables.
    pub(super) fn constructor(
        &mut self,
        constructor: &Constructor,
        span: Span,
    ) -> (Vec<Type>, Type) {
        let (family, level) = (constructor.family, self.level);
        let whole = match (family, constructor.action()) {
            (Family::List, _) if constructor.is_empty_string() => self.given("List Char", span),
            (Family::List, _) => {
                self.given(["List a", "a -> List a -> List a"][constructor.index], span)
            }
            (_, Some(Action::Print)) => self.given("a -> IO ()", span),
            (_, Some(Action::PutStr | Action::PutStrLn)) => self.given("List Char -> IO ()", span),
            (_, Some(Action::Then)) => self.given("IO a -> IO b -> IO b", span),
            (_, Some(Action::Done)) => self.given("IO ()", span),
            (Family::Mould(_), _) => self.store.variable(level),
            (Family::Tuple(arity), _) => {
                let members: Vec<Type> = (0..arity).map(|_| self.store.variable(level)).collect();
                let whole = self.store.built(Head::Data(family), &members, span);
                return (members, whole);
            }
            _ => {
                let Some(data) = self.data_types.get(&family) else {
                    return (Vec::new(), self.store.built(Head::Data(family), &[], span));
                };
                let (mut copies, mut fields, mut parameters) = (
                    FxHashMap::default(),
                    data.fields[constructor.index].clone(),
                    self.store.arguments(data.whole),
                );
                parameters
                    .iter_mut()
                    .chain(&mut fields)
                    .for_each(|part| *part = self.store.copy(*part, level, &mut copies));
                return (
                    fields,
                    self.store.built(Head::Data(family), &parameters, span),
                );
            }
        };
        (0..constructor.arity()).fold((Vec::new(), whole), |(mut fields, rest), _| {
            let parts = self.store.arguments(rest);
            fields.push(parts[0]);
            (fields, parts[1])
        })
    }
}

fn check_arity(name: &str, arity: usize, arguments: &[Type], span: Span) -> Result<(), Diagnostic> {
    match arguments.len() {
        given if given == arity => Ok(()),
        given => Err(type_error(
            span,
            format!(
                "the type `{name}` takes {}, but here it has {given}",
                count(arity, "argument")
            ),
        )),
    }
}

/// In `.lam`, a field that is `_` or an undeclared variable is one more parameter.
fn parameters(declaration: &TypeDeclaration, notation: Notation) -> Vec<Name> {
    let mut names = declaration.parameters.clone();
    if let (Notation::Lambda, Meaning::Data(_, variants)) = (notation, &declaration.meaning) {
        for field in variants.iter().flatten() {
            if let Former::Named(name) = field.former
                && is_variable(name)
                && (name.as_str() == "_" || !names.contains(&name))
            {
                names.push(name);
            }
        }
    }
    names
}
