//! One plain sentence about the step just taken, from the outlines before and after it.

use super::analyse::matcher;
use super::search::{Consumer, Demand};
use super::{Redex, Store};
use crate::machine::values::{Template, ordinal};
use crate::machine::{Account, Event};
use crate::scene::{
    Mark, Marks, Outline, PartId, PartKind, Request, Routes, Structure, Text, shorten,
};
use crate::term::{Atom, MatchStyle, Name, Node, Pattern, Prim, Renaming};

const LONGEST_QUOTE: usize = 30;

pub struct NarratedStep<'a, R> {
    pub before: &'a Outline,
    pub after: &'a Outline,
    pub redex: &'a Redex<R>,
    pub demand: Demand,
    pub matched: Option<Matched>,
    pub structure: Structure,
    pub renamings: &'a [Renaming],
}

/// The clause that a step applies, in words.
pub struct Matched {
    heading: String,
    /// Its position among all the equations or alternatives, and whether it is the only one.
    position: usize,
    is_alone: bool,
    /// `x = 1` for the first few of its variables.
    bindings: Vec<String>,
}

impl Matched {
    /// Must be made before the step, while the arguments are still there.
    pub fn new<S: Store>(store: &S, redex: &Redex<S::Ref>, before: &Outline) -> Option<Matched> {
        let Redex::Clause { index, values, .. } = redex else {
            return None;
        };
        let mut head = store.node(store.focus());
        while let Node::App([function, _]) = head {
            head = store.node(function);
        }
        let matcher = matcher(store, head)?;
        let (clause, mut is_written) = (&matcher.clauses[*index], Vec::new());
        for pattern in clause.patterns.iter() {
            pattern.walk(&mut |part| match part {
                Pattern::Variable | Pattern::As(_) => is_written.push(true),
                Pattern::Kept(_) => is_written.push(false),
                _ => {}
            });
        }
        let written = |value: &S::Ref| match before
            .ids()
            .find(|&id| before[id].cell.is_some() && before[id].cell == store.identity(value))
        {
            Some(part) => before
                .tag_label(part)
                .filter(|_| !before.children(part).is_empty())
                .unwrap_or_else(|| before.plain(part)),
            None => Outline::near(store, value, &Routes::default(), &Request::with_budget(40))
                .plain(Outline::ROOT),
        };
        let variables = clause
            .binders
            .iter()
            .zip(values)
            .zip(is_written)
            .filter(|&(_, is_written)| is_written);
        let bindings = variables
            .take(4)
            .map(|((name, value), _)| {
                Text::quote(format!("{name} = {}", shorten(&written(value), 18)))
            })
            .collect();
        let heading = Text::quote(shorten(&before.heading(clause, matcher.style), 40));
        Some(Matched {
            heading,
            position: matcher.skipped + index,
            is_alone: matcher.skipped + matcher.clauses.len() == 1,
            bindings,
        })
    }

    fn told(&self, noun: &str) -> String {
        let which = if self.is_alone {
            String::new()
        } else {
            format!("{} ", ordinal(self.position))
        };
        let with = if self.bindings.is_empty() {
            String::new()
        } else {
            format!(" with {}", self.bindings.join(", "))
        };
        format!("the {which}{noun} {} matches{with}", self.heading)
    }
}

fn quote(outline: &Outline, id: PartId) -> String {
    Text::quote(shorten(&outline.plain(id), LONGEST_QUOTE))
}

fn all_of(count: usize) -> String {
    if count == 2 {
        "both".into()
    } else {
        format!("all {count}")
    }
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
            Demand::Needed(Consumer::BuiltIn(prim), position) => match prim {
                Prim::Guard => "a guard must be decided: ".into(),
                Prim::If | Prim::IfFunction => {
                    format!("{} needs its condition: ", Text::quote(prim.name()))
                }
                _ if prim.arity() == 1 => {
                    format!("{} needs its argument: ", Text::quote(prim.name()))
                }
                _ => format!(
                    "{} needs its {} argument: ",
                    Text::quote(prim.name()),
                    ordinal(position)
                ),
            },
            Demand::Guarding(prim, position) => {
                format!(
                    "{} in a guard needs its {} argument: ",
                    Text::quote(prim.name()),
                    ordinal(position)
                )
            }
            Demand::Needed(Consumer::Function(name), position) => {
                format!(
                    "a pattern of {} needs its {} argument: ",
                    Text::quote(name),
                    ordinal(position)
                )
            }
            Demand::Needed(Consumer::Pattern, _) => "a pattern needs this value: ".into(),
            Demand::Argument => "arguments come first: ".into(),
            Demand::Function => "the function's body comes first: ".into(),
            Demand::Chosen => "by hand: ".into(),
            Demand::Body => "under a λ: ".into(),
            Demand::Branch => "only branches are left to reduce: ".into(),
        }
    }

    fn what(&self, root: PartId) -> String {
        let before = self.before;
        let child = |position: usize| {
            before
                .children(root)
                .get(position)
                .map_or(root, |&child| before.direct(child))
        };
        match (self.redex, &before[root].kind) {
            (Redex::Beta, _) => match before[child(0)].kind {
                PartKind::Lam(parameter) => self.binding(parameter, child(0), child(1), "argument"),
                _ => "the function is applied to its argument".into(),
            },
            (Redex::Let, PartKind::Form(shape)) if matches!(before[child(0)].kind, PartKind::Form(ref bound) if bound.function_name().is_some()) =>
            {
                format!(
                    "the local function {} is defined",
                    Text::quote(shape.binders(1)[0])
                )
            }
            (Redex::Let, _) if before.binds_a_pattern(root) => {
 "the right side of the pattern binding is put where its variables can select from it".into() }
(Redex::Let, PartKind::Form(shape)) => {
                self.binding(shape.binders(1)[0], root, child(0), "term")
            }
            (Redex::LetRec, PartKind::Form(shape)) => {
                let names = shape
                    .binders(0)
                    .iter()
                    .map(Text::quote)
                    .collect::<Vec<_>>()
                    .join(", ");
                match (self.is_graph(), shape.binders(0).len()) {
                    (true, 1) => format!("{names} becomes one node that every use points at"),
                    (true, _) => format!("{names} each become one node that every use points at"),
                    (false, 1) => format!(
                        "{names} now stands for its definition, and stays a name until it is needed"
                    ),
                    (false, _) => format!(
                        "{names} now stand for their definitions, and stay names until needed"
                    ),
                }
            }
            (Redex::Let | Redex::LetRec, _) => "the names are bound".into(),
            (Redex::Member | Redex::Unfold(_), _) => {
                format!("{} is replaced by its definition", quote(before, root))
            }
            (Redex::Fix, _) if self.is_graph() => {
                format!(
                    "{} ties a knot, so that the root now applies the function to the root itself",
                    quote(before, child(0))
                )
            }
            (Redex::Fix, _) => match before[child(1)].kind {
                PartKind::Lam(parameter) => format!(
                    "{} unrolls once, and {} in its body becomes this whole fixed point again",
                    quote(before, child(0)),
                    Text::quote(parameter)
                ),
                _ => format!(
                    "{} unrolls once, and its function is given this whole fixed point again",
                    quote(before, child(0))
                ),
            },
            (Redex::Eta, _) => {
                format!(
                    "{} only passes its argument on, so it is that function itself",
                    quote(before, root)
                )
            }
            (Redex::Church(_), _) => {
                format!(
                    "{} is used as a function, so it becomes its Church encoding",
                    quote(before, child(0))
                )
            }
            (Redex::Mismatch, _) => {
                format!(
                    "{} does not match the pattern, which gives {}",
                    quote(before, child(1)),
                    Text::quote("FAIL")
                )
            }
            (Redex::Clause { style, .. }, _) => {
                self.matched.as_ref().map_or_else(String::new, |matched| {
                    matched.told(match style {
                        MatchStyle::Equations(_) => "equation",
                        MatchStyle::Case => "alternative",
                        MatchStyle::Lambda => "pattern",
                    })
                })
            }
            (Redex::BuiltIn(prim, result), _) => self.built_in(*prim, result, root),
        }
    }

    /// `name`, which `binder` binds, is given `value`.
    fn binding(&self, name: Name, binder: PartId, value: PartId, noun: &str) -> String {
        let is_a_cycle = Some(value) == self.before.find(|marks| marks.has(Mark::Redex));
        let quoted = self
            .before
            .tag_label(value)
            .filter(|_| is_a_cycle)
            .map_or_else(|| quote(self.before, value), Text::quote);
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
        let (mut seen, mut count) = (rustc_hash::FxHashSet::from_iter([binder]), 0);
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

    fn built_in(&self, prim: Prim, result: &Template<R>, root: PartId) -> String {
        let before = self.before;
        let (_, applications) = before.spine(root, |_| false);
        let first = applications.first().map_or(root, |&application| {
            before.direct(before.argument(application))
        });
        let is_true = matches!(&before[first].kind, PartKind::Atom(Atom::Con(constructor)) if constructor.truth() == Some(true));
        let (redex, first) = (quote(before, root), quote(before, first));
        match (prim, result) {
            (Prim::If | Prim::IfFunction, _) => {
                format!(
                    "the condition is {first}, so only the {} branch is kept",
                    Text::quote(if is_true { "then" } else { "else" })
                )
            }
            (Prim::Guard, _) if is_true => "the guard holds, so its right side is taken".into(),
            (Prim::Guard, _) => "the guard fails, so what comes after it is tried".into(),
            (Prim::And | Prim::Or, Template::Atom(_)) => {
                format!(
                    "{first} settles {}, so its right side is never evaluated",
                    Text::quote(prim.name())
                )
            }
            (Prim::And | Prim::Or, _) => format!(
                "{first} leaves {} to its right side",
                Text::quote(prim.name())
            ),
            (Prim::Seq, _) => format!(
                "{first} is evaluated, so {} gives its second argument",
                Text::quote("seq")
            ),
            (Prim::FatBar, _)
                if before.plain(before.argument(applications[0])) == Prim::Fail.name() =>
            {
                "the left side failed to match, so the right side is tried".into()
            }
            (Prim::FatBar, _) => "the left side did not fail, so the right side is dropped".into(),
            _ if let Some(right) = prim.rewrite(
                |position| ["a", "b", "c", "d"][position].to_string(),
                |f, x| {
                    if x.contains(' ') {
                        format!("{f} ({x})")
                    } else {
                        format!("{f} {x}")
                    }
                },
            ) =>
            {
                let left = [prim.name(), "a", "b", "c", "d"][..=prim.arity()].join(" ");
                format!(
                    "{redex} follows the rule {}",
                    Text::quote(format!("{left} = {right}"))
                )
            }
            (Prim::Fail, _) => format!("{} applied to anything is still {0}", Text::quote("FAIL")),
            (_, Template::App(_)) if prim.fixity().is_some() || prim == Prim::Compare => {
                format!("the constructors in {redex} agree, so their fields are compared next")
            }
            _ => match self.result() {
                Some(result) => format!("{redex} is {}", quote(self.after, result)),
                None => format!("{redex} is computed"),
            },
        }
    }

    fn overwriting(&self, root: PartId) -> String {
        if !self.is_graph() || matches!(self.redex, Redex::Fix) {
            return String::new();
        }
        let edges = self
            .before
            .ids()
            .filter(|&id| self.before.direct(id) == id)
            .flat_map(|id| self.before.children(id))
            .filter(|&&child| self.before.direct(child) == root);
        let is_indirection = self
            .result()
            .is_some_and(|result| matches!(self.after[result].kind, PartKind::Indirection));
        match (self.before.tag_label(root), is_indirection, self.redex) {
            (Some(tag), false, _) if let count @ 2.. = edges.count() => {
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

    fn renaming(&self) -> String {
        let binders = |outline: &Outline, wanted: fn(Marks) -> bool| -> Vec<Name> {
            let parts = outline.ids().filter(|&id| wanted(outline[id].marks));
            parts
                .filter_map(|id| {
                    if let PartKind::Lam(name) = outline[id].kind {
                        Some(name)
                    } else {
                        None
                    }
                })
                .collect()
        };
        let respelled = |outline| binders(outline, |marks| marks.has(Mark::Respelled));
        let (earlier, now) = (
            binders(self.before, |_| true),
            binders(self.after, |_| true),
        );
        let mut changes: Vec<(&str, Name)> = self
            .renamings
            .iter()
            .map(|renaming| (renaming.from.as_str(), renaming.to))
            .collect();
        changes.extend(
            respelled(self.after)
                .into_iter()
                .filter(|name| !earlier.contains(name))
                .map(|name| (name.stem(), name)),
        );
        changes.dedup();
        let told =
            |(from, to): &(&str, Name)| format!("{} to {}", Text::quote(from), Text::quote(to));
        let restored = respelled(self.before).into_iter().find(|name| {
            !now.contains(name)
                && now.contains(&Name::new(name.stem()))
                && !earlier.contains(&Name::new(name.stem()))
        });
        match (&changes[..], restored) {
            ([], None) => String::new(),
            ([], Some(name)) => format!(
                " {} can be written {} again.",
                Text::quote(name),
                Text::quote(name.stem())
            ),
            ([(from, to)], _) => format!(
                " The binder {0} is renamed {1}, so as not to capture another {0}.",
                Text::quote(from),
                Text::quote(to)
            ),
            _ => format!(
                " Binders are renamed so as not to capture: {}.",
                changes
                    .iter()
                    .take(4)
                    .map(told)
                    .collect::<Vec<_>>()
                    .join(", ")
            ),
        }
    }
}
