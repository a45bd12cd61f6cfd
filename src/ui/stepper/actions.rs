//! What each key and click does to the stepping screen.
//!
//! A function here that gives a string gives a remark for the footer.

use std::time::{Duration, Instant};

use super::Stepper;
use crate::config::{Action, Keymap};
use crate::machine::Intervention;
use crate::strategy::{Purpose, Strategy};
use crate::timeline::Grain;
use crate::types::Algorithm;
use crate::ui::MOST_PANES;
use crate::ui::hand::Refusal;
use crate::ui::surface::Target;
use crate::ui::view::{self, View};

/// How many rows a page key moves the cursor.
const PAGE: u64 = 10;
/// What the interval between steps is multiplied by to play faster.
const FASTER: f64 = 0.6;

fn changes_the_step(action: Action) -> bool {
    matches!(
        action,
        Action::Step | Action::Back | Action::Start | Action::End | Action::Over | Action::NextSwap
    )
}

impl Stepper {
    /// Does what a key asks, and may have a remark to make.
    pub fn act(&mut self, action: Action, count: u64, keys: &Keymap) -> Option<String> {
        // Several keys can arrive between two frames; each must see the effect of the one before.
        self.work(Instant::now() + Duration::from_millis(2));
        self.catch_up();
        for lane in &mut self.lanes {
            lane.remark = None;
        }
        if changes_the_step(action) {
            self.beat = None;
            self.follow_the_redex();
        }
        if action == Action::Reduce && self.lane_mut().has_choices() {
            return self.lane_mut().choose_row(keys);
        }
        if let Some(objection) = self.objection_to(action, keys) {
            return Some(objection);
        }
        self.carry_out(action, count, keys)
    }

    /// Why the action means nothing for this program, strategy or number of lanes.
    fn objection_to(&self, action: Action, keys: &Keymap) -> Option<String> {
        match action {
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
                Some("That is for functional programs.".into())
            }
            Action::MachineSteps
                if !self
                    .lanes
                    .iter()
                    .any(|lane| lane.timeline.has_calculation()) =>
            {
                Some("These are the machine's own steps already.".into())
            }
            Action::Reduce if !self.is_functional() => {
                Some("There is nothing to choose between here.".into())
            }
            Action::Swap | Action::Collector if !self.lane().timeline.strategy().is_tunable => {
                Some(format!(
                    "That is for the heap strategy: press {} to pick it.",
                    keys.label(Action::Strategy)
                ))
            }
            // While there is room for another pane, the app opens a picker instead.
            Action::AddPane => Some(format!("At most {MOST_PANES} panes can be compared.")),
            Action::ClosePane | Action::Together if !self.is_comparing() => Some(format!(
                "That is for comparing: press {} first.",
                keys.label(Action::Compare)
            )),
            _ => None,
        }
    }

    fn carry_out(&mut self, action: Action, count: u64, keys: &Keymap) -> Option<String> {
        match action {
            Action::Step => self.forward(count),
            Action::Back => self.back(count),
            Action::Start => return self.restart(),
            Action::End if self.breakpoints.is_empty() => self.finish(),
            Action::End | Action::Over | Action::NextSwap => return self.run_on(action, keys),
            Action::Play => self.toggle_playing(),
            Action::Faster => return Some(self.scale_interval(FASTER)),
            Action::Slower => return Some(self.scale_interval(1.0 / FASTER)),
            Action::Cancel => self.cancel(),
            Action::Order => return self.toggle_order(),
            Action::Swap => return self.swap_heaps(),
            Action::Compare => self.toggle_comparing(),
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
            Action::MachineSteps => self.toggle_grain(),
            Action::Types => return self.toggle_types(keys),
            Action::Infer => return self.toggle_inference(),
            Action::Quiz if self.lane().quiz.is_some() => self.lane_mut().leave_to_the_strategy(),
            Action::Reduce | Action::Quiz => return self.reduce(action, keys),
            Action::Binders => return Some(self.cycle_binders().into()),
            Action::Zoom => self.zoomed = !self.zoomed,
            Action::Detail => return Some(self.toggle_detail().into()),
            Action::Encodings => return Some(self.cycle_spelling().into()),
            Action::NextExpression | Action::PreviousExpression => {
                return self.change_expression(action, count);
            }
            // The app sees to these.
            Action::AddPane
            | Action::Breakpoint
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

    fn toggle_order(&mut self) -> Option<String> {
        let timeline = &mut self.lane_mut().timeline;
        let name = timeline.strategy().name;
        if timeline.toggle_order() {
            None
        } else {
            Some(format!("{name} has only one order."))
        }
    }

    fn swap_heaps(&mut self) -> Option<String> {
        if self.lane_mut().timeline.intervene(Intervention::Swap) {
            None
        } else {
            Some("The run is over.".into())
        }
    }

    /// Goes from evaluating the program to inferring its type, or back.
    fn toggle_inference(&mut self) -> Option<String> {
        let strategy = match self.lane().timeline.strategy().purpose {
            Purpose::Typing => Strategy::standard(),
            _ => Strategy::inferring(Algorithm::W),
        };
        self.set_strategy(strategy)
    }

    /// Undoes the most pressing thing: a long run or playing, then a selection, then a zoom.
    fn cancel(&mut self) {
        let was_playing = self.beat.take().is_some();
        if was_playing || self.lanes.iter().any(|lane| lane.timeline.is_moving()) {
            for lane in &mut self.lanes {
                lane.timeline.interrupt();
            }
        } else if self.lane().has_selection() || self.lane().is_by_hand() {
            self.lane_mut().leave_to_the_strategy();
            self.lane_mut().deselect();
        } else {
            self.zoomed = false;
        }
    }

    /// Folds or opens what is selected in the focused pane.
    fn fold(&mut self) {
        match (self.pane().view, self.lane().branch) {
            (View::Program, Some(branch)) => {
                let was_folded = self.folded_branches.remove(&branch);
                if !was_folded {
                    self.folded_branches.insert(branch);
                }
            }
            (View::Derivation, _) => self.lane_mut().fold_judgement(),
            (View::Board | View::Tables | View::Overview, _) if self.lane().has_board => {
                self.lane_mut().open_row()
            }
            (view, _) => self.lane_mut().toggle_fold(view != View::Tree),
        }
    }

    /// Starts the quiz or contracts the selected redex. If nothing is reduced, says how to go on.
    fn reduce(&mut self, action: Action, keys: &Keymap) -> Option<String> {
        let [down, reduce, cancel] =
            [Action::Down, Action::Reduce, Action::Cancel].map(|action| keys.label(action));
        self.beat = None;
        if self.lane().timeline.strategy().is_open_to_hand {
            self.set_grain(Grain::Machine);
        }
        let lane = self.lane_mut();
        let refusal = if action == Action::Quiz {
            lane.start_quiz()
        } else {
            match lane.reduce_by_hand() {
                Ok(()) => return None,
                Err(refusal) => refusal,
            }
        };
        Some(match refusal {
            Refusal::NothingSelected if lane.quiz.is_some() => format!(
                "Which does {} take next? {down} or a click picks, {reduce} answers, \
                 {cancel} ends the quiz.",
                lane.timeline.strategy().name
            ),
            Refusal::NothingSelected => format!(
                "Every redex is marked: {down} or a click picks, {reduce} contracts, \
                 {cancel} ends this."
            ),
            Refusal::Strategy => "Reducing by hand needs a tree or graph strategy.".into(),
            Refusal::NoRedex => "There is no redex here.".into(),
            Refusal::NotARedex => {
                format!("That is not the root of a redex: {down} moves among those that are.")
            }
        })
    }

    /// A first click selects, and a second acts on what is selected.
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
            Target::State(state) => self.go_to_state(state),
            _ => {}
        }
    }
}
