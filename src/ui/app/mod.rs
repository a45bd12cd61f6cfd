//! What is open, and where each event goes.

mod commands;
mod definitions;
mod files;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::buffer::Buffer;
use ratatui::layout::Position;

pub(super) use self::files::Leaving;
use self::files::Question;
use super::buffer::EditBuffer;
use super::definitions::Definitions;
use super::document::Document;
use super::editor::Editor;
use super::gallery::Gallery;
use super::history::History;
use super::overlay::{Choice, Overlay, Reply};
use super::prompt::Prompt;
use super::stepper::Stepper;
use super::surface::{Hit, Surface, Target};
use super::{ascii, chrome, screen};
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

pub type Opener = Box<dyn Fn(&Input) -> Result<Document, FileError>>;

/// What the app opens on.
pub enum Start {
    Gallery,
    Document(Box<Document>),
    /// A file that has a mistake in it.
    Editor(Input),
}

/// Where things are kept from one start to the next, if anywhere.
pub struct Places {
    pub drafts: Option<PathBuf>,
    pub history: Option<PathBuf>,
}

/// Keys go to the first of these that is there: the question, the prompt, the overlay, the editor, the
/// gallery, the definitions, the stepper.
pub struct App {
    pub config: Config,
    open: Opener,
    edit_buffer: EditBuffer,
    drafts: Option<PathBuf>,
    question: Option<Question>,
    prompt: Option<Prompt>,
    overlay: Option<Overlay>,
    editor: Option<Editor>,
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
    hits: Vec<Hit>,
}

enum Footer {
    Actions(Vec<Action>),
    /// While text is typed, keys are no actions.
    Keys(Vec<(String, &'static str)>),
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
                let set_aside = document
                    .set_aside
                    .note()
                    .filter(|_| document.program.has_tasks());
                app.show(*document, false);
                app.notice = app.notice.take().or(set_aside);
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
        let is_stepping = self.is_stepping();
        self.stepper.as_mut().filter(|_| is_stepping)
    }

    fn shown_definitions(&mut self) -> Option<&mut Definitions> {
        self.definitions
            .as_mut()
            .filter(|_| !self.in_gallery && self.editor.is_none())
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
        self.is_stepping() && self.stepper.as_ref().is_some_and(Stepper::has_work)
    }

    /// Looks after the file, and lets the machines run until `deadline` at the latest. Says whether the screen is stale.
    pub fn work(&mut self, deadline: Instant) -> bool {
        self.tend_files()
            | self
                .shown_stepper()
                .is_some_and(|stepper| stepper.work(deadline))
    }

    /// How long until playing takes its next step.
    pub fn next_beat(&mut self) -> Option<Duration> {
        self.shown_stepper()?.next_beat()
    }

    pub fn handle(&mut self, event: Event) -> TerminalCommand {
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => self.key(key),
            Event::Mouse(mouse) => self.mouse(mouse),
            Event::Paste(text) => self.paste(&text),
            Event::Resize(..) => TerminalCommand::Redraw,
            _ => TerminalCommand::Nothing,
        }
    }

    fn key(&mut self, key: KeyEvent) -> TerminalCommand {
        self.notice = None;
        let is_typing = self.is_typing_an_expression();
        match (key.code, key.modifiers) {
            // Asked twice, it leaves the unsaved text to be offered at the next start.
            (KeyCode::Char('c'), KeyModifiers::CONTROL) if self.question.is_some() => {
                return TerminalCommand::Quit;
            }
            (KeyCode::Char('c'), KeyModifiers::CONTROL) => return self.leave(Leaving::Quit),
            _ if self.question.is_some() => return self.answer(key.code),
            _ if self.prompt.is_some() => return self.key_in_prompt(key),
            _ if self.editor.is_some() => return self.key_in_editor(key),
            _ if is_typing
                && !self.is_shortcut(key, &[Action::Save, Action::Suspend, Action::Help]) =>
            {
                return self.key_in_definitions(key);
            }
            (KeyCode::Char(c), KeyModifiers::NONE) if let Some(digit) = c.to_digit(10) => {
                self.count = Some(self.count.unwrap_or(0) % 100_000_000 * 10 + u64::from(digit));
                return TerminalCommand::Redraw;
            }
            _ => {}
        }
        let count = self.count.take().unwrap_or(1);
        self.config
            .keys
            .action(key)
            .map_or(TerminalCommand::Redraw, |action| self.act(action, count))
    }

    /// Whether the key is bound to one of the actions, and types nothing.
    fn is_shortcut(&self, key: KeyEvent, actions: &[Action]) -> bool {
        let types_nothing = key
            .modifiers
            .intersects(KeyModifiers::CONTROL | KeyModifiers::ALT)
            || matches!(key.code, KeyCode::F(_));
        types_nothing
            && self
                .config
                .keys
                .action(key)
                .is_some_and(|action| actions.contains(&action))
    }

    /// Text that is pasted over the stepper or the gallery is something to step, and never a run of keys.
    fn paste(&mut self, text: &str) -> TerminalCommand {
        if self.question.is_none()
            && self.prompt.is_none()
            && self.is_typing_an_expression()
            && let Some(definitions) = &mut self.definitions
        {
            definitions.line.paste(text);
            definitions.follow_the_typing();
            return TerminalCommand::Redraw;
        }
        match (&mut self.prompt, &mut self.editor) {
            _ if self.question.is_some() => {}
            (Some(prompt), _) => {
                prompt.paste(text);
                self.update_prompt();
            }
            (_, Some(editor)) => {
                editor.paste(text);
                self.note_edit();
            }
            _ => {
                self.overlay = None;
                let opened = self.act(
                    if text.trim().contains(['\n', '\r']) {
                        Action::Edit
                    } else {
                        Action::Expression
                    },
                    1,
                );
                self.editor
                    .iter_mut()
                    .for_each(Editor::go_to_a_last_empty_line);
                return if self.prompt.is_some()
                    || self.editor.is_some()
                    || self.is_typing_an_expression()
                {
                    self.paste(text)
                } else {
                    opened
                };
            }
        }
        TerminalCommand::Redraw
    }

    fn act(&mut self, action: Action, count: u64) -> TerminalCommand {
        if self.overlay.is_none() && self.act_in_definitions(action, count) {
            return TerminalCommand::Redraw;
        }
        match (action, &mut self.overlay) {
            (Action::Suspend, _) => return TerminalCommand::Suspend,
            (_, Some(overlay)) => match overlay.act(action) {
                Reply::Stay => {}
                Reply::Close => self.overlay = None,
                Reply::Chosen(choice) => self.choose(choice),
            },
            (Action::Quit, _) => return self.leave(Leaving::Quit),
            (Action::Help, _) => self.overlay = Some(Overlay::help()),
            (Action::Palette, _) => self.open_palette(""),
            (Action::Expression, _) => self.ask_for_expression(),
            (Action::Edit, _) if self.in_gallery => return self.leave(Leaving::NewProgram),
            (Action::Samples | Action::Cancel, _) if self.in_gallery => {
                self.in_gallery = !self.has_program()
            }
            (Action::Fold | Action::Step, _) if self.in_gallery => {
                return self.leave(Leaving::Sample(self.gallery.selected));
            }
            _ if self.in_gallery => self.gallery.act(action, count),
            (Action::Samples, _) => self.in_gallery = true,
            (Action::Edit, _) => self.open_editor(),
            (Action::EditOutside, _) => return TerminalCommand::EditOutside,
            (Action::Save, _) => return self.save(None),
            (Action::Breakpoint, _) => self.open_palette("break "),
            (Action::Copy, _) => return self.copy(),
            _ => {
                if let Some(stepper) = &mut self.stepper {
                    self.overlay = Overlay::for_action(action, stepper);
                    if self.overlay.is_none() {
                        self.notice = stepper.act(action, count, &self.config.keys);
                    }
                }
            }
        }
        TerminalCommand::Redraw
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

    fn mouse(&mut self, mouse: MouseEvent) -> TerminalCommand {
        let at = Position::new(mouse.column, mouse.row);
        let mut targets: Vec<Target> = self
            .hits
            .iter()
            .filter(|hit| hit.area.contains(at))
            .map(|hit| hit.target)
            .collect();
        let scroll = match mouse.kind {
            MouseEventKind::ScrollUp => Some(Action::Up),
            MouseEventKind::ScrollDown => Some(Action::Down),
            MouseEventKind::Down(MouseButton::Left) => None,
            // Only the timeline can be dragged along. Its cells are one column wide.
            MouseEventKind::Drag(MouseButton::Left) => {
                targets = self
                    .hits
                    .iter()
                    .filter(|hit| {
                        hit.area.contains(at)
                            && hit.area.width == 1
                            && matches!(hit.target, Target::Step(_))
                    })
                    .map(|hit| hit.target)
                    .collect();
                None
            }
            _ => return TerminalCommand::Nothing,
        };
        self.notice = None;
        let is_covered = self.question.is_some() || self.prompt.is_some();
        match (&mut self.editor, scroll) {
            (_, Some(_)) if is_covered => return TerminalCommand::Nothing,
            (Some(editor), Some(action)) => {
                editor.scroll(if action == Action::Up { -3 } else { 3 })
            }
            (Some(editor), None) if !is_covered => editor.click(at),
            (_, None) if targets.is_empty() => self.overlay = None,
            _ => {}
        }
        // A pane is recorded before what is in it, so it gets the focus first.
        for target in targets
            .into_iter()
            .filter(|target| scroll.is_none() || matches!(target, Target::Pane(_)))
        {
            match target {
                Target::Action(action) => return self.act(action, 1),
                Target::Choice(choice) => self.choose(choice),
                Target::Entry(index) => return self.run_entry(index),
                Target::Answer(letter) => return self.answer(KeyCode::Char(letter)),
                Target::Sample(index) if index == self.gallery.selected => {
                    return self.leave(Leaving::Sample(index));
                }
                Target::Sample(index) => self.gallery.selected = index,
                Target::Definition(row) => {
                    if let Some(definitions) = &mut self.definitions {
                        definitions.click(row);
                    }
                }
                _ => self
                    .stepper
                    .iter_mut()
                    .for_each(|stepper| stepper.click(target)),
            }
        }
        scroll
            .filter(|_| self.editor.is_none())
            .map_or(TerminalCommand::Redraw, |action| self.act(action, 1))
    }

    pub fn draw(&mut self, buffer: &mut Buffer) {
        self.check_edit();
        self.check_expression();
        let has_program = self.has_program();
        let (area, is_unsaved) = (buffer.area, self.edit_buffer.is_unsaved());
        let mut surface = Surface::new(buffer, &self.config);
        if let Some(frame) = chrome::frame(&mut surface, area) {
            let count = self
                .count
                .map(|count| format!("{count} times: press the key to repeat"));
            let notice = count.as_deref().or(self.notice.as_deref());
            let file = self
                .edit_buffer
                .input
                .name
                .rsplit(std::path::is_separator)
                .next()
                .unwrap_or_default();
            let name = format!("{file}{}", if is_unsaved { " (unsaved)" } else { "" });
            let can_go_back = self.stepper.is_some();
            let footer = match (&mut self.editor, &mut self.definitions, &mut self.stepper) {
                (Some(editor), ..) => {
                    let shows_lambda = self.config.shows_lambda
                        && self.edit_buffer.input.notation == Notation::Lambda;
                    editor.draw(&mut surface, &frame, &name, shows_lambda);
                    Footer::Keys(Editor::keys(self.config.keys.label(Action::Save)))
                }
                (_, Some(definitions), _) if !self.in_gallery => {
                    match definitions.draw(&mut surface, &frame, &name) {
                        Some(actions) => Footer::Actions(actions),
                        None => Footer::Keys(definitions.keys(can_go_back)),
                    }
                }
                (.., Some(stepper)) if !self.in_gallery => {
                    Footer::Actions(screen::draw(&mut surface, &frame, stepper, is_unsaved))
                }
                _ => Footer::Actions(self.gallery.draw(&mut surface, &frame, has_program)),
            };
            match (footer, notice) {
                (Footer::Keys(keys), None) => chrome::keys(&mut surface, frame.footer, &keys),
                (Footer::Keys(_), notice) => {
                    chrome::footer(&mut surface, frame.footer, &[], notice)
                }
                (Footer::Actions(actions), notice) => {
                    chrome::footer(&mut surface, frame.footer, &actions, notice)
                }
            }
            if self.question.is_some() || self.prompt.is_some() || self.overlay.is_some() {
                surface.hits.clear();
            }
            match (&self.question, &mut self.prompt, &mut self.overlay) {
                (Some(question), ..) => question.draw(&mut surface, area, &self.edit_buffer),
                (_, Some(prompt), _) => prompt.draw(&mut surface, area),
                (.., Some(overlay)) => overlay.draw(&mut surface, area),
                _ => {}
            }
        }
        self.hits = surface.hits;
        if self.config.ascii {
            ascii::convert(buffer);
        }
    }
}
