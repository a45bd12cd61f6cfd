//! Whether two terms are convertible: by renaming alone (alpha), by beta, or by beta and eta.
//!
//! Each verdict but `Unknown` rests on a proof. Terms are equal if they reduce to a common term,
//! and different if their normal forms differ, or if just one of them has one.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Subject;
use crate::machine::{End, Limits, Run, Status, Tuning};
use crate::scene::{Outline, PartKind, Terms, shorten};
use crate::strategy::Strategy;
use crate::term::{Atom, Definition, DefinitionId, Entry, Name, Node, Prim, Program, Term};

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
    /// It mentions no name or fixed point that stays folded, so being the same or not means what it
    /// seems to.
    is_plain: bool,
}

/// A normal form, or how the search for one ended.
type NormalForm = Result<NamelessTerm, End>;

/// `None` if it has more than `most` nodes.
fn nameless(program: &Program, term: &Term, most: usize) -> Option<NamelessTerm> {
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
    let rebuilt = |term: &Term| term.bottom_up(&|term| term);
    let mut program = (*subject.program).clone();
    program.has_eta = has_eta;
    for (id, definition) in (0..).map(DefinitionId).zip(subject.program.definitions()) {
        program.replace_body(id, rebuilt(&definition.body));
    }
    let program = Rc::new(program);
    let entry = Entry {
        term: rebuilt(&subject.entry.term),
        ..subject.entry
    };
    let run = Run::new(Strategy::normal().start(&program, &entry, Tuning::default()));
    (program, run)
}

/// The terms that normal order goes through first, for as long as they are small.
fn first_terms(subject: &Subject, has_eta: bool) -> Vec<NamelessTerm> {
    let (program, mut run) = start(subject, has_eta);
    let mut terms = Vec::new();
    while terms.len() < STEPS_COMPARED && run.machine().size() < 5000 {
        let Some(term) = run.machine().term() else {
            break;
        };
        run.step();
        let Some(term) = nameless(&program, &term, 20_000) else {
            break;
        };
        terms.push(term);
    }
    terms
}

fn normal_form(subject: &Subject, has_eta: bool, limits: &Limits) -> NormalForm {
    let (program, mut run) = start(subject, has_eta);
    let end = run.finish(limits);
    if end.status != Status::Done {
        return Err(end);
    }
    run.machine()
        .term()
        .and_then(|term| nameless(&program, &term, LARGEST_COMPARED))
        .ok_or_else(|| End::new(Status::Limit, "the normal form is too large to compare"))
}

/// A number or a boolean can be applied, so by eta it is its Church encoding. This is the normal
/// form with each written so.
fn expanded(normal: &NamelessTerm, subject: &Subject, limits: &Limits) -> Option<NamelessTerm> {
    let parameters = ["f", "x"].map(Name::new);
    let term = normal.term.bottom_up(&|term| {
        let can_be_applied = match term.node() {
            Node::Atom(Atom::Int(n)) => n.to_u32().is_some_and(|n| n <= 10_000),
            Node::Atom(Atom::Con(constructor)) => constructor.truth().is_some(),
            _ => false,
        };
        if !can_be_applied {
            return term;
        }
        let span = term.span();
        let arguments = parameters.map(|name| Term::var(name, span));
        Term::lambdas(&parameters, Term::apply(term, arguments, span), span)
    });
    // Eta would only undo the expansion, so beta goes first.
    let encoded = normal_form(&subject.with_term(term), false, limits).ok()?;
    normal_form(&subject.with_term(encoded.term), true, limits).ok()
}

struct Comparison<'a> {
    subjects: &'a [Subject; 2],
    limits: &'a Limits,
    /// Whether a name means the same in both programs.
    names_agree: bool,
}

impl Comparison<'_> {
    fn are_same(&self, one: &NamelessTerm, other: &NamelessTerm) -> bool {
        one.nameless == other.nameless && (self.names_agree || one.is_plain)
    }

    fn are_alpha_equivalent(&self) -> bool {
        let terms = self
            .subjects
            .each_ref()
            .map(|subject| nameless(&subject.program, &subject.entry.term, LARGEST_COMPARED));
        matches!(&terms, [Some(one), Some(other)] if self.are_same(one, other))
    }

    fn normal_forms(&self, has_eta: bool) -> [NormalForm; 2] {
        self.subjects
            .each_ref()
            .map(|subject| normal_form(subject, has_eta, self.limits))
    }

    /// A term that both reduce to: their normal form, or if one has none, a term on the way.
    fn common_reduct(&self, normal_forms: &[NormalForm; 2], has_eta: bool) -> Option<String> {
        if let [Ok(one), Ok(other)] = normal_forms {
            return self.are_same(one, other).then(|| one.text.clone());
        }
        let [these, those] = self
            .subjects
            .each_ref()
            .map(|subject| first_terms(subject, has_eta));
        these
            .into_iter()
            .find(|one| those.iter().any(|other| self.are_same(one, other)))
            .map(|common| common.text)
    }

    /// The normal form that both have once numbers and booleans are Church encoded.
    fn common_encoding(&self, normal_forms: &[NormalForm; 2]) -> Option<String> {
        let [Ok(one), Ok(other)] = normal_forms else {
            return None;
        };
        let [first, second] = self.subjects;
        let one = expanded(one, first, self.limits);
        let other = expanded(other, second, self.limits);
        let (one, other) = one.zip(other)?;
        self.are_same(&one, &other).then_some(one.text)
    }
}

pub fn compare(subjects: &[Subject; 2], limits: &Limits) -> Verdict {
    let [first, second] = subjects;
    let comparison = Comparison {
        subjects,
        limits,
        names_agree: have_same_definitions(&first.program, &second.program),
    };
    if comparison.are_alpha_equivalent() {
        return Verdict::Alpha;
    }
    let by_beta = comparison.normal_forms(false);
    if let Some(common) = comparison.common_reduct(&by_beta, false) {
        return Verdict::Beta(common);
    }
    let by_eta = comparison.normal_forms(true);
    if let Some(common) = comparison.common_reduct(&by_eta, true) {
        return Verdict::Eta(common);
    }
    if let Some(common) = comparison.common_encoding(&by_eta) {
        return Verdict::Eta(common);
    }
    tell_apart(&by_eta)
}

/// What can be said of two terms when nothing was found that both reduce to.
fn tell_apart(normal_forms: &[NormalForm; 2]) -> Verdict {
    let brief = |normal: &NamelessTerm| shorten(&normal.text, 60);
    let unknown = |reason: &str| Verdict::Unknown(reason.into());
    let loops = |end: &End| end.status == Status::Loop;
    match normal_forms {
        [Ok(one), Ok(other)] if one.text == other.text => unknown(
            "their normal forms are spelled alike, \
             but the two programs declare those names differently",
        ),
        [Ok(one), Ok(other)] if one.is_plain && other.is_plain => Verdict::Different(format!(
            "their normal forms are `{}` and `{}`",
            brief(one),
            brief(other)
        )),
        [Ok(_), Ok(_)] => unknown(
            "their normal forms differ, but mention fixed points or functions with equations, \
             which may yet mean the same",
        ),
        [Ok(normal), Err(end)] | [Err(end), Ok(normal)] if loops(end) && normal.is_plain => {
            Verdict::Different(format!(
                "one has the normal form `{}`, and the other is proved to have none",
                brief(normal)
            ))
        }
        [Err(one), Err(other)] if loops(one) && loops(other) => {
            unknown("neither has a normal form, and no term was found that both reduce to")
        }
        [Err(end), _] | [_, Err(end)] => Verdict::Unknown(format!(
            "no term was found that both reduce to, and one reached no normal form: {}",
            end.reason
        )),
    }
}
