//! The leaves of a term that are not bound variables.

use std::sync::Arc;

use super::{
    Associativity, Constructor, DataDeclaration, DefinitionId, Fixity, Integer, IoAction, Name,
    Prim, Real,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Atom {
    Int(Integer),
    Real(Real),
    Char(char),
    Con(Arc<Constructor>),
    Prim(Prim),
    /// The name of a top-level definition.
    Global(DefinitionId, Name),
    /// A variable that nothing binds, and that no binder may capture.
    Free(Name),
    /// In a term that is only shown: an address or a hole.
    Placeholder(Arc<str>),
    /// In a stage that is only printed: a function that `.lam` derives from this constructor's
    /// type.
    Accessor(Name, Arc<Constructor>),
}

impl Atom {
    /// How a built-in groups when it stands between its operands, as a symbol or in backticks.
    pub fn fixity(&self) -> Option<Fixity> {
        match self {
            Atom::Prim(Prim::Div | Prim::Mod | Prim::Quot | Prim::Rem) => Prim::Multiply.fixity(),
            Atom::Prim(Prim::Seq) => Some(Fixity::new(Associativity::Right, 0)),
            Atom::Prim(prim) => prim.fixity(),
            Atom::Con(constructor) => match constructor.data_type {
                DataDeclaration::List => Some(Fixity::CONS),
                DataDeclaration::Action if constructor.action() == Some(IoAction::Then) => {
                    Some(Fixity::THEN)
                }
                _ => None,
            },
            _ => None,
        }
    }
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

impl From<Real> for Atom {
    fn from(x: Real) -> Atom {
        Atom::Real(x)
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
