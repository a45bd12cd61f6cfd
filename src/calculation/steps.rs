//! What the machine's next step is to a calculation.

use super::Context;
use super::actions::interpreters_step;
use super::reason::{Binder, Guard, Law};
use super::shortcuts::{is_comprehension, joins_a_comprehension, shortcut};
use super::waits::{Author, is_librarys_choice, is_quiet_call};
use crate::machine::{ChosenClause, Event};
use crate::scene::{CopyId, Excerpt};
use crate::term::{Atom, MatchStyle, Node, Prim, ShapeKind, Sugar};

/// What a step does for the step of the calculation that is under way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// It starts another.
    Starts,
    /// It starts another, to which the operation that follows belongs.
    OpensSection,
    /// It is a built-in, which starts another unless a section led to it.
    Computes,
    /// It completes this one, if there is one.
    Continues,
    /// It decides a guard. That is the one that holds, unless a later guard is tested.
    Decides(Guard),
    /// It changes nothing that is shown.
    Invisible,
}

pub struct NextStep {
    pub effect: Effect,
    pub law: Law,
    pub event: Event,
    /// It is a built-in or a choice that the library wrote.
    pub is_librarys: bool,
}

impl NextStep {
    /// The same where it is done for this `author`, outside any subject.
    pub fn within(self, author: Author) -> NextStep {
        let effect = match author {
            Author::Hidden => Effect::Continues,
            Author::World => Effect::Invisible,
            Author::User | Author::UserAsWritten | Author::Library => return self,
        };
        NextStep {
            effect,
            is_librarys: true,
            ..self
        }
    }
}

impl Context {
    /// `redex` is the root of the next redex, in `path`.
    pub(super) fn next_step(
        &self,
        path: &Excerpt,
        redex: CopyId,
        event: Event,
        clause: Option<ChosenClause>,
    ) -> NextStep {
        let (head, _) = path.spine(redex);
        let index = clause.as_ref().map(|clause| clause.index);
        let (effect, law) = match (clause, &path[head].node) {
            (Some(clause), _) => (Effect::Starts, Law::Applies(Binder::Clause(clause))),
            (_, Node::Lam(lambda, _)) => (
                Effect::Starts,
                Law::Applies(Binder::Variable(lambda.parameter)),
            ),
            (_, Node::Form(form)) => match &form.shape.kind {
                ShapeKind::Let(_) | ShapeKind::LetRec(_) => (Effect::Continues, Law::Let),
                ShapeKind::Member { names, member } => {
                    (Effect::Starts, Law::Unfolds(names[*member]))
                }
                ShapeKind::Match(_) => (Effect::Starts, Law::Operation("no match")),
            },
            (_, Node::Atom(Atom::Prim(Prim::Section))) => {
                (Effect::OpensSection, Law::Operation("section"))
            }
            (_, Node::Atom(Atom::Prim(prim))) => {
                (Effect::Computes, Law::Operation(operation(*prim)))
            }
            (_, Node::Atom(Atom::Global(_, name))) => (Effect::Starts, Law::Unfolds(*name)),
            _ => (Effect::Starts, Law::Operation("Church encoding")),
        };
        let mut step = NextStep {
            effect,
            law,
            event,
            is_librarys: false,
        };
        if self.is_lambda() {
            step.effect = Effect::Starts;
        } else {
            self.fit_to_written_form(&mut step, path, redex, index);
        }
        step
    }

    /// Whether the step applies an equation of the library that has others after it.
    pub(super) fn may_fail_unseen(&self, step: &NextStep) -> bool {
        let Law::Applies(Binder::Clause(chosen)) = &step.law else {
            return false;
        };
        let has_others = chosen.index + 1 < chosen.matcher().clauses.len();
        self.library.wrote(step.event.span) && has_others
    }

    /// Guards, comprehensions and the quiet library take several of the machine's steps for one.
    fn fit_to_written_form(
        &self,
        step: &mut NextStep,
        path: &Excerpt,
        redex: CopyId,
        clause: Option<usize>,
    ) {
        let library = &self.library;
        let (head, arguments) = path.spine(redex);
        let is_choice = is_librarys_choice(path, library, redex);
        step.is_librarys =
            is_choice || step.effect == Effect::Computes && library.wrote(path[head].site.span);
        if let Some((effect, law, span)) = interpreters_step(path, library, redex) {
            step.effect = effect;
            step.event.span = span;
            step.law = law;
        } else if shortcut(path, library, redex).is_some() || unfolds_local_function(path, redex) {
            step.effect = Effect::Invisible;
        } else if let Some(&Sugar::Condition { guard, .. }) = path.sugar(redex) {
            let holds = match (clause, arguments.first().map(|&first| &path[first].node)) {
                (Some(index), _) => index == 0,
                (None, Some(Node::Atom(condition))) => *condition == Atom::from(true),
                (None, _) => false,
            };
            step.effect = Effect::Decides(if holds {
                Guard::Holds(guard)
            } else {
                Guard::Otherwise
            });
        } else if let Some(Sugar::Update { labels, .. }) = path.sugar(redex)
            && clause.is_some()
        {
            step.law = Law::Updates(labels.iter().map(|&(field, _)| field).collect());
        } else if is_comprehension(path, redex)
            && clause.is_some()
            && let Some(law) = drawing(path, arguments[0], arguments[1])
        {
            step.law = law;
            step.event.span = path[arguments[0]].site.span;
        } else if is_choice
            || matches!(path.sugar(redex), Some(Sugar::Filter { .. }))
            || matches!(
                path.sugar(head),
                Some(Sugar::Generator | Sugar::Continuation)
            )
            || builds_strictly(&step.law)
            || joins_a_comprehension(path, library, redex)
            || is_quiet_call(path, library, redex)
        {
            step.effect = Effect::Continues;
        }
    }
}

/// The step that takes an element of `source` through a comprehension.
fn drawing(path: &Excerpt, generator: CopyId, source: CopyId) -> Option<Law> {
    let binder = match &path[generator].node {
        Node::Lam(lambda, _) => Binder::Variable(lambda.parameter),
        Node::Form(form) => Binder::Clause(ChosenClause::new(&form.shape, 0)?),
        _ => return None,
    };
    Some(match path[source].node {
        Node::App(_) => Law::Draws(binder),
        _ => Law::RunsOut(binder),
    })
}

/// A constructor with strict fields is a function that evaluates them.
fn builds_strictly(law: &Law) -> bool {
    matches!(law, Law::Applies(binder) if matches!(binder.style(), MatchStyle::Equations(name) if name.is_constructor()))
}

fn operation(prim: Prim) -> &'static str {
    match prim {
        _ if prim.is_range() => "..",
        Prim::ShowsTail | Prim::ShowsTailAs | Prim::ShowsChars => "show",
        Prim::Guard => "if",
        _ => prim.name(),
    }
}

/// A tree copies a recursive function's equations to each call, where a line has only its name.
fn unfolds_local_function(path: &Excerpt, redex: CopyId) -> bool {
    let Node::Form(form) = &path[redex].node else {
        return false;
    };
    let ShapeKind::Member { member, .. } = form.shape.kind else {
        return false;
    };
    path[form.children[member]].node.function_name().is_some()
}
