//! Haskell's declarations.
//!
//! The left side of an equation is read as an expression and then taken apart, so no backtracking
//! is needed to tell a function from an operator, a pattern or a signature.

use combine::{Parser, choice, many, many1, optional, parser, sep_by, sep_by1};

use super::expressions::{expression, operator, operators, qualifier, variable};
use super::header;
use crate::source::Diagnostic;
use crate::syntax::ast::{
    Binding, BlockStyle, DataType, Declaration, Expr, ExprKind, Field, Guard, Item, Variant, Word,
    is_constructor,
};
use crate::syntax::layout::block;
use crate::syntax::stream::{Parsed, Tokens, checked, mark, must, so_far, word};
use crate::syntax::token::Mark;
use crate::syntax::types;
use crate::term::WrittenType;

pub fn top_level<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Option<Item>> {
    let synonym = (
        mark(Mark::Type),
        must(word(), "the type's name"),
        many(word()),
        must(mark(Mark::Equals), "`=`"),
        required_type(),
    );
    choice((
        header::import().map(|()| None),
        synonym.map(|(_, name, parameters, _, meaning)| {
            Some(Item::Synonym(name, parameters, meaning))
        }),
        parser(data_type).map(|data| Some(Item::Data(data))),
        parser(declaration).map(|declaration| declaration.map(Item::Declaration)),
    ))
    .parse_stream(input)
    .into_result()
}

pub fn declarations<'a>() -> impl Parser<Tokens<'a>, Output = Vec<Declaration>> {
    block(declaration).map(|all| all.into_iter().flatten().collect())
}

pub fn required_type<'a>() -> impl Parser<Tokens<'a>, Output = WrittenType> {
    must(parser(types::whole), "a type")
}

enum Rest {
    Signature(Vec<Word>, WrittenType),
    Body(Expr),
}

fn declaration<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Option<Declaration>> {
    input.nested(|| {
        let more_names = many(mark(Mark::Comma).with(must(variable(), "a name")));
        let signature = (more_names, mark(Mark::HasType), required_type())
            .map(|(names, _, written)| Rest::Signature(names, written));
        let rest = must(
            right_side(Mark::Equals).map(Rest::Body).or(signature),
            "`=` or a guard, since this line starts a definition",
        );
        header::fixity()
            .map(|()| None)
            .or(checked((parser(operators), rest), |(left, rest)| {
                classify(left, rest).map(Some)
            }))
    })
}

fn classify(left: Expr, rest: Rest) -> Result<Declaration, Diagnostic> {
    match (rest, defined_name(&left)) {
        (Rest::Signature(more, written), Some(name))
            if matches!(left.kind, ExprKind::Name(_) | ExprKind::Operator(_)) =>
        {
            Ok(Declaration::Signature([vec![name], more].concat(), written))
        }
        (Rest::Signature(..), _) => Err(Diagnostic::syntax(
            left.span,
            "only a name can have a type signature",
        )),
        (Rest::Body(body), Some(name)) => Ok(Declaration::Function(Binding {
            name,
            parameters: parameters(left),
            body,
        })),
        (Rest::Body(body), None) => Ok(Declaration::Pattern(left, body)),
    }
}

/// The function that a left side defines; `None` if it is a pattern.
fn defined_name(mut left: &Expr) -> Option<Word> {
    loop {
        left = match &left.kind {
            &ExprKind::Name(name) | &ExprKind::Operator(name) => {
                return (!is_constructor(name) && name.as_str() != "_").then_some(Word {
                    name,
                    span: left.span,
                });
            }
            ExprKind::Apply(function, _) => function,
            ExprKind::Infix(parts) => &parts[1],
            _ => return None,
        };
    }
}

fn parameters(left: Expr) -> Vec<Expr> {
    let (mut head, mut backwards) = (Some(left), Vec::new());
    while let Some(expr) = head.take() {
        match expr.into_kind() {
            ExprKind::Apply(function, arguments) => {
                backwards.extend(arguments.into_iter().rev());
                head = Some(*function);
            }
            ExprKind::Infix(parts) => {
                let [first, _, second] = *parts;
                backwards.extend([second, first]);
            }
            _ => {}
        }
    }
    backwards.reverse();
    backwards
}

/// `= e` or guards, with a `where` if there is one. A `case` has `->` for its `separator`.
pub fn right_side<'a>(separator: Mark) -> impl Parser<Tokens<'a>, Output = Expr> {
    parser(move |input: &mut Tokens<'a>| {
        let body = || must(parser(expression), "an expression");
        let conditions = sep_by1(must(parser(qualifier), "a condition"), mark(Mark::Comma));
        let after = must(
            mark(separator),
            if separator == Mark::Equals {
                "`=` after the guard"
            } else {
                "`->` after the guard"
            },
        );
        let guard =
            (mark(Mark::Bar), conditions, after, body()).map(|(bar, conditions, _, body)| Guard {
                conditions,
                span: bar.to(body.span),
                body,
            });
        let guarded = many1(guard).map(|guards: Vec<Guard>| Expr {
            span: guards[0].span.to(guards[guards.len() - 1].span),
            kind: ExprKind::Guarded(guards),
        });
        (
            mark(separator).with(body()).or(guarded),
            optional(mark(Mark::Where).with(declarations())),
            so_far(),
        )
            .map(|(body, local, end)| match local {
                Some(local) => Expr {
                    span: body.span.to(end),
                    kind: ExprKind::Block(BlockStyle::Where, local, Box::new(body)),
                },
                None => body,
            })
            .parse_stream(input)
            .into_result()
    })
}

fn data_type<'a>(input: &mut Tokens<'a>) -> Parsed<'a, DataType> {
    let keyword = mark(Mark::Data)
        .map(|_| false)
        .or(mark(Mark::Newtype).map(|_| true));
    let variants = optional(mark(Mark::Equals).with(sep_by1(parser(variant), mark(Mark::Bar))));
    let deriving =
        optional(mark(Mark::Deriving).with(must(parser(types::atom), "the classes to derive")));
    (
        keyword,
        must(word(), "the type's name"),
        many(word()),
        variants,
        deriving,
    )
        .map(|(is_newtype, name, parameters, variants, _)| DataType {
            name,
            parameters,
            variants: variants.unwrap_or_default(),
            is_newtype,
        })
        .parse_stream(input)
        .into_result()
}

fn field<'a>(
    written: fn(&mut Tokens<'a>) -> Parsed<'a, WrittenType>,
) -> impl Parser<Tokens<'a>, Output = Field> {
    (optional(mark(Mark::Bang)), parser(written)).map(|(bang, written)| Field {
        is_strict: bang.is_some(),
        ..Field::plain(written)
    })
}

fn record_fields<'a>() -> impl Parser<Tokens<'a>, Output = Vec<Field>> {
    let group = (
        sep_by1(variable(), mark(Mark::Comma)),
        must(mark(Mark::HasType), "`::` and the field's type"),
        must(field(types::whole), "a type"),
    )
        .map(|(names, _, shared): (Vec<Word>, _, Field)| {
            names
                .into_iter()
                .map(|name| Field {
                    name: Some(name),
                    ..shared.clone()
                })
                .collect::<Vec<_>>()
        });
    (
        mark(Mark::OpenCurly),
        sep_by(group, mark(Mark::Comma)),
        must(mark(Mark::CloseCurly), "a field or `}`"),
    )
        .map(|(_, groups, _): (_, Vec<Vec<Field>>, _)| groups.concat())
}

/// `C a b`, `C { x :: a }` or `a :+ b`. Which it is shows only after the first few types.
fn variant<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Variant> {
    let (first, style) = (input.peek().and_then(|token| token.word()), input.style);
    let operand = || must(many1::<Vec<_>, _, _>(field(types::atom)), "a constructor");
    let whole = |parts: Vec<Field>| {
        let arguments: Vec<WrittenType> =
            parts[1..].iter().map(|part| part.written.clone()).collect();
        Ok(Field {
            written: types::applied(parts[0].written.clone(), &arguments)?,
            ..parts[0].clone()
        })
    };
    let parts = (
        operand(),
        optional(record_fields()),
        optional((operator(), operand())),
    );
    checked(parts, move |(left, record, infix)| {
        match (
            first.filter(|word| is_constructor(word.name)),
            record,
            infix,
        ) {
            (_, None, Some((name, right))) if is_constructor(name.name) => Ok(Variant {
                name,
                fields: vec![whole(left)?, whole(right)?],
                infix: Some(style.fixity(name.name).level),
            }),
            (Some(name), Some(fields), None) if left.len() == 1 => {
                Ok(Variant::prefix((name, fields)))
            }
            (Some(name), None, None) => Ok(Variant::prefix((name, left[1..].to_vec()))),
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
