//! The one shape every error has.

use std::ops::Range;

use annotate_snippets::renderer::DecorStyle;
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use super::{File, Sources, Span, visible};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    Syntax,
    Scope,
    Type,
    Runtime,
    Limit,
}

impl ErrorKind {
    pub fn name(self) -> &'static str {
        match self {
            ErrorKind::Syntax => "syntax",
            ErrorKind::Scope => "scope",
            ErrorKind::Type => "type",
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
    /// Remarks on its own place and on others.
    pub labels: Vec<(Span, String)>,
}

impl Diagnostic {
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Diagnostic {
            kind,
            message: message.into(),
            span: Span::NONE,
            hint: None,
            labels: Vec::new(),
        }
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
        Diagnostic {
            hint: Some(hint.into()),
            ..self
        }
    }

    pub fn label(mut self, span: Span, label: impl Into<String>) -> Self {
        self.labels.push((span, label.into()));
        self
    }

    /// The message under the heading `title`, with the source it points at.
    pub fn render(&self, title: &str, sources: &Sources, colour: bool) -> String {
        let heading = Level::ERROR
            .with_name(title)
            .primary_title(visible(&self.message).into_owned());
        let mut group = Group::with_title(heading);
        if let Some((file, bytes)) = sources.locate(self.span) {
            group = group.element(self.snippet(file, bytes));
        }
        if let Some(hint) = &self.hint {
            group = group.element(Level::HELP.message(visible(hint).into_owned()));
        }
        let renderer = if colour {
            Renderer::styled()
        } else {
            Renderer::plain()
        };
        renderer.decor_style(DecorStyle::Ascii).render(&[group])
    }

    /// The text of `file`, marked at `bytes` and at each label that is in the same file.
    fn snippet<'a>(&self, file: &'a File, bytes: Range<usize>) -> Snippet<'a, Annotation<'a>> {
        let annotation = |kind: AnnotationKind, bytes: Range<usize>, label: Option<&String>| {
            kind.span(shown_range(&file.text, bytes))
                .label(label.map(|label| visible(label).into_owned()))
        };
        let own_label = self
            .labels
            .iter()
            .find(|(span, _)| *span == self.span)
            .map(|(_, label)| label);
        let mut annotations = vec![annotation(AnnotationKind::Primary, bytes, own_label)];
        for (span, label) in &self.labels {
            if *span != self.span
                && let Some(bytes) = file.range(*span)
            {
                annotations.push(annotation(AnnotationKind::Context, bytes, Some(label)));
            }
        }
        Snippet::source(visible(&file.text))
            .path(visible(&file.name))
            .annotations(annotations)
    }
}

/// Where `bytes` are once `text` is made safe for a terminal. A mark over several lines is cut to
/// its first.
fn shown_range(text: &str, bytes: Range<usize>) -> Range<usize> {
    let line_end = text[bytes.start..]
        .find('\n')
        .map_or(text.len(), |offset| bytes.start + offset);
    let start = visible(&text[..bytes.start]).len();
    start..start + visible(&text[bytes.start..bytes.end.min(line_end)]).len()
}
