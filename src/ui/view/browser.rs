//! A foldable tree, given as a list of rows with depths.
//!
//! Only the rows on screen and their ancestors are handed to the widget, re-rooted so that no row
//! is indented out of the pane.

use ratatui::layout::Rect;
use ratatui::text::Line;
use ratatui::widgets::StatefulWidget;
use rustc_hash::FxHashSet;
use tui_tree_widget::{Tree, TreeItem, TreeState};

use super::below;
use crate::draw::{Glyph, crop, wrap};
use crate::ui::stepper::Pane;
use crate::ui::surface::{Surface, Target, row, styled};

/// The columns kept for a label that is only a name and its notes.
pub const SHORT_LABEL: usize = 11;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Leaf,
    Open,
    Closed,
    /// A shared node that has its own row further up.
    Reference,
}

#[derive(Clone, Copy)]
pub struct Row {
    pub depth: usize,
    /// The vertex, branch or judgement that it shows.
    pub item: usize,
    pub kind: Kind,
}

/// A row after its place in the whole list.
type Numbered = (usize, Row);

/// The rows of a tree that is given as the depth of each item, in reading order.
pub fn unfolded(depths: impl Iterator<Item = usize>, folded: &FxHashSet<usize>) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    let mut depths = depths.enumerate().peekable();
    while let Some((item, depth)) = depths.next() {
        let hides_it = |last: &Row| last.kind == Kind::Closed && depth > last.depth;
        if rows.last().is_some_and(hides_it) {
            continue;
        }
        let has_children = depths.peek().is_some_and(|&(_, next)| next > depth);
        let kind = if !has_children {
            Kind::Leaf
        } else if folded.contains(&item) {
            Kind::Closed
        } else {
            Kind::Open
        };
        rows.push(Row { depth, item, kind });
    }
    rows
}

pub struct Browser<'a> {
    pub rows: &'a [Row],
    pub selected: Option<usize>,
    /// The row to keep in view.
    pub centre: usize,
    /// How many levels lie above the first row and were left out.
    pub above: usize,
    /// How many columns a row needs beside its indentation.
    pub label_width: usize,
}

impl Browser<'_> {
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
        let width = usize::from(area.width);
        let deepest = (width.saturating_sub(self.label_width) / 2).max(4);
        let (base, rows) = self.rerooted(deepest);
        let above = base + self.above;
        if above > 0 && area.height > 1 {
            let remark = styled(format!("↑ {above} above"), surface.theme.muted);
            surface.line(row(area, 0), remark);
            area = below(area, 1);
        }
        let height = usize::from(area.height);
        let first = self.first_visible(&rows, pane.drawn_from, height);
        pane.drawn_from = first;
        let visible = &rows[first..rows.len().min(first + height)];
        let mut listed = ancestors(&rows, first);
        let off_screen = listed.len();
        listed.extend(visible);

        let line = |row: &Row| Line::from(surface.spans(&self.fitted(&label(row), row, width)));
        let items = items(&mut &listed[..], 0, &line);
        render(surface, area, &items, self.state(&listed), off_screen);
        for (line, (_, shown)) in visible.iter().enumerate() {
            surface.hit(row(area, line), target(shown));
        }
    }

    /// The rows under the highest ancestor of the centre that leaves room for it, cut off where
    /// they would be indented too far. Gives that ancestor's depth too.
    fn rerooted(&self, deepest: usize) -> (usize, Vec<Numbered>) {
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
        let mut shown = Vec::new();
        for (index, mut row) in self.rows.iter().copied().enumerate().skip(start) {
            let is_inside = base == 0 || index == start || row.depth > base;
            if !is_inside {
                break;
            }
            row.depth -= base;
            if row.depth == deepest && row.kind == Kind::Open {
                row.kind = Kind::Closed;
            }
            if row.depth <= deepest {
                shown.push((index, row));
            }
        }
        (base, shown)
    }

    /// Scrolls from `previous` no further than it must to keep the centre away from the edges.
    fn first_visible(&self, rows: &[Numbered], previous: usize, height: usize) -> usize {
        let centre = rows
            .iter()
            .position(|&(index, _)| index == self.centre)
            .unwrap_or(0);
        let margin = (height / 3).min(4);
        let earliest = (centre + margin + 1).saturating_sub(height);
        let latest = centre.saturating_sub(margin);
        // With no height the bounds cross, which `clamp` would not allow.
        previous
            .max(earliest)
            .min(latest)
            .min(rows.len().saturating_sub(height))
    }

    /// Which rows are open and which is selected, as the widget wants it: by their paths.
    fn state(&self, rows: &[Numbered]) -> TreeState<usize> {
        let mut state = TreeState::default();
        let mut path = Vec::new();
        for &(index, row) in rows {
            path.truncate(row.depth);
            path.push(index);
            if row.kind == Kind::Open {
                state.open(path.clone());
            }
            if self.selected == Some(index) {
                state.select(path.clone());
            }
        }
        state
    }

    fn fitted(&self, label: &[Glyph], row: &Row, width: usize) -> Vec<Glyph> {
        let room = width.saturating_sub(2 * row.depth + 2);
        if self.label_width > SHORT_LABEL {
            crop(label, room)
        } else {
            // A note that does not fit is left out whole.
            wrap(label, room).into_iter().next().unwrap_or_default()
        }
    }
}

/// The rows that the one at `place` lies under, outermost first.
fn ancestors(rows: &[Numbered], place: usize) -> Vec<Numbered> {
    let mut ancestors = Vec::new();
    for &(index, row) in rows[..place].iter().rev() {
        let (_, inner) = ancestors.last().unwrap_or(&rows[place]);
        if row.depth < inner.depth {
            ancestors.push((index, row));
        }
    }
    ancestors.reverse();
    ancestors
}

/// Draws the items, with their first `off_screen` rows scrolled out of view.
fn render(
    surface: &mut Surface,
    area: Rect,
    items: &[TreeItem<usize>],
    mut state: TreeState<usize>,
    off_screen: usize,
) {
    let Ok(tree) = Tree::new(items) else {
        return;
    };
    let tree = tree
        .highlight_style(surface.theme.selected)
        .node_open_symbol("▼ ")
        .node_closed_symbol("▶ ");
    // The widget can scroll only once it has been drawn and knows how many rows it has.
    tree.clone()
        .render(area, &mut surface.buffer.clone(), &mut state);
    state.scroll_up(usize::MAX);
    state.scroll_down(off_screen);
    tree.render(area, surface.buffer, &mut state);
}

/// Takes the rows at `depth` from the front of `rows`, each with the rows below it. Their places in
/// the list identify them, since a shared node can be two children of one parent.
fn items(
    rows: &mut &[Numbered],
    depth: usize,
    label: &impl Fn(&Row) -> Line<'static>,
) -> Vec<TreeItem<'static, usize>> {
    let mut siblings = Vec::new();
    while let Some((&(index, row), rest)) = rows.split_first()
        && row.depth == depth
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
