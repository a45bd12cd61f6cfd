//! Pattern matching: clauses from top to bottom, patterns from left to right, and nothing
//! evaluated until a pattern has to look at it.

use super::{Obstacle, Seen, Values, route_to_field};
use crate::machine::Status;
use crate::scene::shorten;
use crate::term::{Atom, Match, MatchStyle, Pattern, deep};

/// The clause that matches, and the values of its variables.
pub struct Selected<R> {
    pub index: usize,
    pub values: Vec<R>,
}

/// The function has all its arguments. `None` is the `FAIL` of a pattern lambda.
pub fn select<S: Values>(store: &S, matcher: &Match) -> Result<Option<Selected<S::Ref>>, Obstacle> {
    let mut attempt = Attempt {
        store,
        style: matcher.style,
        position: 0,
        route: Vec::new(),
        values: Vec::new(),
    };
    'clauses: for (index, clause) in matcher.clauses.iter().enumerate() {
        attempt.values.clear();
        for (position, pattern) in clause.patterns.iter().enumerate() {
            attempt.position = position;
            if !attempt.matches(pattern, store.argument(position))? {
                continue 'clauses;
            }
        }
        return Ok(Some(Selected {
            index,
            values: attempt.values,
        }));
    }
    let quote = |position| format!("`{}`", shorten(&store.quote(store.argument(position)), 60));
    let arguments = (matcher.added..matcher.arity)
        .map(quote)
        .collect::<Vec<_>>()
        .join(" and ");
    let reason = match matcher.style {
        MatchStyle::Lambda if store.style().is_lambda() => return Ok(None),
        MatchStyle::Lambda => format!("the pattern of this lambda does not match {arguments}"),
        MatchStyle::Case => format!("no alternative of this case matches {arguments}"),
        MatchStyle::Equations(name) => format!("no equation of `{name}` matches {arguments}"),
    };
    Err(Obstacle::Halt(Status::Error, reason))
}

struct Attempt<'a, S: Values> {
    store: &'a S,
    style: MatchStyle,
    /// The argument being matched, and the way from it to the part being looked at.
    position: usize,
    route: Vec<usize>,
    values: Vec<S::Ref>,
}

impl<S: Values> Attempt<'_, S> {
    fn matches(&mut self, pattern: &Pattern, at: &S::Ref) -> Result<bool, Obstacle> {
        match pattern {
            Pattern::Wildcard => Ok(true),
            Pattern::Variable => {
                self.values.push(self.store.hold(at));
                Ok(true)
            }
            Pattern::As(inner) | Pattern::Kept(inner) => {
                self.values.push(self.store.hold(at));
                self.matches(inner, at)
            }
            _ => self.matches_value(pattern, at),
        }
    }

    fn matches_value(&mut self, pattern: &Pattern, at: &S::Ref) -> Result<bool, Obstacle> {
        match (pattern, self.store.inspect(at)) {
            (_, Seen::Unevaluated) => Err(Obstacle::Needs(
                self.position,
                std::mem::take(&mut self.route),
            )),
            (_, Seen::Neutral) => Err(Obstacle::Variable),
            (Pattern::Strict(inner), found) => {
                if let Some(inside) = found.inside_newtype() {
                    let start = self.route.len();
                    self.route.extend(route_to_field(0, 1));
                    deep(|| {
                        self.matches_value(&Pattern::Strict(Box::new(Pattern::Wildcard)), inside)
                    })?;
                    self.route.truncate(start);
                }
                self.matches(inner, at)
            }
            (Pattern::Literal(Atom::Int(wanted)), Seen::Int(n)) => Ok(*wanted == n),
            (Pattern::Literal(Atom::Char(wanted)), Seen::Char(c)) => Ok(*wanted == c),
            (Pattern::Data(wanted, patterns), Seen::Data(found, fields))
                if wanted.family == found.family =>
            {
                let (mut matched, start) = (wanted.index == found.index, self.route.len());
                for (index, (pattern, field)) in patterns.iter().zip(&fields).enumerate() {
                    self.route.extend(route_to_field(index, fields.len()));
                    matched = matched && self.matches(pattern, field)?;
                    self.route.truncate(start);
                }
                Ok(matched)
            }
            (_, found) => {
                let owner = match self.style {
                    MatchStyle::Equations(name) => format!("`{name}`"),
                    MatchStyle::Case => "this case".into(),
                    MatchStyle::Lambda => "this lambda".into(),
                };
                let wanted = match pattern {
                    Pattern::Data(constructor, _) => constructor.family.description(),
                    Pattern::Literal(Atom::Char(_)) => "a character".into(),
                    _ => "a number".into(),
                };
                Err(Obstacle::Halt(
                    Status::Stuck,
                    format!(
                        "a pattern of {owner} needs {wanted}, but meets {}",
                        found.description(self.store.style())
                    ),
                ))
            }
        }
    }
}
