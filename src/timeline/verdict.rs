//! What can be said of several runs of one expression.

use crate::machine::{Answer, End, Machine, Run, Status, Tally};
use crate::scene::on_one_line;
use crate::scene::{Request, Text, shorten};
use crate::strategy::Strategy;

/// Longer runs are not gone through again for what they reduced.
const LONGEST_RETOLD: u64 = 100;

/// How one run ended.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub strategy: &'static Strategy,
    /// The order was changed on the way, and `strategy` is only the last.
    pub is_mixed: bool,
    pub end: End,
    pub steps: u64,
    pub tally: Tally,
    pub peak_size: u64,
    pub stats: Vec<(&'static str, u64)>,
    /// How it differs from the plain strategy, as flags.
    pub variation: String,
    /// For a run that is done: the result, or the limit that kept it from being written out.
    pub answer: Option<Result<Answer, End>>,
    /// Each redex in turn, if the run is short.
    pub redexes: Option<Vec<String>>,
}

impl Outcome {
    /// `fresh` is the same machine at its start, if the verdict should know what it reduced.
    pub fn new(
        strategy: &'static Strategy,
        run: &Run,
        end: End,
        memory: usize,
        fresh: Option<Box<dyn Machine>>,
    ) -> Outcome {
        let answer = (end.status == Status::Done).then(|| run.machine().answer(memory));
        let request = Request::with_budget(100);
        let redexes = fresh
            .filter(|_| end.status == Status::Done && run.steps <= LONGEST_RETOLD)
            .map(|mut machine| {
                std::iter::from_fn(|| machine.step_aloud(&request))
                    .map(|account| account.redex)
                    .collect()
            });
        Outcome {
            strategy,
            is_mixed: false,
            end,
            steps: run.steps,
            tally: run.tally.clone(),
            peak_size: run.peak_size,
            stats: run.machine().stats(),
            variation: String::new(),
            answer,
            redexes,
        }
    }

    pub fn answer(&self) -> Option<&Answer> {
        self.answer.as_ref()?.as_ref().ok()
    }

    /// The end, or the limit that kept its result from being written out.
    pub fn reported_end(&self) -> &End {
        self.answer
            .as_ref()
            .and_then(|answer| answer.as_ref().err())
            .unwrap_or(&self.end)
    }

    fn name(&self) -> String {
        if self.is_mixed {
            "the mixed run".into()
        } else {
            Text::quote(format!("{}{}", self.strategy.name, self.variation))
        }
    }

    fn reached(&self) -> String {
        match self.answer() {
            Some(Answer {
                result, readings, ..
            }) if readings.is_empty() => Text::quote(shorten(&on_one_line(result), 40)),
            Some(Answer { readings, .. }) => format!(
                "the term that reads as {}",
                Text::quote(readings.join(" or "))
            ),
            None => format!("a {}", self.end.title()),
        }
    }

    fn told(&self) -> String {
        let what = match self.end.status {
            Status::Done => format!("reaches {}", self.reached()),
            Status::Loop => "never ends".into(),
            Status::Limit => "meets a limit".into(),
            Status::Stuck => "gets stuck".into(),
            Status::Error => "ends in an error".into(),
        };
        format!("{} {what}", self.name())
    }
}

/// One or two sentences on how the runs agree and where the work differs.
pub fn verdict(outcomes: &[&Outcome]) -> Text {
    let result = |outcome: &Outcome| outcome.answer().map(|answer| answer.nameless);
    let (Some(quickest), Some(slowest)) = (
        outcomes.iter().min_by_key(|one| one.steps),
        outcomes.iter().rev().max_by_key(|one| one.steps),
    ) else {
        return Text::default();
    };
    let all = if outcomes.len() == 2 { "Both" } else { "All" };
    if outcomes
        .iter()
        .all(|outcome| outcome.end.status == Status::Loop)
    {
        return Text::prose("None of them ever ends.");
    }
    if outcomes
        .iter()
        .any(|outcome| result(outcome).is_none() || result(outcome) != result(quickest))
    {
        return Text::prose(&format!(
            "{}.",
            outcomes
                .iter()
                .map(|outcome| outcome.told())
                .collect::<Vec<_>>()
                .join("; ")
        ));
    }
    let (leanest, largest) = (
        outcomes.iter().min_by_key(|one| one.peak_size),
        outcomes.iter().max_by_key(|one| one.peak_size),
    );
    let difference = match slowest.steps - quickest.steps {
        // Settings of one machine differ in the space they take, and hardly in anything else.
        _ if let Some((leanest, largest)) = leanest.zip(largest)
            && leanest.strategy == largest.strategy
            && leanest.peak_size < largest.peak_size =>
        {
            format!(
                "{} grows to a size of {}, {} only to {}.",
                largest.name(),
                largest.peak_size,
                leanest.name(),
                leanest.peak_size
            )
        }
        0 => "They take the same number of steps.".into(),
        _ => extra_work(slowest, quickest).unwrap_or_else(|| {
            format!(
                "{} takes {} steps, {} only {}.",
                slowest.name(),
                slowest.steps,
                quickest.name(),
                quickest.steps
            )
        }),
    };
    Text::prose(&format!("{all} reach {}. {difference}", quickest.reached()))
}

/// A redex that accounts for the difference: the slow run repeats it, and the quick one does not.
fn extra_work(slow: &Outcome, quick: &Outcome) -> Option<String> {
    // The semantics of IMP each mean something else by a redex.
    (slow.strategy.paradigm() == crate::term::Paradigm::Functional).then_some(())?;
    let (many, few) = (slow.redexes.as_ref()?, quick.redexes.as_ref()?);
    let count =
        |redexes: &[String], redex: &String| redexes.iter().filter(|other| *other == redex).count();
    let legible = |redex: &&String| {
        redex.chars().count() <= 30 && redex.contains(' ') && !redex.contains(['#', '…'])
    };
    let repeated = many
        .iter()
        .filter(legible)
        .find(|redex| (1..count(many, redex)).contains(&count(few, redex)))?;
    // In words, or the count would run into a term that ends in a number.
    let times = |count: usize| match ["three", "four", "five", "six", "seven", "eight", "nine"]
        .get(count.wrapping_sub(3))
    {
        Some(word) => format!("{word} times"),
        None if count <= 2 => ["once", "twice"][count - 1].into(),
        None => format!("all of {count} times"),
    };
    let (often, seldom) = (times(count(many, repeated)), times(count(few, repeated)));
    Some(format!(
        "{} evaluates {} {often}, {} only {seldom}.",
        slow.name(),
        Text::quote(repeated),
        quick.name()
    ))
}
