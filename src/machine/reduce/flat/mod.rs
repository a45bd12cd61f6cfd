//! A result as a row of nodes in prefix order. A large pure term is written straight from that,
//! since an outline of it would take many times the memory.
//!
//! A variable is given by its *level*: the number of lambdas around the lambda that binds it.
//!
//! - `text`: writing the row out
//! - `spelling`: renaming the parameters that would capture
//! - `unfinished`: a row that is only the beginning of a term
//! - `linked`: the row as ordinary nodes, for what only the general printer can write

mod linked;
mod spelling;
mod text;
mod unfinished;

use std::hash::{BuildHasher, Hash, Hasher};

use linked::Linked;
use rustc_hash::{FxHashMap, FxSeededState};

use super::answer::{LARGEST_NAMED, as_term, too_large};
use crate::machine::{Answer, End, LastLine};
use crate::scene::{Key, MOST_TEXT, Nodes};
use crate::term::{Atom, Name, Node, Output, Program};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Item {
    Application,
    Lambda(Name),
    /// The variable of the lambda that has this many around it.
    Variable(u32),
    /// An index into the atoms.
    Atom(u32),
}

#[derive(Clone, Default)]
pub struct Flat {
    items: Vec<Item>,
    atoms: Vec<Atom>,
}

impl Flat {
    #[inline]
    pub fn len(&self) -> usize {
        self.items.len()
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&self.items[..])
    }

    #[inline]
    pub fn push_application(&mut self) {
        self.items.push(Item::Application);
    }

    pub fn push_lambda(&mut self, parameter: Name) {
        self.items.push(Item::Lambda(parameter));
    }

    #[inline]
    pub fn push_variable(&mut self, level: u32) {
        self.items.push(Item::Variable(level));
    }

    pub fn push_atom(&mut self, atom: Atom) {
        self.items.push(Item::Atom(self.atoms.len() as u32));
        self.atoms.push(atom);
    }

    /// `None` unless the term is pure.
    pub fn of<N: Nodes>(nodes: &N, root: &N::Ref, program: &Program) -> Option<Flat> {
        if !program.style.is_lambda() {
            return None;
        }
        let mut flat = Flat::default();
        let mut pending = vec![(root, 0)];
        // The binders around the node in hand, and the levels at which each of them stands.
        let mut around = Vec::new();
        let mut levels: FxHashMap<(Option<Key>, Name), Vec<u32>> = FxHashMap::default();
        while let Some((at, depth)) = pending.pop() {
            for binder in around.drain(depth..) {
                levels.entry(binder).or_default().pop();
            }
            match nodes.node(at) {
                Node::App([function, argument]) => {
                    flat.push_application();
                    pending.extend([(argument, depth), (function, depth)]);
                }
                Node::Lam(lambda, body) => {
                    flat.push_lambda(lambda.parameter);
                    around.push((nodes.identity(at), lambda.parameter));
                    levels.entry(around[depth]).or_default().push(depth as u32);
                    pending.push((body, depth + 1));
                }
                Node::Var(name)
                    if let Some(&level) = levels
                        .get(&(nodes.binder(at), *name))
                        .and_then(|levels| levels.last()) =>
                {
                    flat.push_variable(level)
                }
                Node::Var(name) | Node::Atom(Atom::Free(name)) => flat.push_atom(Atom::Free(*name)),
                _ => return None,
            }
        }
        Some(flat)
    }

    pub fn answer(&self, program: &Program, output: Output, memory: usize) -> Result<Answer, End> {
        let by_outline = || {
            let linked = Linked::new(self, &program.style);
            as_term(&linked, &Linked::ROOT, program, output.type_rep, memory).ok_or_else(too_large)
        };
        let is_constant = |atom: &Atom| !matches!(atom, Atom::Free(_));
        if self.len() <= LARGEST_NAMED || self.atoms.iter().any(is_constant) {
            return by_outline();
        }
        if let Some(readings) = self.readings()
            && let Some(result) = self.text()
        {
            if result.len() > MOST_TEXT {
                return Err(too_large());
            }
            return Ok(Answer {
                result,
                readings,
                nameless: self.nameless(),
                last_line: LastLine::Ended,
            });
        }
        let answer = by_outline()?;
        Ok(Answer {
            nameless: self.nameless(),
            ..answer
        })
    }

    /// A hash that ignores the names of bound variables.
    fn nameless(&self) -> u128 {
        let mut hashers = [1, 2].map(|seed| FxSeededState::with_seed(seed).build_hasher());
        for item in &self.items {
            let number = match *item {
                Item::Application => 0,
                Item::Lambda(_) => 1,
                Item::Variable(level) => 2 + 2 * u64::from(level),
                Item::Atom(atom) => {
                    3 + 2 * self
                        .free_name(atom)
                        .map_or(0, |name| u64::from(name.number()))
                }
            };
            for hasher in &mut hashers {
                number.hash(hasher);
            }
        }
        u128::from(hashers[0].finish()) << 64 | u128::from(hashers[1].finish())
    }

    /// The number that it is the Church encoding of, if any. `None` if it may be a pair or a list.
    fn readings(&self) -> Option<Vec<String>> {
        use Item::{Application, Lambda, Variable};
        match &self.items[..] {
            [Lambda(_), Lambda(_), calls @ .., Variable(1)]
                if calls
                    .chunks(2)
                    .all(|call| call == [Application, Variable(0)]) =>
            {
                Some(vec![(calls.len() / 2).to_string()])
            }
            [
                Lambda(_),
                Application,
                Application,
                Variable(0),
                Lambda(_),
                ..,
            ]
            | [
                Lambda(_),
                Lambda(_),
                Application,
                Application,
                Variable(0),
                Lambda(_),
                ..,
            ] => None,
            _ => Some(Vec::new()),
        }
    }

    fn free_name(&self, atom: u32) -> Option<Name> {
        if let Atom::Free(name) = self.atoms[atom as usize] {
            Some(name)
        } else {
            None
        }
    }
}
