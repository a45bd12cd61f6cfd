//! How a program's terms are written: its notation, and how its operators group.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Clause, Name, NodeId, Sort, Sugars, TypeRep, TypeRepId};
use crate::source::Span;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    #[default]
    Lambda,
    Haskell,
    /// Haskell among prose, in a `.lhs` file.
    LiterateHaskell,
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
    pub const ALL: [Notation; 6] = [
        Notation::Lambda,
        Notation::Haskell,
        Notation::LiterateHaskell,
        Notation::L,
        Notation::Imp,
        Notation::Turing,
    ];

    pub fn paradigm(self) -> Paradigm {
        match self {
            Notation::Lambda | Notation::Haskell | Notation::LiterateHaskell | Notation::L => {
                Paradigm::Functional
            }
            Notation::Imp => Paradigm::Imperative,
            Notation::Turing => Paradigm::Turing,
        }
    }

    pub fn is_haskell(self) -> bool {
        matches!(self, Notation::Haskell | Notation::LiterateHaskell)
    }

    pub fn extension(self) -> &'static str {
        match self {
            Notation::Lambda => "lam",
            Notation::Haskell => "hs",
            Notation::LiterateHaskell => "lhs",
            Notation::L => "l",
            Notation::Imp => "imp",
            Notation::Turing => "tm",
        }
    }

    /// Any extension that is not known is the lambda calculus.
    pub fn of_extension(extension: &str) -> Notation {
        Notation::ALL
            .into_iter()
            .find(|notation| notation.extension().eq_ignore_ascii_case(extension))
            .unwrap_or(Notation::Lambda)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Neither,
}

impl Associativity {
    pub const ALL: [Associativity; 3] = [
        Associativity::Left,
        Associativity::Right,
        Associativity::Neither,
    ];

    pub fn keyword(self) -> &'static str {
        match self {
            Associativity::Left => "infixl",
            Associativity::Right => "infixr",
            Associativity::Neither => "infix",
        }
    }
}

/// How an infix operator groups. A higher level binds tighter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fixity {
    pub level: u8,
    pub associativity: Associativity,
}

impl Fixity {
    pub const DEFAULT: Fixity = Fixity::new(Associativity::Left, 9);
    pub const CONS: Fixity = Fixity::new(Associativity::Right, 5);
    pub const THEN: Fixity = Fixity::new(Associativity::Left, 1);
    /// That of a minus sign, which negates as a subtraction from nothing would.
    pub const NEGATION: Fixity = Fixity::new(Associativity::Left, 6);

    pub const fn new(associativity: Associativity, level: u8) -> Fixity {
        Fixity {
            level,
            associativity,
        }
    }
}

/// What the printer needs in order to write a term as its program would.
#[derive(Clone, Debug, Default)]
pub struct Style {
    pub notation: Notation,
    pub sugars: Sugars,
    /// Those of the top-level names that have one, by their spelling, for a term that has lost its
    /// site.
    pub fixities: FxHashMap<Name, Fixity>,
    /// Where the library's text is.
    pub library: Span,
    pub type_reps: Vec<TypeRep>,
    /// The variables that lowering made up, which no reader has seen.
    pub invented: FxHashSet<Name>,
    /// The pattern that was written for each of them that holds an argument until it is matched.
    pub deferred: FxHashMap<Name, Clause>,
    /// The local functions that use a variable from around them, so that two instances may differ.
    pub closures: FxHashSet<NodeId>,
    /// The names that the user's file can write or import, without their qualifiers.
    pub in_scope: Rc<FxHashSet<Name>>,
    /// A node that is written as a statement of a `do`.
    pub statement: NodeId,
    /// In `.lam`: how the program spells the built-in constructors that it has other names for.
    pub second_names: FxHashMap<Name, Name>,
}

impl Style {
    #[inline]
    pub fn is_lambda(&self) -> bool {
        self.notation == Notation::Lambda
    }

    /// Whether the library's text holds `span`.
    pub fn is_librarys(&self, span: Span) -> bool {
        span != Span::NONE && self.library.contains(span)
    }

    pub fn sort(&self, type_rep: Option<TypeRepId>) -> Option<Sort> {
        Some(self.type_reps[type_rep?.0 as usize].sort)
    }

    /// The type representation of one field of a value that the constructor at `index` built.
    pub fn field_type_rep(
        &self,
        type_rep: Option<TypeRepId>,
        index: usize,
        field: usize,
    ) -> Option<TypeRepId> {
        let type_rep = &self.type_reps[type_rep?.0 as usize];
        let fields = type_rep.fields.get(index)?;
        *fields.get(field)?
    }
}
