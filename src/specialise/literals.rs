//! Overloaded literals (Report 3.2 and 3.17.2). At a built-in type one is an atom. At any other it
//! is a call of `fromInteger`, `fromRational` or `fromString`, and in a pattern a test with `==`.

use std::rc::Rc;

use super::dictionaries::{Dictionary, DictionaryId};
use super::{Specialised, Specialiser};
use crate::source::{Diagnostic, ErrorKind, Span};
use crate::term::{
    Atom, BuiltInType, Clause, Form, Integer, Match, MatchStyle, Name, Node, NodeId, Pattern,
    Precision, Prim, Real, Shape, ShapeKind, Sugar, Term, TooLarge, TypeHead, deep,
};
use crate::types::evidence::{LiteralPattern, TermAddress};

/// A clause whose literals are atoms, or else variables that must pass its `tests`.
struct TestedClause {
    clause: Clause,
    tests: Vec<Term>,
    body: Term,
}

/// How far the patterns of a clause have been rewritten.
struct PatternWalk<'a> {
    literals: std::slice::Iter<'a, LiteralPattern>,
    binders: Vec<Name>,
    /// How many binders lie before the next pattern.
    bound: usize,
    tests: Vec<Term>,
    span: Span,
}

impl Specialiser<'_> {
    pub(super) fn literal(&mut self, term: &Term, dictionary: DictionaryId) -> Specialised {
        let site = term.site();
        let Node::Atom(atom @ (Atom::Int(_) | Atom::Real(_))) = term.node() else {
            return self.string(term, dictionary);
        };
        let digits = match self.style.sugars.of(site.node) {
            Some(Sugar::Literal(digits)) => digits.to_string(),
            _ => digits_of(atom),
        };
        match self.number_type(dictionary) {
            Some(number) => {
                if let (Atom::Int(n), BuiltInType::Double | BuiltInType::Float) = (atom, number)
                    && site.node != NodeId::NONE
                {
                    self.style.sugars.record(site.node, Sugar::Whole(n.clone()));
                }
                Ok(Term::atom(at_type(atom, &digits, number), site))
            }
            None => self.converted(atom, &digits, dictionary, site.span),
        }
    }

    fn string(&mut self, text: &Term, dictionary: DictionaryId) -> Specialised {
        if let Dictionary::Instance(instance, _) = self.dictionaries.get(dictionary)
            && self.declarations[instance].head.arguments[0].head == TypeHead::List
        {
            return Ok(text.clone());
        }
        Ok(Term::app(
            self.prelude("fromString", &[dictionary], text.span())?,
            text.clone(),
            text.span(),
        ))
    }

    /// The call that a number stands for, which is still written as that number.
    fn converted(
        &mut self,
        atom: &Atom,
        digits: &str,
        dictionary: DictionaryId,
        span: Span,
    ) -> Specialised {
        let too_large =
            |limit: TooLarge| Diagnostic::new(ErrorKind::Limit, limit.to_string()).at(span);
        let magnitude = digits.trim_start_matches('-');
        let (number, conversion, argument) = match atom {
            Atom::Real(_) => {
                let parts = decimal(magnitude)
                    .map_err(too_large)?
                    .map(|part| Term::atom(part, span));
                (
                    self.superclass(dictionary, 0)?,
                    "fromRational",
                    Term::apply(self.prelude("decimal", &[], span)?, parts, span),
                )
            }
            _ => (
                dictionary,
                "fromInteger",
                Term::atom(Integer::parse(magnitude).map_err(too_large)?, span),
            ),
        };
        let site = self.nodes.site(span);
        if !self.options.is_for_a_stage {
            self.style
                .sugars
                .record(site.node, Sugar::Literal(Name::new(magnitude)));
        }
        let call = Term::app(
            self.prelude(conversion, &[dictionary], span)?,
            argument,
            site,
        );
        if magnitude.len() == digits.len() {
            return Ok(call);
        }
        Ok(Term::app(
            self.prelude("negate", &[number], span)?,
            call,
            span,
        ))
    }

    pub(super) fn clauses(
        &mut self,
        term: &Term,
        form: &Form<Term>,
        matcher: &Match,
    ) -> Specialised {
        let mut tested = Vec::new();
        for (clause, body) in matcher.clauses.iter().zip(&form.children) {
            tested.push(self.tested_clause(clause, body)?);
        }
        let is_unchanged = tested
            .iter()
            .zip(&matcher.clauses)
            .all(|(new, old)| new.clause.patterns == old.patterns);
        if is_unchanged {
            let bodies = tested.into_iter().map(|each| each.body).collect();
            return Ok(Term::form(form.shape.clone(), bodies, term.site()));
        }
        Ok(self
            .with_tests(matcher, tested, term.span())
            .at(term.site()))
    }

    fn tested_clause(&mut self, clause: &Clause, body: &Term) -> Result<TestedClause, Diagnostic> {
        let mut tested = TestedClause {
            clause: clause.clone(),
            tests: Vec::new(),
            body: self.term(body)?,
        };
        let Some(literals) = self
            .checker
            .findings
            .literal_patterns
            .get(&TermAddress::of(body))
            .cloned()
        else {
            return Ok(tested);
        };
        let mut walk = PatternWalk {
            literals: literals.iter(),
            binders: clause.binders.clone(),
            bound: 0,
            tests: Vec::new(),
            span: clause.span,
        };
        for pattern in Rc::make_mut(&mut tested.clause.patterns) {
            self.pattern(pattern, &mut walk)?;
        }
        tested.clause.binders = walk.binders;
        tested.tests = walk.tests;
        Ok(tested)
    }

    fn pattern(&mut self, pattern: &mut Pattern, walk: &mut PatternWalk) -> Result<(), Diagnostic> {
        if matches!(
            pattern,
            Pattern::Variable | Pattern::As(_) | Pattern::Kept(_)
        ) {
            walk.bound += 1;
        }
        match pattern {
            Pattern::As(inner) | Pattern::Kept(inner) | Pattern::Strict(inner) => {
                self.pattern(inner, walk)?
            }
            Pattern::Data(_, fields) => {
                for field in fields {
                    self.pattern(field, walk)?;
                }
            }
            Pattern::Literal(atom @ (Atom::Int(_) | Atom::Real(_))) => {
                let Some(evidence) = walk.literals.next() else {
                    return Ok(());
                };
                let number = self.dictionary(evidence.number)?;
                let digits = digits_of(atom);
                if let Some(built_in) = self.number_type(number) {
                    *atom = at_type(atom, &digits, built_in);
                    return Ok(());
                }
                let (span, name) = (walk.span, self.new_name(Name::new("k")));
                let equality = self.dictionary(evidence.equality)?;
                let operands = [
                    Term::var(name, span),
                    self.converted(atom, &digits, number, span)?,
                ];
                walk.tests.push(Term::apply(
                    self.prelude("==", &[equality], span)?,
                    operands,
                    span,
                ));
                walk.binders.insert(walk.bound, name);
                walk.bound += 1;
                *pattern = Pattern::Variable;
            }
            Pattern::Variable | Pattern::Wildcard | Pattern::Literal(_) => {}
        }
        Ok(())
    }

    /// The clauses like those of `written`. The first one with tests, and all after it, become
    /// `x -> let rest = (those after it) in case x of { it -> if tests then … else rest x; _ -> rest x }`.
    fn with_tests(&mut self, written: &Match, mut clauses: Vec<TestedClause>, span: Span) -> Term {
        if let Some(position) = clauses.iter().position(|each| !each.tests.is_empty()) {
            let later = clauses.split_off(position + 1);
            let TestedClause {
                clause,
                tests,
                body,
            } = clauses.remove(position);
            let style = if written.style == MatchStyle::Lambda {
                MatchStyle::Case
            } else {
                written.style
            };
            let after = |tried: usize| Match {
                style,
                skipped: written.skipped + tried,
                clauses: Vec::new(),
                ..*written
            };
            let rest = deep(|| self.with_tests(&after(position + 1), later, span));
            let names: Vec<Name> = (0..written.arity)
                .map(|_| self.new_name(Name::new("x")))
                .collect();
            let applied = |function: Term| {
                Term::apply(
                    function,
                    names.iter().map(|&name| Term::var(name, span)),
                    span,
                )
            };
            let rest_name = self.new_name(Name::new("rest"));
            let otherwise = applied(Term::var(rest_name, span));
            let guarded = tests.into_iter().rfold(body, |inner, test| {
                Term::apply(
                    Term::atom(Prim::If, span),
                    [test, inner, otherwise.clone()],
                    span,
                )
            });
            let attempt = matching(
                &after(position),
                vec![
                    (clause, guarded),
                    (Clause::anything(written.arity, span), otherwise),
                ],
                span,
            );
            clauses.push(TestedClause {
                body: Term::form(
                    Shape::new(ShapeKind::Let(rest_name)),
                    vec![rest, applied(attempt)],
                    span,
                ),
                clause: Clause::made(vec![Pattern::Variable; names.len()], names, span),
                tests: Vec::new(),
            });
        }
        matching(
            written,
            clauses
                .into_iter()
                .map(|each| (each.clause, each.body))
                .collect(),
            span,
        )
    }
}

fn matching(like: &Match, clauses: Vec<(Clause, Term)>, span: Span) -> Term {
    let (clauses, bodies) = clauses.into_iter().unzip();
    Term::form(
        Shape::new(ShapeKind::Match(Match { clauses, ..*like })),
        bodies,
        span,
    )
}

fn digits_of(number: &Atom) -> String {
    match number {
        Atom::Int(n) => n.to_string(),
        Atom::Real(x) => x.to_string(),
        _ => String::new(),
    }
}

fn at_type(number: &Atom, digits: &str, built_in: BuiltInType) -> Atom {
    match (number, built_in) {
        (Atom::Int(n), BuiltInType::Int) => n.wrapped().into(),
        (Atom::Int(_), BuiltInType::Double) => Real::parse(digits, Precision::Double).into(),
        (_, BuiltInType::Float) => Real::parse(digits, Precision::Float).into(),
        _ => number.clone(),
    }
}

/// `1.25e3` as 125 and the power of ten, 1.
fn decimal(digits: &str) -> Result<[Integer; 2], TooLarge> {
    let digits = digits.replace('_', "");
    let (mantissa, exponent) = digits.split_once(['e', 'E']).unwrap_or((&digits, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let size = Integer::parse(exponent.trim_start_matches(['+', '-']))?;
    let shift = Integer::Small(-(fraction.len() as i64));
    let power = if exponent.starts_with('-') {
        shift.minus(&size)?
    } else {
        shift.plus(&size)?
    };
    Ok([Integer::parse(&format!("{whole}{fraction}"))?, power])
}
