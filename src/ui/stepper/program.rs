//! Changing what is stepped: a new text, another stage of its translation, or another expression.

use rustc_hash::FxHashSet;

use super::Stepper;
use crate::config::{Action, Config};
use crate::stages::Stage;
use crate::term::journal;
use crate::ui::Document;

impl Stepper {
    /// The same panes and strategies on a new text. With `keeps_place`, at the same steps too.
    pub fn reload(&mut self, document: Document, config: &Config, keeps_place: bool) {
        let needs_other_lanes = document.type_error.is_some()
            || self.document.type_error.is_some()
            || document.strategies != self.document.strategies
            || document.written.input.notation != self.document.written.input.notation;
        if needs_other_lanes {
            let breakpoints = std::mem::take(&mut self.breakpoints);
            *self = Stepper::new(document, config);
            self.breakpoints = breakpoints;
            return;
        }
        let steps: Vec<u64> = self
            .lanes
            .iter()
            .map(|lane| lane.timeline.position())
            .collect();
        self.expression = self.expression.min(document.program.task_count() - 1);
        self.document = document;
        self.typed = None;
        self.stage_texts = Vec::new();
        self.folded_branches = FxHashSet::default();
        self.start_again();
        if keeps_place {
            for (lane, step) in self.lanes.iter_mut().zip(steps) {
                lane.timeline.seek(step);
            }
        }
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

    /// Goes round the document's expressions, `count` onwards or back.
    pub(super) fn change_expression(&mut self, action: Action, count: u64) -> Option<String> {
        let total = self.document.program.task_count();
        if total == 1 {
            return Some("There is only one expression here.".into());
        }
        let distance = count as usize % total;
        let stride = if action == Action::NextExpression {
            distance
        } else {
            total - distance
        };
        self.expression = (self.expression + stride) % total;
        self.start_again();
        None
    }

    /// Each lane gets a new run under the strategy that it had, with nothing answered yet.
    pub(super) fn start_again(&mut self) {
        journal::begin(self.document.surroundings.clone());
        self.lanes = self
            .lanes
            .iter()
            .map(|lane| {
                let timeline = &lane.timeline;
                self.new_lane(timeline.strategy(), timeline.tuning(), self.spelling(), 0)
            })
            .collect();
        self.beat = None;
        self.forecast = None;
        self.detail.choose_again();
        self.follow_the_redex();
    }
}
