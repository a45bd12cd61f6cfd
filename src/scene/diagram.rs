//! A state as labelled vertices and ordered edges, ready to be laid out or browsed.
//!
//! A vertex mostly shows one part of an [`Outline`]. With [`Detail::Calls`] it may show several,
//! unless one of them *stands out* by being shared or marked.

use std::ops::Index;

use rustc_hash::{FxHashMap, FxHashSet};

use super::outline::{Outline, Part, PartId, PartKind};
use super::print::leaf;
use super::{Key, Mark, Marks, Tag, Tone};
use crate::source::Span;
use crate::term::child::ARGUMENT;
use crate::term::{Atom, Clause, MatchStyle, Prim, Shape, deep};

/// A call with more arguments is drawn as several vertices, which can fold.
const MOST_ARGUMENTS: usize = 5;
const MOST_PARAMETERS: usize = 4;
const LONGEST_LITERAL: usize = 20;
/// Wires from more uses of a small value would be a tangle.
const MOST_MERGED: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    /// One `@` for each application, as the machine has them.
    EveryNode,
    /// A function with its arguments is one vertex, and so is a run of lambdas.
    Calls,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VertexId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VertexKind {
    /// Its label and its children say what it is.
    Node,
    /// Its children are a head and a tail.
    ListCell,
    /// A form such as a comprehension or a `case`, which reads better as text.
    Form,
    /// Its tag, if it has one, belongs to its target.
    Indirection,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Vertex {
    pub kind: VertexKind,
    pub key: Key,
    /// Those of its other uses, if the text writes it out again at each.
    pub other_keys: Vec<Key>,
    /// The graph node it shows.
    pub cell: Option<Key>,
    pub label: String,
    pub tone: Tone,
    pub children: Vec<VertexId>,
    /// The child through which the spine goes on to the redex and its head.
    pub onward: Option<usize>,
    pub marks: Marks,
    /// Set when several edges lead here: its colour and what it is called.
    pub tag: Option<(Tag, String)>,
    pub span: Span,
    /// For a variable, the vertex that binds it.
    pub binder: Option<Key>,
    /// There is more below, which the scene's budget left out.
    pub is_cut: bool,
}

const INDIRECTION: &str = "→";

impl Vertex {
    /// With no label, edges or marks yet.
    pub fn blank(key: Key, cell: Option<Key>, span: Span) -> Vertex {
        Vertex {
            kind: VertexKind::Node,
            key,
            other_keys: Vec::new(),
            cell,
            label: String::new(),
            tone: Tone::Plain,
            children: Vec::new(),
            onward: None,
            marks: Marks::default(),
            tag: None,
            span,
            binder: None,
            is_cut: false,
        }
    }

    /// The keys of all the regions of the text that show it.
    pub fn keys(&self) -> impl Iterator<Item = Key> {
        [self.key]
            .into_iter()
            .chain(self.other_keys.iter().copied())
    }
}

/// The vertices are in the order a walk from the root first meets them.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagram {
    pub vertices: Vec<Vertex>,
    /// How many levels lie above the root and were left out.
    pub above: usize,
}

impl Index<VertexId> for Diagram {
    type Output = Vertex;

    fn index(&self, id: VertexId) -> &Vertex {
        &self.vertices[id.0]
    }
}

impl Diagram {
    pub const ROOT: VertexId = VertexId(0);

    pub fn new(outline: &Outline, detail: Detail) -> Diagram {
        let mut builder = Builder {
            outline,
            detail,
            vertices: Vec::new(),
            made: FxHashMap::default(),
            tails: FxHashSet::default(),
            result: None,
        };
        builder.vertex(Outline::ROOT);
        Diagram {
            vertices: builder.vertices,
            above: outline.above,
        }
    }

    /// A tree that is given in reading order, each vertex with its depth. One with several roots
    /// gets another above them.
    pub fn of_tree(nodes: Vec<(usize, Vertex)>) -> Diagram {
        let has_one_root = nodes.iter().filter(|(depth, _)| *depth == 0).count() == 1;
        let mut vertices = Vec::new();
        let mut path = Vec::new();
        if !has_one_root {
            path.push(Diagram::ROOT.0);
            vertices.push(Vertex {
                label: "·".into(),
                tone: Tone::Muted,
                ..Vertex::blank(Key(u64::MAX), None, Span::NONE)
            });
        }
        for (depth, vertex) in nodes {
            let id = vertices.len();
            path.truncate(depth + usize::from(!has_one_root));
            if let Some(&parent) = path.last() {
                vertices[parent].children.push(VertexId(id));
            }
            path.push(id);
            vertices.push(vertex);
        }
        Diagram { vertices, above: 0 }
    }

    /// The edges to a vertex, counting once those of a node that is shown at each of its uses.
    pub fn uses(&self, id: VertexId) -> usize {
        let mut edges = FxHashSet::default();
        for user in &self.vertices {
            for (position, &child) in user.children.iter().enumerate() {
                if child == id {
                    edges.insert((user.cell.unwrap_or(user.key), position));
                }
            }
        }
        edges.len()
    }

    pub fn find(&self, wanted: impl Fn(&Vertex) -> bool) -> Option<VertexId> {
        self.vertices.iter().position(wanted).map(VertexId)
    }
}

struct Builder<'a> {
    outline: &'a Outline,
    detail: Detail,
    vertices: Vec<Vertex>,
    /// The vertex that shows each part.
    made: FxHashMap<PartId, VertexId>,
    /// The tails of the list cells that have a vertex.
    tails: FxHashSet<PartId>,
    /// The vertex of what the last step wrote.
    result: Option<VertexId>,
}

/// Whether a part must have a vertex of its own.
fn stands_out(part: &Part) -> bool {
    part.tag.is_some()
        || part.marks.is_next()
        || part.marks.is_last()
        || part.marks.has(Mark::Copy)
        || part.marks.has(Mark::Reducible)
}

impl Builder<'_> {
    fn add(&mut self, key: Key, cell: Option<Key>, span: Span) -> VertexId {
        self.vertices.push(Vertex::blank(key, cell, span));
        VertexId(self.vertices.len() - 1)
    }

    fn vertex(&mut self, part: PartId) -> VertexId {
        let outline = self.outline;
        if let Some(&made) = self.made.get(&part) {
            return if self.is_drawn_at_each_use(part) {
                self.repeated(made)
            } else {
                made
            };
        }
        if let Some(result) = self.result_that_is(part) {
            self.made.insert(part, result);
            let vertex = &mut self.vertices[result.0];
            vertex.other_keys.push(outline[part].key);
            vertex.tag.get_or_insert((Tag(1), String::new()));
            return result;
        }
        let id = self.add(outline[part].key, outline[part].cell, outline[part].span);
        if outline[part].marks.is_last() && self.has_few_uses(part) {
            self.result = Some(id);
        }
        self.made.insert(part, id);
        let binder = self.binder_of(part);
        let kind = self.kind_of(part);
        let is_repeated = self.is_drawn_at_each_use(part);
        let vertex = &mut self.vertices[id.0];
        vertex.marks = outline[part].marks;
        vertex.binder = binder;
        vertex.onward = outline[part].onward.map(usize::from);
        vertex.tag = outline[part].tag.zip(outline.tag_label(part));
        if let Some((_, name)) = &mut vertex.tag
            && outline.holds_a_pattern(part)
        {
            // It goes by the names of its variables, which stand above it.
            name.clear();
        }
        if is_repeated {
            vertex.tag = None;
        }
        vertex.kind = kind;
        vertex.is_cut = matches!(outline[part].kind, PartKind::Elided);
        let (label, tone) = deep(|| match &outline[part].kind {
            _ if let Some(label) = self.written_form(part, id) => label,
            PartKind::App if let Some(label) = self.literal(part) => label,
            PartKind::App => self.application(part, id),
            PartKind::Lam(_) => self.lambdas(part, id),
            PartKind::Form(shape) => self.form(part, shape, id),
            PartKind::Indirection => {
                self.link_all(id, outline.children(part));
                (INDIRECTION.into(), Tone::Plain)
            }
            kind => self.leaf(part, kind),
        });
        if self.vertices[id.0].children.is_empty() {
            self.vertices[id.0].kind = VertexKind::Node;
        }
        self.vertices[id.0].label = label;
        self.vertices[id.0].tone = tone;
        id
    }

    /// The text writes a small value at each use. In the step that computes it, it is drawn once, so
    /// that all its uses are seen to get it.
    fn result_that_is(&self, part: PartId) -> Option<VertexId> {
        let cell = self.outline[part].cell?;
        let is_merged = self.detail == Detail::Calls && !self.outline.is_lambda();
        self.result
            .filter(|result| is_merged && self.vertices[result.0].cell == Some(cell))
    }

    fn has_few_uses(&self, part: PartId) -> bool {
        let outline = self.outline;
        let uses = outline
            .ids()
            .filter(|&other| outline[other].cell == outline[part].cell);
        uses.count() <= MOST_MERGED
    }

    fn leaf(&self, part: PartId, kind: &PartKind) -> (String, Tone) {
        let outline = self.outline;
        let (label, tone) = leaf(kind, &outline.style).unwrap_or_default();
        match outline[part].tag {
            Some(tag) if self.is_drawn_at_each_use(part) && outline.is_lambda() => {
                (label, Tone::Shared(tag))
            }
            // An operator that is passed as an argument must not seem to join its neighbours.
            _ if tone == Tone::Operator && self.detail == Detail::Calls => {
                (outline.plain(part), tone)
            }
            _ => (label, tone),
        }
    }

    /// Among whole calls, a number gets wires only in the step that computes it.
    fn is_drawn_at_each_use(&self, part: PartId) -> bool {
        let Part { kind, marks, .. } = &self.outline[part];
        let is_number = matches!(
            kind,
            PartKind::Atom(Atom::Int(_) | Atom::Real(_) | Atom::Char(_))
        );
        self.detail == Detail::Calls && is_number && !marks.is_last() && !marks.is_next()
    }

    fn repeated(&mut self, first: VertexId) -> VertexId {
        let mut again = self.vertices[first.0].clone();
        again.key = again.key.child(self.vertices.len());
        self.vertices.push(again);
        VertexId(self.vertices.len() - 1)
    }

    fn kind_of(&self, part: PartId) -> VertexKind {
        let outline = self.outline;
        let (head, _) = outline.spine(part, |_| false);
        let is_one_vertex = |partial: PartId| !stands_out(&outline[outline.function(partial)]);
        match &outline[head].kind {
            _ if matches!(outline[part].kind, PartKind::Indirection) => VertexKind::Indirection,
            _ if self.detail == Detail::EveryNode || outline.is_lambda() => VertexKind::Node,
            _ if outline.cell(part).is_some() && is_one_vertex(part) => VertexKind::ListCell,
            PartKind::Lam(_) if head == part => VertexKind::Form,
            PartKind::Form(shape) if head == part || shape.is_case() => VertexKind::Form,
            PartKind::Atom(Atom::Prim(prim)) if prim.is_range() || *prim == Prim::Section => {
                VertexKind::Form
            }
            _ => VertexKind::Node,
        }
    }

    /// A comprehension has the parts that were written in it, and a variable of a pattern binding
    /// has the right side of that.
    fn written_form(&mut self, part: PartId, id: VertexId) -> Option<(String, Tone)> {
        let outline = self.outline;
        if self.detail == Detail::EveryNode {
            return None;
        }
        let (label, tone, parts) = match outline.selection(part) {
            Some((.., holder)) => (outline.tag_label(part)?, Tone::Plain, vec![holder]),
            None => {
                let (label, parts) = outline.comprehension(part)?;
                self.vertices[id.0].kind = VertexKind::Form;
                (label, Tone::Keyword, parts)
            }
        };
        let way = outline[part]
            .onward
            .map(|_| outline.way_from(part))
            .unwrap_or_default();
        let is_on_the_way = |&inner: &PartId| way.contains(&outline.direct(inner));
        self.vertices[id.0].onward = parts.iter().position(is_on_the_way);
        self.link_all(id, &parts);
        Some((label, tone))
    }

    fn link_all(&mut self, parent: VertexId, children: &[PartId]) {
        for &child in children {
            let child = self.vertex(child);
            self.vertices[parent.0].children.push(child);
        }
    }

    /// A short list, range or section of mere leaves reads better as its text than as vertices.
    fn literal(&self, part: PartId) -> Option<(String, Tone)> {
        let outline = self.outline;
        if self.detail != Detail::Calls
            || outline.style.is_lambda()
            || outline[part].leads_on_through(ARGUMENT)
            || !self.is_small_and_inert(part)
        {
            return None;
        }
        let text = outline.plain(part);
        if text.chars().count() > LONGEST_LITERAL {
            return None;
        }
        let (head, _) = outline.spine(part, |_| false);
        let is_section = matches!(
            outline[head].kind,
            PartKind::Atom(Atom::Prim(Prim::Section))
        ) && text.ends_with(')');
        let is_one_word =
            text.starts_with(['[', '"']) && text.ends_with([']', '"']) && !text.contains(' ');
        let is_string = outline.cell(part).is_some() && text.starts_with('"');
        // A list that is being built is drawn as cells to its end.
        let is_in_a_row =
            outline.cell(part).is_some() && (part == Outline::ROOT || self.tails.contains(&part));
        if is_one_word && !is_in_a_row || is_string {
            Some((text, Tone::Literal))
        } else if is_section {
            Some((text, Tone::Operator))
        } else {
            None
        }
    }

    /// Whether only a few atoms and applications lie below a part, and none of them stands out.
    fn is_small_and_inert(&self, part: PartId) -> bool {
        let outline = self.outline;
        let mut pending = outline.children(part).to_vec();
        let mut count = 0;
        while let Some(inner) = pending.pop() {
            count += 1;
            let is_inert = matches!(outline[inner].kind, PartKind::App | PartKind::Atom(_))
                && !stands_out(&outline[inner]);
            if !is_inert || count > 4 * LONGEST_LITERAL {
                return false;
            }
            pending.extend(outline.children(inner));
        }
        true
    }

    fn is_case(&self, part: PartId) -> bool {
        matches!(&self.outline[part].kind, PartKind::Form(shape) if shape.is_case())
    }

    /// A call is labelled with its function's name if it has one to show. Otherwise it is an `@`,
    /// with the function as its first child.
    fn application(&mut self, part: PartId, id: VertexId) -> (String, Tone) {
        let outline = self.outline;
        let (head, applications) = self.call(part);
        let inspects = self.is_case(head) && applications.len() == 1;
        let name = match &outline[head].kind {
            _ if stands_out(&outline[head]) => None,
            PartKind::Form(_) if inspects => Some(("case".into(), Tone::Keyword)),
            _ if self.detail == Detail::EveryNode => None,
            PartKind::Atom(Atom::Int(_) | Atom::Real(_) | Atom::Char(_))
            | PartKind::Numeral(_)
            | PartKind::Elided => None,
            PartKind::Atom(Atom::Prim(prim)) if prim.is_range() && !outline.is_lambda() => {
                Some(("[..]".into(), Tone::Keyword))
            }
            kind => leaf(kind, &outline.style),
        };
        let into_argument = applications
            .iter()
            .rposition(|&application| outline[application].leads_on_through(ARGUMENT));
        let arguments: Vec<PartId> = applications
            .iter()
            .map(|&application| outline.argument(application))
            .collect();
        let Some(name) = name else {
            if let Some(position) = into_argument {
                self.vertices[id.0].onward = Some(position + 1);
            }
            self.link_all(id, &[&[head], &arguments[..]].concat());
            return ("@".into(), Tone::Plain);
        };
        if let (VertexKind::ListCell, &[_, tail]) = (self.vertices[id.0].kind, &arguments[..]) {
            self.tails.insert(tail);
        }
        self.vertices[id.0].onward = into_argument;
        self.vertices[id.0].binder = self.binder_of(head);
        self.link_all(id, &arguments);
        // The alternatives of a `case` follow the term that it inspects.
        if let PartKind::Form(shape) = &outline[head].kind {
            self.made.insert(head, id);
            self.form(head, shape, id);
            self.vertices[id.0].onward =
                into_argument.or(outline[head].onward.map(|clause| 1 + usize::from(clause)));
        }
        name
    }

    /// The applications that are drawn as one vertex with `part`, innermost first, and their
    /// function.
    fn call(&self, part: PartId) -> (PartId, Vec<PartId>) {
        let outline = self.outline;
        let mut head = outline.function(part);
        let mut applications = vec![part];
        while self.detail == Detail::Calls
            && applications.len() < MOST_ARGUMENTS
            && matches!(outline[head].kind, PartKind::App)
            && !stands_out(&outline[head])
            && !self.is_case(outline.function(head))
        {
            applications.insert(0, head);
            head = outline.function(head);
        }
        (head, applications)
    }

    fn binder_of(&self, part: PartId) -> Option<Key> {
        self.made
            .get(&self.outline.binder(part)?)
            .map(|made| self.vertices[made.0].key)
    }

    fn lambdas(&mut self, mut part: PartId, id: VertexId) -> (String, Tone) {
        let outline = self.outline;
        let mut parameters = Vec::new();
        while let PartKind::Lam(parameter) = outline[part].kind {
            parameters.push(parameter.as_str());
            self.made.insert(part, id);
            if outline[part].marks.has(Mark::Renamed) {
                self.vertices[id.0].marks.add(Mark::Renamed);
            }
            part = outline.body(part);
            if self.detail == Detail::EveryNode
                || stands_out(&outline[part])
                || parameters.len() == MOST_PARAMETERS
                || parameter.as_str().is_empty()
            {
                break;
            }
        }
        self.link_all(id, &[part]);
        (format!("λ{}", parameters.join(" ")), Tone::Binder)
    }

    fn form(&mut self, part: PartId, shape: &Shape, id: VertexId) -> (String, Tone) {
        let outline = self.outline;
        let Some(matcher) = shape.as_match() else {
            self.link_all(id, outline.children(part));
            let keyword = if shape.is_group() { "letrec" } else { "let" };
            let names: Vec<&str> = shape.let_names().iter().map(|name| name.as_str()).collect();
            return (format!("{keyword} {}", names.join(" ")), Tone::Keyword);
        };
        match matcher.style {
            MatchStyle::Lambda if let [clause] = &matcher.clauses[..] => {
                self.link_all(id, outline.children(part));
                let patterns = outline.heading(clause, matcher.style);
                (format!("λ{patterns}"), Tone::Binder)
            }
            MatchStyle::Case | MatchStyle::Lambda => {
                self.clauses(part, id, &matcher.clauses, MatchStyle::Case, "->");
                ("case".into(), Tone::Keyword)
            }
            MatchStyle::Equations(name) => {
                self.clauses(part, id, &matcher.clauses, matcher.style, "=");
                (name.to_string(), Tone::Name)
            }
        }
    }

    /// Each clause gets a vertex for its left side, with its body below.
    fn clauses(
        &mut self,
        part: PartId,
        id: VertexId,
        clauses: &[Clause],
        style: MatchStyle,
        arrow: &str,
    ) {
        let outline = self.outline;
        for (position, (clause, &body)) in clauses.iter().zip(outline.children(part)).enumerate() {
            // A left side is no node, so it takes a position that no child has.
            let key = outline[part].key.child(position).child(usize::MAX - 1);
            let branch = self.add(key, outline[part].cell, clause.span);
            let vertex = &mut self.vertices[branch.0];
            vertex.label = format!("{} {arrow}", outline.heading(clause, style));
            vertex.tone = Tone::Binder;
            if outline[part].leads_on_through(position) {
                vertex.onward = Some(0);
            }
            self.vertices[id.0].children.push(branch);
            self.link_all(branch, &[body]);
        }
    }
}
