//! Saved states along a run, thinned as it grows so that they fit a fixed amount of memory.
//!
//! A checkpoint shares with its neighbours whatever the machine did not write between them, and is
//! charged only for the rest. One that is large and shares little is packed instead. A *gap* is the
//! effort of replaying from one checkpoint to the next.

use crate::machine::Run;

const MOST_CHECKPOINTS: usize = 1024;
const MOST_BYTES: usize = 112 << 20;
/// A state of at least this size is packed, unless all but this part of it is shared.
const LEAST_PACKED: usize = 4 << 20;
const PART_WORTH_PACKING: usize = 8;

struct Checkpoint {
    run: Run,
    /// The gap from the one before.
    gap: usize,
}

pub struct Checkpoints {
    /// In rising order of steps, starting with step 0.
    saved: Vec<Checkpoint>,
    /// The memory that they hold between them.
    bytes: usize,
    /// The least gap before a new checkpoint, and the effort spent since the last.
    spacing: usize,
    since_last: usize,
    /// One more, a little before where the last long replay led, so that stepping back from there
    /// is quick.
    waypoint: Option<Run>,
}

impl Checkpoints {
    pub fn new(start: &Run) -> Checkpoints {
        let mut checkpoints = Checkpoints {
            saved: Vec::new(),
            bytes: 0,
            spacing: 4096,
            since_last: 0,
            waypoint: None,
        };
        checkpoints.save(start);
        checkpoints
    }

    /// Saves the run if enough has happened since the last checkpoint to pay for the copy.
    pub fn offer(&mut self, run: &Run, effort: usize) {
        self.since_last += 1 + effort;
        if self.since_last < self.spacing || self.since_last < run.machine().bytes() / 256 {
            return;
        }
        self.save(run);
        while (self.saved.len() > MOST_CHECKPOINTS || self.bytes > MOST_BYTES)
            && let Some(position) = self.least_missed()
        {
            let gap = self.remove(position).gap + self.saved[position].gap;
            self.saved[position].gap = gap;
            self.spacing = self.spacing.max(gap / 2);
        }
    }

    fn save(&mut self, run: &Run) {
        let machine = run.machine();
        let written = machine.unshared_bytes();
        let mut copy = run.fork();
        // The first is read as it is, and one that waits is resumed.
        let may_be_packed = run.steps > 0 && machine.end().is_none();
        if may_be_packed
            && machine.bytes() >= LEAST_PACKED
            && written > machine.bytes() / PART_WORTH_PACKING
        {
            copy.pack();
        }
        let newly_shared = written.saturating_sub(machine.unshared_bytes());
        self.bytes += newly_shared + copy.machine().unshared_bytes();
        self.saved.push(Checkpoint {
            run: copy,
            gap: self.since_last,
        });
        self.since_last = 0;
    }

    /// The checkpoint whose loss leaves the shortest gap. The first and the last always stay.
    fn least_missed(&self) -> Option<usize> {
        let gap_without =
            |&position: &usize| self.saved[position].gap + self.saved[position + 1].gap;
        (1..self.saved.len() - 1).min_by_key(gap_without)
    }

    fn remove(&mut self, position: usize) -> Checkpoint {
        let removed = self.saved.remove(position);
        let freed = removed.run.machine().unshared_bytes();
        self.bytes = self.bytes.saturating_sub(freed);
        removed
    }

    /// Forgets everything from the run's step on, and saves the run.
    pub fn rewind(&mut self, run: &Run) {
        self.waypoint.take_if(|saved| saved.steps >= run.steps);
        while let Some(last) = self.saved.last()
            && last.run.steps >= run.steps
        {
            self.since_last = self.remove(self.saved.len() - 1).gap;
        }
        self.save(run);
    }

    /// Only the latest can have been saved while the run waited.
    pub fn resume(&mut self) {
        let latest = self.saved.last_mut().map(|saved| &mut saved.run);
        for run in latest.into_iter().chain(&mut self.waypoint) {
            run.resume();
        }
    }

    pub fn set_waypoint(&mut self, run: &Run) {
        self.waypoint = Some(run.fork());
    }

    /// A copy of [`Checkpoints::at_or_before`] takes the place of `run`. A large state is let go
    /// first, and so is a waypoint that is of no use here, so that there is no third and fourth.
    pub fn restore(&mut self, step: u64, run: &mut Run) {
        if run.machine().bytes() >= LEAST_PACKED {
            let start = self.at_or_before(step).steps;
            self.waypoint.take_if(|waypoint| waypoint.steps != start);
            *run = self.saved[0].run.fork();
        }
        *run = self.at_or_before(step).fork();
    }

    /// Only that of step 0 is sure not to be packed.
    pub fn at_or_before(&self, step: u64) -> &Run {
        let passed = self.saved.partition_point(|saved| saved.run.steps <= step);
        let saved = &self.saved[passed - 1].run;
        self.waypoint
            .as_ref()
            .filter(|waypoint| (saved.steps..=step).contains(&waypoint.steps))
            .unwrap_or(saved)
    }
}
