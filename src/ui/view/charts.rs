//! The whole run at a glance: its totals, the size of its state, and a bar that shows where in it
//! the user is.

use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::config::Theme;
use crate::machine::Status;
use crate::scene::{count, shorten};
use crate::timeline::{Grain, Timeline};
use crate::ui::chrome::status_style;
use crate::ui::surface::{Surface, Target, indented, row, styled};

const BARS: [&str; 8] = ["▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"];
const MOST_BARS: usize = 100;

/// Two rows: how the whole run ends and by which rules, and the size of the state along it.
pub fn totals(surface: &mut Surface, area: Rect, timeline: &mut Timeline) {
    let summary = summary(surface.theme, timeline, area.width.into());
    surface.line(row(area, 0), summary);

    let size = timeline.now().size;
    let peak = peak_size(timeline);
    let caption = format!("{size}, peak {peak}");
    let widest = format!("{peak}, peak {peak}").len();
    chart(surface, row(area, 1), timeline, "size", (caption, widest));
}

fn summary(theme: &Theme, timeline: &Timeline, width: usize) -> Vec<Span<'static>> {
    let (steps, tally) = timeline.scouted();
    let (summary, style) = match timeline.counted_outcome() {
        Some(outcome) => {
            let verb = if outcome.end.status == Status::Done {
                "ends in".into()
            } else {
                format!("{} after", outcome.end.title())
            };
            let summary = format!("{verb} {}", count(outcome.steps, "step"));
            (summary, status_style(theme, outcome.end.status))
        }
        None => (
            format!("no end in {} steps", timeline.furthest_number()),
            theme.caution,
        ),
    };
    let tally = timeline.outcome().map_or(tally, |outcome| &outcome.tally);
    let rules = if steps == 0 || timeline.grain() == Grain::Calculation {
        String::new()
    } else {
        format!(": {tally}")
    };
    let room = width.saturating_sub(summary.len()).max(1);
    vec![
        styled(summary, style),
        styled(shorten(&rules, room), theme.muted),
    ]
}

fn peak_size(timeline: &Timeline) -> u64 {
    let (sizes, _) = timeline.sizes(1);
    sizes.into_iter().max().unwrap_or(0)
}

/// The size of the state along the run, between a name and a caption that is given with the width
/// to keep for it. A dot stands for the present size, which the caption gives. A click on a
/// bar goes to its step.
pub(super) fn chart(
    surface: &mut Surface,
    area: Rect,
    timeline: &Timeline,
    name: &str,
    (caption, kept): (String, usize),
) {
    let theme = surface.theme;
    let peak = peak_size(timeline).max(1);
    let room = usize::from(area.width).saturating_sub(name.len() + kept + 2);
    let (sizes, stride) = timeline.sizes(room.clamp(1, MOST_BARS));
    let here = (timeline.position() / stride) as usize;
    let mut spans = vec![styled(format!("{name} "), theme.muted)];
    for (index, &size) in sizes.iter().enumerate() {
        let tallest = BARS.len() - 1;
        let level = (u128::from(size) * tallest as u128 / u128::from(peak)) as usize;
        spans.push(if index == here {
            styled("●", theme.focus)
        } else {
            styled(BARS[level.min(tallest)], theme.muted)
        });
        let place = Rect {
            width: 1,
            ..indented(area, name.len() + 1 + index)
        };
        surface.hit(
            place.intersection(area),
            Target::State(index as u64 * stride),
        );
    }
    spans.push(styled(format!(" {caption}"), theme.muted));
    surface.line(area, spans);
}

/// The known run as a bar on a border, where a click goes to that step.
pub fn timeline_bar(surface: &mut Surface, border: Rect, timeline: &Timeline) {
    let theme = surface.theme;
    let last = timeline.furthest_number().max(timeline.number());
    let room = u64::from(border.width.saturating_sub(26).max(border.width / 2));
    let width = room.min(4 * last).max(1);
    if last == 0 || room < 10 {
        return;
    }
    let here = (u128::from(timeline.number()) * u128::from(width) / u128::from(last)) as usize;
    let end = match timeline.counted_outcome() {
        Some(_) => format!(" {last}"),
        None => format!(" {last}…"),
    };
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
        let place = Rect {
            x: first + column as u16,
            width: 1,
            ..border
        };
        surface.hit(place, Target::Step(step as u64));
    }
}
