//! What is open, and where each event goes.

mod commands;
mod files;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::buffer::Buffer;
use ratatui::layout::Position;

pub(super) use self::files::Leaving;
use self::files::Question;
use super::desk::Desk;
use super::document::Document;
use super::editor::Editor;
use super::gallery::Gallery;
use super::overlay::{Choice, Overlay, Reply};
use super::prompt::Prompt;
use super::stepper::Stepper;
use super::surface::{Hit, Surface, Target};
use super::{ascii, chrome, screen};
use crate::config::{Action, Config, Mistake};
use crate::lower::Input;
use crate::term::Notation;

/// What the app wants from the terminal after an event.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Wish {
    Nothing,
    Redraw,
    Copy(String),
    /// To hand the terminal to the user's own editor, and then call [`App::edit_outside`].
    EditOutside,
    Suspend,
    Quit,
}

pub type Opener = Box<dyn Fn(&Input) -> Result<Document, Mistake>>;

/// Keys go to the first of these that is there: the question, the prompt, the overlay, the editor, the
/// gallery, the stepper.
pub struct App {
    pub config: Config,
    open: Opener,
    desk: Desk,
    drafts: Option<PathBuf>,
    question: Option<Question>,
    prompt: Option<Prompt>,
    overlay: Option<Overlay>,
    editor: Option<Editor>,
    closed_editor: Option<Editor>,
    gallery: Gallery,
    in_gallery: bool,
    stepper: Option<Stepper>,
    /// The expressions that have been typed, oldest first.
    history: Vec<String>,
    /// The digits typed before a key.
    count: Option<u64>,
    /// A remark in place of the footer, until the next key.
    notice: Option<String>,
    hits: Vec<Hit>,
}

fn untitled() -> Input {
    Input::new("untitled.lam", "", Notation::Lambda)
}

impl App {
    /// Opens on the document, which may come from the file at `path`, or on the gallery. Unsaved text is kept in `drafts`.
    pub fn new(
        config: Config,
        document: Option<Document>,
        path: Option<PathBuf>,
        drafts: Option<PathBuf>,
        open: Opener,
    ) -> App {
        let desk = Desk::new(
            document
                .as_ref()
                .map_or_else(untitled, |document| document.written.input.clone()),
            path,
        );
        let (notice, in_gallery) = (
            document.as_ref().and_then(|document| document.note.clone()),
            document.is_none(),
        );
        let stepper = document.map(|document| Stepper::new(document, &config));
        let (question, prompt, overlay, editor, gallery, history, count, hits) = Default::default();
        let mut app = App {
            config,
            open,
            desk,
            drafts,
            question,
            prompt,
            overlay,
            editor,
            closed_editor: None,
            gallery,
            in_gallery,
            stepper,
            history,
            count,
            notice,
            hits,
        };
        app.offer_draft();
        app
    }

    fn shown_stepper(&mut self) -> Option<&mut Stepper> {
        self.stepper
            .as_mut()
            .filter(|_| !self.in_gallery && self.editor.is_none())
    }

    pub fn has_work(&self) -> bool {
        !self.in_gallery
            && self.editor.is_none()
            && self.stepper.as_ref().is_some_and(Stepper::has_work)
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

    pub fn handle(&mut self, event: Event) -> Wish {
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => self.key(key),
            Event::Mouse(mouse) => self.mouse(mouse),
            Event::Paste(text) => self.paste(&text),
            Event::Resize(..) => Wish::Redraw,
            _ => Wish::Nothing,
        }
    }

    fn key(&mut self, key: KeyEvent) -> Wish {
        self.notice = None;
        match (key.code, key.modifiers) {
            // Asked twice, it leaves the unsaved text to be offered at the next start.
            (KeyCode::Char('c'), KeyModifiers::CONTROL) if self.question.is_some() => {
                return Wish::Quit;
            }
            (KeyCode::Char('c'), KeyModifiers::CONTROL) => return self.leave(Leaving::Quit),
            _ if self.question.is_some() => return self.answer(key.code),
            _ if self.prompt.is_some() => return self.key_in_prompt(key),
            _ if self.editor.is_some() => return self.key_in_editor(key),
            (KeyCode::Char(c), KeyModifiers::NONE) if let Some(digit) = c.to_digit(10) => {
                self.count = Some(self.count.unwrap_or(0) % 100_000_000 * 10 + u64::from(digit));
                return Wish::Redraw;
            }
            _ => {}
        }
        let count = self.count.take().unwrap_or(1);
        self.config
            .keys
            .action(key)
            .map_or(Wish::Redraw, |action| self.act(action, count))
    }

    /// Text that is pasted over the stepper or the gallery is something to step, and never a run of keys.
    fn paste(&mut self, text: &str) -> Wish {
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
                return if self.prompt.is_some() || self.editor.is_some() {
                    self.paste(text)
                } else {
                    opened
                };
            }
        }
        Wish::Redraw
    }

    fn act(&mut self, action: Action, count: u64) -> Wish {
        match (action, &mut self.overlay) {
            (Action::Suspend, _) => return Wish::Suspend,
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
                self.in_gallery = self.stepper.is_none()
            }
            (Action::Fold | Action::Step, _) if self.in_gallery => {
                return self.leave(Leaving::Sample(self.gallery.selected));
            }
            _ if self.in_gallery => self.gallery.act(action, count),
            (Action::Samples, _) => self.in_gallery = true,
            (Action::Edit, _) => self.open_editor(),
            (Action::EditOutside, _) => return Wish::EditOutside,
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
        Wish::Redraw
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

    fn mouse(&mut self, mouse: MouseEvent) -> Wish {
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
            _ => return Wish::Nothing,
        };
        self.notice = None;
        let is_covered = self.question.is_some() || self.prompt.is_some();
        match (&mut self.editor, scroll) {
            (_, Some(_)) if is_covered => return Wish::Nothing,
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
                _ => self
                    .stepper
                    .iter_mut()
                    .for_each(|stepper| stepper.click(target)),
            }
        }
        scroll
            .filter(|_| self.editor.is_none())
            .map_or(Wish::Redraw, |action| self.act(action, 1))
    }

    pub fn draw(&mut self, buffer: &mut Buffer) {
        self.check_edit();
        let (area, is_unsaved) = (buffer.area, self.desk.is_unsaved());
        let mut surface = Surface::new(buffer, &self.config);
        if let Some(frame) = chrome::frame(&mut surface, area) {
            let count = self
                .count
                .map(|count| format!("{count} times: press the key to repeat"));
            let notice = count.as_deref().or(self.notice.as_deref());
            let actions = match (
                &mut self.editor,
                self.stepper.as_mut().filter(|_| !self.in_gallery),
            ) {
                (Some(editor), _) => {
                    let name = format!(
                        "{}{}",
                        self.desk.input.sources().main().short_name(),
                        if is_unsaved { " (unsaved)" } else { "" }
                    );
                    editor.draw(
                        &mut surface,
                        &frame,
                        &name,
                        self.config.shows_lambda && self.desk.input.notation == Notation::Lambda,
                    );
                    None
                }
                (_, Some(stepper)) => Some(screen::draw(&mut surface, &frame, stepper, is_unsaved)),
                _ => Some(
                    self.gallery
                        .draw(&mut surface, &frame, self.stepper.is_some()),
                ),
            };
            match (actions, notice) {
                (None, None) => chrome::keys(
                    &mut surface,
                    frame.footer,
                    &Editor::keys(self.config.keys.label(Action::Save)),
                ),
                (actions, _) => chrome::footer(
                    &mut surface,
                    frame.footer,
                    &actions.unwrap_or_default(),
                    notice,
                ),
            }
            if self.question.is_some() || self.prompt.is_some() || self.overlay.is_some() {
                surface.hits.clear();
            }
            match (&self.question, &mut self.prompt, &mut self.overlay) {
                (Some(question), ..) => question.draw(&mut surface, area, &self.desk),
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
