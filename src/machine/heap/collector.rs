//! When the heaps are swapped, and the collection that follows each swap.
//!
//! A collection is three steps: swap, mark, prune. Their places in the run depend only on counts,
//! never on timing. On a large heap the machine goes on between the swap and the mark, and that is
//! when a second thread can do the marking; the `mark` step then only waits for what it found.

use std::rc::Rc;
use std::sync::mpsc::{Receiver, Sender, channel};

use super::cell::HeapAddress;
use super::heaps::{AtSwap, Heaps, Marking};
use crate::machine::{Rule, Schedule, Tuning};

/// `auto` swaps after this many new cells at first, and after twice as many every few swaps…
const FIRST_STEP_BUDGET: usize = 4;
const SWAPS_A_DOUBLING: u64 = 4;
/// …up to this, or twice the survivors if that is more.
const LARGEST_STEP_BUDGET: usize = 4096;
/// An idle heap smaller than this is marked at once: a thread would take longer to wake.
const WORTH_A_THREAD: usize = 2048;

#[derive(Clone, Default)]
pub enum CollectorPhase {
    #[default]
    Resting,
    /// The heaps were swapped when the roots were these. The mark comes once the machine has made
    /// `lag` more cells.
    Swapped {
        roots: Rc<Vec<HeapAddress>>,
        lag: usize,
    },
    Marked(Rc<Marking>),
}

/// The second thread, which ends when this is dropped.
struct Worker {
    jobs: Sender<(AtSwap, Vec<HeapAddress>)>,
    results: Receiver<Marking>,
    is_busy: bool,
}

impl Worker {
    fn start() -> Option<Worker> {
        let ((jobs, inbox), (outbox, results)) =
            (channel::<(AtSwap, Vec<HeapAddress>)>(), channel());
        let work = move || {
            for (heaps, roots) in inbox {
                let marking = heaps.mark(roots);
                // The machine can change a heap in place only once nobody else holds it.
                drop(heaps);
                _ = outbox.send(marking);
            }
        };
        std::thread::Builder::new()
            .name("collector".into())
            .spawn(work)
            .ok()
            .map(|_| Worker {
                jobs,
                results,
                is_busy: false,
            })
    }
}

/// A copy of a machine starts without a thread, and marks for itself what was under way.
#[derive(Default)]
struct OwnWorker(Option<Worker>);

impl Clone for OwnWorker {
    fn clone(&self) -> OwnWorker {
        OwnWorker(None)
    }
}

#[derive(Clone)]
pub struct HeapCollector {
    tuning: Tuning,
    pub phase: CollectorPhase,
    pub is_requested: bool,
    survivors: usize,
    steps_since_swap: u64,
    dice: u64,
    worker: OwnWorker,
}

impl HeapCollector {
    pub fn new(tuning: Tuning) -> HeapCollector {
        HeapCollector {
            tuning,
            phase: CollectorPhase::Resting,
            is_requested: false,
            survivors: 0,
            steps_since_swap: 0,
            dice: tuning.seed,
            worker: OwnWorker::default(),
        }
    }

    fn budget(&self, heaps: &Heaps) -> usize {
        let grown = FIRST_STEP_BUDGET << (heaps.swaps / SWAPS_A_DOUBLING).min(20);
        grown.min(LARGEST_STEP_BUDGET).max(2 * self.survivors)
    }

    /// SplitMix64, written out so that a seed means the same run in every release.
    fn roll(&mut self) -> f64 {
        self.dice = self.dice.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = [
            (30, 0xbf58_476d_1ce4_e5b9),
            (27, 0x94d0_49bb_1331_11eb),
            (31, 1),
        ]
        .iter()
        .fold(self.dice, |z, &(shift, factor)| {
            (z ^ z >> shift).wrapping_mul(factor)
        });
        (mixed >> 11) as f64 / (1u64 << 53) as f64
    }

    /// Called after each step of evaluation.
    pub fn note_step(&mut self, heaps: &Heaps) {
        self.steps_since_swap += 1;
        self.is_requested |= match self.tuning.schedule {
            Schedule::Auto => heaps.made_since_swap() >= self.budget(heaps),
            Schedule::Off => false,
            Schedule::Every(steps) => self.steps_since_swap >= steps.get(),
            Schedule::Chance(p) => self.roll() < p,
        };
    }

    /// The collector's step that comes next, if the next step is the collector's. A swap that is due
    /// has the collection before it finished first.
    pub fn due(&self, heaps: &Heaps) -> Option<Rule> {
        match self.phase {
            CollectorPhase::Resting => self.is_requested.then_some(Rule::Swap),
            CollectorPhase::Swapped { lag, .. } => {
                (self.is_requested || heaps.made_since_swap() >= lag).then_some(Rule::Mark)
            }
            CollectorPhase::Marked(_) => Some(Rule::Prune),
        }
    }

    /// Takes the step that is due. `roots` is asked only at a swap.
    pub fn step(&mut self, heaps: &mut Heaps, roots: impl FnOnce() -> Vec<HeapAddress>) {
        self.phase = match std::mem::take(&mut self.phase) {
            CollectorPhase::Resting => self.swap(heaps, roots()),
            CollectorPhase::Swapped { roots, .. } => {
                let found = self.worker.0.as_mut().and_then(|worker| {
                    std::mem::take(&mut worker.is_busy).then(|| worker.results.recv().ok())?
                });
                let marking =
                    found.unwrap_or_else(|| heaps.at_swap.mark(Rc::unwrap_or_clone(roots)));
                self.survivors = marking.survivors;
                CollectorPhase::Marked(Rc::new(marking))
            }
            CollectorPhase::Marked(marking) => {
                heaps.prune(&marking);
                CollectorPhase::Resting
            }
        };
    }

    fn swap(&mut self, heaps: &mut Heaps, roots: Vec<HeapAddress>) -> CollectorPhase {
        heaps.swap();
        (self.is_requested, self.steps_since_swap) = (false, 0);
        let lag = if heaps.idle_count() < WORTH_A_THREAD {
            0
        } else {
            self.budget(heaps) / 2
        };
        if lag > 0 && self.tuning.is_concurrent {
            self.worker.0 = self.worker.0.take().or_else(Worker::start);
            if let Some(worker) = &mut self.worker.0 {
                worker.is_busy = worker
                    .jobs
                    .send((heaps.at_swap.clone(), roots.clone()))
                    .is_ok();
            }
        }
        CollectorPhase::Swapped {
            roots: Rc::new(roots),
            lag,
        }
    }
}
