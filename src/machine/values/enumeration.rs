//! `succ`, `pred`, `fromEnum` and ranges such as `[a, b .. c]`.
//!
//! They work on numbers, characters, and types whose constructors have no fields. Each such value
//! has a *position* among those of its type, and the arithmetic is done on that.

use super::builtins::{BuiltInCall, BuiltInResult, error, number};
use super::{Obstacle, Seen, Template, Values};
use crate::term::{Atom, Constructor, Integer, Prim};

/// The positions of a range: the first, the distance between two, and the bound if it has one.
struct Range {
    from: Integer,
    stride: Integer,
    end: Option<Integer>,
}

impl Range {
    fn ends_before(&self, position: &Integer) -> bool {
        match &self.end {
            Some(end) if self.stride.is_negative() => position < end,
            Some(end) => position > end,
            None => false,
        }
    }
}

fn is_of_enumeration(constructor: &Constructor) -> bool {
    constructor
        .siblings
        .iter()
        .all(|sibling| sibling.arity == 0)
}

fn nil<R>() -> Template<R> {
    Template::atom(Constructor::nil())
}

fn cons<R>(head: Template<R>, tail: Template<R>) -> Template<R> {
    Template::call(Constructor::cons(), [head, tail])
}

impl<S: Values> BuiltInCall<'_, S> {
    pub fn position(&self, argument: usize) -> Result<Integer, Obstacle> {
        match self.value(argument)? {
            Seen::Int(n) => Ok(n),
            Seen::Char(c) => Ok(Integer::Small(c as i64)),
            Seen::Data(constructor, _) if is_of_enumeration(constructor) => {
                Ok(Integer::Small(constructor.index as i64))
            }
            other => Err(self.not_enumerable(argument, &other)),
        }
    }

    fn not_enumerable(&self, argument: usize, found: &Seen<S::Ref>) -> Obstacle {
        let wanted = "a number, a character or a value of an enumeration";
        match self.wrong(argument, wanted, found) {
            // In Haskell this is well typed for want of an `Enum` class, like `==` on functions.
            Obstacle::Halt(_, reason) if !self.style().is_lambda() => error(reason),
            stuck => stuck,
        }
    }

    /// The value at `position` among those of the first argument's type, if there is one.
    fn at_position(&self, position: Integer) -> Result<Option<Template<S::Ref>>, Obstacle> {
        let atom = match self.value(0)? {
            Seen::Char(_) => position.to_u32().and_then(char::from_u32).map(Atom::Char),
            Seen::Data(constructor, _) => position
                .to_u32()
                .and_then(|index| constructor.sibling(index as usize))
                .map(Atom::Con),
            _ => Some(Atom::Int(position)),
        };
        Ok(atom.map(Template::Atom))
    }

    /// The position of the constructor that any data was built with.
    pub fn constructor_index(&self) -> BuiltInResult<S> {
        match self.value(0)? {
            Seen::Data(constructor, _) => Ok(Template::int(constructor.index as i64)),
            other => Err(self.wrong(0, "data", &other)),
        }
    }

    /// `sibling x n` is the value at position `n` in the type of `x`.
    pub fn sibling(&self) -> BuiltInResult<S> {
        self.position(0)?;
        let position = self.int(1)?;
        let missing = format!("no value of this type has the number {}", position.brief());
        self.at_position(position)?.ok_or_else(|| error(missing))
    }

    /// `succ` for a distance of 1, and `pred` for -1.
    pub fn neighbour(&self, distance: i64) -> BuiltInResult<S> {
        let position = number(self.position(0)?.plus(&Integer::Small(distance)))?;
        self.at_position(position)?.ok_or_else(|| {
            let name = self.prim.name();
            error(format!("`{name}` has run off the end of its type"))
        })
    }

    /// `[a, b .. c]` is `a : [b, b + b - a .. c]`, or `[]` once `a` is past `c`.
    pub fn range(&self) -> BuiltInResult<S> {
        let from = self.position(0)?;
        let stride = if self.has_second_element() {
            number(self.position(1)?.minus(&from))?
        } else {
            Integer::Small(1)
        };
        let end = match self.end_argument() {
            Some(argument) => Some(self.position(argument)?),
            None => None,
        };
        let range = Range { from, stride, end };
        if range.ends_before(&range.from) {
            return Ok(nil());
        }
        let rest = self.rest_of_range(&range)?;
        Ok(cons(self.argument(0), rest))
    }

    /// The range from its second element on. It also stops where the type has no more values.
    fn rest_of_range(&self, range: &Range) -> BuiltInResult<S> {
        let next = number(range.from.plus(&range.stride))?;
        let third = self.at_position(number(next.plus(&range.stride))?)?;
        let Some(second) = self.at_position(next.clone())? else {
            return Ok(nil());
        };
        let mut rest = Template::atom(self.prim);
        if self.has_second_element() {
            match third {
                Some(third) => rest = rest.applied_to([second, third]),
                None if range.ends_before(&next) => return Ok(nil()),
                None => return Ok(cons(second, nil())),
            }
        } else {
            rest = rest.applied_to([second]);
        }
        if let Some(end) = self.end_argument() {
            rest = rest.applied_to([self.argument(end)]);
        }
        Ok(rest)
    }

    /// Whether the range is written `[a, b ..` rather than `[a ..`.
    fn has_second_element(&self) -> bool {
        matches!(self.prim, Prim::EnumFromThen | Prim::EnumFromThenTo)
    }

    /// Which argument is the bound of the range, if it has one.
    fn end_argument(&self) -> Option<usize> {
        let has_end = matches!(self.prim, Prim::EnumFromTo | Prim::EnumFromThenTo);
        has_end.then(|| self.prim.arity() - 1)
    }
}
