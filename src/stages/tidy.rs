//! What every stage starts with: dropping what is not used, and what `.lam` has no way to say.

use std::rc::Rc;
use std::slice;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Stage;
use super::{atom_of, call, fresh, variables};
use crate::source::{Diagnostic, Span};
use crate::term::{
    Atom, Constructor, DataDeclaration, Definition, DefinitionId, Entry, Name, Node, Origin,
    Pattern, Precision, Prim, Program, Real, ShapeKind, Term, binding_groups, deep,
};

/// The words of `.lam` that a stage writes and no name can hide, or that would turn a parameter
/// into a pattern.
const RESERVED: &[&str] = &[
    "true", "false", "letrec", "rec", "fix", "print", "putStr", "putStrLn",
];
/// Those of them that even a local variable cannot be called.
const KEYWORDS: &[&str] = &["true", "false", "letrec", "rec"];
/// The built-ins that patterns and `if` are translated into.
const WRITTEN_FOR_PATTERNS: &[&str] = &["IF", "HEAD", "TAIL", "ISNIL", "FAIL", "ERROR", "seq"];
const RESERVED_CONSTRUCTORS: &[&str] = &[
    "IF", "CONS", "NIL", "HEAD", "TAIL", "ISNIL", "FAIL", "ERROR", "UNIT", "THEN", "DONE",
];

/// The user's definitions and those of the prelude that they need, numbered afresh.
pub fn without_unused(program: &Program) -> Program {
    pruned(program, |definition| definition.name, |term| term)
}

/// The same with each called what `name` says, and `rule` applied to every other node.
fn pruned(
    program: &Program,
    name: impl FnMut(&Definition) -> Name,
    rule: impl Fn(Term) -> Term,
) -> Program {
    let is_wanted = |definition: &Definition| {
        definition.origin == Origin::User
            && (program.style.is_lambda() || definition.name.as_str() != "main")
    };
    keeping(program, is_wanted, name, rule)
}

/// The same for any choice of definitions, besides those that the expressions need.
pub fn keeping(
    program: &Program,
    is_wanted: impl Fn(&Definition) -> bool,
    mut name: impl FnMut(&Definition) -> Name,
    rule: impl Fn(Term) -> Term,
) -> Program {
    let all = program.definitions();
    let mut pending: Vec<usize> = (0..all.len())
        .filter(|&position| is_wanted(&all[position]))
        .collect();
    pending.extend(
        program
            .entries
            .iter()
            .flat_map(|entry| entry.term.definitions_used()),
    );
    let is_needed = program.needed_by(pending);
    let mut kept: Vec<usize> = (0..all.len())
        .filter(|&position| is_needed[position])
        .collect();
    kept.sort_by_key(|&position| (all[position].origin != Origin::User, position));
    let renamed: FxHashMap<usize, (DefinitionId, Name)> = kept
        .iter()
        .zip(0..)
        .map(|(&old, new)| (old, (DefinitionId(new), name(&all[old]))))
        .collect();
    let rebuilt = |term: &Term| {
        term.bottom_up(&|term| match atom_of(&term) {
            Some(Atom::Global(old, _)) => {
                let (id, name) = renamed[&(old.0 as usize)];
                Term::atom(Atom::Global(id, name), term.site())
            }
            _ => rule(term),
        })
    };
    let definitions = kept
        .iter()
        .map(|position| {
            let old = &all[*position];
            let (_, name) = renamed[position];
            Definition {
                is_derived: old.is_derived,
                ..Definition::new(name, rebuilt(&old.body), old.origin)
            }
        })
        .collect();
    let entries = program
        .entries
        .iter()
        .map(|entry| Entry {
            term: rebuilt(&entry.term),
            ..*entry
        })
        .collect();
    Program::new(definitions, entries, program.style.clone())
}

/// The program as `.lam` can write it, with no name that would hide one which a stage needs.
pub fn for_lambda(program: &Program, stage: Stage) -> Result<Program, Diagnostic> {
    let is_lambda = program.style.is_lambda();
    let has_patterns = has_patterns(program);
    let mut taken: FxHashSet<Name> = FxHashSet::default();
    let name = |definition: &Definition| {
        let spelling = definition.name.as_str();
        let may_hide = if is_lambda {
            !(has_patterns && WRITTEN_FOR_PATTERNS.contains(&spelling))
        } else {
            // The prelude's `fst`, `snd` and `not` mean what the built-ins do. A method that takes
            // a dictionary does not.
            definition.origin == Origin::Library
                && spelling != "fix"
                && stage != Stage::Dictionaries
        };
        let name = definition
            .name
            .avoiding(|name| taken.contains(&name) || is_built_in(name) && !may_hide);
        taken.insert(name);
        name
    };
    let tidied = pruned(program, name, |term| plain(term, is_lambda));
    let tidied = tidied.with_strict_newtypes().unwrap_or(tidied);
    check_constructor_names(&tidied)?;
    Ok(tidied)
}

fn is_built_in(name: Name) -> bool {
    Prim::named(name.as_str()).is_some_and(|prim| !prim.is_syntax())
        || Prim::internal(name.as_str()).is_some()
        || RESERVED.contains(&name.as_str())
}

/// Whether the user's code has a pattern or an `if`.
fn has_patterns(program: &Program) -> bool {
    let bodies = program
        .own_definitions()
        .map(|(_, definition)| &definition.body);
    let mut found = false;
    for term in bodies.chain(program.entries.iter().map(|entry| &entry.term)) {
        term.for_each_node(|node| {
            found |= matches!(node, Node::Atom(Atom::Prim(Prim::If)))
                || matches!(node, Node::Form(form) if form.shape.as_match().is_some());
        });
    }
    found
}

/// A stage is one file, in which a name can stand for only one constructor.
fn check_constructor_names(program: &Program) -> Result<(), Diagnostic> {
    let mut owners: FxHashMap<Name, DataDeclaration> = FxHashMap::default();
    for first in program.data_types() {
        for constructor in (0..).map_while(|index| first.sibling(index)) {
            let name = constructor.name;
            let owner = *owners.entry(name).or_insert(constructor.data_type);
            if owner != constructor.data_type || RESERVED_CONSTRUCTORS.contains(&name.as_str()) {
                let message = format!(
                    "the constructor `{name}` would hide another of that name, \
                     which this stage needs"
                );
                return Err(Diagnostic::scope(Span::NONE, message).hint("rename it"));
            }
        }
    }
    Ok(())
}

/// One node, without the built-ins and spellings that only Haskell has.
fn plain(term: Term, is_lambda: bool) -> Term {
    let span = term.span();
    let is_reserved = |name: Name| !is_lambda && KEYWORDS.contains(&name.as_str());
    let respelled = |name: Name| {
        if is_reserved(name) {
            Name::new(&format!("{name}_'"))
        } else {
            name
        }
    };
    match term.node() {
        Node::Var(name) => Term::var(respelled(*name), span),
        Node::Lam(lambda, body) => Term::lam(respelled(lambda.parameter), body.clone(), span),
        Node::Atom(Atom::Prim(Prim::Guard)) => Term::atom(Prim::If, span),
        Node::Atom(Atom::Prim(Prim::Raise | Prim::IntRaise)) => Term::atom(Prim::Power, span),
        Node::Atom(Atom::Prim(prim)) if prim.unwrapped() != *prim => {
            Term::atom(prim.unwrapped(), span)
        }
        Node::Atom(Atom::Real(x)) => written_real(*x, span),
        Node::Atom(Atom::Con(tuple)) if matches!(tuple.data_type, DataDeclaration::Tuple(2..)) => {
            tuple_function(tuple, span)
        }
        Node::App([function, last]) => match function.node() {
            Node::App([head, operator]) if atom_of(head) == Some(&Prim::Section.into()) => {
                let x = fresh("x", slice::from_ref(&term), &[]);
                let body = Term::apply(operator.clone(), [Term::var(x, span), last.clone()], span);
                Term::lam(x, body, span)
            }
            // A tuple with all its members needs no function to build it.
            Node::Lam(lambda, body) if lambda.parameter.as_str().starts_with(MEMBER) => {
                body.replacing(lambda.parameter, last)
            }
            _ => term,
        },
        Node::Form(form) => {
            let mut shape = (*form.shape).clone();
            for child in 0..form.children.len() {
                for name in shape.binders_mut(child) {
                    *name = respelled(*name);
                }
            }
            if let ShapeKind::Match(matcher) = &mut shape.kind {
                for pattern in matcher
                    .clauses
                    .iter_mut()
                    .flat_map(|clause| Rc::make_mut(&mut clause.patterns))
                {
                    widen_literals(pattern);
                }
            }
            match (&shape.kind, form.children.split_last()) {
                (ShapeKind::LetRec(names), Some((body, values))) => {
                    let bindings: Vec<(Name, Term)> =
                        names.iter().copied().zip(values.iter().cloned()).collect();
                    binding_groups(&bindings)
                        .iter()
                        .rfold(body.clone(), |inner, group| {
                            group.around(&bindings, inner, span)
                        })
                }
                _ => Term::form(Rc::new(shape), form.children.clone(), span),
            }
        }
        _ => term,
    }
}

/// `.lam` has literals only for the `Double`s that are finite.
fn written_real(x: Real, span: Span) -> Term {
    let literal = |value: f64| Term::atom(Real::double(value), span);
    let double = match x.value() {
        finite if finite.is_finite() => literal(finite),
        nan if nan.is_nan() => call(Prim::Divide, [literal(0.0), literal(0.0)], span),
        infinite => call(
            Prim::Divide,
            [literal(infinite.signum()), literal(0.0)],
            span,
        ),
    };
    match x.precision() {
        Precision::Double => double,
        Precision::Float => call(Prim::RealToFloat, [double], span),
    }
}

/// A `Float` in a pattern becomes the `Double` of the same value, which matches it.
fn widen_literals(pattern: &mut Pattern) {
    match pattern {
        Pattern::Literal(Atom::Real(x)) => *x = Real::double(x.value()),
        Pattern::As(inner) | Pattern::Kept(inner) | Pattern::Strict(inner) => widen_literals(inner),
        Pattern::Data(_, fields) => {
            for field in fields {
                deep(|| widen_literals(field));
            }
        }
        _ => {}
    }
}

/// How the parameters of a tuple's function start. Only backticks can spell such a name.
const MEMBER: &str = "member·";

/// A tuple's constructor as a lambda, since `.lam` writes a tuple only with all its members.
fn tuple_function(tuple: &Arc<Constructor>, span: Span) -> Term {
    let members: Vec<Name> = (1..=tuple.arity())
        .map(|n| Name::new(&format!("{MEMBER}{n}")))
        .collect();
    Term::lambdas(
        &members,
        call(tuple.clone(), variables(&members, span), span),
        span,
    )
}
