//! A result as a row of nodes in prefix order. A large pure term is written straight from that, since
//! an outline of it would take many times the memory.

use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxSeededState};

use super::answer::{LARGEST_NAMED, as_term, too_large};
use crate::machine::{Answer, End, LastLine};
use crate::scene::MOST_TEXT;
use crate::scene::{Key, Nodes};

use crate::term::{Atom, Lambda, Name, Node, Output, Program, Site, Style};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Item {
    Application,
    Lambda(Name),
    /// The variable of the lambda that has this many around it.
    Variable(u32),
    Atom(u32),
}

#[derive(Default)]
pub struct Flat {
    items: Vec<Item>,
    atoms: Vec<Atom>,
}

/// The same term as nodes that point at their children.
struct Linked<'a> {
    nodes: Vec<Node<usize>>,
    binders: Vec<usize>,
    style: &'a Rc<Style>,
}

impl Nodes for Linked<'_> {
    type Ref = usize;

    fn node<'a>(&'a self, at: &'a usize) -> &'a Node<usize> {
        &self.nodes[*at]
    }

    fn site(&self, _at: &usize) -> Site {
        Site::default()
    }

    fn style(&self) -> &Rc<Style> {
        self.style
    }

    fn identity(&self, at: &usize) -> Option<Key> {
        Some(Key(*at as u64))
    }

    fn binder(&self, at: &usize) -> Option<Key> {
        Some(Key(self.binders[*at] as u64))
    }
}

impl Flat {
    pub fn len(&self) -> usize {
        self.items.len()
    }

    pub fn push_application(&mut self) {
        self.items.push(Item::Application);
    }

    pub fn push_lambda(&mut self, parameter: Name) {
        self.items.push(Item::Lambda(parameter));
    }

    pub fn push_variable(&mut self, level: u32) {
        self.items.push(Item::Variable(level));
    }

    pub fn push_atom(&mut self, atom: Atom) {
        self.items.push(Item::Atom(self.atoms.len() as u32));
        self.atoms.push(atom);
    }

    /// `None` unless the term is pure.
    pub fn of<N: Nodes>(nodes: &N, root: &N::Ref, program: &Program) -> Option<Flat> {
        program.style.is_lambda().then_some(())?;
        let (mut flat, mut pending, mut around) = (Flat::default(), vec![(root, 0)], Vec::new());
        let mut levels: FxHashMap<(Option<Key>, Name), Vec<u32>> = FxHashMap::default();
        while let Some((at, depth)) = pending.pop() {
            around
                .drain(depth..)
                .for_each(|binder| _ = levels.entry(binder).or_default().pop());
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
        let general = || {
            as_term(
                &self.linked(&program.style),
                &0,
                program,
                output.type_rep,
                memory,
            )
            .ok_or_else(too_large)
        };
        if self.len() <= LARGEST_NAMED
            || self.atoms.iter().any(|atom| !matches!(atom, Atom::Free(_)))
        {
            return general();
        }
        let answer = match self
            .readings()
            .and_then(|readings| Some((readings, self.text()?)))
        {
            Some((_, result)) if result.len() > MOST_TEXT => return Err(too_large()),
            Some((readings, result)) => Answer {
                result,
                readings,
                nameless: 0,
                last_line: LastLine::Ended,
            },
            None => general()?,
        };
        Ok(Answer {
            nameless: self.nameless(),
            ..answer
        })
    }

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
            hashers.iter_mut().for_each(|hasher| number.hash(hasher));
        }
        u128::from(hashers[0].finish()) << 64 | u128::from(hashers[1].finish())
    }

    /// `None` if it may be a pair or a list.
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

    /// Each item with the number of lambdas around it.
    fn with_depths(&self) -> impl Iterator<Item = (Item, usize)> {
        self.items
            .iter()
            .scan((0, Vec::new()), |(next, waiting), &item| {
                let depth = *next;
                match item {
                    Item::Application => waiting.push(depth),
                    Item::Lambda(_) => *next += 1,
                    _ => *next = waiting.pop().unwrap_or(0),
                }
                Some((item, depth))
            })
    }

    fn free_name(&self, atom: u32) -> Option<Name> {
        if let Atom::Free(name) = self.atoms[atom as usize] {
            Some(name)
        } else {
            None
        }
    }

    /// How each lambda's parameter is written, by the same rule as in an outline: one that would capture gets a prime.
    fn spellings(&self) -> Vec<Name> {
        struct FlatBinding {
            name: Name,
            outer: Option<usize>,
            captures: bool,
        }
        // For each name: the bindings in scope, and those of them that have not been caught capturing.
        let mut scopes: FxHashMap<Name, [Vec<usize>; 2]> = FxHashMap::default();
        let (mut bindings, mut around) = (Vec::<FlatBinding>::new(), Vec::<usize>::new());
        for (item, depth) in self.with_depths() {
            for left in around.drain(depth..).rev() {
                scopes
                    .entry(bindings[left].name)
                    .or_default()
                    .iter_mut()
                    .for_each(|stack| _ = stack.pop_if(|last| *last == left));
            }
            let (name, meant) = match item {
                Item::Lambda(name) => {
                    let scope = scopes.entry(name).or_default();
                    around.push(bindings.len());
                    bindings.push(FlatBinding {
                        name,
                        outer: scope[0].last().copied(),
                        captures: false,
                    });
                    scope
                        .iter_mut()
                        .for_each(|stack| stack.push(bindings.len() - 1));
                    continue;
                }
                Item::Variable(level)
                    if let meant = around[level as usize]
                        && !bindings[meant].captures =>
                {
                    (bindings[meant].name, Some(meant))
                }
                Item::Atom(atom) if let Some(name) = self.free_name(atom) => (name, None),
                _ => continue,
            };
            let [_, innocent] = scopes.entry(name).or_default();
            while let Some(between) = innocent.pop_if(|binding| Some(*binding) > meant) {
                bindings[between].captures = true;
            }
        }
        let (mut chosen, mut claimed) = (Vec::<(Name, usize)>::new(), FxHashMap::default());
        for FlatBinding {
            name,
            outer,
            captures,
        } in bindings
        {
            let (mut spelling, mut variant) = (name, outer.map_or(0, |outer| chosen[outer].1));
            while captures
                && (scopes.contains_key(&spelling)
                    || *claimed.entry(spelling).or_insert(name) != name)
            {
                variant += 1;
                spelling = name.variant(variant);
            }
            chosen.push((spelling, variant));
        }
        chosen.into_iter().map(|(spelling, _)| spelling).collect()
    }

    /// `None` if a name needs quoting.
    fn text(&self) -> Option<String> {
        #[derive(Clone, Copy, PartialEq)]
        enum Place {
            Whole,
            Body,
            Function,
            Argument,
        }
        let (mut text, mut around, mut spellings) = (
            String::with_capacity(2 * self.len()),
            Vec::<&str>::new(),
            self.spellings().into_iter(),
        );
        // Where the next item stands, how many lambdas are around it, and how many brackets close after it.
        let mut pending = vec![(Place::Whole, 0, 0usize)];
        let spelling = |name: Name| {
            Some(name.as_str()).filter(|word| {
                word.chars()
                    .all(|c| c != 'λ' && (c.is_alphanumeric() || "_'?".contains(c)))
            })
        };
        for item in &self.items {
            let (place, depth, mut closing) = pending.pop()?;
            around.truncate(depth);
            let is_lambda = matches!(item, Item::Lambda(_));
            text.push_str(match place {
                Place::Argument => " ",
                Place::Body if !is_lambda => ". ",
                _ => "",
            });
            if place == Place::Argument && *item == Item::Application
                || is_lambda && matches!(place, Place::Function | Place::Argument)
            {
                text.push('(');
                closing += 1;
            }
            let word = match *item {
                Item::Application => {
                    pending.extend([
                        (Place::Argument, depth, closing),
                        (Place::Function, depth, 0),
                    ]);
                    continue;
                }
                Item::Lambda(_) => {
                    around.push(spelling(spellings.next()?)?);
                    text.extend([if place == Place::Body { " " } else { "λ" }, around[depth]]);
                    pending.push((Place::Body, depth + 1, closing));
                    continue;
                }
                Item::Variable(level) => around[level as usize],
                Item::Atom(atom) => spelling(self.free_name(atom)?)?,
            };
            text.push_str(word);
            text.extend(std::iter::repeat_n(')', closing));
        }
        Some(text)
    }

    fn linked<'a>(&self, style: &'a Rc<Style>) -> Linked<'a> {
        let mut linked = Linked {
            nodes: Vec::with_capacity(self.len()),
            binders: vec![0; self.len()],
            style,
        };
        // For the next item: the application whose argument it is, and how many lambdas are around it.
        let mut pending: Vec<(Option<usize>, usize)> = vec![(None, 0)];
        let mut around: Vec<(usize, Name)> = Vec::new();
        for (at, item) in self.items.iter().enumerate() {
            let (parent, depth) = pending.pop().unwrap_or_default();
            parent
                .into_iter()
                .for_each(|parent| linked.nodes[parent].children_mut()[1] = at);
            around.truncate(depth);
            let node = match *item {
                Item::Application => {
                    (
                        pending.extend([(Some(at), depth), (None, depth)]),
                        Node::App([at + 1; 2]),
                    )
                        .1
                }
                Item::Lambda(parameter) => {
                    around.push((at, parameter));
                    pending.push((None, depth + 1));
                    Node::Lam(
                        Lambda {
                            parameter,
                            encodes: None,
                        },
                        at + 1,
                    )
                }
                Item::Variable(level) => {
                    (
                        linked.binders[at] = around[level as usize].0,
                        Node::Var(around[level as usize].1),
                    )
                        .1
                }
                Item::Atom(atom) => Node::Atom(self.atoms[atom as usize].clone()),
            };
            linked.nodes.push(node);
        }
        linked
    }
}
