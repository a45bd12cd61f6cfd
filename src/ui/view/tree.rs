//! The two browsable trees: the current term, and the program as parsed.

use ratatui::layout::Rect;
use rustc_hash::FxHashSet;

use super::browser::{Browser, Kind, Row, SHORT_LABEL, unfolded};
use super::moved;
use crate::draw::{Emphasis, Glyph, glyphs, vertex_glyphs};
use crate::scene::{Detail, Diagram, Tone, VertexId, shorten};
use crate::syntax::{BranchKind, ParseTree};
use crate::types::Sites;
use crate::ui::lane::Lane;
use crate::ui::stepper::Pane;
use crate::ui::surface::{Surface, Target};

/// The columns kept for a label that has a type after it.
const TYPED_LABEL: usize = 24;

fn term_rows(diagram: &Diagram, lane: &Lane) -> Vec<Row> {
    let mut rows = Vec::new();
    let mut listed = FxHashSet::default();
    let mut pending = vec![(Diagram::ROOT, 0)];
    while let Some((id, depth)) = pending.pop() {
        let vertex = &diagram[id];
        let kind = if !listed.insert(id) {
            Kind::Reference
        } else if vertex.is_cut || lane.folded.contains(&vertex.key) {
            Kind::Closed
        } else if vertex.children.is_empty() {
            Kind::Leaf
        } else {
            Kind::Open
        };
        rows.push(Row {
            depth,
            item: id.0,
            kind,
        });
        if kind == Kind::Open {
            pending.extend(
                vertex
                    .children
                    .iter()
                    .rev()
                    .map(|&child| (child, depth + 1)),
            );
        }
    }
    rows
}

fn program_rows(tree: &ParseTree, folded: &FxHashSet<usize>) -> Vec<Row> {
    unfolded(tree.branches.iter().map(|branch| branch.depth), folded)
}

/// The first press selects the next redex, or the root; later ones move from there.
pub fn move_in_term(lane: &mut Lane, detail: Detail, by: i64) {
    let now = lane.timeline.now();
    let diagram = now.scene.diagram(detail);
    let rows = term_rows(diagram, lane);
    let vertices: Vec<_> = rows
        .iter()
        .filter(|row| row.kind != Kind::Reference)
        .map(|row| &diagram[VertexId(row.item)])
        .collect();
    let current = vertices
        .iter()
        .position(|vertex| Some(vertex.key) == lane.selected);
    let target = match current {
        Some(current) => current
            .saturating_add_signed(by as isize)
            .min(vertices.len() - 1),
        None => vertices
            .iter()
            .position(|vertex| vertex.marks.is_next())
            .unwrap_or(0),
    };
    lane.select(Some(vertices[target].key));
}

pub fn moved_branch(
    tree: &ParseTree,
    folded: &FxHashSet<usize>,
    from: Option<usize>,
    by: i64,
) -> Option<usize> {
    let rows = program_rows(tree, folded);
    let current = rows.iter().position(|row| Some(row.item) == from);
    moved(&rows, current, by).map(|row| row.item)
}

pub fn draw_term(surface: &mut Surface, area: Rect, lane: &mut Lane, pane: &mut Pane) {
    let now = lane.timeline.now();
    let diagram = now.scene.diagram(Detail::Calls);
    let selection = lane.selection(&now.scene);
    let rows = term_rows(diagram, lane);
    let vertex = |row: &Row| &diagram[VertexId(row.item)];
    let selected = rows
        .iter()
        .position(|row| Some(vertex(row).key) == selection.node);
    let next = rows.iter().position(|row| vertex(row).marks.is_next());
    let label = |row: &Row| match (row.kind, &vertex(row).tag) {
        (Kind::Reference, Some((tag, name))) => {
            let label = if name.is_empty() {
                &vertex(row).label
            } else {
                name
            };
            glyphs(&format!("↑ {label}"), Tone::Shared(*tag), Emphasis::None)
        }
        _ => {
            let label = vertex_glyphs(diagram, VertexId(row.item), selection);
            let written = lane
                .types
                .as_ref()
                .and_then(|types| types.get(&vertex(row).key));
            with_type(label, written.map(String::as_str))
        }
    };
    let browser = Browser {
        rows: &rows,
        selected,
        centre: selected.or(next).unwrap_or(0),
        above: diagram.above,
        label_width: if lane.types.is_some() {
            TYPED_LABEL
        } else {
            SHORT_LABEL
        },
    };
    browser.draw(surface, area, pane, label, |row| {
        Target::Node(vertex(row).key)
    });
}

pub fn draw_program(
    surface: &mut Surface,
    area: Rect,
    tree: &ParseTree,
    folded: &FxHashSet<usize>,
    branch: Option<usize>,
    sites: Option<&Sites>,
    pane: &mut Pane,
) {
    let rows = program_rows(tree, folded);
    if rows.is_empty() {
        return;
    }
    let selected = rows.iter().position(|row| Some(row.item) == branch);
    let browser = Browser {
        rows: &rows,
        selected,
        centre: selected.unwrap_or(0),
        above: 0,
        label_width: if sites.is_some() {
            TYPED_LABEL
        } else {
            SHORT_LABEL
        },
    };
    let label = |row: &Row| branch_label(tree, row.item, sites);
    browser.draw(surface, area, pane, label, |row| Target::Branch(row.item));
}

fn branch_label(tree: &ParseTree, branch: usize, sites: Option<&Sites>) -> Vec<Glyph> {
    let branch = &tree.branches[branch];
    let tone = match branch.kind {
        BranchKind::Construct => Tone::Keyword,
        BranchKind::Binder => Tone::Binder,
        BranchKind::Name => Tone::Plain,
        BranchKind::Operator => Tone::Operator,
        BranchKind::SetAside => Tone::Muted,
        BranchKind::Literal => Tone::Literal,
    };
    let mut label = glyphs(&shorten(&branch.label, 200), tone, Emphasis::None);
    let Some(sites) = sites else {
        return label;
    };
    if let Some(name) = branch.defines
        && let Some(written) = sites.of_definition(name, branch.span)
    {
        label.extend(glyphs(&format!("  {name}"), Tone::Muted, Emphasis::None));
        return with_type(label, Some(written));
    }
    with_type(label, sites.of_term(branch.span))
}

fn with_type(mut label: Vec<Glyph>, written: Option<&str>) -> Vec<Glyph> {
    if let Some(written) = written {
        label.extend(glyphs(
            &format!(" :: {written}"),
            Tone::Muted,
            Emphasis::None,
        ));
    }
    label
}
