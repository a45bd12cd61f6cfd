//! IMP phrases as text, on one line or laid out as a program, and as trees.

use crate::imp::program::{Construct, NOT_LEVEL, Phrase};
use crate::scene::{Diagram, Key, Mark, Marks, Text, Tone, Vertex, shorten};
use crate::term::deep;

/// The key of a scene's main phrase. Its parts are known by their positions under it.
pub const ROOT: Key = Key(2);

fn tone(phrase: &Phrase) -> Tone {
    match phrase.construct() {
        Construct::Number(_) | Construct::Truth(_) => Tone::Literal,
        Construct::Location(_) | Construct::Assign(_) => Tone::Plain,
        Construct::Operation(_) | Construct::Not => Tone::Operator,
        _ => Tone::Keyword,
    }
}

fn marks_of(marks: &[(Key, Mark)], key: Key) -> Marks {
    marks.iter().fold(Marks::default(), |all, &(marked, mark)| {
        all.and(marked == key, mark)
    })
}

#[derive(Default)]
pub struct Writer<'a> {
    pub text: Text,
    /// How many more nodes are written. A run works from the left, so that is where they go.
    pub budget: usize,
    pub marks: &'a [(Key, Mark)],
    /// The node to write as `□`.
    pub hole: Option<Key>,
    /// For a layout with a command on each line: the finished lines, and the indentation.
    pub layout: Option<(Vec<Text>, usize)>,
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
        let Some((lines, indent)) = &mut self.layout else {
            return self.text.push(" ", Tone::Plain);
        };
        *indent = indent.saturating_add_signed(levels);
        lines.push(std::mem::replace(
            &mut self.text,
            Text::plain(&"  ".repeat((*indent).min(12))),
        ));
    }

    pub fn into_lines(mut self) -> Vec<Text> {
        self.gap(0);
        self.layout.unwrap_or_default().0
    }

    fn at_level(&mut self, phrase: &Phrase, key: Key, level: u8) {
        if self.budget == 0 && phrase.size() > 1 {
            return self.sign("…");
        }
        self.budget = self.budget.saturating_sub(1);
        let is_bracketed = self.hole != Some(key)
            && match phrase.construct() {
                Construct::Operation(operator) => operator.level() < level,
                Construct::Number(n) => {
                    n.is_negative() && level > crate::imp::program::Operator::Plus.level()
                }
                _ => false,
            };
        self.text
            .push(if is_bracketed { "(" } else { "" }, Tone::Plain);
        let line = |writer: &Self| writer.layout.as_ref().map(|(lines, _)| lines.len());
        let (start, first_line) = (self.text.string.len(), line(self));
        if self.hole == Some(key) {
            self.text.push("□", Tone::Plain)
        } else {
            deep(|| self.parts(phrase, key))
        }
        if line(self) == first_line {
            self.text.enclose(start, key, marks_of(self.marks, key));
        }
        self.text
            .push(if is_bracketed { ")" } else { "" }, Tone::Plain);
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
                part(self, 0, operator.level());
                self.text
                    .push(&format!(" {} ", operator.symbol()), Tone::Operator);
                part(self, 1, operator.level() + 1);
            }
            Construct::Not => {
                self.text.push("¬", Tone::Operator);
                part(self, 0, 2 * NOT_LEVEL);
            }
            Construct::Assign(name) => {
                self.text.push(name.as_str(), Tone::Plain);
                self.text.push(" := ", Tone::Operator);
                part(self, 0, 0);
            }
            Construct::Sequence => {
                part(self, 0, 0);
                self.text.push(";", Tone::Plain);
                self.gap(0);
                part(self, 1, 0);
            }
            Construct::If => {
                word(self, "if ");
                part(self, 0, 0);
                word(self, " then");
                block(self, 1, "else");
                block(self, 2, "fi");
            }
            Construct::While => {
                word(self, "while ");
                part(self, 0, 0);
                word(self, " do");
                block(self, 1, "od");
            }
            _ => self.text.push(&phrase.label(), tone(phrase)),
        }
    }
}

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
    let (mut nodes, mut pending) = (Vec::new(), vec![(phrase, ROOT, 0)]);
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
        pending.extend(
            phrase
                .parts()
                .iter()
                .enumerate()
                .rev()
                .filter(|_| !is_cut)
                .map(|(position, part)| (part, key.child(position), depth + 1)),
        );
    }
    Diagram::of_tree(nodes)
}
