//! The `.lam` tokens whose meaning depends on their neighbours.
//!
//! Few words are reserved, since a program in the pure calculus may well define `if` or `fun`
//! itself. Such a word is made a keyword here, only where it is used as one.

use super::items;
use crate::syntax::token::{Punctuation, Token, TokenKind};
use crate::term::Name;

pub fn settle(mut tokens: Vec<Token>) -> Vec<Token> {
    drop_latex(&mut tokens);
    find_lambdas(&mut tokens);
    reserve_opener(&mut tokens, Punctuation::If, Punctuation::Then, |word| {
        word == "if"
    });
    reserve_opener(&mut tokens, Punctuation::Case, Punctuation::Of, |word| {
        word == "case"
    });
    let count = |mark| tokens.iter().filter(|token| token.is(mark)).count();
    if count(Punctuation::Of) > count(Punctuation::Case) {
        reserve_opener(&mut tokens, Punctuation::Case, Punctuation::Of, |word| {
            case_label(word).is_some()
        });
    }
    reserve_where(&mut tokens);
    join_pairs(&tokens)
}

/// LaTeX's `\lambda x. e` has one parameter, unless `lambda` is used as a name somewhere.
fn drop_latex(tokens: &mut Vec<Token>) {
    let word = TokenKind::Name(Name::new("lambda"));
    let is_command = |window: &&[Token]| {
        let [backslash, command, parameter] = window else {
            return false;
        };
        command.kind == word
            && backslash.is(Punctuation::Lambda)
            && backslash.span.start + 1 == command.span.start
            && parameter.is_name()
    };
    let commands = tokens.windows(3).filter(is_command).count();
    let uses = tokens.iter().filter(|token| token.kind == word).count();
    if commands == uses {
        tokens.retain(|token| token.kind != word);
    }
}

/// `fun`, `lambda` and `^` start an abstraction where parameters and a dot or arrow follow.
/// Elsewhere the first two are names, and the last is a power.
fn find_lambdas(tokens: &mut [Token]) {
    let [fun, lambda, caret] = ["fun", "lambda", "^"].map(Name::new);
    let leads_to_dot = parameters_before_dot(tokens);
    let mut in_parameters = false;
    for (at, token) in tokens.iter_mut().enumerate() {
        match token.kind {
            TokenKind::Name(name) | TokenKind::Operator(name)
                if [fun, lambda, caret].contains(&name)
                    && leads_to_dot[at + 1]
                    && (!in_parameters || name == caret) =>
            {
                *token = token.read_as(Punctuation::Lambda.into())
            }
            TokenKind::Operator(name) if name == caret => {
                *token = token.read_as(TokenKind::Operator(Name::new("**")))
            }
            _ => {}
        }
        in_parameters =
            token.is(Punctuation::Lambda) || (in_parameters && may_be_in_parameters(token));
    }
}

fn may_be_in_parameters(token: &Token) -> bool {
    token.is_name() || token.is(Punctuation::Comma)
}

/// For each token, and for the end, whether it starts a run of parameters that ends in a dot or an
/// arrow.
fn parameters_before_dot(tokens: &[Token]) -> Vec<bool> {
    let mut leads_to_dot = vec![false; tokens.len() + 1];
    for (at, token) in tokens.iter().enumerate().rev() {
        let goes_on = tokens.get(at + 1).is_some_and(|next| {
            let is_dot =
                next.is_any(&[Punctuation::Dot, Punctuation::Arrow]) || next.is_spelled(":");
            next.column > 0 && (is_dot || leads_to_dot[at + 1])
        });
        leads_to_dot[at] = goes_on && may_be_in_parameters(token);
    }
    leads_to_dot
}

/// Makes `if` a keyword only where a `then` answers it, and likewise `case` and `of`. Elsewhere
/// they are names, which a program may define.
fn reserve_opener(
    tokens: &mut [Token],
    opener: Punctuation,
    answer: Punctuation,
    spells_it: fn(&str) -> bool,
) {
    // The position of each opener that still waits, and how many brackets it is inside.
    let mut unanswered: Vec<(usize, usize)> = Vec::new();
    let mut depth = 0usize;
    for at in 0..tokens.len() {
        let token = tokens[at];
        if token.closer().is_some() {
            depth += 1;
        } else if token.closes() {
            depth = depth.saturating_sub(1);
            // An opener cannot be answered from outside its brackets.
            while unanswered.pop_if(|(_, inside)| *inside > depth).is_some() {}
        } else if token.is(opener) || token.name().is_some_and(|name| spells_it(name.as_str())) {
            unanswered.push((at, depth));
        } else if token.is(answer)
            && let Some((answered, _)) = unanswered.pop_if(|(_, inside)| *inside == depth)
        {
            tokens[answered] = tokens[answered].read_as(opener.into());
        }
    }
}

/// The type in Sabel's `case_List`, which is `caseList` when it is copied from a page.
pub fn case_label(word: &str) -> Option<&str> {
    let label = word.strip_prefix("case")?;
    Some(label.strip_prefix('_').unwrap_or(label))
        .filter(|label| label.starts_with(char::is_uppercase))
}

/// `where` is a keyword only between an expression and a binding.
fn reserve_where(tokens: &mut [Token]) {
    let word = TokenKind::Name(Name::new("where"));
    for at in 1..tokens.len() {
        let follows_expression =
            tokens[at - 1].ends_expression() || tokens[at - 1].is_spelled("[]");
        let rest = &tokens[at + 1..tokens.len().min(at + items::LONGEST_HEAD)];
        if tokens[at].kind == word
            && follows_expression
            && rest.first().is_some_and(|next| next.column > 0)
            && items::is_binding(rest)
        {
            tokens[at].kind = Punctuation::Where.into();
        }
    }
}

/// Reads the tokens whose meaning depends on a neighbour: `let rec`, `data T`, and a minus sign
/// that touches a digit where an expression starts.
fn join_pairs(tokens: &[Token]) -> Vec<Token> {
    let [rec, data] = ["rec", "data"].map(|word| TokenKind::Name(Name::new(word)));
    let minus = TokenKind::Operator(Name::new("-"));
    let mut joined: Vec<Token> = Vec::with_capacity(tokens.len());
    let mut rest = tokens;
    while let [first, after @ ..] = rest {
        let starts_expression =
            first.column == 0 || !joined.last().is_some_and(Token::ends_expression);
        let starts_item = first.column == 0
            || joined
                .last()
                .is_some_and(|last| last.is(Punctuation::Semicolon));
        let (kind, taken) = match after {
            [second, third, ..]
                if first.is(Punctuation::Let)
                    && second.kind == rec
                    && !third.is(Punctuation::Equals) =>
            {
                (TokenKind::Punctuation(Punctuation::LetRec), 2)
            }
            [second, ..] if first.kind == data && starts_item && is_capitalised(second) => {
                (TokenKind::Punctuation(Punctuation::Data), 1)
            }
            [second, ..]
                if first.kind == minus
                    && starts_expression
                    && second.span.start == first.span.end
                    && let Some(negative) = negated(second.kind) =>
            {
                (negative, 2)
            }
            _ => (first.kind, 1),
        };
        joined.push(Token {
            kind,
            span: first.span.to(rest[taken - 1].span),
            typed: match kind {
                TokenKind::Punctuation(Punctuation::LetRec) if taken == 2 => {
                    Some(Name::new("let rec"))
                }
                TokenKind::Number(_) => None,
                _ => first.typed,
            },
            ..*first
        });
        rest = &rest[taken..];
    }
    joined
}

fn is_capitalised(token: &Token) -> bool {
    token
        .name()
        .is_some_and(|name| name.as_str().starts_with(char::is_uppercase))
}

/// The literal with a minus sign in front, if it is a number.
fn negated(literal: TokenKind) -> Option<TokenKind> {
    let signed = |digits: Name| Name::new(&format!("-{digits}"));
    match literal {
        TokenKind::Number(digits) => Some(TokenKind::Number(signed(digits))),
        TokenKind::Fraction(digits) => Some(TokenKind::Fraction(signed(digits))),
        _ => None,
    }
}
