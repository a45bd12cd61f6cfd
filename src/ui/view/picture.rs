//! The drawn graph. The state before the step stands beside it when both fit, and otherwise the
//! overwritten node says what it was.

use std::collections::VecDeque;

use ratatui::layout::Constraint::Fill;
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::below;
use crate::draw::{self, Framing, Glyph, Picture, Selection, picture};
use crate::scene::{Detail, Key, count, shorten};
use crate::ui::lane::Lane;
use crate::ui::surface::{Surface, Target, indented, row, styled};

/// A half narrower than this shows too little of a folded graph to be worth it.
const NARROWEST_FOLDED_HALF: u16 = 36;

const PICTURES_REMEMBERED: usize = 32;

/// Where the last picture had each node, so that the next can leave them there.
#[derive(Default)]
pub struct Placement {
    /// That of the area it was in.
    width: u16,
    places: FxHashMap<Key, (usize, usize)>,
    /// The latest pictures with their margins, so that going back shows each where it was.
    recent: VecDeque<(GlyphRows, (usize, usize))>,
}

type GlyphRows = Vec<Vec<Glyph>>;

/// The halves of the area below the captions.
fn halves(area: Rect) -> [Rect; 2] {
    let caption_rows = if area.height >= 20 { 2 } else { 1 };
    Layout::horizontal([Fill(1), Fill(1)])
        .spacing(2)
        .areas(below(area, caption_rows.min(area.height)))
}

/// The room that one state has when there are two in the pane, if the pane is wide enough for
/// that.
pub fn room_for_one(area: Rect) -> Rect {
    let [_, right] = halves(area);
    if area.width >= 52 { right } else { area }
}

/// Gives a line of key for the pane's border.
pub fn draw(
    surface: &mut Surface,
    area: Rect,
    lane: &mut Lane,
    detail: Detail,
    with_before: bool,
) -> Vec<Span<'static>> {
    let [left, right] = halves(area);
    let now = lane.timeline.now();
    // Beside a calculation the state before is on screen already, as text.
    let is_lambda = now
        .scene
        .outline
        .as_ref()
        .is_none_or(|outline| outline.is_lambda());
    let may_pair = with_before && (is_lambda || left.width >= NARROWEST_FOLDED_HALF);
    let earlier = lane.timeline.before();
    let selection = lane.selection(&now.scene);
    let framing = |area: Rect| Framing {
        width: area.width.into(),
        height: area.height.into(),
        detail,
        selection,
        folded: &lane.folded,
        opened: &lane.opened,
        cut_loose: None,
        was: None,
        earlier: None,
    };
    let was = now.account.as_ref().filter(|_| now.scene.outline.is_some());
    let was = was.map(|account| account.redex.as_str());
    let alone = picture(
        &now.scene,
        Framing {
            was,
            earlier: earlier.as_deref(),
            ..framing(area)
        },
    );
    let cut_loose: FxHashSet<_> = now.scene.cut_loose.iter().copied().collect();
    let mut pair = None;
    // A user who explores a folded picture needs all of the room.
    if let Some(earlier) = earlier.as_deref().filter(|_| may_pair)
        && (selection.node.is_none() || alone.is_whole)
    {
        let before_the_step = Framing {
            cut_loose: Some(&cut_loose),
            selection: Selection::default(),
            ..framing(left)
        };
        let before = picture(earlier, before_the_step);
        let after = picture(&now.scene, framing(right));
        if is_worth_pairing(&before, &after, &alone, left) {
            pair = Some((before, after));
        }
    }
    let mut shown = match pair {
        Some((before, mut after)) => {
            let above = |half: Rect| Rect {
                y: area.y,
                height: 1,
                ..half
            };
            let rule = shorten(
                now.rule(),
                usize::from(right.width).saturating_sub(8).max(1),
            );
            caption(surface, above(left), "before");
            caption(surface, above(right), &format!("after {rule}"));
            let tallest = before.rows.len().max(after.rows.len()) + 1;
            let margin = usize::from(left.height).saturating_sub(tallest).min(4) / 2;
            // Both hang from one row, so that the eye can go across.
            let hung = |half: Rect, picture: &Picture| {
                let area = below(half, margin as u16);
                let height = picture.rows.len() + usize::from(picture.above > 0);
                Rect {
                    height: area.height.min(height as u16),
                    ..area
                }
            };
            show(surface, hung(left, &before), &before, None);
            show(
                surface,
                hung(right, &after),
                &after,
                Some(&mut lane.placement),
            );
            let unexplained: Vec<_> = before
                .signs
                .iter()
                .filter(|shown| after.signs.iter().all(|other| other.sign != shown.sign))
                .cloned()
                .collect();
            after.signs.extend(unexplained);
            after
        }
        None => {
            show(surface, area, &alone, Some(&mut lane.placement));
            alone
        }
    };
    lane.crowded_out = shown.crowded_out.drain(..).collect();
    surface.spans(&draw::key(
        &shown.signs,
        usize::from(area.width).saturating_sub(2),
    ))
}

/// Whether two half pictures lose little against the one that would be shown `alone`.
fn is_worth_pairing(before: &Picture, after: &Picture, alone: &Picture, half: Rect) -> bool {
    let fits = |picture: &Picture| {
        picture.width <= half.width.into() && picture.rows.len() <= half.height.into()
    };
    let keeps_most = !alone.is_whole && 3 * after.nodes.len() >= 2 * alone.nodes.len();
    let is_roomy = half.width >= NARROWEST_FOLDED_HALF && (after.is_whole || keeps_most);
    fits(before) && fits(after) && (is_roomy || before.is_whole && after.is_whole)
}

fn caption(surface: &mut Surface, area: Rect, text: &str) {
    surface.line(
        area,
        Line::from(styled(text, surface.theme.muted)).centered(),
    );
}

/// Puts the picture in the area, or crops it around what matters. One with a `placement` can be
/// clicked.
pub(super) fn show(
    surface: &mut Surface,
    mut area: Rect,
    picture: &Picture,
    placement: Option<&mut Placement>,
) {
    let whole_area = area;
    let caption_rows = picture
        .caption
        .len()
        .min(usize::from(area.height).saturating_sub(1));
    area.height -= caption_rows as u16;
    surface.rows(below(whole_area, area.height), &picture.caption);
    let has_heading = picture.above > 0 && area.height > 1;
    if has_heading {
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
    let spare = (
        width.saturating_sub(picture.width),
        height.saturating_sub(picture.rows.len()),
    );
    let earlier = placement
        .as_deref()
        .filter(|placement| placement.width == whole_area.width);
    let (left, top) = margins(picture, spare, earlier);
    if has_heading {
        let heading = match picture.starts_in_a_list {
            true => format!("← {} of the list", count(picture.above, "earlier cell")),
            false => format!("↑ {} above", count(picture.above, "more level")),
        };
        caption(surface, row(whole_area, top), &heading);
    }
    let area = below(indented(area, left), top as u16);
    for (line, glyphs) in picture.rows.iter().skip(first_row).take(height).enumerate() {
        surface.glyphs(row(area, line), &glyphs[first_column.min(glyphs.len())..]);
    }
    let Some(placement) = placement else {
        return;
    };
    placement
        .recent
        .retain(|(rows, _)| *rows != picture.rows && placement.width == whole_area.width);
    placement
        .recent
        .push_front((picture.rows.clone(), (left, top)));
    placement.recent.truncate(PICTURES_REMEMBERED);
    placement.width = whole_area.width;
    placement.places.clear();
    for node in &picture.nodes {
        placement
            .places
            .insert(node.key, (left + node.anchor, top + node.row));
        if let Some(line) = node.row.checked_sub(first_row)
            && let Some(start) = node.columns.start.checked_sub(first_column)
        {
            let mut place = indented(row(area, line), start);
            place.width = place.width.min(node.columns.len() as u16);
            surface.hit(place, Target::Node(node.key));
        }
    }
}

/// The columns to the left of the picture and the rows above it, out of those that are `spare`. The
/// highest node that was there before stays where it was, unless that is far off centre.
fn margins(
    picture: &Picture,
    spare: (usize, usize),
    earlier: Option<&Placement>,
) -> (usize, usize) {
    let mut recent = earlier.iter().flat_map(|earlier| &earlier.recent);
    if let Some((_, (left, top))) = recent.find(|(rows, _)| *rows == picture.rows) {
        return (spare.0.min(*left), spare.1.min(*top));
    }
    let centred = (spare.0 / 2, spare.1 / 2);
    let kept = |node: &draw::DrawnNode| {
        let &(x, y) = earlier?.places.get(&node.key)?;
        Some((
            x.saturating_sub(node.anchor).min(spare.0),
            y.saturating_sub(node.row).min(spare.1),
        ))
    };
    let Some((left, top)) = picture.nodes.iter().find_map(kept) else {
        return centred;
    };
    let near = |kept: usize, centred: usize, most: usize| {
        if kept.abs_diff(centred) <= most {
            kept
        } else {
            centred
        }
    };
    (near(left, centred.0, 10), near(top, centred.1, 3))
}
