//! The program as it was written.
//!
//! Patterns are parsed as expressions. Whether `NIL` is a constructor or a variable depends on
//! what is in scope, which only lowering knows.

use crate::source::Span;
use crate::term::{Former, WrittenType};
use crate::term::{Name, deep};

#[derive(Clone, Copy, Debug)]
pub struct Word {
    pub name: Name,
    pub span: Span,
}

#[derive(Debug)]
pub enum Item {
    Declaration(Declaration),
    Data(DataType),
    /// `type Name parameters = type`
    Synonym(Word, Vec<Word>, WrittenType),
    Expression(Expr),
}

#[derive(Debug)]
pub enum Declaration {
    /// A function's equation, or a value.
    Function(Binding),
    /// L's `let`, which hides an earlier meaning of its name only from what follows it.
    InTurn(Binding),
    /// `pattern = body`
    Pattern(Expr, Expr),
    Signature(Vec<Word>, WrittenType),
}

/// `name parameters = body`
#[derive(Debug)]
pub struct Binding {
    pub name: Word,
    pub parameters: Vec<Expr>,
    pub body: Expr,
}

impl Binding {
    /// The name and the parameters. An operator stands between its first two.
    pub fn head_span(&self) -> Span {
        self.parameters
            .iter()
            .map(|parameter| parameter.span)
            .fold(self.name.span, Span::with)
    }

    pub fn span(&self) -> Span {
        self.head_span().to(self.body.span)
    }
}

#[derive(Debug)]
pub struct DataType {
    pub name: Word,
    pub parameters: Vec<Word>,
    pub variants: Vec<Variant>,
    pub is_newtype: bool,
}

#[derive(Debug)]
pub struct Variant {
    pub name: Word,
    pub fields: Vec<Field>,
    /// Its precedence, if it is declared between its two fields.
    pub infix: Option<u8>,
}

impl Variant {
    pub fn prefix((name, fields): (Word, Vec<Field>)) -> Variant {
        Variant {
            name,
            fields,
            infix: None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: Option<Word>,
    pub is_strict: bool,
    pub written: WrittenType,
}

impl Field {
    pub fn plain(written: WrittenType) -> Field {
        Field {
            name: None,
            is_strict: false,
            written,
        }
    }

    /// One of `.lam`, whose type is left open.
    pub fn named(name: Word) -> Field {
        Field {
            name: Some(name),
            ..Field::plain(WrittenType::new(
                Former::Named(Name::new("_")),
                [],
                name.span,
            ))
        }
    }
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
    /// Declarations that all see each other, and the expression in their scope.
    Block(BlockStyle, Vec<Declaration>, Box<Expr>),
    /// The right side of an equation or alternative that has guards.
    Guarded(Vec<Guard>),
    List(Vec<Expr>),
    /// `[from, then .. to]`
    Range(Box<Expr>, Option<Box<Expr>>, Option<Box<Expr>>),
    Comprehension(Box<Expr>, Vec<Qualifier>),
    Do(Vec<Qualifier>),
    /// `(operand op)` and `(op operand)`, each as operator and operand.
    LeftSection(Box<[Expr; 2]>),
    RightSection(Box<[Expr; 2]>),
    Negation(Box<Expr>),
    /// What stands to the left of a minus sign that negates, until the operators are grouped.
    Nothing,
    /// `(,,)`
    TupleConstructor(usize),
    /// A construction, an update or a pattern.
    Record(Box<Expr>, Vec<(Word, Expr)>),
    As(Word, Box<Expr>),
    Lazy(Box<Expr>),
    Strict(Box<Expr>),
    /// `e :: T`
    Annotated(Box<Expr>, WrittenType),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockStyle {
    Let,
    Where,
}

#[derive(Debug)]
pub struct Guard {
    pub conditions: Vec<Qualifier>,
    pub body: Expr,
    pub span: Span,
}

/// One part of a guard or a comprehension, or one statement of a `do` block.
#[derive(Debug)]
pub enum Qualifier {
    Expr(Expr),
    /// `pattern <- source`
    Draw(Expr, Expr),
    Let(Vec<Declaration>, Span),
}

impl Qualifier {
    pub fn span(&self) -> Span {
        match self {
            Qualifier::Expr(expr) => expr.span,
            Qualifier::Draw(pattern, source) => pattern.span.to(source.span),
            Qualifier::Let(_, span) => *span,
        }
    }
}

impl Expr {
    pub fn apply(function: Expr, arguments: Vec<Expr>) -> Expr {
        match arguments.last() {
            Some(last) => Expr {
                span: function.span.to(last.span),
                kind: ExprKind::Apply(Box::new(function), arguments),
            },
            None => function,
        }
    }

    pub fn into_kind(mut self) -> ExprKind {
        std::mem::replace(&mut self.kind, ExprKind::Nothing)
    }
}

impl From<Word> for Expr {
    fn from(Word { name, span }: Word) -> Expr {
        Expr {
            kind: if name.is_operator() {
                ExprKind::Operator(name)
            } else {
                ExprKind::Name(name)
            },
            span,
        }
    }
}

/// Whether Haskell or L would take the name for a constructor's.
pub fn is_constructor(name: Name) -> bool {
    let spelling = name.as_str();
    spelling.starts_with(':')
        || spelling
            .rsplit('.')
            .next()
            .is_some_and(|last| last.starts_with(char::is_uppercase))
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
        let kind = std::mem::replace(&mut self.kind, ExprKind::Nothing);
        deep(move || drop(kind));
    }
}
