//! The names that no module defines, in each notation.

use std::cmp::Ordering;

use super::scope::{Entity, NameTarget, Namespace, UnqualifiedName};
use crate::term::{Atom, BuiltInType, Class, Constructor, Fixity, IoAction, Name, Notation, Prim};

/// The classes of the Prelude.
pub const CLASSES: &[(&str, Class)] = &[
    ("Eq", Class::Eq),
    ("Ord", Class::Ord),
    ("Show", Class::Show),
    ("Enum", Class::Enum),
    ("Num", Class::Num),
    ("Real", Class::Num),
    ("Integral", Class::Num),
    ("Foldable", Class::Container),
    ("Functor", Class::Container),
    ("Traversable", Class::Container),
    ("Applicative", Class::Monad),
    ("Monad", Class::Monad),
    ("MonadFail", Class::Monad),
    ("Read", Class::Read),
    ("Bounded", Class::Other),
    ("Semigroup", Class::Other),
    ("Monoid", Class::Other),
];

const TYPES: &[(&str, BuiltInType)] = &[
    ("Int", BuiltInType::Int),
    ("Integer", BuiltInType::Int),
    ("Char", BuiltInType::Char),
    ("Bool", BuiltInType::Bool),
    ("String", BuiltInType::String),
    ("IO", BuiltInType::Io),
    ("Ordering", BuiltInType::Ordering),
];

/// The functions of the library that take a list here, and any `Foldable` in GHC.
const ON_CONTAINERS: &str = "all and any concat concatMap elem find foldl foldl' foldl1 foldr \
    foldr' foldr1 length mapAccumL mapAccumR maximum maximumBy minimum minimumBy notElem null or \
    product sum toList";

/// Those that work on output here, and on any monad in GHC.
const ON_MONADS: &str =
    ">> for_ forM_ mapM_ replicateM_ sequence_ sequenceA_ traverse_ unless when zipWithM_";

/// The class by which GHC gives this function of the library a more general type than it has here.
pub fn overloading(name: Name) -> Option<Class> {
    let is_among = |names: &str| names.split(' ').any(|listed| listed == name.as_str());
    match name.as_str() {
        "read" => Some(Class::Read),
        _ if is_among(ON_CONTAINERS) => Some(Class::Container),
        _ if is_among(ON_MONADS) => Some(Class::Monad),
        _ => None,
    }
}

pub fn class(name: Name) -> Option<Class> {
    CLASSES
        .iter()
        .find(|(spelling, _)| *spelling == name.as_str())
        .map(|&(_, class)| class)
}

pub fn entity(notation: Notation, (namespace, name): UnqualifiedName) -> Option<Entity> {
    if namespace == Namespace::Type {
        return Some(Entity::of_library(type_or_class(notation, name)?, None));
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

fn type_or_class(notation: Notation, name: Name) -> Option<NameTarget> {
    let built_in = match (notation, name.as_str()) {
        (Notation::L, "int") => Some(BuiltInType::Int),
        (Notation::L, "bool") => Some(BuiltInType::Bool),
        (_, name) => TYPES
            .iter()
            .find(|(spelling, _)| *spelling == name)
            .map(|&(_, built_in)| built_in),
    };
    let class = class(name).filter(|_| notation == Notation::Haskell);
    built_in
        .map(NameTarget::BuiltInType)
        .or(class.map(NameTarget::Class))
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
        (Haskell, ">>") => IoAction::Then.constructor().into(),
        (Lambda, _) | (Haskell, "print" | "putStr" | "putStrLn")
            if let Some(action) = IoAction::named(name) =>
        {
            action.constructor().into()
        }
        (Lambda, _) => prim?.into(),
        (Haskell, _) => prim.filter(|&prim| is_in_haskell(prim))?.into(),
        _ => prim.filter(|prim| prim.fixity().is_some())?.into(),
    })
}

fn is_in_haskell(prim: Prim) -> bool {
    use Prim::*;
    let only_in_lambda = [
        Divide, Power, Not, IsZero, Sqrt, IfFunction, Fst, Snd, Head, Tail, IsNil, Y, Fix, FatBar,
        Fail, Error, ShowsTail, ShowsChars,
    ];
    !only_in_lambda.contains(&prim)
}
