//! The derived methods that follow a type variable through other types: those of `Functor`,
//! `Foldable` and `Traversable`, and those that a newtype borrows from the type inside it.

use std::sync::Arc;

use super::{Builder, Subject, all_fields};
use crate::term::{
    Atom, ClassId, Clause, Constructor, DataDeclaration, InstanceId, MatchStyle, Membership,
    MethodId, Name, StandardClass, Term,
};
use crate::types::Checker;
use crate::types::store::{Time, Type, TypeConstructor};

/// Where a variable stands in a type.
pub(super) enum Occurrence {
    Nowhere,
    /// It is the type, or stands at its head.
    Here,
    Function(Box<[Occurrence; 2]>),
    Tuple(Vec<Occurrence>),
    /// In the last argument of this type.
    Inside(Type, Box<Occurrence>),
}

impl Occurrence {
    /// The types that it is inside.
    pub fn containers(&self, found: &mut Vec<Type>) {
        match self {
            Occurrence::Nowhere | Occurrence::Here => {}
            Occurrence::Function(parts) => {
                parts[0].containers(found);
                parts[1].containers(found);
            }
            Occurrence::Tuple(parts) => {
                for part in parts {
                    part.containers(found);
                }
            }
            Occurrence::Inside(container, inner) => {
                found.push(*container);
                inner.containers(found);
            }
        }
    }

    pub fn has_function(&self) -> bool {
        match self {
            Occurrence::Nowhere | Occurrence::Here => false,
            Occurrence::Function(_) => true,
            Occurrence::Tuple(parts) => parts.iter().any(Occurrence::has_function),
            Occurrence::Inside(_, inner) => inner.has_function(),
        }
    }
}

/// Types nested deeper than this are not followed.
const DEEPEST: usize = 50;

impl Checker {
    /// `None` if it stands where no function can reach it.
    pub(super) fn occurrence(
        &mut self,
        variable: Type,
        of: Type,
        depth: usize,
    ) -> Option<Occurrence> {
        let mentions = |this: &Self, of: Type| this.store.variables_in(&[of]).contains(&variable);
        if !mentions(self, of) {
            return Some(Occurrence::Nowhere);
        }
        let (head, further) = self.store.spine_at(of, Time::NEVER);
        if head == variable || depth > DEEPEST {
            return (head == variable && !further.iter().any(|&of| mentions(self, of)))
                .then_some(Occurrence::Here);
        }
        match self.store.application(of) {
            Some((TypeConstructor::Arrow, parts)) => {
                let parameter = self.occurrence(variable, parts[0], depth + 1)?;
                let result = self.occurrence(variable, parts[1], depth + 1)?;
                Some(Occurrence::Function(Box::new([parameter, result])))
            }
            Some((TypeConstructor::Data(DataDeclaration::Tuple(_)), parts)) => {
                let each = parts
                    .into_iter()
                    .map(|part| self.occurrence(variable, part, depth + 1));
                Some(Occurrence::Tuple(each.collect::<Option<_>>()?))
            }
            _ => {
                let (container, last) = self.store.split_last(of)?;
                let inner = self.occurrence(variable, last, depth + 1)?;
                (!mentions(self, container)).then(|| Occurrence::Inside(container, Box::new(inner)))
            }
        }
    }

    pub(super) fn method_over_elements(
        &mut self,
        builder: &Builder,
        subject: &Subject,
        class: StandardClass,
    ) -> Option<Term> {
        let element = *subject.left_off.last()?;
        let parameters: &[&str] = if class == StandardClass::Foldable {
            &["f", "z"]
        } else {
            &["f"]
        };
        let mut clauses = Vec::new();
        for variant in &subject.variants {
            let places = variant
                .fields
                .iter()
                .map(|&field| self.occurrence(element, field, 0))
                .collect::<Option<Vec<_>>>()?;
            let (clause, fields) = builder.lazy_clause(parameters, &variant.constructor);
            let f = builder.variable("f");
            clauses.push((
                clause,
                match class {
                    StandardClass::Functor => builder.rebuilt(
                        &variant.constructor,
                        &places,
                        fields,
                        [&f, &builder.call("id", [])],
                    ),
                    StandardClass::Foldable => {
                        builder.folded(&places, fields, builder.variable("z"))
                    }
                    _ => builder.traversed(&variant.constructor, &places, fields),
                },
            ));
        }
        Some(builder.equations(parameters.len() + 1, clauses))
    }

    /// Where the class's last parameter stands in the type of a method.
    fn place_in_method(&mut self, class: ClassId, method: MethodId) -> Option<Occurrence> {
        let declared = self
            .declared_member(Membership::Method(class, method))
            .ok()?;
        self.occurrence(declared.predicates[0].subject(), declared.of, 0)
    }

    /// Whether the method's type has the newtype inside nothing but functions, tuples and lists.
    pub(super) fn can_borrow(&mut self, instance: InstanceId, method: MethodId) -> bool {
        let Some(place) =
            self.place_in_method(self.program.declarations[instance].head.class, method)
        else {
            return false;
        };
        let mut containers = Vec::new();
        place.containers(&mut containers);
        containers
            .into_iter()
            .all(|container| self.store.head(container) == Some(TypeConstructor::LIST))
    }

    pub(super) fn borrowed_method(
        &mut self,
        builder: &Builder,
        subject: &Subject,
        class: ClassId,
        method: MethodId,
    ) -> Option<Term> {
        let constructor = &subject.variants.first()?.constructor;
        let unwrap = builder.unwrapper(constructor);
        let inner = builder.atom(Atom::Global(
            builder.declarations[class].methods[method.0].definition?,
            builder.method,
        ));
        let mut place = &self.place_in_method(class, method)?;
        let wrap = builder.atom(constructor.clone());
        // It is written as one equation, with all the arguments that the type shows.
        let mut names = Vec::new();
        let mut body = inner;
        while let Occurrence::Function(parts) = place {
            names.push(format!("y{}", names.len() + 1));
            let argument = builder.converted(
                &parts[0],
                builder.variable(&names[names.len() - 1]),
                [&unwrap, &wrap],
            );
            body = Term::app(body, argument, builder.span);
            place = &parts[1];
        }
        let body = builder.converted(place, body, [&wrap, &unwrap]);
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        Some(if names.is_empty() {
            body
        } else {
            builder.equations(names.len(), vec![(builder.plain_clause(&names), body)])
        })
    }
}

impl Builder<'_> {
    /// The function that takes the field out of a newtype.
    fn unwrapper(&self, constructor: &Arc<Constructor>) -> Term {
        let (clause, fields) = self.clause(&[], constructor);
        let name = Name::new(&format!("un{}", constructor.name));
        let clauses = std::iter::once(clause).zip(fields).collect();
        Term::matcher(MatchStyle::Equations(name), 1, clauses, self.span)
    }

    /// As `clause`, but a newtype's constructor is not matched, since that would evaluate it.
    fn lazy_clause(
        &self,
        parameters: &[&str],
        constructor: &Arc<Constructor>,
    ) -> (Clause, Vec<Term>) {
        if !constructor.declaration().is_newtype {
            return self.clause(parameters, constructor);
        }
        let field = Term::app(self.unwrapper(constructor), self.variable("x"), self.span);
        (
            self.plain_clause(&[parameters, &["x"]].concat()),
            vec![field],
        )
    }

    /// `value` with `forth` applied wherever the variable comes out of it, and `back` wherever it goes in.
    fn converted(&self, place: &Occurrence, value: Term, [forth, back]: [&Term; 2]) -> Term {
        let v = Name::new("v").avoiding(|name| value.has_free(name));
        let variable = Term::var(v, self.span);
        match place {
            Occurrence::Nowhere => value,
            Occurrence::Here => Term::app(forth.clone(), value, self.span),
            Occurrence::Function(parts) => {
                let argument = self.converted(&parts[0], variable, [back, forth]);
                Term::lam(
                    v,
                    self.converted(
                        &parts[1],
                        Term::app(value, argument, self.span),
                        [forth, back],
                    ),
                    self.span,
                )
            }
            Occurrence::Tuple(parts) => self.taken_apart(parts, value, |tuple, fields| {
                self.rebuilt(tuple, parts, fields, [forth, back])
            }),
            Occurrence::Inside(_, inner) => {
                let each = match **inner {
                    Occurrence::Here => forth.clone(),
                    _ => Term::lam(v, self.converted(inner, variable, [forth, back]), self.span),
                };
                self.call("fmap", [each, value])
            }
        }
    }

    fn rebuilt(
        &self,
        constructor: &Arc<Constructor>,
        places: &[Occurrence],
        fields: Vec<Term>,
        functions: [&Term; 2],
    ) -> Term {
        let fields = places
            .iter()
            .zip(fields)
            .map(|(place, field)| self.converted(place, field, functions));
        Term::apply(self.atom(constructor.clone()), fields, self.span)
    }

    /// `case value of (t1, t2) -> …`
    fn taken_apart(
        &self,
        parts: &[Occurrence],
        value: Term,
        body: impl FnOnce(&Arc<Constructor>, Vec<Term>) -> Term,
    ) -> Term {
        let tuple = Constructor::tuple(parts.len());
        // The names are new at each depth, since what follows a field may mention the outer ones.
        let stem = format!(
            "t{}",
            value
                .free_variables()
                .iter()
                .map(|name| name.as_str())
                .collect::<String>()
        );
        let (names, fields) = self.numbered(&stem, parts.len());
        let clause = Clause::made([all_fields(&tuple)], names, self.span);
        Term::app(
            Term::matcher(
                MatchStyle::Case,
                1,
                vec![(clause, body(&tuple, fields))],
                self.span,
            ),
            value,
            self.span,
        )
    }

    fn folded(&self, places: &[Occurrence], fields: Vec<Term>, end: Term) -> Term {
        places
            .iter()
            .zip(fields)
            .rfold(end, |rest, (place, field)| match place {
                Occurrence::Nowhere | Occurrence::Function(_) => rest,
                Occurrence::Here => Term::apply(self.variable("f"), [field, rest], self.span),
                Occurrence::Tuple(parts) => {
                    self.taken_apart(parts, field, |_, fields| self.folded(parts, fields, rest))
                }
                Occurrence::Inside(_, inner) => {
                    let each = match **inner {
                        Occurrence::Here => self.variable("f"),
                        _ => {
                            let body = self.folded(
                                std::slice::from_ref(inner),
                                vec![self.variable("v")],
                                self.variable("r"),
                            );
                            Term::lambdas(&["v", "r"].map(Name::new), body, self.span)
                        }
                    };
                    self.call("foldr", [each, rest, field])
                }
            })
    }

    /// `pure C <*> f x1 <*> pure x2 <*> …`
    fn traversed(
        &self,
        constructor: &Arc<Constructor>,
        places: &[Occurrence],
        fields: Vec<Term>,
    ) -> Term {
        let start = self.call("pure", [self.atom(constructor.clone())]);
        places
            .iter()
            .zip(fields)
            .fold(start, |built, (place, field)| {
                self.call("<*>", [built, self.action(place, field)])
            })
    }

    fn action(&self, place: &Occurrence, value: Term) -> Term {
        match place {
            Occurrence::Nowhere | Occurrence::Function(_) => self.call("pure", [value]),
            Occurrence::Here => Term::app(self.variable("f"), value, self.span),
            Occurrence::Tuple(parts) => self.taken_apart(parts, value, |tuple, fields| {
                self.traversed(tuple, parts, fields)
            }),
            Occurrence::Inside(_, inner) => {
                let each = Term::lam(
                    Name::new("v"),
                    self.action(inner, self.variable("v")),
                    self.span,
                );
                self.call("traverse", [each, value])
            }
        }
    }
}
