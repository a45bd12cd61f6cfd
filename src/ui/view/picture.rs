//! The drawn graph, with the state before the step beside it when both fit.

use ratatui::layout::Constraint::Fill;
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};
use rustc_hash::FxHashSet;

use crate::config::Action;
use crate::draw::{Framing, Picture, Selection, picture};
use crate::scene::{Detail, Mark, Structure};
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
    let below_captions = Rect {
        y: area.y + caption_rows,
        height: area.height - caption_rows,
        ..area
    };
    (
        below_captions,
        Layout::horizontal([Fill(1), Fill(1)])
            .spacing(2)
            .areas(below_captions),
    )
}

/// The room that one state has when there are two in the pane, if the pane is wide enough for that.
pub fn room_for_one(area: Rect) -> Rect {
    if area.width >= 52 {
        divided(area, true).1[1]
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
    let earlier = lane
        .timeline
        .position()
        .checked_sub(1)
        .filter(|_| with_before)
        .map(|step| lane.timeline.moment(step));
    let now = lane.timeline.now();
    let (folded, opened, selection) = (&lane.folded, &lane.opened, lane.selection(&now.scene));
    let framing = |area: Rect| Framing {
        width: area.width.into(),
        height: area.height.into(),
        detail,
        selection,
        folded,
        opened,
        cut_loose: None,
    };
    let alone = picture(&now.scene, framing(area));
    let cut_loose: FxHashSet<_> = now.scene.cut_loose.iter().copied().collect();
    let pair = earlier
        .filter(|_| selection.node.is_none() || alone.is_whole)
        .and_then(|earlier| {
            let before = picture(
                &earlier.scene,
                Framing {
                    cut_loose: Some(&cut_loose),
                    selection: Selection::default(),
                    ..framing(left)
                },
            );
            let after = picture(&now.scene, framing(right));
            let is_roomy = left.width >= NARROWEST_FOLDED_HALF
                && (after.is_whole
                    || !alone.is_whole && 3 * after.labels.len() >= 2 * alone.labels.len());
            (is_roomy || before.is_whole && after.is_whole).then_some((before, after))
        });
    let shown = match pair {
        Some((before, after)) => {
            let rule = now.rule();
            for (half, caption) in [(left, "before".into()), (right, format!("after {rule}"))] {
                surface.line(
                    Rect {
                        y: area.y,
                        height: 1,
                        ..half
                    },
                    Line::from(styled(caption, surface.theme.muted)).centered(),
                );
            }
            show(surface, left, &before, false);
            show(surface, right, &after, true);
            after
        }
        None => {
            let has_spare_row =
                alone.rows.len() + usize::from(alone.above > 0) <= below_captions.height.into();
            show(
                surface,
                if has_spare_row { below_captions } else { area },
                &alone,
                true,
            );
            alone
        }
    };
    lane.crowded_out = shown.crowded_out.iter().copied().collect();
    // The size of a machine with tables is not that of its picture.
    if now.scene.outline.is_none() {
        return Vec::new();
    }
    let built = now
        .scene
        .diagram(Detail::EveryNode)
        .vertices
        .iter()
        .filter(|vertex| vertex.marks.has(Mark::New))
        .count();
    let theme = surface.theme;
    let mut remark = vec![styled(
        format!("{} node{}", now.size, if now.size == 1 { "" } else { "s" }),
        theme.muted,
    )];
    if detail == Detail::Calls && area.width >= 70 {
        remark.push(styled(" with the @s", theme.muted));
    }
    if now.scene.structure == Structure::Graph && now.size < 1000 {
        let counts = [
            (built, "new", theme.new),
            (cut_loose.len(), "cut loose", theme.cut_loose),
        ];
        for (count, what, style) in counts.into_iter().filter(|&(count, ..)| count > 0) {
            remark.extend([
                styled(" · ", theme.muted),
                styled(format!("{count} {what}"), style),
            ]);
        }
    }
    if !shown.is_whole {
        remark.push(styled(
            format!(" · {} explores", surface.keys.label(Action::Down)),
            theme.muted,
        ));
    }
    remark
}

/// Centres the picture across the area, or crops it around what matters.
pub(super) fn show(surface: &mut Surface, mut area: Rect, picture: &Picture, clickable: bool) {
    if picture.above > 0 && area.height > 1 {
        let levels = format!(
            "↑ {} more level{} above",
            picture.above,
            if picture.above == 1 { "" } else { "s" }
        );
        surface.line(
            row(area, 0),
            Line::from(styled(levels, surface.theme.muted)).centered(),
        );
        area = Rect {
            y: area.y + 1,
            height: area.height - 1,
            ..area
        };
    }
    let (width, height) = (usize::from(area.width), usize::from(area.height));
    let first_row = picture
        .centre
        .0
        .saturating_sub(height / 2)
        .min(picture.rows.len().saturating_sub(height));
    let first_column = picture
        .centre
        .1
        .saturating_sub(width / 2)
        .min(picture.width.saturating_sub(width));
    // The top stays in the middle for as long as that fits, so it does not wander from step to step.
    let margin = (width / 2)
        .saturating_sub(picture.top_column)
        .min(width.saturating_sub(picture.width));
    let area = indented(area, margin);
    for (line, glyphs) in picture.rows.iter().skip(first_row).take(height).enumerate() {
        surface.glyphs(row(area, line), &glyphs[first_column.min(glyphs.len())..]);
    }
    for (line, columns, key) in picture.labels.iter().filter(|_| clickable) {
        if let Some((line, start)) = line
            .checked_sub(first_row)
            .zip(columns.start.checked_sub(first_column))
        {
            let place = indented(row(area, line), start);
            surface.hit(
                Rect {
                    width: place.width.min(columns.len() as u16),
                    ..place
                },
                Target::Node(*key),
            );
        }
    }
}
