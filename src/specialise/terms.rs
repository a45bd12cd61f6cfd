//! A term under the dictionaries that its copy is given. Every node keeps its site.

use super::dictionaries::DictionaryId;
use super::{Specialised, Specialiser};
use crate::source::{Diagnostic, Span};
use crate::term::{Atom, Node, Prim, ShapeKind, Term, deep};
use crate::types::evidence::{TermAddress, Use};

impl Specialiser<'_> {
    pub(super) fn term(&mut self, term: &Term) -> Specialised {
        deep(|| self.by_form(term))
    }

    fn by_form(&mut self, term: &Term) -> Specialised {
        if let Some(printed) = self.printed_instead_of(term)? {
            return Ok(printed);
        }
        let site = term.site();
        let found = self
            .checker
            .findings
            .uses
            .get(&TermAddress::of(term))
            .cloned();
        match (term.node(), found) {
            (_, Some(Use::Literal(evidence))) => {
                let dictionary = self.dictionary(evidence)?;
                self.literal(term, dictionary)
            }
            (
                &Node::Var(name),
                Some(found @ (Use::Applied(binding, _) | Use::WithinGroup(binding))),
            ) => {
                let dictionaries = self.dictionaries_of_use(&found)?;
                self.use_of_local(binding, &dictionaries, name, site)
            }
            (&Node::Atom(Atom::Global(id, name)), found) => {
                let dictionaries = match found {
                    Some(found) => self.dictionaries_of_use(&found)?,
                    None => self.defaults_for(id)?,
                };
                self.global(id, &dictionaries, name, site)
            }
            (Node::Atom(atom), _) => self.built_in(atom, None, site),
            (Node::Var(_), _) => Ok(term.clone()),
            (Node::App([function, argument]), _) => self.application(function, argument, term),
            (Node::Lam(lambda, body), _) => {
                Ok(Term::new(Node::Lam(lambda.clone(), self.term(body)?), site))
            }
            (Node::Form(form), _) => match &form.shape.kind {
                ShapeKind::Match(matcher) => self.clauses(term, form, matcher),
                _ => self.block(term, form),
            },
        }
    }

    pub(super) fn dictionaries_of_use(
        &mut self,
        found: &Use,
    ) -> Result<Vec<DictionaryId>, Diagnostic> {
        match found {
            Use::Applied(_, evidence) => self.dictionaries_for(evidence),
            Use::Literal(evidence) => self.dictionaries_for(&[*evidence]),
            Use::WithinGroup(binding) => {
                let own = self.checker.findings.parameters.get(binding).cloned();
                self.dictionaries_for(&own.unwrap_or_default())
            }
        }
    }

    fn application(&mut self, function: &Term, argument: &Term, whole: &Term) -> Specialised {
        let argument = self.term(argument)?;
        if matches!(function.node(), Node::Atom(Atom::Prim(Prim::Coerce))) {
            return Ok(argument);
        }
        let function = self.term(function)?;
        // The library's line says nothing about an exception or a request, so those have no place.
        if self.style.is_librarys(whole.span())
            && matches!(
                function.spine().0.node(),
                Node::Atom(Atom::Prim(Prim::Throw | Prim::Ask))
            )
        {
            return Ok(Term::app(function, argument, Span::NONE));
        }
        Ok(match self.empty_action(&function, &argument) {
            Some(done) => Term::atom(done, whole.site()),
            None => Term::app(function, argument, whole.site()),
        })
    }
}
