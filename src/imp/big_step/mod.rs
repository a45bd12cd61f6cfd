//! The big-step semantics (Sabel 6.2.1). A step uses one rule, so there is one for each node of the
//! derivation.
//!
//! Which rule proves a judgement can depend on its premises. So a judgement is opened as a goal,
//! its premises are proved from left to right, and the step concludes it. The rules are here, and
//! `view` shows and tells them.

mod view;

use smallvec::SmallVec;

use super::memory::{Memory, Version, decides, negated};
use super::program::{Construct, Operator, Phrase, State};
use super::{ImpRule, Semantics, Taken, fingerprint};
use crate::machine::End;
use crate::scene::{Derivation, Scene};

/// Beyond what a [`Derivation`] shows, proved judgements are forgotten, but for the last few.
const KEPT: usize = 120;

/// A judgement `⟨subject, state⟩ ↓ …`, proved or not.
#[derive(Clone)]
struct Claim {
    /// Its place among all that were ever opened.
    number: usize,
    depth: usize,
    subject: Phrase,
    state: Version,
    proof: Option<Proof>,
}

#[derive(Clone)]
struct Proof {
    rule: ImpRule,
    /// For a command this is `skip`.
    value: Phrase,
    state_after: Version,
}

/// A claim that is still open.
#[derive(Clone)]
struct Goal {
    /// Its place in [`BigStep::claims`].
    place: usize,
    /// The values of the premises that are proved so far.
    values: SmallVec<[Phrase; 3]>,
}

#[derive(Clone)]
pub struct BigStep {
    /// In the order they were opened.
    claims: Vec<Claim>,
    /// From the whole command inwards. The next step concludes the last.
    goals: Vec<Goal>,
    /// The claim that the last step proved.
    proved: Option<Claim>,
    /// How many claims were ever opened.
    opened: usize,
}

/// What must be proved next, given the premises so far.
fn next_premise<'a>(goal: &'a Phrase, values: &[Phrase]) -> Option<&'a Phrase> {
    let holds = values.first().is_some_and(Phrase::is_true);
    match (goal.shape(), values) {
        ((Construct::Operation(operator), _), [left]) if decides(*operator, left) => None,
        ((Construct::If, [_, yes, no]), [_]) => Some(if holds { yes } else { no }),
        ((Construct::If, _), [_, _]) => None,
        ((Construct::While, _), [_]) if !holds => None,
        ((Construct::While, _), [_, _]) => Some(goal),
        ((_, parts), _) => parts.get(values.len()),
    }
}

/// The rule that these premises fit, and the value. A command's is `skip`.
fn conclude(
    goal: &Phrase,
    values: &[Phrase],
    memory: &mut Memory,
) -> Result<(ImpRule, Phrase), End> {
    let span = goal.span();
    let holds = values.first().is_some_and(Phrase::is_true);
    let either = |holds, yes, no| if holds { yes } else { no };
    let command = |rule| (rule, Phrase::leaf(Construct::Skip, span));
    Ok(match *goal.construct() {
        Construct::Number(_) => (ImpRule::AxNum, goal.clone()),
        Construct::Truth(truth) => (either(truth, ImpRule::AxT, ImpRule::AxF), goal.clone()),
        Construct::Location(name) => (ImpRule::AxLoc, memory.read(name, span)?),
        Construct::Operation(operator) => {
            // If the left operand decides, it is the only premise, and stands for both.
            let left = &values[0];
            let right = &values[values.len() - 1];
            let value = memory.operate(operator, [left, right], span)?;
            (operator_rule(operator, holds, value.is_true()), value)
        }
        Construct::Not => (
            either(holds, ImpRule::Not2, ImpRule::Not1),
            negated(&values[0], span),
        ),
        Construct::Skip => command(ImpRule::AxSkip),
        Construct::Assign(name) => {
            memory.write(name, &values[0]);
            command(ImpRule::Asgn)
        }
        Construct::Sequence => command(ImpRule::Seq),
        Construct::If => command(either(holds, ImpRule::IfT, ImpRule::IfF)),
        Construct::While => command(either(holds, ImpRule::WhileT, ImpRule::WhileF)),
    })
}

/// The rule for an operator, given whether its left operand and its value are true.
fn operator_rule(operator: Operator, left_is_true: bool, is_true: bool) -> ImpRule {
    match operator {
        Operator::Plus => ImpRule::BigSum,
        Operator::Minus => ImpRule::BigDifference,
        Operator::Times => ImpRule::BigProduct,
        Operator::AtMost if is_true => ImpRule::Leq,
        Operator::AtMost => ImpRule::NLeq,
        Operator::Equal if is_true => ImpRule::Eq,
        Operator::Equal => ImpRule::NEq,
        Operator::Unequal if is_true => ImpRule::Uneq,
        Operator::Unequal => ImpRule::NUneq,
        Operator::Less if is_true => ImpRule::Lt,
        Operator::Less => ImpRule::NLt,
        Operator::AtLeast if is_true => ImpRule::Geq,
        Operator::AtLeast => ImpRule::NGeq,
        Operator::Greater if is_true => ImpRule::Gt,
        Operator::Greater => ImpRule::NGt,
        Operator::And if !left_is_true => ImpRule::AndF1,
        Operator::And if is_true => ImpRule::AndT,
        Operator::And => ImpRule::AndF2,
        Operator::Or if left_is_true => ImpRule::OrT1,
        Operator::Or if is_true => ImpRule::OrT2,
        Operator::Or => ImpRule::OrF,
    }
}

impl BigStep {
    fn open(&mut self, subject: Phrase, state: Version) {
        self.claims.push(Claim {
            number: self.opened,
            depth: self.goals.len(),
            subject,
            state,
            proof: None,
        });
        self.goals.push(Goal {
            place: self.claims.len() - 1,
            values: SmallVec::new(),
        });
        self.opened += 1;
    }

    /// Opens goals until one has all its premises.
    fn descend(&mut self, state: Version) {
        while let Some(premise) = self
            .goals
            .last()
            .and_then(|goal| next_premise(&self.claims[goal.place].subject, &goal.values))
        {
            self.open(premise.clone(), state);
        }
    }

    /// Drops all but the latest proved claims, so that a long run takes bounded space.
    fn forget(&mut self) {
        let recent = self.opened - KEPT;
        self.claims
            .retain(|claim| claim.proof.is_none() || claim.number >= recent);
        let open = self
            .claims
            .iter()
            .enumerate()
            .filter(|(_, claim)| claim.proof.is_none());
        for (goal, (place, _)) in self.goals.iter_mut().zip(open) {
            goal.place = place;
        }
    }
}

impl Semantics for BigStep {
    fn new(command: &Phrase) -> BigStep {
        let mut semantics = BigStep {
            claims: Vec::new(),
            goals: Vec::new(),
            proved: None,
            opened: 0,
        };
        semantics.open(command.clone(), Version(0));
        semantics.descend(Version(0));
        semantics
    }

    fn is_finished(&self) -> bool {
        self.goals.is_empty()
    }

    fn advance(&mut self, memory: &mut Memory) -> Result<Taken, End> {
        if self.claims.len() > 2 * (self.goals.len() + Derivation::MOST_STEPS as usize) {
            self.forget();
        }
        let goal = &self.goals[self.goals.len() - 1];
        let claim = &mut self.claims[goal.place];
        let (rule, result) = conclude(&claim.subject, &goal.values, memory)?;
        claim.proof = Some(Proof {
            rule,
            value: result.clone(),
            state_after: memory.version,
        });
        let subject = claim.subject.clone();
        self.proved = Some(claim.clone());
        self.goals.pop();
        if let Some(parent) = self.goals.last_mut() {
            parent.values.push(result.clone());
        }
        self.descend(memory.version);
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
        self.goals.len() as u64
    }

    fn bytes(&self) -> usize {
        self.claims.len() * size_of::<Claim>() + self.goals.len() * 256
    }

    /// A goal that only waits for its last command adds nothing to do. So a loop that meets itself
    /// again in the same state repeats, though its derivation grows.
    fn fingerprint(&self, print: &mut Vec<u32>) -> bool {
        if self.goals.last().is_none_or(|goal| !goal.values.is_empty()) {
            return false;
        }
        for Goal { place, values } in &self.goals {
            let goal = &self.claims[*place].subject;
            let waits_for_last_command = matches!(
                (goal.construct(), values.len()),
                (Construct::While, 2) | (Construct::Sequence | Construct::If, 1)
            );
            if !waits_for_last_command {
                print.extend([goal.span().start, goal.span().end, values.len() as u32]);
                for value in values {
                    fingerprint::add_phrase(value, print);
                }
            }
        }
        print.push(u32::MAX);
        true
    }

    /// A run forgets what it has proved, so this runs the command again.
    fn derivation(command: &Phrase, start: &State, steps: u64) -> Option<Derivation> {
        let mut again = BigStep::new(command);
        let mut memory = Memory::new(start);
        let mut writes: Vec<_> = start
            .iter()
            .map(|(name, n)| (name.to_string(), n.brief()))
            .collect();
        for _ in 0..steps.min(Derivation::MOST_STEPS) {
            memory.begin_step();
            again.advance(&mut memory).ok()?;
            if let Some((name, n)) = memory.written() {
                writes.push((name.into(), n.brief()));
            }
        }
        let judgements: Vec<_> = again
            .claims
            .iter()
            .take(4 * Derivation::MOST_STEPS as usize)
            .map(Claim::judgement)
            .collect();
        let is_cut = steps > Derivation::MOST_STEPS;
        let last = again
            .proved
            .as_ref()
            .filter(|_| !is_cut)
            .and_then(|proved| {
                let mut claims = again.claims.iter().take(judgements.len());
                claims.position(|claim| claim.number == proved.number)
            });
        Some(Derivation {
            judgements,
            last,
            writes,
            cut_at: is_cut.then_some(Derivation::MOST_STEPS),
            letter: "σ",
            given: start.len(),
            ..Derivation::default()
        })
    }
}
