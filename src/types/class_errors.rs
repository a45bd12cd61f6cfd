//! What to say when a predicate has no instance, or is ambiguous.

use super::constraints::{Needer, Wanted};
use super::print::TypePrinter;
use super::store::{Level, Time, TypeConstructor, TypeContent};
use super::type_error::{capital_hint, type_error};
use super::{Checker, Lacking};
use crate::source::{Diagnostic, Span};
use crate::term::{Cause, Origin, StandardClass, TypeDefinition};

/// What a message is made of.
struct Words {
    /// `Show Tree`, and its `Tree`.
    predicate: String,
    subject: String,
    /// The one that was wanted at first, if that is another.
    whole: Option<String>,
    needer: String,
}

impl Checker {
    fn words(&self, wanted: &Wanted) -> Words {
        let declarations = &self.program.declarations;
        let mut printer = TypePrinter::new(&self.store, &wanted.predicate.arguments);
        Words {
            predicate: printer.predicate(&wanted.predicate),
            subject: printer.short(wanted.predicate.subject()),
            whole: wanted.whole.as_ref().map(|whole| printer.predicate(whole)),
            needer: match wanted.need.by {
                Needer::Name(name) => format!("`{name}`"),
                Needer::Number => "this number".into(),
                Needer::Text => "this string".into(),
                Needer::Annotation => "this annotation".into(),
                Needer::Result => "printing the result".into(),
                Needer::Superclass(instance) => {
                    format!("`instance {}`", declarations[instance].title)
                }
                Needer::Field(instance) => format!("deriving `{}`", declarations[instance].title),
            },
        }
    }

    pub(super) fn no_instance(&mut self, wanted: &Wanted) -> Diagnostic {
        if let Some(cause) = self.program.declarations.file.unread_instance.clone() {
            return self.needs_what_is_set_aside(wanted, &cause);
        }
        let words = self.words(wanted);
        let Words {
            predicate,
            subject,
            needer,
            ..
        } = &words;
        let span = wanted.need.span;
        let (head, _) = self.store.spine_at(wanted.predicate.subject(), Time::NEVER);
        if matches!(self.store[head].kind, TypeContent::Rigid(_)) {
            let error = type_error(
                span,
                format!("{needer} needs `{predicate}`, which the signature does not give"),
            );
            return self
                .with_origin(
                    error,
                    self.store[head].origin,
                    format!("`{subject}` may be any type"),
                )
                .hint(capital_hint(subject).unwrap_or(format!(
                    "put `{predicate} =>` before the type, or add it to the context there"
                )));
        }
        let class = self.standard(wanted.predicate.class);
        let message = match (wanted.need.by, class) {
            (Needer::Number, Some(StandardClass::Num)) => {
                format!("expected `{subject}`, but found a number")
            }
            (Needer::Number, Some(StandardClass::Fractional)) => {
                format!("expected `{subject}`, but found a fraction")
            }
            _ => format!("{needer} needs an instance `{predicate}`, and there is none"),
        };
        let mut error = type_error(span, message);
        if let Some(whole) = &words.whole {
            error = error.label(span, format!("this needs `{whole}`, and so `{predicate}`"));
        }
        let (_, decided) = self.store.follow(wanted.predicate.subject());
        let origins = [Some(self.store[head].origin), decided];
        if let Some(origin) = origins
            .into_iter()
            .flatten()
            .find(|&origin| self.is_elsewhere(origin, span))
        {
            error = error.label(origin, format!("`{subject}` comes from here"));
        }
        Diagnostic {
            hint: self.remedy(wanted, &words),
            ..error
        }
    }

    fn is_elsewhere(&self, origin: Span, place: Span) -> bool {
        origin != Span::NONE && !origin.contains(place) && !self.program.style.is_librarys(origin)
    }

    fn with_origin(&self, error: Diagnostic, origin: Span, label: String) -> Diagnostic {
        if self.is_elsewhere(origin, error.span) {
            error.label(origin, label)
        } else {
            error
        }
    }

    fn remedy(&self, wanted: &Wanted, Words { predicate, .. }: &Words) -> Option<String> {
        use StandardClass::{Floating, Fractional, Num, Whole};
        use TypeConstructor::{Arrow, Double, Float, Int, Integer};
        let declarations = &self.program.declarations;
        let class = &declarations[wanted.predicate.class];
        let head = self.store.head(wanted.predicate.subject())?;
        let own_type = declarations.types.iter().find(|declared| {
            declared.origin != Origin::Library && matches!(declared.definition, TypeDefinition::Data(data, _) if TypeConstructor::Data(data) == head)
        });
        let is_by =
            |spelling| matches!(wanted.need.by, Needer::Name(name) if name.as_str() == spelling);
        let is_for_a_number = wanted.need.by == Needer::Number;
        let advice = match (class.standard, head) {
            (Some(Fractional | Floating), _) if !self.has_classes() => {
                Some("with plain types every number is an `Int`")
            }
            (Some(Fractional), Int | Integer) if is_by("/") => Some(
                "`/` is for fractions: convert with `fromIntegral` first, or divide whole numbers with `div`",
            ),
            (Some(Fractional | Floating), Int | Integer) => {
                Some("convert a whole number with `fromIntegral` first")
            }
            (Some(Whole), Double | Float) => {
                Some("make it a whole number first, with `round`, `floor` or `truncate`")
            }
            (Some(Num), TypeConstructor::LIST) if !is_for_a_number => Some(
                "a list or a string is no number: `++` joins two, `read` makes a number of a string, \
                 and `show` a string of a number",
            ),
            (Some(Num), Arrow) if is_by("-") => {
                Some("is an argument missing? A negative one needs brackets, as in `abs (-1)`")
            }
            (Some(Num), Arrow) => Some(
                "a number and a function are mixed up: is there an argument too few, or too many?",
            ),
            (_, Arrow) => Some("it is a function: is an argument missing?"),
            _ => None,
        };
        if let Some(advice) = advice {
            return Some(advice.into());
        }
        if let (Some(standard), Some(own)) = (class.standard, own_type)
            && standard.can_be_derived()
            && !standard.is_over_elements()
        {
            return Some(format!(
                "add `deriving {}` to the declaration of `{}`",
                class.name, own.name
            ));
        }
        if is_for_a_number || own_type.is_none() && class.origin == Origin::Library {
            return None;
        }
        Some(match wanted.need.by {
            Needer::Superclass(_) => format!(
                "`{}` is its superclass, so write `instance {predicate} where …` too",
                class.name
            ),
            _ => format!("write `instance {predicate} where …`"),
        })
    }

    pub(super) fn ambiguity(&mut self, wanted: &Wanted) -> Diagnostic {
        // What would have decided it may be among what is set aside.
        if let (Some(cause), true) = (
            self.program.declarations.file.set_aside.clone(),
            self.level == Level::TOP,
        ) {
            return self.needs_what_is_set_aside(wanted, &cause);
        }
        let Words {
            predicate,
            subject,
            needer,
            ..
        } = self.words(wanted);
        let message = format!(
            "the type is ambiguous: {needer} needs `{predicate}`, and nothing says which type `{subject}` is"
        );
        let example = self
            .example_for(wanted)
            .map_or(String::new(), |example| format!(", such as `{example}`"));
        type_error(wanted.need.span, message).hint(format!("annotate the value that has the type `{subject}`, as `(… :: T)`, with one type for `T`{example}"))
    }

    /// A type in the class, the user's own if there is one.
    fn example_for(&mut self, wanted: &Wanted) -> Option<String> {
        let declarations = self.program.declarations.clone();
        let all = self.instances_of(wanted.predicate.class);
        let own = all
            .iter()
            .find(|&&id| declarations[id].origin != Origin::Library)
            .copied();
        let instance =
            own.or_else(|| self.instance_at(wanted.predicate.class, TypeConstructor::Int))?;
        let subject = self.known_instance(instance).ok()?.head.subject();
        Some(TypePrinter::new(&self.store, &[]).short(subject))
    }

    /// What wants the predicate is to be set aside as well.
    pub(super) fn needs_what_is_set_aside(&mut self, wanted: &Wanted, cause: &Cause) -> Diagnostic {
        let Words { predicate, .. } = self.words(wanted);
        let diagnostic = Diagnostic {
            message: format!(
                "`{predicate}` depends on what is set aside: {}",
                cause.diagnostic.message
            ),
            span: wanted.need.span,
            ..cause.diagnostic.clone()
        };
        let diagnostic = diagnostic.label(cause.diagnostic.span, "the cause");
        if let Some(subject) = wanted.owner {
            self.lacking.push(Lacking {
                subject,
                cause: Cause {
                    need: cause.need,
                    diagnostic: diagnostic.clone(),
                },
            });
        }
        diagnostic
    }
}
