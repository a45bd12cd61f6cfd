//! The samples under the headings of their lessons, with the selected one's source below them. A
//! wide window also has the lessons as a table of contents.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::chrome::{self, ScreenFrame};
use super::overlay::list_row;
use super::surface::{Surface, Target, row, styled};
use super::view::source;
use crate::config::Action;
use crate::samples::{Lesson, SAMPLES};
use crate::scene::shorten;

/// The least width at which the contents leave the list room for whole summaries.
const NARROWEST_WITH_CONTENTS: u16 = 114;
const CONTENTS_WIDTH: u16 = 33;
const LOWEST_WITH_PREVIEW: u16 = 18;
/// In a list with fewer rows than this, no blank row is spent between lessons.
const LOWEST_WITH_GAPS: usize = 10;

#[derive(Default)]
pub struct Gallery {
    /// A place in [`SAMPLES`].
    pub selected: usize,
    /// The first row that was last drawn. The list stands still while the selection is in sight,
    /// so that a second click meets the same sample.
    drawn_from: usize,
    /// Whether the next frame scrolls the selected lesson to the top.
    turns_to_lesson: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum ListRow {
    Gap,
    Heading(Lesson),
    Sample(usize),
}

impl Gallery {
    pub fn act(&mut self, action: Action, count: u64) {
        let count = count as usize;
        let last = SAMPLES.len() - 1;
        let lesson = Lesson::of(self.selected);
        match action {
            Action::Up => self.selected = self.selected.saturating_sub(count),
            Action::Down => self.selected = last.min(self.selected + count),
            Action::PageUp | Action::PreviousPane => self.turn_to(lesson.earlier(count)),
            Action::PageDown | Action::NextPane => self.turn_to(lesson.later(count)),
            Action::Start => self.selected = 0,
            Action::End => self.selected = last,
            _ => {}
        }
    }

    pub fn turn_to(&mut self, lesson: Lesson) {
        self.selected = lesson.samples().start;
        self.turns_to_lesson = true;
    }

    /// Gives the actions for the footer.
    pub fn draw(
        &mut self,
        surface: &mut Surface,
        frame: &ScreenFrame,
        can_go_back: bool,
    ) -> Vec<Action> {
        header(surface, frame.header);
        let body = frame.body;
        let preview_height = match body.height {
            ..LOWEST_WITH_PREVIEW => 0,
            height => (height * 2 / 5).min(18),
        };
        let contents_width = match body.width {
            ..NARROWEST_WITH_CONTENTS => 0,
            _ => CONTENTS_WIDTH,
        };
        let [top, preview] = Layout::vertical([Fill(1), Length(preview_height)]).areas(body);
        let [contents, list] = Layout::horizontal([Length(contents_width), Fill(1)]).areas(top);
        if !contents.is_empty() {
            draw_contents(surface, contents, Lesson::of(self.selected));
        }
        self.draw_list(surface, list);
        if !preview.is_empty() {
            let sample = &SAMPLES[self.selected];
            let title = styled(sample.file, surface.theme.header);
            let inner = surface.frame(preview, vec![title], false);
            source::preview(surface, inner, sample.text, sample.notation());
        }
        let mut actions = vec![Action::Fold, Action::Down, Action::Expression, Action::Edit];
        if can_go_back {
            actions.push(Action::Cancel);
        }
        actions
    }

    fn draw_list(&mut self, surface: &mut Surface, area: Rect) {
        let theme = surface.theme;
        let title = styled("Pick a program to step", theme.header);
        let inner = surface.frame(area, vec![title], true);
        let height = usize::from(inner.height);
        let rows = list_rows(height >= LOWEST_WITH_GAPS);
        self.scroll(&rows, height);
        for (line, &shown) in rows.iter().skip(self.drawn_from).take(height).enumerate() {
            let place = row(inner, line);
            match shown {
                ListRow::Gap => {}
                ListRow::Heading(lesson) => draw_heading(surface, place, lesson),
                ListRow::Sample(index) => {
                    draw_sample(surface, place, index, index == self.selected)
                }
            }
        }
        let lesson = Lesson::of(self.selected);
        let mut place = format!("lesson {} of {}", lesson.number(), Lesson::all().count());
        if lesson.later(1) != lesson
            && let Some(key) = surface.keys.labels(Action::NextPane).next()
        {
            place += &format!(" · {key} for the next");
        }
        let bottom = row(area, usize::from(area.height) - 1);
        surface.on_border(bottom, 0, vec![styled(place, theme.muted)]);
    }

    /// Scrolls no further than it takes to show the selected sample, and the heading just above it.
    fn scroll(&mut self, rows: &[ListRow], height: usize) {
        let selected = rows
            .iter()
            .position(|&row| row == ListRow::Sample(self.selected))
            .unwrap_or(0);
        let opens_lesson = Lesson::of(self.selected).samples().start == self.selected;
        let top = selected.saturating_sub(opens_lesson.into());
        if std::mem::take(&mut self.turns_to_lesson) {
            self.drawn_from = top;
        }
        self.drawn_from = self
            .drawn_from
            .min(top)
            .max((selected + 1).saturating_sub(height))
            .min(rows.len().saturating_sub(height));
    }
}

fn list_rows(has_gaps: bool) -> Vec<ListRow> {
    let mut rows = Vec::new();
    for lesson in Lesson::all() {
        if has_gaps && !rows.is_empty() {
            rows.push(ListRow::Gap);
        }
        rows.push(ListRow::Heading(lesson));
        rows.extend(lesson.samples().map(ListRow::Sample));
    }
    rows
}

fn draw_heading(surface: &mut Surface, area: Rect, lesson: Lesson) {
    let theme = surface.theme;
    let heading = format!("{}. {} ", lesson.number(), lesson.title());
    let rule = "─".repeat(area.width.into());
    let line = vec![
        styled(heading, theme.focus.bold()),
        styled(rule, theme.border),
    ];
    surface.line(area, line);
    if lesson.number() == 1 {
        let taken = lesson.title().len() + 4;
        surface.on_border(area, taken, vec![styled("start here", theme.good)]);
    }
    surface.hit(area, Target::Lesson(lesson));
}

/// In a narrow list the names are aligned only within their lesson, to leave more for summaries.
fn draw_sample(surface: &mut Surface, area: Rect, index: usize, is_selected: bool) {
    let aligned = match area.width {
        ..76 => &SAMPLES[Lesson::of(index).samples()],
        _ => SAMPLES,
    };
    let lengths = aligned.iter().map(|sample| sample.name().len());
    let width = lengths.max().unwrap_or(0);
    let sample = &SAMPLES[index];
    let words = [&format!("{:width$}", sample.name()), sample.summary()];
    list_row(surface, area, words, is_selected, Target::Sample(index));
}

fn draw_contents(surface: &mut Surface, area: Rect, current: Lesson) {
    let theme = surface.theme;
    let inner = surface.frame(area, vec![styled("Lessons", theme.header)], false);
    let first = current.number().saturating_sub(inner.height.into());
    for (line, lesson) in Lesson::all().skip(first).enumerate() {
        let (pointer, style) = if lesson == current {
            ("▶ ", theme.header)
        } else {
            ("  ", theme.text)
        };
        let title = format!("{:>2}. {}", lesson.number(), lesson.title());
        let title = shorten(&title, usize::from(inner.width).saturating_sub(2).max(1));
        let place = row(inner, line);
        surface.line(
            place,
            vec![styled(pointer, theme.key), styled(title, style)],
        );
        surface.hit(place, Target::Lesson(lesson));
    }
}

fn header(surface: &mut Surface, area: Rect) {
    let invitation = if area.width >= 76 {
        format!(
            "or bring your own: {} types a term, {} a program",
            surface.keys.label(Action::Expression),
            surface.keys.label(Action::Edit)
        )
    } else {
        String::new()
    };
    let status = vec![styled(invitation, surface.theme.muted)];
    chrome::header(surface, area, "samples", status);
}
