//! The constructs that bind names, other than λ: `let`, `letrec` and pattern matching.
//!
//! Each is a [`Shape`] over a list of children, and says which names it binds in which child.
//! Substitution, copying and comparing need to know no more than that.

use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use rustc_hash::FxHashMap;

use super::child::{LET_BODY, LET_BOUND};
use super::{Atom, Constructor, Name, NodeId};
use crate::source::{Diagnostic, ErrorKind, Span};

#[derive(Clone, Debug)]
pub struct Form<R> {
    pub shape: Rc<Shape>,
    pub children: Vec<R>,
}

#[derive(Clone, Debug)]
pub struct Shape {
    /// Shapes that differ only in the spelling of their binders have the same identity.
    pub identity: u32,
    pub kind: ShapeKind,
}

#[derive(Clone, Debug)]
pub enum ShapeKind {
    /// The children are the bound term and the body.
    Let(Name),
    /// The children are a bound term for each name, then the body.
    LetRec(Vec<Name>),
    /// One member of a `letrec` group that has been entered. The children are the bound terms. It
    /// means `letrec … in names[member]`, and is shown as just that name.
    Member { names: Vec<Name>, member: usize },
    /// A function defined by cases. The children are the bodies of its clauses.
    Match(Match),
}

#[derive(Clone, Debug)]
pub struct Match {
    pub style: MatchStyle,
    pub arity: usize,
    pub clauses: Vec<Clause>,
    /// How many of the function's equations come before these. When the guards of an equation all
    /// fail, its body calls a function that has only the equations after it.
    pub skipped: usize,
    /// How many of the first parameters a translation added. A message leaves them out.
    pub added: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatchStyle {
    /// The equations of a named function.
    Equations(Name),
    /// The alternatives of a `case`; the term it inspects is its argument.
    Case,
    /// `λpattern. body`, which gives `FAIL` when its argument does not match.
    Lambda,
}

#[derive(Clone, Debug)]
pub struct Clause {
    pub patterns: Rc<[Pattern]>,
    /// The variables of the patterns, from left to right.
    pub binders: Vec<Name>,
    pub span: Span,
    pub node: NodeId,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern {
    /// Binds the clause's next binder.
    Variable,
    Wildcard,
    /// A number or a character.
    Literal(Atom),
    Data(Arc<Constructor>, Vec<Pattern>),
    /// `x@p`: binds the next binder, and then matches `p`.
    As(Box<Pattern>),
    /// The same with a binder that nobody wrote: it keeps an argument for the next equation.
    Kept(Box<Pattern>),
    /// `!p`
    Strict(Box<Pattern>),
}

impl Clause {
    /// One that nobody wrote.
    pub fn made(
        patterns: impl IntoIterator<Item = Pattern>,
        binders: Vec<Name>,
        span: Span,
    ) -> Clause {
        Clause {
            patterns: patterns.into_iter().collect(),
            binders,
            span,
            node: NodeId::NONE,
        }
    }

    /// `_ _ …`
    pub fn anything(arity: usize, span: Span) -> Clause {
        Clause::made(vec![Pattern::Wildcard; arity], Vec::new(), span)
    }

    /// With the pattern that was written in place of each variable that only holds its argument.
    pub fn with_deferred(&self, deferred: &FxHashMap<Name, Clause>) -> Clause {
        let mut written = self.clone();
        let mut binders = Vec::new();
        let mut names = self.binders.iter();
        for pattern in Rc::make_mut(&mut written.patterns) {
            pattern.restore(&mut names, deferred, &mut binders);
        }
        Clause { binders, ..written }
    }

    pub fn is_anything(&self) -> bool {
        self.patterns
            .iter()
            .all(|pattern| *pattern == Pattern::Wildcard)
    }
}

impl Pattern {
    /// Patterns are the one thing walked by plain recursion, which this bound makes safe.
    pub const MAX_DEPTH: usize = 200;

    /// Puts back the patterns that were `deferred`. It takes its `names`, and adds those that it
    /// then has to `binders`.
    fn restore(
        &mut self,
        names: &mut std::slice::Iter<Name>,
        deferred: &FxHashMap<Name, Clause>,
        binders: &mut Vec<Name>,
    ) {
        match self {
            Pattern::Variable => match names.next() {
                Some(name) if let Some(clause) = deferred.get(name) => {
                    let written = clause.with_deferred(deferred);
                    *self = written.patterns[0].clone();
                    binders.extend(written.binders);
                }
                name => binders.extend(name),
            },
            Pattern::As(inner) | Pattern::Kept(inner) => {
                binders.extend(names.next());
                inner.restore(names, deferred, binders);
            }
            Pattern::Strict(inner) => inner.restore(names, deferred, binders),
            Pattern::Data(_, fields) => {
                for field in fields {
                    field.restore(names, deferred, binders);
                }
            }
            Pattern::Wildcard | Pattern::Literal(_) => {}
        }
    }

    pub fn too_deep(span: Span) -> Diagnostic {
        let message = format!(
            "this pattern is deeper than the limit of {} levels",
            Pattern::MAX_DEPTH
        );
        Diagnostic::new(ErrorKind::Limit, message).at(span)
    }

    /// It and the patterns inside it, from left to right.
    pub fn walk(&self, visit: &mut impl FnMut(&Pattern)) {
        visit(self);
        match self {
            Pattern::Data(_, fields) => {
                for field in fields {
                    field.walk(visit);
                }
            }
            Pattern::As(inner) | Pattern::Kept(inner) | Pattern::Strict(inner) => inner.walk(visit),
            Pattern::Variable | Pattern::Wildcard | Pattern::Literal(_) => {}
        }
    }

    pub fn binder_count(&self) -> usize {
        let mut count = 0;
        self.walk(&mut |part| {
            if matches!(part, Pattern::Variable | Pattern::As(_) | Pattern::Kept(_)) {
                count += 1;
            }
        });
        count
    }

    /// Whether it matches anything without looking at it.
    pub fn is_trivial(&self) -> bool {
        match self {
            Pattern::As(inner) | Pattern::Kept(inner) => inner.is_trivial(),
            other => matches!(other, Pattern::Variable | Pattern::Wildcard),
        }
    }
}

impl Shape {
    pub fn new(kind: ShapeKind) -> Rc<Shape> {
        static NEXT: AtomicU32 = AtomicU32::new(0);
        Rc::new(Shape {
            identity: NEXT.fetch_add(1, Ordering::Relaxed),
            kind,
        })
    }

    /// The shape of one member of this `letrec` group.
    pub fn member(&self, member: usize) -> Rc<Shape> {
        let kind = ShapeKind::Member {
            names: self.let_names().to_vec(),
            member,
        };
        Rc::new(Shape {
            identity: self.identity,
            kind,
        })
    }

    /// The names that are bound in the child at this position. A `let` is not recursive, so it
    /// binds nothing in its first child.
    pub fn binders(&self, child: usize) -> &[Name] {
        match &self.kind {
            ShapeKind::Let(_) if child == LET_BOUND => &[],
            ShapeKind::Let(name) => std::slice::from_ref(name),
            ShapeKind::LetRec(names) | ShapeKind::Member { names, .. } => names,
            ShapeKind::Match(matcher) => &matcher.clauses[child].binders,
        }
    }

    /// The names that a `let` or a `letrec` binds.
    pub fn let_names(&self) -> &[Name] {
        self.binders(LET_BODY)
    }

    pub fn binders_mut(&mut self, child: usize) -> &mut [Name] {
        match &mut self.kind {
            ShapeKind::Let(_) if child == LET_BOUND => &mut [],
            ShapeKind::Let(name) => std::slice::from_mut(name),
            ShapeKind::LetRec(names) | ShapeKind::Member { names, .. } => names,
            ShapeKind::Match(matcher) => &mut matcher.clauses[child].binders,
        }
    }

    /// How many of the children, from the first, are terms bound to a name.
    pub fn bound_terms(&self) -> usize {
        match &self.kind {
            ShapeKind::Let(_) => 1,
            ShapeKind::LetRec(names) | ShapeKind::Member { names, .. } => names.len(),
            ShapeKind::Match(_) => 0,
        }
    }

    /// Whether all children are under the same binders, rather than each under its own.
    pub fn is_group(&self) -> bool {
        matches!(self.kind, ShapeKind::LetRec(_) | ShapeKind::Member { .. })
    }

    /// Visits every part of every pattern of its clauses, if it has any.
    pub(super) fn walk_patterns(&self, visit: &mut impl FnMut(&Pattern)) {
        let Some(matcher) = self.as_match() else {
            return;
        };
        for clause in &matcher.clauses {
            for pattern in clause.patterns.iter() {
                pattern.walk(visit);
            }
        }
    }

    #[inline]
    pub fn as_match(&self) -> Option<&Match> {
        match &self.kind {
            ShapeKind::Match(matcher) => Some(matcher),
            _ => None,
        }
    }

    /// Whether these are the alternatives of a `case`.
    pub fn is_case(&self) -> bool {
        self.as_match()
            .is_some_and(|matcher| matcher.style == MatchStyle::Case)
    }

    /// The function's name, if these are its equations. No strategy reduces inside equations.
    pub fn function_name(&self) -> Option<Name> {
        match *self.as_match()? {
            Match {
                style: MatchStyle::Equations(name),
                skipped,
                ..
            } => Some(name.past_equations(skipped)),
            _ => None,
        }
    }
}
