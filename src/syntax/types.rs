//! Types as they are written, and their grammar, which all notations share.

use std::rc::Rc;

use combine::{Parser, choice, many, many1, optional, parser, satisfy, sep_by};

use super::ast::Identifier;
use super::stream::{Parsed, Tokens, checked, mark, must, word};
use super::token::{Punctuation, Token, TokenKind};
use crate::source::{Diagnostic, Span};
use crate::term::{Name, deep};

#[derive(Clone, Debug)]
pub struct TypeExpression {
    pub form: TypeForm,
    pub arguments: Rc<[TypeExpression]>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TypeForm {
    /// A type, a synonym, a class or a variable.
    Named(Name),
    Arrow,
    List,
    Tuple(usize),
    /// `context => type`
    Context,
    /// `forall variables. type`
    Forall(Vec<Name>),
}

impl TypeExpression {
    fn new(
        form: TypeForm,
        arguments: impl Into<Rc<[TypeExpression]>>,
        span: Span,
    ) -> TypeExpression {
        TypeExpression {
            form,
            arguments: arguments.into(),
            span,
        }
    }

    pub fn named(word: Identifier) -> TypeExpression {
        TypeExpression::new(TypeForm::Named(word.name), [], word.span)
    }

    /// The name at its head.
    pub fn word(&self) -> Option<Identifier> {
        let TypeForm::Named(name) = self.form else {
            return None;
        };
        Some(Identifier {
            name,
            span: self.span,
        })
    }

    /// What follows any `forall` and context.
    pub fn without_context(&self) -> &TypeExpression {
        let mut inner = self;
        while let (TypeForm::Context | TypeForm::Forall(_), [.., last]) =
            (&inner.form, &inner.arguments[..])
        {
            inner = last;
        }
        inner
    }

    /// The components of `(A, B)`, or else the type alone.
    pub fn members(&self) -> &[TypeExpression] {
        match self.form {
            TypeForm::Tuple(_) => &self.arguments,
            _ => std::slice::from_ref(self),
        }
    }
}

impl Drop for TypeExpression {
    fn drop(&mut self) {
        let arguments = std::mem::take(&mut self.arguments);
        deep(move || drop(arguments));
    }
}

/// A type, perhaps with a `forall` and a context.
pub fn whole<'a>(input: &mut Tokens<'a>) -> Parsed<'a, TypeExpression> {
    if starts_with_forall(input) {
        return input.nested(|| parser(quantified));
    }
    input.nested(|| {
        let arrow = mark(Punctuation::Arrow)
            .map(|_| TypeForm::Arrow)
            .or(mark(Punctuation::Implies).map(|_| TypeForm::Context));
        let application = checked(
            (parser(atom), many(parser(atom))),
            |(head, arguments): (_, Vec<_>)| applied(head, &arguments),
        );
        let rest = optional((arrow, must(parser(whole), "a type after the arrow")));
        (application, rest).map(|(first, rest)| match rest {
            Some((form, second)) => {
                let span = first.span.to(second.span);
                TypeExpression::new(form, [first, second], span)
            }
            None => first,
        })
    })
}

fn starts_with_forall(input: &Tokens) -> bool {
    let mut rest = input.tokens[input.at..].iter();
    rest.next().is_some_and(|first| first.is_spelled("forall"))
        && rest
            .find(|token| !matches!(token.kind, TokenKind::Name(_)))
            .is_some_and(|token| token.is_spelled("."))
}

fn quantified<'a>(input: &mut Tokens<'a>) -> Parsed<'a, TypeExpression> {
    let dot = satisfy(|token: Token| token.is_spelled("."));
    (
        word(),
        many(word().map(|variable| variable.name)),
        dot,
        must(parser(whole), "a type after the dot"),
    )
        .map(|(keyword, variables, _, body)| {
            let span = keyword.span.to(body.span);
            TypeExpression::new(TypeForm::Forall(variables), [body], span)
        })
        .parse_stream(input)
        .into_result()
}

/// `head` with more arguments, if it can take them.
pub fn applied(
    head: TypeExpression,
    arguments: &[TypeExpression],
) -> Result<TypeExpression, Diagnostic> {
    let Some(last) = arguments.last() else {
        return Ok(head);
    };
    let takes_more = match head.form {
        TypeForm::Named(_) | TypeForm::List => true,
        TypeForm::Arrow => head.arguments.len() < 2,
        TypeForm::Tuple(arity) => head.arguments.len() < arity,
        TypeForm::Context | TypeForm::Forall(_) => false,
    };
    if !takes_more {
        return Err(
            Diagnostic::syntax(head.span, "this type takes no arguments")
                .hint("is an arrow missing?"),
        );
    }
    Ok(TypeExpression::new(
        head.form.clone(),
        [&head.arguments, arguments].concat(),
        head.span.to(last.span),
    ))
}

/// A name, or a type in round or square brackets.
pub fn atom<'a>(input: &mut Tokens<'a>) -> Parsed<'a, TypeExpression> {
    let square = (
        mark(Punctuation::OpenSquare),
        optional(parser(whole)),
        must(mark(Punctuation::CloseSquare), "`]`"),
    )
        .map(|(open, element, close)| {
            TypeExpression::new(TypeForm::List, Vec::from_iter(element), open.to(close))
        });
    choice((word().map(TypeExpression::named), parser(round), square))
        .parse_stream(input)
        .into_result()
}

/// `(->)`, `(,)`, a tuple, or a type in brackets.
fn round<'a>(input: &mut Tokens<'a>) -> Parsed<'a, TypeExpression> {
    let arrow = mark(Punctuation::Arrow).map(|_| (TypeForm::Arrow, Rc::default()));
    let commas = many1(mark(Punctuation::Comma))
        .map(|commas: Vec<_>| (TypeForm::Tuple(commas.len() + 1), Rc::default()));
    let components =
        sep_by(parser(whole), mark(Punctuation::Comma)).map(|components: Vec<TypeExpression>| {
            match &components[..] {
                [only] => (only.form.clone(), only.arguments.clone()),
                _ => (TypeForm::Tuple(components.len()), components.into()),
            }
        });
    (
        mark(Punctuation::OpenRound),
        choice((arrow, commas, components)),
        must(mark(Punctuation::CloseRound), "a type or `)`"),
    )
        .map(|(open, (form, arguments), close)| {
            TypeExpression::new(form, arguments, open.to(close))
        })
        .parse_stream(input)
        .into_result()
}
