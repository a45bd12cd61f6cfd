//! The program as it was written.
//!
//! Patterns are parsed as expressions, and operators are left ungrouped. Whether `NIL` is a
//! constructor, and how tightly `+++` binds, depend on what is in scope, which `resolve` finds out.

use super::haskell::Extensions;
use super::operators::Chain;
use super::types::TypeExpression;
use crate::source::Span;
use crate::term::{Cause, Fixity, Keyword, Name, deep};

/// A name where it was written. In Haskell it may be qualified.
#[derive(Clone, Copy, Debug)]
pub struct Identifier {
    pub name: Name,
    pub span: Span,
}

/// One file.
#[derive(Debug, Default)]
pub struct Module {
    pub header: Option<Header>,
    pub items: Vec<Item>,
    pub extensions: Extensions,
}

impl From<Vec<Item>> for Module {
    fn from(items: Vec<Item>) -> Module {
        Module {
            items,
            ..Module::default()
        }
    }
}

impl Module {
    pub fn name(&self) -> Name {
        self.header
            .as_ref()
            .map_or_else(|| Name::new("Main"), |header| header.name.name)
    }

    pub fn imports(&self) -> impl Iterator<Item = &Import> {
        self.items.iter().filter_map(|item| match item {
            Item::Import(import) => Some(import),
            _ => None,
        })
    }
}

/// `module Name (exports) where`
#[derive(Debug)]
pub struct Header {
    pub name: Identifier,
    pub exports: Option<Vec<ListedEntity>>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Import {
    pub module: Identifier,
    pub is_qualified: bool,
    pub alias: Option<Identifier>,
    pub selection: Selection,
    pub span: Span,
}

#[derive(Debug)]
pub enum Selection {
    Everything,
    Only(Vec<ListedEntity>),
    Hiding(Vec<ListedEntity>),
}

/// One entry of an export list or an import list.
#[derive(Debug)]
pub enum ListedEntity {
    Value(Identifier),
    /// A type or a class, with its constructors, fields or methods.
    Type(Identifier, Members),
    Module(Identifier),
}

#[derive(Debug)]
pub enum Members {
    All,
    Listed(Vec<Identifier>),
}

#[derive(Debug)]
pub enum Item {
    Import(Import),
    Declaration(Declaration),
    Data(DataType),
    Synonym(Synonym),
    Class(ClassOrInstance),
    Instance(ClassOrInstance),
    /// `deriving instance Show T`
    Deriving(TypeExpression),
    /// `default (Int, Double)`
    Defaults(TypeExpression),
    Unread(Unread),
    Expression(Expr),
}

#[derive(Debug)]
pub struct Synonym {
    pub name: Identifier,
    pub parameters: Vec<Identifier>,
    pub meaning: TypeExpression,
    pub span: Span,
}

#[derive(Debug)]
pub struct ClassOrInstance {
    /// `Eq a => Ord [a]`
    pub head: TypeExpression,
    /// `| a -> b`, in a class.
    pub dependencies: Vec<[Vec<Identifier>; 2]>,
    pub body: Vec<Declaration>,
    pub span: Span,
}

/// A top-level declaration in a syntax that is not read.
#[derive(Debug)]
pub struct Unread {
    pub cause: Cause,
    pub defines: Guess,
    pub span: Span,
}

/// What an unread declaration defines, as far as its tokens tell.
#[derive(Debug)]
pub enum Guess {
    Values(Vec<Identifier>),
    /// A type or a class, and the names that may be its constructors, fields or methods.
    Type(Identifier, Vec<Name>),
    /// With its head, if that can be read.
    Instance(Option<TypeExpression>),
    Anything,
}

#[derive(Debug)]
pub enum Declaration {
    /// A function's equation, or a value.
    Function(WrittenEquation),
    /// L's `let`, which hides an earlier meaning of its name only from what follows it.
    InTurn(WrittenEquation),
    /// `pattern = body`
    Pattern(Expr, Expr),
    Signature(Vec<Identifier>, TypeExpression),
    Fixity(Fixity, Vec<Identifier>, Span),
}

/// `name parameters = body`
#[derive(Debug)]
pub struct WrittenEquation {
    pub name: Identifier,
    pub parameters: Vec<Expr>,
    pub body: Expr,
    /// The name and the parameters, with any brackets among them.
    pub head: Span,
}

impl WrittenEquation {
    /// One whose name stands first.
    pub fn prefix(name: Identifier, parameters: Vec<Expr>, body: Expr) -> WrittenEquation {
        let head = parameters
            .last()
            .map_or(name.span, |last| name.span.to(last.span));
        WrittenEquation {
            name,
            parameters,
            body,
            head,
        }
    }

    pub fn span(&self) -> Span {
        self.head.to(self.body.span)
    }
}

#[derive(Debug)]
pub struct DataType {
    pub name: Identifier,
    pub parameters: Vec<Identifier>,
    pub variants: Vec<Variant>,
    pub is_newtype: bool,
    pub deriving: Vec<TypeExpression>,
    pub span: Span,
}

impl DataType {
    /// One of `.lam` or L.
    pub fn plain(
        name: Identifier,
        parameters: Vec<Identifier>,
        variants: Vec<Variant>,
    ) -> DataType {
        let span = variants
            .iter()
            .map(Variant::span)
            .fold(name.span, Span::with);
        DataType {
            name,
            parameters,
            variants,
            is_newtype: false,
            deriving: Vec::new(),
            span,
        }
    }
}

/// One constructor of a data type.
#[derive(Debug)]
pub struct Variant {
    pub name: Identifier,
    pub fields: Vec<Field>,
    pub position: Position,
}

/// Where a constructor is declared, and therefore shown.
#[derive(Clone, Copy, Debug)]
pub enum Position {
    Prefix,
    /// Between its two fields, with the precedence of its fixity.
    Infix,
    /// The same in `.lam`, which gives the precedence here.
    InfixAt(u8),
}

impl Variant {
    pub fn prefix(name: Identifier, fields: Vec<Field>) -> Variant {
        Variant {
            name,
            fields,
            position: Position::Prefix,
        }
    }

    pub fn span(&self) -> Span {
        self.fields
            .iter()
            .map(|field| field.written.span)
            .fold(self.name.span, Span::with)
    }
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: Option<Identifier>,
    pub is_strict: bool,
    pub written: TypeExpression,
}

impl Field {
    pub fn plain(written: TypeExpression) -> Field {
        Field {
            name: None,
            is_strict: false,
            written,
        }
    }

    /// One of `.lam`, whose type is left open.
    pub fn named(name: Identifier) -> Field {
        let open = TypeExpression::named(Identifier {
            name: Name::new("_"),
            span: name.span,
        });
        Field {
            name: Some(name),
            ..Field::plain(open)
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
    /// A floating literal.
    Fraction(Name),
    Char(char),
    Text(Name),
    /// An operator that is used as a function.
    Operator(Name),
    Apply(Box<Expr>, Vec<Expr>),
    Operators(Chain),
    Lambda(Vec<Expr>, Box<Expr>),
    LambdaCase(Vec<Alternative>),
    Let(Recursion, Vec<WrittenEquation>, Box<Expr>),
    /// The condition, the `then` branch and the `else` branch.
    If(Box<[Expr; 3]>),
    MultiWayIf(Vec<Guard>),
    Tuple(Vec<Expr>),
    /// `(a,,c)`
    TupleSection(Vec<Option<Expr>>),
    /// `(,,)`
    TupleConstructor(usize),
    Case(Box<Expr>, Vec<Alternative>),
    /// Declarations that all see each other, and the expression in their scope.
    Block(Keyword, Vec<Declaration>, Box<Expr>),
    /// The right side of an equation or alternative that has guards.
    Guarded(Vec<Guard>),
    List(Vec<Expr>),
    /// `[from, then .. to]`
    Range(Box<Expr>, Option<Box<Expr>>, Option<Box<Expr>>),
    Comprehension(Box<Expr>, Vec<Qualifier>),
    Do(Vec<Qualifier>),
    /// `(operand op)`
    LeftSection(Box<Expr>, Identifier),
    /// `(op operand)`
    RightSection(Identifier, Box<Expr>),
    /// A construction, an update or a pattern.
    Record(Box<Expr>, Vec<RecordField>),
    /// `x@p`
    As(Identifier, Box<Expr>),
    /// `~p`
    Lazy(Box<Expr>),
    /// `!p`
    Strict(Box<Expr>),
    /// `e :: T`
    Annotated(Box<Expr>, TypeExpression),
}

#[derive(Debug)]
pub enum RecordField {
    /// `field = e`
    Given(Identifier, Expr),
    /// `field`, for the variable of that name.
    Pun(Identifier),
    /// `..`, for a pun of every other field.
    Wildcard(Span),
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
        self.take_kind()
    }

    /// Leaves `()` in its place, since a field cannot be moved out of a type that has a `Drop`.
    fn take_kind(&mut self) -> ExprKind {
        std::mem::replace(&mut self.kind, ExprKind::Tuple(Vec::new()))
    }

    /// The name or operator that it is.
    pub fn word(&self) -> Option<Identifier> {
        match self.kind {
            ExprKind::Name(name) | ExprKind::Operator(name) => Some(Identifier {
                name,
                span: self.span,
            }),
            _ => None,
        }
    }
}

impl From<Identifier> for Expr {
    fn from(Identifier { name, span }: Identifier) -> Expr {
        let kind = if name.is_operator() {
            ExprKind::Operator(name)
        } else {
            ExprKind::Name(name)
        };
        Expr { kind, span }
    }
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
        let kind = self.take_kind();
        deep(move || drop(kind));
    }
}
