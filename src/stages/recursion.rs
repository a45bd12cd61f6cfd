//! Recursion without `letrec` or recursive names: by `Y` (Leombruni 3.3.5), or by passing
//! functions to themselves (Grange 1.3.2).

use super::pattern_lambdas::selector;
use super::{atom_of, bind, call, fresh, handlers, variables};
use crate::source::Span;
use crate::term::{
    Atom, Constructor, Definition, DefinitionId, Entry, Name, Node, Prim, Program, ShapeKind, Term,
    dependency_groups,
};

/// How a group of recursive definitions is tied together.
#[derive(Clone, Copy)]
pub struct Knot {
    pub fixed_point: Prim,
    /// Whether tuples are functions.
    pub is_encoded: bool,
    pub passes_functions: bool,
}

pub fn by_y(program: &Program) -> Program {
    untie(
        program,
        Knot {
            fixed_point: y_for(program),
            is_encoded: false,
            passes_functions: false,
        },
    )
}

/// A recursive value such as an endless list still uses `Y`: passed to itself, it would be computed
/// afresh at every use.
pub fn by_passing(program: &Program) -> Program {
    untie(
        program,
        Knot {
            fixed_point: y_for(program),
            is_encoded: true,
            passes_functions: true,
        },
    )
}

/// `fix` is the same built-in, for a program that has a `Y` of its own.
fn y_for(program: &Program) -> Prim {
    let is_y = |name: Name| name.as_str() == Prim::Y.name();
    let has_constructor = program
        .data_types()
        .iter()
        .any(|first| first.members.iter().any(|member| is_y(member.name)));
    if has_constructor
        || program
            .definitions()
            .iter()
            .any(|definition| is_y(definition.name))
    {
        Prim::Fix
    } else {
        Prim::Y
    }
}

impl Knot {
    /// Bindings that mean what the recursive `names = values` do. Each uses only those before it, and
    /// the last are for `names`. `helper` gives the name for an extra one.
    fn tie(
        self,
        names: &[Name],
        values: &[Term],
        mut helper: impl FnMut(String) -> Name,
        span: Span,
    ) -> Vec<(Name, Term)> {
        let fix = |name, body| call(self.fixed_point, [Term::lam(name, body, span)], span);
        let with_names = |body: &Term, meanings: &[Term]| {
            let used: Vec<usize> = (0..names.len())
                .filter(|&member| body.has_free(names[member]))
                .collect();
            let parameters: Vec<Name> = used.iter().map(|&member| names[member]).collect();
            Term::apply(
                Term::lambdas(&parameters, body.clone(), span),
                used.iter().map(|&member| meanings[member].clone()),
                span,
            )
        };
        if self.passes_functions
            && values
                .iter()
                .all(|value| matches!(value.node(), Node::Lam(..)))
        {
            let open: Vec<Name> = names
                .iter()
                .map(|name| helper(format!("{name}_open")))
                .collect();
            let closed: Vec<Term> = variables(&open, span)
                .map(|function| Term::apply(function, variables(&open, span), span))
                .collect();
            // The calls go straight into the body, under its lambda, so that no strategy unrolls them early.
            let meanings: Vec<(Name, Term)> = names.iter().copied().zip(closed).collect();
            let opened = values.iter().map(|value| {
                Term::lambdas(
                    &open,
                    crate::term::Substitution::apply(value, &meanings, &mut Vec::new()),
                    span,
                )
            });
            return open
                .iter()
                .copied()
                .zip(opened)
                .chain(meanings.iter().cloned())
                .collect();
        }
        if let ([name], [value]) = (names, values) {
            return vec![(*name, fix(*name, value.clone()))];
        }
        let group = helper(
            names
                .iter()
                .map(|name| name.as_str())
                .collect::<Vec<_>>()
                .join("_"),
        );
        let part = |index: usize| match self.is_encoded {
            true => Term::app(
                Term::var(group, span),
                Term::lambdas(names, Term::var(names[index], span), span),
                span,
            ),
            false => Term::app(
                selector(&Constructor::tuple(names.len()), index, span),
                Term::var(group, span),
                span,
            ),
        };
        let parts: Vec<Term> = (0..names.len()).map(part).collect();
        let tuple = if self.is_encoded {
            handlers::tuple(values.into(), span)
        } else {
            Term::tuple(values.into(), span)
        };
        [(group, fix(group, with_names(&tuple, &parts)))]
            .into_iter()
            .chain(names.iter().copied().zip(parts))
            .collect()
    }

    /// `letrec names = values in body`, where `children` are the values and then the body.
    pub fn letrec(self, names: &[Name], children: &[Term], span: Span) -> Term {
        let (values, body) = children.split_at(names.len());
        let tied = self.tie(names, values, |stem| fresh(&stem, children, names), span);
        tied.into_iter()
            .rfold(body[0].clone(), |inner, (name, value)| {
                bind(name, value, inner, span)
            })
    }
}

fn untie(program: &Program, knot: Knot) -> Program {
    let local = |term: &Term| {
        term.bottom_up(&|term| match term.node() {
            Node::Form(form) if let ShapeKind::LetRec(names) = &form.shape.kind => {
                knot.letrec(names, &form.children, term.span())
            }
            _ => term,
        })
    };
    let mut definitions: Vec<Definition> = program
        .definitions()
        .iter()
        .map(|old| Definition::new(old.name, local(&old.body), old.origin))
        .collect();
    let uses: Vec<Vec<usize>> = definitions.iter().map(Definition::uses).collect();
    for group in dependency_groups(&uses)
        .into_iter()
        .filter(|group| group.recursive)
    {
        let (origin, span) = (
            definitions[group.members[0]].origin,
            definitions[group.members[0]].body.span(),
        );
        let names: Vec<Name> = group
            .members
            .iter()
            .map(|&member| definitions[member].name)
            .collect();
        // A member first becomes a variable that nothing can capture, and only then takes its name.
        let unbound = |member: usize| Name::new(&format!("definition {member}"));
        let as_variables = |&member: &usize| {
            let opened = definitions[member]
                .body
                .bottom_up(&|term| match atom_of(&term) {
                    Some(Atom::Global(id, _)) if group.members.contains(&(id.0 as usize)) => {
                        Term::var(unbound(id.0 as usize), term.span())
                    }
                    _ => term,
                });
            group
                .members
                .iter()
                .zip(&names)
                .fold(opened, |body, (&other, &name)| {
                    body.replacing(unbound(other), &Term::var(name, span))
                })
        };
        let values: Vec<Term> = group.members.iter().map(as_variables).collect();
        let helper = |stem: String| {
            Name::new(&stem)
                .avoiding(|name| definitions.iter().any(|definition| definition.name == name))
        };
        let mut tied = knot.tie(&names, &values, helper, span);
        let own = tied.split_off(tied.len() - names.len());
        let helpers: Vec<(Name, Term)> = tied
            .iter()
            .zip(definitions.len() as u32..)
            .map(|((name, _), id)| {
                (
                    *name,
                    Term::atom(Atom::Global(DefinitionId(id), *name), span),
                )
            })
            .collect();
        for (&member, (_, value)) in group.members.iter().zip(own) {
            definitions[member].body = helpers
                .iter()
                .fold(value, |body, (name, global)| body.replacing(*name, global));
        }
        definitions.extend(
            tied.into_iter()
                .map(|(name, value)| Definition::new(name, value, origin)),
        );
    }
    let entries = program
        .entries
        .iter()
        .map(|entry| Entry {
            term: local(&entry.term),
            ..*entry
        })
        .collect();
    Program::new(definitions, entries, program.style.clone())
}
