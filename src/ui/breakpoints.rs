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

/// The equations of the functions called `name`, and the places that use that name.
fn places(document: &Document, name: Name) -> (Vec<Span>, Vec<Span>) {
    let own = document
        .tree
        .branches
        .iter()
        .filter(|branch| branch.defines == Some(name))
        .map(|branch| branch.span);
    let defined = document
        .program
        .functional()
        .into_iter()
        .flat_map(|program| program.definitions())
        .filter(|definition| definition.name == name)
        .filter_map(|definition| definition.equations()?.shape.as_match());
    let equations = own
        .chain(defined.flat_map(|matcher| matcher.clauses.iter().map(|clause| clause.span)))
        .collect();
    (
        equations,
        document
            .tree
            .branches
            .iter()
            .filter(|branch| branch.label == name.as_str())
            .map(|branch| branch.span)
            .collect(),
    )
}

/// A function is reached when one of its equations is applied, or its name is replaced by its definition.
pub fn stop_at(breakpoints: &[Breakpoint], document: &Document) -> StopCondition {
    let (mut equations, mut uses, mut rules, mut lines) = (
        FxHashSet::default(),
        FxHashSet::default(),
        Vec::new(),
        Vec::new(),
    );
    for breakpoint in breakpoints {
        match *breakpoint {
            Breakpoint::Function(name) => {
                let (own, used) = places(document, name);
                equations.extend(own);
                uses.extend(used);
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
            || event.rule == Rule::Equation && equations.contains(&event.span)
            || event.rule == Rule::Unfold && uses.contains(&event.span)
    })
}
