//! Classes and instances (Report 4.3), with every name in them resolved.

use std::ops::Index;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Cause, Declarations, DefinitionId, Name, Origin, Signature, WrittenType};
use crate::source::Span;

/// A place in [`Declarations::classes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ClassId(pub u32);

/// A place in [`Declarations::instances`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct InstanceId(pub u32);

/// A place among the methods of one class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MethodId(pub usize);

/// `Eq a`
#[derive(Clone, Debug)]
pub struct Constraint {
    pub class: ClassId,
    pub arguments: Rc<[WrittenType]>,
    pub span: Span,
}

/// The classes of the library that the language itself has rules for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StandardClass {
    Eq,
    Ord,
    Show,
    Enum,
    Read,
    Bounded,
    Ix,
    Num,
    /// `Real` or `Integral`.
    Whole,
    Fractional,
    /// `Floating`, `RealFrac` or `RealFloat`.
    Floating,
    Functor,
    Foldable,
    Traversable,
    /// `Applicative`, `Monad` or `MonadFail`.
    Monad,
    IsString,
}

impl StandardClass {
    pub fn named(name: Name) -> Option<StandardClass> {
        use StandardClass::*;
        Some(match name.as_str() {
            "Eq" => Eq,
            "Ord" => Ord,
            "Show" => Show,
            "Enum" => Enum,
            "Read" => Read,
            "Bounded" => Bounded,
            "Ix" => Ix,
            "Num" => Num,
            "Real" | "Integral" => Whole,
            "Fractional" => Fractional,
            "Floating" | "RealFrac" | "RealFloat" => Floating,
            "Functor" => Functor,
            "Foldable" => Foldable,
            "Traversable" => Traversable,
            "Applicative" | "Monad" | "MonadFail" => Monad,
            "IsString" => IsString,
            _ => return None,
        })
    }

    /// Whether built-ins can do what its derived methods do, by the structure of any value.
    pub fn is_structural(self) -> bool {
        matches!(self, Self::Eq | Self::Ord | Self::Show | Self::Enum)
    }

    pub fn is_numeric(self) -> bool {
        matches!(
            self,
            Self::Num | Self::Whole | Self::Fractional | Self::Floating
        )
    }

    /// Whether it is a class of containers.
    pub fn is_over_elements(self) -> bool {
        matches!(self, Self::Functor | Self::Foldable | Self::Traversable)
    }

    pub fn can_be_derived(self) -> bool {
        self.is_structural()
            || self.is_over_elements()
            || matches!(self, Self::Read | Self::Bounded | Self::Ix)
    }
}

#[derive(Clone, Debug)]
pub struct ClassDeclaration {
    pub name: Name,
    pub standard: Option<StandardClass>,
    pub origin: Origin,
    pub span: Span,
    pub parameters: Vec<Name>,
    pub superclasses: Vec<Constraint>,
    pub dependencies: Vec<Dependency>,
    pub methods: Vec<Method>,
    /// Whether signatures inside its defaults may use its parameters.
    pub scopes_variables: bool,
}

impl ClassDeclaration {
    pub fn method_named(&self, name: Name) -> Option<MethodId> {
        let position = self.methods.iter().position(|method| method.name == name);
        position.map(MethodId)
    }
}

/// `a -> b`: the parameters at the first positions determine those at the second.
#[derive(Clone, Debug)]
pub struct Dependency {
    pub from: Vec<usize>,
    pub to: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Method {
    pub name: Name,
    /// Without the constraint of its own class.
    pub signature: Signature,
    /// What its name refers to, and its default. Lowering fills them in.
    pub definition: Option<DefinitionId>,
    pub default: Option<DefinitionId>,
}

#[derive(Clone, Debug)]
pub struct InstanceDeclaration {
    pub head: Constraint,
    /// A `deriving` clause leaves it to be inferred.
    pub context: Option<Vec<Constraint>>,
    pub methods: InstanceMethods,
    /// `Show Tree`
    pub title: Name,
    pub origin: Origin,
    pub span: Span,
    pub scopes_variables: bool,
}

#[derive(Clone, Debug)]
pub enum InstanceMethods {
    Written(FxHashMap<MethodId, DefinitionId>),
    /// By the rules of Report 11.
    Derived,
    /// Those of the type that a newtype wraps.
    Borrowed,
    /// So is whatever would use them.
    SetAside(Rc<Cause>),
}

/// What a definition is to a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Membership {
    /// It only gives the method a name.
    Method(ClassId, MethodId),
    Default(ClassId, MethodId),
    Instance(InstanceId, MethodId),
}

impl Index<ClassId> for Declarations {
    type Output = ClassDeclaration;

    fn index(&self, id: ClassId) -> &ClassDeclaration {
        &self.classes[id.0 as usize]
    }
}

impl Index<InstanceId> for Declarations {
    type Output = InstanceDeclaration;

    fn index(&self, id: InstanceId) -> &InstanceDeclaration {
        &self.instances[id.0 as usize]
    }
}

impl Declarations {
    pub fn instance_ids(&self) -> impl Iterator<Item = InstanceId> + use<> {
        (0..self.instances.len() as u32).map(InstanceId)
    }

    pub fn standard_class(&self, wanted: StandardClass) -> Option<ClassId> {
        let position = self
            .classes
            .iter()
            .position(|class| class.standard == Some(wanted))?;
        Some(ClassId(position as u32))
    }

    pub fn library_definition(&self, name: &str) -> Option<DefinitionId> {
        self.library.get(&Name::new(name)).copied()
    }
}
