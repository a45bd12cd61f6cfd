//! The denotational semantics (Sabel 6.3), applied to the given state. A step uses one equation for
//! `C`.
//!
//! A loop means the least fixed point of `Γ u = cond B⟦b⟧ (u ∘ C⟦c⟧) id`, which is the union of
//! `φ₀ = ∅` and `φₙ₊₁ = Γ φₙ`. If the test held in the first n states that the body leads through,
//! then `φₙ₊₁` on the first of them is `φ₁` on the next. So each approximation is tried from where
//! the last gave out.
//!
//! The equations are here, and `view` shows and tells them.

mod view;

use std::collections::VecDeque;

use super::memory::{Memory, Version, decides, negated};
use super::program::part::{BODY, FIRST};
use super::program::{Construct, Phrase};
use super::{ImpRule, Semantics, Taken, fingerprint};
use crate::machine::End;
use crate::scene::Scene;
use crate::term::deep;

/// How many approximations of a loop are shown.
const SHOWN: usize = 40;

/// The chain `φ₀, φ₁, …` of one loop, as far as it has been tried on the state `start`.
#[derive(Clone)]
struct Approximations {
    repetition: Phrase,
    /// How many loops are around it.
    nesting: usize,
    start: Version,
    /// The number of the last that was tried, and the states in which the last few made their test.
    tried: usize,
    tested: VecDeque<Version>,
    is_defined: bool,
}

/// A function from states to states.
#[derive(Clone)]
enum Meaning {
    /// `C⟦c⟧`
    Command(Phrase),
    /// `Fix(Γ)`
    FixedPoint(Box<Approximations>),
}

#[derive(Clone)]
pub struct Denotation {
    /// Functions that are composed: the last is applied first.
    pending: Vec<Meaning>,
    size: u64,
    /// How many loops are open.
    nesting: usize,
    /// The loop that was finished last.
    finished: Option<Box<Approximations>>,
    last_rule: Option<ImpRule>,
}

/// `A⟦a⟧σ` or `B⟦b⟧σ`, by definitions 6.3.2 and 6.3.3.
fn value(expression: &Phrase, memory: &mut Memory) -> Result<Phrase, End> {
    deep(|| match expression.shape() {
        (Construct::Location(name), _) => memory.read(*name, expression.span()),
        (Construct::Not, [operand]) => Ok(negated(&value(operand, memory)?, expression.span())),
        (Construct::Operation(operator), [left, right]) => {
            let left = value(left, memory)?;
            let right = if decides(*operator, &left) {
                left.clone()
            } else {
                value(right, memory)?
            };
            memory.operate(*operator, [&left, &right], expression.span())
        }
        _ => Ok(expression.clone()),
    })
}

impl Meaning {
    fn phrase(&self) -> &Phrase {
        match self {
            Meaning::Command(command) => command,
            Meaning::FixedPoint(chain) => &chain.repetition,
        }
    }
}

impl Denotation {
    fn push(&mut self, meaning: Meaning) {
        self.size += meaning.phrase().size();
        self.pending.push(meaning);
    }

    /// Tries the next approximation, whose test has given `holds`.
    fn approximate(&mut self, mut chain: Box<Approximations>, holds: bool, state: Version) {
        chain.tried += 1;
        chain.is_defined = !holds;
        chain.tested.push_back(state);
        if chain.tested.len() > SHOWN {
            chain.tested.pop_front();
        }
        self.finished = None;
        if holds {
            let body = chain.repetition.parts()[BODY].clone();
            self.push(Meaning::FixedPoint(chain));
            self.push(Meaning::Command(body));
        } else {
            self.finished = Some(chain);
            self.nesting -= 1;
        }
    }

    /// Definitions 6.3.4 and 6.3.5. `result` is the value of the command's expression, if it has
    /// one.
    fn unfold(&mut self, command: &Phrase, result: &Phrase, memory: &mut Memory) -> ImpRule {
        match command.shape() {
            (Construct::Assign(name), _) => {
                memory.write(*name, result);
                ImpRule::Update
            }
            (Construct::Sequence, [first, second]) => {
                self.push(Meaning::Command(second.clone()));
                self.push(Meaning::Command(first.clone()));
                ImpRule::Compose
            }
            (Construct::If, [_, yes, no]) => {
                let branch = if result.is_true() { yes } else { no };
                self.push(Meaning::Command(branch.clone()));
                ImpRule::Cond
            }
            (Construct::While, _) => {
                let chain = Approximations {
                    repetition: command.clone(),
                    nesting: self.nesting,
                    start: memory.version,
                    tried: 0,
                    tested: VecDeque::new(),
                    is_defined: false,
                };
                self.push(Meaning::FixedPoint(Box::new(chain)));
                self.nesting += 1;
                ImpRule::Fix
            }
            _ => ImpRule::Identity,
        }
    }
}

impl Semantics for Denotation {
    fn new(command: &Phrase) -> Denotation {
        Denotation {
            pending: vec![Meaning::Command(command.clone())],
            size: command.size(),
            nesting: 0,
            finished: None,
            last_rule: None,
        }
    }

    fn is_finished(&self) -> bool {
        self.pending.is_empty()
    }

    fn advance(&mut self, memory: &mut Memory) -> Result<Taken, End> {
        let first = &self.pending[self.pending.len() - 1];
        let subject = first.phrase().clone();
        let has_expression = matches!(first, Meaning::FixedPoint(_))
            || matches!(subject.construct(), Construct::Assign(_) | Construct::If);
        let result = if has_expression {
            value(&subject.parts()[FIRST], memory)?
        } else {
            subject.clone()
        };
        self.size -= subject.size();
        let rule = match self.pending.pop() {
            Some(Meaning::FixedPoint(chain)) => {
                self.approximate(chain, result.is_true(), memory.version);
                ImpRule::Approximate
            }
            _ => self.unfold(&subject, &result, memory),
        };
        self.last_rule = Some(rule);
        Ok(Taken {
            rule,
            subject,
            result,
        })
    }

    fn tell(&self, taken: &Taken, memory: &Memory) -> String {
        view::sentence(self, taken, memory)
    }

    fn scene(&self, memory: &Memory, budget: usize) -> Scene {
        view::scene(self, memory, budget)
    }

    fn size(&self) -> u64 {
        self.size
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.pending[..]) + self.nesting * 512
    }

    fn fingerprint(&self, print: &mut Vec<u32>) -> bool {
        print.push(self.pending.len() as u32);
        for function in &self.pending {
            print.push(matches!(function, Meaning::FixedPoint(_)).into());
            fingerprint::add_phrase(function.phrase(), print);
        }
        true
    }
}
