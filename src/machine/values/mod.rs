//! What every machine does to values: the built-ins, pattern matching and `show`.
//!
//! None of it evaluates anything. It looks at a call's arguments through [`Values`], and either
//! gives a result for the machine to build or says which argument must be evaluated first.
//!
//! - `builtins`: the delta rules, and among them booleans, pairs and lists
//! - `arithmetic`, `reals`, `bits`: those on numbers
//! - `exceptions`: raising an error, and catching it
//! - `outside`: input, files and tracing
//! - `comparison`, `enumeration`, `strings`: those that stand in for Haskell's `Ord`, `Enum` and
//!   `Show`, by working on the structure of any data
//! - `matching`: choosing the clause whose patterns match
//! - `show`: how one layer of a value is written

mod arithmetic;
mod bits;
pub mod builtins;
mod comparison;
mod enumeration;
mod exceptions;
pub mod matching;
mod needs;
mod outside;
mod reals;
pub mod show;
mod strings;
#[cfg(test)]
mod tests;

use std::iter;

use smallvec::SmallVec;

pub use self::exceptions::ErrorSort;
pub use self::needs::{need_of_a_built_in, need_of_a_function};
pub use self::outside::{Aside, Channel};
use crate::machine::Status;
use crate::term::child::{ARGUMENT, FUNCTION};
use crate::term::journal::Question;
use crate::term::{Atom, Constructor, Integer, Real, Style};

/// The fields of data.
pub type Fields<'a, R> = SmallVec<[&'a R; 6]>;

/// A machine's nodes or cells, as seen from one call.
pub trait Values {
    type Ref: Clone;

    fn inspect<'a>(&'a self, at: &'a Self::Ref) -> Seen<'a, Self::Ref>;

    /// The constructor and the fields, if [`Values::inspect`] would see data. Every match asks this,
    /// so a machine does well to answer without allocating.
    fn data<'a>(&'a self, at: &'a Self::Ref) -> Option<(&'a Constructor, Fields<'a, Self::Ref>)> {
        match self.inspect(at) {
            Seen::Data(constructor, fields) => Some((constructor, fields.into())),
            _ => None,
        }
    }

    /// The number, if [`Values::inspect`] would see one that fits a word. Arithmetic asks this
    /// first. A machine that cannot tell more quickly than by inspecting need not answer.
    fn small_integer(&self, _at: &Self::Ref) -> Option<i64> {
        None
    }

    /// The call's argument at `position`, from 0.
    fn argument(&self, position: usize) -> &Self::Ref;

    /// A reference that stays good until the step is over.
    fn hold(&self, at: &Self::Ref) -> Self::Ref;

    /// A short text for a message.
    fn quote(&self, at: &Self::Ref) -> String;

    fn style(&self) -> &Style;
}

/// Why a call has no result yet, or will never have one.
pub enum Obstacle {
    /// An argument must be evaluated first; or a part of it, reached by these child positions.
    Needs(usize, Vec<usize>),
    /// What it needs is a variable.
    Variable,
    /// An error with this message, which ends the run unless a `try` waits for the call.
    Error(ErrorSort, String),
    /// The journal has no answer to this yet.
    Asks(Box<Question>),
    /// The run ends, for this reason.
    Halt(Status, String),
}

/// What a node is, as far as can be told without evaluating it.
pub enum Seen<'a, R> {
    Unevaluated,
    /// A variable, or something that waits for one.
    Neutral,
    Int(Integer),
    Real(Real),
    Char(char),
    Data(&'a Constructor, Vec<&'a R>),
    Function,
    Fail,
}

impl<'a, R> Seen<'a, R> {
    /// A newtype's box does not count as evaluated until what is in it is.
    pub fn inside_newtype(&self) -> Option<&'a R> {
        match self {
            Seen::Data(constructor, fields) if constructor.declaration().is_newtype => {
                fields.first().copied()
            }
            _ => None,
        }
    }

    pub fn description(&self, style: &Style) -> String {
        match self {
            Seen::Int(n) if n.bits() < 64 => format!("the number {n}"),
            Seen::Int(_) => "a number".into(),
            Seen::Real(x) => format!("the number {x}"),
            Seen::Char(_) => "a character".into(),
            Seen::Data(constructor, _) => constructor.description(style),
            Seen::Function => "a function".into(),
            Seen::Fail => "FAIL".into(),
            Seen::Unevaluated | Seen::Neutral => "not a value".into(),
        }
    }
}

/// The result of a built-in, for a machine to build.
#[derive(Clone, Debug)]
pub enum Template<R> {
    /// A node that is already there.
    Existing(R),
    Atom(Atom),
    App(Box<[Template<R>; 2]>),
    /// These characters, in front of a list.
    Text(String, Box<Template<R>>),
    /// A result, and what its step reads or writes beside the output.
    Aside(Box<(Aside, Template<R>)>),
}

impl<R> Template<R> {
    pub fn atom(atom: impl Into<Atom>) -> Self {
        Template::Atom(atom.into())
    }

    pub fn int(n: i64) -> Self {
        Template::atom(Integer::Small(n))
    }

    pub fn string(text: &str) -> Self {
        let end = Template::atom(Constructor::empty_string());
        if text.is_empty() {
            return end;
        }
        Template::Text(text.into(), Box::new(end))
    }

    pub fn tuple<const N: usize>(members: [Template<R>; N]) -> Self {
        Template::call(Constructor::tuple(N), members)
    }

    pub fn call(head: impl Into<Atom>, arguments: impl IntoIterator<Item = Template<R>>) -> Self {
        Template::atom(head).applied_to(arguments)
    }

    pub fn applied_to(self, arguments: impl IntoIterator<Item = Template<R>>) -> Self {
        arguments.into_iter().fold(self, |applied, argument| {
            Template::App(Box::new([applied, argument]))
        })
    }
}

/// A field is the argument of an application some way down its constructor's spine.
pub fn route_to_field(index: usize, arity: usize) -> impl Iterator<Item = usize> {
    iter::repeat_n(FUNCTION, arity - 1 - index).chain([ARGUMENT])
}

/// `first` for position 0, and so on.
pub fn ordinal(position: usize) -> String {
    let words = [
        "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth",
    ];
    if let Some(word) = words.get(position) {
        return word.to_string();
    }
    let n = position + 1;
    let suffix = match (n % 100, n % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    format!("{n}{suffix}")
}
