//! The built-ins that stand in for Haskell's type classes: they work on any data by its structure.

use std::cmp::Ordering;

use super::builtins::{BuiltInCall, BuiltInResult, error, number};
use super::show::{Hindrance, Piece, character, layer};
use super::{Obstacle, Seen, Template, Values};
use crate::machine::Status;
use crate::term::{Atom, Constructor, Integer, Prim};
use crate::term::{DataDeclaration, TypeRepId};

/// How much of a value that is already evaluated one step of `show` writes.
const SHOWN_AT_ONCE: usize = 200;

impl<S: Values> BuiltInCall<'_, S> {
    /// Data is compared by constructor and then field by field, one layer a step.
    pub fn compare(&self, result: impl Fn(Ordering) -> Atom) -> BuiltInResult<S> {
        let (left, right) = (self.value(0)?, self.value(1)?);
        let (ordering, mut pairs) = match (&left, &right) {
            (Seen::Int(a), Seen::Int(b)) => (a.cmp(b), Vec::new()),
            (Seen::Char(a), Seen::Char(b)) => (a.cmp(b), Vec::new()),
            (Seen::Data(a, these), Seen::Data(b, those)) if a.family == b.family => {
                (a.index.cmp(&b.index), these.iter().zip(those).collect())
            }
            (Seen::Function, Seen::Function) => return Err(error("functions cannot be compared")),
            _ => {
                let [left, right] = [left, right].map(|seen| seen.description(self.style()));
                return Err(Obstacle::Halt(
                    Status::Stuck,
                    format!("`{}` cannot compare {left} with {right}", self.prim.name()),
                ));
            }
        };
        let test = |prim: Prim, (a, b): (&&S::Ref, &&S::Ref)| {
            Template::call(prim, [self.existing(a), self.existing(b)])
        };
        let Some(last) = pairs.pop().filter(|_| ordering.is_eq()) else {
            return Ok(Template::atom(result(ordering)));
        };
        Ok(pairs
            .into_iter()
            .rfold(test(self.prim, last), |rest, pair| match self.prim {
                Prim::Equal => Template::call(Prim::And, [test(Prim::Equal, pair), rest]),
                Prim::NotEqual => Template::call(Prim::Or, [test(Prim::NotEqual, pair), rest]),
                _ => Template::call(
                    Prim::If,
                    [test(Prim::Equal, pair), rest, test(self.prim, pair)],
                ),
            }))
    }

    /// The place of a number, a character or a constructor without fields among its kind.
    pub fn position(&self, argument: usize) -> Result<Integer, Obstacle> {
        match self.value(argument)? {
            Seen::Int(n) => Ok(n),
            Seen::Char(c) => Ok(Integer::Small(c as i64)),
            Seen::Data(constructor, _)
                if constructor.members.iter().all(|member| member.arity == 0) =>
            {
                Ok(Integer::Small(constructor.index as i64))
            }
            // In Haskell this is well typed for want of an `Enum` class, like `==` on functions.
            other => Err(
                match self.wrong(
                    argument,
                    "a number, a character or a value of an enumeration",
                    &other,
                ) {
                    Obstacle::Halt(_, reason) if !self.style().is_lambda() => error(reason),
                    stuck => stuck,
                },
            ),
        }
    }

    /// The value at `position` among those of the first argument's kind, if there is one.
    fn at_position(&self, position: Integer) -> Result<Option<Atom>, Obstacle> {
        Ok(match self.value(0)? {
            Seen::Char(_) => position.to_u32().and_then(char::from_u32).map(Atom::Char),
            Seen::Data(constructor, _) => position
                .to_u32()
                .and_then(|index| constructor.sibling(index as usize))
                .map(Atom::Con),
            _ => Some(Atom::Int(position)),
        })
    }

    pub fn neighbour(&self, distance: i64) -> BuiltInResult<S> {
        let neighbour =
            self.at_position(number(self.position(0)?.plus(&Integer::Small(distance)))?)?;
        neighbour.map(Template::Atom).ok_or_else(|| {
            error(format!(
                "`{}` has run off the end of its type",
                self.prim.name()
            ))
        })
    }

    /// `[a, b .. c]` is `a : [b, b + b - a .. c]`, or `[]` once `a` is past `c`.
    pub fn range(&self, has_then: bool, has_end: bool) -> BuiltInResult<S> {
        let (from, nil) = (self.position(0)?, Template::atom(Constructor::nil()));
        let stride = if has_then {
            number(self.position(1)?.minus(&from))?
        } else {
            Integer::Small(1)
        };
        let end = has_end
            .then(|| self.position(self.prim.arity() - 1))
            .transpose()?;
        let is_past = |position: &Integer| {
            end.as_ref().is_some_and(|end| {
                if stride.is_negative() {
                    position < end
                } else {
                    position > end
                }
            })
        };
        if is_past(&from) {
            return Ok(nil);
        }
        let next = number(from.plus(&stride))?;
        let after = self
            .at_position(number(next.plus(&stride))?)?
            .map(Template::Atom);
        let cons = |head, tail| Template::call(Constructor::cons(), [head, tail]);
        let rest = match (self.at_position(next.clone())?.map(Template::Atom), after) {
            (Some(only), None) if has_then => {
                if is_past(&next) {
                    nil
                } else {
                    cons(only, nil)
                }
            }
            (Some(start), after) => {
                let end = has_end.then(|| self.argument(self.prim.arity() - 1));
                Template::call(
                    self.prim,
                    [Some(start), after.filter(|_| has_then), end]
                        .into_iter()
                        .flatten(),
                )
            }
            (None, _) => nil,
        };
        Ok(cons(self.argument(0), rest))
    }

    fn hindered(&self, argument: usize, hindrance: Hindrance) -> Obstacle {
        match hindrance {
            Hindrance::Unevaluated(route) => Obstacle::Needs(argument, route),
            Hindrance::Variable => Obstacle::Variable,
            Hindrance::Function => error("a function cannot be shown"),
            Hindrance::NotAString => Obstacle::Halt(
                Status::Stuck,
                format!("`{}` needs a proper list or string", self.prim.name()),
            ),
        }
    }

    pub fn raise(&self) -> BuiltInResult<S> {
        let (mut message, mut rest, mut length) = (String::new(), self.store.argument(0), 0);
        while let Some((c, tail)) = character(self.store, rest, || vec![1; length])
            .map_err(|hindrance| self.hindered(0, hindrance))?
            .filter(|_| length < 2000)
        {
            message.push(c);
            (rest, length) = (tail, length + 1);
        }
        Err(error(message))
    }

    /// Writes as much as is evaluated, in front of calls that will write the rest.
    pub fn show(&self) -> BuiltInResult<S> {
        let is_typed = matches!(
            self.prim,
            Prim::ShowAs | Prim::ShowsPrecAs | Prim::ShowsTailAs
        );
        let type_rep = match is_typed.then(|| self.value(0)).transpose()? {
            Some(Seen::Data(
                &Constructor {
                    family: DataDeclaration::TypeRep(type_rep),
                    ..
                },
                _,
            )) => Some(type_rep),
            _ => None,
        };
        let (subject, following) = match self.prim {
            Prim::Show | Prim::ShowAs => (
                self.prim.arity() - 1,
                Template::atom(Constructor::empty_string()),
            ),
            _ => (self.prim.arity() - 2, self.argument(self.prim.arity() - 1)),
        };
        let at = self.store.argument(subject);
        let piece = match self.prim {
            Prim::ShowsTail | Prim::ShowsTailAs => Piece::Tail(at, type_rep),
            Prim::ShowsChars => Piece::Characters(at),
            Prim::ShowsPrec | Prim::ShowsPrecAs => Piece::Value(
                self.int(subject - 1)?
                    .to_u32()
                    .map_or(0, |level| level.min(11) as u8),
                at,
                type_rep,
            ),
            _ => Piece::Value(0, at, type_rep),
        };
        let typed = |plain: Prim, with_type: Prim, type_rep: Option<TypeRepId>| match type_rep {
            Some(type_rep) => Template::call(
                with_type,
                [Template::atom(Constructor::of_type_rep(
                    type_rep,
                    self.style(),
                ))],
            ),
            None => Template::atom(plain),
        };
        let mut pending =
            layer(self.store, &piece).map_err(|hindrance| self.hindered(subject, hindrance))?;
        pending.reverse();
        let mut pieces = Vec::new();
        while let Some(piece) = pending.pop() {
            match layer(self.store, &piece) {
                Ok(inner)
                    if !matches!(piece, Piece::Text(_))
                        && pieces.len() + pending.len() < SHOWN_AT_ONCE =>
                {
                    pending.extend(inner.into_iter().rev())
                }
                _ => pieces.push(piece),
            }
        }
        Ok(pieces
            .into_iter()
            .rfold(following, |rest, piece| match piece {
                Piece::Text(text) => Template::Text(text, Box::new(rest)),
                Piece::Value(level, at, type_rep) => {
                    typed(Prim::ShowsPrec, Prim::ShowsPrecAs, type_rep).applied_to([
                        Template::atom(Integer::Small(level.into())),
                        self.existing(at),
                        rest,
                    ])
                }
                Piece::Tail(at, type_rep) => typed(Prim::ShowsTail, Prim::ShowsTailAs, type_rep)
                    .applied_to([self.existing(at), rest]),
                Piece::Characters(at) | Piece::Raw(at) | Piece::Action(at) => {
                    Template::call(Prim::ShowsChars, [self.existing(at), rest])
                }
            }))
    }
}
