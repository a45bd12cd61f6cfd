//! Deciding whether `fx` is one name or two.

use rustc_hash::FxHashSet;

use super::{Checking, Input, LoadOptions, load};
use crate::syntax::lam;
use crate::term::{Atom, Name, Node, Notation};

/// Nobody runs letters together in a longer file.
pub(super) const LONGEST: usize = 1 << 16;

impl Input {
    /// `None` if it cannot be read that way.
    pub(super) fn free_names(&self, is_in_letters: bool) -> Option<FxHashSet<Name>> {
        let input = Input {
            is_in_letters,
            ..self.clone()
        };
        let options = LoadOptions {
            checking: Checking::Untyped,
            ..LoadOptions::default()
        };
        let program = load(&input, &mut input.sources(), options).ok()?.program;
        let mut free: FxHashSet<Name> = program
            .entries
            .iter()
            .flat_map(|entry| entry.term.free_variables())
            .collect();
        for (_, definition) in program.own_definitions() {
            definition.body.for_each_node(|node| {
                if let Node::Atom(Atom::Free(name)) = node {
                    free.insert(*name);
                }
            });
        }
        Some(free)
    }

    /// Reads letter by letter if that leaves fewer names free. Gives what the user should be told.
    pub fn choose_letters(&mut self) -> Option<String> {
        self.is_in_letters = false;
        if self.notation != Notation::Lambda || self.text.len() > LONGEST {
            return None;
        }
        let both = Input::new(
            "",
            &format!(
                "{}\n{}",
                self.text,
                self.expression.as_deref().unwrap_or_default()
            ),
            self.notation,
        );
        let as_words = self.free_names(false)?;
        let parameters = lam::parameters(both.sources().main());
        if as_words.is_empty() && parameters.doubtful.is_none() {
            return None;
        }
        if as_words.contains(&Name::new("lambda")) {
            return Some(
                "`lambda` is read as a free variable here; \
                 a function is written `\\x. e` or `lambda x: e`"
                    .into(),
            );
        }
        let as_letters = self.free_names(true)?;
        // A free word whose first letter alone would be bound, or a free letter that would be.
        let is_suspect = as_words.iter().any(|name| {
            lam::letters_of(name.as_str())
                .first()
                .is_some_and(|&first| !as_letters.contains(&Name::new(first)))
        });
        let spaced = |name: Name| lam::letters_of(name.as_str()).join(" ");
        let example = parameters.doubtful.or(parameters.apart).or_else(|| {
            as_words
                .difference(&as_letters)
                .copied()
                .filter(|name| lam::letters_of(name.as_str()).len() > 1)
                .min_by_key(|name| {
                    (
                        as_letters.contains(&Name::new(lam::letters_of(name.as_str())[0])),
                        name.as_str(),
                    )
                })
        });
        let binds_more = as_letters.len() < as_words.len()
            || lam::runs_letters_together(both.sources().main(), &|name| as_words.contains(&name));
        match (
            as_letters.len().cmp(&as_words.len()),
            parameters.apart.is_some(),
        ) {
            (_, false) if binds_more => {
                self.is_in_letters = true;
                let shown = example.map_or(String::new(), |name| {
                    format!(", so `{name}` is `{}`", spaced(name))
                });
                Some(format!(
                    "names are read letter by letter{shown}; --words reads them whole"
                ))
            }
            (order, is_apart)
                if order.is_lt()
                    || !is_apart
                        && (is_suspect || order.is_eq() && parameters.doubtful.is_some()) =>
            {
                example.map(|name| {
                    format!(
                        "`{name}` is read as one name; --letters reads it as `{}`",
                        spaced(name)
                    )
                })
            }
            _ => None,
        }
    }
}
