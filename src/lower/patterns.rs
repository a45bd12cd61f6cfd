//! Patterns, and the names they bind.

use super::Lowering;
use crate::resolve::tree::{self, PatternKind, Variable};
use crate::term::{Constructor, Name, Pattern, WrittenPatterns};

/// What the patterns of one clause bind.
#[derive(Default)]
pub struct Bound<'a> {
    pub names: Vec<Name>,
    /// Those that were written, each with its position among the names.
    pub variables: Vec<(usize, Variable)>,
    /// Patterns that are matched only when one of their variables is needed, each with the
    /// invented name that holds its subject until then.
    pub deferred: Vec<(Name, &'a tree::ResolvedPattern)>,
    pub written: WrittenPatterns,
    /// How many core patterns have been made.
    count: usize,
}

impl Bound<'_> {
    fn add(&mut self, variable: Variable) {
        self.variables.push((self.names.len(), variable));
        self.names.push(variable.name);
    }

    /// For a pattern that binds a name which nobody wrote.
    pub fn keep(&mut self, name: Name) {
        self.names.push(name);
        self.count += 1;
    }
}

pub fn is_newtype(constructor: &Constructor) -> bool {
    constructor.declaration().is_newtype
}

/// Whether matching it evaluates nothing. A newtype's constructor is not there at run time.
fn is_irrefutable(pattern: &tree::ResolvedPattern) -> bool {
    match &pattern.kind {
        PatternKind::Variable(_) | PatternKind::Wildcard | PatternKind::Lazy(_) => true,
        PatternKind::As(_, inner) | PatternKind::Annotated(inner, _) => is_irrefutable(inner),
        PatternKind::Data(constructor, fields) => {
            is_newtype(constructor) && fields.iter().all(is_irrefutable)
        }
        PatternKind::Literal(_) | PatternKind::Strict(_) | PatternKind::Unavailable(_) => false,
    }
}

impl Lowering<'_> {
    pub(super) fn pattern<'a>(
        &mut self,
        pattern: &'a tree::ResolvedPattern,
        bound: &mut Bound<'a>,
    ) -> Pattern {
        let deferred = match &pattern.kind {
            PatternKind::Lazy(inner) if inner.parameter().is_some() => {
                return self.pattern_now(inner, bound);
            }
            PatternKind::Lazy(inner) => inner,
            PatternKind::Data(..) if is_irrefutable(pattern) => pattern,
            _ => return self.pattern_now(pattern, bound),
        };
        let argument = self.invented.next("arg");
        bound.keep(argument);
        bound.deferred.push((argument, deferred));
        Pattern::Variable
    }

    /// The pattern, matched at once whatever its outermost constructor.
    pub(super) fn pattern_now<'a>(
        &mut self,
        pattern: &'a tree::ResolvedPattern,
        bound: &mut Bound<'a>,
    ) -> Pattern {
        if !matches!(
            pattern.kind,
            PatternKind::Lazy(_) | PatternKind::Annotated(..)
        ) {
            bound.count += 1;
        }
        match &pattern.kind {
            PatternKind::Variable(variable) => {
                bound.add(*variable);
                Pattern::Variable
            }
            PatternKind::Wildcard | PatternKind::Unavailable(_) => Pattern::Wildcard,
            PatternKind::Literal(literal) => Pattern::Literal(literal.clone()),
            PatternKind::Data(constructor, fields) => Pattern::Data(
                constructor.clone(),
                fields
                    .iter()
                    .map(|field| self.pattern(field, bound))
                    .collect(),
            ),
            PatternKind::As(variable, inner) => {
                bound.add(*variable);
                Pattern::As(Box::new(self.pattern(inner, bound)))
            }
            PatternKind::Strict(inner) => Pattern::Strict(Box::new(self.pattern(inner, bound))),
            PatternKind::Lazy(_) => self.pattern(pattern, bound),
            PatternKind::Annotated(inner, written) => {
                bound
                    .written
                    .signatures
                    .push((bound.count, written.clone()));
                let lowered = self.pattern(inner, bound);
                // Its type is written already.
                bound
                    .variables
                    .pop_if(|_| matches!(inner.kind, PatternKind::Variable(_)));
                lowered
            }
        }
    }
}
