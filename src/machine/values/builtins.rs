//! The delta rules. Each asks for the arguments it needs, and the search evaluates them first.

use super::{Obstacle, Seen, Template, Values, ordinal};
use crate::machine::Status;
use crate::term::{Atom, Constructor, DataDeclaration, Integer, Prim, Style, TooLarge};

pub type BuiltInResult<S> = Result<Template<<S as Values>::Ref>, Obstacle>;

/// `prim` has all its arguments. Each machine has its own rule for a fixed point.
pub fn apply<S: Values>(store: &S, prim: Prim) -> BuiltInResult<S> {
    let call = BuiltInCall { store, prim };
    match prim {
        Prim::Add => integer(call.int(0)?.plus(&call.int(1)?)),
        Prim::Subtract => integer(call.int(0)?.minus(&call.int(1)?)),
        Prim::Multiply => integer(call.int(0)?.times(&call.int(1)?)),
        Prim::Negate => integer(Integer::Small(0).minus(&call.int(0)?)),
        Prim::Divide | Prim::Div => call.divide(Integer::floor_quotient, false),
        Prim::Mod => call.divide(Integer::floor_quotient, true),
        Prim::Quot => call.divide(Integer::truncated_quotient, false),
        Prim::Rem => call.divide(Integer::truncated_quotient, true),
        Prim::Power | Prim::Raise => match (call.int(0)?, call.int(1)?) {
            (_, exponent) if exponent.is_negative() => Err(error("negative exponent")),
            (base, exponent) => integer(base.power(&exponent)),
        },
        Prim::Sqrt => match call.int(0)? {
            n if n.is_negative() => Err(error("square root of a negative number")),
            n => integer(n.square_root()),
        },
        Prim::Succ => call.neighbour(1),
        Prim::Pred => call.neighbour(-1),
        Prim::FromEnum => call.position(0).map(Template::atom),
        Prim::Chr => call
            .int(0)?
            .to_u32()
            .and_then(char::from_u32)
            .map(|c| Template::Atom(Atom::Char(c)))
            .ok_or_else(|| error("no character has this number")),
        Prim::EnumFrom => call.range(false, false),
        Prim::EnumFromTo => call.range(false, true),
        Prim::EnumFromThen => call.range(true, false),
        Prim::EnumFromThenTo => call.range(true, true),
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
        Prim::Not => Ok(Template::atom(!call.truth(0)?)),
        Prim::And => Ok(if call.truth(0)? {
            call.argument(1)
        } else {
            Template::atom(false)
        }),
        Prim::Or => Ok(if call.truth(0)? {
            Template::atom(true)
        } else {
            call.argument(1)
        }),
        Prim::If | Prim::IfFunction | Prim::Guard => {
            Ok(call.argument(if call.truth(0)? { 1 } else { 2 }))
        }
        Prim::Fst => call.field(DataDeclaration::Tuple(2), "a pair", 0),
        Prim::Snd => call.field(DataDeclaration::Tuple(2), "a pair", 1),
        Prim::Head => call.field(DataDeclaration::List, "a list", 0),
        Prim::Tail => call.field(DataDeclaration::List, "a list", 1),
        Prim::IsNil => Ok(Template::atom(
            call.fields(DataDeclaration::List, "a list")?.is_empty(),
        )),
        Prim::Seq => Ok(match call.value(0)?.inside_newtype() {
            Some(inside) => Template::call(Prim::Seq, [call.existing(inside), call.argument(1)]),
            None => call.argument(1),
        }),
        Prim::FatBar => Ok(call.argument(usize::from(matches!(call.value(0)?, Seen::Fail)))),
        Prim::Fail => Ok(Template::atom(Prim::Fail)),
        Prim::Error => Err(error("ERROR was evaluated")),
        Prim::BlackHole => Err(Obstacle::Halt(
            Status::Loop,
            "a value is defined as nothing but itself".into(),
        )),
        _ if let Some(result) = prim.rewrite(
            |position| call.argument(position),
            |function, argument| function.applied_to([argument]),
        ) =>
        {
            Ok(result)
        }
        _ => unreachable!("a fixed point is not a delta rule"),
    }
}

pub fn number(result: Result<Integer, TooLarge>) -> Result<Integer, Obstacle> {
    result.map_err(|limit| Obstacle::Halt(Status::Limit, limit.to_string()))
}

fn integer<R>(result: Result<Integer, TooLarge>) -> Result<Template<R>, Obstacle> {
    number(result).map(Template::atom)
}

pub fn error(message: impl Into<String>) -> Obstacle {
    Obstacle::Halt(Status::Error, message.into())
}

pub struct BuiltInCall<'a, S> {
    pub store: &'a S,
    pub prim: Prim,
}

impl<'a, S: Values> BuiltInCall<'a, S> {
    pub fn existing(&self, at: &S::Ref) -> Template<S::Ref> {
        Template::Existing(self.store.hold(at))
    }

    pub fn argument(&self, position: usize) -> Template<S::Ref> {
        self.existing(self.store.argument(position))
    }

    pub fn value(&self, position: usize) -> Result<Seen<'a, S::Ref>, Obstacle> {
        match self.store.inspect(self.store.argument(position)) {
            Seen::Unevaluated => Err(Obstacle::Needs(position, Vec::new())),
            Seen::Neutral => Err(Obstacle::Variable),
            value => Ok(value),
        }
    }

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

    pub fn int(&self, position: usize) -> Result<Integer, Obstacle> {
        match self.value(position)? {
            Seen::Int(n) => Ok(n),
            other => Err(self.wrong(position, "a number", &other)),
        }
    }

    fn truth(&self, position: usize) -> Result<bool, Obstacle> {
        match self.value(position)? {
            Seen::Data(constructor, _) if let Some(truth) = constructor.truth() => Ok(truth),
            other => Err(self.wrong(position, "a boolean", &other)),
        }
    }

    fn fields(&self, family: DataDeclaration, wanted: &str) -> Result<Vec<&'a S::Ref>, Obstacle> {
        match self.value(0)? {
            Seen::Data(constructor, fields) if constructor.family == family => Ok(fields),
            other => Err(self.wrong(0, wanted, &other)),
        }
    }

    fn field(&self, family: DataDeclaration, wanted: &str, index: usize) -> BuiltInResult<S> {
        let field = self
            .fields(family, wanted)?
            .get(index)
            .map(|field| self.existing(field));
        field.ok_or_else(|| error(format!("{} of an empty list", self.prim.name())))
    }

    fn divide(
        &self,
        quotient: fn(&Integer, &Integer) -> Result<Integer, TooLarge>,
        wants_remainder: bool,
    ) -> BuiltInResult<S> {
        let (dividend, divisor) = (&self.int(0)?, &self.int(1)?);
        if divisor.is_zero() {
            return Err(error("division by zero"));
        }
        let quotient = quotient(dividend, divisor);
        integer(if wants_remainder {
            quotient.and_then(|quotient| dividend.minus(&quotient.times(divisor)?))
        } else {
            quotient
        })
    }

    pub fn style(&self) -> &Style {
        self.store.style()
    }
}
