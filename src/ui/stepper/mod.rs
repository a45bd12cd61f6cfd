//! The state of the stepping screen, and what each action does to it.

mod display;
mod lanes;

use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;

use super::breakpoints::{Breakpoint, stop_at};
use super::detail::DetailChoice;
use super::forecast::Forecast;
use super::hand::Refusal;
use super::lane::Lane;
use crate::machine::Rule;

use super::surface::Target;
use super::typed::ShownTypes;
use super::view::{self, View};
use super::{Document, MOST_PANES};
use crate::config::{Action, Config, Keymap};
use crate::machine::{Intervention, Tuning};
use crate::scene::{Request, Spelling};
use crate::stages::Stage;
use crate::strategy::Purpose;
use crate::strategy::Strategy;
use crate::term::Notation;
use crate::timeline::Timeline;
use crate::types::Algorithm;

/// How many nodes around the redex a scene has; more than the largest screen can draw.
const SCENE_BUDGET: usize = 1200;
/// A run that is longer than this has its value found by the fast evaluator.
const FORECAST_AFTER: u64 = 10_000;
const PAGE: u64 = 10;

pub struct Pane {
    pub view: View,
    /// The first row shown. `None` until the user scrolls, and again after a step.
    pub scroll: Option<usize>,
    /// The first row that was last drawn.
    pub drawn_from: usize,
    /// Whether the window has room for it.
    pub visible: bool,
}

impl Pane {
    fn new(view: View) -> Pane {
        Pane {
            view,
            scroll: None,
            drawn_from: 0,
            visible: true,
        }
    }
}

pub struct Stepper {
    pub document: Document,
    pub expression: usize,
    /// One, or as many as are compared.
    pub lanes: Vec<Lane>,
    /// When comparing, one for each lane; otherwise the four of [`single_panes`].
    pub panes: Vec<Pane>,
    pub focus: usize,
    pub zoomed: bool,
    /// Whether compared lanes move together.
    pub together: bool,
    /// While playing, when the next step is due.
    pub beat: Option<Instant>,
    interval: Duration,
    pub detail: DetailChoice,
    pub folded_branches: FxHashSet<usize>,
    pub skips_prelude: bool,
    pub breakpoints: Vec<Breakpoint>,
    /// Started once the end of the run is out of sight.
    pub forecast: Option<Forecast>,
    /// Set while types are shown.
    pub typed: Option<ShownTypes>,
    /// The text of each stage that has been looked at, or why there is none.
    pub stage_texts: Vec<(Stage, String)>,
}

/// In the order of [`super::screen`]'s slots: the main pane, the bottom one, and two at the side.
fn single_panes(document: &Document, has_board: bool) -> Vec<Pane> {
    // A Haskell step is one of the user's equations, so there the source matters more than the tree.
    let side = if document.written.input.notation == Notation::Lambda
        && document.stage.is_none()
        && !has_board
    {
        [View::Tree, View::Source]
    } else {
        [View::Source, View::Tree]
    };
    [
        if has_board {
            View::Board
        } else {
            View::Picture
        },
        View::Steps,
    ]
    .into_iter()
    .chain(side)
    .map(Pane::new)
    .collect()
}

impl Stepper {
    pub fn new(document: Document, config: &Config) -> Stepper {
        let strategies = match document.program.paradigm() {
            _ if !document.strategies.is_empty() => document.strategies.clone(),
            paradigm if paradigm == config.strategy.paradigm() => vec![config.strategy],
            paradigm => vec![Strategy::standard_for(paradigm)],
        };
        let mut stepper = Stepper {
            document,
            expression: 0,
            lanes: Vec::new(),
            panes: Vec::new(),
            focus: 0,
            zoomed: false,
            together: true,
            beat: None,
            interval: config.play_interval,
            detail: DetailChoice::new(config.detail),
            folded_branches: FxHashSet::default(),
            skips_prelude: config.step_over_prelude,
            stage_texts: Vec::new(),
            typed: None,
            breakpoints: Vec::new(),
            forecast: None,
        };
        stepper.lanes = strategies
            .iter()
            .take(MOST_PANES)
            .map(|strategy| stepper.new_lane(strategy, stepper.document.tuning, config.spelling, 0))
            .collect();
        stepper.rebuild_panes();
        if stepper.document.mistake.is_some() {
            stepper.moved().for_each(Timeline::finish);
        }
        stepper
    }

    fn new_lane(
        &self,
        strategy: &'static Strategy,
        tuning: Tuning,
        spelling: Spelling,
        step: u64,
    ) -> Lane {
        let Document {
            program, budget, ..
        } = &self.document;
        let binders = self
            .lanes
            .first()
            .map(|lane| lane.timeline.request().binders)
            .unwrap_or_default();
        let request = Request {
            spelling,
            binders,
            ..Request::with_budget(SCENE_BUDGET)
        };
        let mut timeline = Timeline::new(
            program.task(self.expression),
            strategy,
            tuning,
            *budget,
            request,
        );
        timeline.skips_prelude = self.skips_prelude;
        timeline.seek(step);
        Lane::new(timeline)
    }

    fn spelling(&self) -> Spelling {
        self.lanes[0].timeline.request().spelling
    }

    fn rebuild_panes(&mut self) {
        self.panes = if self.is_comparing() {
            self.lanes
                .iter()
                .map(|_| Pane::new(View::Overview))
                .collect()
        } else {
            single_panes(&self.document, self.lanes[0].has_board)
        };
        (self.focus, self.zoomed, self.together) = (0, false, true);
    }

    pub fn is_functional(&self) -> bool {
        self.document.program.paradigm() == crate::term::Paradigm::Functional
    }

    pub fn is_comparing(&self) -> bool {
        self.lanes.len() > 1
    }

    pub fn lane_of(&self, pane: usize) -> usize {
        if self.is_comparing() { pane } else { 0 }
    }

    pub fn lane(&self) -> &Lane {
        &self.lanes[self.lane_of(self.focus)]
    }

    pub fn lane_mut(&mut self) -> &mut Lane {
        let lane = self.lane_of(self.focus);
        &mut self.lanes[lane]
    }

    pub fn pane(&self) -> &Pane {
        &self.panes[self.focus]
    }

    /// The timelines that a stepping key moves.
    fn moved(&mut self) -> impl Iterator<Item = &mut Timeline> {
        let (only, together) = (self.lane_of(self.focus), self.together);
        self.lanes
            .iter_mut()
            .enumerate()
            .filter(move |&(lane, _)| together || lane == only)
            .map(|(_, lane)| &mut lane.timeline)
    }

    /// The step of the lane that is furthest on.
    pub fn clock(&self) -> u64 {
        self.lanes
            .iter()
            .map(|lane| lane.timeline.position())
            .max()
            .unwrap_or(0)
    }

    pub fn has_work(&self) -> bool {
        self.lanes.iter().any(|lane| lane.timeline.has_work())
    }

    /// Says whether a lane arrived somewhere. Lanes share the time, so an endless one holds up no other.
    pub fn work(&mut self, deadline: Instant) -> bool {
        let places = |lanes: &[Lane]| {
            lanes
                .iter()
                .map(|lane| (lane.timeline.position(), lane.timeline.is_moving()))
                .collect::<Vec<_>>()
        };
        let (before, was_playing) = (places(&self.lanes), self.beat.is_some());
        let first = &self.lanes[0].timeline;
        if self.forecast.is_none()
            && self.is_functional()
            && first.outcome().is_none()
            && first.strategy().purpose == Purpose::Evaluation
            && first.scouted().0 >= FORECAST_AFTER
        {
            self.forecast = Some(Forecast::start(&self.document.written, self.expression));
        }
        let has_news = self.forecast.as_mut().is_some_and(Forecast::look);
        if self.next_beat() == Some(Duration::ZERO) {
            let can_go_on = self.moved().any(|timeline| timeline.end_here().is_none());
            self.beat = can_go_on.then(|| Instant::now() + self.interval);
            self.moved()
                .filter(|timeline| timeline.end_here().is_none())
                .for_each(|timeline| timeline.advance(1));
            self.follow_the_redex();
            let stop = stop_at(&self.breakpoints, &self.document);
            let stops = |timeline: &mut Timeline| {
                timeline.now().account.as_ref().is_some_and(|account| {
                    stop(&account.event, crate::machine::Depths { next: 0, least: 0 })
                })
            };
            if self.moved().any(stops) {
                self.beat = None;
            }
        }
        let mut busy: Vec<&mut Lane> = self
            .lanes
            .iter_mut()
            .filter(|lane| lane.timeline.has_work())
            .collect();
        let share = deadline.saturating_duration_since(Instant::now()) / busy.len().max(1) as u32;
        busy.iter_mut()
            .for_each(|lane| lane.timeline.work(Instant::now() + share));
        has_news || places(&self.lanes) != before || was_playing != self.beat.is_some()
    }

    pub fn next_beat(&self) -> Option<Duration> {
        self.beat
            .map(|due| due.saturating_duration_since(Instant::now()))
    }

    /// Does what a key asks, and may have a remark to make.
    pub fn act(&mut self, action: Action, count: u64, keys: &Keymap) -> Option<String> {
        // Several keys can arrive between two frames; each must see the effect of the one before.
        self.work(Instant::now() + Duration::from_millis(2));
        self.catch_up();
        self.lanes.iter_mut().for_each(|lane| lane.remark = None);
        if matches!(
            action,
            Action::Step
                | Action::Back
                | Action::Start
                | Action::End
                | Action::Over
                | Action::NextSwap
        ) {
            self.beat = None;
            self.follow_the_redex();
        }
        match action {
            Action::Reduce if self.lane_mut().has_choices() => {
                return self.lane_mut().choose_row(keys);
            }
            Action::Types
            | Action::Infer
            | Action::Stage
            | Action::Prelude
            | Action::Binders
            | Action::Encodings
            | Action::Detail
            | Action::Quiz
                if !self.is_functional() =>
            {
                return Some("That is for functional programs.".into());
            }
            Action::Reduce if !self.is_functional() => {
                return Some("There is nothing to choose between here.".into());
            }
            Action::Step => self.forward(count),
            Action::Back => self.back(count),
            Action::Start => self.moved().for_each(Timeline::restart),
            Action::End if self.breakpoints.is_empty() => self.moved().for_each(Timeline::finish),
            Action::End | Action::Over | Action::NextSwap => return self.run_on(action, keys),
            Action::Play => self.beat = self.beat.is_none().then(Instant::now),
            Action::Faster | Action::Slower => {
                let factor = if action == Action::Faster {
                    0.6
                } else {
                    1.0 / 0.6
                };
                self.interval = self
                    .interval
                    .mul_f64(factor)
                    .clamp(Duration::from_millis(10), Duration::from_secs(60));
                return Some(format!(
                    "Playing takes a step every {:.2} seconds.",
                    self.interval.as_secs_f64()
                ));
            }
            Action::Cancel => self.cancel(),
            Action::Order => {
                let name = self.lane().timeline.strategy().name;
                return (!self.lane_mut().timeline.toggle_order())
                    .then(|| format!("{name} has only one order."));
            }
            Action::Swap | Action::Collector if !self.lane().timeline.strategy().is_tunable => {
                return Some(format!(
                    "That is for the heap strategy: press {} to pick it.",
                    keys.label(Action::Strategy)
                ));
            }
            Action::Swap => {
                return (!self.lane_mut().timeline.intervene(Intervention::Swap))
                    .then(|| "The run is over.".into());
            }
            Action::Compare if self.is_comparing() => {
                self.lanes = vec![self.lanes.swap_remove(self.focus)];
                self.rebuild_panes();
            }
            Action::Compare => self.add_pane(self.lane().timeline.strategy().rival()),
            Action::AddPane => return Some(format!("At most {MOST_PANES} panes can be compared.")),
            Action::ClosePane | Action::Together if !self.is_comparing() => {
                return Some(format!(
                    "That is for comparing: press {} first.",
                    keys.label(Action::Compare)
                ));
            }
            Action::ClosePane => self.close_pane(),
            Action::Together => self.together = !self.together,
            Action::NextPane => self.move_focus(1),
            Action::PreviousPane => self.move_focus(self.panes.len() - 1),
            Action::Up => view::move_cursor(self, -(count as i64)),
            Action::Down => view::move_cursor(self, count as i64),
            Action::PageUp => view::move_cursor(self, -((count * PAGE) as i64)),
            Action::PageDown => view::move_cursor(self, (count * PAGE) as i64),
            Action::Fold if self.lane().is_by_hand() => return self.reduce(Action::Reduce, keys),
            Action::Fold if let View::Stage(stage) = self.pane().view => {
                return self.set_stage(Some(stage));
            }
            Action::Fold => self.fold(),
            Action::Prelude => return Some(self.toggle_prelude().into()),
            Action::Types => return self.toggle_types(keys),
            Action::Infer => {
                return self.set_strategy(match self.lane().timeline.strategy().purpose {
                    Purpose::Typing => Strategy::standard(),
                    _ => Strategy::inferring(Algorithm::W),
                });
            }
            Action::Quiz if self.lane().quiz.is_some() => self.lane_mut().leave_to_the_strategy(),
            Action::Reduce | Action::Quiz => return self.reduce(action, keys),
            Action::Binders => return Some(self.cycle_binders().into()),
            Action::Zoom => self.zoomed = !self.zoomed,
            Action::Detail => return Some(self.toggle_detail().into()),
            Action::Encodings => return Some(self.cycle_spelling().into()),
            Action::NextExpression | Action::PreviousExpression => {
                return self.change_expression(action, count);
            }
            Action::Breakpoint
            | Action::Edit
            | Action::EditOutside
            | Action::Save
            | Action::Expression
            | Action::Copy
            | Action::Palette
            | Action::Collector
            | Action::Strategy
            | Action::Stage
            | Action::View
            | Action::Samples
            | Action::Help
            | Action::Suspend
            | Action::Quit => {}
        }
        None
    }

    fn follow_the_redex(&mut self) {
        self.panes.iter_mut().for_each(|pane| pane.scroll = None);
    }

    /// A lane that ended early waits at its end until the others are back there too.
    pub fn back(&mut self, count: u64) {
        let clock = self
            .moved()
            .map(|timeline| timeline.position())
            .max()
            .unwrap_or(0);
        for timeline in self.moved() {
            let from = if timeline.end_here().is_some() {
                clock
            } else {
                timeline.position()
            };
            let stop = timeline
                .stops_before(from)
                .nth((count as usize).saturating_sub(1))
                .unwrap_or(0);
            timeline.seek(stop.min(timeline.position()));
        }
    }

    pub fn forward(&mut self, count: u64) {
        self.moved().for_each(|timeline| timeline.advance(count));
    }

    /// Undoes the most pressing thing: a long run or playing, then a selection, then a zoom.
    fn cancel(&mut self) {
        if self.beat.take().is_some() || self.lanes.iter().any(|lane| lane.timeline.is_moving()) {
            self.lanes
                .iter_mut()
                .for_each(|lane| lane.timeline.interrupt());
        } else if self.lane().has_selection() || self.lane().is_by_hand() {
            self.lane_mut().leave_to_the_strategy();
            self.lane_mut().deselect();
        } else {
            self.zoomed = false;
        }
    }

    fn move_focus(&mut self, stride: usize) {
        let count = self.panes.len();
        let mut onward = (1..=count).map(|moves| (self.focus + moves * stride) % count);
        self.focus = onward
            .find(|&pane| self.panes[pane].visible)
            .unwrap_or(self.focus);
    }

    fn fold(&mut self) {
        match (self.pane().view, self.lane().branch) {
            (View::Program, Some(branch)) => {
                _ = self.folded_branches.remove(&branch) || self.folded_branches.insert(branch)
            }
            (View::Derivation, _) => self.lane_mut().fold_judgement(),
            (View::Board | View::Overview, _) if self.lane().has_board => {
                self.lane_mut().open_row()
            }
            (view, _) => self.lane_mut().toggle_fold(view != View::Tree),
        }
    }

    /// Brings each lane's selection, folds and types up to its step.
    pub fn catch_up(&mut self) {
        for lane in &mut self.lanes {
            lane.catch_up();
            if let (Some(typed), None) = (&mut self.typed, &lane.types) {
                let now = lane.timeline.now();
                lane.types = Some(
                    now.scene
                        .outline
                        .as_ref()
                        .and_then(|outline| typed.checker.of_state(outline))
                        .unwrap_or_default(),
                );
            }
        }
    }

    /// Runs to a breakpoint, or to what `action` asks for if that comes first.
    fn run_on(&mut self, action: Action, keys: &Keymap) -> Option<String> {
        if action == Action::NextSwap && !self.lane().timeline.strategy().is_tunable {
            return self.act(Action::Swap, 1, keys);
        }
        let swap = (action == Action::NextSwap).then_some(Breakpoint::Rule(Rule::Swap.name()));
        let stop = stop_at(
            &self
                .breakpoints
                .iter()
                .copied()
                .chain(swap)
                .collect::<Vec<_>>(),
            &self.document,
        );
        self.moved().for_each(|timeline| {
            if action == Action::Over {
                timeline.step_over(stop.clone())
            } else {
                timeline.run_until(stop.clone())
            }
        });
        None
    }

    pub fn toggle_breakpoint(&mut self, breakpoint: Breakpoint, keys: &Keymap) -> String {
        match self
            .breakpoints
            .iter()
            .position(|&other| other == breakpoint)
        {
            Some(place) => format!("No more stops at {}.", self.breakpoints.remove(place)),
            None => {
                self.breakpoints.push(breakpoint);
                format!(
                    "{} now stops after each step at {breakpoint}.",
                    keys.label(Action::End)
                )
            }
        }
    }

    pub fn go_to(&mut self, step: u64) {
        self.follow_the_redex();
        self.moved().for_each(|timeline| timeline.seek(step));
    }

    /// The same panes and strategies on a new text. With `keeps_place`, at the same steps too.
    pub fn reload(&mut self, document: Document, config: &Config, keeps_place: bool) {
        if document.mistake.is_some()
            || self.document.mistake.is_some()
            || document.strategies != self.document.strategies
            || document.written.input.notation != self.document.written.input.notation
        {
            *self = Stepper {
                breakpoints: std::mem::take(&mut self.breakpoints),
                ..Stepper::new(document, config)
            };
            return;
        }
        let steps: Vec<u64> = self
            .lanes
            .iter()
            .map(|lane| lane.timeline.position())
            .collect();
        self.expression = self.expression.min(document.program.task_count() - 1);
        (
            self.document,
            self.typed,
            self.stage_texts,
            self.folded_branches,
        ) = (document, None, Vec::new(), FxHashSet::default());
        self.start_again();
        self.lanes
            .iter_mut()
            .zip(steps)
            .filter(|_| keeps_place)
            .for_each(|(lane, step)| lane.timeline.seek(step));
    }

    fn reduce(&mut self, action: Action, keys: &Keymap) -> Option<String> {
        let [down, reduce, cancel] =
            [Action::Down, Action::Reduce, Action::Cancel].map(|action| keys.label(action));
        self.beat = None;
        let lane = self.lane_mut();
        let refusal = if action == Action::Quiz {
            lane.start_quiz()
        } else {
            lane.reduce_by_hand()
        }
        .err()?;
        Some(match refusal {
            Refusal::NothingSelected if lane.quiz.is_some() => format!(
                "Which does {} take next? {down} or a click picks, {reduce} answers, {cancel} ends the quiz.",
                lane.timeline.strategy().name
            ),
            Refusal::Strategy => "Reducing by hand needs a tree or graph strategy.".into(),
            Refusal::NoRedex => "There is no redex here.".into(),
            Refusal::NotARedex => {
                format!("That is not the root of a redex: {down} moves among those that are.")
            }
            Refusal::NothingSelected => {
                format!(
                    "Every redex is marked: {down} or a click picks, {reduce} contracts, {cancel} ends this."
                )
            }
        })
    }

    /// Steps the program at another stage, from its start. Says why not if that fails.
    pub fn set_stage(&mut self, stage: Option<Stage>) -> Option<String> {
        match self.document.at(stage) {
            Ok(document) => self.document = document,
            Err(why) => return Some(why),
        }
        self.folded_branches.clear();
        self.typed = None;
        self.start_again();
        self.rebuild_panes();
        None
    }

    fn start_again(&mut self) {
        self.lanes = self
            .lanes
            .iter()
            .map(|lane| {
                self.new_lane(
                    lane.timeline.strategy(),
                    lane.timeline.tuning(),
                    self.spelling(),
                    0,
                )
            })
            .collect();
        (self.beat, self.forecast) = (None, None);
        self.detail.choose_again();
        self.follow_the_redex();
    }

    fn change_expression(&mut self, action: Action, count: u64) -> Option<String> {
        let total = self.document.program.task_count();
        if total == 1 {
            return Some("There is only one expression here.".into());
        }
        let stride = count as usize % total;
        self.expression = (self.expression
            + if action == Action::NextExpression {
                stride
            } else {
                total - stride
            })
            % total;
        self.start_again();
        None
    }

    pub fn set_view(&mut self, view: View) {
        self.panes[self.focus] = Pane::new(view);
    }

    pub fn click(&mut self, target: Target) {
        match target {
            Target::Pane(pane) if pane < self.panes.len() => self.focus = pane,
            Target::Node(key) if self.lane().selected == Some(key) && self.lane().is_by_hand() => {
                _ = self.lane_mut().reduce_by_hand()
            }
            Target::Node(key) if self.lane().selected == Some(key) => self.fold(),
            Target::Node(key) => self.lane_mut().select(Some(key)),
            Target::Branch(branch) if self.lane().branch == Some(branch) => self.fold(),
            Target::Branch(branch) => view::select_branch(self, branch),
            Target::Judgement(index) if self.lane().judgement == Some(index) => self.fold(),
            Target::Judgement(index) => self.lane_mut().judgement = Some(index),
            Target::Step(step) => self.go_to(step),
            _ => {}
        }
    }
}
