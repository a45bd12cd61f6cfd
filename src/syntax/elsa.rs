//! The notation of Elsa, a proof checker for the pure lambda calculus in which courses set
//! homework.
//!
//! ```text
//! file  = (let name = term | block)*
//! block = (eval | conf) name : term (arrow term)*
//! term  = \ name+ -> term | atom+
//! atom  = name | ( term )
//! ```
//!
//! What Elsa would refuse is refused here too, since it is Elsa that will mark the work.

use combine::{Parser, choice, many, many1, optional, parser, satisfy, satisfy_map};
use rustc_hash::FxHashMap;

use super::arrow::Arrow;
use super::ast::{Declaration, Expr, ExprKind, Identifier, Item, WrittenEquation};
use super::scan::Scanner;
use super::stream::{Parsed, Tokens, checked, mark, must};
use super::token::{Punctuation, Token, TokenKind, check_brackets};
use crate::source::{Diagnostic, File, Span};
use crate::term::{Name, Term, deep};

const BLOCK_WORDS: [&str; 2] = ["eval", "conf"];
const ARROWS: &str = "=a>, =b>, =d>, =e>, =n>, =p>, =*>, =n*>, =p*> and =~>";

pub struct ElsaFile {
    /// Each is closed, but for the names of those before it.
    pub definitions: Vec<WrittenEquation>,
    pub blocks: Vec<Block>,
}

pub struct Block {
    pub name: Identifier,
    /// An `eval` must, and a `conf` need not.
    pub must_end_normal: bool,
    pub start: Expr,
    pub steps: Vec<(Arrow, Expr)>,
}

enum Part {
    Definition(WrittenEquation),
    Block(Block),
}

/// Whether the file has one of Elsa's blocks. Other tools call their files `.lc` too, and a text
/// from standard input has no extension, so the name alone cannot decide.
pub fn is_elsa(file: &File) -> bool {
    let is_lc = file.name.to_lowercase().ends_with(".lc");
    let code = || {
        let lines = file.text.lines();
        lines.map(|line| line.split("--").next().unwrap_or_default())
    };
    let has_block_word = code()
        .flat_map(str::split_whitespace)
        .any(|word| BLOCK_WORDS.contains(&word));
    let has_arrow = |line: &str| {
        let mut signs = line.match_indices(['=', '<']);
        signs.any(|(at, _)| Arrow::of_elsa(&line[at..]).is_some())
    };
    let has_heading = |line: &str| {
        let mut colons = line.match_indices(':');
        colons.any(|(at, _)| !line[at..].starts_with(":=") && ends_in_heading(&line[..at]))
    };
    // Any two of the three signs, so that a mistake in one is reported as Elsa's.
    let signs = || [is_lc, code().any(has_arrow), code().any(has_heading)];
    has_block_word && signs().into_iter().filter(|&sign| sign).count() >= 2
}

/// Whether the last two words are `eval` or `conf`, and a name.
fn ends_in_heading(text: &str) -> bool {
    let mut words = text.rsplit(|c: char| c.is_whitespace() || c == ':');
    words.find(|word| !word.is_empty());
    let keyword = words.find(|word| !word.is_empty());
    keyword.is_some_and(|word| BLOCK_WORDS.contains(&word))
}

pub fn parse(file: &File) -> Result<ElsaFile, Diagnostic> {
    let tokens = Scanner::tokens(file, token)?;
    check_brackets(&tokens)?;
    let part = definition()
        .map(Part::Definition)
        .or(block().map(Part::Block));
    let parts: Vec<Part> = Tokens::parse(&tokens, many(part))?;
    let mut parsed = ElsaFile {
        definitions: Vec::new(),
        blocks: Vec::new(),
    };
    for part in parts {
        match part {
            Part::Definition(definition) => parsed.definitions.push(definition),
            Part::Block(block) => parsed.blocks.push(block),
        }
    }
    check_definitions(&parsed.definitions)?;
    check_block_names(&parsed.blocks)?;
    Ok(parsed)
}

impl ElsaFile {
    /// As a program: the definitions, and the term that each block starts from.
    pub fn into_items(self) -> Vec<Item> {
        let definitions = self.definitions.into_iter().map(Declaration::Function);
        let starts = self.blocks.into_iter().map(|block| block.start);
        definitions
            .map(Item::Declaration)
            .chain(starts.map(Item::Expression))
            .collect()
    }
}

/// An expression of this notation as a term, in which a defined name is a free variable.
pub fn term(expr: &Expr) -> Term {
    let span = expr.span;
    deep(|| match &expr.kind {
        ExprKind::Apply(function, arguments) => {
            Term::apply(term(function), arguments.iter().map(term), span)
        }
        ExprKind::Lambda(parameters, body) => {
            let words = parameters.iter().filter_map(Expr::word);
            let names: Vec<Name> = words.map(|word| word.name).collect();
            Term::lambdas(&names, term(body), span)
        }
        ExprKind::Name(name) => Term::var(*name, span),
        _ => unreachable!("Elsa has only names, applications and lambdas"),
    })
}

fn token(scanner: &mut Scanner, first: char) -> Result<Option<TokenKind>, Diagnostic> {
    let rest = scanner.rest();
    if rest.starts_with("--") {
        scanner.skip_line();
        return Ok(None);
    }
    // Unlike Haskell's, these comments do not nest.
    if let Some(inside) = rest.strip_prefix("{-") {
        let Some(length) = inside.find("-}") else {
            let unclosed = scanner.error(2, "this comment is never closed");
            return Err(unclosed.hint("it ends with `-}`"));
        };
        scanner.take(length + 4);
        return Ok(None);
    }
    if let Some((_, length)) = Arrow::of_elsa(rest) {
        return Ok(Some(TokenKind::Operator(Name::new(scanner.take(length)))));
    }
    if let Some(length) = misspelt_arrow(rest) {
        let hint = format!("there are {ARROWS}; `:s`, `:w` or `:h` may stand before the `>`");
        return Err(scanner.error(length, "Elsa has no such arrow").hint(hint));
    }
    let marks = {
        use Punctuation::*;
        [Lambda, Arrow, Equals, OpenRound, CloseRound]
    };
    Ok(Some(match first {
        ':' => TokenKind::Operator(Name::new(scanner.take(1))),
        '.' | 'λ' | '→' => {
            return Err(scanner.stray(first).hint("Elsa writes a lambda `\\x -> e`"));
        }
        '0'..='9' => {
            let hint = "Elsa has no numbers, and a name starts with a letter";
            return Err(scanner.stray(first).hint(hint));
        }
        _ if first.is_alphabetic() => scanner.word(
            |c| c.is_alphanumeric() || matches!(c, '_' | '#' | '\''),
            &[Punctuation::Let],
        ),
        _ => scanner
            .take_mark(&marks)
            .ok_or_else(|| scanner.stray(first))?,
    }))
}

/// The length of what looks like an arrow, such as `=x>`.
fn misspelt_arrow(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('=')?;
    let is_label = |c: char| c.is_alphabetic() || matches!(c, '*' | '~' | ':');
    let length = inside.find(|c| !is_label(c))?;
    inside[length..].starts_with('>').then_some(length + 2)
}

fn name<'a>() -> impl Parser<Tokens<'a>, Output = Identifier> {
    satisfy_map(|token: Token| {
        let is_keyword = BLOCK_WORDS.iter().any(|word| token.is_spelled(word));
        token.word().filter(|_| token.is_name() && !is_keyword)
    })
}

fn spelled<'a>(spelling: &'static str) -> impl Parser<Tokens<'a>, Output = Token> {
    satisfy(move |token: Token| token.is_spelled(spelling))
}

fn definition<'a>() -> impl Parser<Tokens<'a>, Output = WrittenEquation> {
    (
        mark(Punctuation::Let),
        must(name(), "a name"),
        must(mark(Punctuation::Equals), "`=`"),
        must(parser(expression), "a term after `=`"),
    )
        .map(|(_, name, _, body)| WrittenEquation::prefix(name, Vec::new(), body))
}

fn block<'a>() -> impl Parser<Tokens<'a>, Output = Block> {
    let arrow = satisfy_map(|token: Token| {
        let (arrow, _) = Arrow::of_elsa(token.word()?.name.as_str())?;
        Some(Arrow {
            span: token.span,
            ..arrow
        })
    });
    let step = (arrow, must(parser(expression), "a term after the arrow"));
    (
        spelled("eval").or(spelled("conf")),
        must(name(), "a name for the block"),
        must(spelled(":"), "`:`"),
        must(parser(expression), "a term after `:`"),
        many(step),
    )
        .map(|(keyword, name, _, start, steps)| Block {
            name,
            must_end_normal: keyword.is_spelled("eval"),
            start,
            steps,
        })
}

fn expression<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    input.nested(|| {
        let lambda = (
            mark(Punctuation::Lambda),
            must(many1(name().map(Expr::from)), "a parameter"),
            must(mark(Punctuation::Arrow), "`->`"),
            must(parser(expression), "a term after `->`"),
        )
            .map(|(start, parameters, _, body)| Expr {
                span: start.to(body.span),
                kind: ExprKind::Lambda(parameters, Box::new(body)),
            });
        let application = checked(
            (atom(), many(atom()), optional(mark(Punctuation::Lambda))),
            |(function, arguments, lambda)| match lambda {
                Some(span) => Err(bare_lambda(span)),
                None => Ok(Expr::apply(function, arguments)),
            },
        );
        lambda.or(application)
    })
}

fn bare_lambda(span: Span) -> Diagnostic {
    Diagnostic::syntax(span, "in Elsa, a lambda that is an argument needs brackets")
        .hint("if it starts the next line of the reduction, an arrow is missing")
}

fn atom<'a>() -> impl Parser<Tokens<'a>, Output = Expr> {
    let bracketed = (
        mark(Punctuation::OpenRound),
        must(parser(expression), "a term"),
        must(mark(Punctuation::CloseRound), "`)`"),
    )
        .map(|(open, inner, close)| Expr {
            kind: inner.into_kind(),
            span: open.to(close),
        });
    choice((name().map(Expr::from), bracketed))
}

fn check_definitions(definitions: &[WrittenEquation]) -> Result<(), Diagnostic> {
    let mut defined: FxHashMap<Name, Span> = FxHashMap::default();
    for WrittenEquation { name, body, .. } in definitions {
        if let Some(&first) = defined.get(&name.name) {
            let message = format!("`{}` is defined twice", name.name);
            return Err(Diagnostic::scope(name.span, message).label(first, "first here"));
        }
        let body = term(body);
        let mut free = body.free_variables().into_iter();
        if let Some(unbound) = free.find(|free| !defined.contains_key(free)) {
            let message = format!(
                "`{unbound}` is not bound in the definition of `{}`",
                name.name
            );
            let hint = "a definition can use only its parameters and the definitions above it";
            return Err(Diagnostic::scope(first_use(&body, unbound), message).hint(hint));
        }
        defined.insert(name.name, name.span);
    }
    Ok(())
}

/// Where `name`, which is free in `term`, first stands.
fn first_use(mut term: &Term, name: Name) -> Span {
    while let Some(child) = (term.node().children().iter()).find(|child| child.has_free(name)) {
        term = child;
    }
    term.span()
}

fn check_block_names(blocks: &[Block]) -> Result<(), Diagnostic> {
    let mut named: FxHashMap<Name, Span> = FxHashMap::default();
    for Block { name, .. } in blocks {
        if let Some(first) = named.insert(name.name, name.span) {
            let message = format!("two blocks are called `{}`", name.name);
            return Err(Diagnostic::scope(name.span, message).label(first, "first here"));
        }
    }
    Ok(())
}
