//! Clicks, drags and the wheel. What lies under the pointer is known from the last frame's hits.

use crossterm::event::{KeyCode, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::{App, Leaving, TerminalCommand};
use crate::config::Action;
use crate::ui::surface::{Hit, Target};

/// How far one notch of the wheel scrolls the editor.
const WHEEL_ROWS: i16 = 3;

/// Only the timeline can be dragged along. Its cells are one column wide.
fn is_on_timeline(hit: &Hit) -> bool {
    hit.area.width == 1 && matches!(hit.target, Target::Step(_) | Target::State(_))
}

impl App {
    pub(super) fn mouse(&mut self, mouse: MouseEvent) -> TerminalCommand {
        let at = Position::new(mouse.column, mouse.row);
        match mouse.kind {
            MouseEventKind::ScrollUp => self.turn_wheel(at, Action::Up),
            MouseEventKind::ScrollDown => self.turn_wheel(at, Action::Down),
            MouseEventKind::Down(MouseButton::Left) => self.click(at, |_| true),
            MouseEventKind::Drag(MouseButton::Left) => self.click(at, is_on_timeline),
            _ => TerminalCommand::Nothing,
        }
    }

    /// A pane is recorded before what is in it, so it comes first and gets the focus first.
    fn targets_at(&self, at: Position, is_wanted: fn(&Hit) -> bool) -> Vec<Target> {
        self.hits
            .iter()
            .filter(|hit| hit.area.contains(at) && is_wanted(hit))
            .map(|hit| hit.target)
            .collect()
    }

    fn is_covered(&self) -> bool {
        self.question.is_some() || self.prompt.is_some()
    }

    /// Scrolls the editor, or else does what the arrow key would in the pane under the pointer.
    fn turn_wheel(&mut self, at: Position, direction: Action) -> TerminalCommand {
        self.notice = None;
        if self.is_covered() {
            return TerminalCommand::Nothing;
        }
        for pane in self.targets_at(at, |hit| matches!(hit.target, Target::Pane(_))) {
            self.click_in_stepper(pane);
        }
        let Some(editor) = &mut self.editor else {
            return self.act(direction, 1);
        };
        let rows = if direction == Action::Up {
            -WHEEL_ROWS
        } else {
            WHEEL_ROWS
        };
        editor.scroll(rows);
        TerminalCommand::Redraw
    }

    fn click(&mut self, at: Position, is_wanted: fn(&Hit) -> bool) -> TerminalCommand {
        self.notice = None;
        let targets = self.targets_at(at, is_wanted);
        if !self.is_covered()
            && let Some(editor) = &mut self.editor
        {
            editor.click(at);
        } else if targets.is_empty() {
            self.overlay = None;
        }
        for target in targets {
            match target {
                Target::Action(action) => return self.act(action, 1),
                Target::Choice(choice) => self.choose(choice),
                Target::Entry(index) => return self.run_entry(index),
                Target::Answer(letter) => return self.answer(KeyCode::Char(letter)),
                Target::Sample(index) if index == self.gallery.selected => {
                    return self.leave(Leaving::Sample(index));
                }
                Target::Sample(index) => self.gallery.selected = index,
                Target::Lesson(lesson) => self.gallery.turn_to(lesson),
                Target::Definition(row) => {
                    if let Some(definitions) = &mut self.definitions {
                        definitions.click(row);
                    }
                }
                _ => self.click_in_stepper(target),
            }
        }
        TerminalCommand::Redraw
    }

    fn click_in_stepper(&mut self, target: Target) {
        if let Some(stepper) = &mut self.stepper {
            stepper.click(target);
        }
    }
}
