//! The state of the stepping screen.
//!
//! A *lane* is one run of the program under one strategy, and a *pane* is a box on screen that
//! shows a view of a lane. One lane has four panes; lanes that are compared have one each. While
//! the run plays by itself, the *beat* is the time of its next step.

mod actions;
mod answering;
mod display;
mod lanes;
mod moving;
mod panes;
mod program;

use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;

pub use self::panes::{Arrangement, Pane, UPPER_SIDE_PANE};
use super::breakpoints::Breakpoint;
use super::detail::DetailChoice;
use super::forecast::Forecast;
use super::lane::Lane;
use super::typed::ShownTypes;
use super::{Document, MOST_PANES};
use crate::config::Config;
use crate::scene::Spelling;
use crate::stages::Stage;
use crate::strategy::Strategy;
use crate::term::journal;
use crate::timeline::Grain;

pub struct Stepper {
    pub document: Document,
    /// Which of the document's expressions is stepped.
    pub expression: usize,
    /// One, or as many as are compared.
    pub lanes: Vec<Lane>,
    /// When comparing, one for each lane; otherwise a main one, a bottom one and two side ones.
    pub panes: Vec<Pane>,
    /// The pane that keys go to.
    pub focus: usize,
    pub zoomed: bool,
    /// Whether compared lanes move together.
    pub together: bool,
    /// While playing, when the next step is due.
    pub beat: Option<Instant>,
    /// The time between two steps while playing.
    interval: Duration,
    pub detail: DetailChoice,
    pub folded_branches: FxHashSet<usize>,
    pub skips_prelude: bool,
    /// What a step is, in the lanes that have a calculation.
    pub grain: Grain,
    pub breakpoints: Vec<Breakpoint>,
    /// Started once the end of the run is out of sight.
    pub forecast: Option<Forecast>,
    /// Set while types are shown.
    pub typed: Option<ShownTypes>,
    /// The text of each stage that has been looked at, or why there is none.
    pub stage_texts: Vec<(Stage, String)>,
}

/// Those that the user named; or else that of the config, if it can run this kind of program.
fn first_strategies(document: &Document, config: &Config) -> Vec<&'static Strategy> {
    let paradigm = document.program.paradigm();
    if !document.strategies.is_empty() {
        document.strategies.clone()
    } else if paradigm == config.strategy.paradigm() {
        vec![config.strategy]
    } else {
        vec![Strategy::standard_for(paradigm)]
    }
}

impl Stepper {
    pub fn new(document: Document, config: &Config) -> Stepper {
        let strategies = first_strategies(&document, config);
        journal::begin(document.surroundings.clone());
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
            grain: Grain::Calculation,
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
        if stepper.document.type_error.is_some() {
            // An ill-typed program opens at the equation that fails.
            stepper.finish();
        }
        stepper
    }

    fn spelling(&self) -> Spelling {
        self.lanes[0].timeline.request().spelling
    }

    pub fn is_functional(&self) -> bool {
        self.document.program.functional().is_some()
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

    /// Brings each lane's selection, folds and types up to its step.
    pub fn catch_up(&mut self) {
        for lane in &mut self.lanes {
            lane.catch_up();
            if let Some(typed) = &mut self.typed
                && lane.types.is_none()
            {
                let now = lane.timeline.now();
                let outline = now.scene.outline.as_ref();
                let types = outline.and_then(|outline| typed.checker.of_state(outline));
                lane.types = Some(types.unwrap_or_default());
            }
        }
    }
}
