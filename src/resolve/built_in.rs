//! The names that no module defines, in each notation.

use std::cmp::Ordering;

use super::scope::{Entity, NameTarget, Namespace, UnqualifiedName};
use crate::term::{Atom, BuiltInType, Constructor, Fixity, IoAction, Name, Notation, Prim};

const TYPES: &[(&str, BuiltInType)] = &[
    ("Int", BuiltInType::Int),
    ("Integer", BuiltInType::Integer),
    ("Double", BuiltInType::Double),
    ("Float", BuiltInType::Float),
    ("Char", BuiltInType::Char),
    ("Bool", BuiltInType::Bool),
    ("String", BuiltInType::String),
    ("IO", BuiltInType::Io),
    ("Ordering", BuiltInType::Ordering),
];

/// What a module of the library may name besides: any built-in, as `primAdd`, and output as data.
pub fn primitive((namespace, name): UnqualifiedName) -> Option<Entity> {
    let atom: Atom = match (namespace, name.as_str()) {
        (Namespace::Type, _) => return None,
        (_, "primPutStr") => IoAction::PutStr.constructor().into(),
        (_, "primPutStrLn") => IoAction::PutStrLn.constructor().into(),
        (_, "primThen") => IoAction::Then.constructor().into(),
        (_, "primDone") => IoAction::Done.constructor().into(),
        (_, name) => Prim::internal(name)?.into(),
    };
    Some(Entity::of_library(
        NameTarget::BuiltIn(atom),
        Some(Fixity::DEFAULT),
    ))
}

pub fn entity(notation: Notation, (namespace, name): UnqualifiedName) -> Option<Entity> {
    if namespace == Namespace::Type {
        return Some(Entity::of_library(
            NameTarget::BuiltInType(built_in_type(notation, name)?),
            None,
        ));
    }
    let atom = value(notation, name.as_str())?;
    let fixity = atom.fixity().unwrap_or(Fixity::DEFAULT);
    let target = match atom {
        Atom::Con(constructor) if constructor.action().is_none() => {
            NameTarget::Constructor(constructor.into())
        }
        other => NameTarget::BuiltIn(other),
    };
    Some(Entity::of_library(target, Some(fixity)))
}

/// Every name that [`entity`] may know.
pub fn candidates(namespace: Namespace) -> Vec<&'static str> {
    match namespace {
        Namespace::Type => TYPES.iter().map(|&(name, _)| name).collect(),
        Namespace::Value => {
            let others = [
                "True", "False", "CONS", "NIL", "print", "putStr", "putStrLn",
            ];
            Prim::ALL
                .iter()
                .map(|prim| prim.name())
                .chain(others)
                .collect()
        }
    }
}

fn built_in_type(notation: Notation, name: Name) -> Option<BuiltInType> {
    match (notation, name.as_str()) {
        (Notation::L, "int") => Some(BuiltInType::Int),
        (Notation::L, "bool") => Some(BuiltInType::Bool),
        (_, name) => TYPES
            .iter()
            .find(|(spelling, _)| *spelling == name)
            .map(|&(_, built_in)| built_in),
    }
}

fn value(notation: Notation, name: &str) -> Option<Atom> {
    use Notation::{Haskell, L, Lambda};
    let prim = Prim::named(name).filter(|prim| !prim.is_syntax());
    Some(match (notation, name) {
        (Lambda, "true" | "TRUE") | (Haskell | L, "True") | (L, "true") => true.into(),
        (Lambda, "false" | "FALSE") | (Haskell | L, "False") | (L, "false") => false.into(),
        (Lambda, "CONS") | (Haskell, ":") => Constructor::cons().into(),
        (Lambda, "NIL") => Constructor::nil().into(),
        (Lambda, "UNIT") => Constructor::tuple(0).into(),
        (Lambda, "FATBAR") => Prim::FatBar.into(),
        (Lambda, _) if let Some(atom) = super::second_names::meaning(name) => atom,
        (Haskell, "LT") => Constructor::ordering(Ordering::Less).into(),
        (Haskell, "EQ") => Constructor::ordering(Ordering::Equal).into(),
        (Haskell, "GT") => Constructor::ordering(Ordering::Greater).into(),
        (Lambda, _) if let Some(action) = IoAction::named(name) => action.constructor().into(),
        (Lambda, _) => prim
            .or(Prim::internal(name).filter(|prim| !prim.is_syntax()))?
            .into(),
        (Haskell, _) => prim.filter(|&prim| is_in_haskell(prim))?.into(),
        _ => prim.filter(|prim| prim.fixity().is_some())?.into(),
    })
}

/// The rest are methods of the Prelude's classes.
fn is_in_haskell(prim: Prim) -> bool {
    matches!(prim, Prim::And | Prim::Or | Prim::Seq | Prim::ErrorCall)
}
