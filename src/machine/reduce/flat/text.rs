//! A flat term as text, in one pass from left to right.

use std::iter::repeat_n;

use rustc_hash::FxHashSet;

use super::{Flat, Item};
use crate::term::Name;

/// Where an item stands in its parent.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Whole,
    Body,
    Function,
    Argument,
}

impl Flat {
    /// `None` if a name needs quoting.
    pub(super) fn text(&self) -> Option<String> {
        let mut text = String::with_capacity(2 * self.len());
        let mut around: Vec<&str> = Vec::new();
        let mut spellings = self.spellings().into_iter();
        // Where the next item stands, how many lambdas are around it, and how many brackets close
        // after it.
        let mut pending = vec![(Place::Whole, 0, 0usize)];
        // The parameters of the λ being written.
        let mut together = FxHashSet::default();
        for &item in &self.items {
            let (place, depth, mut closing) = pending.pop()?;
            around.truncate(depth);
            text.push_str(separator(item, place));
            if needs_brackets(item, place) {
                text.push('(');
                closing += 1;
            }
            let word = match item {
                Item::Application => {
                    pending.push((Place::Argument, depth, closing));
                    pending.push((Place::Function, depth, 0));
                    continue;
                }
                Item::Lambda(_) => {
                    let parameter = unquoted(spellings.next()?)?;
                    around.push(parameter);
                    // Nested lambdas share one λ, as long as their parameters differ.
                    let opening = match place {
                        Place::Body if parameter == "_" || !together.contains(parameter) => " ",
                        Place::Body => ". λ",
                        _ => "λ",
                    };
                    if opening != " " {
                        together = FxHashSet::default();
                    }
                    together.insert(parameter);
                    text.extend([opening, parameter]);
                    pending.push((Place::Body, depth + 1, closing));
                    continue;
                }
                Item::Variable(level) => around[level as usize],
                Item::Atom(atom) => unquoted(self.free_name(atom)?)?,
            };
            text.push_str(word);
            text.extend(repeat_n(')', closing));
        }
        Some(text)
    }
}

/// What is written before an item.
fn separator(item: Item, place: Place) -> &'static str {
    match place {
        Place::Argument => " ",
        Place::Body if !matches!(item, Item::Lambda(_)) => ". ",
        _ => "",
    }
}

fn needs_brackets(item: Item, place: Place) -> bool {
    match item {
        Item::Application => place == Place::Argument,
        Item::Lambda(_) => matches!(place, Place::Function | Place::Argument),
        Item::Variable(_) | Item::Atom(_) => false,
    }
}

/// The name, if it can be written as it is.
fn unquoted(name: Name) -> Option<&'static str> {
    let is_plain = |c: char| c != 'λ' && (c.is_alphanumeric() || "_'?".contains(c));
    let word = name.as_str();
    word.chars().all(is_plain).then_some(word)
}
