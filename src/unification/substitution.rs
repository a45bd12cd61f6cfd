//! Substitutions of types for type variables (Sabel 5.2.2; Grange, figure 2.9 and equation 2.5).

use std::fmt;
use std::rc::Rc;

use indexmap::IndexMap;

use super::Type;
use crate::scene::shorten;
use crate::term::{Name, deep};

/// Its mappings stay in the order they were found. A clone shares them.
#[derive(Clone, Debug, Default)]
pub struct TypeSubstitution(Rc<IndexMap<Name, Type>>);

impl FromIterator<(Name, Type)> for TypeSubstitution {
    fn from_iter<I: IntoIterator<Item = (Name, Type)>>(mappings: I) -> TypeSubstitution {
        TypeSubstitution(Rc::new(mappings.into_iter().collect()))
    }
}

impl TypeSubstitution {
    /// `{variable ↦ value}`
    pub fn single(variable: Name, value: Type) -> TypeSubstitution {
        TypeSubstitution::from_iter([(variable, value)])
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn mappings(&self) -> impl Iterator<Item = (Name, &Type)> {
        self.0.iter().map(|(&variable, value)| (variable, value))
    }

    /// The number of nodes in its types.
    pub fn size(&self) -> u64 {
        self.0.values().map(Type::size).fold(0, u64::saturating_add)
    }

    /// `S τ`. What has none of its variables is shared, not copied.
    pub fn apply(&self, to: &Type) -> Type {
        if let Some(variable) = to.as_variable() {
            return self.0.get(&variable).unwrap_or(to).clone();
        }
        if self.is_empty() {
            return to.clone();
        }
        let old = to.arguments();
        let new: Vec<Type> = deep(|| old.iter().map(|argument| self.apply(argument)).collect());
        if new.iter().zip(old).all(|(new, old)| new.is(old)) {
            to.clone()
        } else {
            Type::new(to.head(), new)
        }
    }

    /// `self · earlier`, which does what `earlier` does and then what `self` does.
    pub fn after(&self, earlier: &TypeSubstitution) -> TypeSubstitution {
        if self.is_empty() {
            return earlier.clone();
        }
        let updated = earlier
            .mappings()
            .map(|(variable, value)| (variable, self.apply(value)));
        let added = self
            .mappings()
            .filter(|(variable, _)| !earlier.0.contains_key(variable))
            .map(|(variable, value)| (variable, value.clone()));
        updated.chain(added).collect()
    }

    /// At most `most` characters of it, at no more cost than that.
    pub fn brief(&self, most: usize) -> String {
        if self.is_empty() {
            return "∅".into();
        }
        let mut text = String::from("{");
        for (index, (variable, value)) in self.mappings().enumerate() {
            if text.len() > 4 * most {
                break;
            }
            let separator = if index > 0 { ", " } else { "" };
            text += &format!("{separator}{variable} ↦ {}", value.brief(most));
        }
        shorten(&(text + "}"), most)
    }
}

impl fmt::Display for TypeSubstitution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let each: Vec<String> = self
            .mappings()
            .map(|(variable, value)| format!("{variable} ↦ {value}"))
            .collect();
        write!(f, "{{{}}}", each.join(", "))
    }
}
