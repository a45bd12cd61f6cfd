//! Saved states along a run, thinned as it grows so that they fit a fixed amount of memory.

use crate::machine::Run;

const MOST_CHECKPOINTS: usize = 1024;
const MOST_BYTES: usize = 160 << 20;

pub struct Checkpoints {
    /// In rising order of steps, starting with step 0.
    saved: Vec<Run>,
    /// The effort between one checkpoint and the next, and that spent since the last.
    spacing: usize,
    since_last: usize,
    /// One more, a little before where the last long replay led, so that stepping back from there
    /// is quick.
    waypoint: Option<Run>,
}

impl Checkpoints {
    pub fn new(start: &Run) -> Checkpoints {
        Checkpoints {
            saved: vec![start.fork()],
            spacing: 4096,
            since_last: 0,
            waypoint: None,
        }
    }

    /// Saves the run if enough has happened since the last checkpoint to pay for the copy.
    pub fn offer(&mut self, run: &Run, effort: usize) {
        self.since_last += 1 + effort;
        if self.since_last < self.spacing || self.since_last < run.machine().bytes() / 256 {
            return;
        }
        self.since_last = 0;
        self.saved.push(run.fork());
        let bytes: usize = self.saved.iter().map(|saved| saved.machine().bytes()).sum();
        if self.saved.len() > MOST_CHECKPOINTS || bytes > MOST_BYTES {
            self.thin_out();
        }
    }

    /// Keeps every other checkpoint, the first among them, and saves half as often from now on.
    fn thin_out(&mut self) {
        let mut keep = false;
        self.saved.retain(|_| {
            keep = !keep;
            keep
        });
        self.spacing = self.spacing.saturating_mul(2);
    }

    /// Forgets everything from the run's step on, and saves the run.
    pub fn rewind(&mut self, run: &Run) {
        self.saved.retain(|saved| saved.steps < run.steps);
        self.waypoint.take_if(|saved| saved.steps >= run.steps);
        self.saved.push(run.fork());
    }

    /// Only the latest can have been saved while the run waited.
    pub fn resume(&mut self) {
        for run in self.saved.last_mut().into_iter().chain(&mut self.waypoint) {
            run.resume();
        }
    }

    pub fn set_waypoint(&mut self, run: &Run) {
        self.waypoint = Some(run.fork());
    }

    pub fn at_or_before(&self, step: u64) -> &Run {
        let saved = &self.saved[self.saved.partition_point(|saved| saved.steps <= step) - 1];
        self.waypoint
            .as_ref()
            .filter(|waypoint| (saved.steps..=step).contains(&waypoint.steps))
            .unwrap_or(saved)
    }
}
