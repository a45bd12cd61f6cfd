//! Checking a reduction that a person wrote out, line by line and up to the names of bound
//! variables.
//!
//! The *working* is that reduction, and to *mark* it is to say how much of it is right. A machine
//! follows the lines for as long as they agree with it. At the first that does not, the usual
//! errors are tried in turn, to say which was made.

use std::iter;
use std::rc::Rc;

use super::reasons::why_not;
use crate::machine::{Intervention, Machine, Rule, Status, Tuning};
use crate::scene::{Outline, PartId, Request, Terms, Text, count, shorten};
use crate::source::{Diagnostic, ErrorKind};
use crate::strategy::Strategy;
use crate::term::child::LAMBDA_BODY;
use crate::term::{Entry, Name, Node, Program, Term, deep};

/// The most nodes that a line may have.
const LARGEST: usize = 20_000;
/// How many steps ahead a line is looked for, to say that it leaves some out.
const MOST_SKIPPED: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Capture,
    AnotherRedex,
    SkipsSteps,
    NoChange,
    NoStep,
    AlreadyNormal,
    NotYetNormal,
    /// The terms are too large, or the strategy's states are not terms.
    Unchecked,
}

impl Fault {
    pub fn name(self) -> &'static str {
        match self {
            Fault::Capture => "capture",
            Fault::AnotherRedex => "another-redex",
            Fault::SkipsSteps => "skips-steps",
            Fault::NoChange => "no-change",
            Fault::NoStep => "no-step",
            Fault::AlreadyNormal => "already-normal",
            Fault::NotYetNormal => "not-yet-normal",
            Fault::Unchecked => "unchecked",
        }
    }
}

pub struct MarkedWorking {
    /// How many steps are right, from the first.
    pub right: usize,
    /// How the reduction ends, or its first error.
    pub verdict: Result<String, (Fault, Diagnostic)>,
}

/// What is wrong with a line.
struct Diagnosis {
    fault: Fault,
    message: String,
    hint: Option<String>,
}

impl Diagnosis {
    fn at(self, line: &Term) -> (Fault, Diagnostic) {
        let kind = match self.fault {
            Fault::Unchecked => ErrorKind::Limit,
            _ => ErrorKind::Runtime,
        };
        let diagnostic = Diagnostic {
            hint: self.hint,
            ..Diagnostic::new(kind, self.message).at(line.span())
        };
        (self.fault, diagnostic)
    }
}

/// A redex that could be contracted.
struct Choice {
    redex: PartId,
    /// The way to it from the root.
    route: Vec<usize>,
    /// The whole term, once it is contracted.
    result: Term,
}

struct Marker<'a> {
    program: &'a Rc<Program>,
    /// Without one, any redex may be taken.
    strategy: Option<&'static Strategy>,
}

/// Substitution as it is done by mistake, with no regard for the binders that it passes.
fn carelessly(term: &Term, name: Name, value: &Term) -> Term {
    match term.node() {
        _ if !term.has_free(name) => term.clone(),
        Node::Var(_) => value.clone(),
        node => Term::new(
            node.map(|child, inner| {
                if node.binders(child).contains(&name) {
                    inner.clone()
                } else {
                    deep(|| carelessly(inner, name, value))
                }
            }),
            term.span(),
        ),
    }
}

impl Marker<'_> {
    /// The outline of a term with its definitions written out, unless that is too large.
    fn outline(&self, term: &Term) -> Option<Outline> {
        Outline::whole(&Terms(self.program), term, Some(&**self.program), LARGEST)
    }

    /// Whether they are the same up to bound names, once definitions are written out.
    fn are_alike(&self, one: &Term, other: &Term) -> bool {
        match (self.outline(one), self.outline(other)) {
            (Some(one), Some(other)) => one.nameless() == other.nameless(),
            _ => false,
        }
    }

    fn strategy_or_normal(&self) -> &'static Strategy {
        self.strategy.unwrap_or(Strategy::normal())
    }

    /// The strategy, if there is one and it lets a redex be picked by hand.
    fn open_strategy(&self) -> Option<&'static Strategy> {
        self.strategy.filter(|strategy| strategy.is_open_to_hand)
    }

    fn start(&self, strategy: &Strategy, term: &Term) -> Box<dyn Machine> {
        strategy.start(
            self.program,
            &Entry {
                term: term.clone(),
                ..self.program.entries[0]
            },
            Tuning::default(),
        )
    }

    fn is_at(&self, machine: &dyn Machine, line: &Term) -> bool {
        machine.size() < LARGEST as u64
            && machine
                .term()
                .is_some_and(|term| self.are_alike(&term, line))
    }

    /// The machine one step on, if that gives `line`. Unfolding a name may be a line of its own, or
    /// not.
    fn follow(&self, machine: &dyn Machine, line: &Term) -> Option<Box<dyn Machine>> {
        let before = machine.term()?;
        let mut machine = machine.fork();
        for _ in 0..100 {
            let is_unfolding = machine.step()?.rule == Rule::Unfold;
            if self.is_at(&*machine, line) && !(is_unfolding && self.are_alike(&before, line)) {
                return Some(machine);
            }
            if !is_unfolding {
                return None;
            }
        }
        None
    }

    /// The outline of `term` with its redexes marked, and each of those with the term that it leads
    /// to.
    fn choices(&self, term: &Term) -> (Option<Outline>, Vec<Choice>) {
        let machine = self.start(self.open_strategy().unwrap_or(Strategy::normal()), term);
        let request = Request {
            marks_every_redex: true,
            ..Request::with_budget(LARGEST)
        };
        let Some(outline) = machine.scene(&request).outline else {
            return (None, Vec::new());
        };
        let mut choices = Vec::new();
        for (redex, route) in outline.redexes().into_iter().take(500) {
            let mut machine = machine.fork();
            let pick = Intervention::Pick {
                above: outline.above,
                route: route.clone(),
            };
            if machine.intervene(&pick)
                && machine.step().is_some()
                && let Some(result) = machine.term()
            {
                choices.push(Choice {
                    redex,
                    route,
                    result,
                });
            }
        }
        (Some(outline), choices)
    }

    /// Whether contracting some redex of `before` gives `line`.
    fn is_any_step(&self, before: &Term, line: &Term) -> bool {
        let leads_to_line = |from: &Term| {
            let (_, choices) = self.choices(from);
            choices
                .iter()
                .any(|choice| self.are_alike(&choice.result, line))
        };
        // Unfolding a name seems to change nothing. So does contracting Ω, which is a step.
        (leads_to_line(before) && !self.are_alike(before, line))
            || leads_to_line(&self.unfolded(before))
    }

    fn unfolded(&self, term: &Term) -> Term {
        self.outline(term)
            .and_then(|outline| outline.term(Outline::ROOT))
            .unwrap_or(term.clone())
    }

    fn told(&self, term: &Term) -> String {
        format!(
            "`{}`",
            shorten(&Outline::brief(self.program, term, 200), 100)
        )
    }

    /// The variable that is captured, if `line` is what a careless substitution makes of `before`.
    fn captured(&self, before: &Term, route: &[usize], line: &Term) -> Option<Name> {
        let mut redex = before;
        for &child in route {
            redex = redex.node().children().get(child)?;
        }
        let Node::App([function, argument]) = redex.node() else {
            return None;
        };
        let Node::Lam(lambda, body) = function.node() else {
            return None;
        };
        let careless = before.with_subterm(route, carelessly(body, lambda.parameter, argument));
        if !self.are_alike(&careless, line) {
            return None;
        }
        let mut binders = Vec::new();
        body.for_each_node(|node| binders.extend(node.binders(LAMBDA_BODY)));
        binders.into_iter().find(|&name| argument.has_free(name))
    }

    /// Why the strategy does not take the redex that gives `line`, if there is such a redex.
    fn another_redex(
        &self,
        outline: Option<&Outline>,
        choices: &[Choice],
        line: &Term,
    ) -> Option<String> {
        let outline = outline?;
        let strategy = self.open_strategy()?;
        let picked = choices
            .iter()
            .find(|choice| self.are_alike(&choice.result, line))?;
        if outline[picked.redex].marks.is_next() {
            return None;
        }
        let reason = Text::prose(&why_not(outline, picked.redex, strategy)).with_backticks();
        Some(reason.trim_end_matches('.').into())
    }

    /// What is wrong with `line`, which is not one step on from `machine`.
    fn diagnose(&self, machine: &dyn Machine, before: &Term, line: &Term) -> Diagnosis {
        let written_out = self.unfolded(before);
        let (outline, choices) = self.choices(&written_out);
        let mut ahead = terms_ahead(machine.fork()).peekable();
        let article = match self.strategy {
            Some(_) => "the",
            None => "one right",
        };
        let hint = ahead
            .peek()
            .map(|next| format!("{article} step gives {}", self.told(next)));
        let captured = |choice: &Choice| self.captured(&written_out, &choice.route, line);
        let is_line = |term: Term| self.are_alike(&term, line);

        let fault;
        let message;
        if let Some(reason) = self.another_redex(outline.as_ref(), &choices, line) {
            fault = Fault::AnotherRedex;
            message = format!("this contracts another redex: {reason}");
        } else if let Some(name) = choices.iter().find_map(captured) {
            fault = Fault::Capture;
            message = format!(
                "the free `{name}` of the argument is captured by a binder in the body, \
                 which must be renamed first"
            );
        } else if hint.is_none() {
            fault = Fault::AlreadyNormal;
            message = "the line before has no step left to take".into();
        } else if self.are_alike(before, line) {
            fault = Fault::NoChange;
            message = "this is the line before again, and no step".into();
        } else if let Some(skipped) = ahead.take(MOST_SKIPPED).position(is_line) {
            let steps = count(skipped + 1, "step");
            fault = Fault::SkipsSteps;
            message = format!("this is {steps} on, and a line is one");
        } else {
            fault = Fault::NoStep;
            message = "no single step gives this from the line before".into();
        }
        Diagnosis {
            fault,
            message,
            hint,
        }
    }

    /// How a reduction ends whose steps are all right, or what is wrong with stopping at `last`.
    fn ending(&self, last: &Term, has_come_round: bool) -> Result<String, Diagnosis> {
        let mut rest = self.start(self.strategy_or_normal(), &self.unfolded(last));
        match rest.end() {
            Some(end) if end.status == Status::Done => {
                return Ok(format!("it ends in {}", end.reason));
            }
            Some(end) => return Ok(format!("it can go no further: {}", end.reason)),
            None => {}
        }
        // Coming round proves a loop only if there was no other way to go.
        let has_one_redex = || {
            let (_, choices) = self.choices(last);
            choices.len() == 1
        };
        if has_come_round && (self.strategy.is_some() || has_one_redex()) {
            return Ok("it has come round to an earlier line, so it never ends".into());
        }
        let next = rest.step_aloud(&Request::with_budget(200));
        Err(Diagnosis {
            fault: Fault::NotYetNormal,
            message: "the reduction stops here, but this is not yet normal".into(),
            hint: next
                .map(|account| format!("`{}` is still a redex", shorten(&account.redex, 100))),
        })
    }
}

/// The terms after each of the machine's next steps, leaving out steps that only unfold a name.
fn terms_ahead(mut machine: Box<dyn Machine>) -> impl Iterator<Item = Term> {
    let step = move || {
        let rule = machine.step()?.rule;
        if machine.size() >= LARGEST as u64 {
            return None;
        }
        Some((rule, machine.term()?))
    };
    iter::from_fn(step)
        .take(10 * MOST_SKIPPED)
        .filter(|(rule, _)| *rule != Rule::Unfold)
        .map(|(_, term)| term)
}

/// Each expression of the program is a line of the reduction.
pub fn mark(program: &Rc<Program>, strategy: Option<&'static Strategy>) -> MarkedWorking {
    let marker = Marker { program, strategy };
    let lines: Vec<&Term> = program.entries.iter().map(|entry| &entry.term).collect();
    let mut machine = marker.start(marker.strategy_or_normal(), lines[0]);
    let wrong = |right, line: &Term, diagnosis: Diagnosis| MarkedWorking {
        right,
        verdict: Err(diagnosis.at(line)),
    };

    let unchecked = || Diagnosis {
        fault: Fault::Unchecked,
        message: "this is too large to check, or the strategy does not go from term to term".into(),
        hint: None,
    };
    if let Some(line) = lines.iter().find(|line| marker.outline(line).is_none()) {
        return wrong(0, line, unchecked());
    }
    if machine.term().is_none() {
        return wrong(0, lines[0], unchecked());
    }

    let mut right = 0;
    let mut has_come_round = false;
    for (index, (before, line)) in lines.iter().zip(&lines[1..]).enumerate() {
        // Writing a name out or putting it back changes nothing, and neither does renaming a
        // binder.
        let is_rewriting =
            marker.are_alike(before, line) && marker.told(before) != marker.told(line);
        match marker.follow(&*machine, line) {
            Some(next) if strategy.is_some() || !is_rewriting => machine = next,
            _ if is_rewriting => continue,
            _ if strategy.is_none() && marker.is_any_step(before, line) => {
                machine = marker.start(Strategy::normal(), line);
            }
            _ => return wrong(right, line, marker.diagnose(&*machine, before, line)),
        }
        right += 1;
        has_come_round = lines[..=index]
            .iter()
            .any(|earlier| marker.are_alike(earlier, line));
    }
    let last = lines[lines.len() - 1];
    let ending = marker.ending(last, has_come_round);
    MarkedWorking {
        right,
        verdict: ending.map_err(|diagnosis| diagnosis.at(last)),
    }
}
