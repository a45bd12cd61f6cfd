//! A row that is only the beginning of a term.

use super::{Flat, Item};
use crate::source::Span;
use crate::term::{Name, Term};

impl Flat {
    /// The term that starts as this row, and has the subterms `rest` after it, the nearest last.
    pub fn completed(&self, rest: Vec<Term>) -> Term {
        let span = Span::NONE;
        let mut variables = self.variables();
        let mut built = rest;
        for &item in self.items.iter().rev() {
            let mut child = || built.pop().expect("the rest completes the row");
            let term = match item {
                Item::Application => Term::app(child(), child(), span),
                Item::Lambda(parameter) => Term::lam(parameter, child(), span),
                Item::Variable(_) => Term::var(variables.pop().expect("each has a name"), span),
                Item::Atom(atom) => Term::atom(self.atoms[atom as usize].clone(), span),
            };
            built.push(term);
        }
        built.swap_remove(0)
    }

    /// The name of each variable, in order.
    fn variables(&self) -> Vec<Name> {
        let mut around = Vec::new();
        let mut names = Vec::new();
        for (item, depth) in self.with_depths() {
            around.truncate(depth);
            match item {
                Item::Lambda(parameter) => around.push(parameter),
                Item::Variable(level) => names.push(around[level as usize]),
                Item::Application | Item::Atom(_) => {}
            }
        }
        names
    }
}
