//! Marking the blocks of an Elsa file.
//!
//! Elsa is stricter than a book: an arrow does one thing. So `=b>` neither renames a binder nor
//! writes a name out, and a step that is right but for that is told which arrow it lacks.
//!
//! A defined name is a free variable here. To *expand* a term is to write all of them out.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::fault::{Diagnosis, Fault, MarkedWorking};
use super::marker::Marker;
use super::reachability::{
    LARGEST_SEARCHED, Reachable, after_missing, normal_form, reduces_to, run_until,
};
use super::rewrites::{
    Likeness, are_alpha_equivalent, beta, beta_without_renaming, eta, find, is_beta_redex,
    leads_to, spoiling_redex,
};
use crate::machine::{Limits, Machine, Order};
use crate::strategy::Strategy;
use crate::syntax::arrow::{Arrow, Direction, Length, NormalForm, Relation};
use crate::syntax::elsa::{self, Block, ElsaFile};
use crate::term::{Name, Node, Program, Substitution, Term};

/// The arrows that are suggested in place of a wrong one, each with what it does.
const SIMPLE_ARROWS: &[(&str, &str)] = &[
    ("=a>", "renames bound variables"),
    ("=d>", "writes out a definition, or puts one back"),
    ("=b>", "is a β-step"),
    ("=e>", "is an η-step"),
    ("<b=", "is a β-step backwards"),
    ("<e=", "is an η-step backwards"),
];

pub struct ElsaMarker {
    /// Each is expanded already.
    definitions: FxHashMap<Name, Term>,
    /// One without definitions, for the machines to start on.
    program: Rc<Program>,
    limits: Limits,
}

struct Line {
    written: Term,
    expanded: Term,
}

impl ElsaMarker {
    pub fn new(file: &ElsaFile, limits: Limits) -> ElsaMarker {
        let mut marker = ElsaMarker {
            definitions: FxHashMap::default(),
            program: Rc::new(Program::new(Vec::new(), Vec::new(), Rc::default())),
            limits,
        };
        for definition in &file.definitions {
            let body = marker.expand(&elsa::term(&definition.body));
            marker.definitions.insert(definition.name.name, body);
        }
        marker
    }

    pub fn mark(&self, block: &Block) -> MarkedWorking {
        let mut right = 0;
        let verdict = self.follow(block, &mut right).map_err(|(line, diagnosis)| {
            Diagnosis {
                message: format!(
                    "in `{}`, {}",
                    block.name.name,
                    in_elsas_notation(&diagnosis.message)
                ),
                hint: diagnosis.hint.as_deref().map(in_elsas_notation),
                ..diagnosis
            }
            .at(&line)
        });
        MarkedWorking { right, verdict }
    }

    /// How the block ends, or the first wrong line. It counts the `right` steps on its way.
    fn follow(&self, block: &Block, right: &mut usize) -> Result<String, (Term, Diagnosis)> {
        let mut before = self.line(elsa::term(&block.start))?;
        for (arrow, expr) in &block.steps {
            let line = self.line(elsa::term(expr))?;
            Diagnosis::within_budget(self.step(arrow, &before, &line))
                .map_err(|diagnosis| (line.written.clone(), diagnosis))?;
            *right += 1;
            before = line;
        }
        let ending = match spoiling_redex(NormalForm::Strong, &before.expanded) {
            None => Ok("it ends in normal form".into()),
            Some(_) if !block.must_end_normal => Ok("a `conf` may stop where it does".into()),
            Some(redex) => {
                let message = "the reduction stops here, but this is not yet normal";
                Err(Diagnosis::new(Fault::NotYetNormal, message).hint(self.still_a_redex(&redex)))
            }
        };
        Diagnosis::within_budget(ending).map_err(|diagnosis| (before.written, diagnosis))
    }

    fn expand(&self, term: &Term) -> Term {
        let values: Vec<(Name, Term)> = term
            .free_variables()
            .into_iter()
            .filter_map(|name| Some((name, self.definitions.get(&name)?.clone())))
            .collect();
        Substitution::apply(term, &values, &mut Vec::new())
    }

    fn line(&self, written: Term) -> Result<Line, (Term, Diagnosis)> {
        let expanded = self.expand(&written);
        if expanded.size() > LARGEST_SEARCHED {
            let message = "this is too large to check, once its definitions are written out";
            return Err((written, Diagnosis::new(Fault::Unchecked, message)));
        }
        Ok(Line { written, expanded })
    }

    fn marker(&self, arrow: &Arrow) -> Marker<'_> {
        Marker {
            program: &self.program,
            strategy: arrow.strategy.and_then(Strategy::named),
        }
    }

    fn told(&self, term: &Term) -> String {
        self.marker(&Arrow::PLAIN).told(term)
    }

    fn still_a_redex(&self, redex: &Term) -> String {
        format!("{} is still a redex", self.told(redex))
    }

    fn step(&self, arrow: &Arrow, before: &Line, line: &Line) -> Result<(), Diagnosis> {
        match (arrow.relation, arrow.length) {
            (Relation::Normalisation, _) => self.normalises(before, line)?,
            (_, Length::One) if self.is_one_step(arrow, before, line) => {}
            (_, Length::One) => return Err(self.diagnose(arrow, before, line)),
            _ => self.reduces(arrow, before, line)?,
        }
        if let Some(form) = arrow.form
            && let Some(redex) = spoiling_redex(form, &line.expanded)
        {
            return Err(Diagnosis::not_in(form).hint(self.still_a_redex(&redex)));
        }
        Ok(())
    }

    /// With `:s`, `:w` or `:h`, Elsa compares expanded terms and overlooks bound names.
    fn is_one_step(&self, arrow: &Arrow, before: &Line, line: &Line) -> bool {
        let [from, to] = in_order(arrow, before, line);
        let likeness = match arrow.form {
            Some(_) => Likeness::UpToRenaming,
            None => Likeness::Identical,
        };
        let is_expanded_line = |term: &Term| likeness.holds(term, &to.expanded);
        match (arrow.relation, self.marker(arrow).strategy) {
            (Relation::Alpha, _) => are_alpha_equivalent(&from.written, &to.written),
            (Relation::Definitions, _) => is_expanded_line(&from.expanded),
            (Relation::Eta, _) => leads_to(&from.expanded, eta, is_expanded_line),
            (_, Some(strategy)) => step_by(strategy.order, &from.expanded, beta_without_renaming)
                .is_some_and(|result| is_expanded_line(&result)),
            (_, None) if arrow.form.is_some() => {
                leads_to(&from.written, beta_without_renaming, |result| {
                    is_expanded_line(&self.expand(result))
                })
            }
            (_, None) => leads_to(&from.written, beta_without_renaming, |result| {
                likeness.holds(result, &to.written)
            }),
        }
    }

    /// `=*>`, `=n*>` and `=p*>`
    fn reduces(&self, arrow: &Arrow, before: &Line, line: &Line) -> Result<(), Diagnosis> {
        let [from, to] = in_order(arrow, before, line).map(|line| &line.expanded);
        let marker = self.marker(arrow);
        let is_there = |machine: &dyn Machine| {
            machine.size() == to.size()
                && (machine.term()).is_some_and(|term| are_alpha_equivalent(&term, to))
        };
        let found = match marker.strategy {
            _ if are_alpha_equivalent(from, to) => Reachable::Yes,
            None => reduces_to(&self.program, from, to, &self.limits),
            Some(strategy) => run_until(marker.start(strategy, from), &self.limits, is_there)
                .map_or_else(|end| after_missing(&end), |_| Reachable::Yes),
        };
        marker.verdict_on_search(found, arrow, from, to, &self.limits)
    }

    /// `=~>`. Like Elsa, it looks for the normal form before it looks at the line.
    fn normalises(&self, before: &Line, line: &Line) -> Result<(), Diagnosis> {
        let normal_form = |line: &Line| {
            normal_form(&self.program, &line.expanded, &self.limits)
                .map_err(|end| Diagnosis::no_normal_form(&end))
        };
        let reached = normal_form(before)?;
        if let Some(redex) = spoiling_redex(NormalForm::Strong, &line.expanded) {
            return Err(Diagnosis::not_in(NormalForm::Strong).hint(self.still_a_redex(&redex)));
        }
        if normal_form(line)?.nameless != reached.nameless {
            return Err(Diagnosis::another_normal_form(&reached));
        }
        Ok(())
    }

    /// What is wrong with a line that an arrow for one step does not lead to.
    fn diagnose(&self, arrow: &Arrow, before: &Line, line: &Line) -> Diagnosis {
        if let Some(diagnosis) = self.wrong_arrow(arrow, before, line) {
            return diagnosis;
        }
        match (arrow.relation, arrow.direction) {
            (Relation::Alpha, _) => self.no_renaming(&before.written, &line.written),
            (Relation::Definitions, _) => self.no_expansion(&before.expanded, &line.expanded),
            (Relation::Eta, _) => Diagnosis::no_eta_step(),
            (_, Direction::Backward) => Diagnosis::no_step_back(),
            _ => self.no_beta_step(arrow, before, line),
        }
    }

    /// If another arrow would be right, or two arrows with a line between them.
    fn wrong_arrow(&self, arrow: &Arrow, before: &Line, line: &Line) -> Option<Diagnosis> {
        if Likeness::Identical.holds(&before.written, &line.written) {
            return None;
        }
        let wrong = |message: String, hint: String| {
            Some(Diagnosis::new(Fault::WrongArrow, message).hint(hint))
        };
        for &(spelling, deed) in SIMPLE_ARROWS {
            let (other, _) = Arrow::of_elsa(spelling)?;
            let is_the_same =
                (other.relation, other.direction) == (arrow.relation, arrow.direction);
            if !is_the_same && self.is_one_step(&other, before, line) {
                return wrong(
                    format!("this {deed}, which is not what its arrow says"),
                    format!("write `{spelling}`"),
                );
            }
        }
        let [from, to] = in_order(arrow, before, line);
        let is_renamed = |term: &Term| are_alpha_equivalent(term, &to.expanded);
        let renames = ("renames a bound variable", "=a>");
        let expands = ("writes out a definition or puts one back", "=d>");
        let (deed, spelling) = match (arrow.relation, self.marker(arrow).strategy) {
            (Relation::Alpha, _) => is_renamed(&from.expanded).then_some(expands)?,
            (Relation::Definitions, _) => is_renamed(&from.expanded).then_some(renames)?,
            (Relation::Eta, _) => leads_to(&from.expanded, eta, is_renamed).then_some(renames)?,
            (_, Some(strategy)) => {
                is_renamed(&step_by(strategy.order, &from.expanded, beta)?).then_some(renames)?
            }
            _ if leads_to(&from.written, beta, |result| {
                are_alpha_equivalent(result, &to.written)
            }) =>
            {
                renames
            }
            _ => leads_to(&from.expanded, beta, is_renamed).then_some(expands)?,
        };
        wrong(
            format!("this step also {deed}"),
            format!("in Elsa that takes a line of its own, with `{spelling}`"),
        )
    }

    fn no_renaming(&self, before: &Term, line: &Term) -> Diagnosis {
        let difference = Likeness::UpToRenaming.difference(before, line);
        if let Some([old, new]) = difference
            && let (Node::Var(old), Node::Var(new)) = (old.node(), new.node())
            && old == new
        {
            let message = format!("after this renaming, `{new}` no longer has the same binder");
            return Diagnosis::new(Fault::Capture, message)
                .hint("rename every use of the variable, to a name that is not in use there");
        }
        self.differing(Diagnosis::no_renaming(), difference)
    }

    fn no_expansion(&self, before: &Term, line: &Term) -> Diagnosis {
        let difference = Likeness::Identical.difference(before, line);
        self.differing(Diagnosis::no_expansion(), difference)
    }

    fn differing(&self, diagnosis: Diagnosis, difference: Option<[&Term; 2]>) -> Diagnosis {
        match difference.map(|both| both.map(|term| self.told(term))) {
            Some([old, new]) => diagnosis.hint(format!("it has {new} in place of {old}")),
            None => diagnosis,
        }
    }

    /// In the student's own names, unless writing them out shows more.
    fn no_beta_step(&self, arrow: &Arrow, before: &Line, line: &Line) -> Diagnosis {
        let marker = self.marker(arrow);
        let diagnose = |before: &Term, line: &Term| {
            let machine = marker.start(marker.strategy_or_normal(), before);
            marker.diagnose(&*machine, before, line)
        };
        let expanded = diagnose(&before.expanded, &line.expanded);
        if marker.strategy.is_some() {
            return expanded;
        }
        let written = diagnose(&before.written, &line.written);
        match (written.fault, expanded.fault) {
            (Fault::AlreadyNormal, Fault::NoStep) => {
                expanded.hint("the line before has no redex until `=d>` writes a name out")
            }
            (Fault::AlreadyNormal, _) | (Fault::NoStep, Fault::SkipsSteps | Fault::Capture) => {
                expanded
            }
            _ => written,
        }
    }
}

/// The line that is reduced, and then the one that it is reduced to.
fn in_order<'a>(arrow: &Arrow, before: &'a Line, line: &'a Line) -> [&'a Line; 2] {
    match arrow.direction {
        Direction::Backward => [line, before],
        _ => [before, line],
    }
}

/// `term` after `rule` is used on the leftmost outermost redex, or on the leftmost innermost.
fn step_by(order: Order, term: &Term, rule: fn(&Term) -> Option<Term>) -> Option<Term> {
    let mut chosen: Option<Vec<usize>> = None;
    find(term, |subterm, route| {
        if !is_beta_redex(subterm) {
            return None;
        }
        // The redexes inside one come right after it.
        if chosen
            .as_ref()
            .is_some_and(|outer| !route.starts_with(outer))
        {
            return Some(());
        }
        chosen = Some(route.to_vec());
        (order == Order::Normal).then_some(())
    });
    let route = chosen?;
    Some(term.with_subterm(&route, rule(term.subterm(&route))?))
}

/// A message whose quoted terms can be pasted into the file.
fn in_elsas_notation(message: &str) -> String {
    let respelled = |(position, piece): (usize, &str)| match position % 2 {
        0 => piece.to_string(),
        _ => piece.replace('λ', "\\").replace('.', " ->"),
    };
    let pieces: Vec<String> = message.split('`').enumerate().map(respelled).collect();
    pieces.join("`")
}
