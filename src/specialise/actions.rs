//! What `IO` is made of.
//!
//! The library declares `IO` as a data type, and has an interpreter for it. A program that only
//! writes needs neither: its actions become the output data that every machine can write out, so
//! that all of its steps are its own.

use std::sync::Arc;

use super::Specialiser;
use crate::term::{Atom, Constructor, DataDeclaration, IoAction, Name, Node, Term, TypeRepId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Actions {
    Output,
    Interpreted,
}

impl Specialiser<'_> {
    pub(super) fn is_action(&self, constructor: &Constructor) -> bool {
        constructor.data_type == DataDeclaration::io()
    }

    /// A constructor of `IO` goes by the name of its `alias`, such as `>>=`.
    pub(super) fn action(
        &self,
        constructor: &Arc<Constructor>,
        alias: Option<Name>,
    ) -> Arc<Constructor> {
        match (self.actions, constructor.declaration().name.as_str()) {
            (Actions::Output, "PutStr") => IoAction::PutStr.constructor(),
            (Actions::Output, "PutStrLn") => IoAction::PutStrLn.constructor(),
            (Actions::Output, "Then") => IoAction::Then.constructor(),
            _ => match alias.filter(|_| !self.options.is_for_a_stage) {
                Some(name) => Arc::new(Constructor {
                    name,
                    ..(**constructor).clone()
                }),
                None => constructor.clone(),
            },
        }
    }

    pub(super) fn print_action(&self, type_rep: Option<TypeRepId>) -> Option<Arc<Constructor>> {
        let print = Constructor {
            type_rep,
            ..(*IoAction::Print.constructor()).clone()
        };
        (self.actions == Actions::Output).then(|| Arc::new(print))
    }

    /// `return ()`
    pub(super) fn empty_action(
        &self,
        function: &Term,
        argument: &Term,
    ) -> Option<Arc<Constructor>> {
        let (Node::Atom(Atom::Con(function)), Node::Atom(Atom::Con(argument))) =
            (function.node(), argument.node())
        else {
            return None;
        };
        let is_empty = self.actions == Actions::Output
            && self.is_action(function)
            && function.declaration().name.as_str() == "Return"
            && argument.data_type == DataDeclaration::Tuple(0);
        is_empty.then(|| IoAction::Done.constructor())
    }

    /// Whether an action is left in the term that is no output data.
    pub(super) fn has_action(&self, term: &Term) -> bool {
        let mut found = false;
        term.for_each_node(|node| {
            found |=
                matches!(node, Node::Atom(Atom::Con(constructor)) if self.is_action(constructor))
        });
        found
    }
}
