//! Constructors that evaluate their fields.
//!
//! A newtype's constructor is not there at run time in Haskell. Here it is a box, so that it can be
//! seen and shown, and the box is made impossible to observe: a pattern on it is lazy, and `seq`
//! and a bang look through it. What cannot look through it makes it strict, which comes to the
//! same.

use std::sync::Arc;

use super::{
    Atom, Clause, Constructor, DefinitionId, MatchStyle, Name, Node, Pattern, Prim, Program, Site,
    Term,
};

impl Term {
    /// The function that evaluates the strict fields, and then builds the value.
    pub fn strict_constructor(
        constructor: &Arc<Constructor>,
        strictness: &[bool],
        site: Site,
    ) -> Term {
        let span = site.span;
        let pattern = |&is_strict: &bool| {
            if is_strict {
                Pattern::Strict(Box::new(Pattern::Variable))
            } else {
                Pattern::Variable
            }
        };
        let binders: Vec<Name> = (1..=strictness.len())
            .map(|n| Name::new(&format!("x{n}")))
            .collect();
        let fields = binders.iter().map(|&field| Term::var(field, span));
        let built = Term::apply(Term::atom(constructor.clone(), span), fields, span);
        let clause = Clause::made(strictness.iter().map(pattern), binders, span);
        Term::matcher(
            MatchStyle::Equations(constructor.name),
            strictness.len(),
            vec![(clause, built)],
            span,
        )
        .at(site)
    }

    pub fn with_strict_newtypes(&self) -> Term {
        self.bottom_up(&|term| match newtype_of(term.node()) {
            Some(constructor) => Term::strict_constructor(constructor, &[true], term.site()),
            None => term,
        })
    }
}

fn newtype_of<R>(node: &Node<R>) -> Option<&Arc<Constructor>> {
    match node {
        Node::Atom(Atom::Con(constructor)) if constructor.declaration().is_newtype => {
            Some(constructor)
        }
        _ => None,
    }
}

/// Whether it is `seq`, or has a pattern with a bang.
fn forces<R>(node: &Node<R>) -> bool {
    let Node::Form(form) = node else {
        return matches!(node, Node::Atom(Atom::Prim(Prim::Seq)));
    };
    let mut has_bang = false;
    form.shape
        .walk_patterns(&mut |part| has_bang |= matches!(part, Pattern::Strict(_)));
    has_bang
}

impl Program {
    /// The same program with each newtype's constructor strict; `None` if that would change
    /// nothing.
    pub fn with_strict_newtypes(&self) -> Option<Program> {
        let mut has_newtype = false;
        let mut has_forcing = false;
        for term in self.terms() {
            term.for_each_node(|node| {
                has_newtype |= newtype_of(node).is_some();
                has_forcing |= forces(node);
            });
        }
        if !(has_newtype && has_forcing) {
            return None;
        }
        let mut program = self.clone();
        for (id, definition) in (0..).map(DefinitionId).zip(self.definitions()) {
            program.replace_body(id, definition.body.with_strict_newtypes());
        }
        for entry in &mut program.entries {
            entry.term = entry.term.with_strict_newtypes();
        }
        Some(program)
    }
}
