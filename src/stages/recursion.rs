//! Recursion without `letrec` or recursive names: by `Y` (Leombruni 3.3.5), or by passing
//! functions to themselves (Grange 1.3.2).

use super::pattern_lambdas::selector;
use super::{atom_of, bind, call, fresh, handlers, variables};
use crate::source::Span;
use crate::term::{
    Atom, Constructor, Definition, DefinitionId, Entry, Name, Node, Prim, Program, ShapeKind,
    Substitution, Term, dependency_groups,
};

/// How a group of recursive definitions is tied together.
#[derive(Clone, Copy)]
pub struct Knot {
    pub fixed_point: Prim,
    /// Whether tuples are functions.
    pub is_encoded: bool,
    /// Whether a group of functions is passed to itself, with no fixed point.
    pub passes_functions: bool,
}

pub fn by_y(program: &Program) -> Program {
    let knot = Knot {
        fixed_point: y_for(program),
        is_encoded: false,
        passes_functions: false,
    };
    without_recursion(program, knot)
}

/// A recursive value such as an endless list still uses `Y`: passed to itself, it would be computed
/// afresh at every use.
pub fn by_passing(program: &Program) -> Program {
    let knot = Knot {
        fixed_point: y_for(program),
        is_encoded: true,
        passes_functions: true,
    };
    without_recursion(program, knot)
}

/// `fix` is the same built-in, for a program that has a `Y` of its own.
fn y_for(program: &Program) -> Prim {
    let is_y = |name: Name| name.as_str() == Prim::Y.name();
    let has_constructor = program.data_types().iter().any(|first| {
        first
            .siblings
            .iter()
            .any(|constructor| is_y(constructor.name))
    });
    let has_definition = program
        .definitions()
        .iter()
        .any(|definition| is_y(definition.name));
    if has_constructor || has_definition {
        Prim::Fix
    } else {
        Prim::Y
    }
}

impl Knot {
    /// Bindings that mean what the recursive `names = values` do. Each uses only those before it,
    /// and the last are for `names`. `helper` gives the name for an extra one.
    fn tie(
        self,
        names: &[Name],
        values: &[Term],
        helper: impl FnMut(String) -> Name,
        span: Span,
    ) -> Vec<(Name, Term)> {
        let is_function = |value: &Term| matches!(value.node(), Node::Lam(..));
        if self.passes_functions && values.iter().all(is_function) {
            tie_by_passing(names, values, helper, span)
        } else if let ([name], [value]) = (names, values) {
            vec![(*name, self.fix(*name, value.clone(), span))]
        } else {
            self.tie_as_tuple(names, values, helper, span)
        }
    }

    /// `Y (λname. body)`
    fn fix(self, name: Name, body: Term, span: Span) -> Term {
        call(self.fixed_point, [Term::lam(name, body, span)], span)
    }

    /// Several definitions are one recursive tuple, and each name selects its part of that.
    fn tie_as_tuple(
        self,
        names: &[Name],
        values: &[Term],
        mut helper: impl FnMut(String) -> Name,
        span: Span,
    ) -> Vec<(Name, Term)> {
        let spellings: Vec<&str> = names.iter().map(|name| name.as_str()).collect();
        let group = helper(spellings.join("_"));
        let part = |index: usize| {
            let whole = Term::var(group, span);
            if self.is_encoded {
                let handler = Term::lambdas(names, Term::var(names[index], span), span);
                Term::app(whole, handler, span)
            } else {
                let select = selector(&Constructor::tuple(names.len()), index, span);
                Term::app(select, whole, span)
            }
        };
        let parts: Vec<Term> = (0..names.len()).map(part).collect();
        let tuple = if self.is_encoded {
            handlers::tuple(values.into(), span)
        } else {
            Term::tuple(values.into(), span)
        };
        let (used, used_parts): (Vec<Name>, Vec<Term>) = names
            .iter()
            .zip(&parts)
            .filter(|(name, _)| tuple.has_free(**name))
            .map(|(name, part)| (*name, part.clone()))
            .unzip();
        let body = Term::apply(Term::lambdas(&used, tuple, span), used_parts, span);
        let mut bindings = vec![(group, self.fix(group, body, span))];
        bindings.extend(names.iter().copied().zip(parts));
        bindings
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

/// Each function `f` gets a version `f_open`, which takes all such versions as its first arguments.
fn tie_by_passing(
    names: &[Name],
    values: &[Term],
    mut helper: impl FnMut(String) -> Name,
    span: Span,
) -> Vec<(Name, Term)> {
    let open: Vec<Name> = names
        .iter()
        .map(|name| helper(format!("{name}_open")))
        .collect();
    let calls =
        variables(&open, span).map(|function| Term::apply(function, variables(&open, span), span));
    let closed: Vec<(Name, Term)> = names.iter().copied().zip(calls).collect();
    let mut bindings = Vec::new();
    for (&name, value) in open.iter().zip(values) {
        // The calls go straight into the body, under its lambda, so that no strategy unrolls them
        // early.
        let body = Substitution::apply(value, &closed, &mut Vec::new());
        bindings.push((name, Term::lambdas(&open, body, span)));
    }
    bindings.extend(closed);
    bindings
}

/// The program with every `letrec`, and every recursive group of definitions, tied by `knot`.
fn without_recursion(program: &Program, knot: Knot) -> Program {
    let without_letrec = |term: &Term| {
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
        .map(|old| Definition::new(old.name, without_letrec(&old.body), old.origin))
        .collect();
    let uses: Vec<Vec<usize>> = definitions.iter().map(Definition::uses).collect();
    for group in dependency_groups(&uses) {
        if group.recursive {
            tie_definitions(&mut definitions, &group.members, knot);
        }
    }
    let entries = program
        .entries
        .iter()
        .map(|entry| Entry {
            term: without_letrec(&entry.term),
            ..*entry
        })
        .collect();
    Program::new(definitions, entries, program.style.clone())
}

/// Ties the definitions at the positions in `group`, and adds the extra ones that this needs.
fn tie_definitions(definitions: &mut Vec<Definition>, group: &[usize], knot: Knot) {
    let first = &definitions[group[0]];
    let origin = first.origin;
    let span = first.body.span();
    let names: Vec<Name> = group
        .iter()
        .map(|&member| definitions[member].name)
        .collect();
    let values: Vec<Term> = group
        .iter()
        .map(|&member| with_variables(&definitions[member].body, group, &names, span))
        .collect();
    let helper = |stem: String| {
        Name::new(&stem)
            .avoiding(|name| definitions.iter().any(|definition| definition.name == name))
    };
    let mut helpers = knot.tie(&names, &values, helper, span);
    let tied = helpers.split_off(helpers.len() - names.len());
    let first_helper = definitions.len() as u32;
    for (&member, (_, mut body)) in group.iter().zip(tied) {
        for (&(name, _), id) in helpers.iter().zip(first_helper..) {
            let global = Term::atom(Atom::Global(DefinitionId(id), name), span);
            body = body.replacing(name, &global);
        }
        definitions[member].body = body;
    }
    for (name, value) in helpers {
        definitions.push(Definition::new(name, value, origin));
    }
}

/// `body` with variables called `names` in place of the definitions in `group`.
fn with_variables(body: &Term, group: &[usize], names: &[Name], span: Span) -> Term {
    // A definition first becomes a variable that nothing can capture, and only then takes its name.
    let unbound = |member: usize| Name::new(&format!("definition {member}"));
    let mut body = body.bottom_up(&|term| match atom_of(&term) {
        Some(Atom::Global(id, _)) if group.contains(&(id.0 as usize)) => {
            Term::var(unbound(id.0 as usize), term.span())
        }
        _ => term,
    });
    for (&member, &name) in group.iter().zip(names) {
        body = body.replacing(unbound(member), &Term::var(name, span));
    }
    body
}
