//! The program as it was written.
//!
//! Patterns are parsed as expressions. Whether `NIL` is a constructor or a variable depends on
//! what is in scope, which only lowering knows.

use crate::source::Span;
use crate::term::{Name, deep};

#[derive(Clone, Copy, Debug)]
pub struct Word {
    pub name: Name,
    pub span: Span,
}

#[derive(Debug)]
pub enum Item {
    Definition(Binding),
    Data(DataType),
    Expression(Expr),
}

/// `name parameters = body`
#[derive(Debug)]
pub struct Binding {
    pub name: Word,
    pub parameters: Vec<Expr>,
    pub body: Expr,
}

impl Binding {
    pub fn span(&self) -> Span {
        self.name.span.to(self.body.span)
    }
}

#[derive(Debug)]
pub struct DataType {
    pub name: Word,
    pub variants: Vec<Variant>,
}

#[derive(Debug)]
pub struct Variant {
    pub name: Word,
    /// Where the type of each field is written.
    pub fields: Vec<Span>,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    Name(Name),
    /// Kept as its spelling, since digits can be defined as a name.
    Number(Name),
    Char(char),
    Text(Name),
    /// An operator, used infix or as a function.
    Operator(Name),
    Apply(Box<Expr>, Vec<Expr>),
    /// Left operand, operator, right operand.
    Infix(Box<[Expr; 3]>),
    Lambda(Vec<Expr>, Box<Expr>),
    Let(Recursion, Vec<Binding>, Box<Expr>),
    If(Box<[Expr; 3]>),
    Tuple(Vec<Expr>),
    Case(Box<Expr>, Vec<Alternative>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recursion {
    /// Each binding sees those before it.
    InTurn,
    /// All bindings see each other.
    Mutual,
}

#[derive(Debug)]
pub struct Alternative {
    pub pattern: Expr,
    pub body: Expr,
}

impl Drop for Expr {
    fn drop(&mut self) {
        let kind = std::mem::replace(&mut self.kind, ExprKind::Char(' '));
        deep(move || drop(kind));
    }
}
