//! Checking a reduction that a person wrote out, line by line and up to the names of bound variables.

use std::rc::Rc;

use super::reasons::why_not;
use crate::machine::{Intervention, Machine, Rule, Status, Tuning};
use crate::scene::{Outline, PartId, Request, Terms, Text, count, shorten};
use crate::source::{Diagnostic, ErrorKind};
use crate::strategy::Strategy;
use crate::term::{Entry, Name, Node, Program, Term, deep};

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
    /// How the reduction ends, or its first mistake.
    pub verdict: Result<String, (Fault, Diagnostic)>,
}

/// A redex, the way to it, and the term that contracting it gives.
type Choice = (PartId, Vec<usize>, Term);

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
    fn outline(&self, term: &Term, unfolds: bool) -> Option<Outline> {
        Outline::whole(
            &Terms(self.program),
            term,
            Some(&**self.program).filter(|_| unfolds),
            LARGEST,
        )
    }

    /// With or without the definitions written out.
    fn are_alike(&self, one: &Term, other: &Term, unfolds: bool) -> bool {
        matches!([one, other].map(|term| self.outline(term, unfolds)), [Some(one), Some(other)] if one.nameless() == other.nameless())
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
                .is_some_and(|term| self.are_alike(&term, line, true))
    }

    /// The machine one step on, if that gives `line`. Unfolding a name may be a line of its own, or not.
    fn follow(&self, machine: &dyn Machine, line: &Term) -> Option<Box<dyn Machine>> {
        let (mut machine, before) = (machine.fork(), machine.term()?);
        for _ in 0..100 {
            let is_unfolding = machine.step()?.rule == Rule::Unfold;
            if self.is_at(&*machine, line) && !(is_unfolding && self.are_alike(&before, line, true))
            {
                return Some(machine);
            }
            is_unfolding.then_some(())?;
        }
        None
    }

    /// The outline of `term` with its redexes marked, and each of those with the term that it leads to.
    fn choices(&self, term: &Term) -> (Option<Outline>, Vec<Choice>) {
        let machine = self.start(
            self.strategy
                .filter(|strategy| strategy.is_open_to_hand)
                .unwrap_or(Strategy::normal()),
            term,
        );
        let outline = machine
            .scene(&Request {
                marks_every_redex: true,
                ..Request::with_budget(LARGEST)
            })
            .outline;
        let (above, redexes) = outline.as_ref().map_or((0, Vec::new()), |outline| {
            (outline.above, outline.redexes())
        });
        let taken = |(id, route): (PartId, Vec<usize>)| {
            let mut machine = machine.fork();
            (machine.intervene(&Intervention::Pick {
                above,
                route: route.clone(),
            }) && machine.step().is_some())
            .then_some(())?;
            Some((id, route, machine.term()?))
        };
        let choices = redexes.into_iter().take(500).filter_map(taken).collect();
        (outline, choices)
    }

    fn unfolded(&self, term: &Term) -> Term {
        self.outline(term, true)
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
        let Node::App([function, argument]) = route
            .iter()
            .try_fold(before, |term, &child| term.node().children().get(child))?
            .node()
        else {
            return None;
        };
        let Node::Lam(lambda, body) = function.node() else {
            return None;
        };
        self.are_alike(
            &before.with_subterm(route, carelessly(body, lambda.parameter, argument)),
            line,
            true,
        )
        .then_some(())?;
        let mut binders = Vec::new();
        body.for_each_node(|node| binders.extend(node.binders(0)));
        binders.into_iter().find(|&name| argument.has_free(name))
    }

    /// What is wrong with `line`, which is not one step on from `machine`.
    fn diagnose(
        &self,
        machine: &dyn Machine,
        before: &Term,
        line: &Term,
    ) -> (Fault, String, Option<String>) {
        let (written_out, mut ahead) = (self.unfolded(before), machine.fork());
        let (outline, choices) = self.choices(&written_out);
        let mut steps = std::iter::from_fn(|| {
            Some((
                ahead.step()?.rule,
                Some(&ahead)
                    .filter(|machine| machine.size() < LARGEST as u64)?
                    .term()?,
            ))
        })
        .take(10 * MOST_SKIPPED)
        .filter(|(rule, _)| *rule != Rule::Unfold)
        .map(|(_, term)| term)
        .peekable();
        let hint = steps.peek().map(|next| {
            format!(
                "{} step gives {}",
                if self.strategy.is_some() {
                    "the"
                } else {
                    "one right"
                },
                self.told(next)
            )
        });
        let other = choices
            .iter()
            .find(|(.., result)| self.are_alike(result, line, true))
            .zip(outline.as_ref())
            .filter(|((picked, ..), outline)| !outline[*picked].marks.is_next())
            .zip(self.strategy.filter(|strategy| strategy.is_open_to_hand));
        let (fault, message) = if let Some((((picked, ..), outline), strategy)) = other {
            (
                Fault::AnotherRedex,
                format!(
                    "this contracts another redex: {}",
                    Text::prose(&why_not(outline, *picked, strategy))
                        .with_backticks()
                        .trim_end_matches('.')
                ),
            )
        } else if let Some(name) = choices
            .iter()
            .find_map(|(_, route, _)| self.captured(&written_out, route, line))
        {
            (
                Fault::Capture,
                format!(
                    "the free `{name}` of the argument is captured by a binder in the body, which must be renamed first"
                ),
            )
        } else if hint.is_none() {
            (
                Fault::AlreadyNormal,
                "the line before has no step left to take".into(),
            )
        } else if self.are_alike(before, line, true) {
            (
                Fault::NoChange,
                "this is the line before again, and no step".into(),
            )
        } else if let Some(skipped) = steps
            .take(MOST_SKIPPED)
            .position(|term| self.are_alike(&term, line, true))
        {
            (
                Fault::SkipsSteps,
                format!(
                    "this is {} on, and a line is one",
                    count(skipped + 1, "step")
                ),
            )
        } else {
            (
                Fault::NoStep,
                "no single step gives this from the line before".into(),
            )
        };
        (fault, message, hint)
    }
}

/// Each expression of the program is a line of the reduction.
pub fn mark(program: &Rc<Program>, strategy: Option<&'static Strategy>) -> MarkedWorking {
    let (marker, lines) = (
        Marker { program, strategy },
        program
            .entries
            .iter()
            .map(|entry| &entry.term)
            .collect::<Vec<_>>(),
    );
    let (mut machine, mut right) = (
        marker.start(strategy.unwrap_or(Strategy::normal()), lines[0]),
        0,
    );
    let wrong = |right, line: &Term, (fault, message, hint): (Fault, String, Option<String>)| {
        let kind = if fault == Fault::Unchecked {
            ErrorKind::Limit
        } else {
            ErrorKind::Runtime
        };
        MarkedWorking {
            right,
            verdict: Err((
                fault,
                Diagnostic {
                    hint,
                    ..Diagnostic::new(kind, message).at(line.span())
                },
            )),
        }
    };
    if let Some(line) = lines
        .iter()
        .find(|line| marker.outline(line, true).is_none())
        .or(machine.term().is_none().then_some(&lines[0]))
    {
        return wrong(
            0,
            line,
            (
                Fault::Unchecked,
                "this is too large to check, or the strategy does not go from term to term".into(),
                None,
            ),
        );
    }
    let mut has_come_round = false;
    for (index, (before, line)) in lines.iter().zip(&lines[1..]).enumerate() {
        let is_any_step = || {
            // Unfolding a name seems to change nothing. So does contracting Ω, which is a step.
            [((*before).clone(), false), (marker.unfolded(before), true)]
                .iter()
                .any(|(from, is_written_out)| {
                    marker.choices(from).1.iter().any(|(.., result)| {
                        marker.are_alike(result, line, true)
                            && (*is_written_out || !marker.are_alike(before, line, true))
                    })
                })
        };
        // Writing a name out or putting it back changes nothing, and neither does renaming a binder.
        let is_rewriting =
            marker.are_alike(before, line, true) && marker.told(before) != marker.told(line);
        match marker.follow(&*machine, line) {
            Some(next) if strategy.is_some() || !is_rewriting => machine = next,
            _ if is_rewriting => continue,
            _ if strategy.is_none() && is_any_step() => {
                machine = marker.start(Strategy::normal(), line)
            }
            _ => return wrong(right, line, marker.diagnose(&*machine, before, line)),
        }
        right += 1;
        has_come_round = lines[..=index]
            .iter()
            .any(|earlier| marker.are_alike(earlier, line, true));
    }
    let last = lines[lines.len() - 1];
    let mut rest = marker.start(
        strategy.unwrap_or(Strategy::normal()),
        &marker.unfolded(last),
    );
    match (
        rest.end().cloned(),
        rest.step_aloud(&Request::with_budget(200)),
    ) {
        (Some(end), _) if end.status == Status::Done => MarkedWorking {
            right,
            verdict: Ok(format!("it ends in {}", end.reason)),
        },
        (Some(end), _) => MarkedWorking {
            right,
            verdict: Ok(format!("it can go no further: {}", end.reason)),
        },
        _ if has_come_round && (strategy.is_some() || marker.choices(last).1.len() == 1) => {
            MarkedWorking {
                right,
                verdict: Ok("it has come round to an earlier line, so it never ends".into()),
            }
        }
        (None, next) => {
            let hint =
                next.map(|account| format!("`{}` is still a redex", shorten(&account.redex, 100)));
            wrong(
                right,
                last,
                (
                    Fault::NotYetNormal,
                    "the reduction stops here, but this is not yet normal".into(),
                    hint,
                ),
            )
        }
    }
}
