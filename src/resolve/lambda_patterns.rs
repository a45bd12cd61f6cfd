//! Checks on the patterns of `.lam`, where any name may be a variable.
//!
//! Books write `M` and `F` for variables, so a capital does not make a constructor. But a
//! constructor that nobody declared must not pass for a variable, which would match anything.

use super::Resolver;
use super::scope::{Entity, NameTarget, Namespace};
use super::tree::{Equation, ExpressionKind, PatternKind, ResolvedPattern, Variable};
use crate::source::Diagnostic;
use crate::syntax::lam::{letters_of, mentions};
use crate::syntax::{Alternative, Expr, ExprKind, Identifier};
use crate::term::{DataDeclaration, Name, TypeDefinition};

impl Resolver {
    /// Refuses a capitalised variable that hides a later clause, or that is a word and is never
    /// used. Each clause is its patterns and its body as written.
    pub(super) fn refuse_undeclared_constructors(
        &self,
        clauses: &[(&[ResolvedPattern], &Expr)],
    ) -> Result<(), Diagnostic> {
        if !self.is_lambda() {
            return Ok(());
        }
        let binds = |patterns, name| capitals(patterns).any(|variable| variable.name == name);
        let is_used = |name| {
            clauses
                .iter()
                .any(|&(patterns, body)| binds(patterns, name) && mentions(body, name))
        };
        for (position, &(patterns, body)) in clauses.iter().enumerate() {
            let hides_one = || {
                clauses[position + 1..]
                    .iter()
                    .any(|(later, _)| covers_all(patterns, later))
            };
            let is_idle = |variable: &Variable| {
                letters_of(variable.name.as_str()).len() > 1 && !is_used(variable.name)
            };
            let culprit = capitals(patterns).find(is_idle).or_else(|| {
                let least_used =
                    capitals(patterns).min_by_key(|variable| mentions(body, variable.name));
                least_used.filter(|_| hides_one())
            });
            if let Some(Variable { name, span, .. }) = culprit {
                return Err(self.not_in_scope(Namespace::Value, Identifier { name, span }).hint(format!(
                    "declare it, as in `data T = {name} | …`, or start a variable with a small letter"
                )));
            }
        }
        Ok(())
    }

    /// A `case`, whose type is given if it was written `case_T` (Sabel 4.1.1).
    pub(super) fn case_in_lambda(
        &mut self,
        subject: &Expr,
        alternatives: &[Alternative],
    ) -> Result<ExpressionKind, Diagnostic> {
        let (subject, label) = match &subject.kind {
            ExprKind::Annotated(inner, written) => (&**inner, written.word()),
            _ => (subject, None),
        };
        let subject = self.expression(subject)?;
        let resolved = self.alternatives(alternatives)?;
        let patterns = resolved.iter().map(|equation| &equation.patterns[..]);
        let clauses: Vec<_> = patterns
            .zip(alternatives.iter().map(|written| &written.body))
            .collect();
        self.refuse_undeclared_constructors(&clauses)?;
        if let Some(label) = label {
            self.check_label(label, &resolved)?;
        }
        Ok(ExpressionKind::Case(Box::new(subject), resolved))
    }

    fn check_label(&self, label: Identifier, alternatives: &[Equation]) -> Result<(), Diagnostic> {
        let wanted = self.data_type_named(label.name).ok_or_else(|| {
            Diagnostic::scope(label.span, format!("`{}` is not a type", label.name))
                .hint("`Bool`, `List` and `Pair` are built in; others need a `data` line")
        })?;
        for pattern in alternatives.iter().flat_map(|equation| &equation.patterns) {
            let found = match &pattern.kind {
                PatternKind::Data(constructor, _) if constructor.data_type != wanted => {
                    constructor.data_type.description()
                }
                PatternKind::Literal(_) => "a literal".into(),
                _ => continue,
            };
            let message = format!(
                "this case is for `{}`, but the pattern matches {found}",
                label.name
            );
            return Err(Diagnostic::scope(pattern.site.span, message)
                .label(label.span, "its type is given here"));
        }
        Ok(())
    }

    fn data_type_named(&self, name: Name) -> Option<DataDeclaration> {
        match (
            self.scope.own.entities.get(&(Namespace::Type, name)),
            name.as_str(),
        ) {
            (
                Some(Entity {
                    target: NameTarget::Type(id, _),
                    ..
                }),
                _,
            ) => match self.program.types[id.0 as usize].definition {
                TypeDefinition::Data(declaration, _) => Some(declaration),
                _ => None,
            },
            (_, "Bool") => Some(DataDeclaration::Bool),
            (_, "List") => Some(DataDeclaration::List),
            (_, "Pair") => Some(DataDeclaration::Tuple(2)),
            _ => None,
        }
    }
}

fn capitals(patterns: &[ResolvedPattern]) -> impl Iterator<Item = Variable> {
    patterns
        .iter()
        .flat_map(ResolvedPattern::variables)
        .filter(|variable| variable.name.is_constructor())
}

/// Whether the `earlier` patterns match whatever the `later` do.
fn covers_all(earlier: &[ResolvedPattern], later: &[ResolvedPattern]) -> bool {
    earlier
        .iter()
        .zip(later)
        .all(|(earlier, later)| match (&earlier.kind, &later.kind) {
            (PatternKind::Variable(_) | PatternKind::Wildcard | PatternKind::Lazy(_), _) => true,
            (PatternKind::Literal(one), PatternKind::Literal(other)) => one == other,
            (PatternKind::Data(one, fields), PatternKind::Data(other, others)) => {
                one == other && covers_all(fields, others)
            }
            _ => false,
        })
}
