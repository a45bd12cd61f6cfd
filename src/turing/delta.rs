//! A machine in the notation of mathematics (Sabel 2.2.1). A line holds any number of these:
//!
//! ```text
//! δ(q, a) = (p, b, R)
//! δ(q, a) = {(p, b, R), (r, a, L)}
//! δ(q, x) = (p, x, R) for all x ∈ {a, b}
//! M = (Q, Σ, Γ, δ, start, blank, {accepting, …})
//! ```

use std::ops::Range;

use super::facts::{Facts, Form, Word, symbol};
use crate::source::{Diagnostic, File, Span};
use crate::syntax::scan::is_invisible;
use crate::term::Name;

const DELTAS: [&str; 4] = ["δ", "𝛿", "\\delta", "delta"];

/// Whether the line starts with an equation for δ, or for the whole machine.
pub fn starts(line: &str) -> bool {
    let opens = |rest: &str| rest.trim_start().starts_with('(');
    let line = line.trim_start_matches(is_gap);
    DELTAS
        .iter()
        .any(|delta| line.strip_prefix(delta).is_some_and(opens))
        || line
            .split_once('=')
            .is_some_and(|(name, rest)| name.trim_end().chars().all(is_word_part) && opens(rest))
}

pub fn read_line(facts: &mut Facts, file: &File, bytes: Range<usize>) -> Result<(), Diagnostic> {
    let mut line = Line { file, bytes };
    while !line.is_over() {
        let start = line.bytes.start;
        if DELTAS.iter().any(|delta| line.take(delta)) {
            line.equation(facts, start)?;
        } else {
            line.seven_tuple(facts)?;
        }
        _ = line.take(",") || line.take(".");
    }
    Ok(())
}

fn is_gap(c: char) -> bool {
    c.is_whitespace() || is_invisible(c)
}

fn is_word_part(c: char) -> bool {
    !is_gap(c) && !"(){},=".contains(c)
}

/// What is left of a line.
struct Line<'a> {
    file: &'a File,
    bytes: Range<usize>,
}

impl<'a> Line<'a> {
    /// It skips any space first.
    fn rest(&mut self) -> &'a str {
        let rest = self.file.text[self.bytes.clone()].trim_start_matches(is_gap);
        self.bytes.start = self.bytes.end - rest.len();
        rest
    }

    fn is_over(&mut self) -> bool {
        let rest = self.rest();
        rest.is_empty()
            || ["--", "//", ";", "#"]
                .iter()
                .any(|opener| rest.starts_with(opener))
    }

    fn take(&mut self, text: &str) -> bool {
        let is_next = self.rest().starts_with(text);
        if is_next {
            self.bytes.start += text.len();
        }
        is_next
    }

    fn expected(&mut self, what: &str) -> Diagnostic {
        let (bytes, found) = match self.rest().chars().next() {
            Some(c) => (
                self.bytes.start..self.bytes.start + c.len_utf8(),
                format!("found `{c}`"),
            ),
            None => {
                let before = self.file.text[..self.bytes.end].trim_end();
                let last = before.chars().next_back().map_or(0, char::len_utf8);
                (before.len() - last..before.len(), "the line ends".into())
            }
        };
        Diagnostic::syntax(
            self.file.span(bytes),
            format!("expected {what}, but {found}"),
        )
        .hint("a move is like `δ(q0, 1) = (q1, 0, L)`")
    }

    fn expect(&mut self, text: &str) -> Result<(), Diagnostic> {
        if self.take(text) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{text}`")))
        }
    }

    /// A state, a symbol or a direction. A bracket or a comma may be a symbol.
    fn word(&mut self, what: &str) -> Result<Word<'a>, Diagnostic> {
        let rest = self.rest();
        let length = match rest.find(|c| !is_word_part(c)).unwrap_or(rest.len()) {
            0 if rest
                .get(1..)
                .is_some_and(|after| after.trim_start().starts_with([',', ')'])) =>
            {
                1
            }
            0 => return Err(self.expected(what)),
            length => length,
        };
        let start = self.bytes.start;
        self.bytes.start += length;
        Ok((&rest[..length], self.file.span(start..start + length)))
    }

    /// A word, and the mark that must follow it.
    fn word_before(&mut self, what: &str, mark: &str) -> Result<Word<'a>, Diagnostic> {
        let word = self.word(what)?;
        self.expect(mark)?;
        Ok(word)
    }

    /// `{a, b}`, `∅`, or one member by itself.
    fn set<T>(
        &mut self,
        member: impl Fn(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<Vec<T>, Diagnostic> {
        if self.take("∅") || self.take("{}") {
            return Ok(Vec::new());
        }
        if !self.take("{") {
            return Ok(vec![member(self)?]);
        }
        let mut members = vec![member(self)?];
        while self.take(",") {
            members.push(member(self)?);
        }
        self.expect("}")?;
        Ok(members)
    }

    /// `(p, b, R)`
    fn outcome(&mut self) -> Result<[Word<'a>; 3], Diagnostic> {
        self.expect("(")?;
        Ok([
            self.word_before("a state", ",")?,
            self.word_before("a symbol", ",")?,
            self.word_before("a direction", ")")?,
        ])
    }

    /// The rest of an equation whose `δ` is at `start`.
    fn equation(&mut self, facts: &mut Facts, start: usize) -> Result<(), Diagnostic> {
        self.expect("(")?;
        let from = self.word_before("a state", ",")?;
        let reads = self.word_before("a symbol", ")")?;
        if !["∋", ":=", "->", "→"].iter().any(|sign| self.take(sign)) {
            self.expect("=")?;
        }
        let outcomes = self.set(Line::outcome)?;
        let span = self.file.span(start..self.bytes.start);
        let (variable, symbols) = self.quantifier()?.unwrap_or((reads.0, vec![reads]));
        for symbol in symbols {
            let instance = |word: Word<'a>| if word.0 == variable { symbol } else { word };
            for &[to, writes, way] in &outcomes {
                let words = [from, instance(reads), to, instance(writes), way];
                facts.add_move(Form::Delta, words, span)?;
            }
        }
        Ok(())
    }

    /// `for all x ∈ {a, b}`
    fn quantifier(&mut self) -> Result<Option<(&'a str, Vec<Word<'a>>)>, Diagnostic> {
        if !["for all ", "for ", "∀"]
            .iter()
            .any(|words| self.take(words))
        {
            return Ok(None);
        }
        let (variable, _) = self.word("a variable")?;
        if !self.take("in") {
            self.expect("∈")?;
        }
        if !self.rest().starts_with('{') {
            return Err(self.expected("the symbols, listed in braces"));
        }
        Ok(Some((variable, self.set(|line| line.word("a symbol"))?)))
    }

    /// Its first four parts say nothing that the moves do not.
    fn seven_tuple(&mut self, facts: &mut Facts) -> Result<(), Diagnostic> {
        let (_, name) = self.word_before("`δ`", "=")?;
        self.expect("(")?;
        for _ in 0..4 {
            self.set(|line| line.word("a state or a symbol"))?;
            self.expect(",")?;
        }
        let (start, span) = self.word_before("the start state", ",")?;
        facts.set_start(start, span)?;
        let blank = self.word_before("the blank", ",")?;
        facts.set_blank(symbol(blank).map_err(|_| other_order(name))?, span)?;
        if !self.rest().starts_with(['{', '∅']) {
            return Err(other_order(name));
        }
        let accepting = self.set(|line| line.word("a state"))?;
        facts
            .accepting
            .extend(accepting.iter().map(|(state, _)| Name::new(state)));
        self.expect(")")
    }
}

fn other_order(span: Span) -> Diagnostic {
    let message =
        "this tuple does not end in the start state, the blank and a list of final states";
    Diagnostic::syntax(span, message).hint("write lines such as `start q0` and `accept q3` instead")
}
