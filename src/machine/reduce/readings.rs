//! What else a λ-term can be read as: the value that it is the Church encoding of, or the name of
//! a definition that it is equal to.

use super::answer::LARGEST_NAMED;
use crate::scene::{Outline, PartId, PartKind, Terms};
use crate::term::child::LAMBDA_BODY;
use crate::term::{Origin, Program, Sort, TypeRepId};

/// Pairs and lists that are nested deeper than this are not read.
const DEEPEST_READ: usize = 8;

/// `nameless` is the outline's hash, which ignores the names of bound variables.
pub fn readings(
    outline: &Outline,
    nameless: u128,
    type_rep: Option<TypeRepId>,
    program: &Program,
) -> Vec<String> {
    let whole = Encoding {
        outline,
        lambda: Outline::ROOT,
        type_rep,
        depth_left: DEEPEST_READ,
    };
    let mut readings = whole.readings();
    let size = outline.ids().len();
    if size <= LARGEST_NAMED {
        for name in names_for(nameless, size, program) {
            if !readings.contains(&name) {
                readings.push(name);
            }
        }
    }
    readings
}

/// The defined functions that the result is equal to, the user's first.
fn names_for(nameless: u128, size: usize, program: &Program) -> Vec<String> {
    let functions = program
        .definitions()
        .iter()
        .filter(|definition| definition.is_lambda() && !definition.recursive);
    let mut equal: Vec<_> = functions
        .filter(|definition| {
            Outline::whole(&Terms(program), &definition.body, Some(program), size)
                .is_some_and(|body| body.nameless() == nameless)
        })
        .collect();
    let hidden = |name| {
        program
            .definitions()
            .iter()
            .any(|other| other.origin == Origin::User && other.name == name)
    };
    equal.retain(|definition| definition.origin == Origin::User || !hidden(definition.name));
    equal.sort_by_key(|definition| definition.origin == Origin::Library);
    equal
        .iter()
        .map(|definition| definition.name.to_string())
        .collect()
}

/// A part of an outline that may be a Church encoding.
struct Encoding<'a> {
    outline: &'a Outline,
    /// The part itself, which is the outermost lambda if it is an encoding.
    lambda: PartId,
    type_rep: Option<TypeRepId>,
    depth_left: usize,
}

impl Encoding<'_> {
    /// The numbers, booleans, pairs and lists that it encodes.
    fn readings(&self) -> Vec<String> {
        let Some(inner) = self.body_of(self.lambda) else {
            return Vec::new();
        };
        match self.body_of(inner) {
            None => Vec::from_iter(self.pair(inner)),
            Some(body) if self.is_bound_by(body, self.lambda) => vec!["true".into()],
            Some(body) => self.number_or_list(inner, body),
        }
    }

    /// `λs. s a b`
    fn pair(&self, body: PartId) -> Option<String> {
        let [first, second] = self.call(body)?[..] else {
            return None;
        };
        let first = self.field(first, 0, 0)?;
        let second = self.field(second, 0, 1)?;
        Some(format!("[{first}, {second}]"))
    }

    /// `λf x. f (f x)` or `λc n. c a (c b n)`. `inner` is the second lambda.
    fn number_or_list(&self, inner: PartId, body: PartId) -> Vec<String> {
        const CONS: usize = 1;
        let mut rest = body;
        let mut count = 0;
        let mut elements = Vec::new();
        while let Some(arguments) = self.call(rest) {
            match arguments[..] {
                [next] => {
                    count += 1;
                    rest = next;
                }
                [head, tail] if let Some(head) = self.field(head, CONS, 0) => {
                    elements.push(head);
                    rest = tail;
                }
                _ => return Vec::new(),
            }
        }
        if !self.is_bound_by(rest, inner) {
            return Vec::new();
        }
        match (count, elements.len()) {
            // Zero and false are the same term, and only a type can tell them apart.
            (0, 0) => match self.outline.style().sort(self.type_rep) {
                Some(Sort::Number) => vec!["0".into()],
                Some(Sort::Truth) => vec!["false".into()],
                _ => vec!["0".into(), "false".into()],
            },
            (_, 0) => vec![count.to_string()],
            (0, _) => vec![format!("the list of {}", elements.join(", "))],
            _ => Vec::new(),
        }
    }

    /// The first reading of `part`, which is this field of this constructor.
    fn field(&self, part: PartId, constructor: usize, field: usize) -> Option<String> {
        let style = self.outline.style();
        let encoding = Encoding {
            outline: self.outline,
            lambda: part,
            type_rep: style.field_type_rep(self.type_rep, constructor, field),
            depth_left: self.depth_left.checked_sub(1)?,
        };
        encoding.readings().into_iter().next()
    }

    /// The arguments that the first parameter is applied to at this part.
    fn call(&self, part: PartId) -> Option<Vec<PartId>> {
        let (head, applications) = self.outline.spine(part, |_| false);
        if !self.is_bound_by(head, self.lambda) {
            return None;
        }
        let argument = |&application: &PartId| self.outline.argument(application);
        Some(applications.iter().map(argument).collect())
    }

    fn body_of(&self, part: PartId) -> Option<PartId> {
        match self.outline[part].kind {
            PartKind::Lam(_) => Some(self.outline.children(part)[LAMBDA_BODY]),
            _ => None,
        }
    }

    fn is_bound_by(&self, variable: PartId, lambda: PartId) -> bool {
        self.outline.binder(variable) == Some(lambda)
    }
}
