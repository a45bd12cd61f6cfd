//! Haskell's layout rule, and what to say when a line breaks it.
//!
//! No braces are inserted. While an item of a block is read, a line that is not indented past the
//! block looks like the end of the input. A block also ends at any token its item cannot take, which
//! is the Report's parse-error rule.

use combine::error::Commit;
use combine::{Parser, parser};

use super::stream::{Parsed, Tokens, mark, must};
use super::token::{Punctuation, Token, TokenKind};
use crate::source::Diagnostic;

#[derive(Clone, Default)]
pub struct Layout {
    /// The blocks being read, outermost first. `None` is one in braces.
    open: Vec<Option<Block>>,
    /// The blocks that ended at the token with this position.
    closed: (usize, Vec<Block>),
}

#[derive(Clone, Copy)]
struct Block {
    /// The first token of its latest item, and that token's position.
    item: Token,
    position: usize,
    column: u32,
}

impl Layout {
    fn innermost(&self) -> Option<Block> {
        *self.open.last()?
    }

    /// Tokens that can only continue something are let through wherever they stand.
    pub fn hides(&self, token: &Token, position: usize) -> bool {
        token.starts_line
            && self
                .innermost()
                .is_some_and(|block| token.column <= block.column && position != block.position)
            && !(token.closes()
                || token.is(Punctuation::Then)
                || token.is(Punctuation::Else)
                || token.is(Punctuation::In))
    }
}

/// Items between braces, or lined up under each other.
pub fn block<'a, T>(
    item: impl Fn(&mut Tokens<'a>) -> Parsed<'a, T>,
) -> impl Parser<Tokens<'a>, Output = Vec<T>> {
    block_from(Tokens::peek, item)
}

/// The same for a `do` block, which GHC lets start in the column of the `do` block around it.
pub fn statements<'a, T>(
    item: impl Fn(&mut Tokens<'a>) -> Parsed<'a, T>,
) -> impl Parser<Tokens<'a>, Output = Vec<T>> {
    let first = |input: &Tokens| {
        let around = input
            .layout
            .innermost()
            .filter(|_| input.layout.open.len() > 1);
        let is_aligned = |next: &Token| around.is_some_and(|block| block.column == next.column);
        input
            .peek()
            .or(input.tokens.get(input.at).copied().filter(is_aligned))
    };
    block_from(first, item)
}

fn block_from<'a, T>(
    first: impl Fn(&Tokens<'a>) -> Option<Token>,
    item: impl Fn(&mut Tokens<'a>) -> Parsed<'a, T>,
) -> impl Parser<Tokens<'a>, Output = Vec<T>> {
    parser(move |input: &mut Tokens<'a>| {
        let brace = input
            .tokens
            .get(input.at)
            .copied()
            .filter(|token| token.is(Punctuation::OpenCurly));
        let Some(first) = brace.or_else(|| first(input)) else {
            return Ok((Vec::new(), Commit::Peek(())));
        };
        let braced = first.is(Punctuation::OpenCurly);
        input.at += usize::from(braced);
        input.layout.open.push(None);
        let items = input.items(&item, (!braced).then_some(first.column))?;
        if braced {
            must(mark(Punctuation::CloseCurly), "`;` or `}`")
                .parse_stream(input)
                .into_result()?;
        }
        if let Some(Some(block)) = input.layout.open.pop() {
            if input.layout.closed.0 != input.at {
                input.layout.closed = (input.at, Vec::new());
            }
            input.layout.closed.1.push(block);
        }
        Ok((items, Commit::Commit(())))
    })
}

type Failure<'a> = Commit<combine::error::Tracked<<Tokens<'a> as combine::StreamOnce>::Error>>;

impl<'a> Tokens<'a> {
    fn items<T>(
        &mut self,
        item: impl Fn(&mut Tokens<'a>) -> Parsed<'a, T>,
        column: Option<u32>,
    ) -> Result<Vec<T>, Failure<'a>> {
        let mut items = Vec::new();
        while let Some(&next) = self.tokens.get(self.at) {
            if column.is_some_and(|column| next.starts_line && next.column < column) {
                break;
            }
            if next.is(Punctuation::Semicolon) {
                self.at += 1;
                continue;
            }
            let block = column.map(|column| Block {
                item: next,
                position: self.at,
                column,
            });
            let earlier = self
                .layout
                .open
                .last_mut()
                .and_then(|innermost| std::mem::replace(innermost, block));
            match item(self) {
                Ok((parsed, _)) => items.push(parsed),
                Err(Commit::Peek(_)) => {
                    self.layout
                        .open
                        .last_mut()
                        .into_iter()
                        .for_each(|innermost| *innermost = earlier);
                    break;
                }
                Err(failure) => return Err(failure),
            }
            let goes_on = |next: &Token| {
                next.is(Punctuation::Semicolon) || next.starts_line && Some(next.column) == column
            };
            if !self.tokens.get(self.at).is_some_and(goes_on) {
                break;
            }
        }
        Ok(items)
    }

    /// The tokens of the item that starts here, as far as indentation and braces tell.
    pub(super) fn current_item(&self) -> &'a [Token] {
        let column = self.layout.innermost().map(|block| block.column);
        let mut depth = 0usize;
        let mut has_block = false;
        let is_inside = |&(offset, token): &(usize, &Token)| {
            let ends = match column {
                Some(column) if token.starts_line && token.column <= column => offset > 0,
                _ if token.is(Punctuation::Semicolon) => !has_block || column.is_none(),
                _ => token.closes(),
            };
            if depth == 0 && ends {
                return false;
            }
            has_block |= [
                Punctuation::Where,
                Punctuation::Let,
                Punctuation::Do,
                Punctuation::Of,
            ]
            .iter()
            .any(|&opener| token.is(opener));
            depth = (depth + usize::from(token.closer().is_some()))
                .saturating_sub(usize::from(token.closes()));
            true
        };
        let rest = &self.tokens[self.at..];
        &rest[..rest.iter().enumerate().take_while(is_inside).count()]
    }

    /// If the next token is out of place because its line is indented wrongly, says how.
    pub(super) fn misalignment(&self) -> Option<Diagnostic> {
        let culprit = self.tokens.get(self.at)?;
        let start = self.tokens[..=self.at]
            .iter()
            .rposition(|token| token.starts_line)?;
        let first = self.tokens[start];
        let closed = self
            .layout
            .closed
            .1
            .iter()
            .filter(|_| self.layout.closed.0 >= start);
        let blocks = closed
            .chain(self.layout.open.iter().flatten())
            .filter(|block| block.position < start);
        let defines = matches!(
            culprit.kind,
            TokenKind::Punctuation(
                Punctuation::Equals | Punctuation::Arrow | Punctuation::HasType | Punctuation::Bar
            )
        );
        let starts_item = !matches!(
            first.kind,
            TokenKind::Punctuation(_) | TokenKind::Operator(_)
        ) || first.closer().is_some();
        let is_own_item = self
            .layout
            .open
            .iter()
            .flatten()
            .any(|block| block.position >= start);
        let block = blocks.min_by_key(|block| block.column.abs_diff(first.column))?;
        (starts_item
            && !is_own_item
            && (defines || start == self.at)
            && block.column != first.column)
            .then(|| misaligned(&first, block))
    }

    pub(super) fn indentation_hint(&self) -> Option<String> {
        let (next, block) = (self.tokens.get(self.at)?, self.layout.innermost()?);
        Some(format!(
            "if line {} goes on from here, indent it further than line {}",
            next.line, block.item.line
        ))
    }

    /// A line of a `do` block that is indented too far would be read as arguments of the one before.
    pub(super) fn misplaced_statement(&self) -> Option<Diagnostic> {
        let (next, block) = (self.peek()?, self.layout.innermost()?);
        let prints = |token: &Token| matches!(token.kind, TokenKind::Name(name) if ["print", "putStr", "putStrLn"].contains(&name.as_str()));
        let earlier = self
            .layout
            .closed
            .1
            .iter()
            .find(|closed| self.layout.closed.0 == self.at && prints(&closed.item));
        let block = earlier
            .or(Some(&block).filter(|block| prints(&block.item) && block.position != self.at))?;
        (next.starts_line && prints(&next) && next.column != block.column)
            .then(|| misaligned(&next, block))
    }
}

fn misaligned(first: &Token, block: &Block) -> Diagnostic {
    let (distance, direction) = (
        first.column.abs_diff(block.column),
        if first.column > block.column {
            "right"
        } else {
            "left"
        },
    );
    let message = format!("this line should line up with line {}", block.item.line);
    let columns = if distance == 1 { "column" } else { "columns" };
    Diagnostic::syntax(first.span, message)
        .hint(format!("it starts {distance} {columns} too far to the {direction}: the lines of one block start in the same column, here {}", block.column + 1))
}
