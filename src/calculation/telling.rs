//! A step of a calculation in words: why it was needed, what it did, and what became shared.

use super::reason::{Binder, Guard, Law};
use super::{Change, Context, Line};
use crate::machine::values::{need_of_a_built_in, need_of_a_function};
use crate::machine::{Account, End, Order, Status};
use crate::scene::{Mark, Marks, Outline, PartId, PartKind, Scene, Text, all_of, shorten};
use crate::source::Span;
use crate::term::child::ARGUMENT;
use crate::term::{Atom, MatchStyle, Name, Pattern};

const LONGEST_QUOTE: usize = 32;

fn quote(text: &str) -> String {
    Text::quote(shorten(text, LONGEST_QUOTE))
}

impl Context {
    /// The scenes are those of [`Line::before`](super::Line::before),
    /// [`Line::application`](super::Line::application) and the line itself.
    pub fn account(&self, change: &Change, scenes: [&Scene; 3], order: Order) -> Option<Account> {
        let [before, application, after] = scenes.map(|scene| scene.outline.as_ref());
        let (before, application, after) = (before?, application?, after?);
        let root = before.find(Marks::is_next).unwrap_or(Outline::ROOT);
        let bindings = bindings(application, after, &change.reason.law);
        let mut sentence = self.what(change, application, after, &bindings);
        if let Some(owner) = self.owner(&change.reason) {
            sentence = format!("{sentence}, in {}", Text::quote(owner));
        }
        if let (Some(_), Some(result)) = (change.was_at, after.find(Marks::is_last)) {
            let (whole, result) = (
                quote(&before.as_it_stands(root)),
                quote(&after.plain(result)),
            );
            sentence = format!("{sentence}, and {whole} becomes {result}");
        }
        if let Some(why) = self.why(before, order) {
            sentence = format!("{why}: {sentence}");
        }
        if let Some(first) = sentence.get_mut(..1) {
            first.make_ascii_uppercase();
        }
        sentence.push('.');
        sentence.extend(sharing(before, root, after));
        Some(Account {
            event: change.event,
            redex: before.as_it_stands(root),
            sentence: Text::prose(&sentence),
            bindings,
        })
    }

    /// What the nearest call around the redex wants of it.
    fn why(&self, before: &Outline, order: Order) -> Option<String> {
        let way = before.way_to_redex();
        let mut is_inside_data = false;
        for &application in way.iter().rev().skip(1) {
            let is_argument = before[application].onward.map(usize::from) == Some(ARGUMENT);
            if !matches!(before[application].kind, PartKind::App) || !is_argument {
                continue;
            }
            let (head, applications) = before.spine(application, |_| false);
            let position = applications.len() - 1;
            return match &before[head].kind {
                PartKind::Atom(Atom::Con(_)) => {
                    is_inside_data = true;
                    continue;
                }
                PartKind::Atom(Atom::Prim(prim)) => Some(need_of_a_built_in(*prim, position)),
                _ if order == Order::Applicative => Some("arguments come first".into()),
                _ if before.starts_with_a_generator(application) => {
                    Some("the comprehension must see whether its list is empty".into())
                }
                PartKind::Atom(Atom::Global(id, name)) => {
                    let matcher = self.program.definition(*id).equations()?.shape.as_match()?;
                    Some(need_of_a_function(*name, matcher, position, is_inside_data))
                }
                PartKind::Function(name) => {
                    Some(format!("a pattern of {} needs this", Text::quote(name)))
                }
                PartKind::Form(_) => Some("a pattern needs this".into()),
                _ => None,
            };
        }
        None
    }

    fn what(
        &self,
        change: &Change,
        before: &Outline,
        after: &Outline,
        bindings: &[String],
    ) -> String {
        let root = before.find(Marks::is_next).unwrap_or(Outline::ROOT);
        let call = quote(&before.plain(root));
        // The result of the call itself is out of sight if the step went on above it.
        let result = after
            .find(Marks::is_last)
            .filter(|_| change.was_at.is_none())
            .map(|result| quote(&after.plain(result)));
        let is_quiet = self.library.is_quiet(change.event.span);
        match (&change.reason.law, result) {
            (Law::Operation(_), Some(result)) => format!("{call} is {result}"),
            (Law::Applies(_), Some(result)) if is_quiet => format!("{call} is {result}"),
            (Law::Applies(binder), Some(result))
                if quote(&self.heading(binder)) == call && change.reason.guard.is_none() =>
            {
                format!("{call} is {result}, by its equation")
            }
            (Law::Operation(_), None) => format!("{call} is computed"),
            (Law::Applies(binder), _) => self.application(binder, change.reason.guard, &call),
            (Law::Updates(_), _) => "a new record is built, and the old one stays as it is".into(),
            (Law::Throws, _) => "the exception goes to the nearest handler".into(),
            (Law::Let, _) => format!("the names of the {} are bound", Text::quote("let")),
            (Law::Unfolds(name), _) => {
                format!("{} is replaced by its definition", Text::quote(name))
            }
            (Law::Draws(_), _) if !bindings.is_empty() => {
                format!("the comprehension tries {}", quote(&bindings.join(", ")))
            }
            (Law::Draws(_), _) => "the comprehension tries its next element".into(),
            (Law::RunsOut(_), _) => "the comprehension has no element left to try".into(),
        }
    }

    fn application(&self, binder: &Binder, guard: Option<Guard>, call: &str) -> String {
        let heading = quote(&self.heading(binder));
        let fitting = match binder.style() {
            MatchStyle::Equations(_) => format!("{call} fits the equation {heading}"),
            MatchStyle::Case => format!("the alternative {heading} fits"),
            MatchStyle::Lambda => format!("the lambda takes its argument as {heading}"),
        };
        match guard {
            Some(guard @ Guard::Holds(_)) => {
                format!("{fitting}, and {} holds", quote(&self.guard(guard)))
            }
            Some(Guard::Otherwise) => format!(
                "{fitting}, and no guard before {} holds",
                Text::quote("otherwise")
            ),
            None => fitting,
        }
    }

    /// An error that the library raises is blamed on the call that the `last` line is about to
    /// make, and on the nearest place around it that the user wrote.
    pub fn blamed(&self, end: &End, last: &Line, scene: &Scene) -> End {
        let mut blamed = end.clone();
        let Some(outline) = &scene.outline else {
            return blamed;
        };
        if end.status == Status::Error && end.span == Span::NONE {
            blamed.span = last.users_call.unwrap_or(end.span);
        }
        if end.status != Status::Error || !self.library.wrote(end.span) {
            return blamed;
        }
        if let Some(call) = outline.find(|marks| marks.has(Mark::Redex)) {
            let call = shorten(&outline.plain(call), 60);
            blamed.reason = format!("`{call}` fails: {}", end.reason);
        }
        let spans = outline
            .way_to_redex()
            .into_iter()
            .rev()
            .map(|part| outline[part].span);
        let mut users =
            spans.filter(|&span| !self.library.wrote(span) && self.sources.locate(span).is_some());
        blamed.span = last.users_call.or(users.next()).unwrap_or(end.span);
        blamed
    }
}

/// What is worth saying of sharing, after a space: that work was done once for several uses, or
/// that it will be.
fn sharing(before: &Outline, root: PartId, after: &Outline) -> Option<String> {
    let is_named = |outline: &Outline, id: PartId| {
        outline[id].tag.is_some() && !outline.children(id).is_empty() && outline.uses(id) > 1
    };
    let was_named = |id: PartId| {
        let mut earlier = before.ids().filter(|&old| before[old].key == after[id].key);
        earlier.any(|old| before[old].tag.is_some())
    };
    let newly_shared = after
        .ids()
        .find(|&id| is_named(after, id) && !was_named(id) && !after.holds_a_pattern(id));
    if let Some(shared) = newly_shared {
        let name = Text::quote(after.mention(shared));
        let all = all_of(after.uses(shared));
        return Some(format!(
            " Now {all} uses of {name} are one node, so its work is done at most once."
        ));
    }
    if !is_named(before, root) || before.holds_a_pattern(root) {
        return None;
    }
    let all = all_of(before.uses(root));
    Some(format!(
        " It was shared, so {all} of its uses get the result."
    ))
}

/// What each variable stands for when the law is applied to the redex of `outline`. A shared part
/// goes by the name that it has `after` the step.
fn bindings(outline: &Outline, after: &Outline, law: &Law) -> Vec<String> {
    let Some(redex) = outline.find(Marks::is_next) else {
        return Vec::new();
    };
    let mut arguments = outline.arguments(redex);
    let binder = match law {
        Law::Applies(binder) => binder,
        Law::Draws(binder) => {
            // The list is the last argument, and its head is the first field of that.
            arguments = arguments
                .last()
                .map_or(Vec::new(), |&list| outline.arguments(list));
            binder
        }
        _ => return Vec::new(),
    };
    let mut found = Vec::new();
    match binder {
        Binder::Variable(name) => found.extend(arguments.first().map(|&value| (*name, value))),
        Binder::Clause(chosen) => {
            let mut names = chosen.clause().binders.iter().copied();
            for (position, pattern) in chosen.clause().patterns.iter().enumerate() {
                bind(
                    outline,
                    pattern,
                    arguments.get(position).copied(),
                    &mut names,
                    &mut found,
                );
            }
        }
    }
    found.retain(|(name, _)| !outline.style().invented.contains(name) && name.as_str() != "_");
    let told = |(name, value): (Name, PartId)| {
        // `x = x` would say nothing.
        let is_it = |&id: &PartId| after[id].tag.is_some() && after[id].key == outline[value].key;
        let mention = match after.ids().find(is_it) {
            Some(shared) if outline[value].tag.is_some() => after.mention(shared),
            _ => outline.mention(value),
        };
        let mention = Some(mention).filter(|mention| mention != name.as_str());
        format!(
            "{name} = {}",
            shorten(
                &mention.unwrap_or_else(|| outline.plain(value)),
                LONGEST_QUOTE
            )
        )
    };
    found.into_iter().map(told).collect()
}

/// `value` is `None` if it is out of sight.
fn bind(
    outline: &Outline,
    pattern: &Pattern,
    value: Option<PartId>,
    names: &mut impl Iterator<Item = Name>,
    found: &mut Vec<(Name, PartId)>,
) {
    match pattern {
        Pattern::Variable => found.extend(names.next().zip(value)),
        Pattern::As(inner) | Pattern::Kept(inner) => {
            found.extend(names.next().zip(value));
            bind(outline, inner, value, names, found);
        }
        Pattern::Strict(inner) => bind(outline, inner, value, names, found),
        Pattern::Data(_, patterns) => {
            let fields = value.map_or(Vec::new(), |value| outline.arguments(value));
            for (position, pattern) in patterns.iter().enumerate() {
                bind(
                    outline,
                    pattern,
                    fields.get(position).copied(),
                    names,
                    found,
                );
            }
        }
        Pattern::Wildcard | Pattern::Literal(_) => {}
    }
}
