//! The books' own names for the built-ins of `.lam`: Sabel's `Cons`, Leombruni's `SEL-PAIR-1`,
//! Jebus's `Fix`.
//!
//! A *second name* means what the first does. It yields to a definition, like any built-in, and also
//! to a lambda that has it as a parameter. A program that uses one for a constructor is shown with
//! it.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::scope::{Entity, NameTarget, Namespace};
use super::tree::Reference;
use super::{Resolver, built_in};
use crate::source::{Diagnostic, count};
use crate::syntax::{Expr, ExprKind, Identifier};
use crate::term::{Atom, Constructor, Name, Notation, Prim, Program};

/// Those of one type stand together.
const CONSTRUCTORS: &[&[&str]] = &[
    &["True", "False"],
    &["Nil", "Cons"],
    &["Pair"],
    &["PAIR"],
    &["TRIPLE"],
];

pub fn meaning(name: &str) -> Option<Atom> {
    Some(match name {
        "True" => true.into(),
        "False" => false.into(),
        "Nil" => Constructor::nil().into(),
        "Cons" | ":" => Constructor::cons().into(),
        "Pair" | "PAIR" => Constructor::tuple(2).into(),
        "TRIPLE" => Constructor::tuple(3).into(),
        "NOT" => Prim::Not.into(),
        "AND" => Prim::And.into(),
        "OR" => Prim::Or.into(),
        "Fix" => Prim::Fix.into(),
        _ => return None,
    })
}

/// Whether the name is that of a built-in constructor.
pub fn is_constructor_in_lambda(name: Name) -> bool {
    built_in_constructor(name).is_some()
}

fn built_in_constructor(name: Name) -> Option<Arc<Constructor>> {
    match built_in::entity(Notation::Lambda, (Namespace::Value, name))?.target {
        NameTarget::Constructor(data) => Some(data.constructor),
        NameTarget::BuiltIn(Atom::Con(action)) => Some(action),
        _ => None,
    }
}

/// For the first name of a built-in constructor, the second name that the program uses.
#[derive(Default)]
pub struct SecondNames(FxHashMap<Name, Name>);

impl SecondNames {
    pub fn spell(&self, program: &mut Rc<Program>) {
        if !self.0.is_empty() {
            Rc::make_mut(&mut Rc::make_mut(program).style).second_names = self.0.clone();
        }
    }
}

impl Resolver {
    fn is_own(&self, name: Name) -> bool {
        self.scope
            .own
            .entities
            .contains_key(&(Namespace::Value, name))
    }

    pub(super) fn note_second_name(&mut self, entity: &Entity, used: Name) {
        if !self.is_lambda() || !entity.is_library {
            return;
        }
        let family = CONSTRUCTORS
            .iter()
            .find(|family| family.contains(&used.as_str()));
        for name in family
            .into_iter()
            .copied()
            .flatten()
            .map(|name| Name::new(name))
        {
            if let Some(constructor) = built_in_constructor(name).filter(|_| !self.is_own(name)) {
                self.second_names.0.entry(constructor.name).or_insert(name);
            }
        }
    }

    /// The name that `parameter` binds if it is a lambda's: a variable, or a second name.
    pub(super) fn lambda_parameter(&self, parameter: &Expr) -> Option<Name> {
        self.variable(parameter).or(match parameter.kind {
            ExprKind::Name(name)
                if self.is_lambda() && meaning(name.as_str()).is_some() && !self.is_own(name) =>
            {
                Some(name)
            }
            _ => None,
        })
    }

    /// `SEL-C-2` takes the second field of any constructor `C`. `part2of3` is what a pattern binding
    /// is shown to select with.
    pub(super) fn selector_in_lambda(
        &self,
        word: Identifier,
    ) -> Result<Option<Reference>, Diagnostic> {
        let spelling = word.name.as_str();
        let (owner, position) = if let Some((owner, position)) = spelling
            .strip_prefix("SEL-")
            .and_then(|rest| rest.rsplit_once('-'))
        {
            let name = Name::new(owner);
            match self.entity(Namespace::Value, Identifier { name, ..word })? {
                Some(Entity {
                    target: NameTarget::Constructor(data),
                    ..
                }) => (data.constructor, position),
                _ => return Err(self.not_in_scope(Namespace::Value, Identifier { name, ..word })),
            }
        } else if let Some((position, arity)) = spelling
            .strip_prefix("part")
            .and_then(|rest| rest.split_once("of"))
            && let (Ok(1..), Ok(arity @ 3..=1000)) = (position.parse::<usize>(), arity.parse())
        {
            (Constructor::tuple(arity), position)
        } else {
            return Ok(None);
        };
        match position.parse::<usize>() {
            Ok(position) if (1..=owner.arity()).contains(&position) => {
                Ok(Some(Reference::Selector(word.name, owner, position - 1)))
            }
            _ => {
                let fields = count(owner.arity(), "field");
                let message = format!("`{spelling}` selects from a constructor that has {fields}");
                Err(Diagnostic::scope(word.span, message).hint("fields are numbered from 1"))
            }
        }
    }
}
