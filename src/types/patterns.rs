//! The typing rules for pattern matching: `case` (Sabel 5.3) and functions given by equations
//! (5.4). The *subject* of a pattern is the value that it is matched against.

use std::slice::Iter;

use super::Checker;
use super::constraints::{Need, Needer};
use super::evidence::{LiteralPattern, TermAddress};
use super::log::{TypingRule, TypingSubject};
use super::schemes::Predicate;
use super::store::Type;
use super::terms::{Expected, TypedTerm};
use super::unify::Role;
use crate::source::{Diagnostic, Span};
use crate::term::{Clause, Match, MatchStyle, Name, Pattern, StandardClass, Term, WrittenType};

/// How far the patterns of a clause have been typed.
struct PatternWalk<'a> {
    names: Iter<'a, Name>,
    bound: Vec<(Name, Type)>,
    /// Each with the number of the pattern that it is written on.
    signatures: &'a [(usize, WrittenType)],
    /// How many patterns have been met.
    count: usize,
    literals: Vec<LiteralPattern>,
}

impl Checker {
    /// `case scrutinee of …`: the patterns have the scrutinee's type, and the bodies share one.
    pub(super) fn case(
        &mut self,
        term: &Term,
        scrutinee: &Term,
        matcher: &Match,
        bodies: &[Term],
        expected: Option<Expected>,
    ) -> TypedTerm {
        let span = term.span();
        let judgement = self.open_term(TypingRule::RCase, term);
        let subject = Expected {
            of: self.infer(scrutinee, None)?,
            by: scrutinee.span(),
        };
        let result = expected.unwrap_or_else(|| Expected {
            of: self.fresh(),
            by: span,
        });
        self.clauses(matcher, bodies, &[subject], result)?;
        Ok(self.conclude(judgement, result.of, span))
    }

    /// Equations, or a lambda with a pattern: a variable for each parameter, and one for the
    /// result.
    pub(super) fn function(
        &mut self,
        term: &Term,
        matcher: &Match,
        bodies: &[Term],
        expected: Option<Expected>,
    ) -> TypedTerm {
        let span = term.span();
        let by = expected.map_or(span, |expected| expected.by);
        let parameters: Vec<Type> = (0..matcher.arity).map(|_| self.fresh()).collect();
        let result = self.fresh();
        let found = self.store.function(&parameters, result, span);
        self.unify_expected(expected, found, span, Role::Other)?;
        let rule = if matches!(matcher.style, MatchStyle::Equations(_)) {
            TypingRule::RSC
        } else {
            TypingRule::RAbs
        };
        let judgement = self.open_term(rule, term);
        let subjects: Vec<Expected> = parameters.iter().map(|&of| Expected { of, by }).collect();
        self.clauses(matcher, bodies, &subjects, Expected { of: result, by })?;
        Ok(self.conclude(judgement, found, span))
    }

    /// Every pattern has the type of its subject, and every body that of the result.
    fn clauses(
        &mut self,
        matcher: &Match,
        bodies: &[Term],
        subjects: &[Expected],
        result: Expected,
    ) -> Result<(), Diagnostic> {
        let declarations = self.program.declarations.clone();
        let outer_variables = self.type_variables.clone();
        for (clause @ Clause { span, node, .. }, body) in matcher.clauses.iter().zip(bodies) {
            let written = declarations.patterns.get(node);
            let mut walk = PatternWalk {
                names: clause.binders.iter(),
                bound: Vec::new(),
                signatures: written.map_or(&[], |written| &written.signatures),
                count: 0,
                literals: Vec::new(),
            };
            for (position, (pattern, &subject)) in clause.patterns.iter().zip(subjects).enumerate()
            {
                let place = written
                    .and_then(|written| written.spans.get(position))
                    .unwrap_or(span);
                self.pattern(pattern, subject, *place, &mut walk)?;
            }
            if !walk.literals.is_empty() {
                self.findings
                    .literal_patterns
                    .insert(TermAddress::of(body), std::mem::take(&mut walk.literals));
            }
            let judgement = self.open(
                TypingRule::RAlt,
                || TypingSubject::Clause(clause.clone(), matcher.style, body.clone()),
                &walk.bound,
                *span,
            );
            let found = self.assuming(*node, &walk.bound, |this| this.infer(body, Some(result)))?;
            self.conclude_quietly(judgement, found);
            self.type_variables.clone_from(&outer_variables);
        }
        Ok(())
    }

    /// Unifies the pattern's type with its subject's, and adds its variables to `walk`.
    fn pattern(
        &mut self,
        pattern: &Pattern,
        subject: Expected,
        place: Span,
        walk: &mut PatternWalk,
    ) -> Result<(), Diagnostic> {
        for (position, written) in walk.signatures {
            if *position == walk.count {
                let declared = self.pattern_signature(written)?;
                self.unify_expected(Some(subject), declared, written.span, Role::Pattern)?;
            }
        }
        walk.count += 1;
        let binds_a_name = matches!(
            pattern,
            Pattern::Variable | Pattern::As(_) | Pattern::Kept(_)
        );
        if binds_a_name && let Some(&name) = walk.names.next() {
            walk.bound.push((name, subject.of));
        }
        match pattern {
            Pattern::Variable | Pattern::Wildcard => {}
            Pattern::As(inner) | Pattern::Kept(inner) | Pattern::Strict(inner) => {
                self.pattern(inner, subject, place, walk)?;
            }
            Pattern::Literal(literal) => {
                let (found, number) = self.literal(literal, place);
                if let (Some(number), Some(class)) = (
                    number,
                    self.program.declarations.standard_class(StandardClass::Eq),
                ) {
                    let equality = self.want(
                        Predicate::new(class, found),
                        Need {
                            by: Needer::Number,
                            span: place,
                        },
                    );
                    walk.literals.push(LiteralPattern { number, equality });
                }
                self.unify_expected(Some(subject), found, place, Role::Pattern)?;
            }
            Pattern::Data(constructor, patterns) => {
                let (fields, found) = self.instantiate_constructor(constructor, place);
                self.unify_expected(Some(subject), found, place, Role::Pattern)?;
                for (pattern, of) in patterns.iter().zip(fields) {
                    self.pattern(pattern, Expected { of, ..subject }, place, walk)?;
                }
            }
        }
        Ok(())
    }
}
