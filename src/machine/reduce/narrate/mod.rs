//! One plain sentence about the step just taken, from the outlines before and after it.
//!
//! The sentence says why the search came here, what the rule did, what became of the root of the
//! redex in a graph, and which binders were renamed.

mod built_in;
mod matched;
mod renaming;

pub use matched::Matched;
use rustc_hash::FxHashSet;

use super::Redex;
use super::search::{Consumer, Demand};
use crate::machine::values::{need_of_a_built_in, need_of_a_function};
use crate::machine::{Account, Event};
use crate::scene::{Mark, Marks, Outline, PartId, PartKind, Structure, Text, all_of, shorten};
use crate::term::child::{ARGUMENT, FUNCTION, LET_BODY, LET_BOUND};
use crate::term::{Atom, Definition, Name, Program, Renaming, Shape};

const LONGEST_QUOTE: usize = 30;

/// For a `let` that is out of view.
const NAMES_ARE_BOUND: &str = "the names are bound";

pub struct NarratedStep<'a, R> {
    pub program: &'a Program,
    pub before: &'a Outline,
    pub after: &'a Outline,
    pub redex: &'a Redex<R>,
    pub demand: Demand,
    pub matched: Option<Matched>,
    pub structure: Structure,
    pub renamings: &'a [Renaming],
}

fn quote(outline: &Outline, id: PartId) -> String {
    Text::quote(shorten(&outline.plain(id), LONGEST_QUOTE))
}

impl<R> NarratedStep<'_, R> {
    pub fn account(&self, event: Event) -> Account {
        let root = self
            .before
            .find(|marks| marks.has(Mark::Redex))
            .unwrap_or(Outline::ROOT);
        let mut sentence = format!(
            "{}{}{}.{}",
            self.why(),
            self.what(root),
            self.overwriting(root),
            self.renaming()
        );
        if let Some(first) = sentence.get_mut(..1) {
            first.make_ascii_uppercase();
        }
        Account {
            event,
            redex: self.before.plain(root),
            sentence: Text::prose(&sentence),
            bindings: self
                .matched
                .as_ref()
                .map_or(Vec::new(), |matched| matched.bindings.clone()),
        }
    }

    fn is_graph(&self) -> bool {
        self.structure == Structure::Graph
    }

    fn result(&self) -> Option<PartId> {
        self.after.find(Marks::is_last)
    }

    fn why(&self) -> String {
        match self.demand {
            Demand::None => String::new(),
            Demand::Needed(Consumer::BuiltIn(prim), position) => {
                format!("{}: ", need_of_a_built_in(prim, position))
            }
            Demand::Guarding(prim, position) => {
                format!("in a guard, {}: ", need_of_a_built_in(prim, position))
            }
            Demand::Needed(Consumer::Function(name), position) => {
                // A method has equations at each instance, and the name does not say which.
                let named = self
                    .program
                    .definitions()
                    .iter()
                    .filter(|definition| definition.name == name);
                let mut shapes = named
                    .filter_map(Definition::equations)
                    .map(|equations| &equations.shape);
                let only = shapes
                    .next()
                    .filter(|first| shapes.all(|other| other.identity == first.identity));
                match only.and_then(|shape| shape.as_match()) {
                    Some(matcher) => format!(
                        "{}: ",
                        need_of_a_function(name, matcher, position, self.is_inside_data())
                    ),
                    None => format!("a pattern of {} needs this: ", Text::quote(name)),
                }
            }
            Demand::Needed(Consumer::Pattern, _) => "a pattern needs this value: ".into(),
            Demand::Argument => "arguments come first: ".into(),
            Demand::Function => "the function's body comes first: ".into(),
            Demand::Chosen => "by hand: ".into(),
            Demand::Body => "under a λ: ".into(),
            Demand::Branch => "only branches are left to reduce: ".into(),
        }
    }

    /// Whether the redex is a field of a constructor that the call has seen already.
    fn is_inside_data(&self) -> bool {
        let way = self.before.way_to_redex();
        let Some(&parent) = way.iter().rev().nth(1) else {
            return false;
        };
        let (head, _) = self.before.spine(parent, |_| false);
        matches!(self.before[head].kind, PartKind::Atom(Atom::Con(_)))
    }

    /// What the rule did to the redex, whose root is `root`.
    fn what(&self, root: PartId) -> String {
        let whole = || quote(self.before, root);
        let function = || quote(self.before, self.child(root, FUNCTION));
        match (self.redex, &self.before[root].kind) {
            (Redex::Beta, _) => self.beta(root),
            (Redex::Let, _) => self.plain_let(root),
            (Redex::LetRec, PartKind::Form(shape)) => self.letrec(shape),
            (Redex::LetRec, _) => NAMES_ARE_BOUND.into(),
            (Redex::Member | Redex::Unfold(_), _) => {
                format!("{} is replaced by its definition", whole())
            }
            (Redex::Fix, _) => self.fixed_point(root),
            (Redex::Eta, _) => {
                format!(
                    "{} only passes its argument on, so it is that function itself",
                    whole()
                )
            }
            (Redex::Church(_), _) => {
                format!(
                    "{} is used as a function, so it becomes its Church encoding",
                    function()
                )
            }
            (Redex::Mismatch, _) => format!(
                "{} does not match the pattern, which gives {}",
                quote(self.before, self.child(root, ARGUMENT)),
                Text::quote("FAIL")
            ),
            (Redex::Clause { style, .. }, _) => match &self.matched {
                Some(matched) => matched.told(*style),
                None => String::new(),
            },
            (Redex::BuiltIn(prim, result), _) => self.built_in(*prim, result, root),
        }
    }

    /// A child of `root` before the step, or `root` itself if its children are out of view.
    fn child(&self, root: PartId, position: usize) -> PartId {
        match self.before.children(root).get(position) {
            Some(&child) => self.before.direct(child),
            None => root,
        }
    }

    fn beta(&self, root: PartId) -> String {
        let function = self.child(root, FUNCTION);
        match self.before[function].kind {
            PartKind::Lam(parameter) => {
                self.binding(parameter, function, self.child(root, ARGUMENT), "argument")
            }
            _ => "the function is applied to its argument".into(),
        }
    }

    fn plain_let(&self, root: PartId) -> String {
        let bound = self.child(root, LET_BOUND);
        let binds_a_function = match &self.before[bound].kind {
            PartKind::Form(shape) => shape.function_name().is_some(),
            _ => false,
        };
        let name = |shape: &Shape| shape.binders(LET_BODY)[0];
        match &self.before[root].kind {
            PartKind::Form(shape) if binds_a_function => {
                format!("the local function {} is defined", Text::quote(name(shape)))
            }
            _ if self.before.binds_a_pattern(root) => {
                "the right side of the pattern binding is put where its variables can select \
                 from it"
                    .into()
            }
            PartKind::Form(shape) => self.binding(name(shape), root, bound, "term"),
            _ => NAMES_ARE_BOUND.into(),
        }
    }

    fn letrec(&self, shape: &Shape) -> String {
        let names: Vec<_> = shape.let_names().iter().map(Text::quote).collect();
        let fate = match (self.is_graph(), names.len()) {
            (true, 1) => "becomes one node that every use points at",
            (true, _) => "each become one node that every use points at",
            (false, 1) => "now stands for its definition, and stays a name until it is needed",
            (false, _) => "now stand for their definitions, and stay names until needed",
        };
        format!("{} {fate}", names.join(", "))
    }

    fn fixed_point(&self, root: PartId) -> String {
        let fix = quote(self.before, self.child(root, FUNCTION));
        if self.is_graph() {
            return format!(
                "{fix} ties a knot, so that the root now applies the function to the root itself"
            );
        }
        match self.before[self.child(root, ARGUMENT)].kind {
            PartKind::Lam(parameter) => format!(
                "{fix} unrolls once, and {} in its body becomes this whole fixed point again",
                Text::quote(parameter)
            ),
            _ => format!(
                "{fix} unrolls once, and its function is given this whole fixed point again"
            ),
        }
    }

    /// `name`, which `binder` binds, is given `value`.
    fn binding(&self, name: Name, binder: PartId, value: PartId, noun: &str) -> String {
        let is_a_cycle = Some(value) == self.before.find(|marks| marks.has(Mark::Redex));
        let quoted = match self.before.tag_label(value) {
            Some(tag) if is_a_cycle => Text::quote(tag),
            _ => quote(self.before, value),
        };
        let variable = Text::quote(name);
        match (self.uses(binder), self.is_graph()) {
            (Some(0), _) => format!("{variable} is never used, so the {noun} {quoted} is dropped"),
            (Some(1), true) => format!("{variable} now points at the {noun} {quoted}"),
            (Some(1), false) => format!("the {noun} {quoted} takes the place of {variable}"),
            (Some(count), true) => format!(
                "{} uses of {variable} now point at the one {noun} {quoted}",
                all_of(count)
            ),
            (Some(count), false) => format!(
                "the {noun} {quoted} is copied into {} uses of {variable}",
                all_of(count)
            ),
            (None, true) => format!("any use of {variable} now points at the {noun} {quoted}"),
            (None, false) => format!("the {noun} {quoted} is copied into any use of {variable}"),
        }
    }

    /// How many edges lead to a variable of `binder`; `None` if part of its scope is out of view.
    fn uses(&self, binder: PartId) -> Option<usize> {
        let before = self.before;
        let mut pending = vec![*before.children(binder).last()?];
        let mut seen = FxHashSet::from_iter([binder]);
        let mut count = 0;
        while let Some(part) = pending.pop() {
            match &before[part].kind {
                PartKind::Elided | PartKind::Function(_) => return None,
                _ if before.binder(part) == Some(binder) => count += 1,
                _ if seen.insert(part) => pending.extend(before.children(part)),
                _ => {}
            }
        }
        Some(count)
    }

    /// What the update of the root means for those who share it.
    fn overwriting(&self, root: PartId) -> String {
        if !self.is_graph() || matches!(self.redex, Redex::Fix) {
            return String::new();
        }
        let is_indirection = self
            .result()
            .is_some_and(|result| matches!(self.after[result].kind, PartKind::Indirection));
        match (self.before.tag_label(root), is_indirection, self.redex) {
            (Some(tag), false, _) if let count @ 2.. = self.before.uses(root) => {
                format!(
                    "; the result overwrote {}, so {} of its users see it",
                    Text::quote(tag),
                    all_of(count)
                )
            }
            (_, true, _) => "; the root became an indirection to the result".into(),
            (_, _, Redex::Unfold(_) | Redex::Church(_)) => String::new(),
            // The picture says so at every step, and a Haskell sentence has enough to tell.
            _ if !self.before.is_lambda() => String::new(),
            _ => "; the result overwrote the root of the redex".into(),
        }
    }
}
