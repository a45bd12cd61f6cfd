//! Types as a graph in an arena. A variable is solved by linking it, so equal parts are stored
//! once.
//!
//! Each node has a *level*: for a variable, how many `let`s were open when it was made; for any
//! other node, at least that of every variable in it. What is above the current level can be
//! generalised.

use std::mem;
use std::ops::Index;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::source::Span;
use crate::term::{DataDeclaration, Name, deep};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level(pub u32);

impl Level {
    pub const GROUND: Level = Level(0);
    pub const TOP: Level = Level(1);
    /// Quantified: replaced by a fresh variable at each use.
    pub const GENERIC: Level = Level(u32::MAX);
}

/// A number of steps of a recorded inference.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Time(pub u32);

impl Time {
    pub const NEVER: Time = Time(u32::MAX);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TypeConstructor {
    Int,
    Integer,
    Double,
    Float,
    Char,
    Arrow,
    Data(DataDeclaration),
    /// A type that may be a variable, applied to one argument: `m a`.
    Apply,
}

impl TypeConstructor {
    pub const LIST: TypeConstructor = TypeConstructor::Data(DataDeclaration::List);
    pub const UNIT: TypeConstructor = TypeConstructor::Data(DataDeclaration::Tuple(0));

    pub fn io() -> TypeConstructor {
        TypeConstructor::Data(DataDeclaration::io())
    }
}

pub type Arguments = SmallVec<[Type; 2]>;

#[derive(Clone, Debug)]
pub enum TypeContent {
    /// With its subscript.
    Variable(u32),
    /// A variable that was solved, and when.
    Link(Type, u32, Time),
    /// A variable of a signature, which is equal only to itself.
    Rigid(Name),
    Built(TypeConstructor, SmallVec<[Type; 2]>),
}

pub struct TypeNode {
    pub kind: TypeContent,
    pub level: Level,
    /// The source that made it, or for a link the source that solved it.
    pub origin: Span,
    /// The last occurs check that came here, so that a shared part is checked once.
    visit: u32,
}

/// Why a variable cannot be a type.
pub enum BindFailure {
    Occurs,
    Escapes(Type),
}

#[derive(Default)]
pub struct TypeStore {
    nodes: Vec<TypeNode>,
    pub variables: u32,
    /// The time of what is solved next, if the inference is recorded.
    pub clock: Option<Time>,
    visit: u32,
    /// How many more nodes may be made or visited. Making one costs [`MAKING`].
    fuel: u64,
    /// What declared types are called, where that is not the name of their declaration.
    pub spellings: FxHashMap<DataDeclaration, String>,
    pub class_names: Vec<Name>,
}

const MAKING: u64 = 40;

impl Index<Type> for TypeStore {
    type Output = TypeNode;

    fn index(&self, of: Type) -> &TypeNode {
        &self.nodes[of.0 as usize]
    }
}

impl TypeStore {
    pub fn allow(&mut self, nodes: u64) {
        self.fuel = nodes.saturating_mul(MAKING);
    }

    pub fn is_exhausted(&self) -> bool {
        self.fuel == 0
    }

    pub fn spend(&mut self) {
        self.fuel = self.fuel.saturating_sub(1);
    }

    fn at(&mut self, of: Type) -> &mut TypeNode {
        &mut self.nodes[of.0 as usize]
    }

    pub fn add(&mut self, kind: TypeContent, level: Level, origin: Span) -> Type {
        self.fuel = self.fuel.saturating_sub(MAKING);
        self.nodes.push(TypeNode {
            kind,
            level,
            origin,
            visit: 0,
        });
        Type(self.nodes.len() as u32 - 1)
    }

    pub fn variable(&mut self, level: Level) -> Type {
        self.variables += u32::from(level != Level::GENERIC);
        self.add(TypeContent::Variable(self.variables), level, Span::NONE)
    }

    pub fn built(&mut self, head: TypeConstructor, arguments: &[Type], origin: Span) -> Type {
        if let (TypeConstructor::Apply, &[function, last]) = (head, arguments)
            && let Some((head, mut earlier)) = self.application(function)
        {
            earlier.push(last);
            return self.built(head, &earlier, origin);
        }
        let level = self.highest(arguments);
        self.add(TypeContent::Built(head, arguments.into()), level, origin)
    }

    pub fn function(&mut self, parameters: &[Type], result: Type, origin: Span) -> Type {
        parameters.iter().rfold(result, |rest, &parameter| {
            self.built(TypeConstructor::Arrow, &[parameter, rest], origin)
        })
    }

    fn highest(&self, types: &[Type]) -> Level {
        types
            .iter()
            .map(|&part| self[self.resolve(part)].level)
            .max()
            .unwrap_or(Level::GROUND)
    }

    /// What `of` is, past every variable that has been solved.
    pub fn resolve(&self, of: Type) -> Type {
        self.resolve_at(of, Time::NEVER)
    }

    /// What `of` was known to be at `time`.
    pub fn resolve_at(&self, mut of: Type, time: Time) -> Type {
        while let TypeContent::Link(target, _, solved) = self[of].kind
            && solved <= time
        {
            of = target;
        }
        of
    }

    /// What `of` is, and the source that solved the last variable on the way there. Unless the
    /// history is wanted, the way is shortened to that variable.
    pub fn follow(&mut self, of: Type) -> (Type, Option<Span>) {
        let mut last_link = None;
        let mut end = of;
        while let TypeContent::Link(target, ..) = self[end].kind {
            last_link = Some(end);
            end = target;
        }
        let Some(last_link) = last_link else {
            return (end, None);
        };
        if self.clock.is_none() {
            let mut next = of;
            while next != last_link
                && let TypeContent::Link(target, ..) = &mut self.at(next).kind
            {
                next = mem::replace(target, last_link);
            }
        }
        (end, Some(self[last_link].origin))
    }

    /// The nodes directly below a node.
    pub(super) fn parts(&self, of: Type) -> Arguments {
        if let TypeContent::Built(_, arguments) = &self[of].kind {
            arguments.clone()
        } else {
            SmallVec::new()
        }
    }

    /// What stands at the head of a type at `time`, and all that it is applied to besides its own
    /// parts.
    pub(super) fn spine_at(&self, of: Type, time: Time) -> (Type, Arguments) {
        let mut head = self.resolve_at(of, time);
        let mut arguments = Arguments::new();
        while let TypeContent::Built(TypeConstructor::Apply, both) = &self[head].kind {
            arguments.insert(0, both[1]);
            head = self.resolve_at(both[0], time);
        }
        (head, arguments)
    }

    /// The type constructor and all its arguments, unless a variable stands at the head.
    pub fn application(&self, of: Type) -> Option<(TypeConstructor, Arguments)> {
        let (head, further) = self.spine_at(of, Time::NEVER);
        let TypeContent::Built(constructor, own) = &self[head].kind else {
            return None;
        };
        Some((*constructor, own.iter().copied().chain(further).collect()))
    }

    pub fn arguments(&self, of: Type) -> Arguments {
        self.application(of)
            .map_or_else(Arguments::new, |(_, arguments)| arguments)
    }

    /// The `σ` of `σ -> τ`.
    pub(super) fn parameter_of(&self, function: Type) -> Type {
        self.arguments(function)[0]
    }

    /// The `τ` of `σ -> τ`.
    pub(super) fn result_of(&self, function: Type) -> Type {
        self.arguments(function)[1]
    }

    pub fn head(&self, of: Type) -> Option<TypeConstructor> {
        match self[self.spine_at(of, Time::NEVER).0].kind {
            TypeContent::Built(head, _) => Some(head),
            _ => None,
        }
    }

    /// `T a b` as `T a` and `b`.
    pub(super) fn split_last(&mut self, of: Type) -> Option<(Type, Type)> {
        let of = self.resolve(of);
        match self[of].kind.clone() {
            TypeContent::Built(TypeConstructor::Apply, both) => Some((both[0], both[1])),
            TypeContent::Built(head, mut arguments) => {
                let last = arguments.pop()?;
                Some((self.built(head, &arguments, self[of].origin), last))
            }
            _ => None,
        }
    }

    /// The variables in the types, rigid ones too, each once and from left to right.
    pub(super) fn variables_in(&self, types: &[Type]) -> Vec<Type> {
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending: Vec<Type> = types.iter().rev().copied().collect();
        while let Some(of) = pending.pop().map(|of| self.resolve(of)) {
            match &self[of].kind {
                _ if self[of].level == Level::GROUND || !seen.insert(of) => {}
                TypeContent::Built(_, parts) => pending.extend(parts.iter().rev()),
                _ => found.push(of),
            }
        }
        found
    }

    /// Whether it is a variable that may yet be solved.
    pub(super) fn is_unsolved(&self, of: Type) -> bool {
        matches!(self[self.resolve(of)].kind, TypeContent::Variable(_))
    }

    /// Keeps a variable from being generalised at any level above this.
    pub(super) fn hold_at(&mut self, variable: Type, level: Level) {
        let node = self.at(variable);
        node.level = node.level.min(level);
    }

    /// Solves `variable` by linking it `to` a type.
    pub fn bind(&mut self, variable: Type, to: Type, origin: Span) -> Result<(), BindFailure> {
        self.visit += 1;
        self.lower(to, variable)?;
        let now = self.clock.unwrap_or_default();
        let node = self.at(variable);
        if let TypeContent::Variable(number) = node.kind {
            node.kind = TypeContent::Link(to, number, now);
            node.origin = origin;
        }
        Ok(())
    }

    /// The occurs check, which also brings every variable in `of` down to the level of `variable`.
    fn lower(&mut self, of: Type, variable: Type) -> Result<(), BindFailure> {
        let (of, _) = self.follow(of);
        let level = self[variable].level;
        self.spend();
        if self[of].level < level || self[of].visit == self.visit {
            return Ok(());
        }
        self.at(of).visit = self.visit;
        if of == variable {
            return Err(BindFailure::Occurs);
        }
        self.at(of).level = match self[of].kind {
            TypeContent::Rigid(_) if self[of].level > level => {
                return Err(BindFailure::Escapes(of));
            }
            TypeContent::Built(..) => {
                let arguments = self.parts(of);
                deep(|| {
                    for &argument in &arguments {
                        self.lower(argument, variable)?;
                    }
                    Ok(())
                })?;
                self.highest(&arguments)
            }
            _ => level,
        };
        Ok(())
    }

    /// Quantifies the variables that are above `level`.
    pub fn generalise(&mut self, of: Type, level: Level) {
        let (of, _) = self.follow(of);
        if self[of].level > level && self[of].level != Level::GENERIC {
            let arguments = self.parts(of);
            deep(|| {
                for &argument in &arguments {
                    self.generalise(argument, level);
                }
            });
            self.at(of).level = if matches!(self[of].kind, TypeContent::Built(..)) {
                self.highest(&arguments)
            } else {
                Level::GENERIC
            };
        }
    }

    /// A copy with fresh variables for the quantified ones.
    pub fn instantiate(&mut self, scheme: Type, level: Level) -> Type {
        self.copy(scheme, level, &mut FxHashMap::default())
    }

    /// The same, with the variables in `copies` given.
    pub fn copy(
        &mut self,
        original: Type,
        level: Level,
        copies: &mut FxHashMap<Type, Type>,
    ) -> Type {
        let (of, _) = self.follow(original);
        if self[of].level != Level::GENERIC {
            return original;
        }
        if let Some(&copy) = copies.get(&of) {
            return copy;
        }
        let copy = match self[of].kind.clone() {
            TypeContent::Built(head, mut arguments) if !self.is_exhausted() => {
                deep(|| {
                    for argument in &mut arguments {
                        *argument = self.copy(*argument, level, copies);
                    }
                });
                self.built(head, &arguments, self[of].origin)
            }
            _ => self.variable(level),
        };
        copies.insert(of, copy);
        copy
    }

    /// Whether two schemes differ only in the names of their quantified variables.
    pub fn are_alike(&self, one: Type, other: Type) -> bool {
        // The renaming of variables, in both directions, since it must be one to one.
        let mut forth = FxHashMap::default();
        let mut back = FxHashMap::default();
        let mut compared = FxHashSet::default();
        let mut pending = vec![(one, other)];
        while let Some((one, other)) = pending.pop() {
            let one = self.resolve(one);
            let other = self.resolve(other);
            if !compared.insert((one, other)) {
                continue;
            }
            let agree = match (&self[one].kind, &self[other].kind) {
                (TypeContent::Built(a, these), TypeContent::Built(b, those)) => {
                    pending.extend(these.iter().copied().zip(those.iter().copied()));
                    a == b
                }
                (TypeContent::Variable(_), TypeContent::Variable(_))
                    if self[one].level.min(self[other].level) == Level::GENERIC =>
                {
                    *forth.entry(one).or_insert(other) == other
                        && *back.entry(other).or_insert(one) == one
                }
                _ => one == other,
            };
            if !agree {
                return false;
            }
        }
        true
    }
}
