//! Why one line of a calculation equals the one before.

use super::Context;
use crate::machine::ChosenClause;
use crate::scene::Outline;
use crate::source::Span;
use crate::term::{ClassDeclaration, MatchStyle, Name, Origin};

#[derive(Clone, Debug)]
pub struct Reason {
    pub(super) law: Law,
    pub(super) guard: Option<Guard>,
    pub(super) written_at: Span,
}

#[derive(Clone, Debug)]
pub(super) enum Law {
    /// An equation, an alternative of a `case`, or a lambda.
    Applies(Binder),
    Let,
    /// A name is replaced by its definition.
    Unfolds(Name),
    /// A generator of a comprehension takes its next element, or finds that there is none.
    Draws(Binder),
    RunsOut(Binder),
    /// A record is built again with other values in these fields.
    Updates(Vec<Name>),
    /// An action gives up, and the nearest handler is looked for.
    Throws,
    /// A built-in, or a rule that needs no more words.
    Operation(&'static str),
}

#[derive(Clone, Debug)]
pub(super) enum Binder {
    Variable(Name),
    Clause(ChosenClause),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Guard {
    /// The one that is written here holds.
    Holds(Span),
    /// All that were tested have failed.
    Otherwise,
}

impl Context {
    /// As it stands between the braces.
    pub fn reason(&self, reason: &Reason) -> String {
        let law = match &reason.law {
            Law::Applies(binder) => match binder.style() {
                MatchStyle::Equations(_) => self.heading(binder),
                MatchStyle::Case => format!("case {}", self.heading(binder)),
                MatchStyle::Lambda if self.is_lambda() => format!("λ{}", self.heading(binder)),
                MatchStyle::Lambda => format!("\\{}", self.heading(binder)),
            },
            Law::Let => "let".into(),
            Law::Unfolds(name) => name.to_string(),
            Law::Draws(binder) => format!("next {}", self.heading(binder)),
            Law::RunsOut(binder) => format!("no {} is left", self.heading(binder)),
            Law::Updates(fields) => {
                let fields: Vec<&str> = fields.iter().map(|field| field.as_str()).collect();
                format!("update {}", fields.join(", "))
            }
            Law::Throws => "throw".into(),
            Law::Operation(name) => name.to_string(),
        };
        let law = match reason.guard {
            Some(guard) => format!("{law} | {}", self.guard(guard)),
            None => law,
        };
        match self.owner(reason) {
            Some(owner) => format!("{owner}: {law}"),
            None => law,
        }
    }

    /// The instance or the class whose definition of a method the reason is.
    pub(super) fn owner(&self, reason: &Reason) -> Option<String> {
        let name = match &reason.law {
            Law::Applies(binder) if let MatchStyle::Equations(name) = binder.style() => name,
            Law::Unfolds(name) => name.split_qualifier().1,
            _ => return None,
        };
        let declarations = &self.program.declarations;
        let defines = |class: &ClassDeclaration, span: Span| {
            span.contains(reason.written_at) && class.method_named(name).is_some()
        };
        if let Some(instance) = declarations
            .instances
            .iter()
            .find(|instance| defines(&declarations[instance.head.class], instance.span))
        {
            return Some(format!("instance {}", instance.title));
        }
        let class = declarations
            .classes
            .iter()
            .find(|class| class.origin != Origin::Library && defines(class, class.span))?;
        Some(format!("class {}", class.name))
    }

    pub(super) fn heading(&self, binder: &Binder) -> String {
        match binder {
            Binder::Variable(name) => name.to_string(),
            Binder::Clause(chosen) => {
                Outline::heading_of(&self.program, chosen.clause(), chosen.matcher().style)
            }
        }
    }

    pub(super) fn guard(&self, guard: Guard) -> String {
        match guard {
            Guard::Holds(span) => {
                let located = self.sources.locate(span);
                located.map_or(String::new(), |(file, _)| file.on_one_line(span))
            }
            Guard::Otherwise => "otherwise".into(),
        }
    }
}

impl Reason {
    pub fn guard_that_held(&self) -> Option<Span> {
        match self.guard? {
            Guard::Holds(span) => Some(span),
            Guard::Otherwise => None,
        }
    }
}

impl Binder {
    pub fn style(&self) -> MatchStyle {
        match self {
            Binder::Variable(_) => MatchStyle::Lambda,
            Binder::Clause(chosen) => chosen.matcher().style,
        }
    }
}
