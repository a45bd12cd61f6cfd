//! The leaves of a term that are not bound variables.

use std::sync::Arc;

use super::{Constructor, DefinitionId, Integer, Name, Prim};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Atom {
    Int(Integer),
    Char(char),
    Con(Arc<Constructor>),
    Prim(Prim),
    /// The name of a top-level definition.
    Global(DefinitionId, Name),
    /// A variable that nothing binds, and that no binder may capture.
    Free(Name),
    /// In a term that is only shown: an address or a hole.
    Placeholder(Arc<str>),
    /// In a stage that is only printed: a function that `.lam` derives from this constructor's type.
    Accessor(Name, Arc<Constructor>),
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

impl From<Arc<Constructor>> for Atom {
    fn from(constructor: Arc<Constructor>) -> Atom {
        Atom::Con(constructor)
    }
}

impl From<bool> for Atom {
    fn from(truth: bool) -> Atom {
        Atom::Con(Constructor::boolean(truth))
    }
}
