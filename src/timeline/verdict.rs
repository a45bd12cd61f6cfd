//! How one run ended, and what can be said of several runs of one expression.

use crate::machine::{Answer, End, Machine, Rule, Run, Status, Tally};
use crate::scene::{Request, Text, on_one_line, shorten};
use crate::strategy::Strategy;
use crate::term::Paradigm;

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

/// Runs the machine to its end, and lists what it reduces.
fn redexes_of(mut machine: Box<dyn Machine>) -> Vec<String> {
    let request = Request::with_budget(100);
    let mut redexes = Vec::new();
    while let Some(account) = machine.step_aloud(&request) {
        let only_prepares = matches!(
            account.event.rule,
            Rule::Push
                | Rule::Lookup
                | Rule::Update
                | Rule::Swap
                | Rule::Mark
                | Rule::Prune
                | Rule::Copy
                | Rule::LetLet
                | Rule::LetApp
        );
        if !only_prepares {
            redexes.push(account.redex);
        }
    }
    redexes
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
        let is_retold = end.status == Status::Done && run.steps <= LONGEST_RETOLD;
        let redexes = if is_retold {
            fresh.map(redexes_of)
        } else {
            None
        };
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
            Status::Waiting => "waits for input".into(),
            Status::Stuck => "gets stuck".into(),
            Status::Error => "ends in an error".into(),
        };
        format!("{} {what}", self.name())
    }
}

/// One or two sentences on how the runs agree and where the work differs.
pub fn verdict(outcomes: &[&Outcome]) -> Text {
    let result = |outcome: &Outcome| outcome.answer().map(|answer| answer.nameless);
    let Some(quickest) = outcomes.iter().min_by_key(|one| one.steps) else {
        return Text::default();
    };
    // Reversed, so that the first of equals is taken.
    let slowest = outcomes.iter().rev().max_by_key(|one| one.steps);
    let slowest = slowest.unwrap_or(quickest);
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
        let each: Vec<String> = outcomes.iter().map(|outcome| outcome.told()).collect();
        return Text::prose(&format!("{}.", each.join("; ")));
    }
    let difference =
        difference_in_space(outcomes).unwrap_or_else(|| difference_in_steps(slowest, quickest));
    Text::prose(&format!("{all} reach {}. {difference}", quickest.reached()))
}

/// Settings of one machine differ in the space they take, and hardly in anything else.
fn difference_in_space(outcomes: &[&Outcome]) -> Option<String> {
    let leanest = outcomes.iter().min_by_key(|one| one.peak_size)?;
    let largest = outcomes.iter().max_by_key(|one| one.peak_size)?;
    if leanest.strategy != largest.strategy || leanest.peak_size == largest.peak_size {
        return None;
    }
    Some(format!(
        "{} grows to a size of {}, {} only to {}.",
        largest.name(),
        largest.peak_size,
        leanest.name(),
        leanest.peak_size
    ))
}

fn difference_in_steps(slow: &Outcome, quick: &Outcome) -> String {
    if slow.steps == quick.steps {
        return "They take the same number of steps.".into();
    }
    extra_work(slow, quick).unwrap_or_else(|| {
        format!(
            "{} takes {} steps, {} only {}.",
            slow.name(),
            slow.steps,
            quick.name(),
            quick.steps
        )
    })
}

/// A redex that accounts for the difference: the slow run repeats it, and the quick one does not.
fn extra_work(slow: &Outcome, quick: &Outcome) -> Option<String> {
    // The semantics of IMP each mean something else by a redex.
    if slow.strategy.paradigm() != Paradigm::Functional {
        return None;
    }
    let many = slow.redexes.as_ref()?;
    let few = quick.redexes.as_ref()?;
    let count =
        |redexes: &[String], redex: &String| redexes.iter().filter(|other| *other == redex).count();
    let legible = |redex: &&String| {
        redex.chars().count() <= 30 && redex.contains(' ') && !redex.contains(['#', '…'])
    };
    let repeated = many
        .iter()
        .filter(legible)
        .find(|redex| (1..count(many, redex)).contains(&count(few, redex)))?;
    let often = times(count(many, repeated));
    let seldom = times(count(few, repeated));
    Some(format!(
        "{} evaluates {} {often}, {} only {seldom}.",
        slow.name(),
        Text::quote(repeated),
        quick.name()
    ))
}

/// In words, or the count would run into a term that ends in a number.
fn times(count: usize) -> String {
    const FROM_THREE: [&str; 7] = ["three", "four", "five", "six", "seven", "eight", "nine"];
    match count {
        1 => "once".into(),
        2 => "twice".into(),
        3..=9 => format!("{} times", FROM_THREE[count - 3]),
        _ => format!("all of {count} times"),
    }
}
