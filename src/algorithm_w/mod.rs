//! Algorithm W as Grange gives it (2.2), with a substitution in every judgement.
//!
//! A *judgement* `Γ ⊢ e : τ, S` says that `e` has the type `τ` once the substitution `S` is applied
//! to the environment `Γ`. Its substitution is the *composition* of those of its premises. The
//! inference is run once, and a state of the machine is a number of steps into its log.
//!
//! | File | Job |
//! |---|---|
//! | `rules.rs`, `unify.rs` | The rules for terms, and for two types |
//! | `top_level.rs`, `constants.rs` | A whole program; the types that are given |
//! | `environment.rs`, `log.rs` | Γ, and the record of judgements |
//! | `mod.rs` | The machine |
//! | `board.rs`, `sentence.rs` | The machine on screen, and a step in words |

mod board;
mod constants;
mod environment;
mod log;
mod rules;
mod sentence;
#[cfg(test)]
mod tests;
mod top_level;
mod unify;

use std::rc::Rc;

use self::log::{Conclusion, JudgementId, Log, LoggedJudgement, LoggedStep};
use crate::machine::{Account, Answer, End, Event, Machine, Rule, Status};
use crate::scene::{Derivation, Request, Scene, Text};
use crate::term::{Entry, Name, Program};
use crate::unification::Type;

struct Record {
    program: Rc<Program>,
    log: Log,
    types: Vec<(Name, Type)>,
    end: End,
}

#[derive(Clone)]
pub struct AlgorithmW {
    record: Rc<Record>,
    /// How many steps have been taken.
    time: usize,
}

impl AlgorithmW {
    pub fn new(program: &Rc<Program>, entry: &Entry) -> AlgorithmW {
        let (log, result) = top_level::infer(program, entry);
        let (types, end) = match result {
            Ok(types) => (types, End::new(Status::Done, "well typed")),
            Err(error) => (Vec::new(), End::caused_by(error)),
        };
        let record = Record {
            program: program.clone(),
            log,
            types,
            end,
        };
        AlgorithmW {
            record: Rc::new(record),
            time: 0,
        }
    }

    fn last_step(&self) -> Option<&LoggedStep> {
        self.record.log.steps.get(self.time.checked_sub(1)?)
    }

    fn judgement(&self, id: JudgementId) -> &LoggedJudgement {
        &self.record.log.judgements[id]
    }

    /// If it has been reached by now.
    fn conclusion<'a>(&self, judgement: &'a LoggedJudgement) -> Option<&'a Conclusion> {
        let conclusion = judgement.conclusion.as_ref();
        conclusion.filter(|conclusion| conclusion.closed <= self.time)
    }

    /// Those of its premises that have been concluded by now.
    fn premises<'a>(
        &'a self,
        judgement: &'a LoggedJudgement,
    ) -> impl Iterator<Item = (&'a LoggedJudgement, &'a Conclusion)> {
        let premises = judgement.premises.iter().map(|&id| self.judgement(id));
        premises.map_while(|premise| Some((premise, self.conclusion(premise)?)))
    }
}

impl Machine for AlgorithmW {
    fn end(&self) -> Option<&End> {
        (self.time == self.record.log.steps.len()).then_some(&self.record.end)
    }

    fn step(&mut self) -> Option<Event> {
        let judgement = self.judgement(self.record.log.steps.get(self.time)?.judgement);
        let event = Event::foreseen(Rule::Named(judgement.rule.name()), judgement.span);
        self.time += 1;
        Some(event)
    }

    fn step_aloud(&mut self, _request: &Request) -> Option<Account> {
        let event = self.step()?;
        let step = self.last_step()?;
        let sentence = Text::prose(&Text::requote(&sentence::tell(self, step)));
        let topic = sentence::topic(self, self.judgement(step.judgement));
        Some(Account::new(event, topic, sentence))
    }

    fn scene(&self, request: &Request) -> Scene {
        board::scene(self, request.budget)
    }

    fn answer(&self, _memory: usize) -> Result<Answer, End> {
        if self.record.end.status != Status::Done {
            return Err(self.record.end.clone());
        }
        let each: Vec<String> = (self.record.types.iter())
            .map(|(name, found)| format!("{name} :: {found}"))
            .collect();
        Ok(Answer::text(each.join("\n")))
    }

    /// The number of judgements that have been opened.
    fn size(&self) -> u64 {
        let judgements = &self.record.log.judgements;
        judgements.partition_point(|judgement| judgement.opened <= self.time) as u64
    }

    fn bytes(&self) -> usize {
        0
    }

    fn fingerprint(&self) -> Option<Vec<u32>> {
        None
    }

    fn derivation(&self) -> Option<Derivation> {
        Some(board::derivation(self))
    }

    fn fork(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }
}
