//! Which code is the library's, and which of that is *quiet*.
//!
//! A function that walks a structure takes a step for each equation, as in a book. One that does
//! not, such as `odd` or `max`, is quiet: all that its body computes is part of one step.

use crate::source::Span;
use crate::term::{Atom, DefinitionId, Node, Origin, Program};

pub struct Library {
    text: Span,
    /// In the order of the text.
    quiet: Vec<Span>,
    append: Option<DefinitionId>,
}

impl Library {
    /// In `.lam` a calculation takes the machine's own steps, so nothing counts as the library's.
    pub fn of(program: &Program) -> Library {
        let mut library = Library {
            text: Span::NONE,
            quiet: Vec::new(),
            append: None,
        };
        if program.style.is_lambda() {
            return library;
        }
        library.text = program.style.library;
        for (position, definition) in (0..).zip(program.definitions()) {
            if definition.origin != Origin::Library {
                continue;
            }
            if !definition.recursive && !definition.is_derived {
                library.quiet.push(definition.body.span());
            }
            if definition.name.as_str() == "++" {
                library.append = Some(DefinitionId(position));
            }
        }
        library.quiet.sort_by_key(|span| span.start);
        library
    }

    pub fn wrote(&self, span: Span) -> bool {
        span != Span::NONE && self.text.contains(span)
    }

    pub fn is_quiet(&self, span: Span) -> bool {
        let starting_before = self
            .quiet
            .partition_point(|quiet| quiet.start <= span.start);
        self.wrote(span)
            && self.quiet[..starting_before]
                .last()
                .is_some_and(|quiet| quiet.contains(span))
    }

    pub fn is_append<R>(&self, node: &Node<R>) -> bool {
        matches!(node, Node::Atom(Atom::Global(id, _)) if Some(*id) == self.append)
    }
}
