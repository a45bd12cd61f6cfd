//! What a top-level name means under its dictionaries: a method is that of its instance.
//!
//! A definition of the library that only names something else, as `(+) = primIntAdd` does, is an
//! *alias*. It is put in place, so that `+` at `Int` is one step of a built-in.

use super::dictionaries::{Dictionary, DictionaryId};
use super::{Specialised, Specialiser};
use crate::source::{Diagnostic, Span};
use crate::term::{
    Atom, BuiltInType, ClassId, Constructor, DefinitionId, InstanceId, InstanceMethods, Integer,
    Membership, MethodId, Name, Node, Origin, Prim, Site, StandardClass, Term, TypeHead,
};
use crate::types::Body;

/// The functions of `Encoded.hs` that stand in for built-ins.
const ENCODED: &[(Prim, &str)] = &[
    (Prim::Compare, "encodedCompare"),
    (Prim::EnumFrom, "encodedFrom"),
    (Prim::EnumFromTo, "encodedFromTo"),
    (Prim::EnumFromThen, "encodedFromThen"),
    (Prim::EnumFromThenTo, "encodedFromThenTo"),
    (Prim::Show, "encodedShow"),
];

/// One use of a method.
#[derive(Clone, Copy)]
pub struct MethodUse<'a> {
    pub method: MethodId,
    /// The dictionary of its class, and those for its own context.
    pub dictionary: DictionaryId,
    pub own: &'a [DictionaryId],
    pub name: Name,
    pub site: Site,
}

impl Specialiser<'_> {
    pub(super) fn global(
        &mut self,
        id: DefinitionId,
        dictionaries: &[DictionaryId],
        name: Name,
        site: Site,
    ) -> Specialised {
        match (self.declarations.members.get(&id), dictionaries) {
            (Some(&Membership::Method(_, method)), &[dictionary, ref own @ ..]) => {
                self.method(MethodUse {
                    method,
                    dictionary,
                    own,
                    name,
                    site,
                })
            }
            _ => self.definition(Body::Written(id), dictionaries, name, site),
        }
    }

    /// A function or a method of the Prelude.
    pub(super) fn prelude(
        &mut self,
        name: &str,
        dictionaries: &[DictionaryId],
        span: Span,
    ) -> Specialised {
        match self.declarations.library_definition(name) {
            Some(id) => self.global(id, dictionaries, Name::new(name), span.into()),
            None => Ok(Term::atom(Prim::Error, span)),
        }
    }

    fn definition(
        &mut self,
        body: Body,
        dictionaries: &[DictionaryId],
        name: Name,
        site: Site,
    ) -> Specialised {
        let term = match body {
            Body::Written(id) if self.program.definition(id).origin != Origin::Library => {
                return self.use_of_copy(body, dictionaries, name, site);
            }
            Body::Written(id) => self.program.definition(id).body.clone(),
            Body::Derived(..) => self.checker.typed_body(body)?,
        };
        match term.node() {
            Node::Atom(atom @ Atom::Prim(_)) => self.built_in(atom, Some(name), site),
            Node::Atom(atom @ Atom::Con(constructor)) if self.is_action(constructor) => {
                self.built_in(atom, Some(name), site)
            }
            Node::Atom(Atom::Global(..))
                if dictionaries
                    .iter()
                    .all(|&each| self.dictionaries.facts(each).is_known) =>
            {
                let typed = self.checker.typed_body(body)?;
                let meant = self.under(&typed, dictionaries)?;
                Ok(match meant.node() {
                    &Node::Atom(Atom::Global(id, _)) => Term::atom(Atom::Global(id, name), site),
                    _ => meant.at(site),
                })
            }
            _ => self.use_of_copy(body, dictionaries, name, site),
        }
    }

    /// `alias` is the name that it was reached by.
    pub(super) fn built_in(&mut self, atom: &Atom, alias: Option<Name>, site: Site) -> Specialised {
        match atom {
            Atom::Con(constructor) if self.is_action(constructor) => {
                Ok(Term::atom(self.action(constructor, alias), site))
            }
            Atom::Prim(prim)
                if self.options.encodes_data
                    && let Some((_, stand_in)) =
                        ENCODED.iter().find(|(known, _)| known == prim)
                    && let Some(id) = self.declarations.library_definition(stand_in) =>
            {
                let name = Name::new(prim.name());
                let used = self.use_of_copy(Body::Written(id), &[], name, site);
                self.copies.rename(id, name);
                used
            }
            _ => Ok(Term::atom(atom.clone(), site)),
        }
    }

    pub(super) fn method(&mut self, used: MethodUse) -> Specialised {
        let facts = self.dictionaries.facts(used.dictionary);
        if facts.is_structural {
            if let Some(showing) = self.structural_showing(used)? {
                return Ok(showing);
            }
            if let Some(instance) = self.structural_instance(facts.class) {
                return self.method_of_instance(used, instance, &[]);
            }
        }
        match self.dictionaries.get(used.dictionary) {
            Dictionary::Instance(instance, context) => {
                self.method_of_instance(used, instance, &context)
            }
            Dictionary::Passed(..) | Dictionary::Superclass(..) => self.selected_method(used),
            Dictionary::Structural(..) | Dictionary::Undecided(_) => Ok(failure(
                &format!("nothing says at which type `{}` is used", used.name),
                used.site.span,
            )),
        }
    }

    fn method_of_instance(
        &mut self,
        used: MethodUse,
        instance: InstanceId,
        context: &[DictionaryId],
    ) -> Specialised {
        let MethodUse {
            method,
            own,
            name,
            site,
            ..
        } = used;
        let declarations = self.declarations.clone();
        let declared = &declarations[instance];
        let class = &declarations[declared.head.class];
        let body = match &declared.methods {
            InstanceMethods::Written(methods) => methods
                .get(&method)
                .copied()
                .filter(|&id| self.suits(id, own))
                .map(Body::Written),
            _ => self
                .checker
                .derives(instance, method)
                .then_some(Body::Derived(instance, method)),
        };
        if let Some(body) = body {
            return self.definition(body, &[context, own].concat(), name, site);
        }
        let method = &class.methods[method.0];
        if let Some(default) = method.default {
            return self.definition(
                Body::Written(default),
                &[&[used.dictionary], own].concat(),
                name,
                site,
            );
        }
        if class.origin == Origin::Library && method.name.as_str() == "exceptionName" {
            let unique = Term::string(&format!("{} {}", declared.title, instance.0), site.span);
            return Ok(Term::lam(Name::new("_"), unique, site.span));
        }
        Ok(failure(
            &format!(
                "`instance {}` does not define `{}`",
                declared.title, method.name
            ),
            site.span,
        ))
    }

    /// Some methods of the library's instances are right only at some types; at others the class's
    /// default is used. A built-in knows only the built-in numbers, and a sum from the right, which
    /// is the one to step, would round differently from GHC's.
    fn suits(&self, id: DefinitionId, own: &[DictionaryId]) -> bool {
        let definition = self.program.definition(id);
        let mut numbers = own.iter().map(|&each| self.number_type(each));
        match definition.body.node() {
            _ if definition.origin != Origin::Library => true,
            Node::Atom(Atom::Prim(_)) => numbers.all(|number| number.is_some()),
            Node::Atom(_) if matches!(definition.name.as_str(), "sum" | "product") => numbers
                .all(|number| matches!(number, Some(BuiltInType::Int | BuiltInType::Integer))),
            _ => true,
        }
    }

    /// The library's instance at the hidden type `Structural`.
    pub(super) fn structural_instance(&self, class: ClassId) -> Option<InstanceId> {
        let declarations = &self.declarations;
        declarations.instance_ids().find(|&id| {
            let declared = &declarations[id];
            declared.head.class == class
                && declared.origin == Origin::Library
                && matches!(declared.head.arguments[0].head, TypeHead::Declared(of) if declarations.types[of.0 as usize].name.as_str() == "Structural")
        })
    }

    /// The methods of `Show` that are told their type, since it has a string inside; and `print`.
    fn structural_showing(&mut self, used: MethodUse) -> Result<Option<Term>, Diagnostic> {
        let class = &self.declarations[self.dictionaries.facts(used.dictionary).class];
        if class.standard != Some(StandardClass::Show) {
            return Ok(None);
        }
        let method = class.methods[used.method.0].name.as_str();
        let mut shown = self
            .shown_type(used.dictionary)
            .filter(|_| !self.options.is_for_a_stage && !self.options.encodes_data);
        if method == "showList" {
            shown = shown.map(|element| self.checker.list_of(element));
        }
        let type_rep = shown.and_then(|of| self.reifier.type_rep_with_text(self.checker, of));
        if method == "print" {
            return Ok(self
                .print_action(type_rep)
                .map(|print| Term::atom(print, used.site)));
        }
        let Some(type_rep) = type_rep else {
            return Ok(None);
        };
        let span = used.site.span;
        let prim = if method == "show" {
            Prim::ShowAs
        } else {
            Prim::ShowsPrecAs
        };
        let argument = Term::atom(
            Constructor::of_type_rep(type_rep, &self.reifier.type_reps),
            span,
        );
        let told = Term::app(Term::atom(prim, span), argument, span);
        Ok(Some(match method {
            "showList" => Term::app(told, Term::atom(Integer::Small(0), span), span),
            _ => told,
        }))
    }
}

fn failure(message: &str, span: Span) -> Term {
    Term::app(
        Term::atom(Prim::ErrorCall, span),
        Term::string(message, span),
        span,
    )
}
