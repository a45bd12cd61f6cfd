//! The big-step semantics (Sabel 6.2.1). A step uses one rule, so there is one for each node of the derivation.
//!
//! Which rule proves a judgement can depend on its premises. So a judgement is opened as a goal, its premises are
//! proved from left to right, and the step concludes it.

use smallvec::SmallVec;

use super::memory::{Memory, Version, decides, negated};
use super::write::{ROOT, Writer, brief, quoted};
use super::{ImpRule, Semantics, Taken, board, fingerprint_of};
use crate::imp::program::{Construct, Operator, Phrase, State};
use crate::machine::End;
use crate::scene::{
    Derivation, Diagram, Judgement, Key, Mark, Marks, Panel, Row, Scene, Text, Tier, Tone, Vertex,
    shorten,
};

/// Beyond what a [`Derivation`] shows, proved judgements are forgotten, but for the last few.
const KEPT: usize = 120;

/// `⟨subject, state⟩ ↓ …`
#[derive(Clone)]
struct Claim {
    /// Its place among all that were ever opened.
    number: usize,
    depth: usize,
    subject: Phrase,
    state: Version,
    /// The rule, the value, and the state afterwards.
    proof: Option<(ImpRule, Phrase, Version)>,
}

#[derive(Clone)]
pub struct BigStep {
    /// In the order they were opened.
    claims: Vec<Claim>,
    /// The places of the open ones, and the values of the premises that each has so far.
    goals: Vec<(usize, SmallVec<[Phrase; 3]>)>,
    /// The claim that the last step proved.
    proved: Option<Claim>,
    opened: usize,
}

/// What must be proved next, given the premises so far.
fn next_premise<'a>(goal: &'a Phrase, values: &[Phrase]) -> Option<&'a Phrase> {
    let holds = values.first().and_then(Phrase::truth) == Some(true);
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
    let (span, holds) = (
        goal.span(),
        values.first().and_then(Phrase::truth) == Some(true),
    );
    let either = |holds, yes, no| if holds { yes } else { no };
    let command = |rule| (rule, Phrase::leaf(Construct::Skip, span));
    Ok(match *goal.construct() {
        Construct::Number(_) => (ImpRule::AxNum, goal.clone()),
        Construct::Truth(truth) => (either(truth, ImpRule::AxT, ImpRule::AxF), goal.clone()),
        Construct::Location(name) => (ImpRule::AxLoc, memory.read(name, span)?),
        Construct::Operation(operator) => {
            let value = memory.operate(operator, [&values[0], &values[values.len() - 1]], span)?;
            let is_true = value.truth() == Some(true);
            let rule = match operator {
                Operator::Plus => ImpRule::BigSum,
                Operator::Minus => ImpRule::BigDifference,
                Operator::Times => ImpRule::BigProduct,
                Operator::AtMost => either(is_true, ImpRule::Leq, ImpRule::NLeq),
                Operator::Equal => either(is_true, ImpRule::Eq, ImpRule::NEq),
                Operator::And => either(
                    holds,
                    either(is_true, ImpRule::AndT, ImpRule::AndF2),
                    ImpRule::AndF1,
                ),
                Operator::Or => either(
                    holds,
                    ImpRule::OrT1,
                    either(is_true, ImpRule::OrT2, ImpRule::OrF),
                ),
            };
            (rule, value)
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

impl Claim {
    fn rule(&self) -> &'static str {
        self.proof.as_ref().map_or("…", |(rule, ..)| rule.name())
    }

    /// Up to the arrow, with the subject cut to `most` characters.
    fn goal(&self, most: usize) -> String {
        format!(
            "⟨{}, {}⟩ ↓ ",
            shorten(&brief(&self.subject), most),
            self.state
        )
    }

    fn result(&self) -> Option<String> {
        self.proof.as_ref().map(|(_, value, after)| {
            if *value.construct() == Construct::Skip {
                after.to_string()
            } else {
                value.label()
            }
        })
    }

    fn write(&self, writer: &mut Writer) {
        writer.sign("⟨");
        writer.phrase(&self.subject, ROOT);
        writer.sign(", ");
        writer.text.push(&self.state.to_string(), Tone::Name);
        writer.sign("⟩ ↓ ");
        writer
            .text
            .push(self.result().as_deref().unwrap_or("?"), Tone::Literal);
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
        self.goals.push((self.claims.len() - 1, SmallVec::new()));
        self.opened += 1;
    }

    /// Opens goals until one has all its premises.
    fn descend(&mut self, state: Version) {
        while let Some(premise) = self
            .goals
            .last()
            .and_then(|(place, values)| next_premise(&self.claims[*place].subject, values))
        {
            self.open(premise.clone(), state);
        }
    }

    fn forget(&mut self) {
        let recent = self.opened - KEPT;
        self.claims
            .retain(|claim| claim.proof.is_none() || claim.number >= recent);
        let open = self
            .claims
            .iter()
            .enumerate()
            .filter(|(_, claim)| claim.proof.is_none());
        self.goals
            .iter_mut()
            .zip(open)
            .for_each(|(goal, (place, _))| goal.0 = place);
    }

    fn next(&self) -> Option<&Claim> {
        self.goals.last().map(|&(place, _)| &self.claims[place])
    }

    /// The claims around the last step and the next.
    fn nearby(&self, budget: usize) -> &[Claim] {
        let centre = self.proved.as_ref().map_or(0, |proved| {
            self.claims
                .partition_point(|claim| claim.number < proved.number)
        });
        let reach = (budget / 8).clamp(1, KEPT / 2);
        &self.claims[centre.saturating_sub(reach)..self.claims.len().min(centre + reach)]
    }

    fn marks_of(&self, claim: &Claim, memory: &Memory) -> Marks {
        let is = |other: Option<&Claim>| other.is_some_and(|other| other.number == claim.number);
        Marks::default()
            .and(is(self.proved.as_ref()), Mark::Result)
            .and(is(self.next()), memory.mark_for(&claim.subject))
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
        let (place, values) = &self.goals[self.goals.len() - 1];
        let claim = &mut self.claims[*place];
        let (rule, result) = conclude(&claim.subject, values, memory)?;
        claim.proof = Some((rule, result.clone(), memory.version));
        let subject = self.proved.insert(claim.clone()).subject.clone();
        self.goals.pop();
        self.goals
            .last_mut()
            .into_iter()
            .for_each(|(_, values)| values.push(result.clone()));
        self.descend(memory.version);
        Ok(Taken {
            rule,
            subject,
            result,
        })
    }

    fn tell(
        &self,
        Taken {
            rule,
            subject,
            result,
        }: &Taken,
        memory: &Memory,
    ) -> String {
        let [before, after] = [
            self.proved
                .as_ref()
                .map_or(memory.version, |claim| claim.state),
            memory.version,
        ]
        .map(Text::quote);
        let (value, test) = (
            quoted(result),
            subject.parts().first().map(quoted).unwrap_or_default(),
        );
        match (rule, memory.written()) {
            (_, Some((name, n))) => format!(
                "The right side is proved to be {}, so {after} is {before} with {} set to that.",
                Text::quote(n.brief()),
                Text::quote(name)
            ),
            (ImpRule::AxNum | ImpRule::AxT | ImpRule::AxF, _) => {
                format!("An axiom: {value} evaluates to itself.")
            }
            (ImpRule::AxLoc, _) => format!(
                "An axiom: in {before}, the location {} holds {value}.",
                quoted(subject)
            ),
            (ImpRule::AxSkip, _) => {
                format!("An axiom: {} leaves {before} as it is.", quoted(subject))
            }
            (ImpRule::AndF1 | ImpRule::OrT1, _) => {
                format!(
                    "The left side is {value}, which decides: this rule has no premise for the right side."
                )
            }
            (ImpRule::Not1 | ImpRule::Not2, _) => {
                format!("The premise is proved, and its opposite is {value}.")
            }
            (ImpRule::Seq, _) => format!(
                "Both commands are proved, the second from where the first ended. Together they lead from {before} to {after}."
            ),
            (ImpRule::IfT, _) => {
                format!("{test} is true in {before}, and the first branch leads to {after}.")
            }
            (ImpRule::IfF, _) => {
                format!("{test} is false in {before}, and the second branch leads to {after}.")
            }
            (ImpRule::WhileF, _) => {
                format!("{test} is false in {before}, so the loop leaves that state as it is.")
            }
            (ImpRule::WhileT, _) => {
                format!(
                    "{test} is true in {before}, the body is proved, and from there the loop leads to {after}."
                )
            }
            _ => format!(
                "Both operands are proved, so {} is {value} in {before}.",
                quoted(subject)
            ),
        }
    }

    fn scene(&self, memory: &Memory, budget: usize) -> Scene {
        let mut line = Writer::new(budget);
        self.proved
            .iter()
            .chain(self.claims.first())
            .take(1)
            .for_each(|claim| claim.write(&mut line));
        line.text.enclose(0, Key(0), Marks::default());

        let nearby = self.nearby(budget);
        let level = self
            .proved
            .as_ref()
            .map_or(0, |claim| claim.depth.saturating_sub(9));
        let row = |claim: &Claim| {
            let indent = if claim.depth < level {
                "…".into()
            } else {
                "│ ".repeat((claim.depth - level).min(14))
            };
            let pieces = [
                (indent, Tone::Muted),
                (claim.goal(44), Tone::Plain),
                (claim.result().unwrap_or("?".into()), Tone::Literal),
            ];
            let note = claim.proof.as_ref().map_or("", |_| claim.rule()).into();
            Row {
                marks: self.marks_of(claim, memory),
                note,
                ..Row::new(Key(3).child(claim.number), Text::of(pieces))
            }
        };
        let proof = Panel::new(
            "Conclusions, with their premises below",
            nearby.iter().map(row).collect(),
        );
        let tiers = vec![
            Tier {
                share: 3,
                panels: vec![proof],
            },
            Tier {
                share: 1,
                panels: vec![memory.history()],
            },
        ];

        // Where an ancestor is out of sight, its premises hang from the nearest one that is not.
        let mut path: Vec<usize> = Vec::new();
        let vertex = |claim: &Claim| {
            path.retain(|&depth| depth < claim.depth);
            path.push(claim.depth);
            let label = claim
                .result()
                .map_or("?".into(), |result| format!("{} {result}", claim.rule()));
            (
                path.len() - 1,
                Vertex {
                    label,
                    marks: self.marks_of(claim, memory),
                    ..Vertex::blank(Key(3).child(claim.number), None, claim.subject.span())
                },
            )
        };
        let diagram = Diagram::of_tree(nearby.iter().map(vertex).collect());
        Scene::with_board(
            board("Derivation", tiers),
            line.text,
            diagram,
            self.next()
                .map(|claim| claim.subject.span())
                .unwrap_or_default(),
        )
    }

    fn size(&self) -> u64 {
        self.goals.len() as u64
    }

    fn bytes(&self) -> usize {
        self.claims.len() * size_of::<Claim>() + self.goals.len() * 256
    }

    /// A goal that only waits for its last command adds nothing to do. So a loop that meets itself again in the same
    /// state repeats, though its derivation grows.
    fn fingerprint(&self, print: &mut Vec<u32>) -> bool {
        if self
            .goals
            .last()
            .is_none_or(|(_, values)| !values.is_empty())
        {
            return false;
        }
        for (place, values) in &self.goals {
            let goal = &self.claims[*place].subject;
            if !matches!(
                (goal.construct(), values.len()),
                (Construct::While, 2) | (Construct::Sequence | Construct::If, 1)
            ) {
                print.extend([goal.span().start, goal.span().end, values.len() as u32]);
                values.iter().for_each(|value| fingerprint_of(value, print));
            }
        }
        print.push(u32::MAX);
        true
    }

    fn derivation(command: &Phrase, start: &State, steps: u64) -> Option<Derivation> {
        let (mut again, mut memory) = (BigStep::new(command), Memory::new(start));
        let mut writes: Vec<_> = start
            .iter()
            .map(|(name, n)| (name.to_string(), n.brief()))
            .collect();
        for _ in 0..steps.min(Derivation::MOST_STEPS) {
            memory.begin_step();
            again.advance(&mut memory).ok()?;
            writes.extend(memory.written().map(|(name, n)| (name.into(), n.brief())));
        }
        let judgement = |claim: &Claim| {
            let after = claim
                .proof
                .as_ref()
                .map(|&(.., after)| after)
                .filter(|&after| after != claim.state);
            Judgement {
                depth: claim.depth,
                rule: claim.rule(),
                claim: claim.goal(70) + &claim.result().unwrap_or_default(),
                is_open: claim.proof.is_none(),
                heaps: [claim.state]
                    .into_iter()
                    .chain(after)
                    .map(|version| version.0)
                    .collect(),
            }
        };
        let judgements = again
            .claims
            .iter()
            .take(4 * Derivation::MOST_STEPS as usize)
            .map(judgement)
            .collect();
        Some(Derivation {
            judgements,
            writes,
            cut_at: (steps > Derivation::MOST_STEPS).then_some(Derivation::MOST_STEPS),
            letter: "σ",
            given: start.len(),
        })
    }
}
