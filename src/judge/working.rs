//! Checking a reduction that a person wrote out as a book would, line by line.
//!
//! The *working* is that reduction, and to *mark* it is to say how much of it is right. A line must
//! follow from the one before as its arrow says, up to the names of bound variables and with
//! defined names written out or not.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Subject;
use super::equality::{self, Verdict};
use super::fault::{Diagnosis, Fault, MarkedWorking};
use super::marker::Marker;
use super::reachability::{Reachable, after_missing, normal_form, reduces_to, run_until};
use super::rewrites::{eta, find, is_pure, leads_to, meaning, spoils, unroll};
use crate::machine::{Limits, Machine};
use crate::scene::shorten;
use crate::strategy::Strategy;
use crate::syntax::arrow::{Arrow, Direction, Length, NormalForm, Relation};
use crate::term::{Atom, Entry, Node, Program, Term, budget};

/// How many terms are looked at when every order of steps is tried.
const MOST_COMPARED: usize = 5000;

/// How far a line has taken the reduction.
enum Progress {
    /// Names were written out or put back, or binders renamed.
    None,
    /// With the strategy's machine, if it got there too. It knows what a graph shares.
    Step(Option<Box<dyn Machine>>),
}

/// One line, with the one before it and the arrow between them.
struct Claim<'a> {
    marker: Marker<'a>,
    arrow: Arrow,
    before: &'a Term,
    line: &'a Term,
    limits: &'a Limits,
}

/// Each expression of the program is a line of the reduction. `arrows` are in the order of the text.
pub fn mark(
    program: &Rc<Program>,
    arrows: &[Arrow],
    strategy: Option<&'static Strategy>,
    limits: &Limits,
) -> MarkedWorking {
    let mut marker = Marker { program, strategy };
    let lines: Vec<&Term> = program.entries.iter().map(|entry| &entry.term).collect();
    let mut machine = marker.start(marker.strategy_or_normal(), lines[0]);
    let wrong = |right, line: &Term, diagnosis: Diagnosis| MarkedWorking {
        right,
        verdict: Err(diagnosis.at(line)),
    };

    let unchecked = |message| Diagnosis::new(Fault::Unchecked, message);
    if let Some(line) = lines.iter().find(|line| marker.outline(line).is_none()) {
        return wrong(0, line, unchecked("this is too large to check"));
    }
    if machine.term().is_none() {
        return wrong(
            0,
            lines[0],
            unchecked("this strategy does not go from term to term"),
        );
    }

    let mut right = 0;
    let mut has_come_round = false;
    let mut is_a_conversion = false;
    for (index, (&before, &line)) in lines.iter().zip(&lines[1..]).enumerate() {
        let arrow = arrow_between(arrows, before, line);
        let chooser = arrow.strategy.and_then(Strategy::named).or(strategy);
        if chooser != marker.strategy {
            marker.strategy = chooser;
            machine = marker.start(marker.strategy_or_normal(), before);
        }
        let claim = Claim {
            marker,
            arrow,
            before,
            line,
            limits,
        };
        match Diagnosis::within_budget(claim.check(&*machine)) {
            Err(diagnosis) => return wrong(right, line, diagnosis),
            Ok(Progress::None) => {}
            Ok(Progress::Step(next)) => {
                machine = next.unwrap_or_else(|| marker.start(marker.strategy_or_normal(), line));
                right += 1;
                // An arrow for several steps may stand for none.
                has_come_round = arrow.length != Length::AnyNumber
                    && lines[..=index]
                        .iter()
                        .any(|earlier| marker.are_alike(earlier, line));
            }
        }
        is_a_conversion |= arrow.direction != Direction::Forward;
    }
    let last = lines[lines.len() - 1];
    let ending = if is_a_conversion {
        Ok("its first and last lines are convertible".into())
    } else {
        marker.ending(last, has_come_round)
    };
    MarkedWorking {
        right,
        verdict: Diagnosis::within_budget(ending).map_err(|diagnosis| diagnosis.at(last)),
    }
}

fn arrow_between(arrows: &[Arrow], before: &Term, line: &Term) -> Arrow {
    let passed = arrows.partition_point(|arrow| arrow.span.end <= line.span().start);
    match arrows[..passed].last() {
        Some(&arrow) if arrow.span.start >= before.span().start => arrow,
        _ => Arrow::PLAIN,
    }
}

impl Claim<'_> {
    /// `machine` is at the line before.
    fn check(&self, machine: &dyn Machine) -> Result<Progress, Diagnosis> {
        let Arrow {
            relation,
            length,
            direction,
            form,
            ..
        } = self.arrow;
        let progress = match (relation, length, direction) {
            (Relation::Alpha, ..) => self.restates(Diagnosis::no_renaming())?,
            (Relation::Definitions, ..) => self.restates(Diagnosis::no_expansion())?,
            (Relation::Eta, ..) => self.by_eta()?,
            (Relation::Normalisation, ..) => self.normalises()?,
            (_, _, Direction::Both) => self.converts()?,
            (_, Length::One, Direction::Forward) => self.steps_once(machine)?,
            (_, _, Direction::Forward) => self.reduces(machine)?,
            (_, _, Direction::Backward) => self.goes_back()?,
        };
        if let Some(form) = form {
            self.is_in(form)?;
        }
        Ok(progress)
    }

    fn is_line(&self, term: &Term) -> bool {
        self.marker.are_alike(term, self.line)
    }

    fn restates(&self, otherwise: Diagnosis) -> Result<Progress, Diagnosis> {
        if self.is_line(self.before) {
            Ok(Progress::None)
        } else {
            Err(self.unless_a_step(otherwise))
        }
    }

    /// A line that is an ordinary step has only the wrong arrow.
    fn unless_a_step(&self, diagnosis: Diagnosis) -> Diagnosis {
        if !self.marker.is_any_step(self.before, self.line) {
            return diagnosis;
        }
        let message = "this contracts a redex, which is not what its arrow says";
        Diagnosis::new(Fault::WrongArrow, message).hint("write `->`")
    }

    /// Whether `rule`, used once in `from`, gives `to`.
    fn rewrites(&self, rule: fn(&Term) -> Option<Term>, from: &Term, to: &Term) -> bool {
        leads_to(&self.marker.unfolded(from), rule, |result| {
            self.marker.are_alike(result, to)
        })
    }

    fn by_eta(&self) -> Result<Progress, Diagnosis> {
        // Every order of η-steps ends in the same term, so several are compared by that.
        let joins = |from: &Term, to: &Term| match self.arrow.length {
            Length::One => self.rewrites(eta, from, to),
            _ => {
                let [from, to] = [from, to].map(|term| self.marker.unfolded(term));
                let reduced = |term: &Term| term.bottom_up(&|part| eta(&part).unwrap_or(part));
                from.size() >= to.size() && self.marker.are_alike(&reduced(&from), &reduced(&to))
            }
        };
        let direction = self.arrow.direction;
        if direction != Direction::Backward && joins(self.before, self.line)
            || direction != Direction::Forward && joins(self.line, self.before)
        {
            return Ok(Progress::Step(None));
        }
        Err(self.unless_a_step(Diagnosis::no_eta_step()))
    }

    fn steps_once(&self, machine: &dyn Machine) -> Result<Progress, Diagnosis> {
        let Claim {
            marker,
            before,
            line,
            ..
        } = self;
        // Writing a name out or putting it back changes nothing, and neither does renaming a
        // binder.
        let is_rewriting = self.is_line(before) && marker.told(before) != marker.told(line);
        let is_free = marker.strategy.is_none();
        match marker.follow(machine, line) {
            Some(next) if !is_free || !is_rewriting => Ok(Progress::Step(Some(next))),
            _ if is_rewriting => Ok(Progress::None),
            _ if is_free && marker.is_any_step(before, line) || self.is_a_books_step() => {
                Ok(Progress::Step(None))
            }
            _ if !marker.program.has_eta && self.rewrites(eta, before, line) => {
                let message = "this is an η-step, which is not what its arrow says";
                let hint = "write `->η`, or check with --eta";
                Err(Diagnosis::new(Fault::WrongArrow, message).hint(hint))
            }
            _ => Err(marker.diagnose(machine, before, line)),
        }
    }

    /// Whether it is a step that the books take, and that no machine here takes in that form.
    fn is_a_books_step(&self) -> bool {
        let Claim {
            marker,
            before,
            line,
            ..
        } = self;
        if self.rewrites(meaning, before, line) || self.rewrites(meaning, line, before) {
            return true;
        }
        let term = marker.unfolded(before);
        let next_redex = marker.next_redex(&term);
        let is_its_turn = |route: &[usize]| match (marker.strategy, &next_redex) {
            (None, _) => true,
            (Some(_), next) => next.as_ref().is_some_and(|next| next.starts_with(route)),
        };
        let shortcut = find(&term, |subterm, route| {
            let result = unroll(subterm).or_else(|| self.decide(subterm))?;
            (is_its_turn(route) && self.is_line(&term.with_subterm(route, result))).then_some(())
        });
        shortcut.is_some() || marker.strategy.is_none() && self.is_a_step_by_need()
    }

    /// `IF (= 5 0) a b  →  b`: a conditional with a test that one built-in settles.
    fn decide(&self, term: &Term) -> Option<Term> {
        let prim_of = |head: &Term| match head.node() {
            Node::Atom(Atom::Prim(prim)) => Some(*prim),
            _ => None,
        };
        let (head, arguments) = term.spine();
        let &[test, yes, no] = &arguments[..] else {
            return None;
        };
        if !prim_of(head)?.is_conditional() || prim_of(test.spine().0).is_none() {
            return None;
        }
        let mut machine = self.marker.start(Strategy::normal(), test);
        machine.step()?;
        match machine.term()?.node() {
            Node::Atom(Atom::Con(constructor)) if constructor.truth()? => Some(yes.clone()),
            Node::Atom(Atom::Con(_)) => Some(no.clone()),
            _ => None,
        }
    }

    /// The rules that move and copy a `let` (Sabel 3.6).
    fn is_a_step_by_need(&self) -> bool {
        Strategy::named("need").is_some_and(|need| {
            let machine = self.marker.start(need, self.before);
            !self.is_line(self.before) && self.marker.follow(&*machine, self.line).is_some()
        })
    }

    fn goes_back(&self) -> Result<Progress, Diagnosis> {
        let reversed = Claim {
            before: self.line,
            line: self.before,
            ..*self
        };
        let machine = self
            .marker
            .start(self.marker.strategy_or_normal(), self.line);
        if self.arrow.length != Length::One {
            reversed.reduces(&*machine)?;
        } else if reversed.steps_once(&*machine).is_err() {
            return Err(self.unless_a_step(Diagnosis::no_step_back()));
        }
        Ok(Progress::Step(None))
    }

    fn reduces(&self, machine: &dyn Machine) -> Result<Progress, Diagnosis> {
        let marker = &self.marker;
        // Writing a state out to compare it is slow, and one that is much larger cannot be the line.
        let largest = 4 * marker.unfolded(self.line).size() + 50;
        let mut may_be_there = self.arrow.length == Length::AnyNumber;
        let has_arrived = |machine: &dyn Machine| {
            let is_there =
                may_be_there && machine.size() <= largest && marker.is_at(machine, self.line);
            may_be_there = true;
            is_there
        };
        let by_the_strategy = match run_until(machine.fork(), self.limits, has_arrived) {
            Ok(machine) => return Ok(Progress::Step(Some(machine))),
            Err(end) => after_missing(&end),
        };
        let found = match marker.strategy {
            Some(_) => by_the_strategy,
            None => self.by_any_redexes(),
        };
        marker.verdict_on_search(found, &self.arrow, self.before, self.line, self.limits)?;
        Ok(Progress::Step(None))
    }

    fn by_any_redexes(&self) -> Reachable {
        let marker = &self.marker;
        let [from, to] = [self.before, self.line].map(|term| marker.unfolded(term));
        let may_be_none = self.arrow.length == Length::AtLeastOne && self.is_line(&from);
        if is_pure(&from) && is_pure(&to) && !marker.program.has_eta && !may_be_none {
            return reduces_to(marker.program, &from, &to, self.limits);
        }
        let [reached, wanted] =
            [&from, &to].map(|term| normal_form(marker.program, term, self.limits));
        match (reached, wanted) {
            (Ok(reached), Ok(wanted)) if reached.nameless != wanted.nameless => Reachable::No,
            _ => self.breadth_first(from),
        }
    }

    /// Every order of steps, for terms with built-ins or `let`, which have no standard order here.
    fn breadth_first(&self, from: Term) -> Reachable {
        let marker = &self.marker;
        let nameless = |term: &Term| marker.outline(term).map(|outline| outline.nameless());
        let wanted = nameless(self.line);
        let mut seen = FxHashSet::default();
        let mut queue = VecDeque::from([from]);
        while let Some(term) = queue.pop_front() {
            let (_, choices) = marker.choices(&term);
            let mut results: Vec<Term> = choices.into_iter().map(|choice| choice.result).collect();
            find(&term, |subterm, route| {
                results.push(term.with_subterm(route, unroll(subterm)?));
                None::<()>
            });
            for result in results {
                let hash = nameless(&result);
                if hash == wanted {
                    return Reachable::Yes;
                }
                let is_spent = seen.len() > MOST_COMPARED || budget::look(0).is_some();
                if hash.is_none() || is_spent {
                    return Reachable::Unknown;
                }
                if seen.insert(hash) {
                    queue.push_back(marker.unfolded(&result));
                }
            }
        }
        Reachable::No
    }

    fn normalises(&self) -> Result<Progress, Diagnosis> {
        let normal_form = |term| {
            normal_form(self.marker.program, term, self.limits)
                .map_err(|end| Diagnosis::no_normal_form(&end))
        };
        let reached = normal_form(self.before)?;
        self.is_in(NormalForm::Strong)?;
        if normal_form(self.line)?.nameless != reached.nameless {
            return Err(Diagnosis::another_normal_form(&reached));
        }
        Ok(Progress::Step(None))
    }

    /// Any number of steps, in either direction. η is among them unless the arrow says β.
    fn converts(&self) -> Result<Progress, Diagnosis> {
        let Claim { before, line, .. } = *self;
        let is_one_step = self.marker.is_any_step(before, line)
            || self.marker.is_any_step(line, before)
            || self.is_a_books_step();
        if is_one_step {
            return Ok(Progress::Step(None));
        }
        let program = self.marker.program;
        let subjects = [before, line].map(|term| Subject {
            program: program.clone(),
            entry: Entry {
                term: term.clone(),
                ..program.entries[0]
            },
        });
        match equality::compare(&subjects, self.limits) {
            Verdict::Alpha => Ok(Progress::None),
            Verdict::Eta(_) if self.arrow.relation == Relation::Beta => {
                let message = "this takes η as well, which is not what its arrow says";
                Err(Diagnosis::new(Fault::WrongArrow, message).hint("write `<->`"))
            }
            Verdict::Beta(_) | Verdict::Eta(_) => Ok(Progress::Step(None)),
            Verdict::Different(why) => {
                let message = format!("this and the line before are not convertible: {why}");
                Err(Diagnosis::new(Fault::NoStep, message))
            }
            Verdict::Unknown(why) => {
                let message =
                    format!("this may or may not be convertible with the line before: {why}");
                Err(Diagnosis::new(Fault::Unchecked, message))
            }
        }
    }

    fn is_in(&self, form: NormalForm) -> Result<(), Diagnosis> {
        let term = self.marker.unfolded(self.line);
        let (outline, choices) = self.marker.choices(&term);
        let spoiler = choices
            .iter()
            .find(|choice| spoils(form, &term, &choice.route));
        match outline.zip(spoiler) {
            Some((outline, choice)) => {
                let redex = shorten(&outline.plain(choice.redex), 100);
                Err(Diagnosis::not_in(form).hint(format!("`{redex}` is still a redex")))
            }
            None => Ok(()),
        }
    }
}
