//! Unbounded integers, kept in a machine word while they fit.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::{allocation_count, budget};

const MAX_BITS: u64 = 1 << 24;

/// The result would have more than 2²⁴ bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge;

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("this number would be larger than the limit of 2^24 bits")
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Integer {
    Small(i64),
    /// Never a number that would fit in `Small`.
    Big(Arc<Counted>),
}

/// A large integer, whose bytes count towards the memory limit while it lives.
#[derive(Debug, PartialEq, Eq)]
pub struct Counted(BigInt);

impl Drop for Counted {
    fn drop(&mut self) {
        allocation_count::release(bytes(&self.0));
    }
}

fn bytes(n: &BigInt) -> usize {
    n.bits() as usize / 8 + 64
}

impl Integer {
    /// Reads decimal digits.
    pub fn parse(digits: &str) -> Result<Integer, TooLarge> {
        // Ten bits hold about three digits.
        if digits.len() as u64 > MAX_BITS * 3 / 10 {
            return Err(TooLarge);
        }
        Integer::from_big(read_decimal(digits))
    }

    pub fn from_big(n: BigInt) -> Result<Integer, TooLarge> {
        match n.to_i64() {
            Some(small) => Ok(Integer::Small(small)),
            None if n.bits() > MAX_BITS => Err(TooLarge),
            None => {
                allocation_count::claim(bytes(&n));
                Ok(Integer::Big(Arc::new(Counted(n))))
            }
        }
    }

    pub fn to_big(&self) -> BigInt {
        match self {
            Integer::Small(n) => BigInt::from(*n),
            Integer::Big(n) => n.0.clone(),
        }
    }

    pub fn to_u32(&self) -> Option<u32> {
        match self {
            Integer::Small(n) => u32::try_from(*n).ok(),
            Integer::Big(_) => None,
        }
    }

    /// Its lowest 64 bits, in two's complement.
    pub fn low_bits(&self) -> i64 {
        match self {
            Integer::Small(n) => *n,
            Integer::Big(n) => {
                let low = n.0.iter_u64_digits().next().unwrap_or_default() as i64;
                if n.0.is_negative() {
                    low.wrapping_neg()
                } else {
                    low
                }
            }
        }
    }

    /// As an `Int`, which wraps at 64 bits.
    pub fn wrapped(&self) -> Integer {
        Integer::Small(self.low_bits())
    }

    pub fn bits(&self) -> u64 {
        match self {
            Integer::Small(n) => u64::from(64 - n.unsigned_abs().leading_zeros()),
            Integer::Big(n) => n.0.bits(),
        }
    }

    /// Its digits, unless they are too many to spell out at every step.
    pub fn brief(&self) -> String {
        if self.bits() > 4096 {
            format!("‹{} bits›", self.bits())
        } else {
            self.to_string()
        }
    }

    pub fn is_zero(&self) -> bool {
        *self == Integer::Small(0)
    }

    pub fn is_negative(&self) -> bool {
        *self < Integer::Small(0)
    }

    /// Tries `small` on machine words, and falls back on `big` if that overflows.
    fn combine(
        &self,
        other: &Integer,
        small: impl FnOnce(i64, i64) -> Option<i64>,
        big: fn(BigInt, BigInt) -> BigInt,
    ) -> Result<Integer, TooLarge> {
        if let (Integer::Small(a), Integer::Small(b)) = (self, other)
            && let Some(result) = small(*a, *b)
        {
            return Ok(Integer::Small(result));
        }
        let (a, b) = (self.to_big(), other.to_big());
        Integer::from_big(within_budget(self.bits().min(other.bits()), move || {
            big(a, b)
        }))
    }

    pub fn plus(&self, other: &Integer) -> Result<Integer, TooLarge> {
        self.combine(other, i64::checked_add, |a, b| a + b)
    }

    pub fn minus(&self, other: &Integer) -> Result<Integer, TooLarge> {
        self.combine(other, i64::checked_sub, |a, b| a - b)
    }

    pub fn times(&self, other: &Integer) -> Result<Integer, TooLarge> {
        if self.bits() + other.bits() > MAX_BITS + 1 {
            return Err(TooLarge);
        }
        self.combine(other, i64::checked_mul, |a, b| a * b)
    }

    /// The quotient rounded down. The divisor must not be zero.
    pub fn floor_quotient(&self, divisor: &Integer) -> Result<Integer, TooLarge> {
        // Rust rounds towards zero, which is one too high if the quotient is negative and inexact.
        let small = |a: i64, b: i64| {
            let truncated = a.checked_div(b)?;
            let is_too_high = a % b != 0 && (a < 0) != (b < 0);
            Some(truncated - i64::from(is_too_high))
        };
        let big = |a: BigInt, b: BigInt| {
            let is_too_high = !(&a % &b).is_zero() && a.is_negative() != b.is_negative();
            &a / &b - i32::from(is_too_high)
        };
        self.combine(divisor, small, big)
    }

    /// The quotient rounded towards zero. The divisor must not be zero.
    pub fn truncated_quotient(&self, divisor: &Integer) -> Result<Integer, TooLarge> {
        self.combine(divisor, i64::checked_div, |a, b| a / b)
    }

    /// The exponent must not be negative.
    pub fn power(&self, exponent: &Integer) -> Result<Integer, TooLarge> {
        if self.bits() <= 1 {
            // Powers of -1, 0 and 1 depend only on whether the exponent is zero, odd or even.
            let small = if exponent.is_zero() {
                0
            } else if exponent.to_big().bit(0) {
                1
            } else {
                2
            };
            return Integer::from_big(self.to_big().pow(small));
        }
        let exponent = exponent.to_u32().ok_or(TooLarge)?;
        let logarithm = match self {
            Integer::Small(n) => (n.unsigned_abs() as f64).log2(),
            Integer::Big(_) => (self.bits() - 1) as f64,
        };
        let bits = logarithm * f64::from(exponent);
        if bits > MAX_BITS as f64 {
            return Err(TooLarge);
        }
        let base = self.to_big();
        Integer::from_big(within_budget(bits as u64, move || base.pow(exponent)))
    }

    pub fn shifted_left(&self, places: u32) -> Result<Integer, TooLarge> {
        let bits = self.bits() + u64::from(places);
        match self {
            Integer::Small(0) => Ok(Integer::Small(0)),
            Integer::Small(n) if bits < 64 => Ok(Integer::Small(n << places)),
            _ if bits > MAX_BITS => Err(TooLarge),
            _ => Integer::from_big(self.to_big() << places),
        }
    }

    /// The square root rounded down. The number must not be negative.
    pub fn square_root(&self) -> Result<Integer, TooLarge> {
        let n = self.to_big();
        Integer::from_big(within_budget(self.bits(), move || n.sqrt()))
    }
}

/// Work on a number of so many `bits` may take seconds. If the budget ends first, the result is
/// empty.
fn within_budget<T: Default + Send + 'static>(
    bits: u64,
    work: impl FnOnce() -> T + Send + 'static,
) -> T {
    if bits < 1 << 20 {
        work()
    } else {
        budget::awaiting(work).unwrap_or_default()
    }
}

/// Splits long numerals in half, since reading digit by digit takes quadratic time.
fn read_decimal(digits: &str) -> BigInt {
    if digits.len() <= 2000 {
        return digits.parse().unwrap_or_default();
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    read_decimal(high) * BigInt::from(10).pow(low.len() as u32) + read_decimal(low)
}

impl Ord for Integer {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Integer::Small(a), Integer::Small(b)) => a.cmp(b),
            (Integer::Big(a), Integer::Big(b)) => a.0.cmp(&b.0),
            (Integer::Big(a), Integer::Small(_)) => a.0.cmp(&BigInt::ZERO),
            (Integer::Small(_), Integer::Big(b)) => BigInt::ZERO.cmp(&b.0),
        }
    }
}

impl PartialOrd for Integer {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Integer::Small(n) => n.fmt(f),
            Integer::Big(n) => {
                let n = n.0.clone();
                within_budget(self.bits(), move || n.to_string()).fmt(f)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Integer::Small;
    use super::*;

    #[test]
    fn arithmetic_leaves_the_machine_word_and_comes_back() {
        let above = Small(i64::MAX).plus(&Small(1)).unwrap();
        assert_eq!(above.to_string(), "9223372036854775808");
        assert_eq!(above.minus(&Small(1)), Ok(Small(i64::MAX)));
        assert_eq!(Small(i64::MIN).floor_quotient(&Small(-1)), Ok(above));
    }

    #[test]
    fn division_rounds_down() {
        assert_eq!(Small(-7).floor_quotient(&Small(2)), Ok(Small(-4)));
        assert_eq!(Small(-8).floor_quotient(&Small(2)), Ok(Small(-4)));
    }

    #[test]
    fn a_huge_power_is_refused_unless_its_base_is_trivial() {
        let huge = Integer::parse("100000000000000000000001").unwrap();
        assert_eq!(Small(2).power(&huge), Err(TooLarge));
        assert_eq!(Small(3).power(&Small(11_000_000)), Err(TooLarge));
        assert_eq!(Small(-1).power(&huge), Ok(Small(-1)));
    }

    #[test]
    fn a_long_numeral_reads_back() {
        let digits = "9081726354".repeat(700);
        assert_eq!(Integer::parse(&digits).unwrap().to_string(), digits);
    }
}
