//! Cutting a file's tokens into items, each a definition, a data type or an expression.
//!
//! An item starts in column 0. It goes on through indented lines, open brackets, and a `let`
//! whose `in` is still to come. A `let` that has no `in` introduces definitions.

use crate::source::Diagnostic;
use crate::syntax::token::{Punctuation, Token, TokenKind};

/// Whether the tokens start with a name, parameters and `=`, all on one line or indented.
pub fn is_definition(tokens: &[Token]) -> bool {
    let [
        Token {
            kind: TokenKind::Name(_) | TokenKind::Number(_),
            ..
        },
        rest @ ..,
    ] = tokens
    else {
        return false;
    };
    let mut depth = 0usize;
    for token in rest {
        match token.kind {
            _ if token.closer().is_some() => depth += 1,
            _ if depth > 0 => depth -= usize::from(token.closes()),
            TokenKind::Punctuation(Punctuation::Equals) => return true,
            TokenKind::Punctuation(_) | TokenKind::Operator(_) => return false,
            _ => {}
        }
    }
    false
}

fn is_let(token: &Token) -> bool {
    token.is(Punctuation::Let) || token.is(Punctuation::LetRec)
}

/// For each token, whether it is a `let` that some later `in` belongs to.
fn lets_with_in(tokens: &[Token]) -> Vec<bool> {
    let (mut has_in, mut waiting) = (vec![false; tokens.len()], Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        if is_let(token) {
            waiting.push(at);
        } else if token.is(Punctuation::In)
            && let Some(opened) = waiting.pop()
        {
            has_in[opened] = true;
        }
    }
    has_in
}

/// A construct that the next line is still inside.
enum Inside {
    Brackets,
    /// The bindings of a `let`, the first of which starts in this column.
    Bindings(u32),
    /// The condition of an `if`.
    Condition,
}

pub fn split(tokens: &[Token]) -> Result<Vec<Vec<Token>>, Diagnostic> {
    let has_in = lets_with_in(tokens);
    let mut items: Vec<Vec<Token>> = Vec::new();
    let mut item: Vec<Token> = Vec::new();
    let mut inside: Vec<Inside> = Vec::new();
    // The column of the first binding, while reading a `let` that has no `in`.
    let mut definitions_at = None;
    for (at, token) in tokens.iter().enumerate() {
        let after_expression = item.last().is_some_and(Token::ends_expression);
        let after_semicolon = item
            .last()
            .is_some_and(|last| last.is(Punctuation::Semicolon));
        let defines = || token.starts_line && is_definition(line_from(&tokens[at..]));
        let next_column = tokens.get(at + 1).map_or(0, |next| next.column);
        let starts_item = match inside.last() {
            None if token.column == 0 => {
                definitions_at = None;
                !continues(item.last(), token)
            }
            None if after_semicolon => {
                definitions_at.is_some() && is_definition(line_from(&tokens[at..]))
            }
            None if after_expression && defines() => {
                if definitions_at != Some(token.column) {
                    return Err(misplaced_definition(
                        token,
                        "a definition starts in the first column",
                    ));
                }
                true
            }
            Some(&Inside::Bindings(column)) if after_expression && defines() => {
                if column != token.column {
                    return Err(misplaced_definition(
                        token,
                        "end the binding before it with `;`, or line the two up",
                    ));
                }
                item.push(Token {
                    kind: TokenKind::Punctuation(Punctuation::Semicolon),
                    ..*token
                });
                false
            }
            _ => false,
        };
        if starts_item {
            finish(&mut item, &mut items);
        }
        match token.kind {
            _ if is_let(token)
                && item.is_empty()
                && !has_in[at]
                && is_definition(&tokens[at + 1..]) =>
            {
                definitions_at = Some(next_column);
                continue;
            }
            _ if has_in[at] => inside.push(Inside::Bindings(next_column)),
            _ if token.closer().is_some() => inside.push(Inside::Brackets),
            TokenKind::Punctuation(Punctuation::If) => inside.push(Inside::Condition),
            _ if token.closes() || token.is(Punctuation::In) || token.is(Punctuation::Then) => {
                _ = inside.pop()
            }
            _ => {}
        }
        item.push(*token);
    }
    finish(&mut item, &mut items);
    Ok(items)
}

fn line_from(tokens: &[Token]) -> &[Token] {
    &tokens[..1 + tokens[1..]
        .iter()
        .take_while(|token| !token.starts_line)
        .count()]
}

/// Whether a token in column 0 can only belong to the item before it.
fn continues(previous: Option<&Token>, token: &Token) -> bool {
    previous.is_some_and(|last| last.is(Punctuation::In)) || token.is(Punctuation::Else)
}

/// `=` also compares, so such a line would otherwise be read as part of the one before.
fn misplaced_definition(name: &Token, remedy: &str) -> Diagnostic {
    Diagnostic::syntax(
        name.span,
        "this line looks like a definition, but it continues the line before",
    )
    .hint(format!("{remedy}; to compare, write `==`"))
}

fn finish(item: &mut Vec<Token>, items: &mut Vec<Vec<Token>>) {
    while item
        .pop_if(|last| last.is(Punctuation::Semicolon))
        .is_some()
    {}
    if !item.is_empty() {
        items.push(std::mem::take(item));
    }
}
