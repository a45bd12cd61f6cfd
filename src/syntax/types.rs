//! Types as they are written.

use std::rc::Rc;

use combine::{Parser, choice, many, many1, optional, parser, satisfy, sep_by};

use super::ast::Word;
use super::stream::{Parsed, Tokens, checked, mark, must, word};
use super::token::{Kind, Mark, Token};
use crate::source::{Diagnostic, Span};
use crate::term::{Name, deep};

#[derive(Clone, Debug)]
pub struct Type {
    pub form: TypeForm,
    pub arguments: Rc<[Type]>,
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

impl Type {
    fn new(form: TypeForm, arguments: impl Into<Rc<[Type]>>, span: Span) -> Type {
        Type {
            form,
            arguments: arguments.into(),
            span,
        }
    }

    pub fn named(word: Word) -> Type {
        Type::new(TypeForm::Named(word.name), [], word.span)
    }

    /// The name at its head.
    pub fn word(&self) -> Option<Word> {
        let TypeForm::Named(name) = self.form else {
            return None;
        };
        Some(Word {
            name,
            span: self.span,
        })
    }

    /// What follows any `forall` and context.
    pub fn without_context(&self) -> &Type {
        let mut inner = self;
        while let (TypeForm::Context | TypeForm::Forall(_), [.., last]) =
            (&inner.form, &inner.arguments[..])
        {
            inner = last;
        }
        inner
    }

    /// The members of `(A, B)`, or else the type alone.
    pub fn members(&self) -> &[Type] {
        match self.form {
            TypeForm::Tuple(_) => &self.arguments,
            _ => std::slice::from_ref(self),
        }
    }
}

impl Drop for Type {
    fn drop(&mut self) {
        let arguments = std::mem::take(&mut self.arguments);
        deep(move || drop(arguments));
    }
}

/// A type, perhaps with a `forall` and a context.
pub fn whole<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Type> {
    if starts_with_forall(input) {
        return input.nested(|| parser(quantified));
    }
    input.nested(|| {
        let arrow = mark(Mark::Arrow)
            .map(|_| TypeForm::Arrow)
            .or(mark(Mark::Implies).map(|_| TypeForm::Context));
        let application = checked(
            (parser(atom), many(parser(atom))),
            |(head, arguments): (_, Vec<_>)| applied(head, &arguments),
        );
        let rest = optional((arrow, must(parser(whole), "a type after the arrow")));
        (application, rest).map(|(first, rest)| match rest {
            Some((form, second)) => {
                let span = first.span.to(second.span);
                Type::new(form, [first, second], span)
            }
            None => first,
        })
    })
}

fn starts_with_forall(input: &Tokens) -> bool {
    let mut rest = input.tokens[input.at..].iter();
    rest.next().is_some_and(|first| first.is_spelled("forall"))
        && rest
            .find(|token| !matches!(token.kind, Kind::Name(_)))
            .is_some_and(|token| token.is_spelled("."))
}

fn quantified<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Type> {
    let dot = satisfy(|token: Token| token.is_spelled("."));
    (
        word(),
        many(word().map(|variable| variable.name)),
        dot,
        must(parser(whole), "a type after the dot"),
    )
        .map(|(keyword, variables, _, body)| {
            let span = keyword.span.to(body.span);
            Type::new(TypeForm::Forall(variables), [body], span)
        })
        .parse_stream(input)
        .into_result()
}

pub fn applied(head: Type, arguments: &[Type]) -> Result<Type, Diagnostic> {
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
    Ok(Type::new(
        head.form.clone(),
        [&head.arguments, arguments].concat(),
        head.span.to(last.span),
    ))
}

pub fn atom<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Type> {
    let square = (
        mark(Mark::OpenSquare),
        optional(parser(whole)),
        must(mark(Mark::CloseSquare), "`]`"),
    )
        .map(|(open, member, close)| {
            Type::new(TypeForm::List, Vec::from_iter(member), open.to(close))
        });
    choice((word().map(Type::named), parser(round), square))
        .parse_stream(input)
        .into_result()
}

/// `(->)`, `(,)`, a tuple, or a type in brackets.
fn round<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Type> {
    let arrow = mark(Mark::Arrow).map(|_| (TypeForm::Arrow, Rc::default()));
    let commas = many1(mark(Mark::Comma))
        .map(|commas: Vec<_>| (TypeForm::Tuple(commas.len() + 1), Rc::default()));
    let members =
        sep_by(parser(whole), mark(Mark::Comma)).map(|members: Vec<Type>| match &members[..] {
            [only] => (only.form.clone(), only.arguments.clone()),
            _ => (TypeForm::Tuple(members.len()), members.into()),
        });
    (
        mark(Mark::OpenRound),
        choice((arrow, commas, members)),
        must(mark(Mark::CloseRound), "a type or `)`"),
    )
        .map(|(open, (form, arguments), close)| Type::new(form, arguments, open.to(close)))
        .parse_stream(input)
        .into_result()
}
