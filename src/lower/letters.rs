//! Deciding whether `fx` is one name or two.

use rustc_hash::FxHashSet;

use super::{Encoding, Input};
use crate::syntax::lam;
use crate::term::{Atom, Name, Node, Notation};

/// Nobody runs letters together in a longer file.
const LONGEST: usize = 1 << 16;

impl Input {
    fn free_names(&self, is_in_letters: bool) -> Option<FxHashSet<Name>> {
        let input = Input { is_in_letters, ..self.clone() };
        let program = input.load(&mut input.sources(), Encoding::BuiltIn).ok()?.program;
        let mut free: FxHashSet<Name> = program.entries.iter().flat_map(|entry| entry.term.free_variables()).collect();
        for (_, definition) in program.own_definitions() {
            definition.body.for_each_node(|node| {
                free.extend(if let Node::Atom(Atom::Free(name)) = node { Some(*name) } else { None })
            });
        }
        Some(free)
    }

    /// Reads letter by letter if that leaves fewer names free. Gives what the user should be told.
    pub fn choose_letters(&mut self) -> Option<String> {
        self.is_in_letters = false;
        (self.notation == Notation::Lambda && self.text.len() <= LONGEST).then_some(())?;
        let both = Input::new(
            "",
            &format!("{}\n{}", self.text, self.expression.as_deref().unwrap_or_default()),
            self.notation,
        );
        let (as_words, parameters) = (self.free_names(false)?, lam::parameters(both.sources().main()));
        (!as_words.is_empty() || parameters.doubtful.is_some()).then_some(())?;
        let as_letters = self.free_names(true)?;
        let spaced = |name: Name| name.as_str().chars().map(String::from).collect::<Vec<_>>().join(" ");
        let example = parameters.doubtful.or(parameters.apart).or_else(|| {
            as_words
                .difference(&as_letters)
                .copied()
                .filter(|name| name.as_str().chars().all(char::is_alphabetic) && name.as_str().chars().count() > 1)
                .min_by_key(|name| name.as_str())
        });
        match (as_letters.len().cmp(&as_words.len()), parameters.apart.is_some()) {
            (std::cmp::Ordering::Less, false) => {
                self.is_in_letters = true;
                let shown = example.map_or(String::new(), |name| format!(", so `{name}` is `{}`", spaced(name)));
                Some(format!("names are read letter by letter{shown}; --words reads them whole"))
            }
            (std::cmp::Ordering::Less, true) | (std::cmp::Ordering::Equal, false)
                if as_letters.len() < as_words.len() || parameters.doubtful.is_some() =>
            {
                example.map(|name| format!("`{name}` is read as one name; --letters reads it as `{}`", spaced(name)))
            }
            _ => None,
        }
    }
}
