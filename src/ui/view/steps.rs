//! The steps so far, the sentence about the last one, and the totals of the whole run.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};

use crate::config::Action;
use crate::draw::{self, Glyph, Selection};
use crate::machine::{End, Status};
use crate::scene::on_one_line;
use crate::scene::{Text, shorten};
use crate::timeline::{Moment, Timeline};
use crate::ui::chrome::status_style;
use crate::ui::lane::Lane;
use crate::ui::surface::indented;
use crate::ui::surface::{Surface, Target, row, styled};

pub fn draw(surface: &mut Surface, area: Rect, lane: &mut Lane, lesson: Option<&str>) {
    let (width, position) = (usize::from(area.width), lane.timeline.position());
    let now = lane.timeline.now();
    let sentence = now.account.as_ref().map_or_else(
        || opening(surface, lane, lesson),
        |account| account.sentence.clone(),
    );
    let selected = now
        .scene
        .board
        .iter()
        .flat_map(|board| board.rows())
        .find(|row| Some(row.key) == lane.selected);
    let sentence = selected
        .map(|row| row.explanation.clone())
        .filter(|text| !text.string.is_empty())
        .unwrap_or(sentence);
    let sentence = lane
        .remark
        .clone()
        .or_else(|| selected_type(lane, &now))
        .unwrap_or(sentence);
    let needed = draw::wrap(&draw::toned(&sentence), width)
        .len()
        .max(if area.height >= 7 { 2 } else { 1 });
    let [list, told] = Layout::vertical([
        Fill(1),
        Length((needed as u16).min((area.height / 2).max(area.height.saturating_sub(2).min(3)))),
    ])
    .areas(area);
    surface.prose(told, &sentence);

    let height = usize::from(list.height);
    let mut rows: Vec<(Line, Option<u64>)> = Vec::new();
    let mut ending = lane
        .timeline
        .end_here()
        .map(|end| ending(surface, &lane.timeline, end, width))
        .unwrap_or_default();
    ending.truncate(height.saturating_sub(1));
    let columns = Columns::new(&lane.timeline, width);
    let earlier: Vec<u64> = lane.timeline.stops_before(position).take(height).collect();
    for step in earlier.into_iter().rev().chain([position]) {
        let moment = lane.timeline.moment(step);
        let term = match step == position {
            true => current(
                &moment,
                columns.term,
                (height - ending.len()).div_ceil(2),
                lane.selection(&moment.scene),
            ),
            false => vec![draw::fit(
                &moment.scene.line,
                columns.term,
                Selection::default(),
                false,
            )],
        };
        for (index, glyphs) in term.iter().enumerate() {
            let lead = if index == 0 {
                columns.lead(surface, &moment, step == position)
            } else {
                vec![" ".repeat(width - columns.term).into()]
            };
            rows.push(([lead, surface.spans(glyphs)].concat().into(), Some(step)));
        }
        if let Some(strategy) = lane.timeline.switch_at(step).filter(|_| height > 2) {
            rows.push((
                styled(
                    format!("  ── {} from here on", strategy.title),
                    surface.theme.caution,
                )
                .into(),
                None,
            ));
        }
    }
    rows.extend(ending.into_iter().map(|line| (line, None)));
    let first = rows.len().saturating_sub(height);
    for (index, (line, step)) in rows.into_iter().skip(first).enumerate() {
        surface.line(row(list, index), line);
        step.into_iter()
            .for_each(|step| surface.hit(row(list, index), Target::Step(step)));
    }
}

fn selected_type(lane: &Lane, now: &Moment) -> Option<Text> {
    let (key, outline) = (lane.selected?, now.scene.outline.as_ref()?);
    let (written, part) = (
        lane.types.as_ref()?.get(&key)?,
        outline.ids().find(|&id| outline[id].key == key)?,
    );
    Some(Text::prose(&format!(
        "{} has the type {}.",
        Text::quote(shorten(&outline.plain(part), 40)),
        Text::quote(written)
    )))
}

/// The current term on up to `most` rows. Wrapping wastes a little, so the room shrinks until it fits.
fn current(moment: &Moment, width: usize, most: usize, selection: Selection) -> Vec<Vec<Glyph>> {
    let wrapped = |tenths: usize| {
        draw::wrap(
            &draw::fit(
                &moment.scene.line,
                width * most * tenths / 10,
                selection,
                true,
            ),
            width,
        )
    };
    (5..=10)
        .rev()
        .map(wrapped)
        .find(|rows| rows.len() <= most)
        .unwrap_or_else(|| vec![draw::fit(&moment.scene.line, width, selection, true)])
}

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
        let rule = timeline
            .scouted()
            .1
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
        let (theme, Columns { number, rule, .. }) = (surface.theme, self);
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

fn opening(
    surface: &Surface,
    Lane {
        timeline,
        has_board,
        ..
    }: &Lane,
    lesson: Option<&str>,
) -> Text {
    let invitation = match timeline.end_here() {
        Some(_) => "There is no step to take.".into(),
        None if timeline.request().hides_next => return Text::prose("Which redex comes first?"),
        None if *has_board => format!(
            "Press {} to take a step.",
            Text::quote(surface.keys.label(Action::Step))
        ),
        None => format!(
            "The underlined redex comes next: press {} to reduce it.",
            Text::quote(surface.keys.label(Action::Step))
        ),
    };
    Text::prose(&lesson.map_or(invitation.clone(), |lesson| {
        format!("{lesson} {invitation}")
    }))
}

/// Names the end, and says what follows from it.
fn ending(surface: &Surface, timeline: &Timeline, end: &End, width: usize) -> Vec<Line<'static>> {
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
    let rows = draw::wrap(
        &draw::toned(&Text::prose(&format!("{title}{detail}"))),
        width,
    );
    let line = |(index, glyphs): (usize, &Vec<Glyph>)| {
        let (head, rest) = glyphs.split_at(if index == 0 {
            title.chars().count().min(glyphs.len())
        } else {
            0
        });
        let head = styled(
            head.iter().map(|glyph| glyph.symbol).collect::<String>(),
            status_style(surface.theme, end.status),
        );
        [head].into_iter().chain(surface.spans(rest)).collect()
    };
    rows.iter()
        .enumerate()
        .take(if end.status == Status::Done { 2 } else { 3 })
        .map(line)
        .collect()
}

/// Two rows: how the whole run ends and by which rules, and the size of the state along it.
pub fn totals(surface: &mut Surface, area: Rect, timeline: &mut Timeline) {
    let theme = surface.theme;
    let (steps, tally) = timeline.scouted();
    let (summary, style) = match timeline.outcome() {
        Some(outcome) => {
            let verb = if outcome.end.status == Status::Done {
                "ends in".into()
            } else {
                format!("{} after", outcome.end.title())
            };
            (
                format!(
                    "{verb} {} step{}",
                    outcome.steps,
                    if outcome.steps == 1 { "" } else { "s" }
                ),
                status_style(theme, outcome.end.status),
            )
        }
        None => (format!("no end in {steps} steps"), theme.caution),
    };
    let rules = if steps == 0 {
        String::new()
    } else {
        format!(
            ": {}",
            timeline.outcome().map_or(tally, |outcome| &outcome.tally)
        )
    };
    let room = usize::from(area.width).saturating_sub(summary.len()).max(1);
    surface.line(
        row(area, 0),
        vec![
            styled(summary, style),
            styled(shorten(&rules, room), theme.muted),
        ],
    );

    let size = timeline.now().size;
    let peak = timeline.sizes(1).0.into_iter().max().unwrap_or(0);
    chart(
        surface,
        row(area, 1),
        timeline,
        "size",
        (
            format!("{size}, peak {peak}"),
            format!("{peak}, peak {peak}").len(),
        ),
    );
}

/// The size of the state along the run, between a name and a caption that is given with the width to keep for it.
pub fn chart(
    surface: &mut Surface,
    area: Rect,
    timeline: &Timeline,
    name: &str,
    (caption, kept): (String, usize),
) {
    let (theme, peak) = (
        surface.theme,
        timeline.sizes(1).0.into_iter().max().unwrap_or(1).max(1),
    );
    let (sizes, stride) = timeline.sizes(
        usize::from(area.width)
            .saturating_sub(name.len() + kept + 2)
            .clamp(1, 100),
    );
    let here = (timeline.position() / stride) as usize;
    (0..sizes.len()).for_each(|index| {
        surface.hit(
            Rect {
                width: 1,
                ..indented(area, name.len() + 1 + index)
            }
            .intersection(area),
            Target::Step(index as u64 * stride),
        )
    });
    let bar = |(index, &size): (usize, &u64)| {
        let level = "▁▂▃▄▅▆▇█"
            .chars()
            .nth((u128::from(size) * 7 / u128::from(peak)) as usize)
            .unwrap_or('█');
        styled(
            level.to_string(),
            if index == here {
                theme.focus
            } else {
                theme.muted
            },
        )
    };
    let (name, caption) = (
        styled(format!("{name} "), theme.muted),
        styled(format!(" {caption}"), theme.muted),
    );
    surface.line(
        area,
        [name]
            .into_iter()
            .chain(sizes.iter().enumerate().map(bar))
            .chain([caption])
            .collect::<Line>(),
    );
}

/// The known run as a bar on a border, where a click goes to that step.
pub fn timeline_bar(surface: &mut Surface, border: Rect, timeline: &Timeline) {
    let last = timeline
        .outcome()
        .map_or(timeline.scouted().0, |outcome| outcome.steps)
        .max(timeline.position());
    let (theme, room) = (surface.theme, u64::from(border.width.saturating_sub(26)));
    let width = room.min(4 * last).max(1);
    if last == 0 || room < 10 {
        return;
    }
    let here = (u128::from(timeline.position()) * u128::from(width) / u128::from(last)) as usize;
    let end = format!(
        " {last}{}",
        if timeline.outcome().is_some() {
            ""
        } else {
            "…"
        }
    );
    let bar = [
        styled("0 ", theme.muted),
        styled("━".repeat(here) + "●", theme.focus),
        styled("─".repeat(width as usize - here), theme.muted),
        styled(&end, theme.muted),
    ];
    let first = border
        .right()
        .saturating_sub(4 + width as u16 + end.chars().count() as u16);
    surface.on_border(border, 0, bar.into());
    for column in 0..=width {
        let step =
            (u128::from(column) * u128::from(last) + u128::from(width / 2)) / u128::from(width);
        surface.hit(
            Rect {
                x: first + column as u16,
                width: 1,
                ..border
            },
            Target::Step(step as u64),
        );
    }
}
