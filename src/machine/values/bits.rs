//! Whole numbers as rows of bits, in two's complement that goes on to the left for ever.

use num_bigint::BigInt;

use super::builtins::{BuiltInCall, BuiltInResult, error, integer};
use super::{Obstacle, Template, Values};
use crate::term::Integer;

impl<S: Values> BuiltInCall<'_, S> {
    pub fn bitwise(
        &self,
        small: fn(i64, i64) -> i64,
        big: fn(BigInt, BigInt) -> BigInt,
    ) -> BuiltInResult<S> {
        match (self.int(0)?, self.int(1)?) {
            (Integer::Small(a), Integer::Small(b)) => Ok(Template::int(small(a, b))),
            (a, b) => integer(Integer::from_big(big(a.to_big(), b.to_big()))),
        }
    }

    pub fn shift_left(&self) -> BuiltInResult<S> {
        integer(self.int(0)?.shifted_left(self.places()?))
    }

    pub fn shift_right(&self) -> BuiltInResult<S> {
        match (self.int(0)?, self.places()?) {
            (Integer::Small(n), places) => Ok(Template::int(n >> places.min(63))),
            (big, places) => integer(Integer::from_big(big.to_big() >> places)),
        }
    }

    /// How far to shift. No number is long enough to tell larger distances apart.
    fn places(&self) -> Result<u32, Obstacle> {
        match self.int(1)? {
            places if places.is_negative() => Err(error("negative shift")),
            places => Ok(places.to_u32().unwrap_or(u32::MAX)),
        }
    }

    pub fn count_ones(&self) -> BuiltInResult<S> {
        Ok(Template::int(
            self.int(0)?.to_big().magnitude().count_ones() as i64,
        ))
    }

    /// `wrap bits isSigned n` is the number that a word of that width makes of `n`.
    pub fn wrap(&self) -> BuiltInResult<S> {
        let Some(width @ 1..=64) = self.int(0)?.to_u32() else {
            return Err(error("a word has from 1 to 64 bits"));
        };
        let is_signed = self.truth(1)?;
        let spare = 64 - width;
        let at_the_top = self.int(2)?.low_bits() << spare;
        if is_signed {
            return Ok(Template::int(at_the_top >> spare));
        }
        let unsigned = at_the_top as u64 >> spare;
        match i64::try_from(unsigned) {
            Ok(small) => Ok(Template::int(small)),
            Err(_) => integer(Integer::from_big(unsigned.into())),
        }
    }

    /// A hash of 62 bits, from which the library makes random numbers.
    pub fn mix(&self) -> BuiltInResult<S> {
        let hash = match self.int(0)? {
            Integer::Small(n) => split_mix(n as u64),
            big => {
                let sign = u64::from(big.is_negative());
                let words = big.to_big().to_u64_digits().1;
                words
                    .into_iter()
                    .fold(sign, |hash, word| split_mix(split_mix(hash) ^ word))
            }
        };
        Ok(Template::int((hash >> 2) as i64))
    }
}

/// One round of SplitMix64 (Steele, Lea and Flood, "Fast splittable pseudorandom number
/// generators").
fn split_mix(seed: u64) -> u64 {
    let z = seed.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ (z >> 31)
}
