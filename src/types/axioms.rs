//! The typing rules that have no premises (Sabel 5.3): those for variables, supercombinators and
//! constructors. Each use of a name instantiates its scheme afresh.

use super::Checker;
use super::instances::class_of;
use super::log::{TypingRule, TypingSubject};
use super::store::{Level, Type, TypeConstructor};
use super::terms::{Expected, TypedTerm};
use super::unify::Role;
use crate::source::{Diagnostic, Span};
use crate::term::{Atom, Class, Constructor, DefinitionId, IoAction, Name, Node, Prim, Site, Term};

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
        let site = term.site();
        let span = site.span;
        if let Some(&class) = self.program.declarations.overloaded.get(&site.node) {
            self.classes.note_overloaded(class, span);
        }
        Ok(match term.node() {
            Node::Var(name) if let Some(scheme) = self.local_scheme(*name) => {
                (TypingRule::AxV, self.instance_of(scheme, span))
            }
            Node::Var(name) | Node::Atom(Atom::Free(name)) => {
                (TypingRule::AxV, self.free_variable(*name, span)?)
            }
            Node::Atom(Atom::Global(id, _)) => {
                let scheme = self.global_scheme(*id)?;
                (TypingRule::AxSC, self.instance_of(scheme, span))
            }
            Node::Atom(Atom::Prim(prim)) => (TypingRule::AxSC, self.built_in_use(*prim, site)),
            Node::Atom(Atom::Con(constructor)) => {
                (TypingRule::AxC, self.constructor_use(constructor, site))
            }
            Node::Atom(literal @ (Atom::Int(_) | Atom::Real(_) | Atom::Char(_))) => {
                (TypingRule::AxC, self.literal(literal, span))
            }
            // The only application that comes here is a string literal.
            Node::App(_) => (TypingRule::AxC, self.given("List Char", span)),
            _ => (TypingRule::AxV, self.fresh()),
        })
    }

    fn local_scheme(&self, name: Name) -> Option<Type> {
        self.scope.get(&name)?.last().copied()
    }

    /// A definition that has not been typed has the scheme `∀a. a`.
    fn global_scheme(&mut self, id: DefinitionId) -> TypedTerm {
        match &self.globals[id.0 as usize] {
            Some(typed) => typed.clone(),
            None => Ok(self.store.variable(Level::GENERIC)),
        }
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

    /// The type of a built-in, noting the class that this use of it needs.
    fn built_in_use(&mut self, prim: Prim, Site { span, node }: Site) -> Type {
        let found = self.built_in(prim, span);
        if prim == Prim::Show {
            self.showings.push((node, found));
        }
        if let Some(class) = class_of(prim) {
            // `showsPrec` takes a precedence first.
            let function = if prim == Prim::ShowsPrec {
                self.store.result_of(found)
            } else {
                found
            };
            self.classes
                .require(class, self.store.parameter_of(function), span);
        }
        found
    }

    /// The type of a constructor as a function, noting whether it shows or writes anything.
    fn constructor_use(&mut self, constructor: &Constructor, Site { span, node }: Site) -> Type {
        let (fields, result) = self.instantiate_constructor(constructor, span);
        let found = self.store.function(&fields, result, span);
        if constructor.action() == Some(IoAction::Print) {
            self.showings.push((node, found));
            self.classes.require(Class::Show, fields[0], span);
        }
        if let Some(IoAction::Print | IoAction::PutStr | IoAction::PutStrLn) = constructor.action()
        {
            self.classes.note_output();
        }
        found
    }

    pub(super) fn literal(&mut self, literal: &Atom, span: Span) -> Type {
        let head = match literal {
            Atom::Char(_) => TypeConstructor::Char,
            _ => TypeConstructor::Int,
        };
        self.store.built(head, &[], span)
    }
}
