//! `data` and `newtype` declarations (Report 4.2).

use combine::{Parser, many, many1, optional, parser, sep_by, sep_by1};

use super::expressions::{operator, variable};
use crate::source::Diagnostic;
use crate::syntax::ast::{DataType, Field, Identifier, Position, Variant};
use crate::syntax::stream::{Parsed, Tokens, checked, mark, must, so_far};
use crate::syntax::token::{Punctuation, Token, TokenKind};
use crate::syntax::types::{self, TypeExpression};

/// The name and the parameters in `T a b`, which may follow a context.
pub fn declared_name(head: &TypeExpression) -> Result<(Identifier, Vec<Identifier>), Diagnostic> {
    let head = head.without_context();
    let Some(mut name) = head.word().filter(|word| word.name.as_str() != "family") else {
        return Err(Diagnostic::syntax(head.span, "expected the type's name"));
    };
    let mut parameters = Vec::new();
    for argument in head.arguments.iter() {
        match argument.word() {
            Some(parameter) if argument.arguments.is_empty() => parameters.push(parameter),
            _ => {
                return Err(Diagnostic::syntax(
                    argument.span,
                    "a parameter of a type is a plain name",
                ));
            }
        }
    }
    name.span.end = name
        .span
        .end
        .min(name.span.start + name.name.as_str().len() as u32);
    Ok((name, parameters))
}

pub fn data_type<'a>(input: &mut Tokens<'a>) -> Parsed<'a, DataType> {
    let keyword = mark(Punctuation::Data)
        .map(|at| (at, false))
        .or(mark(Punctuation::Newtype).map(|at| (at, true)));
    let head = checked(must(parser(types::whole), "the type's name"), |head| {
        declared_name(&head)
    });
    let variants =
        optional(mark(Punctuation::Equals).with(sep_by1(parser(variant), mark(Punctuation::Bar))));
    let deriving = optional(
        mark(Punctuation::Deriving).with(must(parser(types::atom), "the classes to derive")),
    );
    (keyword, head, variants, deriving, so_far())
        .map(
            |((start, is_newtype), (name, parameters), variants, deriving, end)| DataType {
                name,
                parameters,
                variants: variants.unwrap_or_default(),
                is_newtype,
                deriving: deriving.map_or(Vec::new(), |classes| classes.members().to_vec()),
                span: start.to(end),
            },
        )
        .parse_stream(input)
        .into_result()
}

fn field<'a>(
    written: fn(&mut Tokens<'a>) -> Parsed<'a, TypeExpression>,
) -> impl Parser<Tokens<'a>, Output = Field> {
    (optional(mark(Punctuation::Bang)), parser(written)).map(|(bang, written)| Field {
        is_strict: bang.is_some(),
        ..Field::plain(written)
    })
}

fn record_fields<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Vec<Field>> {
    let group = (
        sep_by1(variable(), mark(Punctuation::Comma)),
        must(mark(Punctuation::HasType), "`::` and the field's type"),
        must(field(types::whole), "a type"),
    )
        .map(|(names, _, shared): (Vec<Identifier>, _, Field)| {
            names
                .into_iter()
                .map(|name| Field {
                    name: Some(name),
                    ..shared.clone()
                })
                .collect::<Vec<_>>()
        });
    (
        mark(Punctuation::OpenCurly),
        sep_by(group, mark(Punctuation::Comma)),
        must(mark(Punctuation::CloseCurly), "a field or `}`"),
    )
        .map(|(_, groups, _): (_, Vec<Vec<Field>>, _)| groups.concat())
        .parse_stream(input)
        .into_result()
}

/// `(:+) a b` or `(:+) { x :: a }`
fn operator_variant<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Variant> {
    (
        variable(),
        parser(record_fields).or(many(field(types::atom))),
    )
        .map(|(name, fields)| Variant::prefix(name, fields))
        .parse_stream(input)
        .into_result()
}

/// `C a b`, `C { x :: a }` or `a :+ b`. Which it is shows only after the first few types.
fn variant<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Variant> {
    if let [
        open,
        Token {
            kind: TokenKind::Operator(_),
            ..
        },
        ..,
    ] = &input.tokens[input.at..]
        && open.is(Punctuation::OpenRound)
    {
        return operator_variant(input);
    }
    let first = input
        .peek()
        .and_then(|token| token.word())
        .filter(|word| word.name.is_constructor());
    let operand = || must(many1::<Vec<_>, _, _>(field(types::atom)), "a constructor");
    let parts = (
        operand(),
        optional(parser(record_fields)),
        optional((operator(), operand())),
    );
    checked(parts, move |(left, record, infix)| {
        match (first, record, infix) {
            (_, None, Some((name, right))) if name.name.is_constructor() => Ok(Variant {
                name,
                fields: vec![one_field(&left)?, one_field(&right)?],
                position: Position::Infix,
            }),
            (Some(name), Some(fields), None) if left.len() == 1 => {
                Ok(Variant::prefix(name, fields))
            }
            (Some(name), None, None) => Ok(Variant::prefix(name, left[1..].to_vec())),
            _ => Err(
                Diagnostic::syntax(left[0].written.span, "this is not a constructor").hint(
                    "a constructor starts with a capital letter, or with `:` if it is an operator",
                ),
            ),
        }
    })
    .parse_stream(input)
    .into_result()
}

/// Beside an infix constructor, `Maybe a` is one field.
fn one_field(parts: &[Field]) -> Result<Field, Diagnostic> {
    let arguments: Vec<TypeExpression> =
        parts[1..].iter().map(|part| part.written.clone()).collect();
    Ok(Field {
        written: types::applied(parts[0].written.clone(), &arguments)?,
        ..parts[0].clone()
    })
}
