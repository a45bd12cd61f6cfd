//! How a program's terms are written.

use rustc_hash::FxHashMap;

use super::{Mould, MouldId, Sort};
use super::{Name, Prim};
use crate::source::Span;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    #[default]
    Lambda,
    Haskell,
    /// Grange's language. Its terms are shown as Haskell.
    L,
    Imp,
    Turing,
}

/// Notations of one paradigm run under the same strategies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Paradigm {
    Functional,
    Imperative,
    Turing,
}

impl Paradigm {
    pub fn programs(self) -> &'static str {
        match self {
            Paradigm::Functional => "functional programs",
            Paradigm::Imperative => "IMP programs",
            Paradigm::Turing => "Turing machines",
        }
    }
}

impl Notation {
    pub const EXTENSIONS: [(&str, Notation); 5] = [
        ("lam", Notation::Lambda),
        ("hs", Notation::Haskell),
        ("l", Notation::L),
        ("imp", Notation::Imp),
        ("tm", Notation::Turing),
    ];

    pub fn paradigm(self) -> Paradigm {
        match self {
            Notation::Lambda | Notation::Haskell | Notation::L => Paradigm::Functional,
            Notation::Imp => Paradigm::Imperative,
            Notation::Turing => Paradigm::Turing,
        }
    }

    pub fn extension(self) -> &'static str {
        Notation::EXTENSIONS[self as usize].0
    }

    /// Any extension that is not known is the lambda calculus.
    pub fn of_extension(extension: &str) -> Notation {
        Notation::EXTENSIONS
            .iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(extension))
            .map_or(Notation::Lambda, |&(_, notation)| notation)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Neither,
}

/// How an infix operator groups. A higher level binds tighter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fixity {
    pub level: u8,
    pub associativity: Associativity,
}

impl Fixity {
    pub const DEFAULT: Fixity = Fixity {
        level: 9,
        associativity: Associativity::Left,
    };
}

#[derive(Clone, Debug, Default)]
pub struct Style {
    pub notation: Notation,
    /// The fixities that the prelude and the program declare.
    pub fixities: FxHashMap<Name, Fixity>,
    /// Where the prelude's text is.
    pub prelude: Span,
    pub moulds: Vec<Mould>,
}

impl Style {
    pub fn is_lambda(&self) -> bool {
        self.notation == Notation::Lambda
    }

    pub fn sort(&self, mould: Option<MouldId>) -> Option<Sort> {
        Some(self.moulds[mould?.0 as usize].sort)
    }

    /// The mould of one field of a value that the constructor at `index` built.
    pub fn field_mould(
        &self,
        mould: Option<MouldId>,
        index: usize,
        field: usize,
    ) -> Option<MouldId> {
        *self.moulds[mould?.0 as usize]
            .fields
            .get(index)?
            .get(field)?
    }

    pub fn fixity(&self, operator: Name) -> Fixity {
        let declared = self.fixities.get(&operator).copied();
        let built_in = || Prim::named(operator.as_str()).and_then(Prim::fixity);
        declared.or_else(built_in).unwrap_or(Fixity::DEFAULT)
    }
}
