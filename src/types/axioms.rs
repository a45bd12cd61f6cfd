//! The typing rules that have no premises (Sabel 5.3): those for variables, supercombinators and
//! constructors. Each use of a name instantiates its scheme afresh.

use super::Checker;
use super::constraints::{Need, Needer};
use super::evidence::{EvidenceId, TermAddress, Use};
use super::log::{TypingRule, TypingSubject};
use super::schemes::{Predicate, Scheme};
use super::store::{Level, Type, TypeConstructor};
use super::terms::{Expected, TypedTerm};
use super::unify::Role;
use crate::source::{Diagnostic, Span};
use crate::term::{Atom, Constructor, Name, Node, Prim, StandardClass, Term};

impl Checker {
    /// Types a leaf, or a string literal.
    pub(super) fn axiom(&mut self, term: &Term, expected: Option<Expected>) -> TypedTerm {
        let span = term.span();
        let (rule, found) = self.axiom_for(term)?;
        let judgement = self.begin(rule, || TypingSubject::Term(term.clone()), &[]);
        self.unify_expected(expected, found, span, Role::Other)?;
        Ok(self.conclude(judgement, found, span))
    }

    /// `Γ ⊢ x :: τ` if `Γ` says so, with fresh variables for any that are quantified.
    fn axiom_for(&mut self, term: &Term) -> Result<(TypingRule, Type), Diagnostic> {
        let span = term.span();
        let named = |name: Name| Need {
            by: Needer::Name(name.with_all_equations()),
            span,
        };
        Ok(match term.node() {
            Node::Var(name) if let Some(scheme) = self.local_scheme(*name) => (
                TypingRule::AxV,
                self.instantiate(scheme, term, named(*name)),
            ),
            Node::Var(name) | Node::Atom(Atom::Free(name)) => {
                (TypingRule::AxV, self.free_variable(*name, span)?)
            }
            Node::Atom(Atom::Global(id, name)) => {
                let scheme = self.global_scheme(*id)?;
                (
                    TypingRule::AxSC,
                    self.instantiate(scheme, term, named(*name)),
                )
            }
            Node::Atom(Atom::Prim(prim)) => (TypingRule::AxSC, self.built_in_use(*prim, term)?),
            Node::Atom(Atom::Con(constructor)) if !constructor.is_empty_string() => {
                (TypingRule::AxC, self.constructor_use(constructor, span))
            }
            Node::Atom(literal @ (Atom::Int(_) | Atom::Real(_) | Atom::Char(_))) => {
                let (of, evidence) = self.literal(literal, span);
                self.findings.uses.extend(
                    evidence.map(|evidence| (TermAddress::of(term), Use::Literal(evidence))),
                );
                (TypingRule::AxC, of)
            }
            // The only application that comes here is a string literal.
            Node::App(_) | Node::Atom(Atom::Con(_)) => (TypingRule::AxC, self.string(term)),
            _ => (TypingRule::AxV, self.fresh()),
        })
    }

    fn local_scheme(&self, name: Name) -> Option<Scheme> {
        self.scope.get(&name)?.last().copied()
    }

    /// Where free variables are allowed, all uses of one have the same type.
    fn free_variable(&mut self, name: Name, span: Span) -> TypedTerm {
        let Some(free) = &mut self.free else {
            let message = format!("`{name}` is free, so it has no type");
            return Err(
                Diagnostic::scope(span, message).hint("bind it with a lambda, or define it")
            );
        };
        Ok(*free
            .entry(name)
            .or_insert_with(|| self.store.variable(Level::TOP)))
    }

    /// In Haskell most built-ins stand for methods. The library is trusted to use them rightly, and
    /// in a state they have the method's type.
    fn built_in_use(&mut self, prim: Prim, term: &Term) -> TypedTerm {
        use Prim::{And, ErrorCall, Guard, If, Or, Section, Seq};
        let span = term.span();
        if !self.is_haskell() || matches!(prim, And | Or | If | Guard | Section | Seq | ErrorCall) {
            return Ok(self.built_in(prim, span));
        }
        let is_one_function = !matches!(prim, Prim::ShowAs | Prim::ShowsPrecAs);
        match self.program.declarations.library_definition(prim.name()) {
            Some(method) if !self.is_in_the_library && is_one_function => {
                let scheme = self.global_scheme(method)?;
                Ok(self.instantiate(
                    scheme,
                    term,
                    Need {
                        by: Needer::Name(Name::new(prim.name())),
                        span,
                    },
                ))
            }
            _ => Ok(self.fresh()),
        }
    }

    fn constructor_use(&mut self, constructor: &Constructor, span: Span) -> Type {
        if self.is_in_the_library && constructor.action().is_some() {
            return self.fresh();
        }
        let (fields, result) = self.instantiate_constructor(constructor, span);
        self.store.function(&fields, result, span)
    }

    /// In Haskell a number has any type in its class, and comes with evidence for that.
    pub(super) fn literal(&mut self, literal: &Atom, span: Span) -> (Type, Option<EvidenceId>) {
        let (head, class) = match literal {
            Atom::Char(_) => (TypeConstructor::Char, None),
            Atom::Real(_) => (TypeConstructor::Double, Some(StandardClass::Fractional)),
            _ => (
                TypeConstructor::Int,
                Some(StandardClass::Num).filter(|_| !self.is_plain),
            ),
        };
        match class.and_then(|class| {
            self.any_in(
                class,
                Need {
                    by: Needer::Number,
                    span,
                },
            )
        }) {
            Some((of, evidence)) => (of, Some(evidence)),
            None => (self.store.built(head, &[], span), None),
        }
    }

    fn string(&mut self, term: &Term) -> Type {
        let span = term.span();
        let is_overloaded = self
            .program
            .declarations
            .overloaded_strings
            .contains(&term.site().node);
        if is_overloaded
            && !self.is_plain
            && let Some((of, evidence)) = self.any_in(
                StandardClass::IsString,
                Need {
                    by: Needer::Text,
                    span,
                },
            )
        {
            self.findings
                .uses
                .insert(TermAddress::of(term), Use::Literal(evidence));
            return of;
        }
        self.given("List Char", span)
    }

    /// A fresh variable that must be in the class, if the program has that class.
    fn any_in(&mut self, class: StandardClass, need: Need) -> Option<(Type, EvidenceId)> {
        let class = self.program.declarations.standard_class(class)?;
        let of = self.fresh();
        Some((of, self.want(Predicate::new(class, of), need)))
    }
}
