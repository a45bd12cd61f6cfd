//! Where a run stops by itself: at a function, a rule or a line.

use std::fmt;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::document::Document;
use crate::machine::Rule;
use crate::source::Span;
use crate::term::Name;
use crate::timeline::StopCondition;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breakpoint {
    Function(Name),
    Rule(&'static str),
    /// Counted from 1.
    Line(usize),
}

impl fmt::Display for Breakpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Breakpoint::Function(name) => write!(f, "function {name}"),
            Breakpoint::Rule(name) => write!(f, "rule {name}"),
            Breakpoint::Line(line) => write!(f, "line {line}"),
        }
    }
}

/// The equations of the functions called `name`.
fn equations_of(document: &Document, name: Name) -> Vec<Span> {
    let branches = document.tree.branches.iter();
    let mut spans: Vec<Span> = branches
        .filter(|branch| branch.defines == Some(name))
        .map(|branch| branch.span)
        .collect();
    let Some(program) = document.program.functional() else {
        return spans;
    };
    for definition in program.definitions() {
        if definition.name == name
            && let Some(equations) = definition.equations()
            && let Some(matcher) = equations.shape.as_match()
        {
            spans.extend(matcher.clauses.iter().map(|clause| clause.span));
        }
    }
    spans
}

/// The places in the file that use `name`.
fn uses_of(document: &Document, name: Name) -> Vec<Span> {
    let branches = document.tree.branches.iter();
    branches
        .filter(|branch| branch.label == name.as_str())
        .map(|branch| branch.span)
        .collect()
}

/// A function is reached when one of its equations is applied, or its name is replaced by its
/// definition.
pub fn stop_at(breakpoints: &[Breakpoint], document: &Document) -> StopCondition {
    let mut equations = FxHashSet::default();
    let mut uses = FxHashSet::default();
    let mut rules = Vec::new();
    let mut lines = Vec::new();
    for breakpoint in breakpoints {
        match *breakpoint {
            Breakpoint::Function(name) => {
                equations.extend(equations_of(document, name));
                uses.extend(uses_of(document, name));
            }
            Breakpoint::Rule(name) => rules.push(name),
            Breakpoint::Line(line) => lines.extend(document.sources.main().line(line)),
        }
    }
    Rc::new(move |event, _| {
        rules.contains(&event.rule.name())
            || lines
                .iter()
                .any(|line: &Span| (line.start..line.end).contains(&event.span.start))
            || (event.rule == Rule::Equation && equations.contains(&event.span))
            || (event.rule == Rule::Unfold && uses.contains(&event.span))
    })
}
