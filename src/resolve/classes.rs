//! Class declarations (Report 4.3.1), and the methods that classes and instances define.

use std::rc::Rc;

use super::Resolver;
use super::bindings::{BindingDeclarations, NamedBinding, defined_twice};
use super::program::{TopLevelId, TopLevelKind};
use super::scope::{NameTarget, Namespace};
use super::tree::Binding;
use crate::source::{Diagnostic, nearest};
use crate::syntax::{ClassOrInstance, Declaration, Identifier, TypeExpression};
use crate::term::{
    ClassDeclaration, ClassId, Dependency, Method, MethodId, Name, Origin, StandardClass,
};

fn signatures(class: &ClassOrInstance) -> impl Iterator<Item = (Identifier, &TypeExpression)> {
    class.body.iter().flat_map(|declaration| match declaration {
        Declaration::Signature(words, written) => {
            words.iter().map(|&word| (word, written)).collect()
        }
        _ => Vec::new(),
    })
}

fn parameters(head: &TypeExpression) -> Result<Vec<Name>, Diagnostic> {
    let parameter = |argument: &TypeExpression| match argument.word() {
        Some(word) if argument.arguments.is_empty() && !word.name.is_constructor() => Ok(word.name),
        _ => Err(Diagnostic::syntax(
            argument.span,
            "a parameter of a class is a type variable",
        )),
    };
    head.arguments.iter().map(parameter).collect()
}

fn dependencies(
    class: &ClassOrInstance,
    parameters: &[Name],
) -> Result<Vec<Dependency>, Diagnostic> {
    let position = |word: &Identifier| {
        let position = parameters.iter().position(|&name| name == word.name);
        position.ok_or_else(|| {
            Diagnostic::scope(
                word.span,
                format!("`{}` is not a parameter of this class", word.name),
            )
        })
    };
    let mut dependencies = Vec::new();
    for [from, to] in &class.dependencies {
        dependencies.push(Dependency {
            from: from.iter().map(position).collect::<Result<_, _>>()?,
            to: to.iter().map(position).collect::<Result<_, _>>()?,
        });
    }
    Ok(dependencies)
}

impl Resolver {
    /// Its superclasses and the types of its methods are filled in once all names are known.
    pub(super) fn declare_class(
        &mut self,
        class: &ClassOrInstance,
    ) -> Result<TopLevelId, Diagnostic> {
        let head = class.head.without_context();
        let name = head
            .word()
            .filter(|word| word.name.is_constructor())
            .ok_or_else(|| Diagnostic::syntax(head.span, "expected the name of a class"))?;
        let declaration = self.declare(Some(name.name), class.span);
        let id = ClassId(self.program.classes.len() as u32);
        let parameters = parameters(head)?;
        self.program.classes.push(ClassDeclaration {
            name: name.name,
            standard: StandardClass::named(name.name).filter(|_| self.origin == Origin::Library),
            origin: self.origin,
            span: class.span,
            superclasses: Vec::new(),
            dependencies: dependencies(class, &parameters)?,
            parameters,
            methods: Vec::new(),
            scopes_variables: self.extensions.has("ScopedTypeVariables"),
        });
        let names: Rc<[Name]> = signatures(class).map(|(word, _)| word.name).collect();
        self.introduce(Namespace::Type, name, NameTarget::Class(id, names))?;
        let mut values = Vec::new();
        for (word, _) in signatures(class) {
            let value = self.program.add_value(word.name, declaration);
            self.introduce(Namespace::Value, word, NameTarget::Value(value))?;
            values.push(value);
        }
        self.program.declaration(declaration).kind = TopLevelKind::Class(id, values, Vec::new());
        Ok(declaration)
    }

    /// All of a class but its defaults, which instances anywhere in the module need first.
    pub(super) fn class_types(
        &mut self,
        class: &ClassOrInstance,
        declaration: TopLevelId,
    ) -> Result<(), Diagnostic> {
        let TopLevelKind::Class(id, ..) = self.program[declaration].kind else {
            return Ok(());
        };
        let superclasses = self.context_of(&class.head)?;
        let mut methods = Vec::new();
        for (word, written) in signatures(class) {
            methods.push(Method {
                name: word.name,
                signature: self.signature(written)?,
                definition: None,
                default: None,
            });
        }
        let declared = &mut self.program.classes[id.0 as usize];
        declared.superclasses = superclasses;
        declared.methods = methods;
        Ok(())
    }

    pub(super) fn class_defaults(
        &mut self,
        class: &ClassOrInstance,
        declaration: TopLevelId,
    ) -> Result<(), Diagnostic> {
        let TopLevelKind::Class(id, ..) = self.program[declaration].kind else {
            return Ok(());
        };
        let definitions = class
            .body
            .iter()
            .filter(|declaration| !matches!(declaration, Declaration::Signature(..)));
        let resolved = self.methods(Some(id), &definitions.collect::<Vec<_>>())?;
        if let TopLevelKind::Class(_, _, defaults) = &mut self.program.declaration(declaration).kind
        {
            *defaults = resolved;
        }
        Ok(())
    }

    /// Those of a class that is not known are only searched for mistakes.
    pub(super) fn methods(
        &mut self,
        class: Option<ClassId>,
        declarations: &[&Declaration],
    ) -> Result<Vec<(MethodId, Binding)>, Diagnostic> {
        let mut groups = Vec::new();
        for written in NamedBinding::split(declarations) {
            if let BindingDeclarations::Pattern(pattern, _) = written {
                return Err(Diagnostic::syntax(
                    pattern.span,
                    "a method is defined by its name, not by a pattern",
                ));
            }
            groups.push(self.group(written)?);
        }
        NamedBinding::attach_signatures(&mut groups, declarations, |_| false)?;
        let mut methods: Vec<(MethodId, Binding)> = Vec::new();
        for mut group in groups {
            let word = group.binders[0].word;
            group.binders[0].fixity = self.fixity(word).unwrap_or(group.binders[0].fixity);
            let binding = self.resolve_group(group)?;
            let Some(class) = class else { continue };
            let method = self.method_of(class, word)?;
            if methods.iter().any(|(earlier, _)| *earlier == method) {
                return Err(defined_twice(word));
            }
            methods.push((method, binding));
        }
        Ok(methods)
    }

    fn method_of(&self, class: ClassId, word: Identifier) -> Result<MethodId, Diagnostic> {
        let class = &self.program.classes[class.0 as usize];
        class.method_named(word.name).ok_or_else(|| {
            let names = class.methods.iter().map(|method| method.name.as_str());
            let hint = match nearest(word.name.as_str(), names) {
                Some(near) => format!("did you mean `{near}`?"),
                None => "a helper goes in a `where`, or at the top level".into(),
            };
            Diagnostic::scope(
                word.span,
                format!(
                    "`{}` is not a method of the class `{}`",
                    word.name, class.name
                ),
            )
            .hint(hint)
        })
    }
}
