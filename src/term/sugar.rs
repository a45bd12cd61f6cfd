//! The forms that terms were written in.
//!
//! Lowering translates guards, comprehensions and the like into a few core terms, and records here
//! what each was. The printer reads this table, and never guesses a form from a term's shape.

use rustc_hash::FxHashMap;

use super::{Clause, Fixity, Integer, Name, NodeId, Prim};
use crate::source::Span;

#[derive(Clone, Debug)]
pub enum Sugar {
    /// A name, or the equations of a function.
    Name {
        fixity: Fixity,
        is_infix: bool,
    },
    /// The first cell of `[a, b, c]`, with the number of elements.
    List(usize),
    String,
    /// A number as it was written: a fraction, or a call of `fromInteger` that stands for one.
    Literal(Name),
    /// A real that was written without a point.
    Whole(Integer),
    /// What takes the field out of a newtype, for a pattern.
    Unwrapping,
    /// The function that a range such as `[a .. b]` calls.
    Range(Prim),
    /// The function that `p <- xs` in a comprehension maps over `xs`.
    Generator,
    /// A conditional that keeps or drops an element of a comprehension.
    Filter {
        is_first: bool,
    },
    /// The list `[e]` that a comprehension `[e | …]` ends in.
    Member,
    /// A conditional or a `case` that is one condition of a guard.
    Condition {
        starts_guard: bool,
        /// Where all the conditions of that guard are written.
        guard: Span,
    },
    /// What takes a variable of a pattern binding out of the tuple of them all.
    Selection {
        name: Name,
        position: usize,
        arity: usize,
    },
    /// The call of the later equations or alternatives, when every guard of this clause has failed.
    Fallthrough(NodeId),
    /// One of the nested `let`s that a block of declarations is split into.
    Bindings(Bindings),
    /// A statement of a `do` block, followed by the rest.
    Statement,
    /// The function that takes the result of `p <- action`, and is the rest of the block.
    Continuation,
    /// `C { f = e }`, with the position of each field that was given.
    Construction {
        labels: Vec<(Name, usize)>,
        arity: usize,
    },
    /// The `case` that `r { f = e }` is, with the positions in its first alternative.
    Update {
        labels: Vec<(Name, usize)>,
        arity: usize,
    },
}

#[derive(Clone, Debug)]
pub struct Bindings {
    pub keyword: Keyword,
    /// How many more `let`s of the block lie inside this one.
    pub inner: usize,
    pub is_outermost: bool,
    pub names: Vec<BoundName>,
}

/// What introduces a block of declarations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Let,
    Where,
    /// None: it binds the variables of the lazy patterns among a clause's parameters.
    Parameters,
    /// The rest are a `let` with no `in`.
    Statement,
    Comprehension,
    Guard {
        starts_guard: bool,
    },
}

#[derive(Clone, Debug)]
pub struct BoundName {
    pub name: Name,
    /// Its place in the block as that was written.
    pub position: usize,
    pub role: BindingRole,
}

#[derive(Clone, Debug)]
pub enum BindingRole {
    /// A function or a value, as it was written.
    Written,
    /// The right side of `pattern = e`. It is the argument of the `matching`, if there is one.
    Pattern {
        pattern: Clause,
        matching: Option<NodeId>,
    },
    /// A variable that is selected from such a right side, or what is left of a function after
    /// one of its equations.
    Derived,
}

#[derive(Clone, Debug, Default)]
pub struct Sugars(FxHashMap<NodeId, Sugar>);

impl Sugars {
    pub fn record(&mut self, node: NodeId, sugar: Sugar) {
        self.0.insert(node, sugar);
    }

    pub fn of(&self, node: NodeId) -> Option<&Sugar> {
        self.0.get(&node)
    }
}
