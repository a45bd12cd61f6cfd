//! Floating-point numbers, converted and shown as GHC does.

use std::cmp::Ordering;
use std::fmt;

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, ToPrimitive, Zero};

use super::{Integer, TooLarge};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Precision {
    Double,
    Float,
}

impl Precision {
    /// The bits of a mantissa, with the one that is not stored.
    fn mantissa_bits(self) -> i64 {
        match self {
            Precision::Double => 53,
            Precision::Float => 24,
        }
    }

    /// The least number above zero is 2 to this power.
    fn least_exponent(self) -> i64 {
        match self {
            Precision::Double => -1074,
            Precision::Float => -149,
        }
    }
}

/// A `Double` or a `Float`. Two are equal if their bits are, so that a state which holds a NaN is
/// equal to itself. The language's `==` compares their [`value`](Real::value)s.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Real {
    /// Those of an `f64`, which holds any `Float` exactly.
    bits: u64,
    precision: Precision,
}

impl Real {
    /// The nearest to `value` at this precision.
    #[inline]
    pub fn new(value: f64, precision: Precision) -> Real {
        let rounded = match precision {
            Precision::Double => value,
            Precision::Float => f64::from(value as f32),
        };
        Real {
            bits: rounded.to_bits(),
            precision,
        }
    }

    pub fn double(value: f64) -> Real {
        Real::new(value, Precision::Double)
    }

    pub fn float(value: f32) -> Real {
        Real::new(value.into(), Precision::Float)
    }

    /// Reads a decimal literal, which may have a sign. Any other text is NaN.
    pub fn parse(text: &str, precision: Precision) -> Real {
        match precision {
            Precision::Double => Real::double(text.parse().unwrap_or(f64::NAN)),
            Precision::Float => Real::float(text.parse().unwrap_or(f32::NAN)),
        }
    }

    /// Haskell's `fromInteger`. A `Float` is made by way of a `Double`.
    pub fn of_integer(n: &Integer, precision: Precision) -> Real {
        let double = match n {
            Integer::Small(n) => *n as f64,
            big => Real::encode(big, &Integer::Small(0)).value(),
        };
        Real::new(double, precision)
    }

    pub fn of_ratio(numerator: &Integer, denominator: &Integer, precision: Precision) -> Real {
        nearest(&numerator.to_big(), &denominator.to_big(), 0, precision)
    }

    /// Haskell's `encodeFloat`: `mantissa · 2^exponent` as a `Double`. As in GHC 9.0, a mantissa that
    /// does not fit a word is cut short, and not rounded.
    pub fn encode(mantissa: &Integer, exponent: &Integer) -> Real {
        // No integer has so many bits that it could make up for an exponent beyond this.
        const FAR: i64 = 1 << 40;
        let exponent = match exponent {
            Integer::Small(n) => (*n).clamp(-FAR, FAR),
            big if big.is_negative() => -FAR,
            _ => FAR,
        };
        let dropped = match mantissa {
            Integer::Small(_) => 0,
            big => big.bits() as i64 - Precision::Double.mantissa_bits(),
        };
        let one = BigInt::from(1);
        let kept = mantissa.to_big() / (&one << dropped);
        nearest(&kept, &one, exponent + dropped, Precision::Double)
    }

    #[inline]
    pub fn value(self) -> f64 {
        f64::from_bits(self.bits)
    }

    #[inline]
    pub fn precision(self) -> Precision {
        self.precision
    }

    /// Another number of the same precision.
    #[inline]
    pub fn with_value(self, value: f64) -> Real {
        Real::new(value, self.precision)
    }

    /// Whether it is written with a minus sign, as `-0.0` is and NaN is not.
    pub fn is_negative(self) -> bool {
        self.value().is_sign_negative() && !self.value().is_nan()
    }

    /// Haskell's `decodeFloat`: a mantissa of full length, and a power of two. An infinity or a NaN
    /// is read as if it were a number.
    pub fn decode(self) -> (i64, i64) {
        let stored = self.precision.mantissa_bits() - 1;
        let magnitude = match self.precision {
            Precision::Double => self.value().abs().to_bits() as i64,
            Precision::Float => (self.value() as f32).abs().to_bits().into(),
        };
        if magnitude == 0 {
            return (0, 0);
        }
        let fraction = magnitude & ((1 << stored) - 1);
        let least = self.precision.least_exponent();
        let (mantissa, exponent) = match magnitude >> stored {
            0 => {
                let missing = stored - i64::from(fraction.ilog2());
                (fraction << missing, least - missing)
            }
            biased => (fraction | 1 << stored, least + biased - 1),
        };
        if self.value().is_sign_negative() {
            (-mantissa, exponent)
        } else {
            (mantissa, exponent)
        }
    }

    /// The whole number that `round` makes of it.
    pub fn to_integer(self, round: fn(f64) -> f64) -> Result<Integer, TooLarge> {
        let whole = self.with_value(round(self.value()));
        if let Some(small) = whole.value().to_i64() {
            return Ok(Integer::Small(small));
        }
        let (mantissa, exponent) = whole.decode();
        Integer::from_big(BigInt::from(mantissa) << exponent.max(0))
    }

    /// Haskell's `floatToDigits 10`: its magnitude is `0.d₁d₂… · 10^e`, with the fewest digits that
    /// lie strictly nearer to it than to its neighbours (Burger and Dybvig, "Printing
    /// floating-point numbers quickly and accurately").
    pub fn digits(self) -> (Vec<u8>, i64) {
        if self.value() == 0.0 {
            return (vec![0], 0);
        }
        let mut interval = Interval::around(self);
        let exponent = interval.scale_below_one();
        (interval.shortest_digits(), exponent)
    }
}

/// The number nearest to `numerator / denominator · 2^scale`, and the even one in a tie.
fn nearest(numerator: &BigInt, denominator: &BigInt, scale: i64, precision: Precision) -> Real {
    /// No precision has an exponent this far from zero.
    const OUT_OF_RANGE: i64 = 1200;
    let is_negative = numerator.is_negative() != denominator.is_negative();
    let above = numerator.magnitude();
    let below = denominator.magnitude();
    let length = above.bits() as i64 - below.bits() as i64 + scale;
    let magnitude = match (above.is_zero(), below.is_zero()) {
        (true, true) => f64::NAN,
        (true, false) => return Real::new(0.0, precision),
        (false, true) => f64::INFINITY,
        _ if length > OUT_OF_RANGE => f64::INFINITY,
        _ if length < -OUT_OF_RANGE => 0.0,
        _ => {
            let mut exponent = (length - precision.mantissa_bits()).max(precision.least_exponent());
            let mut mantissa = rounded_quotient(above, below, scale - exponent);
            // The lengths tell the size of the quotient only to within a bit.
            if mantissa > 1 << precision.mantissa_bits() {
                exponent += 1;
                mantissa = rounded_quotient(above, below, scale - exponent);
            }
            // The whole power of two may be out of range although the product is not.
            let half = exponent as i32 / 2;
            mantissa as f64 * 2f64.powi(half) * 2f64.powi(exponent as i32 - half)
        }
    };
    Real::new(if is_negative { -magnitude } else { magnitude }, precision)
}

/// `above / below · 2^shift`, which fits a word, to the nearest whole number.
fn rounded_quotient(above: &BigUint, below: &BigUint, shift: i64) -> u64 {
    let above = above << shift.max(0);
    let below = below << (-shift).max(0);
    let quotient = (&above / &below).to_u64().unwrap_or_default();
    match (above % &below * 2u8).cmp(&below) {
        Ordering::Less => quotient,
        Ordering::Equal => quotient + quotient % 2,
        Ordering::Greater => quotient + 1,
    }
}

/// A number, and how far it is from there to halfway to each neighbour: three fractions with one
/// denominator.
struct Interval {
    number: BigUint,
    up: BigUint,
    down: BigUint,
    denominator: BigUint,
}

impl Interval {
    fn around(real: Real) -> Interval {
        let (mantissa, exponent) = real.decode();
        let least = real.precision.least_exponent();
        let mantissa = mantissa.unsigned_abs() >> (least - exponent).max(0);
        let exponent = exponent.max(least);
        // Below a power of two, the numbers lie twice as close.
        let is_lopsided = exponent > least && mantissa == 1 << (real.precision.mantissa_bits() - 1);
        let quarters = |count: u64| BigUint::from(count) << exponent.max(0);
        Interval {
            number: quarters(4 * mantissa),
            up: quarters(2),
            down: quarters(if is_lopsided { 1 } else { 2 }),
            denominator: BigUint::from(4u8) << (-exponent).max(0),
        }
    }

    fn multiply(&mut self, factor: &BigUint) {
        self.number *= factor;
        self.up *= factor;
        self.down *= factor;
    }

    /// Divides it by the least power of ten that leaves none of it above 1, and gives the exponent.
    fn scale_below_one(&mut self) -> i64 {
        let ten = BigUint::from(10u8);
        let length = self.number.bits() as i64 - self.denominator.bits() as i64;
        let mut exponent = ((length - 1) as f64 * std::f64::consts::LOG10_2).floor() as i64;
        let power = ten.pow(exponent.unsigned_abs() as u32);
        if exponent < 0 {
            self.multiply(&power);
        } else {
            self.denominator *= power;
        }
        while &self.number + &self.up > self.denominator {
            self.denominator *= &ten;
            exponent += 1;
        }
        exponent
    }

    fn shortest_digits(mut self) -> Vec<u8> {
        let ten = BigUint::from(10u8);
        let mut digits = Vec::new();
        loop {
            self.multiply(&ten);
            let digit = (&self.number / &self.denominator)
                .to_u8()
                .unwrap_or_default();
            self.number %= &self.denominator;
            let may_round_down = self.number < self.down;
            let may_round_up = &self.number + &self.up > self.denominator;
            let rounds_up =
                may_round_up && (!may_round_down || &self.number * 2u8 >= self.denominator);
            digits.push(digit + u8::from(rounds_up));
            if may_round_down || may_round_up {
                return digits;
            }
        }
    }
}

/// As `show` has it: with an exponent unless it is from 0.1 up to 10⁷.
impl fmt::Display for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.value().is_nan() {
            return f.write_str("NaN");
        }
        if self.is_negative() {
            f.write_str("-")?;
        }
        if self.value().is_infinite() {
            return f.write_str("Infinity");
        }
        let (digits, exponent) = self.digits();
        let digits: String = digits
            .iter()
            .map(|digit| char::from(b'0' + digit))
            .collect();
        if (0..=7).contains(&exponent) {
            let (whole, fraction) = digits.split_at(digits.len().min(exponent as usize));
            let places = exponent.max(1) as usize;
            write!(f, "{whole:0<places$}.{fraction:0<1}")
        } else {
            let (first, rest) = digits.split_at(1);
            write!(f, "{first}.{rest:0<1}e{}", exponent - 1)
        }
    }
}
