//! The resolved program: the syntax tree, with operators grouped, patterns told from expressions,
//! each name tied to its definition, and an id on each node.

use std::rc::Rc;
use std::sync::Arc;

use crate::source::Span;
use crate::term::{
    Atom, Constructor, Fixity, Keyword, Name, Prim, Signature, Site, WrittenType, deep,
};

/// A top-level function or value, of any module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ValueId(pub(super) usize);

#[derive(Clone, Debug)]
pub enum Reference {
    /// The nearest binder of this name around it.
    Local(Name),
    Defined(ValueId),
    Constructor(DataConstructor),
    BuiltIn(Atom),
    /// In `.lam`, a name that nothing binds.
    Free(Name),
    /// In `.lam`, `IS_C`: whether a value was built with the constructor `C`.
    Test(Name, Arc<Constructor>),
    /// In `.lam`, `SEL_C_2`: the field of `C` at this position, from 0.
    Selector(Name, Arc<Constructor>, usize),
}

#[derive(Clone, Debug)]
pub struct DataConstructor {
    pub constructor: Arc<Constructor>,
    /// For each field, whether it is strict. It is empty if none is.
    pub strictness: Rc<[bool]>,
}

impl From<Arc<Constructor>> for DataConstructor {
    fn from(constructor: Arc<Constructor>) -> DataConstructor {
        DataConstructor {
            constructor,
            strictness: Rc::default(),
        }
    }
}

/// One use of a name.
#[derive(Clone, Debug)]
pub struct Occurrence {
    pub reference: Reference,
    pub fixity: Fixity,
}

#[derive(Debug)]
pub struct Expression {
    pub kind: ExpressionKind,
    pub site: Site,
}

#[derive(Debug)]
pub enum ExpressionKind {
    Name(Occurrence),
    Literal(Atom),
    /// With its digits, which may say more than a `Double` holds.
    Fraction(Atom, Name),
    Text(Name),
    /// A string literal of any type in `IsString`.
    OverloadedText(Name),
    Apply(Box<Expression>, Vec<Expression>),
    Infix {
        left: Box<Expression>,
        operator: Box<Expression>,
        right: Box<Expression>,
    },
    LeftSection {
        operand: Box<Expression>,
        operator: Box<Expression>,
    },
    RightSection {
        operator: Box<Expression>,
        operand: Box<Expression>,
    },
    /// `negate`, and its operand.
    Negation(Reference, Box<Expression>),
    Lambda(Vec<ResolvedPattern>, Box<Expression>),
    LambdaCase(Vec<Equation>),
    Case(Box<Expression>, Vec<Equation>),
    If(Box<[Expression; 3]>),
    MultiWayIf(Vec<Guard>),
    /// The right side of an equation or alternative that has guards.
    Guarded(Vec<Guard>),
    Tuple(Vec<Expression>),
    TupleSection(Vec<Option<Expression>>),
    List(Vec<Expression>),
    /// The built-in that counts so, the method that is called for it, and its arguments.
    Range(Prim, Reference, Vec<Expression>),
    Comprehension {
        member: Box<Expression>,
        qualifiers: Vec<Qualifier>,
        concat_map: Reference,
    },
    /// The statements before the last, and the last.
    Do(Vec<Qualifier>, Box<Expression>, Box<MonadMethods>),
    /// Bindings that all see each other, and are bound in the order of their dependencies.
    Block(Keyword, Vec<Binding>, Box<Expression>),
    /// The `letrec` of `.lam`, which binds them as one group.
    LetRec(Vec<Binding>, Box<Expression>),
    /// The `let` of `.lam` and L. In `.lam` a function sees itself if its name would be free.
    Let {
        function: Box<Function>,
        sees_itself: bool,
        body: Box<Expression>,
    },
    /// The fields that are given, each with its position.
    Construction(DataConstructor, Vec<(usize, Expression)>),
    /// `owners` are the constructors that have all of the fields.
    Update {
        record: Box<Expression>,
        owners: Vec<DataConstructor>,
        fields: Vec<(Name, Expression)>,
    },
    Annotated(Box<Expression>, Box<Signature>),
    /// What has no meaning here. Its declaration is set aside.
    Unavailable,
}

impl Drop for Expression {
    fn drop(&mut self) {
        let kind = std::mem::replace(&mut self.kind, ExpressionKind::Unavailable);
        deep(move || drop(kind));
    }
}

/// What a `do` block is translated with.
#[derive(Debug)]
pub struct MonadMethods {
    pub bind: Reference,
    pub then: Reference,
    pub fail: Reference,
}

#[derive(Debug)]
pub struct Guard {
    pub conditions: Vec<Qualifier>,
    pub body: Expression,
    pub span: Span,
}

/// One part of a guard or a comprehension, or one statement of a `do` block.
#[derive(Debug)]
pub struct Qualifier {
    pub kind: QualifierKind,
    pub site: Site,
}

#[derive(Debug)]
pub enum QualifierKind {
    Expression(Expression),
    /// `otherwise` or `True`, in a guard.
    Otherwise,
    /// `pattern <- source`
    Draw(ResolvedPattern, Expression),
    Let(Vec<Binding>),
}

#[derive(Debug)]
pub enum Binding {
    Function(Function),
    Pattern(PatternBinding),
}

impl Binding {
    pub fn binders(&self) -> &[Binder] {
        match self {
            Binding::Function(function) => std::slice::from_ref(&function.binder),
            Binding::Pattern(binding) => &binding.binders,
        }
    }
}

/// A name where a declaration binds it.
#[derive(Debug)]
pub struct Binder {
    pub name: Name,
    pub site: Site,
    pub fixity: Fixity,
    pub signature: Option<Signature>,
    /// Set at the top level.
    pub value: Option<ValueId>,
}

/// A value is a function with one equation and no patterns.
#[derive(Debug)]
pub struct Function {
    pub binder: Binder,
    pub equations: Vec<Equation>,
    /// L's `let` is.
    pub is_monomorphic: bool,
}

#[derive(Debug)]
pub struct PatternBinding {
    pub pattern: ResolvedPattern,
    /// Its variables, from left to right.
    pub binders: Vec<Binder>,
    pub body: Expression,
}

/// An equation of a function, or an alternative of a `case`.
#[derive(Debug)]
pub struct Equation {
    pub patterns: Vec<ResolvedPattern>,
    pub body: Expression,
    pub site: Site,
}

#[derive(Debug)]
pub struct ResolvedPattern {
    pub kind: PatternKind,
    pub site: Site,
}

#[derive(Debug)]
pub enum PatternKind {
    Variable(Variable),
    Wildcard,
    Literal(Atom),
    Data(Arc<Constructor>, Vec<ResolvedPattern>),
    As(Variable, Box<ResolvedPattern>),
    Lazy(Box<ResolvedPattern>),
    Strict(Box<ResolvedPattern>),
    Annotated(Box<ResolvedPattern>, WrittenType),
    /// What has no meaning here, with the patterns inside it. Its declaration is set aside.
    Unavailable(Vec<ResolvedPattern>),
}

#[derive(Clone, Copy, Debug)]
pub struct Variable {
    pub name: Name,
    pub span: Span,
    pub spelling: VariableSpelling,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableSpelling {
    /// The name is a pattern by itself.
    Alone,
    /// `name@pattern`
    BeforePattern,
    /// `C { name }`
    Pun,
    /// `C { .. }`
    Implied,
}

impl ResolvedPattern {
    /// From left to right.
    pub fn variables(&self) -> Vec<Variable> {
        let mut found = Vec::new();
        let mut pending = vec![self];
        while let Some(pattern) = pending.pop() {
            match &pattern.kind {
                PatternKind::Variable(variable) => found.push(*variable),
                PatternKind::As(variable, inner) => {
                    found.push(*variable);
                    pending.push(inner);
                }
                PatternKind::Data(_, parts) | PatternKind::Unavailable(parts) => {
                    pending.extend(parts.iter().rev())
                }
                PatternKind::Lazy(inner)
                | PatternKind::Strict(inner)
                | PatternKind::Annotated(inner, _) => {
                    pending.push(inner);
                }
                PatternKind::Wildcard | PatternKind::Literal(_) => {}
            }
        }
        found
    }

    /// Whether some value of its type does not match it.
    pub fn can_fail(&self) -> bool {
        match &self.kind {
            PatternKind::Variable(_) | PatternKind::Wildcard | PatternKind::Lazy(_) => false,
            PatternKind::As(_, inner)
            | PatternKind::Strict(inner)
            | PatternKind::Annotated(inner, _) => inner.can_fail(),
            PatternKind::Data(constructor, fields) => {
                constructor.siblings.len() > 1 || fields.iter().any(ResolvedPattern::can_fail)
            }
            PatternKind::Literal(_) | PatternKind::Unavailable(_) => true,
        }
    }

    /// The name that a plain lambda would bind for it, which may be `_`.
    pub fn parameter(&self) -> Option<Name> {
        match self.kind {
            PatternKind::Variable(variable) => Some(variable.name),
            PatternKind::Wildcard => Some(Name::new("_")),
            _ => None,
        }
    }
}
