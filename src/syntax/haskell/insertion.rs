//! Putting text into a program without breaking its layout.
//!
//! Text that goes in before the first item of a block moves that item to the right, so the block's
//! other lines must move as far.

use super::lexer;
use crate::source::File;
use crate::syntax::token::{Punctuation, Token};

const TAB: usize = 8;

pub struct Insertion {
    /// The offset, as in a span, of the start or the end of a token.
    pub at: u32,
    pub text: InsertedText,
}

pub enum InsertedText {
    Inline(String),
    /// A declaration of its own, before the one that starts here.
    Declaration(String),
}

/// A block whose items line up: their column as it was, and as it is now.
#[derive(Clone, Copy)]
struct Block {
    old: usize,
    new: usize,
}

#[derive(Default)]
struct Writer {
    text: String,
    /// The column that the original has come to, and the one that `text` has.
    old: usize,
    new: usize,
    blocks: Vec<Block>,
    /// The latest `|` that follows something on its line. Guards under it need not line up, but
    /// read better so.
    bar: Option<Block>,
}

/// The text with `insertions`, which are in order. Tabs become spaces. `None` if it has no tokens
/// to go by.
pub fn with_insertions(file: &File, insertions: &[Insertion]) -> Option<String> {
    let (tokens, _) = lexer::tokens(file).ok()?;
    let mut insertions = insertions.iter().peekable();
    let mut writer = Writer::default();
    let mut done = 0;
    let mut previous: Option<&Token> = None;
    for token in &tokens {
        let bytes = file.range(token.span)?;
        writer.copy(&file.text[done..bytes.start]);
        writer.place(token, previous);
        while let Some(insertion) = insertions.next_if(|insertion| insertion.at <= token.span.start)
        {
            writer.insert(&insertion.text);
        }
        writer.copy(&file.text[bytes.clone()]);
        let is_inline = |insertion: &&Insertion| matches!(insertion.text, InsertedText::Inline(_));
        while let Some(insertion) =
            insertions.next_if(|insertion| insertion.at <= token.span.end && is_inline(insertion))
        {
            writer.insert(&insertion.text);
        }
        done = bytes.end;
        previous = Some(token);
    }
    writer.copy(&file.text[done..]);
    Some(writer.text)
}

fn opens_block(token: &Token, previous: Option<&Token>) -> bool {
    let Some(previous) = previous else {
        return true;
    };
    let is_keyword = [
        Punctuation::Where,
        Punctuation::Let,
        Punctuation::Do,
        Punctuation::Of,
    ]
    .iter()
    .any(|&keyword| previous.is(keyword));
    // A `case` before a pattern is that of `\case`; before an expression, a block too many does no
    // harm.
    (is_keyword || previous.is(Punctuation::Case)) && !token.is(Punctuation::OpenCurly)
        || previous.is(Punctuation::If) && token.is(Punctuation::Bar)
}

impl Writer {
    fn copy(&mut self, original: &str) {
        for c in original.chars() {
            match c {
                '\n' => {
                    self.text.truncate(self.text.trim_end_matches(' ').len());
                    self.text.push(c);
                    self.old = 0;
                    self.new = 0;
                }
                '\t' => {
                    let width = TAB - self.old % TAB;
                    self.old += width;
                    self.write(&" ".repeat(width));
                }
                _ => {
                    self.old += 1;
                    self.new += 1;
                    self.text.push(c);
                }
            }
        }
    }

    fn write(&mut self, text: &str) {
        self.text.push_str(text);
        self.new += text.chars().count();
    }

    /// Indents a line as far as its block has moved, and takes note of a block that starts here.
    fn place(&mut self, token: &Token, previous: Option<&Token>) {
        if token.starts_line {
            while self.blocks.pop_if(|block| block.old > self.old).is_some() {}
            let bar = self
                .bar
                .filter(|bar| token.is(Punctuation::Bar) && bar.old == self.old);
            let shift = |block: Block| block.new - block.old;
            let shift = self
                .blocks
                .last()
                .copied()
                .into_iter()
                .chain(bar)
                .map(shift)
                .max()
                .unwrap_or(0);
            self.write(&" ".repeat(shift));
        } else if token.is(Punctuation::Bar) {
            self.bar = Some(Block {
                old: self.old,
                new: self.new,
            });
        }
        if opens_block(token, previous) {
            self.blocks.push(Block {
                old: self.old,
                new: self.new,
            });
        }
    }

    fn insert(&mut self, inserted: &InsertedText) {
        match inserted {
            InsertedText::Inline(text) => self.write(text),
            InsertedText::Declaration(text)
                if self
                    .blocks
                    .last()
                    .is_some_and(|block| block.new == self.new) =>
            {
                self.text
                    .push_str(&format!("{text}\n{}", " ".repeat(self.new)));
            }
            InsertedText::Declaration(text) => self.write(&format!("{text}; ")),
        }
    }
}
