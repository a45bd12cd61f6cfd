//! The `.tm` notation: a Turing machine, a line for each fact.
//!
//! ```text
//! start q0
//! accept q3 q4
//! blank _
//! q0 1 -> q1 0 L
//! ```
//!
//! Moves may also be equations for δ, which `delta.rs` reads, or the rows of `five_tuples.rs`.

use rustc_hash::FxHashMap;

use super::facts::{Facts, Form, Word, symbol};
use super::program::{Move, Table};
use super::{delta, five_tuples};
use crate::source::{Diagnostic, File, Span};
use crate::syntax::browse::{BranchKind, ParseTree};
use crate::syntax::scan::is_invisible;
use crate::term::Name;

/// What a line starts with in the YAML of turingmachine.io.
const YAML_KEYS: &[&str] = &["table:", "start state:", "input:", "blank:"];

/// A machine as it was read.
pub struct Reading {
    pub tree: ParseTree,
    pub table: Table,
    /// What the user should be told about how it was read.
    pub doubts: Vec<String>,
}

/// The `tape` says which symbols a wildcard must cover.
pub fn parse(file: &File, tape: &str) -> Result<Reading, Diagnostic> {
    let mut lines = Vec::new();
    let mut offset = 0;
    for line in file.text.split_inclusive('\n') {
        lines.push((line, offset, without_remark(words(file, line, offset))));
        offset += line.len();
    }
    let has_arrows = lines.iter().any(|(.., words)| is_move(words));
    let mut facts = Facts::default();
    let mut tree = ParseTree::default();
    let mut rows = Vec::new();
    for (line, offset, words) in lines {
        let Some(span) = words.iter().map(|&(_, span)| span).reduce(Span::with) else {
            continue;
        };
        if is_move(&words) {
            add_move(&mut facts, &words, span)?;
        } else if YAML_KEYS.iter().any(|key| line.starts_with(key)) {
            return Err(
                Diagnostic::syntax(span, "this is a machine in YAML, which is not read")
                    .hint("write `start q0`, `accept q3`, and each move like `q0 1 -> q1 0 L`"),
            );
        } else if delta::starts(line) {
            delta::read_line(&mut facts, file, offset..offset + line.len())?;
        } else if words
            .iter()
            .any(|(word, _)| word.contains("->") || word.contains('→'))
        {
            add_move(&mut facts, &words, span)?;
        } else if let Some(row) = five_tuples::row(file, &words).filter(|_| !has_arrows) {
            rows.push(row);
        } else {
            add_setting(&mut facts, &words, span)?;
            let (keyword, _) = words[0];
            tree.add(keyword, BranchKind::Construct, 0, span);
            for &(word, span) in &words[1..] {
                tree.add(word, BranchKind::Name, 1, span);
            }
        }
    }
    five_tuples::add_all(&mut facts, &rows, tape)?;
    let (table, doubts) = facts.into_table(tape)?;
    add_moves(&mut tree, &table);
    Ok(Reading {
        tree,
        table,
        doubts,
    })
}

/// `#` is a common tape symbol, so it starts a comment only at the start of a line.
fn words<'a>(file: &File, line: &'a str, start: usize) -> Vec<Word<'a>> {
    let is_gap = |c: char| c.is_whitespace() || is_invisible(c);
    let is_comment = |word: &str| {
        word.starts_with("--") || word.starts_with("//") || line.trim_start().starts_with('#')
    };
    let mut words = Vec::new();
    let mut at = start;
    for piece in line.split_inclusive(is_gap) {
        let word = piece.trim_end_matches(is_gap);
        if is_comment(word) {
            break;
        }
        if !word.is_empty() {
            words.push((word, file.span(at..at + word.len())));
        }
        at += piece.len();
    }
    words
}

/// `;` starts a comment, except where a move or `blank` has it as a symbol.
fn without_remark(mut words: Vec<Word>) -> Vec<Word> {
    let is_symbol = |at: usize| match words[..] {
        [("blank", _), ..] if at == 1 => true,
        [(from, _), _, ("->" | "→", _), ..] => from != ";" && (at == 1 || at == 4),
        _ => false,
    };
    let remark = (0..words.len()).find(|&at| words[at].0.starts_with(';') && !is_symbol(at));
    words.truncate(remark.unwrap_or(words.len()));
    words
}

fn is_move(words: &[Word]) -> bool {
    matches!(words, [_, _, ("->" | "→", _), _, _, _])
}

fn add_move(facts: &mut Facts, words: &[Word], span: Span) -> Result<(), Diagnostic> {
    let [from, reads, ("->" | "→", _), to, writes, way] = *words else {
        let error = Diagnostic::syntax(
            span,
            "a move is a state and a symbol, `->`, then a state, a symbol and a direction",
        );
        return Err(error.hint("put spaces between them, as in `q0 1 -> q1 0 L`"));
    };
    facts.add_move(Form::Arrow, [from, reads, to, writes, way], span)
}

fn add_setting(facts: &mut Facts, words: &[Word], span: Span) -> Result<(), Diagnostic> {
    match *words {
        [("start", _), (state, _)] => facts.set_start(state, span),
        [("blank", _), word] => facts.set_blank(symbol(word)?, span),
        [(verdict @ ("accept" | "reject"), _), _, ..] => {
            let listed = match verdict {
                "accept" => &mut facts.accepting,
                _ => &mut facts.rejecting,
            };
            for (states, _) in &words[1..] {
                listed.extend(states.split_terminator(',').map(Name::new));
            }
            Ok(())
        }
        _ => Err(
            Diagnostic::syntax(span, "this line is neither a move nor a setting")
                .hint("a line is like `start q0`, `accept q3`, `blank _` or `q0 1 -> q1 0 L`"),
        ),
    }
}

/// Each state, with its moves under it. States come in the order of their first moves.
fn add_moves(tree: &mut ParseTree, table: &Table) {
    let mut by_state: FxHashMap<Name, Vec<&Move>> = FxHashMap::default();
    for row in &table.moves {
        by_state.entry(row.from).or_default().push(row);
    }
    for first in &table.moves {
        let Some(rows) = by_state.remove(&first.from) else {
            continue;
        };
        let span = first.span.to(rows[rows.len() - 1].span);
        tree.add(first.from.as_str(), BranchKind::Binder, 0, span);
        for row in rows {
            tree.add(row.to_string(), BranchKind::Name, 1, row.span);
        }
    }
}
