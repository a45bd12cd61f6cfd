//! How the parameters of a flat term are written. The rule is the same as in an outline: one that
//! would capture a variable of the same name gets a prime.

use rustc_hash::FxHashMap;

use super::{Flat, Item};
use crate::term::Name;

/// The parameter of one lambda. Parameters are numbered in the order in which they are met.
struct Parameter {
    name: Name,
    /// The nearest parameter of the same name around it.
    outer: Option<usize>,
    captures: bool,
}

/// The parameters of one name that are in scope, innermost last.
#[derive(Default)]
struct InScope {
    all: Vec<usize>,
    /// Those that have not been caught capturing.
    innocent: Vec<usize>,
}

/// It has an entry for every name in the term, bound or free.
type Scopes = FxHashMap<Name, InScope>;

impl Flat {
    /// How each lambda's parameter is written, in order.
    pub(super) fn spellings(&self) -> Vec<Name> {
        let (parameters, scopes) = self.find_captures();
        // Each spelling, and which variant of its name it is.
        let mut chosen: Vec<(Name, usize)> = Vec::new();
        // The name that each new spelling stands for.
        let mut claimed = FxHashMap::default();
        for Parameter {
            name,
            outer,
            captures,
        } in parameters
        {
            let mut spelling = name;
            let mut variant = outer.map_or(0, |outer| chosen[outer].1);
            if captures {
                while scopes.contains_key(&spelling)
                    || *claimed.entry(spelling).or_insert(name) != name
                {
                    variant += 1;
                    spelling = name.variant(variant);
                }
            }
            chosen.push((spelling, variant));
        }
        chosen.into_iter().map(|(spelling, _)| spelling).collect()
    }

    /// A parameter captures if it stands between a variable of its name and that variable's binder.
    fn find_captures(&self) -> (Vec<Parameter>, Scopes) {
        let mut scopes = Scopes::default();
        let mut parameters: Vec<Parameter> = Vec::new();
        let mut around: Vec<usize> = Vec::new();
        for (item, depth) in self.with_depths() {
            for left in around.drain(depth..).rev() {
                let scope = scopes.entry(parameters[left].name).or_default();
                scope.all.pop_if(|last| *last == left);
                scope.innocent.pop_if(|last| *last == left);
            }
            let (name, binder) = match item {
                Item::Lambda(name) => {
                    let scope = scopes.entry(name).or_default();
                    let number = parameters.len();
                    parameters.push(Parameter {
                        name,
                        outer: scope.all.last().copied(),
                        captures: false,
                    });
                    around.push(number);
                    scope.all.push(number);
                    scope.innocent.push(number);
                    continue;
                }
                Item::Variable(level) => {
                    let binder = around[level as usize];
                    if parameters[binder].captures {
                        // It gets a new name, which nothing inside it can capture.
                        continue;
                    }
                    (parameters[binder].name, Some(binder))
                }
                Item::Atom(atom) if let Some(name) = self.free_name(atom) => (name, None),
                _ => continue,
            };
            let innocent = &mut scopes.entry(name).or_default().innocent;
            while let Some(between) = innocent.pop_if(|number| Some(*number) > binder) {
                parameters[between].captures = true;
            }
        }
        (parameters, scopes)
    }

    /// Each item with the number of lambdas around it.
    pub(super) fn with_depths(&self) -> impl Iterator<Item = (Item, usize)> {
        let mut next = 0;
        // The depth of each argument that is still to come.
        let mut arguments = Vec::new();
        self.items.iter().map(move |&item| {
            let depth = next;
            match item {
                Item::Application => arguments.push(depth),
                Item::Lambda(_) => next += 1,
                Item::Variable(_) | Item::Atom(_) => next = arguments.pop().unwrap_or(0),
            }
            (item, depth)
        })
    }
}
