//! The built-ins that only reals have, and those that make or take apart a real.

use std::f64::consts::LN_2;

use super::builtins::{BuiltInCall, BuiltInResult, integer};
use super::{Obstacle, Seen, Template, Values};
use crate::term::{Constructor, Integer, Precision, Real};

impl<S: Values> BuiltInCall<'_, S> {
    pub fn real(&self, position: usize) -> Result<Real, Obstacle> {
        match self.value(position)? {
            Seen::Real(x) => Ok(x),
            other => Err(self.wrong(position, "a floating-point number", &other)),
        }
    }

    pub fn map_real(&self, function: fn(f64) -> f64) -> BuiltInResult<S> {
        let x = self.real(0)?;
        Ok(Template::atom(x.with_value(function(x.value()))))
    }

    pub fn rounded(&self, round: fn(f64) -> f64) -> BuiltInResult<S> {
        integer(self.real(0)?.to_integer(round))
    }

    /// The nearest real to a number of either kind.
    pub fn converted(&self, precision: Precision) -> BuiltInResult<S> {
        match self.value(0)? {
            Seen::Int(n) => Ok(Template::atom(Real::of_integer(&n, precision))),
            Seen::Real(x) => Ok(Template::atom(Real::new(x.value(), precision))),
            other => Err(self.wrong(0, "a number", &other)),
        }
    }

    pub fn ratio(&self, precision: Precision) -> BuiltInResult<S> {
        Ok(Template::atom(Real::of_ratio(
            &self.int(0)?,
            &self.int(1)?,
            precision,
        )))
    }

    pub fn encode(&self) -> BuiltInResult<S> {
        Ok(Template::atom(Real::encode(&self.int(0)?, &self.int(1)?)))
    }

    pub fn decode(&self) -> BuiltInResult<S> {
        let (mantissa, exponent) = self.real(0)?.decode();
        Ok(Template::tuple([
            Template::int(mantissa),
            Template::int(exponent),
        ]))
    }

    pub fn digits(&self) -> BuiltInResult<S> {
        let (digits, exponent) = self.real(0)?.digits();
        let mut list = Template::atom(Constructor::nil());
        for &digit in digits.iter().rev() {
            let head = Template::atom(Integer::Small(digit.into()));
            list = Template::call(Constructor::cons(), [head, list]);
        }
        Ok(Template::tuple([list, Template::int(exponent)]))
    }
}

// GHC leaves these three to the C library, whose formulas give other last digits than Rust's.

/// Above this, `x² ± 1` is `x²`.
const LARGE: f64 = (1 << 28) as f64;

pub fn asinh(x: f64) -> f64 {
    let a = x.abs();
    let magnitude = if a > LARGE {
        a.ln() + LN_2
    } else if a > 2.0 {
        (2.0 * a + 1.0 / ((a * a + 1.0).sqrt() + a)).ln()
    } else {
        (a + a * a / (1.0 + (1.0 + a * a).sqrt())).ln_1p()
    };
    magnitude.copysign(x)
}

pub fn acosh(x: f64) -> f64 {
    if x > LARGE {
        x.ln() + LN_2
    } else if x > 2.0 {
        (2.0 * x - 1.0 / (x + (x * x - 1.0).sqrt())).ln()
    } else if x >= 1.0 {
        let t = x - 1.0;
        (t + (2.0 * t + t * t).sqrt()).ln_1p()
    } else {
        f64::NAN
    }
}

pub fn atanh(x: f64) -> f64 {
    let a = x.abs();
    let quotient = if a < 0.5 {
        2.0 * a + 2.0 * a * a / (1.0 - a)
    } else {
        2.0 * a / (1.0 - a)
    };
    (0.5 * quotient.ln_1p()).copysign(x)
}
