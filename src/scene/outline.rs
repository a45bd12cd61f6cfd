//! A term or graph, or the part of it near the redex, copied out of its machine.
//!
//! A *part* is the copy of one node. A node that is shared is one part with several parents, and
//! has a *tag*. The *spine* here is the way from the root to the next redex and on to its head.

use std::ops::{Index, IndexMut, Range};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Key, Mark, Marks, SharedNames, Tag};
use crate::source::Span;
use crate::term::child::{ARGUMENT, FUNCTION};
use crate::term::{
    Atom, BindingRole, BoundName, DataDeclaration, Name, NodeId, Shape, ShapeKind, Style, Sugar,
    Term, deep,
};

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
    /// A range of [`Outline::links`].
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

impl Part {
    /// Whether the spine goes on through the child at `position`.
    pub(super) fn leads_on_through(&self, position: usize) -> bool {
        self.onward.map(usize::from) == Some(position)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Outline {
    pub(super) parts: Vec<Part>,
    /// The children of all the parts, end to end.
    pub(super) links: Vec<PartId>,
    /// How many levels of the term lie above the root and were left out.
    pub above: usize,
    pub(super) style: Rc<Style>,
    pub(super) shared_names: SharedNames,
    /// The types to write beside binders, by the construct or clause that binds them.
    pub(super) binder_types: FxHashMap<(NodeId, Name), String>,
}

impl PartialEq for Outline {
    fn eq(&self, other: &Outline) -> bool {
        self.line() == other.line()
    }
}

impl Index<PartId> for Outline {
    type Output = Part;

    fn index(&self, id: PartId) -> &Part {
        &self.parts[id.0 as usize]
    }
}

impl IndexMut<PartId> for Outline {
    fn index_mut(&mut self, id: PartId) -> &mut Part {
        &mut self.parts[id.0 as usize]
    }
}

impl Outline {
    pub const ROOT: PartId = PartId(0);

    pub fn ids(&self) -> impl ExactSizeIterator<Item = PartId> + use<> {
        (0..self.parts.len() as u32).map(PartId)
    }

    /// Has each binder written with the type that `of` gives for its construct and its position
    /// there.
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
                    None => constructs.push((part.node, shape.let_names())),
                },
                _ => {}
            }
        }
        for (construct, names) in constructs {
            if construct == NodeId::NONE {
                continue;
            }
            for (position, &name) in names.iter().enumerate() {
                if name.as_str() != "_"
                    && let Some(written) = of(construct, position)
                {
                    self.binder_types.insert((construct, name), written);
                }
            }
        }
    }

    /// Calls `f↓2`, which is `f` from its second equation on, `f`.
    pub fn name_functions_as_written(&mut self) {
        for part in &mut self.parts {
            if let PartKind::Function(name) = &mut part.kind {
                *name = name.with_all_equations();
            }
        }
    }

    /// The parts from the root down to the next redex.
    pub fn way_to_redex(&self) -> Vec<PartId> {
        self.way_from(Outline::ROOT)
    }

    pub(super) fn way_from(&self, top: PartId) -> Vec<PartId> {
        let mut way = vec![self.direct(top)];
        // The count ends a way that runs in a circle.
        while let Some(&at) = way.last()
            && !self[at].marks.is_next()
            && way.len() <= self.parts.len()
            && let Some(child) = self[at].onward
            && let Some(&next) = self.children(at).get(usize::from(child))
        {
            way.push(self.direct(next));
        }
        way
    }

    /// A part as it is written where it is used: by its name if it is shared.
    pub fn mention(&self, id: PartId) -> String {
        let id = self.direct(id);
        match self.tag_label(id) {
            Some(name) if !self.children(id).is_empty() => name,
            _ => self.plain(id),
        }
    }

    /// A part written out, unless it is a variable of a pattern binding.
    pub fn as_it_stands(&self, id: PartId) -> String {
        match self.selection(id) {
            Some(_) => self.mention(id),
            None => self.plain(id),
        }
    }

    pub fn style(&self) -> &Style {
        &self.style
    }

    /// Whether the part is the `let` of a pattern binding's right side, which has no name of its
    /// own.
    pub fn binds_a_pattern(&self, id: PartId) -> bool {
        let Some(Sugar::Bindings(bindings)) = self.style.sugars.of(self[id].node) else {
            return false;
        };
        let has_several = |bound: &BoundName| match &bound.role {
            BindingRole::Pattern { pattern, .. } => pattern.binders.len() != 1,
            _ => false,
        };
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
        let mut head = id;
        let mut applications = Vec::new();
        // The count ends a spine that runs in a circle.
        while matches!(self[head].kind, PartKind::App)
            && (applications.is_empty() || !stops(&self[head]))
            && applications.len() < self.parts.len()
        {
            applications.push(head);
            head = self.direct(self.function(head));
        }
        applications.reverse();
        (head, applications)
    }

    pub(super) fn function(&self, application: PartId) -> PartId {
        self.children(application)[FUNCTION]
    }

    pub fn argument(&self, application: PartId) -> PartId {
        self.children(application)[ARGUMENT]
    }

    pub(super) fn body(&self, lambda: PartId) -> PartId {
        self.children(lambda)[0]
    }

    /// The head and tail of a list cell that is not shared in part.
    pub(super) fn cell(&self, id: PartId) -> Option<(PartId, PartId)> {
        let &[partial, tail] = self.children(id) else {
            return None;
        };
        let &[constructor, head] = self.children(partial) else {
            return None;
        };
        let is_cons =
            matches!(&self[constructor].kind, PartKind::Atom(Atom::Con(cons)) if cons.is_cons());
        let applied = [id, partial]
            .iter()
            .all(|&part| matches!(self[part].kind, PartKind::App));
        (is_cons && applied && self[partial].tag.is_none()).then_some((head, tail))
    }

    pub(super) fn is_nil(&self, id: PartId) -> bool {
        matches!(&self[id].kind, PartKind::Atom(Atom::Con(constructor)) if constructor.is_nil())
    }

    /// The name that a leaf is, if the program could have bound it.
    pub(super) fn name(&self, id: PartId) -> Option<Name> {
        match &self[id].kind {
            PartKind::Var { name, .. } | PartKind::Function(name) => Some(*name),
            PartKind::Atom(Atom::Global(_, name) | Atom::Free(name) | Atom::Accessor(name, _)) => {
                Some(*name)
            }
            PartKind::Atom(Atom::Con(constructor))
                if matches!(constructor.data_type, DataDeclaration::Declared(_)) =>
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

    /// If the part is a variable of a pattern binding: its position among how many, and the tuple
    /// that holds them all. Only a part that goes by a variable's name is written as one.
    pub(super) fn selection(&self, id: PartId) -> Option<(usize, usize, PartId)> {
        let Some(&Sugar::Selection {
            position, arity, ..
        }) = self.style.sugars.of(self[id].node)
        else {
            return None;
        };
        let is_named = self.shared_names == SharedNames::Variables && self[id].tag.is_some();
        (is_named && matches!(self[id].kind, PartKind::App))
            .then(|| (position, arity, self.direct(self.argument(id))))
    }

    /// Whether the part is the right side of a pattern binding, which its variables select from.
    pub fn holds_a_pattern(&self, id: PartId) -> bool {
        let mut selections = self.ids().filter_map(|other| self.selection(other));
        selections.any(|(.., holder)| holder == id)
    }

    /// Whether the part is a comprehension whose first qualifier draws from a list.
    pub fn starts_with_a_generator(&self, id: PartId) -> bool {
        let &[function, _] = &self.arguments(id)[..] else {
            return false;
        };
        matches!(
            self.style.sugars.of(self[function].node),
            Some(Sugar::Generator)
        )
    }

    /// Those of an application, first to last.
    pub fn arguments(&self, id: PartId) -> Vec<PartId> {
        let (_, applications) = self.spine(self.direct(id), |_| false);
        applications
            .into_iter()
            .map(|application| self.argument(application))
            .collect()
    }

    /// How many edges lead to the part.
    pub fn uses(&self, id: PartId) -> usize {
        let parents = self.ids().filter(|&parent| self.direct(parent) == parent);
        let children = parents.flat_map(|parent| self.children(parent));
        children.filter(|&&child| self.direct(child) == id).count()
    }

    /// The redexes from left to right, each with the child positions that lead to it from the root.
    pub fn redexes(&self) -> Vec<(PartId, Vec<usize>)> {
        let mut found = Vec::new();
        let mut seen = vec![false; self.parts.len()];
        // The root is given a position too, which is left off the routes that are found.
        let mut pending = vec![(Outline::ROOT, 0, 0)];
        let mut route = Vec::new();
        while let Some((id, depth, position)) = pending.pop() {
            let id = self.direct(id);
            route.truncate(depth);
            route.push(position);
            if seen[id.0 as usize] {
                continue;
            }
            seen[id.0 as usize] = true;
            if self[id].marks.has(Mark::Reducible) {
                found.push((id, route[1..].to_vec()));
            }
            for (position, &child) in self.children(id).iter().enumerate().rev() {
                pending.push((child, depth + 1, position));
            }
        }
        found
    }

    /// The part as a term again. `None` if any of it is left out.
    pub fn term(&self, id: PartId) -> Option<Term> {
        let span = self[id].span;
        let terms = self.children(id).iter().map(|&child| self.term(child));
        let mut children = deep(|| terms.collect::<Option<Vec<_>>>())?;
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
