//! What is open, and where each event goes.
//!
//! A key is first offered to whatever takes text. Otherwise the keymap turns it into an [`Action`],
//! which the palette and a click on the footer can ask for too.

mod commands;
mod definitions;
mod draw;
mod editing;
mod export;
mod files;
mod keys;
mod mouse;
mod program_input;
mod question;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyEventKind};

pub(super) use self::files::Leaving;
use self::question::Question;
use super::buffer::EditBuffer;
use super::definitions::Definitions;
use super::document::Document;
use super::editor::Editor;
use super::gallery::Gallery;
use super::history::History;
use super::overlay::{Choice, Overlay, Reply};
use super::prompt::Prompt;
use super::stepper::Stepper;
use super::surface::Hit;
use crate::config::{Action, Config, FileError};
use crate::load::Input;
use crate::module_files::ModuleFiles;
use crate::term::Notation;

/// What the app wants from the terminal after an event.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TerminalCommand {
    Nothing,
    Redraw,
    Copy(String),
    /// To hand the terminal to the user's own editor, and then call [`App::edit_outside`].
    EditOutside,
    Suspend,
    Quit,
}

/// Loads a text with the options that the app was started with.
pub type Opener = Box<dyn Fn(&Input) -> Result<Document, FileError>>;

/// What the app opens on.
pub enum Start {
    Gallery,
    Document(Box<Document>),
    /// A file that has an error in it.
    Editor(Input),
}

/// Where things are kept from one start to the next, if anywhere.
pub struct Places {
    pub drafts: Option<PathBuf>,
    pub history: Option<PathBuf>,
}

/// Keys go to the first of these that is there: the question, the prompt, the overlay, the editor,
/// the gallery, the definitions, the stepper.
pub struct App {
    pub config: Config,
    open: Opener,
    edit_buffer: EditBuffer,
    drafts: Option<PathBuf>,
    question: Option<Question>,
    prompt: Option<Prompt>,
    overlay: Option<Overlay>,
    editor: Option<Editor>,
    /// Kept for its undo history and its cursor.
    closed_editor: Option<Editor>,
    gallery: Gallery,
    in_gallery: bool,
    stepper: Option<Stepper>,
    definitions: Option<Definitions>,
    history: History,
    modules: Arc<ModuleFiles>,
    /// The digits typed before a key.
    count: Option<u64>,
    /// A remark in place of the footer, until the next key.
    notice: Option<String>,
    /// What can be clicked in the last frame.
    hits: Vec<Hit>,
}

/// An expression in the scope of no file.
fn standing_alone(text: &str) -> Input {
    Input {
        is_expression: true,
        ..Input::new("expression", text, Notation::Lambda)
    }
}

fn untitled() -> Input {
    Input::new("untitled.lam", "", Notation::Lambda)
}

impl App {
    pub fn new(
        config: Config,
        start: Start,
        places: Places,
        modules: Arc<ModuleFiles>,
        open: Opener,
    ) -> App {
        let input = match &start {
            Start::Gallery => untitled(),
            Start::Document(document) => document.written.input.clone(),
            Start::Editor(input) => input.clone(),
        };
        let mut app = App {
            config,
            open,
            edit_buffer: EditBuffer::new(input),
            drafts: places.drafts,
            question: None,
            prompt: None,
            overlay: None,
            editor: None,
            closed_editor: None,
            gallery: Gallery::default(),
            in_gallery: true,
            stepper: None,
            definitions: None,
            history: History::new(places.history),
            modules,
            count: None,
            notice: None,
            hits: Vec::new(),
        };
        match start {
            Start::Gallery => {}
            Start::Document(document) => {
                let set_aside = if document.program.has_tasks() {
                    document.set_aside.note()
                } else {
                    None
                };
                let warning = document
                    .warnings
                    .first()
                    .map(|warning| warning.message.clone());
                // A student wants the line and the hint first. The inference is behind the editor.
                let is_mistaken = document.type_error.is_some()
                    && document.written.input.notation.is_haskell()
                    && document.written.input.path.is_some()
                    && document.written.input.expression.is_none();
                app.show(*document, false);
                if is_mistaken {
                    app.open_editor();
                }
                app.notice = app.notice.take().or(set_aside).or(warning);
            }
            Start::Editor(_) => app.open_editor(),
        }
        app.offer_draft();
        app
    }

    fn is_stepping(&self) -> bool {
        !self.in_gallery && self.editor.is_none() && self.definitions.is_none()
    }

    fn shown_stepper(&mut self) -> Option<&mut Stepper> {
        if !self.is_stepping() {
            return None;
        }
        self.stepper.as_mut()
    }

    fn shown_definitions(&mut self) -> Option<&mut Definitions> {
        if self.in_gallery || self.editor.is_some() {
            return None;
        }
        self.definitions.as_mut()
    }

    fn is_typing_an_expression(&mut self) -> bool {
        self.overlay.is_none()
            && self
                .shown_definitions()
                .is_some_and(|definitions| definitions.is_typing)
    }

    /// Whether there is something to go back to from the gallery.
    fn has_program(&self) -> bool {
        self.stepper.is_some() || self.definitions.is_some()
    }

    pub fn has_work(&self) -> bool {
        self.is_rereading()
            || self.is_stepping() && self.stepper.as_ref().is_some_and(Stepper::has_work)
    }

    /// Looks after the file, and lets the machines run until `deadline` at the latest. Says whether
    /// the screen is stale.
    pub fn work(&mut self, deadline: Instant) -> bool {
        let files_have_news = self.tend_files();
        let stepper_has_news = self
            .shown_stepper()
            .is_some_and(|stepper| stepper.work(deadline));
        let prompt_has_news = self.tend_input();
        let editor_has_news = self.tend_editor();
        files_have_news || stepper_has_news || prompt_has_news || editor_has_news
    }

    /// How long until playing takes its next step.
    pub fn next_beat(&mut self) -> Option<Duration> {
        self.shown_stepper()?.next_beat()
    }

    pub fn handle(&mut self, event: Event) -> TerminalCommand {
        let command = match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => self.key(key),
            Event::Mouse(mouse) => self.mouse(mouse),
            Event::Paste(text) => self.paste(&text),
            Event::Resize(..) => TerminalCommand::Redraw,
            _ => TerminalCommand::Nothing,
        };
        // The next key may be here already, and is then the first of the line.
        self.tend_input();
        command
    }

    fn act(&mut self, action: Action, count: u64) -> TerminalCommand {
        if self.overlay.is_none() && self.act_in_definitions(action, count) {
            return TerminalCommand::Redraw;
        }
        if action == Action::Suspend {
            return TerminalCommand::Suspend;
        }
        if let Some(overlay) = &mut self.overlay {
            match overlay.act(action) {
                Reply::Stay => {}
                Reply::Close => self.overlay = None,
                Reply::Chosen(choice) => self.choose(choice),
            }
            return TerminalCommand::Redraw;
        }
        match action {
            Action::Quit => return self.leave(Leaving::Quit),
            Action::Help => self.overlay = Some(Overlay::help()),
            Action::Palette => self.open_palette(""),
            Action::Expression => self.ask_for_expression(),
            _ if self.in_gallery => return self.act_in_gallery(action, count),
            Action::Samples => self.in_gallery = true,
            Action::Edit => self.open_editor(),
            Action::EditOutside => return TerminalCommand::EditOutside,
            Action::Save => return self.save(None),
            Action::Breakpoint => self.open_palette("break "),
            Action::Copy => return self.copy(),
            _ => self.act_in_stepper(action, count),
        }
        TerminalCommand::Redraw
    }

    fn act_in_gallery(&mut self, action: Action, count: u64) -> TerminalCommand {
        match action {
            Action::Edit => return self.leave(Leaving::NewProgram),
            Action::Fold | Action::Step => {
                return self.leave(Leaving::Sample(self.gallery.selected));
            }
            Action::Samples | Action::Cancel => self.in_gallery = !self.has_program(),
            _ => self.gallery.act(action, count),
        }
        TerminalCommand::Redraw
    }

    /// An action that needs a choice opens a picker first.
    fn act_in_stepper(&mut self, action: Action, count: u64) {
        if let Some(stepper) = &mut self.stepper {
            self.overlay = Overlay::for_action(action, stepper);
            if self.overlay.is_none() {
                self.notice = stepper.act(action, count, &self.config.keys);
            }
        }
    }

    fn choose(&mut self, choice: Choice) {
        self.overlay = None;
        if let Some(stepper) = &mut self.stepper {
            match choice {
                Choice::Strategy(strategy) => self.notice = stepper.set_strategy(strategy),
                Choice::NewPane(strategy) => stepper.add_pane(strategy),
                Choice::Tuning(tuning, _) => stepper.set_tuning(tuning),
                Choice::View(view) => stepper.set_view(view),
                Choice::Stage(stage) => self.notice = stepper.set_stage(stage),
            }
        }
    }
}
