//! The definitions of a file, above a prompt for an expression to step. A file with no `main`
//! opens here.

mod completion;
mod draw;
mod line;

use rustc_hash::FxHashMap;

pub use self::line::{Line, LineReading};
use super::Document;
use crate::load::DeclaredKind;
use crate::source::{Diagnostic, Span};
use crate::term::{Name, SetAsideReason};
use crate::types::Checker;

const PAGE: usize = 10;

pub struct Definitions {
    /// The file, with no expression of the user's.
    pub document: Document,
    rows: Vec<Row>,
    selected: usize,
    /// The first row that was last drawn.
    drawn_from: usize,
    pub line: Line,
    /// Whether keys go to the prompt. If not, they are the commands that they are elsewhere.
    pub is_typing: bool,
}

struct Row {
    name: Name,
    span: Span,
    kind: RowKind,
}

enum RowKind {
    Type,
    /// With its type, if it has one.
    Value(Option<String>),
    SetAside(SetAsideReason, Diagnostic),
}

/// In the order of the file.
fn rows(document: &Document) -> Vec<Row> {
    let report = document
        .program
        .typable()
        .and_then(|program| Checker::new(program, Default::default()))
        .and_then(|mut checker| checker.report(None));
    let mut inferred: FxHashMap<String, String> = report.unwrap_or_default().into_iter().collect();
    let mut rows = Vec::new();
    for declared in &document.contents {
        let kind = match declared.kind {
            DeclaredKind::Type => RowKind::Type,
            DeclaredKind::Value(Some(signature)) => {
                RowKind::Value(Some(document.sources.main().on_one_line(signature)))
            }
            DeclaredKind::Value(None) => RowKind::Value(inferred.remove(declared.name.as_str())),
        };
        rows.push(Row {
            name: declared.name,
            span: declared.span,
            kind,
        });
    }
    rows.extend(document.set_aside.own().map(|declared| Row {
        name: declared.title,
        span: declared.span,
        kind: RowKind::SetAside(declared.need, declared.error.clone()),
    }));
    rows.sort_by_key(|row| row.span.start);
    rows
}

impl Definitions {
    /// `history` has the newest expression first.
    pub fn new(document: Document, history: Vec<String>) -> Definitions {
        let rows = rows(&document);
        let selected = rows
            .iter()
            .position(|row| matches!(row.kind, RowKind::Value(_)))
            .unwrap_or(0);
        Definitions {
            document,
            rows,
            selected,
            drawn_from: 0,
            line: Line::new(history),
            is_typing: true,
        }
    }

    /// The file has changed. What was typed stays.
    pub fn reload(&mut self, document: Document) {
        let name = self.rows.get(self.selected).map(|row| row.name);
        self.rows = rows(&document);
        self.selected = self
            .rows
            .iter()
            .position(|row| Some(row.name) == name)
            .unwrap_or(0);
        self.document = document;
        self.line.verdict = None;
    }

    pub fn select_by(&mut self, rows: isize) {
        self.selected = self
            .selected
            .saturating_add_signed(rows)
            .min(self.rows.len().saturating_sub(1));
    }

    pub fn select_by_pages(&mut self, pages: isize) {
        self.select_by(pages.saturating_mul(PAGE as isize));
    }

    /// Where the selected declaration is.
    pub fn selected_span(&self) -> Option<Span> {
        Some(self.rows.get(self.selected)?.span)
    }

    /// A second click on a row takes its name.
    pub fn click(&mut self, row: usize) {
        if row == self.selected {
            self.take_selected();
        }
        self.selected = row;
    }

    /// Puts the selected name into the prompt.
    pub fn take_selected(&mut self) {
        self.is_typing = true;
        if let Some(Row {
            name,
            kind: RowKind::Value(_),
            ..
        }) = self.rows.get(self.selected)
        {
            self.line.paste(&format!("{} ", prefix_form(*name)));
        }
    }

    pub fn complete(&mut self, backwards: bool) {
        let own: Vec<Name> = self
            .rows
            .iter()
            .filter(|row| matches!(row.kind, RowKind::Value(_)))
            .map(|row| row.name)
            .collect();
        self.line.complete(&own, &self.document.names, backwards);
    }

    /// Selects the definition that was named last before the cursor, so that its source shows.
    pub fn follow_the_typing(&mut self) {
        let typed = self.line.before_cursor();
        let mut words = typed.rsplit(|c| !completion::is_name_part(c));
        let named =
            words.find_map(|word| self.rows.iter().position(|row| row.name.as_str() == word));
        self.selected = named.unwrap_or(self.selected);
    }
}

fn prefix_form(name: Name) -> String {
    if name.is_operator() {
        format!("({name})")
    } else {
        name.to_string()
    }
}
