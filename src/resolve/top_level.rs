//! The declarations of one module. All their names are known before any body is read, so they can
//! come in any order.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Resolver;
use super::bindings::{NamedBinding, defined_twice};
use super::instances::instance_title;
use super::program::{TopLevelId, TopLevelKind};
use super::scope::{Entity, Filter, NameTarget, Namespace, Unlisted};
use super::tree::ValueId;
use crate::source::{Diagnostic, Span};
use crate::syntax::{Declaration, ExprKind, Guess, Identifier, Item, Unread};
use crate::term::{Fixity, Name, Origin};

/// The fixities that one block declares.
pub type DeclaredFixities = FxHashMap<Name, Fixity>;

pub fn declared_fixities<'a>(
    declarations: impl Iterator<Item = &'a Declaration>,
) -> DeclaredFixities {
    let mut fixities = DeclaredFixities::default();
    for declaration in declarations {
        if let Declaration::Fixity(fixity, operators, _) = declaration {
            fixities.extend(operators.iter().map(|operator| (operator.name, *fixity)));
        }
    }
    fixities
}

/// Those at the top level and in classes, which is where a module's fixities may stand.
fn all_declarations<'a>(items: &[&'a Item]) -> impl Iterator<Item = &'a Declaration> {
    items.iter().flat_map(|item| match item {
        Item::Declaration(declaration) => std::slice::from_ref(declaration),
        Item::Class(class) => &class.body,
        _ => &[],
    })
}

impl Resolver {
    pub(super) fn top_level(&mut self, items: &[&Item]) -> Result<(), Diagnostic> {
        // Each is a stray until the definition of its name takes it.
        self.stray_fixities = declared_fixities(all_declarations(items));
        let mut declared = Vec::new();
        for &item in items {
            declared.extend(
                self.declare_item(item)?
                    .map(|declaration| (item, declaration)),
            );
        }
        let groups = self.declare_values(items)?;
        for &(item, declaration) in &declared {
            if let Item::Class(class) = item {
                self.enter(declaration);
                self.class_types(class, declaration)?;
            }
        }
        for &(item, declaration) in &declared {
            self.enter(declaration);
            self.resolve_item(item, declaration)?;
        }
        for (group, declaration) in groups {
            self.enter(declaration);
            self.define(group, declaration)?;
        }
        for &item in items {
            if let Item::Expression(expr) = item {
                let declaration = self.declare(None, expr.span);
                self.program.declaration(declaration).kind =
                    TopLevelKind::Expression(self.expression(expr)?);
            }
        }
        self.current = None;
        Ok(())
    }

    pub(super) fn declare(&mut self, title: Option<Name>, span: Span) -> TopLevelId {
        let declaration = self.program.declare(title, span, self.origin);
        self.enter(declaration);
        declaration
    }

    /// An entity of the current declaration.
    fn own_entity(&mut self, namespace: Namespace, name: Name, target: NameTarget) -> Entity {
        let declared = (namespace == Namespace::Value)
            .then(|| self.stray_fixities.remove(&name))
            .flatten();
        Entity {
            target,
            declaration: self.current,
            fixity: Some(declared.unwrap_or(Fixity::DEFAULT)),
            is_library: self.origin == Origin::Library,
        }
    }

    pub(super) fn introduce(
        &mut self,
        namespace: Namespace,
        word: Identifier,
        target: NameTarget,
    ) -> Result<(), Diagnostic> {
        if self.split(word.name).0.is_some() {
            return Err(Diagnostic::syntax(
                word.span,
                "a name that is being defined cannot be qualified",
            ));
        }
        let entity = self.own_entity(namespace, word.name, target);
        match (
            self.scope
                .own
                .entities
                .insert((namespace, word.name), entity),
            namespace,
        ) {
            (None, _) => Ok(()),
            (Some(_), Namespace::Value) => Err(defined_twice(word)),
            (Some(_), Namespace::Type) => Err(Diagnostic::scope(
                word.span,
                format!("the type `{}` is declared twice", word.name),
            )),
        }
    }

    /// Introduces the names of anything but a function or a value.
    fn declare_item(&mut self, item: &Item) -> Result<Option<TopLevelId>, Diagnostic> {
        Ok(match item {
            Item::Data(data) => Some(self.declare_data(data, self.extensions.has("StrictData"))?),
            Item::Synonym(synonym) => Some(self.declare_synonym(synonym)?),
            Item::Class(class) => Some(self.declare_class(class)?),
            Item::Instance(instance) => Some(self.declare_instance(&instance.head, instance.span)),
            Item::Unread(unread) => self.declare_unread(unread),
            Item::Deriving(head) => Some(self.declare_instance(head, head.span)),
            Item::Defaults(types) => Some(self.declare(Some(Name::new("default")), types.span)),
            Item::Import(_) | Item::Declaration(_) | Item::Expression(_) => None,
        })
    }

    fn resolve_item(&mut self, item: &Item, declaration: TopLevelId) -> Result<(), Diagnostic> {
        match item {
            Item::Data(data) => self.data_type(data, declaration)?,
            Item::Synonym(synonym) => self.synonym(synonym)?,
            Item::Class(class) => self.class_defaults(class, declaration)?,
            Item::Instance(instance) => self.instance(instance, declaration)?,
            Item::Deriving(head) => self.standalone_deriving(head, declaration)?,
            Item::Unread(Unread {
                defines: Guess::Instance(Some(head)),
                span,
                ..
            }) => _ = self.instance_head(head, *span, declaration)?,
            Item::Defaults(types) if self.origin == Origin::User => {
                let written = types
                    .members()
                    .iter()
                    .map(|member| self.written_type(member));
                self.program.file.defaults = Some(written.collect::<Result<_, _>>()?);
            }
            _ => {}
        }
        Ok(())
    }

    /// A function's signature and its equations are several items, and make one declaration.
    fn declare_unread(&mut self, unread: &Unread) -> Option<TopLevelId> {
        let is_new = |namespace, word: &Identifier| {
            !self
                .scope
                .own
                .entities
                .contains_key(&(namespace, word.name))
        };
        let (title, names): (_, Vec<(Namespace, Identifier)>) = match &unread.defines {
            Guess::Values(words) => {
                let new: Vec<Identifier> = words
                    .iter()
                    .copied()
                    .filter(|word| is_new(Namespace::Value, word))
                    .collect();
                let first = new.first()?;
                (
                    first.name,
                    new.iter().map(|&word| (Namespace::Value, word)).collect(),
                )
            }
            Guess::Type(word, _) if is_new(Namespace::Type, word) => {
                (word.name, vec![(Namespace::Type, *word)])
            }
            Guess::Type(word, _) => (word.name, Vec::new()),
            Guess::Instance(Some(head)) => (
                Name::new(&format!("instance {}", instance_title(head))),
                Vec::new(),
            ),
            Guess::Instance(None) => (Name::new("instance"), Vec::new()),
            Guess::Anything => (Name::new("(not read)"), Vec::new()),
        };
        let declaration = self.declare(Some(title), unread.span);
        self.set_aside(unread.cause.clone());
        for (namespace, word) in names {
            let entity = self.own_entity(namespace, word.name, NameTarget::Opaque(None));
            self.scope
                .own
                .entities
                .insert((namespace, word.name), entity);
        }
        match &unread.defines {
            Guess::Type(_, members) => {
                let listed = members
                    .iter()
                    .map(|&name| (Namespace::Value, name))
                    .collect();
                self.may_define(Filter {
                    listed,
                    lets_only_those: true,
                    has_unknown_members: false,
                });
            }
            Guess::Anything => self.may_define(Filter::default()),
            Guess::Instance(None) => self.program.file.unread_instance = Some(unread.cause.clone()),
            Guess::Values(_) | Guess::Instance(_) => {}
        }
        Some(declaration)
    }

    fn may_define(&mut self, filter: Filter) {
        let entity = Entity {
            target: NameTarget::Opaque(None),
            declaration: self.current,
            fixity: None,
            is_library: false,
        };
        self.scope.own.unlisted.push(Unlisted {
            entity,
            filters: vec![Rc::new(filter)],
        });
    }

    fn is_unread(&self, name: Name) -> bool {
        let own = self.scope.own.entities.get(&(Namespace::Value, name));
        own.is_some_and(|entity| matches!(entity.target, NameTarget::Opaque(None)))
    }

    fn declare_values<'a>(
        &mut self,
        items: &[&'a Item],
    ) -> Result<Vec<(NamedBinding<'a>, TopLevelId)>, Diagnostic> {
        let declarations = items.iter().filter_map(|item| match item {
            // The other equations of a function that was not read are set aside with it.
            Item::Declaration(Declaration::Function(equation))
                if self.is_unread(equation.name.name) =>
            {
                None
            }
            Item::Declaration(declaration) => Some(declaration),
            _ => None,
        });
        let declarations: Vec<&Declaration> = declarations.collect();
        let mut groups = Vec::new();
        let mut owners = Vec::new();
        let signatures = leading_signatures(&declarations);
        for written in NamedBinding::split(&declarations) {
            let span = written.span();
            let span = signatures
                .get(&span.start)
                .map_or(span, |signature| signature.to(span));
            let declaration = self.declare(Some(Name::new("_")), span);
            let mut group = self.group(written)?;
            self.program.declaration(declaration).title = Some(group.title());
            for binder in &mut group.binders {
                let value = self.program.add_value(binder.word.name, declaration);
                binder.value = Some(value);
                let is_defined = self
                    .scope
                    .own
                    .entities
                    .contains_key(&(Namespace::Value, binder.word.name));
                if !(is_defined && group.written.is_in_turn()) {
                    self.introduce(Namespace::Value, binder.word, NameTarget::Value(value))?;
                }
                binder.fixity = self.fixity(binder.word).unwrap_or(Fixity::DEFAULT);
            }
            self.always_true.extend(defines_otherwise(&group));
            groups.push(group);
            owners.push(declaration);
        }
        let is_elsewhere = |name| {
            self.is_unread(name) || self.scope.own.may_hold((Namespace::Value, name)).is_some()
        };
        NamedBinding::attach_signatures(&mut groups, &declarations, is_elsewhere)?;
        Ok(groups.into_iter().zip(owners).collect())
    }

    fn define(&mut self, group: NamedBinding, declaration: TopLevelId) -> Result<(), Diagnostic> {
        let is_in_turn = group.written.is_in_turn();
        let binding = self.resolve_group(group)?;
        // L's `let` gives its name a new meaning for what follows.
        for binder in binding.binders().iter().filter(|_| is_in_turn) {
            if let Some(value) = binder.value {
                let entity =
                    self.own_entity(Namespace::Value, binder.name, NameTarget::Value(value));
                self.scope
                    .own
                    .entities
                    .insert((Namespace::Value, binder.name), entity);
            }
        }
        self.program.declaration(declaration).kind = TopLevelKind::Binding(binding);
        Ok(())
    }
}

/// Each signature that stands directly above its function, by where that starts.
fn leading_signatures(declarations: &[&Declaration]) -> FxHashMap<u32, Span> {
    let leading = declarations.windows(2).filter_map(|pair| match pair {
        [
            Declaration::Signature(words, _),
            Declaration::Function(equation),
        ] if words.iter().any(|word| word.name == equation.name.name) => {
            Some((equation.head.start, words[0].span))
        }
        _ => None,
    });
    leading.collect()
}

fn defines_otherwise(group: &NamedBinding) -> Option<ValueId> {
    let [equation] = group.written.equations() else {
        return None;
    };
    let is_true = matches!(equation.body.kind, ExprKind::Name(name) if name.as_str() == "True");
    let is_otherwise = equation.name.name.as_str() == "otherwise" && equation.parameters.is_empty();
    group.binders[0].value.filter(|_| is_true && is_otherwise)
}
