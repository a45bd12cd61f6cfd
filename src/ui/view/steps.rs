//! The steps so far, a row each, above a sentence about the last one.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};

pub use super::charts::{timeline_bar, totals};
use crate::config::Action;
use crate::draw::{self, Glyph, Selection};
use crate::machine::Status;
use crate::scene::{Text, on_one_line, shorten};
use crate::timeline::{Grain, Moment, Timeline};
use crate::ui::chrome::status_style;
use crate::ui::lane::Lane;
use crate::ui::surface::{Surface, Target, row, styled};

pub fn draw(surface: &mut Surface, area: Rect, lane: &mut Lane, lesson: Option<&str>) {
    let width = usize::from(area.width);
    let sentence = sentence(surface, lane, lesson);
    let fewest = if area.height >= 7 { 2 } else { 1 };
    let most = (area.height / 2).max(area.height.saturating_sub(2).min(3));
    let needed = draw::wrap(&draw::toned(&sentence), width).len().max(fewest);
    let [list, told] = Layout::vertical([Fill(1), Length((needed as u16).min(most))]).areas(area);
    surface.prose(told, &sentence);
    draw_list(surface, list, lane);
}

/// The steps without the sentence. Earlier ones get the rows that the current term leaves.
pub fn draw_list(surface: &mut Surface, list: Rect, lane: &mut Lane) {
    let height = usize::from(list.height);
    let rows = rows(surface, lane, list.width.into(), height);
    let first = rows.len().saturating_sub(height);
    for (index, (line, step)) in rows.into_iter().skip(first).enumerate() {
        surface.line(row(list, index), line);
        if let Some(step) = step {
            surface.hit(row(list, index), Target::State(step));
        }
    }
}

/// What to say below the steps. An answer to what the user just did comes before the step's own
/// account.
pub fn sentence(surface: &Surface, lane: &mut Lane, lesson: Option<&str>) -> Text {
    let now = lane.timeline.now();
    if let Some(remark) = &lane.remark {
        return remark.clone();
    }
    if let Some(selected_type) = selected_type(lane, &now) {
        return selected_type;
    }
    if let Some(board) = &now.scene.board
        && let Some(selected) = board.rows().find(|row| Some(row.key) == lane.selected)
        && !selected.explanation.string.is_empty()
    {
        return selected.explanation.clone();
    }
    match &now.account {
        Some(account) => account.sentence.clone(),
        None if lane.timeline.number() > 0 || lane.timeline.lines().len() > 1 => Text::default(),
        None => opening(surface, lane, lesson),
    }
}

/// The rows up to the current step, and then the end if the run is there. Each comes with the step
/// that a click on it goes to.
fn rows(
    surface: &Surface,
    lane: &mut Lane,
    width: usize,
    height: usize,
) -> Vec<(Line<'static>, Option<u64>)> {
    let position = lane.timeline.position();
    let mut ending = ending(surface, &mut lane.timeline, width);
    ending.truncate(height.saturating_sub(1));
    let columns = Columns::new(&lane.timeline, width);
    let earlier: Vec<u64> = lane.timeline.stops_before(position).take(height).collect();
    let mut rows = Vec::new();
    for step in earlier.into_iter().rev().chain([position]) {
        let moment = lane.timeline.moment(step);
        let is_current = step == position;
        let term = if is_current {
            let most = height - ending.len();
            let selection = lane.selection(&moment.scene);
            draw::paragraph(columns.term, most, |room| {
                draw::fit(&moment.scene.line, room, selection, true)
            })
        } else {
            let line = &moment.scene.line;
            vec![draw::fit(line, columns.term, Selection::default(), false)]
        };
        for (index, glyphs) in term.iter().enumerate() {
            let lead = if index == 0 {
                columns.lead(surface, &moment, is_current)
            } else {
                vec![" ".repeat(width - columns.term).into()]
            };
            rows.push(([lead, surface.spans(glyphs)].concat().into(), Some(step)));
        }
        if height > 2
            && let Some(strategy) = lane.timeline.switch_at(step)
        {
            let switch = format!("  ── {} from here on", strategy.title);
            rows.push((styled(switch, surface.theme.caution).into(), None));
        }
    }
    rows.extend(ending.into_iter().map(|line| (line, None)));
    rows
}

fn selected_type(lane: &Lane, now: &Moment) -> Option<Text> {
    let key = lane.selected?;
    let outline = now.scene.outline.as_ref()?;
    let written = lane.types.as_ref()?.get(&key)?;
    let part = outline.ids().find(|&id| outline[id].key == key)?;
    Some(Text::prose(&format!(
        "{} has the type {}.",
        Text::quote(shorten(&outline.plain(part), 40)),
        Text::quote(written)
    )))
}

/// The widths of a row's three parts.
struct Columns {
    number: usize,
    rule: usize,
    term: usize,
}

impl Columns {
    fn new(timeline: &Timeline, width: usize) -> Columns {
        let number = timeline
            .total()
            .unwrap_or(timeline.position().max(10))
            .to_string()
            .len();
        let (_, tally) = timeline.scouted();
        let rule = tally
            .iter()
            .map(|(rule, _)| rule.name().chars().count())
            .max()
            .unwrap_or(0);
        Columns {
            number,
            rule,
            term: width.saturating_sub(number + rule + 6).max(1),
        }
    }

    fn lead(&self, surface: &Surface, moment: &Moment, is_current: bool) -> Vec<Span<'static>> {
        let theme = surface.theme;
        let Columns { number, rule, .. } = self;
        let name = moment.rule();
        let (pointer, style) = if is_current {
            ("▶ ", theme.header)
        } else {
            ("  ", theme.muted)
        };
        vec![
            styled(pointer, theme.key),
            styled(format!("{:>number$}  {name:rule$}  ", moment.step), style),
        ]
    }
}

/// What to say before the first step.
fn opening(surface: &Surface, lane: &Lane, lesson: Option<&str>) -> Text {
    let step = Text::quote(surface.keys.label(Action::Step));
    let invitation = if lane.timeline.end_here().is_some() && !lane.timeline.is_waiting_here() {
        "There is no step to take.".into()
    } else if lane.timeline.request().hides_next {
        return Text::prose("Which redex comes first?");
    } else if lane.timeline.grain() == Grain::Calculation {
        format!("Press {step} to evaluate what is underlined.")
    } else if lane.has_board {
        format!("Press {step} to take a step.")
    } else {
        format!("The underlined redex comes next: press {step} to reduce it.")
    };
    match lesson {
        Some(lesson) => Text::prose(&format!("{lesson} {invitation}")),
        None => Text::prose(&invitation),
    }
}

/// Names the end, if the run is there, and says what follows from it.
pub(super) fn ending(
    surface: &Surface,
    timeline: &mut Timeline,
    width: usize,
) -> Vec<Line<'static>> {
    let Some(end) = timeline.told_end() else {
        return Vec::new();
    };
    let answer = timeline.outcome().and_then(|outcome| outcome.answer());
    let key = |action| Text::quote(surface.keys.label(action));
    let detail = match (end.status, answer) {
        (Status::Done, Some(answer)) if answer.readings.is_empty() => {
            Text::quote(shorten(&on_one_line(&answer.result), width))
        }
        (Status::Done, Some(answer)) => {
            format!(
                "{}, which reads as {}",
                Text::quote(shorten(&on_one_line(&answer.result), width / 2)),
                Text::quote(answer.readings.join(" or "))
            )
        }
        (Status::Done, None) => "too large to write out here".into(),
        (Status::Limit, _) if timeline.can_go_on() => {
            format!("{}; press {} for more", end.reason, key(Action::End))
        }
        _ => Text::requote(&end.reason),
    };
    let title = format!("■ {}: ", end.title());
    let text = Text::prose(&format!("{title}{detail}"));
    let rows = draw::wrap(&draw::toned(&text), width);
    let line = |(index, glyphs): (usize, &Vec<Glyph>)| {
        let of_title = if index == 0 {
            title.chars().count().min(glyphs.len())
        } else {
            0
        };
        let (head, rest) = glyphs.split_at(of_title);
        let head: String = head.iter().map(|glyph| glyph.symbol).collect();
        let head = styled(head, status_style(surface.theme, end.status));
        [head].into_iter().chain(surface.spans(rest)).collect()
    };
    let most = if end.status == Status::Done { 2 } else { 3 };
    rows.iter().enumerate().take(most).map(line).collect()
}
