//! What a terminal would show of the run up to the position: the program's output, and between its
//! pieces the lines that were typed and those that went to standard error.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Timeline;
use crate::machine::values::{Aside, Channel};

/// The output is found by walking the state, so each step on screen costs its length.
pub const MOST_PRINTED: usize = 64 << 10;
/// Each aside is placed by going back to its step, so only the latest are.
const MOST_ASIDES_SHOWN: usize = 64;
const MOST_ASIDE_BYTES: usize = 16 << 20;

#[derive(Debug, Default)]
pub struct Printout {
    /// The output's own pieces have no channel.
    pub pieces: Vec<(Option<Channel>, Rc<str>)>,
    /// There is more output than [`MOST_PRINTED`].
    pub is_cut: bool,
}

struct NotedAside {
    aside: Aside,
    step: u64,
    /// How many bytes had been printed before it, once that has been looked up.
    printed: Option<usize>,
}

/// The asides of the known steps.
#[derive(Default)]
pub struct Asides {
    noted: Vec<NotedAside>,
    /// The lines and requests among them, each of which happens only once.
    seen: FxHashSet<Channel>,
    bytes: usize,
    /// The printout that was made last, and its step.
    latest: Option<(u64, Rc<Printout>)>,
}

impl Asides {
    pub fn note(&mut self, step: u64, aside: &Aside) {
        let is_new = aside.channel == Channel::Trace || !self.seen.contains(&aside.channel);
        if is_new && !aside.text.is_empty() && self.bytes < MOST_ASIDE_BYTES {
            self.seen.insert(aside.channel);
            self.bytes += aside.text.len() + size_of::<NotedAside>();
            self.noted.push(NotedAside {
                aside: aside.clone(),
                step,
                printed: None,
            });
        }
    }

    pub fn forget_after(&mut self, step: u64) {
        while let Some(noted) = self.noted.pop_if(|noted| noted.step > step) {
            self.seen.remove(&noted.aside.channel);
            self.bytes -= noted.aside.text.len() + size_of::<NotedAside>();
        }
        self.latest = None;
    }
}

impl Timeline {
    pub fn printout(&mut self) -> Rc<Printout> {
        if let Some((step, printout)) = &self.asides.latest
            && *step == self.position
        {
            return printout.clone();
        }
        let printout = Rc::new(self.read_printout());
        self.asides.latest = Some((self.position, printout.clone()));
        printout
    }

    fn read_printout(&mut self) -> Printout {
        let passed = self
            .asides
            .noted
            .partition_point(|noted| noted.step <= self.position);
        let shown = passed.saturating_sub(MOST_ASIDES_SHOWN)..passed;
        for index in shown.clone() {
            if self.asides.noted[index].printed.is_none() {
                let before = self.output_at(self.asides.noted[index].step - 1);
                self.asides.noted[index].printed = Some(before.len());
            }
        }
        let output = self.output_at(self.position);
        let mut pieces = Vec::new();
        let mut start = 0;
        for noted in &self.asides.noted[shown] {
            if let Some(piece) = output.get(start..noted.printed.unwrap_or(start)) {
                pieces.push((None, Rc::from(piece)));
                start += piece.len();
            }
            pieces.push((Some(noted.aside.channel), noted.aside.text.clone()));
        }
        pieces.push((None, output[start..].into()));
        pieces.retain(|(_, text)| !text.is_empty());
        Printout {
            pieces,
            is_cut: output.len() > MOST_PRINTED,
        }
    }

    fn output_at(&mut self, step: u64) -> String {
        self.read_up_to(step);
        let machine = self.reader.machine();
        if machine.prints() {
            machine.output_so_far(MOST_PRINTED)
        } else {
            String::new()
        }
    }
}
