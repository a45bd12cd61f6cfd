//! Pattern matching: clauses from top to bottom, patterns from left to right, and nothing
//! evaluated until a pattern has to look at it (Leombruni 3.2).

use smallvec::SmallVec;

use super::{ErrorSort, Obstacle, Seen, Values, route_to_field};
use crate::machine::Status;
use crate::scene::shorten;
use crate::term::{Atom, Match, MatchStyle, Pattern, deep};

/// The values of the variables of a clause.
pub type MatchedValues<R> = SmallVec<[R; 5]>;

/// The clause that matches, and the values of its variables.
pub struct Selected<R> {
    pub index: usize,
    pub values: MatchedValues<R>,
}

/// The function has all its arguments. `None` is the `FAIL` of a pattern lambda.
pub fn select<S: Values>(store: &S, matcher: &Match) -> Result<Option<Selected<S::Ref>>, Obstacle> {
    let mut attempt = Attempt {
        store,
        style: matcher.style,
        position: 0,
        values: MatchedValues::new(),
    };
    for (index, clause) in matcher.clauses.iter().enumerate() {
        if attempt.matches_arguments(&clause.patterns)? {
            let values = attempt.values;
            return Ok(Some(Selected { index, values }));
        }
    }
    let arguments = quoted_arguments(store, matcher);
    let reason = match matcher.style {
        MatchStyle::Lambda if store.style().is_lambda() => return Ok(None),
        MatchStyle::Lambda => format!("the pattern of this lambda does not match {arguments}"),
        MatchStyle::Case => format!("no alternative of this case matches {arguments}"),
        MatchStyle::Equations(name) => format!("no equation of `{name}` matches {arguments}"),
    };
    Err(Obstacle::Error(ErrorSort::FailedMatch, reason))
}

/// The arguments that the user wrote patterns for, for a message.
fn quoted_arguments<S: Values>(store: &S, matcher: &Match) -> String {
    let each: Vec<String> = (matcher.added..matcher.arity)
        .map(|position| format!("`{}`", shorten(&store.quote(store.argument(position)), 60)))
        .collect();
    each.join(" and ")
}

/// An obstacle that was met in a field, as it is seen from the data that has the field.
fn through_field(mut obstacle: Obstacle, index: usize, arity: usize) -> Obstacle {
    if let Obstacle::Needs(_, route) = &mut obstacle {
        route.splice(..0, route_to_field(index, arity));
    }
    obstacle
}

/// The matching of one call against its clauses.
struct Attempt<'a, S: Values> {
    store: &'a S,
    style: MatchStyle,
    /// The argument being matched.
    position: usize,
    /// What the variables of the clause have matched so far.
    values: MatchedValues<S::Ref>,
}

impl<S: Values> Attempt<'_, S> {
    fn matches_arguments(&mut self, patterns: &[Pattern]) -> Result<bool, Obstacle> {
        self.values.clear();
        for (position, pattern) in patterns.iter().enumerate() {
            self.position = position;
            if !self.matches(pattern, self.store.argument(position))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    #[inline(always)]
    fn matches(&mut self, pattern: &Pattern, at: &S::Ref) -> Result<bool, Obstacle> {
        match pattern {
            Pattern::Wildcard => Ok(true),
            Pattern::Variable => {
                self.values.push(self.store.hold(at));
                Ok(true)
            }
            _ => self.matches_compound(pattern, at),
        }
    }

    fn matches_compound(&mut self, pattern: &Pattern, at: &S::Ref) -> Result<bool, Obstacle> {
        match pattern {
            Pattern::As(inner) | Pattern::Kept(inner) => {
                self.values.push(self.store.hold(at));
                self.matches(inner, at)
            }
            Pattern::Data(wanted, patterns)
                if let Some((found, fields)) = self.store.data(at)
                    && wanted.data_type == found.data_type =>
            {
                Ok(wanted.index == found.index && self.matches_fields(patterns, &fields)?)
            }
            _ => self.matches_value(pattern, at),
        }
    }

    /// For any other pattern that has to look at the value, and so needs it evaluated.
    fn matches_value(&mut self, pattern: &Pattern, at: &S::Ref) -> Result<bool, Obstacle> {
        match (pattern, self.store.inspect(at)) {
            (_, Seen::Unevaluated) => Err(Obstacle::Needs(self.position, Vec::new())),
            (_, Seen::Neutral) => Err(Obstacle::Variable),
            (Pattern::Strict(inner), found) => {
                if let Some(inside) = found.inside_newtype() {
                    self.require_inside_newtype(inside)?;
                }
                self.matches(inner, at)
            }
            (Pattern::Literal(Atom::Int(wanted)), Seen::Int(n)) => Ok(*wanted == n),
            (Pattern::Literal(Atom::Real(wanted)), Seen::Real(x)) => {
                Ok(wanted.value() == x.value())
            }
            (Pattern::Literal(Atom::Char(wanted)), Seen::Char(c)) => Ok(*wanted == c),
            (_, found) => Err(self.wrong_type(pattern, &found)),
        }
    }

    fn matches_fields(
        &mut self,
        patterns: &[Pattern],
        fields: &[&S::Ref],
    ) -> Result<bool, Obstacle> {
        for (index, (pattern, field)) in patterns.iter().zip(fields).enumerate() {
            let is_match = self
                .matches(pattern, field)
                .map_err(|obstacle| through_field(obstacle, index, fields.len()))?;
            if !is_match {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A strict pattern looks through a newtype's box, so what is in it must be evaluated too.
    fn require_inside_newtype(&mut self, inside: &S::Ref) -> Result<(), Obstacle> {
        let any_value = Pattern::Strict(Box::new(Pattern::Wildcard));
        deep(|| self.matches_value(&any_value, inside))
            .map_err(|obstacle| through_field(obstacle, 0, 1))?;
        Ok(())
    }

    #[cold]
    fn wrong_type(&self, pattern: &Pattern, found: &Seen<S::Ref>) -> Obstacle {
        let owner = match self.style {
            MatchStyle::Equations(name) => format!("`{name}`"),
            MatchStyle::Case => "this case".into(),
            MatchStyle::Lambda => "this lambda".into(),
        };
        let wanted = match pattern {
            Pattern::Data(constructor, _) => constructor.data_type.description(),
            Pattern::Literal(Atom::Char(_)) => "a character".into(),
            Pattern::Literal(Atom::Real(_)) => "a floating-point number".into(),
            _ if matches!(found, Seen::Real(_)) => "a whole number".into(),
            _ => "a number".into(),
        };
        let found = found.description(self.store.style());
        let reason = format!("a pattern of {owner} needs {wanted}, but meets {found}");
        Obstacle::Halt(Status::Stuck, reason)
    }
}
