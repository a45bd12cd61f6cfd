//! The token stream that the combine parsers read, and the parsers every grammar is built from.
//!
//! The grammars never backtrack, so the first failure after which input was consumed is the
//! error. The stream keeps it as a [`Diagnostic`]; combine's own error carries nothing.

use combine::error::{Commit, StdParseResult, UnexpectedParse};
use combine::stream::{ResetStream, StreamOnce};
use combine::{Parser, Positioned, parser, satisfy_map};

use super::ast::Word;
use super::token::{Kind, MAX_NESTING, Mark, Token, too_deep};
use crate::source::{Diagnostic, Span};
use crate::term::deep;

pub struct Tokens<'a> {
    tokens: &'a [Token],
    at: usize,
    depth: usize,
    failure: Option<Diagnostic>,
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
    pub fn parse<T>(tokens: &'a [Token], mut grammar: impl Parser<Self, Output = T>) -> Result<T, Diagnostic> {
        let mut input = Tokens { tokens, at: 0, depth: 0, failure: None };
        match grammar.parse_stream(&mut input).into_result() {
            Ok((output, _)) if input.at == tokens.len() => Ok(output),
            _ => Err(input.failure.take().unwrap_or_else(|| input.unexpected())),
        }
    }

    pub fn peek(&self) -> Option<Token> {
        self.tokens.get(self.at).copied()
    }

    /// The span of the token taken last.
    fn previous(&self) -> Span {
        self.tokens[..self.at].last().map_or(Span::NONE, |token| token.span)
    }

    pub fn fail<T>(&mut self, failure: Diagnostic) -> Parsed<'a, T> {
        self.failure.get_or_insert(failure);
        Err(Commit::Commit(UnexpectedParse::Unexpected.into()))
    }

    fn unexpected(&self) -> Diagnostic {
        match self.peek() {
            Some(token) => Diagnostic::syntax(token.span, format!("{} does not belong here", token.kind)),
            None => Diagnostic::syntax(self.previous(), "something is missing after this"),
        }
    }

    fn expected(&self, what: &str) -> Diagnostic {
        match self.peek() {
            Some(token) => Diagnostic::syntax(token.span, format!("expected {what}, but found {}", token.kind)),
            None => Diagnostic::syntax(self.previous(), format!("expected {what}, but nothing follows")),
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
pub fn must<'a, P: Parser<Tokens<'a>>>(wanted: P, what: &'static str) -> impl Parser<Tokens<'a>, Output = P::Output> {
    wanted.or(parser(move |input: &mut Tokens<'a>| input.fail(input.expected(what))))
}

/// Passes what `inner` gives through a check that may refuse it.
pub fn checked<'a, P: Parser<Tokens<'a>>, T>(
    mut inner: P,
    check: impl Fn(P::Output) -> Result<T, Diagnostic>,
) -> impl Parser<Tokens<'a>, Output = T> {
    parser(move |input: &mut Tokens<'a>| {
        let (output, commit) = inner.parse_stream(input).into_result()?;
        check(output).map_or_else(|failure| input.fail(failure), |output| Ok((output, commit)))
    })
}

pub fn mark<'a>(wanted: Mark) -> impl Parser<Tokens<'a>, Output = Span> {
    satisfy_map(move |token: Token| token.is(wanted).then_some(token.span))
}

pub fn word<'a>() -> impl Parser<Tokens<'a>, Output = Word> {
    satisfy_map(|token: Token| match token.kind {
        Kind::Name(name) => Some(Word { name, span: token.span }),
        _ => None,
    })
}
