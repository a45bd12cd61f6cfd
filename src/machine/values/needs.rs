//! Why a call cannot go on without one of its arguments, in a student's words.

use super::ordinal;
use crate::scene::Text;
use crate::term::{Atom, DataDeclaration, Match, Name, Pattern, Prim};

pub fn need_of_a_built_in(prim: Prim, position: usize) -> String {
    let name = Text::quote(prim.name());
    match (prim, position) {
        (Prim::Guard, _) => "a guard must be decided".into(),
        (Prim::If | Prim::IfFunction, _) => format!("{name} needs its condition"),
        _ if prim.is_range() => "a range needs its bounds".into(),
        (_, 0) if prim.fixity().is_some() => format!("{name} needs its left side"),
        (_, 1) if prim.fixity().is_some() => format!("{name} needs its right side"),
        _ if prim.arity() == 1 => format!("{name} needs its argument"),
        _ => format!("{name} needs its {} argument", ordinal(position)),
    }
}

/// `is_inside` says that the outside of the argument is known, and a part of it is needed.
pub fn need_of_a_function(name: Name, matcher: &Match, position: usize, is_inside: bool) -> String {
    let name = Text::quote(name.with_all_equations());
    let argument = match matcher.arity {
        1 => "its argument".into(),
        _ => format!("its {} argument", ordinal(position)),
    };
    let patterns = matcher
        .clauses
        .iter()
        .filter_map(|clause| clause.patterns.get(position));
    match patterns
        .map(outermost)
        .find(|pattern| !pattern.is_trivial())
    {
        _ if is_inside => format!("{name} must see more of {argument}"),
        Some(Pattern::Data(constructor, _)) if constructor.data_type == DataDeclaration::List => {
            format!("{name} must see whether its list is empty")
        }
        Some(Pattern::Data(constructor, _))
            if matches!(constructor.data_type, DataDeclaration::Declared(_)) =>
        {
            format!(
                "{name} must see whether {argument} is {}",
                Text::quote(constructor.name)
            )
        }
        Some(Pattern::Literal(Atom::Int(n))) => {
            format!("{name} must see whether {argument} is {}", Text::quote(n))
        }
        _ => format!("{name} needs {argument}"),
    }
}

/// The pattern without the names that are given to the whole of it.
fn outermost(pattern: &Pattern) -> &Pattern {
    match pattern {
        Pattern::As(inner) | Pattern::Kept(inner) => outermost(inner),
        other => other,
    }
}
