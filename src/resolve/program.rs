//! The top level of all the modules of a program, and which parts of it are set aside.

use std::ops::Index;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::{Binding, Expression, ValueId};
use crate::source::Span;
use crate::term::{
    Cause, ClassDeclaration, ClassId, Constructor, Discipline, FileSettings, Fixity,
    InstanceDeclaration, InstanceId, MethodId, Name, NodeIds, Notation, Origin, Site,
    TypeDeclaration, TypeId,
};

/// A place among the top-level declarations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TopLevelId(usize);

#[derive(Debug)]
pub struct TopLevel {
    pub kind: TopLevelKind,
    /// What a message calls it: a name, or the head of an instance. An expression has none.
    pub title: Option<Name>,
    pub span: Span,
    pub origin: Origin,
    /// The declarations that it mentions.
    pub(super) uses: Vec<TopLevelId>,
    pub set_aside: Option<SetAside>,
}

#[derive(Debug)]
pub enum TopLevelKind {
    Binding(Binding),
    /// A data type or a synonym, with the functions that select its named fields.
    Type(TypeId, Vec<Selector>),
    Expression(Expression),
    /// With the name of each method, and the defaults.
    Class(ClassId, Vec<ValueId>, Vec<(MethodId, Binding)>),
    Instance(InstanceId, Vec<(MethodId, Binding)>),
    /// What could not be read, or has no meaning here.
    Opaque,
}

#[derive(Debug)]
pub struct Selector {
    pub value: ValueId,
    pub site: Site,
    /// The constructors that have the field, each with its position there.
    pub owners: Vec<(Arc<Constructor>, usize)>,
}

#[derive(Clone, Debug)]
pub struct SetAside {
    pub cause: Rc<Cause>,
    /// If the cause is in another declaration: the one that this uses.
    pub through: Option<TopLevelId>,
}

#[derive(Clone, Copy, Debug)]
pub struct ValueDeclaration {
    pub name: Name,
    /// The same, but qualified if the plain name means something else in the user's file.
    pub spelling: Name,
    pub declaration: TopLevelId,
}

#[derive(Debug, Default)]
pub struct ResolvedProgram {
    pub notation: Notation,
    top_level: Vec<TopLevel>,
    pub(super) values: Vec<ValueDeclaration>,
    pub types: Vec<TypeDeclaration>,
    pub classes: Vec<ClassDeclaration>,
    pub instances: Vec<InstanceDeclaration>,
    /// The declaration that each instance is a part of.
    pub instance_owners: Vec<TopLevelId>,
    /// The values of the Prelude's own modules.
    pub internals: Vec<ValueId>,
    pub discipline: Discipline,
    pub file: FileSettings,
    /// Those of the top-level names that have one, by their spelling.
    pub fixities: FxHashMap<Name, Fixity>,
    /// The names that the user's file can write or import, without their qualifiers.
    pub in_scope: Rc<FxHashSet<Name>>,
    pub nodes: NodeIds,
    /// The `main` of the user's file.
    pub main: Option<ValueId>,
    pub main_declaration: Option<TopLevelId>,
    /// The library's `fst` and `snd`, whose spellings a pattern binding borrows.
    pub pair_selectors: [Option<ValueId>; 2],
}

impl Index<TopLevelId> for ResolvedProgram {
    type Output = TopLevel;

    fn index(&self, id: TopLevelId) -> &TopLevel {
        &self.top_level[id.0]
    }
}

impl Index<ValueId> for ResolvedProgram {
    type Output = ValueDeclaration;

    fn index(&self, id: ValueId) -> &ValueDeclaration {
        &self.values[id.0]
    }
}

impl ResolvedProgram {
    pub(super) fn new(notation: Notation, discipline: Discipline) -> ResolvedProgram {
        ResolvedProgram {
            notation,
            discipline,
            ..ResolvedProgram::default()
        }
    }

    pub fn top_level(&self) -> impl Iterator<Item = &TopLevel> {
        self.top_level.iter()
    }

    /// It is opaque until [`ResolvedProgram::declaration`] is given its kind.
    pub(super) fn declare(
        &mut self,
        title: Option<Name>,
        span: Span,
        origin: Origin,
    ) -> TopLevelId {
        let kind = TopLevelKind::Opaque;
        self.top_level.push(TopLevel {
            kind,
            title,
            span,
            origin,
            uses: Vec::new(),
            set_aside: None,
        });
        TopLevelId(self.top_level.len() - 1)
    }

    pub(super) fn declaration(&mut self, id: TopLevelId) -> &mut TopLevel {
        &mut self.top_level[id.0]
    }

    pub(super) fn add_value(&mut self, name: Name, declaration: TopLevelId) -> ValueId {
        self.values.push(ValueDeclaration {
            name,
            spelling: name,
            declaration,
        });
        ValueId(self.values.len() - 1)
    }

    pub fn ids(&self) -> impl Iterator<Item = TopLevelId> + use<> {
        (0..self.top_level.len()).map(TopLevelId)
    }

    /// The first cause that is found for a declaration stays.
    pub fn set_aside(&mut self, id: TopLevelId, cause: Cause) {
        let set_aside = &mut self.declaration(id).set_aside;
        set_aside.get_or_insert_with(|| SetAside {
            cause: Rc::new(cause),
            through: None,
        });
    }

    /// Sets aside all that depends on what is set aside.
    pub fn spread_setting_aside(&mut self) {
        let mut pending: Vec<TopLevelId> = self
            .ids()
            .filter(|&id| self[id].set_aside.is_some())
            .collect();
        if pending.is_empty() {
            return;
        }
        let mut users = vec![Vec::new(); self.top_level.len()];
        for user in self.ids() {
            for &used in &self[user].uses {
                users[used.0].push(user);
            }
        }
        // Breadth first, so that a message leads to its cause by the shortest way.
        let mut done = 0;
        while let Some(&used) = pending.get(done) {
            done += 1;
            let Some(SetAside { cause, .. }) = self[used].set_aside.clone() else {
                continue;
            };
            for &user in &users[used.0] {
                if self[user].set_aside.is_none() {
                    let through = Some(used);
                    self.declaration(user).set_aside = Some(SetAside {
                        cause: cause.clone(),
                        through,
                    });
                    pending.push(user);
                }
            }
        }
    }
}
