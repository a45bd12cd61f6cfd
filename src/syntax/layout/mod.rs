//! Haskell's layout rule.
//!
//! A *block* is what follows `where`, `let`, `do` or `of`. Its *items* start in the same column.
//!
//! No braces are inserted. While an item of a block is read, a line that is not indented past the
//! block looks like the end of the input. A block also ends at any token its item cannot take,
//! which is the Report's parse-error rule.

mod misalignment;

use combine::error::{Commit, Tracked};
use combine::{Parser, StreamOnce, parser};

use super::stream::{Parsed, Tokens, mark, must};
use super::token::{Punctuation, Token};

const BLOCK_OPENERS: &[Punctuation] = &[
    Punctuation::Where,
    Punctuation::Let,
    Punctuation::Do,
    Punctuation::Of,
];

/// These and closing brackets can only continue something, so they may stand in any column.
const CONTINUATIONS: &[Punctuation] = &[Punctuation::Then, Punctuation::Else, Punctuation::In];

#[derive(Clone, Default)]
pub struct Layout {
    /// The blocks being read, outermost first. `None` is one in braces.
    open: Vec<Option<Block>>,
    /// The blocks that ended last, all at the token whose position is `closed_at`.
    closed: Vec<Block>,
    closed_at: usize,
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

    /// Whether `token` is not indented enough to belong to the item being read.
    pub fn hides(&self, token: &Token, position: usize) -> bool {
        let is_offside = |block: Block| token.column <= block.column && position != block.position;
        token.starts_line
            && self.innermost().is_some_and(is_offside)
            && !(token.closes() || token.is_any(CONTINUATIONS))
    }

    /// Puts `block` in the place of the innermost one, and gives what was there.
    fn replace_innermost(&mut self, block: Option<Block>) -> Option<Block> {
        std::mem::replace(self.open.last_mut()?, block)
    }

    /// Ends the innermost block at the token with this position.
    fn close(&mut self, position: usize) {
        let Some(Some(block)) = self.open.pop() else {
            return;
        };
        if self.closed_at != position {
            self.closed_at = position;
            self.closed.clear();
        }
        self.closed.push(block);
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
        let is_nested = input.layout.open.len() > 1;
        let around = if is_nested {
            input.layout.innermost()
        } else {
            None
        };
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
        let column = if braced { None } else { Some(first.column) };
        if braced {
            input.at += 1;
        }
        input.layout.open.push(None);
        let items = input.items(&item, column)?;
        if braced {
            must(mark(Punctuation::CloseCurly), "`;` or `}`")
                .parse_stream(input)
                .into_result()?;
        }
        input.layout.close(input.at);
        Ok((items, Commit::Commit(())))
    })
}

type Failure<'a> = Commit<Tracked<<Tokens<'a> as StreamOnce>::Error>>;

impl<'a> Tokens<'a> {
    /// The items of a block, which start in `column` unless the block is in braces.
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
            let earlier = self.layout.replace_innermost(block);
            match item(self) {
                Ok((parsed, _)) => items.push(parsed),
                Err(Commit::Peek(_)) => {
                    // No item starts here after all, so the one before is still the latest.
                    self.layout.replace_innermost(earlier);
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
        let rest = &self.tokens[self.at..];
        for (offset, token) in rest.iter().enumerate() {
            let ends = match column {
                Some(column) if token.starts_line && token.column <= column => offset > 0,
                _ if token.is(Punctuation::Semicolon) => !has_block || column.is_none(),
                _ => token.closes(),
            };
            if depth == 0 && ends {
                return &rest[..offset];
            }
            has_block |= token.is_any(BLOCK_OPENERS);
            depth = token.depth_after(depth);
        }
        rest
    }
}
