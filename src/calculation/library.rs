//! Which code is the library's, and which of that is *quiet*.
//!
//! A function that walks a structure takes a step for each equation, as in a book. One that does
//! not, such as `odd` or `max`, is quiet: all that its body computes is part of one step. So is
//! all that a *hidden* one does, which is one that the user's file could not name.

use rustc_hash::FxHashSet;

use crate::source::Span;
use crate::term::{Atom, DefinitionId, Node, Origin, Program};

pub struct Library {
    text: Span,
    /// In the order of the text.
    quiet: Vec<Span>,
    hidden_bodies: Vec<Span>,
    append: Vec<DefinitionId>,
    hidden: FxHashSet<DefinitionId>,
    /// The functions that hold an action in its frames, if the program needs them.
    interpreter: Vec<DefinitionId>,
}

impl Library {
    /// In `.lam` a calculation takes the machine's own steps, so nothing counts as the library's.
    pub fn of(program: &Program) -> Library {
        let mut library = Library {
            text: Span::NONE,
            quiet: Vec::new(),
            hidden_bodies: Vec::new(),
            append: Vec::new(),
            hidden: FxHashSet::default(),
            interpreter: Vec::new(),
        };
        if program.style.is_lambda() {
            return library;
        }
        library.text = program.style.library;
        for (position, definition) in (0..).zip(program.definitions()) {
            let id = DefinitionId(position);
            if definition.origin != Origin::Library || definition.body.span() == Span::NONE {
                continue;
            }
            if !definition.recursive && !definition.is_derived {
                library.quiet.push(definition.body.span());
            }
            if definition.name.as_str() == "++" {
                library.append.push(id);
            }
            if ["perform", "listening"]
                .iter()
                .any(|name| program.declarations.library_definition(name) == Some(id))
            {
                library.interpreter.push(id);
                if definition.name.as_str() != "perform" {
                    library.hidden_bodies.push(definition.body.span());
                }
            } else if !program
                .style
                .in_scope
                .contains(&definition.name.with_all_equations())
            {
                library.hidden.insert(id);
                library.hidden_bodies.push(definition.body.span());
            }
        }
        library.quiet.sort_by_key(|span| span.start);
        library.hidden_bodies.sort_by_key(|span| span.start);
        library
    }

    pub fn wrote(&self, span: Span) -> bool {
        span != Span::NONE && self.text.contains(span)
    }

    pub fn is_quiet(&self, span: Span) -> bool {
        self.wrote(span) && is_within(&self.quiet, span)
    }

    pub fn is_append<R>(&self, node: &Node<R>) -> bool {
        matches!(node, Node::Atom(Atom::Global(id, _)) if self.append.contains(id))
    }

    pub fn is_hidden<R>(&self, node: &Node<R>) -> bool {
        matches!(node, Node::Atom(Atom::Global(id, _)) if self.hidden.contains(id))
    }

    pub fn is_interpreter<R>(&self, node: &Node<R>) -> bool {
        matches!(node, Node::Atom(Atom::Global(id, _)) if self.interpreter.contains(id))
    }

    pub fn is_interpreting(&self) -> bool {
        !self.interpreter.is_empty()
    }

    /// Whether `span` is in the body of a hidden function.
    pub fn hides(&self, span: Span) -> bool {
        self.wrote(span) && is_within(&self.hidden_bodies, span)
    }
}

fn is_within(sorted: &[Span], span: Span) -> bool {
    let starting_before = sorted.partition_point(|body| body.start <= span.start);
    sorted[..starting_before]
        .last()
        .is_some_and(|body| body.contains(span))
}
