//! The core term that every functional notation is lowered to.
//!
//! A [`Node`] is one level of a term, whatever its children are: the tree machine fills it with
//! [`Term`]s and the graph machine with addresses. A `Term` is immutable and reference counted, so
//! a substitution shares every subterm it does not touch.

pub mod allocation_count;
mod atom;
pub mod budget;
mod data;
mod declarations;
mod escape;
mod form;
mod free;
mod groups;
mod integer;
mod name;
mod notation;
mod prim;
mod program;
mod set_aside;
mod site;
mod strictness;
mod substitute;
mod sugar;

use std::cell::Cell;
use std::rc::Rc;

pub use atom::Atom;
pub use data::{Constructor, ConstructorDeclaration, DataDeclaration, IoAction};
pub use declarations::{
    BuiltInType, Class, Constraint, Declarations, Instance, Signature, Sort, TypeDeclaration,
    TypeDefinition, TypeHead, TypeId, TypeRep, TypeRepId, WrittenPatterns, WrittenType,
};
pub use escape::{ESCAPES, escaped, quoted};
pub use form::{Clause, Form, Match, MatchStyle, Pattern, Shape, ShapeKind};
use free::FreeVariables;
pub use groups::{binding_groups, dependency_groups};
pub use integer::{Integer, TooLarge};
pub use name::Name;
pub use notation::{Associativity, Fixity, Notation, Paradigm, Style};
pub use prim::Prim;
pub use program::{Definition, DefinitionId, Entry, Manner, Origin, Output, Program};
pub use set_aside::{Cause, Feature, SetAsideReason};
pub use site::{NodeId, NodeIds, Site};
pub use substitute::{Renaming, Substitution};
pub use sugar::{BindingRole, Bindings, BoundName, Keyword, Sugar, Sugars};

use crate::source::Span;
use rustc_hash::FxHashMap;

/// Runs `recurse` on a fresh stack segment when the current one is nearly full. Every recursion
/// over data whose depth the user controls goes through here.
pub fn deep<T>(recurse: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(512 << 10, 8 << 20, recurse)
}

/// A term this small cannot recurse past the margin that [`deep`] keeps.
pub const SHALLOW: u64 = 48;

/// The largest number that is written out as a Church numeral.
pub const MAX_NUMERAL: u32 = 1 << 21;

pub fn numeral_too_large() -> String {
    format!("this Church numeral would be larger than the limit of {MAX_NUMERAL}")
}

#[derive(Clone, Debug)]
pub enum Node<R> {
    Var(Name),
    Atom(Atom),
    App([R; 2]),
    Lam(Lambda, R),
    Form(Box<Form<R>>),
}

#[derive(Clone, Debug)]
pub struct Lambda {
    pub parameter: Name,
    /// What this abstraction is the Church encoding of, so that it can be shown by that name.
    pub encodes: Option<Rc<Atom>>,
}

impl<R> Node<R> {
    pub fn children(&self) -> &[R] {
        match self {
            Node::Var(_) | Node::Atom(_) => &[],
            Node::App(both) => both,
            Node::Lam(_, body) => std::slice::from_ref(body),
            Node::Form(form) => &form.children,
        }
    }

    pub fn children_mut(&mut self) -> &mut [R] {
        match self {
            Node::Var(_) | Node::Atom(_) => &mut [],
            Node::App(both) => both,
            Node::Lam(_, body) => std::slice::from_mut(body),
            Node::Form(form) => &mut form.children,
        }
    }

    /// The names this node binds in its child at `index`.
    pub fn binders(&self, index: usize) -> &[Name] {
        match self {
            Node::Lam(lambda, _) => std::slice::from_ref(&lambda.parameter),
            Node::Form(form) => form.shape.binders(index),
            _ => &[],
        }
    }

    /// The same node over other children.
    pub fn map<S>(&self, mut child: impl FnMut(usize, &R) -> S) -> Node<S> {
        match self {
            Node::Var(name) => Node::Var(*name),
            Node::Atom(atom) => Node::Atom(atom.clone()),
            Node::App([function, argument]) => Node::App([child(0, function), child(1, argument)]),
            Node::Lam(lambda, body) => Node::Lam(lambda.clone(), child(0, body)),
            Node::Form(form) => Node::Form(Box::new(Form {
                shape: form.shape.clone(),
                children: form
                    .children
                    .iter()
                    .enumerate()
                    .map(|(index, old)| child(index, old))
                    .collect(),
            })),
        }
    }
}

/// What a search has found out about a subterm, kept so that it is not searched again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Facts(u8);

impl Facts {
    pub const NONE: Facts = Facts(0);
    /// Its head waits for a variable, and applying it to more arguments will not change that.
    pub const NEUTRAL: Facts = Facts(1);
    /// Call by value has nothing left to do in it.
    pub const VALUE: Facts = Facts(2);
    /// It has no redex, except perhaps in branches that wait for a variable.
    pub const SETTLED: Facts = Facts(2 | 4);
    /// It has no redex at all.
    pub const NORMAL: Facts = Facts(2 | 4 | 8);

    pub fn has(self, wanted: Facts) -> bool {
        self.0 & wanted.0 == wanted.0
    }

    pub fn with(self, more: Facts) -> Facts {
        Facts(self.0 | more.0)
    }
}

#[derive(Clone, Debug)]
pub struct Term(Rc<Stored>);

#[derive(Debug)]
struct Stored {
    node: Node<Term>,
    free: FreeVariables,
    size: u64,
    site: Site,
    facts: Cell<Facts>,
}

/// The stored part, two reference counts, and the allocator's own word.
const TERM_BYTES: usize = size_of::<Stored>() + 3 * size_of::<usize>();

impl Drop for Stored {
    fn drop(&mut self) {
        allocation_count::release(TERM_BYTES);
        if self.size > SHALLOW {
            let node = std::mem::replace(&mut self.node, Node::Atom(Atom::Prim(Prim::Fail)));
            deep(move || drop(node));
        }
    }
}

impl Term {
    /// The free variables and the size of a node.
    #[inline(always)]
    fn measure(node: &Node<Term>) -> (FreeVariables, u64) {
        let (mut free, mut size) = (FreeVariables::default(), 1u64);
        match node {
            Node::Lam(lambda, body) => {
                (free, size) = (
                    body.0.free.without(&[lambda.parameter]),
                    body.size().saturating_add(1),
                )
            }
            Node::Var(name) => free = FreeVariables::only(*name),
            Node::App([function, argument]) => {
                free = function.0.free.union(&argument.0.free);
                size = function
                    .size()
                    .saturating_add(argument.size())
                    .saturating_add(1);
            }
            _ => {
                for (index, child) in node.children().iter().enumerate() {
                    free = free.union(&child.0.free.without(node.binders(index)));
                    size = size.saturating_add(child.size());
                }
            }
        }
        (free, size)
    }

    #[inline]
    pub fn new(node: Node<Term>, site: impl Into<Site>) -> Term {
        let (free, size) = Term::measure(&node);
        allocation_count::claim(TERM_BYTES);
        Term(Rc::new(Stored {
            node,
            free,
            size,
            site: site.into(),
            facts: Cell::default(),
        }))
    }

    pub fn var(name: Name, site: impl Into<Site>) -> Term {
        Term::new(Node::Var(name), site)
    }

    pub fn atom(atom: impl Into<Atom>, site: impl Into<Site>) -> Term {
        Term::new(Node::Atom(atom.into()), site)
    }

    pub fn app(function: Term, argument: Term, site: impl Into<Site>) -> Term {
        Term::new(Node::App([function, argument]), site)
    }

    pub fn apply(function: Term, arguments: impl IntoIterator<Item = Term>, span: Span) -> Term {
        arguments.into_iter().fold(function, |applied, argument| {
            Term::app(applied, argument, span)
        })
    }

    pub fn lam(parameter: Name, body: Term, site: impl Into<Site>) -> Term {
        Term::new(
            Node::Lam(
                Lambda {
                    parameter,
                    encodes: None,
                },
                body,
            ),
            site,
        )
    }

    pub fn form(shape: Rc<Shape>, children: Vec<Term>, site: impl Into<Site>) -> Term {
        Term::new(Node::Form(Box::new(Form { shape, children })), site)
    }

    pub fn lambdas(parameters: &[Name], body: Term, span: Span) -> Term {
        parameters
            .iter()
            .rfold(body, |inner, &parameter| Term::lam(parameter, inner, span))
    }

    pub fn matcher(
        style: MatchStyle,
        arity: usize,
        clauses: Vec<(Clause, Term)>,
        span: Span,
    ) -> Term {
        let (clauses, bodies) = clauses.into_iter().unzip();
        Term::form(
            Shape::new(ShapeKind::Match(Match {
                style,
                arity,
                clauses,
                skipped: 0,
                added: 0,
            })),
            bodies,
            span,
        )
    }

    pub fn tuple(members: Vec<Term>, span: Span) -> Term {
        Term::apply(
            Term::atom(Constructor::tuple(members.len()), span),
            members,
            span,
        )
    }

    pub fn list(members: impl DoubleEndedIterator<Item = Term>, end: Term, span: Span) -> Term {
        let cons = Term::atom(Constructor::cons(), span);
        members.rfold(end, |tail, head| {
            Term::apply(cons.clone(), [head, tail], span)
        })
    }

    pub fn string(text: &str, span: Span) -> Term {
        Term::list(
            text.chars().map(|c| Term::atom(Atom::Char(c), span)),
            Term::atom(Constructor::empty_string(), span),
            span,
        )
    }

    /// This lambda, remembering that it is the encoding of `atom`.
    pub fn encoding(&self, atom: Atom) -> Term {
        match self.node() {
            Node::Lam(lambda, body) => Term::new(
                Node::Lam(
                    Lambda {
                        parameter: lambda.parameter,
                        encodes: Some(Rc::new(atom)),
                    },
                    body.clone(),
                ),
                self.span(),
            ),
            _ => self.clone(),
        }
    }

    /// The term with `value` for each free `name`.
    pub fn replacing(&self, name: Name, value: &Term) -> Term {
        Substitution::apply(self, &[(name, value.clone())], &mut Vec::new())
    }

    /// The Church numeral `λf x. fⁿ x`.
    pub fn numeral(n: u32, span: Span) -> Term {
        let (f, x) = (Name::new("f"), Name::new("x"));
        let function = Term::var(f, span);
        let body = (0..n)
            .take_while(|_| !budget::is_spent(0))
            .fold(Term::var(x, span), |inner, _| {
                Term::app(function.clone(), inner, span)
            });
        Term::lam(f, Term::lam(x, body, span), span)
    }

    /// The Church boolean `λx y. x` or `λx y. y`.
    pub fn selector(first: bool, span: Span) -> Term {
        let (x, y) = (Name::new("x"), Name::new("y"));
        Term::lam(
            x,
            Term::lam(y, Term::var(if first { x } else { y }, span), span),
            span,
        )
    }

    pub fn node(&self) -> &Node<Term> {
        &self.0.node
    }

    /// The number of nodes in the term written out, however much of it is stored once.
    pub fn size(&self) -> u64 {
        self.0.size
    }

    pub fn span(&self) -> Span {
        self.0.site.span
    }

    pub fn site(&self) -> Site {
        self.0.site
    }

    /// The same term, as the root of the translation of the node at `site`.
    pub fn at(mut self, site: Site) -> Term {
        match Rc::get_mut(&mut self.0) {
            Some(stored) => stored.site = site,
            None => return Term::new(self.node().clone(), site),
        }
        self
    }

    pub fn facts(&self) -> Facts {
        self.0.facts.get()
    }

    pub fn learn(&self, facts: Facts) {
        self.0.facts.set(self.facts().with(facts));
    }

    /// Whether the two are one and the same piece of memory.
    pub fn is(&self, other: &Term) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    /// Takes a child out and leaves `stand_in` there, if nothing else holds this term.
    pub fn lend_child(&mut self, index: usize, stand_in: &Term) -> Term {
        match Rc::get_mut(&mut self.0) {
            Some(stored) => {
                std::mem::replace(&mut stored.node.children_mut()[index], stand_in.clone())
            }
            None => self.node().children()[index].clone(),
        }
    }

    /// The same as [`Term::with_child`], but in place if nothing else holds this term. What is known of it
    /// stays true if the child `is_unchanged`.
    pub fn put_child(mut self, index: usize, child: Term, is_unchanged: bool) -> Term {
        let Some(stored) = Rc::get_mut(&mut self.0) else {
            return if self.node().children()[index].is(&child) {
                self
            } else {
                self.with_child(index, child)
            };
        };
        stored.node.children_mut()[index] = child;
        if !is_unchanged {
            ((stored.free, stored.size), stored.facts) =
                (Term::measure(&stored.node), Cell::default());
        }
        self
    }

    pub fn with_child(&self, index: usize, child: Term) -> Term {
        let mut node = self.node().clone();
        node.children_mut()[index] = child;
        Term::new(node, self.site())
    }

    /// The term rebuilt from the leaves up, with each rebuilt node passed through `rule`.
    pub fn bottom_up(&self, rule: &impl Fn(Term) -> Term) -> Term {
        rule(Term::new(
            self.node().map(|_, child| deep(|| child.bottom_up(rule))),
            self.site(),
        ))
    }

    /// The head of an application and its arguments, first to last.
    pub fn spine(&self) -> (&Term, Vec<&Term>) {
        let (mut head, mut arguments) = (self, Vec::new());
        while let Node::App([function, argument]) = head.node() {
            arguments.push(argument);
            head = function;
        }
        arguments.reverse();
        (head, arguments)
    }

    /// Whether it is known to have no free variable.
    pub fn is_closed(&self) -> bool {
        self.0.free.is_empty()
    }

    /// The same for the same piece of memory, for as long as that lives.
    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.0) as usize
    }

    /// The term with the subterm that `route` leads to replaced.
    pub fn with_subterm(&self, route: &[usize], new: Term) -> Term {
        let mut above = vec![self];
        route
            .iter()
            .for_each(|&child| above.push(&above[above.len() - 1].node().children()[child]));
        route
            .iter()
            .zip(above)
            .rfold(new, |inner, (&child, parent)| {
                parent.with_child(child, inner)
            })
    }

    pub fn subterm(&self, route: &[usize]) -> &Term {
        route
            .iter()
            .fold(self, |parent, &child| &parent.node().children()[child])
    }

    pub fn free_variables(&self) -> Vec<Name> {
        fn gather(term: &Term, bound: &mut FxHashMap<Name, usize>, found: &mut Vec<Name>) {
            if let Some(names) = term.0.free.names() {
                return found.extend(
                    names
                        .into_iter()
                        .filter(|name| bound.get(name).is_none_or(|&binders| binders == 0)),
                );
            }
            for (index, child) in term.node().children().iter().enumerate() {
                term.node()
                    .binders(index)
                    .iter()
                    .for_each(|&name| *bound.entry(name).or_default() += 1);
                deep(|| gather(child, bound, found));
                term.node()
                    .binders(index)
                    .iter()
                    .for_each(|&name| *bound.entry(name).or_default() -= 1);
            }
        }
        let mut found = Vec::new();
        gather(self, &mut FxHashMap::default(), &mut found);
        found.sort_unstable();
        found.dedup();
        found
    }

    pub fn has_free(&self, name: Name) -> bool {
        self.0.free.contains(name).unwrap_or_else(|| {
            let node = self.node();
            let mut children = node.children().iter().enumerate();
            deep(|| {
                children.any(|(index, child)| {
                    !node.binders(index).contains(&name) && child.has_free(name)
                })
            })
        })
    }

    /// The positions in the program of the definitions that the term mentions.
    pub fn definitions_used(&self) -> Vec<usize> {
        let mut used = Vec::new();
        self.for_each_node(|node| {
            used.extend(if let Node::Atom(Atom::Global(id, _)) = node {
                Some(id.0 as usize)
            } else {
                None
            })
        });
        used
    }

    /// Calls `visit` on every node of the term written out.
    pub fn for_each_node(&self, mut visit: impl FnMut(&Node<Term>)) {
        let mut pending = vec![self];
        while let Some(term) = pending.pop() {
            visit(term.node());
            pending.extend(term.node().children());
        }
    }
}
