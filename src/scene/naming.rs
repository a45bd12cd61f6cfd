//! Links each variable of an outline to its binder, and respells a binder that would seem to
//! capture something it does not bind.
//!
//! A graph binds by pointer and never needs to rename, and a tree's substitution sees only
//! variables, not defined names. Both must still read correctly.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::function_names::number_ambiguous_functions;
use super::outline::{Outline, PartId, PartKind, ShownBinder};
use super::{Key, Mark, SharedNames};
use crate::term::child::{LET_BODY, LET_BOUND};
use crate::term::{Atom, Name, Shape, ShapeKind, deep};

/// One name bound by one part. They are numbered in the order they are entered.
struct NameInScope {
    part: PartId,
    child: usize,
    name: Name,
    /// The innermost binding of the same name around this one.
    outer: Option<usize>,
    captures: bool,
}

/// A use of a name, and the binding it means.
type Use = (Name, Option<usize>);

#[derive(Default)]
struct Naming {
    bindings: Vec<NameInScope>,
    /// For each name, the bindings in scope, outermost first.
    in_scope: FxHashMap<Name, Vec<usize>>,
    /// Those of them that have not yet been caught capturing.
    innocent: FxHashMap<Name, Vec<usize>>,
    by_key: FxHashMap<(Key, Name), usize>,
    variables: Vec<(PartId, usize)>,
    /// Every spelling in the outline.
    taken: FxHashSet<Name>,
    /// Those that mean something outside all binders.
    unbound: FxHashSet<Name>,
    /// The uses met while inside a shared part, and what is free in each shared part once left.
    log: Vec<Use>,
    shared_depth: usize,
    free_in: FxHashMap<PartId, Vec<Use>>,
    /// The shared parts that are used under a binder of their own name.
    shadowed: FxHashSet<PartId>,
}

pub fn resolve(outline: &mut Outline) {
    let mut naming = Naming::default();
    naming.visit(outline, Outline::ROOT);
    naming.check_where_clauses();
    naming.respell(outline);
    match outline.shared_names {
        SharedNames::Numbers => naming.drop_ambiguous_names(outline),
        SharedNames::Variables => {
            number_ambiguous_functions(outline, &mut naming.taken);
            naming.number_ambiguous_names(outline);
        }
    }
}

fn binders(kind: &PartKind, child: usize) -> &[Name] {
    match kind {
        PartKind::Lam(name) => std::slice::from_ref(name),
        PartKind::Form(shape) => shape.binders(child),
        _ => &[],
    }
}

/// What a graph's variables know their binder by. The part may be one of several that show it.
fn binders_key(outline: &Outline, id: PartId) -> Key {
    outline[id].cell.unwrap_or(outline[id].key)
}

fn wanted_name(outline: &Outline, id: PartId) -> Name {
    let name = outline[id].name.unwrap_or_else(|| Name::new("x"));
    name.split_qualifier().1
}

impl Naming {
    fn visit(&mut self, outline: &mut Outline, id: PartId) {
        if outline[id].tag.is_none() || outline.children(id).is_empty() {
            return self.visit_once(outline, id);
        }
        let binders_of_its_name = self.in_scope.get(&wanted_name(outline, id));
        if binders_of_its_name.is_some_and(|binders| !binders.is_empty()) {
            self.shadowed.insert(id);
        }
        if let Some(free) = self.free_in.get(&id) {
            for used in free.clone() {
                self.note(used);
            }
            return;
        }
        self.free_in.insert(id, Vec::new());
        let first_use = self.log.len();
        let first_binding = self.bindings.len();
        self.shared_depth += 1;
        self.visit_once(outline, id);
        self.shared_depth -= 1;
        let mut free = self.log.split_off(first_use);
        free.retain(|(_, binding)| binding.is_none_or(|binding| binding < first_binding));
        free.sort_unstable();
        free.dedup();
        self.log.extend(&free);
        self.free_in.insert(id, free);
    }

    fn visit_once(&mut self, outline: &mut Outline, id: PartId) {
        match outline[id].kind {
            PartKind::Var { name, binder } => {
                let binding = match binder {
                    ShownBinder::Keyed(key) => self.by_key.get(&(key, name)).copied(),
                    _ => self
                        .in_scope
                        .get(&name)
                        .and_then(|bindings| bindings.last().copied()),
                };
                let binder = binding.map_or(ShownBinder::Outside, |binding| {
                    ShownBinder::Part(self.bindings[binding].part)
                });
                outline[id].kind = PartKind::Var { name, binder };
                if let Some(binding) = binding {
                    self.variables.push((id, binding));
                }
                self.note((name, binding));
            }
            PartKind::Atom(Atom::Global(_, name) | Atom::Free(name)) | PartKind::Function(name) => {
                self.note((name, None))
            }
            PartKind::Atom(Atom::Con(ref constructor)) => {
                self.note((constructor.spelling(&outline.style), None))
            }
            PartKind::Atom(Atom::Prim(prim)) if prim.fixity().is_none() && !prim.is_syntax() => {
                self.note((Name::new(prim.name()), None));
            }
            _ => deep(|| self.visit_children(outline, id)),
        }
    }

    fn visit_children(&mut self, outline: &mut Outline, id: PartId) {
        let kind = outline[id].kind.clone();
        let key = binders_key(outline, id);
        let count = outline.children(id).len();
        if let PartKind::Form(shape) = &kind
            && let ShapeKind::Let(name) = shape.kind
            && outline.style.notation.is_haskell()
            && count == 2
        {
            return self.visit_haskell_let(outline, id, name);
        }
        // The names of a recursive group are in scope in all its children at once.
        let is_group = matches!(&kind, PartKind::Form(shape) if shape.is_group());
        let scope_length = if is_group { count.max(1) } else { 1 };
        for first in (0..count).step_by(scope_length) {
            let names = binders(&kind, first);
            let mut hidden = Vec::new();
            for &name in names {
                let binding = self.add_binding(id, first, name);
                hidden.push(self.enter(key, binding));
            }
            if first == LET_BODY
                && self.would_read_as_recursive(outline, id)
                && let Some(binding) = self.bindings.last_mut()
            {
                binding.captures = true;
            }
            for position in first..first + scope_length {
                self.visit(outline, outline.children(id)[position]);
            }
            for (&name, hidden) in names.iter().zip(hidden).rev() {
                self.leave(key, name, hidden);
            }
        }
    }

    /// Every `let` of Haskell reads as recursive. So this one can capture a name in its own value,
    /// although it binds nothing there.
    fn visit_haskell_let(&mut self, outline: &mut Outline, id: PartId, name: Name) {
        let key = binders_key(outline, id);
        let binding = self.add_binding(id, LET_BODY, name);
        self.visit(outline, outline.children(id)[LET_BOUND]);
        let hidden = self.enter(key, binding);
        self.visit(outline, outline.children(id)[LET_BODY]);
        self.leave(key, name, hidden);
    }

    /// `let x = x + 1 in …` is recursive when nothing else binds `x`.
    fn would_read_as_recursive(&self, outline: &Outline, id: PartId) -> bool {
        let PartKind::Form(shape) = &outline[id].kind else {
            return false;
        };
        let ShapeKind::Let(bound) = shape.kind else {
            return false;
        };
        let mut pending = vec![outline.children(id)[LET_BOUND]];
        let mut seen = FxHashSet::default();
        while let Some(part) = pending.pop() {
            match outline[part].kind {
                PartKind::Var {
                    name,
                    binder: ShownBinder::Outside,
                }
                | PartKind::Atom(Atom::Free(name))
                    if name == bound =>
                {
                    return true;
                }
                _ if seen.len() < 1000 && seen.insert(part) => {
                    pending.extend(outline.children(part))
                }
                _ => {}
            }
        }
        false
    }

    /// From here on it can capture a name.
    fn add_binding(&mut self, part: PartId, child: usize, name: Name) -> usize {
        let binding = self.bindings.len();
        let outer = self
            .in_scope
            .get(&name)
            .and_then(|scope| scope.last().copied());
        self.bindings.push(NameInScope {
            part,
            child,
            name,
            outer,
            captures: false,
        });
        self.innocent.entry(name).or_default().push(binding);
        self.taken.insert(name);
        binding
    }

    /// From here on it binds its name. Gives the binding that it hides under the same key.
    fn enter(&mut self, key: Key, binding: usize) -> Option<usize> {
        let name = self.bindings[binding].name;
        self.in_scope.entry(name).or_default().push(binding);
        self.by_key.insert((key, name), binding)
    }

    fn leave(&mut self, key: Key, name: Name, hidden: Option<usize>) {
        let binding = self.in_scope.entry(name).or_default().pop();
        self.innocent
            .entry(name)
            .or_default()
            .pop_if(|last| Some(*last) == binding);
        match hidden {
            Some(hidden) => self.by_key.insert((key, name), hidden),
            None => self.by_key.remove(&(key, name)),
        };
    }

    /// Every binding of the name between a use and the one it means would capture it.
    fn note(&mut self, (name, meant): Use) {
        if meant.is_none() {
            self.taken.insert(name);
            self.unbound.insert(name);
        }
        if self.shared_depth > 0 {
            self.log.push((name, meant));
        }
        if meant.is_some_and(|meant| self.bindings[meant].captures) {
            return;
        }
        let Some(innocent) = self.innocent.get_mut(&name) else {
            return;
        };
        while let Some(between) = innocent.pop_if(|binding| Some(*binding) > meant) {
            self.bindings[between].captures = true;
        }
    }

    /// A shared part is written after `where`, outside the binders of its variables. So their names
    /// must mean nothing else there.
    fn check_where_clauses(&mut self) {
        let mut escaping: Vec<usize> = self
            .free_in
            .values()
            .flatten()
            .filter_map(|&(_, binding)| binding)
            .collect();
        escaping.sort_unstable();
        escaping.dedup();
        for binding in escaping {
            let binding = &mut self.bindings[binding];
            binding.captures = binding.captures || !self.unbound.insert(binding.name);
        }
    }

    fn respell(&mut self, outline: &mut Outline) {
        // For each binding, its spelling and the last variant of its name used at or around it.
        let mut chosen: Vec<(Name, usize)> = Vec::with_capacity(self.bindings.len());
        let mut claimed_by: FxHashMap<Name, Name> = FxHashMap::default();
        for binding in &self.bindings {
            let mut variant = binding.outer.map_or(0, |outer| chosen[outer].1);
            let mut spelling = binding.name;
            while binding.captures
                && (self.taken.contains(&spelling)
                    || *claimed_by.entry(spelling).or_insert(binding.name) != binding.name)
            {
                variant += 1;
                spelling = binding.name.variant(variant);
            }
            chosen.push((spelling, variant));
            if binding.captures {
                outline[binding.part].marks.add(Mark::Respelled);
                match &mut outline[binding.part].kind {
                    PartKind::Lam(name) => *name = spelling,
                    PartKind::Form(shape) => respell_binder(shape, binding, spelling),
                    _ => {}
                }
            }
        }
        for &(variable, binding) in &self.variables {
            if let PartKind::Var { name, .. } = &mut outline[variable].kind {
                *name = chosen[binding].0;
            }
        }
    }

    /// Every shared part has a name, with a digit if it would otherwise mean something else. Those
    /// that can keep theirs come first, oldest first.
    fn number_ambiguous_names(&self, outline: &mut Outline) {
        let is_shared = |&id: &PartId| outline[id].tag.is_some() && outline.direct(id) == id;
        let mut shared: Vec<PartId> = outline.ids().filter(is_shared).collect();
        shared.sort_by_key(|&id| {
            let is_leaf = outline.children(id).is_empty();
            (
                is_leaf,
                outline[id].name.is_none(),
                outline[id].tag.map(|tag| tag.0),
            )
        });
        let mut given = FxHashSet::default();
        let mut clashing = Vec::new();
        for id in shared {
            let name = wanted_name(outline, id);
            let is_that_name = outline.name(id).is_some() && outline.name(id) == outline[id].name;
            let is_ambiguous = self.shadowed.contains(&id) || self.unbound.contains(&name);
            if is_that_name {
                continue;
            } else if !is_ambiguous && given.insert(name) {
                outline[id].name = Some(name);
            } else {
                clashing.push(id);
            }
        }
        for id in clashing {
            let is_taken = |name| given.contains(&name) || self.taken.contains(&name);
            let name = wanted_name(outline, id).numbered_apart(is_taken);
            given.insert(name);
            outline[id].name = Some(name);
        }
        // An indirection is shared under the name of its target.
        for id in outline.ids() {
            outline[id].name = outline[outline.direct(id)].name;
        }
    }

    /// A shared part goes by its own name only if nothing else in the outline does.
    fn drop_ambiguous_names(&self, outline: &mut Outline) {
        let mut bearers: FxHashMap<Name, usize> = FxHashMap::default();
        let named = outline
            .parts
            .iter()
            .filter(|part| part.tag.is_some() && !matches!(part.kind, PartKind::Indirection));
        for name in named.filter_map(|part| part.name) {
            *bearers.entry(name).or_default() += 1;
        }
        for part in &mut outline.parts {
            let is_that_name = matches!(part.kind, PartKind::Atom(Atom::Global(..)));
            part.name = part.name.filter(|name| {
                bearers.get(name) == Some(&1) && (is_that_name || !self.taken.contains(name))
            });
        }
    }
}

fn respell_binder(shape: &mut Rc<Shape>, binding: &NameInScope, spelling: Name) {
    for name in Rc::make_mut(shape).binders_mut(binding.child) {
        if *name == binding.name {
            *name = spelling;
        }
    }
}
