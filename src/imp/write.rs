//! IMP phrases as text, on one line or laid out as a program, and as trees.

use super::board::ROOT;
use super::program::part::{BODY, ELSE, FIRST, LEFT, OPERAND, RIGHT, SECOND, TEST, THEN, VALUE};
use super::program::{Construct, NOT_LEVEL, Operator, Phrase};
use crate::scene::{Diagram, Key, Mark, Marks, Text, Tone, Vertex, shorten};
use crate::term::deep;

/// Blocks that are nested deeper than this are indented no further.
const DEEPEST_INDENT: usize = 12;

fn tone(phrase: &Phrase) -> Tone {
    match phrase.construct() {
        Construct::Number(_) | Construct::Truth(_) => Tone::Literal,
        Construct::Location(_) | Construct::Assign(_) => Tone::Plain,
        Construct::Operation(_) | Construct::Not => Tone::Operator,
        _ => Tone::Keyword,
    }
}

fn needs_brackets(phrase: &Phrase, level: u8) -> bool {
    match phrase.construct() {
        Construct::Operation(operator) => operator.level() < level,
        Construct::Number(n) => n.is_negative() && level > Operator::Plus.level(),
        _ => false,
    }
}

fn marks_of(marks: &[(Key, Mark)], key: Key) -> Marks {
    marks.iter().fold(Marks::default(), |all, &(marked, mark)| {
        all.and(marked == key, mark)
    })
}

/// For writing a command on each line.
#[derive(Default)]
pub struct Layout {
    finished_lines: Vec<Text>,
    indent: usize,
}

#[derive(Default)]
pub struct Writer<'a> {
    pub text: Text,
    /// How many more nodes are written. A run works from the left, so that is where they go.
    pub budget: usize,
    pub marks: &'a [(Key, Mark)],
    /// The node to write as `□`.
    pub hole: Option<Key>,
    /// Without one, everything goes on one line.
    pub layout: Option<Layout>,
}

impl Writer<'_> {
    pub fn new(budget: usize) -> Self {
        Writer {
            budget,
            ..Writer::default()
        }
    }

    pub fn sign(&mut self, sign: &str) {
        self.text.push(sign, Tone::Muted);
    }

    pub fn phrase(&mut self, phrase: &Phrase, key: Key) {
        self.at_level(phrase, key, 0);
    }

    /// A space, or in a layout a new line that is indented by so many more levels.
    fn gap(&mut self, levels: isize) {
        let Some(layout) = &mut self.layout else {
            self.text.push(" ", Tone::Plain);
            return;
        };
        layout.indent = layout.indent.saturating_add_signed(levels);
        let next_line = Text::plain(&"  ".repeat(layout.indent.min(DEEPEST_INDENT)));
        let finished = std::mem::replace(&mut self.text, next_line);
        layout.finished_lines.push(finished);
    }

    pub fn into_lines(mut self) -> Vec<Text> {
        self.gap(0);
        self.layout.unwrap_or_default().finished_lines
    }

    fn line_number(&self) -> Option<usize> {
        self.layout
            .as_ref()
            .map(|layout| layout.finished_lines.len())
    }

    /// Writes a phrase in a place that needs operators to bind at least as tightly as `level`.
    fn at_level(&mut self, phrase: &Phrase, key: Key, level: u8) {
        if self.budget == 0 && phrase.size() > 1 {
            self.sign("…");
            return;
        }
        self.budget = self.budget.saturating_sub(1);
        let is_hole = self.hole == Some(key);
        let is_bracketed = !is_hole && needs_brackets(phrase, level);
        let (open, close) = if is_bracketed { ("(", ")") } else { ("", "") };
        self.text.push(open, Tone::Plain);
        let start = self.text.string.len();
        let first_line = self.line_number();
        if is_hole {
            self.text.push("□", Tone::Plain);
        } else {
            deep(|| self.parts(phrase, key));
        }
        // A region cannot reach over several lines.
        if self.line_number() == first_line {
            self.text.enclose(start, key, marks_of(self.marks, key));
        }
        self.text.push(close, Tone::Plain);
    }

    fn parts(&mut self, phrase: &Phrase, key: Key) {
        let part = |writer: &mut Self, position: usize, level| {
            writer.at_level(&phrase.parts()[position], key.child(position), level)
        };
        let word = |writer: &mut Self, word| writer.text.push(word, Tone::Keyword);
        let block = |writer: &mut Self, position, closer| {
            writer.gap(1);
            part(writer, position, 0);
            writer.gap(-1);
            word(writer, closer);
        };
        match phrase.construct() {
            Construct::Operation(operator) => {
                part(self, LEFT, operator.level());
                self.text
                    .push(&format!(" {} ", operator.symbol()), Tone::Operator);
                part(self, RIGHT, operator.level() + 1);
            }
            Construct::Not => {
                self.text.push("¬", Tone::Operator);
                part(self, OPERAND, 2 * NOT_LEVEL);
            }
            Construct::Assign(name) => {
                self.text.push(name.as_str(), Tone::Plain);
                self.text.push(" := ", Tone::Operator);
                part(self, VALUE, 0);
            }
            Construct::Sequence => {
                part(self, FIRST, 0);
                self.text.push(";", Tone::Plain);
                self.gap(0);
                part(self, SECOND, 0);
            }
            Construct::If => {
                word(self, "if ");
                part(self, TEST, 0);
                word(self, " then");
                block(self, THEN, "else");
                block(self, ELSE, "fi");
            }
            Construct::While => {
                word(self, "while ");
                part(self, TEST, 0);
                word(self, " do");
                block(self, BODY, "od");
            }
            _ => self.text.push(&phrase.label(), tone(phrase)),
        }
    }
}

/// On one line, and cut short if it is long.
pub fn brief(phrase: &Phrase) -> String {
    let mut writer = Writer::new(60);
    writer.phrase(phrase, ROOT);
    shorten(&writer.text.string, 160)
}

/// For a sentence.
pub fn quoted(phrase: &Phrase) -> String {
    Text::quote(shorten(&brief(phrase), 40))
}

pub fn diagram(phrase: &Phrase, budget: usize, marks: &[(Key, Mark)]) -> Diagram {
    let mut nodes = Vec::new();
    let mut pending = vec![(phrase, ROOT, 0)];
    while let Some((phrase, key, depth)) = pending.pop() {
        let is_cut = nodes.len() >= budget && !phrase.parts().is_empty();
        nodes.push((
            depth,
            Vertex {
                label: phrase.label(),
                tone: tone(phrase),
                marks: marks_of(marks, key),
                is_cut,
                ..Vertex::blank(key, None, phrase.span())
            },
        ));
        if !is_cut {
            for (position, part) in phrase.parts().iter().enumerate().rev() {
                pending.push((part, key.child(position), depth + 1));
            }
        }
    }
    Diagram::of_tree(nodes)
}
