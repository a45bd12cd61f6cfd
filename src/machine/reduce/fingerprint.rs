//! A state as a string of numbers that ignores addresses and the names of bound variables.

use rustc_hash::FxHashMap;

use crate::scene::{Key, Nodes};
use crate::term::{Atom, DataDeclaration, Integer, Name, Node, ShapeKind, deep};

/// Each number that starts a node says what follows, so different states never read alike.
enum NodeTag {
    /// A shared node that has been written already.
    Again,
    Bound,
    Free,
    App,
    Lam,
    Form,
    Small,
    Big,
    Real,
    Char,
    Con,
    Prim,
    Global,
}

pub fn of<N: Nodes>(nodes: &N, root: &N::Ref) -> Vec<u32> {
    let mut writer = Writer {
        nodes,
        out: Vec::new(),
        met: FxHashMap::default(),
        bound: FxHashMap::default(),
        binders: 0,
    };
    writer.node(root);
    writer.out
}

struct Writer<'a, N> {
    nodes: &'a N,
    out: Vec<u32>,
    /// Where each graph node was written.
    met: FxHashMap<Key, u32>,
    /// The number of each binder in scope.
    bound: FxHashMap<(Option<Key>, Name), u32>,
    binders: u32,
}

impl<N: Nodes> Writer<'_, N> {
    fn put(&mut self, tag: NodeTag, numbers: &[u32]) {
        self.out.push(tag as u32);
        self.out.extend(numbers);
    }

    fn node(&mut self, at: &N::Ref) {
        let nodes = self.nodes;
        let identity = nodes.identity(at);
        let node = nodes.node(at);
        if let Some(key) = identity
            && !node.children().is_empty()
        {
            let here = self.out.len() as u32;
            let first = *self.met.entry(key).or_insert(here);
            if first != here {
                return self.put(NodeTag::Again, &[first]);
            }
        }
        match node {
            Node::Var(name) => match self.bound.get(&(nodes.binder(at), *name)) {
                Some(&binder) => self.put(NodeTag::Bound, &[binder]),
                None => self.put(NodeTag::Free, &[name.number()]),
            },
            Node::Atom(atom) => write_atom(&mut self.out, atom),
            Node::App(_) => self.put(NodeTag::App, &[]),
            Node::Lam(..) => self.put(NodeTag::Lam, &[]),
            Node::Form(form) => {
                let member = if let ShapeKind::Member { member, .. } = form.shape.kind {
                    member as u32 + 1
                } else {
                    0
                };
                self.put(NodeTag::Form, &[form.shape.identity, member]);
            }
        }
        for (position, child) in node.children().iter().enumerate() {
            let names = node.binders(position);
            let hidden: Vec<_> = names
                .iter()
                .zip(self.binders..)
                .map(|(&name, number)| self.bound.insert((identity, name), number))
                .collect();
            self.binders += names.len() as u32;
            deep(|| self.node(child));
            for (&name, hidden) in names.iter().zip(hidden) {
                match hidden {
                    Some(number) => self.bound.insert((identity, name), number),
                    None => self.bound.remove(&(identity, name)),
                };
            }
        }
    }
}

pub fn write_atom(out: &mut Vec<u32>, atom: &Atom) {
    let mut put = |tag: NodeTag, numbers: &[u32]| out.extend([tag as u32].iter().chain(numbers));
    match atom {
        Atom::Int(Integer::Small(n)) => put(NodeTag::Small, &[*n as u32, (*n >> 32) as u32]),
        Atom::Int(big) => {
            let (_sign, digits) = big.to_big().to_u32_digits();
            put(
                NodeTag::Big,
                &[u32::from(big.is_negative()), digits.len() as u32],
            );
            out.extend(digits);
        }
        Atom::Real(x) => {
            let bits = x.value().to_bits();
            put(
                NodeTag::Real,
                &[x.precision() as u32, bits as u32, (bits >> 32) as u32],
            );
        }
        Atom::Char(c) => put(NodeTag::Char, &[*c as u32]),
        Atom::Con(constructor) => {
            let declaration = if let DataDeclaration::Declared(name) = constructor.data_type {
                name.number() + 1
            } else {
                0
            };
            put(NodeTag::Con, &[declaration, constructor.name.number()]);
        }
        Atom::Placeholder(_) => {}
        Atom::Prim(prim) => put(NodeTag::Prim, &[*prim as u32]),
        Atom::Global(id, _) => put(NodeTag::Global, &[id.0]),
        Atom::Free(name) | Atom::Accessor(name, _) => put(NodeTag::Free, &[name.number()]),
    }
}
