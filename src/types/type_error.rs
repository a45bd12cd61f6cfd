//! A failed equation as an error: what was expected, what was found, and where each comes from.

use super::Checker;
use super::print::TypePrinter;
use super::store::{BindFailure, TypeConstructor, TypeContent};
use super::unify::{Failure, Requirement, Role, Side, TypeEquation};
use crate::source::{Diagnostic, ErrorKind, Span};

pub fn type_error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(ErrorKind::Type, message).at(span)
}

impl Checker {
    /// Where in the user's text a side of an equation got its type.
    fn provenance(&self, side: Side) -> Option<Span> {
        let is_own =
            |span: &Span| *span != Span::NONE && !self.program.style.library.contains(*span);
        [self.store[side.of].origin, side.decided]
            .into_iter()
            .find(is_own)
    }

    pub(super) fn explain(&self, equation: &TypeEquation, failure: &Failure) -> Diagnostic {
        let (
            store,
            Requirement {
                mut expected,
                mut found,
                place,
                expecter,
                role,
            },
        ) = (&self.store, equation.demand);
        let [mut wanted, mut given] = equation.sides;
        if equation.is_turned {
            (wanted, given) = (given, wanted);
        }
        let mut printer = TypePrinter::new(store, &[expected, found]);
        let applies_variable = role == Role::Argument
            && matches!(
                store[store.resolve(expected)].kind,
                TypeContent::Variable(_)
            );
        if role == Role::Argument {
            let argument = store.arguments(found)[0];
            match &store[store.resolve(expected)].kind {
                TypeContent::Built(TypeConstructor::Arrow, parts) => {
                    (expected, found) = (parts[0], argument)
                }
                TypeContent::Variable(_) => {}
                _ => {
                    let [function, argument] = [expected, argument].map(|of| printer.short(of));
                    let mistake = type_error(
                        expecter,
                        format!("expected a function, but found `{function}`"),
                    )
                    .label(expecter, format!("this has type `{function}`"))
                    .label(place, format!("but it is applied to this `{argument}`"))
                    .hint("is there an argument too many, or an operator or brackets too few?");
                    return match self
                        .provenance(wanted)
                        .filter(|&span| !expecter.contains(span) && !span.contains(place))
                    {
                        Some(span) => mistake.label(span, format!("`{function}` comes from here")),
                        None => mistake,
                    };
                }
            }
        }
        let [whole_expected, whole_found, part_expected, part_found] =
            [expected, found, wanted.of, given.of].map(|of| printer.short(of));
        let mut message = format!("expected `{whole_expected}`, but found `{whole_found}`");
        if let Failure::Refused(BindFailure::Occurs) = failure {
            let [variable, around] = equation.sides.map(|side| printer.short(side.of));
            let message = format!(
                "the type `{variable}` would have to contain itself: `{variable}` = `{around}`"
            );
            let [here, there] = if applies_variable {
                [
                    format!(
                        "this has type `{}`",
                        printer.short(store.arguments(found)[0])
                    ),
                    format!("this has type `{whole_expected}`, and is applied to it"),
                ]
            } else {
                [
                    format!("this has type `{whole_found}`"),
                    format!("`{whole_expected}` is expected because of this"),
                ]
            };
            return type_error(place, message)
                .label(place, here)
                .label(expecter, there)
                .hint("no finite type does; this is the occurs check");
        }
        if (&part_expected, &part_found) != (&whole_expected, &whole_found) {
            message.push_str(&format!(": `{part_found}` is not `{part_expected}`"));
        }
        let noun = if role == Role::Pattern {
            "this pattern"
        } else {
            "this"
        };
        let reason = self
            .provenance(wanted)
            .filter(|&span| span != place)
            .unwrap_or(expecter);
        let mut mistake =
            type_error(place, message).label(place, format!("{noun} has type `{whole_found}`"));
        if reason != place && reason != Span::NONE {
            mistake = mistake.label(
                reason,
                format!("`{part_expected}` is expected because of this"),
            );
        }
        if let Some(span) = self
            .provenance(given)
            .filter(|&span| !place.contains(span) && !span.contains(place) && span != reason)
        {
            mistake = mistake.label(span, format!("`{part_found}` comes from here"));
        }
        let rigid = [wanted.of, given.of]
            .into_iter()
            .find(|&of| matches!(store[of].kind, TypeContent::Rigid(_)));
        mistake.hint = match (failure, rigid) {
            _ if let (TypeContent::Rigid(one), TypeContent::Rigid(other)) =
                (&store[wanted.of].kind, &store[given.of].kind)
                && one == other =>
            {
                Some(format!(
                    "each signature has its own variables, so the inner `{one}` is not the outer one; leave the inner signature out"
                ))
            }
            (&Failure::Refused(BindFailure::Escapes(rigid)), _) | (_, Some(rigid)) => {
                Some(format!(
                    "a signature promises to work for every type `{}`, not for one in particular",
                    printer.short(rigid)
                ))
            }
            _ if store.head(found) == Some(TypeConstructor::Arrow)
                && store.head(expected) != Some(TypeConstructor::Arrow) =>
            {
                Some("is an argument missing, or is there a parameter too many?".into())
            }
            _ => None,
        };
        mistake
    }
}
