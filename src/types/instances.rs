//! Finding the definitions that would need a class, so that they are set aside.
//!
//! `==`, `compare`, `show` and `succ` go by a value's structure, as derived instances do. Where the
//! user wrote an instance, that would silently give another value. So in a program that has one,
//! these built-ins raise *predicates* such as `Show τ`, which are reduced as in Jones's "Typing
//! Haskell in Haskell". One that reaches the user's instance is a [`Lacking`].
//!
//! So is a type error that a class would mend, such as `length` of a `Maybe`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use super::store::{Level, Type, TypeConstructor, TypeContent};
use super::unify::TypeEquation;
use crate::source::{Diagnostic, Span};
use crate::term::{Cause, Class, DataDeclaration, DefinitionId, Feature, Manner, Name, Prim};

/// A definition or an expression that cannot do without a class.
pub struct Lacking {
    pub subject: TypedItem,
    pub cause: Cause,
}

#[derive(Clone, Copy)]
pub enum TypedItem {
    Definition(DefinitionId),
    Entry(usize),
}

#[derive(Clone, Copy)]
struct Predicate {
    class: Class,
    of: Type,
    span: Span,
}

#[derive(Default)]
pub struct Classes {
    /// The user's instances. One with no head is for any type.
    instances: Vec<(Class, Option<TypeConstructor>, Cause)>,
    has_structural_instances: bool,
    /// Those that are still to be reduced.
    predicates: Vec<Predicate>,
    /// The classes that a quantified variable must be in, or that a rigid one is known to be in.
    contexts: FxHashMap<Type, Vec<Class>>,
    /// In the current definition: the uses of what GHC overloads, and whether it writes output.
    overloaded: Vec<(Class, Span)>,
    writes_output: bool,
    /// Why the latest type error may be none in GHC.
    excuse: Option<Cause>,
    lacking: Vec<Lacking>,
}

pub fn class_of(prim: Prim) -> Option<Class> {
    use Prim::*;
    match prim {
        Equal | NotEqual => Some(Class::Eq),
        Less | LessOrEqual | Greater | GreaterOrEqual | Compare => Some(Class::Ord),
        Show | ShowsPrec => Some(Class::Show),
        Succ | Pred | FromEnum | EnumFrom | EnumFromTo | EnumFromThen | EnumFromThenTo => {
            Some(Class::Enum)
        }
        _ => None,
    }
}

impl Classes {
    pub fn add_instance(&mut self, class: Class, head: Option<TypeConstructor>, cause: &Cause) {
        self.has_structural_instances |= class.is_structural();
        self.instances.push((class, head, cause.clone()));
    }

    fn instance(&self, wanted: Class, at: TypeConstructor) -> Option<&Cause> {
        let fits = |(class, head, _): &&(Class, Option<TypeConstructor>, Cause)| {
            *class == wanted && head.is_none_or(|head| head == at)
        };
        self.instances.iter().find(fits).map(|(.., cause)| cause)
    }

    pub fn require(&mut self, class: Class, of: Type, span: Span) {
        if self.has_structural_instances {
            self.predicates.push(Predicate { class, of, span });
        }
    }

    /// `Ord` brings `Eq` with it.
    pub fn assume(&mut self, class: Class, variable: Type) {
        if self.has_structural_instances && class.is_structural() {
            let context = self.contexts.entry(variable).or_default();
            context.push(class);
            if class == Class::Ord {
                context.push(Class::Eq);
            }
        }
    }

    pub fn note_overloaded(&mut self, class: Class, span: Span) {
        self.overloaded.push((class, span));
    }

    pub fn note_output(&mut self) {
        self.writes_output = true;
    }

    pub fn begin_definition(&mut self) {
        self.predicates.clear();
        self.overloaded.clear();
        self.writes_output = false;
        self.excuse = None;
    }

    /// The subjects have failed to check. If a class would have helped, that is recorded.
    pub fn note_failure(&mut self, subjects: impl Iterator<Item = TypedItem>) {
        if let Some(cause) = self.excuse.take() {
            self.lacking.extend(subjects.map(|subject| Lacking {
                subject,
                cause: cause.clone(),
            }));
        }
    }

    pub fn predicate_count(&self) -> usize {
        self.predicates.len()
    }
}

impl Checker {
    /// What must be set aside, among the definitions and the expressions.
    pub fn lacking(&mut self) -> Vec<Lacking> {
        let program = self.program.clone();
        for (position, entry) in program
            .entries
            .iter()
            .enumerate()
            .filter(|_| program.style.notation.is_haskell())
        {
            let marks = self.counts();
            let checked = self.expression(&entry.term).and_then(|of| {
                let is_action =
                    self.store.head(of) == Some(TypeConstructor::Data(DataDeclaration::Action));
                if entry.output.manner != Manner::Text && !is_action {
                    let of = self.instance_of(of, entry.term.span());
                    self.classes.require(Class::Show, of, entry.term.span());
                }
                self.reduce_predicates(0)
            });
            if checked.is_err() {
                self.classes
                    .note_failure([TypedItem::Entry(position)].into_iter());
            }
            self.forget_since(marks);
        }
        std::mem::take(&mut self.classes.lacking)
    }

    /// The scheme with fresh variables, each of which must be in the classes that its original is.
    pub(super) fn instance_of(&mut self, scheme: Type, span: Span) -> Type {
        let mut copies = FxHashMap::default();
        let instance = self.store.copy(scheme, self.level, &mut copies);
        for (original, copy) in copies
            .into_iter()
            .filter(|_| !self.classes.contexts.is_empty())
        {
            let classes = self.classes.contexts.get(&original).into_iter().flatten();
            self.classes
                .predicates
                .extend(classes.map(|&class| Predicate {
                    class,
                    of: copy,
                    span,
                }));
        }
        instance
    }

    /// Reduces those from `first` on to predicates on variables. A quantified variable takes its
    /// own into its context, and the rest wait.
    pub(super) fn reduce_predicates(&mut self, first: usize) -> Result<(), Diagnostic> {
        let mut pending = self
            .classes
            .predicates
            .split_off(first.min(self.classes.predicates.len()));
        let mut seen = FxHashSet::default();
        while let Some(predicate @ Predicate { class, span, .. }) = pending.pop() {
            let of = self.store.resolve(predicate.of);
            if !seen.insert((class, of)) {
                continue;
            }
            match self.store[of].kind {
                TypeContent::Built(head, _) => {
                    if let Some(cause) = self.classes.instance(class, head) {
                        return Err(self.excuse(needs_instance(cause, span)));
                    }
                    pending.extend(
                        self.parts_of(of, head)
                            .into_iter()
                            .map(|of| Predicate { of, ..predicate }),
                    );
                }
                TypeContent::Rigid(_)
                    if self
                        .classes
                        .contexts
                        .get(&of)
                        .is_some_and(|given| given.contains(&class)) => {}
                TypeContent::Rigid(variable) => {
                    let what =
                        format!("using `{class:?} {variable}`, which the signature does not give,");
                    return Err(self.excuse(Feature::Classes.needed_by(&what, span)));
                }
                _ if self.store[of].level == Level::GENERIC => {
                    let context = self.classes.contexts.entry(of).or_default();
                    if !context.contains(&class) {
                        context.push(class);
                    }
                }
                _ => self.classes.predicates.push(predicate),
            }
        }
        Ok(())
    }

    /// The types whose instances a derived instance may use: its arguments, and its declared
    /// fields.
    fn parts_of(&self, of: Type, head: TypeConstructor) -> Vec<Type> {
        let mut parts = self.store.arguments(of).to_vec();
        if let TypeConstructor::Data(data_type) = head
            && let Some(data) = self.data_types.get(&data_type)
        {
            parts.extend(
                data.fields
                    .iter()
                    .flatten()
                    .filter(|&&field| self.store.head(field).is_some()),
            );
        }
        parts
    }

    fn excuse(&mut self, cause: Cause) -> Diagnostic {
        self.classes.excuse.insert(cause).diagnostic.clone()
    }

    /// The two sides of `equation` clash. Notes why GHC may accept it all the same.
    pub(super) fn look_for_excuse(&mut self, equation: &TypeEquation, error: &Diagnostic) {
        let [left, right] = equation.sides.map(|side| self.store.head(side.of));
        let excuse = [(left, right), (right, left)]
            .into_iter()
            .find_map(|(stand_in, other)| self.overloading(stand_in?, other, equation));
        self.classes.excuse = excuse.map(|mut cause| {
            cause.diagnostic.hint = Some(format!("without classes: {}", error.message));
            cause
        });
    }

    /// Whether `stand_in` is there for any type of a class that `other` is in.
    fn overloading(
        &self,
        stand_in: TypeConstructor,
        other: Option<TypeConstructor>,
        equation: &TypeEquation,
    ) -> Option<Cause> {
        let classes = &self.classes;
        let place = equation.demand.place;
        let used = |wanted: Class| {
            classes
                .overloaded
                .iter()
                .filter(move |(class, _)| *class == wanted)
                .map(|&(_, span)| span)
        };
        let class = match stand_in {
            TypeConstructor::Int => Class::Num,
            TypeConstructor::Data(DataDeclaration::List) => Class::Container,
            TypeConstructor::Data(DataDeclaration::Action) => Class::Monad,
            _ => return None,
        };
        if let Some(cause) = other.and_then(|other| classes.instance(class, other)) {
            return Some(needs_instance(cause, place));
        }
        let is_in_library = |name: &str| {
            other
                == Some(TypeConstructor::Data(DataDeclaration::Declared(Name::new(
                    name,
                ))))
        };
        let is_container = is_in_library("Maybe")
            || is_in_library("Either")
            || other == Some(TypeConstructor::Data(DataDeclaration::Tuple(2)));
        match class {
            Class::Num => Some(
                Feature::Classes
                    .needed_by("`read` of anything but a number", used(Class::Read).next()?),
            ),
            Class::Container if is_container => {
                let is_involved =
                    |span: &Span| equation.demand.expecter.contains(*span) || place.contains(*span);
                let span = used(Class::Container)
                    .chain(used(Class::Monad))
                    .find(is_involved)?;
                Some(Feature::Classes.needed_by("folding anything but a list", span))
            }
            Class::Monad
                if !classes.writes_output
                    && (is_container
                        || other == Some(TypeConstructor::Data(DataDeclaration::List))) =>
            {
                Some(
                    Feature::Monads
                        .needed_by("an action that is not output", used(Class::Monad).next()?),
                )
            }
            _ => None,
        }
    }
}

fn needs_instance(instance: &Cause, span: Span) -> Cause {
    let Diagnostic {
        message,
        span: declared,
        ..
    } = &instance.diagnostic;
    let diagnostic = Diagnostic {
        message: format!("this would use an instance that is set aside: {message}"),
        span,
        ..instance.diagnostic.clone()
    };
    Cause {
        need: instance.need,
        diagnostic: diagnostic.label(*declared, "the instance"),
    }
}
