//! Lambda lifting (Leombruni 5.2), plain or fully lazy (5.3.2): each abstraction, innermost first,
//! becomes a supercombinator that takes what was free in it as *extra* parameters.
//!
//! This file walks the program and finds the abstractions.
//!
//! - `renaming`: distinct binders, so that moving a term captures nothing
//! - `free`, `full_laziness`: what can be moved out of a lambda, and what is worth moving
//! - `supercombinator`: making the definition for one abstraction
//! - `equations`: lambdas as equations, which take all their arguments in one step

mod equations;
mod free;
mod full_laziness;
mod renaming;
mod supercombinator;

use rustc_hash::{FxHashMap, FxHashSet};

pub use self::equations::as_equation;
use self::equations::split_lambdas;
use self::free::float_lets;
use self::renaming::with_distinct_binders;
use super::{atom_of, has_only_variables};
use crate::source::Span;
use crate::term::{
    Atom, Definition, DefinitionId, Entry, Form, MatchStyle, Name, Node, Origin, Prim, Program,
    Term, deep,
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
    /// The same, once any `let`s have floated out of it.
    pub function: Term,
    /// What stands in its place, and the part of that which was free in it.
    pub replacement: Term,
    pub extras: Vec<Term>,
    /// `None` if the supercombinator would only have passed its parameters on to another.
    pub made: Option<DefinitionId>,
    /// How many names were floated out of it with their `let`s.
    pub floated: usize,
}

/// The program after at most `most` lifts, those lifts, and where the abstraction is that would
/// come next.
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

    let mut lifter = Lifter {
        definitions,
        taken,
        laziness,
        is_lambda: program.style.is_lambda(),
        scope: FxHashMap::default(),
        depth: 0,
        unnamed: 0,
        origin: Origin::User,
        lifts: Vec::new(),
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
    let lifted = Program::new(lifter.definitions, entries, program.style.clone());
    (lifted, lifter.lifts, lifter.next)
}

/// What the supercombinator for an abstraction is called.
#[derive(Clone, Copy)]
enum Naming {
    Anonymous,
    After(Name),
    /// It is the whole body of this definition, which can be the supercombinator itself.
    Own(DefinitionId),
}

/// What a variable in scope stands for.
#[derive(Clone)]
enum LiftedVariable {
    /// How many binders are around its own.
    Level(usize),
    /// It was bound outside every lambda.
    Global(Atom),
}

struct Lifter {
    /// The program's definitions, and then the new ones.
    definitions: Vec<Definition>,
    /// Their names.
    taken: FxHashSet<Name>,
    laziness: Laziness,
    /// Whether the program is in the `.lam` notation.
    is_lambda: bool,
    scope: FxHashMap<Name, LiftedVariable>,
    /// How many binders are around the current term.
    depth: usize,
    /// How many supercombinators have had a number for a name.
    unnamed: usize,
    /// That of the definition being lifted, which the new ones share.
    origin: Origin,
    lifts: Vec<Lift>,
    /// How many lifts may be made, and where the first abstraction past that is.
    most: usize,
    next: Option<Span>,
}

/// The `let` or `letrec` with another body.
fn with_body(binding: &Term, body: Term) -> Term {
    binding.with_child(binding.node().children().len() - 1, body)
}

impl Lifter {
    /// Lifts `body`, and makes it that of the definition `id`.
    fn define(&mut self, id: DefinitionId, body: &Term) {
        let lifted = self.term(body, Naming::Own(id));
        let names_itself = matches!(atom_of(&lifted), Some(Atom::Global(own, _)) if *own == id);
        let became_supercombinator = names_itself && !body.node().children().is_empty();
        if !became_supercombinator {
            self.definitions[id.0 as usize].body = lifted;
        }
    }

    /// Adds a definition whose body is still to come, named `after` something or else numbered.
    fn reserve(&mut self, after: Option<Name>, span: Span) -> (DefinitionId, Name) {
        let stem = match after {
            Some(name) => name.as_str().trim_start_matches('$').to_string(),
            None => {
                self.unnamed += 1;
                self.unnamed.to_string()
            }
        };
        let name = Name::new(&format!("${stem}")).avoiding(|name| self.taken.contains(&name));
        self.taken.insert(name);
        self.definitions.push(Definition::new(
            name,
            Term::atom(Prim::BlackHole, span),
            self.origin,
        ));
        (DefinitionId(self.definitions.len() as u32 - 1), name)
    }

    /// Runs `inside` under the binders of `names`.
    fn within<T>(&mut self, names: &[Name], inside: impl FnOnce(&mut Self) -> T) -> T {
        for (&name, level) in names.iter().zip(self.depth..) {
            self.scope.insert(name, LiftedVariable::Level(level));
        }
        self.depth += names.len();
        let result = inside(self);
        self.depth -= names.len();
        result
    }

    fn children(&mut self, term: &Term) -> Term {
        let node = term.node().map(|position, child| {
            let naming = match term.node() {
                Node::Form(form) if position < form.shape.bound_terms() => {
                    Naming::After(form.shape.let_names()[position])
                }
                _ => Naming::Anonymous,
            };
            self.within(term.node().binders(position), |this| {
                this.term(child, naming)
            })
        });
        Term::new(node, term.site())
    }

    /// The term with every abstraction in it lifted.
    fn term(&mut self, term: &Term, naming: Naming) -> Term {
        let span = term.span();
        deep(|| match term.node() {
            Node::Var(name) if let Some(LiftedVariable::Global(atom)) = self.scope.get(name) => {
                Term::atom(atom.clone(), span)
            }
            Node::Lam(..) => {
                let (parameters, body) = split_lambdas(term);
                self.lambdas(&parameters, &body, naming, span)
            }
            Node::Form(form) => match form.shape.as_match() {
                None if self.depth == 0 => self.top_level(form),
                None => self.children(term),
                Some(matcher) if matcher.style == MatchStyle::Case => self.children(term),
                Some(matcher)
                    if matcher.skipped == 0
                        && let [only] = &matcher.clauses[..]
                        && has_only_variables(only) =>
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
        let names = form.shape.let_names();
        let ids: Vec<(DefinitionId, Name)> = names
            .iter()
            .map(|&name| self.reserve(Some(name), Span::NONE))
            .collect();
        for (&name, &(id, new_name)) in names.iter().zip(&ids) {
            let global = Atom::Global(id, new_name);
            self.scope.insert(name, LiftedVariable::Global(global));
        }
        for (&(id, _), value) in ids.iter().zip(&form.children) {
            self.define(id, value);
        }
        self.term(&form.children[names.len()], Naming::Anonymous)
    }

    /// A run of lambdas is lifted as one, unless full laziness has something to share between two
    /// of them.
    fn lambdas(&mut self, parameters: &[Name], body: &Term, naming: Naming, span: Span) -> Term {
        let mut body = self.within(parameters, |this| this.term(body, Naming::Anonymous));
        let mut end = parameters.len();
        if self.laziness == Laziness::Full {
            for start in (1..parameters.len()).rev() {
                let (outer, inner) = parameters[..end].split_at(start);
                if self.shares(&body, outer, inner) {
                    let abstraction = Term::lambdas(inner, body.clone(), body.span());
                    body = self.within(outer, |this| {
                        this.abstraction(&abstraction, Naming::Anonymous)
                    });
                    end = start;
                }
            }
        }
        self.abstraction(&Term::lambdas(&parameters[..end], body, span), naming)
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
            .flat_map(|binding| binding.node().let_names())
            .copied()
            .collect();
        // What floats out of the outermost lambda is closed, so it becomes definitions.
        if self.depth == 0 {
            for binding in floated.drain(..) {
                let bindings_only = with_body(&binding, Term::atom(Prim::Error, span));
                self.term(&bindings_only, Naming::Anonymous);
            }
        }
        let function = self.with_globals(&function, &names);
        let still_bound: &[Name] = if floated.is_empty() { &[] } else { &names };
        let lifted = self.within(still_bound, |this| this.supercombinator(&function, naming));
        let replacement = floated
            .iter()
            .rfold(lifted.call, |body, binding| with_body(binding, body));
        self.lifts.push(Lift {
            abstraction: abstraction.clone(),
            function,
            replacement: replacement.clone(),
            extras: lifted.extras,
            made: lifted.made,
            floated: names.len(),
        });
        replacement
    }

    /// The term with each of `names` that has become a definition referring to that.
    fn with_globals(&self, term: &Term, names: &[Name]) -> Term {
        term.bottom_up(&|term| match term.node() {
            Node::Var(name)
                if names.contains(name)
                    && let Some(LiftedVariable::Global(atom)) = self.scope.get(name) =>
            {
                Term::atom(atom.clone(), term.span())
            }
            _ => term,
        })
    }
}
