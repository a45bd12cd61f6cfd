//! A state as labelled vertices and ordered edges, ready to be laid out or browsed.

use rustc_hash::FxHashMap;

use super::outline::{Outline, Part, PartId, PartKind};
use super::print::{is_case, leaf};
use super::{Key, Mark, Marks, Tag, Tone};
use crate::source::Span;
use crate::term::{Atom, MatchStyle, Prim, Shape, deep};

/// A call with more arguments is drawn as several vertices, which can fold.
const MOST_ARGUMENTS: usize = 5;
const LONGEST_LITERAL: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    /// One `@` for each application, as the machine has them.
    EveryNode,
    /// A function with its arguments is one vertex, and so is a run of lambdas.
    Calls,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VertexId(pub usize);

#[derive(Clone, Debug, PartialEq)]
pub struct Vertex {
    pub key: Key,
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
        let (label, children, marks) = Default::default();
        Vertex {
            key,
            cell,
            label,
            tone: Tone::Plain,
            children,
            onward: None,
            marks,
            tag: None,
            span,
            binder: None,
            is_cut: false,
        }
    }

    /// Its tag, if it has one, belongs to its target.
    pub fn is_indirection(&self) -> bool {
        self.label == INDIRECTION
    }
}

/// The vertices are in the order a walk from the root first meets them.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagram {
    pub vertices: Vec<Vertex>,
    /// How many levels lie above the root and were left out.
    pub above: usize,
}

impl std::ops::Index<VertexId> for Diagram {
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
        };
        builder.vertex(Outline::ROOT);
        Diagram {
            vertices: builder.vertices,
            above: outline.above,
        }
    }

    /// A tree that is given in reading order, each vertex with its depth. One with several roots gets another above them.
    pub fn of_tree(nodes: Vec<(usize, Vertex)>) -> Diagram {
        let has_one_root = nodes.iter().filter(|(depth, _)| *depth == 0).count() == 1;
        let top = Vertex {
            label: "·".into(),
            tone: Tone::Muted,
            ..Vertex::blank(Key(u64::MAX), None, Span::NONE)
        };
        let (mut vertices, mut path): (Vec<Vertex>, Vec<usize>) = if has_one_root {
            (Vec::new(), Vec::new())
        } else {
            (vec![top], vec![0])
        };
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
        if let Some(&made) = self.made.get(&part) {
            return made;
        }
        let outline = self.outline;
        let id = self.add(outline[part].key, outline[part].cell, outline[part].span);
        self.made.insert(part, id);
        let binder = self.binder_of(part);
        let vertex = &mut self.vertices[id.0];
        (vertex.marks, vertex.binder) = (outline[part].marks, binder);
        vertex.onward = outline[part].onward.map(usize::from);
        vertex.tag = outline[part].tag.zip(outline.tag_label(part));
        vertex.is_cut = matches!(outline[part].kind, PartKind::Elided);
        let (label, tone) = deep(|| match &outline[part].kind {
            PartKind::App if let Some(label) = self.literal(part) => label,
            PartKind::App => self.application(part, id),
            PartKind::Lam(_) => self.lambdas(part, id),
            PartKind::Form(shape) => self.form(part, shape, id),
            PartKind::Indirection => {
                self.link_all(id, outline.children(part));
                (INDIRECTION.into(), Tone::Plain)
            }
            kind => leaf(kind, &outline.style).unwrap_or_default(),
        });
        (self.vertices[id.0].label, self.vertices[id.0].tone) = (label, tone);
        id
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
        let is_worth_trying = self.detail == Detail::Calls
            && !outline.style.is_lambda()
            && outline[part].onward != Some(1);
        let (mut pending, mut count) = (outline.children(part).to_vec(), 0);
        while let Some(inner) = pending.pop() {
            count += 1;
            let is_inert = matches!(outline[inner].kind, PartKind::App | PartKind::Atom(_))
                && !stands_out(&outline[inner]);
            (is_worth_trying && is_inert && count <= 4 * LONGEST_LITERAL).then_some(())?;
            pending.extend(outline.children(inner));
        }
        let text = outline.plain(part);
        let is_section = matches!(
            outline[outline.spine(part, |_| false).0].kind,
            PartKind::Atom(Atom::Prim(Prim::Section))
        ) && text.ends_with(')');
        let is_list =
            text.starts_with(['[', '"']) && text.ends_with([']', '"']) && !text.contains(' ')
                || outline.cell(part).is_some() && text.starts_with('"');
        (text.chars().count() <= LONGEST_LITERAL && (is_list || is_section)).then_some((
            text,
            if is_list {
                Tone::Literal
            } else {
                Tone::Operator
            },
        ))
    }

    fn application(&mut self, part: PartId, id: VertexId) -> (String, Tone) {
        let outline = self.outline;
        let (head, applications) = self.call(part);
        let inspects = matches!(&outline[head].kind, PartKind::Form(shape) if is_case(shape))
            && applications.len() == 1;
        let name = match &outline[head].kind {
            _ if stands_out(&outline[head]) => None,
            PartKind::Form(_) if inspects => Some(("case".into(), Tone::Keyword)),
            _ if self.detail == Detail::EveryNode => None,
            PartKind::Atom(Atom::Int(_) | Atom::Char(_))
            | PartKind::Numeral(_)
            | PartKind::Elided => None,
            kind => leaf(kind, &outline.style),
        };
        let into_argument = applications
            .iter()
            .rposition(|&application| outline[application].onward == Some(1));
        let arguments: Vec<PartId> = applications
            .iter()
            .map(|&application| outline.argument(application))
            .collect();
        let Some(name) = name else {
            self.vertices[id.0].onward = into_argument
                .map(|position| position + 1)
                .or(self.vertices[id.0].onward);
            self.link_all(id, &[&[head], &arguments[..]].concat());
            return ("@".into(), Tone::Plain);
        };
        (self.vertices[id.0].onward, self.vertices[id.0].binder) =
            (into_argument, self.binder_of(head));
        self.link_all(id, &arguments);
        if let PartKind::Form(shape) = &outline[head].kind {
            self.made.insert(head, id);
            self.form(head, shape, id);
            self.vertices[id.0].onward =
                into_argument.or(outline[head].onward.map(|clause| 1 + usize::from(clause)));
        }
        name
    }

    /// The applications that are drawn as one vertex with `part`, innermost first, and their function.
    fn call(&self, part: PartId) -> (PartId, Vec<PartId>) {
        let outline = self.outline;
        let (mut head, mut applications) = (outline.children(part)[0], vec![part]);
        while self.detail == Detail::Calls
            && applications.len() < MOST_ARGUMENTS
            && matches!(outline[head].kind, PartKind::App)
            && !stands_out(&outline[head])
            && !matches!(&outline[outline.children(head)[0]].kind, PartKind::Form(shape) if is_case(shape))
        {
            applications.insert(0, head);
            head = outline.children(head)[0];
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
            part = outline.children(part)[0];
            if self.detail == Detail::EveryNode
                || stands_out(&outline[part])
                || parameters.len() == 4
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
            let names: Vec<&str> = shape.binders(1).iter().map(|name| name.as_str()).collect();
            return (
                format!(
                    "{} {}",
                    if shape.is_group() { "letrec" } else { "let" },
                    names.join(" ")
                ),
                Tone::Keyword,
            );
        };
        let (label, arrow) = match matcher.style {
            MatchStyle::Lambda if matcher.clauses.len() == 1 => {
                self.link_all(id, outline.children(part));
                return (
                    format!("λ{}", outline.heading(&matcher.clauses[0], matcher.style)),
                    Tone::Binder,
                );
            }
            MatchStyle::Case | MatchStyle::Lambda => (("case".into(), Tone::Keyword), "->"),
            MatchStyle::Equations(name) => ((name.to_string(), Tone::Name), "="),
        };
        for (position, (clause, &body)) in matcher
            .clauses
            .iter()
            .zip(outline.children(part))
            .enumerate()
        {
            let branch = self.add(
                outline[part].key.child(position).child(usize::MAX - 1),
                outline[part].cell,
                clause.span,
            );
            self.vertices[branch.0].label = format!(
                "{} {arrow}",
                outline.heading(
                    clause,
                    if arrow == "=" {
                        matcher.style
                    } else {
                        MatchStyle::Case
                    }
                )
            );
            self.vertices[branch.0].tone = Tone::Binder;
            self.vertices[branch.0].onward =
                (outline[part].onward.map(usize::from) == Some(position)).then_some(0);
            self.vertices[id.0].children.push(branch);
            self.link_all(branch, &[body]);
        }
        label
    }
}
