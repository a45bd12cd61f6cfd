//! Interned names: each spelling is stored once, and a name is its number.

use std::cell::RefCell;
use std::fmt;
use std::num::NonZeroU32;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// A name, compared and copied as a number. Spellings live as long as the process.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(
    /// One more than its number, so that an optional name is no larger than a name.
    NonZeroU32,
);

/// Sets of free variables are quickest for the earliest names, so the likeliest come first.
const LIKELIEST: &str = "a b c d e f g h i j k l m n o p q r s t u v w x y z xs ys zs acc go rest";

thread_local! {
    /// A name's number is the position of its spelling here.
    static SPELLINGS: RefCell<IndexSet<&'static str, FxBuildHasher>> =
        RefCell::new(LIKELIEST.split(' ').collect());
    static VARIANTS: RefCell<FxHashMap<(Name, usize), Name>> = RefCell::default();
}

impl Name {
    pub fn new(spelling: &str) -> Name {
        let position =
            SPELLINGS.with_borrow_mut(|spellings| match spellings.get_index_of(spelling) {
                Some(position) => position,
                None => spellings.insert_full(String::leak(spelling.into())).0,
            });
        Name::numbered(position as u32)
    }

    pub fn as_str(self) -> &'static str {
        SPELLINGS.with_borrow(|spellings| spellings[self.number() as usize])
    }

    pub(super) fn numbered(number: u32) -> Name {
        Name(NonZeroU32::MIN.saturating_add(number))
    }

    #[inline]
    pub fn number(self) -> u32 {
        self.0.get() - 1
    }

    /// What a function is called from the equation after its first `skipped` on.
    pub fn past_equations(self, skipped: usize) -> Name {
        if skipped == 0 {
            self
        } else {
            Name::new(&format!("{self}↓{}", skipped + 1))
        }
    }

    /// The function that `f↓2` is the later equations of.
    pub fn with_all_equations(self) -> Name {
        match self.as_str().split_once('↓') {
            Some((function, _)) => Name::new(function),
            None => self,
        }
    }

    /// `Data.List.sort` as its module and `sort`. A name with no module is itself.
    pub fn split_qualifier(self) -> (Option<Name>, Name) {
        let spelling = self.as_str();
        let plain = unqualified(spelling);
        if plain.len() == spelling.len() {
            return (None, self);
        }
        let module = &spelling[..spelling.len() - plain.len() - 1];
        (Some(Name::new(module)), Name::new(plain))
    }

    pub fn qualified_by(self, module: Name) -> Name {
        Name::new(&format!("{module}.{self}"))
    }

    /// As it is written where a variable could stand.
    pub fn as_prefix(self) -> String {
        if self.is_operator() {
            format!("({self})")
        } else {
            self.to_string()
        }
    }

    pub fn is_operator(self) -> bool {
        let is_symbol = |c: char| !c.is_alphanumeric() && !"_()[],\"↓".contains(c);
        unqualified(self.as_str()).chars().all(is_symbol)
    }

    /// Whether Haskell or L would take it for the name of a constructor, a type or a class.
    pub fn is_constructor(self) -> bool {
        unqualified(self.as_str()).starts_with(|first: char| first == ':' || first.is_uppercase())
    }

    /// The spelling up to the first prime.
    pub fn stem(self) -> &'static str {
        self.as_str().split('\'').next().unwrap_or_default()
    }

    /// Whether this is `original`, or could be a [`Name::variant`] of it.
    pub fn is_spelling_of(self, original: Name) -> bool {
        match self.stem().strip_prefix(original.stem()) {
            Some("") => true,
            Some(added) => original.is_operator() && added.chars().all(|c| c == '!'),
            None => false,
        }
    }

    /// The `n`th other spelling of this name, from 1: `x'`, `x''`, `x'3`, `x'4`, … No prime can
    /// follow an operator, so it gains exclamation marks.
    pub fn variant(self, n: usize) -> Name {
        // A long reduction on a tree asks for the same few at every step.
        VARIANTS.with_borrow_mut(|known| {
            *known
                .entry((self, n))
                .or_insert_with(|| self.spell_variant(n))
        })
    }

    fn spell_variant(self, n: usize) -> Name {
        let stem = self.stem();
        if !stem.is_empty() && self.is_operator() {
            return Name::new(&format!("{stem}{}", "!".repeat(n)));
        }
        // A numeral that the user bound as a name would not read back with a prime after it.
        let stem = if stem.starts_with(|c: char| c.is_ascii_digit()) {
            "n"
        } else {
            stem
        };
        Name::new(&if n <= 2 {
            format!("{stem}{}", "'".repeat(n))
        } else {
            format!("{stem}'{n}")
        })
    }

    /// The same name with `digit` in place of any that it ends in. With 0 it is unchanged.
    pub fn with_digit(self, digit: usize) -> Name {
        if digit == 0 {
            self
        } else if self.is_operator() {
            self.variant(digit)
        } else {
            let stem = self.as_str().trim_end_matches(|c: char| c.is_ascii_digit());
            let stem = if stem.is_empty() { "n" } else { stem };
            Name::new(&format!("{stem}{digit}"))
        }
    }

    /// This name or, if that is `taken`, the same with the first digit that is not.
    pub fn numbered_apart(self, taken: impl Fn(Name) -> bool) -> Name {
        let mut candidates = (0..).map(|digit| self.with_digit(digit));
        candidates
            .find(|&candidate| !taken(candidate))
            .unwrap_or(self)
    }

    /// This name or, if that is `taken`, its first variant that is not.
    pub fn avoiding(self, mut taken: impl FnMut(Name) -> bool) -> Name {
        let mut candidates = std::iter::once(self).chain((1..).map(|n| self.variant(n)));
        candidates
            .find(|&candidate| !taken(candidate))
            .unwrap_or(self)
    }
}

fn unqualified(mut spelling: &str) -> &str {
    while spelling.starts_with(char::is_uppercase)
        && let Some((_, rest)) = spelling.split_once('.')
        && !rest.is_empty()
    {
        spelling = rest;
    }
    spelling
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
