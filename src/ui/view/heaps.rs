//! The heap machine's pane: the heaps as a picture while they fit, and as tables otherwise.
//!
//! In a low window this pane has the room of the steps too, and then says what they would say.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::Span;

use super::{View, board, key_hint, steps};
use crate::config::Action;
use crate::draw::heaps::{self, DrawnHeaps, Picked};
use crate::ui::lane::Lane;
use crate::ui::stepper::Stepper;
use crate::ui::surface::{Surface, Target, row};

/// A picture is no easier to read for being larger than this.
const WIDEST: u16 = 150;
const HIGHEST: u16 = 40;
const NARROWEST_WINDOW: u16 = 62;
const SENTENCE_ROWS: u16 = 2;

/// Whether the heaps take all of a window's body, which is too low to share with the steps.
pub fn fills(body: Rect, stepper: &Stepper) -> bool {
    let shows_heaps =
        stepper.lanes[0].timeline.strategy().is_tunable && stepper.panes[0].view == View::Board;
    shows_heaps && body.width >= NARROWEST_WINDOW && (16..26).contains(&body.height)
}

pub fn draw(
    surface: &mut Surface,
    area: Rect,
    stepper: &mut Stepper,
    pane: usize,
) -> Vec<Span<'static>> {
    let is_alone = !stepper.is_comparing();
    let mut panes = stepper.panes.iter();
    let has_steps = !stepper.zoomed && panes.any(|pane| pane.visible && pane.view == View::Steps);
    let speaks = is_alone && !has_steps && area.height >= 12;
    let lesson = stepper.document.lesson;
    let index = stepper.lane_of(pane);
    let lane = &mut stepper.lanes[index];

    // The picture says what the step did, so words are needed only for other news.
    let has_news = lane.selected.is_some()
        || lane.remark.is_some()
        || lane.timeline.position() == 0
        || lane.timeline.told_end().is_some();
    let [above, sentence] = Layout::vertical([Fill(1), Length(SENTENCE_ROWS)]).areas(area);
    let [tall, chart] = Layout::vertical([Fill(1), Length(is_alone.into())]).areas(area);
    let place = Rect {
        x: tall.x + tall.width.saturating_sub(WIDEST) / 2,
        y: tall.y,
        width: tall.width.min(WIDEST),
        height: tall.height.min(HIGHEST),
    };
    let Some(drawn) = picture(lane, place) else {
        if !speaks {
            return board::draw(surface, area, lane, is_alone);
        }
        speak(surface, sentence, lane, lesson);
        return board::draw(surface, above, lane, is_alone);
    };
    if speaks && has_news {
        // The words take the place of the key and the chart, so that nothing moves.
        surface.rows(place.intersection(above), &drawn.rows);
        speak(surface, sentence, lane, lesson);
    } else {
        surface.rows(place, &drawn.rows);
        board::draw_chart(surface, chart, lane);
    }
    let now = lane.timeline.now();
    for (key, node) in drawn.nodes {
        // What the tables have no row for, such as a cell that is gone, cannot be selected.
        let mut rows = now.scene.board.iter().flat_map(|board| board.rows());
        if rows.all(|row| row.key != key) {
            continue;
        }
        let node = Rect::new(
            place.x + node.x as u16,
            place.y + node.y as u16,
            node.width as u16,
            node.height as u16,
        );
        surface.hit(node.intersection(place), Target::Node(key));
    }
    match lane.selected {
        Some(_) => key_hint(surface, Action::Fold, "follows a pointer"),
        None => key_hint(surface, Action::Down, "explains a cell"),
    }
}

fn picture(lane: &mut Lane, area: Rect) -> Option<DrawnHeaps> {
    let now = lane.timeline.now();
    let board = now.scene.board.as_ref()?;
    let selected = board.rows().find(|row| Some(row.key) == lane.selected);
    let picked = Picked {
        key: lane.selected,
        holders: selected.map_or(&[], |row| &row.holders),
    };
    heaps::picture(
        board.heaps.as_ref()?,
        now.account.as_ref().map(|account| account.redex.as_str()),
        area.width.into(),
        area.height.into(),
        picked,
    )
}

/// How the run has ended, or else the sentence that goes with the steps.
fn speak(surface: &mut Surface, area: Rect, lane: &mut Lane, lesson: Option<&str>) {
    let ending = steps::ending(surface, &mut lane.timeline, area.width.into());
    if ending.is_empty() || lane.selected.is_some() || lane.remark.is_some() {
        let sentence = steps::sentence(surface, lane, lesson);
        surface.prose(area, &sentence);
    } else {
        for (index, line) in ending.into_iter().enumerate() {
            surface.line(row(area, index), line);
        }
    }
}
