//! When the heaps are swapped, and the collection that follows each swap (Grange 3.4.3).
//!
//! A collection is three steps:
//!
//! 1. *Swap*: the live heap becomes the idle one, and the roots are noted.
//! 2. *Mark*: pointers are followed from those roots, to find the idle cells that are of no use.
//! 3. *Prune*: those cells are removed.
//!
//! Their places in the run depend only on counts, never on timing. On a large heap the machine goes
//! on between the swap and the mark, and that is when a second thread can do the marking; the
//! mark step then only waits for what it found.
//!
//! With a *mark rate*, the mark spreads by that many cells at each step of evaluation, whatever the
//! size of the heap. The mark step comes when it has nowhere left to spread.

use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::{iter, mem, thread};

use super::cell::HeapAddress;
use super::heaps::{AtSwap, Heaps, Marking};
use super::marker::Marker;
use crate::machine::{MarkRate, Schedule, Tuning};

/// `auto` swaps after this many new cells at first, and after twice as many every few swaps…
const FIRST_CELL_BUDGET: usize = 4;
const SWAPS_A_DOUBLING: u64 = 4;
/// …up to this, or twice the survivors if that is more.
const LARGEST_CELL_BUDGET: usize = 4096;
/// An idle heap smaller than this is marked at once: a thread would take longer to wake.
const WORTH_A_THREAD: usize = 2048;

#[derive(Clone, Copy)]
pub enum CollectorStep {
    Swap,
    Mark,
    Prune,
}

/// How far the collection has come.
#[derive(Clone, Default)]
pub enum CollectorPhase {
    #[default]
    Resting,
    /// The heaps were swapped when the roots were those of the marker. The mark comes once the
    /// machine has made `lag` more cells.
    Swapped {
        marker: Rc<Marker>,
        lag: usize,
        /// Copies of the machine share this, so that a replay need not mark again.
        found: Rc<OnceCell<Rc<Marking>>>,
    },
    /// The marker goes on a little at each step of evaluation.
    Spreading(Box<Marker>),
    Marked(Rc<Marking>),
}

#[derive(Clone)]
pub struct HeapCollector {
    tuning: Tuning,
    pub phase: CollectorPhase,
    /// The schedule or the user has asked for a swap.
    is_swap_requested: bool,
    /// It was the user, who does not wait for the mark to spread.
    is_hurried: bool,
    /// The cells that the mark spread to in the last step of evaluation.
    pub just_marked: Vec<HeapAddress>,
    /// How many cells the last marking reached.
    survivors: usize,
    steps_since_swap: u64,
    random: SplitMix64,
    worker: OwnWorker,
}

impl HeapCollector {
    pub fn new(tuning: Tuning) -> HeapCollector {
        HeapCollector {
            tuning,
            phase: CollectorPhase::Resting,
            is_swap_requested: false,
            is_hurried: false,
            just_marked: Vec::new(),
            survivors: 0,
            steps_since_swap: 0,
            random: SplitMix64(tuning.seed),
            worker: OwnWorker::default(),
        }
    }

    pub fn request_swap(&mut self) {
        self.is_swap_requested = true;
        self.is_hurried = true;
    }

    /// Called after each step of evaluation. The mark spreads, and the schedule is asked whether it
    /// is time to swap.
    pub fn note_step(&mut self, heaps: &Heaps) {
        if let CollectorPhase::Spreading(marker) = &mut self.phase
            && let MarkRate::Cells(rate) = self.tuning.mark_rate
        {
            let marks = iter::from_fn(|| marker.mark_one(&heaps.at_swap));
            self.just_marked.clear();
            self.just_marked.extend(marks.take(rate.get()));
        }
        self.steps_since_swap += 1;
        self.is_swap_requested |= match self.tuning.schedule {
            Schedule::Auto => heaps.made_since_swap() >= self.budget(heaps),
            Schedule::Off => false,
            Schedule::Every(steps) => self.steps_since_swap >= steps.get(),
            Schedule::Chance(chance) => self.random.fraction() < chance,
        };
    }

    /// How many new cells `auto` allows between two swaps.
    fn budget(&self, heaps: &Heaps) -> usize {
        let grown = FIRST_CELL_BUDGET << (heaps.swaps / SWAPS_A_DOUBLING).min(20);
        grown.min(LARGEST_CELL_BUDGET).max(2 * self.survivors)
    }

    /// The collector's step that comes next, if the next step is the collector's. A swap that is
    /// requested waits until the collection before it has finished.
    pub fn due(&self, heaps: &Heaps) -> Option<CollectorStep> {
        match &self.phase {
            CollectorPhase::Resting => self.is_swap_requested.then_some(CollectorStep::Swap),
            CollectorPhase::Swapped { lag, .. } => {
                let is_time = self.is_swap_requested || heaps.made_since_swap() >= *lag;
                is_time.then_some(CollectorStep::Mark)
            }
            CollectorPhase::Spreading(marker) => {
                let is_time = self.is_hurried || marker.upcoming().is_none();
                is_time.then_some(CollectorStep::Mark)
            }
            CollectorPhase::Marked(_) => Some(CollectorStep::Prune),
        }
    }

    /// The first step. The heaps change roles in [`Heaps::swap`], and if the one that is now idle
    /// is large, the second thread starts to mark it.
    pub fn swap_heaps(&mut self, heaps: &mut Heaps, marker: Marker) {
        heaps.swap();
        self.is_swap_requested = false;
        self.is_hurried = false;
        self.steps_since_swap = 0;
        if self.tuning.mark_rate != MarkRate::AtOnce {
            self.phase = CollectorPhase::Spreading(Box::new(marker));
            return;
        }
        let lag = if heaps.idle_count() < WORTH_A_THREAD {
            0
        } else {
            self.budget(heaps) / 2
        };
        if lag > 0 && self.tuning.is_concurrent {
            self.worker.start_marking(&heaps.at_swap, &marker);
        }
        self.phase = CollectorPhase::Swapped {
            marker: Rc::new(marker),
            lag,
            found: Rc::default(),
        };
    }

    /// The second step. It waits for the second thread, or marks here if that has no job.
    pub fn mark(&mut self, heaps: &Heaps) {
        let marking = match mem::take(&mut self.phase) {
            CollectorPhase::Swapped { marker, found, .. } => {
                let by_worker = self.worker.wait_for_marking();
                let mark_here = || Rc::unwrap_or_clone(marker).finish(&heaps.at_swap);
                let marking = found.get_or_init(|| Rc::new(by_worker.unwrap_or_else(mark_here)));
                marking.clone()
            }
            CollectorPhase::Spreading(marker) => Rc::new(marker.finish(&heaps.at_swap)),
            _ => unreachable!("marking follows a swap"),
        };
        self.just_marked.clear();
        self.survivors = marking.survivors;
        self.phase = CollectorPhase::Marked(marking);
    }

    /// The third step, after which the collector rests until the next swap. Gives what it removed.
    pub fn prune(&mut self, heaps: &mut Heaps) -> Rc<Marking> {
        let CollectorPhase::Marked(marking) =
            mem::replace(&mut self.phase, CollectorPhase::Resting)
        else {
            unreachable!("pruning follows marking")
        };
        heaps.prune(&marking);
        marking
    }

    pub fn bytes(&self) -> usize {
        match &self.phase {
            CollectorPhase::Spreading(marker) => marker.bytes(),
            _ => 0,
        }
    }
}

/// The heaps to mark, and a marker at their roots.
type Job = (AtSwap, Marker);

/// The second thread, which ends when this is dropped.
struct Worker {
    jobs: Sender<Job>,
    results: Receiver<Marking>,
    is_busy: bool,
}

impl Worker {
    fn spawn() -> Option<Worker> {
        let (jobs, inbox) = channel::<Job>();
        let (outbox, results) = channel();
        let work = move || {
            for (heaps, marker) in inbox {
                let marking = marker.finish(&heaps);
                // The machine can change a heap in place only once nobody else holds it.
                drop(heaps);
                _ = outbox.send(marking);
            }
        };
        thread::Builder::new()
            .name("collector".into())
            .spawn(work)
            .ok()?;
        Some(Worker {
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

impl OwnWorker {
    /// Does nothing if no thread can be had.
    fn start_marking(&mut self, heaps: &AtSwap, marker: &Marker) {
        if self.0.is_none() {
            self.0 = Worker::spawn();
        }
        if let Some(worker) = &mut self.0 {
            worker.is_busy = worker.jobs.send((heaps.clone(), marker.clone())).is_ok();
        }
    }

    fn wait_for_marking(&mut self) -> Option<Marking> {
        let worker = self.0.as_mut()?;
        if !worker.is_busy {
            return None;
        }
        worker.is_busy = false;
        worker.results.recv().ok()
    }
}

/// Random numbers, written out so that a seed means the same run in every release.
#[derive(Clone)]
struct SplitMix64(u64);

impl SplitMix64 {
    /// The next number, at least 0 and below 1.
    fn fraction(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut mixed = self.0;
        mixed = (mixed ^ (mixed >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^= mixed >> 31;
        (mixed >> 11) as f64 / (1u64 << 53) as f64
    }
}
