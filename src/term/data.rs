//! Constructors, and the data types that are built in.

use std::cmp::Ordering;
use std::sync::Arc;

use super::{Name, Style, TypeRep, TypeRepId};

/// The data type that a constructor belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DataDeclaration {
    Bool,
    List,
    Tuple(usize),
    /// What a program prints. See [`IoAction`].
    Action,
    Declared(Name),
    /// A type as the first argument of `show`.
    TypeRep(TypeRepId),
}

/// Output is data: `main` is evaluated like any other value, and then written out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IoAction {
    Print,
    PutStr,
    PutStrLn,
    Then,
    Done,
}

impl IoAction {
    /// Each with its name in `.lam` and its arity.
    const ALL: [(IoAction, &str, usize); 5] = [
        (IoAction::Print, "print", 1),
        (IoAction::PutStr, "putStr", 1),
        (IoAction::PutStrLn, "putStrLn", 1),
        (IoAction::Then, "THEN", 2),
        (IoAction::Done, "DONE", 0),
    ];

    pub fn named(name: &str) -> Option<IoAction> {
        IoAction::ALL
            .iter()
            .find(|(_, spelling, _)| *spelling == name)
            .map(|&(action, ..)| action)
    }

    pub fn constructor(self) -> Arc<Constructor> {
        let declarations = IoAction::ALL
            .map(|(_, name, arity)| ConstructorDeclaration::plain(Name::new(name), arity));
        Constructor::declare(DataDeclaration::Action, declarations.into())
            .swap_remove(self as usize)
    }
}

impl DataDeclaration {
    /// The actions of the Haskell library.
    pub fn io() -> DataDeclaration {
        DataDeclaration::Declared(Name::new("IO"))
    }

    pub fn description(self) -> String {
        match self {
            DataDeclaration::Bool => "a boolean".into(),
            DataDeclaration::List => "a list".into(),
            DataDeclaration::Tuple(0) => "`()`".into(),
            DataDeclaration::Tuple(2) => "a pair".into(),
            DataDeclaration::Tuple(arity) => format!("a tuple of {arity}"),
            DataDeclaration::Action => "an output action".into(),
            DataDeclaration::TypeRep(_) => "a type".into(),
            DataDeclaration::Declared(name) => format!("a value of type `{name}`"),
        }
    }
}

/// One constructor as it was declared.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConstructorDeclaration {
    pub name: Name,
    pub arity: usize,
    /// Empty unless it is a record.
    pub fields: Vec<Name>,
    /// Its precedence, if it is shown between its two fields.
    pub infix: Option<u8>,
    pub is_newtype: bool,
}

impl ConstructorDeclaration {
    pub fn plain(name: Name, arity: usize) -> ConstructorDeclaration {
        ConstructorDeclaration {
            name,
            arity,
            fields: Vec::new(),
            infix: None,
            is_newtype: false,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constructor {
    /// As `.lam` spells it.
    pub name: Name,
    /// The type that it builds.
    pub data_type: DataDeclaration,
    /// Its position among `siblings`, which are all the constructors of its type.
    pub index: usize,
    pub siblings: Arc<[ConstructorDeclaration]>,
    /// For `print`: the type of what it prints, where that makes a difference.
    pub type_rep: Option<TypeRepId>,
}

/// The constructors of a built-in type, from the name and the arity of each.
fn built_in(data_type: DataDeclaration, constructors: &[(&str, usize)]) -> Vec<Arc<Constructor>> {
    let declarations = constructors
        .iter()
        .map(|&(name, arity)| ConstructorDeclaration::plain(Name::new(name), arity));
    Constructor::declare(data_type, declarations.collect())
}

const EMPTY_STRING: &str = "\"\"";

thread_local! {
    static BOOL: Vec<Arc<Constructor>> =
        built_in(DataDeclaration::Bool, &[("false", 0), ("true", 0)]);
    static LIST: Vec<Arc<Constructor>> =
        built_in(DataDeclaration::List, &[("NIL", 0), ("CONS", 2)]);
    static STRING: Vec<Arc<Constructor>> =
        built_in(DataDeclaration::List, &[(EMPTY_STRING, 0), ("CONS", 2)]);
    static ORDERING: Vec<Arc<Constructor>> = built_in(
        DataDeclaration::Declared(Name::new("Ordering")),
        &[("LT", 0), ("EQ", 0), ("GT", 0)],
    );
}

impl Constructor {
    /// The constructors of one type.
    pub fn declare(
        data_type: DataDeclaration,
        declarations: Arc<[ConstructorDeclaration]>,
    ) -> Vec<Arc<Constructor>> {
        let constructor = |(index, declaration): (usize, &ConstructorDeclaration)| {
            Arc::new(Constructor {
                name: declaration.name,
                data_type,
                index,
                siblings: declarations.clone(),
                type_rep: None,
            })
        };
        declarations.iter().enumerate().map(constructor).collect()
    }

    pub fn boolean(truth: bool) -> Arc<Constructor> {
        BOOL.with(|both| both[usize::from(truth)].clone())
    }

    pub fn nil() -> Arc<Constructor> {
        LIST.with(|both| both[0].clone())
    }

    /// The end of a string literal. It matches as `[]` does, but is shown as `""`.
    pub fn empty_string() -> Arc<Constructor> {
        STRING.with(|both| both[0].clone())
    }

    pub fn cons() -> Arc<Constructor> {
        LIST.with(|both| both[1].clone())
    }

    pub fn ordering(ordering: Ordering) -> Arc<Constructor> {
        let index = match ordering {
            Ordering::Less => 0,
            Ordering::Equal => 1,
            Ordering::Greater => 2,
        };
        ORDERING.with(|all| all[index].clone())
    }

    pub fn tuple(arity: usize) -> Arc<Constructor> {
        let name = if arity == 0 {
            "UNIT".into()
        } else {
            format!("[{}]", ",".repeat(arity - 1))
        };
        built_in(DataDeclaration::Tuple(arity), &[(&name, arity)]).swap_remove(0)
    }

    pub fn of_type_rep(type_rep: TypeRepId, all: &[TypeRep]) -> Arc<Constructor> {
        let name = all[type_rep.0 as usize].name;
        built_in(DataDeclaration::TypeRep(type_rep), &[(name.as_str(), 0)]).swap_remove(0)
    }

    /// Another constructor of the same type.
    pub fn sibling(&self, index: usize) -> Option<Arc<Constructor>> {
        let name = self.siblings.get(index)?.name;
        Some(Arc::new(Constructor {
            name,
            data_type: self.data_type,
            index,
            siblings: self.siblings.clone(),
            type_rep: None,
        }))
    }

    /// Its own declaration.
    #[inline]
    pub fn declaration(&self) -> &ConstructorDeclaration {
        &self.siblings[self.index]
    }

    pub fn is_nil(&self) -> bool {
        self.data_type == DataDeclaration::List && self.arity() == 0
    }

    pub fn is_cons(&self) -> bool {
        self.data_type == DataDeclaration::List && self.arity() == 2
    }

    #[inline]
    pub fn arity(&self) -> usize {
        self.declaration().arity
    }

    #[inline]
    pub fn truth(&self) -> Option<bool> {
        (self.data_type == DataDeclaration::Bool).then_some(self.index == 1)
    }

    pub fn action(&self) -> Option<IoAction> {
        (self.data_type == DataDeclaration::Action).then(|| IoAction::ALL[self.index].0)
    }

    pub fn is_empty_string(&self) -> bool {
        self.name.as_str() == EMPTY_STRING
    }

    /// Its name in the program's notation.
    pub fn spelling(&self, style: &Style) -> Name {
        if let Some(&second) = style.second_names.get(&self.name)
            && !matches!(self.data_type, DataDeclaration::Declared(_))
        {
            return second;
        }
        if style.is_lambda() || self.is_empty_string() {
            return self.name;
        }
        let haskell = match (self.data_type, self.index) {
            (DataDeclaration::Bool, index) => ["False", "True"][index],
            (DataDeclaration::List, index) => ["[]", ":"][index],
            (DataDeclaration::Tuple(arity), _) => {
                &format!("({})", ",".repeat(arity.saturating_sub(1)))
            }
            _ if self.action() == Some(IoAction::Then) => ">>",
            _ if self.action() == Some(IoAction::Done) => "(return ())",
            _ => return self.name,
        };
        Name::new(haskell)
    }

    /// What to call a value built with this constructor, in a message.
    pub fn description(&self, style: &Style) -> String {
        match self.data_type {
            DataDeclaration::List | DataDeclaration::Tuple(_) | DataDeclaration::Action => {
                self.data_type.description()
            }
            _ if self.arity() == 0 => format!("`{}`", self.spelling(style)),
            _ => format!("`{} …`", self.name),
        }
    }
}
