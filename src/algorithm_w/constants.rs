//! The types of literals, built-ins and constructors.

use super::environment::Polytype;
use crate::term::{
    Atom, BuiltInType, Constructor, DataDeclaration, Name, Prim, Program, TypeDefinition, TypeHead,
    WrittenType, deep,
};
use crate::unification::{Head, Type};

/// `None` for one that the thesis has nothing like.
pub fn polytype(atom: &Atom, program: &Program) -> Option<Polytype> {
    let body = match atom {
        Atom::Int(_) => Type::base("Int"),
        Atom::Char(_) => Type::base("Char"),
        Atom::Prim(prim) => of_built_in(*prim)?,
        Atom::Con(constructor) => of_constructor(constructor, program)?,
        _ => return None,
    };
    Some(Polytype {
        quantified: body.variables(),
        body,
    })
}

fn variable(name: &str) -> Type {
    Type::variable(Name::new(name))
}

fn list(element: Type) -> Type {
    Type::new(Head::List, vec![element])
}

fn tuple(components: Vec<Type>) -> Type {
    Type::new(Head::Tuple(components.len()), components)
}

fn of_built_in(prim: Prim) -> Option<Type> {
    use Prim::*;
    let int = || Type::base("Int");
    let bool = || Type::base("Bool");
    let a = || variable("a");
    let b = || variable("b");
    let pair = || tuple(vec![a(), b()]);
    let (parameters, result) = match prim {
        Add | Subtract | Multiply | Divide | Power | Div | Mod | Quot | Rem => {
            (vec![int(), int()], int())
        }
        Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual => {
            (vec![a(), a()], bool())
        }
        And | Or => (vec![bool(), bool()], bool()),
        Not => (vec![bool()], bool()),
        Succ | Pred | Sqrt | Negate => (vec![int()], int()),
        IsZero => (vec![int()], bool()),
        If | IfFunction => (vec![bool(), a(), a()], a()),
        Fst => (vec![pair()], a()),
        Snd => (vec![pair()], b()),
        Head => (vec![list(a())], a()),
        Tail => (vec![list(a())], list(a())),
        IsNil => (vec![list(a())], bool()),
        Seq => (vec![a(), b()], b()),
        Y | Fix => (vec![Type::arrow(a(), a())], a()),
        FatBar => (vec![a(), a()], a()),
        Fail | Error | BlackHole => (vec![], a()),
        _ => return None,
    };
    Some(Type::function(&parameters, result))
}

fn of_constructor(constructor: &Constructor, program: &Program) -> Option<Type> {
    let a = || variable("a");
    let (fields, built) = match constructor.data_type {
        DataDeclaration::Bool => (vec![], Type::base("Bool")),
        _ if constructor.is_empty_string() => (vec![], list(Type::base("Char"))),
        DataDeclaration::List if constructor.is_nil() => (vec![], list(a())),
        DataDeclaration::List => (vec![a(), list(a())], list(a())),
        DataDeclaration::Tuple(arity) => {
            let fields: Vec<Type> = (1..=arity).map(|n| variable(&format!("a{n}"))).collect();
            (fields.clone(), tuple(fields))
        }
        _ => of_declared(constructor, program)?,
    };
    Some(Type::function(&fields, built))
}

/// The fields, and the type that they build.
fn of_declared(constructor: &Constructor, program: &Program) -> Option<(Vec<Type>, Type)> {
    let mut declarations = program.declarations.types.iter();
    let (declaration, fields) = declarations.find_map(|declared| match &declared.definition {
        TypeDefinition::Data(data, constructors) if *data == constructor.data_type => {
            Some((declared, constructors.get(constructor.index)?))
        }
        _ => None,
    })?;
    let parameters = &declaration.parameters;
    let fields = fields.iter().map(|field| read(field, parameters, program));
    let variables = parameters.iter().map(|&name| Type::variable(name));
    let built = Type::new(Head::Named(declaration.name), variables.collect());
    Some((fields.collect::<Option<_>>()?, built))
}

/// `None` unless the type is written in full, with no variables but the `parameters`.
fn read(written: &WrittenType, parameters: &[Name], program: &Program) -> Option<Type> {
    let (head, arity) = match written.head {
        TypeHead::Variable(name) if parameters.contains(&name) => (Head::Variable(name), 0),
        TypeHead::BuiltIn(base @ (BuiltInType::Int | BuiltInType::Bool | BuiltInType::Char)) => {
            (Head::Named(Name::new(base.name())), 0)
        }
        TypeHead::Declared(id) => {
            let declared = program.declarations.types.get(id.0 as usize)?;
            (Head::Named(declared.name), declared.parameters.len())
        }
        TypeHead::Arrow => (Head::Arrow, 2),
        TypeHead::List => (Head::List, 1),
        TypeHead::Tuple(arity) => (Head::Tuple(arity), arity),
        _ => return None,
    };
    if written.arguments.len() != arity {
        return None;
    }
    let arguments = written.arguments.iter();
    let arguments = arguments.map(|argument| read(argument, parameters, program));
    Some(Type::new(head, deep(|| arguments.collect::<Option<_>>())?))
}
