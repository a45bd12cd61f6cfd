//! Other ways to write bound variables: all distinct, or as de Bruijn indices.
//!
//! Both respell a copy of the outline. The machine keeps its own names.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::outline::{Outline, PartId, PartKind, ShownBinder};
use super::subscript;
use crate::term::{Atom, Name, deep};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Binders {
    #[default]
    Named,
    /// A name that is bound twice gets a subscript at each binder.
    Distinct,
    /// A lambda's variable is the number of lambdas between it and that one.
    Indices,
}

impl Outline {
    pub(super) fn with_binders(&self, binders: Binders) -> Cow<'_, Outline> {
        match binders {
            Binders::Named => Cow::Borrowed(self),
            Binders::Distinct => Cow::Owned(self.distinct()),
            Binders::Indices => Cow::Owned(self.indexed()),
        }
    }

    /// Each part once, from left to right.
    pub fn reading_order(&self) -> Vec<PartId> {
        let mut order = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![Outline::ROOT];
        while let Some(id) = pending.pop() {
            if seen.insert(id) {
                order.push(id);
                pending.extend(self.children(id).iter().rev());
            }
        }
        order
    }

    /// For each name that is bound twice, or is both bound and free, the parts that bind it.
    fn ambiguous_names(&self) -> FxHashMap<Name, Vec<PartId>> {
        let mut binders: FxHashMap<Name, Vec<PartId>> = FxHashMap::default();
        for id in self.reading_order() {
            let names = match &self[id].kind {
                PartKind::Lam(name) => vec![*name],
                PartKind::Form(shape) => (0..self.children(id).len())
                    .flat_map(|child| shape.binders(child))
                    .copied()
                    .collect(),
                _ => Vec::new(),
            };
            for name in names {
                let parts = binders.entry(name).or_default();
                if parts.last() != Some(&id) {
                    parts.push(id);
                }
            }
        }
        let is_free = |wanted: Name| {
            self.ids()
                .any(|id| self.name(id) == Some(wanted) && self.binder(id).is_none())
        };
        binders.retain(|&name, parts| parts.len() > 1 || is_free(name));
        binders
    }

    fn distinct(&self) -> Outline {
        let binders = self.ambiguous_names();
        let respell = |name: &mut Name, binder: PartId| {
            if let Some(parts) = binders.get(name)
                && let Some(place) = parts.iter().position(|&part| part == binder)
            {
                *name = Name::new(&format!("{name}{}", subscript(place + 1)));
            }
        };
        let mut shown = self.clone();
        for id in self.ids() {
            match &mut shown[id].kind {
                PartKind::Lam(name) => respell(name, id),
                PartKind::Var {
                    name,
                    binder: ShownBinder::Part(binder),
                } => respell(name, *binder),
                PartKind::Form(shape) => {
                    // All the children of a group have the same names in scope.
                    let scopes = if shape.is_group() {
                        1
                    } else {
                        self.children(id).len()
                    };
                    for child in 0..scopes {
                        for name in Rc::make_mut(shape).binders_mut(child) {
                            respell(name, id);
                        }
                    }
                }
                _ => {}
            }
        }
        shown
    }

    /// A shared part stands at several depths, so a variable that is free in one keeps its name.
    fn indexed(&self) -> Outline {
        let mut indices = FxHashMap::default();
        self.count_lambdas(
            Outline::ROOT,
            &mut Vec::new(),
            &mut indices,
            &mut FxHashSet::default(),
        );
        let named: FxHashSet<PartId> = self
            .ids()
            .filter(|id| !indices.contains_key(id))
            .filter_map(|id| self.binder(id))
            .collect();
        // Beside real numbers, an index needs a letter to tell it apart.
        let has_numbers = self
            .ids()
            .any(|id| matches!(self[id].kind, PartKind::Atom(Atom::Int(_))));
        let prefix = if has_numbers { "v" } else { "" };
        let mut shown = self.clone();
        for id in self.ids() {
            match (&mut shown[id].kind, indices.get(&id)) {
                (PartKind::Lam(name), _) if !named.contains(&id) => *name = Name::new(""),
                (
                    PartKind::Var {
                        name,
                        binder: ShownBinder::Part(binder),
                    },
                    Some(index),
                ) if !named.contains(binder) => *name = Name::new(&format!("{prefix}{index}")),
                _ => {}
            }
        }
        shown
    }

    /// Finds the index of each variable below `id` that one of the lambdas `around` it binds.
    fn count_lambdas(
        &self,
        id: PartId,
        around: &mut Vec<PartId>,
        indices: &mut FxHashMap<PartId, usize>,
        seen: &mut FxHashSet<PartId>,
    ) {
        if !seen.insert(id) {
            return;
        }
        let mut own = Vec::new();
        let around = if self[id].tag.is_some() {
            &mut own
        } else {
            around
        };
        let binds_it = |&lambda: &PartId| Some(lambda) == self.binder(id);
        if let Some(index) = around.iter().rev().position(binds_it) {
            indices.insert(id, index);
        }
        let depth = around.len();
        if matches!(self[id].kind, PartKind::Lam(_)) {
            around.push(id);
        }
        for &child in self.children(id) {
            deep(|| self.count_lambdas(child, around, indices, seen));
        }
        around.truncate(depth);
    }
}
