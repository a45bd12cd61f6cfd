//! The drawn graph, with the state before the step beside it when both fit.

use ratatui::layout::Constraint::Fill;
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};
use rustc_hash::FxHashSet;

use super::below;
use crate::config::{Action, Theme};
use crate::draw::{Framing, Picture, Selection, picture};
use crate::scene::{Detail, Mark, Structure, count};
use crate::timeline::Moment;
use crate::ui::lane::Lane;
use crate::ui::surface::{Surface, Target, indented, row, styled};

/// A half narrower than this shows too little of a folded graph to be worth it.
const NARROWEST_FOLDED_HALF: u16 = 36;

/// The area below the captions, and its halves.
fn divided(area: Rect, with_before: bool) -> (Rect, [Rect; 2]) {
    let caption_rows = if area.height >= 20 {
        2
    } else {
        u16::from(with_before)
    };
    let below_captions = below(area, caption_rows);
    let halves = Layout::horizontal([Fill(1), Fill(1)])
        .spacing(2)
        .areas(below_captions);
    (below_captions, halves)
}

/// The room that one state has when there are two in the pane, if the pane is wide enough for
/// that.
pub fn room_for_one(area: Rect) -> Rect {
    if area.width >= 52 {
        let (_, [_, right]) = divided(area, true);
        right
    } else {
        area
    }
}

/// Gives a remark on what the step did to the nodes.
pub fn draw(
    surface: &mut Surface,
    area: Rect,
    lane: &mut Lane,
    detail: Detail,
    with_before: bool,
) -> Vec<Span<'static>> {
    let (below_captions, [left, right]) = divided(area, with_before);
    let earlier = if with_before {
        lane.timeline.before()
    } else {
        None
    };
    let now = lane.timeline.now();
    let selection = lane.selection(&now.scene);
    let framing = |area: Rect| Framing {
        width: area.width.into(),
        height: area.height.into(),
        detail,
        selection,
        folded: &lane.folded,
        opened: &lane.opened,
        cut_loose: None,
    };
    let alone = picture(&now.scene, framing(area));
    let cut_loose: FxHashSet<_> = now.scene.cut_loose.iter().copied().collect();
    let mut pair = None;
    // A user who explores a folded picture needs all of the room.
    if let Some(earlier) = earlier
        && (selection.node.is_none() || alone.is_whole)
    {
        let before_the_step = Framing {
            cut_loose: Some(&cut_loose),
            selection: Selection::default(),
            ..framing(left)
        };
        let before = picture(&earlier, before_the_step);
        let after = picture(&now.scene, framing(right));
        if is_worth_pairing(&before, &after, &alone, left.width) {
            pair = Some((before, after));
        }
    }
    let shown = match pair {
        Some((before, after)) => {
            let above = |half: Rect| Rect {
                y: area.y,
                height: 1,
                ..half
            };
            caption(surface, above(left), "before");
            caption(surface, above(right), &format!("after {}", now.rule()));
            show(surface, left, &before, false);
            show(surface, right, &after, true);
            after
        }
        None => {
            let has_spare_row =
                alone.rows.len() + usize::from(alone.above > 0) <= below_captions.height.into();
            let area = if has_spare_row { below_captions } else { area };
            show(surface, area, &alone, true);
            alone
        }
    };
    lane.crowded_out = shown.crowded_out.iter().copied().collect();
    // The size of a machine with tables is not that of its picture.
    if now.scene.outline.is_none() {
        return Vec::new();
    }
    let muted = surface.theme.muted;
    let mut remark = vec![styled(count(now.size, "node"), muted)];
    if detail == Detail::Calls && area.width >= 70 {
        remark.push(styled(" with the @s", muted));
    }
    if now.scene.structure == Structure::Graph && now.size < 1000 {
        remark.extend(changes(surface.theme, &now, cut_loose.len()));
    }
    if !shown.is_whole {
        let down = surface.keys.label(Action::Down);
        remark.push(styled(format!(" · {down} explores"), muted));
    }
    remark
}

/// Whether two half pictures lose little against the one that would be shown `alone`.
fn is_worth_pairing(before: &Picture, after: &Picture, alone: &Picture, half_width: u16) -> bool {
    let keeps_most = !alone.is_whole && 3 * after.labels.len() >= 2 * alone.labels.len();
    let is_roomy = half_width >= NARROWEST_FOLDED_HALF && (after.is_whole || keeps_most);
    is_roomy || before.is_whole && after.is_whole
}

/// How many nodes the last step built, and how many it cut loose.
fn changes(theme: &Theme, now: &Moment, cut_loose: usize) -> Vec<Span<'static>> {
    let vertices = &now.scene.diagram(Detail::EveryNode).vertices;
    let built = vertices
        .iter()
        .filter(|vertex| vertex.marks.has(Mark::New))
        .count();
    let mut spans = Vec::new();
    for (count, what, style) in [
        (built, "new", theme.new),
        (cut_loose, "cut loose", theme.cut_loose),
    ] {
        if count > 0 {
            spans.push(styled(" · ", theme.muted));
            spans.push(styled(format!("{count} {what}"), style));
        }
    }
    spans
}

fn caption(surface: &mut Surface, area: Rect, text: &str) {
    surface.line(
        area,
        Line::from(styled(text, surface.theme.muted)).centered(),
    );
}

/// Centres the picture across the area, or crops it around what matters.
pub(super) fn show(surface: &mut Surface, mut area: Rect, picture: &Picture, clickable: bool) {
    if picture.above > 0 && area.height > 1 {
        let levels = count(picture.above, "more level");
        caption(surface, row(area, 0), &format!("↑ {levels} above"));
        area = below(area, 1);
    }
    let width = usize::from(area.width);
    let height = usize::from(area.height);
    let (centre_row, centre_column) = picture.centre;
    let first_row = centre_row
        .saturating_sub(height / 2)
        .min(picture.rows.len().saturating_sub(height));
    let first_column = centre_column
        .saturating_sub(width / 2)
        .min(picture.width.saturating_sub(width));
    // The top stays in the middle for as long as that fits, so it does not wander from step to
    // step.
    let margin = (width / 2)
        .saturating_sub(picture.top_column)
        .min(width.saturating_sub(picture.width));
    let area = indented(area, margin);
    for (line, glyphs) in picture.rows.iter().skip(first_row).take(height).enumerate() {
        surface.glyphs(row(area, line), &glyphs[first_column.min(glyphs.len())..]);
    }
    if !clickable {
        return;
    }
    for (line, columns, key) in &picture.labels {
        if let Some(line) = line.checked_sub(first_row)
            && let Some(start) = columns.start.checked_sub(first_column)
        {
            let mut place = indented(row(area, line), start);
            place.width = place.width.min(columns.len() as u16);
            surface.hit(place, Target::Node(*key));
        }
    }
}
