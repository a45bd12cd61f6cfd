//! The two browsable trees: the current term, and the program as parsed.
//!
//! Both are lists of rows with depths. Only the rows on screen and their ancestors are handed to
//! the widget, re-rooted so that no row is indented out of the pane.

use ratatui::layout::Rect;
use ratatui::text::Line;
use ratatui::widgets::StatefulWidget;
use rustc_hash::FxHashSet;
use tui_tree_widget::{Tree, TreeItem, TreeState};

use crate::draw::{Emphasis, Glyph, crop, glyphs, vertex_glyphs, wrap};
use crate::scene::{Detail, Diagram, Tone, VertexId};
use crate::syntax::{BranchKind, ParseTree};
use crate::types::Sites;
use crate::ui::lane::Lane;
use crate::ui::stepper::Pane;
use crate::ui::surface::{Surface, Target, row, styled};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Leaf,
    Open,
    Closed,
    /// A shared node that has its own row further up.
    Reference,
}

#[derive(Clone, Copy)]
pub(super) struct Row {
    depth: usize,
    /// The vertex or branch that it shows.
    pub item: usize,
    kind: Kind,
}

fn term_rows(diagram: &Diagram, lane: &Lane) -> Vec<Row> {
    let (mut rows, mut listed, mut pending) =
        (Vec::new(), FxHashSet::default(), vec![(Diagram::ROOT, 0)]);
    while let Some((id, depth)) = pending.pop() {
        let vertex = &diagram[id];
        let kind = match () {
            _ if !listed.insert(id) => Kind::Reference,
            _ if vertex.is_cut || lane.folded.contains(&vertex.key) => Kind::Closed,
            _ if vertex.children.is_empty() => Kind::Leaf,
            _ => Kind::Open,
        };
        rows.push(Row {
            depth,
            item: id.0,
            kind,
        });
        pending.extend(
            vertex
                .children
                .iter()
                .rev()
                .filter(|_| kind == Kind::Open)
                .map(|&child| (child, depth + 1)),
        );
    }
    rows
}

/// The rows of a tree that is given as the depth of each item, in reading order.
pub(super) fn unfolded(depths: impl Iterator<Item = usize>, folded: &FxHashSet<usize>) -> Vec<Row> {
    let (mut rows, mut depths): (Vec<Row>, _) = (Vec::new(), depths.enumerate().peekable());
    while let Some((item, depth)) = depths.next() {
        if rows
            .last()
            .is_none_or(|last| last.kind != Kind::Closed || depth <= last.depth)
        {
            let kind = match depths.peek().is_some_and(|&(_, next)| next > depth) {
                false => Kind::Leaf,
                true if folded.contains(&item) => Kind::Closed,
                true => Kind::Open,
            };
            rows.push(Row { depth, item, kind });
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
    let target = match vertices
        .iter()
        .position(|vertex| Some(vertex.key) == lane.selected)
    {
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
    rows.get(current.map_or(0, |current| current.saturating_add_signed(by as isize)))
        .or(rows.last())
        .map(|row| row.item)
}

pub fn draw_term(surface: &mut Surface, area: Rect, lane: &mut Lane, pane: &mut Pane) {
    let now = lane.timeline.now();
    let (diagram, selection) = (now.scene.diagram(Detail::Calls), lane.selection(&now.scene));
    let rows = term_rows(diagram, lane);
    let vertex = |row: &Row| &diagram[VertexId(row.item)];
    let selected = rows
        .iter()
        .position(|row| Some(vertex(row).key) == selection.node);
    let next = rows.iter().position(|row| vertex(row).marks.is_next());
    let label = |row: &Row| match (row.kind, &vertex(row).tag) {
        (Kind::Reference, Some((tag, label))) => {
            glyphs(&format!("↑ {label}"), Tone::Shared(*tag), Emphasis::None)
        }
        _ => with_type(
            vertex_glyphs(diagram, VertexId(row.item), selection),
            lane.types
                .as_ref()
                .and_then(|types| types.get(&vertex(row).key))
                .map(String::as_str),
        ),
    };
    let browser = Browser {
        rows: &rows,
        selected,
        centre: selected.or(next).unwrap_or(0),
        above: diagram.above,
        label_width: if lane.types.is_some() { 24 } else { 11 },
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
    let selected = rows.iter().position(|row| Some(row.item) == branch);
    let label = |row: &Row| {
        let branch = &tree.branches[row.item];
        let tone = match branch.kind {
            BranchKind::Construct => Tone::Keyword,
            BranchKind::Binder => Tone::Binder,
            BranchKind::Name => Tone::Plain,
            BranchKind::Operator => Tone::Operator,
            BranchKind::SetAside => Tone::Muted,
            BranchKind::Literal => Tone::Literal,
        };
        let label = glyphs(
            &crate::scene::shorten(&branch.label, 200),
            tone,
            Emphasis::None,
        );
        match branch
            .defines
            .zip(sites)
            .and_then(|(name, sites)| Some((name, sites.of_definition(name, branch.span)?)))
        {
            Some((name, written)) => with_type(
                [
                    label,
                    glyphs(&format!("  {name}"), Tone::Muted, Emphasis::None),
                ]
                .concat(),
                Some(written),
            ),
            None => with_type(label, sites.and_then(|sites| sites.of_term(branch.span))),
        }
    };
    if !rows.is_empty() {
        Browser {
            rows: &rows,
            selected,
            centre: selected.unwrap_or(0),
            above: 0,
            label_width: if sites.is_some() { 24 } else { 11 },
        }
        .draw(surface, area, pane, label, |row| Target::Branch(row.item));
    }
}

fn with_type(mut label: Vec<Glyph>, written: Option<&str>) -> Vec<Glyph> {
    label.extend(
        written
            .into_iter()
            .flat_map(|written| glyphs(&format!(" :: {written}"), Tone::Muted, Emphasis::None)),
    );
    label
}

pub(super) struct Browser<'a> {
    pub rows: &'a [Row],
    pub selected: Option<usize>,
    /// The row to keep in view.
    pub centre: usize,
    pub above: usize,
    /// How many columns a row needs beside its indentation.
    pub label_width: usize,
}

impl Browser<'_> {
    /// The rows under the highest ancestor of the centre that leaves room for it, cut off where
    /// they would be indented too far, each with its place in the whole list.
    fn rerooted(&self, deepest: usize) -> (usize, Vec<(usize, Row)>) {
        let depth = self.rows[self.centre].depth;
        let base = if depth <= deepest {
            0
        } else {
            depth + 2 - deepest
        };
        let start = if base == 0 {
            0
        } else {
            self.rows[..=self.centre]
                .iter()
                .rposition(|row| row.depth == base)
                .unwrap_or(0)
        };
        let inside = self
            .rows
            .iter()
            .enumerate()
            .skip(start)
            .take_while(|&(index, row)| base == 0 || index == start || row.depth > base);
        let shown = inside
            .filter(|(_, row)| row.depth - base <= deepest)
            .map(|(index, row)| {
                let is_cut_off = row.depth - base == deepest && row.kind == Kind::Open;
                (
                    index,
                    Row {
                        depth: row.depth - base,
                        kind: if is_cut_off { Kind::Closed } else { row.kind },
                        ..*row
                    },
                )
            });
        (base, shown.collect())
    }

    pub fn draw(
        &self,
        surface: &mut Surface,
        mut area: Rect,
        pane: &mut Pane,
        label: impl Fn(&Row) -> Vec<Glyph>,
        target: impl Fn(&Row) -> Target,
    ) {
        if area.width < 12 {
            return;
        }
        let (base, rows) =
            self.rerooted((usize::from(area.width).saturating_sub(self.label_width) / 2).max(4));
        if base + self.above > 0 && area.height > 1 {
            surface.line(
                row(area, 0),
                styled(
                    format!("↑ {} above", base + self.above),
                    surface.theme.muted,
                ),
            );
            area = Rect {
                y: area.y + 1,
                height: area.height - 1,
                ..area
            };
        }
        let height = usize::from(area.height);
        let centre = rows
            .iter()
            .position(|&(index, _)| index == self.centre)
            .unwrap_or(0);
        let margin = (height / 3).min(4);
        let first = pane.drawn_from.clamp(
            (centre + margin + 1).saturating_sub(height),
            centre.saturating_sub(margin),
        );
        pane.drawn_from = first.min(rows.len().saturating_sub(height));
        let visible = &rows[pane.drawn_from..rows.len().min(pane.drawn_from + height)];
        let mut listed: Vec<(usize, Row)> = Vec::new();
        for &(index, row) in rows[..pane.drawn_from].iter().rev() {
            if row.depth < listed.last().unwrap_or(&visible[0]).1.depth {
                listed.push((index, row));
            }
        }
        listed.reverse();
        let ancestors = listed.len();
        listed.extend(visible);

        let mut state = TreeState::default();
        let mut path = Vec::new();
        for &(index, row) in &listed {
            path.truncate(row.depth);
            path.push(index);
            if row.kind == Kind::Open {
                state.open(path.clone());
            }
            if self.selected == Some(index) {
                state.select(path.clone());
            }
        }
        // A note that does not fit is left out whole.
        let fitted = |row: &Row| {
            let room = usize::from(area.width).saturating_sub(2 * row.depth + 2);
            if self.label_width > 11 {
                Some(crop(&label(row), room))
            } else {
                wrap(&label(row), room).into_iter().next()
            }
        };
        let items = items(&mut &listed[..], 0, &|row| {
            Line::from(surface.spans(&fitted(row).unwrap_or_default()))
        });
        if let Ok(tree) = Tree::new(&items) {
            let tree = tree
                .highlight_style(surface.theme.selected)
                .node_open_symbol("▼ ")
                .node_closed_symbol("▶ ");
            // The widget can scroll only once it has been drawn and knows how many rows it has.
            tree.clone()
                .render(area, &mut surface.buffer.clone(), &mut state);
            state.scroll_up(usize::MAX);
            state.scroll_down(ancestors);
            tree.render(area, surface.buffer, &mut state);
        }
        for (line, (_, shown)) in visible.iter().enumerate() {
            surface.hit(row(area, line), target(shown));
        }
    }
}

/// Takes the rows at `depth` from the front of `rows`, each with the rows below it. Their places in
/// the list identify them, since a shared node can be two children of one parent.
fn items(
    rows: &mut &[(usize, Row)],
    depth: usize,
    label: &impl Fn(&Row) -> Line<'static>,
) -> Vec<TreeItem<'static, usize>> {
    let mut siblings = Vec::new();
    while let Some((&(index, row), rest)) = rows
        .split_first()
        .filter(|((_, row), _)| row.depth == depth)
    {
        *rows = rest;
        let mut children = items(rows, depth + 1, label);
        // A child that is off screen or folded away still makes its parent show an arrow.
        if children.is_empty() && matches!(row.kind, Kind::Open | Kind::Closed) {
            children.push(TreeItem::new_leaf(usize::MAX, ""));
        }
        siblings.extend(TreeItem::new(index, label(&row), children).ok());
    }
    siblings
}
