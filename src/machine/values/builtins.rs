//! The delta rules: what each built-in function makes of its arguments (Leombruni 4.3.2).
//!
//! A rule asks for the arguments that it needs, as in `call.int(0)?`. If one is not evaluated, the
//! `?` leaves with an [`Obstacle`]; the machine then evaluates that argument and asks again.

use super::arithmetic::Wanted;
use super::{ErrorSort, Obstacle, Seen, Template, Values, ordinal, reals};
use crate::machine::Status;
use crate::term::{Atom, Constructor, DataDeclaration, Integer, Precision, Prim, Style, TooLarge};

pub type BuiltInResult<S> = Result<Template<<S as Values>::Ref>, Obstacle>;

/// `prim` has all its arguments. Each machine has its own rule for a fixed point.
#[inline(always)]
pub fn apply<S: Values>(store: &S, prim: Prim) -> BuiltInResult<S> {
    let call = BuiltInCall { store, prim };
    // The commonest rules are taken here, where their results need not be passed back up.
    match prim {
        Prim::And => call.and(),
        Prim::Or => call.or(),
        Prim::If | Prim::IfFunction | Prim::Guard => call.conditional(),
        Prim::Add | Prim::Subtract if let Some(n) = call.small_sum() => Ok(Template::int(n)),
        _ if let Some(truth) = call.small_comparison() => Ok(Template::atom(truth)),
        _ => apply_other(call),
    }
}

#[inline(never)]
fn apply_other<S: Values>(call: BuiltInCall<S>) -> BuiltInResult<S> {
    match call.prim {
        Prim::Add | Prim::Subtract | Prim::Multiply | Prim::Divide | Prim::Power | Prim::Raise => {
            call.operate()
        }
        Prim::Negate => call.negate(),
        Prim::Sqrt => call.square_root(),
        Prim::IntAdd => call.wrapping(i64::wrapping_add),
        Prim::IntSubtract => call.wrapping(i64::wrapping_sub),
        Prim::IntMultiply => call.wrapping(i64::wrapping_mul),
        Prim::IntNegate => call.wrapping_negation(),
        Prim::IntRaise => call.wrapping_power(),
        Prim::Div => call.divide(Integer::floor_quotient, Wanted::Quotient),
        Prim::Mod => call.divide(Integer::floor_quotient, Wanted::Remainder),
        Prim::Quot => call.divide(Integer::truncated_quotient, Wanted::Quotient),
        Prim::Rem => call.divide(Integer::truncated_quotient, Wanted::Remainder),
        Prim::ToInt => Ok(Template::atom(call.int(0)?.wrapped())),
        Prim::ToInteger => call.int(0).map(Template::atom),
        Prim::ToDouble | Prim::RealToDouble => call.converted(Precision::Double),
        Prim::ToFloat | Prim::RealToFloat => call.converted(Precision::Float),
        Prim::RatioToDouble => call.ratio(Precision::Double),
        Prim::RatioToFloat => call.ratio(Precision::Float),
        Prim::Truncate => call.rounded(f64::trunc),
        Prim::Round => call.rounded(f64::round_ties_even),
        Prim::Ceiling => call.rounded(f64::ceil),
        Prim::Floor => call.rounded(f64::floor),
        Prim::Abs => call.map_real(f64::abs),
        Prim::Exp => call.map_real(f64::exp),
        Prim::Log => call.map_real(f64::ln),
        Prim::Sin => call.map_real(f64::sin),
        Prim::Cos => call.map_real(f64::cos),
        Prim::Tan => call.map_real(f64::tan),
        Prim::Asin => call.map_real(f64::asin),
        Prim::Acos => call.map_real(f64::acos),
        Prim::Atan => call.map_real(f64::atan),
        Prim::Sinh => call.map_real(f64::sinh),
        Prim::Cosh => call.map_real(f64::cosh),
        Prim::Tanh => call.map_real(f64::tanh),
        Prim::Asinh => call.map_real(reals::asinh),
        Prim::Acosh => call.map_real(reals::acosh),
        Prim::Atanh => call.map_real(reals::atanh),
        Prim::DecodeFloat => call.decode(),
        Prim::EncodeFloat => call.encode(),
        Prim::Digits => call.digits(),
        Prim::BitAnd => call.bitwise(|a, b| a & b, |a, b| a & b),
        Prim::BitOr => call.bitwise(|a, b| a | b, |a, b| a | b),
        Prim::BitXor => call.bitwise(|a, b| a ^ b, |a, b| a ^ b),
        Prim::ShiftLeft => call.shift_left(),
        Prim::ShiftRight => call.shift_right(),
        Prim::PopCount => call.count_ones(),
        Prim::Wrap => call.wrap(),
        Prim::Mix => call.mix(),
        Prim::ConstructorIndex => call.constructor_index(),
        Prim::Sibling => call.sibling(),
        Prim::Coerce => Ok(call.argument(0)),
        Prim::Succ => call.neighbour(1),
        Prim::Pred => call.neighbour(-1),
        Prim::FromEnum => call.position(0).map(Template::atom),
        Prim::Chr => call.character(),
        Prim::EnumFrom | Prim::EnumFromTo | Prim::EnumFromThen | Prim::EnumFromThenTo => {
            call.range()
        }
        Prim::IsZero => Ok(Template::atom(call.int(0)?.is_zero())),
        Prim::Equal => call.compare(|ordering| ordering.is_eq().into()),
        Prim::NotEqual => call.compare(|ordering| ordering.is_ne().into()),
        Prim::Less => call.compare(|ordering| ordering.is_lt().into()),
        Prim::LessOrEqual => call.compare(|ordering| ordering.is_le().into()),
        Prim::Greater => call.compare(|ordering| ordering.is_gt().into()),
        Prim::GreaterOrEqual => call.compare(|ordering| ordering.is_ge().into()),
        Prim::Compare => call.compare(|ordering| Constructor::ordering(ordering).into()),
        Prim::Show
        | Prim::ShowsPrec
        | Prim::ShowsTail
        | Prim::ShowsChars
        | Prim::ShowAs
        | Prim::ShowsPrecAs
        | Prim::ShowsTailAs => call.show(),
        Prim::Section => Ok(call
            .argument(0)
            .applied_to([call.argument(2), call.argument(1)])),
        Prim::ErrorCall => call.raise(),
        Prim::Throw => call.throw(),
        Prim::Try => call.attempt(),
        Prim::InputLine => call.input_line(),
        Prim::Ask => call.ask(),
        Prim::Trace => call.trace(),
        Prim::Not => Ok(Template::atom(!call.truth(0)?)),
        Prim::Fst => call.field(DataDeclaration::Tuple(2), "a pair", 0),
        Prim::Snd => call.field(DataDeclaration::Tuple(2), "a pair", 1),
        Prim::Head => call.field(DataDeclaration::List, "a list", 0),
        Prim::Tail => call.field(DataDeclaration::List, "a list", 1),
        Prim::IsNil => Ok(Template::atom(
            call.fields(DataDeclaration::List, "a list")?.is_empty(),
        )),
        Prim::Seq => call.seq(),
        Prim::FatBar => call.fat_bar(),
        Prim::Fail => Ok(Template::atom(Prim::Fail)),
        Prim::Error => Err(error("ERROR was evaluated")),
        Prim::BlackHole => Err(Obstacle::Halt(
            Status::Loop,
            "a value is defined as nothing but itself".into(),
        )),
        _ => Ok(call.combinator()),
    }
}

/// A number that is too large ends the run.
pub fn number(result: Result<Integer, TooLarge>) -> Result<Integer, Obstacle> {
    result.map_err(|limit| Obstacle::Halt(Status::Limit, limit.to_string()))
}

pub fn integer<R>(result: Result<Integer, TooLarge>) -> Result<Template<R>, Obstacle> {
    number(result).map(Template::atom)
}

pub fn error(message: impl Into<String>) -> Obstacle {
    Obstacle::Error(ErrorSort::Other, message.into())
}

/// A built-in with all its arguments.
pub struct BuiltInCall<'a, S> {
    pub store: &'a S,
    pub prim: Prim,
}

impl<'a, S: Values> BuiltInCall<'a, S> {
    #[inline]
    pub fn existing(&self, at: &S::Ref) -> Template<S::Ref> {
        Template::Existing(self.store.hold(at))
    }

    /// The argument as it is, for a result that passes it on.
    #[inline]
    pub fn argument(&self, position: usize) -> Template<S::Ref> {
        self.existing(self.store.argument(position))
    }

    /// The argument, which must be evaluated first.
    #[inline(always)]
    pub fn value(&self, position: usize) -> Result<Seen<'a, S::Ref>, Obstacle> {
        match self.store.inspect(self.store.argument(position)) {
            Seen::Unevaluated => Err(Obstacle::Needs(position, Vec::new())),
            Seen::Neutral => Err(Obstacle::Variable),
            value => Ok(value),
        }
    }

    #[cold]
    pub fn wrong(&self, position: usize, wanted: &str, found: &Seen<S::Ref>) -> Obstacle {
        let place = match self.prim {
            prim if prim.is_conditional() => "condition".into(),
            prim if prim.arity() == 1 => "argument".into(),
            _ => format!("{} argument", ordinal(position)),
        };
        Obstacle::Halt(
            Status::Stuck,
            format!(
                "`{}` needs {wanted}, but its {place} is {}",
                self.prim.name(),
                found.description(self.style())
            ),
        )
    }

    #[inline]
    pub fn int(&self, position: usize) -> Result<Integer, Obstacle> {
        match self.value(position)? {
            Seen::Int(n) => Ok(n),
            real @ Seen::Real(_) => Err(self.wrong(position, "a whole number", &real)),
            other => Err(self.wrong(position, "a number", &other)),
        }
    }

    /// Both arguments, if they are numbers that fit a word.
    #[inline(always)]
    pub fn small_operands(&self) -> Option<(i64, i64)> {
        let left = self.store.small_integer(self.store.argument(0))?;
        Some((left, self.store.small_integer(self.store.argument(1))?))
    }

    #[inline(always)]
    pub fn truth(&self, position: usize) -> Result<bool, Obstacle> {
        match self.value(position)? {
            Seen::Data(constructor, _) if let Some(truth) = constructor.truth() => Ok(truth),
            other => Err(self.wrong(position, "a boolean", &other)),
        }
    }

    pub fn fields(
        &self,
        declaration: DataDeclaration,
        wanted: &str,
    ) -> Result<Vec<&'a S::Ref>, Obstacle> {
        match self.value(0)? {
            Seen::Data(constructor, fields) if constructor.data_type == declaration => Ok(fields),
            other => Err(self.wrong(0, wanted, &other)),
        }
    }

    fn field(&self, declaration: DataDeclaration, wanted: &str, index: usize) -> BuiltInResult<S> {
        let field = self
            .fields(declaration, wanted)?
            .get(index)
            .map(|field| self.existing(field));
        field.ok_or_else(|| error(format!("{} of an empty list", self.prim.name())))
    }

    fn character(&self) -> BuiltInResult<S> {
        match self.int(0)?.to_u32().and_then(char::from_u32) {
            Some(c) => Ok(Template::Atom(Atom::Char(c))),
            None => Err(error("no character has this number")),
        }
    }

    /// `true && b  →  b`, and `false && b  →  false`.
    #[inline]
    fn and(&self) -> BuiltInResult<S> {
        if self.truth(0)? {
            Ok(self.argument(1))
        } else {
            Ok(Template::atom(false))
        }
    }

    /// `true || b  →  true`, and `false || b  →  b`.
    #[inline]
    fn or(&self) -> BuiltInResult<S> {
        if self.truth(0)? {
            Ok(Template::atom(true))
        } else {
            Ok(self.argument(1))
        }
    }

    /// `if true then a else b  →  a`, and `if false then a else b  →  b`.
    #[inline]
    fn conditional(&self) -> BuiltInResult<S> {
        let branch = if self.truth(0)? { 1 } else { 2 };
        Ok(self.argument(branch))
    }

    /// `seq a b  →  b`, once `a` is evaluated.
    fn seq(&self) -> BuiltInResult<S> {
        match self.value(0)?.inside_newtype() {
            Some(inside) => Ok(Template::call(
                Prim::Seq,
                [self.existing(inside), self.argument(1)],
            )),
            None => Ok(self.argument(1)),
        }
    }

    /// `FAIL [] b  →  b`, and `a [] b  →  a` for any other value `a`.
    fn fat_bar(&self) -> BuiltInResult<S> {
        match self.value(0)? {
            Seen::Fail => Ok(self.argument(1)),
            _ => Ok(self.argument(0)),
        }
    }

    /// A built-in that only rearranges its arguments, as in `S f g x  →  f x (g x)`.
    fn combinator(&self) -> Template<S::Ref> {
        let result = self.prim.rewrite(
            |position| self.argument(position),
            |function, argument| function.applied_to([argument]),
        );
        result.expect("a fixed point is not a delta rule")
    }

    pub fn style(&self) -> &Style {
        self.store.style()
    }
}
