//! Driving a machine: counting its steps, watching for a loop, and keeping to the limits.

use std::time::{Duration, Instant};

use super::repeats::Repeats;
use super::values::Aside;
use super::{Account, End, Event, Intervention, Machine, Order, Rule, Status, Tally};
use crate::scene::Request;
use crate::term::allocation_count;
use crate::term::budget::{self, Spent};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub steps: Option<u64>,
    pub time: Duration,
    pub memory: usize,
}

impl Limits {
    pub const MEMORY: usize = 2 << 30;
}

pub struct Run {
    machine: Box<dyn Machine>,
    pub steps: u64,
    pub tally: Tally,
    pub peak_size: u64,
    /// `None` in a copy that only goes over known ground.
    repeats: Option<Repeats>,
    /// The step at which a state came round again, and the end that this proves.
    pub proof: Option<(u64, End)>,
    /// Effort since the clock was last read.
    effort: usize,
    /// Whether the last step reached outside the program.
    has_reached_outside: bool,
}

impl Run {
    pub fn new(machine: Box<dyn Machine>) -> Run {
        let mut run = Run {
            machine,
            steps: 0,
            tally: Tally::default(),
            peak_size: 0,
            repeats: None,
            proof: None,
            effort: 0,
            has_reached_outside: false,
        };
        run.watch_for_loops();
        run
    }

    /// A copy that does not look for loops.
    pub fn fork(&self) -> Run {
        Run {
            machine: self.machine.fork(),
            tally: self.tally.clone(),
            repeats: None,
            proof: None,
            ..*self
        }
    }

    /// See [`Machine::pack`].
    pub fn pack(&mut self) {
        self.machine.pack();
    }

    /// Starts looking for a state that repeats from here on.
    pub fn watch_for_loops(&mut self) {
        self.repeats = Some(Repeats::default());
        self.proof = None;
        self.observe();
    }

    pub fn machine(&self) -> &dyn Machine {
        &*self.machine
    }

    #[inline]
    pub fn step(&mut self) -> Option<Event> {
        let event = self.machine.step()?;
        self.record(event);
        Some(event)
    }

    pub fn step_aloud(&mut self, request: &Request) -> Option<Account> {
        let account = self.machine.step_aloud(request)?;
        // Putting a step into words costs more than any small step.
        self.record(Event {
            effort: account.event.effort + request.budget,
            ..account.event
        });
        Some(account)
    }

    pub fn set_order(&mut self, order: Order) {
        self.machine.set_order(order);
    }

    pub fn intervene(&mut self, intervention: &Intervention) -> bool {
        self.machine.intervene(intervention)
    }

    /// Goes on if it waits and the journal now has the answer, and says whether it did.
    pub fn resume(&mut self) -> bool {
        let is_answered = self.machine.end().is_some_and(End::is_answered);
        if is_answered {
            self.machine.resume();
        }
        is_answered
    }

    /// What the last step read or wrote beside the output.
    pub fn aside(&self) -> Option<&Aside> {
        if !self.has_reached_outside {
            return None;
        }
        self.machine.aside()
    }

    #[inline]
    fn record(&mut self, event: Event) {
        self.steps += 1;
        self.effort += 1 + event.effort;
        self.has_reached_outside =
            matches!(event.rule, Rule::BuiltIn(prim) if prim.reaches_outside());
        self.tally.count(event.rule);
        self.observe();
    }

    #[inline]
    fn observe(&mut self) {
        self.peak_size = self.peak_size.max(self.machine.size());
        if self.proof.is_none()
            && self.machine.end().is_none()
            && let Some(repeats) = &mut self.repeats
            && let Some(earlier) = repeats.observe(&*self.machine, self.steps)
        {
            let reason = format!(
                "step {} is in the same state as step {earlier}, so this never ends",
                self.steps
            );
            self.proof = Some((self.steps, End::new(Status::Loop, reason)));
        }
    }

    /// How the run ends, once that is known.
    #[inline]
    pub fn end(&self) -> Option<&End> {
        self.machine
            .end()
            .or(self.proof.as_ref().map(|(_, end)| end))
    }

    /// Whether the clock is worth reading: enough work has been done since this last said so.
    pub fn clock_is_due(&mut self) -> bool {
        let due = self.effort >= 2048;
        if due {
            self.effort = 0;
        }
        due
    }

    #[inline]
    pub fn memory_limit(&self, memory: usize) -> Option<End> {
        let used = self.machine.bytes() + allocation_count::live_bytes();
        (used > memory).then(|| End::from(Spent::Memory(memory)))
    }

    /// The end or the limit that forbids another step of a run begun at `started`.
    #[inline]
    pub fn stop(&mut self, limits: &Limits, started: Instant) -> Option<End> {
        if let Some(spent) = budget::spent() {
            return Some(spent.into());
        }
        let exceeded = limits.steps.filter(|&most| self.steps >= most);
        // A question is not worth its answer if the step that needs it is one too many.
        if let Some(end) = self.end()
            && (end.question.is_none() || exceeded.is_none())
        {
            return Some(end.clone());
        }
        if let Some(most) = exceeded {
            return Some(End::new(
                Status::Limit,
                format!("no end within the limit of {most} steps; --max-steps raises it"),
            ));
        }
        if self.clock_is_due() {
            if let Some(spent) = budget::look(0) {
                return Some(spent.into());
            }
            if started.elapsed() > limits.time {
                return Some(Spent::Time(limits.time).into());
            }
        }
        self.memory_limit(limits.memory)
    }

    pub fn finish(&mut self, limits: &Limits) -> End {
        self.finish_watched(limits, |_| None)
    }

    /// `watch` is called now and then and after each aside, and can end the run.
    pub fn finish_watched(
        &mut self,
        limits: &Limits,
        mut watch: impl FnMut(&Run) -> Option<End>,
    ) -> End {
        let started = Instant::now();
        loop {
            if let Some(end) = self.stop(limits, started) {
                return end;
            }
            if self.step().is_some()
                && (self.steps % 4096 == 4095 || self.has_reached_outside)
                && let Some(end) = watch(self)
            {
                return end;
            }
        }
    }
}
