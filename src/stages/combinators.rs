//! Bracket abstraction: a program without variables. The plain algorithm is that of Grange 3.3, and
//! the other has Turner's rules.
//!
//! `[x] e` is a term without `x` that gives `e` when it is applied to `x`. Combinators cannot match
//! patterns, so that is left to closed functions, the *matchers*.

use std::array;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::recursion::Knot;
use super::{Rewritten, atom_of, call, has_only_variables, let_as_redex, tidy, variables};
use crate::source::{Diagnostic, ErrorKind, Span};
use crate::term::{
    Atom, Clause, Definition, DefinitionId, Entry, Form, Match, MatchStyle, Name, Node, NodeId,
    Origin, Pattern, Prim, Program, Shape, ShapeKind, Term, deep,
};

/// The plain algorithm triples a term for each lambda around it.
const MOST_BUILT: u64 = 3_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Abstraction {
    Plain,
    Turner,
}

struct Compiler {
    abstraction: Abstraction,
    /// `λx. f x` may become `f` only where `seq` cannot tell them apart.
    has_eta: bool,
    /// How many combinators have been made.
    built: u64,
    /// The functions that do the pattern matching, which are numbered after the program's own.
    matchers: Vec<Definition>,
    first_matcher: usize,
    is_lambda: bool,
}

pub fn compile(program: &Program, abstraction: Abstraction) -> Result<Program, Diagnostic> {
    let bodies = program
        .definitions()
        .iter()
        .map(|definition| &definition.body);
    let mut terms = bodies.chain(program.entries.iter().map(|entry| &entry.term));
    let mut compiler = Compiler {
        abstraction,
        has_eta: !terms.any(forces),
        built: 0,
        matchers: Vec::new(),
        first_matcher: program.definitions().len(),
        is_lambda: program.style.is_lambda(),
    };
    let mut definitions = Vec::new();
    for old in program.definitions() {
        let body = compiler.term(&with_built_in_combinators(&old.body, program))?;
        definitions.push(Definition::new(old.name, body, old.origin));
    }
    let mut entries = Vec::new();
    for old in &program.entries {
        let term = compiler.term(&with_built_in_combinators(&old.term, program))?;
        entries.push(Entry { term, ..*old });
    }
    definitions.extend(compiler.matchers);
    let compiled = Program::new(definitions, entries, program.style.clone());
    Ok(tidy::without_unused(&compiled))
}

/// A closed term with no patterns, such as a Church numeral.
pub fn compile_closed(term: &Term) -> Term {
    let mut compiler = Compiler {
        abstraction: Abstraction::Turner,
        has_eta: true,
        built: 0,
        matchers: Vec::new(),
        first_matcher: 0,
        is_lambda: true,
    };
    compiler.term(term).unwrap_or_else(|_| term.clone())
}

/// Whether `term` has a `seq` or a strict pattern.
fn forces(term: &Term) -> bool {
    let mut found = false;
    term.for_each_node(|node| match node {
        Node::Atom(Atom::Prim(Prim::Seq)) => found = true,
        Node::Form(form) if let Some(matcher) = form.shape.as_match() => {
            for clause in &matcher.clauses {
                for pattern in clause.patterns.iter() {
                    pattern.walk(&mut |part| found |= matches!(part, Pattern::Strict(_)));
                }
            }
        }
        _ => {}
    });
    found
}

/// The prelude's `S`, `K` and the rest are the built-in ones here.
fn with_built_in_combinators(term: &Term, program: &Program) -> Term {
    term.bottom_up(&|term| match atom_of(&term) {
        Some(Atom::Global(id, name)) if program.definition(*id).origin == Origin::Library => {
            Prim::named(name.as_str())
                .filter(|prim| prim.rewriting().is_some())
                .map_or(term.clone(), |prim| Term::atom(prim, term.span()))
        }
        Some(Atom::Prim(Prim::Guard)) => Term::atom(Prim::If, term.span()),
        _ => term,
    })
}

/// The arguments of `term`, if it is `combinator` with `N` of them.
fn applying<const N: usize>(combinator: Prim, term: &Term) -> Option<[Term; N]> {
    let mut head = term;
    let mut arguments: [Term; N] = array::from_fn(|_| term.clone());
    for argument in arguments.iter_mut().rev() {
        let Node::App([function, last]) = head.node() else {
            return None;
        };
        *argument = last.clone();
        head = function;
    }
    (atom_of(head) == Some(&combinator.into())).then_some(arguments)
}

impl Compiler {
    fn term(&mut self, term: &Term) -> Rewritten {
        let span = term.span();
        deep(|| match term.node() {
            Node::Var(_) | Node::Atom(_) => Ok(term.clone()),
            Node::App([function, argument]) => {
                Ok(Term::app(self.term(function)?, self.term(argument)?, span))
            }
            Node::Lam(lambda, body) => {
                let body = self.term(body)?;
                self.abstracted(lambda.parameter, &body)
            }
            Node::Form(form) => match &form.shape.kind {
                ShapeKind::Match(matcher) => self.clauses(matcher, form, span),
                &ShapeKind::Let(name) => self.term(&let_as_redex(name, &form.children, span)),
                _ => {
                    let knot = Knot {
                        fixed_point: Prim::Y,
                        is_encoded: true,
                        passes_functions: false,
                    };
                    self.term(&knot.letrec(form.shape.let_names(), &form.children, span))
                }
            },
        })
    }

    /// The bodies become functions of their variables, which a closed function chooses between:
    /// `f p = e` is `match (λxs. e)`, where `match k p = k xs`.
    fn clauses(&mut self, matcher: &Match, form: &Form<Term>, span: Span) -> Rewritten {
        let handler = |(clause, body): (&Clause, &Term)| {
            Term::lambdas(&clause.binders, body.clone(), clause.span)
        };
        let handlers: Vec<Term> = matcher
            .clauses
            .iter()
            .zip(&form.children)
            .map(handler)
            .collect();
        if let [only] = &matcher.clauses[..]
            && has_only_variables(only)
        {
            return self.term(&handlers[0]);
        }
        let chooser = self.define_matcher(matcher, form, span);
        let handlers = handlers
            .iter()
            .map(|handler| self.term(handler))
            .collect::<Result<Vec<_>, _>>()?;
        Ok(call(chooser, handlers, span))
    }

    /// Defines the function that takes a handler for each clause, and calls the one that matches.
    fn define_matcher(&mut self, matcher: &Match, form: &Form<Term>, span: Span) -> Atom {
        let stem = form
            .shape
            .function_name()
            .filter(|name| !name.is_operator())
            .map_or("match".into(), |name| name.to_string());
        let name = Name::new(&format!("{stem}?{}", self.matchers.len() + 1));
        let count = matcher.clauses.len();
        let mut clauses = Vec::new();
        let mut bodies = Vec::new();
        for (index, clause) in matcher.clauses.iter().enumerate() {
            let chosen = Name::new("k").avoiding(|name| clause.binders.contains(&name));
            let mut patterns = vec![Pattern::Wildcard; count];
            patterns[index] = Pattern::Variable;
            patterns.extend(clause.patterns.iter().cloned());
            clauses.push(Clause {
                patterns: patterns.into(),
                binders: [&[chosen], &clause.binders[..]].concat(),
                span: clause.span,
                node: NodeId::NONE,
            });
            bodies.push(Term::apply(
                Term::var(chosen, clause.span),
                variables(&clause.binders, clause.span),
                clause.span,
            ));
        }
        if matcher.style == MatchStyle::Lambda && self.is_lambda {
            clauses.push(Clause::anything(count + 1, span));
            bodies.push(Term::atom(Prim::Fail, span));
        }
        let style = match matcher.style {
            MatchStyle::Equations(own) => MatchStyle::Equations(own),
            _ => MatchStyle::Equations(name),
        };
        let shape = Shape::new(ShapeKind::Match(Match {
            style,
            arity: count + matcher.arity,
            clauses,
            skipped: matcher.skipped,
            added: count,
        }));
        let id = DefinitionId((self.first_matcher + self.matchers.len()) as u32);
        self.matchers.push(Definition::new(
            name,
            Term::form(shape, bodies, span),
            Origin::Library,
        ));
        Atom::Global(id, name)
    }

    /// `[x] x = I`, `[x] (p q) = S ([x] p) ([x] q)`, and otherwise `[x] e = K e`.
    fn abstracted(&mut self, x: Name, term: &Term) -> Rewritten {
        let span = term.span();
        self.built += 1;
        if self.built > MOST_BUILT {
            return Err(self.too_large(span));
        }
        Ok(match term.node() {
            Node::Var(name) if *name == x => Term::atom(Prim::I, span),
            Node::App([p, q]) if self.abstraction == Abstraction::Plain => {
                deep(|| self.plain(x, p, q, span))?
            }
            Node::App([p, q]) if term.has_free(x) => deep(|| self.turner(x, p, q, span))?,
            _ => call(Prim::K, [term.clone()], span),
        })
    }

    fn too_large(&self, span: Span) -> Diagnostic {
        let message = "as combinators, this is larger than the limit of 3,000,000 of them";
        let error = Diagnostic::new(ErrorKind::Limit, message).at(span);
        match self.abstraction {
            Abstraction::Plain => error.hint("`ski-turner` grows much more slowly"),
            Abstraction::Turner => error,
        }
    }

    /// `x` is sent to both sides of `p q`, whether they have it or not.
    fn plain(&mut self, x: Name, p: &Term, q: &Term, span: Span) -> Rewritten {
        let left = self.abstracted(x, p)?;
        let right = self.abstracted(x, q)?;
        Ok(call(Prim::S, [left, right], span))
    }

    /// `x` is sent only to the side of `p q` that has it, and past a function that has it in
    /// neither place.
    fn turner(&mut self, x: Name, p: &Term, q: &Term, span: Span) -> Rewritten {
        if !p.has_free(x) {
            return self.turner_right(x, p, q, span);
        }
        let left = self.abstracted(x, p)?;
        let (right, plain, primed) = if q.has_free(x) {
            (self.abstracted(x, q)?, Prim::S, Prim::SPrime)
        } else {
            (q.clone(), Prim::C, Prim::CPrime)
        };
        Ok(match applying(Prim::B, &left) {
            Some([k, inner]) => call(primed, [k, inner, right], span),
            None => call(plain, [left, right], span),
        })
    }

    /// `[x] (p q)` where only `q` has `x`: `B p ([x] q)`, or something shorter.
    fn turner_right(&mut self, x: Name, p: &Term, q: &Term, span: Span) -> Rewritten {
        let q_is_x = matches!(q.node(), Node::Var(_));
        let is_number_or_name = matches!(p.node(), Node::Atom(Atom::Int(_) | Atom::Global(..)));
        if self.has_eta && q_is_x && !is_number_or_name {
            return Ok(p.clone());
        }
        let right = self.abstracted(x, q)?;
        Ok(match p.node() {
            Node::App([k, first]) if applying::<1>(Prim::B, p).is_none() && !q_is_x => {
                call(Prim::BPrime, [k.clone(), first.clone(), right], span)
            }
            _ => call(Prim::B, [p.clone(), right], span),
        })
    }
}

/// For printing: a combinator is the prelude's name where that means it, and otherwise is defined.
pub fn with_definitions(program: &Program) -> Program {
    let taken = names_defined(program);
    let mut definitions = program.definitions().to_vec();
    let mut globals: Vec<(Prim, Atom)> = Vec::new();
    for &prim in Prim::ALL.iter().filter(|prim| prim.rewriting().is_some()) {
        let own = Name::new(prim.name());
        let name = if taken.contains(&own) {
            Name::new(&format!("{own}_")).avoiding(|name| taken.contains(&name))
        } else if prim.arity() == 4 {
            // The prelude has none of the primed combinators.
            own
        } else {
            continue;
        };
        let id = DefinitionId(definitions.len() as u32);
        globals.push((prim, Atom::Global(id, name)));
        if let Some(lambda) = as_lambda(prim) {
            definitions.push(Definition::new(name, lambda, Origin::Library));
        }
    }
    let by_name = |term: Term| {
        for (prim, global) in &globals {
            if atom_of(&term) == Some(&Atom::Prim(*prim)) {
                return Term::atom(global.clone(), term.span());
            }
        }
        term
    };
    for definition in &mut definitions {
        definition.body = definition.body.bottom_up(&by_name);
    }
    let entries = program
        .entries
        .iter()
        .map(|entry| Entry {
            term: entry.term.bottom_up(&by_name),
            ..*entry
        })
        .collect();
    tidy::without_unused(&Program::new(definitions, entries, Rc::default()))
}

/// The names of the program's definitions and constructors.
fn names_defined(program: &Program) -> FxHashSet<Name> {
    let mut names = FxHashSet::default();
    for definition in program.definitions() {
        names.insert(definition.name);
    }
    for first in program.data_types() {
        names.extend(first.siblings.iter().map(|constructor| constructor.name));
    }
    names
}

/// A combinator's rule as a lambda term.
fn as_lambda(combinator: Prim) -> Option<Term> {
    let span = Span::NONE;
    let names = ["k", "f", "g", "x"].map(Name::new);
    let parameters = &names[names.len() - combinator.arity()..];
    let body = combinator.rewrite(
        |position| Term::var(parameters[position], span),
        |function, argument| Term::app(function, argument, span),
    )?;
    Some(Term::lambdas(parameters, body, span))
}
