//! The leaves of a term that are not bound variables.

use std::rc::Rc;

use super::{Constructor, DefinitionId, Integer, Name, Prim};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Atom {
    Int(Integer),
    Char(char),
    Con(Rc<Constructor>),
    Prim(Prim),
    /// The name of a top-level definition.
    Global(DefinitionId, Name),
    /// A variable that nothing binds, and that no binder may capture.
    Free(Name),
    /// In a stage that is only printed: a function that `.lam` derives from this constructor's type.
    Accessor(Name, Rc<Constructor>),
}

impl From<Prim> for Atom {
    fn from(prim: Prim) -> Atom {
        Atom::Prim(prim)
    }
}

impl From<Integer> for Atom {
    fn from(n: Integer) -> Atom {
        Atom::Int(n)
    }
}

impl From<Rc<Constructor>> for Atom {
    fn from(constructor: Rc<Constructor>) -> Atom {
        Atom::Con(constructor)
    }
}

impl From<bool> for Atom {
    fn from(truth: bool) -> Atom {
        Atom::Con(Constructor::boolean(truth))
    }
}
