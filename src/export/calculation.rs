//! A calculation laid out in rows, with each reason in braces and each side calculation indented,
//! and those rows as text or for lecture notes.

use super::{latex, svg};
use crate::calculation::CalculationLine;
use crate::source::visible;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NotesFormat {
    Markdown,
    Latex,
    Html,
}

pub enum CalculationRow {
    Main(String),
    Reason(String),
    /// With how many side calculations it is inside.
    Side(usize, String),
}

/// Lays out lines as they come. A side calculation of one step goes on one row, so its lines wait
/// until it is known whether more follow.
#[derive(Default)]
pub struct CalculationRows {
    /// The first line of a side calculation, and perhaps its second.
    waiting: Vec<CalculationLine>,
}

impl CalculationRows {
    /// The rows that are settled once `line` is known.
    pub fn push(&mut self, line: CalculationLine) -> Vec<CalculationRow> {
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
            && !first.state.has_where
        {
            let both = format!("{} = {}", first.state.brief, value.state.brief);
            return vec![CalculationRow::Side(first.depth, both)];
        }
        waiting.into_iter().flat_map(rows_of).collect()
    }
}

fn rows_of(line: CalculationLine) -> Vec<CalculationRow> {
    let term = line.state.brief;
    match (line.depth, line.reason) {
        (0, None) => vec![CalculationRow::Main(term)],
        (0, Some(reason)) => vec![CalculationRow::Reason(reason), CalculationRow::Main(term)],
        (depth, None) => vec![CalculationRow::Side(depth, term)],
        (depth, Some(_)) => vec![CalculationRow::Side(depth, format!("= {term}"))],
    }
}

impl CalculationRow {
    pub fn text(&self) -> String {
        match self {
            CalculationRow::Main(term) => format!("  {term}"),
            CalculationRow::Reason(reason) => format!("= {{ {reason} }}"),
            CalculationRow::Side(depth, term) => format!("  {}{term}", "    ".repeat(*depth)),
        }
    }

    fn latex(&self) -> String {
        // A line may be broken at any of its spaces, and then hangs.
        let breakable = |text: &str| latex::escaped(text).replace(r"\ ", " ");
        let (indent, text) = match self {
            CalculationRow::Main(term) => (1, breakable(term)),
            CalculationRow::Reason(_) => (0, format!(r"{{\slshape {}}}", breakable(&self.text()))),
            CalculationRow::Side(depth, term) => {
                (1 + 2 * depth, format!(r"{{\small {}}}", breakable(term)))
            }
        };
        format!(
            r"\hangindent={}em\hspace*{{{indent}em}}{text}\par",
            indent + 2
        )
    }

    fn html(&self) -> String {
        let text = svg::escaped(&self.text());
        match self {
            CalculationRow::Main(_) => text,
            CalculationRow::Reason(_) => format!("<i>{text}</i>"),
            CalculationRow::Side(..) => format!(r#"<span style="opacity: 0.7">{text}</span>"#),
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
