//! What the machine's next step is to a calculation, and what it binds.

use super::library::Library;
use super::shortcuts::{is_comprehension, joins_a_comprehension, shortcut};
use super::waits::{is_librarys_choice, is_quiet_call};
use crate::machine::Followed;
use crate::scene::{CopyId, Excerpt, Key, Outline};
use crate::source::{Sources, Span};
use crate::term::child::LET_BOUND;
use crate::term::{Atom, Match, MatchStyle, Name, Node, Prim, Program, ShapeKind, Sugar};

/// What a step does for the step of the calculation that is under way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Effect {
    /// It starts another.
    Starts,
    /// It starts another, to which the operation that follows belongs.
    OpensSection,
    /// It is a built-in, which starts another unless a section led to it.
    Computes,
    /// It completes this one, if there is one.
    Continues,
    /// It tries the equations after one whose guards all failed.
    TriesNextEquation,
    /// It decides a guard. The text is what then holds, unless a later guard is tested.
    Decides(String),
    /// It changes nothing that is shown.
    Invisible,
}

pub struct NextStep {
    pub effect: Effect,
    pub reason: String,
    /// It is a built-in or a choice that the library wrote.
    pub is_librarys: bool,
    pub root: Option<Key>,
    pub bindings: Vec<Parameter>,
}

/// A variable, and the node that the step makes it stand for.
pub struct Parameter {
    pub name: Name,
    pub value: Key,
    pub is_librarys: bool,
}

pub struct Context<'a> {
    pub program: &'a Program,
    pub sources: &'a Sources,
    pub library: Library,
}

impl Context<'_> {
    /// `redex` is the root of the next redex, in `path`.
    pub fn next_step(&self, machine: &dyn Followed, path: &Excerpt, redex: CopyId) -> NextStep {
        let (head, arguments) = path.spine(redex);
        let clause = machine.next_clause();
        let mut step = NextStep {
            effect: Effect::Starts,
            reason: String::new(),
            is_librarys: false,
            root: path[redex].identity,
            bindings: Vec::new(),
        };
        let mut bind = |name: Name, value: Option<Key>, span: Span| {
            if let Some(value) = value {
                let is_librarys = self.library.wrote(span);
                step.bindings.push(Parameter {
                    name,
                    value,
                    is_librarys,
                });
            }
        };
        let span = path[head].site.span;
        (step.effect, step.reason) = match (
            &path[head].node,
            self.matcher(path, head).zip(clause.as_ref()),
        ) {
            (_, Some((matcher, (index, values)))) => {
                let clause = &matcher.clauses[*index];
                for (&name, &value) in clause.binders.iter().zip(values) {
                    bind(name, value, clause.span);
                }
                let heading = Outline::heading_of(self.program, clause, matcher.style);
                match matcher.style {
                    MatchStyle::Equations(_) if matcher.skipped > 0 => {
                        (Effect::TriesNextEquation, heading)
                    }
                    MatchStyle::Equations(_) => (Effect::Starts, heading),
                    MatchStyle::Case => (Effect::Starts, format!("case {heading}")),
                    MatchStyle::Lambda => (Effect::Starts, self.lambda(&heading)),
                }
            }
            (Node::Lam(lambda, _), _) => {
                let argument = arguments
                    .first()
                    .and_then(|&argument| path[argument].identity);
                bind(lambda.parameter, argument, span);
                (Effect::Starts, self.lambda(lambda.parameter.as_str()))
            }
            (Node::Form(form), _) => match &form.shape.kind {
                ShapeKind::Let(name) => {
                    bind(*name, path[form.children[LET_BOUND]].identity, span);
                    (Effect::Continues, "let".into())
                }
                ShapeKind::LetRec(_) => (Effect::Continues, "let".into()),
                ShapeKind::Member { names, member } => (Effect::Starts, names[*member].to_string()),
                ShapeKind::Match(_) => (Effect::Starts, "no match".into()),
            },
            (Node::Atom(Atom::Prim(Prim::Section)), _) => (Effect::OpensSection, "section".into()),
            (Node::Atom(Atom::Prim(prim)), _) => (Effect::Computes, operation(*prim).into()),
            (Node::Atom(Atom::Global(_, name)), _) => (Effect::Starts, name.to_string()),
            _ => (Effect::Starts, "Church encoding".into()),
        };
        if self.program.style.is_lambda() {
            step.effect = Effect::Starts;
        } else {
            self.fit_to_written_form(&mut step, path, redex, clause.map(|(index, _)| index));
        }
        step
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
        if shortcut(path, library, redex).is_some() || unfolds_local_function(path, redex) {
            step.effect = Effect::Invisible;
        } else if let Some(&Sugar::Condition { guard, .. }) = path.sugar(redex) {
            let holds = match (clause, arguments.first().map(|&first| &path[first].node)) {
                (Some(index), _) => index == 0,
                (None, Some(Node::Atom(condition))) => *condition == Atom::from(true),
                (None, _) => false,
            };
            let guard = if holds {
                self.written(guard)
            } else {
                "otherwise".into()
            };
            step.effect = Effect::Decides(guard);
        } else if is_comprehension(path, redex) && clause.is_some() {
            step.reason = self.drawing(path, arguments[0], arguments[1]);
        } else if is_choice
            || matches!(path.sugar(redex), Some(Sugar::Filter { .. }))
            || matches!(path.sugar(head), Some(Sugar::Generator))
            || joins_a_comprehension(path, library, redex)
            || is_quiet_call(path, library, redex)
        {
            step.effect = Effect::Continues;
        }
    }

    /// The reason for a step that takes an element of `source` through a comprehension.
    fn drawing(&self, path: &Excerpt, generator: CopyId, source: CopyId) -> String {
        let pattern = match (&path[generator].node, self.matcher(path, generator)) {
            (Node::Lam(lambda, _), _) => lambda.parameter.to_string(),
            (_, Some(matcher)) => {
                Outline::heading_of(self.program, &matcher.clauses[0], MatchStyle::Case)
            }
            _ => "element".into(),
        };
        match path[source].node {
            Node::App(_) => format!("next {pattern}"),
            _ => format!("no {pattern} is left"),
        }
    }

    fn matcher<'a>(&'a self, path: &'a Excerpt, head: CopyId) -> Option<&'a Match> {
        match &path[head].node {
            Node::Atom(Atom::Global(id, _)) => {
                self.program.definition(*id).equations()?.shape.as_match()
            }
            Node::Form(form) => form.shape.as_match(),
            _ => None,
        }
    }

    fn lambda(&self, parameter: &str) -> String {
        let sign = if self.program.style.is_lambda() {
            "λ"
        } else {
            "\\"
        };
        format!("{sign}{parameter}")
    }

    fn written(&self, span: Span) -> String {
        let located = self.sources.locate(span);
        located.map_or(String::new(), |(file, _)| file.on_one_line(span))
    }
}

fn operation(prim: Prim) -> &'static str {
    match prim {
        Prim::EnumFrom | Prim::EnumFromTo | Prim::EnumFromThen | Prim::EnumFromThenTo => "..",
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
    matches!(&path[form.children[member]].node, Node::Form(bound) if bound.shape.function_name().is_some())
}
