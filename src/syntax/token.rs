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
    /// How a mark or an operator was typed, if that is not its usual spelling.
    pub typed: Option<Name>,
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

            pub fn spelled(text: &str) -> Option<Punctuation> {
                match text {
                    $($spelling => Some(Punctuation::$mark),)*
                    _ => None,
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
    Skip "skip", Becomes ":=", While "while", Od "od", Fi "fi", End "end",
}

impl Token {
    pub fn is(&self, mark: Punctuation) -> bool {
        self.kind == TokenKind::Punctuation(mark)
    }

    /// The same text as a token of another kind. A message still quotes what was typed.
    pub fn read_as(self, kind: TokenKind) -> Token {
        let text = match self.kind {
            TokenKind::Name(name) => Some(name),
            other => other.usual_spelling().map(Name::new),
        };
        Token {
            kind,
            typed: self.typed.or(text),
            ..self
        }
    }

    /// Whether `next` follows with no space between.
    pub fn touches(&self, next: &Token) -> bool {
        self.span.end == next.span.start
    }

    pub fn is_any(&self, marks: &[Punctuation]) -> bool {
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

    /// Whether an operand can start with this token.
    pub(super) fn starts_expression(&self) -> bool {
        use Punctuation::{Case, If, Lambda, Let, LetRec, OpenRound, OpenSquare};
        self.kind.usual_spelling().is_none()
            || self.is_any(&[OpenRound, OpenSquare, Lambda, Let, LetRec, If, Case])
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

impl TokenKind {
    /// That of a mark or an operator.
    pub fn usual_spelling(self) -> Option<&'static str> {
        match self {
            TokenKind::Punctuation(mark) => Some(mark.spelling()),
            TokenKind::Operator(name) => Some(name.as_str()),
            _ => None,
        }
    }
}

impl From<Punctuation> for TokenKind {
    fn from(mark: Punctuation) -> TokenKind {
        TokenKind::Punctuation(mark)
    }
}

impl fmt::Display for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.typed {
            Some(typed) => write!(f, "`{typed}`"),
            None => self.kind.fmt(f),
        }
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
                    let message = format!("this {opener} is closed by {token}");
                    return Err(Diagnostic::syntax(opener.span, message)
                        .hint(format!("it needs a `{}`", closer.spelling())));
                }
                None => {
                    let message = format!("this {token} closes nothing");
                    return Err(Diagnostic::syntax(token.span, message));
                }
            }
        }
    }
    if let Some((opener, closer)) = open.pop() {
        let message = format!("this {opener} is never closed");
        let hint = format!("add a `{}`", closer.spelling());
        return Err(Diagnostic::syntax(opener.span, message).hint(hint));
    }
    Ok(())
}
