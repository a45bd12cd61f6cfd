//! IMP, the imperative language of Sabel's chapter 6: its commands, expressions and states.

use std::collections::BTreeMap;
use std::rc::Rc;

use smallvec::SmallVec;

use crate::source::Span;
use crate::term::{Integer, Name, SHALLOW, deep};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    Equal,
    Unequal,
    AtMost,
    Less,
    AtLeast,
    Greater,
    Plus,
    Minus,
    Times,
}

/// The positions of the parts of a phrase, under the names that [`Construct`] gives them.
pub mod part {
    pub const LEFT: usize = 0;
    pub const RIGHT: usize = 1;
    pub const OPERAND: usize = 0;
    pub const VALUE: usize = 0;
    /// The first command of a sequence, and so too the first part of any phrase.
    pub const FIRST: usize = 0;
    pub const SECOND: usize = 1;
    pub const TEST: usize = 0;
    pub const THEN: usize = 1;
    pub const ELSE: usize = 2;
    pub const BODY: usize = 1;
}

/// `¬` binds tighter than `∧`, and less tightly than a comparison.
pub const NOT_LEVEL: u8 = 3;

impl Operator {
    pub const ALL: [Operator; 11] = [
        Operator::Or,
        Operator::And,
        Operator::Equal,
        Operator::Unequal,
        Operator::AtMost,
        Operator::Less,
        Operator::AtLeast,
        Operator::Greater,
        Operator::Plus,
        Operator::Minus,
        Operator::Times,
    ];

    pub fn symbol(self) -> &'static str {
        match self {
            Operator::Or => "∨",
            Operator::And => "∧",
            Operator::Equal => "=",
            Operator::Unequal => "≠",
            Operator::AtMost => "≤",
            Operator::Less => "<",
            Operator::AtLeast => "≥",
            Operator::Greater => ">",
            Operator::Plus => "+",
            Operator::Minus => "-",
            Operator::Times => "*",
        }
    }

    /// A higher level binds tighter. All group to the left.
    pub fn level(self) -> u8 {
        match self {
            Operator::Or => 1,
            Operator::And => 2,
            Operator::Equal
            | Operator::Unequal
            | Operator::AtMost
            | Operator::Less
            | Operator::AtLeast
            | Operator::Greater => 4,
            Operator::Plus | Operator::Minus => 5,
            Operator::Times => 6,
        }
    }

    pub fn is_logical(self) -> bool {
        matches!(self, Operator::Or | Operator::And)
    }
}

/// Each is listed with the parts that it has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Construct {
    Number(Integer),
    Truth(bool),
    Location(Name),
    /// `[left, right]`
    Operation(Operator),
    /// `[operand]`
    Not,
    Skip,
    /// `[value]`
    Assign(Name),
    /// `[first, second]`
    Sequence,
    /// `[test, then, else]`
    If,
    /// `[test, body]`
    While,
}

/// A command or an expression. It is immutable, and cheap to copy.
#[derive(Clone, Debug)]
pub struct Phrase(Rc<Inner>);

#[derive(Debug)]
struct Inner {
    construct: Construct,
    parts: SmallVec<[Phrase; 3]>,
    span: Span,
    size: u64,
}

impl Drop for Inner {
    fn drop(&mut self) {
        // A phrase is as deep as the user wrote it, so dropping it may need more stack.
        if self.size > SHALLOW {
            deep(|| self.parts.clear());
        }
    }
}

impl Phrase {
    pub fn new(
        construct: Construct,
        parts: impl IntoIterator<Item = Phrase>,
        span: Span,
    ) -> Phrase {
        let parts: SmallVec<[Phrase; 3]> = parts.into_iter().collect();
        Phrase(Rc::new(Inner {
            construct,
            size: 1 + parts.iter().map(Phrase::size).sum::<u64>(),
            parts,
            span,
        }))
    }

    pub fn leaf(construct: Construct, span: Span) -> Phrase {
        Phrase::new(construct, [], span)
    }

    pub fn construct(&self) -> &Construct {
        &self.0.construct
    }

    pub fn parts(&self) -> &[Phrase] {
        &self.0.parts
    }

    /// For matching both at once.
    pub fn shape(&self) -> (&Construct, &[Phrase]) {
        (self.construct(), self.parts())
    }

    pub fn span(&self) -> Span {
        self.0.span
    }

    pub fn size(&self) -> u64 {
        self.0.size
    }

    pub fn with_span(&self, span: Span) -> Phrase {
        Phrase::new(self.construct().clone(), self.parts().iter().cloned(), span)
    }

    pub fn with_part(&self, position: usize, part: Phrase) -> Phrase {
        let mut parts = self.0.parts.clone();
        parts[position] = part;
        Phrase::new(self.construct().clone(), parts, self.span())
    }

    pub fn truth(&self) -> Option<bool> {
        if let Construct::Truth(truth) = self.construct() {
            Some(*truth)
        } else {
            None
        }
    }

    pub fn is_true(&self) -> bool {
        self.truth() == Some(true)
    }

    /// A number, a truth value or `skip`.
    pub fn is_finished(&self) -> bool {
        matches!(
            self.construct(),
            Construct::Number(_) | Construct::Truth(_) | Construct::Skip
        )
    }

    /// What stands for it in a tree.
    pub fn label(&self) -> String {
        match self.construct() {
            Construct::Number(n) => n.brief(),
            Construct::Truth(true) => "True".into(),
            Construct::Truth(false) => "False".into(),
            Construct::Location(name) => name.to_string(),
            Construct::Operation(operator) => operator.symbol().into(),
            Construct::Not => "¬".into(),
            Construct::Skip => "skip".into(),
            Construct::Assign(name) => format!("{name} :="),
            Construct::Sequence => ";".into(),
            Construct::If => "if".into(),
            Construct::While => "while".into(),
        }
    }
}

/// `c; while b do c od`, for the loop `while b do c od`.
pub fn once_more(repetition: &Phrase) -> Phrase {
    let body = repetition.parts()[part::BODY].clone();
    Phrase::new(
        Construct::Sequence,
        [body, repetition.clone()],
        repetition.span(),
    )
}

/// The locations that are set, in the order of their names.
pub type State = BTreeMap<&'static str, Integer>;

/// A command, and the state that it starts from.
#[derive(Debug)]
pub struct ImpProgram {
    pub command: Phrase,
    pub state: State,
}
