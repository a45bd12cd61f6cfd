//! Drawing a frame: the screen that is open, its footer, and the dialog over it if there is one.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::App;
use crate::config::Action;
use crate::term::Notation;
use crate::ui::buffer::EditBuffer;
use crate::ui::editor::Editor;
use crate::ui::prompt::Asking;
use crate::ui::surface::Surface;
use crate::ui::{ascii, chrome, screen};

const INPUT_KEYS: [(&str, &str); 3] = [
    ("Enter", "send"),
    ("Ctrl-d", "end the input"),
    ("Esc", "later"),
];

enum Footer {
    Actions(Vec<Action>),
    /// While text is typed, keys are no actions.
    Keys(Vec<(String, &'static str)>),
}

impl Footer {
    /// A notice takes its place.
    fn draw(&self, surface: &mut Surface, area: Rect, notice: Option<&str>) {
        match self {
            Footer::Actions(actions) => chrome::footer(surface, area, actions, notice),
            Footer::Keys(_) if notice.is_some() => chrome::footer(surface, area, &[], notice),
            Footer::Keys(keys) => chrome::keys(surface, area, keys),
        }
    }
}

/// The file's name without its folder, for the header.
fn title(edit_buffer: &EditBuffer) -> String {
    let mut parts = edit_buffer.input.name.rsplit(std::path::is_separator);
    let file = parts.next().unwrap_or_default();
    if edit_buffer.is_unsaved() {
        format!("{file} (unsaved)")
    } else {
        file.into()
    }
}

impl App {
    pub fn draw(&mut self, buffer: &mut Buffer) {
        self.check_edit();
        self.check_expression();
        let has_program = self.has_program();
        let area = buffer.area;
        let mut surface = Surface::new(buffer, &self.config);
        if let Some(frame) = chrome::frame(&mut surface, area) {
            let title = title(&self.edit_buffer);
            let footer = if let Some(editor) = &mut self.editor {
                let is_lambda = self.edit_buffer.input.notation == Notation::Lambda;
                let shows_lambda = self.config.shows_lambda && is_lambda;
                editor.draw(&mut surface, &frame, &title, shows_lambda);
                Footer::Keys(Editor::keys(self.config.keys.label(Action::Save)))
            } else if !self.in_gallery
                && let Some(definitions) = &mut self.definitions
            {
                let can_go_back = self.stepper.is_some();
                match definitions.draw(&mut surface, &frame, &title) {
                    Some(actions) => Footer::Actions(actions),
                    None => Footer::Keys(definitions.keys(can_go_back)),
                }
            } else if !self.in_gallery
                && let Some(stepper) = &mut self.stepper
            {
                let is_unsaved = self.edit_buffer.is_unsaved();
                let typed = self
                    .prompt
                    .as_ref()
                    .filter(|prompt| matches!(prompt.asking, Asking::Input));
                let actions = screen::draw(&mut surface, &frame, stepper, is_unsaved, typed);
                match typed {
                    Some(_) => {
                        Footer::Keys(INPUT_KEYS.map(|(key, effect)| (key.into(), effect)).into())
                    }
                    None => Footer::Actions(actions),
                }
            } else {
                Footer::Actions(self.gallery.draw(&mut surface, &frame, has_program))
            };
            footer.draw(&mut surface, frame.footer, self.footer_notice().as_deref());

            // What lies under a dialog cannot be clicked.
            if self.question.is_some() || self.prompt.is_some() || self.overlay.is_some() {
                surface.hits.clear();
            }
            if let Some(question) = &self.question {
                question.draw(&mut surface, area, &self.edit_buffer);
            } else if let Some(prompt) = &mut self.prompt {
                prompt.draw(&mut surface, area);
            } else if let Some(overlay) = &mut self.overlay {
                overlay.draw(&mut surface, area);
            }
        }
        self.hits = surface.hits;
        if self.config.ascii {
            ascii::convert(buffer);
        }
    }

    fn footer_notice(&self) -> Option<String> {
        match self.count {
            Some(count) => Some(format!("{count} times: press the key to repeat")),
            None => self.notice.clone(),
        }
    }
}
