//! Arithmetic. It goes by the value: one rule serves whole numbers and reals alike.

use super::builtins::{BuiltInCall, BuiltInResult, error, integer, number};
use super::{ErrorSort, Obstacle, Seen, Template, Values};
use crate::term::{Integer, Prim, Real, TooLarge};

type WholeOperation = fn(&Integer, &Integer) -> Result<Integer, TooLarge>;

/// Which result of a division.
pub enum Wanted {
    Quotient,
    Remainder,
}

impl<S: Values> BuiltInCall<'_, S> {
    /// `+`, `-`, `*`, `/` or `**`. The first operand says which kind of number the second must be.
    pub fn operate(&self) -> BuiltInResult<S> {
        let left = match self.value(0)? {
            Seen::Int(n) => n,
            Seen::Real(x) => return self.operate_on_reals(x),
            other => return Err(self.wrong(0, "a number", &other)),
        };
        match self.prim {
            Prim::Add => integer(left.plus(&self.int(1)?)),
            Prim::Subtract => integer(left.minus(&self.int(1)?)),
            Prim::Multiply => integer(left.times(&self.int(1)?)),
            Prim::Divide => self.divide(Integer::floor_quotient, Wanted::Quotient),
            _ => integer(left.power(&self.exponent()?)),
        }
    }

    /// The result of `+` or `-`, if it and its operands fit a word.
    #[inline(always)]
    pub fn small_sum(&self) -> Option<i64> {
        let (left, right) = self.small_operands()?;
        match self.prim {
            Prim::Add => left.checked_add(right),
            _ => left.checked_sub(right),
        }
    }

    fn operate_on_reals(&self, left: Real) -> BuiltInResult<S> {
        let a = left.value();
        let b = self.real(1)?.value();
        let result = match self.prim {
            Prim::Add => a + b,
            Prim::Subtract => a - b,
            Prim::Multiply => a * b,
            Prim::Divide => a / b,
            _ => a.powf(b),
        };
        Ok(Template::atom(left.with_value(result)))
    }

    /// An operation of `Int`, which wraps at 64 bits.
    pub fn wrapping(&self, operation: fn(i64, i64) -> i64) -> BuiltInResult<S> {
        let result = operation(self.int(0)?.low_bits(), self.int(1)?.low_bits());
        Ok(Template::atom(Integer::Small(result)))
    }

    pub fn wrapping_negation(&self) -> BuiltInResult<S> {
        let result = self.int(0)?.low_bits().wrapping_neg();
        Ok(Template::atom(Integer::Small(result)))
    }

    pub fn wrapping_power(&self) -> BuiltInResult<S> {
        let mut square = self.int(0)?.low_bits();
        let exponent = self.exponent()?.to_big();
        let mut result: i64 = 1;
        for bit in 0..exponent.bits() {
            if exponent.bit(bit) {
                result = result.wrapping_mul(square);
            }
            square = square.wrapping_mul(square);
        }
        Ok(Template::atom(Integer::Small(result)))
    }

    fn exponent(&self) -> Result<Integer, Obstacle> {
        match self.int(1)? {
            exponent if exponent.is_negative() => Err(error("negative exponent")),
            exponent => Ok(exponent),
        }
    }

    pub fn negate(&self) -> BuiltInResult<S> {
        match self.value(0)? {
            Seen::Real(_) => self.map_real(|x| -x),
            _ => integer(Integer::Small(0).minus(&self.int(0)?)),
        }
    }

    pub fn square_root(&self) -> BuiltInResult<S> {
        match self.value(0)? {
            Seen::Real(_) => self.map_real(f64::sqrt),
            Seen::Int(n) if n.is_negative() => Err(error("square root of a negative number")),
            _ => integer(self.int(0)?.square_root()),
        }
    }

    pub fn divide(&self, quotient: WholeOperation, wanted: Wanted) -> BuiltInResult<S> {
        let dividend = self.int(0)?;
        let divisor = self.int(1)?;
        if divisor.is_zero() {
            let message = "division by zero".into();
            return Err(Obstacle::Error(ErrorSort::DivisionByZero, message));
        }
        let quotient = number(quotient(&dividend, &divisor))?;
        match wanted {
            Wanted::Quotient => Ok(Template::atom(quotient)),
            Wanted::Remainder => integer(dividend.minus(&number(quotient.times(&divisor))?)),
        }
    }
}
