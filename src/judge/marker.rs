//! Judging one line against the one before it, up to the names of bound variables.
//!
//! A machine follows the lines for as long as they agree with it. At the first that does not, the
//! usual errors are tried in turn, to say which was made.

use std::iter;
use std::rc::Rc;

use super::fault::{Diagnosis, Fault};
use super::reachability::{self, Reachable, normal_form};
use super::reasons::why_not;
use super::rewrites::unshared;
use crate::machine::{Intervention, Limits, Machine, Rule, Status};
use crate::scene::{Outline, PartId, Request, Structure, Terms, Text, count, shorten};
use crate::strategy::Strategy;
use crate::syntax::arrow::{Arrow, Direction};
use crate::term::child::LAMBDA_BODY;
use crate::term::{Name, Node, Program, Term, deep};

/// The most nodes that a line may have.
const LARGEST: usize = 20_000;
/// How many steps ahead a line is looked for, to say that it leaves some out.
const MOST_SKIPPED: usize = 20;
const NO_STEP: &str = "no single step gives this from the line before";

/// A redex that could be contracted.
pub struct Choice {
    pub redex: PartId,
    /// The way to it from the root.
    pub route: Vec<usize>,
    /// The whole term, once it is contracted.
    pub result: Term,
}

#[derive(Clone, Copy)]
pub struct Marker<'a> {
    pub program: &'a Rc<Program>,
    /// Without one, any redex may be taken.
    pub strategy: Option<&'static Strategy>,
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
    pub fn outline(&self, term: &Term) -> Option<Outline> {
        Outline::whole(&Terms(self.program), term, Some(&**self.program), LARGEST)
    }

    /// Whether they are the same up to bound names, once definitions are written out.
    pub fn are_alike(&self, one: &Term, other: &Term) -> bool {
        match (self.outline(one), self.outline(other)) {
            (Some(one), Some(other)) => one.nameless() == other.nameless(),
            _ => false,
        }
    }

    pub fn strategy_or_normal(&self) -> &'static Strategy {
        self.strategy.unwrap_or(Strategy::normal())
    }

    /// The strategy, if there is one and it lets a redex be picked by hand.
    pub fn open_strategy(&self) -> Option<&'static Strategy> {
        self.strategy.filter(|strategy| strategy.is_open_to_hand)
    }

    pub fn start(&self, strategy: &Strategy, term: &Term) -> Box<dyn Machine> {
        reachability::start(self.program, strategy, term)
    }

    pub fn is_at(&self, machine: &dyn Machine, line: &Term) -> bool {
        let is_graph = machine
            .followed()
            .is_some_and(|machine| machine.structure() == Structure::Graph);
        let is_line = |term: Term| {
            self.are_alike(&term, line)
                || is_graph && unshared(line).is_some_and(|line| self.are_alike(&term, &line))
        };
        machine.size() < LARGEST as u64 && machine.term().is_some_and(is_line)
    }

    /// The machine one step on, if that gives `line`. Unfolding a name may be a line of its own, or
    /// not.
    pub fn follow(&self, machine: &dyn Machine, line: &Term) -> Option<Box<dyn Machine>> {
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
    pub fn choices(&self, term: &Term) -> (Option<Outline>, Vec<Choice>) {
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

    /// The way to the redex that the strategy takes next.
    pub fn next_redex(&self, term: &Term) -> Option<Vec<usize>> {
        let (outline, choices) = self.choices(term);
        let outline = outline?;
        let mut choices = choices.into_iter();
        let next = choices.find(|choice| outline[choice.redex].marks.is_next())?;
        Some(next.route)
    }

    /// Whether contracting some redex of `before` gives `line`.
    pub fn is_any_step(&self, before: &Term, line: &Term) -> bool {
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

    pub fn unfolded(&self, term: &Term) -> Term {
        self.outline(term)
            .and_then(|outline| outline.term(Outline::ROOT))
            .unwrap_or(term.clone())
    }

    pub fn told(&self, term: &Term) -> String {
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
    pub fn diagnose(&self, machine: &dyn Machine, before: &Term, line: &Term) -> Diagnosis {
        if before.size() >= LARGEST as u64 {
            return Diagnosis::new(Fault::NoStep, NO_STEP);
        }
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
            message = NO_STEP.into();
        }
        Diagnosis {
            fault,
            message,
            hint,
        }
    }

    /// The verdict on an arrow for several steps, from what a search for them has `found`.
    pub fn verdict_on_search(
        &self,
        found: Reachable,
        arrow: &Arrow,
        from: &Term,
        to: &Term,
        limits: &Limits,
    ) -> Result<(), Diagnosis> {
        let way = match arrow.direction {
            Direction::Backward => "from this to the line before",
            _ => "from the line before to this",
        };
        let diagnosis = match (found, self.strategy) {
            (Reachable::Yes, _) => return Ok(()),
            (Reachable::Unknown, _) => {
                let message =
                    format!("the search for steps {way} gave out, so it may yet be right");
                let hint = "write a line in between, or raise --max-steps";
                return Err(Diagnosis::new(Fault::Unchecked, message).hint(hint));
            }
            (Reachable::No, Some(strategy)) => {
                let message = format!("`{}` never gets {way}", strategy.name);
                Diagnosis::new(Fault::NoStep, message)
            }
            (Reachable::No, None) => Diagnosis::new(Fault::NoStep, format!("no steps lead {way}")),
        };
        let [reached, wanted] = [from, to].map(|term| normal_form(self.program, term, limits));
        Err(match (reached, wanted) {
            (Ok(reached), Ok(wanted)) if reached.nameless != wanted.nameless => {
                let [reached, wanted] = [reached, wanted].map(|answer| shorten(&answer.result, 60));
                diagnosis.hint(format!(
                    "their normal forms differ: `{reached}` and `{wanted}`"
                ))
            }
            (Ok(_), Ok(_)) => diagnosis.hint("but the two do have the same normal form"),
            _ => diagnosis,
        })
    }

    /// How a reduction ends whose steps are all right, or what is wrong with stopping at `last`.
    pub fn ending(&self, last: &Term, has_come_round: bool) -> Result<String, Diagnosis> {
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
