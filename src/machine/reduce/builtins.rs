//! The delta rules. Each asks for the arguments it needs, and the search evaluates them first.

use std::cmp::Ordering;

use super::analyse::{Obstacle, Seen, inspect, ordinal};
use super::{Redex, Store, Template};
use crate::machine::Status;
use crate::scene::Structure;
use crate::term::{Family, Integer, Prim, TooLarge};

type Outcome<S> = Result<Template<<S as crate::scene::Nodes>::Ref>, Obstacle>;

/// The focus is `prim`, at the head of a spine with enough arguments.
pub fn apply<S: Store>(store: &S, prim: Prim) -> Result<Redex<S::Ref>, Obstacle> {
    let call = Call { store, prim };
    let one = Integer::Small(1);
    let result = match prim {
        Prim::Add => number(call.int(0)?.plus(call.int(1)?)),
        Prim::Subtract => number(call.int(0)?.minus(call.int(1)?)),
        Prim::Multiply => number(call.int(0)?.times(call.int(1)?)),
        Prim::Divide => match (call.int(0)?, call.int(1)?) {
            (_, divisor) if divisor.is_zero() => Err(error("division by zero")),
            (dividend, divisor) => number(dividend.floor_quotient(divisor)),
        },
        Prim::Power => match (call.int(0)?, call.int(1)?) {
            (_, exponent) if exponent.is_negative() => Err(error("negative exponent")),
            (base, exponent) => number(base.power(exponent)),
        },
        Prim::Sqrt => match call.int(0)? {
            n if n.is_negative() => Err(error("square root of a negative number")),
            n => number(n.square_root()),
        },
        Prim::Succ => number(call.int(0)?.plus(&one)),
        Prim::Pred => number(call.int(0)?.minus(&one)),
        Prim::IsZero => Ok(Template::atom(call.int(0)?.is_zero())),
        Prim::Equal => call.compare(Ordering::is_eq),
        Prim::NotEqual => call.compare(Ordering::is_ne),
        Prim::Less => call.compare(Ordering::is_lt),
        Prim::LessOrEqual => call.compare(Ordering::is_le),
        Prim::Greater => call.compare(Ordering::is_gt),
        Prim::GreaterOrEqual => call.compare(Ordering::is_ge),
        Prim::Not => Ok(Template::atom(!call.truth(0)?)),
        Prim::And => Ok(if call.truth(0)? { call.argument(1) } else { Template::atom(false) }),
        Prim::Or => Ok(if call.truth(0)? { Template::atom(true) } else { call.argument(1) }),
        Prim::If | Prim::IfFunction => Ok(call.argument(if call.truth(0)? { 1 } else { 2 })),
        Prim::Fst => call.field(Family::Tuple(2), "a pair", 0),
        Prim::Snd => call.field(Family::Tuple(2), "a pair", 1),
        Prim::Head => call.field(Family::List, "a list", 0),
        Prim::Tail => call.field(Family::List, "a list", 1),
        Prim::IsNil => Ok(Template::atom(call.fields(Family::List, "a list")?.is_empty())),
        Prim::Seq => call.value(0).map(|_| call.argument(1)),
        Prim::FatBar => Ok(call.argument(usize::from(matches!(call.value(0)?, Seen::Fail)))),
        Prim::Fail => Ok(Template::atom(Prim::Fail)),
        Prim::Error => Err(error("ERROR was evaluated")),
        Prim::BlackHole => Err(Obstacle::Halt(Status::Loop, "a value is defined as nothing but itself".into())),
        Prim::Y | Prim::Fix => return call.fixed_point(),
    };
    result.map(|template| Redex::BuiltIn(prim, template))
}

fn number<R>(result: Result<Integer, TooLarge>) -> Result<Template<R>, Obstacle> {
    result.map(Template::atom).map_err(|limit| Obstacle::Halt(Status::Limit, limit.to_string()))
}

fn error(message: impl Into<String>) -> Obstacle {
    Obstacle::Halt(Status::Error, message.into())
}

struct Call<'a, S> {
    store: &'a S,
    prim: Prim,
}

impl<'a, S: Store> Call<'a, S> {
    fn existing(&self, at: &S::Ref) -> Template<S::Ref> {
        Template::Existing(self.store.hold(at))
    }

    fn argument(&self, position: usize) -> Template<S::Ref> {
        self.existing(self.store.argument(position))
    }

    fn value(&self, position: usize) -> Result<Seen<'a, S::Ref>, Obstacle> {
        match inspect(self.store, self.store.argument(position)) {
            Seen::Unevaluated => Err(Obstacle::Needs(position, Vec::new())),
            Seen::Neutral => Err(Obstacle::Variable),
            value => Ok(value),
        }
    }

    fn wrong(&self, position: usize, wanted: &str, found: &Seen<S::Ref>) -> Obstacle {
        let place = match self.prim {
            Prim::If | Prim::IfFunction => "condition".into(),
            prim if prim.arity() == 1 => "argument".into(),
            _ => format!("{} argument", ordinal(position)),
        };
        Obstacle::Halt(
            Status::Stuck,
            format!("`{}` needs {wanted}, but its {place} is {}", self.prim.name(), found.description()),
        )
    }

    fn int(&self, position: usize) -> Result<&'a Integer, Obstacle> {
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

    fn fields(&self, family: Family, wanted: &str) -> Result<Vec<&'a S::Ref>, Obstacle> {
        match self.value(0)? {
            Seen::Data(constructor, fields) if constructor.family == family => Ok(fields),
            other => Err(self.wrong(0, wanted, &other)),
        }
    }

    fn field(&self, family: Family, wanted: &str, index: usize) -> Outcome<S> {
        let field = self.fields(family, wanted)?.get(index).map(|field| self.existing(field));
        field.ok_or_else(|| error(format!("{} of an empty list", self.prim.name())))
    }

    /// Data is compared by constructor and then field by field, one layer a step.
    fn compare(&self, holds: fn(Ordering) -> bool) -> Outcome<S> {
        let (left, right) = (self.value(0)?, self.value(1)?);
        let (ordering, mut pairs) = match (&left, &right) {
            (Seen::Int(a), Seen::Int(b)) => (a.cmp(b), Vec::new()),
            (Seen::Char(a), Seen::Char(b)) => (a.cmp(b), Vec::new()),
            (Seen::Data(a, these), Seen::Data(b, those)) if a.family == b.family => {
                (a.index.cmp(&b.index), these.iter().zip(those).collect())
            }
            (Seen::Function, Seen::Function) => return Err(error("functions cannot be compared")),
            _ => {
                let reason = format!(
                    "`{}` cannot compare {} with {}",
                    self.prim.name(),
                    left.description(),
                    right.description()
                );
                return Err(Obstacle::Halt(Status::Stuck, reason));
            }
        };
        let test =
            |prim: Prim, (a, b): (&&S::Ref, &&S::Ref)| Template::call(prim, [self.existing(a), self.existing(b)]);
        let Some(last) = pairs.pop().filter(|_| ordering.is_eq()) else { return Ok(Template::atom(holds(ordering))) };
        Ok(pairs.into_iter().rfold(test(self.prim, last), |rest, pair| match self.prim {
            Prim::Equal => Template::call(Prim::And, [test(Prim::Equal, pair), rest]),
            Prim::NotEqual => Template::call(Prim::Or, [test(Prim::NotEqual, pair), rest]),
            _ => Template::call(Prim::If, [test(Prim::Equal, pair), rest, test(self.prim, pair)]),
        }))
    }

    /// `fix` waits for its function, as in Jebus. `Y f` unrolls even when `f` is a variable, and on a
    /// graph it ties its knot without looking at `f` at all.
    fn fixed_point(&self) -> Result<Redex<S::Ref>, Obstacle> {
        match (self.value(0), self.prim, S::STRUCTURE) {
            (Ok(_), ..) | (_, Prim::Y, Structure::Graph) | (Err(Obstacle::Variable), Prim::Y, _) => Ok(Redex::Fix),
            (Err(obstacle), ..) => Err(obstacle),
        }
    }
}
