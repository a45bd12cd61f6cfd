//! The `.lam` notation: the lambda calculus, pure, applied and enriched.
//!
//! Books write it in many ways, so the tokens pass through several hands before they are parsed:
//!
//! - `lexer`, `tags`: text to tokens
//! - `hyphens`, `context`: names and keywords that depend on their neighbours
//! - `lambdas`, `lists`: where parameters end, and whether `[]` is a list or the fat bar
//! - `worked`, `letters`: arrows between terms, and letters that run together
//! - `items`, `grammar`: cutting them into definitions and expressions, and parsing each
//! - `scopes`, `sharing`: what binds what in the tree, and where a `where` belongs
//! - `doubts`: notes on text that has two likely readings

mod context;
mod doubts;
mod grammar;
mod hyphens;
mod items;
mod lambdas;
mod letters;
mod lexer;
mod lists;
mod scopes;
mod sharing;
mod tags;
#[cfg(test)]
mod tests;
mod worked;

pub use self::letters::{Parameters, letters_of};
pub use self::scopes::mentions;
use super::arrow::Arrow;
use super::ast::Item;
use super::elsa;
use super::stream::Tokens;
use super::token::{Punctuation, Token, TokenKind, check_brackets};
use crate::source::{Diagnostic, File};
use crate::term::Name;

#[derive(Clone, Copy, Default)]
pub struct LexingMode<'a> {
    /// Whether a name means something that the file does not define.
    pub is_known: Option<&'a dyn Fn(Name) -> bool>,
    /// A word is read letter by letter, unless it is defined in the file or known.
    pub is_in_letters: bool,
    /// It is a reduction that was written out, with arrows between its terms.
    pub is_worked: bool,
}

impl LexingMode<'_> {
    fn knows(&self, name: Name) -> bool {
        self.is_known.is_some_and(|is_known| is_known(name))
    }
}

pub fn parse(file: &File, mode: LexingMode) -> Result<Vec<Item>, Diagnostic> {
    if elsa::is_elsa(file) {
        return Ok(elsa::parse(file)?.into_items());
    }
    parse_tokens(&tokens(file, mode, &mut Vec::new())?, mode)
}

/// Where they had two likely readings, it adds to `doubts`.
fn settled_tokens(
    file: &File,
    mode: LexingMode,
    doubts: &mut Vec<String>,
) -> Result<Vec<Token>, Diagnostic> {
    let mut tokens = lexer::tokens(file, mode.is_worked, doubts)?;
    tokens = context::settle(hyphens::join(tokens, mode, doubts));
    check_brackets(&tokens)?;
    refuse_substitutions(&tokens)?;
    Ok(lists::settle(lambdas::settle(&tokens, doubts)?, doubts))
}

/// The tokens as the grammar takes them.
fn tokens(
    file: &File,
    mode: LexingMode,
    doubts: &mut Vec<String>,
) -> Result<Vec<Token>, Diagnostic> {
    let mut tokens = settled_tokens(file, mode, doubts)?;
    if mode.is_worked {
        tokens = worked::separate(&tokens, file)?.tokens;
    }
    if mode.is_in_letters {
        tokens = letters::split(&tokens, file, &|name| mode.knows(name));
    }
    Ok(tokens)
}

fn parse_tokens(tokens: &[Token], mode: LexingMode) -> Result<Vec<Item>, Diagnostic> {
    let has_where = tokens.iter().any(|token| token.is(Punctuation::Where));
    let defined = if has_where {
        items::defined(tokens)
    } else {
        Default::default()
    };
    let has_meaning = |name| defined.contains(&name) || mode.knows(name);
    let parse_item = |tokens: &Vec<_>| {
        let (item, clause) = if items::is_definition(tokens) {
            Tokens::parse(tokens, (grammar::definition(), grammar::where_clause()))?
        } else {
            Tokens::parse(
                tokens,
                (grammar::data_or_expression(), grammar::where_clause()),
            )?
        };
        match clause {
            Some(clause) => sharing::attach(item, clause, &has_meaning),
            None => Ok(item),
        }
    };
    items::split(tokens)?.iter().map(parse_item).collect()
}

/// A note for each kind of text in a file that could as well have been meant another way.
#[derive(Default)]
pub struct Doubts {
    /// These may also explain why the file is refused.
    pub about_tokens: Vec<String>,
    /// These hold only if it is not.
    pub about_names: Vec<String>,
}

/// `is_constructor` knows the built-in ones.
pub fn doubts(file: &File, mode: LexingMode, is_constructor: &dyn Fn(Name) -> bool) -> Doubts {
    let mut found = Doubts::default();
    if !elsa::is_elsa(file)
        && let Ok(tokens) = tokens(file, mode, &mut found.about_tokens)
    {
        let defined = items::defined(&tokens);
        found
            .about_tokens
            .extend(doubts::inclusion(&tokens, &defined));
        found
            .about_tokens
            .extend(lists::doubt_about_brackets(&tokens, &defined));
        found
            .about_tokens
            .extend(doubts::pattern_definition(&tokens));
        if let Ok(items) = parse_tokens(&tokens, mode) {
            found.about_names = doubts::in_items(&items, &defined, is_constructor);
        }
    }
    found
}

/// The arrows of a reduction that was written out, in order.
pub fn arrows(file: &File) -> Result<Vec<Arrow>, Diagnostic> {
    let mode = LexingMode {
        is_worked: true,
        ..LexingMode::default()
    };
    Ok(worked::separate(&settled_tokens(file, mode, &mut Vec::new())?, file)?.arrows)
}

pub fn parameters(file: &File) -> Parameters {
    tokens(file, LexingMode::default(), &mut Vec::new())
        .map(|tokens| letters::parameters(&tokens))
        .unwrap_or_default()
}

/// Whether the file has a parameter that is used only if its words are read letter by letter, and
/// all the words that are `free` in it could be letters.
pub fn runs_letters_together(file: &File, is_free: &dyn Fn(Name) -> bool) -> bool {
    parse(file, LexingMode::default())
        .is_ok_and(|items| letters::would_bind(&scopes::survey(&items), is_free))
}

/// `e[x := a]` and `e[a/x]` would be read as `e` applied to a comparison or a quotient.
fn refuse_substitutions(tokens: &[Token]) -> Result<(), Diagnostic> {
    let slash = TokenKind::Operator(Name::new("/"));
    let mut open = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        if token.is(Punctuation::OpenSquare) {
            open.push(at);
        } else if token.is(Punctuation::CloseSquare)
            && let Some(start) = open.pop()
            && follows_expression_closely(tokens, start)
            && is_substitution(&tokens[start + 1..at], slash)
        {
            let span = tokens[start].span.to(token.span);
            let message = "there is no notation for a substitution";
            let hint = "write its result, or the redex `(\\x. e) a`; \
                        if this is an argument, put a space before it";
            return Err(Diagnostic::syntax(span, message).hint(hint));
        }
    }
    Ok(())
}

/// Whether the token `at` comes right after an expression, with no space between.
fn follows_expression_closely(tokens: &[Token], at: usize) -> bool {
    tokens[..at]
        .last()
        .is_some_and(|before| before.ends_expression() && before.touches(&tokens[at]))
}

/// Whether what stands between square brackets is `x := a` or `a/x`, and no tuple.
fn is_substitution(inside: &[Token], slash: TokenKind) -> bool {
    let assigns = matches!(inside, [x, sign, _, ..] if x.is_name() && sign.is(Punctuation::Equals));
    let divides = matches!(inside, [_, .., sign, x] if x.is_name() && sign.kind == slash);
    (assigns || divides) && !inside.iter().any(|token| token.is(Punctuation::Comma))
}
