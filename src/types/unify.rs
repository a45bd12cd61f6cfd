//! Unification, by the rules of Sabel 5.2.

use rustc_hash::FxHashSet;

use super::Checker;
use super::log::{Deed, TypingRule};
use super::store::{BindFailure, Type, TypeConstructor, TypeContent};
use crate::source::{Diagnostic, Span};

/// The piece of the program that asks for two types to be equal.
#[derive(Clone, Copy, Debug)]
pub struct Requirement {
    pub expected: Type,
    pub found: Type,
    /// Where the type was found, and what expects another.
    pub place: Span,
    pub expecter: Span,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The equation is `function = argument -> result`.
    Argument,
    Pattern,
    Other,
}

#[derive(Clone, Copy, Debug)]
pub struct Side {
    pub of: Type,
    /// The source that last decided a variable on the way to this type.
    pub decided: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct TypeEquation {
    pub sides: [Side; 2],
    pub demand: Requirement,
    /// Whether the expected side is on the right.
    pub is_turned: bool,
    /// Its place in the log, if there is one.
    pub entry: usize,
}

pub enum Failure {
    Clash,
    Refused(BindFailure),
}

impl Checker {
    /// A recorded inference collects its equations, as the book does. A plain one solves each at once.
    pub(super) fn equate(&mut self, demand: Requirement) -> Result<(), Diagnostic> {
        let sides = [demand.expected, demand.found].map(|of| Side {
            of,
            decided: Span::NONE,
        });
        let entry = self
            .log
            .as_mut()
            .map_or(0, |log| log.add_equation([demand.expected, demand.found]));
        self.equations.push_back(TypeEquation {
            sides,
            demand,
            is_turned: false,
            entry,
        });
        if self.log.is_some() {
            Ok(())
        } else {
            self.solve()
        }
    }

    pub(super) fn solve(&mut self) -> Result<(), Diagnostic> {
        // Types that share their parts would otherwise be compared in exponential time.
        let (mut decomposed, mut moves) = (FxHashSet::default(), 0);
        while let Some(mut equation) = self.equations.pop_front() {
            self.within_limits(equation.demand.place)?;
            self.store.spend();
            moves += 1;
            for side in &mut equation.sides {
                let (of, decided) = self.store.follow(side.of);
                *side = Side {
                    of,
                    decided: decided.unwrap_or(side.decided),
                };
            }
            let [left, right] = equation.sides.map(|side| side.of);
            let outcome = match (&self.store[left].kind, &self.store[right].kind) {
                _ if left == right => Ok(TypingRule::Elim),
                (TypeContent::Variable(_), _) => self.solve_for(left, right, equation.demand.place),
                (_, TypeContent::Variable(_)) => Ok(self.orient(equation)),
                _ if moves > 1000 && !decomposed.insert((left, right)) => Ok(TypingRule::Elim),
                (&TypeContent::Built(head, _), &TypeContent::Built(other, _)) if head == other => {
                    Ok(self.decompose(equation, head))
                }
                _ => Err(Failure::Clash),
            };
            let rule = match &outcome {
                Ok(rule) => *rule,
                Err(Failure::Refused(BindFailure::Occurs)) => TypingRule::OccursCheck,
                Err(_)
                    if [left, right]
                        .iter()
                        .any(|&side| self.store.head(side) == Some(TypeConstructor::Arrow)) =>
                {
                    TypingRule::Fail2
                }
                Err(_) => TypingRule::Fail1,
            };
            self.record(rule, equation.demand.place, Deed::Unified(equation.entry));
            if let Err(failure) = outcome {
                let mistake = self.explain(&equation, &failure);
                self.look_for_excuse(&equation, &mistake);
                return Err(mistake);
            }
        }
        Ok(())
    }

    /// `α ≐ τ` puts `τ` for `α` everywhere, unless `α` occurs in `τ`.
    fn solve_for(
        &mut self,
        variable: Type,
        solution: Type,
        place: Span,
    ) -> Result<TypingRule, Failure> {
        self.store
            .bind(variable, solution, place)
            .map(|()| TypingRule::Solve)
            .map_err(Failure::Refused)
    }

    /// `τ ≐ α` becomes `α ≐ τ`.
    fn orient(&mut self, equation: TypeEquation) -> TypingRule {
        self.put_first(TypeEquation {
            sides: [equation.sides[1], equation.sides[0]],
            is_turned: !equation.is_turned,
            ..equation
        });
        TypingRule::Orient
    }

    /// `T σ₁ … σₙ ≐ T τ₁ … τₙ` becomes `σ₁ ≐ τ₁, …, σₙ ≐ τₙ`, and likewise for the arrow.
    fn decompose(&mut self, equation: TypeEquation, head: TypeConstructor) -> TypingRule {
        let [these, those] = equation.sides.map(|side| self.store.arguments(side.of));
        for (&this, &that) in these.iter().zip(&those).rev() {
            let sides = [
                Side {
                    of: this,
                    ..equation.sides[0]
                },
                Side {
                    of: that,
                    ..equation.sides[1]
                },
            ];
            self.put_first(TypeEquation { sides, ..equation });
        }
        if head == TypeConstructor::Arrow {
            TypingRule::Decompose2
        } else {
            TypingRule::Decompose1
        }
    }

    fn put_first(&mut self, equation: TypeEquation) {
        let entry = self.log.as_mut().map_or(0, |log| {
            log.derive_equation(equation.sides.map(|side| side.of))
        });
        self.equations
            .push_front(TypeEquation { entry, ..equation });
    }
}
