//! What to say when a line breaks the layout rule.
//!
//! The parser only sees a token that it cannot take. These checks look for the block that the
//! token's line was meant to line up with.

use super::Block;
use crate::source::Diagnostic;
use crate::syntax::stream::Tokens;
use crate::syntax::token::{Punctuation, Token, TokenKind};

/// A line with one of these out of place was probably meant to be an item of its own.
const DEFINING_MARKS: &[Punctuation] = &[
    Punctuation::Equals,
    Punctuation::Arrow,
    Punctuation::HasType,
    Punctuation::Bar,
];

impl Tokens<'_> {
    /// If the next token is out of place because its line is indented wrongly, says how.
    pub(in crate::syntax) fn misalignment(&self) -> Option<Diagnostic> {
        let culprit = self.tokens.get(self.at)?;
        let line_start = self.tokens[..=self.at]
            .iter()
            .rposition(|token| token.starts_line)?;
        let first = &self.tokens[line_start];
        let open = || self.layout.open.iter().flatten();

        let looks_like_item =
            can_start_item(first) && (culprit.is_any(DEFINING_MARKS) || line_start == self.at);
        let is_own_item = open().any(|block| block.position >= line_start);
        if !looks_like_item || is_own_item {
            return None;
        }

        let closed_on_line: &[Block] = if self.layout.closed_at >= line_start {
            &self.layout.closed
        } else {
            &[]
        };
        let is_lined_up =
            |block: &Block| block.position == line_start && block.column == first.column;
        if closed_on_line.iter().any(is_lined_up) {
            let error = Diagnostic::syntax(culprit.span, format!("{culprit} does not belong here"));
            let hint = "in a `do` block, a value is named with `let`, and the result of an action with `<-`";
            return culprit.is(Punctuation::Equals).then(|| error.hint(hint));
        }
        let nearest = closed_on_line
            .iter()
            .chain(open())
            .filter(|block| block.position < line_start)
            .min_by_key(|block| block.column.abs_diff(first.column))?;
        if nearest.column == first.column {
            return None;
        }
        Some(misaligned(first, nearest))
    }

    /// For an item that ends too soon, because the next line is not indented.
    pub(in crate::syntax) fn indentation_hint(&self) -> Option<String> {
        let next = self.tokens.get(self.at)?;
        let block = self.layout.innermost()?;
        Some(format!(
            "if line {} goes on from here, indent it further than line {}",
            next.line, block.item.line
        ))
    }

    /// A line of a `do` block that is indented too far would be read as arguments of the one
    /// before.
    pub(in crate::syntax) fn misplaced_statement(&self) -> Option<Diagnostic> {
        let next = self.peek()?;
        let innermost = self.layout.innermost()?;
        if !next.starts_line || !prints(&next) {
            return None;
        }
        let block = if self.layout.closed_at == self.at
            && let Some(closed) = self.layout.closed.iter().find(|block| prints(&block.item))
        {
            closed
        } else if prints(&innermost.item) && innermost.position != self.at {
            &innermost
        } else {
            return None;
        };
        if next.column == block.column {
            return None;
        }
        Some(misaligned(&next, block))
    }
}

fn can_start_item(token: &Token) -> bool {
    match token.kind {
        TokenKind::Punctuation(_) | TokenKind::Operator(_) => token.closer().is_some(),
        _ => true,
    }
}

fn prints(token: &Token) -> bool {
    token
        .name()
        .is_some_and(|name| matches!(name.as_str(), "print" | "putStr" | "putStrLn"))
}

/// The error for a line that starts with `first`, and should line up with `block`.
fn misaligned(first: &Token, block: &Block) -> Diagnostic {
    let distance = first.column.abs_diff(block.column);
    let columns = if distance == 1 { "column" } else { "columns" };
    let direction = if first.column > block.column {
        "right"
    } else {
        "left"
    };
    let message = format!("this line should line up with line {}", block.item.line);
    let hint = format!(
        "it starts {distance} {columns} too far to the {direction}: \
         the lines of one block start in the same column, here {}",
        block.column + 1
    );
    Diagnostic::syntax(first.span, message).hint(hint)
}
