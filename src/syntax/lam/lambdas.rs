//! Where the parameters of each lambda end.
//!
//! Usually a dot or an arrow says so. A `:` in that place is a dot, and elsewhere builds a list.
//! Some books write no dots at all: `λf λx f x`. A lambda then takes one parameter, and a dot is
//! put in after it.

use crate::source::Diagnostic;
use crate::syntax::token::{Punctuation, Token, TokenKind};

/// What comes after all that could be the parameters of a lambda.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    /// A dot, an arrow or a colon, at this position.
    Mark(usize),
    /// As in `\x y\z. e`.
    Lambda,
    Nothing,
}

/// The brackets of `tokens` must balance.
pub fn settle(tokens: &[Token], doubts: &mut Vec<String>) -> Result<Vec<Token>, Diagnostic> {
    let closers = closers(tokens);
    let mut endings = Vec::new();
    let mut depth = 0;
    for (at, token) in tokens.iter().enumerate() {
        depth = token.depth_after(depth);
        if token.is(Punctuation::Lambda) {
            endings.push((at, ending(tokens, &closers, at, depth > 0)));
        }
    }
    let lacks_dot =
        |&&(at, ending): &&(usize, Ending)| ending == Ending::Nothing && has_body(tokens, at);
    let dotless = endings.iter().find(lacks_dot).map(|&(at, _)| at);
    if let Some(at) = dotless {
        doubts.push(format!(
            "the lambda on line {} has no dot, so only {} is its parameter",
            tokens[at].line,
            tokens[at + 1]
        ));
    }

    let mut ends_parameters = vec![false; tokens.len()];
    let mut needs_dot = vec![false; tokens.len()];
    for (at, ending) in endings {
        match ending {
            Ending::Mark(end) => {
                refuse_type(tokens, end)?;
                ends_parameters[end] = true;
            }
            _ if dotless.is_some() && has_body(tokens, at) => needs_dot[at + 1] = true,
            _ => {}
        }
    }
    let mut settled = Vec::with_capacity(tokens.len());
    for (at, &token) in tokens.iter().enumerate() {
        if ends_parameters[at] && token.is_spelled(":") {
            settled.push(token.read_as(Punctuation::Dot.into()));
        } else if ends_parameters[at] || !is_full_stop(tokens, at) {
            settled.push(token);
        }
        if needs_dot[at] {
            settled.push(Token {
                column: token.column + 1,
                starts_line: false,
                ..token.read_as(Punctuation::Dot.into())
            });
        }
    }
    Ok(settled)
}

/// For each opening bracket, the position of the one that closes it.
pub fn closers(tokens: &[Token]) -> Vec<Option<usize>> {
    let mut closers = vec![None; tokens.len()];
    let mut open = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        if token.closer().is_some() {
            open.push(at);
        } else if token.closes()
            && let Some(opener) = open.pop()
        {
            closers[opener] = Some(at);
        }
    }
    closers
}

fn ending(
    tokens: &[Token],
    closers: &[Option<usize>],
    lambda: usize,
    is_in_brackets: bool,
) -> Ending {
    let mut at = lambda + 1;
    let mut has_left_item = false;
    while let Some(token) = tokens.get(at) {
        has_left_item |= token.column == 0 && !is_in_brackets;
        match token.kind {
            _ if let Some(closer) = closers[at] => at = closer,
            _ if token.is_spelled("[]") => {}
            TokenKind::Punctuation(Punctuation::Comma | Punctuation::Tilde) => {}
            TokenKind::Punctuation(Punctuation::Dot) => return Ending::Mark(at),
            _ if has_left_item && token.kind.usual_spelling().is_some() => break,
            _ if token.is(Punctuation::Arrow) || token.is_spelled(":") => return Ending::Mark(at),
            // The grammar refuses `\x y = x`, which is a slip and no comparison.
            TokenKind::Punctuation(Punctuation::Equals) => return Ending::Mark(at),
            TokenKind::Punctuation(Punctuation::Lambda) => return Ending::Lambda,
            TokenKind::Punctuation(_) | TokenKind::Operator(_) => break,
            _ => {}
        }
        at += 1;
    }
    Ending::Nothing
}

/// Whether a name follows the lambda, and then something that can start its body.
fn has_body(tokens: &[Token], lambda: usize) -> bool {
    let [parameter, next, ..] = &tokens[lambda + 1..] else {
        return false;
    };
    parameter.is_name() && next.column > 0 && (next.starts_expression() || next.word().is_some())
}

/// Whether the token is the dot that ends a book's sentence.
fn is_full_stop(tokens: &[Token], at: usize) -> bool {
    tokens[at].is(Punctuation::Dot)
        && tokens[at].typed.is_none()
        && tokens[..at].last().is_some_and(Token::ends_expression)
        && tokens.get(at + 1).is_none_or(|next| next.column == 0)
}

/// Refuses `λx:T. e`. `end` is where the parameters end.
fn refuse_type(tokens: &[Token], end: usize) -> Result<(), Diagnostic> {
    if !tokens[end].is_spelled(":") {
        return Ok(());
    }
    let may_be_in_type = |token: &Token| {
        use Punctuation::{Arrow, CloseRound, OpenRound};
        token.column > 0 && (token.is_name() || token.is_any(&[Arrow, OpenRound, CloseRound]))
    };
    let after = end
        + 1
        + tokens[end + 1..]
            .iter()
            .take_while(|token| may_be_in_type(token))
            .count();
    if tokens
        .get(after)
        .is_some_and(|dot| dot.is(Punctuation::Dot))
        && !is_full_stop(tokens, after)
    {
        let span = tokens[end].span.to(tokens[after - 1].span);
        return Err(
            Diagnostic::syntax(span, "a parameter cannot be given a type here")
                .hint("leave the type out; a pattern needs brackets, as in `\\(x:xs). x`"),
        );
    }
    Ok(())
}
