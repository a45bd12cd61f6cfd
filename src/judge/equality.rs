//! Whether two terms are convertible. Each verdict but the last rests on a proof.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Subject;
use crate::machine::{End, Limits, Run, Status, Tuning};
use crate::scene::{Outline, PartKind, Terms};
use crate::strategy::Strategy;
use crate::term::{Atom, Definition, Program, Term};
use crate::term::{Name, Node, Prim};

/// How many steps of each reduction are searched for a term that the other has too.
const STEPS_COMPARED: usize = 300;
const LARGEST_COMPARED: usize = 1 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Alpha,
    /// With a term that both reduce to.
    Beta(String),
    Eta(String),
    /// With the reason.
    Different(String),
    Unknown(String),
}

/// A term with the definitions written out, up to the names of bound variables.
struct NamelessTerm {
    term: Term,
    nameless: u128,
    text: String,
    /// It mentions no name or fixed point that stays folded, so being the same or not means what it seems to.
    is_plain: bool,
}

fn shape(program: &Program, term: &Term, most: usize) -> Option<NamelessTerm> {
    let outline = Outline::whole(&Terms(program), term, Some(program), most)?;
    let is_plain = outline.ids().all(|id| {
        !matches!(
            outline[id].kind,
            PartKind::Function(_)
                | PartKind::Atom(Atom::Global(..) | Atom::Prim(Prim::Fix | Prim::Y))
        )
    });
    Some(NamelessTerm {
        term: term.clone(),
        nameless: outline.nameless(),
        text: outline.plain(Outline::ROOT),
        is_plain,
    })
}

/// Whether each name that both programs define is defined alike.
fn have_same_definitions(one: &Program, other: &Program) -> bool {
    let own = |program: &Program, definition: &Definition| {
        Outline::of_item(program, &definition.body, LARGEST_COMPARED)
            .map(|outline| outline.nameless())
    };
    let all = |program: &Program| {
        program
            .own_definitions()
            .map(|(_, definition)| (definition.name, own(program, definition)))
            .collect::<FxHashSet<_>>()
    };
    all(one) == all(other)
}

fn start(subject: &Subject, has_eta: bool) -> (Rc<Program>, Run) {
    // What is known of a term depends on whether eta is a rule, so it is rebuilt.
    let (mut program, fresh) = ((*subject.program).clone(), |term: &Term| {
        term.bottom_up(&|term| term)
    });
    program.has_eta = has_eta;
    for (id, definition) in (0..)
        .map(crate::term::DefinitionId)
        .zip(subject.program.definitions())
    {
        program.replace_body(id, fresh(&definition.body));
    }
    let (program, entry) = (
        Rc::new(program),
        crate::term::Entry {
            term: fresh(&subject.entry.term),
            ..subject.entry
        },
    );
    let run = Run::new(Strategy::normal().start(&program, &entry, Tuning::default()));
    (program, run)
}

fn first_terms(subject: &Subject, has_eta: bool) -> Vec<NamelessTerm> {
    let (program, mut run) = start(subject, has_eta);
    let mut state = || {
        let term = Some(run.machine())
            .filter(|machine| machine.size() < 5000)?
            .term()?;
        run.step();
        shape(&program, &term, 20_000)
    };
    std::iter::from_fn(&mut state)
        .take(STEPS_COMPARED)
        .collect()
}

fn normal_form(subject: &Subject, has_eta: bool, limits: &Limits) -> Result<NamelessTerm, End> {
    let (program, mut run) = start(subject, has_eta);
    match run.finish(limits) {
        End {
            status: Status::Done,
            ..
        } => {
            let found = run
                .machine()
                .term()
                .and_then(|term| shape(&program, &term, LARGEST_COMPARED));
            found.ok_or_else(|| End::new(Status::Limit, "the normal form is too large to compare"))
        }
        other => Err(other),
    }
}

/// A number or a boolean can be applied, so by eta it is its Church encoding. This is the normal form with each
/// written so.
fn expanded(shape: &NamelessTerm, subject: &Subject, limits: &Limits) -> Option<NamelessTerm> {
    let parameters = ["f", "x"].map(Name::new);
    let term = shape.term.bottom_up(&|term| {
        let can_be_applied = match term.node() {
            Node::Atom(Atom::Int(n)) => n.to_u32().is_some_and(|n| n <= 10_000),
            Node::Atom(Atom::Con(constructor)) => constructor.truth().is_some(),
            _ => false,
        };
        let (span, arguments) = (
            term.span(),
            parameters.map(|name| Term::var(name, term.span())),
        );
        if can_be_applied {
            Term::lambdas(&parameters, Term::apply(term, arguments, span), span)
        } else {
            term
        }
    });
    let normal = |term, has_eta| {
        normal_form(
            &Subject {
                program: subject.program.clone(),
                entry: crate::term::Entry {
                    term,
                    ..subject.entry
                },
            },
            has_eta,
            limits,
        )
        .ok()
    };
    normal(normal(term, false)?.term, true)
}

pub fn compare(subjects: &[Subject; 2], limits: &Limits) -> Verdict {
    let names_agree = have_same_definitions(&subjects[0].program, &subjects[1].program);
    let are_same = |one: &NamelessTerm, other: &NamelessTerm| {
        one.nameless == other.nameless && (names_agree || one.is_plain)
    };
    if let [Some(one), Some(other)] = subjects
        .each_ref()
        .map(|subject| shape(&subject.program, &subject.entry.term, LARGEST_COMPARED))
        && are_same(&one, &other)
    {
        return Verdict::Alpha;
    }
    let mut last = None;
    for (has_eta, equal) in [
        (false, Verdict::Beta as fn(String) -> Verdict),
        (true, Verdict::Eta),
    ] {
        let ends = subjects
            .each_ref()
            .map(|subject| normal_form(subject, has_eta, limits));
        match &ends {
            [Ok(one), Ok(other)] if are_same(one, other) => return equal(one.text.clone()),
            [Ok(_), Ok(_)] => {}
            _ => {
                let [these, those] = subjects
                    .each_ref()
                    .map(|subject| first_terms(subject, has_eta));
                if let Some(common) = these
                    .into_iter()
                    .find(|one| those.iter().any(|other| are_same(one, other)))
                {
                    return equal(common.text);
                }
            }
        }
        last = Some(ends);
    }
    let brief = |shape: &NamelessTerm| crate::scene::shorten(&shape.text, 60);
    if let Some([Ok(one), Ok(other)]) = &last
        && let [Some(this), Some(that)] = [(one, &subjects[0]), (other, &subjects[1])]
            .map(|(shape, subject)| expanded(shape, subject, limits))
        && are_same(&this, &that)
    {
        return Verdict::Eta(this.text);
    }
    match last {
Some([Ok(one), Ok(other)]) if one.text == other.text => Verdict::Unknown("their normal forms are spelled alike, but the two programs declare those names differently".into()),
Some([Ok(one), Ok(other)]) if one.is_plain && other.is_plain => {
            Verdict::Different(format!("their normal forms are `{}` and `{}`", brief(&one), brief(&other)))
        }
        Some(
            [Ok(normal), Err(End { status: Status::Loop, .. })] | [Err(End { status: Status::Loop, .. }), Ok(normal)],
        ) if normal.is_plain => Verdict::Different(format!(
            "one has the normal form `{}`, and the other is proved to have none",
            brief(&normal)
        )),
        Some([Err(End { status: Status::Loop, .. }), Err(End { status: Status::Loop, .. })]) => {
            Verdict::Unknown("neither has a normal form, and no term was found that both reduce to".into())
        }
        Some([Err(end), _] | [_, Err(end)]) => Verdict::Unknown(format!(
            "no term was found that both reduce to, and one reached no normal form: {}",
            end.reason
        )),
        _ => Verdict::Unknown(
            "their normal forms differ, but mention fixed points or functions with equations, which may yet mean the same".into(),
        ),
    }
}
