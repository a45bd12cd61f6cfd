//! Functions, pattern bindings, and blocks of them.

use super::patterns::{Bound, is_newtype};
use super::{BinderPlace, BoundBy, Lowering, WrittenBinder};
use crate::resolve::tree::{
    Binder, Binding, Expression, Function, PatternKind, ResolvedPattern, ValueId,
};
use crate::source::Span;
use crate::term::{
    Atom, BindingRole, Bindings, BoundName, Clause, DataDeclaration, Keyword, MatchStyle, Name,
    Node, Prim, Shape, ShapeKind, Site, Sugar, Term, binding_groups,
};

/// A name with the term that it is bound to.
pub struct BoundTerm {
    pub name: Name,
    pub term: Term,
    /// Of its declaration.
    pub span: Span,
    pub role: BindingRole,
    /// Nobody wrote the name.
    pub is_derived: bool,
}

/// How a term refers to a name that is being bound: as a variable, or as a definition.
pub type Leaf = Node<Term>;

fn name_of(leaf: &Leaf) -> Name {
    match leaf {
        Node::Var(name) | Node::Atom(Atom::Global(_, name)) => *name,
        _ => unreachable!("a bound name is a variable or a definition"),
    }
}

impl Lowering<'_> {
    /// The names that a binding gives a term each. Those that were written have their top-level
    /// value.
    pub(super) fn names_of(&mut self, binding: &Binding) -> Vec<(Name, Option<ValueId>)> {
        let written = binding
            .binders()
            .iter()
            .map(|binder| (binder.name, binder.value));
        match binding {
            Binding::Function(function) => {
                let name = function.binder.name;
                let rests = self
                    .resumptions(function)
                    .into_iter()
                    .map(|skipped| (name.past_equations(skipped), None));
                written.chain(rests).collect()
            }
            Binding::Pattern(binding) => {
                let holder = self
                    .holder(binding.binders.len())
                    .map(|holder| (holder, None));
                holder.into_iter().chain(written).collect()
            }
        }
    }

    /// What a pattern's variables are selected from, unless there is just one.
    fn holder(&mut self, variables: usize) -> Option<Name> {
        (variables != 1).then(|| self.invented.next("whole"))
    }

    /// `leaves` stand for the names that [`Lowering::names_of`] gave.
    pub(super) fn terms_of(&mut self, binding: &Binding, leaves: &[Leaf]) -> Vec<BoundTerm> {
        match binding {
            Binding::Function(function) => self.function(function, leaves),
            Binding::Pattern(binding) => {
                let subject = self.value(&binding.body, "this pattern");
                let bound = self.destructure(&binding.pattern, subject, leaves);
                for (binder, bound) in binding.binders.iter().rev().zip(bound.iter().rev()) {
                    self.declare(binder, &bound.term, binding.pattern.site.span);
                }
                bound
            }
        }
    }

    fn declare(&mut self, binder: &Binder, term: &Term, start: Span) {
        let node = term.site().node;
        match &binder.signature {
            Some(signature) => _ = self.declarations.signatures.insert(node, signature.clone()),
            None => self.note_binder(WrittenBinder {
                name: binder.name,
                span: binder.site.span,
                place: BinderPlace::Declaration(start),
                bound_by: BoundBy::Definition(node),
            }),
        }
    }

    fn function(&mut self, function: &Function, leaves: &[Leaf]) -> Vec<BoundTerm> {
        let Function {
            binder,
            equations,
            is_monomorphic,
        } = function;
        let terms = match &equations[..] {
            [only] if only.patterns.is_empty() => {
                let value = self.value(&only.body, binder.name.as_str());
                vec![self.identified(value)]
            }
            _ => self.equations(function, leaves),
        };
        self.declare(binder, &terms[0], equations[0].site.span);
        let mut bound = Vec::new();
        for (position, term) in terms.into_iter().enumerate() {
            let node = term.site().node;
            let is_derived = position > 0;
            if let (true, Some(signature)) = (is_derived, &binder.signature) {
                self.declarations.signatures.insert(node, signature.clone());
            }
            if *is_monomorphic {
                self.declarations.monomorphic.insert(node);
            }
            bound.push(BoundTerm {
                name: if is_derived {
                    name_of(&leaves[position])
                } else {
                    binder.name
                },
                span: binder.site.span.with(term.span()),
                role: if is_derived {
                    BindingRole::Derived
                } else {
                    BindingRole::Written
                },
                term,
                is_derived,
            });
        }
        bound
    }

    /// A term for each of `leaves`, which matches `pattern` only when it is needed. Unless the
    /// pattern is a plain tuple, the first packs the variables into one: the conformality
    /// transformation.
    fn destructure(
        &mut self,
        pattern: &ResolvedPattern,
        subject: Term,
        leaves: &[Leaf],
    ) -> Vec<BoundTerm> {
        let span = pattern.site.span;
        let variables = pattern.variables();
        let (packed, role) = match &pattern.kind {
            PatternKind::Strict(inner) => self.packed(inner, subject, span),
            _ => self.packed(pattern, subject, span),
        };
        let packed = self.identified(packed);
        if let [only] = variables[..] {
            let span = only.span.with(packed.span());
            return vec![BoundTerm {
                name: only.name,
                term: packed,
                span,
                role,
                is_derived: false,
            }];
        }
        let is_as_written = matches!(role, BindingRole::Pattern { .. });
        let whole = span.with(packed.span());
        let mut bound = vec![BoundTerm {
            name: name_of(&leaves[0]),
            term: packed,
            span: whole,
            role,
            is_derived: true,
        }];
        for (position, variable) in variables.iter().enumerate() {
            let selector = self.tuple_selector(variables.len(), position, variable.span);
            let holder = Term::new(leaves[0].clone(), span);
            let site = self.new_site(variable.span);
            let selection = Sugar::Selection {
                name: variable.name,
                position,
                arity: variables.len(),
            };
            self.sugars.record(site.node, selection);
            bound.push(BoundTerm {
                name: variable.name,
                term: Term::app(selector, holder, site),
                span: variable.span,
                role: if is_as_written {
                    BindingRole::Derived
                } else {
                    BindingRole::Written
                },
                is_derived: false,
            });
        }
        bound
    }

    /// The tuple of the pattern's variables, or its only variable.
    fn packed(
        &mut self,
        pattern: &ResolvedPattern,
        subject: Term,
        span: Span,
    ) -> (Term, BindingRole) {
        let is_variable =
            |pattern: &ResolvedPattern| matches!(pattern.kind, PatternKind::Variable(_));
        if is_variable(pattern) {
            return (subject, BindingRole::Written);
        }
        let mut members: Vec<Term> = pattern
            .variables()
            .iter()
            .map(|variable| Term::var(variable.name, span))
            .collect();
        let result = if members.len() == 1 {
            members.remove(0)
        } else {
            Term::tuple(members, span)
        };
        let mut bound = Bound::default();
        let patterns = vec![self.pattern_now(pattern, &mut bound)];
        let is_as_written = bound.deferred.is_empty();
        let site = self.new_site(span);
        let (clause, result) = self.within(patterns, bound, site, |_| result);
        let role = |matching| match is_as_written {
            true => BindingRole::Pattern {
                pattern: clause.clone(),
                matching,
            },
            false => BindingRole::Written,
        };
        let style = match &pattern.kind {
            PatternKind::Data(tuple, members)
                if matches!(tuple.data_type, DataDeclaration::Tuple(_))
                    && members.iter().all(is_variable) =>
            {
                return (subject, role(None));
            }
            PatternKind::Data(constructor, _) if is_newtype(constructor) => {
                MatchStyle::Equations(Name::new(&format!("un{}", constructor.name)))
            }
            _ => MatchStyle::Case,
        };
        let matcher = Term::matcher(style, 1, vec![(clause.clone(), result)], span);
        let site = self.new_site(span);
        if matches!(&pattern.kind, PatternKind::Data(constructor, fields) if is_newtype(constructor) && fields.iter().all(is_variable))
        {
            self.sugars.record(site.node, Sugar::Unwrapping);
        }
        (Term::app(matcher, subject, site), role(Some(site.node)))
    }

    /// What `body` gives, with the variables of lazy patterns bound around it.
    pub(super) fn with_deferred(
        &mut self,
        deferred: &[(Name, &ResolvedPattern)],
        body: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
        let mut bound = Vec::new();
        for &(argument, pattern) in deferred {
            let mut written = Bound::default();
            let lowered = self.pattern_now(pattern, &mut written);
            self.deferred.insert(
                argument,
                Clause::made([lowered], written.names, pattern.site.span),
            );
            let variables = pattern.variables();
            let names = self
                .holder(variables.len())
                .into_iter()
                .chain(variables.iter().map(|variable| variable.name));
            let leaves: Vec<Leaf> = names.map(Node::Var).collect();
            let terms = self.destructure(pattern, Term::var(argument, pattern.site.span), &leaves);
            for (variable, selected) in variables.iter().rev().zip(terms.iter().rev()) {
                self.note_binder(WrittenBinder {
                    name: variable.name,
                    span: variable.span,
                    place: BinderPlace::Pattern(variable.spelling),
                    bound_by: BoundBy::Definition(selected.term.site().node),
                });
            }
            bound.extend(terms);
        }
        let body = body(self);
        self.nested_lets(Keyword::Parameters, &bound, body)
    }

    fn local_terms(&mut self, bindings: &[Binding]) -> Vec<Vec<BoundTerm>> {
        let leaves_of = |binding| {
            self.names_of(binding)
                .into_iter()
                .map(|(name, _)| Node::Var(name))
                .collect()
        };
        let leaves: Vec<Vec<Leaf>> = bindings.iter().map(leaves_of).collect();
        bindings
            .iter()
            .zip(leaves)
            .map(|(binding, leaves)| self.terms_of(binding, &leaves))
            .collect()
    }

    /// Haskell's `let` and `where`, and the declarations of an L body. A binding with a bang is
    /// evaluated before the body.
    pub(super) fn block(
        &mut self,
        keyword: Keyword,
        bindings: &[Binding],
        body: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
        let terms = self.local_terms(bindings);
        let mut inner = body(self);
        for (binding, terms) in bindings.iter().zip(&terms).rev() {
            if let Binding::Pattern(binding) = binding
                && let PatternKind::Strict(_) = binding.pattern.kind
            {
                let span = binding.pattern.site.span;
                inner = Term::apply(
                    Term::atom(Prim::Seq, span),
                    [Term::var(terms[0].name, span), inner],
                    span,
                );
            }
        }
        let bound: Vec<BoundTerm> = terms.into_iter().flatten().collect();
        self.nested_lets(keyword, &bound, inner)
    }

    /// One `let` or `letrec` for each group of bindings that need each other, with `body`
    /// innermost.
    fn nested_lets(&mut self, keyword: Keyword, bound: &[BoundTerm], body: Term) -> Term {
        let named: Vec<(Name, Term)> = bound
            .iter()
            .map(|bound| (bound.name, bound.term.clone()))
            .collect();
        let groups = binding_groups(&named);
        let mut term = body;
        for (inner, group) in groups.iter().rev().enumerate() {
            let span = group
                .members
                .iter()
                .map(|&member| bound[member].span)
                .reduce(Span::with)
                .unwrap_or_default();
            let names = group.members.iter().map(|&position| BoundName {
                name: bound[position].name,
                position,
                role: bound[position].role.clone(),
            });
            let is_outermost = inner + 1 == groups.len();
            let site = self.new_site(span);
            self.sugars.record(
                site.node,
                Sugar::Bindings(Bindings {
                    keyword,
                    inner,
                    is_outermost,
                    names: names.collect(),
                }),
            );
            term = group.around(&named, term, site);
        }
        term
    }

    pub(super) fn letrec(&mut self, bindings: &[Binding], body: &Expression, site: Site) -> Term {
        let bound = self.local_terms(bindings).into_iter().flatten();
        let (names, mut children): (Vec<Name>, Vec<Term>) =
            bound.map(|bound| (bound.name, bound.term)).unzip();
        children.push(self.expression(body));
        Term::form(Shape::new(ShapeKind::LetRec(names)), children, site)
    }

    /// It is recursive only if the function `sees_itself`, and does mention itself.
    pub(super) fn plain_let(
        &mut self,
        function: &Function,
        sees_itself: bool,
        body: &Expression,
        site: Site,
    ) -> Term {
        let name = function.binder.name;
        let value = self.function(function, &[Node::Var(name)]).remove(0).term;
        let kind = if sees_itself && value.has_free(name) {
            ShapeKind::LetRec(vec![name])
        } else {
            ShapeKind::Let(name)
        };
        Term::form(Shape::new(kind), vec![value, self.expression(body)], site)
    }
}
