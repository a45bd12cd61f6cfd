//! Data declarations, and what comes with them: selectors, record syntax, strict fields.

use std::sync::Arc;

use super::bindings::{Unit, UnitKind};
use super::expression::Lowered;
use super::scope::{Distinct, Lowering};
use crate::source::{Diagnostic, Span, nearest};
use crate::syntax::{DataType, Expr, ExprKind, Word, is_constructor};
use crate::term::{
    Atom, Clause, Constructor, Family, MatchStyle, Member, Name, Pattern, Prim, Term,
};
use crate::term::{Meaning, Origin};

/// What lowering needs to remember of a data type.
pub struct Declared {
    constructors: Vec<Arc<Constructor>>,
    is_newtype: bool,
    /// For each constructor, which of its fields are strict.
    strict: Vec<Vec<bool>>,
}

fn numbered(count: usize) -> Vec<Name> {
    (1..=count).map(|n| Name::new(&format!("x{n}"))).collect()
}

/// The clause that takes one field out of a constructor.
fn selecting(constructor: &Arc<Constructor>, index: usize, span: Span) -> (Clause, Term) {
    let fields = (0..constructor.arity()).map(|position| {
        if position == index {
            Pattern::Variable
        } else {
            Pattern::Wildcard
        }
    });
    let x = Name::new("x");
    (
        Clause {
            patterns: [Pattern::Data(constructor.clone(), fields.collect())].into(),
            binders: vec![x],
            span,
        },
        Term::var(x, span),
    )
}

pub fn tuple_selector(arity: usize, index: usize, span: Span) -> Term {
    let name = if arity == 2 {
        ["fst", "snd"][index].into()
    } else {
        format!("part{}of{arity}", index + 1)
    };
    Term::matcher(
        MatchStyle::Equations(Name::new(&name)),
        1,
        vec![selecting(&Constructor::tuple(arity), index, span)],
        span,
    )
}

impl Lowering {
    /// Declares the constructors, and gives a selector function for each named field.
    pub(super) fn data_type(
        &mut self,
        data: &DataType,
        distinct: &mut Distinct,
        origin: Origin,
    ) -> Result<Vec<Unit<'static>>, Diagnostic> {
        let mut members = Vec::new();
        for variant in &data.variants {
            if !self.is_lambda() && !is_constructor(variant.name.name) {
                return Err(Diagnostic::syntax(
                    variant.name.span,
                    "a constructor starts with a capital letter",
                ));
            }
            distinct.add(variant.name)?;
            let fields = variant
                .fields
                .iter()
                .filter_map(|field| Some(field.name?.name))
                .collect();
            members.push(Member {
                name: variant.name.name,
                arity: variant.fields.len(),
                fields,
                infix: variant.infix,
            });
        }
        let is = |names: [&str; 2]| {
            members.len() == 2
                && members
                    .iter()
                    .zip(names)
                    .all(|(member, name)| member.name.as_str() == name && member.arity == 0)
        };
        // `if` and the comparisons must still work in a program that declares the booleans itself.
        if !self.is_lambda() && (is(["True", "False"]) || is(["False", "True"])) {
            return self
                .declare_type(
                    data.name,
                    &[],
                    Meaning::Data(Family::Bool, Vec::new()),
                    origin,
                )
                .map(|()| Vec::new());
        }
        // A type declared again is the same type only if it is declared alike.
        let earlier = self
            .types
            .iter()
            .filter_map(|declared| declared.constructors.first())
            .cloned()
            .chain([Constructor::ordering(std::cmp::Ordering::Less)]);
        let unlike: Vec<Family> = earlier
            .filter(|first| *first.members != *members)
            .map(|first| first.family)
            .collect();
        let name = data
            .name
            .name
            .avoiding(|name| unlike.contains(&Family::Declared(name)));
        let fields = data.variants.iter().map(|variant| {
            variant
                .fields
                .iter()
                .map(|field| field.written.clone())
                .collect()
        });
        self.declare_type(
            data.name,
            &data.parameters,
            Meaning::Data(Family::Declared(name), fields.collect()),
            origin,
        )?;
        let constructors = Constructor::declare(Family::Declared(name), members.into());
        self.top_level.extend(
            constructors
                .iter()
                .map(|constructor| (constructor.name, constructor.clone().into())),
        );
        let mut named: Vec<Word> = Vec::new();
        for field in data
            .variants
            .iter()
            .flat_map(|variant| &variant.fields)
            .filter_map(|field| field.name)
            .filter(|_| !self.is_lambda())
        {
            named.extend(
                named
                    .iter()
                    .all(|word| word.name != field.name)
                    .then_some(field),
            );
        }
        let selector = |word: Word| {
            let clause = |constructor: &Arc<Constructor>| {
                Some(selecting(
                    constructor,
                    constructor
                        .member()
                        .fields
                        .iter()
                        .position(|&field| field == word.name)?,
                    word.span,
                ))
            };
            let function = Term::matcher(
                MatchStyle::Equations(word.name),
                1,
                constructors.iter().filter_map(clause).collect(),
                word.span,
            );
            Unit::new(vec![word], UnitKind::Made(function))
        };
        let selectors = named.into_iter().map(selector).collect();
        let strict = data
            .variants
            .iter()
            .map(|variant| variant.fields.iter().map(|field| field.is_strict).collect())
            .collect();
        self.types.push(Declared {
            constructors,
            is_newtype: data.is_newtype,
            strict,
        });
        Ok(selectors)
    }

    fn declaration_of(&self, constructor: &Constructor) -> Option<&Declared> {
        self.types.iter().rfind(|declared| {
            declared
                .constructors
                .first()
                .is_some_and(|first| first.family == constructor.family)
        })
    }

    pub(super) fn is_newtype(&self, head: &Expr) -> bool {
        let ExprKind::Name(name) = head.kind else {
            return false;
        };
        matches!(self.top_level.get(&name), Some(Atom::Con(constructor)) if self.declaration_of(constructor).is_some_and(|declared| declared.is_newtype))
    }

    /// The constructor as a function. One with strict fields evaluates those first.
    pub(super) fn constructor(&self, constructor: Arc<Constructor>, span: Span) -> Term {
        let strict = self
            .declaration_of(&constructor)
            .map(|declared| &declared.strict[constructor.index])
            .filter(|strict| strict.contains(&true));
        let (name, plain) = (constructor.name, Term::atom(constructor, span));
        let Some(strict) = strict else { return plain };
        let patterns = strict.iter().map(|&is_strict| {
            if is_strict {
                Pattern::Strict(Box::new(Pattern::Variable))
            } else {
                Pattern::Variable
            }
        });
        let binders = numbered(strict.len());
        let built = Term::apply(
            plain,
            binders.iter().map(|&field| Term::var(field, span)),
            span,
        );
        Term::matcher(
            MatchStyle::Equations(name),
            strict.len(),
            vec![(
                Clause {
                    patterns: patterns.collect(),
                    binders,
                    span,
                },
                built,
            )],
            span,
        )
    }

    /// `IS_C` tests for the constructor `C`. `SEL_C_2` takes its second field, and `SEL_3_2` that of a triple.
    pub(super) fn accessor(&self, name: Name, span: Span) -> Option<Term> {
        let constructor = |spelling: &str| match self.top_level.get(&Name::new(spelling)) {
            Some(Atom::Con(constructor)) => Some(constructor.clone()),
            _ => spelling
                .parse()
                .ok()
                .filter(|arity| (2..=1000).contains(arity))
                .map(Constructor::tuple),
        };
        let clauses = if let Some(tested) = name.as_str().strip_prefix("IS_").and_then(constructor)
        {
            let pattern = Pattern::Data(tested.clone(), vec![Pattern::Wildcard; tested.arity()]);
            let matching = Clause {
                patterns: [pattern].into(),
                binders: Vec::new(),
                span,
            };
            vec![
                (matching, Term::atom(true, span)),
                (Clause::anything(1, span), Term::atom(false, span)),
            ]
        } else {
            let (owner, position) = name.as_str().strip_prefix("SEL_")?.rsplit_once('_')?;
            let owner = constructor(owner)?;
            vec![selecting(
                &owner,
                position
                    .parse::<usize>()
                    .ok()
                    .filter(|position| (1..=owner.arity()).contains(position))?
                    - 1,
                span,
            )]
        };
        Some(Term::matcher(MatchStyle::Equations(name), 1, clauses, span))
    }

    /// What is written for each field of the constructor, in the order of its declaration.
    pub(super) fn fields_by_position<'a>(
        &self,
        constructor: &Constructor,
        written: &'a [(Word, Expr)],
    ) -> Result<Vec<Option<&'a Expr>>, Diagnostic> {
        let (fields, mut by_position) = (
            &constructor.member().fields,
            vec![None; constructor.arity()],
        );
        for (word, value) in written {
            let Some(position) = fields.iter().position(|&field| field == word.name) else {
                let hint = nearest(
                    word.name.as_str(),
                    fields.iter().map(|field| field.as_str()),
                )
                .map(|near| format!("did you mean `{near}`?"));
                return Err(Diagnostic {
                    hint,
                    ..Diagnostic::scope(
                        word.span,
                        format!("`{}` has no field `{}`", constructor.name, word.name),
                    )
                });
            };
            if by_position[position].replace(value).is_some() {
                return Err(Diagnostic::scope(
                    word.span,
                    format!("the field `{}` is given twice", word.name),
                ));
            }
        }
        Ok(by_position)
    }

    pub(super) fn record(&mut self, base: &Expr, written: &[(Word, Expr)], span: Span) -> Lowered {
        if !matches!(base.kind, ExprKind::Name(name) if is_constructor(name)) {
            return self.update(base, written, span);
        }
        let constructor = self.constructor_named(base)?;
        let missing = Term::string(
            &format!("a field of {} was not given", constructor.name),
            span,
        );
        let missing = Term::app(Term::atom(Prim::ErrorCall, span), missing, span);
        let fields = self
            .fields_by_position(&constructor, written)?
            .into_iter()
            .map(|field| field.map_or(Ok(missing.clone()), |value| self.expr(value)));
        let fields = fields.collect::<Result<Vec<_>, _>>()?;
        Ok(Term::apply(
            self.constructor(constructor, base.span),
            fields,
            span,
        ))
    }

    /// `r { f = e }` takes `r` apart and builds it again.
    fn update(&mut self, base: &Expr, written: &[(Word, Expr)], span: Span) -> Lowered {
        let Some((first, _)) = written.first() else {
            return Err(Diagnostic::syntax(
                span,
                "an update needs at least one field",
            ));
        };
        let has_field =
            |constructor: &&Arc<Constructor>| constructor.member().fields.contains(&first.name);
        let owners: Vec<Arc<Constructor>> = self
            .types
            .iter()
            .flat_map(|declared| &declared.constructors)
            .filter(has_field)
            .cloned()
            .collect();
        let mut clauses = Vec::new();
        let mut complaint = Diagnostic::scope(
            first.span,
            format!("`{}` is not a field of any record", first.name),
        );
        for owner in owners {
            let by_position = match self.fields_by_position(&owner, written) {
                Ok(by_position) => by_position,
                Err(lacking) => {
                    complaint = lacking;
                    continue;
                }
            };
            let (mut patterns, mut binders, mut fields) = (Vec::new(), Vec::new(), Vec::new());
            for (value, name) in by_position.into_iter().zip(&owner.member().fields) {
                let kept = value.is_none().then(|| self.invent(name.as_str()));
                patterns.push(kept.map_or(Pattern::Wildcard, |_| Pattern::Variable));
                binders.extend(kept);
                fields.extend(
                    value
                        .map(|value| self.expr(value))
                        .transpose()?
                        .or(kept.map(|kept| Term::var(kept, span))),
                );
            }
            let clause = Clause {
                patterns: [Pattern::Data(owner.clone(), patterns)].into(),
                binders,
                span,
            };
            clauses.push((
                clause,
                Term::apply(self.constructor(owner, span), fields, span),
            ));
        }
        if clauses.is_empty() {
            return Err(complaint);
        }
        Ok(Term::app(
            Term::matcher(MatchStyle::Case, 1, clauses, span),
            self.expr(base)?,
            span,
        ))
    }
}
