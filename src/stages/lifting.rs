//! Lambda lifting (Leombruni 5.2), plain or fully lazy (5.3.2): each abstraction, innermost first,
//! becomes a supercombinator that takes what was free in it as extra parameters.

use rustc_hash::{FxHashMap, FxHashSet};

use super::free::{float_lets, replace_free, with_distinct_binders};
use super::{atom_of, call};
use crate::source::Span;
use crate::term::{
    Atom, Clause, Definition, DefinitionId, Entry, Form, Match, MatchStyle, Name, Node, Origin,
    Pattern, Prim, Program, Shape, ShapeKind, Term, deep,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Laziness {
    /// Free variables become parameters.
    Plain,
    /// Maximal free expressions do.
    Full,
}

/// What happened to one abstraction.
#[derive(Clone)]
pub struct Lift {
    pub abstraction: Term,
    /// What stands in its place, and the part of that which was free in it.
    pub replacement: Term,
    pub extras: Vec<Term>,
    /// `None` if the supercombinator would only have passed its parameters on to another.
    pub made: Option<DefinitionId>,
    pub floated: usize,
}

/// The program after at most `most` lifts, those lifts, and where the abstraction is that would come next.
pub fn lift(
    program: &Program,
    laziness: Laziness,
    most: usize,
) -> (Program, Vec<Lift>, Option<Span>) {
    let definitions = program.definitions().to_vec();
    let taken = definitions
        .iter()
        .map(|definition| definition.name)
        .collect();
    let (scope, lifts) = Default::default();
    let mut lifter = Lifter {
        definitions,
        taken,
        laziness,
        is_lambda: program.style.is_lambda(),
        scope,
        depth: 0,
        unnamed: 0,
        origin: Origin::User,
        lifts,
        most,
        next: None,
    };
    for (id, old) in (0..).map(DefinitionId).zip(program.definitions()) {
        lifter.origin = old.origin;
        lifter.define(id, &with_distinct_binders(&old.body));
    }
    lifter.origin = Origin::User;
    let entries = program
        .entries
        .iter()
        .map(|entry| Entry {
            term: lifter.term(&with_distinct_binders(&entry.term), Naming::Anonymous),
            ..*entry
        })
        .collect();
    (
        Program::new(lifter.definitions, entries, program.style.clone()),
        lifter.lifts,
        lifter.next,
    )
}

/// A closed lambda as a function that takes its arguments in one step.
pub fn as_equation(term: &Term, name: Name) -> Term {
    let (parameters, body) = peeled(term);
    equation(
        name,
        0,
        vec![(over(&parameters, term.span()), body)],
        term.span(),
    )
}

#[derive(Clone, Copy)]
enum Naming {
    Anonymous,
    After(Name),
    /// It is the whole body of this definition, which can be the supercombinator itself.
    Own(DefinitionId),
}

#[derive(Clone)]
enum LiftedVariable {
    /// How many binders are around its own.
    Level(usize),
    /// It was bound outside every lambda.
    Global(Atom),
}

struct Lifter {
    definitions: Vec<Definition>,
    taken: FxHashSet<Name>,
    laziness: Laziness,
    is_lambda: bool,
    scope: FxHashMap<Name, LiftedVariable>,
    depth: usize,
    unnamed: usize,
    origin: Origin,
    lifts: Vec<Lift>,
    most: usize,
    next: Option<Span>,
}

fn peeled(mut term: &Term) -> (Vec<Name>, Term) {
    let mut parameters = Vec::new();
    while let Node::Lam(lambda, body) = term.node() {
        parameters.push(lambda.parameter);
        term = body;
    }
    (parameters, term.clone())
}

fn over(parameters: &[Name], span: Span) -> Clause {
    Clause::made(
        vec![Pattern::Variable; parameters.len()],
        parameters.into(),
        span,
    )
}

fn is_plain(clause: &Clause) -> bool {
    clause
        .patterns
        .iter()
        .all(|pattern| *pattern == Pattern::Variable)
}

fn equation(name: Name, added: usize, clauses: Vec<(Clause, Term)>, span: Span) -> Term {
    let (clauses, bodies): (Vec<Clause>, _) = clauses.into_iter().unzip();
    let matcher = Match {
        style: MatchStyle::Equations(name),
        arity: clauses[0].patterns.len(),
        clauses,
        skipped: 0,
        added,
    };
    Term::form(Shape::new(ShapeKind::Match(matcher)), bodies, span)
}

impl Lifter {
    fn define(&mut self, id: DefinitionId, body: &Term) {
        let lifted = self.term(body, Naming::Own(id));
        if !matches!(atom_of(&lifted), Some(Atom::Global(own, _)) if *own == id && !body.node().children().is_empty())
        {
            self.definitions[id.0 as usize].body = lifted;
        }
    }

    fn reserve(&mut self, after: Option<Name>, span: Span) -> (DefinitionId, Name) {
        let stem = after.map_or_else(
            || (self.unnamed += 1, self.unnamed.to_string()).1,
            |name| name.as_str().trim_start_matches('$').into(),
        );
        let name = Name::new(&format!("${stem}")).avoiding(|name| self.taken.contains(&name));
        self.taken.insert(name);
        self.definitions.push(Definition::new(
            name,
            Term::atom(Prim::BlackHole, span),
            self.origin,
        ));
        (DefinitionId(self.definitions.len() as u32 - 1), name)
    }

    fn within<T>(&mut self, names: &[Name], inside: impl FnOnce(&mut Self) -> T) -> T {
        self.scope.extend(
            names
                .iter()
                .zip(self.depth..)
                .map(|(&name, level)| (name, LiftedVariable::Level(level))),
        );
        self.depth += names.len();
        let result = inside(self);
        self.depth -= names.len();
        result
    }

    fn children(&mut self, term: &Term) -> Term {
        let node = term.node().map(|position, child| {
            let naming = match term.node() {
                Node::Form(form) if position < form.shape.bound_terms() => {
                    Naming::After(form.shape.binders(1)[position])
                }
                _ => Naming::Anonymous,
            };
            self.within(term.node().binders(position), |this| {
                this.term(child, naming)
            })
        });
        Term::new(node, term.site())
    }

    fn term(&mut self, term: &Term, naming: Naming) -> Term {
        let span = term.span();
        deep(|| match term.node() {
            Node::Var(name) if let Some(LiftedVariable::Global(atom)) = self.scope.get(name) => {
                Term::atom(atom.clone(), span)
            }
            Node::Lam(..) => {
                let (parameters, body) = peeled(term);
                self.lambdas(&parameters, &body, naming, span)
            }
            Node::Form(form) => match form.shape.as_match() {
                None if self.depth == 0 => self.top_level(form),
                None => self.children(term),
                Some(matcher) if matcher.style == MatchStyle::Case => self.children(term),
                Some(Match {
                    clauses,
                    skipped: 0,
                    ..
                }) if let [only] = &clauses[..]
                    && is_plain(only) =>
                {
                    self.lambdas(&only.binders, &form.children[0], naming, span)
                }
                Some(_) => {
                    let function = self.children(term);
                    self.abstraction(&function, naming)
                }
            },
            _ => self.children(term),
        })
    }

    /// What a `let` binds outside every lambda is closed, so it becomes a definition.
    fn top_level(&mut self, form: &Form<Term>) -> Term {
        let names = form.shape.binders(1);
        let ids: Vec<(DefinitionId, Name)> = names
            .iter()
            .map(|&name| self.reserve(Some(name), Span::NONE))
            .collect();
        self.scope.extend(
            names
                .iter()
                .zip(&ids)
                .map(|(&name, &(id, new))| (name, LiftedVariable::Global(Atom::Global(id, new)))),
        );
        ids.iter()
            .zip(&form.children)
            .for_each(|(&(id, _), value)| self.define(id, value));
        self.term(&form.children[names.len()], Naming::Anonymous)
    }

    /// A run of lambdas is lifted as one, unless full laziness has something to share between two of them.
    fn lambdas(&mut self, parameters: &[Name], body: &Term, naming: Naming, span: Span) -> Term {
        let mut body = self.within(parameters, |this| this.term(body, Naming::Anonymous));
        let mut end = parameters.len();
        for start in (1..if self.laziness == Laziness::Full {
            end
        } else {
            0
        })
            .rev()
        {
            let (outer, inner) = parameters[..end].split_at(start);
            if self.shares(&body, outer, inner) {
                let abstraction = Term::lambdas(inner, body.clone(), body.span());
                (body, end) = (
                    self.within(outer, |this| {
                        this.abstraction(&abstraction, Naming::Anonymous)
                    }),
                    start,
                );
            }
        }
        self.abstraction(&Term::lambdas(&parameters[..end], body, span), naming)
    }

    /// Whether `body` has work that depends on `outer` and not on `inner`.
    fn shares(&self, body: &Term, outer: &[Name], inner: &[Name]) -> bool {
        let (mut floated, mut found) = (Vec::new(), false);
        let body = float_lets(body, &mut inner.to_vec(), &mut floated);
        replace_free(&body, &mut inner.to_vec(), &mut |part| {
            found |= self.is_work(part) && outer.iter().any(|&name| part.has_free(name));
            self.is_work(part).then(|| part.clone())
        });
        found
            || floated.iter().any(|binding| {
                outer
                    .iter()
                    .any(|&name| binding.node().children()[0].has_free(name))
            })
    }

    /// How many more arguments the head of `term` is known to need.
    fn lacking(&self, term: &Term) -> usize {
        let (head, arguments) = term.spine();
        let arity = match atom_of(head) {
            Some(Atom::Prim(prim)) => prim.arity(),
            Some(Atom::Con(constructor)) => constructor.arity(),
            Some(Atom::Global(id, _)) => self.definitions[id.0 as usize]
                .equations()
                .and_then(|form| form.shape.as_match())
                .map_or(0, |matcher| matcher.arity),
            _ => 0,
        };
        arity.saturating_sub(arguments.len())
    }

    /// Whether sharing `term` as a whole can save anything.
    fn is_work(&self, term: &Term) -> bool {
        matches!(term.node(), Node::App(_)) && self.lacking(term) == 0
    }

    /// The level of the innermost binder that `term` depends on.
    fn level(&self, term: &Term) -> Option<usize> {
        let mut deepest = None;
        term.for_each_node(|node| {
            if let Node::Var(name) = node
                && let (Some(&LiftedVariable::Level(level)), true) =
                    (self.scope.get(name), term.has_free(*name))
            {
                deepest = deepest.max(Some(level));
            }
        });
        deepest
    }

    /// Lifts a lambda or equations that have no other abstraction inside.
    fn abstraction(&mut self, abstraction: &Term, naming: Naming) -> Term {
        let span = abstraction.span();
        if self.lifts.len() == self.most {
            self.next = self.next.or(Some(span));
            return abstraction.clone();
        }
        let mut floated = Vec::new();
        let function = if self.laziness == Laziness::Full {
            float_lets(abstraction, &mut Vec::new(), &mut floated)
        } else {
            abstraction.clone()
        };
        let names: Vec<Name> = floated
            .iter()
            .flat_map(|binding| binding.node().binders(1))
            .copied()
            .collect();
        // What floats out of the outermost lambda is closed.
        for binding in floated.split_off(if self.depth == 0 { 0 } else { floated.len() }) {
            self.term(
                &binding.with_child(
                    binding.node().children().len() - 1,
                    Term::atom(Prim::Error, span),
                ),
                Naming::Anonymous,
            );
        }
        let function = function.bottom_up(&|term| match term.node() {
            Node::Var(name)
                if let Some(LiftedVariable::Global(atom)) =
                    self.scope.get(name).filter(|_| names.contains(name)) =>
            {
                Term::atom(atom.clone(), term.span())
            }
            _ => term,
        });
        let (replacement, extras, made) = self
            .within(if floated.is_empty() { &[] } else { &names }, |this| {
                this.supercombinator(&function, naming)
            });
        let replacement = floated.iter().rfold(replacement, |body, binding| {
            binding.with_child(binding.node().children().len() - 1, body)
        });
        self.lifts.push(Lift {
            abstraction: abstraction.clone(),
            replacement: replacement.clone(),
            extras,
            made,
            floated: names.len(),
        });
        replacement
    }

    /// What stands for `function`, the extra arguments in that, and the definition that was made.
    fn supercombinator(
        &mut self,
        function: &Term,
        naming: Naming,
    ) -> (Term, Vec<Term>, Option<DefinitionId>) {
        let (span, mut extras) = (function.span(), Vec::<(Name, Term)>::new());
        let mut spelled = FxHashSet::default();
        function.for_each_node(|node| match node {
            Node::Var(name) => _ = spelled.insert(*name),
            _ => spelled.extend((0..node.children().len()).flat_map(|child| node.binders(child))),
        });
        let closed = replace_free(function, &mut Vec::new(), &mut |part| match part.node() {
            &Node::Var(name) => {
                extras.extend(
                    extras
                        .iter()
                        .all(|(known, _)| *known != name)
                        .then(|| (name, part.clone())),
                );
                Some(part.clone())
            }
            _ if self.laziness == Laziness::Plain || !self.is_work(part) => None,
            _ if self.level(part).is_none() => {
                let (id, name) = self.reserve(Some(Name::new("c")), span);
                self.definitions[id.0 as usize].body = part.clone();
                Some(Term::atom(Atom::Global(id, name), part.span()))
            }
            _ => {
                let name = Name::new("e").avoiding(|name| !spelled.insert(name));
                extras.push((name, part.clone()));
                Some(Term::var(name, part.span()))
            }
        });
        // With the outermost first, the lambdas around this one can often be dropped in their turn.
        extras.sort_by_cached_key(|(_, extra)| self.level(extra));
        let (added, extras): (Vec<Name>, Vec<Term>) = extras.into_iter().unzip();
        let mut clauses = self.clauses(&closed, &added);
        if let ([(clause, body)], Node::Lam(..)) = (&mut clauses[..], closed.node()) {
            let mut parameters = clause.binders.clone();
            while let (Node::App([rest, last]), Some(&parameter)) = (body.node(), parameters.last())
                && matches!(last.node(), Node::Var(name) if *name == parameter)
                && matches!(atom_of(rest.spine().0), Some(Atom::Global(..)))
                && self.lacking(rest) > 0
                && !rest.has_free(parameter)
                && (parameters.len() > 1
                    || atom_of(rest).is_some() && !matches!(naming, Naming::Own(_)))
            {
                *body = rest.clone();
                parameters.pop();
            }
            if parameters.is_empty() {
                return (
                    Term::apply(body.clone(), extras.clone(), span),
                    extras,
                    None,
                );
            }
            *clause = over(&parameters, clause.span);
        }
        let (id, name) = match naming {
            Naming::Own(id) if extras.is_empty() => (id, self.definitions[id.0 as usize].name),
            Naming::After(name) => self.reserve(Some(name), span),
            _ => self.reserve(None, span),
        };
        let definition = &mut self.definitions[id.0 as usize];
        if let [(clause, body)] = &clauses[..]
            && is_plain(clause)
            && self.is_lambda
        {
            definition.as_lambda = Some(Term::lambdas(&clause.binders, body.clone(), span));
        }
        definition.body = match closed.node() {
            Node::Form(form)
                if let Some(
                    old @ Match {
                        style: MatchStyle::Equations(own),
                        ..
                    },
                ) = form.shape.as_match() =>
            {
                let (clauses, bodies) = clauses.into_iter().unzip();
                let style = MatchStyle::Equations(if matches!(naming, Naming::Own(_)) {
                    *own
                } else {
                    name
                });
                Term::form(
                    Shape::new(ShapeKind::Match(Match {
                        style,
                        arity: old.arity + added.len(),
                        clauses,
                        skipped: old.skipped,
                        added: added.len(),
                    })),
                    bodies,
                    span,
                )
            }
            _ => equation(
                name,
                added.len().min(clauses[0].0.patterns.len()),
                clauses,
                span,
            ),
        };
        (
            call(Atom::Global(id, name), extras.clone(), span),
            extras,
            Some(id),
        )
    }

    /// The function's clauses, with `added` as their first parameters.
    fn clauses(&self, function: &Term, added: &[Name]) -> Vec<(Clause, Term)> {
        let span = function.span();
        let mut clauses: Vec<(Clause, Term)> = match function.node() {
            Node::Form(form) if let Some(matcher) = form.shape.as_match() => {
                let mismatch = (matcher.style == MatchStyle::Lambda && self.is_lambda)
                    .then(|| (Clause::anything(1, span), Term::atom(Prim::Fail, span)));
                matcher
                    .clauses
                    .iter()
                    .cloned()
                    .zip(form.children.iter().cloned())
                    .chain(mismatch)
                    .collect()
            }
            _ => {
                let (parameters, body) = peeled(function);
                vec![(over(&parameters, span), body)]
            }
        };
        for (clause, _) in &mut clauses {
            clause.patterns = added
                .iter()
                .map(|_| Pattern::Variable)
                .chain(clause.patterns.iter().cloned())
                .collect();
            clause.binders.splice(0..0, added.iter().copied());
        }
        clauses
    }
}
