//! The token stream that the combine parsers read, and the parsers every grammar is built from.
//!
//! The grammars never backtrack, so the first failure after which input was consumed is the
//! error. The stream keeps it as a [`Diagnostic`]; combine's own error carries nothing.

use combine::error::{Commit, StdParseResult, UnexpectedParse};
use combine::stream::{ResetStream, StreamOnce};
use combine::{Parser, Positioned, parser, satisfy_map};

use super::ast::{Expr, ExprKind, Identifier};
use super::layout::Layout;
use super::token::{MAX_NESTING, Punctuation, Token, TokenKind, too_deep};
use crate::source::{Diagnostic, Span};
use crate::term::deep;

pub struct Tokens<'a> {
    pub(super) tokens: &'a [Token],
    pub(super) at: usize,
    depth: usize,
    failure: Option<Diagnostic>,
    pub(super) layout: Layout,
}

pub type Parsed<'a, T> = StdParseResult<T, Tokens<'a>>;

impl StreamOnce for Tokens<'_> {
    type Token = Token;
    type Range = Token;
    type Position = usize;
    type Error = UnexpectedParse;

    fn uncons(&mut self) -> Result<Token, UnexpectedParse> {
        let token = self.peek().ok_or(UnexpectedParse::Eoi)?;
        self.at += 1;
        Ok(token)
    }
}

impl Positioned for Tokens<'_> {
    fn position(&self) -> usize {
        self.at
    }
}

impl ResetStream for Tokens<'_> {
    type Checkpoint = usize;

    fn checkpoint(&self) -> usize {
        self.at
    }

    fn reset(&mut self, checkpoint: usize) -> Result<(), UnexpectedParse> {
        self.at = checkpoint;
        Ok(())
    }
}

impl<'a> Tokens<'a> {
    /// Runs `grammar`, which must use up all of `tokens`.
    pub fn parse<T>(
        tokens: &'a [Token],
        mut grammar: impl Parser<Self, Output = T>,
    ) -> Result<T, Diagnostic> {
        let mut input = Tokens {
            tokens,
            at: 0,
            depth: 0,
            failure: None,
            layout: Layout::default(),
        };
        match grammar.parse_stream(&mut input).into_result() {
            Ok((output, _)) if input.at == tokens.len() => Ok(output),
            _ => Err(input.failure.take().unwrap_or_else(|| input.unexpected())),
        }
    }

    /// Parses all of the current item. If that fails, nothing is taken.
    pub fn try_whole_item<T>(
        &mut self,
        item: fn(&mut Self) -> Parsed<'a, T>,
    ) -> Result<T, Diagnostic> {
        let start = self.at;
        let end = start + self.current_item().len();
        let layout = self.layout.clone();
        let failure = match item(self) {
            Ok((parsed, _)) if self.at >= end => return Ok(parsed),
            _ => self.failure.take().unwrap_or_else(|| self.unexpected()),
        };
        self.at = start;
        self.layout = layout;
        Err(failure)
    }

    /// The next token, unless its indentation ends the item being read.
    pub fn peek(&self) -> Option<Token> {
        self.tokens
            .get(self.at)
            .copied()
            .filter(|token| !self.layout.hides(token, self.at))
    }

    /// The span of the token taken last.
    pub fn previous(&self) -> Span {
        self.tokens[..self.at]
            .last()
            .map_or(Span::NONE, |token| token.span)
    }

    /// Only the first failure is kept.
    pub fn fail<T>(&mut self, failure: Diagnostic) -> Parsed<'a, T> {
        self.failure.get_or_insert(failure);
        Err(Commit::Commit(UnexpectedParse::Unexpected.into()))
    }

    pub(super) fn unexpected(&self) -> Diagnostic {
        if let Some(misalignment) = self.misalignment() {
            return misalignment;
        }
        match self.tokens.get(self.at) {
            Some(token) => Diagnostic::syntax(token.span, format!("{token} does not belong here")),
            None => Diagnostic::syntax(self.previous(), "something is missing after this"),
        }
    }

    fn expected(&self, what: &str) -> Diagnostic {
        if let Some(misalignment) = self.misalignment() {
            return misalignment;
        }
        if let Some(token) = self.peek() {
            let message = format!("expected {what}, but found {token}");
            return Diagnostic::syntax(token.span, message);
        }
        let message = format!("expected {what}, but nothing follows");
        Diagnostic {
            hint: self.indentation_hint(),
            ..Diagnostic::syntax(self.previous(), message)
        }
    }

    /// Runs a parser that may call itself, within the nesting limit and on enough stack.
    pub fn nested<P: Parser<Self>>(&mut self, inner: impl FnOnce() -> P) -> Parsed<'a, P::Output> {
        if self.depth > MAX_NESTING {
            return self.fail(too_deep(self.previous()));
        }
        self.depth += 1;
        let parsed = deep(|| inner().parse_stream(self).into_result());
        self.depth -= 1;
        parsed
    }
}

/// Makes `wanted` obligatory. `what` completes the sentence "expected …".
pub fn must<'a, P: Parser<Tokens<'a>>>(
    wanted: P,
    what: &'static str,
) -> impl Parser<Tokens<'a>, Output = P::Output> {
    wanted.or(parser(move |input: &mut Tokens<'a>| {
        input.fail(input.expected(what))
    }))
}

/// Passes what `inner` gives through a check that may refuse it.
pub fn checked<'a, P: Parser<Tokens<'a>>, T>(
    mut inner: P,
    check: impl Fn(P::Output) -> Result<T, Diagnostic>,
) -> impl Parser<Tokens<'a>, Output = T> {
    parser(move |input: &mut Tokens<'a>| {
        let (output, commit) = inner.parse_stream(input).into_result()?;
        match check(output) {
            Ok(output) => Ok((output, commit)),
            Err(failure) => input.fail(failure),
        }
    })
}

/// One punctuation mark or reserved word.
pub fn mark<'a>(wanted: Punctuation) -> impl Parser<Tokens<'a>, Output = Span> {
    satisfy_map(move |token: Token| token.is(wanted).then_some(token.span))
}

/// A name.
pub fn word<'a>() -> impl Parser<Tokens<'a>, Output = Identifier> {
    satisfy_map(|token: Token| match token.kind {
        TokenKind::Name(name) => Some(Identifier {
            name,
            span: token.span,
        }),
        _ => None,
    })
}

/// A name or a literal.
pub fn leaf<'a>() -> impl Parser<Tokens<'a>, Output = Expr> {
    satisfy_map(|token: Token| {
        let kind = match token.kind {
            TokenKind::Name(name) => ExprKind::Name(name),
            TokenKind::Number(digits) => ExprKind::Number(digits),
            TokenKind::Fraction(digits) => ExprKind::Fraction(digits),
            TokenKind::Char(c) => ExprKind::Char(c),
            TokenKind::Text(text) => ExprKind::Text(text),
            _ => return None,
        };
        Some(Expr {
            kind,
            span: token.span,
        })
    })
}

/// An operator.
pub fn symbol<'a>() -> impl Parser<Tokens<'a>, Output = Identifier> {
    satisfy_map(|token: Token| match token.kind {
        TokenKind::Operator(name) => Some(Identifier {
            name,
            span: token.span,
        }),
        _ => None,
    })
}

/// The span of the token taken last. It takes nothing.
pub fn so_far<'a>() -> impl Parser<Tokens<'a>, Output = Span> {
    parser(|input: &mut Tokens<'a>| Ok((input.previous(), Commit::Peek(()))))
}

/// `if c then a else b`
pub fn conditional<'a>(
    expression: fn(&mut Tokens<'a>) -> Parsed<'a, Expr>,
) -> impl Parser<Tokens<'a>, Output = Expr> {
    let yes = must(mark(Punctuation::Then), "`then`")
        .with(must(parser(expression), "an expression after `then`"));
    let no = must(mark(Punctuation::Else), "`else`")
        .with(must(parser(expression), "an expression after `else`"));
    (
        mark(Punctuation::If),
        must(parser(expression), "a condition"),
        yes,
        no,
    )
        .map(|(start, condition, yes, no)| Expr {
            span: start.to(no.span),
            kind: ExprKind::If(Box::new([condition, yes, no])),
        })
}
