//! Derived instances (Report 11): their contexts, and their methods as terms.
//!
//! A method is made only if it is needed. It is not where the built-ins can do its work by the
//! structure of a value, which is so unless some field has an instance that was written by hand.
//!
//! - `contexts`: what each instance needs, and whether it can be derived at all
//! - `methods`: `Eq`, `Ord`, `Show`, `Read`, `Enum`, `Bounded` and `Ix`
//! - `containers`: `Functor`, `Foldable` and `Traversable`, and what a newtype borrows

mod containers;
mod contexts;
mod methods;

use std::sync::Arc;

use super::Checker;
use super::matching::Substitution;
use super::store::{Type, TypeConstructor};
use super::type_error::type_error;
use crate::source::{Diagnostic, Span};
use crate::term::{
    Atom, Clause, Constructor, DataDeclaration, Declarations, InstanceId, InstanceMethods, Integer,
    MatchStyle, MethodId, Name, Pattern, Prim, StandardClass, Term, TypeDefinition,
};

/// A constructor of the type that an instance is for, with the types of its fields there.
struct Variant {
    constructor: Arc<Constructor>,
    fields: Vec<Type>,
}

/// The type that an instance is derived for.
struct Subject {
    variants: Vec<Variant>,
    /// The parameters that the instance leaves off, as `Functor` does the last.
    left_off: Vec<Type>,
}

/// Builds the terms of one derived method.
struct Builder<'a> {
    declarations: &'a Declarations,
    method: Name,
    span: Span,
}

impl Checker {
    fn subject(&mut self, instance: InstanceId) -> Option<Subject> {
        let head = self.instances.known.get(&instance)?.head.subject();
        let (TypeConstructor::Data(data), arguments) = self.store.application(head)? else {
            return Some(Subject {
                variants: Vec::new(),
                left_off: Vec::new(),
            });
        };
        let variant = |constructor, fields: &[Type]| Variant {
            constructor,
            fields: fields.into(),
        };
        let variants = match data {
            DataDeclaration::Bool => [false, true]
                .map(|truth| variant(Constructor::boolean(truth), &[]))
                .into(),
            DataDeclaration::List => vec![
                variant(Constructor::nil(), &[]),
                variant(Constructor::cons(), &[*arguments.first()?, head]),
            ],
            DataDeclaration::Tuple(arity) => vec![variant(Constructor::tuple(arity), &arguments)],
            _ if !self.data_types.contains_key(&data) => {
                let ordering = Constructor::ordering(std::cmp::Ordering::Less);
                (0..)
                    .map_while(|index| ordering.sibling(index))
                    .map(|constructor| variant(constructor, &[]))
                    .collect()
            }
            _ => return self.declared_subject(data, &arguments),
        };
        Some(Subject {
            variants,
            left_off: Vec::new(),
        })
    }

    fn declared_subject(&mut self, data: DataDeclaration, arguments: &[Type]) -> Option<Subject> {
        let declarations = self.program.declarations.clone();
        let declared = declarations.types.iter().find(
            |declared| matches!(declared.definition, TypeDefinition::Data(its, _) if its == data),
        )?;
        let checked = self.data_types.get(&data)?.clone();
        let parameters = self.store.arguments(checked.whole);
        let left_off = parameters.get(arguments.len()..)?.to_vec();
        let mut given: Substitution = parameters
            .into_iter()
            .zip(arguments.iter().chain(&left_off).copied())
            .collect();
        let mut variants = Vec::new();
        for (constructor, fields) in declared.constructors.iter().zip(checked.fields) {
            let fields = fields
                .into_iter()
                .map(|field| self.store.copy(field, self.level, &mut given))
                .collect();
            variants.push(Variant {
                constructor: constructor.clone(),
                fields,
            });
        }
        Some(Subject { variants, left_off })
    }

    /// Whether the instance derives this method. It has the default of any other.
    pub fn derives(&mut self, instance: InstanceId, method: MethodId) -> bool {
        let declarations = self.program.declarations.clone();
        let class = &declarations[declarations[instance].head.class];
        let name = class.methods[method.0].name.as_str();
        match declarations[instance].methods {
            InstanceMethods::Derived => {
                methods::DERIVED.split(' ').any(|derived| derived == name)
                    && class.standard.is_some()
            }
            InstanceMethods::Borrowed => {
                class.methods[method.0].default.is_none() || self.can_borrow(instance, method)
            }
            InstanceMethods::Written(_) | InstanceMethods::SetAside(_) => false,
        }
    }

    pub(super) fn derived_method(
        &mut self,
        instance: InstanceId,
        method: MethodId,
    ) -> Result<Term, Diagnostic> {
        let declarations = self.program.declarations.clone();
        let declared = &declarations[instance];
        let class = &declarations[declared.head.class];
        let builder = Builder {
            declarations: &declarations,
            method: class.methods[method.0].name,
            span: declared.span,
        };
        let made =
            self.subject(instance)
                .and_then(|subject| match (&declared.methods, class.standard) {
                    (InstanceMethods::Borrowed, _) => {
                        self.borrowed_method(&builder, &subject, declared.head.class, method)
                    }
                    (_, Some(class)) if class.is_over_elements() => {
                        self.method_over_elements(&builder, &subject, class)
                    }
                    (_, Some(StandardClass::Ix))
                        if subject
                            .variants
                            .iter()
                            .any(|variant| !variant.fields.is_empty()) =>
                    {
                        None
                    }
                    _ => builder.method(&subject),
                });
        made.ok_or_else(|| {
            type_error(
                declared.span,
                format!("`{}` cannot be derived for this type", builder.method),
            )
        })
    }
}

impl Builder<'_> {
    /// A function of the Prelude, or a helper that some module of the library has for this.
    fn call(&self, name: &str, arguments: impl IntoIterator<Item = Term>) -> Term {
        let function = match self.declarations.library_definition(name) {
            Some(id) => Atom::Global(id, Name::new(name)),
            None => Prim::Error.into(),
        };
        Term::apply(self.atom(function), arguments, self.span)
    }

    fn atom(&self, atom: impl Into<Atom>) -> Term {
        Term::atom(atom, self.span)
    }

    fn prim(&self, prim: Prim, arguments: impl IntoIterator<Item = Term>) -> Term {
        Term::apply(self.atom(prim), arguments, self.span)
    }

    fn number(&self, n: usize) -> Term {
        self.atom(Integer::Small(n as i64))
    }

    fn text(&self, text: &str) -> Term {
        Term::string(text, self.span)
    }

    fn list(&self, members: Vec<Term>) -> Term {
        Term::list(
            members.into_iter(),
            self.atom(Constructor::nil()),
            self.span,
        )
    }

    fn pair(&self, first: Term, second: Term) -> Term {
        Term::tuple(vec![first, second], self.span)
    }

    fn variable(&self, name: &str) -> Term {
        Term::var(Name::new(name), self.span)
    }

    /// `x1`, `x2`, …
    fn numbered(&self, stem: &str, count: usize) -> (Vec<Name>, Vec<Term>) {
        (1..=count)
            .map(|n| Name::new(&format!("{stem}{n}")))
            .map(|name| (name, Term::var(name, self.span)))
            .unzip()
    }

    /// `C x1 x2 …` after these plain `parameters`, and the variables of its fields.
    fn clause(&self, parameters: &[&str], constructor: &Arc<Constructor>) -> (Clause, Vec<Term>) {
        let (names, fields) = self.numbered("x", constructor.arity());
        let patterns = parameters
            .iter()
            .map(|_| Pattern::Variable)
            .chain([all_fields(constructor)]);
        let binders = parameters
            .iter()
            .map(|name| Name::new(name))
            .chain(names)
            .collect();
        (Clause::made(patterns, binders, self.span), fields)
    }

    /// One that matches anything, with these names.
    fn plain_clause(&self, parameters: &[&str]) -> Clause {
        let binders: Vec<Name> = parameters.iter().map(|name| Name::new(name)).collect();
        Clause::made(vec![Pattern::Variable; binders.len()], binders, self.span)
    }

    fn equations(&self, arity: usize, clauses: Vec<(Clause, Term)>) -> Term {
        Term::matcher(
            MatchStyle::Equations(self.method),
            arity,
            clauses,
            self.span,
        )
    }
}

fn all_fields(constructor: &Arc<Constructor>) -> Pattern {
    Pattern::Data(
        constructor.clone(),
        vec![Pattern::Variable; constructor.arity()],
    )
}
