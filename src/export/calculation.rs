//! A calculation laid out in rows, with each reason in braces and each side calculation indented,
//! and those rows as text or for lecture notes.

use super::{latex, svg};
use crate::scene::{Text, Tone};
use crate::source::visible;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NotesFormat {
    Markdown,
    Latex,
    Html,
}

/// A line of a calculation as text.
pub struct WrittenLine {
    /// The number of the machine's steps that lead to it.
    pub state: u64,
    /// How many side calculations it is inside.
    pub depth: usize,
    pub term: Text,
    /// The first line of a calculation has none.
    pub reason: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowKind {
    Main,
    Reason,
    /// With how many side calculations it is inside.
    Side(usize),
}

pub struct CalculationRow {
    pub kind: RowKind,
    pub text: Text,
    /// That of the line that it ends in.
    pub state: u64,
}

/// Lays out lines as they come. A side calculation of one step goes on one row, so its lines wait
/// until it is known whether more follow.
#[derive(Default)]
pub struct CalculationRows {
    /// The first line of a side calculation, and perhaps its second.
    waiting: Vec<WrittenLine>,
}

impl CalculationRows {
    /// The rows that are settled once `line` is known.
    pub fn push(&mut self, line: WrittenLine) -> Vec<CalculationRow> {
        let goes_on = self.waiting.first().is_some_and(|first| {
            line.depth > first.depth || line.depth == first.depth && line.reason.is_some()
        });
        let mut rows = match &self.waiting[..] {
            [first] if goes_on && line.depth == first.depth => {
                self.waiting.push(line);
                return Vec::new();
            }
            _ if goes_on => self.waiting.drain(..).flat_map(rows_of).collect(),
            _ => self.finish(),
        };
        if line.depth > 0 && line.reason.is_none() {
            self.waiting.push(line);
        } else {
            rows.extend(rows_of(line));
        }
        rows
    }

    pub fn finish(&mut self) -> Vec<CalculationRow> {
        let waiting = std::mem::take(&mut self.waiting);
        if let [first, value] = &waiting[..]
            && !first.term.has_where()
        {
            let mut text = first.term.clone();
            text.push(" = ", Tone::Muted);
            text.append(&value.term);
            let kind = RowKind::Side(first.depth);
            return vec![CalculationRow {
                kind,
                text,
                state: value.state,
            }];
        }
        waiting.into_iter().flat_map(rows_of).collect()
    }

    /// The rows of a calculation that is not over. Its last line has a row of its own, since it
    /// need not be a value.
    pub fn so_far(lines: impl IntoIterator<Item = WrittenLine>) -> Vec<CalculationRow> {
        let mut layout = CalculationRows::default();
        let mut rows: Vec<_> = lines
            .into_iter()
            .flat_map(|line| layout.push(line))
            .collect();
        rows.extend(layout.waiting.into_iter().flat_map(rows_of));
        rows
    }
}

fn rows_of(line: WrittenLine) -> Vec<CalculationRow> {
    let WrittenLine {
        state,
        depth,
        term,
        reason,
    } = line;
    let row = |kind, text| CalculationRow { kind, text, state };
    match (depth, reason) {
        (0, None) => vec![row(RowKind::Main, term)],
        (0, Some(reason)) => vec![
            row(RowKind::Reason, Text::plain(&reason)),
            row(RowKind::Main, term),
        ],
        (_, None) => vec![row(RowKind::Side(depth), term)],
        (_, Some(_)) => vec![row(RowKind::Side(depth), term.after("= ", Tone::Muted))],
    }
}

impl CalculationRow {
    pub fn text(&self) -> String {
        let text = &self.text.string;
        match self.kind {
            RowKind::Main => format!("  {text}"),
            RowKind::Reason => format!("= {{ {text} }}"),
            RowKind::Side(depth) => format!("  {}{text}", "    ".repeat(depth)),
        }
    }

    fn latex(&self) -> String {
        // A line may be broken at any of its spaces, and then hangs.
        let breakable = |text: &str| latex::escaped(text).replace(r"\ ", " ");
        let term = &self.text.string;
        let (indent, text) = match self.kind {
            RowKind::Main => (1, breakable(term)),
            RowKind::Reason => (0, format!(r"{{\slshape {}}}", breakable(&self.text()))),
            RowKind::Side(depth) => (1 + 2 * depth, format!(r"{{\small {}}}", breakable(term))),
        };
        format!(
            r"\hangindent={}em\hspace*{{{indent}em}}{text}\par",
            indent + 2
        )
    }

    fn html(&self) -> String {
        let text = svg::escaped(&self.text());
        match self.kind {
            RowKind::Main => text,
            RowKind::Reason => format!("<i>{text}</i>"),
            RowKind::Side(_) => format!(r#"<span style="opacity: 0.7">{text}</span>"#),
        }
    }
}

impl NotesFormat {
    /// A whole document, in which each calculation is one block that can be pasted into another.
    pub fn write(self, title: &str, calculations: &[Vec<CalculationRow>]) -> String {
        let blocks: Vec<String> = calculations.iter().map(|rows| self.block(rows)).collect();
        let body = blocks.join("\n\n");
        match self {
            NotesFormat::Markdown => body,
            NotesFormat::Latex => format!(
                "\\documentclass{{article}}\n\\usepackage{{amssymb}}\n\\begin{{document}}\n\n\
                 {body}\n\n\\end{{document}}"
            ),
            NotesFormat::Html => format!(
                "<!doctype html>\n<meta charset=\"utf-8\">\n<title>{}</title>\n\n{body}",
                svg::escaped(title)
            ),
        }
    }

    fn block(self, rows: &[CalculationRow]) -> String {
        let joined = |row: fn(&CalculationRow) -> String| {
            rows.iter().map(row).collect::<Vec<_>>().join("\n")
        };
        match self {
            NotesFormat::Markdown => {
                let text = joined(|row| visible(&row.text()).into_owned());
                let mut fence = String::from("```");
                while text.contains(&fence) {
                    fence.push('`');
                }
                format!("{fence}haskell\n{text}\n{fence}")
            }
            NotesFormat::Latex => {
                let rows = joined(CalculationRow::latex);
                format!("{{\\ttfamily\\raggedright\\frenchspacing\n{rows}\n}}")
            }
            NotesFormat::Html => {
                format!(
                    "<pre style=\"white-space: pre-wrap\">\n{}\n</pre>",
                    joined(CalculationRow::html)
                )
            }
        }
    }
}
