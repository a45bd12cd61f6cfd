//! A failed equation as an error: what was expected, what was found, and where each comes from.
//!
//! The equation that fails may be between *parts* of the *whole* types that the program asked to be
//! equal, and the message names both.

use super::Checker;
use super::print::TypePrinter;
use super::store::{BindFailure, Type, TypeConstructor, TypeContent};
use super::unify::{Failure, Requirement, Role, Side, TypeEquation};
use crate::source::{Diagnostic, ErrorKind, Span};

pub fn type_error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(ErrorKind::Type, message).at(span)
}

impl Checker {
    /// The type error for an equation that has no solution.
    pub(super) fn explain(&self, equation: &TypeEquation, failure: &Failure) -> Diagnostic {
        let store = &self.store;
        let requirement = equation.demand;
        let [expected_part, found_part] = match equation.sides {
            [left, right] if equation.is_turned => [right, left],
            sides => sides,
        };
        let mut explainer = Explainer {
            checker: self,
            printer: TypePrinter::new(store, &[requirement.expected, requirement.found]),
            requirement,
            expected_part,
            found_part,
        };
        if requirement.role == Role::Argument {
            let function = requirement.expected;
            match store.head(function) {
                // Of the two function types, only the parameters are worth showing.
                Some(TypeConstructor::Arrow) => {
                    explainer.requirement.expected = store.parameter_of(function);
                    explainer.requirement.found = store.parameter_of(requirement.found);
                }
                None if store.is_unsolved(function) => {}
                _ => return explainer.not_a_function(),
            }
        }
        match failure {
            Failure::Refused(BindFailure::Occurs) => {
                let applies_variable =
                    requirement.role == Role::Argument && store.is_unsolved(requirement.expected);
                explainer.infinite_type(equation, applies_variable)
            }
            _ => explainer.mismatch(failure),
        }
    }

    /// Where in the user's text a side of an equation got its type.
    fn provenance(&self, side: Side) -> Option<Span> {
        let is_own =
            |span: &Span| *span != Span::NONE && !self.program.style.library.contains(*span);
        [self.store[side.of].origin, side.decided]
            .into_iter()
            .find(is_own)
    }
}

struct Explainer<'a> {
    checker: &'a Checker,
    printer: TypePrinter<'a>,
    /// It has the whole types.
    requirement: Requirement,
    expected_part: Side,
    found_part: Side,
}

impl Explainer<'_> {
    /// The whole types and then the parts, each expected and then found. Variables get their
    /// letters in this order.
    fn written_types(&mut self) -> [String; 4] {
        let Requirement {
            expected, found, ..
        } = self.requirement;
        [expected, found, self.expected_part.of, self.found_part.of]
            .map(|of| self.printer.short(of))
    }

    /// Something that is no function is applied to an argument.
    fn not_a_function(&mut self) -> Diagnostic {
        let Requirement {
            place, expecter, ..
        } = self.requirement;
        let function = self.printer.short(self.requirement.expected);
        let argument = self.checker.store.parameter_of(self.requirement.found);
        let argument = self.printer.short(argument);
        let message = format!("expected a function, but found `{function}`");
        let mut error = type_error(expecter, message)
            .label(expecter, format!("this has type `{function}`"))
            .label(place, format!("but it is applied to this `{argument}`"))
            .hint("is there an argument too many, or an operator or brackets too few?");
        if let Some(span) = self.checker.provenance(self.expected_part)
            && !expecter.contains(span)
            && !span.contains(place)
        {
            error = error.label(span, format!("`{function}` comes from here"));
        }
        error
    }

    /// The occurs check has failed.
    fn infinite_type(&mut self, equation: &TypeEquation, applies_variable: bool) -> Diagnostic {
        let Requirement {
            place, expecter, ..
        } = self.requirement;
        let [whole_expected, whole_found, ..] = self.written_types();
        let [variable, around] = equation.sides.map(|side| self.printer.short(side.of));
        let message = format!(
            "the type `{variable}` would have to contain itself: `{variable}` = `{around}`"
        );
        let error =
            type_error(place, message).hint("no finite type does; this is the occurs check");
        if applies_variable {
            let argument = self.checker.store.parameter_of(self.requirement.found);
            let here = format!("this has type `{}`", self.printer.short(argument));
            let there = format!("this has type `{whole_expected}`, and is applied to it");
            error.label(place, here).label(expecter, there)
        } else {
            let here = format!("this has type `{whole_found}`");
            let there = format!("`{whole_expected}` is expected because of this");
            error.label(place, here).label(expecter, there)
        }
    }

    /// The types differ.
    fn mismatch(&mut self, failure: &Failure) -> Diagnostic {
        let Requirement {
            place, expecter, ..
        } = self.requirement;
        let [whole_expected, whole_found, part_expected, part_found] = self.written_types();
        let mut message = format!("expected `{whole_expected}`, but found `{whole_found}`");
        if part_expected != whole_expected || part_found != whole_found {
            message.push_str(&format!(": `{part_found}` is not `{part_expected}`"));
        }
        if part_expected == part_found {
            message.push_str(&format!(": two types have the name `{part_found}`"));
        }
        let noun = match self.requirement.role {
            Role::Pattern => "this pattern",
            Role::Statement => "this statement",
            Role::Argument | Role::Other => "this",
        };
        let mut error =
            type_error(place, message).label(place, format!("{noun} has type `{whole_found}`"));
        let reason = self
            .checker
            .provenance(self.expected_part)
            .filter(|&span| span != place)
            .unwrap_or(expecter);
        if reason != place && reason != Span::NONE {
            let label = format!("`{part_expected}` is expected because of this");
            error = error.label(reason, label);
        }
        if let Some(span) = self.checker.provenance(self.found_part)
            && !place.contains(span)
            && !span.contains(place)
            && span != reason
        {
            error = error.label(span, format!("`{part_found}` comes from here"));
        }
        error.hint = self.mismatch_hint(failure);
        error
    }

    fn mismatch_hint(&mut self, failure: &Failure) -> Option<String> {
        let store = &self.checker.store;
        let parts = [self.expected_part.of, self.found_part.of];
        if let [TypeContent::Rigid(one), TypeContent::Rigid(other)] =
            parts.map(|of| &store[of].kind)
            && one == other
        {
            return Some(format!(
                "each signature has its own variables, so the inner `{one}` is not the outer one; \
                 leave the inner signature out"
            ));
        }
        if let Some(hint) = conversion(parts.map(|of| store.head(of))) {
            return Some(hint.into());
        }
        if self.requirement.role == Role::Statement
            && store.head(self.requirement.found) != Some(TypeConstructor::Arrow)
        {
            return Some("every statement of a `do` block is in the same monad; a plain value is named with `let`".into());
        }
        let is_rigid = |of: &Type| matches!(store[*of].kind, TypeContent::Rigid(_));
        let rigid = match failure {
            Failure::Refused(BindFailure::Escapes(rigid)) => Some(*rigid),
            _ => parts.into_iter().find(is_rigid),
        };
        if let Some(rigid) = rigid {
            let variable = self.printer.short(rigid);
            return Some(capital_hint(&variable).unwrap_or(format!(
                "a signature promises to work for every type `{variable}`, not for one in particular"
            )));
        }
        let is_function = |of| store.head(of) == Some(TypeConstructor::Arrow);
        if is_function(self.requirement.found) && !is_function(self.requirement.expected) {
            return Some("is an argument missing, or is there a parameter too many?".into());
        }
        None
    }
}

/// For a type variable that was probably meant as a type, such as `int`.
pub(super) fn capital_hint(variable: &str) -> Option<String> {
    let meant = [
        "Int", "Integer", "Double", "Float", "Bool", "Char", "String",
    ]
    .into_iter()
    .find(|name| name.to_lowercase() == variable)?;
    Some(format!(
        "did you mean `{meant}`? With a small letter it is a type variable"
    ))
}

/// How to get a number of the expected type from one of the type that was found.
fn conversion([expected, found]: [Option<TypeConstructor>; 2]) -> Option<&'static str> {
    use TypeConstructor::{Double, Float, Int, Integer};
    Some(match (expected?, found?) {
        (Int | Integer | Double | Float, Int | Integer) => {
            "`fromIntegral` converts a whole number to any other kind of number"
        }
        (Int | Integer, Double | Float) => {
            "`round`, `floor` and `truncate` make a whole number, and `fromIntegral` goes the other way"
        }
        (Double | Float, Double | Float) => "`realToFrac` converts between them",
        _ => return None,
    })
}
