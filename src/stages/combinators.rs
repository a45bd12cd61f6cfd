//! Bracket abstraction: a program without variables. The plain algorithm is that of Grange 3.3, and
//! the other has Turner's rules.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::recursion::Knot;
use super::{Rewritten, atom_of, call, tidy, variables};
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
    built: u64,
    /// The functions that do the pattern matching, which are numbered after the program's own.
    matchers: Vec<Definition>,
    first_matcher: usize,
    is_lambda: bool,
}

pub fn compile(program: &Program, abstraction: Abstraction) -> Result<Program, Diagnostic> {
    let terms = || {
        program
            .definitions()
            .iter()
            .map(|definition| &definition.body)
            .chain(program.entries.iter().map(|entry| &entry.term))
    };
    let (first_matcher, is_lambda) = (program.definitions().len(), program.style.is_lambda());
    let mut compiler = Compiler {
        abstraction,
        has_eta: !terms().any(forces),
        built: 0,
        matchers: Vec::new(),
        first_matcher,
        is_lambda,
    };
    let mut definitions = Vec::new();
    for old in program.definitions() {
        definitions.push(Definition::new(
            old.name,
            compiler.term(&with_built_in_combinators(&old.body, program))?,
            old.origin,
        ));
    }
    let entry = |old: &Entry| {
        Ok(Entry {
            term: compiler.term(&with_built_in_combinators(&old.term, program))?,
            ..*old
        })
    };
    let entries = program
        .entries
        .iter()
        .map(entry)
        .collect::<Result<_, Diagnostic>>()?;
    definitions.extend(compiler.matchers);
    let compiled = Program::new(definitions, entries, program.style.clone());
    Ok(tidy::pruned(
        &compiled,
        |definition| definition.name,
        |term| term,
    ))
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

fn forces(term: &Term) -> bool {
    let mut found = false;
    term.for_each_node(|node| match node {
        Node::Atom(Atom::Prim(Prim::Seq)) => found = true,
        Node::Form(form) => {
            let patterns = form
                .shape
                .as_match()
                .into_iter()
                .flat_map(|matcher| &matcher.clauses)
                .flat_map(|clause| clause.patterns.iter());
            patterns.for_each(|pattern| {
                pattern.walk(&mut |part| found |= matches!(part, Pattern::Strict(_)))
            });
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
    let mut arguments: [Term; N] = std::array::from_fn(|_| term.clone());
    for argument in arguments.iter_mut().rev() {
        let Node::App([function, last]) = head.node() else {
            return None;
        };
        (head, *argument) = (function, last.clone());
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
                self.without(lambda.parameter, &body)
            }
            Node::Form(form) => match &form.shape.kind {
                ShapeKind::Match(matcher) => self.clauses(matcher, form, span),
                &ShapeKind::Let(name) => self.term(&super::bind(
                    name,
                    form.children[0].clone(),
                    form.children[1].clone(),
                    span,
                )),
                _ => {
                    let knot = Knot {
                        fixed_point: Prim::Y,
                        is_encoded: true,
                        passes_functions: false,
                    };
                    self.term(&knot.letrec(form.shape.binders(0), &form.children, span))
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
            && only
                .patterns
                .iter()
                .all(|pattern| *pattern == Pattern::Variable)
        {
            return self.term(&handlers[0]);
        }
        let stem = form
            .shape
            .function_name()
            .filter(|name| !name.is_operator())
            .map_or("match".into(), |name| name.to_string());
        let name = Name::new(&format!("{stem}?{}", self.matchers.len() + 1));
        let (count, mut clauses, mut bodies) = (handlers.len(), Vec::new(), Vec::new());
        for (index, clause) in matcher.clauses.iter().enumerate() {
            let chosen = Name::new("k").avoiding(|name| clause.binders.contains(&name));
            let first = (0..count).map(|position| {
                if position == index {
                    Pattern::Variable
                } else {
                    Pattern::Wildcard
                }
            });
            let patterns = first.chain(clause.patterns.iter().cloned()).collect();
            clauses.push(Clause {
                patterns,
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
        let style = MatchStyle::Equations(if let MatchStyle::Equations(own) = matcher.style {
            own
        } else {
            name
        });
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
        let handlers = handlers
            .iter()
            .map(|handler| self.term(handler))
            .collect::<Result<Vec<_>, _>>()?;
        Ok(call(Atom::Global(id, name), handlers, span))
    }

    /// A term without `x` that gives `term` when it is applied to `x`.
    fn without(&mut self, x: Name, term: &Term) -> Rewritten {
        let span = term.span();
        self.built += 1;
        if self.built > MOST_BUILT {
            let limit = Diagnostic::new(
                ErrorKind::Limit,
                "as combinators, this is larger than the limit of 3,000,000 of them",
            )
            .at(span);
            return Err(Diagnostic {
                hint: (self.abstraction == Abstraction::Plain)
                    .then(|| "`ski-turner` grows much more slowly".into()),
                ..limit
            });
        }
        Ok(match term.node() {
            Node::Var(name) if *name == x => Term::atom(Prim::I, span),
            Node::App([p, q]) if self.abstraction == Abstraction::Plain => call(
                Prim::S,
                deep(|| Ok::<_, Diagnostic>([self.without(x, p)?, self.without(x, q)?]))?,
                span,
            ),
            Node::App([p, q]) if term.has_free(x) => deep(|| self.turner(x, p, q, span))?,
            _ => call(Prim::K, [term.clone()], span),
        })
    }

    /// `x` is sent only to the side of `p q` that has it, and past a function that has it in neither place.
    fn turner(&mut self, x: Name, p: &Term, q: &Term, span: Span) -> Rewritten {
        if !p.has_free(x) {
            return Ok(match p.node() {
                _ if self.has_eta
                    && matches!(q.node(), Node::Var(_))
                    && !matches!(p.node(), Node::Atom(Atom::Int(_) | Atom::Global(..))) =>
                {
                    p.clone()
                }
                Node::App([k, first])
                    if applying::<1>(Prim::B, p).is_none() && !matches!(q.node(), Node::Var(_)) =>
                {
                    call(
                        Prim::BPrime,
                        [k.clone(), first.clone(), self.without(x, q)?],
                        span,
                    )
                }
                _ => call(Prim::B, [p.clone(), self.without(x, q)?], span),
            });
        }
        let left = self.without(x, p)?;
        let (right, [plain, primed]) = match q.has_free(x) {
            true => (self.without(x, q)?, [Prim::S, Prim::SPrime]),
            false => (q.clone(), [Prim::C, Prim::CPrime]),
        };
        Ok(match applying(Prim::B, &left) {
            Some([k, inner]) => call(primed, [k, inner, right], span),
            None => call(plain, [left, right], span),
        })
    }
}

/// For printing: a combinator is the prelude's name where that means it, and otherwise is defined.
pub fn with_definitions(program: &Program) -> Program {
    let mut taken: FxHashSet<Name> = program
        .definitions()
        .iter()
        .map(|definition| definition.name)
        .collect();
    taken.extend(program.data_types().iter().flat_map(|first| {
        first
            .members
            .iter()
            .map(|member| member.name)
            .collect::<Vec<_>>()
    }));
    let mut definitions = program.definitions().to_vec();
    let mut meanings: Vec<(Prim, Atom)> = Vec::new();
    for &prim in Prim::ALL.iter().filter(|prim| prim.rewriting().is_some()) {
        let (own, span) = (Name::new(prim.name()), Span::NONE);
        if taken.contains(&own) || prim.arity() == 4 {
            let name = if taken.contains(&own) {
                Name::new(&format!("{own}_")).avoiding(|name| taken.contains(&name))
            } else {
                own
            };
            let parameters = &["k", "f", "g", "x"].map(Name::new)[4 - prim.arity()..];
            let body = prim.rewrite(
                |position| Term::var(parameters[position], span),
                |function, argument| Term::app(function, argument, span),
            );
            meanings.push((
                prim,
                Atom::Global(DefinitionId(definitions.len() as u32), name),
            ));
            definitions.extend(body.map(|body| {
                Definition::new(name, Term::lambdas(parameters, body, span), Origin::Library)
            }));
        }
    }
    let named = |term: &Term| {
        term.bottom_up(&|term| {
            meanings
                .iter()
                .find(|(prim, _)| atom_of(&term) == Some(&(*prim).into()))
                .map_or(term.clone(), |(_, name)| {
                    Term::atom(name.clone(), term.span())
                })
        })
    };
    definitions
        .iter_mut()
        .for_each(|definition| definition.body = named(&definition.body));
    let entries = program
        .entries
        .iter()
        .map(|entry| Entry {
            term: named(&entry.term),
            ..*entry
        })
        .collect();
    tidy::pruned(
        &Program::new(definitions, entries, Rc::default()),
        |definition| definition.name,
        |term| term,
    )
}
