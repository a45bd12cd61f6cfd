//! Types as the books have them: trees that are never changed.

use std::fmt;
use std::rc::Rc;

use indexmap::IndexSet;

use crate::scene::shorten;
use crate::term::{Name, deep};

/// A clone shares the tree.
#[derive(Clone, Debug)]
pub struct Type(Rc<TypeNode>);

#[derive(Debug)]
struct TypeNode {
    head: Head,
    arguments: Vec<Type>,
    size: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Head {
    Variable(Name),
    Arrow,
    List,
    Tuple(usize),
    Named(Name),
}

/// Where a type is written, which decides whether it needs brackets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Position {
    Alone,
    LeftOfArrow,
    Argument,
}

impl Drop for TypeNode {
    fn drop(&mut self) {
        let arguments = std::mem::take(&mut self.arguments);
        deep(move || drop(arguments));
    }
}

impl Type {
    pub fn new(head: Head, arguments: Vec<Type>) -> Type {
        let sizes = arguments.iter().map(Type::size);
        let size = sizes.fold(1, u64::saturating_add);
        Type(Rc::new(TypeNode {
            head,
            arguments,
            size,
        }))
    }

    pub fn variable(name: Name) -> Type {
        Type::new(Head::Variable(name), Vec::new())
    }

    /// A constructor without arguments, such as `Int`.
    pub fn base(name: &str) -> Type {
        Type::new(Head::Named(Name::new(name)), Vec::new())
    }

    pub fn arrow(parameter: Type, result: Type) -> Type {
        Type::new(Head::Arrow, vec![parameter, result])
    }

    /// `τ₁ -> … -> τₙ -> result`
    pub fn function(parameters: &[Type], result: Type) -> Type {
        let parameters = parameters.iter().cloned();
        parameters.rfold(result, |rest, parameter| Type::arrow(parameter, rest))
    }

    pub fn head(&self) -> Head {
        self.0.head
    }

    pub fn arguments(&self) -> &[Type] {
        &self.0.arguments
    }

    /// The number of nodes written out, however many are shared. Each walk costs this much.
    pub fn size(&self) -> u64 {
        self.0.size
    }

    pub fn as_variable(&self) -> Option<Name> {
        match self.head() {
            Head::Variable(name) => Some(name),
            _ => None,
        }
    }

    /// Whether the two are one and the same piece of memory.
    pub fn is(&self, other: &Type) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    /// Each part with its depth, in the order they are written.
    pub fn parts(&self) -> impl Iterator<Item = (usize, &Type)> {
        let mut pending = vec![(0, self)];
        std::iter::from_fn(move || {
            let (depth, part) = pending.pop()?;
            let inside = part.arguments().iter().rev();
            pending.extend(inside.map(|argument| (depth + 1, argument)));
            Some((depth, part))
        })
    }

    /// Each occurrence of a variable, from left to right.
    pub fn occurrences(&self) -> impl Iterator<Item = Name> {
        self.parts().filter_map(|(_, part)| part.as_variable())
    }

    pub fn variables(&self) -> IndexSet<Name> {
        self.occurrences().collect()
    }

    pub fn mentions(&self, variable: Name) -> bool {
        self.occurrences().any(|name| name == variable)
    }

    /// At most `most` characters of it, at no more cost than that.
    pub fn brief(&self, most: usize) -> String {
        let mut text = String::new();
        // No character has more than four bytes.
        self.write(Position::Alone, 4 * most + 4, &mut text);
        shorten(&text, most)
    }

    fn write(&self, position: Position, most_bytes: usize, text: &mut String) {
        if text.len() > most_bytes {
            return;
        }
        let (open, separator, close) = match self.head() {
            Head::List => ("[", "", "]"),
            Head::Tuple(_) => ("(", ", ", ")"),
            Head::Arrow if position > Position::Alone => ("(", " -> ", ")"),
            Head::Arrow => ("", " -> ", ""),
            _ if position == Position::Argument && !self.arguments().is_empty() => ("(", " ", ")"),
            _ => ("", " ", ""),
        };
        text.push_str(open);
        let name = match self.head() {
            Head::Variable(name) | Head::Named(name) => Some(name),
            _ => None,
        };
        text.push_str(name.map_or("", Name::as_str));
        for (index, argument) in self.arguments().iter().enumerate() {
            if index > 0 || name.is_some() {
                text.push_str(separator);
            }
            let position = match (self.head(), index) {
                (Head::Arrow, 0) => Position::LeftOfArrow,
                (Head::Named(_), _) => Position::Argument,
                _ => Position::Alone,
            };
            deep(|| argument.write(position, most_bytes, text));
        }
        text.push_str(close);
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.write(Position::Alone, usize::MAX, &mut text);
        f.write_str(&text)
    }
}

impl Head {
    /// As a node of a tree.
    pub fn label(self) -> String {
        match self {
            Head::Variable(name) | Head::Named(name) => name.to_string(),
            Head::Arrow => "->".into(),
            Head::List => "[]".into(),
            Head::Tuple(arity) => format!("({})", ",".repeat(arity.saturating_sub(1))),
        }
    }

    /// What a type with this head is, in a sentence whose terms stand in backticks.
    pub fn description(self) -> String {
        match self {
            Head::Variable(_) => "a variable".into(),
            Head::Arrow => "a function".into(),
            Head::List => "a list".into(),
            Head::Tuple(2) => "a pair".into(),
            Head::Tuple(arity) => format!("a tuple of {arity}"),
            Head::Named(name) => format!("`{name}`"),
        }
    }
}
