//! `==`, `<`, `compare` and the like, which work on any data by its structure.
//!
//! Data is compared by constructor and then field by field, one layer a step, so no more of it is
//! evaluated than the answer needs.

use std::cmp::Ordering;

use super::builtins::{BuiltInCall, BuiltInResult, error};
use super::{Obstacle, Seen, Template, Values};
use crate::machine::Status;
use crate::term::{Atom, Prim};

impl<S: Values> BuiltInCall<'_, S> {
    /// `result` says what this comparison makes of an ordering.
    pub fn compare(&self, result: impl Fn(Ordering) -> Atom) -> BuiltInResult<S> {
        let left = self.value(0)?;
        let right = self.value(1)?;
        let ordering = match (&left, &right) {
            (Seen::Int(a), Seen::Int(b)) => a.cmp(b),
            (Seen::Real(a), Seen::Real(b)) => match a.value().partial_cmp(&b.value()) {
                Some(ordering) => ordering,
                // NaN is unequal to everything, and GHC's `compare` calls what is left greater.
                None if self.prim == Prim::Compare => Ordering::Greater,
                None => return Ok(Template::atom(self.prim == Prim::NotEqual)),
            },
            (Seen::Char(a), Seen::Char(b)) => a.cmp(b),
            (Seen::Data(a, these), Seen::Data(b, those)) if a.data_type == b.data_type => {
                if a.index == b.index
                    && let Some(test) = self.compare_fields(these, those)
                {
                    return Ok(test);
                }
                a.index.cmp(&b.index)
            }
            (Seen::Function, Seen::Function) => return Err(error("functions cannot be compared")),
            _ => {
                let [left, right] = [left, right].map(|seen| seen.description(self.style()));
                let reason = format!("`{}` cannot compare {left} with {right}", self.prim.name());
                return Err(Obstacle::Halt(Status::Stuck, reason));
            }
        };
        Ok(Template::atom(result(ordering)))
    }

    /// The result, if this is a test and its operands are numbers that fit a word.
    #[inline(always)]
    pub fn small_comparison(&self) -> Option<bool> {
        let holds = match self.prim {
            Prim::Equal => Ordering::is_eq,
            Prim::NotEqual => Ordering::is_ne,
            Prim::Less => Ordering::is_lt,
            Prim::LessOrEqual => Ordering::is_le,
            Prim::Greater => Ordering::is_gt,
            Prim::GreaterOrEqual => Ordering::is_ge,
            _ => return None,
        };
        let (left, right) = self.small_operands()?;
        Some(holds(left.cmp(&right)))
    }

    /// `C a b < C c d  →  if a == c then b < d else a < c`. `None` if there are no fields.
    fn compare_fields(&self, these: &[&S::Ref], those: &[&S::Ref]) -> Option<Template<S::Ref>> {
        let test = |prim: Prim, (a, b): (&&S::Ref, &&S::Ref)| {
            Template::call(prim, [self.existing(a), self.existing(b)])
        };
        let mut pairs = these.iter().zip(those).rev();
        let mut rest = test(self.prim, pairs.next()?);
        for pair in pairs {
            rest = match self.prim {
                Prim::Equal => Template::call(Prim::And, [test(Prim::Equal, pair), rest]),
                Prim::NotEqual => Template::call(Prim::Or, [test(Prim::NotEqual, pair), rest]),
                _ => Template::call(
                    Prim::If,
                    [test(Prim::Equal, pair), rest, test(self.prim, pair)],
                ),
            };
        }
        Some(rest)
    }
}
