//! The lines that define nothing: `module`, `import`, and fixity declarations.

use combine::{Parser, optional, satisfy, skip_many};

use crate::source::Diagnostic;
use crate::syntax::stream::{Tokens, checked, mark, must, word};
use crate::syntax::token::{Kind, Mark, Token};
use crate::term::{Associativity, Fixity, Style};

/// The modules whose common names the prelude has.
const MODULES: &[&str] = &[
    "Prelude",
    "Data.List",
    "Data.Char",
    "Data.Maybe",
    "Data.Either",
    "Data.Function",
    "Data.Ord",
    "Data.Tuple",
    "Data.Foldable",
    "Control.Monad",
];

fn anything_until<'a>(end: Mark) -> impl Parser<Tokens<'a>, Output = ()> {
    skip_many(satisfy(move |token: Token| !token.is(end)))
}

pub fn module<'a>() -> impl Parser<Tokens<'a>, Output = ()> {
    (
        mark(Mark::Module),
        must(word(), "the module's name"),
        anything_until(Mark::Where),
        must(mark(Mark::Where), "`where`"),
    )
        .map(|_| ())
}

pub fn import<'a>() -> impl Parser<Tokens<'a>, Output = ()> {
    let qualified = satisfy(
        |token: Token| matches!(token.kind, Kind::Name(name) if name.as_str() == "qualified"),
    );
    let known = checked(must(word(), "a module"), |module| {
        match MODULES.contains(&module.name.as_str()) {
            true => Ok(()),
            false => Err(Diagnostic::syntax(
                module.span,
                format!("the module `{}` is not supported", module.name),
            )
            .hint(format!("there are: {}", MODULES.join(", ")))),
        }
    });
    (
        mark(Mark::Import),
        optional(qualified),
        known,
        anything_until(Mark::Semicolon),
    )
        .map(|_| ())
}

fn associativity(token: &Token) -> Option<Associativity> {
    match token.kind {
        Kind::Mark(Mark::InfixLeft) => Some(Associativity::Left),
        Kind::Mark(Mark::InfixRight) => Some(Associativity::Right),
        Kind::Mark(Mark::Infix) => Some(Associativity::Neither),
        _ => None,
    }
}

/// Skips a declaration that [`read_fixities`] has read.
pub fn fixity<'a>() -> impl Parser<Tokens<'a>, Output = ()> {
    satisfy(|token: Token| associativity(&token).is_some()).with(anything_until(Mark::Semicolon))
}

/// An operator may be used before its fixity is declared, so these are read ahead of the rest, and
/// hold for the whole file. A name that an import hides loses the prelude's fixity.
pub fn read_fixities(tokens: &[Token], style: &mut Style) -> Result<(), Diagnostic> {
    let name_of = |token: &Token| token.word().map(|word| word.name);
    for (at, token) in tokens
        .iter()
        .enumerate()
        .filter(|(_, token)| token.is(Mark::Import) || associativity(token).is_some())
    {
        let is_same_item = |next: &&Token| {
            !(next.is(Mark::Semicolon) || next.starts_line && next.column <= token.column)
        };
        let rest = tokens[at + 1..].iter().take_while(is_same_item);
        let Some(associativity) = associativity(token) else {
            for hidden in rest
                .filter_map(name_of)
                .skip_while(|name| name.as_str() != "hiding")
                .skip(1)
            {
                style.fixities.insert(hidden, Fixity::DEFAULT);
            }
            continue;
        };
        let level = match tokens.get(at + 1) {
            Some(&Token {
                kind: Kind::Number(digits),
                span,
                ..
            }) => digits
                .as_str()
                .parse()
                .ok()
                .filter(|&level| level <= 9)
                .ok_or_else(|| Diagnostic::syntax(span, "a precedence is from 0 to 9"))?,
            _ => 9,
        };
        style
            .fixities
            .extend(rest.filter_map(name_of).map(|operator| {
                (
                    operator,
                    Fixity {
                        level,
                        associativity,
                    },
                )
            }));
    }
    Ok(())
}
