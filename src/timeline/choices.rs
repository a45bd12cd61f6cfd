//! What the user has changed in the course of a run.

use std::collections::BTreeMap;

use crate::machine::{Intervention, Run};
use crate::strategy::Strategy;

pub struct Choices {
    /// The strategy in force from each of these steps on. There is one for step 0.
    pub strategies: BTreeMap<u64, &'static Strategy>,
    /// What the user has asked for after each of these steps.
    pub interventions: BTreeMap<u64, Intervention>,
}

impl Choices {
    pub fn new(strategy: &'static Strategy) -> Choices {
        Choices {
            strategies: BTreeMap::from([(0, strategy)]),
            interventions: BTreeMap::new(),
        }
    }

    /// The strategy that takes the step after `step`.
    pub fn strategy_after(&self, step: u64) -> &'static Strategy {
        let latest = self.strategies.range(..=step).next_back();
        latest.map_or(Strategy::standard(), |(_, strategy)| strategy)
    }

    /// The strategy that takes over at `step`, if the order was changed there.
    pub fn switch_at(&self, step: u64) -> Option<&'static Strategy> {
        self.strategies.get(&step).copied().filter(|_| step > 0)
    }

    /// Does to a run whatever the user did at the step that it has reached.
    pub fn repeat_on(&self, run: &mut Run) {
        if let Some(strategy) = self.switch_at(run.steps) {
            run.set_order(strategy.order);
        }
        if let Some(intervention) = self.interventions.get(&run.steps) {
            run.intervene(intervention);
        }
    }
}
