//! The leaves of a term that are not bound variables.

use std::rc::Rc;

use super::{DefinitionId, Integer, Name, Prim};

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

/// The data type that a constructor belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    Bool,
    List,
    Tuple(usize),
    Declared(Name),
}

impl Family {
    pub fn description(self) -> String {
        match self {
            Family::Bool => "a boolean".into(),
            Family::List => "a list".into(),
            Family::Tuple(2) => "a pair".into(),
            Family::Tuple(arity) => format!("a tuple of {arity}"),
            Family::Declared(name) => format!("a value of type `{name}`"),
        }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct Constructor {
    pub name: Name,
    pub family: Family,
    /// Its position among the constructors of its type.
    pub index: usize,
    /// The arity of each constructor of its type.
    pub arities: Rc<[usize]>,
}

thread_local! {
    static BOOL: Vec<Rc<Constructor>> = Constructor::declare(Family::Bool, &[(Name::new("false"), 0), (Name::new("true"), 0)]);
    static LIST: Vec<Rc<Constructor>> = Constructor::declare(Family::List, &[(Name::new("NIL"), 0), (Name::new("CONS"), 2)]);
}

impl Constructor {
    /// The constructors of one type, from their names and arities.
    pub fn declare(family: Family, members: &[(Name, usize)]) -> Vec<Rc<Constructor>> {
        let arities: Rc<[usize]> = members.iter().map(|&(_, arity)| arity).collect();
        let member = |(index, &(name, _))| Rc::new(Constructor { name, family, index, arities: arities.clone() });
        members.iter().enumerate().map(member).collect()
    }

    pub fn boolean(truth: bool) -> Rc<Constructor> {
        BOOL.with(|both| both[usize::from(truth)].clone())
    }

    pub fn nil() -> Rc<Constructor> {
        LIST.with(|both| both[0].clone())
    }

    pub fn cons() -> Rc<Constructor> {
        LIST.with(|both| both[1].clone())
    }

    pub fn tuple(arity: usize) -> Rc<Constructor> {
        let name = Name::new(&format!("[{}]", ",".repeat(arity.saturating_sub(1))));
        Rc::new(Constructor { name, family: Family::Tuple(arity), index: 0, arities: Rc::new([arity]) })
    }

    pub fn arity(&self) -> usize {
        self.arities[self.index]
    }

    /// What to call a value built with this constructor, in a message.
    pub fn description(&self) -> String {
        match self.family {
            Family::List | Family::Tuple(_) => self.family.description(),
            _ if self.arity() == 0 => format!("`{}`", self.name),
            _ => format!("`{} …`", self.name),
        }
    }

    pub fn truth(&self) -> Option<bool> {
        (self.family == Family::Bool).then_some(self.index == 1)
    }
}
