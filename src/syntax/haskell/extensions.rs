//! The language extensions that a file asks for, and how to tell where one that is not read is
//! used.

use crate::source::Span;
use crate::syntax::token::{Punctuation, Token, TokenKind};
use crate::term::Name;

/// Those that are read, whether or not a file asks for them, and those that add no syntax.
const HARMLESS: &str = "AllowAmbiguousTypes BangPatterns BinaryLiterals DeriveAnyClass \
    DeriveDataTypeable DeriveFoldable DeriveFunctor DeriveGeneric DeriveLift DeriveTraversable \
    EmptyDataDecls ExplicitForAll ExtendedDefaultRules FlexibleContexts FlexibleInstances \
    ForeignFunctionInterface FunctionalDependencies GeneralisedNewtypeDeriving GeneralizedNewtypeDeriving Haskell2010 \
    Haskell98 ImportQualifiedPost IncoherentInstances InstanceSigs LambdaCase MonoLocalBinds \
    MultiParamTypeClasses MultiWayIf NamedFieldPuns NumericUnderscores OverlappingInstances \
    OverloadedLists OverloadedStrings PackageImports PatternGuards RecordWildCards Safe \
    ScopedTypeVariables StandaloneDeriving Trustworthy TupleSections \
    TypeSynonymInstances UndecidableInstances UnicodeSyntax Unsafe";

#[derive(Clone, Debug, Default)]
pub struct Extensions {
    asked_for: Vec<Name>,
    /// What the C preprocessor would change: the text under an `#if`, and the names of macros.
    pub(super) conditionals: Vec<Span>,
    pub(super) macros: Vec<Name>,
}

/// How a use of an unread extension shows.
enum Sign {
    /// The token at this position passes a test. Without it, the use could be read as something
    /// else.
    Token(fn(&[Token], usize) -> bool),
    Preprocessor,
    /// The declaration cannot be parsed.
    Failure,
}

fn sign(extension: &str) -> Option<Sign> {
    Some(match extension {
        "TemplateHaskell" | "TemplateHaskellQuotes" => Sign::Token(is_template),
        "QuasiQuotes" => Sign::Token(|tokens, at| tokens[at].kind == TokenKind::Quotation),
        "TypeApplications" => {
            Sign::Token(|tokens, at| tokens[at].is(Punctuation::At) && is_prefix(tokens, at))
        }
        "ImplicitParams" => {
            Sign::Token(|tokens, at| tokens[at].is_spelled("?") && is_prefix(tokens, at))
        }
        "NegativeLiterals" | "LexicalNegation" => {
            Sign::Token(|tokens, at| tokens[at].is_spelled("-") && is_prefix(tokens, at))
        }
        "MagicHash" => {
            Sign::Token(|tokens, at| starts_with(&tokens[at], '#') && touches_previous(tokens, at))
        }
        "PatternSynonyms" => Sign::Token(|tokens, at| at == 0 && tokens[at].is_spelled("pattern")),
        "RecursiveDo" => {
            Sign::Token(|tokens, at| tokens[at].is_spelled("mdo") || tokens[at].is_spelled("rec"))
        }
        // Its strict fields are read, but not the mark that makes one lazy again.
        "StrictData" => Sign::Token(|tokens, at| {
            tokens[0].is(Punctuation::Data) && tokens[at].is(Punctuation::Tilde)
        }),
        "Arrows" => Sign::Token(|tokens, at| tokens[at].is_spelled("proc")),
        // These change what ordinary syntax means.
        "Strict" | "RebindableSyntax" => {
            Sign::Token(|tokens, _| tokens[0].word().is_some() || tokens[0].closer().is_some())
        }
        "CPP" => Sign::Preprocessor,
        _ if extension.starts_with("No") || HARMLESS.split(' ').any(|name| name == extension) => {
            return None;
        }
        _ => Sign::Failure,
    })
}

fn starts_with(token: &Token, first: char) -> bool {
    token
        .word()
        .is_some_and(|word| word.name.as_str().starts_with(first))
}

fn touches_previous(tokens: &[Token], at: usize) -> bool {
    at > 0
        && tokens
            .get(at)
            .is_some_and(|token| tokens[at - 1].span.end == token.span.start)
}

/// Whether the token touches what follows it, and no operand before it.
fn is_prefix(tokens: &[Token], at: usize) -> bool {
    touches_previous(tokens, at + 1)
        && !(touches_previous(tokens, at) && tokens[at - 1].ends_expression())
}

/// A quoted name, a splice, the start of a quotation, or an expression in place of a declaration.
fn is_template(tokens: &[Token], at: usize) -> bool {
    let token = &tokens[at];
    let is_bar = |at: usize| {
        touches_previous(tokens, at)
            && (tokens[at].is(Punctuation::Bar) || starts_with(&tokens[at], '|'))
    };
    let is_sort = |at: usize| {
        touches_previous(tokens, at)
            && ["e", "d", "t", "p"]
                .iter()
                .any(|sort| tokens[at].is_spelled(sort))
    };
    token.kind == TokenKind::Quotation
        || (token.is_spelled("$") || token.is_spelled("$$")) && is_prefix(tokens, at)
        || token.is(Punctuation::OpenSquare)
            && (is_bar(at + 1) || is_sort(at + 1) && is_bar(at + 2))
        || at == 0 && is_bare_expression(tokens)
}

pub(super) fn is_bare_expression(tokens: &[Token]) -> bool {
    let declares = |token: &Token| token.is(Punctuation::Equals) || token.is(Punctuation::HasType);
    tokens[0].word().is_some() && !super::unread::outside_brackets(tokens).any(declares)
}

impl Extensions {
    pub fn has(&self, extension: &str) -> bool {
        self.asked_for.iter().any(|name| name.as_str() == extension)
    }

    /// Takes note of a `{-# … #-}` comment, given what is between those marks.
    pub(super) fn read_pragma(&mut self, pragma: &str) {
        let mut words = pragma
            .split(|c: char| c.is_whitespace() || c == ',')
            .filter(|word| !word.is_empty());
        match words.next().map(str::to_uppercase).as_deref() {
            Some("LANGUAGE") => self.asked_for.extend(words.map(Name::new)),
            Some("OPTIONS_GHC" | "OPTIONS") => {
                let extensions = words.filter_map(|flag| match flag {
                    "-cpp" => Some("CPP"),
                    "-fglasgow-exts" => Some("GlasgowExts"),
                    _ => flag.strip_prefix("-X"),
                });
                self.asked_for.extend(extensions.map(Name::new));
            }
            _ => {}
        }
    }

    fn unread(&self) -> impl Iterator<Item = (Name, Sign)> {
        self.asked_for
            .iter()
            .filter_map(|&name| Some((name, sign(name.as_str())?)))
    }

    /// The unread extension that the tokens of a declaration use, and where.
    pub(super) fn used_in(&self, tokens: &[Token]) -> Option<(Name, Span)> {
        self.unread().find_map(|(name, sign)| {
            let at = (0..tokens.len()).find(|&at| match sign {
                Sign::Token(is_use) => is_use(tokens, at),
                Sign::Preprocessor => self.is_preprocessed(&tokens[at]),
                Sign::Failure => false,
            })?;
            Some((name, tokens[at].span))
        })
    }

    fn is_preprocessed(&self, token: &Token) -> bool {
        self.conditionals
            .iter()
            .any(|text| text.contains(token.span))
            || token
                .word()
                .is_some_and(|word| self.macros.contains(&word.name))
    }

    /// The extensions that could be why a declaration does not parse, as one name.
    pub(super) fn may_excuse_a_failure(&self) -> Option<Name> {
        let names: Vec<&str> = self
            .unread()
            .filter(|(_, sign)| matches!(sign, Sign::Failure))
            .map(|(name, _)| name.as_str())
            .collect();
        (!names.is_empty()).then(|| Name::new(&names.join("` or `")))
    }
}
