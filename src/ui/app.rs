//! What is open, and where each event goes.

use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::buffer::Buffer;
use ratatui::layout::Position;

use super::gallery::Gallery;
use super::overlay::{Choice, Overlay, Reply};
use super::stepper::Stepper;
use super::surface::{Hit, Surface, Target};
use super::{Document, ascii, chrome, screen};
use crate::config::{Action, Config};
use crate::samples::{SAMPLES, Sample};

/// What the app wants from the terminal after an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wish {
    Nothing,
    Redraw,
    Suspend,
    Quit,
}

type Opener = Box<dyn Fn(&'static Sample) -> Result<Document, String>>;

pub struct App {
    pub config: Config,
    open_sample: Opener,
    stepper: Option<Stepper>,
    /// The gallery covers the stepper, which is kept to go back to.
    gallery: Gallery,
    in_gallery: bool,
    overlay: Option<Overlay>,
    /// The digits typed before a key.
    count: Option<u64>,
    /// A remark in place of the footer, until the next key.
    notice: Option<String>,
    hits: Vec<Hit>,
}

impl App {
    /// Opens on the document, or on the gallery.
    pub fn new(config: Config, document: Option<Document>, open_sample: Opener) -> App {
        let stepper = document.map(|document| Stepper::new(document, &config));
        let (in_gallery, gallery) = (stepper.is_none(), Gallery::default());
        App {
            config,
            open_sample,
            stepper,
            gallery,
            in_gallery,
            overlay: None,
            count: None,
            notice: None,
            hits: Vec::new(),
        }
    }

    fn shown_stepper(&mut self) -> Option<&mut Stepper> {
        self.stepper.as_mut().filter(|_| !self.in_gallery)
    }

    pub fn has_work(&self) -> bool {
        !self.in_gallery && self.stepper.as_ref().is_some_and(Stepper::has_work)
    }

    /// Lets the machines run until `deadline` at the latest. Says whether a position changed.
    pub fn work(&mut self, deadline: Instant) -> bool {
        self.shown_stepper().is_some_and(|stepper| stepper.work(deadline))
    }

    /// How long until playing takes its next step.
    pub fn next_beat(&self) -> Option<Duration> {
        self.stepper.as_ref().filter(|_| !self.in_gallery)?.next_beat()
    }

    pub fn handle(&mut self, event: Event) -> Wish {
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => self.key(key),
            Event::Mouse(mouse) => self.mouse(mouse),
            Event::Resize(..) => Wish::Redraw,
            _ => Wish::Nothing,
        }
    }

    fn key(&mut self, key: KeyEvent) -> Wish {
        self.notice = None;
        match (key.code, key.modifiers) {
            (KeyCode::Char('c'), KeyModifiers::CONTROL) => return Wish::Quit,
            (KeyCode::Char(c), KeyModifiers::NONE) if let Some(digit) = c.to_digit(10) => {
                self.count = Some(self.count.unwrap_or(0) % 100_000_000 * 10 + u64::from(digit));
                return Wish::Redraw;
            }
            _ => {}
        }
        let count = self.count.take().unwrap_or(1);
        self.config.keys.action(key).map_or(Wish::Redraw, |action| self.act(action, count))
    }

    fn act(&mut self, action: Action, count: u64) -> Wish {
        match (action, &mut self.overlay) {
            (Action::Suspend, _) => return Wish::Suspend,
            (_, Some(overlay)) => match overlay.act(action) {
                Reply::Stay => {}
                Reply::Close => self.overlay = None,
                Reply::Chosen(choice) => self.choose(choice),
            },
            (Action::Quit, _) => return Wish::Quit,
            (Action::Help, _) => self.overlay = Some(Overlay::help()),
            (Action::Samples | Action::Cancel, _) if self.in_gallery => self.in_gallery = self.stepper.is_none(),
            (Action::Fold | Action::Step, _) if self.in_gallery => self.open_selected_sample(),
            _ if self.in_gallery => self.gallery.act(action, count),
            (Action::Samples, _) => self.in_gallery = true,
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

    fn open_selected_sample(&mut self) {
        match (self.open_sample)(&SAMPLES[self.gallery.selected]) {
            Ok(document) => (self.stepper, self.in_gallery) = (Some(Stepper::new(document, &self.config)), false),
            Err(why) => self.notice = Some(why),
        }
    }

    fn mouse(&mut self, mouse: MouseEvent) -> Wish {
        let at = Position::new(mouse.column, mouse.row);
        let targets: Vec<Target> = self.hits.iter().filter(|hit| hit.area.contains(at)).map(|hit| hit.target).collect();
        let scroll = match mouse.kind {
            MouseEventKind::ScrollUp => Some(Action::Up),
            MouseEventKind::ScrollDown => Some(Action::Down),
            MouseEventKind::Down(MouseButton::Left) => None,
            _ => return Wish::Nothing,
        };
        self.notice = None;
        if scroll.is_none() && self.overlay.is_some() && targets.is_empty() {
            self.overlay = None;
        }
        // A pane is recorded before what is in it, so it gets the focus first.
        for target in targets.into_iter().filter(|target| scroll.is_none() || matches!(target, Target::Pane(_))) {
            match target {
                Target::Action(action) => return self.act(action, 1),
                Target::Choice(choice) => self.choose(choice),
                Target::Sample(index) if index == self.gallery.selected => self.open_selected_sample(),
                Target::Sample(index) => self.gallery.selected = index,
                _ => self.stepper.iter_mut().for_each(|stepper| stepper.click(target)),
            }
        }
        scroll.map_or(Wish::Redraw, |action| self.act(action, 1))
    }

    pub fn draw(&mut self, buffer: &mut Buffer) {
        let area = buffer.area;
        let mut surface = Surface::new(buffer, &self.config);
        if let Some(frame) = chrome::frame(&mut surface, area) {
            let actions = match self.stepper.as_mut().filter(|_| !self.in_gallery) {
                Some(stepper) => screen::draw(&mut surface, &frame, stepper),
                None => self.gallery.draw(&mut surface, &frame, self.stepper.is_some()),
            };
            let count = self.count.map(|count| format!("{count} times: press the key to repeat"));
            chrome::footer(&mut surface, frame.footer, &actions, count.as_deref().or(self.notice.as_deref()));
            if let Some(overlay) = &mut self.overlay {
                surface.hits.clear();
                overlay.draw(&mut surface, area);
            }
        }
        self.hits = surface.hits;
        if self.config.ascii {
            ascii::convert(buffer);
        }
    }
}
