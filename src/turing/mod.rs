//! Turing machines (Sabel 2.2). This folder holds their syntax, their programs, and the machine
//! that runs them.
//!
//! A *configuration* is a state, a tape and the place of the head. A *situation* is a state and the
//! symbol under the head. A step is one move.
//!
//! Where several moves apply, all are tried, breadth first, until some configuration accepts. With
//! one move for each situation the queue holds a single configuration, and that is an ordinary run.
//!
//! | File | Job |
//! |---|---|
//! | `syntax.rs` | Parses a `.tm` file |
//! | `delta.rs`, `five_tuples.rs` | Two more ways to write moves |
//! | `facts.rs` | Gathers what the lines say into a table |
//! | `program.rs` | The table of moves |
//! | `tape.rs` | Configurations, and what one move does to them |
//! | `mod.rs` | The machine, which chooses the moves |
//! | `board.rs` | The machine on screen |
//! | `sentence.rs` | A move in words |

mod board;
mod delta;
mod facts;
mod five_tuples;
mod program;
mod sentence;
mod syntax;
mod tape;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashSet;

pub use self::program::TuringProgram;
use self::program::{MoveId, Table};
use self::tape::Configuration;
use crate::machine::{Account, Answer, End, Event, Intervention, Machine, Rule, Status, too_large};
use crate::scene::{MOST_TEXT, Request, Scene};
use crate::source::{Diagnostic, File};
use crate::syntax::ParseTree;

/// Parses the table in `file`, to be run on `tape`.
pub fn read(file: &File, tape: &str) -> Result<(ParseTree, TuringProgram), Diagnostic> {
    let syntax::Reading { tree, table, .. } = syntax::parse(file, tape)?;
    let program = TuringProgram {
        table: Rc::new(table),
        tape: tape.to_owned(),
    };
    Ok((tree, program))
}

/// What had to be guessed in reading `file`.
pub fn doubts(file: &File, tape: &str) -> Vec<String> {
    syntax::parse(file, tape).map_or(Vec::new(), |reading| reading.doubts)
}

/// How many cells on each side of the head a message shows.
const CELLS_SHOWN: usize = 200;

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
    /// Whether some branch has stopped for want of a move.
    has_dead_end: bool,
    /// Whether the user chose the next move.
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
        let mut machine = Turing {
            table: table.clone(),
            current,
            used: None,
            branch: None,
            queue: VecDeque::new(),
            seen: FxHashSet::default(),
            has_dead_end: false,
            is_chosen: false,
            end: None,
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
        if is_new {
            for &row in moves {
                self.queue.push_back((self.current.clone(), row));
            }
        }
        self.has_dead_end |= moves.is_empty();
        self.end = self.find_end(is_searching);
        is_new
    }

    /// How the run ends, if it ends at the current configuration.
    fn find_end(&self, is_searching: bool) -> Option<End> {
        let Configuration { state, head, .. } = self.current;
        let is_final = self.table.accepting.contains(&state);
        if is_final && self.table.only_halts {
            Some(End::new(Status::Done, format!("halted in `{state}`")))
        } else if is_final {
            Some(End::new(Status::Done, "accepted"))
        } else if !self.queue.is_empty() {
            None
        } else if !is_searching && self.table.rejecting.contains(&state) {
            let reason = format!("the state `{state}` rejects; {}", self.tape_in_words());
            Some(End::new(Status::Stuck, reason))
        } else if !is_searching {
            Some(End::new(
                Status::Stuck,
                format!(
                    "the state `{state}` does not accept, and has no move for `{head}`; {}",
                    self.tape_in_words()
                ),
            ))
        } else if self.has_dead_end {
            Some(End::new(
                Status::Stuck,
                format!(
                    "every choice of moves has been tried, and none accepts; after the last, {}",
                    self.tape_in_words()
                ),
            ))
        } else {
            Some(End::new(
                Status::Loop,
                "every choice of moves leads back to an earlier configuration, so this never ends",
            ))
        }
    }

    /// The tape as a result would give it, and the configuration, which shows where the head is.
    fn tape_in_words(&self) -> String {
        let configuration = board::written(&self.current, CELLS_SHOWN, false).string;
        let tape = self.current.around(CELLS_SHOWN).concat();
        match tape.trim_matches(self.table.blank) {
            _ if self.current.len() > CELLS_SHOWN => {
                format!("the tape around the head is `{configuration}`")
            }
            "" => "the tape is blank".into(),
            tape => format!("the tape holds `{tape}`, in the configuration `{configuration}`"),
        }
    }

    /// Makes the move at the front of the queue.
    fn take(&mut self) -> Option<(Event, MoveId, Circumstances)> {
        if self.end.is_some() {
            return None;
        }
        let (from, row) = self.queue.pop_front()?;
        let has_turned = !self.seen.is_empty() && from != self.current;
        self.branch = has_turned.then(|| from.clone());
        self.current = from.after(&self.table[row], self.table.blank);
        self.used = Some(row);
        let is_chosen = std::mem::take(&mut self.is_chosen);
        let is_repeat = !self.arrive();
        let event = Event {
            rule: Rule::Named("move"),
            span: self.table[row].span,
            effort: 0,
        };
        Some((
            event,
            row,
            Circumstances {
                is_chosen,
                is_repeat,
            },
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
        Some(Account::new(
            event,
            self.table[row].to_string(),
            sentence::tell(self, row, &circumstances),
        ))
    }

    fn scene(&self, request: &Request) -> Scene {
        board::scene(self, request.budget)
    }

    fn answer(&self, _memory: usize) -> Result<Answer, End> {
        if self.current.len() > MOST_TEXT {
            return Err(too_large());
        }
        let tape = self.current.around(usize::MAX).concat();
        Ok(Answer::text(tape.trim_matches(self.table.blank).into()))
    }

    fn size(&self) -> u64 {
        self.current.len() as u64
    }

    /// Tapes are shared, but counted here since nothing else does.
    fn bytes(&self) -> usize {
        48 * self.current.len() + 64 * self.queue.len() + 160 * self.seen.len()
    }

    fn fingerprint(&self) -> Option<Vec<u32>> {
        // A search finds its own repeats.
        if !self.seen.is_empty() {
            return None;
        }
        let Configuration {
            state,
            left,
            head,
            right,
            ..
        } = &self.current;
        let symbols = left.symbols().chain([*head]).chain(right.symbols());
        let mut print = vec![state.number(), left.len() as u32];
        print.extend(symbols.map(u32::from));
        Some(print)
    }

    /// The run commits to the chosen move, and forgets the other branches.
    fn intervene(&mut self, intervention: &Intervention) -> bool {
        let Some(&row) = self
            .applicable()
            .iter()
            .find(|&&row| *intervention == Intervention::Choose(board::key_of(row)))
        else {
            return false;
        };
        self.queue = VecDeque::from([(self.current.clone(), row)]);
        self.seen = FxHashSet::default();
        self.has_dead_end = false;
        self.is_chosen = true;
        self.end = None;
        true
    }

    fn stats(&self) -> Vec<(&'static str, u64)> {
        if self.table.has_choices {
            vec![("path_length", self.current.moves)]
        } else {
            Vec::new()
        }
    }

    fn fork(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }
}
