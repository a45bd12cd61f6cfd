//! The `.imp` notation: IMP as Sabel, Winskel, Nielson and Software Foundations write it.
//!
//! ```text
//! commands = command (; command)* ;?
//! command  = skip | name := expression | ( commands ) | { commands }
//!          | if expression then commands (else commands)? fi | while expression do commands od
//! ```
//!
//! `end` may stand for `fi` and `od`. A program with none of the three has instead
//!
//! ```text
//!          | if expression then command (else command)? | while expression do command
//! ```
//!
//! A bracket can open a number or a truth value, so both are read by one grammar and told apart
//! afterwards.

use combine::{Parser, choice, many, optional, parser, satisfy_map, sep_end_by1};

use super::extent;
use super::lexer::{self, is_name_part, starts_name};
use super::program::{Construct, NOT_LEVEL, Operator, Phrase, State};
use crate::source::{Diagnostic, ErrorKind, File, Span};
use crate::syntax::browse::{BranchKind, ParseTree};
use crate::syntax::stream::{Parsed, Tokens, checked, mark, must, so_far, word};
use crate::syntax::token::Punctuation::{self, *};
use crate::syntax::token::{Token, TokenKind, check_brackets};
use crate::term::{Integer, Name, TooLarge};

/// The two kinds of expression.
#[derive(Clone, Copy)]
enum Sort {
    Arithmetic,
    Boolean,
}

/// A program as it was read.
pub struct Reading {
    pub tree: ParseTree,
    pub command: Phrase,
    /// The state that it names, if it is written as a configuration `⟨c, σ⟩`.
    pub state: State,
    /// What the user should be told about how it was read.
    pub doubt: Option<String>,
}

pub fn parse(file: &File) -> Result<Reading, Diagnostic> {
    let (tokens, state) = lexer::tokens(file)?;
    let state = match state.and_then(|span| Some((span, file.range(span)?))) {
        Some((span, bytes)) => {
            parse_state(&file.text[bytes]).map_err(|message| Diagnostic::syntax(span, message))?
        }
        None => State::new(),
    };
    check_brackets(&tokens)?;
    if tokens.is_empty() {
        return Err(
            Diagnostic::new(ErrorKind::Syntax, "there is nothing to evaluate")
                .hint("write a command, such as x := 1"),
        );
    }
    refuse_bare_expression(&tokens)?;
    let bodies = Bodies::of(&tokens);
    let command = Tokens::parse(&tokens, commands(bodies))?;
    let doubt = match bodies {
        Bodies::Closed => None,
        Bodies::Single => extent::check(&command, &tokens)?,
    };
    Ok(Reading {
        tree: tree(&command),
        command,
        state,
        doubt,
    })
}

/// `x = 1` is left to the grammar, which says that it wants `:=`.
fn refuse_bare_expression(tokens: &[Token]) -> Result<(), Diagnostic> {
    match Tokens::parse(tokens, parser(expression)) {
        Ok(phrase) if *phrase.construct() != Construct::Operation(Operator::Equal) => {
            Err(Diagnostic::syntax(
                phrase.span(),
                "this is an expression, and a program is a command",
            )
            .hint("assign a number, as in `r := a`, or test with `if b then r := 1 else r := 0`"))
        }
        _ => Ok(()),
    }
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

/// How a program shows where the body of an `if` or a `while` ends.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Bodies {
    /// At `else`, `fi`, `od` or `end`.
    Closed,
    /// After one command, which may be several in brackets.
    Single,
}

impl Bodies {
    /// One closing word asks for all of them, so that a forgotten one is an error.
    fn of(tokens: &[Token]) -> Bodies {
        if tokens.iter().any(|token| token.is_any(&[Fi, Od, End])) {
            Bodies::Closed
        } else {
            Bodies::Single
        }
    }
}

fn commands<'a>(bodies: Bodies) -> impl Parser<Tokens<'a>, Output = Phrase> {
    let in_turn = |second: Phrase, first: Phrase| {
        let span = first.span().to(second.span());
        Phrase::new(Construct::Sequence, [first, second], span)
    };
    checked(
        must(sep_end_by1(command(bodies), mark(Semicolon)), "a command"),
        move |all: Vec<Phrase>| {
            all.into_iter()
                .rev()
                .reduce(in_turn)
                .ok_or_else(|| Diagnostic::syntax(Span::NONE, "expected a command"))
        },
    )
}

fn command<'a>(bodies: Bodies) -> impl Parser<Tokens<'a>, Output = Phrase> {
    parser(move |input: &mut Tokens<'a>| one_command(input, bodies))
}

fn one_command<'a>(input: &mut Tokens<'a>, bodies: Bodies) -> Parsed<'a, Phrase> {
    let (command, commit) = input.nested(|| {
        let skip = mark(Skip).map(|span| Phrase::leaf(Construct::Skip, span));
        let bracketed = mark(OpenRound)
            .with(commands(bodies))
            .skip(must(mark(CloseRound), "`;` or `)`"));
        let braced = mark(OpenCurly)
            .with(commands(bodies))
            .skip(must(mark(CloseCurly), "`;` or the end of the block"));
        choice((
            skip,
            assignment(),
            conditional(bodies),
            repetition(bodies),
            bracketed,
            braced,
        ))
    })?;
    match input.peek() {
        Some(
            next @ Token {
                kind: TokenKind::Name(_) | TokenKind::Punctuation(Skip | If | While),
                ..
            },
        ) => input.fail(
            Diagnostic::syntax(next.span, format!("expected `;` before {next}"))
                .hint("commands are separated by `;`"),
        ),
        _ => Ok((command, commit)),
    }
}

fn operand<'a>(sort: Sort, what: &'static str) -> impl Parser<Tokens<'a>, Output = Phrase> {
    checked(must(parser(expression), what), move |phrase| {
        expect_sort(phrase, sort)
    })
}

fn assignment<'a>() -> impl Parser<Tokens<'a>, Output = Phrase> {
    (
        word(),
        must(mark(Becomes), "`:=`"),
        operand(Sort::Arithmetic, "a number to assign"),
    )
        .map(|(location, _, value)| {
            let span = location.span.to(value.span());
            Phrase::new(Construct::Assign(location.name), [value], span)
        })
}

fn body<'a>(bodies: Bodies) -> impl Parser<Tokens<'a>, Output = Phrase> {
    parser(move |input: &mut Tokens<'a>| {
        match bodies {
            Bodies::Closed => commands(bodies).parse_stream(input),
            Bodies::Single => must(command(bodies), "a command").parse_stream(input),
        }
        .into_result()
    })
}

/// The closing word, if the program has them. Gives where the whole command ends.
fn closing<'a>(
    bodies: Bodies,
    word: Punctuation,
    what: &'static str,
) -> impl Parser<Tokens<'a>, Output = Span> {
    parser(move |input: &mut Tokens<'a>| {
        match bodies {
            Bodies::Closed => must(mark(word).or(mark(End)), what).parse_stream(input),
            Bodies::Single => so_far().parse_stream(input),
        }
        .into_result()
    })
}

/// Without an `else`, the other branch is `skip`.
fn conditional<'a>(bodies: Bodies) -> impl Parser<Tokens<'a>, Output = Phrase> {
    (
        mark(If),
        operand(Sort::Boolean, "a test"),
        must(mark(Then), "`then`"),
        body(bodies),
        optional(mark(Else).with(body(bodies))),
        closing(bodies, Fi, "`;` or `fi`"),
    )
        .map(|(start, test, _, yes, no, end)| {
            let no = no.unwrap_or_else(|| Phrase::leaf(Construct::Skip, end));
            Phrase::new(Construct::If, [test, yes, no], start.to(end))
        })
}

fn repetition<'a>(bodies: Bodies) -> impl Parser<Tokens<'a>, Output = Phrase> {
    (
        mark(While),
        operand(Sort::Boolean, "a test"),
        must(mark(Do), "`do`"),
        body(bodies),
        closing(bodies, Od, "`;` or `od`"),
    )
        .map(|(start, test, _, body, end)| {
            Phrase::new(Construct::While, [test, body], start.to(end))
        })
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
