//! The app driven by keys and clicks, with its screens as text.

mod calculation;
mod derivations;
mod files;
mod input_and_output;
mod machines;
mod navigation;
mod pictures;
mod stepping;

use std::time::{Duration, Instant};

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use insta::assert_snapshot;
use proptest::prelude::*;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Color;

use super::App;
use crate::cli::app_for_test;
use crate::config::Config;
use crate::samples::SAMPLES;
use crate::testing::seeded;

const SHARING: &[&str] = &["-e", "(\\x. x + x) (2 * 3)"];

struct Window {
    app: App,
    buffer: Buffer,
}

impl Window {
    fn with(config: Config, arguments: &[&str], width: u16, height: u16) -> Window {
        let app = app_for_test(config, arguments, None);
        let mut window = Window {
            app,
            buffer: Buffer::default(),
        };
        window.resize(width, height);
        window
    }

    fn open(arguments: &[&str], width: u16, height: u16) -> Window {
        Window::with(Config::load(None, None).unwrap(), arguments, width, height)
    }

    fn resize(&mut self, width: u16, height: u16) {
        self.buffer = Buffer::empty(Rect::new(0, 0, width, height));
        self.send(Event::Resize(width, height));
    }

    fn send(&mut self, event: Event) {
        self.app.handle(event);
        self.app.work(Instant::now());
        while self.app.has_work() {
            self.app.work(Instant::now() + Duration::from_millis(50));
        }
        self.buffer.reset();
        self.app.draw(&mut self.buffer);
    }

    /// Types keys: `⏎` is Enter, `⇥` Tab, `⎋` Esc, `⌫` Backspace, `✎` Ctrl-S and `↶` Ctrl-Z. Gives
    /// the screen.
    fn keys(&mut self, keys: &str) -> String {
        for key in keys.chars() {
            let code = match key {
                '⏎' => KeyCode::Enter,
                '⇥' => KeyCode::Tab,
                '⎋' => KeyCode::Esc,
                '⌫' => KeyCode::Backspace,
                '↑' => KeyCode::Up,
                key => KeyCode::Char(key),
            };
            let control = ['✎', '↶']
                .iter()
                .position(|&sign| sign == key)
                .map(|place| {
                    KeyEvent::new(KeyCode::Char(['s', 'z'][place]), KeyModifiers::CONTROL)
                });
            self.send(Event::Key(control.unwrap_or(code.into())));
        }
        let rows = self
            .buffer
            .content
            .chunks(usize::from(self.buffer.area.width).max(1));
        rows.map(|row| {
            row.iter()
                .map(|cell| cell.symbol())
                .collect::<String>()
                .trim_end()
                .to_string()
                + "\n"
        })
        .collect()
    }

    fn click(&mut self, column: u16, row: u16) {
        self.send(Event::Mouse(MouseEvent {
            kind: MouseEventKind::Down(MouseButton::Left),
            column,
            row,
            modifiers: KeyModifiers::NONE,
        }));
    }

    /// The column and row at which a text first shows.
    fn find(&mut self, text: &str) -> (u16, u16) {
        let screen = self.keys("");
        let found = screen.lines().enumerate().find_map(|(row, line)| {
            let column = line[..line.find(text)?].chars().count();
            Some((column as u16, row as u16))
        });
        found.unwrap_or_else(|| panic!("no `{text}` in\n{screen}"))
    }

    /// The text of each row that has cells in the colour of the selection.
    fn selected(&self) -> Vec<String> {
        let rows = self.buffer.content.chunks(self.buffer.area.width.into());
        let text = rows.map(|row| {
            row.iter()
                .filter(|cell| Some(cell.bg) == self.app.config.theme.selected.bg)
                .map(|cell| cell.symbol())
                .collect::<String>()
        });
        text.map(|row| row.trim().to_string())
            .filter(|row| !row.is_empty())
            .collect()
    }
}
