//! The one shape every error has.

use std::ops::Range;

use annotate_snippets::renderer::DecorStyle;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Sources, Span, visible};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    Syntax,
    Scope,
    Runtime,
    Limit,
}

impl ErrorKind {
    pub fn name(self) -> &'static str {
        match self {
            ErrorKind::Syntax => "syntax",
            ErrorKind::Scope => "scope",
            ErrorKind::Runtime => "runtime",
            ErrorKind::Limit => "limit",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub kind: ErrorKind,
    pub message: String,
    pub span: Span,
    pub hint: Option<String>,
}

impl Diagnostic {
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Diagnostic { kind, message: message.into(), span: Span::NONE, hint: None }
    }

    pub fn syntax(span: Span, message: impl Into<String>) -> Self {
        Diagnostic::new(ErrorKind::Syntax, message).at(span)
    }

    pub fn scope(span: Span, message: impl Into<String>) -> Self {
        Diagnostic::new(ErrorKind::Scope, message).at(span)
    }

    pub fn at(self, span: Span) -> Self {
        Diagnostic { span, ..self }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Diagnostic { hint: Some(hint.into()), ..self }
    }

    /// The message under the heading `title`, with the source it points at.
    pub fn render(&self, title: &str, sources: &Sources, colour: bool) -> String {
        let heading = Level::ERROR.with_name(title).primary_title(visible(&self.message).into_owned());
        let mut group = Group::with_title(heading);
        if let Some((file, bytes)) = sources.locate(self.span) {
            let (text, marked) = excerpt(&file.text, bytes);
            let snippet = Snippet::source(text).path(visible(&file.name).into_owned());
            group = group.element(snippet.annotation(AnnotationKind::Primary.span(marked)));
        }
        if let Some(hint) = &self.hint {
            group = group.element(Level::HELP.message(visible(hint).into_owned()));
        }
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.decor_style(DecorStyle::Ascii).render(&[group])
    }
}

/// The text up to a little past `bytes`, made safe for a terminal, and the marked part of it.
/// A mark that runs over several lines is cut to its first.
fn excerpt(text: &str, bytes: Range<usize>) -> (String, Range<usize>) {
    let line_end = text[bytes.start..].find('\n').map_or(text.len(), |offset| bytes.start + offset);
    let end = bytes.end.min(line_end);
    let mut shown = visible(&text[..bytes.start]).into_owned();
    let start = shown.len();
    shown.push_str(&visible(&text[bytes.start..end]));
    let marked = start..shown.len();
    shown.push_str(&visible(&text[end..line_end]));
    (shown, marked)
}
