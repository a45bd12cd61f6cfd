//! A Turing machine (Sabel 2.2). A step is one move.
//!
//! Where several moves apply, all are tried, breadth first, until some configuration accepts. With one move for each
//! situation the queue holds a single configuration, and that is an ordinary run.

mod board;
mod program;
mod syntax;
mod tape;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashSet;

pub use self::program::TuringProgram;
use self::tape::Configuration;
use crate::machine::{Account, Answer, End, Event, Intervention, Machine, Rule, Status, too_large};
use crate::scene::MOST_TEXT;
use crate::scene::{Request, Scene};
use crate::source::{Diagnostic, File};
use crate::syntax::ParseTree;
use crate::turing::program::{MoveId, Table};

/// Parses the table in `file`, to be run on `tape`.
pub fn read(file: &File, tape: &str) -> Result<(ParseTree, TuringProgram), Diagnostic> {
    let (tree, table) = syntax::parse(file)?;
    let program = TuringProgram {
        table: Rc::new(table),
        tape: tape.to_owned(),
    };
    Ok((tree, program))
}

#[derive(Clone)]
pub struct Turing {
    table: Rc<Table>,
    /// What the last move led to, and that move.
    current: Configuration,
    used: Option<MoveId>,
    /// Where it started from, if the search had turned to another branch.
    branch: Option<Configuration>,
    /// The moves that are still to try, each with the configuration that it starts from.
    queue: VecDeque<(Configuration, MoveId)>,
    /// Once there has been a choice: every configuration since, so that none is searched twice.
    seen: FxHashSet<Configuration>,
    has_dead_end: bool,
    is_chosen: bool,
    end: Option<End>,
}

/// What else there is to say of a move.
struct Circumstances {
    is_chosen: bool,
    is_repeat: bool,
}

impl Turing {
    pub fn new(table: &Rc<Table>, input: &str) -> Turing {
        let current = Configuration::new(table.start, input, table.blank);
        let (used, queue, seen, end) = Default::default();
        let mut machine = Turing {
            table: table.clone(),
            current,
            used,
            branch: None,
            queue,
            seen,
            has_dead_end: false,
            is_chosen: false,
            end,
        };
        machine.arrive();
        machine
    }

    fn applicable(&self) -> &[MoveId] {
        self.table.moves_for(self.current.state, self.current.head)
    }

    /// Queues the moves from the current configuration. False if it has been met before.
    fn arrive(&mut self) -> bool {
        let moves = self.table.moves_for(self.current.state, self.current.head);
        let is_searching = moves.len() > 1 || !self.seen.is_empty();
        let is_new = !is_searching || self.seen.insert(self.current.clone());
        self.queue.extend(
            moves
                .iter()
                .filter(|_| is_new)
                .map(|&row| (self.current.clone(), row)),
        );
        self.has_dead_end |= moves.is_empty();
        let Configuration { state, head, .. } = self.current;
        self.end = match () {
            _ if self.table.accepting.contains(&state) => Some(End::new(Status::Done, "accepted")),
            _ if !self.queue.is_empty() => None,
            _ if !is_searching => Some(End::new(
                Status::Stuck,
                format!("the state `{state}` does not accept, and has no move for `{head}`"),
            )),
            _ if self.has_dead_end => Some(End::new(
                Status::Stuck,
                "every choice of moves has been tried, and none accepts",
            )),
            _ => Some(End::new(
                Status::Loop,
                "every choice of moves leads back to an earlier configuration, so this never ends",
            )),
        };
        is_new
    }

    fn take(&mut self) -> Option<(Event, MoveId, Circumstances)> {
        self.end.is_none().then_some(())?;
        let (from, row) = self.queue.pop_front()?;
        self.branch = (!self.seen.is_empty() && from != self.current).then(|| from.clone());
        (self.current, self.used) = (from.after(&self.table[row], self.table.blank), Some(row));
        let circumstances = Circumstances {
            is_chosen: std::mem::take(&mut self.is_chosen),
            is_repeat: !self.arrive(),
        };
        Some((
            Event {
                rule: Rule::Named("move"),
                span: self.table[row].span,
                effort: 0,
            },
            row,
            circumstances,
        ))
    }
}

impl Machine for Turing {
    fn end(&self) -> Option<&End> {
        self.end.as_ref()
    }

    fn step(&mut self) -> Option<Event> {
        self.take().map(|(event, ..)| event)
    }

    fn step_aloud(&mut self, _request: &Request) -> Option<Account> {
        let (event, row, circumstances) = self.take()?;
        Some(Account {
            event,
            redex: self.table[row].to_string(),
            sentence: board::sentence(self, row, &circumstances),
        })
    }

    fn scene(&self, request: &Request) -> Scene {
        board::scene(self, request.budget)
    }

    fn answer(&self, _memory: usize) -> Result<Answer, End> {
        (self.current.len() <= MOST_TEXT)
            .then_some(())
            .ok_or_else(too_large)?;
        Ok(Answer::text(
            self.current
                .around(usize::MAX)
                .concat()
                .trim_matches(self.table.blank)
                .into(),
        ))
    }

    fn size(&self) -> u64 {
        self.current.len() as u64
    }

    /// Tapes are shared, but counted here since nothing else does.
    fn bytes(&self) -> usize {
        48 * self.current.len() + 64 * self.queue.len() + 160 * self.seen.len()
    }

    fn fingerprint(&self) -> Option<Vec<u32>> {
        let Configuration {
            state,
            left,
            head,
            right,
            ..
        } = self.seen.is_empty().then_some(&self.current)?;
        let symbols = left
            .symbols()
            .chain([*head])
            .chain(right.symbols())
            .map(u32::from);
        Some(
            [state.number(), left.len() as u32]
                .into_iter()
                .chain(symbols)
                .collect(),
        )
    }

    /// The run commits to the chosen move, and forgets the other branches.
    fn intervene(&mut self, wish: &Intervention) -> bool {
        let Some(&row) = self
            .applicable()
            .iter()
            .find(|&&row| *wish == Intervention::Choose(board::key_of(row)))
        else {
            return false;
        };
        (self.queue, self.seen) = ([(self.current.clone(), row)].into(), FxHashSet::default());
        (self.has_dead_end, self.is_chosen, self.end) = (false, true, None);
        true
    }

    fn stats(&self) -> Vec<(&'static str, u64)> {
        Vec::from_iter(
            self.table
                .has_choices
                .then_some(("path_length", self.current.moves)),
        )
    }

    fn fork(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }
}
