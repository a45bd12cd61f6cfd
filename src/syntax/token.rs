//! Tokens, and the check that their brackets balance.
//!
//! A *mark* is a token with a fixed spelling: punctuation, or a reserved word.

use std::fmt;

use super::ast::Identifier;
use crate::source::{Diagnostic, ErrorKind, Span};
use crate::term::Name;

pub const MAX_NESTING: usize = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
    pub line: u32,
    /// Counted from 0, with tab stops every eight columns.
    pub column: u32,
    pub starts_line: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Name(Name),
    Number(Name),
    /// A floating literal.
    Fraction(Name),
    Char(char),
    Text(Name),
    Operator(Name),
    Punctuation(Punctuation),
    /// What Template Haskell and its kin quote with. It is never read.
    Quotation,
}

macro_rules! marks {
    ($($mark:ident $spelling:literal,)*) => {
        /// Punctuation and reserved words.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Punctuation {
            $($mark,)*
        }

        impl Punctuation {
            pub fn spelling(self) -> &'static str {
                match self {
                    $(Punctuation::$mark => $spelling,)*
                }
            }
        }
    };
}

marks! {
    Lambda "\\", Dot ".", Arrow "->", Equals "=", Comma ",", Semicolon ";", Bar "|",
    OpenRound "(", CloseRound ")", OpenSquare "[", CloseSquare "]", OpenCurly "{", CloseCurly "}",
    Let "let", LetRec "letrec", In "in", If "if", Then "then", Else "else",
    Case "case", Of "of", Data "data",
    // Haskell
    Backtick "`", DotDot "..", HasType "::", From "<-", Implies "=>", At "@", Bang "!", Tilde "~",
    Where "where", Do "do", Newtype "newtype", Type "type", Deriving "deriving",
    Module "module", Import "import",
    Infix "infix", InfixLeft "infixl", InfixRight "infixr", Class "class", Instance "instance",
    // L
    Fun "fun", Match "match",
    // IMP
    Skip "skip", Becomes ":=", While "while", Od "od", Fi "fi",
}

impl Token {
    pub fn is(&self, mark: Punctuation) -> bool {
        self.kind == TokenKind::Punctuation(mark)
    }

    pub(super) fn is_any(&self, marks: &[Punctuation]) -> bool {
        marks.iter().any(|&mark| self.is(mark))
    }

    /// The name that it is, if that is no operator.
    pub(super) fn name(&self) -> Option<Name> {
        match self.kind {
            TokenKind::Name(name) => Some(name),
            _ => None,
        }
    }

    pub(super) fn is_name(&self) -> bool {
        self.name().is_some()
    }

    /// Whether it is this name or operator.
    pub fn is_spelled(&self, spelling: &str) -> bool {
        self.word()
            .is_some_and(|word| word.name.as_str() == spelling)
    }

    /// The name or operator that it is.
    pub fn word(&self) -> Option<Identifier> {
        if let TokenKind::Name(name) | TokenKind::Operator(name) = self.kind {
            Some(Identifier {
                name,
                span: self.span,
            })
        } else {
            None
        }
    }

    /// The bracket that closes this one.
    pub fn closer(&self) -> Option<Punctuation> {
        match self.kind {
            TokenKind::Punctuation(Punctuation::OpenRound) => Some(Punctuation::CloseRound),
            TokenKind::Punctuation(Punctuation::OpenSquare) => Some(Punctuation::CloseSquare),
            TokenKind::Punctuation(Punctuation::OpenCurly) => Some(Punctuation::CloseCurly),
            _ => None,
        }
    }

    pub fn closes(&self) -> bool {
        matches!(
            self.kind,
            TokenKind::Punctuation(
                Punctuation::CloseRound | Punctuation::CloseSquare | Punctuation::CloseCurly
            )
        )
    }

    /// How many brackets are open after this token, if `depth` were open before it.
    pub(super) fn depth_after(&self, depth: usize) -> usize {
        if self.closer().is_some() {
            depth + 1
        } else if self.closes() {
            depth.saturating_sub(1)
        } else {
            depth
        }
    }

    /// Whether an expression can end with this token.
    pub fn ends_expression(&self) -> bool {
        self.closes()
            || !matches!(
                self.kind,
                TokenKind::Operator(_) | TokenKind::Punctuation(_)
            )
    }
}

impl fmt::Display for TokenKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            TokenKind::Name(name) | TokenKind::Operator(name) => write!(f, "`{name}`"),
            TokenKind::Number(_) | TokenKind::Fraction(_) => f.write_str("a number"),
            TokenKind::Quotation => f.write_str("a quotation"),
            TokenKind::Char(_) => f.write_str("a character"),
            TokenKind::Text(_) => f.write_str("a string"),
            TokenKind::Punctuation(mark) => write!(f, "`{}`", mark.spelling()),
        }
    }
}

pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::new(
        ErrorKind::Limit,
        "this is nested deeper than the limit of 100,000 levels",
    )
    .at(span)
}

/// Checked before parsing, so that the error points at the bracket and not at the end of the file.
pub fn check_brackets(tokens: &[Token]) -> Result<(), Diagnostic> {
    let mut open: Vec<(&Token, Punctuation)> = Vec::new();
    for token in tokens {
        if let Some(closer) = token.closer() {
            open.push((token, closer));
            if open.len() > MAX_NESTING {
                return Err(too_deep(token.span));
            }
        } else if token.closes() {
            match open.pop() {
                Some((_, closer)) if token.is(closer) => {}
                Some((opener, closer)) => {
                    let message = format!("this {} is closed by {}", opener.kind, token.kind);
                    return Err(Diagnostic::syntax(opener.span, message)
                        .hint(format!("it needs a `{}`", closer.spelling())));
                }
                None => {
                    let message = format!("this {} closes nothing", token.kind);
                    return Err(Diagnostic::syntax(token.span, message));
                }
            }
        }
    }
    if let Some((opener, closer)) = open.pop() {
        let message = format!("this {} is never closed", opener.kind);
        let hint = format!("add a `{}`", closer.spelling());
        return Err(Diagnostic::syntax(opener.span, message).hint(hint));
    }
    Ok(())
}
