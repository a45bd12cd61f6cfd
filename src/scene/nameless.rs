//! A hash that is the same for terms that differ only in the names of their bound variables, that
//! is, for α-equivalent ones. A variable is hashed as the number of the part that binds it.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::outline::{Outline, PartId, PartKind, ShownBinder};
use super::print::leaf;
use crate::term::{Atom, Name, Shape, ShapeKind};

/// What the walk knows of a part that it has entered.
#[derive(Clone, Copy, Default)]
struct Entered {
    /// How many parts had been entered by then.
    number: u32,
    /// The position of the child that is being visited.
    child: usize,
}

enum Sort {
    Application,
    Lambda,
    Form,
    BoundVariable,
    Leaf,
    Nil,
    Constructor,
}

/// What is hashed of one part: its sort, and a number and a text that tell it from others of that
/// sort.
type Token = (Sort, u32, Option<String>);

impl Outline {
    /// A hash of the term that ignores the names of bound variables. The outline must be a tree.
    pub fn nameless(&self) -> u128 {
        let mut hashers = [0u8, 1].map(|seed| {
            let mut hasher = DefaultHasher::new();
            seed.hash(&mut hasher);
            hasher
        });
        let mut pending = vec![(Outline::ROOT, Outline::ROOT, 0)];
        let mut entered = vec![Entered::default(); self.parts.len()];
        let mut count = 0;
        while let Some((id, parent, position)) = pending.pop() {
            count += 1;
            entered[parent.0 as usize].child = position;
            entered[id.0 as usize].number = count;
            let (sort, number, spelling) = token(self, id, &entered);
            let hashed = (sort as u8, number, spelling);
            for hasher in &mut hashers {
                hashed.hash(hasher);
            }
            for (position, &child) in self.children(id).iter().enumerate() {
                pending.push((child, id, position));
            }
        }
        let [high, low] = hashers.map(|hasher| u128::from(hasher.finish()));
        high << 64 | low
    }
}

fn token(outline: &Outline, id: PartId, entered: &[Entered]) -> Token {
    match &outline[id].kind {
        PartKind::App => (Sort::Application, 0, None),
        PartKind::Lam(_) => (Sort::Lambda, 0, None),
        PartKind::Form(shape) => {
            let children = outline.children(id).len() as u32;
            (Sort::Form, children, Some(without_names(shape)))
        }
        PartKind::Var {
            name,
            binder: ShownBinder::Part(binder),
        } => {
            let Entered { number, child } = entered[binder.0 as usize];
            let among: &[Name] = match &outline[*binder].kind {
                PartKind::Form(shape) => shape.binders(child),
                _ => &[],
            };
            let place = among.iter().position(|other| other == name);
            (
                Sort::BoundVariable,
                number,
                place.map(|place| place.to_string()),
            )
        }
        // An empty string is an empty list.
        _ if outline.is_nil(id) => (Sort::Nil, 0, None),
        // The order of constructors decides how they compare.
        PartKind::Atom(Atom::Con(constructor)) => {
            let name = constructor.name.to_string();
            (Sort::Constructor, constructor.index as u32, Some(name))
        }
        kind => {
            let spelling = leaf(kind, &outline.style).map(|(spelling, _)| spelling);
            (Sort::Leaf, 0, spelling)
        }
    }
}

fn without_names(shape: &Shape) -> String {
    let patterns: Option<Vec<_>> = shape.as_match().map(|matcher| {
        matcher
            .clauses
            .iter()
            .map(|clause| &clause.patterns)
            .collect()
    });
    let member = match shape.kind {
        ShapeKind::Member { member, .. } => Some(member),
        _ => None,
    };
    format!("{:?}", (shape.is_group(), member, patterns))
}
