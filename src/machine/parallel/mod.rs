//! Parallel reduction (Sabel 3.3): one step contracts every redex that is present, but none that it
//! makes. Contracting them all, from the inside out, is called a *development* of the term.
//!
//! Normal order holds the term open at its next redex. The upper part of the path to that is *quiet*
//! as far as no redex stands beside it. A step develops only what lies below the quiet part, so it
//! does not cost the depth of the term.

mod development;
#[cfg(test)]
mod tests;

use std::mem;
use std::rc::Rc;

use development::{Development, is_entered, is_taken_alone};

use super::reduce::{Reach, Reducer, Window};
use super::tree::Zipper;
use super::values::Aside;
use super::{Account, Answer, End, Event, Followed, Intervention, Machine, Order, Upcoming};
use crate::scene::{Excerpt, Request, Scene, Structure, Text};
use crate::term::{Entry, Program, Term, allocation_count};

#[derive(Clone)]
pub struct Parallel {
    program: Rc<Program>,
    /// Normal order on the same term. It knows when there is no redex, and takes the steps that
    /// have only one.
    normal: Reducer<Zipper>,
    is_picked: bool,
    quiet: QuietPath,
    /// How many nodes the last development looked at.
    visited: usize,
}

#[derive(Clone, Copy, Default)]
struct QuietPath {
    length: usize,
    /// Its last move is into a branch, where no development follows.
    ends_in_a_branch: bool,
}

/// A step that contracts several redexes.
struct Several {
    count: u64,
    /// What the subterm below the quiet path becomes.
    developed: Term,
}

impl Parallel {
    pub fn new(program: &Rc<Program>, entry: &Entry) -> Parallel {
        let normal = Reducer::new(
            Zipper::new(program, &entry.term),
            entry.output,
            Order::Normal,
            Reach::NormalForm,
        );
        Parallel {
            program: program.clone(),
            normal,
            is_picked: false,
            quiet: QuietPath::default(),
            visited: 0,
        }
    }

    /// The step that replaces `next`, which is normal order's, if there are several redexes.
    fn develop(&mut self, next: &Event) -> Option<Several> {
        self.visited = 0;
        let unchanged = self.normal.depths().least;
        if unchanged < self.quiet.length {
            self.quiet = QuietPath {
                length: unchanged,
                ends_in_a_branch: false,
            };
        }
        let was_picked = mem::take(&mut self.is_picked);
        if was_picked || is_taken_alone(next.rule) || self.quiet.ends_in_a_branch {
            return None;
        }
        let Window { top, route } = self.normal.window_from(self.quiet.length);
        let mut development = Development::new(&self.program, &top);
        let below = self.lengthen_quiet_path(&top, &route, &mut development);
        let (developed, count) = development.term(below?);
        self.visited = development.visited;
        (count > 1).then_some(Several { count, developed })
    }

    /// `route` goes on from `term`, at the end of the quiet path. Gives the subterm at its new end,
    /// unless that is in a branch.
    fn lengthen_quiet_path<'a>(
        &mut self,
        mut term: &'a Term,
        route: &[usize],
        development: &mut Development,
    ) -> Option<&'a Term> {
        for &position in route {
            // A step anywhere below a lambda can make it an η-redex.
            if self.program.has_eta || !development.is_quiet_beside(term, position) {
                break;
            }
            self.quiet.length += 1;
            if !is_entered(term, position, None) {
                self.quiet.ends_in_a_branch = true;
                return None;
            }
            term = term.subterm(&[position]);
        }
        Some(term)
    }
}

impl Machine for Parallel {
    fn end(&self) -> Option<&End> {
        self.normal.end()
    }

    fn step(&mut self) -> Option<Event> {
        let event = self.normal.foreseen()?;
        let claimed_before = allocation_count::claimed_bytes();
        match self.develop(&event) {
            Some(several) => self.normal.replace(self.quiet.length, several.developed),
            None => _ = self.normal.step(),
        }
        let claimed = allocation_count::claimed_bytes().wrapping_sub(claimed_before);
        Some(Event {
            effort: claimed / Event::BYTES_A_NODE + self.visited.min(1 << 16),
            ..event
        })
    }

    fn step_aloud(&mut self, request: &Request) -> Option<Account> {
        let Some(Several { count, developed }) = self.develop(&self.normal.foreseen()?) else {
            return self.normal.step_aloud(request);
        };
        let mut account = self.normal.clone().step_aloud(request)?;
        self.normal.replace(self.quiet.length, developed);
        account.sentence = Text::prose(&format!(
            "{count} redexes are contracted at once; any that this makes wait for the next step."
        ));
        Some(account)
    }

    fn scene(&self, request: &Request) -> Scene {
        self.normal.scene(&Request {
            marks_every_redex: true,
            ..request.clone()
        })
    }

    fn answer(&self, memory: usize) -> Result<Answer, End> {
        self.normal.answer(memory)
    }

    fn output_so_far(&self, most: usize) -> String {
        self.normal.output_so_far(most)
    }

    fn prints(&self) -> bool {
        self.normal.prints()
    }

    fn aside(&self) -> Option<&Aside> {
        self.normal.aside()
    }

    fn resume(&mut self) {
        self.normal.resume();
    }

    fn size(&self) -> u64 {
        self.normal.size()
    }

    fn bytes(&self) -> usize {
        self.normal.bytes()
    }

    fn fingerprint(&self) -> Option<Vec<u32>> {
        self.normal.fingerprint()
    }

    fn intervene(&mut self, intervention: &Intervention) -> bool {
        self.is_picked |= self.normal.intervene(intervention);
        self.is_picked
    }

    fn term(&self) -> Option<Term> {
        self.normal.term()
    }

    fn followed(&self) -> Option<&dyn Followed> {
        Some(self)
    }

    fn fork(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }
}

/// It is normal order on the same term, except that a step may change all of it.
impl Followed for Parallel {
    fn structure(&self) -> Structure {
        Structure::Tree
    }

    fn depth(&self) -> usize {
        self.normal.depth()
    }

    fn unchanged_above(&self, _earlier: &[usize]) -> usize {
        0
    }

    fn route_from(&self, depth: usize) -> Vec<usize> {
        self.normal.route_from(depth)
    }

    fn around_path(&self, depth: usize, levels: usize) -> Excerpt {
        self.normal.around_path(depth, levels)
    }

    fn subterm(&self, depth: usize, other_route: &[usize], most: usize) -> Excerpt {
        self.normal.subterm(depth, other_route, most)
    }

    fn upcoming(&self) -> Option<Upcoming> {
        match self.normal.upcoming()? {
            Upcoming::Redex(event, _) => Some(Upcoming::Whole(event, "every redex")),
            other => Some(other),
        }
    }
}
