//! Unification, by the rules of Sabel 5.2.
//!
//! The equations wait in a queue. Each rule takes the first, and either solves it, puts simpler
//! ones in its place, or fails.

use rustc_hash::FxHashSet;

use super::Checker;
use super::log::{Deed, TypingRule};
use super::store::{Arguments, BindFailure, Type, TypeConstructor, TypeContent};
use crate::source::{Diagnostic, Span};

/// After this many steps, a pair of types is decomposed only once. Types that share their parts
/// would otherwise be compared in exponential time.
const STEPS_BEFORE_REMEMBERING: usize = 1000;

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
    /// An action of a `do` block.
    Statement,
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

/// Why an equation has no solution.
pub enum Failure {
    /// The sides are different type constructors or rigid variables.
    Clash,
    Refused(BindFailure),
}

impl Checker {
    /// A recorded inference collects its equations, as the book does. A plain one solves each at
    /// once.
    pub(super) fn unify(&mut self, requirement: Requirement) -> Result<(), Diagnostic> {
        let types = [requirement.expected, requirement.found];
        let sides = types.map(|of| Side {
            of,
            decided: Span::NONE,
        });
        let entry = self.log.as_mut().map_or(0, |log| log.add_equation(types));
        self.equations.push_back(TypeEquation {
            sides,
            demand: requirement,
            is_turned: false,
            entry,
        });
        if self.log.is_some() {
            Ok(())
        } else {
            self.solve()
        }
    }

    /// Applies the rules until no equation is left, or one fails.
    pub(super) fn solve(&mut self) -> Result<(), Diagnostic> {
        let mut decomposed = FxHashSet::default();
        let mut steps = 0;
        while let Some(mut equation) = self.equations.pop_front() {
            let place = equation.demand.place;
            self.within_limits(place)?;
            self.store.spend();
            steps += 1;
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
                (TypeContent::Variable(_), _) => self.solve_for(left, right, place),
                (_, TypeContent::Variable(_)) => Ok(self.orient(equation)),
                _ if steps > STEPS_BEFORE_REMEMBERING && !decomposed.insert((left, right)) => {
                    Ok(TypingRule::Elim)
                }
                (TypeContent::Built(head, these), TypeContent::Built(other, those))
                    if head == other && these.len() == those.len() =>
                {
                    Ok(self.decompose(equation, *head, [these.clone(), those.clone()]))
                }
                (TypeContent::Built(TypeConstructor::Apply, _), _)
                | (_, TypeContent::Built(TypeConstructor::Apply, _)) => {
                    self.decompose_application(equation)
                }
                _ => Err(Failure::Clash),
            };
            match outcome {
                Ok(rule) => self.record(rule, place, Deed::Unified(equation.entry)),
                Err(failure) => return Err(self.fail_to_unify(&equation, &failure)),
            }
        }
        Ok(())
    }

    /// Records the rule by which `equation` fails, and gives the type error.
    fn fail_to_unify(&mut self, equation: &TypeEquation, failure: &Failure) -> Diagnostic {
        let is_function = |side: &Side| self.store.head(side.of) == Some(TypeConstructor::Arrow);
        let rule = match failure {
            Failure::Refused(BindFailure::Occurs) => TypingRule::OccursCheck,
            _ if equation.sides.iter().any(is_function) => TypingRule::Fail2,
            _ => TypingRule::Fail1,
        };
        self.record(rule, equation.demand.place, Deed::Unified(equation.entry));
        self.explain(equation, failure)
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
        let [left, right] = equation.sides;
        self.put_first(TypeEquation {
            sides: [right, left],
            is_turned: !equation.is_turned,
            ..equation
        });
        TypingRule::Orient
    }

    /// `T σ₁ … σₙ ≐ T τ₁ … τₙ` becomes `σ₁ ≐ τ₁, …, σₙ ≐ τₙ`, and likewise for the arrow.
    fn decompose(
        &mut self,
        equation: TypeEquation,
        head: TypeConstructor,
        [these, those]: [Arguments; 2],
    ) -> TypingRule {
        let [left, right] = equation.sides;
        for (&this, &that) in these.iter().zip(&those).rev() {
            let sides = [Side { of: this, ..left }, Side { of: that, ..right }];
            self.put_first(TypeEquation { sides, ..equation });
        }
        if head == TypeConstructor::Arrow {
            TypingRule::Decompose2
        } else {
            TypingRule::Decompose1
        }
    }

    /// `m σ ≐ T τ₁ … τₙ` becomes `m ≐ T τ₁ … τₙ₋₁, σ ≐ τₙ`.
    fn decompose_application(&mut self, equation: TypeEquation) -> Result<TypingRule, Failure> {
        match equation.sides.map(|side| self.store.split_last(side.of)) {
            [Some(left), Some(right)] => {
                let parts =
                    [left, right].map(|(function, last)| Arguments::from_buf([function, last]));
                Ok(self.decompose(equation, TypeConstructor::Apply, parts))
            }
            _ => Err(Failure::Clash),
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
