//! The questions that keep text from being lost, and what their answers do.

use std::path::{Path, PathBuf};

use crossterm::event::KeyCode;
use ratatui::layout::Rect;

use super::{App, Leaving, TerminalCommand};
use crate::scene::{Text, shorten};
use crate::source::{SavedEncoding, Unencodable};
use crate::ui::buffer::EditBuffer;
use crate::ui::editor::Editor;
use crate::ui::overlay::dialog;
use crate::ui::storage::{Draft, DraftLock};
use crate::ui::surface::{Surface, Target, indented, row, styled};

pub enum Question {
    Unsaved(Leaving),
    /// The file has changed outside, or the name that was given is taken. Then what the saving was
    /// for.
    Overwrite(PathBuf, Option<Leaving>),
    /// The text does not fit the encoding of the file.
    Recode(PathBuf, Unencodable, Option<Leaving>),
    /// An earlier start left this text unsaved.
    Recover(DraftLock, Draft),
}

fn quoted_file_name(path: &str) -> String {
    Text::quote(Path::new(path).file_name().unwrap_or_default().display())
}

impl Question {
    fn title(&self) -> &'static str {
        match self {
            Question::Unsaved(_) => "Unsaved text",
            Question::Overwrite(..) => "Overwrite?",
            Question::Recode(..) => "Change the encoding?",
            Question::Recover(..) => "Unsaved text was found",
        }
    }

    fn text(&self, edit_buffer: &EditBuffer) -> String {
        match self {
            Question::Unsaved(_) => {
                let name = quoted_file_name(&edit_buffer.input.name);
                format!("{name} has changes that are not saved.")
            }
            Question::Overwrite(path, _) => {
                let name = quoted_file_name(&path.to_string_lossy());
                format!("{name} has other text in it, which saving would replace.")
            }
            Question::Recode(_, Unencodable { character, line }, _) => format!(
                "The file is read as Windows-1252, which lacks the {} of line {line}. \
                 As UTF-8, all its letters are saved as they are shown here.",
                Text::quote(character)
            ),
            Question::Recover(_, draft) => {
                let name = quoted_file_name(&draft.name);
                let last_line = draft.text.lines().rfind(|line| !line.trim().is_empty());
                let ending = Text::quote(shorten(last_line.unwrap_or_default(), 50));
                format!("An edit of {name} was never saved. It ends with {ending}")
            }
        }
    }

    /// Each with its key.
    fn answers(&self) -> &'static [(char, &'static str)] {
        match self {
            Question::Unsaved(_) => &[('s', "save"), ('d', "discard")],
            Question::Overwrite(..) => &[('o', "overwrite")],
            Question::Recode(..) => &[('u', "use UTF-8")],
            Question::Recover(..) => &[('r', "restore"), ('d', "discard")],
        }
    }

    pub fn draw(&self, surface: &mut Surface, screen: Rect, edit_buffer: &EditBuffer) {
        let hint = match self {
            Question::Recover(..) => "Esc keeps it for later",
            _ => "Esc goes back",
        };
        let inner = dialog(surface, screen, self.title(), (56, 4), hint.into());
        let text_area = Rect {
            height: inner.height.saturating_sub(1),
            ..inner
        };
        surface.prose(text_area, &Text::prose(&self.text(edit_buffer)));
        let last_row = row(inner, text_area.height.into());
        for (index, &(letter, word)) in self.answers().iter().enumerate() {
            let place = indented(last_row, 14 * index);
            let key = styled(format!("{letter} "), surface.theme.key);
            surface.line(place, vec![key, word.into()]);
            let button = Rect {
                width: place.width.min(12),
                ..place
            };
            surface.hit(button, Target::Answer(letter));
        }
    }
}

impl App {
    /// A file is offered its own draft, and any other start the newest.
    pub(super) fn offer_draft(&mut self) {
        let path = self.edit_buffer.path();
        let is_wanted = |draft: &Draft| path.is_none() || draft.path == path;
        let found = self
            .drafts
            .as_ref()
            .and_then(|folder| DraftLock::abandoned(folder, is_wanted));
        self.question = found.map(|(draft_lock, draft)| Question::Recover(draft_lock, draft));
    }

    /// A key that is no answer leaves the question open.
    pub(super) fn answer(&mut self, key: KeyCode) -> TerminalCommand {
        match (self.question.take(), key) {
            (_, KeyCode::Esc) => {}
            (Some(Question::Unsaved(leaving)), KeyCode::Char('s')) => {
                return self.save(Some(leaving));
            }
            (Some(Question::Unsaved(leaving)), KeyCode::Char('d')) => {
                return self.leave_anyway(leaving);
            }
            (Some(Question::Overwrite(path, then)), KeyCode::Char('o')) => {
                return self.write(&path, SavedEncoding::AsBefore, then);
            }
            (Some(Question::Recode(path, _, then)), KeyCode::Char('u')) => {
                return self.write(&path, SavedEncoding::Utf8, then);
            }
            (Some(Question::Recover(draft_lock, _)), KeyCode::Char('d')) => draft_lock.discard(),
            (Some(Question::Recover(draft_lock, draft)), KeyCode::Char('r') | KeyCode::Enter) => {
                self.editor = Some(Editor::new(&draft.text));
                self.replace_buffer(EditBuffer::restored(draft_lock, draft));
            }
            (question, _) => self.question = question,
        }
        TerminalCommand::Redraw
    }
}
