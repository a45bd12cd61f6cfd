//! Dictionaries as data (Wadler and Blott): a constructor for each class, whose fields are the
//! dictionaries of its superclasses and then its methods.

use std::sync::Arc;

use super::copies::{Parameter, Template};
use super::dictionaries::{Dictionary, DictionaryId};
use super::methods::MethodUse;
use super::{Specialised, Specialiser};
use crate::source::{Diagnostic, ErrorKind, Span};
use crate::term::{
    Atom, ClassId, Clause, Constructor, ConstructorDeclaration, DataDeclaration, InstanceId,
    MatchStyle, MethodId, Name, Pattern, Prim, Term, deep,
};

const LARGEST_DICTIONARY: u64 = 100_000;

impl Specialiser<'_> {
    /// The dictionaries inside a copy, and the names of those that are passed to it.
    pub(super) fn receive(&mut self, parameters: &[Parameter]) -> (Vec<DictionaryId>, Vec<Name>) {
        let mut dictionaries = Vec::new();
        let mut names = Vec::new();
        for &parameter in parameters {
            dictionaries.push(match parameter {
                Parameter::Known(dictionary) => dictionary,
                Parameter::Passed(class) => {
                    let name =
                        self.new_name(Name::new(&format!("d{}", self.declarations[class].name)));
                    names.push(name);
                    self.dictionaries.passed(class, name)
                }
            });
        }
        (dictionaries, names)
    }

    /// `copy` applied to those of the dictionaries that it does not know.
    pub(super) fn with_passed(
        &mut self,
        mut copy: Term,
        parameters: &[Parameter],
        dictionaries: &[DictionaryId],
    ) -> Specialised {
        let span = copy.span();
        for (parameter, &dictionary) in parameters.iter().zip(dictionaries) {
            if let Parameter::Passed(_) = parameter {
                copy = Term::app(copy, deep(|| self.as_data(dictionary, span))?, span);
            }
        }
        if copy.size() > LARGEST_DICTIONARY {
            let message =
                "the instances that are used here are nested past the limit of 100,000 parts";
            return Err(Diagnostic::new(ErrorKind::Limit, message).at(span));
        }
        Ok(copy)
    }

    fn as_data(&mut self, dictionary: DictionaryId, span: Span) -> Specialised {
        match self.dictionaries.get(dictionary) {
            Dictionary::Passed(_, name) => Ok(Term::var(name, span)),
            Dictionary::Superclass(subclass, field) => self.selection(subclass, field, span),
            Dictionary::Instance(instance, context) => {
                let parameters: Vec<Parameter> = context
                    .iter()
                    .map(|&part| Parameter::Passed(self.dictionaries.facts(part).class))
                    .collect();
                let function =
                    self.reference(Template::Dictionary(instance), parameters.clone(), span);
                self.with_passed(function, &parameters, &context)
            }
            Dictionary::Structural(class, _)
                if let Some(instance) = self.structural_instance(class) =>
            {
                Ok(self.reference(Template::Dictionary(instance), Vec::new(), span))
            }
            Dictionary::Structural(..) | Dictionary::Undecided(_) => {
                Ok(Term::atom(Prim::Error, span))
            }
        }
    }

    fn reference(&mut self, template: Template, parameters: Vec<Parameter>, span: Span) -> Term {
        let name = self.heading(template).name;
        Term::atom(Atom::Global(self.copy(template, parameters), name), span)
    }

    fn selection(&mut self, dictionary: DictionaryId, field: usize, span: Span) -> Specialised {
        let class = self.dictionaries.facts(dictionary).class;
        let selector = self.reference(Template::Selector(class, field), Vec::new(), span);
        Ok(Term::app(selector, self.as_data(dictionary, span)?, span))
    }

    pub(super) fn selected_method(&mut self, used: MethodUse) -> Specialised {
        let span = used.site.span;
        let class = &self.declarations[self.dictionaries.facts(used.dictionary).class];
        let mut selected = self.selection(
            used.dictionary,
            class.superclasses.len() + used.method.0,
            span,
        )?;
        for &own in used.own {
            selected = Term::app(selected, self.as_data(own, span)?, span);
        }
        Ok(selected)
    }

    pub(super) fn dictionary_body(
        &mut self,
        instance: InstanceId,
        parameters: &[Parameter],
    ) -> Specialised {
        let declarations = self.declarations.clone();
        let (class, span) = (
            declarations[instance].head.class,
            declarations[instance].span,
        );
        let (context, names) = self.receive(parameters);
        let dictionary = self.of_instance(instance, context)?;
        let mut fields = Vec::new();
        for position in 0..declarations[class].superclasses.len() {
            let superclass = self.superclass(dictionary, position)?;
            fields.push(self.as_data(superclass, span)?);
        }
        for (position, method) in declarations[class].methods.iter().enumerate() {
            let own: Vec<Parameter> = method
                .signature
                .context
                .iter()
                .map(|constraint| Parameter::Passed(constraint.class))
                .collect();
            let (own, own_names) = self.receive(&own);
            let body = self.method(MethodUse {
                method: MethodId(position),
                dictionary,
                own: &own,
                name: method.name,
                site: span.into(),
            })?;
            fields.push(Term::lambdas(&own_names, body, span));
        }
        Ok(Term::lambdas(
            &names,
            Term::apply(Term::atom(self.constructor_of(class), span), fields, span),
            span,
        ))
    }

    pub(super) fn selector_body(&self, class: ClassId, field: usize) -> Term {
        let span = self.declarations[class].span;
        let constructor = self.constructor_of(class);
        let mut fields = vec![Pattern::Wildcard; constructor.arity()];
        fields[field] = Pattern::Variable;
        let name = Name::new("it");
        let clause = Clause::made([Pattern::Data(constructor, fields)], vec![name], span);
        Term::matcher(
            MatchStyle::Equations(self.selector_name(class, field)),
            1,
            vec![(clause, Term::var(name, span))],
            span,
        )
    }

    fn constructor_of(&self, class: ClassId) -> Arc<Constructor> {
        let declared = &self.declarations[class];
        let name = Name::new(&format!("{}Dictionary", declared.name));
        let only = ConstructorDeclaration::plain(
            name,
            declared.superclasses.len() + declared.methods.len(),
        );
        Constructor::declare(DataDeclaration::Declared(name), [only].into()).swap_remove(0)
    }

    /// `dShowTree`
    pub(super) fn dictionary_name(&self, instance: InstanceId) -> Name {
        let title = self.declarations[instance]
            .title
            .as_str()
            .replace('[', " List ")
            .replace(',', " Tuple ")
            .replace("->", " Function ")
            .replace("()", "Unit");
        let words = title
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| word.starts_with(char::is_uppercase));
        Name::new(&format!("d{}", words.collect::<String>()))
    }

    /// The name of the method, or `dEqOfOrd`.
    pub(super) fn selector_name(&self, class: ClassId, field: usize) -> Name {
        let declared = &self.declarations[class];
        match declared.superclasses.get(field) {
            Some(superclass) => Name::new(&format!(
                "d{}Of{}",
                self.declarations[superclass.class].name, declared.name
            )),
            None => declared.methods[field - declared.superclasses.len()].name,
        }
    }
}
