//! A term or graph, or the part of it near the redex, copied out of its machine.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::rc::Rc;

use super::Mark;
use super::print::leaf;
use super::{Key, Marks, Tag};
use crate::source::Span;
use crate::term::{
    Atom, BindingRole, BoundName, DataDeclaration, Name, NodeId, Shape, Style, Sugar,
};
use crate::term::{ShapeKind, Term, deep};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PartId(pub(super) u32);

#[derive(Clone, Debug)]
pub enum PartKind {
    Var {
        name: Name,
        binder: ShownBinder,
    },
    Atom(Atom),
    App,
    Lam(Name),
    Form(Rc<Shape>),
    /// A local function, shown by its name alone.
    Function(Name),
    /// A Church numeral, shown as its number.
    Numeral(u32),
    /// A number with this many bits, too long to spell out at every step.
    Huge(u64),
    Indirection,
    /// More than the budget allowed for.
    Elided,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ShownBinder {
    /// The nearest enclosing binder of the name.
    Nearest,
    /// The enclosing node with this key.
    Keyed(Key),
    Part(PartId),
    /// Nothing in the outline.
    Outside,
}

#[derive(Clone, Debug)]
pub struct Part {
    pub kind: PartKind,
    pub(super) children: Range<u32>,
    pub key: Key,
    /// The graph node it shows. Leaves that show one node several times differ in `key` only.
    pub cell: Option<Key>,
    pub marks: Marks,
    pub span: Span,
    pub node: NodeId,
    /// Set when several edges of the outline lead here.
    pub tag: Option<Tag>,
    /// What the program calls this node. It then stands in for the tag's number.
    pub name: Option<Name>,
    /// The child through which the spine goes on to the redex and its head.
    pub onward: Option<u16>,
}

#[derive(Clone, Debug, Default)]
pub struct Outline {
    pub(super) parts: Vec<Part>,
    pub(super) links: Vec<PartId>,
    /// How many levels of the term lie above the root and were left out.
    pub above: usize,
    pub(super) style: Rc<Style>,
    /// The types to write beside binders, by the construct or clause that binds them.
    pub(super) binder_types: rustc_hash::FxHashMap<(NodeId, Name), String>,
}

impl PartialEq for Outline {
    fn eq(&self, other: &Outline) -> bool {
        self.line() == other.line()
    }
}

impl std::ops::Index<PartId> for Outline {
    type Output = Part;

    fn index(&self, id: PartId) -> &Part {
        &self.parts[id.0 as usize]
    }
}

impl std::ops::IndexMut<PartId> for Outline {
    fn index_mut(&mut self, id: PartId) -> &mut Part {
        &mut self.parts[id.0 as usize]
    }
}

impl Outline {
    pub const ROOT: PartId = PartId(0);

    pub fn ids(&self) -> impl ExactSizeIterator<Item = PartId> + use<> {
        (0..self.parts.len() as u32).map(PartId)
    }

    /// Has each binder written with the type that `of` gives for its construct and its position there.
    pub fn annotate(&mut self, of: impl Fn(NodeId, usize) -> Option<String>) {
        let mut constructs: Vec<(NodeId, &[Name])> = Vec::new();
        for part in &self.parts {
            match &part.kind {
                PartKind::Lam(name) => constructs.push((part.node, std::slice::from_ref(name))),
                PartKind::Form(shape) => match shape.as_match() {
                    Some(matcher) => constructs.extend(
                        matcher
                            .clauses
                            .iter()
                            .map(|clause| (clause.node, &clause.binders[..])),
                    ),
                    None => constructs.push((part.node, shape.binders(1))),
                },
                _ => {}
            }
        }
        for (construct, names) in constructs
            .into_iter()
            .filter(|&(construct, _)| construct != NodeId::NONE)
        {
            for (position, &name) in names
                .iter()
                .enumerate()
                .filter(|(_, name)| name.as_str() != "_")
            {
                self.binder_types
                    .extend(of(construct, position).map(|written| ((construct, name), written)));
            }
        }
    }

    pub fn style(&self) -> &Style {
        &self.style
    }

    /// Whether the part is the `let` of a pattern binding's right side, which has no name of its own.
    pub fn binds_a_pattern(&self, id: PartId) -> bool {
        let Some(Sugar::Bindings(bindings)) = self.style.sugars.of(self[id].node) else {
            return false;
        };
        let has_several = |bound: &BoundName| matches!(&bound.role, BindingRole::Pattern { pattern, .. } if pattern.binders.len() != 1);
        bindings.names.iter().any(has_several)
    }

    pub fn is_lambda(&self) -> bool {
        self.style.is_lambda()
    }

    pub fn find(&self, wanted: impl Fn(Marks) -> bool) -> Option<PartId> {
        self.ids().find(|&id| wanted(self[id].marks))
    }

    pub fn children(&self, id: PartId) -> &[PartId] {
        let links = &self[id].children;
        &self.links[links.start as usize..links.end as usize]
    }

    /// The part itself or, for an indirection, the one it points to.
    pub fn direct(&self, id: PartId) -> PartId {
        if matches!(self[id].kind, PartKind::Indirection) {
            self.children(id)[0]
        } else {
            id
        }
    }

    /// The head of an application and its application nodes, innermost first. It ends at the
    /// first node below the top that `stops`.
    pub fn spine(&self, id: PartId, stops: impl Fn(&Part) -> bool) -> (PartId, Vec<PartId>) {
        let (mut head, mut applications) = (id, Vec::new());
        // The count ends a spine that runs in a circle.
        while matches!(self[head].kind, PartKind::App)
            && (applications.is_empty() || !stops(&self[head]))
            && applications.len() < self.parts.len()
        {
            applications.push(head);
            head = self.direct(self.children(head)[0]);
        }
        applications.reverse();
        (head, applications)
    }

    pub fn argument(&self, application: PartId) -> PartId {
        self.children(application)[1]
    }

    /// The head and tail of a list cell that is not shared in part.
    pub(super) fn cell(&self, id: PartId) -> Option<(PartId, PartId)> {
        let &[partial, tail] = self.children(id) else {
            return None;
        };
        let &[constructor, head] = self.children(partial) else {
            return None;
        };
        let is_cons = matches!(&self[constructor].kind, PartKind::Atom(Atom::Con(con)) if con.family == DataDeclaration::List && con.arity() == 2);
        let applied = [id, partial]
            .iter()
            .all(|&part| matches!(self[part].kind, PartKind::App));
        (is_cons && applied && self[partial].tag.is_none()).then_some((head, tail))
    }

    pub(super) fn is_nil(&self, id: PartId) -> bool {
        matches!(&self[id].kind, PartKind::Atom(Atom::Con(con)) if con.family == DataDeclaration::List && con.arity() == 0)
    }

    /// The name that a leaf is, if the program could have bound it.
    pub(super) fn name(&self, id: PartId) -> Option<Name> {
        match &self[id].kind {
            PartKind::Var { name, .. } | PartKind::Function(name) => Some(*name),
            PartKind::Atom(Atom::Global(_, name) | Atom::Free(name) | Atom::Accessor(name, _)) => {
                Some(*name)
            }
            PartKind::Atom(Atom::Con(constructor))
                if matches!(constructor.family, DataDeclaration::Declared(_)) =>
            {
                Some(constructor.name)
            }
            _ => None,
        }
    }

    /// What a shared part is called wherever it is used.
    pub fn tag_label(&self, id: PartId) -> Option<String> {
        let Tag(number) = self[id].tag?;
        Some(
            self[id]
                .name
                .map_or_else(|| format!("#{number}"), |name| name.to_string()),
        )
    }

    /// A hash of the term that ignores the names of bound variables. The outline must be a tree.
    pub fn nameless(&self) -> u128 {
        let mut hashers = [0u8, 1].map(|seed| {
            let mut hasher = DefaultHasher::new();
            seed.hash(&mut hasher);
            hasher
        });
        // For each part that has been entered: its number, and the child that is being visited.
        let (mut pending, mut entered, mut count) = (
            vec![(Outline::ROOT, Outline::ROOT, 0)],
            vec![(0u32, 0); self.parts.len()],
            0,
        );
        while let Some((id, parent, child)) = pending.pop() {
            count += 1;
            (entered[parent.0 as usize].1, entered[id.0 as usize].0) = (child, count);
            let (kind, number, spelling) = match &self[id].kind {
                PartKind::App => (0u8, 0, None),
                PartKind::Lam(_) => (1, 0, None),
                PartKind::Form(shape) => {
                    let patterns = shape.as_match().map(|matcher| {
                        matcher
                            .clauses
                            .iter()
                            .map(|clause| &clause.patterns)
                            .collect::<Vec<_>>()
                    });
                    let member = if let ShapeKind::Member { member, .. } = shape.kind {
                        Some(member)
                    } else {
                        None
                    };
                    (
                        2,
                        self.children(id).len() as u32,
                        Some(format!("{:?}", (shape.is_group(), member, patterns))),
                    )
                }
                PartKind::Var {
                    name,
                    binder: ShownBinder::Part(binder),
                } => {
                    let (number, child) = entered[binder.0 as usize];
                    let among = if let PartKind::Form(shape) = &self[*binder].kind {
                        shape.binders(child)
                    } else {
                        &[]
                    };
                    (
                        3,
                        number,
                        among
                            .iter()
                            .position(|other| other == name)
                            .map(|place| place.to_string()),
                    )
                }
                // An empty string is an empty list, and the order of constructors decides how they compare.
                _ if self.is_nil(id) => (5, 0, None),
                PartKind::Atom(Atom::Con(constructor)) => (
                    6,
                    constructor.index as u32,
                    Some(constructor.name.to_string()),
                ),
                kind => (4, 0, leaf(kind, &self.style).map(|(spelling, _)| spelling)),
            };
            hashers
                .iter_mut()
                .for_each(|hasher| (kind, number, &spelling).hash(hasher));
            pending.extend(
                self.children(id)
                    .iter()
                    .enumerate()
                    .map(|(child, &part)| (part, id, child)),
            );
        }
        u128::from(hashers[0].finish()) << 64 | u128::from(hashers[1].finish())
    }

    /// The redexes from left to right, each with the child positions that lead to it from the root.
    pub fn redexes(&self) -> Vec<(PartId, Vec<usize>)> {
        let (mut found, mut seen, mut pending) = (
            Vec::new(),
            vec![false; self.parts.len()],
            vec![(Outline::ROOT, 0, 0)],
        );
        let mut route = Vec::new();
        while let Some((id, depth, child)) = pending
            .pop()
            .map(|(id, depth, child)| (self.direct(id), depth, child))
        {
            route.truncate(depth);
            route.push(child);
            if !std::mem::replace(&mut seen[id.0 as usize], true) {
                found.extend(
                    self[id]
                        .marks
                        .has(Mark::Reducible)
                        .then(|| (id, route[1..].to_vec())),
                );
                pending.extend(
                    self.children(id)
                        .iter()
                        .enumerate()
                        .rev()
                        .map(|(child, &part)| (part, depth + 1, child)),
                );
            }
        }
        found
    }

    /// The part as a term again. `None` if any of it is left out.
    pub fn term(&self, id: PartId) -> Option<Term> {
        let (span, mut children) = (
            self[id].span,
            deep(|| {
                self.children(id)
                    .iter()
                    .map(|&child| self.term(child))
                    .collect::<Option<Vec<_>>>()
            })?,
        );
        Some(match &self[id].kind {
            PartKind::Var { name, .. } => Term::var(*name, span),
            PartKind::Atom(atom) => Term::atom(atom.clone(), span),
            PartKind::App => Term::app(children.remove(0), children.remove(0), span),
            PartKind::Lam(parameter) => Term::lam(*parameter, children.remove(0), span),
            PartKind::Form(shape) if let ShapeKind::Member { names, member } = &shape.kind => {
                children.push(Term::var(names[*member], span));
                Term::form(Shape::new(ShapeKind::LetRec(names.clone())), children, span)
            }
            PartKind::Form(shape) => Term::form(shape.clone(), children, span),
            _ => return None,
        })
    }

    /// The part that binds this one, if it is a variable.
    pub fn binder(&self, id: PartId) -> Option<PartId> {
        match self[id].kind {
            PartKind::Var {
                binder: ShownBinder::Part(binder),
                ..
            } => Some(binder),
            _ => None,
        }
    }
}
