//! What comes with a data type: selectors, record syntax and strict fields.

use std::sync::Arc;

use super::Lowering;
use crate::resolve::Selector;
use crate::resolve::tree::{DataConstructor, Expression};
use crate::source::Span;
use crate::term::{Clause, Constructor, MatchStyle, Name, Pattern, Site, Sugar, Term};

/// The function that takes one field out of each of the `owners`, at the position given.
pub fn selecting(name: Name, owners: &[(Arc<Constructor>, usize)], site: Site) -> Term {
    let x = Name::new("x");
    let clause = |(constructor, selected): &(Arc<Constructor>, usize)| {
        let mut fields = vec![Pattern::Wildcard; constructor.arity()];
        fields[*selected] = Pattern::Variable;
        let pattern = Pattern::Data(constructor.clone(), fields);
        (
            Clause::made([pattern], vec![x], site.span),
            Term::var(x, site.span),
        )
    };
    Term::matcher(
        MatchStyle::Equations(name),
        1,
        owners.iter().map(clause).collect(),
        site.span,
    )
    .at(site)
}

pub fn selector(name: Name, selector: &Selector) -> Term {
    selecting(name, &selector.owners, selector.site)
}

/// The function that says whether a value was built with `constructor`.
pub fn test(name: Name, constructor: &Arc<Constructor>, site: Site) -> Term {
    let span = site.span;
    let pattern = Pattern::Data(
        constructor.clone(),
        vec![Pattern::Wildcard; constructor.arity()],
    );
    let clauses = vec![
        (
            Clause::made([pattern], Vec::new(), span),
            Term::atom(true, span),
        ),
        (Clause::anything(1, span), Term::atom(false, span)),
    ];
    Term::matcher(MatchStyle::Equations(name), 1, clauses, span).at(site)
}

/// The constructor as a function. One with strict fields evaluates those first.
pub fn constructor(
    DataConstructor {
        constructor,
        strictness,
    }: &DataConstructor,
    site: Site,
) -> Term {
    if strictness.is_empty() {
        return Term::atom(constructor.clone(), site);
    }
    Term::strict_constructor(constructor, strictness, site)
}

impl Lowering<'_> {
    pub(super) fn tuple_selector(&self, arity: usize, position: usize, span: Span) -> Term {
        let name = match arity {
            2 => match self.resolved.pair_selectors[position] {
                Some(selector) => self.resolved[selector].spelling,
                None => Name::new(["fst", "snd"][position]),
            },
            _ => Name::new(&format!("part{}of{arity}", position + 1)),
        };
        selecting(name, &[(Constructor::tuple(arity), position)], span.into())
    }

    /// A field that is not given is an error when it is needed.
    pub(super) fn construction(
        &mut self,
        data: &DataConstructor,
        given: &[(usize, Expression)],
        site: Site,
    ) -> Term {
        let span = site.span;
        let member = data.constructor.declaration();
        let missing = self.error_call(&format!("a field of {} was not given", member.name), span);
        let mut fields = vec![missing; member.arity];
        for (position, value) in given {
            fields[*position] = self.expression(value);
        }
        let labels = given
            .iter()
            .map(|&(position, _)| (member.fields[position], position));
        let sugar = Sugar::Construction {
            labels: labels.collect(),
            arity: member.arity,
        };
        self.written_as(
            Term::apply(constructor(data, span.into()), fields, span),
            site,
            sugar,
        )
    }

    /// `r { f = e }` takes `r` apart and builds it again.
    pub(super) fn update(
        &mut self,
        record: &Expression,
        owners: &[DataConstructor],
        given: &[(Name, Expression)],
        site: Site,
    ) -> Term {
        let span = site.span;
        let values: Vec<(Name, Term)> = given
            .iter()
            .map(|(field, value)| (*field, self.expression(value)))
            .collect();
        let clauses = owners
            .iter()
            .map(|owner| self.rebuilding(owner, &values, span))
            .collect();
        let first = &owners[0].constructor.declaration().fields;
        let labels = given
            .iter()
            .filter_map(|(name, _)| Some((*name, first.iter().position(|field| field == name)?)));
        let sugar = Sugar::Update {
            labels: labels.collect(),
            arity: first.len(),
        };
        let update = Term::app(
            Term::matcher(MatchStyle::Case, 1, clauses, span),
            self.expression(record),
            span,
        );
        self.written_as(update, site, sugar)
    }

    fn rebuilding(
        &mut self,
        owner: &DataConstructor,
        values: &[(Name, Term)],
        span: Span,
    ) -> (Clause, Term) {
        let mut patterns = Vec::new();
        let mut binders = Vec::new();
        let mut fields = Vec::new();
        for &field in &owner.constructor.declaration().fields {
            if let Some((_, value)) = values.iter().find(|(given, _)| *given == field) {
                patterns.push(Pattern::Wildcard);
                fields.push(value.clone());
            } else {
                let kept = self.invented.next(if field.is_operator() {
                    "x"
                } else {
                    field.as_str()
                });
                patterns.push(Pattern::Variable);
                binders.push(kept);
                fields.push(Term::var(kept, span));
            }
        }
        let clause = Clause::made(
            [Pattern::Data(owner.constructor.clone(), patterns)],
            binders,
            span,
        );
        (
            clause,
            Term::apply(constructor(owner, span.into()), fields, span),
        )
    }
}
