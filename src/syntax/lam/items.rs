//! Cutting a file's tokens into items, each a definition, a data type or an expression.
//!
//! An item starts in column 0, or after a `;`. It goes on through indented lines, open brackets, and a `let`
//! whose `in` is still to come. A `let` that has no `in` introduces definitions.

use rustc_hash::FxHashSet;

use crate::source::Diagnostic;
use crate::syntax::token::{Punctuation, Token, TokenKind};
use crate::term::Name;

/// Whether the tokens start with a name, parameters and `=`, all on one line or indented.
pub fn is_definition(tokens: &[Token]) -> bool {
    let is_named = |first: &Token| matches!(first.kind, TokenKind::Name(_) | TokenKind::Number(_));
    tokens.first().is_some_and(is_named) && is_binding(tokens)
}

/// Whether they start like that, or with a pattern and `=`.
pub fn is_binding(tokens: &[Token]) -> bool {
    let mut depth = 0usize;
    for (at, token) in tokens.iter().enumerate() {
        match token.kind {
            _ if token.closer().is_some() => depth += 1,
            _ if depth > 0 => depth = token.depth_after(depth),
            TokenKind::Punctuation(Punctuation::Equals) => return at > 0,
            _ if token.is(Punctuation::Tilde) || token.is_spelled("[]") => {}
            TokenKind::Punctuation(_) | TokenKind::Operator(_) => return false,
            _ => {}
        }
    }
    false
}

/// How far to look for the `=` of a definition.
pub const LONGEST_HEAD: usize = 40;

/// A definition may start after one of these, as well as at the start of a line.
const BEFORE_BINDING: &[Punctuation] = &[
    Punctuation::Let,
    Punctuation::LetRec,
    Punctuation::Where,
    Punctuation::Semicolon,
];

/// The names that the file defines or declares, locally or not.
pub fn defined(tokens: &[Token]) -> FxHashSet<Name> {
    let mut names = FxHashSet::default();
    let mut is_in_data = false;
    for (at, token) in tokens.iter().enumerate() {
        let goes_on = token.column > 0 && !token.is(Punctuation::Semicolon);
        is_in_data = token.is(Punctuation::Data) || (is_in_data && goes_on);
        if (is_in_data || starts_definition(tokens, at))
            && let Some(word) = token.word()
        {
            names.insert(word.name);
        }
    }
    names
}

pub fn starts_definition(tokens: &[Token], at: usize) -> bool {
    let is_introduced = match &tokens[..at] {
        [.., keyword, rec] if rec.is_spelled("rec") => keyword.is(Punctuation::Let),
        [.., before] => before.is_any(BEFORE_BINDING) || before.is_spelled("where"),
        [] => false,
    };
    let end = tokens.len().min(at + LONGEST_HEAD);
    let mut parameters = tokens[at + 1..]
        .iter()
        .take_while(|token| !token.is(Punctuation::Equals));
    (tokens[at].starts_line || is_introduced)
        && is_definition(&tokens[at..end])
        && parameters.all(|token| token.column > 0)
}

fn is_let(token: &Token) -> bool {
    token.is(Punctuation::Let) || token.is(Punctuation::LetRec)
}

/// For each token, whether it is a `let` that some later `in` belongs to.
fn lets_with_in(tokens: &[Token]) -> Vec<bool> {
    let mut has_in = vec![false; tokens.len()];
    let mut waiting = Vec::new();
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
    /// The braces of a `case`, whose first alternative starts in this column.
    Alternatives(u32),
    /// The condition of an `if`.
    Condition,
}

pub fn split(tokens: &[Token]) -> Result<Vec<Vec<Token>>, Diagnostic> {
    let has_in = lets_with_in(tokens);
    let mut splitter = Splitter::default();
    for (at, has_in) in has_in.into_iter().enumerate() {
        splitter.separate(&tokens[at..])?;
        splitter.take(&tokens[at..], has_in);
    }
    splitter.finish_item();
    Ok(splitter.items)
}

#[derive(Default)]
struct Splitter {
    items: Vec<Vec<Token>>,
    /// The item being read.
    item: Vec<Token>,
    inside: Vec<Inside>,
    /// The column of the first binding, while reading a `let` that has no `in`.
    definitions_at: Option<u32>,
    /// The same, while reading the item's `where`.
    where_at: Option<u32>,
}

impl Splitter {
    /// Ends the item, or a binding inside it, if another starts at the first token of `rest`.
    fn separate(&mut self, rest: &[Token]) -> Result<(), Diagnostic> {
        let token = &rest[0];
        let previous = self.item.last();
        let after_expression = previous.is_some_and(Token::ends_expression);
        let after_semicolon = previous.is_some_and(|last| last.is(Punctuation::Semicolon));
        let defines = || token.starts_line && is_definition(line_from(rest));
        let binds = || token.starts_line && is_binding(line_from(rest));
        match self.inside.last() {
            None if token.column == 0 => {
                self.definitions_at = None;
                if !continues(previous, token) {
                    self.finish_item();
                }
            }
            None if after_semicolon && self.where_at.is_some() && is_binding(rest) => {}
            None if after_semicolon => self.finish_item(),
            None if self.where_at == Some(token.column) && after_expression && binds() => {
                self.add_semicolon(token)
            }
            None if after_expression && defines() => {
                if self.definitions_at != Some(token.column) {
                    let remedy = "a definition starts in the first column";
                    return Err(misplaced_definition(token, remedy));
                }
                self.finish_item();
            }
            Some(&Inside::Bindings(column))
                if after_expression && column == token.column && binds() =>
            {
                self.add_semicolon(token)
            }
            Some(&Inside::Alternatives(column))
                if after_expression && column == token.column && starts_alternative(rest) =>
            {
                self.add_semicolon(token)
            }
            Some(Inside::Bindings(_)) if after_expression && defines() => {
                let remedy = "end the binding before it with `;`, or line the two up";
                return Err(misplaced_definition(token, remedy));
            }
            _ => {}
        }
        Ok(())
    }

    /// Puts in the `;` that lining `next` up has left unsaid.
    fn add_semicolon(&mut self, next: &Token) {
        self.item.push(next.read_as(Punctuation::Semicolon.into()));
    }

    /// Adds the first token of `rest` to the item. `has_in` says whether it is a `let` with an
    /// `in`.
    fn take(&mut self, rest: &[Token], has_in: bool) {
        let token = &rest[0];
        let next_column = rest.get(1).map_or(0, |next| next.column);
        if is_let(token) && self.item.is_empty() && !has_in && is_definition(&rest[1..]) {
            // Such a `let` is left out, and what it binds are top-level definitions.
            self.definitions_at = Some(next_column);
            return;
        }
        if token.is(Punctuation::Where) && self.inside.is_empty() {
            self.where_at = Some(next_column);
        } else if has_in {
            self.inside.push(Inside::Bindings(next_column));
        } else if token.is(Punctuation::OpenCurly) {
            self.inside.push(Inside::Alternatives(next_column));
        } else if token.closer().is_some() {
            self.inside.push(Inside::Brackets);
        } else if token.is(Punctuation::If) {
            self.inside.push(Inside::Condition);
        } else if token.closes() || token.is_any(&[Punctuation::In, Punctuation::Then]) {
            self.inside.pop();
        }
        self.item.push(*token);
    }

    fn finish_item(&mut self) {
        self.where_at = None;
        let is_semicolon = |token: &Token| token.is(Punctuation::Semicolon);
        while self.item.last().is_some_and(is_semicolon) {
            self.item.pop();
        }
        if !self.item.is_empty() {
            self.items.push(std::mem::take(&mut self.item));
        }
    }
}

/// Whether a line starts here, with a pattern and an arrow.
fn starts_alternative(tokens: &[Token]) -> bool {
    use Punctuation::{Arrow, Bar, Case, Lambda, Semicolon};
    let marks = [Arrow, Bar, Case, Lambda, Semicolon];
    tokens[0].starts_line
        && line_from(tokens)
            .iter()
            .find(|token| token.is_any(&marks))
            .is_some_and(|mark| mark.is(Arrow))
}

/// The first token, and the rest of its line.
fn line_from(tokens: &[Token]) -> &[Token] {
    let following = tokens[1..].iter().take_while(|token| !token.starts_line);
    &tokens[..1 + following.count()]
}

/// Whether a token in column 0 can only belong to the item before it.
fn continues(previous: Option<&Token>, token: &Token) -> bool {
    previous.is_some_and(|last| last.is(Punctuation::In))
        || token.is_any(&[Punctuation::Else, Punctuation::Where])
}

/// `=` also compares, so such a line would otherwise be read as part of the one before.
fn misplaced_definition(name: &Token, remedy: &str) -> Diagnostic {
    Diagnostic::syntax(
        name.span,
        "this line looks like a definition, but it continues the line before",
    )
    .hint(format!("{remedy}; to compare, write `==`"))
}
