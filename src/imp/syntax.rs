//! The `.imp` notation: Sabel's IMP, in his symbols or in ASCII.
//!
//! ```text
//! commands = command (; command)* ;?
//! command  = skip | name := expression | ( commands )
//!          | if expression then commands else commands fi | while expression do commands od
//! ```
//!
//! A bracket can open a number or a truth value, so both are read by one grammar and told apart
//! afterwards.

use combine::{Parser, choice, many, optional, parser, satisfy_map, sep_end_by1};

use super::program::{Construct, NOT_LEVEL, Operator, Phrase, State};
use crate::source::{Diagnostic, ErrorKind, File, Span};
use crate::syntax::browse::{BranchKind, ParseTree};
use crate::syntax::scan::Scanner;
use crate::syntax::stream::{Parsed, Tokens, checked, mark, must, word};
use crate::syntax::token::Punctuation::{self, *};
use crate::syntax::token::{Token, TokenKind, check_brackets};
use crate::term::{Integer, Name, TooLarge};

const RESERVED: &[Punctuation] = &[Skip, If, Then, Else, Fi, While, Do, Od];
const PUNCTUATION: &[Punctuation] = &[Becomes, Semicolon, OpenRound, CloseRound];

/// Each spelling with the book's. Longer ones come before their prefixes.
#[rustfmt::skip]
const SYMBOLS: &[(&str, &str)] = &[
    ("<=", "≤"), ("≤", "≤"),
    ("==", "="), ("=", "="),
    ("&&", "∧"), ("∧", "∧"),
    ("||", "∨"), ("∨", "∨"),
    ("¬", "¬"), ("!", "¬"),
    ("+", "+"),
    ("-", "-"), ("−", "-"),
    ("*", "*"), ("∗", "*"), ("×", "*"), ("·", "*"),
];
const WORDS: &[(&str, &str)] = &[
    ("not", "¬"),
    ("and", "∧"),
    ("or", "∨"),
    ("True", "True"),
    ("true", "True"),
    ("False", "False"),
    ("false", "False"),
];

/// The comparisons that IMP lacks, and how to say each.
#[rustfmt::skip]
const MISSING: &[(&str, &str)] = &[
    (">=", "b <= a"), ("≥", "b <= a"),
    ("!=", "not (a = b)"), ("/=", "not (a = b)"), ("<>", "not (a = b)"), ("≠", "not (a = b)"),
    ("<", "not (b <= a)"),
    (">", "not (a <= b)"),
];

/// The two kinds of expression.
#[derive(Clone, Copy)]
enum Sort {
    Arithmetic,
    Boolean,
}

pub fn parse(file: &File) -> Result<(ParseTree, Phrase), Diagnostic> {
    let tokens = Scanner::tokens(file, token)?;
    check_brackets(&tokens)?;
    if tokens.is_empty() {
        return Err(
            Diagnostic::new(ErrorKind::Syntax, "there is nothing to evaluate")
                .hint("write a command, such as x := 1"),
        );
    }
    let command = Tokens::parse(&tokens, parser(commands))?;
    Ok((tree(&command), command))
}

/// `x=3,y=0`, or `{x = 3, y = 0}` as a result is printed.
pub fn parse_state(written: &str) -> Result<State, String> {
    let mut state = State::new();
    let written = written.trim();
    let inner = written
        .strip_prefix('{')
        .and_then(|rest| rest.strip_suffix('}'))
        .unwrap_or(written);
    for setting in inner
        .split(',')
        .map(str::trim)
        .filter(|setting| !setting.is_empty())
    {
        let wrong =
            || format!("expected a location and a whole number, as in x=3, but found `{setting}`");
        let (name, value) = setting
            .split_once(['=', '↦'])
            .map(|(name, value)| (name.trim(), value.trim()))
            .ok_or_else(wrong)?;
        let digits = value.strip_prefix(['-', '−']).unwrap_or(value);
        let is_name = name.starts_with(starts_name) && name.chars().all(is_name_part);
        let is_numeral = !digits.is_empty() && digits.bytes().all(|digit| digit.is_ascii_digit());
        if !is_name || !is_numeral {
            return Err(wrong());
        }
        let location = Name::new(name).as_str();
        let is_negative = digits != value;
        let n = number(digits, is_negative).map_err(|large| large.to_string())?;
        if state.insert(location, n).is_some() {
            return Err(format!("`{name}` is set twice"));
        }
    }
    Ok(state)
}

fn number(digits: &str, is_negative: bool) -> Result<Integer, TooLarge> {
    let n = Integer::parse(digits)?;
    if is_negative {
        Integer::Small(0).minus(&n)
    } else {
        Ok(n)
    }
}

fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'')
}

/// The token that starts with `first`, or `None` for a comment.
fn token(scanner: &mut Scanner, first: char) -> Result<Option<TokenKind>, Diagnostic> {
    if ["--", "//", "#"]
        .iter()
        .any(|opener| scanner.take_if(opener))
    {
        scanner.skip_line();
        return Ok(None);
    }
    let symbol = |spelling| TokenKind::Operator(Name::new(spelling));
    Ok(Some(match first {
        '0'..='9' => scanner.number()?,
        _ if starts_name(first) => match scanner.word(is_name_part, RESERVED) {
            TokenKind::Name(name)
                if let Some((_, spelling)) =
                    WORDS.iter().find(|(word, _)| *word == name.as_str()) =>
            {
                symbol(spelling)
            }
            other => other,
        },
        _ if let Some((missing, instead)) = MISSING.iter().find(|(missing, _)| {
            scanner.rest().starts_with(missing) && !scanner.rest().starts_with("<=")
        }) =>
        {
            return Err(scanner
                .error(missing.len(), "IMP compares only with `=` and `<=`")
                .hint(format!("write `a {missing} b` as `{instead}`")));
        }
        _ if let Some((_, spelling)) =
            SYMBOLS.iter().find(|(written, _)| scanner.take_if(written)) =>
        {
            symbol(spelling)
        }
        _ => scanner
            .take_mark(PUNCTUATION)
            .ok_or_else(|| scanner.stray(first))?,
    }))
}

fn commands<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Phrase> {
    let in_turn = |second: Phrase, first: Phrase| {
        let span = first.span().to(second.span());
        Phrase::new(Construct::Sequence, [first, second], span)
    };
    input.nested(|| {
        checked(
            must(sep_end_by1(parser(command), mark(Semicolon)), "a command"),
            move |all: Vec<Phrase>| {
                all.into_iter()
                    .rev()
                    .reduce(in_turn)
                    .ok_or_else(|| Diagnostic::syntax(Span::NONE, "expected a command"))
            },
        )
    })
}

fn command<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Phrase> {
    let operand = |sort, what| {
        checked(must(parser(expression), what), move |phrase| {
            expect_sort(phrase, sort)
        })
    };
    let skip = mark(Skip).map(|span| Phrase::leaf(Construct::Skip, span));
    let assignment = (
        word(),
        must(mark(Becomes), "`:=`"),
        operand(Sort::Arithmetic, "a number to assign"),
    )
        .map(|(location, _, value)| {
            let span = location.span.to(value.span());
            Phrase::new(Construct::Assign(location.name), [value], span)
        });
    let branches = (
        parser(commands),
        must(mark(Else), "`;` or `else`"),
        parser(commands),
        must(mark(Fi), "`;` or `fi`"),
    );
    let conditional = (
        mark(If),
        operand(Sort::Boolean, "a test"),
        must(mark(Then), "`then`"),
        branches,
    )
        .map(|(start, test, _, (yes, _, no, end))| {
            Phrase::new(Construct::If, [test, yes, no], start.to(end))
        });
    let repetition = (
        mark(While),
        operand(Sort::Boolean, "a test"),
        must(mark(Do), "`do`"),
        parser(commands),
        must(mark(Od), "`;` or `od`"),
    )
        .map(|(start, test, _, body, end)| {
            Phrase::new(Construct::While, [test, body], start.to(end))
        });
    let bracketed = mark(OpenRound)
        .with(parser(commands))
        .skip(must(mark(CloseRound), "`;` or `)`"));
    let (command, commit) = choice((skip, assignment, conditional, repetition, bracketed))
        .parse_stream(input)
        .into_result()?;
    match input.peek() {
        Some(
            next @ Token {
                kind: TokenKind::Name(_) | TokenKind::Punctuation(Skip | If | While),
                ..
            },
        ) => input.fail(
            Diagnostic::syntax(next.span, format!("expected `;` before {}", next.kind))
                .hint("commands are separated by `;`"),
        ),
        _ => Ok((command, commit)),
    }
}

/// The phrase, if it is of the sort that its place needs.
fn expect_sort(phrase: Phrase, needed: Sort) -> Result<Phrase, Diagnostic> {
    use Operator::{Minus, Plus, Times};
    let is_number = matches!(
        phrase.construct(),
        Construct::Number(_) | Construct::Location(_) | Construct::Operation(Plus | Minus | Times)
    );
    match needed {
        Sort::Boolean if is_number => Err(Diagnostic::syntax(
            phrase.span(),
            "expected a test, but this is a number",
        )
        .hint("compare it, with `=` or `<=`")),
        Sort::Arithmetic if !is_number => Err(Diagnostic::syntax(
            phrase.span(),
            "expected a number, but this is a test",
        )
        .hint("locations and arithmetic hold only numbers")),
        _ => Ok(phrase),
    }
}

fn sign<'a>(spelling: &'static str) -> impl Parser<Tokens<'a>, Output = Span> {
    satisfy_map(move |token: Token| {
        matches!(token.kind, TokenKind::Operator(name) if name.as_str() == spelling)
            .then_some(token.span)
    })
}

fn expression<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Phrase> {
    input.nested(|| parser(|input| at_level(input, Operator::Or.level())))
}

/// An expression whose operators bind at least as tightly as `level`.
fn at_level<'a>(input: &mut Tokens<'a>, level: u8) -> Parsed<'a, Phrase> {
    let tighter = move || parser(move |input: &mut Tokens<'a>| at_level(input, level + 1));
    if level > Operator::Times.level() {
        return atom(input);
    }
    if level == NOT_LEVEL {
        let again = parser(|input: &mut Tokens<'a>| {
            input.nested(|| parser(|input| at_level(input, NOT_LEVEL)))
        });
        let negation = checked(
            (sign("¬"), must(again, "a test")),
            |(start, operand): (Span, Phrase)| {
                let span = start.to(operand.span());
                Ok(Phrase::new(
                    Construct::Not,
                    [expect_sort(operand, Sort::Boolean)?],
                    span,
                ))
            },
        );
        return negation.or(tighter()).parse_stream(input).into_result();
    }
    let operator = satisfy_map(move |token: Token| {
        let TokenKind::Operator(name) = token.kind else {
            return None;
        };
        Operator::ALL
            .into_iter()
            .find(|operator| operator.level() == level && operator.symbol() == name.as_str())
    });
    let joined = |left: Phrase, (operator, right): (Operator, Phrase)| {
        let span = left.span().to(right.span());
        let sort = if operator.is_logical() {
            Sort::Boolean
        } else {
            Sort::Arithmetic
        };
        Ok(Phrase::new(
            Construct::Operation(operator),
            [expect_sort(left, sort)?, expect_sort(right, sort)?],
            span,
        ))
    };
    checked(
        (tighter(), many((operator, must(tighter(), "an operand")))),
        move |(first, rest): (Phrase, Vec<_>)| rest.into_iter().try_fold(first, joined),
    )
    .parse_stream(input)
    .into_result()
}

fn atom<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Phrase> {
    let digits = satisfy_map(|token: Token| {
        if let TokenKind::Number(digits) = token.kind {
            Some((digits, token.span))
        } else {
            None
        }
    });
    let mut numeral = checked(
        (optional(sign("-")), optional(digits)),
        |(minus, digits)| signed_numeral(minus, digits),
    );
    if let (Some(numeral), commit) = numeral.parse_stream(input).into_result()? {
        return Ok((numeral, commit));
    }
    let truth = |spelling, truth| {
        sign(spelling).map(move |span| Phrase::leaf(Construct::Truth(truth), span))
    };
    let location = word().map(|word| Phrase::leaf(Construct::Location(word.name), word.span));
    let bracketed = (
        mark(OpenRound),
        must(parser(expression), "an expression"),
        must(mark(CloseRound), "`)`"),
    )
        .map(|(open, inner, close)| inner.with_span(open.to(close)));
    choice((
        truth("True", true),
        truth("False", false),
        location,
        bracketed,
    ))
    .parse_stream(input)
    .into_result()
}

/// The numeral that a minus sign and digits make, or `None` if there is neither.
fn signed_numeral(
    minus: Option<Span>,
    digits: Option<(Name, Span)>,
) -> Result<Option<Phrase>, Diagnostic> {
    match (minus, digits) {
        (_, Some((digits, span))) => {
            let n = number(digits.as_str(), minus.is_some())
                .map_err(|large| Diagnostic::new(ErrorKind::Limit, large.to_string()).at(span))?;
            let span = minus.unwrap_or(span).to(span);
            Ok(Some(Phrase::leaf(Construct::Number(n), span)))
        }
        (Some(minus), None) => Err(Diagnostic::syntax(minus, "only a numeral can have a sign")
            .hint("subtract from 0, as in `0 - x`")),
        (None, None) => Ok(None),
    }
}

/// The parse tree to browse. A run of commands is one branch.
fn tree(command: &Phrase) -> ParseTree {
    let is_sequence = |phrase: &Phrase| *phrase.construct() == Construct::Sequence;
    let mut tree = ParseTree::default();
    let mut pending = vec![(command, 0)];
    while let Some((phrase, depth)) = pending.pop() {
        let kind = match phrase.construct() {
            Construct::Number(_) | Construct::Truth(_) => BranchKind::Literal,
            Construct::Location(_) => BranchKind::Name,
            Construct::Operation(_) | Construct::Not => BranchKind::Operator,
            Construct::Assign(_) => BranchKind::Binder,
            _ => BranchKind::Construct,
        };
        tree.add(phrase.label(), kind, depth, phrase.span());
        let mut parts: Vec<&Phrase> = phrase.parts().iter().collect();
        while let Some(rest) = parts.pop_if(|last| is_sequence(phrase) && is_sequence(last)) {
            parts.extend(rest.parts());
        }
        pending.extend(parts.into_iter().rev().map(|part| (part, depth + 1)));
    }
    tree
}
